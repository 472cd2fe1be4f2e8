"""Which rows of an input the ledger already has, by the receipts in its logs."""

import mmap
import tempfile
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import chain, count, pairwise
from typing import NamedTuple

from strikebook.intake.receipt_index import ReceiptIndex
from strikebook.intake.receipts import (
    EMPTY_FINGERPRINT,
    FINGERPRINT_SIZE,
    fingerprint_rows,
    run_of,
)
from strikebook.intake.routed import Routed
from strikebook.logs import lost_receipts
from strikebook.logs.base import Shard
from strikebook.support import disk


class Fingerprints:
    """Those of each input's rows, worked out once for all shards. `starts` come before each."""

    def __init__(self, inputs: Sequence[Routed], starts: Sequence[bytes]) -> None:
        self.bounds: list[list[int]] = []  # where each chunk of each input begins and ends
        self.data: bytes | mmap.mmap = b""
        if not inputs:
            return
        folder = inputs[0].spool.folder
        with disk.writing_to(folder), tempfile.TemporaryFile(dir=folder) as file:
            for each, previous in zip(inputs, starts, strict=True):
                self.bounds.append([file.tell()])
                for rows in each.spool:
                    file.write(fingerprints := fingerprint_rows(rows, previous))
                    previous = fingerprints[-FINGERPRINT_SIZE:]
                    self.bounds[-1].append(file.tell())
            file.flush()
            if file.tell():
                self.data = mmap.mmap(file.fileno(), 0, prot=mmap.PROT_READ)

    def after(self, receipt: bytes, start: int, end: int) -> int:
        """Where the fingerprint that equals `receipt` ends, or 0 if the span has none."""
        found = self.data.find(receipt, start, end)
        while found >= 0 and found % FINGERPRINT_SIZE:
            found = self.data.find(receipt, found + 1, end)
        return 0 if found < 0 else found + FINGERPRINT_SIZE


class Known(NamedTuple):
    """How many leading rows a shard has. `is_in_a_run` if it had an input that went on further."""

    rows: int
    is_in_a_run: bool


class New(NamedTuple):
    """A chunk, from its first row that a shard has not seen."""

    input: Routed
    chunk: int
    first: int
    rows: list[bytes]  # those that the shard takes
    counted: int  # a row that all take counts on the first shard
    receipts: list[bytes]
    producer: str


class Receipts:
    """A shard's receipts for the inputs, with those that it is about to be given."""

    def __init__(self, index: ReceiptIndex, fingerprints: Fingerprints) -> None:
        self._index = index
        self._fingerprints = fingerprints
        self._added: dict[bytes, bytes] = {}

    def known(self, number: int) -> Known:
        fingerprints, is_in_a_run = self._fingerprints, False
        at = start = fingerprints.bounds[number][0]
        end = fingerprints.bounds[number][-1]
        while at < end:
            first = fingerprints.data[at : at + FINGERPRINT_SIZE]
            added = self._added.get(first, b"")
            if not added and first not in self._index:
                break
            # A fingerprint covers all the rows before it, so the run's last stands for the whole.
            last = added[-FINGERPRINT_SIZE:] or self._index.last_of(first)
            whole = fingerprints.after(last, at, end)
            at = whole or self._along(added or self._index.run_at(first), at, end)
            is_in_a_run = not whole
        return Known((at - start) // FINGERPRINT_SIZE, is_in_a_run)

    def unknown(self, number: int, known: int) -> dict[int, int]:
        """The chunks after an input's `known` rows, each with its first row that is new."""
        bounds = self._fingerprints.bounds[number]
        at = bounds[0] + known * FINGERPRINT_SIZE
        return {
            chunk: max(at - start, 0) // FINGERPRINT_SIZE
            for chunk, (start, end) in enumerate(pairwise(bounds))
            if end > at
        }

    def give(self, number: int, chunk: int, first: int, taken: list[int] | None) -> bytes:
        """The run for a chunk's new rows. With no `taken`, it has a receipt for each."""
        bounds = self._fingerprints.bounds
        whole = self._fingerprints.data[bounds[number][chunk] : bounds[number][chunk + 1]]
        run = whole[first * FINGERPRINT_SIZE :] if taken is None else run_of(whole, first, taken)
        if number + 1 < len(bounds):
            self._added[run[:FINGERPRINT_SIZE]] = run
        return run

    def _along(self, run: bytes, at: int, end: int) -> int:
        for start in range(0, len(run), FINGERPRINT_SIZE):
            found = self._fingerprints.after(run[start : start + FINGERPRINT_SIZE], at, end)
            if not found:
                break
            at = found
        return at


class KnownRows:
    """Under `infer` every shard looks at every row, and so keeps a receipt for each."""

    def __init__(
        self, shards: Sequence[Shard], inputs: Sequence[Routed], again: bool, infer: bool
    ) -> None:
        self._shards = shards
        self._inputs = inputs
        self._infer = infer
        self._usual = Fingerprints(inputs, [EMPTY_FINGERPRINT] * len(inputs))
        self._sought = self._to_add_again() if again else self._usual
        self._counts: list[int] | None = None

    def new_to(self, shard: Shard) -> Iterator[New]:
        index = ReceiptIndex(shard)
        receipts, usual = Receipts(index, self._sought), Receipts(index, self._usual)
        for number, each in enumerate(self._inputs):
            known, producer = receipts.known(number), ""
            if self._is_a_known_start(number, shard, known):
                continue
            # Rows that are added again get their usual receipts too, if they have none yet.
            is_again = self._sought is not self._usual
            lacking = usual.unknown(number, usual.known(number).rows) if is_again else {}
            for chunk, first in receipts.unknown(number, known.rows).items():
                rows, places, shared = each.part(chunk, shard.number)
                taken = None if self._infer or each.is_whole else places
                runs = [receipts.give(number, chunk, first, taken)]
                if chunk in lacking:
                    runs.append(usual.give(number, chunk, lacking[chunk], taken))
                # Two submits of one file get the same id, so the matcher drops the second's rows.
                producer = producer or "".join(r[:FINGERPRINT_SIZE].hex() for r in reversed(runs))
                rows = rows[bisect_left(places, first) :]
                elsewhere = len(shared) - bisect_left(shared, first) if shard.number else 0
                yield New(each, chunk, first, rows, len(rows) - elsewhere, runs, producer)

    def counts(self) -> list[int]:
        """How many leading rows of each input some shard has, or an earlier one of these inputs."""
        if self._counts is None:
            self._counts = [0] * len(self._inputs)
            for shard in self._shards if self._sought is self._usual else ():
                receipts = Receipts(ReceiptIndex(shard), self._usual)
                for number, each in enumerate(self._inputs):
                    known = receipts.known(number).rows
                    self._counts[number] = max(self._counts[number], known)
                    if number + 1 < len(self._inputs):
                        for chunk, first in receipts.unknown(number, known).items():
                            receipts.give(number, chunk, first, each.part(chunk, shard.number)[1])
        return self._counts

    def first_forgotten(self) -> Routed | None:
        """The first input that looks new only because a shard has lost its receipts, if any."""
        for shard in self._shards:
            if lost_receipts.ANY_LOST in (index := ReceiptIndex(shard)):
                for new in self.new_to(shard):
                    if lost_receipts.mark_for(new.producer) in index:
                        return new.input
        return None

    def _is_a_known_start(self, number: int, shard: Shard, known: Known) -> bool:
        """A run may have left out other shards' rows, and `--infer` must not take them for new."""
        each = self._inputs[number]
        is_left_out = self._infer and known.is_in_a_run and known.rows >= each.end(shard.number)
        return is_left_out and self.counts()[number] == each.spool.stamps.rows

    def _to_add_again(self) -> Fingerprints:
        """Under `--again` each input's fingerprints begin from a new value, so its rows look new.

        The values are those of the first repeat that is unfinished, so a crash adds nothing twice.
        """
        inputs, whole = self._inputs, EMPTY_FINGERPRINT
        for rows in chain.from_iterable(each.spool for each in inputs):
            whole = fingerprint_rows(rows, whole)[-FINGERPRINT_SIZE:]
        indexes = {shard.number: ReceiptIndex(shard) for shard in self._shards}
        for turn in count(1):
            starts = [fingerprint_rows([b"%d:%d" % (turn, n)], whole) for n in range(len(inputs))]
            fingerprints = Fingerprints(inputs, starts)
            is_unfinished = any(
                Receipts(index, fingerprints).known(number).rows < each.end(shard)
                for shard, index in indexes.items()
                for number, each in enumerate(inputs)
            )
            if is_unfinished or whole == EMPTY_FINGERPRINT:
                break
        return fingerprints
