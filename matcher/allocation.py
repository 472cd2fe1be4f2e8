"""Who gets how much at one price. Rule 713(d) and Supplementary Material .01 and .03.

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
        total_size: int,
        percent: int | None = None,
    ) -> None:
        self.interest = interest
        self.qty = qty
        self.tier = tier
        self.to_allocate = to_allocate
        self.own_size = interest.leaves
        self.total_size = total_size
        self.percent = percent

    def rule(self) -> str:
        if self.tier is Tier.CUSTOMER:
            return rules.CUSTOMER_PRIORITY
        if self.tier is Tier.PRO_RATA:
            return rules.PRO_RATA
        if self.tier is Tier.PREFERRED:
            return rules.PREFERRED_ENTITLEMENT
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


def allocate(level: Level, qty: int, entitlement: Entitlement | None) -> list[Share]:
    """Share up to `qty` contracts: Priority Customers, one entitlement, then pro-rata."""
    shares: list[Share] = []
    left = by_time(level.customers, qty, Tier.CUSTOMER, shares)
    total = level.professionals.size
    if left == 0 or total == 0:
        return shares
    parties = level.professionals.in_time_order()
    if entitlement is not None and len(parties) > 1:
        # The holder gets at least its pro-rata share, so the others can always take the rest
        # unless the holder is full too. It never needs a second turn.
        quote, percent = entitlement.quote, entitlement.percent(len(parties) - 1)
        due = max(_ceiling(left * quote.leaves, total), _ceiling(left * percent, 100))
        share = Share(quote, min(due, quote.leaves, left), entitlement.tier, left, total, percent)
        shares.append(share)
        left -= share.qty
        total -= quote.leaves
        parties = [party for party in parties if party is not quote]
    pro_rata(parties, total, left, Tier.PRO_RATA, shares)
    return shares


def by_time(queue: Queue, left: int, tier: Tier, shares: list[Share]) -> int:
    """Add first-come shares to `shares`, and return the contracts left."""
    interest, total = queue.first, queue.size
    while interest is not None and left:
        share = Share(interest, min(left, interest.leaves), tier, left, total)
        shares.append(share)
        left -= share.qty
        total -= interest.leaves
        interest = interest.behind
    return left


def pro_rata(
    parties: list[Interest], total: int, left: int, tier: Tier, shares: list[Share]
) -> int:
    """Largest first, rounded up, and worked out again after each fill. Returns what is left."""
    if len(parties) > 1:
        parties.sort(key=_largest_first)  # stable, so equal sizes stay in time order
    for party in parties:
        if left == 0:
            break
        qty = min(party.leaves, _ceiling(left * party.leaves, total))
        shares.append(Share(party, qty, tier, left, total))
        left -= qty
        total -= party.leaves
    return left


def _largest_first(interest: Interest) -> int:
    return -interest.leaves


def _ceiling(dividend: int, divisor: int) -> int:
    return (dividend + divisor - 1) // divisor
