"""Runs agents against a market, in the order of time."""

import datetime
from collections import deque
from collections.abc import Iterable
from heapq import heappop
from itertools import count
from typing import TYPE_CHECKING, Any, Self

from strikebook.research.events import Event, typed
from strikebook.research.market import Market
from strikebook.schemas.entries import encode
from strikebook.schemas.errors import InputError
from strikebook.schemas.generated import commands, events
from strikebook.schemas.generated.enums import Role
from strikebook.schemas.values import times, zones
from strikebook.schemas.values.symbols import root_of
from strikebook.schemas.values.terms import conventional
from strikebook.simulation.agent import Agent, Fill, Print
from strikebook.simulation.links import Duration, Link, nanoseconds
from strikebook.simulation.queue import Queue
from strikebook.simulation.result import Result, checked_fees
from strikebook.simulation.seat import Seat

if TYPE_CHECKING:
    from strikebook.producers.files.opening import Input

OPENING = 9 * times.HOUR + 30 * times.MINUTE
MOST_AT_AN_INSTANT = 50_000  # steps, beyond a few for each agent
_NEVER = 1 << 62
_NO_NEWS = ("carried_", "member_set", "account_set")
_PUBLIC = ("on_top", "on_trade", "on_stock")


class Simulation:
    """Agents that trade in a market, each over its own latency. One seed gives one digest.

    The market itself changes, so give it a `fork` to keep the original. `start` is when the agents
    begin: by default the market's time, or 09:30 if it has none. `fees` is what `load fees` takes.
    By default they are those of the ledger that the market is from.
    """

    def __init__(
        self,
        market: Market,
        seed: int = 0,
        *,
        start: str | datetime.datetime | None = None,
        fees: "Input | Iterable[Input] | None" = None,
    ) -> None:
        self.market = market
        self.seed = seed
        self._fees = checked_fees(fees)
        self._queue = Queue(market.zone)
        self._queue.now = market._now()
        self._start = None if start is None else self._queue.time_of("start", start)
        self._seats: dict[str, Seat] = {}
        self._waiting: list[Seat] = []
        # Who hears each kind of news, by its series or class. "" is any.
        self._hearers: dict[str, dict[str, list[Seat]]] = {name: {} for name in _PUBLIC}
        self._hearing_events: dict[str, Seat] = {}
        self._tops: dict[tuple[str, str], deque[tuple[int, Event]]] = {}
        self._longest_feed = 0
        self._parties: dict[int, list[Seat]] = {}  # of each trade, should it be busted
        # Above any id that an earlier simulation of this market has given.
        self._ids = count(sum(each.matcher.queries.command_seq for each in market._shards) + 1)
        self._sent = self._told = 0

    def add(
        self,
        *agents: Agent,
        latency: Duration = 0,
        feed_latency: Duration | None = None,
        order_latency: Duration | None = None,
        jitter: Duration = 0,
    ) -> Self:
        """Add agents, which start at the next `run`. Their members are admitted as they trade.

        `latency` is each way, such as `"2ms"`. Each message takes up to `jitter` more.
        """
        feed, orders = (
            nanoseconds("the latency", latency if each is None else each)
            for each in (feed_latency, order_latency)
        )
        spread, names = nanoseconds("the jitter", jitter), set(self._seats)
        for agent in agents:
            if not isinstance(agent, Agent) or not hasattr(agent, "name"):
                raise InputError("`add` takes agents, each made as in `MyAgent('NAME')`")
            if agent.name in names or agent._seat is not None:
                raise InputError(f"an agent called {agent.name!r} has been added already")
            names.add(agent.name)
        for agent in agents:
            seed = f"{self.seed}/{agent.name}"
            links = Link(feed, spread, f"{seed}/feed"), Link(orders, spread, f"{seed}/orders")
            agent._seat = self._seats[agent.name] = Seat(self, agent, *links)
            self._waiting.append(agent._seat)
        return self

    def run(self, until: str | datetime.datetime) -> Result:
        """Go on up to and at `until`, a time or a time of day. A later `run` goes on from there."""
        queue, market = self._queue, self.market
        first = market._next_recording()
        queue.now = max(queue.now, market._now(), self._start or 0) or (first[0] if first else 0)
        end = queue.time_of("until", until)
        queue.now = queue.now or times.new_york_time(times.new_york_date(end), OPENING)
        if end < queue.now:
            begun = zones.format_time(queue.now, market.zone)
            raise InputError(f"until {str(until)!r} is before the simulation's time, {begun}")
        while market._play_one(queue.now - 1):
            market._unplayed.clear()
        market._unplayed.clear()
        self._catch_up()
        self._seat_the_waiting()
        self._run(end)
        queue.now = market._waited_until = end
        market._seen = None
        return Result(market.fork(), self._fees, self._sent, self._sent + self._told)

    def _run(self, end: int) -> None:
        queue, market, due = self._queue, self.market, self._queue.due
        shards = [each.matcher.queries for each in market._shards]
        recorded, steps = self._next_recorded(), 0
        while True:
            # A timer fires only when a command comes. An untouched recording needs no help.
            deadline = min([each.next_deadline for each in shards]) if market._sent else _NEVER
            deadline = deadline if deadline < shards[0].day_end else _NEVER
            time = min(due[0][0] if due else _NEVER, recorded, deadline)
            if time > end:
                return
            if time > queue.now:
                queue.now, steps = time, 0
            if time == recorded:
                market._play_one(None)
                answer, recorded = list(market._unplayed), self._next_recorded()
                market._unplayed.clear()
                self._publish(answer)
            elif time == deadline:
                self._fire_timers()
            else:
                _, _, action, subject = heappop(due)
                action(subject)
                if (steps := steps + 1) > MOST_AT_AN_INSTANT * (1 + len(self._seats) // 100):
                    raise InputError(
                        f"the agents keep answering at {zones.format_time(time, market.zone)}, and "
                        "time cannot pass; give them a latency, or a later time to wake at"
                    )

    def _next_recorded(self) -> int:
        found = self.market._next_recording()
        return _NEVER if found is None else found[0]

    def _fire_timers(self) -> None:
        """A day that is over takes no tick, so its timers fire at its last instant."""
        last = self.market._shards[0].matcher.queries.day_end - 1
        tick = commands.Tick(time=min(self._queue.now, last))
        self._publish(self.market._answer(encode(tick), self.market._infers))

    def _deliver(self, entry: bytes) -> None:
        self._sent += 1
        self._publish(self.market._answer(entry, True))

    def _seat_the_waiting(self) -> None:
        now, queries = self._queue.now, self.market._shards[0].matcher.queries
        waiting, self._waiting = self._waiting, []
        for seat in waiting:
            agent, seat.joined = seat.agent, now
            seat.is_maker = queries.role(agent.name) is Role.MARKET_MAKER
            if queries.has_account(agent.name):
                seat.held = self.market.positions(agent.name)
            self._longest_feed = max(self._longest_feed, seat.feed.longest)
            for name in filter(seat.overrides, _PUBLIC):
                subjects = map(self._class_of, agent.series) if name == "on_stock" else agent.series
                for subject in dict.fromkeys(subjects) or [""]:
                    self._hearers[name].setdefault(subject, []).append(seat)
            if seat.overrides("on_event"):
                self._hearing_events[agent.name] = seat
            self._queue.put(now, lambda agent: agent.on_start(), agent)
            for (series, _), history in self._tops.items() if seat.overrides("on_top") else ():
                if not agent.series or series in agent.series:
                    seat.tell(now, seat.hear_top, history[-1][1])

    def _class_of(self, series: str) -> str:
        found = (each.matcher.queries.class_of_series(series) for each in self.market._shards)
        return next(filter(None, found), None) or conventional(root_of(series)).symbol

    def _catch_up(self) -> None:
        """Publishes the books that have changed while no simulation was running."""
        for shard in self.market._as_seen():
            queries = shard.matcher.queries
            for series, venue in queries.books():
                bid, bid_size, ask, ask_size, *_ = queries.top(series, venue)
                top = events.TopOfBook(
                    venue=venue,
                    series=series,
                    bid=bid,
                    bid_size=bid_size,
                    ask=ask,
                    ask_size=ask_size,
                )
                top.time, known = self._queue.now, self._tops.get((series, venue.value))
                if _sides(top) != (_sides(known[-1][1]._message) if known else (None, 0, None, 0)):
                    self._publish(typed([top], self.market.zone, shard.number))

    def _publish(self, answer: list[Event]) -> None:
        for event in answer:
            message: Any = event._message
            kind, time = event.type, message.time
            if kind == "top_of_book":
                history = self._tops.setdefault((message.series, message.venue.value), deque())
                history.append((time, event))
                while len(history) > 1 and history[1][0] <= time - self._longest_feed:
                    history.popleft()
                for seat in self._hearing("on_top", message.series):
                    seat.tell(time, seat.hear_top, event)
            elif kind == "trade":
                self._publish_trade(event, time)
            elif kind == "rejected":
                if (found := self._seats.get(message.member)) is not None:
                    found.tell(time, found.agent.on_reject, event)
            elif kind == "underlying_reported" and not message.carried:
                for seat in self._hearing("on_stock", message.symbol):
                    seat.tell(time, seat.agent.on_stock, event)
            elif kind == "trade_corrected" and not message.carried:
                for seat in dict.fromkeys(self._parties.get(message.trade_id, ())):
                    seat.tell(time, seat.hear_bust, event)
            elif self._hearing_events and not kind.startswith(_NO_NEWS):
                found = self._hearing_events.get(getattr(message, "member", ""))
                if found is not None and not getattr(message, "carried", False):
                    found.tell(time, found.agent.on_event, event)

    def _publish_trade(self, trade: Event, time: int) -> None:
        when, series, price, qty, venue = (
            trade.time,
            trade.series,
            trade.price,
            trade.qty,
            trade.venue,
        )
        parties = (
            ("buy", trade.buy_member, trade.buy_id),
            ("sell", trade.sell_member, trade.sell_id),
        )
        for side, member, id in parties:
            if (seat := self._seats.get(member)) is not None:
                self._parties.setdefault(trade.trade_id, []).append(seat)
                fill = Fill(when, trade.trade_id, id, series, side, qty, price, venue)
                seat.tell(time, seat.hear_fill, fill)
        for seat in self._hearing("on_trade", series):
            seat.tell(
                time, seat.agent.on_trade, Print(when, series, price, qty, trade.aggressor, venue)
            )

    def _hearing(self, name: str, subject: str) -> list[Seat]:
        hearers = self._hearers[name]
        return [*hearers.get(subject, ()), *hearers.get("", ())] if hearers else []


def _sides(top: Any) -> tuple[int | None, int, int | None, int]:
    return top.bid, top.bid_size, top.ask, top.ask_size
