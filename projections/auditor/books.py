"""The orders and quotes on each book, as far as the events tell.

A *value* is a price that is negated on the sell side, so that higher is better on both.
"""

from typing import Any, Final, final

from mypy_extensions import mypyc_attr

from strikebook.schemas.generated import events
from strikebook.schemas.generated.enums import (
    Allocation,
    Capacity,
    Mechanism,
    Phase,
    Place,
    Side,
    TimeInForce,
    Venue,
)

UNLIMITED: Final = 1 << 60  # a market order's value
ABSENT: Final = -UNLIMITED - 1  # the value of a bid or offer that is not there
# Most of a book's dicts are this one, so that a look at them stays in the processor's cache.
NONE: Final[dict[Any, None]] = {}
_NO_LEGS: Final[list[tuple[int, "Book"]]] = []
_SHORT: Final = 24


@final
@mypyc_attr(free_list_len=1)
class Entry:
    """An order, a response, a legging order, or one side of a quote."""

    def __init__(
        self,
        ladder: "Ladder",
        member: str,
        capacity: Capacity,
        value: int,
        qty: int,
        id: str | None,
    ) -> None:
        self.ladder = ladder
        self.member = member
        self.id = id  # None for a quote
        self.order_id = 0
        self.is_customer = capacity is Capacity.PRIORITY_CUSTOMER
        self.value = value
        self.qty = qty
        self.leaves = qty
        self.shown = 0
        self.place = Place.INCOMING
        self.ticket = 0  # its number among those that have come to its ladder
        self.arrival = -1  # its place among the step's arrivals, if it is one
        self.since = 0  # the step in which it took its place in time

        self.tif = TimeInForce.DAY
        self.display_qty: int | None = None
        self.min_qty: int | None = None
        self.all_or_none = False
        self.iso = False
        self.risk_group: str | None = None
        self.is_flipped = False  # the member wrote the strategy with opposite signs
        self.stop_price: int | None = None
        self.preferred: str | None = None
        self.adds_liquidity = False
        self.is_marked = False
        self.exposure: Exposure | None = None
        self.parent: Entry | None = None  # of a legging order
        self.guarantee: events.Directed | None = None
        self.guaranteed_qty = 0
        self.last: str | None = None  # the Directed Market Maker, while it must go last

    def is_contingent(self) -> bool:
        return self.all_or_none or self.min_qty is not None

    def is_hidden(self) -> bool:
        return self.is_contingent() or self.place is Place.RESPONSE or self.place is Place.CONTRA

    def is_immediate(self) -> bool:
        return self.tif is TimeInForce.IOC or self.tif is TimeInForce.FOK

    def cannot_rest(self) -> bool:
        """Returns whether this is a market order, or would lock the away quote."""
        locks = self.value + self.ladder.other().away >= 0 and not self.is_contingent()
        return locks or self.value == UNLIMITED

    def least(self) -> int:
        if self.all_or_none or self.tif is TimeInForce.FOK:
            return self.leaves
        return min(self.min_qty or 1, self.leaves)

    def value_of(self, entered: int | None) -> int:
        """Returns the value of a price as the member wrote the strategy."""
        if entered is None:
            return UNLIMITED
        return self.ladder.sign * (-entered if self.is_flipped else entered)

    def price(self) -> int | None:
        return None if self.value == UNLIMITED else self.ladder.sign * self.value


@final
class Exposure:
    def __init__(self, order: Entry, terms: events.Exposed, step: int) -> None:
        self.order = order
        self.terms = terms
        self.step = step
        self.responses: list[Entry] = []
        self.ended = -1  # the step in which the exposure ended
        self.size = 0  # what was left of the order then
        self.ending = ""  # the paragraph that ended it

    def is_auction(self) -> bool:
        return self.terms.contra_order_id is not None or self.terms.mechanism is Mechanism.BLOCK

    def is_a_flash(self) -> bool:
        return self.terms.mechanism is Mechanism.FLASH


@final
class Ladder:
    """The bids or the offers of a book."""

    def __init__(self, book: "Book", sign: int) -> None:
        self.book = book
        self.sign = sign
        self.firm: list[Entry] = []  # by value and then by time, with the first in line last
        self.customers: list[Entry] = []  # the same, of Priority Customers alone
        self.contingent: dict[Entry, None] = NONE
        self._best = ABSENT
        self._tickets = 0
        self.quotes: dict[str, Entry] = {}
        self.legging: Entry | None = None
        self.away = ABSENT
        self.published = ABSENT

    def other(self) -> "Ladder":
        return self.book.asks if self.sign > 0 else self.book.bids

    def best(self) -> int:
        return self._best

    def shown(self) -> int:
        """The best value that is displayed here, by a legging order too."""
        return self.best() if self.legging is None else max(self.best(), self.legging.value)

    def above(self, value: int) -> list[Entry]:
        """The firm interest that is better than `value`, the best first."""
        return [] if self._best <= value else self.firm[_place(self.firm, value, 0) :][::-1]

    def firm_at(self, value: int) -> list[Entry]:
        return _at(self.firm, value)

    def count_at(self, value: int) -> int:
        return _place(self.firm, value, 0) - _place(self.firm, value - 1, 0)

    def has_at_best(self, size: int) -> bool:
        index = len(self.firm) - 1
        while size > 0 and index >= 0 and self.firm[index].value == self._best:
            size -= self.firm[index].leaves
            index -= 1
        return size <= 0

    def customers_at(self, value: int) -> list[Entry]:
        return [each for each in _at(self.customers, value) if each.shown]

    def add(self, entry: Entry) -> None:
        entry.place = Place.BOOK
        if entry.is_contingent():
            self.contingent = self.contingent or {}
            self.contingent[entry] = None
            return
        self._tickets += 1
        entry.ticket = self._tickets
        self.firm.insert(_place(self.firm, entry.value, entry.ticket), entry)
        if entry.is_customer:
            self.customers.insert(_place(self.customers, entry.value, entry.ticket), entry)
        self._best = max(self._best, entry.value)

    def remove(self, entry: Entry) -> None:
        if entry.is_contingent():
            del self.contingent[entry]
            return
        _take_out(self.firm, entry)
        if entry.is_customer:
            _take_out(self.customers, entry)
        if entry.value == self._best:
            self._best = self.firm[-1].value if self.firm else ABSENT


def _place(line: list[Entry], value: int, ticket: int) -> int:
    """Returns how many are behind one that has this value and ticket."""
    low, high = 0, len(line)
    while low < high:
        middle = (low + high) >> 1
        if line[middle].value < value or (
            line[middle].value == value and line[middle].ticket > ticket
        ):
            low = middle + 1
        else:
            high = middle
    return low


def _at(line: list[Entry], value: int) -> list[Entry]:
    found: list[Entry] = []
    index = _place(line, value, 0) - 1
    while index >= 0 and line[index].value == value:
        found.append(line[index])
        index -= 1
    return found


def _take_out(line: list[Entry], entry: Entry) -> None:
    # In a short line it is quicker to seek the entry itself, and look at none of the others.
    index = len(line) - 1 if len(line) <= _SHORT else _place(line, entry.value, entry.ticket)
    while line[index] is not entry:
        index -= 1
    line.pop(index)


@final
class OptionClass:
    def __init__(self, terms: events.ClassSet) -> None:
        self.terms = terms
        self.phase = Phase.PRE_OPEN
        self.opened = -1  # the step of its last opening
        self.rotated = -1  # that of its last rotation after the close
        self.limit_state = False
        self.stock: events.UnderlyingReported | None = None
        self.books: list[Book] = []
        self.strategies: dict[Book, None] = {}  # that have something on their books


@final
class Book:
    """A series or a strategy on one venue."""

    def __init__(
        self, name: str, venue: Venue, option_class: OptionClass, listed: events.SeriesListed
    ) -> None:
        self.name = name
        self.venue = venue
        self.option_class = option_class
        self.listed = listed  # for a strategy, its first leg
        self.bids = Ladder(self, 1)
        self.asks = Ladder(self, -1)
        self.legs = _NO_LEGS  # a strategy's options, with their ratios
        self.shares = 0
        self.is_delisted = False
        self.strategies: dict[Book, None] = NONE  # that have this leg, and something on their books
        self.is_changed = False  # in this step
        self.arrivals = 0  # interest that has come in this step, and may already be resting
        self.exposures: list[Exposure] = []
        self.bars: list[events.MakerBarred] = []
        self.last_trade_id = 0
        self.correction: events.TradeCorrected | None = None  # of the last trade

    def ladder(self, side: Side) -> Ladder:
        return self.bids if side is Side.BUY else self.asks

    def ladders(self) -> list[Ladder]:
        return [self.bids, self.asks]

    def is_barred_to_any(self, now: int) -> bool:
        return any(now < bar.deadline for bar in self.bars)

    def puts_customers_first(self) -> bool:
        """For a series: whether its class's `allocation` is ISE's own."""
        return self.option_class.terms.allocation is Allocation.CUSTOMER_PRO_RATA

    def is_barred_to(self, member: str, now: int) -> bool:
        """Returns whether a Directed Order here, or in a leg, is barred to the member."""
        if any(bar.maker == member and now < bar.deadline for bar in self.bars):
            return True
        return any(leg.is_barred_to(member, now) for _, leg in self.legs)
