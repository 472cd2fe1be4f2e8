"""The rotation that opens or reopens a series. Rule 701(b); the method is assumed."""

from strikebook.matcher import rules
from strikebook.matcher.allocation import Share, acting_primary, allocate, find_entitlement
from strikebook.matcher.book import MARKET_BUY, Book, Interest, Ladder, limit_of
from strikebook.matcher.exchange import Exchange
from strikebook.matcher.trading import cancel, publish, trade
from strikebook.schemas.enums import Side


def rotate(exchange: Exchange, book: Book) -> None:
    """Trade until nothing crosses. Emits trade, cancelled for market orders, and top_of_book."""
    while _is_crossed(book):
        low, high = _quoted_range(book)
        price, volume = _best_price(book, low, high)
        if volume == 0:
            # What still crosses lies outside the quotes, and may not be left crossed.
            price, volume = _best_price(book, 0, MARKET_BUY)
        if volume == 0:
            break  # only market orders meet, and they name no price
        _cross(exchange, book, price, volume)
    for order in waiting_market_orders(book):
        cancel(exchange, order, rules.MARKET_BALANCE)
    publish(exchange, book)


def waiting_market_orders(book: Book) -> list[Interest]:
    orders: list[Interest] = []
    for level in (book.bids.best(), book.asks.best()):
        if level is not None and limit_of(level.price) is None:
            orders += level.interests()
    return orders


def _is_crossed(book: Book) -> bool:
    bid, ask = book.bids.best(), book.asks.best()
    return bid is not None and ask is not None and bid.price >= ask.price


def _quoted_range(book: Book) -> tuple[int, int]:
    """The PMM's quote, else the best of all quotes. A side without one sets no bound."""
    primary = acting_primary(book)
    bids = [q.price for q in book.bids.quotes.values() if primary is None or q.member == primary]
    asks = [q.price for q in book.asks.quotes.values() if primary is None or q.member == primary]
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
    limits = [level.price for level in levels if limit_of(level.price) is not None]
    if not limits:
        return []
    option_class = book.option_class
    prices = list(limits)
    for price in [*limits, (low + high) // 2]:
        prices.append(option_class.tick_at_or_below(price - 1))
        prices.append(option_class.tick_at_or_below(price))
        prices.append(option_class.tick_above(price))
    floor, ceiling = max(low, min(limits)), min(high, max(limits))
    return sorted({price: None for price in prices if floor <= price <= ceiling})


def _depths(ladder: Ladder, prices: list[int]) -> list[int]:
    """The size that would trade at each of `prices`, which run from its best to its worst."""
    depths: list[int] = []
    index, depth = len(ladder.levels) - 1, 0
    for price in prices:
        while index >= 0 and (ladder.levels[index].price - price) * ladder.sign >= 0:
            depth += ladder.levels[index].size
            index -= 1
        depths.append(depth)
    return depths


def _cross(exchange: Exchange, book: Book, price: int, volume: int) -> None:
    """Pair the two sides' shares. Each trade records the figures of the side that was rationed."""
    is_buy_rationed = _depths(book.bids, [price])[0] > volume
    rationed = _shares(book, Side.BUY if is_buy_rationed else Side.SELL, price, volume)
    filled = _shares(book, Side.SELL if is_buy_rationed else Side.BUY, price, volume)
    filled.reverse()
    for share in rationed:
        left = share.qty
        while left:
            taker = filled[-1]
            qty = min(left, taker.qty)
            trade(exchange, taker.interest, share, qty, price, rules.OPENING, None)
            left -= qty
            taker.qty -= qty
            if taker.qty == 0:
                filled.pop()


def _shares(book: Book, side: Side, price: int, volume: int) -> list[Share]:
    """Market orders and better prices fill first; the PMM is entitled only at the opening price."""
    shares: list[Share] = []
    left = volume
    for level in reversed(book.ladder(side).levels):
        if left == 0:
            break
        entitlement = (
            find_entitlement(book, side, price, volume, None) if level.price == price else None
        )
        shares += allocate(level, left, entitlement)
        left -= min(left, level.size)
    return shares
