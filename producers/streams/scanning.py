"""The quick way from a line of JSON or CSV to its entry, with no object for any value.

A scanner finds where each value lies. A line with anything odd in it goes to `RowEncoder`, so every
error comes from there. tests/producers/streams/test_scanning.py holds the two equal.
"""

import re
from typing import Final, final

from mypy_extensions import i64

from strikebook.producers.files.formats import Unparsed
from strikebook.producers.files.tables import Rows
from strikebook.producers.files.values import plain_name
from strikebook.producers.streams.rows import RowEncoder, RowError
from strikebook.producers.streams.scanned import Cell, Form, Slot

# Interpreted, a loop over bytes is slower than the libraries that `RowEncoder` is fed by.
IS_COMPILED = not __file__.endswith(".py")

_LONGEST_LINE: Final = 8192
_MOST_SPELLINGS: Final = 300  # of names, and of types
_OPENING: Final = re.compile(rb' *([{,]) *"([^"\\\0-\x1f\x80-\xff]*)" *: *')
_LINE: Final = re.compile(rb"[^\r\n]*\r?\n?")


class Scanner:
    def __init__(self, encoder: RowEncoder, unparsed: Unparsed) -> None:
        self._encoder = encoder
        self._unparsed = unparsed
        self._cells: dict[str, Cell] = {}
        self._type = self._cell("type")
        self._forms: dict[bytes, Form | None] = {}
        self._number: i64 = 0
        self._filled: i64 = 0
        self._data = b""  # in which the line's cells lie

    def fill(self, chunk: list[bytes], limit: int) -> list[bytes]:
        """Adds the entries of the next lines, until the chunk has so many."""
        while len(chunk) < limit and self._advance():
            entry = self._entry() if self._find_cells() else b""
            if entry:
                chunk.append(entry)
            else:
                chunk += self._encoder.encode_chunk(self._rows_of_the_line(), 1)
        return chunk

    def skip(self, rows: int) -> None:
        """Pass over rows that someone else checks."""
        while rows and self._advance():
            rows -= self._pass_over(rows) or len(list(self._rows_of_the_line()))

    def _advance(self) -> bool:
        """Goes on to the next line, if there is one."""
        raise NotImplementedError

    def _text(self) -> str:
        raise NotImplementedError

    def _find_cells(self) -> bool:
        """Fills the cells that have a value. Returns False if the line is odd."""
        raise NotImplementedError

    def _pass_over(self, most: int) -> int:
        """Returns how many rows it has passed, from this line on. 0 if that needs a closer look."""
        raise NotImplementedError

    def _rows_of_the_line(self) -> Rows:
        return self._unparsed.rows_of(self._encoder.number, self._text())

    def _begin(self, number: int) -> None:
        self._encoder.number, self._number, self._filled = number, number, 0

    def _cell(self, name: str) -> Cell:
        return self._cells.setdefault(name, Cell(name))

    def _fill(self, cell: Cell, start: i64, end: i64) -> None:
        if start < end:
            cell.line, cell.start, cell.end = self._number, start, end
            self._filled += 1

    def _entry(self) -> bytes:
        line = self._data
        has_type = self._type.line == self._number
        form = self._form(line[self._type.start : self._type.end] if has_type else b"")
        if form is None or (has_type and not self._type.is_text):
            return b""
        try:
            entry = form.entry(line, self._number)
        except RowError:
            return b""
        if form.cells_read + (1 if has_type else 0) < self._filled and not self._may_skip(form):
            return b""
        return entry and self._encoder.guarded(form.command, entry)

    def _form(self, name: bytes) -> Form | None:
        form = self._forms.get(name)
        if form is None and name not in self._forms and len(self._forms) < _MOST_SPELLINGS:
            if (command := self._encoder.command_for(name.decode())) is not None:
                is_local = self._encoder.is_in_new_york
                form = Form(
                    command, [Slot(f, self._cell(f.name), is_local) for f in command.ordered]
                )
            self._forms[name] = form
        return form

    def _may_skip(self, form: Form) -> bool:
        """Whether `--ignore-extra` covers each filled cell that the command has no field for."""
        if not self._encoder.ignore_extra:
            return False
        command = form.command
        for cell in self._cells.values() if command.takes_shares else ():
            is_extra = cell.line == self._number and cell.name not in command.fields
            if is_extra and command.is_a_term(cell.name):
                return False
        return True


@final
class _Opening:
    """All that comes before a value, from the comma or the brace."""

    def __init__(self, text: bytes, cell: Cell) -> None:
        self.text = text
        self.cell = cell
        self.followers: list[_Opening] = []


@final
class JsonScanner(Scanner):
    """It takes many lines at a time."""

    def __init__(self, encoder: RowEncoder, unparsed: Unparsed) -> None:
        super().__init__(encoder, unparsed)
        self._start = _Opening(b"", self._type)
        self._openings: dict[bytes, _Opening] = {}
        self._from: i64 = 0
        self._to: i64 = 0  # past the line's end, or -1 until that is found

    def _advance(self) -> bool:
        self._from, self._to = self._end(), -1
        if self._from == len(self._data):
            self._data, self._from = self._unparsed.next_block().encode(errors="surrogatepass"), 0
            self._to = -1 if self._data else 0
        self._begin(self._encoder.number + 1)
        return self._to < 0

    def _end(self) -> i64:
        if self._to < 0:
            match = _LINE.match(self._data, self._from)
            assert match is not None
            self._to = match.end()
        return self._to

    def _text(self) -> str:
        return self._data[self._from : self._end()].decode(errors="surrogatepass")

    def _pass_over(self, most: int) -> int:
        block = self._data
        if block[self._from] != ord("{"):
            return 0
        if self._from == 0 and (b"\r" not in block or block.count(b"\r") == block.count(b"\r\n")):
            lines = len(block) - len(block.replace(b"\n", b""))
            if lines <= most and block.count(b"\n{") + 1 == lines and block.endswith(b"\n"):
                self._to = len(block)
                self._encoder.number += lines - 1
                return lines
        return 1

    def _find_cells(self) -> bool:
        line, at = self._data, self._from
        end: i64 = min(len(line), at + _LONGEST_LINE)
        opening: _Opening | None = self._start
        while opening is not None and at < end and (opening is self._start or line[at] != ord("}")):
            opening = self._next(opening, line, at)
            if opening is None or opening.cell.named_in == self._number:
                return False
            cell, start = opening.cell, at + len(opening.text)
            cell.named_in = self._number
            cell.is_text = start < end and line[start] == ord('"')
            if cell.is_text:
                at = _closing_quote(line, start + 1, end) + 1
                self._fill(cell, start + 1, at - 1)
            else:
                at = _end_of_bare_value(line, start, end)
                self._fill(cell, start, at if at and line[start] != ord("n") else start)
            if not at:
                return False
        at += 2 if at + 1 < end and line[at + 1] == ord("\r") else 1
        if at >= end or line[at] != ord("\n"):
            return False
        self._to = at + 1
        return True

    def _next(self, last: _Opening, line: bytes, at: i64) -> _Opening | None:
        for known in last.followers:
            if _has_at(line, at, known.text):
                return known
        match = _OPENING.match(line, at)
        if match is None or (match[1] == b"{") != (last is self._start):
            return None
        opening = self._openings.get(match[0])
        if opening is None and len(self._openings) < _MOST_SPELLINGS:
            cell = self._cell(plain_name(match[2].decode()))
            opening = self._openings[match[0]] = _Opening(match[0], cell)
        if opening is not None:
            last.followers.append(opening)
        return opening


@final
class CsvScanner(Scanner):
    def __init__(self, encoder: RowEncoder, unparsed: Unparsed) -> None:
        super().__init__(encoder, unparsed)
        self._delimiter: i64 = ord(unparsed.delimiter)
        self._columns = [self._cell(name) for name in unparsed.header]
        self._time = self._cell("time")
        self._line = ""

    def _advance(self) -> bool:
        number, self._line = next(self._unparsed.lines, (0, ""))
        self._begin(number)
        return number > 0

    def _text(self) -> str:
        return self._line

    def _pass_over(self, most: int) -> int:
        has_a_time = self._find_cells() and self._time.line == self._number
        return 1 if has_a_time and ord("0") <= self._data[self._time.start] <= ord("9") else 0

    def _find_cells(self) -> bool:
        text, delimiter = self._line, self._delimiter
        line = self._data = text.encode() if len(text) <= _LONGEST_LINE and text.isascii() else b""
        end: i64 = len(line)
        while end and (line[end - 1] == ord("\n") or line[end - 1] == ord("\r")):
            end -= 1
        at: i64 = 0
        for cell in self._columns:
            if at > end:
                return False
            if at < end and line[at] != delimiter:
                at = self._find_cell(cell, line, at, end)
                if at < 0 or (at < end and line[at] != delimiter):
                    return False
            at += 1
        return at == end + 1

    def _find_cell(self, cell: Cell, line: bytes, start: i64, end: i64) -> i64:
        """Returns where the cell ends, or -1."""
        while start < end and line[start] == ord(" "):
            start += 1
        is_quoted = start < end and line[start] == ord('"')
        at = start
        if is_quoted:
            start += 1
            at = _closing_quote(line, start, end)
        else:
            while at < end and line[at] != self._delimiter and line[at] >= ord(" "):
                at += 1
        if at < 0 or (start < at and line[start] == ord("=")):
            return -1
        self._fill(cell, start, at)
        return at + 1 if is_quoted else at


def scanner_for(encoder: RowEncoder, unparsed: Unparsed) -> Scanner:
    return CsvScanner(encoder, unparsed) if unparsed.header else JsonScanner(encoder, unparsed)


def _has_at(line: bytes, at: i64, text: bytes) -> bool:
    size: i64 = len(text)
    if at + size > len(line):
        return False
    index: i64 = 0
    while index < size and line[at + index] == text[index]:
        index += 1
    return index == size


def _closing_quote(line: bytes, start: i64, end: i64) -> i64:
    """Returns -1 if there is none, or the text before it does not stand for itself."""
    for index in range(start, end):
        byte: i64 = line[index]
        if byte == ord('"'):
            return index
        if byte < ord(" ") or byte > ord("~") or byte == ord("\\"):
            break
    return -1


def _end_of_bare_value(line: bytes, start: i64, end: i64) -> i64:
    """Returns 0 unless it is true, false, null, or a short number with no sign or exponent."""
    at = _end_of_digits(line, start, end)
    if at == start:
        for word in (b"true", b"false", b"null"):
            if _has_at(line, start, word):
                return start + len(word)
        return 0
    if at > start + 1 and line[start] == ord("0"):
        return 0
    if at < end and line[at] == ord("."):
        point, at = at, _end_of_digits(line, at + 1, end)
        if at == point + 1:
            return 0
    return at if at - start < 20 else 0


def _end_of_digits(line: bytes, at: i64, end: i64) -> i64:
    while at < end and ord("0") <= line[at] <= ord("9"):
        at += 1
    return at
