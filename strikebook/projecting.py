"""The projector's loop: events log in, DuckDB out."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from strikebook import disk
from strikebook.database import Database
from strikebook.feed import new_events
from strikebook.logs.base import Shard
from strikebook.meter import Meter
from strikebook.projections import loader
from strikebook.projections.columns import Columns
from strikebook.projections.loader import Position
from strikebook.schemas.errors import VerificationError
from strikebook.schemas.wire import DecodeError
from strikebook.status import save_projected

BYTES_PER_COMMIT = 32 << 20
PROJECTOR_WAIT_S = 10.0


class Projector:
    def __init__(self, folder: Path, shards: Sequence[Shard], rebuild: bool) -> None:
        self.folder = folder
        self.shards = shards
        self.database = Database(folder)
        kept = None if rebuild else self._kept_positions()
        self.positions = kept or {}
        if kept is None:
            self.database.delete()
            with self.database.writing() as connection:
                loader.define(connection)
            save_projected(folder, {}, [])

    def catch_up(self, meter: Meter) -> int:
        """Load the events that are in the log now, and return how many that was."""
        return sum(self._catch_up(shard, meter) for shard in self.shards)

    def _catch_up(self, shard: Shard, meter: Meter) -> int:
        start = position = self.positions.get(shard.number, Position())
        columns = Columns()
        with meter("Projecting", shard.events.end() - start.offset) as show:
            for batch in new_events(shard.events.read(start.offset), start.events):
                try:
                    columns.add(batch.catalog.upgrade(batch.entries))
                except DecodeError as error:
                    raise VerificationError(f"{batch.place}: damaged, {error}") from None
                position = Position(batch.end, batch.note.events, batch.note.digest.hex())
                if columns.size >= BYTES_PER_COMMIT:
                    self._commit(shard, columns, position)
                    columns = Columns()
                show(batch.end - start.offset)
            if columns.size:
                self._commit(shard, columns, position)
        return position.events - start.events

    def _commit(self, shard: Shard, columns: Columns, position: Position) -> None:
        with self.database.writing() as connection:
            loader.load(connection, shard.number, columns, position)
            days = connection.execute("SELECT date::VARCHAR FROM days").fetchall()
        self.positions[shard.number] = position
        events = {number: each.events for number, each in self.positions.items()}
        save_projected(self.folder, events, [date for (date,) in days])

    def _kept_positions(self) -> dict[int, Position] | None:
        """Where the file stands, unless it is from another version or another history."""
        if not self.database.path.exists():
            return None
        with self.database.writing() as connection:
            if not loader.is_current(connection):
                return None
            positions = loader.positions(connection)
        for number, position in positions.items():
            if number >= len(self.shards):
                return None
            batch = next(self.shards[number].events.read(position.offset - 1), None)
            if batch is None or batch.note.digest.hex() != position.digest:
                return None
        return positions


@contextmanager
def projector(folder: Path, shards: Sequence[Shard], rebuild: bool = False) -> Iterator[Projector]:
    busy = f"{folder}: another projector is running"
    with disk.locked(folder / "projector.lock", busy, PROJECTOR_WAIT_S):
        yield Projector(folder, shards, rebuild)
