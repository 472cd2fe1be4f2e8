"""Writes an entry straight from the cells that a scanner found in a line.

It reads only the plainest spelling of each value. Anything else makes the line odd.
"""

from typing import Final, final

from librt.strings import BytesWriter
from mypy_extensions import i64

from strikebook.producers.files.limits import LONGEST_NAME
from strikebook.producers.streams.rows import REMEMBERED_VALUES, CommandEncoder, FieldEncoder
from strikebook.schemas.values.prices import PRICE_PLACES
from strikebook.schemas.values.times import read_time
from strikebook.schemas.wire import write_long

_TIME: Final = 0
_NAME: Final = 1
_COUNT: Final = 2
_PRICE: Final = 3
_WORD: Final = 4  # such as a series or an enum's symbol, which `FieldEncoder` reads once
_ODD: Final = 5
_MOST_DIGITS: Final = 9  # no number so short is too large for any field


@final
class Cell:
    """Where a name's value lies. It is filled if `line` is the number of the line being read."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.line: i64 = 0
        self.named_in: i64 = 0  # the last line that had the name, with a value or not
        self.start: i64 = 0
        self.end: i64 = 0
        self.is_text = True  # JSON's numbers, true and false are not
        self.has_shown_a_point = False
        self.words: dict[object, dict[bytes, bytes]] = {}  # for each way of encoding them


@final
class Slot:
    """One field of one type of command, and the cell that fills it."""

    def __init__(self, field: FieldEncoder, cell: Cell, is_in_new_york: bool) -> None:
        self.field = field
        self.cell = cell
        self.nullable = field.nullable
        self.absent = field.absent or b""
        self.is_zero_if_absent = self.absent == b"\0"
        self.form: i64 = _form(field)
        self._is_in_new_york = is_in_new_york
        encoding = field.kind, field.unit, field.nullable, field.array, *field.symbols
        self._words = cell.words.setdefault(encoding, {})

    def write(self, out: BytesWriter, line: bytes) -> bool:
        """Returns False if the value is odd."""
        cell, form = self.cell, self.form
        if form == _WORD:
            return self._write_word(out, line[cell.start : cell.end])
        if form == _TIME:
            return cell.is_text and self._write_time(out, line[cell.start : cell.end])
        if self.nullable:
            out.append(2)
        if form == _NAME:
            return _write_name(out, line, cell)
        value = _number(line, cell.start, cell.end, form == _PRICE)
        write_long(out, value)
        is_fraction = form == _PRICE and cell.is_text and not cell.has_shown_a_point
        if is_fraction and b"." in line[cell.start : cell.end]:
            # The input's dialect must see one, since it settles what "1.000" means.
            cell.has_shown_a_point = value >= 0
            return False
        return form != _ODD and value >= 0

    def _write_word(self, out: BytesWriter, word: bytes) -> bool:
        is_text = self.cell.is_text
        data = self._words.get(word) if is_text else None
        if data is None:
            if not is_text and word not in (b"true", b"false"):
                return False
            data = self.field.encode(word.decode())
            if data is None or (not is_text and self.field.kind != "boolean"):
                return False
            if len(self._words) >= REMEMBERED_VALUES:
                self._words.clear()
            self._words[word] = data
        out.write(data)
        return True

    def _write_time(self, out: BytesWriter, text: bytes) -> bool:
        if self._is_in_new_york and not self.nullable:
            try:
                write_long(out, read_time(text))
                return True
            except ValueError:
                pass
        data = self.field.encode(text.decode())
        out.write(data or b"")
        return data is not None


@final
class Form:
    """A type of command, as one input's cells fill it."""

    def __init__(self, command: CommandEncoder, slots: list[Slot]) -> None:
        self.command = command
        self.cells_read: i64 = 0  # of the last line
        self._slots = slots
        self._out = BytesWriter()

    def entry(self, line: bytes, number: i64) -> bytes:
        """Returns nothing if the line is odd."""
        out = self._out
        out.truncate(0)
        _copy(out, self.command.prefix, 0, len(self.command.prefix))
        given: i64 = 0
        self.cells_read = 0
        for slot in self._slots:
            if slot.cell.line == number:
                if not slot.write(out, line):
                    return b""
                given |= slot.field.bit
                self.cells_read += 1
            elif slot.is_zero_if_absent:
                out.append(0)
            else:
                out.write(slot.absent)
        return out.getvalue() if self.command.is_complete(given) else b""


def _form(field: FieldEncoder) -> int:
    if field.kind in ("string", "enum", "boolean"):
        return _NAME if field.kind == "string" and not field.unit and not field.array else _WORD
    return (
        _ODD if field.array else {"time": _TIME, "": _COUNT, "price": _PRICE}.get(field.unit, _ODD)
    )


def _write_name(out: BytesWriter, line: bytes, cell: Cell) -> bool:
    start, end = cell.start, cell.end
    is_plain = line[start] != ord(" ") and line[end - 1] != ord(" ")
    if not cell.is_text:
        is_plain = _number(line, start, end, False) >= 0
    write_long(out, end - start)
    _copy(out, line, start, end)
    return is_plain and end - start <= LONGEST_NAME


def _number(line: bytes, start: i64, end: i64, is_price: bool) -> i64:
    """Returns -1 for any but digits, or for a price digits with up to two decimals, or four."""
    value: i64 = 0
    point: i64 = end
    for index in range(start, end):
        digit: i64 = line[index] - ord("0")
        if 0 <= digit <= 9 and (index > point or index - start < _MOST_DIGITS):
            value = value * 10 + digit
        elif line[index] == ord(".") and is_price and start < index < point and end - index <= 5:
            point = index
        else:
            return -1
    places: i64 = 0 if point == end else end - point - 1
    if places == 3 or point == end - 1:
        return -1  # "1.000" could be a thousand
    for _ in range(PRICE_PLACES - places if is_price else 0):
        value *= 10
    return value


def _copy(out: BytesWriter, data: bytes, start: i64, end: i64) -> None:
    for index in range(start, end):
        out.append(data[index])
