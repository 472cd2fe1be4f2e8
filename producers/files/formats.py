"""Tells an input's format by its content, never its name, and reads JSON."""

import gzip
import io
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import chain, islice, starmap
from operator import itemgetter
from typing import IO, Any, NamedTuple

import msgspec

from strikebook.producers.files import decoding, limits, tables
from strikebook.producers.files.limits import FormatError
from strikebook.producers.files.options import Options, Spelling
from strikebook.producers.files.tables import Header, Rows

_BLOCK_SIZE = 1 << 15  # small enough that its rows stay in the processor's cache
_AVRO, _ARROW = b"Obj\x01", (b"PAR1", b"ARROW1\0")
_WORKBOOK, _OLD_WORKBOOK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# No price passes through a float.
_JSON = msgspec.json.Decoder(float_hook=Decimal)
_JSON_ERRORS = (ValueError, ArithmeticError, msgspec.DecodeError, RecursionError)


class Unparsed(NamedTuple):
    """A text's numbered lines: JSON objects, or CSV under a `header`.

    `rows_of` gives the row that begins at a line, if any. It takes more lines if it needs them.
    """

    lines: Iterator[tuple[int, str]]
    rows_of: Callable[[int, str], Rows]
    header: Sequence[str] = ()
    delimiter: str = ""
    next_block: Callable[[], str] = str  # of JSON: many of the next lines at once

    def rows(self) -> Rows:
        return chain.from_iterable(starmap(self.rows_of, self.lines))


class Table(NamedTuple):
    """`unit` is what the rows' numbers count. A row is a list if `has_cells`, and else a dict.

    A reader may take the lines of `unparsed` in place of the rows, but not both.
    """

    unit: str
    rows: Rows
    delimiter: str = ""
    has_cells: bool = False
    names: Sequence[str] = ()  # of the columns, where they are known even with no rows
    unparsed: Unparsed | None = None


def read_table(file: IO[bytes], options: Options, tell: Callable[[str], None]) -> Table:
    """Commands as dicts. `tell` hears what the user should know of how the file was read."""
    table = read_rows(*unpacked(file), options, tell, tables.COMMANDS)
    if not table.has_cells:
        return table
    if not (header := tables.header_of_commands(table.rows, table.unit, tell)):
        return Table(table.unit, iter(()))
    rows = tables.under_header(header, table.unit, table.rows)
    if (cells := table.unparsed) is None:
        return Table(table.unit, rows)

    def rows_of(number: int, line: str) -> Rows:
        return tables.under_header(header, table.unit, cells.rows_of(number, line))

    unparsed = Unparsed(cells.lines, rows_of, header, table.delimiter)
    return Table(table.unit, rows, table.delimiter, unparsed=unparsed)


def unpacked(file: IO[bytes]) -> tuple[IO[bytes], int]:
    """The content of a seekable file that may be gzipped, and the size that it is stored in."""
    stored = os.fstat(file.fileno()).st_size
    if head_of(file).startswith(b"\x1f\x8b"):
        file = gzip.GzipFile(fileobj=file, mode="rb")  # type: ignore[assignment]
    return file, stored


def read_rows(
    file: IO[bytes], stored: int, options: Spelling, tell: Callable[[str], None], header: Header
) -> Table:
    """Every row as it stands. `header` only helps to choose the sheet or the delimiter."""
    head = head_of(file)
    if isinstance(file, gzip.GzipFile) and head.startswith((*_ARROW, _WORKBOOK)):
        # These are read out of order, and each step back would unpack the file again.
        file = io.BytesIO(data := file.read(limits.BYTES.most(stored) + 1))
        limits.BYTES.check(stored, len(data), "the file")
    if head.startswith(_AVRO):
        from strikebook.producers.files import avro_files

        return Table("record", avro_files.rows_of(file, stored))
    if head.startswith(_ARROW):
        from strikebook.producers.files import arrow_tables

        names, rows = arrow_tables.in_file(file, stored, is_parquet=head.startswith(b"PAR1"))
        return Table("row", rows, names=names)
    if head.startswith(_WORKBOOK):
        from strikebook.producers.files import workbooks

        cells = workbooks.cells_of(file, stored, options.get("sheet"), header)
        return Table("row", cells, has_cells=True)
    if head.startswith(_OLD_WORKBOOK):
        raise FormatError(
            "line 1", "this is an .xls or encrypted workbook; save it as .xlsx or CSV"
        )
    text = decoding.text_of(file, stored, options.get("encoding"), tell)
    return _read_text(text, stored, header)


def is_binary(head: bytes) -> bool:
    return head.startswith((_AVRO, *_ARROW, _WORKBOOK, _OLD_WORKBOOK))


def head_of(file: IO[bytes]) -> bytes:
    head = file.read(64)
    file.seek(0)
    return head


def _read_text(text: IO[str], stored: int, header: Header) -> Table:
    skipped, line = next(((n, each) for n, each in enumerate(text) if each.strip()), (0, ""))
    start = line.lstrip("\ufeff").strip()
    if start == "{" or (start[:1] == "[" and start[1:].lstrip()[:1] in "{]"):
        items = _json_document(line, text)
        limits.ROWS.check(stored, len(items), "the JSON")
        return Table("item", enumerate(items, 1))
    if start[:1] in "{":
        rows = chain.from_iterable(_json_blocks(line, text, skipped + 1))
        unparsed = Unparsed(enumerate(chain([line], text), skipped + 1), _json_row)
        unparsed = unparsed._replace(next_block=lambda: text.read(_BLOCK_SIZE) + text.readline())
        return Table("line", rows, unparsed=unparsed)
    delimiter, lines = tables.find_delimiter(chain([line], text), header)
    if delimiter is None:
        cause = f"is neither a JSON object nor a CSV header with {header.wanted}"
        raise FormatError(f"line {skipped + 1}", cause)
    if header.has_footers:
        lines = map(tables.mended, lines)
    numbered = enumerate(lines, skipped + 1)
    lines = map(itemgetter(1), numbered)

    def cells_of(number: int, line: str) -> Rows:
        return islice(tables.csv_cells(chain([line], lines), delimiter, number - 1, stored), 1)

    cells = tables.csv_cells(lines, delimiter, skipped, stored)
    return Table("line", cells, delimiter, has_cells=True, unparsed=Unparsed(numbered, cells_of))


def _json(decode: Callable[[str], Any], text: str, place: str) -> Any:
    try:
        return decode(text)
    except UnicodeEncodeError:
        raise FormatError(place, "is not UTF-8; --encoding names the file's code page") from None
    except RecursionError:
        raise FormatError(place, "is not valid JSON here: it is nested too deeply") from None
    except _JSON_ERRORS as error:
        cause = str(error).removeprefix("JSON is malformed: ")
        raise FormatError(place, f"is not valid JSON: {cause}") from None


def _json_document(start: str, text: IO[str]) -> list[Any]:
    """An array, or objects that each take several lines."""
    whole = start.lstrip("\ufeff") + text.read(limits.LARGEST_DOCUMENT)
    if len(whole) > limits.LARGEST_DOCUMENT:
        cause = f"is larger than {limits.LARGEST_DOCUMENT >> 20} MiB; give one object a line"
        raise FormatError("the JSON", cause)
    values = _json(_JSON.decode_lines, whole, "the JSON")
    return [item for value in values for item in (value if isinstance(value, list) else [value])]


def _json_blocks(start: str, text: IO[str], number: int) -> Iterator[Rows]:
    """Many lines are decoded at once. A block with anything odd in it is read line by line."""
    while block := start + text.read(_BLOCK_SIZE) + text.readline():
        count = block.count("\n")
        try:
            rows = _JSON.decode_lines(block)
        except _JSON_ERRORS:
            rows = []
        if len(rows) == count > 0:
            yield enumerate(rows, number)
        else:
            count = len(lines := io.StringIO(block, newline="").readlines())
            yield _json_rows(lines, number) if not block.isspace() else iter(())
        start, number = "", number + count


def _json_rows(lines: Iterable[str], first: int) -> Rows:
    return chain.from_iterable(starmap(_json_row, enumerate(lines, first)))


def _json_row(number: int, line: str) -> Rows:
    # Files that were joined can have a byte-order mark at the start of any line.
    if line := line.lstrip("\ufeff").strip():
        yield number, _json(_JSON.decode, line, f"line {number}")
