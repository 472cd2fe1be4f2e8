"""A message's values, instruments and legs, in the ledger's own terms."""

from collections.abc import Callable, Mapping
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple, TypeVar

from strikebook.producers.files.values import parse_string, shown
from strikebook.producers.fix import tags
from strikebook.producers.fix.dictionary import named
from strikebook.producers.fix.messages import Message, parse_timestamp
from strikebook.schemas.generated.enums import Right
from strikebook.schemas.values import prices, spellings
from strikebook.schemas.values.symbols import Contract, format_series
from strikebook.schemas.values.times import parse_date

T = TypeVar("T")

EXECUTION_REPORT = "8"
BUY, SELL = "1", "2"
SHORT_SALES = ("5", "6")
_RIGHTS = {"0": Right.PUT, "1": Right.CALL, "OP": Right.PUT, "OC": Right.CALL}
_STOCKS = ("CS", "PS", "ETF")
_LONGEST_SYMBOL = 8
_LARGEST_RATIO = 999_999_999


class Why(StrEnum):
    """Tag 103."""

    OTHER = "0"
    UNKNOWN_SYMBOL = "1"
    CLOSED = "2"
    OVER_A_LIMIT = "3"
    DUPLICATE = "6"
    UNSUPPORTED = "11"
    BAD_QUANTITY = "13"


class TagError(ValueError):
    """A message cannot become a command, because of this tag."""

    def __init__(self, tag: int, cause: str, why: Why = Why.OTHER) -> None:
        super().__init__(f"{named(tag)} {cause}")
        self.why = why


class MissingTagError(TagError):
    def __init__(self, tag: int) -> None:
        super().__init__(tag, "is missing")


class UnsupportedError(TagError):
    """The message is sound, but asks for what the matcher does not have."""

    def __init__(self, tag: int, cause: str) -> None:
        super().__init__(tag, cause, Why.UNSUPPORTED)


class _Instrument(NamedTuple):
    """The tags that describe one."""

    symbol: int
    type: int
    cfi_code: int
    date: int
    month: int
    right: int
    strike: int


_OWN = _Instrument(
    tags.SYMBOL,
    tags.SECURITY_TYPE,
    tags.CFI_CODE,
    tags.MATURITY_DATE,
    tags.MATURITY_MONTH_YEAR,
    tags.PUT_OR_CALL,
    tags.STRIKE_PRICE,
)
_OF_A_LEG = _Instrument(
    tags.LEG_SYMBOL,
    tags.LEG_SECURITY_TYPE,
    tags.LEG_CFI_CODE,
    tags.LEG_MATURITY_DATE,
    tags.LEG_MATURITY_MONTH_YEAR,
    tags.LEG_PUT_OR_CALL,
    tags.LEG_STRIKE_PRICE,
)
_LEG_TAGS = {
    *_OF_A_LEG,
    tags.LEG_REF_ID,
    tags.LEG_RATIO_QTY,
    tags.LEG_SIDE,
    tags.LEG_POSITION_EFFECT,
    tags.LEG_PRICE,
}


def needed(message: Message, tag: int, parse: Callable[[str], T], why: Why = Why.OTHER) -> T:
    if not (text := message.get(tag)):
        raise MissingTagError(tag)
    try:
        return parse(text)
    except ValueError as error:
        raise TagError(tag, f"{shown(text)} {error}", why) from None


def optional(
    message: Message, tag: int, parse: Callable[[str], T], why: Why = Why.OTHER
) -> T | None:
    return needed(message, tag, parse, why) if message.get(tag) else None


def choice(message: Message, tag: int, choices: Mapping[str, T], default: str = "") -> T:
    if not (text := message.get(tag) or default):
        raise MissingTagError(tag)
    if text not in choices:
        raise UnsupportedError(tag, f"{shown(text)} is not one of {', '.join(choices)}")
    return choices[text]


def name(text: str) -> str:
    return parse_string(text, "").decode()


def date(text: str) -> int:
    try:
        return parse_date(f"{text[:4]}-{text[4:6]}-{text[6:]}")
    except ValueError:
        raise ValueError("is not a date, such as 20140719") from None


root = spellings.read_root
price = lru_cache(maxsize=4096)(prices.parse_price)
quantity = lru_cache(maxsize=4096)(prices.parse_quantity)


def time_of(message: Message) -> int | None:
    """When it happened, or else when it was first sent."""
    for tag in (tags.TRANSACT_TIME, tags.ORIG_SENDING_TIME, tags.SENDING_TIME):
        if message.get(tag):
            return needed(message, tag, parse_timestamp)
    return None


def instrument(message: Message) -> str:
    """A series' OSI symbol, or a stock's symbol."""
    return _instrument(_OWN, tuple(map(message.get, (*_OWN, tags.MATURITY_DAY))))


def leg_entries(message: Message) -> list[Message]:
    return message.group(tags.NO_LEGS, _LEG_TAGS)


def legs(message: Message) -> list[tuple[int, str]]:
    """Each leg's signed ratio and symbol."""
    entries, count = leg_entries(message), needed(message, tags.NO_LEGS, quantity)
    if len(entries) != count or not entries:
        raise UnsupportedError(tags.NO_LEGS, f"is {count}, and {len(entries)} legs follow")
    signs = {BUY: 1, SELL: -1} | dict.fromkeys(SHORT_SALES, -1)
    found = []
    for leg in entries:
        ratio = needed(leg, tags.LEG_RATIO_QTY, quantity, Why.BAD_QUANTITY)
        if not 0 < ratio <= _LARGEST_RATIO:
            raise TagError(tags.LEG_RATIO_QTY, f"is {ratio}, which is no ratio", Why.BAD_QUANTITY)
        if optional(leg, tags.LEG_PRICE, price):
            raise UnsupportedError(tags.LEG_PRICE, "is not supported: the matcher prices the legs")
        symbol = _instrument(_OF_A_LEG, (*map(leg.get, _OF_A_LEG), None))
        found.append((choice(leg, tags.LEG_SIDE, signs) * ratio, symbol))
    return found


@lru_cache(maxsize=1 << 15)
def _instrument(where: _Instrument, values: tuple[str | None, ...]) -> str:
    pairs = zip((*where, tags.MATURITY_DAY), values, strict=True)
    given = Message([(tag, value) for tag, value in pairs if value])
    kind, cfi_code = given.get(where.type, ""), given.get(where.cfi_code, "")
    is_stock = kind in _STOCKS or cfi_code.startswith("E")
    if not is_stock and (kind not in ("", "OPT", "MLEG") or cfi_code[:1] not in "O"):
        tag = where.type if kind else where.cfi_code
        raise UnsupportedError(tag, f"{shown(given.get(tag))} is neither an option nor a stock")
    if len(given.get(where.symbol, "")) > _LONGEST_SYMBOL:  # some venues put the whole series there
        return needed(given, where.symbol, spellings.instrument_name, Why.UNKNOWN_SYMBOL)
    symbol = needed(given, where.symbol, root, Why.UNKNOWN_SYMBOL)
    has_terms = any(tag in given for tag in (where.date, where.month, where.right, where.strike))
    if is_stock or not (has_terms or kind == "OPT" or cfi_code):
        return symbol
    right = choice(given, where.right, _RIGHTS, cfi_code[:2])
    strike = needed(given, where.strike, price, Why.UNKNOWN_SYMBOL)
    contract = Contract(symbol, _expiry(given, where), right, strike)
    try:
        return format_series(contract)
    except ValueError as error:
        raise TagError(where.strike, f"is of a series that {error}", Why.UNKNOWN_SYMBOL) from None


def _expiry(given: Message, where: _Instrument) -> int:
    whole = optional(given, where.date, date, Why.UNKNOWN_SYMBOL)
    month, day = given.get(where.month, ""), given.get(tags.MATURITY_DAY, "")
    parts = month + day.zfill(2) if day and len(month) == len("YYYYMM") else month
    if whole is None:
        if len(parts) <= len("YYYYMM"):
            raise MissingTagError(where.date)
        return needed(Message([(where.month, parts)]), where.month, date, Why.UNKNOWN_SYMBOL)
    if not given.values[where.date].startswith(parts):
        raise TagError(where.date, f"does not agree with {named(where.month)}", Why.UNKNOWN_SYMBOL)
    return whole
