"""Sends rows, and then the one entry that makes them count."""

import dataclasses
import hashlib
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from strikebook.logs.base import Batch, append_all, command_batch, with_retries
from strikebook.schemas.entries import encode
from strikebook.schemas.generated.notes import Delivery
from strikebook.schemas.routing import LOAD_PRODUCER, LOADS_SHARD
from strikebook.schemas.wire import Command
from strikebook.services.pipeline import Pipeline

ROWS_PER_BATCH = 4096
MOST_RACES = 20
_ATTEMPT_BYTES = 6

Row = TypeVar("Row")


def attempt_of(content: bytes) -> int:
    """The same work after a crash gets the same attempt, so what it sends again is dropped."""
    return int.from_bytes(hashlib.sha256(content).digest()[:_ATTEMPT_BYTES])


def chunks(rows: Sequence[Row]) -> Iterator[Sequence[Row]]:
    return (rows[at : at + ROWS_PER_BATCH] for at in range(0, len(rows), ROWS_PER_BATCH))


def send(
    pipeline: Pipeline,
    attempt: int,
    rows: Sequence[Row],
    encoded: Callable[[Sequence[Row]], bytes],
    entry: Command,
    label: str,
) -> None:
    producer = f"{LOAD_PRODUCER}{attempt:012x}"

    def batches() -> Iterator[Batch[Delivery]]:
        for index, chunk in enumerate(chunks(rows)):
            batch = command_batch([encoded(chunk)], producer, index * ROWS_PER_BATCH)
            yield dataclasses.replace(batch, count=len(chunk))
        yield command_batch([encode(entry)], producer, len(rows))

    def append() -> None:
        log = pipeline.shards[LOADS_SHARD].commands
        with log.writer(producer) as writer, pipeline.meter(label, len(rows)) as show:
            append_all(writer, batches(), lambda last: show(last.note.sequence))

    with_retries(append)
