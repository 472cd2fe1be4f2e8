"""The matcher's loop: commands log in, events log out."""

from collections.abc import Callable
from contextlib import suppress

from strikebook import recovery, snapshots
from strikebook.logs.base import Batch, Shard, Writer
from strikebook.meter import Meter
from strikebook.schemas.notes import Progress

COMMANDS_PER_SNAPSHOT = 100_000
BYTES_PER_APPEND = 8 << 20


class MatchingLoop:
    def __init__(self, shard: Shard, writer: Writer[Progress]) -> None:
        self.shard = shard
        self.writer = writer
        self.sequencer = recovery.resume(shard)
        self._snapshot_at = self._newest_snapshot()

    def catch_up(self, show: Callable[[int], None] = lambda offset: None) -> int:
        """Answer the commands that are in the log now, and return how many that was."""
        sequencer = self.sequencer
        before = sequencer.progress.commands
        sequencer.feed.attach(self.shard.commands.read(sequencer.feed.offset))
        pending: list[Batch[Progress]] = []
        size = 0
        while (batch := sequencer.advance()) is not None:
            pending.append(batch)
            size += len(batch.entries)
            is_snapshot_due = sequencer.chain.at_link and (
                batch.note.closed is not None
                or batch.note.commands - self._snapshot_at >= COMMANDS_PER_SNAPSHOT
            )
            if is_snapshot_due or size >= BYTES_PER_APPEND:
                end = self.writer.append(pending)
                pending, size = [], 0
                if is_snapshot_due:
                    self._snapshot(end)
            show(sequencer.feed.offset)
        if pending:
            self.writer.append(pending)
        return sequencer.progress.commands - before

    def _snapshot(self, event_offset: int) -> None:
        # Without the snapshot a restart is slower, which is no reason to stop matching.
        with suppress(OSError):
            snapshots.save(self.shard, self.sequencer, event_offset)
        self._snapshot_at = self.sequencer.progress.commands

    def _newest_snapshot(self) -> int:
        names = [path.stem for path in self.shard.snapshots.glob("*.avro")]
        counts = [int(name) for name in names if name.isdecimal()]
        return max((n for n in counts if n <= self.sequencer.progress.commands), default=0)


def match(shard: Shard, meter: Meter) -> int:
    with shard.events.writer() as writer:
        loop = MatchingLoop(shard, writer)
        start = loop.sequencer.feed.offset
        with meter("Matching", shard.commands.end() - start) as show:
            return loop.catch_up(lambda offset: show(offset - start))
