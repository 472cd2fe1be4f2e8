"""Records each day's changes to holdings, and the holdings at its close.

A corporate action renames what is held at that moment, so it divides a day into spans. Each
statement takes one span of every shard, so more shards cost no more statements.
"""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise, zip_longest
from typing import NamedTuple

import duckdb
import pyarrow as pa

from strikebook.projections.building.cutoffs import ShardDays
from strikebook.projections.definition import scripts
from strikebook.projections.definition.schema import EVERYTHING


class Span(NamedTuple):
    """A shard's events between `after` and `before`. With no `this_close`, no day has opened."""

    shard: int
    after: int
    before: int
    last_close: int
    this_close: int | None
    day: datetime.date | None
    opened: int
    expired_through: datetime.date


_SPANS = pa.schema(
    dict.fromkeys(Span._fields, pa.int64())
    | {"shard": pa.int32(), "day": pa.date32(), "expired_through": pa.date32()}
)


def record(
    connection: duckdb.DuckDBPyConnection, shards: list[ShardDays], after: dict[int, int]
) -> None:
    """`after` has the shards with news, each with its last event that is recorded already."""
    # While a day stays open there is nothing to do, since its close will record it all.
    days = {n: list(_days(n, shards[n], seq)) for n, seq in after.items()}
    days = {n: own for n, own in days.items() if len(own) > 1 or own[0].opened > after[n]}
    if not days:
        return
    scripts.execute(connection, "recording.forget_unclosed", shards=list(days))
    last_closes = [days[n][-1].after if n in days else EVERYTHING for n in range(len(shards))]
    moved = dict(scripts.execute(connection, "recording.first_moves", after=last_closes).fetchall())
    for number, own in days.items():
        if moved.get(number, EVERYTHING) >= own[-1].before:
            own.pop()
    actions = defaultdict(list)
    for number, seq in scripts.execute(connection, "recording.actions").fetchall():
        actions[number].append(seq)

    for each_shards_day in _side_by_side(days.values()):
        parts = [_divided(day, actions[day.shard]) for day in each_shards_day]
        ends = {day.shard: day.before for day in each_shards_day}
        for spans in _side_by_side(parts):
            _run(connection, "moves", spans)
            _run(connection, "adjustment", [s for s in spans if s.before != ends[s.shard]])
        _run(connection, "holdings", [day for day in each_shards_day if day.this_close])


def _days(number: int, shard: ShardDays, after: int) -> Iterator[Span]:
    """Yields each day that closes after that event, and then the time until the next opening."""
    for place, close in enumerate([*shard.closes, None]):
        if close is None or close.seq > after:
            earlier = shard.closes[:place]
            last = earlier[-1].seq if earlier else 0
            opened = shard.opening_after(last)
            dates = (e.date for e in reversed(earlier) if close is None or e.date < close.date)
            this_close, day = close or (None, None)
            end, expired = this_close or opened, next(dates, datetime.date.min)
            yield Span(number, last, end, last, this_close, day, opened, expired)


def _divided(day: Span, actions: list[int]) -> list[Span]:
    cuts = [day.after, *(seq for seq in actions if day.after < seq < day.before), day.before]
    return [day._replace(after=after, before=before) for after, before in pairwise(cuts)]


def _side_by_side(by_shard: Iterable[list[Span]]) -> Iterator[list[Span]]:
    """Yields each shard's first span together, then each one's second, and so on."""
    return (list(filter(None, together)) for together in zip_longest(*by_shard))


def _run(connection: duckdb.DuckDBPyConnection, script: str, spans: list[Span]) -> None:
    if spans:
        connection.register("spans", pa.Table.from_pylist([s._asdict() for s in spans], _SPANS))
        earliest = {"after": min(s.after for s in spans)}
        since = {"since": min(s.expired_through for s in spans)}
        scripts.run(connection, f"recording/{script}", earliest | since)
