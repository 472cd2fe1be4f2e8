"""The projector's loop: events log in, DuckDB out."""

import tempfile
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path

import duckdb

from strikebook.history import status
from strikebook.history.exactly_once import new_events
from strikebook.history.sequencer import start_of_log
from strikebook.logs.base import Batch, Shard
from strikebook.projections.building import loader
from strikebook.projections.building.columns import Columns
from strikebook.projections.building.loader import Position, arrow_tables
from strikebook.projections.definition import scripts
from strikebook.schemas.errors import InUseError, VerificationError
from strikebook.schemas.generated.notes import Progress
from strikebook.schemas.wire import DecodeError
from strikebook.services import metrics, supervision
from strikebook.services.database import Database, UnsealedError
from strikebook.support import disk
from strikebook.support.progress import Meter, silent

# Each commit rewrites the end of every table, so they are few. But readers wait for each one.
BYTES_PER_COMMIT = 256 << 20
COMMIT_EVERY_S = 8.0
BYTES_PER_INSERT = 4 << 20
ROWS_WORTH_AN_INSERT = 20_000
PATIENCE_S = 20.0
# Long enough for an outside client's quick query. One that stays is usually a notebook.
PATIENCE_WITH_A_CLIENT_S = 1.0

ShardBatch = tuple[int, Batch[Progress]]


class Projector:
    def __init__(self, folder: Path, shards: Sequence[Shard], rebuild: bool) -> None:
        self.folder = folder
        self.shards = shards
        self.database = Database(folder)
        self.positions: dict[int, Position] = {}
        if rebuild or not self._can_go_on():
            self.positions = {}
            self.database.create(len(shards), start_of_log(shards[0]).digest.hex())
            status.save_projected(folder, 0, [])

    def catch_up(self, meter: Meter, stop: threading.Event | None = None) -> int:
        """Load the events that are in the log now, and return how many that was."""
        before, places = self._events(), dict(self.positions)
        for shard in self.shards:
            metrics.note_position("projector", shard.number, self._position(shard.number).events)
        first = sum(place.offset for place in places.values())
        with meter("Projecting", sum(s.events.end() for s in self.shards) - first) as show:

            def shown() -> Iterator[ShardBatch]:
                for each in _after(self.shards, places):
                    yield each
                    show(sum(place.offset for place in places.values()) - first)
                    if stop is not None and stop.is_set():
                        return

            batches = shown()
            while self._load_some(batches):
                pass
        return self._events() - before

    def trail(self, is_matched: threading.Event) -> None:
        """Load events as they are written, in commits of the full size, until all are matched."""

        def arriving() -> Iterator[ShardBatch]:
            places, is_last = dict(self.positions), False
            deadline = time.monotonic() + COMMIT_EVERY_S
            while not is_last and time.monotonic() < deadline:
                is_last = is_matched.wait(0.05)
                yield from _after(self.shards, places)

        while not is_matched.is_set():
            self._load_some(arriving())
        self.catch_up(silent)

    def _load_some(self, batches: Iterator[ShardBatch]) -> bool:
        """Load one commit's worth of events. Returns whether more may be left."""
        columns, ends = Columns(), defaultdict[int, list[Position]](list)
        deadline, insert_at, is_cut = time.monotonic() + COMMIT_EVERY_S, BYTES_PER_INSERT, False
        # DuckDB takes some events on a thread of its own, while this one splits the next.
        with ExitStack() as stack, ThreadPoolExecutor(1) as pool:
            inserting = pool.submit(lambda: None)

            @cache
            def transaction() -> loader.Transaction:
                connection = stack.enter_context(self.database.writing())
                return loader.Transaction(connection, self.positions)

            for shard, batch in batches:
                split(batch, shard, columns)
                ends[shard].append(end_of(batch))
                if is_cut := columns.size >= BYTES_PER_COMMIT or time.monotonic() >= deadline:
                    break
                if columns.size >= insert_at:
                    tables = list(arrow_tables(columns, ROWS_WORTH_AN_INSERT))
                    inserting.result()
                    inserting = pool.submit(transaction().insert, tables)
                    insert_at = columns.size + BYTES_PER_INSERT
            if ends:
                began = time.monotonic()
                inserting.result()
                transaction().insert(arrow_tables(columns))
                transaction().commit(ends)
                added = {n: own[-1].events - self._position(n).events for n, own in ends.items()}
                metrics.note_commit("projector", time.monotonic() - began, added)
                for shard, (*_, end) in ends.items():
                    metrics.note_position("projector", shard, end.events)
                    self.positions[shard] = end
                self._save_for_status(transaction().connection)
        return is_cut

    def _position(self, shard: int) -> Position:
        return self.positions.get(shard, Position())

    def _events(self) -> int:
        return sum(position.events for position in self.positions.values())

    def _save_for_status(self, connection: duckdb.DuckDBPyConnection) -> None:
        days = scripts.execute(connection, "services.days").fetchall()
        status.save_projected(self.folder, self._events(), [date for (date,) in days])

    def _can_go_on(self) -> bool:
        """Read the file's positions. A file from another version or history is of no use."""
        if not self.database.path.exists():
            return False
        with self.database.writing() as connection:
            if not loader.is_current(connection):
                return False
            self.positions = loader.positions(connection)
            self._save_for_status(connection)  # a crash may have come just after a commit
        return all(
            number < len(self.shards) and self.shards[number].digest_at(at.offset) == at.digest
            for number, at in self.positions.items()
        )


def _after(shards: Sequence[Shard], places: dict[int, Position]) -> Iterator[ShardBatch]:
    """Yields what the logs have after these places, and moves them on."""
    for shard in shards:
        start = places.get(shard.number, Position())
        for batch in new_events(shard.events.read(start.offset), start.events):
            places[shard.number] = end_of(batch)
            yield shard.number, batch


def end_of(batch: Batch[Progress]) -> Position:
    return Position(batch.end, batch.note.events, batch.note.digest.hex())


def split(batch: Batch[Progress], shard: int, columns: Columns) -> None:
    try:
        columns.add(batch.catalog.upgrade(batch.entries), shard)
    except DecodeError as error:
        raise VerificationError(f"{batch.place}: damaged, {error}") from None


def _sole_projector(folder: Path) -> AbstractContextManager[None]:
    return disk.locked(folder / "projector.lock", f"{folder}: another projector is running", 0)


def catch_up(folder: Path, shards: Sequence[Shard], rebuild: bool, meter: Meter) -> int:
    """Return once the events now in the log are loaded, by this projector or another."""
    target = sum(status.progress(shard).events for shard in shards)
    first = loaded = status.load_projected(folder)[0]
    moved_at = time.monotonic()
    while True:
        try:
            with _sole_projector(folder):
                return Projector(folder, shards, rebuild).catch_up(meter)
        except disk.BusyError:
            if rebuild or time.monotonic() - moved_at > PATIENCE_S:
                raise
        except InUseError:
            if time.monotonic() - moved_at > PATIENCE_WITH_A_CLIENT_S:
                raise
        time.sleep(0.05)
        if (now := status.load_projected(folder)[0]) >= target and Database(folder).path.exists():
            return max(now - first, 0)
        if now != loaded:
            loaded, moved_at = now, time.monotonic()


def trail(folder: Path, shards: Sequence[Shard], is_matched: threading.Event) -> None:
    with _sole_projector(folder):
        Projector(folder, shards, rebuild=False).trail(is_matched)


@contextmanager
def apart(
    shards: Sequence[Shard], since: Sequence[Position]
) -> Iterator[duckdb.DuckDBPyConnection]:
    """Project only the events after `since`, into the `log` tables of a temporary file."""
    with tempfile.TemporaryDirectory() as folder:
        database = Database(Path(folder))
        database.create(len(shards), start_of_log(shards[0]).digest.hex())
        with database.writing() as connection:
            transaction, columns = loader.Transaction(connection, {}), Columns()
            for shard, batch in _after(shards, dict(enumerate(since))):
                split(batch, shard, columns)
                transaction.insert(arrow_tables(columns, ROWS_WORTH_AN_INSERT))
            transaction.insert(arrow_tables(columns))
            connection.commit()
            yield connection


def follow(
    folder: Path,
    shards: Sequence[Shard],
    rebuild: bool,
    stop: threading.Event,
    restore: Callable[[], None],
) -> int:
    """`restore` sees to a file that another program has written."""
    for shard in shards:
        shard.events.end()  # a log that cannot be reached at the start is an error, not a wait
    total = 0

    def project() -> None:
        nonlocal total, rebuild
        shards[0].events.end()  # it is not projecting while the log cannot be reached
        with _sole_projector(folder), suppress(UnsealedError):
            if not rebuild:
                restore()
            projector, rebuild = Projector(folder, shards, rebuild), False
            supervision.log("projecting")
            # If the file is deleted, start again.
            while not stop.is_set() and projector.database.path.exists():
                if loaded := projector.catch_up(silent, stop):
                    total += loaded
                    supervision.log("projected", events=status.load_projected(folder)[0])
                metrics.beat()
                stop.wait(supervision.WAIT_S)

    supervision.keep_trying(project, stop)
    return total
