"""Stock agents: a market maker, noise traders and informed traders, around a simulated stock.

They all price from that one stock, so strikes move together. They trade from 09:30 to the close.
"""

import math
from collections import deque
from collections.abc import Iterable
from functools import cache
from typing import Any

from strikebook.research.events import Event
from strikebook.schemas.errors import InputError
from strikebook.schemas.generated.enums import Capacity, Right, Venue
from strikebook.schemas.values import times
from strikebook.schemas.values.prices import CENT, DOLLAR, format_price
from strikebook.schemas.values.symbols import parse_series
from strikebook.schemas.values.trading_hours import USUAL_CLOSE, exchange_close
from strikebook.simulation.agent import Agent
from strikebook.simulation.simulation import OPENING
from strikebook.simulation.trades import Fill, Print

__all__ = ["Informed", "Maker", "Noise", "Stock"]

_YEAR = 365 * times.DAY
_TRADING_SECONDS = 252 * 6.5 * 3600  # in a year
_HALF_LIFE_SECONDS = 1800
_MEMORY = 500  # the contracts over which a maker averages the takers' gains
_HORIZON = 4 * times.SECOND  # after the first price that follows a trade


class _InHours(Agent):
    _hours = (0, 0)

    def _sleep(self, seconds: float) -> None:
        """Wakes after so many seconds, or at the next opening if the market is closed by then."""
        seat = self._seated()
        time = seat.queue.now + int(seconds * times.SECOND)
        if time >= self._hours[1]:
            self._hours = _hours_from(time)
        if time < self._hours[0]:  # not all at the bell
            time = self._hours[0] + int(seconds % 60 * times.SECOND)
        seat.wake(time)


class Stock(_InHours):
    """A class's stock. The other agents add one with these defaults, unless you have.

    It reports a price each second. Besides its yearly `volatility`, news moves it `news_rate` times
    a second, by about `news_size` of its price. The informed know each price `lead` seconds early.
    It drifts back to where it began: `price`, or the market's, or the middle of the strikes.
    Where a recorded day has the stock's prices it sends none, and the informed know nothing.
    """

    def __init__(
        self,
        symbol: str,
        price: float | None = None,
        *,
        volatility: float = 0.25,
        news_rate: float = 0.1,
        news_size: float = 0.002,
        lead: int = 3,
    ) -> None:
        super().__init__(f"{symbol.upper()} stock")
        _check(volatility=volatility, price=price or 1)
        _check(True, news_rate=news_rate, news_size=news_size, lead=lead)
        self.symbol = symbol.upper()
        self.volatility, self.news_rate, self.news_size = volatility, news_rate, news_size
        self._first = float(price or 0) * DOLLAR
        self._path = deque[float](maxlen=int(lead) + 1)  # the public price, and those to come
        self._unheard = deque[int](maxlen=100)  # its own reports, on their way back
        self._options: dict[str, tuple[float, int, int]] = {}
        self._offsets: dict[str, float] = {}
        self._is_recorded = False
        self._value = cache(self._worked_out)  # for a second, since many ask the same

    def on_start(self) -> None:
        floor = self._seated().floor
        if price := floor.stock_price(self.symbol):
            self._is_recorded = floor.is_recorded()
            self._first = price if self._is_recorded else self._first or price
        self._sleep(0)

    def on_stock(self, report: Event) -> None:
        """A price that is not its own is the truth."""
        price = _price_of(report)
        if report.symbol != self.symbol or not price:
            return
        if price in self._unheard:
            self._unheard.remove(price)
        else:
            self._is_recorded = self._seated().floor.is_recorded()
            self._first = price
            self._path.clear()

    def on_timer(self) -> None:
        self._sleep(1)
        self._value.cache_clear()
        if not self._first and self._options:
            strikes = [strike for strike, _, _ in self._options.values()]
            self._first = (min(strikes) + max(strikes)) / 2
        if self._first and not self._is_recorded:
            self._path.append(self._step(self._path[-1]) if self._path else self._first)
            while len(self._path) != self._path.maxlen:
                self._path.append(self._step(self._path[-1]))
            self._unheard.append(self._reported())
            price = format_price(self._reported())
            self.send(type="underlying", symbol=self.symbol, state="normal", price=price)

    def _reported(self) -> int:
        return max(round(self._path[0] / CENT), 1) * CENT if self._path else 0

    def _foreseen(self) -> float:
        return self._path[-1] if self._path else self._first

    def _step(self, price: float) -> float:
        draw = self.random
        move = draw.gauss(0, self.volatility / math.sqrt(_TRADING_SECONDS))
        move += draw.gauss(0, self.news_size) if draw.random() < self.news_rate else 0
        move -= math.log(price / self._first) * math.log(2) / _HALF_LIFE_SECONDS
        return price * math.exp(move)

    def _list(self, series: str) -> None:
        terms = parse_series(series)
        sign = 1 if terms.right is Right.CALL else -1
        self._options[series] = terms.strike, times.new_york_time(terms.expiry, USUAL_CLOSE), sign

    def _worked_out(self, series: str, price: float) -> float:
        """Black and Scholes, with no interest. It is moved to agree with any quote at the start."""
        strike, expiry, sign = self._options[series]
        years = max(expiry - self._seated().queue.now, times.SECOND) / _YEAR
        spread = self.volatility * math.sqrt(years)
        d = math.log(price / strike) / spread + spread / 2
        value = sign * (price * _normal(sign * d) - strike * _normal(sign * (d - spread)))
        if (offset := self._offsets.get(series)) is None:
            top = self.top(series)
            middle = float(top.bid + top.ask) / 2 * DOLLAR if top.bid and top.ask else value
            offset = self._offsets[series] = middle - value
        return max(value + offset, 0)


class _Trader(_InHours):
    def __init__(self, name: str, series: str | Iterable[str], size: int) -> None:
        super().__init__(name, series)
        if not self.series:
            raise InputError(f"{name} needs at least one series to trade")
        _check(size=size)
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
        _check(edge=edge)
        _check(True, lean=lean)
        self.edge, self.lean = float(edge), float(lean)
        self._loss = 0.0
        self._values: dict[str, float] = {}
        self._shown: dict[str, dict[str, tuple[int, int]]] = {}  # each side's price and size
        # What takers have bought of each series since the last price, net and in all.
        self._taken: dict[str, tuple[int, int]] = {}
        self._recent = deque[tuple[int, dict[str, tuple[int, int]], dict[str, float]]]()

    def on_stock(self, report: Event) -> None:
        now, price = self._seated().queue.now, _price_of(report)
        if now >= self._hours[1]:  # yesterday's quotes have gone
            self._hours, self._shown = _hours_from(now), {}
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
            self._taken[trade.series] = (
                net + qty if trade.aggressor == "buy" else net - qty,
                gross + qty,
            )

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
        middle = self._values[series] - self.lean * DOLLAR * int(
            self.position(series) / 3 / self.size
        )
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
        _check(rate=rate)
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
        _check(True, edge=edge)
        self.edge = float(edge)

    def _trade(self, series: str, stock: Stock) -> None:
        value, top = stock._value(series, stock._foreseen()), self._seated().top(series, Venue.ISE)
        edge = self.edge * DOLLAR
        if top and top.ask and top.ask < value - edge:
            self._take(series, "buy", self.size, value - edge, Capacity.FIRM)
        elif top and top.bid and top.bid > value + edge:
            self._take(series, "sell", self.size, value + edge, Capacity.FIRM)


def _hours_from(time: int) -> tuple[int, int]:
    """This session or the next. It ends early, so that nothing on its way meets the close."""
    date = times.new_york_date(time)
    while True:
        if (close := exchange_close(date)) is not None:
            end = times.new_york_time(date, close - times.SECOND)
            if time < end:
                return times.new_york_time(date, OPENING), end
        date += 1


def _price_of(report: Event) -> int:
    message: Any = report._message
    has_quote = message.bid and message.ask
    return int(message.price or ((message.bid + message.ask) // 2 if has_quote else 0))


def _normal(x: float) -> float:
    return (1 + math.erf(x / math.sqrt(2))) / 2


def _check(may_be_zero: bool = False, **figures: float) -> None:
    for name, figure in figures.items():
        if not (math.isfinite(figure) and (figure > 0 or (may_be_zero and figure == 0))):
            raise InputError(f"{name} must be {'zero or more' if may_be_zero else 'above zero'}")
