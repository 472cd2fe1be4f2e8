"""An order, a response or one side of a quote, and the exposure that it may be part of."""

from typing import TYPE_CHECKING, Final, final

from mypy_extensions import mypyc_attr

from strikebook.matcher import editions
from strikebook.matcher.rules import Reason
from strikebook.schemas.generated import events
from strikebook.schemas.generated.enums import Capacity, Mechanism, Place, Side, TimeInForce
from strikebook.schemas.generated.order_terms import OrderTerms
from strikebook.schemas.values.legs import reversed_legs
from strikebook.schemas.values.prices import MAX_PRICE

if TYPE_CHECKING:
    from strikebook.matcher.state.book import Book
    from strikebook.matcher.state.queue import Queue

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
class Interest(OrderTerms):
    """The terms are in `OrderTerms`, which is generated from the schemas."""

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
        super().__init__()
        self.book = book
        self.member = member
        self.account = account
        self.capacity = capacity
        self.side = side
        self.price = price
        self.qty = qty
        self.order_id = order_id
        self.id = id

        self.is_marked = False  # for price improvement
        # The member wrote the strategy with opposite signs to the book's, so side and price are
        # reversed here.
        self.flipped = False

        self.leaves = qty
        self.shown = 0  # the part of `leaves` that is displayed
        self.priority = 0
        self.place = Place.INCOMING
        self.exposure: Exposure | None = None  # the order's own, or the one that it answers
        self.direction: events.Directed | None = None  # while Rule 811 governs it
        self.cancel_reason: Reason | None = None  # waits for its return, or for its PIM's end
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

    @property
    def is_immediate(self) -> bool:
        return self.tif is TimeInForce.IOC or self.tif is TimeInForce.FOK

    def is_live(self) -> bool:
        return self.place is not Place.GONE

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

    def is_entitling(self) -> bool:
        """Returns whether it has yet to trade at its first price, and so give its entitlement."""
        return self.leaves == self.qty or not self.book.edition.has(editions.ONE_ENTITLEMENT)

    def full_display(self) -> int:
        if self.is_contingent:
            return 0
        return self.leaves if self.display_qty is None else min(self.display_qty, self.leaves)

    def reaches(self, price: int) -> bool:
        """Returns whether the limit allows a trade at `price`."""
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
        """Returns the contra side and the responses, which end with the exposure."""
        return self.responses if self.contra is None else [self.contra, *self.responses]
