"""What follows once an order is done, in a fixed order, until nothing more does.

1. Risk protections act, so that a tripped member's interest is gone before anything else trades.
2. Each book that changed fills the hidden orders that it now can, publishes, and elects stops.
3. The next elected stop enters, and all this starts again.
"""

from strikebook.matcher import quote_protection, risk, stops
from strikebook.matcher.book import Book, Interest, Ladder
from strikebook.matcher.exchange import Exchange
from strikebook.matcher.execution import execute
from strikebook.matcher.top_of_book import publish
from strikebook.matcher.trading import by_time, sweep
from strikebook.schemas.enums import Phase, Place


def settle(exchange: Exchange) -> None:
    while True:
        if exchange.risk.trips:
            risk.enforce(exchange)
        if exchange.guards_hit:
            quote_protection.enforce(exchange)
        if exchange.touched:
            _review(exchange, exchange.touched[0])
        elif exchange.elected:
            order = exchange.elected.pop(0)
            if order.place is not Place.GONE:
                execute(exchange, order)
        else:
            return


def _review(exchange: Exchange, book: Book) -> None:
    option_class = book.option_class
    is_trading = exchange.day_open and option_class.phase is Phase.OPEN
    has_contingents = book.bids.contingents > 0 or book.asks.contingents > 0
    if is_trading and has_contingents and _fill_one_contingent(exchange, book):
        return  # the book stays first in line
    exchange.touched.pop(0)
    book.is_touched = False
    publish(exchange, book)
    if is_trading and not option_class.limit_state:
        stops.elect(exchange, book)
    # Held stops are tested against the market as it is afterwards, not trades made meanwhile.
    book.set_last_price(0 if option_class.limit_state else book.last_price)


def _fill_one_contingent(exchange: Exchange, book: Book) -> bool:
    """A hidden order can rest through the other side, until enough gathers there to fill it."""
    for order in by_time(_marketable(book.bids, book.asks) + _marketable(book.asks, book.bids)):
        leaves = order.leaves
        sweep(exchange, order)
        if order.leaves != leaves:
            return True
    return False


def _marketable(ladder: Ladder, opposite: Ladder) -> list[Interest]:
    found: list[Interest] = []
    for level in reversed(ladder.levels):
        if not opposite.levels or ladder.is_better(opposite.levels[-1].price, level.price):
            break
        found += level.contingent.in_time_order()
    return found
