"""The versions that a ledger records."""

VERSION = "0.1.0"

# The layout of a ledger's folder and topics, and the notes on their batches.
FORMAT = 1
