"""How the Block, Facilitation, Solicited Order and Price Improvement mechanisms fill an order.

Rules 716(c) to (e) and 723, and 716.08 and 723.10 for complex orders. `crosses` lets them in.
"""

from typing import final

from strikebook.matcher import editions, rules
from strikebook.matcher.complex_orders.leg_markets import leg_net
from strikebook.matcher.complex_orders.strategies import is_barred
from strikebook.matcher.fills.allocation import (
    Allocator,
    Allotment,
    ByRule713,
    Fill,
    after_customers,
    allocate,
    first_come,
)
from strikebook.matcher.fills.cancels import cancel, drop_responses, end_exposure
from strikebook.matcher.matching.exposure import expose, hide_responses, reveal_responses
from strikebook.matcher.matching.guests import Guest
from strikebook.matcher.matching.liquidity import meets_a_bar, plan, size_of
from strikebook.matcher.matching.price_priority import carry_out
from strikebook.matcher.rules import Reason
from strikebook.matcher.state.book import Book
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import Exposure, Interest
from strikebook.matcher.state.ladder import Level
from strikebook.schemas.generated.enums import Capacity, Mechanism, Tier
from strikebook.schemas.values.terms import MINI, STANDARD


@final
class WithContra(Allocator):
    """Allocates better prices, then the cross's: customers, contra's part, others, the contra."""

    def __init__(self, contra: Interest, size: int, percent: int, auto_match: int | None) -> None:
        self.contra = contra
        self.percent = percent
        self.entitled = max(size * percent // 100, 1)
        self.auto_match = auto_match
        self.with_hidden = contra.book.edition.has(editions.AUCTIONS_TAKE_HIDDEN_ORDERS)

    def allot(self, level: Level, price: int, left: int, allotments: list[Allotment]) -> int:
        ladder = self.contra.book.ladder(self.contra.side)
        if level.price == self.contra.price:
            return self._last_price(level, left, self.entitled, Tier.CONTRA, allotments)
        limit = self.auto_match
        if limit is None or ladder.is_better(price, limit) or price == self.contra.price:
            return allocate(level, left, None, self.with_hidden, allotments)
        size = max(level.firm, left - allocate(level, left, None, self.with_hidden, []))
        if left < 2 * size:
            # With the contra matching it, this price fills the order. So it is the last price, and
            # is shared as the cross price would be.
            due = min(self.entitled, size)
            return self._last_price(level, left, due, Tier.AUTO_MATCH, allotments)
        left = allocate(level, left, None, self.with_hidden, allotments)
        return self._give(level, left, size, Tier.AUTO_MATCH, allotments)

    def _last_price(
        self, level: Level, left: int, due: int, tier: Tier, allotments: list[Allotment]
    ) -> int:
        left = first_come(level.customers, Tier.CUSTOMER, left, allotments)
        left = self._give(level, left, due, tier, allotments, self.percent)
        left = after_customers(level, left, None, self.with_hidden, allotments)
        return self._give(level, left, left, tier, allotments)

    def _give(
        self,
        level: Level,
        left: int,
        due: int,
        tier: Tier,
        allotments: list[Allotment],
        percent: int | None = None,
    ) -> int:
        if left and due:
            allotments.append(
                Allotment(self.contra, min(left, due), tier, left, due, level.firm, percent)
            )
            allotments[-1].price = level.price
        return max(left - due, 0)


def check_size(exchange: Exchange, order: Interest, least: int | None, rule: str) -> Reason | None:
    """The class must be open, and every option leg must reach any minimum of the mechanism's."""
    book = order.book
    if not book.is_open:
        return rules.NOT_TRADING.under(rule)
    if least is None:
        return None
    legs = book.legs()
    is_mini = exchange.listed_terms(exchange.series[legs[0].book.series].terms).is_mini
    if is_mini and exchange.edition.has(editions.MINIS_NEED_TEN_TIMES_THE_SIZE):
        least *= STANDARD // MINI
    smallest = order.leaves * min([abs(leg.ratio) for leg in legs])
    return rules.TOO_SMALL.under(rule).about(f"{smallest} < {least}") if smallest < least else None


def check_block(exchange: Exchange, order: Interest) -> Reason | None:
    return check_size(exchange, order, order.book.option_class.terms.block_min_qty, rules.BLOCK)


def start_block(exchange: Exchange, order: Interest) -> None:
    length_ms = order.book.option_class.terms.auction_ms
    expose(exchange, order, Mechanism.BLOCK, order.price, length_ms, rules.BLOCK)


def conclude(exchange: Exchange, exposure: Exposure, reason: Reason, guests: list[Guest]) -> None:
    """Emits exposure_ended, the trades, and cancelled for all that is left on either side."""
    order, contra, rule = exposure.order, exposure.contra, exposure.terms.rule
    end_exposure(exchange, exposure, reason)
    balance = rules.AUCTION_BALANCE.under(rule)
    if contra is not None and _legs_are_better_but_barred(order, contra.price):
        balance = rules.BETTER_ON_THE_LEGS.under(rule)
    elif exposure.terms.mechanism is Mechanism.FACILITATION and _is_behind_a_customer(order):
        balance = rules.CUSTOMER_AT_PRICE.under(rule)
    else:
        if meets_a_bar(order) and exchange.edition.has(editions.EVERY_ORDER_ENDS):
            balance = rules.MAKER_IS_BARRED
        carry_out(exchange, order, _fills_with_guests(exchange, exposure, guests), rule)
        for guest in guests:
            guest.hide()
    if contra is not None and outlives_its_pim(order) and order.cancel_reason is None:
        drop_responses(exchange, exposure)
        _broadcast(exchange, order, contra.qty - contra.leaves)
    else:
        cancel(exchange, order, order.cancel_reason or balance)
        drop_responses(exchange, exposure)
    for guest in guests:
        guest.complete(exchange)


def price_of(auction: Exposure) -> int:
    """A Directed Order's limit is not its PIM's price."""
    return auction.order.price if auction.contra is None else auction.contra.price


def outlives_its_pim(order: Interest) -> bool:
    """Rule 811(b): the maker cannot reject a Directed Order, and so nor can its PIM."""
    direction, edition = order.direction, order.book.edition
    if direction is None or edition.has(editions.DIRECTED_ORDERS_OUTLIVE_THE_PIM):
        return direction is not None
    is_guaranteed = direction.guarantee_price is not None
    return is_guaranteed and edition.has(editions.GUARANTEE_OUTLIVES_THE_PIM)


def _broadcast(exchange: Exchange, order: Interest, from_maker: int) -> None:
    """After its PIM has failed, a Directed Order goes on as if the maker had released it."""
    direction, length_ms = order.direction, order.book.option_class.terms.directed_ms
    assert direction is not None
    direction.guarantee_qty = max(direction.guarantee_qty - from_maker, 0)
    price = direction.guarantee_price or order.price
    rule = rules.DIRECTED if direction.guarantee_price is None else rules.GUARANTEE
    expose(exchange, order, Mechanism.BROADCAST, price, length_ms, rule)


def passes_a_customer(order: Interest) -> bool:
    """Returns whether a facilitation would go ahead of a Priority Customer on its own side."""
    level = order.book.ladder(order.side).level_at(order.price)
    is_there = level is not None and level.customers.shown > 0
    return is_there and order.book.edition.has(editions.FACILITATIONS_PASS_NO_CUSTOMER)


def _is_behind_a_customer(order: Interest) -> bool:
    """Any that is there has come since, and so is behind the agency order of another customer."""
    return order.capacity is not Capacity.PRIORITY_CUSTOMER and passes_a_customer(order)


def plan_cross(order: Interest, contra: Interest) -> list[Fill]:
    """Returns the fills of the two sides with each other alone."""
    allocator, level = WithContra(contra, order.leaves, 100, None), Level(contra.price)
    if order.book.strategy is not None or not order.book.edition.has(editions.EVERY_ORDER_ENDS):
        return plan(order, contra.price, [level], allocator, with_legs=False)
    allotments: list[Allotment] = []  # they take nothing from the book, so no bar is in their way
    allocator.allot(level, level.price, order.leaves, allotments)
    return list(allotments)


def has_customer_at(order: Interest, price: int) -> bool:
    levels = (order.book.bids.level_at(price), order.book.asks.level_at(price))
    return any(level is not None and level.customers.leaves > 0 for level in levels)


def is_passed_on_its_own_side(order: Interest, price: int) -> bool:
    """Returns whether the order's own side shows a better price than the cross's."""
    own = order.book.ladder(order.side)
    return _obeys_its_book(order.book) and own.is_better(own.best_for(order), price)


def _obeys_its_book(book: Book) -> bool:
    return book.strategy is None or book.edition.has(editions.COMPLEX_AUCTIONS_OBEY_THE_BOOK)


def _fills_with_guests(exchange: Exchange, exposure: Exposure, guests: list[Guest]) -> list[Fill]:
    for guest in guests:
        guest.show(exchange, price_of(exposure), on_trial=True)
    fills = _fills(exchange, exposure)
    if not any(guest.is_short(fills) for guest in guests):
        return fills
    hide_responses(exchange, exposure)
    for guest in guests:
        guest.hide()
        guest.show(exchange, price_of(exposure))
    return _fills(exchange, exposure)


def _fills(exchange: Exchange, exposure: Exposure) -> list[Fill]:
    order, contra, book = exposure.order, exposure.contra, exposure.order.book
    mechanism, facing = exposure.terms.mechanism, book.opposite(order.side)
    price = price_of(exposure)
    if is_passed_on_its_own_side(order, price):
        return []
    is_bettered = _obeys_its_book(book) and facing.is_better(facing.national_best(), price)
    reveal_responses(exchange, exposure)
    if contra is None:
        return _at_one_price(_plan(order, price, ByRule713(order, False)))
    if mechanism is Mechanism.SOLICITATION:
        return _all_or_none(order, contra, is_bettered)
    percent, auto_match = book.option_class.terms.contra_percent, exposure.terms.auto_match
    allocator = WithContra(
        contra, order.leaves, percent, None if auto_match is None else order.oriented(auto_match)
    )
    fills = _plan(order, price, allocator)
    if mechanism is Mechanism.FACILITATION and exchange.edition.has(
        editions.FACILITATED_CUSTOMERS_GET_THE_CROSS_PRICE
    ):
        return _with_customers_at(price, fills)
    return fills


def _with_customers_at(price: int, fills: list[Fill]) -> list[Fill]:
    """If the order needs the cross price at all, its better-priced customers trade there too."""
    for index, first in enumerate(fills):
        if isinstance(first, Allotment) and first.price == price:
            better: list[Fill] = []
            customers: list[Fill] = []
            for fill in fills[:index]:
                if isinstance(fill, Allotment) and fill.is_for_a_customer():
                    fill.price, fill.leg_prices = price, first.leg_prices
                    customers.append(fill)
                else:
                    better.append(fill)
            return better + customers + fills[index:]
    return fills


def _plan(order: Interest, limit: int, allocator: Allocator) -> list[Fill]:
    book = order.book
    levels = book.opposite(order.side).levels_with(limit)
    # In an auction any number of legs may trade with the leg books, unless the strategy is barred.
    with_legs = not (book.strategy and book.strategy.shares) and not is_barred(book)
    return plan(order, limit, levels, allocator, with_legs)


def _at_one_price(fills: list[Fill]) -> list[Fill]:
    """Moves all fills to the last one's price, the best at which that many can trade."""
    for fill in fills:
        fill.price = fills[-1].price
    return fills


def _all_or_none(order: Interest, contra: Interest, is_bettered: bool) -> list[Fill]:
    price, others = contra.price, ByRule713(order, False)
    just_better = price + order.book.opposite(order.side).sign
    fills = _plan(order, just_better, others)
    # Crossing would pass over a customer, or trade through a better price on the book.
    if size_of(fills) < order.leaves and not is_bettered and not has_customer_at(order, price):
        fills = plan_cross(order, contra)
    if size_of(fills) < order.leaves:
        fills = _plan(order, price, others)
    return fills if size_of(fills) == order.leaves else []


def _legs_are_better_but_barred(order: Interest, price: int) -> bool:
    book = order.book
    net = leg_net(book.strategy, order.side) if book.strategy and is_barred(book) else None
    return net is not None and book.opposite(order.side).is_better(net, price)
