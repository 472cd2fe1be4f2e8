"""The loop of a simulation. It gives the market what is due, and tells each seat its news."""

from heapq import heappop
from typing import Final, final

from strikebook.matcher.queries import Queries
from strikebook.research.events import Event, typed
from strikebook.research.market import Market
from strikebook.schemas import wire
from strikebook.schemas.entries import encode
from strikebook.schemas.errors import InputError
from strikebook.schemas.generated import commands, events
from strikebook.schemas.generated.enums import Role, Venue
from strikebook.schemas.values import zones
from strikebook.schemas.values.prices import CENT
from strikebook.schemas.values.symbols import root_of
from strikebook.schemas.values.terms import conventional
from strikebook.simulation.agent import Agent
from strikebook.simulation.links import Link
from strikebook.simulation.queue import Queue
from strikebook.simulation.seat import Seat
from strikebook.simulation.trades import Print

MOST_AT_AN_INSTANT: Final = 50_000  # steps, for each hundred agents
_NEVER: Final = (1 << 62) - 1
_NO_NEWS: Final = ("carried_", "member_set", "account_set")


@final
class Audience:
    """The seats that hear one kind of public news."""

    def __init__(self, callback: str) -> None:
        self._callback = callback
        self._of_all: list[Seat] = []
        self._by_subject: dict[str, list[Seat]] = {}

    def admit(self, seat: Seat, subjects: list[str]) -> None:
        """With no subjects, it hears of all."""
        if seat.overrides(self._callback):
            for subject in dict.fromkeys(subjects):
                self._by_subject.setdefault(subject, list(self._of_all)).append(seat)
            for seats in [] if subjects else [self._of_all, *self._by_subject.values()]:
                seats.append(seat)

    def of(self, subject: str) -> list[Seat]:
        return self._by_subject.get(subject, self._of_all)


@final
class Floor:
    def __init__(self, market: Market, seed: str) -> None:
        self.market = market
        self.queue = Queue(market.zone)
        self.seats: dict[str, Seat] = {}
        self.sent = 0
        self.told = 0
        self._seed = seed
        self._shards: list[Queries] = [each.matcher.queries for each in market._shards]
        self._waiting: list[Seat] = []
        self._of_tops = Audience("on_top")
        self._of_trades = Audience("on_trade")
        self._of_stocks = Audience("on_stock")
        self._hearing_events: dict[str, Seat] = {}
        self._tops: dict[tuple[str, Venue], list[events.TopOfBook]] = {}  # as far back as any feed
        self._longest_feed = 0
        self._trades: dict[int, events.Trade] = {}  # the agents' own, should any be busted
        # Above any id that an earlier simulation of this market has given.
        self._last_id = sum([each.command_seq for each in self._shards])

    def add(self, agent: Agent, feed: int, orders: int, jitter: int) -> None:
        seed = f"{self._seed}/{agent.name}"
        inward, outward = Link(feed, jitter, f"{seed}/feed"), Link(orders, jitter, f"{seed}/orders")
        agent._seat = self.seats[agent.name] = Seat(self, agent, inward, outward, seed)
        self._waiting.append(self.seats[agent.name])

    def run(self, end: int) -> None:
        queue, market, due = self.queue, self.market, self.queue.due
        self._catch_up()
        self.seat_the_waiting()
        recorded, steps = self._next_recorded(), 0
        while True:
            deadline, first = self._next_deadline(), due[0][0] if due else _NEVER
            time: int = min(min(first, recorded), deadline)
            if time > end:
                return
            if time > queue.now:
                queue.now, steps = time, 0
            if time == recorded:
                market._play_one(None)
                answer, recorded = list(market._unplayed), self._next_recorded()
                market._unplayed.clear()
                for event in answer:
                    self._publish(event._message, event.shard)
            elif time == deadline:
                tick = commands.Tick(time=min(queue.now, self._shards[0].day_end - 1))
                self._answer(encode(tick), market._infers)
            else:
                _, _, action, subject = heappop(due)
                action(subject)
                steps += 1
                if steps > MOST_AT_AN_INSTANT * (1 + len(self.seats) // 100):
                    raise InputError(
                        f"the agents keep answering at {zones.format_time(time, market.zone)}, and "
                        "time cannot pass; give them a latency, or a later time to wake at"
                    )

    def deliver(self, entry: bytes) -> None:
        self.sent += 1
        self._answer(entry, True)

    def seat_the_waiting(self) -> None:
        now, queries, waiting = self.queue.now, self._shards[0], self._waiting
        self._waiting = []
        for seat in waiting:
            agent, series = seat.agent, list(seat.series)
            seat.joined, seat.is_maker = now, queries.role(agent.name) is Role.MARKET_MAKER
            if queries.has_account(agent.name):
                seat.held = self.market.positions(agent.name)
            self._longest_feed = max(self._longest_feed, seat.feed.longest)
            self._of_tops.admit(seat, series)
            self._of_trades.admit(seat, series)
            self._of_stocks.admit(seat, [self.class_of(each) for each in series])
            if seat.overrides("on_event"):
                self._hearing_events[agent.name] = seat
            self.queue.put(now, _on_start, agent)
            for tops in self._tops.values() if seat.overrides("on_top") else ():
                if not series or tops[-1].series in series:
                    seat.tell(now, seat.hear_top, self._event(tops[-1], 0))

    def next_id(self) -> str:
        self._last_id += 1
        return f"auto-{self._last_id}"

    def class_of(self, series: str) -> str:
        for shard in self._shards:
            if (symbol := shard.class_of_series(series)) is not None:
                return symbol
        return conventional(root_of(series)).symbol

    def tick(self, series: str, price: int) -> int:
        for shard in self._shards:
            if (tick := shard.tick(series, price)) is not None:
                return tick
        return CENT  # as inference will list it

    def stock_price(self, symbol: str) -> int:
        return max([each.stock_price(symbol) or 0 for each in self._shards])

    def is_recorded(self) -> bool:
        return self._next_recorded() != _NEVER

    def top_at(self, series: str, venue: Venue, time: int) -> events.TopOfBook | None:
        for top in reversed(self._tops.get((series, venue), [])):
            if top.time <= time:
                return top
        return None

    def _next_recorded(self) -> int:
        found = self.market._next_recording()
        return _NEVER if found is None else found[0]

    def _next_deadline(self) -> int:
        """A timer fires only when a command comes. An untouched recording needs no help."""
        deadline = _NEVER
        for shard in self._shards:
            if shard.next_deadline < min(deadline, shard.day_end):
                deadline = shard.next_deadline
        return deadline if deadline == _NEVER or self.market._sent else _NEVER

    def _catch_up(self) -> None:
        """Publishes the books that have changed while no simulation was running."""
        for shard in self.market._as_seen():
            queries = shard.matcher.queries
            for series, venue in queries.books():
                bid, bid_size, ask, ask_size, _, _ = queries.top(series, venue)
                top = events.TopOfBook(
                    venue=venue,
                    series=series,
                    bid=bid,
                    bid_size=bid_size,
                    ask=ask,
                    ask_size=ask_size,
                )
                top.time = self.queue.now
                if _sides(top) != _sides(self.top_at(series, venue, _NEVER)):
                    self._publish(top, shard.number)

    def _answer(self, entry: bytes, admits: bool) -> None:
        for shard, messages in enumerate(self.market._answer(entry, admits)):
            for message in messages:
                self._publish(message, shard)

    def _publish(self, message: wire.Event, shard: int) -> None:
        time = message.time
        if isinstance(message, events.TopOfBook):
            self._keep(message)
            for seat in self._of_tops.of(message.series):
                seat.tell(time, seat.hear_top, self._event(message, shard))
        elif isinstance(message, events.Trade):
            self._publish_trade(message)
        elif isinstance(message, events.Rejected):
            if (found := self.seats.get(message.member or "")) is not None:
                found.tell(time, found.agent.on_reject, self._event(message, shard))
        elif isinstance(message, events.UnderlyingReported):
            for seat in [] if message.carried else self._of_stocks.of(message.symbol):
                seat.tell(time, seat.agent.on_stock, self._event(message, shard))
        elif isinstance(message, events.TradeCorrected):
            self._publish_bust(message, self._event(message, shard))
        elif self._hearing_events and not message.TYPE.startswith(_NO_NEWS):
            found = self._hearing_events.get(getattr(message, "member", ""))
            if found is not None and not getattr(message, "carried", False):
                found.tell(time, found.agent.on_event, self._event(message, shard))

    def _event(self, message: wire.Event, shard: int) -> Event:
        return typed([message], self.queue.zone, shard)[0]

    def _keep(self, top: events.TopOfBook) -> None:
        tops = self._tops.setdefault((top.series, top.venue), [])
        tops.append(top)
        half = len(tops) // 2
        if half > 8 and tops[half].time <= top.time - self._longest_feed:
            del tops[:half]

    def _publish_trade(self, trade: events.Trade) -> None:
        buyer, seller = self.seats.get(trade.buy_member), self.seats.get(trade.sell_member)
        if buyer is not None:
            buyer.tell(trade.time, buyer.hear_purchase, trade)
        if seller is not None:
            seller.tell(trade.time, seller.hear_sale, trade)
        if buyer is not None or seller is not None:
            self._trades[trade.trade_id] = trade
        if audience := self._of_trades.of(trade.series):
            public = Print(trade, self.queue.zone)
            for seat in audience:
                seat.tell(trade.time, seat.agent.on_trade, public)

    def _publish_bust(self, bust: events.TradeCorrected, event: Event) -> None:
        if not bust.carried and (trade := self._trades.get(bust.trade_id)) is not None:
            qty = trade.qty if bust.price is None else 0
            for member, bought in ((trade.buy_member, qty), (trade.sell_member, -qty)):
                if (seat := self.seats.get(member)) is not None:
                    seat.tell(bust.time, seat.hear_bust, (event, trade.series, bought))


def _on_start(agent: Agent) -> None:
    agent.on_start()


def _sides(top: events.TopOfBook | None) -> tuple[int | None, int, int | None, int]:
    return (None, 0, None, 0) if top is None else (top.bid, top.bid_size, top.ask, top.ask_size)
