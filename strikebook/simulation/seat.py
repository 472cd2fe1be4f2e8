"""An agent's place in a simulation: its two links, and what it has heard."""

import random
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from strikebook.inquiry.instruments import venue_named
from strikebook.research.events import Event
from strikebook.research.views import Top
from strikebook.schemas import records
from strikebook.schemas.errors import InputError
from strikebook.schemas.values.times import format_time
from strikebook.simulation.agent import Agent, Fill, series_named
from strikebook.simulation.links import Link

if TYPE_CHECKING:
    from strikebook.simulation.simulation import Simulation

_WITH_A_MEMBER = {
    each.type
    for each in records.records("commands")
    if any(f.name == "member" for f in each.fields)
}
_ORDERS = ("order", "response", "cross")


class Seat:
    def __init__(self, simulation: "Simulation", agent: Agent, feed: Link, orders: Link) -> None:
        self.simulation = simulation
        self.queue = simulation._queue
        self.agent = agent
        self.feed = feed
        self.orders = orders
        self.random = random.Random(f"{simulation.seed}/{agent.name}")
        self.joined = 0
        self.is_maker = False
        self.held: dict[str, int] = {}
        self._tops: dict[tuple[str, str], Event] = {}
        self._fills: dict[int, list[Fill]] = {}
        self._hears_tops = self.overrides("on_top")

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
                fields["id"] = f"auto-{next(self.simulation._ids)}"
        self.is_maker = self.is_maker or kind == "quote"
        arrival = self.orders.arrival(self.queue.now)
        fields["time"] = format_time(arrival)
        self.queue.put(arrival, self.simulation._deliver, self.simulation.market._encoded(fields))
        return None if fields.get("id") is None else str(fields["id"])

    def wake(self, time: int) -> None:
        self.queue.put(time, self._on_timer)

    def tell(self, time: int, hear: Callable[[Any], object], news: object) -> None:
        """`time` is when it happened."""
        self.simulation._told += 1
        self.queue.put(self.feed.arrival(time), hear, news)

    def top(self, series: str, venue: str) -> Top:
        key = series, venue
        if key not in (history := self.simulation._tops):
            key = series_named(series), venue_named(venue).value
        if self._hears_tops and (not self.agent.series or key[0] in self.agent.series):
            top = self._tops.get(key)
        else:  # nothing was delivered, so it gets what the slowest delivery would have brought
            then = self.queue.now - self.feed.longest
            known = reversed(history.get(key, ()) if then >= self.joined else ())
            top = next((event for time, event in known if time <= then), None)
        return Top() if top is None else Top(top.bid, top.bid_size, top.ask, top.ask_size)

    def hear_top(self, top: Event) -> None:
        self._tops[top.series, top.venue] = top
        self.agent.on_top(top)

    def hear_fill(self, fill: Fill) -> None:
        self._fills.setdefault(fill.trade_id, []).append(fill)
        self._count(fill, 1)
        self.agent.on_fill(fill)

    def hear_bust(self, bust: Event) -> None:
        for fill in self._fills.pop(bust.trade_id, []) if bust.price is None else []:
            self._count(fill, -1)
        self.agent.on_event(bust)

    def _count(self, fill: Fill, sign: int) -> None:
        bought = fill.qty if fill.side == "buy" else -fill.qty
        self.held[fill.series] = self.held.get(fill.series, 0) + sign * bought

    def _on_timer(self, _: None) -> None:
        self.agent.on_timer()
