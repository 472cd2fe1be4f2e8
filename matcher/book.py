"""The order book of one series on one venue. It holds interest and knows no rules."""

from typing import Final, final

from strikebook.matcher.classes import OptionClass
from strikebook.schemas.enums import Capacity, Side, TimeInForce, Venue
from strikebook.schemas.prices import MAX_PRICE

# A market order is a limit order at a price that no limit can reach.
MARKET_BUY: Final = MAX_PRICE + 1
MARKET_SELL: Final = -MARKET_BUY


def market_price(side: Side) -> int:
    return MARKET_BUY if side is Side.BUY else MARKET_SELL


def limit_of(price: int) -> int | None:
    """The price as events show it: none for a market order."""
    return price if MARKET_SELL < price < MARKET_BUY else None


@final
class Interest:
    """An order, or one side of a quote."""

    def __init__(
        self,
        book: "Book",
        member: str,
        account: str,
        capacity: Capacity,
        side: Side,
        price: int,
        qty: int,
        order_id: int = 0,
        id: str = "",
        tif: TimeInForce = TimeInForce.DAY,
        preferred: str | None = None,
    ) -> None:
        self.book = book
        self.member = member
        self.account = account
        self.capacity = capacity
        self.side = side
        self.price = price
        self.qty = qty
        self.leaves = qty
        self.order_id = order_id
        self.id = id
        self.tif = tif
        self.preferred = preferred
        self.priority = 0
        self.queue: Queue | None = None
        self.ahead: Interest | None = None
        self.behind: Interest | None = None

    @property
    def is_quote(self) -> bool:
        return self.order_id == 0

    @property
    def is_market(self) -> bool:
        return not MARKET_SELL < self.price < MARKET_BUY

    def reaches(self, price: int) -> bool:
        """Whether its limit allows a trade at `price`."""
        return price <= self.price if self.side is Side.BUY else price >= self.price


@final
class Queue:
    """Interest in time order. It is linked so that a cancel costs the same at any depth."""

    def __init__(self) -> None:
        self.first: Interest | None = None
        self.last: Interest | None = None
        self.size = 0

    def add(self, interest: Interest) -> None:
        ahead = self.last
        behind: Interest | None = None
        # Only reinstated interest goes anywhere but last.
        while ahead is not None and ahead.priority > interest.priority:
            behind = ahead
            ahead = ahead.ahead
        self._link(ahead, interest)
        self._link(interest, behind)
        interest.queue = self
        self.size += interest.leaves

    def remove(self, interest: Interest) -> None:
        self._link(interest.ahead, interest.behind)
        interest.queue = None
        interest.ahead = None
        interest.behind = None
        self.size -= interest.leaves

    def in_time_order(self) -> list[Interest]:
        found: list[Interest] = []
        interest = self.first
        while interest is not None:
            found.append(interest)
            interest = interest.behind
        return found

    def _link(self, ahead: Interest | None, behind: Interest | None) -> None:
        if ahead is None:
            self.first = behind
        else:
            ahead.behind = behind
        if behind is None:
            self.last = ahead
        else:
            behind.ahead = ahead


@final
class Level:
    """All interest on one side at one price."""

    def __init__(self, price: int) -> None:
        self.price = price
        self.customers = Queue()
        self.professionals = Queue()

    @property
    def size(self) -> int:
        return self.customers.size + self.professionals.size

    def add(self, interest: Interest) -> None:
        is_customer = interest.capacity is Capacity.PRIORITY_CUSTOMER
        (self.customers if is_customer else self.professionals).add(interest)

    def interests(self) -> list[Interest]:
        return self.customers.in_time_order() + self.professionals.in_time_order()


@final
class Ladder:
    """One side of a book."""

    def __init__(self, side: Side) -> None:
        self.sign = 1 if side is Side.BUY else -1
        self.levels: list[Level] = []  # the best is last, where a list changes cheaply
        self.quotes: dict[str, Interest] = {}
        self.shown_price = 0
        self.shown_size = 0

    def best(self) -> Level | None:
        return self.levels[-1] if self.levels else None

    def best_limit(self) -> Level | None:
        """The best level that has a price: waiting market orders have none."""
        index = len(self.levels) - 1
        if index >= 0 and self.levels[index].price * self.sign == MARKET_BUY:
            index -= 1
        return self.levels[index] if index >= 0 else None

    def add(self, interest: Interest) -> None:
        index = self._index(interest.price)
        if index == len(self.levels) or self.levels[index].price != interest.price:
            self.levels.insert(index, Level(interest.price))
        self.levels[index].add(interest)
        if interest.is_quote:
            self.quotes[interest.member] = interest

    def remove(self, interest: Interest) -> None:
        queue = interest.queue
        if queue is None:
            return
        queue.remove(interest)
        if interest.is_quote:
            del self.quotes[interest.member]
        if queue.size == 0:
            index = self._index(interest.price)
            if self.levels[index].size == 0:
                self.levels.pop(index)

    def interests(self) -> list[Interest]:
        return [each for level in reversed(self.levels) for each in level.interests()]

    def _index(self, price: int) -> int:
        """Where the level at `price` is, or would go. `bisect` with a key is far slower."""
        rank = price * self.sign
        low, high = 0, len(self.levels)
        while low < high:
            middle = (low + high) >> 1
            if self.levels[middle].price * self.sign < rank:
                low = middle + 1
            else:
                high = middle
        return low


@final
class Book:
    def __init__(self, option_class: OptionClass, series: str, venue: Venue) -> None:
        self.option_class = option_class
        self.series = series
        self.venue = venue
        self.bids = Ladder(Side.BUY)
        self.asks = Ladder(Side.SELL)

    def ladder(self, side: Side) -> Ladder:
        return self.bids if side is Side.BUY else self.asks

    def opposite(self, side: Side) -> Ladder:
        return self.asks if side is Side.BUY else self.bids

    def is_quoting(self, member: str) -> bool:
        return member in self.bids.quotes or member in self.asks.quotes

    def quoting_makers(self) -> list[str]:
        """By name, since the order of `quotes` does not survive a snapshot."""
        return sorted(self.bids.quotes | self.asks.quotes)

    def interests(self) -> list[Interest]:
        return self.bids.interests() + self.asks.interests()
