"""Inputs that could make work grow faster than they do. Each takes a size, and gives its rows."""

from collections.abc import Callable, Iterator
from datetime import date
from itertools import islice
from typing import Any

Row = dict[str, Any]
Rows = Iterator[Row]

A, B = "XYZ140719C00050000", "XYZ140816C00050000"
SPREAD = {"legs": f"+1 {A} -1 {B}"}
OPEN: Row = {"type": "underlying", "symbol": "XYZ", "state": "open"}
LATER: Row = {"type": "tick", "time": "2014-06-05T10:01"}
SERIES_PER_CLASS = 500


def order(id: object, side: str, qty: int, price: str | None, **fields: object) -> Row:
    place = {} if "legs" in fields else {"series": A}
    terms = {"id": f"{side}{id}", "capacity": "firm", "side": side, "qty": qty, "price": price}
    return {"type": "order", "member": "EAM", **terms, **place, **fields}


def quote(series: str, bid: str = "1.00", ask: str = "1.10", size: int = 10) -> Row:
    sides = {"bid": bid, "bid_size": size, "ask": ask, "ask_size": size}
    return {"type": "quote", "member": "MM", "series": series, **sides}


def cents(count: int) -> str:
    return f"{count / 100:.2f}"


def day(number: int = 5) -> Row:
    return {"type": "open_day", "date": f"2014-06-0{number}", "time": f"2014-06-0{number}T10:00"}


def members() -> Rows:
    yield {"type": "member", "member": "EAM", "role": "eam"}
    yield {"type": "member", "member": "MM", "role": "market_maker"}
    # The usual risk limits would stop so many orders in one instant.
    counts = ("regular_orders", "complex_orders", "regular_contracts", "complex_contracts")
    yield {"type": "risk_limits", "member": "EAM", **dict.fromkeys(counts, 999_999_999)}


def start(**terms: object) -> Rows:
    yield from members()
    yield {"type": "class", "symbol": "XYZ", "ticks": "penny_all", "pmm": "MM", **terms}
    yield from ({"type": "series", "series": series} for series in (A, B))
    yield day()


def listed(symbol: str, count: int, expiry: date = date(2014, 7, 18)) -> list[str]:
    return [f"{symbol}{expiry:%y%m%d}C{(1 + number) * 100:08}" for number in range(count)]


def market(count: int, quoted: int, expiry: date = date(2014, 7, 18)) -> Rows:
    """Two days. `quoted` is how many of each hundred series get a quote."""
    yield from members()
    symbols = [f"K{number}X" for number in range(max(count // SERIES_PER_CLASS, 1))]
    for symbol in symbols:
        yield {"type": "class", "symbol": symbol, "pmm": "MM"}
        for series in listed(symbol, SERIES_PER_CLASS, expiry):
            yield {"type": "series", "series": series}
    for number in (5, 6):
        yield day(number)
        for symbol in symbols:
            yield OPEN | {"symbol": symbol}
            series_quoted = SERIES_PER_CLASS * quoted // 100
            yield from map(quote, islice(listed(symbol, SERIES_PER_CLASS, expiry), series_quoted))
        yield {"type": "close_day"}


def crossing_spreads(count: int) -> Rows:
    yield from start()
    yield from (quote(A, "1.00", "9.00"), quote(B, "1.00", "9.00"))
    for id in range(count // 2):
        yield order(id, "buy", 1 + id % 3, cents(50 + id % 20), **SPREAD)
        yield order(id, "sell", 1 + id % 5, cents(30 + id % 20), **SPREAD)
    yield OPEN


def spreads_without_leg_prices(count: int) -> Rows:
    """Customers hold both sides of both legs, a cent apart. The strategy may not leg in."""
    yield from start(price_protection=False)
    yield OPEN
    for series in (A, B):
        for side, price in (("buy", "1.00"), ("sell", "1.01")):
            yield order(series, side, 1, price, series=series, capacity="priority_customer")
    for id in range(count):
        side, net = ("buy", 202 + id % 7) if id % 2 else ("sell", 200 - id % 7)
        yield order(id, side, 1 + id % 9, cents(net), legs=f"+1 {A} +1 {B}")


def hidden_orders_through_a_quote(count: int) -> Rows:
    yield from start()
    yield from (OPEN, quote(A))
    yield from (order(id, "buy", 100 + id, "1.15", all_or_none=True) for id in range(count))
    yield from (quote(A, size=10 + id % 7) for id in range(count))


def hidden_orders_that_never_fit(count: int) -> Rows:
    yield from start()
    yield OPEN
    for id in range(count):
        side, qty = ("buy", 100) if id % 2 else ("sell", 150)
        yield order(id, side, qty, "1.15", all_or_none=True)


def one_lots(count: int) -> Rows:
    yield from start()
    yield OPEN
    yield from (order(id, "sell", 5 + id % 50, "1.10") for id in range(count))
    yield from (order(id, "buy", 1, "1.10") for id in range(count))


def flashes_at_the_opening(count: int) -> Rows:
    yield from start()
    yield {"type": "away_quote", "series": A, "bid": "1.00", "ask": "1.10"}
    yield from (order(id, "buy", 1, "1.10", capacity="priority_customer") for id in range(count))
    yield from (OPEN, LATER)


def sellers_that_meet_flashes(count: int) -> Rows:
    yield from start()
    yield OPEN
    yield {"type": "away_quote", "series": A, "ask": "1.05"}
    yield from (order(n, "buy", 1, "1.05", capacity="priority_customer") for n in range(count))
    yield from (order(n, "sell", 1, cents(105 + n % 2)) for n in range(count))


def spreads_at_one_price(count: int) -> Rows:
    """They rest, half are then taken one by one, and the rest leg in."""
    yield from start()
    yield from (OPEN, quote(A), quote(B))
    yield from (order(id, "buy", 1, "0.02", **SPREAD) for id in range(count))
    yield from (order(id, "sell", 1, "0.02", **SPREAD) for id in range(count // 2))
    yield from (quote(B, size=count), quote(A, "0.95", "1.02", count))


def exposed_spreads(count: int) -> Rows:
    yield from start()
    yield from (OPEN, quote(A, size=count), quote(B, size=count))
    for id in range(count):
        yield order(id, "buy", 1, "0.10", **SPREAD, price_improvement=True)
    yield LATER


def trades_of_a_guarded_maker(count: int) -> Rows:
    """Each is tested against a percentage of all that it quotes in the class."""
    yield from start()
    limits = {"member": "MM", "symbol": "XYZ", "book": "regular", "window_ms": 1000, "percent": 90}
    yield from (OPEN, {"type": "quote_limits", **limits})
    for series in listed("XYZ", count):
        yield from ({"type": "series", "series": series}, quote(series))
        yield order(series, "buy", 1, "1.10", series=series)


def stock_prices_beside_strategies(count: int) -> Rows:
    yield from start()
    yield OPEN
    for number, series in enumerate(listed("XYZ", count)):
        other = series.replace("140718", "140725")
        yield from ({"type": "series", "series": each} for each in (series, other))
        yield order(number, "buy", 1, "0.10", legs=f"+1 {series} -1 {other}")
        yield {"type": "underlying", "symbol": "XYZ", "state": "normal", "price": 50 + number % 2}


def cancels_by_class(count: int) -> Rows:
    yield from start()
    symbols = [f"K{number}X" for number in range(count // 5)]
    for symbol in symbols:
        yield {"type": "class", "symbol": symbol}
        yield {"type": "series", "series": (series := listed(symbol, 1)[0])}
        yield from (order(f"{symbol}{n}", "buy", 1, "1.00", series=series) for n in range(5))
    yield from ({"type": "cancel_all", "member": "EAM", "symbol": symbol} for symbol in symbols)


def barred_orders(count: int) -> Rows:
    """Their maker goes on quoting and sending orders, until all the bars end."""
    yield from start()
    yield from (OPEN, quote(A), {"type": "accept_directed", "member": "MM"})
    yield {"type": "risk_limits", "member": "MM", "regular_orders": 999_999_999}
    for id in range(count):
        yield order(
            id, "buy", 1, cents(50 + id % 40), capacity="priority_customer", directed_to="MM"
        )
        yield {"type": "release", "member": "MM", "to_member": "EAM", "to_id": f"buy{id}"}
        yield quote(A, size=10 + id % 2)
        yield order(id, "sell", 1, "1.20", member="MM", capacity="market_maker")
    yield LATER


def market_spreads(count: int) -> Rows:
    yield from start()
    yield from (quote(A), quote(B))
    for id in range(count):
        yield order(id, "buy" if id % 2 else "sell", 1 + id % 5, None, **SPREAD)
    yield OPEN


def legging_offers(count: int) -> Rows:
    """The strategies share a leg. The best offer on it is then cancelled, again and again."""
    yield from start()
    yield from (OPEN, quote(A))
    for id, series in enumerate(listed("XYZ", count)):
        yield from ({"type": "series", "series": series}, quote(series))
        yield order(id, "buy", 1, "0.02", legs=f"+1 {A} -1 {series}")
    yield from ({"type": "cancel", "member": "EAM", "id": f"buy{id}"} for id in range(count))


def hidden_orders_of_every_size(count: int) -> Rows:
    """No two are alike, and none is a sum of others. The maker quotes outside them."""
    yield from start()
    yield OPEN
    for id in range(count):
        side, qty = "buy" if id % 2 else "sell", 100_000 + id * 7919 % count
        yield from (order(id, side, qty, "1.05", all_or_none=True), quote(A, size=10 + id % 2))


# Each with the larger of its two sizes.
SHAPES: dict[str, tuple[Callable[[int], Rows], int]] = {
    "quoted series, over two days": (lambda count: market(count, 100), 250_000),
    "series that expire": (lambda count: market(count, 0, date(2014, 6, 5)), 100_000),
    "crossing spreads before the open": (crossing_spreads, 10_000),
    "crossed spreads that have no leg prices": (spreads_without_leg_prices, 8000),
    "spreads at one price": (spreads_at_one_price, 10_000),
    "spreads exposed at once": (exposed_spreads, 10_000),
    "all-or-none orders through a changing quote": (hidden_orders_through_a_quote, 20_000),
    "all-or-none orders that cross and never fit": (hidden_orders_that_never_fit, 20_000),
    "one-lots against as many professionals": (one_lots, 50_000),
    "sellers that meet flashes": (sellers_that_meet_flashes, 20_000),
    "flashes at the opening": (flashes_at_the_opening, 30_000),
    "trades of a maker with a percentage limit": (trades_of_a_guarded_maker, 20_000),
    "stock prices beside as many strategies": (stock_prices_beside_strategies, 10_000),
    "cancel_all in each class": (cancels_by_class, 50_000),
    "barred orders": (barred_orders, 10_000),
    "market spreads at a rotation": (market_spreads, 10_000),
    "legging offers on one series": (legging_offers, 10_000),
    "all-or-none orders of every size on both sides": (hidden_orders_of_every_size, 10_000),
}


def timed(rows: Rows) -> Rows:
    """A row with no time of its own takes the last one's."""
    time = "2014-06-05T10:00"
    for row in rows:
        time = row.get("time", time)
        yield row | {"time": time}
