"""Turns a day of real quotes and trades into commands. The participants are made up.

One market maker shows each quote. Each print becomes one trade, so a series' volume and prices are
exactly the tape's. The side that began it sends an IOC order, which fills whatever a researcher
has put in its way. The maker takes the other side at its quote, and a hidden order does inside it.
"""

import math
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import count
from typing import NamedTuple

from strikebook.producers.streams.writing import Row
from strikebook.schemas.values.prices import CENT, format_price
from strikebook.schemas.values.symbols import parse_series, root_of
from strikebook.schemas.values.terms import Terms, conventional
from strikebook.schemas.values.times import (
    DAY,
    MINUTE,
    format_date,
    format_time,
    format_time_of_day,
    new_york_time,
)
from strikebook.schemas.values.trading_hours import (
    USUAL_CLOSE,
    USUAL_OPEN,
    exchange_close,
    last_trading_day,
)

MAKER = "SYN-MAKER"
BROKERS = {"buy": "SYN-BUYERS", "sell": "SYN-SELLERS"}
ACCOUNTS_PER_SIDE = 8
USUAL_LARGEST_ORDER = 999_999


class Quote(NamedTuple):
    """A missing side has a size of zero."""

    time: int
    series: str
    bid: int = 0
    bid_size: int = 0
    ask: int = 0
    ask_size: int = 0


class Print(NamedTuple):
    """`aggressor` is buy or sell, if the tape says."""

    time: int
    series: str
    price: int
    qty: int
    aggressor: str | None = None
    is_cancelled: bool = False


class Cancel(NamedTuple):
    """The moment at which the tape cancelled the print of the time `printed`."""

    time: int
    series: str
    printed: int


class StockPrice(NamedTuple):
    """`series` is the stock's symbol. A price of zero is none."""

    time: int
    series: str
    price: int
    bid: int = 0
    ask: int = 0


Tick = Quote | Print | Cancel | StockPrice


@dataclass
class Tape:
    """One day. `ticks` are in the order in which they happened."""

    date: int
    roots: set[str] = field(default_factory=set)
    series: set[str] = field(default_factory=set)
    ticks: list[Tick] = field(default_factory=list)
    open_interest: dict[str, int] = field(default_factory=dict)
    deltas: dict[str, Decimal] = field(default_factory=dict)
    is_index: bool = False


def rows_of(tape: Tape) -> Iterator[Row]:
    """Each day stands alone, so it gives the same rows whatever days are imported with it."""
    day, markets = _Day(tape), dict[str, _Market]()
    for row in day.reference():
        yield {"type": row.pop("type"), "time": format_time(day.begins), **row}
    openings, numbers = day.openings(), count(1)
    for tick in tape.ticks:
        if openings and tick.time >= day.opens:
            yield from openings
            openings = []
        if isinstance(tick, StockPrice):
            yield from day.stock(tick)
        elif day.still_trades(tick.series):
            if tick.series not in markets:
                markets[tick.series] = _Market(tick.series, format_date(tape.date), numbers)
            yield from markets[tick.series].hear(tick)
    yield from openings
    for market in markets.values():
        yield from market.bust(day.ends)
    yield from day.close()


def _account(side: str, number: int) -> str:
    return f"SYN-{side.upper()}-{number + 1}"


def _holder(side: str, series: str) -> str:
    return _account(side, zlib.crc32(series.encode()) % ACCOUNTS_PER_SIDE)


class _Day:
    """The reference data, with hours and terms wide enough for the whole tape."""

    def __init__(self, tape: Tape) -> None:
        self._tape = tape
        self._expiries = {name: parse_series(name).expiry for name in sorted(tape.series)}
        self._series = [name for name, expiry in self._expiries.items() if expiry >= tape.date]
        roots = sorted(tape.roots | set(map(root_of, self._series)))
        self._terms = {root: conventional(root) for root in roots}
        self._symbols = sorted({each.symbol for each in self._terms.values()})
        prints = [each for each in tape.ticks if isinstance(each, Print)]
        ended = {name for name in self._series if self._last_day(name) < tape.date}
        # The tape is the authority on the day that a series last traded.
        self._traded_late = {root_of(each.series) for each in prints if each.series in ended}
        self._trading = {
            n for n in self._series if n not in ended or root_of(n) in self._traded_late
        }

        midnight, last = self._at(0), self._at(DAY - 1)
        options = [each.time for each in tape.ticks if isinstance(each, Quote | Print)]
        self._bell = exchange_close(tape.date) or USUAL_CLOSE
        self.opens = min([self._at(USUAL_OPEN), *(each.time for each in prints[:1])])
        self._closes = min(max([self._at(self._bell), *(t + MINUTE for t in options[-1:])]), last)
        first = min([self.opens, *(each.time for each in tape.ticks[:1])])
        self.begins = max(first - 30 * MINUTE, midnight)
        self.ends = max([self._closes, *(each.time for each in tape.ticks[-1:])])

    def still_trades(self, series: str) -> bool:
        return series in self._trading

    def reference(self) -> Iterator[Row]:
        tape = self._tape
        yield {"type": "open_day", "date": format_date(tape.date)}
        yield {"type": "member", "member": MAKER, "role": "market_maker"}
        for side, broker in BROKERS.items():
            yield {"type": "member", "member": broker, "role": "eam"}
            for number in range(ACCOUNTS_PER_SIDE):
                account, name = _account(side, number), f"Synthetic {side}er {number + 1}"
                yield {"type": "account", "account": account, "member": broker, "name": name}
        # The quote is of many makers, so it gets none of a Primary Market Maker's entitlements.
        for symbol, terms in self._class_terms().items():
            yield {"type": "class", "symbol": symbol, "cmms": [MAKER], **terms}
        for root, usual in self._terms.items():
            if tape.is_index or usual != Terms(root):
                yield {"type": "root", "root": root, **self._root_terms(root)}
        for series in self._series:
            yield {"type": "series", "series": series}
        for series in self._series:
            if (contracts := tape.open_interest.get(series)) is not None:
                for side, qty in (("buy", contracts), ("sell", -contracts)):
                    account = _holder(side, series)
                    yield {"type": "position", "account": account, "series": series, "qty": qty}

    def openings(self) -> list[Row]:
        opening = {"type": "underlying", "time": format_time(self.opens)}
        return [opening | {"symbol": symbol, "state": "open"} for symbol in self._symbols]

    def stock(self, tick: StockPrice) -> Iterator[Row]:
        prices = {"price": tick.price, "bid": tick.bid, "ask": tick.ask}
        if tick.series in self._symbols and any(prices.values()):
            row = {"type": "underlying", "time": format_time(tick.time), "symbol": tick.series}
            yield row | {"state": "normal"} | {n: format_price(p) for n, p in prices.items() if p}

    def close(self) -> Iterator[Row]:
        time, deltas = format_time(self.ends), self._tape.deltas
        for series in filter(deltas.__contains__, self._series):
            yield {"type": "delta", "time": time, "series": series, "delta": f"{deltas[series]:f}"}
        yield {"type": "close_day", "time": time}

    def _at(self, time_of_day: int) -> int:
        return new_york_time(self._tape.date, time_of_day)

    def _last_day(self, series: str) -> int:
        return last_trading_day(self._expiries[series], self._terms[root_of(series)].is_am)

    def _root_terms(self, root: str) -> Row:
        """Stated, so that they also hold under an edition that lacks the conventions."""
        usual = self._terms[root]
        terms: Row = {"symbol": usual.symbol}
        if self._tape.is_index or usual.is_cash:
            terms["settlement"] = "cash"
        if not usual.is_assumed:
            terms["multiplier"] = usual.multiplier
        if root in self._traded_late:
            terms["expires"] = "pm"
        return terms

    def _class_terms(self) -> dict[str, Row]:
        """The tape also holds other exchanges' trades, with their ticks and sizes."""
        classes = {name: self._terms[root_of(name)].symbol for name in self._series}
        ticks = dict.fromkeys(self._symbols, CENT)
        sizes = dict.fromkeys(self._symbols, USUAL_LARGEST_ORDER)
        for each in self._tape.ticks:
            if isinstance(each, Quote) and (symbol := classes.get(each.series)):
                ticks[symbol] = math.gcd(ticks[symbol], each.bid, each.ask)
                sizes[symbol] = max(sizes[symbol], each.bid_size, each.ask_size)
            elif isinstance(each, Print) and (symbol := classes[each.series]):
                ticks[symbol] = math.gcd(ticks[symbol], each.price)
                sizes[symbol] = max(sizes[symbol], each.qty)
        # A class states its close on a full day, and the matcher brings that forward.
        closes = min(self._closes - self._at(self._bell) + USUAL_CLOSE, DAY - 1)
        return {
            symbol: {
                "ticks": "penny_all",
                "tick_size": format_price(ticks[symbol]),
                "max_order_qty": sizes[symbol],
                "close_time": format_time_of_day(closes),
            }
            for symbol in self._symbols
        }


class _Market:
    """One series' quote, and its last print."""

    def __init__(self, series: str, date: str, numbers: Iterator[int]) -> None:
        self._series = series
        self._ids = (f"{root_of(series)}-{date}-{number}" for number in numbers)
        self._quote = Quote(0, series)
        self._shown: Row | None = {}  # None once it has traded
        self._last: Print | None = None
        self._direction = ""  # of the last change in the price
        self._is_to_be_busted = False

    def hear(self, tick: Quote | Print | Cancel) -> Iterator[Row]:
        if isinstance(tick, Quote):
            self._quote = tick
            yield from self._show(tick.time, _unlocked(tick))
        elif isinstance(tick, Print):
            # A file cannot know a trade's id, so a bust must come while its trade is the last.
            yield from self.bust(tick.time)
            yield from self._trade(tick)
        elif self._last is not None and self._last.time == tick.printed:
            yield from self.bust(tick.time)

    def bust(self, time: int) -> Iterator[Row]:
        if self._is_to_be_busted:
            self._is_to_be_busted = False
            yield {
                "type": "bust",
                "time": format_time(time),
                "trade_id": 0,
                "last_in": self._series,
            }

    def _aggressor(self, trade: Print) -> str:
        """Lee and Ready's rule: by the quote before, and by the tick test at its middle."""
        quote, price = self._quote, trade.price
        if self._last is not None and price != self._last.price:
            self._direction = "buy" if price > self._last.price else "sell"
        if trade.aggressor is not None:
            return trade.aggressor
        if quote.bid_size and quote.ask_size and 2 * price != quote.bid + quote.ask:
            return "buy" if 2 * price > quote.bid + quote.ask else "sell"
        is_lifted = quote.ask_size > 0 and price >= quote.ask
        if is_lifted != (quote.bid_size > 0 and price <= quote.bid):
            return "buy" if is_lifted else "sell"
        # With nothing to go by, a fixed side would be a bias.
        return self._direction or ("buy", "sell")[zlib.crc32(repr(trade[:4]).encode()) % 2]

    def _trade(self, trade: Print) -> Iterator[Row]:
        side, name, time = self._aggressor(trade), next(self._ids), format_time(trade.time)
        self._last, self._is_to_be_busted = trade, trade.is_cancelled
        quote, price = _unlocked(self._quote), trade.price
        if (quote.ask_size and price >= quote.ask) or (quote.bid_size and price <= quote.bid):
            yield from self._show(trade.time, _meeting(quote, side, price, trade.qty))
            yield self._order(trade, name, side) | {"tif": "ioc"}
            self._shown = None
            yield from self._show(trade.time, quote)
            return
        # Its least size hides it. At half, a researcher's small order neither takes it as it comes,
        # nor leaves too little for it. Whatever that order keeps from it must not stay behind.
        passive = "sell" if side == "buy" else "buy"
        yield self._order(trade, name, passive) | {"min_qty": (trade.qty + 1) // 2}
        yield self._order(trade, name, side) | {"tif": "ioc"}
        symbol = conventional(root_of(self._series)).symbol
        yield {"type": "cancel_all", "time": time, "member": BROKERS[passive], "symbol": symbol}

    def _order(self, trade: Print, name: str, side: str) -> Row:
        return {
            "type": "order",
            "time": format_time(trade.time),
            "member": BROKERS[side],
            "id": f"{name}-{side}",
            "capacity": "priority_customer",
            "account": _holder(side, self._series),
            "series": self._series,
            "side": side,
            "qty": trade.qty,
            "price": format_price(trade.price),
        }

    def _show(self, time: int, quote: Quote) -> Iterator[Row]:
        sides: Row = {}
        if quote.bid_size:
            sides.update(bid=format_price(quote.bid), bid_size=quote.bid_size)
        if quote.ask_size:
            sides.update(ask=format_price(quote.ask), ask_size=quote.ask_size)
        if sides != self._shown:
            self._shown, head = sides, {"type": "quote", "time": format_time(time)}
            yield head | {"member": MAKER, "series": self._series} | sides


def _unlocked(quote: Quote) -> Quote:
    """One maker cannot lock its own quote, so a locked market shows no bid."""
    is_locked = quote.ask_size and quote.bid >= quote.ask
    return quote._replace(bid_size=0) if is_locked else quote


def _meeting(quote: Quote, aggressor: str, price: int, qty: int) -> Quote:
    """The quote that fills the whole print at its price. It is the real one if that would."""
    if aggressor == "buy":
        size = max(qty, quote.ask_size if quote.ask == price else 0)
        return quote._replace(
            ask=price, ask_size=size, bid_size=quote.bid_size * (quote.bid < price)
        )
    size = max(qty, quote.bid_size if quote.bid == price else 0)
    return quote._replace(bid=price, bid_size=size, ask_size=quote.ask_size * (quote.ask > price))
