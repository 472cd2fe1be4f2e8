"""Reads one column's cells as its field's type. What is wrong names the column and the value."""

import re
from collections.abc import Callable
from decimal import ROUND_HALF_EVEN, Decimal
from typing import Any, Final, final

from strikebook.producers.back_office.headers import Columns, squashed
from strikebook.producers.files import values
from strikebook.producers.files.dialect import Dialect
from strikebook.producers.files.tables import BadCell, unwrapped
from strikebook.producers.files.values import shown
from strikebook.schemas.values import prices, times

# Takes a cell's text, and whether it was typed and not stored as a number.
Parse = Callable[[str, bool], Any]

_REMEMBERED_VALUES: Final = 300_000
_NOTHING: Final = ("-", "--", "---", "n/a", "null")
_ROUNDED_BY_A_SPREADSHEET: Final = re.compile(r"[0-9][.,][0-9]+E\+[0-9]{2}")
_IN_BRACKETS: Final = re.compile(r"^\((.*)\)$")
_MIDNIGHT_UTC: Final = re.compile(r"[T ]00:00(:00(\.0+)?)? ?(Z|UTC|\+00(:?00)?)$")
_RUN_TOGETHER: Final = re.compile(
    r"^([0-9]{8}|[0-9]{4}-[0-9]{2}-[0-9]{2}|[0-9]{2}/[0-9]{2}/[0-9]{4})([0-9]{6}|[0-9:]{8})$"
)
_NO_END: Final = re.compile(r"9999|[0-9]{2}\W\w{2,3}\W9999")
_PLACES_READ: Final = 180  # more than any number that `parse_decimal` takes can have


class CellError(ValueError):
    """A bad row. The message is shown after the row's place."""


@final
class Column:
    """A field's column. Where the file has none, every cell of it is blank."""

    def __init__(self, columns: Columns, field: str, parse: Parse) -> None:
        self.index = columns.by_field.get(field, -1)
        self.is_there = self.index >= 0
        self.title = columns.titles[self.index] if self.is_there else field
        self._parse = parse
        self._known: dict[str, Any] = {}

    def cell(self, cells: list[Any]) -> Any:
        return cells[self.index] if self.is_there else None

    def read(self, cells: list[Any]) -> Any:
        """Returns the value, or None if the cell is blank."""
        cell = cells[self.index] if self.is_there else None
        if not isinstance(cell, str):
            return None if values.is_absent(cell) else self._value(cell, False)
        value = self._known.get(cell)
        if value is None and cell:
            if len(self._known) >= _REMEMBERED_VALUES:
                self._known.clear()
            value = self._known[cell] = self._value(unwrapped(cell), True)
        return value

    def need(self, cells: list[Any]) -> Any:
        value = self.read(cells)
        if value is None:
            raise self.error("is blank")
        return value

    def error(self, cause: str) -> CellError:
        return CellError(f"column {shown(self.title)}: {cause}")

    def refuse(self, cells: list[Any], cause: str) -> CellError:
        return self.error(f"{shown(self.cell(cells))} {cause}")

    def _value(self, cell: Any, is_typed: bool) -> Any:
        if isinstance(cell, BadCell):
            raise self.error(f"{cell.place} {cell.cause}")
        try:
            text = values.as_text(cell)
            is_blank = not text or (len(text) <= 4 and text.lower() in _NOTHING)
            return None if is_blank else self._parse(text, is_typed)
        except ValueError as error:
            raise self.error(f"{shown(cell)} {error}") from None


def name(text: str, is_typed: bool) -> str:
    if "E+" in text and _ROUNDED_BY_A_SPREADSHEET.fullmatch(text):
        raise ValueError("is a long number that a spreadsheet has rounded; export it as text")
    return values.parse_string(text, "").decode()


def prose(text: str, is_typed: bool) -> str:
    return values.parse_string(text, "text").decode()


def boolean(text: str, is_typed: bool) -> bool:
    return values.parse_boolean(text)


def is_no_end(text: str) -> bool:
    """A database writes the year 9999 for a last day that is not known."""
    return _NO_END.match(text) is not None


def word(choices: dict[str, Any], wanted: str) -> Parse:
    """`choices` has the squashed spellings of each value, with spaces between them."""
    by_word = _by_word(choices)

    def parse(text: str, is_typed: bool) -> Any:
        if squashed(text) not in by_word:
            raise ValueError(f"is not {wanted}")
        return by_word[squashed(text)]

    return parse


def _by_word(choices: dict[str, Any]) -> dict[str, Any]:
    return {each: value for words, value in choices.items() for each in words.split()}


@final
class Words:
    """A column whose words say how a row counts. A word that is not known reads as a blank, and
    `unknown` has its first line."""

    def __init__(self, columns: Columns, field: str, choices: dict[str, Any]) -> None:
        self._meanings = _by_word(choices)
        self._header = columns.title(field)
        self.column = Column(columns, field, lambda text, is_typed: squashed(text) or text)
        self.unknown: dict[str, int] = {}
        self._last: object = None  # most rows repeat the one above
        self._meaning: Any = None

    def read(self, line: int, cells: list[Any]) -> Any:
        if self.column.is_there and (cell := cells[self.column.index]) != self._last:
            self._meaning = self._look_up(line, cells)
            self._last = cell
        return self._meaning

    def _look_up(self, line: int, cells: list[Any]) -> Any:
        word = self.column.read(cells)
        meaning = self._meanings.get(word)
        if meaning is None and word is not None and word != self._header:
            self.unknown.setdefault(str(self.column.cell(cells)).strip(), line)
        return meaning


@final
class Amount:
    """A column of quantities, with the sums that a row of totals may give."""

    def __init__(self, columns: Columns, field: str, numbers: "Numbers") -> None:
        self.column = Column(columns, field, numbers.quantity)
        self.net = 0
        self.gross = 0

    def read(self, cells: list[Any], is_option: bool) -> int | None:
        qty: int | None = self.column.read(cells)
        if qty is not None:
            if is_option and qty % prices.MILLION:
                raise self.column.refuse(cells, "is not a whole number of contracts")
            self.net += qty
            self.gross += abs(qty)
        return qty

    def peek(self, cells: list[Any]) -> int | None:
        """Returns the figure of a row that may be no data, if it has one."""
        try:
            qty: int | None = self.column.read(cells)
        except (CellError, IndexError):
            return None
        return qty


@final
class Numbers:
    """Reads the values whose meaning rests on the file's dialect."""

    def __init__(self, dialect: Dialect) -> None:
        self._dialect = dialect

    def quantity(self, text: str, is_typed: bool) -> int:
        """Returns millionths. Back offices also write the minus sign last."""
        if is_typed and text.endswith("-"):
            text = f"-{text[:-1]}"
        return self._scaled(text, is_typed, True, prices.MILLIONTHS_PLACES)

    def price(self, text: str, is_typed: bool) -> int:
        """Returns millionths."""
        return self._scaled(text, is_typed, False, prices.MILLIONTHS_PLACES)

    def count(self, text: str, is_typed: bool) -> int:
        return values.parse_number(text, "", self._dialect, is_typed)

    def limit(self, text: str, is_typed: bool) -> int:
        return values.parse_number(text, "limit", self._dialect, is_typed)

    def money(self, text: str, is_typed: bool) -> int:
        """Returns units of $0.0001."""
        return values.parse_number(text, "price", self._dialect, is_typed)

    def delta(self, text: str, is_typed: bool) -> int:
        """No delta has thousands, so a comma in one is never in doubt."""
        plain = _IN_BRACKETS.sub(r"-\1", text).replace(",", ".").replace("\u2212", "-")
        delta = self._scaled(plain, False, False, prices.DELTA_PLACES)
        if abs(delta) > prices.UNIT_DELTA:
            raise ValueError("is not between -1 and 1")
        return delta

    def date(self, text: str, is_typed: bool) -> int:
        """A time gives its date in New York, but midnight UTC is how programs write a date."""
        try:
            return self._dialect.date(_MIDNIGHT_UTC.sub("", text))
        except ValueError:
            parted = _RUN_TOGETHER.sub(r"\1;\2", text)
            if ":" not in parted and ";" not in parted:
                raise
        return times.new_york_date(self._dialect.time(parted))

    def last_day(self, text: str, is_typed: bool) -> int | None:
        return None if is_no_end(text) else self.date(text, is_typed)

    def expiry(self, text: str, is_typed: bool) -> int | None:
        """A mainframe writes YYMMDD, as an OSI symbol does, and zeros for shares."""
        if not text.strip("0/-."):
            return None
        return self.date(f"20{text}" if len(text) == 6 and text.isdigit() else text, is_typed)

    def strike(self, text: str, is_typed: bool) -> int:
        """Returns millionths. Eight digits are thousandths, as in an OSI symbol."""
        is_padded = len(text) == 8 and text.isascii() and text.isdigit()
        return int(text) * 1000 if is_padded else self.price(text, is_typed)

    def time(self, text: str, is_typed: bool) -> tuple[int | None, int | None]:
        return self._dialect.time_or_part(_RUN_TOGETHER.sub(r"\1 \2", text))

    def at(self, date: int, time_of_day: int) -> int:
        return self._dialect.at(date, time_of_day)

    def columns(self, columns: Columns) -> list[Column]:
        """Returns the columns whose values can show how the file writes its numbers and dates."""
        parsers: dict[str, Parse] = {"date": self.date, "expiry": self.expiry, "time": self.time}
        parsers.update(qty=self.quantity, long=self.quantity, short=self.quantity)
        parsers.update(covered=self.quantity, fee=self.price)
        parsers.update(price=self.price, strike=self.price, cash=self.money, to=self.last_day)
        parsers.update(position_limit=self.limit, exercise_limit=self.limit)
        parsers["from"] = self.date
        return [Column(columns, field, parse) for field, parse in parsers.items()]

    def _scaled(self, text: str, is_typed: bool, is_whole: bool, places: int) -> int:
        """Places beyond those that are kept are rounded off."""
        if is_typed and not text.isdigit():
            text = self._dialect.number(text, is_whole)
        try:
            value = prices.parse_decimal(text, places)
        except ValueError:
            prices.parse_decimal(text, _PLACES_READ)  # raises if it is no number at all
            value = int(Decimal(text).scaleb(places).to_integral_value(ROUND_HALF_EVEN))
        if abs(value) > prices.MAX_MILLIONTHS:
            raise ValueError("is too large")
        return value
