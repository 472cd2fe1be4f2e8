"""Writes generated rows as an input file."""

import csv
import gzip
import io
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import msgspec

from strikebook.schemas import records
from strikebook.schemas.values.prices import format_price
from strikebook.schemas.values.times import DAY, format_date, format_time_of_day
from strikebook.schemas.wire import Command

Row = dict[str, Any]
_TEXTS: dict[str, Callable[[int], str]] = {
    "price": format_price,
    "date": format_date,
    "time": lambda time: f"{format_date(time // DAY)}T{format_time_of_day(time % DAY)}Z",
}


def row_of(command: Command) -> Row:
    """Its fields that are not at their defaults, as an input file has them."""
    row: Row = {"type": command.TYPE}
    for field in records.records("commands")[command.type_number()].fields:
        value = getattr(command, field.name)
        if value is not None and value != field.default:
            text = _TEXTS.get(field.unit, str if field.enum else None)
            row[field.name] = value if text is None else text(value)
    return row


def write_rows(
    rows: Iterable[Row], file: IO[bytes], name: str, unused: Collection[str] = ()
) -> int:
    """Write CSV or JSON Lines, gzipped or not, as `name` ends. Returns the number of rows.

    CSV has a column for every field but those that are `unused`.
    """
    suffixes = Path(name.lower()).suffixes
    with _compressed(file, ".gz" in suffixes[-1:]) as out:
        if ".csv" in suffixes[-2:]:
            return _write_csv(rows, out, unused)
        count = 0
        for row in rows:
            out.write(msgspec.json.encode(row) + b"\n")
            count += 1
        return count


@contextmanager
def _compressed(file: IO[bytes], is_gzip: bool) -> Iterator[Any]:
    if is_gzip:
        # No name or time in the header, so that one seed gives one file.
        with gzip.GzipFile("", "wb", 6, file, mtime=0) as out:
            yield out
    else:
        yield file


def _write_csv(rows: Iterable[Row], file: IO[bytes], unused: Collection[str]) -> int:
    inputs = [record for record in records.records("commands") if record.is_input]
    names = dict.fromkeys(["type", *(field.name for each in inputs for field in each.fields)])
    text = io.TextIOWrapper(file, "utf-8", newline="")
    writer = csv.DictWriter(text, [n for n in names if n not in unused], lineterminator="\n")
    writer.writeheader()
    count = 0
    for row in rows:
        writer.writerow({k: " ".join(v) if isinstance(v, list) else v for k, v in row.items()})
        count += 1
    text.detach()
    return count
