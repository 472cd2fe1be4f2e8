"""Who gets how much at one price. Rule 713(d), its Supplementary Material, and Rule 715(g).

The allocator changes nothing: it returns shares, each with the figures that gave it.
"""

from collections.abc import Iterator
from typing import final

from strikebook.matcher import editions, rules
from strikebook.matcher.state.book import Book
from strikebook.matcher.state.interest import Interest, opposite_of
from strikebook.matcher.state.ladder import Level
from strikebook.matcher.state.queue import Queue, by_size
from strikebook.schemas.generated import events
from strikebook.schemas.generated.enums import Allocation, ComplexAllocation, Side, Tier


class Fill:
    """Part of what an order would get. For a strategy, `qty` and `price` are whole and net."""

    def __init__(self, qty: int, price: int) -> None:
        self.qty = qty
        self.price = price


@final
class Allotment(Fill):
    """A fill against one party."""

    def __init__(
        self,
        interest: Interest,
        qty: int,
        tier: Tier,
        to_allocate: int,
        own_size: int,
        total_size: int,
        percent: int | None = None,
    ) -> None:
        super().__init__(qty, interest.price)
        self.interest = interest
        self.tier = tier
        self.to_allocate = to_allocate
        self.own_size = own_size
        self.total_size = total_size
        self.percent = percent
        self.leg_prices: list[int] = []  # between two complex orders; a stock leg's is last

    def is_for_a_customer(self) -> bool:
        return self.tier is Tier.CUSTOMER or self.tier is Tier.CUSTOMER_RESERVE

    def rule(self) -> str:
        if self.interest.book.strategy is not None:
            return rules.COMPLEX_PREFERRED if self.tier is Tier.PREFERRED else rules.COMPLEX_BOOK
        if method_of(self.interest.book) is not Allocation.CUSTOMER_PRO_RATA:
            return rules.OTHER_ALLOCATION
        if self.tier is Tier.CUSTOMER:
            return rules.CUSTOMER_PRIORITY
        if self.tier is Tier.PRO_RATA:
            return rules.PRO_RATA
        if self.tier is Tier.PREFERRED:
            return rules.PREFERRED_ENTITLEMENT
        if self.tier is Tier.CUSTOMER_RESERVE or self.tier is Tier.RESERVE:
            return rules.RESERVE
        if self.tier is Tier.CONTINGENT:
            return rules.CONTINGENT
        return rules.SMALL_ORDER if self.tier is Tier.SMALL_ORDER else rules.PRIMARY_ENTITLEMENT


@final
class Entitlement:
    """One quote's right to go before the other professionals."""

    def __init__(self, quote: Interest, tier: Tier, terms: events.ClassSet) -> None:
        self.quote = quote
        self.tier = tier
        self.terms = terms

    def percent(self, others: int) -> int:
        terms = self.terms
        if self.tier is Tier.SMALL_ORDER:
            return 100
        if self.tier is Tier.PREFERRED:
            return terms.preferred_percent_one if others == 1 else terms.preferred_percent_many
        if others == 1:
            return terms.pmm_percent_one
        return terms.pmm_percent_two if others == 2 else terms.pmm_percent_many


def acting_primary(book: Book, requoting: str | None = None) -> str | None:
    """The PMM or, while it has no quote in the series, the first back-up that has. Rule 803.03.

    The maker that is `requoting` has a quote, though that is not yet on the book.
    """
    terms = book.option_class.terms
    if terms.pmm is not None and (book.is_quoting(terms.pmm) or terms.pmm == requoting):
        return terms.pmm
    for member in terms.backup_pmms:
        if book.is_quoting(member) or member == requoting:
            return member
    return None


def find_entitlement(
    book: Book,
    side: Side,
    price: int,
    order_qty: int,
    preferred: str | None,
    requoting: str | None = None,
) -> Entitlement | None:
    """The one entitlement among the quotes on `side` at `price`, against an order of this size."""
    terms = book.option_class.terms
    quote = book.resting_quote(preferred, side)
    if quote is not None and quote.price == price:
        return Entitlement(quote, Tier.PREFERRED, terms)
    primary = acting_primary(book, requoting) if book.strategy is None else None
    quote = book.resting_quote(primary, side)
    if quote is None or quote.price != price:
        return None
    is_small = order_qty <= terms.small_order_qty
    return Entitlement(quote, Tier.SMALL_ORDER if is_small else Tier.PRIMARY, terms)


class Allocator:
    """How one order is shared out at each price that it reaches, the best first."""

    def allot(self, level: Level, price: int, left: int, allotments: list[Allotment]) -> int:
        """Share out up to `left` contracts, adding to `allotments`. Returns what is still left.

        They will trade at `price`, which is the level's own unless that is through the market.
        """
        raise NotImplementedError

    def pass_first_price(self) -> None:
        """The order has traded at a better price than any that is still to be shared out."""


@final
class ByRule713(Allocator):
    """Allocates a regular book by its class's method, or a complex book that follows Rule 713."""

    def __init__(self, order: Interest, has_entitlements: bool) -> None:
        self.order = order
        self.has_entitlements = has_entitlements and order.is_entitling()

    def allot(self, level: Level, price: int, left: int, allotments: list[Allotment]) -> int:
        order = self.order
        book, ladder = order.book, order.book.opposite(order.side)
        entitlement: Entitlement | None = None
        if self.has_entitlements:
            preferred = None if ladder.is_better(ladder.away, level.price) else order.preferred
            side = opposite_of(order.side)
            is_requote = order.is_quote and book.edition.has(editions.BACK_UP_YIELDS_TO_A_NEW_QUOTE)
            requoting = order.member if is_requote else None
            entitlement = find_entitlement(book, side, level.price, order.qty, preferred, requoting)
        rest = allocate_in(book, level, left, entitlement, True, allotments)
        self.has_entitlements = self.has_entitlements and rest == left  # the first price only
        return rest

    def pass_first_price(self) -> None:
        if self.order.book.edition.has(editions.ONE_ENTITLEMENT):
            self.has_entitlements = False


@final
class WithoutCustomerPriority(Allocator):
    """The complex book's other two methods: `tier` is time or pro-rata. Rule 722(b)(3)(i)."""

    def __init__(self, tier: Tier) -> None:
        self.tier = tier

    def allot(self, level: Level, price: int, left: int, allotments: list[Allotment]) -> int:
        return _all_alike(level, left, self.tier, True, allotments)


def method_of(book: Book) -> Allocation:
    """A class's `allocation` is for its series alone."""
    is_series = book.strategy is None
    return book.option_class.terms.allocation if is_series else Allocation.CUSTOMER_PRO_RATA


def usual_allocator(order: Interest) -> Allocator:
    method = order.book.option_class.terms.complex_allocation
    if order.book.strategy is None or method is ComplexAllocation.CUSTOMER_PRO_RATA:
        return ByRule713(order, has_entitlements=True)
    return WithoutCustomerPriority(Tier.TIME if method is ComplexAllocation.TIME else Tier.PRO_RATA)


def in_turn(book: Book, level: Level) -> Iterator[Interest]:
    """The firm interest at a complex book's level, in the order in which it takes its turn."""
    method = book.option_class.terms.complex_allocation
    return _firm_interest(level, customers_first=method is ComplexAllocation.CUSTOMER_PRO_RATA)


def _firm_interest(level: Level, customers_first: bool) -> Iterator[Interest]:
    customer, other = level.customers.first, level.professionals.first
    while customer is not None:
        if other is None or customers_first or customer.priority < other.priority:
            yield customer
            customer = customer.behind
        else:
            yield other
            other = other.behind
    while other is not None:
        yield other
        other = other.behind


def first_in_turn(book: Book, side: Side) -> Interest | None:
    level = book.ladder(side).best_displayed()
    if level is None:
        return None
    method = book.option_class.terms.complex_allocation
    customer = level.customers.first if method is ComplexAllocation.CUSTOMER_PRO_RATA else None
    return customer or level.earliest()


def allocate_in(
    book: Book,
    level: Level,
    left: int,
    entitlement: Entitlement | None,
    with_contingent: bool,
    allotments: list[Allotment],
) -> int:
    """Shares out one price by the class's method. Returns the contracts still left."""
    method = method_of(book)
    if method is Allocation.CUSTOMER_PRO_RATA:
        return allocate(level, left, entitlement, with_contingent, allotments)
    tier = Tier.TIME if method is Allocation.TIME else Tier.PRO_RATA
    return _all_alike(level, left, tier, with_contingent, allotments)


def _all_alike(
    level: Level, left: int, tier: Tier, with_contingent: bool, allotments: list[Allotment]
) -> int:
    """Displayed size and then reserves, by time or pro-rata, with no regard to whose they are."""
    reserves = level.firm - level.shown
    if tier is Tier.PRO_RATA:
        parties = by_size(level.customers.largest(left) + level.professionals.largest(left))
        left = pro_rata(parties, tier, left, level.shown, allotments)
        if left and reserves:
            parties = sorted(_firm_interest(level, False), key=_reserve, reverse=True)
            left = pro_rata(parties, Tier.RESERVE, left, reserves, allotments)
    else:
        left = _by_time(level, tier, left, level.shown, allotments)
        if left and reserves:
            left = _by_time(level, Tier.RESERVE_BY_TIME, left, reserves, allotments)
    if with_contingent:
        left = first_come(level.contingent, Tier.CONTINGENT, left, allotments)
    return left


def _by_time(level: Level, tier: Tier, left: int, total: int, allotments: list[Allotment]) -> int:
    for party in _firm_interest(level, customers_first=False):
        if left == 0:
            break
        left = _serve(party, tier, left, total, allotments)
        total -= _size(party, tier)
    return left


def allocate(
    level: Level,
    left: int,
    entitlement: Entitlement | None,
    with_contingent: bool,
    allotments: list[Allotment],
) -> int:
    """The steps of Rule 713 at one price. Returns the contracts still left."""
    left = first_come(level.customers, Tier.CUSTOMER, left, allotments)
    return after_customers(level, left, entitlement, with_contingent, allotments)


def after_customers(
    level: Level,
    left: int,
    entitlement: Entitlement | None,
    with_contingent: bool,
    allotments: list[Allotment],
) -> int:
    customers, professionals = level.customers, level.professionals
    if left and professionals.shown:
        left = _share_displayed(professionals, entitlement, left, allotments)
    if left and customers.leaves > customers.shown:
        left = first_come(customers, Tier.CUSTOMER_RESERVE, left, allotments)
    if left and professionals.leaves > professionals.shown:
        reserves = sorted(professionals.in_time_order(), key=_reserve, reverse=True)  # ties by time
        total = professionals.leaves - professionals.shown
        left = pro_rata(reserves, Tier.RESERVE, left, total, allotments)
    if left and with_contingent and level.contingent.first is not None:
        left = first_come(level.contingent, Tier.CONTINGENT, left, allotments)
    return left


def _share_displayed(
    queue: Queue, entitlement: Entitlement | None, left: int, allotments: list[Allotment]
) -> int:
    parties, total = queue.largest(left + 1), queue.shown  # each that is served gets a contract
    if entitlement is not None and queue.count > 1:
        # The holder gets at least its pro-rata share, so the others can always take the rest
        # unless the holder is full too. It never needs a second turn.
        quote, percent = entitlement.quote, entitlement.percent(queue.count - 1)
        due = max(_ceiling(left * quote.shown, queue.shown), _ceiling(left * percent, 100))
        qty = min(due, quote.shown, left)
        allotments.append(
            Allotment(quote, qty, entitlement.tier, left, quote.shown, queue.shown, percent)
        )
        left, total = left - qty, total - quote.shown
        parties = [party for party in parties if party is not quote]
    return pro_rata(parties, Tier.PRO_RATA, left, total, allotments)


def first_come(queue: Queue, tier: Tier, left: int, allotments: list[Allotment]) -> int:
    interest = queue.first
    total = queue.leaves - queue.shown if _is_hidden(tier) else queue.shown
    least = queue.least_fill() if tier is Tier.CONTINGENT else 1
    while interest is not None and left >= least:
        left = _serve(interest, tier, left, total, allotments)
        total -= _size(interest, tier)
        interest = interest.behind
    return left


def _serve(
    interest: Interest, tier: Tier, left: int, total: int, allotments: list[Allotment]
) -> int:
    """Gives the interest all that it can take, unless its least size cannot be met."""
    size = _size(interest, tier)
    if size == 0 or left < interest.least_fill():
        return left
    allotments.append(Allotment(interest, min(left, size), tier, left, size, total))
    return max(left - size, 0)


def pro_rata(
    largest_first: list[Interest], tier: Tier, left: int, total: int, allotments: list[Allotment]
) -> int:
    """Each share of the `total` size is rounded up, and worked out again after each fill."""
    for party in largest_first:
        size = _size(party, tier)
        if left == 0 or size == 0:
            break
        qty = min(size, _ceiling(left * size, total))
        allotments.append(Allotment(party, qty, tier, left, size, total))
        left -= qty
        total -= size
    return left


def _is_hidden(tier: Tier) -> bool:
    is_reserve = tier is Tier.CUSTOMER_RESERVE or tier is Tier.RESERVE
    return is_reserve or tier is Tier.RESERVE_BY_TIME or tier is Tier.CONTINGENT


def _size(interest: Interest, tier: Tier) -> int:
    return _reserve(interest) if _is_hidden(tier) else interest.shown


def _reserve(interest: Interest) -> int:
    return interest.leaves - interest.shown


def _ceiling(dividend: int, divisor: int) -> int:
    return (dividend + divisor - 1) // divisor
