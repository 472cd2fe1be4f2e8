"""The interface of a log. tests/strikebook/logs/test_contract.py holds every kind to it."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Generic, Protocol, TypeVar

from strikebook.schemas.catalog import Catalog
from strikebook.schemas.notes import Bookmark, Delivery, Progress

Note = TypeVar("Note", Delivery, Progress, Bookmark)


@dataclass(frozen=True, slots=True)
class Batch(Generic[Note]):
    """Consecutive entries that share a note. A log stores a batch whole or not at all.

    A reader fills in the last three fields. Offsets only grow, but may have gaps between batches.
    """

    entries: bytes
    count: int
    note: Note
    catalog: Catalog
    offset: int = 0
    end: int = 0
    place: str = ""

    def without_first(self, count: int) -> "Batch[Note]":
        if count <= 0:
            return self
        note = self.note
        if isinstance(note, Delivery):
            sequence = note.sequence + count
            note = Delivery(producer=note.producer, sequence=sequence, receipts=note.receipts)
        entries = self.entries[self.catalog.bounds(self.entries)[count] :]
        return replace(
            self, entries=entries, count=self.count - count, note=note, offset=self.offset + count
        )


class Writer(Protocol[Note]):
    def append(self, batches: Sequence[Batch[Note]]) -> int:
        """Store the batches durably, and return the offset that follows them."""


class Stream(ABC, Generic[Note]):
    """One shard's commands, or its events."""

    name: str

    @abstractmethod
    def read(self, offset: int = 0) -> Iterator[Batch[Note]]:
        """The durable batches from `offset` to the present end."""

    @abstractmethod
    def last(self) -> Batch[Note] | None:
        """The end of the final batch: at least its last entry, with its note."""

    @abstractmethod
    def writer(self) -> AbstractContextManager[Writer[Note]]:
        """The right to append, which one holder has at a time. It clears away a torn write."""

    @abstractmethod
    def check_tail(self) -> None:
        """Raise VerificationError if the stream ends in a torn write."""

    @abstractmethod
    def close(self) -> None:
        """Release what the stream holds between calls."""

    def end(self) -> int:
        last = self.last()
        return 0 if last is None else last.end

    def receipts(self) -> Iterator[bytes]:
        """The marks of all input rows that the stream holds."""
        for batch in self.read():
            if isinstance(batch.note, Delivery):
                yield from batch.note.receipts


@dataclass(frozen=True)
class Shard:
    number: int
    commands: Stream[Delivery]
    events: Stream[Progress]
    snapshots: Path
