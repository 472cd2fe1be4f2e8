"""Who gets how much at one price. Rule 713(d), its Supplementary Material, and Rule 715(g).

The allocator changes nothing: it returns shares, each with the figures that gave it.
"""

from typing import final

from strikebook.matcher import rules
from strikebook.matcher.book import Book, Interest, Level, Queue
from strikebook.schemas import events
from strikebook.schemas.enums import Side, Tier


@final
class Share:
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
        self.interest = interest
        self.qty = qty
        self.tier = tier
        self.to_allocate = to_allocate
        self.own_size = own_size
        self.total_size = total_size
        self.percent = percent

    def rule(self) -> str:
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


def acting_primary(book: Book) -> str | None:
    """The PMM or, while it has no quote in the series, the first back-up that has. Rule 803.03."""
    terms = book.option_class.terms
    if terms.pmm is not None and book.is_quoting(terms.pmm):
        return terms.pmm
    for member in terms.backup_pmms:
        if book.is_quoting(member):
            return member
    return None


def find_entitlement(
    book: Book, side: Side, price: int, order_qty: int, preferred: str | None
) -> Entitlement | None:
    """The one entitlement among the quotes on `side` at `price`, against an order of this size."""
    quotes, terms = book.ladder(side).quotes, book.option_class.terms
    if not quotes:
        return None
    quote = None if preferred is None else quotes.get(preferred)
    if quote is not None and quote.price == price:
        return Entitlement(quote, Tier.PREFERRED, terms)
    primary = acting_primary(book)
    quote = None if primary is None else quotes.get(primary)
    if quote is None or quote.price != price:
        return None
    is_small = order_qty <= terms.small_order_qty
    return Entitlement(quote, Tier.SMALL_ORDER if is_small else Tier.PRIMARY, terms)


def allocate(
    level: Level,
    left: int,
    entitlement: Entitlement | None,
    with_contingent: bool,
    shares: list[Share],
) -> int:
    """Share out up to `left` contracts, adding to `shares`. Returns the contracts still left."""
    customers, professionals = level.customers, level.professionals
    left = first_come(customers, Tier.CUSTOMER, left, shares)
    if left and professionals.shown:
        left = _share_displayed(professionals, entitlement, left, shares)
    if left and customers.leaves > customers.shown:
        left = first_come(customers, Tier.CUSTOMER_RESERVE, left, shares)
    if left and professionals.leaves > professionals.shown:
        left = pro_rata(professionals.in_time_order(), Tier.RESERVE, left, shares)
    if left and with_contingent and level.contingent.first is not None:
        left = first_come(level.contingent, Tier.CONTINGENT, left, shares)
    return left


def _share_displayed(
    queue: Queue, entitlement: Entitlement | None, left: int, shares: list[Share]
) -> int:
    parties = queue.in_time_order()
    if entitlement is not None and len(parties) > 1:
        # The holder gets at least its pro-rata share, so the others can always take the rest
        # unless the holder is full too. It never needs a second turn.
        quote, percent = entitlement.quote, entitlement.percent(len(parties) - 1)
        due = max(_ceiling(left * quote.shown, queue.shown), _ceiling(left * percent, 100))
        qty = min(due, quote.shown, left)
        shares.append(Share(quote, qty, entitlement.tier, left, quote.shown, queue.shown, percent))
        left -= qty
        parties = [party for party in parties if party is not quote]
    return pro_rata(parties, Tier.PRO_RATA, left, shares)


def first_come(queue: Queue, tier: Tier, left: int, shares: list[Share]) -> int:
    """First come, first served. An order whose least size cannot be met is passed over."""
    interest = queue.first
    total = queue.leaves - queue.shown if _is_hidden(tier) else queue.shown
    while interest is not None and left:
        size = _size(interest, tier)
        if size and left >= interest.least_fill():
            qty = min(left, size)
            shares.append(Share(interest, qty, tier, left, size, total))
            left -= qty
        total -= size
        interest = interest.behind
    return left


def pro_rata(parties: list[Interest], tier: Tier, left: int, shares: list[Share]) -> int:
    """Largest first, then by time; rounded up, and worked out again after each fill."""
    sizes = [_size(party, tier) for party in parties]
    total = sum(sizes)
    for index in sorted(range(len(sizes)), key=sizes.__getitem__, reverse=True):  # a stable sort
        size = sizes[index]
        if left == 0 or size == 0:
            break
        qty = min(size, _ceiling(left * size, total))
        shares.append(Share(parties[index], qty, tier, left, size, total))
        left -= qty
        total -= size
    return left


def _is_hidden(tier: Tier) -> bool:
    return tier is Tier.CUSTOMER_RESERVE or tier is Tier.RESERVE or tier is Tier.CONTINGENT


def _size(interest: Interest, tier: Tier) -> int:
    return interest.leaves - interest.shown if _is_hidden(tier) else interest.shown


def _ceiling(dividend: int, divisor: int) -> int:
    return (dividend + divisor - 1) // divisor
