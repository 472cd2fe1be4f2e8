"""The versions that a ledger records."""

from strikebook.schemas.errors import LedgerError

VERSION = "0.2.0"

# The layout of a ledger's folder and topics, and the notes on their batches.
FORMAT = 2


def check_format(found: int, place: str) -> None:
    if found > FORMAT:
        raise LedgerError(
            f"{place}: the ledger has format {found}, and this version of Strikebook reads up to "
            f"format {FORMAT}"
        )


def is_compiled() -> bool:
    from strikebook.schemas import wire

    return not str(wire.__file__).endswith(".py")
