"""Rows under a header, from CSV or a worksheet."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import chain, islice
from typing import Any, NamedTuple

from strikebook.producers.files import limits
from strikebook.producers.files.limits import FormatError
from strikebook.producers.files.values import plain_name
from strikebook.schemas import records
from strikebook.schemas.display import counted

# Each row comes with its number: a line, or a record where the format has no lines.
Rows = Iterator[tuple[int, Any]]

MOST_TITLE_LINES = 50
_DELIMITERS = ",;\t|"
_QUOTED_WORDS = re.compile(r'"[A-Za-z]+ [A-Za-z ]+" +[0-9A-Za-z]')
_QUOTED_NAME = re.compile(r'( ?[0-9/]+,)("[^"]+" +[0-9A-Za-z]+)(,.*)', re.S)
# How a spreadsheet is told to keep an id's leading zeros.
_AS_TEXT = re.compile(r'="([^"]*)"')


class Header(NamedTuple):
    """How to know the header among the first rows. `wanted` completes "a header with ..."."""

    test: Callable[[Sequence[object]], bool]
    wanted: str
    has_footers: bool = False

    def fits(self, cells: Sequence[object]) -> bool:
        """Applies `test` to a row that may be of any size."""
        names = [each for each in cells if each and len(str(each)) <= limits.LONGEST_NAME]
        return self.test(names[: limits.MOST_COLUMNS])


class BadCell:
    """A worksheet's cell that has no value to read, and yet is not blank."""

    def __init__(self, coordinate: str, cause: str) -> None:
        self.place = f"cell {coordinate}"
        self.cause = cause


def _names_commands(cells: Sequence[object]) -> bool:
    """A header of commands names `time` and another field, which a title is unlikely to do."""
    names = {plain_name(cell) for cell in cells if isinstance(cell, str)}
    return "time" in names and len(names & _field_names()) > 1


COMMANDS = Header(
    _names_commands,
    "'time' and another field (`strikebook load` reads accounts, holdings, fills and the like)",
)


def find_delimiter(lines: Iterator[str], header: Header) -> tuple[str | None, Iterator[str]]:
    """Returns the delimiter that makes a line near the top a header, and all the lines again."""
    top = list(islice(lines, MOST_TITLE_LINES))
    for line in top:
        for delimiter in _DELIMITERS:
            with suppress(csv.Error):
                if header.fits(
                    next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
                ):
                    return delimiter, chain(top, lines)
    return None, chain(top, lines)


def mended(line: str) -> str:
    """A footer, or an account's name after a date, can begin in quotes and go on without them.
    That is not valid CSV."""
    if '" ' not in line:
        return line
    if named := _QUOTED_NAME.fullmatch(line):
        cell = named[2].replace('"', '""')
        return f'{named[1]}"{cell}"{named[3]}'
    return line.replace('"', "") if line[:1] == '"' and _QUOTED_WORDS.match(line) else line


def csv_cells(lines: Iterable[str], delimiter: str, skipped: int, stored: int) -> Rows:
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    number, widest, last = skipped + 1, 1, limits.CELLS.most(stored)
    try:
        for cells in reader:
            if len(cells) > widest or number > last:  # a short row costs as much as a full one
                widest = max(widest, len(cells))
                last = limits.CELLS.most(stored) // widest
                limits.CELLS.check(stored, number * widest, f"line {number}")
            yield number, cells
            number = skipped + reader.line_num + 1
    except csv.Error as error:
        raise FormatError(f"line {number}", f"is not valid CSV: {error}") from None


def find_header(
    table: Rows, header: Header
) -> tuple[int, Sequence[object], list[Sequence[object]]] | None:
    """Read as far as the header. Gives its number and cells, and any titles above it."""
    titles: list[Sequence[object]] = []
    for number, cells in table:
        if header.fits(cells):
            return number, cells, titles
        # Excel's hint of the delimiter is no title.
        if any(map(is_filled, cells)) and not str(cells[0]).lower().startswith("sep="):
            titles.append(cells)
    return None


def tell_of_titles(count: int, unit: str, tell: Callable[[str], None]) -> None:
    if count:
        tell(f"has {counted(count, unit)} above its header, which went unread")


def header_of_commands(table: Rows, unit: str, tell: Callable[[str], None]) -> list[str]:
    """Reads as far as the header, and returns its names. A table with none has no names."""
    if (found := find_header(table, COMMANDS)) is None:
        return []
    tell_of_titles(len(found[2]), unit, tell)
    return _header(found[1], f"{unit} {found[0]}")


def under_header(header: list[str], unit: str, table: Iterable[tuple[int, Any]]) -> Rows:
    """Yields commands as dicts. Empty rows and repeats of the header are passed over."""
    time = header.index("time")
    for number, cells in table:
        if not any(map(is_filled, cells)):
            continue
        for cell in cells if unit == "row" else ():
            if isinstance(cell, BadCell):
                raise FormatError(cell.place, cell.cause)
        if is_ragged(cells, header, unit):
            cause = f"has {len(cells)} cells, but the header has {len(header)}"
            raise FormatError(f"{unit} {number}", cause)
        is_repeat = len(cells) > time and str(cells[time]).strip().lower() == "time"
        if not (is_repeat and _header(cells, f"{unit} {number}") == header):
            pairs = zip(header, cells, strict=False)
            yield number, {name: unwrapped(cell) for name, cell in pairs if is_filled(cell)}


@cache
def _field_names() -> set[str]:
    return {"type", *(field.name for each in records.records("commands") for field in each.fields)}


def is_ragged(cells: list[Any], header: list[str], unit: str) -> bool:
    """A line that is cut short may have lost a figure. A worksheet leaves out blank cells."""
    is_short = unit == "line" and any(header[len(cells) :])
    return is_short or any(map(is_filled, cells[len(header) :]))


def is_filled(cell: object) -> bool:
    return cell != "" and cell is not None and not (isinstance(cell, str) and cell.isspace())


def joined(cells: Sequence[object], between: str = ", ") -> str:
    """Returns a row as one text, without its blank cells."""
    return between.join(str(cell).strip() for cell in cells if is_filled(cell))


def unwrapped(cell: Any) -> Any:
    is_wrapped = isinstance(cell, str) and cell[0] == "=" and (match := _AS_TEXT.fullmatch(cell))
    return match[1] if is_wrapped and match else cell


def _header(cells: Sequence[object], place: str) -> list[str]:
    header = ["" if cell is None else plain_name(str(cell)) for cell in cells]
    while not header[-1]:
        header.pop()
    seen = set()
    for name in filter(None, header):
        if name in seen:
            raise FormatError(place, f"the column {name!r} appears twice")
        seen.add(name)
    return header
