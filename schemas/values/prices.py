"""Decimal numbers as scaled integers. Money is in $0.0001 and never passes through a float."""

import re
from decimal import Decimal
from typing import Final

PRICE_PLACES: Final = 4
DELTA_PLACES: Final = 8
# Other systems have fractions of a share, and average prices, so loads keep millionths.
MILLIONTHS_PLACES: Final = 6
MILLION: Final = 1_000_000
CENT: Final = 100
DOLLAR: Final = 10_000
UNIT_DELTA: Final = 100_000_000
MAX_PRICE: Final = 1_000_000_000 * DOLLAR
MAX_QUANTITY: Final = 1_000_000_000_000
MAX_MILLIONTHS: Final = MAX_QUANTITY * MILLION - 1

_DECIMAL: Final = re.compile(r"([+-]?)([0-9]{0,40})(?:\.([0-9]{0,40}))?(?:[eE]([+-]?[0-9]{1,2}))?")


def parse_decimal(text: str, places: int) -> int:
    """`text` times ten to the `places`, which must leave a whole number."""
    match = _DECIMAL.fullmatch(text)
    if match is None or not (match[2] or match[3]):
        raise ValueError("is not a number")
    fraction: str = match[3] or ""
    digits = int(match[2] + fraction)
    shift = places - len(fraction) + int(match[4] or "0")
    scale: int = 10 ** abs(shift)
    if shift < 0 and digits % scale:
        raise ValueError(f"has more than {places} decimals" if places else "is not a whole number")
    value = digits * scale if shift >= 0 else digits // scale
    return -value if match[1] == "-" else value


def parse_price(text: str) -> int:
    price = parse_decimal(text, PRICE_PLACES)
    if abs(price) > MAX_PRICE:
        raise ValueError(f"is beyond the largest price, {MAX_PRICE // DOLLAR:,}")
    return price


def parse_quantity(text: str) -> int:
    quantity = parse_decimal(text, 0)
    if abs(quantity) > MAX_QUANTITY:
        raise ValueError(f"is beyond the largest quantity, {MAX_QUANTITY:,}")
    return quantity


def parse_id(text: str) -> int:
    number = parse_decimal(text, 0)
    if abs(number) >= 1 << 62:
        raise ValueError("is too large for an id")
    return number


def parse_delta(text: str) -> int:
    delta = parse_decimal(text, DELTA_PLACES)
    if abs(delta) > UNIT_DELTA:
        raise ValueError("is not between -1 and 1")
    return delta


def format_price(price: int) -> str:
    """Dollars and cents, with further places only where the price has them."""
    return _dollars(price, DOLLAR, PRICE_PLACES)


def format_fine_price(millionths: int) -> str:
    """The same for an average or a loaded fill, which has six places."""
    return _dollars(millionths, MILLION, MILLIONTHS_PLACES)


def _dollars(amount: int, dollar: int, places: int) -> str:
    whole, fraction = divmod(abs(amount), dollar)
    digits = str(fraction).rjust(places, "0").rstrip("0").ljust(2, "0")
    return f"{'-' if amount < 0 else ''}{whole}.{digits}"


def format_millionths(value: int) -> str:
    whole, fraction = divmod(abs(value), MILLION)
    return f"{'-' if value < 0 else ''}{whole}.{fraction:06}".rstrip("0").rstrip(".")


def as_decimal(price: int) -> Decimal:
    return Decimal(f"{price}e-{PRICE_PLACES}")
