"""Snapshots: the matcher's state at a link of the chain, as a container file of one block.

They only save time. One that is damaged, or from another history, is passed over, though
`verify` names it.
"""

import os
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from hashlib import sha256
from pathlib import Path

from strikebook.history.exactly_once import CommandCursor
from strikebook.history.sequencer import Sequencer
from strikebook.logs.base import Batch, Shard
from strikebook.logs.container import DEFLATE, MARKER_SIZE, Container, encode_block, encode_header
from strikebook.matcher.engine import Matcher
from strikebook.schemas import catalog
from strikebook.schemas.entries import decode_events, event_time
from strikebook.schemas.errors import LedgerError, VerificationError
from strikebook.schemas.generated.events import CarriedCounters, read_event
from strikebook.schemas.generated.notes import Bookmark, Progress
from strikebook.schemas.wire import DecodeError, Reader
from strikebook.support import disk

# Near enough that `book` and a restart are quick.
EVENTS_PER_SNAPSHOT = 50_000
# A large state is saved less often, so that snapshots stay a small part of the work and the disk.
EVENTS_PER_SAVED_ENTRY = 6

# Says whether a starting point is early enough, from its number of events and its clock.
Test = Callable[[int, int], bool]


@dataclass(frozen=True)
class Snapshot:
    path: Path
    progress: Progress
    batch: Batch[Bookmark]

    @property
    def event_offset(self) -> int:
        return self.batch.note.event_offset

    def date(self) -> int:
        """The latest trading date, or 0."""
        counters = read_event(Reader(self.batch.entries, 1))
        assert isinstance(counters, CarriedCounters)
        return counters.date

    def cursor(self) -> CommandCursor:
        note = self.batch.note
        expected = dict(zip(note.producers, note.sequences, strict=True))
        return CommandCursor(self.progress.command_offset, expected)

    def restored(self) -> Sequencer:
        carried, progress = decode_events(self.batch.entries)[0], self.progress
        matcher = Matcher.restored(carried, progress.commands, progress.events)
        return Sequencer(matcher, self.cursor(), progress)


def anywhere(events: int, clock: int) -> bool:
    return True


def save(shard: Shard, sequencer: Sequencer, event_offset: int) -> int:
    """Returns how many events should pass before the next."""
    batch = _as_batch(sequencer, event_offset)
    marker = os.urandom(MARKER_SIZE)
    # The header cannot be compressed, and the schemas' docs would be most of a small snapshot.
    data = encode_header(batch.catalog.without_docs, Bookmark, marker, DEFLATE)
    data += encode_block(batch, 0, marker, DEFLATE)
    # Without the snapshot a restart is slower, which is no reason to stop matching.
    with suppress(OSError, LedgerError):
        disk.make_folder(shard.snapshots)
        disk.write_whole(_path(shard, sequencer.progress), data)
    return max(EVENTS_PER_SNAPSHOT, EVENTS_PER_SAVED_ENTRY * batch.count)


def fingerprint(sequencer: Sequencer) -> bytes:
    """Covers all that a snapshot would hold."""
    batch = _as_batch(sequencer, 0)
    return sha256(batch.note.body() + batch.entries).digest()


def newest_first(shard: Shard, will_do: Test = anywhere) -> Iterator[Snapshot]:
    paths = sorted(shard.snapshots.glob("*.avro"), reverse=True)
    return filter(None, (load(shard, path, will_do) for path in paths))


def load(shard: Shard, path: Path, will_do: Test = anywhere) -> Snapshot | None:
    with suppress(VerificationError, DecodeError, OSError):
        with Container(path, "events", Bookmark) as file:
            frame = next(file.frames(file.first_block), None)
            if frame is None:
                return None
            batch = file.batch(frame, 0)
        batch = replace(
            batch, entries=batch.catalog.upgrade(batch.entries), catalog=catalog.current("events")
        )
        progress = Progress.read(Reader(batch.note.progress))
        if not will_do(progress.events, event_time(batch.entries)):
            return None
        recorded = shard.events.ending_at(batch.note.event_offset)
        is_ours = recorded is not None and recorded.note == progress
        if is_ours and progress.command_offset <= shard.commands.end():
            return Snapshot(path, progress, batch)
    return None


def require_ours(shard: Shard) -> int:
    """Returns how many there are. Each must be whole, and named for a place in this log."""
    paths = sorted(shard.snapshots.glob("*.avro"))
    for path in paths:
        found = load(shard, path)
        if found is None or path != _path(shard, found.progress):
            raise _wrong(path, "is damaged, or is of a history that the log does not have")
    return len(paths)


def require_the_state(shard: Shard, sequencer: Sequencer, event_offset: int) -> None:
    """Any snapshot at the sequencer's place that would be used must hold its state."""
    path = _path(shard, sequencer.progress)
    if not path.exists() or (found := load(shard, path)) is None:
        return
    own = _as_batch(sequencer, event_offset)
    if sequencer.chain.at_link and found.batch.note == own.note:
        if found.batch.entries == own.entries:
            return
        # An earlier version may have saved the same state in other words.
        with suppress(DecodeError, LookupError, ValueError, TypeError, AssertionError):
            if fingerprint(found.restored()) == fingerprint(sequencer):
                return
    raise _wrong(path, "does not hold the state that the commands before it give")


def _wrong(path: Path, cause: str) -> VerificationError:
    return VerificationError(f"{path}: this snapshot {cause}. It only saves time, so delete it")


def _path(shard: Shard, progress: Progress) -> Path:
    return shard.snapshots / f"{progress.commands:020}.avro"


def _as_batch(sequencer: Sequencer, event_offset: int) -> Batch[Bookmark]:
    bookmark = Bookmark(
        progress=sequencer.progress.body(),
        event_offset=event_offset,
        producers=tuple(sequencer.cursor.expected),
        sequences=tuple(sequencer.cursor.expected.values()),
    )
    return Batch(*sequencer.matcher.snapshot(), bookmark, catalog.current("events"))
