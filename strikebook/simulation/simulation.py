"""`Simulation`: agents and a market, from one time to another."""

import datetime
from collections.abc import Iterable
from typing import TYPE_CHECKING, Self

from strikebook.producers.back_office.requests import checked_name
from strikebook.research.market import Market
from strikebook.schemas.errors import InputError
from strikebook.schemas.values import times, zones
from strikebook.schemas.values.trading_hours import USUAL_OPEN
from strikebook.simulation.agent import Agent
from strikebook.simulation.floor import Floor
from strikebook.simulation.links import Duration, nanoseconds
from strikebook.simulation.result import Result, checked_fees

if TYPE_CHECKING:
    from strikebook.producers.files.opening import Input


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
        self._floor = Floor(market, str(seed))
        self._floor.queue.now = market._now()
        self._start = None if start is None else self._floor.queue.time_of("start", start)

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
        spread, names = nanoseconds("the jitter", jitter), set(self._floor.seats)
        for agent in agents:
            if not isinstance(agent, Agent) or not hasattr(agent, "name"):
                raise InputError("`add` takes agents, each made as in `MyAgent('NAME')`")
            if agent.name in names or agent._seat is not None:
                raise InputError(f"an agent called {agent.name!r} has been added already")
            names.add(agent.name)
            checked_name("the agent's name", agent.name)
        for agent in agents:
            self._floor.add(agent, feed, orders, spread)
        return self

    def run(self, until: str | datetime.datetime) -> Result:
        """Go on up to and at `until`, a time or a time of day. A later `run` goes on from there."""
        floor, queue, market = self._floor, self._floor.queue, self.market
        first = market._next_recording()
        queue.now = max(queue.now, market._now(), self._start or 0) or (first[0] if first else 0)
        end = queue.time_of("until", until)
        queue.now = queue.now or times.new_york_time(times.new_york_date(end), USUAL_OPEN)
        if end < queue.now:
            begun = zones.format_time(queue.now, market.zone)
            raise InputError(f"until {str(until)!r} is before the simulation's time, {begun}")
        while market._play_one(queue.now - 1):
            market._unplayed.clear()
        market._unplayed.clear()
        floor.run(end)
        queue.now = market._waited_until = end
        market._seen = None
        return Result(market.fork(), self._fees, floor.sent, floor.sent + floor.told)
