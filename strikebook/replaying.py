"""Replay: match the recorded commands again, and compare every byte of every event."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from strikebook import recovery
from strikebook.feed import new_events
from strikebook.logs.base import Batch, Shard
from strikebook.meter import Meter
from strikebook.schemas import events
from strikebook.schemas.digests import ledger_digest
from strikebook.schemas.entries import decode_events
from strikebook.schemas.errors import InputError, VerificationError
from strikebook.schemas.notes import Progress
from strikebook.schemas.times import format_date
from strikebook.sequencer import Difference


@dataclass(frozen=True)
class Replay:
    """What a replay found identical. `digest` is the ledger's where the replay ended."""

    digest: str
    commands: int
    events: int


def replay(shards: Sequence[Shard], date: int | None, expect: str | None, meter: Meter) -> Replay:
    for shard in shards:
        shard.commands.check_tail()
        shard.events.check_tail()
    spans = [(None, None) if date is None else _day_span(shard, date) for shard in shards]
    if date is not None and all(stop == 0 for _, stop in spans):
        raise InputError(f"{format_date(date)} is not a trading day of this ledger")

    ends: list[Progress] = []
    commands = event_count = 0
    difference: Difference | None = None
    for shard, (close, stop) in zip(shards, spans, strict=True):
        sequencer, offset = recovery.from_close(shard, close)
        start = sequencer.progress
        # Beside a live matcher, the commands must be read no earlier than the events' end.
        end = shard.events.end() if stop is None else stop
        sequencer.feed.attach(shard.commands.read(sequencer.feed.offset))
        with meter("Replaying", end - offset) as show:
            for batch in new_events(shard.events.read(offset), start.events):
                if batch.offset >= end:
                    break
                if difference is None:
                    difference = sequencer.retrace(batch)
                else:
                    sequencer.check_chain(batch)
                show(batch.end - offset)
        if date is None:
            sequencer.feed.skip()  # damage can also lie in commands not yet matched
        ends.append(sequencer.progress)
        commands += sequencer.progress.commands - start.commands
        event_count += sequencer.progress.events - start.events

    digest = ledger_digest(end.digest for end in ends)
    if expect is not None and digest != expect:
        raise VerificationError(f"the ledger's digest is {digest}, not the expected {expect}")
    if difference is not None:
        raise VerificationError(f"{difference}\nThe hash chain is intact, with digest {digest}.")
    return Replay(digest, commands, event_count)


def _day_span(shard: Shard, date: int) -> tuple[Batch[Progress] | None, int]:
    """The last close before `date`, and the offset at which that day's events end, or 0."""
    close, stop = None, 0
    unclosed: list[int] = []
    for batch in new_events(shard.events.read(), 0):
        closed = batch.note.closed
        if closed is None:
            unclosed.append(batch.offset)
        elif closed > date:
            return close, stop
        else:
            unclosed = []
            close, stop = (batch, 0) if closed < date else (close, batch.end)
    if unclosed and date in _opened(shard.events.read(unclosed[0])):
        return close, shard.events.end()
    return close, stop


def _opened(batches: Iterator[Batch[Progress]]) -> Iterator[int]:
    for batch in batches:
        for event in decode_events(batch.catalog.upgrade(batch.entries))[0]:
            if isinstance(event, events.DayOpened):
                yield event.date
