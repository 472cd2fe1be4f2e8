"""Submitting: check every input whole, then append the rows that the log does not have."""

import marshal
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path
from typing import IO, TYPE_CHECKING

from strikebook import recovery
from strikebook.feed import new_events
from strikebook.infer import Inference
from strikebook.logs.base import Batch, Shard
from strikebook.meter import Meter
from strikebook.receipts import FIRST_MARK, MARK_SIZE, Receipts, mark_rows
from strikebook.schemas import catalog
from strikebook.schemas.errors import VerificationError
from strikebook.schemas.notes import Delivery

if TYPE_CHECKING:
    from strikebook.producers.sources import Source

BATCHES_PER_APPEND = 32


@dataclass
class Submission:
    """Of the `rows` read, `added` were new to the ledger. `inferred` commands went with them."""

    rows: int = 0
    added: int = 0
    inferred: int = 0


@dataclass
class _Spool:
    """One input's checked rows, kept in a file until all inputs have passed."""

    file: IO[bytes]
    chunks: list[tuple[int, int]] = field(default_factory=list)

    def add(self, rows: list[bytes]) -> None:
        start = self.file.seek(0, 2)
        self.chunks.append((start, self.file.write(marshal.dumps(rows))))

    def __iter__(self) -> Iterator[list[bytes]]:
        for start, size in self.chunks:
            self.file.seek(start)
            yield marshal.loads(self.file.read(size))


def submit(
    shard: Shard, folder: Path, sources: Iterable["Source"], infer: bool, meter: Meter
) -> Submission:
    result = Submission()
    with tempfile.TemporaryFile(dir=folder) as file:
        spools = []
        for source in sources:
            spools.append(spool := _Spool(file))
            with meter(f"Checking {source.name}", source.size) as show:
                for rows in source.encoded():
                    spool.add(rows)
                    result.rows += len(rows)
                    show(source.position())
        with shard.commands.writer() as writer:
            batches = _new_batches(shard, spools, infer, result)
            batches = _checked_against_events(shard, batches)
            with meter("Submitting", result.rows) as show:
                while group := list(islice(batches, BATCHES_PER_APPEND)):
                    writer.append(group)
                    show(result.added)
    return result


def _new_rows(shard: Shard, spools: Sequence[_Spool]) -> Iterator[tuple[str, list[bytes], bytes]]:
    """Chunks of rows that the log lacks, each with its producer's id and its marks."""
    receipts = Receipts(shard.commands.receipts())
    for spool in spools:
        previous, producer = FIRST_MARK, ""
        for rows in spool:
            marks = mark_rows(rows, previous)
            previous = marks[-MARK_SIZE:]
            known = 0 if producer else receipts.count_known(marks)
            if known < len(rows):
                marks = marks[known * MARK_SIZE :]
                # Two processes that race with one file get the same id, so the matcher drops one.
                producer = producer or marks[:MARK_SIZE].hex()
                if spool is not spools[-1]:
                    receipts.add(marks)
                yield producer, rows[known:], marks


def _new_batches(
    shard: Shard, spools: Sequence[_Spool], infer: bool, result: Submission
) -> Iterator[Batch[Delivery]]:
    inference = Inference(recovery.present_state(shard)) if infer else None
    if inference is not None:
        for rows in chain.from_iterable(spools):
            inference.foresee(rows)
    sent: dict[str, int] = {}
    chunks = _new_rows(shard, spools)
    chunk = next(chunks, None)
    while chunk is not None:
        producer, rows, marks = chunk
        chunk = next(chunks, None)
        entries = rows
        if inference is not None:
            # Inferred commands share a batch with their rows, so no crash can part them.
            entries = inference.complete(rows) + (inference.close() if chunk is None else [])
        note = Delivery(producer=producer, sequence=sent.get(producer, 0), receipts=(marks,))
        sent[producer] = note.sequence + len(entries)
        result.added += len(rows)
        result.inferred += len(entries) - len(rows)
        yield Batch(b"".join(entries), len(entries), note, catalog.current("commands"))


def _checked_against_events(
    shard: Shard, batches: Iterator[Batch[Delivery]]
) -> Iterator[Batch[Delivery]]:
    """If the log has lost commands that were answered, accept nothing but those same commands."""
    last = shard.events.last()
    if last is None or last.note.command_offset <= shard.commands.end():
        return batches
    offered = list(batches)
    sequencer, _ = recovery.from_close(shard, None)
    sequencer.feed.attach(chain(shard.commands.read(), offered))
    try:
        for batch in new_events(shard.events.read(), 0):
            sequencer.check_chain(batch)
    except VerificationError as error:
        raise VerificationError(
            f"{shard.commands.name} has lost commands that were answered, and this input does not "
            f"restore them. Submit the original input again.\n{error}"
        ) from None
    return iter(offered)
