"""Reads rows from JSON Lines, CSV and Avro. The content says which it is, never the name."""

import codecs
import csv
import gzip
import io
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import chain
from typing import IO, Any

import msgspec

from strikebook.producers.values import plain_name
from strikebook.schemas import prices, records, times

# Each row comes with its number: a line, or a record where the format has no lines.
Rows = Iterator[tuple[int, Any]]

_BLOCK_SIZE = 1 << 15  # small enough that its rows stay in the processor's cache
_DELIMITERS = ",;\t|"
_UNIT_PLACES = {"price": prices.PRICE_PLACES, "delta": prices.DELTA_PLACES}
# Numbers stay as the text they were written in, so that no price passes through a float.
_JSON = msgspec.json.Decoder(float_hook=str)


class FormatError(ValueError):
    def __init__(self, place: str, cause: str) -> None:
        super().__init__(f"{place}: {cause}")


def read_rows(file: IO[bytes]) -> tuple[str, Rows]:
    """What the rows' numbers count, and the rows. `file` must be seekable."""
    head = _head(file)
    if head.startswith(b"\x1f\x8b"):
        file = gzip.GzipFile(fileobj=file)  # type: ignore[assignment]
        head = _head(file)
    if head.startswith(b"Obj\x01"):
        return "record", _avro_rows(file)
    if head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise FormatError("line 1", "this is a workbook or an archive; save the rows as CSV")
    # A byte that does not decode is kept, so that the error can name its line and field.
    text = io.TextIOWrapper(file, _encoding(head), "surrogateescape", newline="")
    skipped = 0
    for line in text:
        if line.strip():
            break
        skipped += 1
    else:
        return "line", iter(())
    if line.lstrip().startswith("["):
        return "item", enumerate(_json(line + text.read(), "the JSON array"), 1)
    if line.lstrip().startswith("{"):
        return "line", chain.from_iterable(_json_blocks(line, text, skipped + 1))
    return "line", _csv_rows(chain([line], text), skipped)


def _head(file: IO[bytes]) -> bytes:
    head = file.read(4)
    file.seek(0)
    return head


def _encoding(head: bytes) -> str:
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if len(head) == 4 and 0 in head[:2]:
        return "utf-16-be" if head[0] == 0 else "utf-16-le"
    return "utf-8-sig"


def _json(text: str, place: str) -> Any:
    try:
        return _JSON.decode(text)
    except UnicodeEncodeError:
        raise FormatError(place, "is not UTF-8; save the file as UTF-8") from None
    except (msgspec.DecodeError, RecursionError) as error:
        cause = str(error).removeprefix("JSON is malformed: ")
        raise FormatError(place, f"is not valid JSON: {cause}") from None


def _json_blocks(start: str, text: IO[str], number: int) -> Iterator[Rows]:
    """Many lines are decoded at once. A block with anything odd in it is read line by line."""
    while block := start + text.read(_BLOCK_SIZE) + text.readline():
        count = block.count("\n")
        try:
            rows = _JSON.decode_lines(block)
        except (ValueError, msgspec.DecodeError, RecursionError):
            rows = []
        if len(rows) == count > 0:
            yield enumerate(rows, number)
        else:
            count = len(lines := io.StringIO(block, newline="").readlines())
            yield _json_rows(lines, number)
        start, number = "", number + count


def _json_rows(lines: Iterable[str], first: int) -> Rows:
    for number, line in enumerate(lines, first):
        # Files that were joined can have a byte-order mark at the start of any line.
        if line := line.lstrip("\ufeff").strip():
            yield number, _json(line, f"line {number}")


def _csv_rows(lines: Iterator[str], skipped: int) -> Rows:
    first = next(lines)
    if first.lower().startswith("sep=") and len(first.rstrip("\r\n")) == 5:  # Excel's own hint
        delimiter, skipped = first[4], skipped + 1
    else:
        delimiter, lines = max(_DELIMITERS, key=first.count), chain([first], lines)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    header: list[str] = []
    number = skipped + 1
    try:
        for cells in reader:
            if any(cell.strip() for cell in cells):
                if header:
                    yield number, _csv_row(header, cells, f"line {number}")
                else:
                    header = _csv_header(cells, f"line {number}")
            number = skipped + reader.line_num + 1
    except csv.Error as error:
        raise FormatError(f"line {number}", f"is not valid CSV: {error}") from None


def _csv_header(cells: list[str], place: str) -> list[str]:
    header = [plain_name(cell) for cell in cells]
    if "time" not in header:
        raise FormatError(place, "is neither a JSON object nor a CSV header with a 'time' column")
    for name in header:
        if name and header.count(name) > 1:
            raise FormatError(place, f"the column {name!r} appears twice")
    return header


def _csv_row(header: list[str], cells: list[str], place: str) -> dict[str, str]:
    # A short row is refused: a price that was cut off would make a market order.
    if len(cells) < len(header) or any(cells[len(header) :]):
        raise FormatError(place, f"has {len(cells)} cells, but the header has {len(header)}")
    return {name: cell for name, cell in zip(header, cells, strict=False) if cell}


def _avro_rows(file: IO[bytes]) -> Rows:
    """Flat records with the input's field names, or commands in Strikebook's own schemas."""
    import fastavro

    ours = {f"strikebook.commands.{each.name}": each for each in records.records("commands")}
    number = 0
    try:
        reader = fastavro.reader(file, return_record_name=True)
        schema: Any = reader.writer_schema
        row: Any
        for number, row in enumerate(reader, 1):
            name, row = row if isinstance(row, tuple) else (schema["name"], row)
            if name == "strikebook.Entry":
                name, row = row["message"]
            yield number, _unscaled(ours[name], row) if name in ours else row
    except Exception as error:  # fastavro has no one error class for bad data
        raise FormatError(f"record {number + 1}", f"is not valid Avro: {error}") from None


def _unscaled(record: records.Record, row: dict[str, Any]) -> dict[str, Any]:
    for field in record.fields:
        if (value := row.get(field.name)) is None:
            continue
        if field.unit in _UNIT_PLACES:
            row[field.name] = Decimal(value).scaleb(-_UNIT_PLACES[field.unit])
        elif field.unit == "time":
            row[field.name] = times.format_time(value)
        elif field.unit == "time_of_day":
            row[field.name] = times.format_time_of_day(value)
    return {"type": record.type, **row}
