"""How much of the log each day's reports stand on.

A day becomes final on a shard at the first event that makes it or a later day so: a final close, a
`finalize`, or the opening of a later day after a provisional close. Its reports stop there.
"""

import datetime
from bisect import bisect_left, bisect_right
from itertools import zip_longest
from typing import NamedTuple

import duckdb
import pyarrow as pa

from strikebook.projections.definition import scripts
from strikebook.projections.definition.schema import EVERYTHING

_ONE_DAY = datetime.timedelta(1)


class DayEvent(NamedTuple):
    seq: int
    date: datetime.date


class Cutoff(NamedTuple):
    """One shard's part of a row of state.day_cutoffs."""

    final_seq: int
    close: int
    sent: int
    is_open: bool


class ShardDays:
    """The events with which one shard opened, closed and finalized its days."""

    def __init__(self) -> None:
        self.opens: list[DayEvent] = []
        self.closes: list[DayEvent] = []
        self.finalizes: list[DayEvent] = []
        self._finals: list[DayEvent] = []  # each makes more days final than the one before

    def add(self, event: DayEvent, kind: str) -> None:
        if kind == "opened":
            if self.closes and self.closes[-1].date < event.date:
                self._make_final(DayEvent(event.seq, self.closes[-1].date))
            self.opens.append(event)
            return
        (self.finalizes if kind == "finalized" else self.closes).append(event)
        if kind != "provisional":
            self._make_final(event)

    def cutoff(self, day: datetime.date, last_opened: datetime.date) -> Cutoff:
        """`last_opened` is the last trading day, up to `day`, that any shard has opened."""
        final = bisect_left(self._finals, day, key=lambda event: event.date)
        final_seq = self._finals[final].seq if final < len(self._finals) else EVERYTHING
        closed = min(
            bisect_right(self.closes, day, key=lambda event: event.date),
            bisect_right(self.closes, final_seq, key=lambda event: event.seq),
        )
        close = self.closes[closed - 1] if closed else DayEvent(0, datetime.date.min)
        following = bisect_right(self.opens, close.seq, key=lambda event: event.seq)
        opened = next(
            (event for event in self.opens[following : following + 1] if event.seq <= final_seq),
            None,
        )
        # What is sent after a close belongs to the next trading day, unless a finalize is first.
        if closed and close.date == day:
            sent = close.seq
        elif opened is None:
            sent = final_seq
        else:
            between = (m.seq for m in self.finalizes if m.seq < opened.seq and m.date > close.date)
            sent = max([close.seq, *between])
        # A shard that is behind has yet to close the day, and its positions would be missed.
        is_open = close.date < last_opened or (opened is not None and opened.date <= day)
        return Cutoff(final_seq, close.seq, sent, is_open and final_seq == EVERYTHING)

    def opening_after(self, seq: int) -> int:
        following = bisect_right(self.opens, seq, key=lambda event: event.seq)
        return self.opens[following].seq if following < len(self.opens) else EVERYTHING

    def _make_final(self, event: DayEvent) -> None:
        if not self._finals or event.date > self._finals[-1].date:
            self._finals.append(event)


def read_days(connection: duckdb.DuckDBPyConnection) -> list[ShardDays]:
    [(count,)] = connection.execute("SELECT shards FROM state.definition").fetchall()
    shards = [ShardDays() for _ in range(count)]
    for shard, seq, date, kind in scripts.execute(connection, "recording.day_events").fetchall():
        shards[shard].add(DayEvent(seq, date), kind)
    return shards


def record(connection: duckdb.DuckDBPyConnection, shards: list[ShardDays]) -> None:
    """Fill state.day_cutoffs again. A cutoff changes only at, or just after, an event's date."""
    opened = {event.date for shard in shards for event in shard.opens}
    dates = opened | {event.date for shard in shards for event in shard.closes + shard.finalizes}
    dates |= {datetime.date.min, *(date + _ONE_DAY for date in dates)}
    starts, rows, last_opened = sorted(dates), [], datetime.date.min
    for first, following in zip_longest(starts, starts[1:]):
        last_opened = first if first in opened else last_opened
        cutoffs = [shard.cutoff(first, last_opened) for shard in shards]
        is_final = all(each.final_seq != EVERYTHING for each in cutoffs)
        is_open = any(each.is_open for each in cutoffs)
        rows.append(
            {
                "first_date": first,
                "last_date": datetime.date.max if following is None else following - _ONE_DAY,
                "status": "closed" if is_final else "open" if is_open else "provisional",
                "final_seqs": [each.final_seq for each in cutoffs],
                "close_seqs": [each.close for each in cutoffs],
                "sent_seqs": [each.sent for each in cutoffs],
            }
        )
    connection.register("batch", pa.Table.from_pylist(rows))
    connection.execute("DELETE FROM state.day_cutoffs")
    connection.execute("INSERT INTO state.day_cutoffs BY NAME FROM batch")
