"""Where commands and events are kept. `base` is the interface that every log implements."""
