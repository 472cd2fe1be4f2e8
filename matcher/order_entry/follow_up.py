"""What follows once an order is done, in a fixed order, until nothing more does.

1. Risk protections act, so that a tripped member's interest is gone before anything else trades.
2. Each series that changed fills the hidden orders that it now can.
3. The strategies that use those series trade if they now can, the earliest order first.
4. A PIM ends if a legging order is to better it. Legging orders and best prices are published, and
   stops are elected.
5. The next elected stop enters, and all this starts again.
"""

from strikebook.matcher import editions
from strikebook.matcher.auctions.exposure_end import make_way_for_legging
from strikebook.matcher.complex_orders import legging_orders
from strikebook.matcher.fills.top_of_book import publish
from strikebook.matcher.matching import hidden_orders, resting_spreads
from strikebook.matcher.order_entry import stops
from strikebook.matcher.order_entry.incoming import execute
from strikebook.matcher.protections import member_risk, quote_protection
from strikebook.matcher.state.book import Book
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import Interest, by_time
from strikebook.schemas.generated.enums import Place, Side


def follow_up(exchange: Exchange) -> None:
    while True:
        if exchange.risk.trips:
            member_risk.enforce(exchange)
        if exchange.guards_hit:
            quote_protection.enforce(exchange)
        if exchange.ready:
            resting_spreads.trade_next(exchange, exchange.ready.pop())
        elif (book := exchange.first_touched) is not None:
            _review(exchange, book)
        elif exchange.stale:
            _review_strategies(exchange)
        elif exchange.elected:
            order = exchange.elected.popleft()
            if order.place is not Place.GONE:
                execute(exchange, order)
        else:
            return


def _is_trading(exchange: Exchange, book: Book) -> bool:
    return exchange.day_open and book.is_open


def _has_hidden_orders(exchange: Exchange, book: Book) -> bool:
    has_any = book.strategy is None and book.bids.contingents + book.asks.contingents > 0
    return has_any and _is_trading(exchange, book)


def _review(exchange: Exchange, book: Book) -> None:
    if _has_hidden_orders(exchange, book) and hidden_orders.fill_one(exchange, book):
        return  # the book stays first in line
    exchange.untouch_first()
    if book.strategy is None and not book.strategies:
        _announce(exchange, book)
    else:
        _mark_stale(exchange, book)
        for each in book.strategies.values():
            _mark_stale(exchange, each)


def _mark_stale(exchange: Exchange, book: Book) -> None:
    if not book.is_stale:
        book.is_stale = True
        exchange.stale.append(book)
    if book.strategy is not None and not book.strategy.is_untried:
        book.strategy.is_untried = True
        exchange.untried.append(book)


def _review_strategies(exchange: Exchange) -> None:
    waiting: list[Interest] = []
    while exchange.untried:
        book = exchange.untried.pop()
        assert book.strategy is not None
        book.strategy.is_untried = False
        found = resting_spreads.next_to_trade(book) if _is_trading(exchange, book) else None
        if found is not None:
            waiting.append(found[0])
    if waiting:
        exchange.ready = [interest.book for interest in reversed(by_time(waiting))]
        return
    for book in exchange.stale:  # only legs join them meanwhile
        if book.strategy is not None:
            for leg_book in legging_orders.reprice(exchange, book):
                _mark_stale(exchange, leg_book)
    if exchange.exposures and _ends_a_pim(exchange):
        return
    stale, exchange.stale = exchange.stale, []
    for book in stale:
        book.is_stale = False
        is_new = book.strategy is None and legging_orders.show(exchange, book)
        may_fill = is_new and _has_hidden_orders(exchange, book)
        if may_fill and exchange.edition.has(editions.WHAT_CAN_FILL_DOES):
            exchange.touch(book)
        _announce(exchange, book)
        # After a provisional close an empty book is kept, since its orders may return.
        if book.strategy is not None and book.is_empty() and not exchange.provisional:
            exchange.drop_strategy(book)


def _ends_a_pim(exchange: Exchange) -> bool:
    for book in exchange.stale:
        if book.pim is not None and book.strategy is None:
            bid, ask = legging_orders.choose(book)
            own = bid if book.pim.order.side is Side.BUY else ask
            if own is not None and make_way_for_legging(exchange, book.pim, own.price):
                return True
    return False


def _announce(exchange: Exchange, book: Book) -> None:
    publish(exchange, book)
    limit_state = book.option_class.limit_state
    if _is_trading(exchange, book) and not limit_state:
        stops.elect(exchange, book)
    # Held stops are tested against the market as it is afterwards, not trades made meanwhile.
    book.set_last_price(0 if limit_state else book.last_price)
