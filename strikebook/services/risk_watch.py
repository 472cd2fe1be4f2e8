"""The risk process: the counts of Rule 714(d), and of speed bumps, over all shards together.

Each shard counts what it sees, and trips by itself. This reads every shard's events, and when a
member's total exceeds its limit it writes a trip command to each, so each still replays alone.
"""

import hashlib
import heapq
import threading
from collections.abc import Iterator, Sequence
from typing import final

from strikebook.history import recovery
from strikebook.history.exactly_once import events_among, new_events
from strikebook.logs.base import Batch, Shard
from strikebook.matcher import editions, risk_counts
from strikebook.matcher.risk_counts import Program, RiskCounters, Window
from strikebook.schemas import catalog
from strikebook.schemas.entries import encode
from strikebook.schemas.generated import commands, events
from strikebook.schemas.generated.enums import BookKind, RiskCount, Venue
from strikebook.schemas.generated.notes import Delivery, Progress
from strikebook.schemas.values.legs import has_stock
from strikebook.schemas.values.times import MILLISECOND
from strikebook.schemas.wire import Event
from strikebook.services import metrics, supervision

POLL_S = 0.02
QUOTE_TRIPS = list(RiskCount).index(RiskCount.QUOTE_TRIPS)
_SETTINGS = (events.RiskCleared, events.RiskLimitsSet, events.ExchangeSet, events.SpeedBumpSet)
# Most events are quotes and best prices, which count for nothing here.
_READ = {each.__name__ for each in _SETTINGS} | {
    "Trade",
    "Package",
    "Accepted",
    "Replaced",
    "EditionSet",
    "RiskTripped",
    "QuoteLimitReached",
    "SpeedBumpEngaged",
}


@final
class Count:
    def __init__(
        self, time: int, member: str, group: str | None, venue: Venue, number: int, amount: int
    ) -> None:
        self.time = time
        self.member = member
        self.group = group
        self.venue = venue
        self.number = number
        self.amount = amount


@final
class _Reader:
    """One shard's counts from its latest snapshot on, each with its time."""

    def __init__(self, shard: Shard) -> None:
        sequencer, self.offset = recovery.latest(shard)
        self.shard = shard
        self.seq = sequencer.progress.events
        self.start_time = sequencer.matcher.queries.now
        self.risk = sequencer.matcher.fork_risk_counters()
        self._edition = editions.Edition(sequencer.matcher.queries.edition)
        self.engaged = {_key(program) for program in self.risk.programs() if program.tripped}
        self.bumped = {key for key, bump in self.risk.bumps.items() if bump.is_engaged}
        self._complex: tuple[int | None, ...] = ()  # the orders of the package under way
        self._batches: Iterator[Batch[Progress]] = iter(())
        self._items: list[Count | Event] = [*sorted(_take_counts(self.risk), key=_time_of)]
        self._taken = 0

    def read_on(self) -> None:
        self._batches = new_events(self.shard.events.read(self.offset), self.seq)

    def next(self) -> Count | Event | None:
        while self._taken == len(self._items):
            if (batch := next(self._batches, None)) is None:
                return None
            recorded = events_among(batch, _READ)
            self.offset, self.seq = batch.end, batch.note.events
            self._items, self._taken = [], 0
            for event in recorded:
                self._take(event)
        self._taken += 1
        return self._items[self._taken - 1]

    def _count(
        self, event: Event, who: str, group: str | None, on: Venue, number: int, amount: int
    ) -> None:
        self._items.append(Count(event.time, who, group, on, number, amount))

    def _take(self, event: Event) -> None:
        if isinstance(event, events.Trade):
            number, venue = risk_counts.REGULAR_CONTRACTS, event.venue
            if self._is_regular(event, event.buy_order_id):
                self._count(event, event.buy_member, event.buy_risk_group, venue, number, event.qty)
            if self._is_regular(event, event.sell_order_id):
                self._count(
                    event, event.sell_member, event.sell_risk_group, venue, number, event.qty
                )
        elif isinstance(event, events.Package):
            self._complex = (event.buy_order_id, event.sell_order_id)
            for id, name, group in (
                (event.buy_order_id, event.buy_member, event.buy_risk_group),
                (event.sell_order_id, event.sell_member, event.sell_risk_group),
            ):
                if id is not None and name is not None and not has_stock(event.strategy):
                    number = risk_counts.COMPLEX_CONTRACTS
                    self._count(event, name, group, event.venue, number, event.contracts)
        elif isinstance(event, (events.Accepted, events.Replaced)):
            if self._is_counted(event):
                number = _order_count(event.strategy)
                self._count(event, event.member, event.risk_group, event.venue, number, 1)
        elif isinstance(event, events.EditionSet):
            self._edition.number = event.edition
        elif isinstance(event, events.RiskTripped):
            self.engaged.add((event.member, event.risk_group, event.venue))
        elif isinstance(event, events.QuoteLimitReached) and event.book is BookKind.REGULAR:
            self._count(event, event.member, None, event.venue, QUOTE_TRIPS, 1)
        elif isinstance(event, events.SpeedBumpEngaged):
            self.bumped.add((event.member, event.venue))
        elif isinstance(event, _SETTINGS):
            if isinstance(event, events.RiskCleared):
                self.engaged.discard((event.member, event.risk_group, event.venue))
                if event.risk_group is None:
                    self.bumped.discard((event.member, event.venue))
            # Settings go to every shard, so the first shard's copy stands for all.
            if self.shard.number == 0 and not getattr(event, "carried", False):
                self._items.append(event)

    def _is_regular(self, trade: events.Trade, order_id: int | None) -> bool:
        return order_id is not None and not (trade.package_id and order_id in self._complex)

    def _is_counted(self, event: events.Accepted | events.Replaced) -> bool:
        if isinstance(event, events.Accepted):
            return event.responds_to is None
        return not self._edition.has(editions.REPLACES_ARE_NOT_COUNTED)


class RiskWatch:
    def __init__(self, shards: Sequence[Shard]) -> None:
        self._shards = shards
        self._start()

    def catch_up(self) -> bool:
        """Counts the events that are in the logs now. Returns whether any trip was written."""
        try:
            self._count_in_time_order()
        except BaseException:
            self._is_lost = True  # some events were read and not counted
            raise
        return self._spread()

    def follow(self, stop: threading.Event) -> None:
        if self._is_lost:
            self._start()
        while not stop.wait(POLL_S):
            self.catch_up()
            metrics.beat()

    def _count_in_time_order(self) -> None:
        """As `heapq.merge` would, which is interpreted and took most of the time."""
        heads: list[tuple[int, int, Count | Event]] = []
        for number, reader in enumerate(self._readers):
            reader.read_on()
            if (item := reader.next()) is not None:
                heapq.heappush(heads, (item.time, number, item))
        while heads:
            time, number, item = heads[0]
            self._apply(time, item)
            if (item := self._readers[number].next()) is None:
                heapq.heappop(heads)
            else:
                heapq.heapreplace(heads, (item.time, number, item))

    def _start(self) -> None:
        self._readers = [_Reader(shard) for shard in self._shards]
        self._risk = self._readers[0].risk
        self._now = 0
        self._written: set[tuple[int, str, int]] = set()
        for reader in self._readers[1:]:  # a trip that had yet to reach the other shards
            for theirs in reader.risk.programs():
                ours = self._risk.own(*_key(theirs))
                if theirs.resets == ours.resets:
                    ours.tripped = ours.tripped or theirs.tripped
            for member, venue in reader.bumped & self._risk.bumps.keys():
                resets = {
                    each.own(member, None, venue).resets for each in (self._risk, reader.risk)
                }
                self._risk.bumps[member, venue].is_engaged |= len(resets) == 1
        self._is_lost = False

    def _apply(self, time: int, item: Count | Event) -> None:
        risk = self._risk
        self._now = max(self._now, time)
        if isinstance(item, Count) and item.number == QUOTE_TRIPS:
            self._count_trip(time, item)
        elif isinstance(item, Count):
            program = risk.governing(item.member, item.group, item.venue)
            # A shard that is behind may report what has already left the window.
            if time > self._now - program.lengths[item.number]:
                risk.count(program, item.number, item.amount, self._now)
            if time < self._readers[0].start_time:
                # This count is from before the snapshot, whose limits did not yet apply to it.
                for tripped, _ in risk.trips:
                    tripped.tripped = None
            risk.trips.clear()
        elif isinstance(item, events.ExchangeSet):
            risk.set_defaults(item)
        elif isinstance(item, events.RiskLimitsSet):
            risk.set_limits(item)
        elif isinstance(item, events.SpeedBumpSet):
            risk.set_bump(item)
        elif isinstance(item, events.RiskCleared):
            risk.reset(risk.own(item.member, item.risk_group, item.venue))

    def _count_trip(self, time: int, trip: Count) -> None:
        bump = self._risk.bumps.get((trip.member, trip.venue))
        if bump is not None and time > self._now - bump.terms.window_ms * MILLISECOND:
            for engaged, _ in self._risk.count_trip(trip.member, trip.venue, self._now):
                engaged.is_engaged = time >= self._readers[0].start_time

    def _spread(self) -> bool:
        written = len(self._written)
        for program in self._risk.programs():
            for reader in self._readers if program.tripped else ():
                if _key(program) not in reader.engaged:
                    self._write_trip(reader.shard, program, program.tripped)
        for (member, venue), bump in self._risk.bumps.items():
            for reader in self._readers if bump.is_engaged else ():
                if (member, venue) not in reader.bumped:
                    program = self._risk.own(member, None, venue)
                    self._write_trip(reader.shard, program, RiskCount.QUOTE_TRIPS)
        return len(self._written) > written

    def _write_trip(self, shard: Shard, program: Program, count: RiskCount | None) -> None:
        # One producer for each program, numbered by its resets: however many risk processes run
        # or restart, a trip counts once.
        kind = "bump" if count is RiskCount.QUOTE_TRIPS else "risk"
        producer = f"{kind}-{hashlib.sha256(repr(_key(program)).encode()).hexdigest()[:16]}"
        if count is None or (shard.number, producer, program.resets) in self._written:
            return
        trip = commands.RiskTrip(
            time=self._now,
            member=program.member,
            risk_group=program.group,
            venue=program.venue,
            count=count,
            resets=program.resets,
        )
        note = Delivery(producer=producer, sequence=program.resets, receipts=())
        shard.commands.send(Batch(encode(trip), 1, note, catalog.current("commands")))
        self._written.add((shard.number, producer, program.resets))
        supervision.log("risk trip", shard=shard.number, member=program.member, count=count)


def _time_of(count: Count) -> int:
    return count.time


def _order_count(strategy: str | None) -> int:
    if strategy is None:
        return risk_counts.REGULAR_ORDERS
    return risk_counts.STOCK_COMPLEX_ORDERS if has_stock(strategy) else risk_counts.COMPLEX_ORDERS


def _key(program: Program) -> tuple[str, str | None, Venue]:
    return program.member, program.group, program.venue


def _take_counts(risk: RiskCounters) -> Iterator[Count]:
    """Empty the windows, so that they can be filled again from all shards in time order."""
    for program in risk.programs():
        for number, window in enumerate(program.windows):
            live = zip(window.times[window.start :], window.amounts[window.start :], strict=True)
            yield from (Count(time, *_key(program), number, amount) for time, amount in live)
        program.empty()
    for (member, venue), bump in risk.bumps.items():
        times, bump.window = bump.window.times[bump.window.start :], Window()
        yield from (Count(time, member, None, venue, QUOTE_TRIPS, 1) for time in times)
