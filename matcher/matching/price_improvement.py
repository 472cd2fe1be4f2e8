"""Exposing a complex order for price improvement, and the end of that. Rule 722(b)(3)(iii)."""

from strikebook.matcher import editions, rules
from strikebook.matcher.complex_orders.exposed_orders import best_exposed, blocking_exposures
from strikebook.matcher.complex_orders.leg_markets import best_price
from strikebook.matcher.fills.allocation import WithoutCustomerPriority
from strikebook.matcher.fills.cancels import drop_responses, end_exposure
from strikebook.matcher.fills.transient_order import TransientOrder
from strikebook.matcher.matching.exposure import expose, reveal_responses
from strikebook.matcher.matching.price_priority import sweep
from strikebook.matcher.matching.remainder import ARRIVED, handle_remainder
from strikebook.matcher.matching.resting_spreads import trade_next
from strikebook.matcher.protections.trips import act_on_fills
from strikebook.matcher.rules import Reason
from strikebook.matcher.state.book import Book
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import Exposure, Interest, limit_of, opposite_of
from strikebook.schemas.generated import events
from strikebook.schemas.generated.enums import Mechanism, Place, Tier


def mark(exchange: Exchange, order: Interest) -> None:
    """Emits marked. The order is then exposed after a replace too."""
    if exchange.edition.has(editions.EXPOSED_SPREADS_ARE_ON_THE_BOOK):
        order.is_marked = True
        exchange.journal.record(events.Marked(order_id=order.order_id, rule=rules.COMPLEX_EXPOSURE))


def begin(exchange: Exchange, order: Interest) -> None:
    length_ms = order.book.option_class.terms.complex_exposure_ms
    mechanism = Mechanism.COMPLEX_EXPOSURE
    expose(exchange, order, mechanism, order.price, length_ms, rules.COMPLEX_EXPOSURE)


def finish(exchange: Exchange, exposure: Exposure, reason: Reason) -> None:
    """Emits exposure_ended, the trades and cancelled for spare responses. Handles the rest."""
    order = exposure.order
    is_best = best_exposed(order.book, order.side) == order.price
    for other in [] if is_best else blocking_exposures(order.book, order.price):
        if other.order.side is order.side and other.order.price != order.price:
            _end_early(exchange, other)  # the better price goes first
    if order.exposure is not exposure:
        return  # those fills tripped its member's risk limits
    end_exposure(exchange, exposure, reason)
    go_on(exchange, exposure)


def trade(exchange: Exchange, exposure: Exposure) -> None:
    reveal_responses(exchange, exposure)
    by_time = WithoutCustomerPriority(Tier.TIME)  # whatever the class's method
    sweep(exchange, exposure.order, by_time, has_waited=True)


def go_on(exchange: Exchange, exposure: Exposure) -> None:
    """Takes the order of an exposure that has ended through the rest of its course."""
    order = exposure.order
    if order.place is not Place.GONE:
        trade(exchange, exposure)
    drop_responses(exchange, exposure)
    handle_remainder(exchange, order, ARRIVED)
    if order.is_marked:
        exchange.touch(order.book)  # for those that waited for it


def end_exposures_at(exchange: Exchange, book: Book, price: int, besides: list[Exposure]) -> None:
    """End the exposures that a trade at `price` would pass over."""
    for exposure in blocking_exposures(book, price):
        if exposure not in besides:
            _end_early(exchange, exposure)


def end_exposures_for(exchange: Exchange, order: Interest) -> None:
    """An IOC or a market order cannot wait, so the exposures that hold it up end now.

    The order is on the book meanwhile, and so takes its turn among the orders that did wait.
    """
    awaited = [] if order.place is Place.GONE else blocking_exposures(order.book, order.price)
    contras = [each.order for each in awaited if each.order.side is not order.side]
    market = best_price(order.book, opposite_of(order.side))
    if not contras and not (awaited and order.reaches(market)):
        return
    price = order.price
    if order.is_market:  # like a response that is priced through the market, it trades there
        price = market if limit_of(market) is not None or not contras else contras[0].price
    transient = None if limit_of(price) is None else TransientOrder(exchange, order, price)
    for exposure in awaited:
        _end_early(exchange, exposure)
    if transient is not None:
        transient.end()
    if order.place is not Place.GONE:
        sweep(exchange, order)


def _end_early(exchange: Exchange, exposure: Exposure) -> None:
    if exposure.order.exposure is exposure:
        finish(exchange, exposure, rules.EXPOSURE_CUT_SHORT)
        act_on_fills(exchange)
        while trade_next(exchange, exposure.order.book):
            act_on_fills(exchange)
