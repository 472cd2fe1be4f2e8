"""`export --shard` and `--follow`: each shard's events into one Parquet dataset, exactly once.

A shard's files are first written in a folder of its own, which readers pass over. Its manifest
then lists them, with how far into the log they go, and only then are they moved into the dataset.
So after a crash the files that it lists are moved, and any others are written again.
"""

import json
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

import pyarrow as pa

from strikebook.history import status
from strikebook.history.exactly_once import new_events
from strikebook.history.sequencer import start_of_log
from strikebook.logs.base import Batch, Shard
from strikebook.projections.building import parquet_parts
from strikebook.projections.building.columns import Columns
from strikebook.schemas import records
from strikebook.schemas.digests import ledger_digest
from strikebook.schemas.errors import InputError, LedgerError
from strikebook.schemas.generated.notes import Progress
from strikebook.services import metrics, supervision
from strikebook.services.exporting import Export, write_parquet
from strikebook.services.projecting import split
from strikebook.support import disk
from strikebook.support.progress import Meter

BYTES_PER_COMMIT = 128 << 20
COMMIT_EVERY_S = 10.0
_OWN_FOLDER = "_shard-"
_MANIFEST = "manifest.json"
_NO_ROWS = "no-rows.parquet"


@dataclass
class _Manifest:
    """`digest` is the shard's after so many `events`. `moving` has the last commit's files."""

    shards: int
    hypothetical: str
    digest: str
    offset: int = 0
    events: int = 0
    files: int = 0
    moving: list[str] = field(default_factory=list)


class Dataset:
    def __init__(
        self, folder: Path, shards: Sequence[Shard], chosen: Sequence[Shard], hypothesis: str
    ) -> None:
        self._folder = folder
        self._shards = shards
        self._writers = [_ShardWriter(folder, each, len(shards), hypothesis) for each in chosen]

    def catch_up(self, meter: Meter, warn: Callable[[str], None]) -> Export:
        with self._writing():
            for writer in self._writers:
                shard, first = writer.shard, writer.manifest.offset
                with meter("Exporting", shard.events.end() - first) as show:
                    writer.read(lambda offset: show(offset - first))  # noqa: B023
                writer.commit()
                if lag := status.match_lag([shard], [status.progress(shard)]):
                    warn(status.not_covered(lag))
        return self._result()

    def follow(self, every_s: float | None, stop: threading.Event) -> Export:
        pause = COMMIT_EVERY_S if every_s is None else every_s

        def export() -> None:
            self._shards[0].events.end()  # it is not exporting while the log cannot be reached
            with self._writing():
                supervision.log("exporting", shards=[w.shard.number for w in self._writers])
                while not stop.is_set():
                    for writer in self._writers:
                        writer.read(lambda offset: metrics.beat(), stop)
                        if writer.has_closed_a_day or time.monotonic() >= writer.last + pause:
                            writer.commit()
                    metrics.beat()
                    stop.wait(supervision.WAIT_S)
                for writer in self._writers:
                    writer.commit()

        self._shards[0].events.end()  # a log that cannot be reached at the start is an error
        supervision.keep_trying(export, stop)
        return self._result()

    @contextmanager
    def _writing(self) -> Iterator[None]:
        folder = self._folder
        with disk.writing_to(folder), ExitStack() as stack:
            names = [each.name for each in folder.iterdir()] if folder.exists() else []
            if names and not any(name.startswith(_OWN_FOLDER) for name in names):
                raise InputError(f"{folder} is not empty, and is not an earlier export by shard")
            for path in folder.glob(f"{_OWN_FOLDER}*/{_MANIFEST}"):
                self._require_ours(path)
            for writer in self._writers:
                disk.make_folder(writer.own)
                busy = f"{folder}: another export is writing shard {writer.shard.number} here"
                stack.enter_context(disk.locked(writer.own / "lock", busy, 0))
                writer.recover()
            yield

    def _require_ours(self, path: Path) -> None:
        theirs, ours = _read(path), self._writers[0].manifest
        number = int(path.parent.name.removeprefix(_OWN_FOLDER))
        is_alike = (theirs.shards, theirs.hypothetical) == (ours.shards, ours.hypothetical)
        if not is_alike or (
            theirs.offset and self._shards[number].digest_at(theirs.offset) != theirs.digest
        ):
            raise InputError(
                f"{self._folder} has events of shard {number} that this ledger does not have. "
                "Export into a new folder"
            )

    def _result(self) -> Export:
        writers = self._writers
        written = sum(each.written for each in writers)
        earlier = sum(each.manifest.files for each in writers) - written
        digest = writers[0].manifest.digest
        if len(writers) == len(self._shards):
            digest = ledger_digest(bytes.fromhex(each.manifest.digest) for each in writers)
        tables, hypothesis = len(records.records("events")), writers[0].manifest.hypothetical
        return Export(tables, written, earlier, 0, digest, hypothesis or None)


class _ShardWriter:
    def __init__(self, folder: Path, shard: Shard, shards: int, hypothesis: str) -> None:
        self.shard = shard
        self.own = folder / f"{_OWN_FOLDER}{shard.number}"
        self.manifest = _Manifest(shards, hypothesis, start_of_log(shard).digest.hex())
        self.written = 0
        self.last = float("-inf")  # when it last wrote files
        self.has_closed_a_day = False
        self._folder = folder
        self._columns = Columns()
        self._reached: Batch[Progress] | None = None

    def recover(self) -> None:
        self._columns, self._reached = Columns(), None
        if (self.own / _MANIFEST).exists():
            self.manifest = _read(self.own / _MANIFEST)
        self._move()
        for path in self._folder.glob(f"log.*/*/shard-{self.shard.number}-*.parquet"):
            if path.name >= self._next_name():
                raise LedgerError(
                    f"{path}: {self.own / _MANIFEST} does not know of this file, so its events "
                    "would be there twice. Export into a new folder"
                )
        for draft in [*self.own.glob("*.parquet"), *self.own.glob(".*.tmp")]:
            draft.unlink()
        for part, table in parquet_parts.empty_parts():
            if not (path := self._folder / part / _NO_ROWS).exists():
                self._draft(_NO_ROWS, table)
                disk.make_folder(path.parent)
                (self.own / _NO_ROWS).replace(path)
        metrics.note_position("exporter", self.shard.number, self.manifest.events)

    def read(self, show: Callable[[int], None], stop: threading.Event | None = None) -> None:
        offset, seq = self.manifest.offset, self.manifest.events
        if self._reached is not None:
            offset, seq = self._reached.end, self._reached.note.events
        for batch in new_events(self.shard.events.read(offset), seq):
            split(batch, self.shard.number, self._columns)
            self._reached = batch
            self.has_closed_a_day |= batch.note.closed is not None
            # Unchanged rows take little room as events, and much as rows.
            is_large = parquet_parts.has_unchanged_rows(self._columns)
            if is_large or self._columns.size >= BYTES_PER_COMMIT:
                self.commit()
            show(batch.end)
            if stop is not None and stop.is_set():
                break

    def commit(self) -> None:
        if self._reached is None:
            return
        began, manifest, end = time.monotonic(), self.manifest, self._reached
        name = self._next_name()
        moving: list[str] = []
        for part, table in parquet_parts.parts(self._columns, self._folder):
            moving.append((part / name).as_posix())
            self._draft(_draft_of(moving[-1]), table)
        disk.sync_folder(self.own)
        self.manifest = replace(
            manifest,
            digest=end.note.digest.hex(),
            offset=end.end,
            events=end.note.events,
            files=manifest.files + len(moving),
            moving=moving,
        )
        disk.write_whole(self.own / _MANIFEST, json.dumps(asdict(self.manifest)).encode())
        self._move()
        self._columns, self._reached, self.has_closed_a_day = Columns(), None, False
        self.written, self.last = self.written + len(moving), time.monotonic()
        number, events = self.shard.number, self.manifest.events
        metrics.note_commit("exporter", self.last - began, {number: events - manifest.events})
        metrics.note_position("exporter", number, events)
        supervision.log("exported", shard=number, events=events)

    def _next_name(self) -> str:
        return f"shard-{self.shard.number}-{self.manifest.events + 1:012}.parquet"

    def _draft(self, name: str, table: pa.Table) -> None:
        write_parquet(self.own / name, iter([table]), self.manifest.hypothetical)

    def _move(self) -> None:
        for name in self.manifest.moving:
            path = self._folder / name
            if (draft := self.own / _draft_of(name)).exists():
                disk.make_folder(path.parent)
                draft.replace(path)
                disk.sync_folder(path.parent)


def _draft_of(name: str) -> str:
    return name.replace("/", ",")


def _read(path: Path) -> _Manifest:
    try:
        return _Manifest(**json.loads(path.read_bytes()))
    except (ValueError, TypeError) as error:
        cause = f"is damaged, so the export cannot tell what it has: {error}"
        raise LedgerError(f"{path}: {cause}. Export into a new folder") from None
