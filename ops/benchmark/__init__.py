"""Benchmarks: whole Strikebook processes beside their peers, in one run. See `make benchmark`."""
