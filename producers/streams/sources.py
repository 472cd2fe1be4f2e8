"""A file, a table or a run of dicts, read as a stream of commands."""

import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from pathlib import Path
from typing import IO, Any

from strikebook.producers.files import unmarked
from strikebook.producers.files.dialect import Convention, Dialect
from strikebook.producers.files.formats import Table, read_table
from strikebook.producers.files.limits import FormatError
from strikebook.producers.files.opening import (
    ArrowStream,
    Input,
    each_input,
    from_the_start,
    is_table,
    name_of,
    opened,
)
from strikebook.producers.files.options import Options, check
from strikebook.producers.files.tables import Rows
from strikebook.producers.streams import scanning
from strikebook.producers.streams.gaps import GapGuard
from strikebook.producers.streams.rows import RowEncoder, RowError
from strikebook.schemas.errors import InputError
from strikebook.schemas.notices import about

ROWS_PER_CHUNK = 4096


class Source:
    """Rows that a program passed as dicts. `size` and `position` are for a progress bar."""

    name = "the input"
    size = 0

    def __init__(self, options: Options, guard: GapGuard | None, rows: Iterable[Any] = ()) -> None:
        self.notices: list[str] = []  # what the user should know of how it was read
        self.options = options
        self.guard = guard
        self.dialect = Dialect(options)
        self._rows = rows

    def position(self) -> int:
        return 0

    def encoded(self) -> Iterator[list[bytes]]:
        """Yields chunks of entries. The first bad row raises InputError."""
        return self._encode(Table("row", enumerate(map(dict, self._rows), 1)))

    def _encode(self, table: Table, skipped: int = 0) -> Iterator[list[bytes]]:
        encoder = RowEncoder(self.options, self.dialect, self.guard)
        unparsed = table.unparsed if scanning.IS_COMPILED else None
        # The first row is always parsed, so that its times can be looked at.
        rows = table.rows if unparsed is None else islice(unparsed.rows(), 1)
        if not self.options.get("zone"):
            rows = unmarked.watched(rows, self._tell)
        try:
            if unparsed is None:
                rows = islice(rows, skipped, None)
                while chunk := encoder.encode_chunk(rows, ROWS_PER_CHUNK):
                    yield chunk
            elif first := list(rows):
                encoder.number, scanner = first[0][0], scanning.scanner_for(encoder, unparsed)
                chunk = [] if skipped else encoder.encode_chunk(iter(first), 1)
                scanner.skip(max(skipped - 1, 0))
                while chunk := scanner.fill(chunk, ROWS_PER_CHUNK):
                    yield chunk
                    chunk = []
        except RowError as error:
            raise InputError(f"{self.name}, {table.unit} {encoder.number}, {error}") from None

    def _tell(self, notice: str) -> None:
        self.notices.append(about(self.name, notice))

    def _show_the_dialect(self, rows: Rows, sought: Convention) -> None:
        """Show the dialect the rows' values. What is wrong with them is for the real reading."""
        encoder, is_left = RowEncoder(self.options, self.dialect), True
        while is_left and not sought.shown:
            with suppress(RowError):
                is_left = bool(encoder.encode_chunk(rows, ROWS_PER_CHUNK))


class TableSource(Source):
    name = "the table"

    def __init__(self, options: Options, guard: GapGuard | None, table: ArrowStream) -> None:
        super().__init__(options, guard)
        self._table = table

    def encoded(self) -> Iterator[list[bytes]]:
        from strikebook.producers.files.arrow_tables import Frame

        try:
            frame = Frame(self._table)
            self.dialect = Dialect(
                self.options, lambda sought: self._show_the_dialect(frame.rows(), sought)
            )
            yield from self._encode(Table("row", frame.rows()))
        except FormatError as error:
            raise InputError(f"{self.name}, {error}") from None


class FileSource(Source):
    def __init__(self, options: Options, guard: GapGuard | None, path: str) -> None:
        super().__init__(options, guard)
        self._path = path
        self._file: IO[bytes] | None = None
        self.name = name_of(path)
        if path != "-" and os.path.isfile(path):  # noqa: PTH113 (never raises)
            self.size = Path(path).stat().st_size

    def position(self) -> int:
        if self._file is None or self._file.closed:
            return self.size
        return os.lseek(self._file.fileno(), 0, os.SEEK_CUR)

    def encoded(self, skipped: int = 0) -> Iterator[list[bytes]]:
        """`skipped` chunks are left to someone else."""
        with opened(self._path) as file, from_the_start(file) as reader:
            self._file = file
            self.dialect = Dialect(self.options, partial(self._survey, file))
            table = read_table(reader, self.options, self._tell)
            if table.delimiter == ";":
                self.dialect.usual_decimal = None
            yield from self._encode(table, skipped * ROWS_PER_CHUNK)

    def _survey(self, file: IO[bytes], sought: Convention) -> None:
        with from_the_start(file) as again, suppress(FormatError):
            self._show_the_dialect(
                read_table(again, self.options, lambda notice: None).rows, sought
            )


def open_sources(
    inputs: Input | Iterable[Input], options: Options, guard: GapGuard | None = None
) -> Iterator[Source]:
    check(options)
    for each in each_input(inputs):
        if isinstance(each, str):
            yield FileSource(options, guard, each)
        elif isinstance(each, Iterator) and not is_table(each):
            yield Source(options, guard, each)
        else:
            yield TableSource(options, guard, each)
