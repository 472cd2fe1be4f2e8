"""Carries new commands through the matcher and the projector, and opens the result for reading."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from strikebook.history import status
from strikebook.logs import layout
from strikebook.logs.base import Shard
from strikebook.schemas.display import counted
from strikebook.schemas.errors import InUseError, LedgerError
from strikebook.schemas.notices import BehindNotice
from strikebook.services import matching
from strikebook.support import workers
from strikebook.support.progress import Meter, silent

if TYPE_CHECKING:
    import duckdb

ROWS_WORTH_A_WORKER = 100_000


@dataclass(frozen=True)
class Pipeline:
    """`warn` hears when what is read is behind the logs."""

    folder: Path
    shards: Sequence[Shard]
    meter: Meter
    warn: Callable[[str], None]

    @contextmanager
    def answering(self) -> Iterator[Callable[[int], None]]:
        """Match and project what the block appends. Told of many rows, it uses another core."""
        with ExitStack() as stack:
            started: list[workers.Worker[bool]] = []

            def expect(rows: int) -> None:
                if not started and rows >= ROWS_WORTH_A_WORKER and workers.cores() > 1:
                    started.append(stack.enter_context(workers.Worker(_trail, self.folder)))

            yield expect
            matching.catch_up(self.folder, self.shards, self.shards, self.meter)
            for worker in started:
                worker.finish()
                # Import the projector while the worker loads the last events.
                import_module("strikebook.services.projecting")
                if worker.result():
                    return
        self._project()

    def require_the_projections(self) -> None:
        """A change that is checked against the projections must not begin if they cannot follow."""
        from strikebook.services.database import Database

        try:
            self.restore()
            if (database := Database(self.folder)).path.exists():
                with database.writing():
                    pass
        except InUseError as error:
            raise LedgerError(f"{error}. Close it and try again; nothing was changed") from None

    def restore(self) -> None:
        """Check the projections against the log, if another program has written to them."""
        from strikebook.services.database import Database

        if Database(self.folder).is_unsealed():
            from strikebook.services import rebuilding

            rebuilding.restore(self.folder, self.shards, self.meter)

    @contextmanager
    def preparing(self) -> Iterator[None]:
        """Build the projections on another core, if there are none, while the block reads files."""
        from concurrent.futures import ThreadPoolExecutor

        from strikebook.services import projecting
        from strikebook.services.database import Database

        with ThreadPoolExecutor(1) as pool:
            if not Database(self.folder).path.exists():
                # The build is only a head start. Whoever reads next meets any error again.
                pool.submit(projecting.catch_up, self.folder, self.shards, False, silent)
            yield

    def catch_up(self) -> None:
        """Match the commands that are waiting, if any."""
        if lag := sum(status.waiting(shard, status.progress(shard)) for shard in self.shards):
            with self.answering() as expect:
                expect(lag)

    @contextmanager
    def reading(self) -> "Iterator[duckdb.DuckDBPyConnection]":
        """Yields a connection to the projections, brought up to date first if they can be."""
        from strikebook.projections.building import loader
        from strikebook.services.database import Database

        database, loaded = Database(self.folder), None
        digests, trouble = self._ends()
        self.restore()
        if database.path.exists():
            with database.reading() as connection:
                if loader.is_current(connection):
                    positions = loader.positions(connection)
                    loaded = sum(position.events for position in positions.values())
                    if trouble is not None:
                        end = f"The projections end after {counted(loaded, 'event')}"
                        cause = f"since the logs cannot be read: {trouble}"
                        self.warn(BehindNotice(f"{end}, and may be behind, {cause}"))
                    if trouble or digests == {n: each.digest for n, each in positions.items()}:
                        yield connection
                        return
        try:
            self._project()
        except (LedgerError, OSError) as error:
            if loaded is None:
                raise
            behind = sum(status.progress(shard).events for shard in self.shards) - loaded
            lag = counted(behind, "event")
            self.warn(BehindNotice(f"The projections are {lag} behind the log: {error}"))
        with database.reading() as connection:
            yield connection

    def _ends(self) -> tuple[dict[int, str], LedgerError | None]:
        """Returns the digest of each shard that has events, or else why the logs cannot be read."""
        try:
            ends = [status.progress(shard) for shard in self.shards]
            if lag := status.match_lag(self.shards, ends):
                self.warn(status.not_covered(lag))
        except LedgerError as error:
            return {}, error
        return {n: end.digest.hex() for n, end in enumerate(ends) if end.events}, None

    def _project(self) -> None:
        from strikebook.services import projecting

        self.restore()
        projecting.catch_up(self.folder, self.shards, False, self.meter)


def _trail(folder: Path) -> bool:
    """Returns True, since a worker that fails gives None."""
    from strikebook.services import projecting

    projecting.trail(folder, layout.open_shards(folder), workers.finishing)
    return True
