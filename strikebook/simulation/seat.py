"""An agent's place in a simulation: its two links, and what it has heard."""

import random
from typing import TYPE_CHECKING, Any, Final, final

from strikebook.schemas import records
from strikebook.schemas.entries import encode
from strikebook.schemas.errors import InputError
from strikebook.schemas.generated import commands, events
from strikebook.schemas.generated.enums import Capacity, Side, TimeInForce, Venue
from strikebook.schemas.values.times import format_time
from strikebook.simulation.agent import Agent, all_named
from strikebook.simulation.links import Link
from strikebook.simulation.trades import Fill

if TYPE_CHECKING:
    from strikebook.research.events import Event
    from strikebook.simulation.floor import Floor

_WITH_A_MEMBER: Final = {
    each.type for each in records.records("commands") if "member" in [f.name for f in each.fields]
}
_ORDERS: Final = ("order", "response", "cross")


@final
class Seat:
    def __init__(self, floor: "Floor", agent: Agent, feed: Link, orders: Link, seed: str) -> None:
        self.floor = floor
        self.queue = floor.queue
        self.agent = agent
        self.series = all_named(getattr(agent, "series"))  # noqa: B009 (a subclass may set any type)
        self.feed = feed
        self.orders = orders
        self.random = random.Random(seed)
        self.joined = 0
        self.is_maker = False
        self.held: dict[str, int] = {}
        self._tops: dict[tuple[str, Venue], events.TopOfBook] = {}
        self._hears_tops = self.overrides("on_top")
        self._hears_fills = self.overrides("on_fill")

    def overrides(self, name: str) -> bool:
        """A thousand agents that ignore an event must not cost a thousand deliveries."""
        return getattr(getattr(self.agent, name), "__func__", None) is not getattr(Agent, name)

    def send(self, fields: dict[str, Any]) -> str | None:
        if fields.get("time") is not None:
            raise InputError("an agent's command takes its time from its latency; use `wake_at`")
        kind = str(fields.get("type") or "order").lower()
        if kind in _WITH_A_MEMBER:
            fields.setdefault("member", self.agent.name)
        if kind in _ORDERS:
            fields.setdefault("capacity", "market_maker" if self.is_maker else "firm")
            if fields.get("id") is None and "to_id" not in fields:
                fields["id"] = self.floor.next_id()
        self.is_maker = self.is_maker or kind == "quote"
        arrival = self.orders.arrival(self.queue.now)
        fields["time"] = format_time(arrival)
        self.queue.put(arrival, self.floor.deliver, self.floor.market._encoded(fields))
        return None if fields.get("id") is None else str(fields["id"])

    def take(self, series: str, is_buy: bool, qty: int, price: int, capacity: Capacity) -> None:
        """Sends an IOC order. The stock agents' figures are sound, so they skip the parsing."""
        order = commands.Order(
            time=self.orders.arrival(self.queue.now),
            member=self.agent.name,
            id=self.floor.next_id(),
            capacity=capacity,
            series=series,
            side=Side.BUY if is_buy else Side.SELL,
            qty=qty,
            price=price,
            tif=TimeInForce.IOC,
        )
        self.queue.put(order.time, self.floor.deliver, encode(order))

    def wake(self, time: int) -> None:
        self.queue.put(time, _on_timer, self.agent)

    def tell(self, time: int, hear: Any, news: object) -> None:
        """`time` is when it happened."""
        self.floor.told += 1
        self.queue.put(self.feed.arrival(time), hear, news)

    def top(self, series: str, venue: Venue) -> events.TopOfBook | None:
        if self._hears_tops and (not self.series or series in self.series):
            return self._tops.get((series, venue))
        # Nothing was delivered, so it gets what the slowest delivery would have brought.
        then = self.queue.now - self.feed.longest
        return self.floor.top_at(series, venue, then) if then >= self.joined else None

    def hear_top(self, event: "Event") -> None:
        top = event._message
        assert isinstance(top, events.TopOfBook)
        self._tops[top.series, top.venue] = top
        self.agent.on_top(event)

    def hear_purchase(self, trade: events.Trade) -> None:
        self._hear_fill(trade, "buy", trade.qty)

    def hear_sale(self, trade: events.Trade) -> None:
        self._hear_fill(trade, "sell", -trade.qty)

    def hear_bust(self, news: tuple["Event", str, int]) -> None:
        """It has the event, and what that takes back."""
        bust, series, bought = news
        self.held[series] = self.held.get(series, 0) - bought
        self.agent.on_event(bust)

    def _hear_fill(self, trade: events.Trade, side: str, bought: int) -> None:
        self.held[trade.series] = self.held.get(trade.series, 0) + bought
        if self._hears_fills:
            self.agent.on_fill(Fill(trade, self.queue.zone, side))


def _on_timer(agent: Agent) -> None:
    agent.on_timer()
