"""Resting all-or-none and minimum-quantity orders. Rule 715(c).

Such an order can rest through the other side, until enough gathers there to fill it. It then takes.
"""

from strikebook.matcher import editions, rules
from strikebook.matcher.complex_orders.exposed_orders import working_limit
from strikebook.matcher.complex_orders.legging_orders import LeggingFill
from strikebook.matcher.fills.allocation import Fill, usual_allocator
from strikebook.matcher.fills.cancels import pull_quote
from strikebook.matcher.fills.transient_order import TransientOrder
from strikebook.matcher.matching import resting_spreads
from strikebook.matcher.matching.liquidity import own_quote, plan, share_of, size_of
from strikebook.matcher.matching.price_priority import carry_out, sweep
from strikebook.matcher.protections.trips import act_on_fills
from strikebook.matcher.state.book import Book
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import Interest, by_time, limit_of, opposite_of
from strikebook.matcher.state.ladder import Ladder
from strikebook.matcher.state.queue import SHORT
from strikebook.matcher.state.shortfalls import Shortfalls
from strikebook.schemas.generated.enums import Place, Side


def fill_one(exchange: Exchange, book: Book, last: str | None = None) -> bool:
    """Returns whether a hidden order traded. At each price, the member `last` goes last."""
    if book.strategy is not None:
        return resting_spreads.trade_next(exchange, book)
    if book.shortfalls is not None and _all_fall_short(book, book.shortfalls):
        return False
    book.shortfalls, orders = None, _in_turn(book)
    for order in orders if last is None else _with_last(orders, last):
        leaves = order.leaves
        sweep(exchange, order)
        if order.leaves != leaves:
            return True
    if len(orders) > max(SHORT, (book.bids.contingents + book.asks.contingents) // 4):
        _note_shortfalls(book)
    return False


def offer_remainder(exchange: Exchange, order: Interest) -> None:
    """Shows a remainder that will not rest for an instant, in case it fills a hidden order."""
    book, limit = order.book, order.price
    if not exchange.edition.has(editions.WHAT_CAN_FILL_DOES):
        return
    own, facing = book.ladder(order.side), book.opposite(order.side)
    price = own.local_best() if order.is_market else limit
    if facing.is_better(facing.away, price) and not order.iso:
        price = facing.away
    if limit_of(price) is None or facing.is_better(price, facing.levels[-1].price):
        return
    if order.least_fill() > 1:
        _offer_with_a_least_size(exchange, order, price)
        return
    maker = None if order.direction is None else order.direction.maker
    transient = TransientOrder(exchange, order, price)
    act_on_fills(exchange)
    while order.place is Place.BOOK and fill_one(exchange, book, maker):
        act_on_fills(exchange)
    transient.end()
    is_a_spread = book.strategy is not None and order.is_live()
    if is_a_spread and exchange.edition.has(editions.WHAT_AN_IOC_FILLS_OTHERS_DO):
        sweep(exchange, order)  # a trip may have pulled the quotes that left it no leg prices


def _offer_with_a_least_size(exchange: Exchange, order: Interest, price: int) -> None:
    """The book alone was too small. It trades if the book and one hidden order are enough."""
    facing, least, leaves = order.book.opposite(order.side), order.least_fill(), order.leaves
    quote = own_quote(order) if order.is_immediate else None
    if quote is not None:
        exchange.lift(quote)  # if the order trades, that is pulled
    own: list[Fill] = []
    if order.book.strategy is None:  # a spread's first fills could change its next leg prices
        own = plan(order, order.price, facing.levels, usual_allocator(order))
    found: tuple[Interest, list[Fill]] | None = None
    from_the_book = size_of(own)
    if from_the_book < least:
        order.leaves -= from_the_book
        transient = TransientOrder(exchange, order, price, 1)
        found = _first_to_take(order, least - from_the_book, own)
        transient.end()
        order.leaves = leaves
    if quote is not None:
        exchange.rest(quote, Place.BOOK)
    if found is None and from_the_book < least:
        return
    if quote is not None:
        pull_quote(exchange, order.book, order.member, rules.OWN_IOC)
    carry_out(exchange, order, own)
    if found is not None:
        carry_out(exchange, found[0], found[1])


def _first_to_take(
    order: Interest, least: int, own: list[Fill]
) -> tuple[Interest, list[Fill]] | None:
    """The hidden order that would take so much of `order`, after that has had its `own` fills."""
    side = _side_of(order)
    for each in _worth_trying(order.book, opposite_of(order.side), _best_with_legging(side)):
        fills = plan(each, working_limit(each), side.levels, usual_allocator(each))
        # Two legging orders may both count on the same interest in another leg.
        is_apart = not share_of(each, own) and not (_has_legging(own) and _has_legging(fills))
        if is_apart and share_of(order, fills) >= least and size_of(fills) >= each.least_fill():
            return each, fills
    return None


def _note_shortfalls(book: Book) -> None:
    if book.bids.contingents and book.asks.contingents:
        shortfalls = Shortfalls(_around(book))
        for own, facing in ((book.bids, book.asks), (book.asks, book.bids)):
            for level in reversed(own.levels):
                if own.is_better(_best_of_any(facing), level.price):
                    break
                shortfalls.untried += level.contingent.in_time_order()
        book.shortfalls = shortfalls if _all_fall_short(book, shortfalls) else None


def _all_fall_short(book: Book, shortfalls: Shortfalls) -> bool:
    """Tries only the orders whose fills may have changed. False may mean that it cannot tell."""
    # A legging order follows other books, and a bar the clock.
    has_legging = book.bids.legging is not None or book.asks.legging is not None
    if has_legging or book.barred or shortfalls.around != _around(book):
        return False
    while shortfalls.untried:
        order = shortfalls.untried.pop()
        levels = book.opposite(order.side).levels
        size = size_of(plan(order, order.price, levels, usual_allocator(order)))
        if size >= order.least_fill():
            return False
        shortfalls.note(order, order.leaves - size)
    return True


def _around(book: Book) -> list[int]:
    return [book.bids.away, book.asks.away, book.edition.number]


def _side_of(order: Interest) -> Ladder:
    return order.book.ladder(order.side)


def _has_legging(fills: list[Fill]) -> bool:
    return any(isinstance(fill, LeggingFill) for fill in fills)


def _with_last(orders: list[Interest], member: str) -> list[Interest]:
    return sorted(orders, key=lambda o: (-_side_of(o).sign * o.price, o.member == member))


def _in_turn(book: Book) -> list[Interest]:
    """Returns hidden orders by price and time, the side that has waited longer first."""
    if not book.edition.has(editions.WHAT_CAN_FILL_DOES):
        bids = _worth_trying(book, Side.BUY, _best_of_any(book.asks))
        return by_time(bids + _worth_trying(book, Side.SELL, _best_of_any(book.bids)))
    offer, bid = _best_with_legging(book.asks), _best_with_legging(book.bids)
    bids, asks = _worth_trying(book, Side.BUY, offer), _worth_trying(book, Side.SELL, bid)
    if bids and asks and _waiting_since(book.asks) < _waiting_since(book.bids):
        return asks + bids
    return bids + asks


def _best_with_legging(ladder: Ladder) -> int:
    best, legging = _best_of_any(ladder), ladder.legging
    return legging.price if legging is not None and ladder.is_better(legging.price, best) else best


def _best_of_any(ladder: Ladder) -> int:
    return ladder.levels[-1].price if ladder.levels else ladder.absent


def _waiting_since(ladder: Ladder) -> int:
    """The priority of the first hidden order at the best price that has any."""
    for level in reversed(ladder.levels):
        if level.contingent.first is not None:
            return level.contingent.first.priority
    return 0


def _worth_trying(book: Book, side: Side, price: int) -> list[Interest]:
    """Returns the hidden orders that reach `price`, if the other side is large enough."""
    ladder = book.ladder(side)
    found: list[Interest] = []
    for level in reversed(ladder.levels):
        if ladder.is_better(price, level.price):
            break
        if level.contingent.first is not None:
            size = book.opposite(side).size_within(level.price)
            found += level.contingent.fillable_by(size, with_twins=bool(book.barred))
    return found
