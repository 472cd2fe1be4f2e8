"""A simulated stock, and the values of its options."""

import math
from collections import deque
from functools import cache
from typing import Any

from strikebook.agents.base import InHours, check_figures
from strikebook.research.events import Event
from strikebook.schemas.generated.enums import Right
from strikebook.schemas.values import times
from strikebook.schemas.values.prices import CENT, DOLLAR, format_price
from strikebook.schemas.values.symbols import parse_series
from strikebook.schemas.values.trading_hours import USUAL_CLOSE

_YEAR = 365 * times.DAY
_TRADING_SECONDS = 252 * 6.5 * 3600  # in a year
_HALF_LIFE_SECONDS = 1800


class Stock(InHours):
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
        check_figures(volatility=volatility, price=price or 1)
        check_figures(True, news_rate=news_rate, news_size=news_size, lead=lead)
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
        price = price_of(report)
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


def price_of(report: Event) -> int:
    message: Any = report._message
    has_quote = message.bid and message.ask
    return int(message.price or ((message.bid + message.ask) // 2 if has_quote else 0))


def _normal(x: float) -> float:
    return (1 + math.erf(x / math.sqrt(2))) / 2
