"""Tools for working on Strikebook. None of this is installed."""
