"""Checks an input whole, and keeps its entries in a file until all inputs have passed."""

import marshal
import os
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any, NamedTuple

from strikebook.producers.files.options import Options
from strikebook.producers.streams.gaps import GapError, GapGuard
from strikebook.producers.streams.sources import FileSource, Source
from strikebook.producers.streams.stamps import Stamps
from strikebook.support import disk, workers

SAMPLE_CHUNKS = 4
CHUNKS_WORTH_A_WORKER = 60
# The caller checks this much of the file. A worker gets less, as it must start and skip that part.
OWN_PERCENT = 57

Extent = tuple[int, int]  # where something begins in a file, and its size


@dataclass
class Spool:
    file: IO[bytes]
    folder: Path
    name: str = ""
    chunks: list[Extent] = field(default_factory=list)
    stamps: Stamps = field(default_factory=Stamps)

    def add(self, rows: list[bytes]) -> None:
        self.stamps.add(rows)
        self.chunks.append(self.put(rows))

    def __iter__(self) -> Iterator[list[bytes]]:
        return map(self.get, self.chunks)

    def put(self, value: Any) -> Extent:
        with disk.writing_to(self.folder):
            start = self.file.seek(0, os.SEEK_END)
            size = self.file.write(marshal.dumps(value))
            self.file.flush()
        return start, size

    def get(self, extent: Extent) -> Any:
        start, size = extent
        return marshal.loads(os.pread(self.file.fileno(), size, start))


class _Rest(NamedTuple):
    """What a worker found: where its chunks lie, and the days that its rows would open."""

    chunks: list[Extent]
    dates: list[int]


def checked(source: Source, folder: Path) -> Iterator[list[bytes]]:
    """The source's chunks of entries. A worker encodes the later part of a large file meanwhile."""
    worker, own = None, 0
    with ExitStack() as stack:
        for count, rows in enumerate(source.encoded(), 1):
            yield rows
            if count == SAMPLE_CHUNKS and source.size and workers.cores() > 1:
                total = count * source.size // max(source.position(), 1)
                if total >= CHUNKS_WORTH_A_WORKER:
                    own = total * OWN_PERCENT // 100
                    file = stack.enter_context(tempfile.TemporaryFile(dir=folder))
                    job = os.path.realpath(source.name), source.options, own, file.fileno(), folder
                    worker = stack.enter_context(workers.Worker(_rest, *job, files=job[3:4]))
            elif worker and count == own and (rest := worker.result()) and _fits(source, rest):
                yield from Spool(file, folder, chunks=rest.chunks)
                return


def _fits(source: Source, rest: _Rest) -> bool:
    """Whether the worker's part can be used: no row in it is bad, or depends on an earlier row."""
    if not source.dialect.has_chosen():
        with suppress(GapError):
            if source.guard is not None:
                for date in rest.dates:
                    source.guard.open(date)
            return True
    return False


def _rest(path: str, options: Options, skipped: int, descriptor: int, folder: Path) -> _Rest | None:
    guard = GapGuard(lambda date: date, options.get("infer", False))
    source = FileSource(
        options, None if options.get("allow_gap") or options.get("sort") else guard, path
    )
    with open(descriptor, "r+b") as file:
        spool = Spool(file, folder)
        for rows in source.encoded(skipped):
            spool.add(rows)
    return None if source.dialect.has_chosen() else _Rest(spool.chunks, guard.dates)
