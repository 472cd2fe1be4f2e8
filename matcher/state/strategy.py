"""A strategy's legs, and the legging orders that show it on them."""

from typing import TYPE_CHECKING, final

from strikebook.matcher.state.interest import Interest, opposite_of
from strikebook.schemas.generated.enums import Side

if TYPE_CHECKING:
    from strikebook.matcher.state.book import Book


@final
class Leg:
    """`ratio` is positive where the strategy's buyer buys."""

    def __init__(self, book: "Book", ratio: int) -> None:
        self.book = book
        self.ratio = ratio

    def side(self, strategy_side: Side) -> Side:
        return strategy_side if self.ratio > 0 else opposite_of(strategy_side)


@final
class Strategy:
    """Option legs, and shares that are signed as their ratios are."""

    def __init__(self, legs: list[Leg], shares: int, multiplier: int) -> None:
        self.legs = legs
        # For a vertical, the most that it can be worth. That is negative where the buyer is paid.
        self.strike_gap: int | None = None
        self.is_untried = False  # a book has changed since these orders were last tried
        self.shares = shares
        self.multiplier = multiplier
        self.contracts = sum([abs(leg.ratio) for leg in legs])
        # Two calls or two puts in one direction, or three legs in one direction.
        self.is_one_way = all(leg.ratio > 0 for leg in legs) and (
            len(legs) == 3 or (len(legs) == 2 and legs[0].book.is_call == legs[1].book.is_call)
        )


@final
class LeggingOrder:
    """A legging order: one leg of `parent`, priced so that `other`'s best would complete it."""

    def __init__(self, parent: Interest, leg: Leg, other: Leg, price: int, qty: int) -> None:
        self.parent = parent
        self.priority = parent.priority  # a replace gives the parent another
        self.leg = leg
        self.other = other
        self.price = price
        self.qty = qty


@final
class LeggingOffers:
    """The legging order that each strategy could show on one side of a series."""

    def __init__(self, sign: int) -> None:
        self._sign = sign
        self._by_strategy: dict[str, LeggingOrder] = {}
        self._ranked: list[LeggingOrder] = []  # by price and then by time, with the best last

    def best(self) -> LeggingOrder | None:
        return self._ranked[-1] if self._ranked else None

    def of(self, strategy: str) -> LeggingOrder | None:
        return self._by_strategy.get(strategy) if self._ranked else None

    def set(self, strategy: str, offer: LeggingOrder | None) -> None:
        old = self._by_strategy.pop(strategy, None)
        if old is not None:
            del self._ranked[self._index(old)]
        if offer is not None:
            self._by_strategy[strategy] = offer
            self._ranked.insert(self._index(offer), offer)

    def _index(self, offer: LeggingOrder) -> int:
        low, high = 0, len(self._ranked)
        while low < high:
            middle = (low + high) >> 1
            other = self._ranked[middle]
            better_by = self._sign * (offer.price - other.price) or other.priority - offer.priority
            if better_by > 0:
                low = middle + 1
            else:
                high = middle
        return low
