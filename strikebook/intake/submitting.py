"""Submitting: check every input whole, then append the rows that the log does not have."""

import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, islice, pairwise
from pathlib import Path
from typing import TYPE_CHECKING

from strikebook.history import recovery, snapshots
from strikebook.history.clock import about_the_clock
from strikebook.history.exactly_once import new_events
from strikebook.intake.infer import Foresight, Inference
from strikebook.intake.receipt_index import ReceiptIndex
from strikebook.intake.receipts import EMPTY_FINGERPRINT, fingerprint_rows
from strikebook.logs.base import Batch, Shard, append_all, command_batch, with_retries
from strikebook.producers.files.options import Options
from strikebook.producers.streams.gaps import GapGuard
from strikebook.schemas.display import Shown, counted
from strikebook.schemas.errors import InputError, VerificationError
from strikebook.schemas.generated.notes import Delivery
from strikebook.schemas.routing import Router
from strikebook.schemas.values.times import LONGEST_GAP_DAYS, new_york_date
from strikebook.support.progress import Meter

if TYPE_CHECKING:
    from strikebook.intake.known_rows import KnownRows
    from strikebook.producers.files.opening import Input


@dataclass
class Submission(Shown):
    """Of the `rows` read, `added` were new to the ledger. `inferred` commands went with them.

    `notices` say where a file was not read just as it stood, as when its title was passed over.
    `restamped` counts the rows stamped before the clock, which `submit` knows only with `infer`.
    """

    rows: int = 0
    added: int = 0
    inferred: int = 0
    notices: list[str] = field(default_factory=list)
    restamped: int = 0

    def count_restamped(self, rows: int) -> None:
        self.restamped = rows
        if rows:
            self.notices.append(
                f"{counted(rows, 'row')} came after a later one, and so took its time. "
                "`log.restamped` keeps the stamps."
            )


def submit(
    shards: Sequence[Shard],
    folder: Path,
    inputs: "Input | Iterable[Input]",
    options: Options,
    meter: Meter,
    on_checked: Callable[[int], None],
) -> Submission:
    from strikebook.intake.checking import Spool, checked
    from strikebook.intake.known_rows import KnownRows
    from strikebook.intake.ordering import Ordering, in_time_order
    from strikebook.intake.routed import Routed
    from strikebook.producers.streams.sources import open_sources

    result, infer = Submission(), options.get("infer", False)
    guard = None if options.get("allow_gap") else GapGuard(partial(_last_day, shards[0]), infer)
    with tempfile.TemporaryFile(dir=folder) as file:
        spools = []
        for source in open_sources(inputs, options, None if options.get("sort") else guard):
            spools.append(spool := Spool(file, folder, source.name))
            with meter(f"Checking {source.name}", source.size) as show:
                for rows in checked(source, folder):
                    spool.add(rows)
                    result.rows += len(rows)
                    show(source.position())
            result.notices += source.notices + [f"{source.name} is empty."] * (not spool.chunks)
        on_checked(result.rows)
        if options.get("sort") and spools:
            spools = [in_time_order(spools, guard)]
        router = shards[0].router(len(shards))
        foresight = Foresight(len(shards)) if infer else None
        routed = [Routed(spool, router, foresight) for spool in spools]
        known = KnownRows(shards, routed, options.get("again", False), infer)
        if (forgotten := known.first_forgotten()) is not None:
            raise InputError(
                f"{forgotten.spool.name} begins as an earlier input did, and the ledger has lost "
                "its record of how much of that it has. Put only the new rows in a new file"
            )
        ordering = Ordering(shards, spools, known.counts)
        if infer:
            ordering.refuse_disorder()
        if not options.get("again"):
            result.notices += ordering.repeats()
        # The writer is named by the first row. So two submits that start with the same row cannot
        # write at once, and the second sees the first one's receipts.
        first = next(chain.from_iterable(spools), [])[:1]
        name = fingerprint_rows(first, EMPTY_FINGERPRINT).hex()
        with meter("Submitting", result.rows) as show:
            for shard in shards:
                _ShardSubmit(shard, router, known, foresight, name, result).run(show)
    result.count_restamped(result.restamped)
    return result


def _last_day(shard: Shard, date: int) -> int:
    """The ledger's latest trading date, or `date` itself if that is surely no leap."""
    if new_york_date(about_the_clock(shard)) >= date:
        return date
    for snapshot in islice(snapshots.newest_first(shard), 1):
        if date - snapshot.date() <= LONGEST_GAP_DAYS:
            return date
    return recovery.present_state(shard).queries.date


@dataclass
class _ShardSubmit:
    """Each shard keeps its own receipts and decides alone, so no write spans two shards."""

    shard: Shard
    router: Router
    known: "KnownRows"
    foresight: Foresight | None
    writer_name: str
    result: Submission

    def run(self, show: Callable[[int], None]) -> None:
        before = replace(self.result)

        def append() -> None:
            # Whatever landed in an earlier try has its receipts, so this one adds just the rest.
            self.result.added, self.result.inferred = before.added, before.inferred
            self._append(show)

        with_retries(append)
        ReceiptIndex(self.shard)  # now, while what was written is quick to read

    def _append(self, show: Callable[[int], None]) -> None:
        with self.shard.commands.writer(self.writer_name) as writer:
            batches = _checked_against_events(self.shard, self._batches())
            append_all(writer, batches, lambda _: show(self.result.added))

    def _batches(self) -> Iterator[Batch[Delivery]]:
        inference = None
        if self.foresight is not None:
            matcher = recovery.present_state(self.shard)
            inference = Inference(matcher, self.shard.number, self.router, None, self.foresight)
        sent: dict[str, int] = {}
        receipts: list[bytes] = []
        for new, following in pairwise(chain(self.known.new_to(self.shard), [None])):
            assert new is not None
            entries = new.rows
            self.result.added += new.counted
            if inference is not None:
                # Inferred commands share a batch with their rows, so no crash can part them.
                entries = inference.complete(new.input.for_inference(new.chunk, new.first))
                entries += inference.close() if following is None else []
                self.result.inferred += len(entries) - len(new.rows)
            receipts += new.receipts
            if entries:
                sequence = sent.get(new.producer, 0)
                sent[new.producer] = sequence + len(entries)
                yield command_batch(entries, new.producer, sequence, receipts)
                receipts = []
        if inference is not None:
            self.result.restamped += inference.restamped


def _checked_against_events(
    shard: Shard, batches: Iterator[Batch[Delivery]]
) -> Iterator[Batch[Delivery]]:
    """If the log has lost commands that were answered, accept nothing but those same commands."""
    last = shard.events.last()
    if last is None or last.note.command_offset <= shard.commands.end():
        return batches
    offered = list(batches)
    sequencer, _ = recovery.from_close(shard, None)
    sequencer.cursor.attach(chain(shard.commands.read(), offered))
    try:
        for batch in new_events(shard.events.read(), 0):
            sequencer.check_chain(batch)
    except VerificationError as error:
        raise VerificationError(
            f"{shard.commands.name} has lost commands that were answered, and this input does not "
            f"restore them. Submit the original input again.\n{error}"
        ) from None
    return iter(offered)
