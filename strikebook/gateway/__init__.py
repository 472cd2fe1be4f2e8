"""FIX order entry. It turns messages into commands and events into reports, and never trades."""
