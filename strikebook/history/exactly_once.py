"""Reading the logs exactly once: repeats are dropped, and a gap stops the reader."""

import sys
import warnings
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple, Self

from strikebook.logs.base import Batch, Shard
from strikebook.schemas.entries import decode_commands, decode_events, event_seq
from strikebook.schemas.errors import LogWarning, VerificationError
from strikebook.schemas.generated.notes import Delivery, Progress
from strikebook.schemas.wire import Command, DecodeError, Event


class CommandCursor:
    """Commands in log order, less those whose producer has already sent that number."""

    def __init__(self, offset: int = 0, expected: dict[str, int] | None = None) -> None:
        self.offset = offset  # of the next command
        self.expected = expected or {}  # each producer's next sequence number
        self._batches: Iterator[Batch[Delivery]] = iter(())
        self._rest: Batch[Delivery] | None = None

    def attach(self, batches: Iterable[Batch[Delivery]]) -> None:
        """Give the cursor the log from its `offset`."""
        self._batches, self._rest = iter(batches), None

    def read(self, shard: Shard) -> Self:
        """Attach the commands that the shard has now."""
        self.attach(shard.commands.read(self.offset))
        return self

    def peek(self) -> Batch[Delivery] | None:
        """Returns some of the next commands, if any are left."""
        while self._rest is None and (batch := next(self._batches, None)) is not None:
            note = batch.note
            repeats = self.expected.get(note.producer, note.sequence) - note.sequence
            if repeats < batch.count:
                self._rest = batch.without_first(repeats)
            else:
                self.offset = batch.end
        return self._rest

    def take(self, count: int = sys.maxsize, size: int | None = None) -> Iterator[Batch[Delivery]]:
        """Move past `count` commands, or all that are left, and yield them as they are stored.

        A caller that has read them can give their `size` in bytes, which saves finding it.
        """
        while count and (batch := self.peek()) is not None:
            self._rest = None
            if count < batch.count:
                self._rest = rest = batch.without_first(count, size)
                batch = replace(batch, entries=batch.entries[: -len(rest.entries)], count=count)
            count -= batch.count
            self.offset = batch.offset + batch.count
            if batch.note.producer:
                self.expected[batch.note.producer] = batch.note.sequence + batch.count
            yield batch

    def skip(self, count: int = sys.maxsize) -> int:
        return sum(batch.count for batch in self.take(count))


def first_commands(shard: Shard, count: int = sys.maxsize) -> Iterator[Batch[Delivery]]:
    """Yields each command once, from the start of the log."""
    return CommandCursor().read(shard).take(count)


def commands_in(batch: Batch[Delivery]) -> list[Command]:
    return decode_commands(batch.catalog.upgrade(batch.entries))[0]


def events_in(batch: Batch[Progress]) -> list[Event]:
    return decode_events(batch.catalog.upgrade(batch.entries))[0]


def events_among(batch: Batch[Progress], names: Collection[str]) -> list[Event]:
    """Those of the records with these names. The others are not decoded."""
    return events_in(replace(batch, entries=batch.catalog.only(batch.entries, names)))


class Extra(NamedTuple):
    """An event that a reader dropped. Unless it only repeats a real one, it is forged."""

    place: str
    entry: bytes


def new_events(
    batches: Iterable[Batch[Progress]], seq: int, extras: list[Extra] | None = None
) -> Iterator[Batch[Progress]]:
    """Yields the batches after event number `seq`, each event once. The rest go to `extras`."""
    for batch in batches:
        try:
            if batch.count != batch.note.events - seq or event_seq(batch.entries) != seq + 1:
                batch = _without_extras(batch, seq, [] if extras is None else extras)
        except DecodeError as error:
            raise VerificationError(f"{batch.place}: damaged, {error}") from None
        if batch.count:
            seq = batch.note.events
            yield batch


def entries_of(batch: Batch[Progress]) -> list[bytes]:
    return [batch.entries[a:b] for a, b in pairwise(batch.catalog.bounds(batch.entries))]


def _without_extras(batch: Batch[Progress], seq: int, extras: list[Extra]) -> Batch[Progress]:
    """A matcher writes a batch at once, so its own events are the last with their numbers."""
    entries, wanted = entries_of(batch), batch.note.events
    kept: dict[int, bytes] = {}
    for entry in reversed(entries):
        found = event_seq(entry)
        if seq < found == wanted:
            kept[found], wanted = entry, wanted - 1
            continue
        extras.append(Extra(batch.place, entry))
        if found > seq and wanted <= seq and kept.get(found) != entry:
            message = f"Passed over an event {found} that no matcher wrote: {batch.place}."
            warnings.warn(message, LogWarning, stacklevel=2)
    if wanted > seq:
        raise VerificationError(f"{batch.place}: {_gap(entries, seq)}")
    return replace(batch, entries=b"".join(reversed(kept.values())), count=len(kept))


def _gap(entries: list[bytes], seq: int) -> str:
    for found in map(event_seq, entries):
        if found > seq + 1:
            return f"event {seq + 1} is missing; event {found} is in its place"
        seq = max(seq, found)
    return f"event {seq + 1} is missing"
