"""Inputs, as the ledger takes them: files, standard input, and runs of dicts."""

import os
import shutil
import sys
import tempfile
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack
from itertools import groupby
from pathlib import Path
from typing import IO, Any

from strikebook.producers.formats import FormatError, Rows, read_rows
from strikebook.producers.rows import RowEncoder, RowError, shown
from strikebook.schemas.errors import InputError

Input = str | os.PathLike[str] | Mapping[str, Any]

ROWS_PER_CHUNK = 4096


class Source:
    """Rows that a program passed as dicts. `size` and `position` are for a progress bar."""

    name = "the input"
    size = 0

    def __init__(self, encoder: RowEncoder, rows: Iterable[Any] = ()) -> None:
        self._encoder = encoder
        self._rows = rows

    def position(self) -> int:
        return 0

    def encoded(self) -> Iterator[list[bytes]]:
        """Chunks of entries. The first bad row raises InputError."""
        return self._encode("row", enumerate(map(dict, self._rows), 1))

    def _encode(self, unit: str, rows: Rows) -> Iterator[list[bytes]]:
        try:
            while chunk := self._encoder.encode_chunk(rows, ROWS_PER_CHUNK):
                yield chunk
        except RowError as error:
            raise InputError(f"{self.name}, {unit} {self._encoder.number}, {error}") from None


class FileSource(Source):
    def __init__(self, encoder: RowEncoder, path: str) -> None:
        super().__init__(encoder)
        self._path = None if path == "-" else Path(path)
        self._file: IO[bytes] | None = None
        self.name = "standard input" if self._path is None else path
        if self._path is not None and os.path.isfile(path):  # noqa: PTH113 (never raises)
            self.size = self._path.stat().st_size

    def position(self) -> int:
        return self.size if self._file is None or self._file.closed else self._file.tell()

    def encoded(self) -> Iterator[list[bytes]]:
        try:
            with ExitStack() as stack:
                self._file = self._open(stack)
                yield from self._encode(*read_rows(self._file))
        except FormatError as error:
            raise InputError(f"{self.name}, {error}") from None
        except (OSError, EOFError, zlib.error, UnicodeError) as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"{self.name}: cannot be read: {cause}") from None

    def _open(self, stack: ExitStack) -> IO[bytes]:
        if self._path is not None:
            file: IO[bytes] = stack.enter_context(self._path.open("rb"))
            if file.seekable():
                return file
        else:
            file = sys.stdin.buffer
        # Telling the format means looking ahead, which a pipe does not allow.
        copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        shutil.copyfileobj(file, copy)
        copy.seek(0)
        return copy


def open_sources(
    inputs: Input | Iterable[Input], *, infer: bool, ignore_extra: bool
) -> Iterator[Source]:
    """Each path is a source of its own, and so is each unbroken run of dicts."""
    encoder = RowEncoder("order" if infer else None, ignore_extra)
    items = [inputs] if isinstance(inputs, str | os.PathLike | Mapping) else inputs
    for is_row, group in groupby(items, key=lambda item: isinstance(item, Mapping)):
        if is_row:
            yield Source(encoder, group)
            continue
        for item in group:
            if not isinstance(item, str | os.PathLike):
                raise InputError(f"{shown(item)} is neither a path nor a dict")
            yield FileSource(encoder, os.fspath(item))
