"""The order book of one series or strategy on one venue. It holds interest and knows no rules."""

from typing import Final, final

from mypy_extensions import mypyc_attr

from strikebook.matcher.classes import OptionClass
from strikebook.matcher.rules import Reason
from strikebook.schemas import events
from strikebook.schemas.enums import (
    AddLiquidity,
    Capacity,
    Mechanism,
    Place,
    Side,
    TimeInForce,
    Venue,
)
from strikebook.schemas.legs import reversed_legs
from strikebook.schemas.prices import MAX_PRICE

# A market order is a limit order at a price that no limit can reach.
MARKET_BUY: Final = MAX_PRICE + 1
MARKET_SELL: Final = -MARKET_BUY
# An absent away quote is one that not even a market order reaches.
OUT_OF_REACH: Final = MARKET_BUY + 1


def market_price(side: Side) -> int:
    return MARKET_BUY if side is Side.BUY else MARKET_SELL


def limit_of(price: int) -> int | None:
    """The price as events show it: none for a market order or an absent quote."""
    return price if MARKET_SELL < price < MARKET_BUY else None


def opposite_of(side: Side) -> Side:
    return Side.SELL if side is Side.BUY else Side.BUY


@final
@mypyc_attr(free_list_len=1)
class Interest:
    """An order, a response, or one side of a quote."""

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
    ) -> None:
        self.book = book
        self.member = member
        self.account = account
        self.capacity = capacity
        self.side = side
        self.price = price
        self.qty = qty
        self.order_id = order_id
        self.id = id

        self.tif = TimeInForce.DAY
        self.expire_date: int | None = None
        self.stop_price: int | None = None
        self.display_qty: int | None = None
        self.min_qty: int | None = None
        self.all_or_none = False
        self.iso = False
        self.do_not_route = False
        self.add_liquidity: AddLiquidity | None = None
        self.preferred: str | None = None
        self.risk_group: str | None = None
        # It was entered with the signs of its book's strategy reversed, and so side and price too.
        self.flipped = False

        self.leaves = qty
        self.shown = 0  # the part of `leaves` that is displayed
        self.priority = 0
        self.place = Place.INCOMING
        self.exposure: Exposure | None = None  # its own, or the one that it responds to
        self.direction: events.Directed | None = None  # while Rule 811 governs it
        self.cancel_reason: Reason | None = None  # waits for a routed order's return
        self.queue: Queue | None = None
        self.ahead: Interest | None = None
        self.behind: Interest | None = None

    @property
    def is_quote(self) -> bool:
        return self.order_id == 0

    @property
    def is_market(self) -> bool:
        return not MARKET_SELL < self.price < MARKET_BUY

    @property
    def is_contingent(self) -> bool:
        return self.all_or_none or self.min_qty is not None

    def oriented(self, price: int) -> int:
        """A price on the book as the member entered it, or the reverse."""
        return -price if self.flipped else price

    def entered_side(self) -> Side:
        return opposite_of(self.side) if self.flipped else self.side

    def entered_series(self) -> str:
        return reversed_legs(self.book.series) if self.flipped else self.book.series

    def least_fill(self) -> int:
        """The fewest contracts that it may trade at one time."""
        if self.all_or_none or self.tif is TimeInForce.FOK:
            return self.leaves
        return 1 if self.min_qty is None else min(self.min_qty, self.leaves)

    def full_display(self) -> int:
        if self.is_contingent:
            return 0
        return self.leaves if self.display_qty is None else min(self.display_qty, self.leaves)

    def reaches(self, price: int) -> bool:
        """Whether its limit allows a trade at `price`."""
        return price <= self.price if self.side is Side.BUY else price >= self.price


def by_time(interests: list[Interest]) -> list[Interest]:
    return sorted(interests, key=_priority) if len(interests) > 1 else interests


def _priority(interest: Interest) -> int:
    return interest.priority


@final
class Exposure:
    """An order that is open to responses, on the terms that were announced."""

    def __init__(self, order: Interest, terms: events.Exposed) -> None:
        self.order = order
        self.terms = terms
        self.contra: Interest | None = None
        self.responses: list[Interest] = []

    @property
    def is_auction(self) -> bool:
        return self.contra is not None or self.terms.mechanism is Mechanism.BLOCK

    def others(self) -> list[Interest]:
        """All that ends with it."""
        return self.responses if self.contra is None else [self.contra, *self.responses]


@final
class Queue:
    """Interest in time order. It is linked so that a cancel costs the same at any depth."""

    def __init__(self) -> None:
        self.first: Interest | None = None
        self.last: Interest | None = None
        self.shown = 0
        self.leaves = 0

    def add(self, interest: Interest) -> None:
        ahead = self.last
        behind: Interest | None = None
        # Only responses and reinstated interest go anywhere but last.
        while ahead is not None and ahead.priority > interest.priority:
            behind = ahead
            ahead = ahead.ahead
        self._link(ahead, interest)
        self._link(interest, behind)
        interest.queue = self
        self.shown += interest.shown
        self.leaves += interest.leaves

    def remove(self, interest: Interest) -> None:
        self._link(interest.ahead, interest.behind)
        interest.queue = None
        interest.ahead = None
        interest.behind = None
        self.shown -= interest.shown
        self.leaves -= interest.leaves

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
        self.contingent = Queue()  # all-or-none and minimum-quantity orders

    @property
    def shown(self) -> int:
        return self.customers.shown + self.professionals.shown

    @property
    def firm(self) -> int:
        """All that would trade in any size, reserves included."""
        return self.customers.leaves + self.professionals.leaves

    def queue_for(self, interest: Interest) -> Queue:
        if interest.is_contingent:
            return self.contingent
        is_customer = interest.capacity is Capacity.PRIORITY_CUSTOMER
        return self.customers if is_customer else self.professionals

    def interests(self) -> list[Interest]:
        queues = (self.customers, self.professionals, self.contingent)
        return [each for queue in queues for each in queue.in_time_order()]


@final
class Ladder:
    """Levels in price order. `sign` is 1 if the highest price is best, and -1 if the lowest is."""

    def __init__(self, sign: int) -> None:
        self.sign = sign
        self.levels: list[Level] = []  # the best is last, where a list changes cheaply
        self.quotes: dict[str, Interest] = {}
        self.contingents = 0
        self.shown_price = 0
        self.shown_size = 0
        # What each strategy could show here, and the one that is shown.
        self.legging_offers: dict[str, Legging] = {}
        self.legging: Legging | None = None
        self.away = -sign * OUT_OF_REACH  # the other exchanges' best on this side
        self._spare: Level | None = None  # a quote that moves empties one level and needs another

    def is_better(self, price: int, than: int) -> bool:
        return price > than if self.sign > 0 else price < than

    def best_displayed(self) -> Level | None:
        """Waiting market orders have no price to display, and contingent orders no size."""
        index = len(self.levels) - 1
        while index >= 0:
            level = self.levels[index]
            if level.shown and MARKET_SELL < level.price < MARKET_BUY:
                return level
            index -= 1
        return None

    def national_best(self) -> int:
        """The better of all that is displayed here and the away quote; out of reach if neither."""
        best, level = self.away, self.best_displayed()
        if level is not None and self.is_better(level.price, best):
            best = level.price
        if self.legging is not None and self.is_better(self.legging.price, best):
            best = self.legging.price
        return best

    def add(self, interest: Interest, price: int) -> None:
        index = self._index(price)
        if index == len(self.levels) or self.levels[index].price != price:
            level, self._spare = self._spare or Level(price), None
            level.price = price
            self.levels.insert(index, level)
        self.levels[index].queue_for(interest).add(interest)
        if interest.is_quote:
            self.quotes[interest.member] = interest
        elif interest.is_contingent:
            self.contingents += 1

    def remove(self, interest: Interest, queue: Queue, price: int) -> None:
        queue.remove(interest)
        if interest.is_quote:
            del self.quotes[interest.member]
        elif interest.is_contingent:
            self.contingents -= 1
        if queue.first is None:
            index = self._index(price)
            level = self.levels[index]
            if level.firm == 0 and level.contingent.first is None:
                self._spare = self.levels.pop(index)

    def level_at(self, price: int) -> Level | None:
        index = self._index(price)
        is_there = index < len(self.levels) and self.levels[index].price == price
        return self.levels[index] if is_there else None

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
        low, high = 0, len(self.levels)
        while low < high:
            middle = (low + high) >> 1
            if self.is_better(price, self.levels[middle].price):
                low = middle + 1
            else:
                high = middle
        return low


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

    def __init__(self, legs: list[Leg], shares: int, multiplier: int, expiry: int) -> None:
        self.legs = legs
        self.shares = shares
        self.multiplier = multiplier
        self.expiry = expiry
        self.contracts = sum([abs(leg.ratio) for leg in legs])
        # Two calls or two puts in one direction, or three legs in one direction.
        self.is_one_way = all(leg.ratio > 0 for leg in legs) and (
            len(legs) == 3 or (len(legs) == 2 and legs[0].book.is_call == legs[1].book.is_call)
        )


@final
class Legging:
    """A legging order: one leg of `parent`, priced so that `other`'s best would complete it."""

    def __init__(self, parent: Interest, leg: Leg, other: Leg, price: int, qty: int) -> None:
        self.parent = parent
        self.leg = leg
        self.other = other
        self.price = price
        self.qty = qty


@final
class Book:
    """For a strategy, `series` is its legs in order, with the first one bought."""

    def __init__(self, option_class: OptionClass, series: str, venue: Venue, is_call: bool) -> None:
        self.option_class = option_class
        self.series = series
        self.venue = venue
        self.is_call = is_call
        self.strategy: Strategy | None = None
        self.strategies: dict[str, Book] = {}  # the books of which this series is a leg
        self.bids = Ladder(1)
        self.asks = Ladder(-1)
        self.buy_stops = Ladder(-1)  # a rising market reaches the lowest first
        self.sell_stops = Ladder(1)
        self.stop_count = 0
        self.exposures: list[Exposure] = []
        self.routed: dict[int, Interest] = {}
        self.quoted: dict[str, int] = {}  # each maker's contracts as last quoted, on both sides
        # The last trade, and the range traded since stops were last tested. Zero is none.
        self.last_price = 0
        self.high = 0
        self.low = 0
        self.is_touched = False
        self.is_stale = False

    def ladder(self, side: Side) -> Ladder:
        return self.bids if side is Side.BUY else self.asks

    def opposite(self, side: Side) -> Ladder:
        return self.asks if side is Side.BUY else self.bids

    def stops(self, side: Side) -> Ladder:
        return self.buy_stops if side is Side.BUY else self.sell_stops

    def involves(self, series: str | None) -> bool:
        """A command may name a series to find its shard. Any leg's will do for a strategy."""
        return series is None or series in self.series.split()

    def is_quoting(self, member: str) -> bool:
        return member in self.bids.quotes or member in self.asks.quotes

    def quoting_makers(self) -> list[str]:
        """By name, since the order of `quotes` does not survive a snapshot."""
        return sorted(self.bids.quotes | self.asks.quotes)

    def interests(self) -> list[Interest]:
        """Everything live, wherever it waits."""
        ladders = (self.bids, self.asks, self.buy_stops, self.sell_stops)
        found = [each for ladder in ladders for each in ladder.interests()]
        for exposure in self.exposures:
            found += [exposure.order, *exposure.others()]
        return found + list(self.routed.values())

    def is_empty(self) -> bool:
        return not (self.bids.levels or self.asks.levels or self.exposures or self.quoted)

    def orders(self) -> list[Interest]:
        return [each for each in self.interests() if not each.is_quote]

    def set_last_price(self, price: int) -> None:
        self.last_price = self.high = self.low = price

    def forget_the_day(self) -> None:
        self.set_last_price(0)
        self.quoted = {}
        self.bids.away = -OUT_OF_REACH
        self.asks.away = OUT_OF_REACH
