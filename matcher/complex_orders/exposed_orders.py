"""An order that is exposed for price improvement is on the complex book. Rule 722(b)(3)(iii).

Nothing trades past its price meanwhile. Contra orders wait for it, and so do those behind it.
"""

from strikebook.matcher import editions
from strikebook.matcher.state.book import Book
from strikebook.matcher.state.interest import Exposure, Interest, opposite_of
from strikebook.schemas.generated.enums import Mechanism, Side


def blocking_exposures(book: Book, price: int) -> list[Exposure]:
    """Returns the exposures that a trade at `price` would pass over."""
    if not is_blocked(book, price):
        return []
    return [
        each
        for each in book.exposures.values()
        if each.terms.mechanism is Mechanism.COMPLEX_EXPOSURE and each.order.reaches(price)
    ]


def is_blocked(book: Book, price: int) -> bool:
    return best_exposed(book, Side.BUY) >= price or best_exposed(book, Side.SELL) <= price


def best_exposed(book: Book, side: Side) -> int:
    """Returns the best exposed price on `side`, or the ladder's `absent`."""
    ladder = book.ladder(side)
    prices = None if book.strategy is None else ladder.exposed
    if not prices or not book.edition.has(editions.EXPOSED_SPREADS_ARE_ON_THE_BOOK):
        return ladder.absent
    return max(prices) if side is Side.BUY else min(prices)


def working_limit(order: Interest) -> int:
    return working_limit_at(order.book, order.side, order.price)


def working_limit_at(book: Book, side: Side, price: int) -> int:
    """The worst price at which an order may trade now. Behind an exposed order there is none."""
    if not book.exposures:
        return price
    if not book.ladder(side).is_better(price, best_exposed(book, side)):
        return book.ladder(side).absent
    return _short_of_contra_orders(book, side, price)


def short_of_contra_orders(order: Interest) -> int:
    """Returns the order's limit, or just better than the best exposed order that it meets."""
    return _short_of_contra_orders(order.book, order.side, order.price)


def _short_of_contra_orders(book: Book, side: Side, limit: int) -> int:
    facing, best = book.opposite(side), best_exposed(book, opposite_of(side))
    return limit if facing.is_better(limit, best) else best + facing.sign
