"""What a researcher's agent can hear and do."""

import datetime
import warnings
from collections.abc import Iterable, Mapping
from functools import lru_cache
from random import Random
from typing import TYPE_CHECKING, Any

from strikebook.inquiry.instruments import venue_named
from strikebook.research.events import Event
from strikebook.research.views import Top
from strikebook.schemas.errors import InputError
from strikebook.schemas.values import spellings, zones
from strikebook.schemas.values.prices import as_decimal
from strikebook.schemas.values.symbols import format_series
from strikebook.simulation.links import Duration, nanoseconds
from strikebook.simulation.trades import Fill, Print

if TYPE_CHECKING:
    from strikebook.simulation.seat import Seat


class Agent:
    """A trader in a `Simulation`. Override the `on_` methods that it needs.

    Its name is its member and its account. It hears of every series unless it names some.
    """

    name: str
    series: tuple[str, ...] = ()
    _seat: "Seat | None" = None
    _own_random: Random | None = None

    def __init__(self, name: str, series: str | Iterable[str] | None = None) -> None:
        self.name = str(name).strip()
        self.series = all_named(series)

    def on_start(self) -> None:
        """It has joined. The market as it stood reaches `on_top` one feed latency later."""

    def on_top(self, top: Event) -> None:
        """A `top_of_book` event, with `series`, `bid`, `bid_size`, `ask` and `ask_size`."""

    def on_trade(self, trade: Print) -> None:
        """Anyone has traded one of its series."""

    def on_stock(self, report: Event) -> None:
        """An `underlying_reported` event in one of its classes, with `symbol` and `price`."""

    def on_fill(self, fill: Fill) -> None:
        """It has traded. `position` already counts this."""

    def on_reject(self, reject: Event) -> None:
        """A `rejected` event, with `id` and `reason`. Unless it is overridden, this warns."""
        warnings.warn(f"{self.name}'s {reject.command} was rejected: {reject.reason}", stacklevel=1)

    def on_event(self, event: Event) -> None:
        """Any other event that names it as `member`, such as `cancelled`, or a bust of its fill."""

    def on_timer(self) -> None:
        """A time that it gave to `wake_at` or `wake_after` has come."""

    @property
    def now(self) -> datetime.datetime:
        """The time, in the market's zone."""
        queue = self._seated().queue
        return zones.as_datetime(queue.now, queue.zone)

    @property
    def random(self) -> Random:
        """Its own random numbers, from the simulation's seed and its name."""
        return self._own_random or self._seated().random

    @random.setter
    def random(self, own: Random) -> None:
        self._own_random = own

    def send(self, row: Mapping[str, Any] | None = None, /, **fields: Any) -> str | None:
        """Send a command, as `Market.send` takes it, to arrive one order latency from now.

        `member` is filled in, and so are an order's `capacity` and `id`. It returns the id.
        """
        return self._seated().send(fields if row is None else {**row, **fields})

    def wake_at(self, time: str | datetime.datetime) -> None:
        """Have `on_timer` called at a time, or at a time of day today. A past time means now."""
        seat = self._seated()
        seat.wake(seat.queue.time_of("wake_at", time))

    def wake_after(self, delay: Duration) -> None:
        """Have `on_timer` called after a delay, such as `"250ms"` or a number of seconds."""
        seat = self._seated()
        seat.wake(seat.queue.now + nanoseconds("the delay", delay))

    def position(self, series: str) -> int:
        """What it held as it joined, and the fills and busts that it has heard of since."""
        return self._seated().held.get(series_named(series, True), 0)

    def top(self, series: str, *, venue: str = "ISE") -> Top:
        """The best bid and offer as it has last heard them, with no away prices."""
        is_a_strategy = str(series).startswith("+")
        name = series if is_a_strategy else series_named(series)
        top = self._seated().top(name, venue_named(venue))
        if top is None:
            return Top()
        bid, ask = (None if each is None else as_decimal(each) for each in (top.bid, top.ask))
        return Top(bid, top.bid_size, ask, top.ask_size)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.name}>"

    def _seated(self) -> "Seat":
        if self._seat is None:
            raise InputError("an agent can act only once it has been added to a Simulation")
        return self._seat


def all_named(series: str | Iterable[str] | None) -> tuple[str, ...]:
    return tuple(map(series_named, [series] if isinstance(series, str) else series or ()))


@lru_cache(maxsize=1 << 16)
def series_named(name: str, may_be_shares: bool = False) -> str:
    try:
        found = (spellings.read_instrument if may_be_shares else spellings.read_series)(str(name))
    except ValueError as error:
        raise InputError(f"the series {name!r} {error}") from None
    return found if isinstance(found, str) else format_series(found)
