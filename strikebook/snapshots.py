"""Snapshots: the matcher's state at a link of the chain, as a container file of one block.

They only save time. One that is damaged, or from another version or history, is passed over.
"""

import os
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

from strikebook import disk
from strikebook.feed import CommandFeed
from strikebook.logs.base import Batch, Shard
from strikebook.logs.container import MARKER_SIZE, Container, encode_block, encode_header
from strikebook.matcher.engine import Matcher
from strikebook.schemas import catalog
from strikebook.schemas.entries import decode_events, event_time
from strikebook.schemas.errors import VerificationError
from strikebook.schemas.notes import Bookmark, Progress
from strikebook.schemas.wire import DecodeError, Reader
from strikebook.sequencer import Sequencer
from strikebook.version import VERSION

# Says whether a point will do, from the number of events before it and the clock there.
Test = Callable[[int, int], bool]


def anywhere(events: int, clock: int) -> bool:
    return True


def save(shard: Shard, sequencer: Sequencer, event_offset: int) -> None:
    bookmark = Bookmark(
        progress=sequencer.progress.body(),
        event_offset=event_offset,
        producers=tuple(sequencer.feed.expected),
        sequences=tuple(sequencer.feed.expected.values()),
    )
    batch = Batch(*sequencer.matcher.snapshot(), bookmark, catalog.current("events"))
    marker = os.urandom(MARKER_SIZE)
    data = encode_header(batch.catalog, Bookmark, marker) + encode_block(batch, 0, marker)
    disk.make_folder(shard.snapshots)
    disk.write_whole(shard.snapshots / f"{sequencer.progress.commands:020}.avro", data)


def newest_first(shard: Shard, will_do: Test = anywhere) -> Iterator[tuple[Sequencer, int]]:
    """Each usable snapshot, with the offset of the event that follows it."""
    for path in sorted(shard.snapshots.glob("*.avro"), reverse=True):
        loaded = None
        with suppress(VerificationError, DecodeError, OSError):
            loaded = _load(shard, path, will_do)
        if loaded is not None:
            yield loaded


def _load(shard: Shard, path: Path, will_do: Test) -> tuple[Sequencer, int] | None:
    with Container(path, "events", Bookmark) as file:
        frame = next(file.frames(file.first_block), None)
        if frame is None or not file.catalog.is_current:
            return None
        batch = file.batch(frame, 0)
    bookmark = batch.note
    progress = Progress.read(Reader(bookmark.progress))
    if progress.version != VERSION or not will_do(progress.events, event_time(batch.entries)):
        return None
    if progress.command_offset > shard.commands.end():
        return None
    recorded = next(shard.events.read(bookmark.event_offset - 1), None)
    if recorded is None or recorded.note != progress:
        return None
    matcher = Matcher.restored(decode_events(batch.entries)[0], progress.commands, progress.events)
    expected = dict(zip(bookmark.producers, bookmark.sequences, strict=True))
    sequencer = Sequencer(matcher, CommandFeed(progress.command_offset, expected), progress)
    return sequencer, bookmark.event_offset
