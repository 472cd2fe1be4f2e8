"""Reading the logs exactly once: repeats are dropped, and a gap stops the reader."""

import sys
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

from strikebook.logs.base import Batch
from strikebook.schemas.entries import decode_commands, event_seq
from strikebook.schemas.errors import VerificationError
from strikebook.schemas.notes import Delivery, Progress
from strikebook.schemas.wire import Command, DecodeError


class CommandFeed:
    """Commands in log order, less those whose producer has already sent that number."""

    def __init__(self, offset: int = 0, expected: dict[str, int] | None = None) -> None:
        self.offset = offset  # of the next command
        self.expected = expected or {}  # each producer's next sequence number
        self._batches: Iterator[Batch[Delivery]] = iter(())
        self._batch: Batch[Delivery] | None = None
        self._taken = 0
        self._commands: list[Command] = []
        self._bounds: list[int] = []

    def attach(self, batches: Iterable[Batch[Delivery]]) -> None:
        """Give the feed the log from its `offset`."""
        self._batches, self._batch = iter(batches), None

    def peek(self, limit: int) -> list[Command]:
        """Some of the next commands, up to `limit`. None are left if the list is empty."""
        if self._current() is None:
            return []
        self._decode()
        return self._commands[self._taken : self._taken + limit]

    def take(self, count: int) -> Iterator[Batch[Delivery]]:
        """Move past `count` commands, or all that are left, and yield them as they are stored."""
        while count and (batch := self._current()) is not None:
            start = self._taken
            stop = min(batch.count, start + count)
            entries, note = batch.entries, batch.note
            if stop - start < batch.count:
                self._decode()
                entries = entries[self._bounds[start] : self._bounds[stop]]
                note = Delivery(producer=note.producer, sequence=note.sequence + start, receipts=())
            count -= stop - start
            self._taken = stop
            self.offset = batch.offset + stop
            if note.producer:
                self.expected[note.producer] = batch.note.sequence + stop
            yield replace(batch, entries=entries, count=stop - start, note=note)

    def skip(self, count: int = sys.maxsize) -> int:
        return sum(batch.count for batch in self.take(count))

    def _current(self) -> Batch[Delivery] | None:
        if self._batch is not None and self._taken < self._batch.count:
            return self._batch
        for batch in self._batches:
            note = batch.note
            repeats = self.expected.get(note.producer, note.sequence) - note.sequence
            if repeats < batch.count:
                self._batch, self._taken, self._bounds = batch.without_first(repeats), 0, []
                return self._batch
            self.offset = batch.end
        return None

    def _decode(self) -> None:
        batch = self._batch
        if batch is None or self._bounds:
            return
        try:
            self._commands, bounds = decode_commands(batch.catalog.upgrade(batch.entries))
            if len(self._commands) != batch.count:
                raise DecodeError(f"it holds {len(self._commands)} commands, not {batch.count}")
        except DecodeError as error:
            raise VerificationError(f"{batch.place}: damaged, {error}") from None
        self._bounds = bounds if batch.catalog.is_current else batch.catalog.bounds(batch.entries)


def new_events(batches: Iterable[Batch[Progress]], seq: int) -> Iterator[Batch[Progress]]:
    """The batches that follow event number `seq`, each event once."""
    for batch in batches:
        try:
            if batch.count != batch.note.events - seq or event_seq(batch.entries) != seq + 1:
                batch = _without_repeats(batch, seq)
        except DecodeError as error:
            raise VerificationError(f"{batch.place}: damaged, {error}") from None
        if batch.count:
            seq = batch.note.events
            yield batch


def _without_repeats(batch: Batch[Progress], seq: int) -> Batch[Progress]:
    kept: list[bytes] = []
    for start, stop in pairwise(batch.catalog.bounds(batch.entries)):
        found = event_seq(entry := batch.entries[start:stop])
        if found > seq + 1:
            raise VerificationError(
                f"{batch.place}: event {seq + 1} is missing; event {found} is in its place"
            )
        if found == seq + 1:
            kept.append(entry)
            seq = found
    if seq < batch.note.events:
        raise VerificationError(f"{batch.place}: event {seq + 1} is missing")
    return replace(batch, entries=b"".join(kept), count=len(kept))
