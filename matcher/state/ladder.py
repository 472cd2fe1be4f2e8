"""One side of a book: its price levels, each with its queues."""

from typing import Any, Final, final

from strikebook.matcher.state.interest import (
    MARKET_BUY,
    MARKET_SELL,
    OUT_OF_REACH,
    Exposure,
    Interest,
)
from strikebook.matcher.state.queue import Queue
from strikebook.matcher.state.strategy import LeggingOffers, LeggingOrder
from strikebook.schemas.generated.enums import Capacity

# Most levels hold one kind of interest. Their other queues are all this one, which stays empty.
_NOBODY: Final = Queue()
# Likewise most of a book's dicts are this one, so a look at them stays in the processor's cache.
# Whoever adds to one first puts its own in its place.
NONE: Final[dict[Any, Any]] = {}


@final
class Level:
    """All interest on one side at one price."""

    def __init__(self, price: int) -> None:
        self.price = price
        self.customers = _NOBODY
        self.professionals = _NOBODY
        self.contingent = _NOBODY  # all-or-none and minimum-quantity orders

    @property
    def shown(self) -> int:
        return self.customers.shown + self.professionals.shown

    @property
    def firm(self) -> int:
        """The contracts that would trade in any size, reserves included."""
        return self.customers.leaves + self.professionals.leaves

    @property
    def count(self) -> int:
        return self.customers.count + self.professionals.count + self.contingent.count

    def is_displayed(self) -> bool:
        """Waiting market orders have no price to display, and contingent orders no size."""
        is_shown = self.professionals.shown > 0 or self.customers.shown > 0
        return is_shown and MARKET_SELL < self.price < MARKET_BUY

    def earliest(self, besides: Interest | None = None) -> Interest | None:
        """Returns the earliest displayed interest."""
        customer, professional = self.customers.first, self.professionals.first
        if customer is not None and customer is besides:
            customer = customer.behind
        if professional is not None and professional is besides:
            professional = professional.behind
        if customer is None or professional is None:
            return customer or professional
        return customer if customer.priority < professional.priority else professional

    def without_hidden(self) -> "Level":
        """Returns the level less the orders that have a least size."""
        level = Level(self.price)
        level.customers, level.professionals = self.customers, self.professionals
        return level

    def queue_for(self, interest: Interest) -> Queue:
        if interest.is_contingent:
            self.contingent = _own(self.contingent)
            return self.contingent
        if interest.capacity is Capacity.PRIORITY_CUSTOMER:
            self.customers = _own(self.customers)
            return self.customers
        self.professionals = _own(self.professionals)
        return self.professionals

    def interests(self) -> list[Interest]:
        queues = (self.customers, self.professionals, self.contingent)
        return [each for queue in queues for each in queue.in_time_order()]


def _own(queue: Queue) -> Queue:
    return Queue() if queue is _NOBODY else queue


@final
class Ladder:
    """Levels in price order. `sign` is 1 if the highest price is best, and -1 if the lowest is."""

    def __init__(self, sign: int) -> None:
        self.sign = sign
        self.levels: list[Level] = []  # the best is last, where a list changes cheaply
        self.top: Level | None = None  # the best level, which is quicker to reach here
        self.contingents = 0
        self.shown_price = 0
        self.shown_size = 0
        self.legging_offers: LeggingOffers | None = None
        self.legging: LeggingOrder | None = None  # the offer that is shown
        # The flashes, or the exposures for price improvement, by their limits and then by time.
        self.exposed: dict[int, dict[Exposure, None]] = NONE
        self.absent = -sign * OUT_OF_REACH  # stands for a missing price, and is worse than any
        self.away = self.absent  # the other exchanges' best on this side
        self._spare: Level | None = None  # an emptied level, kept for the next new price

    def is_better(self, price: int, than: int) -> bool:
        return price > than if self.sign > 0 else price < than

    def best_displayed(self) -> Level | None:
        top = self.top
        if top is None or top.is_displayed():
            return top
        for level in reversed(self.levels):
            if level.is_displayed():
                return level
        return None

    def displayed_price(self) -> int:
        level = self.best_displayed()
        return self.absent if level is None else level.price

    def local_best(self) -> int:
        """The best price displayed here, by a legging order too; out of reach if there is none."""
        best = self.displayed_price()
        if self.legging is not None and self.is_better(self.legging.price, best):
            best = self.legging.price
        return best

    def national_best(self) -> int:
        best = self.local_best()
        return self.away if self.is_better(self.away, best) else best

    def best_for(self, order: Interest) -> int:
        """The best price that the order must respect. An ISO's sender has cleared the others."""
        return self.local_best() if order.iso else self.national_best()

    def exposed_limits(self) -> list[int]:
        """Returns them from the best."""
        return sorted(self.exposed, reverse=self.sign > 0)

    def add(self, interest: Interest, price: int) -> None:
        index = self._index(price)
        if index == len(self.levels) or self.levels[index].price != price:
            level, self._spare = self._spare or Level(price), None
            level.price = price
            self.levels.insert(index, level)
            self.top = self.levels[-1]
        self.levels[index].queue_for(interest).add(interest)
        if interest.is_contingent:
            self.contingents += 1

    def remove(self, interest: Interest, queue: Queue, price: int) -> None:
        queue.remove(interest)
        if interest.is_contingent:
            self.contingents -= 1
        if queue.first is None:
            index = self._index(price)
            level = self.levels[index]
            if level.firm == 0 and level.contingent.first is None:
                self._spare = self.levels.pop(index)
                self.top = self.levels[-1] if self.levels else None

    def insert(self, level: Level) -> None:
        """Shows a level that is kept elsewhere, at a price that has none."""
        self.levels.insert(self._index(level.price), level)
        self.top = self.levels[-1]

    def delete(self, level: Level) -> None:
        del self.levels[self._index(level.price)]
        self.top = self.levels[-1] if self.levels else None

    def level_at(self, price: int) -> Level | None:
        index = self._index(price)
        is_there = index < len(self.levels) and self.levels[index].price == price
        return self.levels[index] if is_there else None

    def is_last_to(self, limit: int, interest: Interest) -> bool:
        """Whether it is hidden, and comes after all others that an order with the limit reaches."""
        index = self._index(interest.price)
        is_last = self.levels[index].contingent.last is interest
        return is_last and (index == 0 or self.is_better(limit, self.levels[index - 1].price))

    def size_within(self, limit: int) -> int:
        """Returns the contracts that an order with this limit could meet, hidden or not."""
        size, index = (
            0 if self.legging is None else self.legging.parent.leaves,
            len(self.levels) - 1,
        )
        while index >= 0 and not self.is_better(limit, self.levels[index].price):
            size += self.levels[index].firm + self.levels[index].contingent.leaves
            index -= 1
        return size

    def levels_with(self, price: int) -> list[Level]:
        """A copy of the levels that has one at `price`, even if it is empty."""
        levels = list(self.levels)
        if self.level_at(price) is None:
            levels.insert(self._index(price), Level(price))
        return levels

    def interests(self) -> list[Interest]:
        return [each for level in reversed(self.levels) for each in level.interests()]

    def _index(self, price: int) -> int:
        """Where the level at `price` is, or would go. `bisect` with a key is far slower."""
        top, low, high = self.top, 0, len(self.levels)
        if top is None or self.is_better(price, top.price):
            return high
        high -= 1
        if price == top.price:
            return high
        while low < high:
            middle = (low + high) >> 1
            if self.is_better(price, self.levels[middle].price):
                low = middle + 1
            else:
                high = middle
        return low
