"""What the markets in a strategy's legs allow. Rule 722(b)(2) and (3)(ii), and Rule 715(k)."""

from typing import Final

from strikebook.projections.auditor.books import ABSENT, Book, Entry, Ladder
from strikebook.schemas.generated.enums import Place
from strikebook.schemas.values.prices import CENT, MAX_PRICE

# A price that goes from `low` to `high` in whole steps, and what each step adds to the net.
Range = tuple[int, int, int]
_MOST_CENTS: Final = MAX_PRICE // CENT


def facing(order: Entry, ratio: int, leg: Book) -> Ladder:
    """The side of a leg that a complex order would trade with."""
    return leg.asks if ratio * order.ladder.sign > 0 else leg.bids


def is_one_way(book: Book) -> bool:
    """Two calls or two puts in one direction, or three legs in one, never leg in."""
    rights = {leg.listed.put_call for _, leg in book.legs}
    is_listed = len(book.legs) == 3 or (len(book.legs) == 2 and len(rights) == 1)
    is_barred = is_listed and all(ratio > 0 for ratio, _ in book.legs)
    return is_barred and not book.option_class.terms.same_direction_legging


def can_leg_in(order: Entry) -> bool:
    """Returns whether the legs' best prices would fill one strategy within the limit."""
    book, cost = order.ladder.book, 0
    if book.shares or len(book.legs) > book.option_class.terms.max_legging_legs:
        return False
    for ratio, leg in book.legs:
        ladder = facing(order, ratio, leg)
        if ladder.best() == ABSENT:
            return False
        cost -= abs(ratio) * ladder.best()
    if cost > order.value or is_one_way(book):
        return False
    return all(facing(order, ratio, leg).has_at_best(abs(ratio)) for ratio, leg in book.legs)


def firm_size(legging: Entry, now: int) -> int:
    """What is left of a legging order, if the other leg would still complete its parent."""
    parent = legging.parent
    if parent is None or parent.place is not Place.BOOK:
        return 0
    for ratio, leg in parent.ladder.book.legs:
        ladder = facing(parent, ratio, leg)
        if leg is not legging.ladder.book and ladder.firm:
            if legging.value - ladder.best() > parent.value or leg.is_barred_to(parent.member, now):
                return 0
            completing = sum([each.shown for each in ladder.firm_at(ladder.best())])
            return min(legging.shown, parent.leaves, completing)
    return 0


def has_leg_prices(book: Book, low: int, high: int) -> bool:
    """Returns whether some net from `low` to `high` surely has leg prices.

    It raises each price in turn as far as it can. That misses a few nets, and never claims a false
    one.
    """
    if any(leg.arrivals for _, leg in book.legs) or book.shares % book.listed.multiplier:
        return False
    stock = [_stock_range(book)] if book.shares else []
    clear = [
        _range(r, leg, _has_customer(leg.bids), _has_customer(leg.asks)) for r, leg in book.legs
    ]
    if _reaches(clear + stock, low, high):
        return True
    # At a customer's price, one leg must be strictly inside its market.
    return any(
        _reaches(
            [_range(r, leg, leg is one, leg is one) for r, leg in book.legs] + stock, low, high
        )
        for _, one in book.legs
    )


def _has_customer(ladder: Ladder) -> bool:
    return ladder.book.puts_customers_first() and bool(ladder.customers_at(ladder.best()))


def _range(ratio: int, leg: Book, above_bid: bool, below_ask: bool) -> Range:
    bid, ask = leg.bids.best(), leg.asks.best()
    low = 1 if bid == ABSENT else -((-bid - above_bid) // CENT)
    high = _MOST_CENTS if ask == ABSENT else (-ask - below_ask) // CENT
    return low, high, ratio * CENT


def _stock_range(book: Book) -> Range:
    report, low, high = book.option_class.stock, 1, MAX_PRICE
    if report is not None:
        last = report.price
        low = report.bid or (1 if last is None else max(last - CENT + 1, 1))
        high = report.ask or (MAX_PRICE if last is None else last + CENT - 1)
    return low, high, book.shares // book.listed.multiplier


def _reaches(ranges: list[Range], low: int, high: int) -> bool:
    if any(least > most for least, most, _ in ranges):
        return False
    net = sum([min(least * step, most * step) for least, most, step in ranges])
    high = min(high, MAX_PRICE)
    for step, room in sorted([(abs(step), most - least) for least, most, step in ranges])[::-1]:
        net += step * max(min(room, (high - net) // step), 0)
    return max(low, -MAX_PRICE) <= net <= high
