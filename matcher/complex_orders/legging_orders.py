"""Legging orders, Rule 715(k): a resting two-leg order, shown on one of its legs.

Legging orders are worked out again from the books whenever one changes. Each side of a series
shows at most one, so no two count on the same interest in another leg.
"""

from typing import Final, final

from strikebook.matcher import editions, rules
from strikebook.matcher.complex_orders.exposed_orders import is_blocked
from strikebook.matcher.complex_orders.strategies import may_leg_in
from strikebook.matcher.fills.allocation import Fill, in_turn
from strikebook.matcher.state.book import Book
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import Interest, limit_of, opposite_of
from strikebook.matcher.state.ladder import Ladder, Level
from strikebook.matcher.state.strategy import Leg, LeggingOffers, LeggingOrder
from strikebook.schemas.generated import events
from strikebook.schemas.generated.enums import Place, Side

_SIDES: Final = list(Side)


@final
class LeggingFill(Fill):
    def __init__(self, legging: LeggingOrder, qty: int) -> None:
        super().__init__(qty, legging.price)
        self.legging = legging


def reprice(exchange: Exchange, book: Book) -> list[Book]:
    """Work out what a strategy could show on its legs. Returns the legs where that changed."""
    strategy, option_class = book.strategy, book.option_class
    if strategy is None or len(strategy.legs) != 2 or strategy.contracts != 2:
        return []
    is_trading = exchange.day_open and book.is_open
    is_allowed = is_trading and option_class.terms.legging_orders and may_leg_in(book)
    changed: list[Book] = []
    for side in _SIDES:
        parent = _first_order(book, side) if is_allowed else None
        if parent is not None and book.exposures and is_blocked(book, parent.price):
            parent = None
        for index in range(2):
            leg, other = strategy.legs[index], strategy.legs[1 - index]
            new = None if parent is None else _offer(parent, leg, other)
            if _renew(leg.book.ladder(leg.side(side)), book, new):
                changed.append(leg.book)
    return changed


def choose(book: Book) -> tuple[LeggingOrder | None, LeggingOrder | None]:
    """Returns the best legging bid and offer. If they would lock, the later order's gives way."""
    bid, ask = _best(book.bids), _best(book.asks)
    if bid is not None and ask is not None and bid.price >= ask.price:
        return (bid, None) if bid.parent.priority < ask.parent.priority else (None, ask)
    return bid, ask


def show(exchange: Exchange, book: Book) -> bool:
    """Emits legging_order for each side that changes. Returns whether one did."""
    bid, ask = choose(book)
    changed = False
    for side in _SIDES:
        ladder, new = book.ladder(side), bid if side is Side.BUY else ask
        if not _is_same(ladder.legging, new):
            changed = True
            exchange.journal.record(
                events.LeggingOrder(
                    venue=book.venue,
                    series=book.series,
                    side=side,
                    order_id=None if new is None else new.parent.order_id,
                    price=None if new is None else new.price,
                    qty=0 if new is None else new.qty,
                    rule=rules.LEGGING_ORDER,
                )
            )
        ladder.legging = new
    return changed


def firm_offer(ladder: Ladder) -> LeggingOrder | None:
    """Returns the shown legging order, unless earlier fills of this command have spent it."""
    shown = ladder.legging
    if shown is None or shown.parent.place is not Place.BOOK:
        return None
    parent, leg, other = shown.parent, shown.leg, shown.other
    if not parent.book.edition.has(editions.LEGGING_ORDERS_ARE_FIRM):
        now = _offer(parent, leg, other)
        return now if now is not None and now.price == shown.price else None
    completing = _completing(parent, other)
    if completing is None:
        return None
    if not parent.reaches(leg.ratio * shown.price + other.ratio * completing.price):
        return None
    return LeggingOrder(parent, leg, other, shown.price, min(parent.leaves, completing.shown))


def _completing(parent: Interest, other: Leg) -> Level | None:
    side = opposite_of(other.side(parent.side))
    level = other.book.ladder(side).best_displayed()
    if level is not None and other.book.barred:
        return None if level.price == other.book.barred_price(parent.member, side) else level
    return level


def _first_order(book: Book, side: Side) -> Interest | None:
    for level in reversed(book.ladder(side).levels):
        first = level.customers.first or level.professionals.first
        if first is not None and first.leaves == level.firm and not first.is_quote:
            return first  # the order is alone, as most are
        for interest in in_turn(book, level):
            if not interest.is_quote:
                return interest
    return None


def _offer(parent: Interest, leg: Leg, other: Leg) -> LeggingOrder | None:
    completing = _completing(parent, other)
    if completing is None or parent.is_market:
        return None
    side, option_class = leg.side(parent.side), leg.book.option_class
    exact = (parent.price - other.ratio * completing.price) * leg.ratio
    # Rounding to the tick must not take the net past the limit.
    price = (
        option_class.tick_at_or_below(exact)
        if side is Side.BUY
        else option_class.tick_above(max(exact, 1) - 1)
    )
    own, opposite = leg.book.ladder(side), leg.book.opposite(side)
    best, facing = own.best_displayed(), opposite.best_displayed()
    if (
        price <= 0
        or limit_of(price) is None
        or (best is not None and own.is_better(best.price, price))
    ):
        return None
    if not own.is_better(opposite.away, price) or (
        facing is not None and not own.is_better(facing.price, price)
    ):
        return None
    return LeggingOrder(parent, leg, other, price, min(parent.leaves, completing.shown))


def _best(ladder: Ladder) -> LeggingOrder | None:
    return None if ladder.legging_offers is None else ladder.legging_offers.best()


def _is_same(one: LeggingOrder | None, other: LeggingOrder | None) -> bool:
    if one is None or other is None:
        return one is other
    return one.parent is other.parent and one.price == other.price and one.qty == other.qty


def _renew(ladder: Ladder, book: Book, new: LeggingOrder | None) -> bool:
    """Puts a strategy's offer in place of its last. Returns whether the leg must hear of that."""
    offers = ladder.legging_offers
    old = None if offers is None else offers.of(book.series)
    is_same = _is_same(old, new)
    if is_same and (old is None or old.priority == old.parent.priority):
        return False
    ladder.legging_offers = offers = offers or LeggingOffers(ladder.sign)
    offers.set(book.series, new)
    return not is_same or book.edition.has(editions.SNAPSHOTS_LOSE_NOTHING)  # it lost its turn
