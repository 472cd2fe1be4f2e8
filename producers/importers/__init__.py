"""Other systems' market data and logs, turned into commands."""
