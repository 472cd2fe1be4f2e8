"""What a what-if changed: the first event, and each member's contracts, profit and rejects."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Any

import duckdb
import pyarrow as pa

from strikebook.history import status
from strikebook.inquiry import time_travel
from strikebook.inquiry.display import notebook
from strikebook.inquiry.what_if import Original, recorded_events
from strikebook.logs.base import Shard
from strikebook.projections.building import loader
from strikebook.projections.definition import scripts
from strikebook.schemas.digests import ledger_digest
from strikebook.schemas.display import one_line, side_by_side
from strikebook.schemas.generated import events
from strikebook.schemas.generated.notes import Progress
from strikebook.schemas.wire import Event
from strikebook.services import rebuilding
from strikebook.services.pipeline import Pipeline

CAVEAT = (
    "Hypothetical: every participant sends the same commands as before. How they would have "
    "reacted to other rules, or to other fills, is not modelled."
)
_PARAMETERS = (events.ClassSet, events.ExchangeSet, events.EditionSet)
_STAGES = ("before", "after", "change")
SCHEMA = pa.schema(
    [
        ("member", pa.string()),
        *[(f"contracts_{stage}", pa.int64()) for stage in _STAGES],
        ("net_contracts_change", pa.int64()),
        *[(f"premium_{stage}", pa.decimal128(38, 4)) for stage in _STAGES],
        *[(f"{x}_{stage}", pa.decimal128(38, 6)) for x in ("profit", "fees") for stage in _STAGES],
        *[(f"rejects_{stage}", pa.int64()) for stage in _STAGES],
    ]
)


@dataclass(frozen=True)
class WhatIf:
    """`digest` is the new ledger's. `first_difference` is None if the parameters changed nothing.

    In `members`, contracts are those bought and those sold, net contracts are bought less sold, and
    premium is dollars received less paid. Profit is that of the view `pnl`, after fees.
    """

    digest: str
    first_difference: str | None
    members: pa.Table

    def _repr_html_(self) -> str:
        difference = notebook.prose(self.first_difference or "No event differs.")
        closing = notebook.prose(f"{CAVEAT}\ndigest {self.digest}")
        return difference + notebook.html(self.members) + closing


def compare(originals: Sequence[Original], original: Pipeline, other: Pipeline) -> WhatIf:
    other_ends = [status.progress(shard) for shard in other.shards]
    differences = []
    for each, twin, twin_end in zip(originals, other.shards, other_ends, strict=True):
        for was, now in zip_longest(_outcomes(each.shard, each.end), _outcomes(twin, twin_end)):
            if not _is_same(was, now):
                differences.append(_described(each.shard, each.end, was, now))
                break
    with _as_it_was(original, originals) as connection:
        before = _totals(connection)
    with other.reading() as connection:
        after = _totals(connection)
    rows = [
        {"member": member} | _changes(before.get(member, {}), after.get(member, {}))
        for member in sorted(before.keys() | after.keys())
    ]
    return WhatIf(
        ledger_digest(end.digest for end in other_ends),
        min(differences)[1] if differences else None,
        pa.Table.from_pylist(rows, SCHEMA),
    )


def _outcomes(shard: Shard, end: Progress) -> Iterator[Event]:
    """A shard's events, but for those that only restate the parameters."""
    return (each for each in recorded_events(shard, end.events) if type(each) not in _PARAMETERS)


@contextmanager
def _as_it_was(
    pipeline: Pipeline, originals: Sequence[Original]
) -> Iterator[duckdb.DuckDBPyConnection]:
    """The projections of just the commands that were run again. The ledger may have grown since."""
    with replace(pipeline, warn=lambda _: None).reading() as connection:
        projected = sum(each.events for each in loader.positions(connection).values())
        if projected == sum(each.end.events for each in originals):
            yield connection
            return
    with rebuilding.scratch(pipeline.folder, pipeline.shards, pipeline.meter) as fresh:
        fresh.advance([each.offset for each in originals])
        with fresh.reading() as connection:
            yield connection


def _totals(connection: duckdb.DuckDBPyConnection) -> dict[str, dict[str, Any]]:
    return {row["member"]: row for row in scripts.table(connection, "inquiry.members").to_pylist()}


def _changes(before: dict[str, Any], after: dict[str, Any]) -> dict[str, Any]:
    changes: dict[str, Any] = {}
    for name in ("contracts", "net_contracts", "premium", "profit", "fees", "rejects"):
        was, now = before.get(name) or 0, after.get(name) or 0
        changes |= {f"{name}_before": was, f"{name}_after": now, f"{name}_change": now - was}
    return changes


def _is_same(was: Event | None, now: Event | None) -> bool:
    if was is not None and now is not None:
        now.seq, now.command_seq = was.seq, was.command_seq  # the what-if may have one more
    return was == now


def _described(
    shard: Shard, end: Progress, was: Event | None, now: Event | None
) -> tuple[int, str]:
    """The difference's time, by which the shards' are ranked, and its text."""
    event = was or now
    assert event is not None
    number, command = time_travel.cause_of(shard, was.seq if was else end.events)
    lines = [f"The first difference is at command {number}: {one_line(command)}"]
    return event.time, "\n".join(lines + side_by_side(("recorded", "what-if"), was, now))
