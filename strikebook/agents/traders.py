"""A market maker, a noise trader and an informed trader."""

from collections import deque
from collections.abc import Iterable
from typing import Any

from strikebook.agents.base import InHours, check_figures, hours_from
from strikebook.agents.stock import Stock, price_of
from strikebook.research.events import Event
from strikebook.schemas.errors import InputError
from strikebook.schemas.generated.enums import Capacity, Venue
from strikebook.schemas.values import times
from strikebook.schemas.values.prices import CENT, DOLLAR, format_price
from strikebook.simulation.trades import Fill, Print

_MEMORY = 500  # the contracts over which a maker averages the takers' gains
_HORIZON = 4 * times.SECOND  # after the first price that follows a trade


class _Trader(InHours):
    def __init__(self, name: str, series: str | Iterable[str], size: int) -> None:
        super().__init__(name, series)
        if not self.series:
            raise InputError(f"{name} needs at least one series to trade")
        check_figures(size=size)
        self.size = int(size)
        self._stocks: dict[str, Stock] = {}

    def on_start(self) -> None:
        floor = self._seated().floor
        for series in self.series:
            if f"{(symbol := floor.class_of(series))} stock" not in floor.seats:
                floor.add(Stock(symbol), 0, 0, 0)
                floor.seat_the_waiting()
            stock = floor.seats[f"{symbol} stock"].agent
            assert isinstance(stock, Stock)
            stock._list(series)
            self._stocks[series] = stock

    def _on_the_tick(self, series: str, price: float, side: str) -> int:
        """Rounds a bid down, and an offer up."""
        whole = int(price) if price > 0 else 0
        tick = self._seated().floor.tick(series, whole)
        return (whole if side == "buy" else whole + tick - 1) // tick * tick


class Maker(_Trader):
    """It quotes `size` a side, at least `edge` dollars from each option's value.

    It widens by what recent takers have gained within five seconds, which informed flow raises.
    It lowers both prices by `lean` dollars for each three times its size that it holds.
    """

    def __init__(
        self,
        name: str,
        series: str | Iterable[str],
        *,
        size: int = 20,
        edge: float = 0.01,
        lean: float = 0.01,
    ) -> None:
        super().__init__(name, series, size)
        check_figures(edge=edge)
        check_figures(True, lean=lean)
        self.edge, self.lean = float(edge), float(lean)
        self._loss = 0.0
        self._values: dict[str, float] = {}
        self._shown: dict[str, dict[str, tuple[int, int]]] = {}  # each side's price and size
        # What takers have bought of each series since the last price, net and in all.
        self._taken: dict[str, tuple[int, int]] = {}
        self._recent = deque[tuple[int, dict[str, tuple[int, int]], dict[str, float]]]()

    def on_stock(self, report: Event) -> None:
        now, price = self._seated().queue.now, price_of(report)
        if now >= self._hours[1]:  # yesterday's quotes have gone
            self._hours, self._shown = hours_from(now), {}
        moved = [s for s, stock in self._stocks.items() if stock.symbol == report.symbol and price]
        was = self._values.copy()
        for series in moved:
            self._values[series] = self._stocks[series]._value(series, price)
        self._recent.append((now, self._taken, was))
        self._taken = {}
        while self._recent[0][0] <= now - _HORIZON:
            _, taken, was = self._recent.popleft()
            for series, (net, gross) in taken.items():
                lost = (self._values[series] - was[series]) * net / gross
                self._loss += (lost - self._loss) * min(gross / _MEMORY, 1)
        for series in moved:
            self._quote(series)

    def on_trade(self, trade: Print) -> None:
        if trade.aggressor is not None and trade.series in self._values:
            (net, gross), qty = self._taken.get(trade.series, (0, 0)), trade.qty
            net += qty if trade.aggressor == "buy" else -qty
            self._taken[trade.series] = net, gross + qty

    def on_fill(self, fill: Fill) -> None:
        if fill.series in self._values:
            sides = self._shown.get(fill.series, {})
            price, size = sides.get(fill.side, (0, 0))
            if price == fill._price:
                sides[fill.side] = price, max(size := size - fill.qty, 0)
            if 2 * size <= self.size or price != fill._price:
                self._quote(fill.series)

    def _quote(self, series: str) -> None:
        if not self._hours[0] <= self._seated().queue.now < self._hours[1]:
            return
        steps = int(self.position(series) / 3 / self.size)
        middle = self._values[series] - self.lean * DOLLAR * steps
        half, shown = self.edge * DOLLAR + max(self._loss, 0), self._shown.get(series, {})
        sides = {}
        for side, price in (("buy", middle - half), ("sell", max(middle + half, CENT))):
            price, (old, left) = self._on_the_tick(series, price, side), shown.get(side, (0, 0))
            # To top a side up loses its place in time, so that waits until half has gone.
            sides[side] = price, left if price == old and 2 * left > self.size else self.size
        if sides != shown:
            self._shown[series] = sides
            fields: dict[str, Any] = {}
            for name, (price, size) in zip(("bid", "ask"), sides.values(), strict=True):
                fields |= {name: format_price(price), f"{name}_size": size} if price else {}
            self.send(type="quote", series=series, **fields)


class _Taker(_Trader):
    def __init__(self, name: str, series: str | Iterable[str], rate: float, size: int) -> None:
        super().__init__(name, series, size)
        check_figures(rate=rate)
        self.rate = rate

    def on_start(self) -> None:
        super().on_start()
        self._sleep(self.random.expovariate(self.rate))

    def on_timer(self) -> None:
        self._sleep(self.random.expovariate(self.rate))
        series = self.random.choice(self.series)
        if self._stocks[series]._first:
            self._trade(series, self._stocks[series])

    def _trade(self, series: str, stock: Stock) -> None:
        raise NotImplementedError

    def _take(self, series: str, side: str, qty: int, limit: float, capacity: Capacity) -> None:
        if price := self._on_the_tick(series, limit, side):
            self._seated().take(series, side == "buy", qty, price, capacity)


class Noise(_Taker):
    """A Priority Customer who buys or sells up to `size` at random, `rate` times a second.

    It will pay a random amount over the option's value: up to ten cents, or twice the spread.
    """

    def __init__(
        self, name: str, series: str | Iterable[str], *, rate: float = 1.0, size: int = 10
    ) -> None:
        super().__init__(name, series, rate, size)

    def _trade(self, series: str, stock: Stock) -> None:
        draw, top = self.random.random, self._seated().top(series, Venue.ISE)
        spread = top.ask - top.bid if top and top.bid and top.ask else 0
        side, over = "buy" if draw() < 0.5 else "sell", draw() * max(10 * CENT, 2 * spread)
        value = stock._value(series, stock._reported() or stock._first)
        limit = value + over if side == "buy" else value - over
        self._take(series, side, 1 + int(draw() * self.size), limit, Capacity.PRIORITY_CUSTOMER)


class Informed(_Taker):
    """A firm that knows the stock's price some seconds early, and looks `rate` times a second.

    It takes `size` if the quote that it sees is wrong by more than `edge` dollars.
    """

    def __init__(
        self,
        name: str,
        series: str | Iterable[str],
        *,
        rate: float = 0.5,
        size: int = 10,
        edge: float = 0.005,
    ) -> None:
        super().__init__(name, series, rate, size)
        check_figures(True, edge=edge)
        self.edge = float(edge)

    def _trade(self, series: str, stock: Stock) -> None:
        value, top = stock._value(series, stock._foreseen()), self._seated().top(series, Venue.ISE)
        edge = self.edge * DOLLAR
        if top and top.ask and top.ask < value - edge:
            self._take(series, "buy", self.size, value - edge, Capacity.FIRM)
        elif top and top.bid and top.bid > value + edge:
            self._take(series, "sell", self.size, value + edge, Capacity.FIRM)
