"""The rotation that opens or reopens a series. Rule 701(b); the method is assumed."""

from strikebook.matcher import editions, rules
from strikebook.matcher.day.market_spreads import MarketSpreads
from strikebook.matcher.fills.allocation import (
    Allotment,
    acting_primary,
    allocate_in,
    find_entitlement,
)
from strikebook.matcher.fills.cancels import cancel
from strikebook.matcher.fills.trades import refill, trade
from strikebook.matcher.matching.price_priority import sweep
from strikebook.matcher.matching.remainder import locks_away
from strikebook.matcher.matching.resting_spreads import next_to_trade, trade_next
from strikebook.matcher.order_entry.incoming import execute
from strikebook.matcher.protections.trips import act_on_fills, is_withdrawn
from strikebook.matcher.state.book import Book
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import MARKET_BUY, by_time, limit_of
from strikebook.matcher.state.ladder import Ladder
from strikebook.schemas.generated.enums import Place, Side, TimeInForce


def rotate(exchange: Exchange, book: Book) -> None:
    """Trades until nothing crosses, never through the away quote. Then clears what cannot rest.

    A strategy has no opening price. `follow_up` trades its book once the legs are open.
    """
    exchange.touch(book)
    allotments: list[Allotment] = []
    while book.strategy is None and book.bids.levels and book.asks.levels:
        low, high = _quoted_range(book)
        price, volume = _best_price(book, low, high)
        if volume == 0:
            # Orders priced outside the quotes may still cross each other, and must trade too.
            price, volume = _best_price(book, 0, MARKET_BUY)
        if volume == 0:
            break
        allotments += _cross(exchange, book, price, volume)
        act_on_fills(exchange)
    refill(exchange, allotments)
    _clear(exchange, book)


def rotate_after_the_close(exchange: Exchange, books: list[Book]) -> None:
    """The class stays closed, so `follow_up` will not trade its strategies. Rule 701(c)."""
    with_spreads = exchange.edition.has(editions.LATE_ROTATIONS_TRADE_SPREADS)
    strategies = [book for book in books if with_spreads and book.strategy is not None]
    for book in books:
        if with_spreads and book.strategy is not None:
            _trade_market_orders(exchange, book)
        rotate(exchange, book)
    while waiting := [found[0] for book in strategies if (found := next_to_trade(book))]:
        for spread in by_time(waiting):
            trade_next(exchange, spread.book)
            act_on_fills(exchange)


def _trade_market_orders(exchange: Exchange, book: Book) -> None:
    orders = [each for each in by_time(book.orders()) if each.is_market]
    for each in orders:
        exchange.lift(each)
    spreads = MarketSpreads(exchange, orders)
    for each in orders:
        spreads.meet(each)
        if each.place is not Place.GONE:
            sweep(exchange, each)
        cancel(exchange, each, rules.MARKET_BALANCE)
        act_on_fills(exchange)


def _clear(exchange: Exchange, book: Book) -> None:
    """Market orders, and interest that would lock the away quote, enter as if they were new."""
    is_open = book.is_open
    unfit = []
    for each in by_time(book.bids.interests() + book.asks.interests()):
        if each.tif is TimeInForce.OPENING:
            cancel(exchange, each, rules.OPENING_BALANCE)
        elif each.is_market and not is_open:
            cancel(exchange, each, rules.MARKET_BALANCE)
        elif is_open and (each.is_market or locks_away(each)):
            exchange.lift(each)
            unfit.append(each)
    spreads = MarketSpreads(exchange, unfit)
    for each in unfit:
        spreads.meet(each)
        if not is_withdrawn(exchange, each):
            execute(exchange, each)
        act_on_fills(exchange)


def _quoted_range(book: Book) -> tuple[int, int]:
    """Returns the PMM's quote, or else the best quotes. An unquoted side sets no bound."""
    primary = acting_primary(book)
    makers = book.quoting_makers() if primary is None else [primary]
    bids = [own.price for maker in makers if (own := book.resting_quote(maker, Side.BUY))]
    asks = [own.price for maker in makers if (own := book.resting_quote(maker, Side.SELL))]
    bid, ask = max(bids, default=0), min(asks, default=MARKET_BUY)
    return min(bid, ask), max(bid, ask)


def _best_price(book: Book, low: int, high: int) -> tuple[int, int]:
    """The price from `low` to `high` that trades most, and its volume."""
    has_middle = low > 0 and high < MARKET_BUY
    prices = _candidates(book, low, high)
    demand = _depths(book.bids, prices[::-1])[::-1]
    supply = _depths(book.asks, prices)
    ranks = [
        (
            -min(bought, sold),
            abs(bought - sold),
            abs(2 * price - low - high) if has_middle else 0,
            price,
        )
        for price, bought, sold in zip(prices, demand, supply, strict=True)
    ]
    if not ranks:
        return 0, 0
    best = min(ranks)
    return best[3], -best[0]


def _candidates(book: Book, low: int, high: int) -> list[int]:
    """The ticks that can win, ascending. Volume and imbalance change only at a limit price."""
    levels = book.bids.levels + book.asks.levels
    limits = [level.price for level in levels if level.firm and limit_of(level.price) is not None]
    if not limits:
        return []
    option_class = book.option_class
    prices = list(limits)
    for price in [*limits, (low + high) // 2, book.bids.away, book.asks.away]:
        prices.append(option_class.tick_at_or_below(price - 1))
        prices.append(option_class.tick_at_or_below(price))
        prices.append(option_class.tick_above(price))
    floor, ceiling = max(low, min(limits), book.bids.away), min(high, max(limits), book.asks.away)
    return sorted({price: None for price in prices if floor <= price <= ceiling})


def _depths(ladder: Ladder, prices: list[int]) -> list[int]:
    """The size that would trade at each of `prices`, which run from its best to its worst."""
    depths: list[int] = []
    index, depth = len(ladder.levels) - 1, 0
    for price in prices:
        while index >= 0 and not ladder.is_better(price, ladder.levels[index].price):
            depth += ladder.levels[index].firm
            index -= 1
        depths.append(depth)
    return depths


def _cross(exchange: Exchange, book: Book, price: int, volume: int) -> list[Allotment]:
    """Pair the two sides' allotments. Each trade records the rationed side's figures."""
    is_buy_rationed = _depths(book.bids, [price])[0] > volume
    rationed = _shares(book, Side.BUY if is_buy_rationed else Side.SELL, price, volume)
    filled = _shares(book, Side.SELL if is_buy_rationed else Side.BUY, price, volume)
    allotments = rationed + filled
    filled.reverse()
    for allotment in rationed:
        left, allotment.price = allotment.qty, price
        while left:
            taker = filled[-1]
            qty = min(left, taker.qty)
            trade(exchange, taker.interest, allotment, qty, rules.OPENING, None)
            left -= qty
            taker.qty -= qty
            if taker.qty == 0:
                filled.pop()
    return allotments


def _shares(book: Book, side: Side, price: int, volume: int) -> list[Allotment]:
    """Market orders and better prices fill first; the PMM is entitled only at the opening price."""
    allotments: list[Allotment] = []
    left = volume
    for level in reversed(book.ladder(side).levels):
        if left == 0:
            break
        entitlement = (
            find_entitlement(book, side, price, volume, None) if level.price == price else None
        )
        left = allocate_in(book, level, left, entitlement, False, allotments)
    return allotments
