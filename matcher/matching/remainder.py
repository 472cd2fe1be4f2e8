"""What becomes of the part of an order that did not trade: it rests, is flashed or routed, or is
cancelled. Rules 714(a), 715 and 1901."""

from typing import Final

from strikebook.matcher import editions, rules
from strikebook.matcher.fills.cancels import cancel, pull_quote
from strikebook.matcher.fills.trades import display
from strikebook.matcher.matching.exposure import expose
from strikebook.matcher.matching.hidden_orders import offer_remainder
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import Interest
from strikebook.schemas.generated import events
from strikebook.schemas.generated.enums import Capacity, Mechanism, Place, TimeInForce

# How far a customer order has come on its way to a better price elsewhere.
ARRIVED: Final = 0
FLASHED: Final = 1
RETURNED: Final = 2


def handle_remainder(exchange: Exchange, order: Interest, stage: int) -> None:
    """Rest, expose, route or cancel what is left of an incoming order."""
    is_trading = order.book.is_open
    if is_trading and order.book.opposite(order.side).contingents and _is_passing(order):
        offer_remainder(exchange, order)
    if order.place is Place.GONE:
        return
    if order.tif is TimeInForce.IOC:
        cancel(exchange, order, rules.IOC_BALANCE)
    elif order.tif is TimeInForce.FOK:
        cancel(exchange, order, rules.FOK_UNFILLED)
    elif is_trading and locks_away(order):
        _avoid_locking(exchange, order, stage)
    elif is_trading and order.is_market:
        cancel(exchange, order, rules.MARKET_BALANCE)
    else:
        order.iso = False  # the sender cleared the away quotes only as they were on entry
        display(exchange, order)


def _is_passing(order: Interest) -> bool:
    """Returns whether the order is a remainder that will not rest."""
    if order.place is Place.GONE or order.is_quote:
        return False
    if not order.book.edition.has(editions.WHAT_AN_IOC_FILLS_OTHERS_DO) and (
        order.is_contingent or order.tif is TimeInForce.FOK or order.direction is not None
    ):
        return False
    return order.is_immediate or order.is_market or locks_away(order)


def locks_away(interest: Interest) -> bool:
    """Returns whether displaying the interest would lock or cross the away quote."""
    away = interest.book.opposite(interest.side).away
    return interest.reaches(away) and not interest.is_contingent


def _avoid_locking(exchange: Exchange, order: Interest, stage: int) -> None:
    book, capacity = order.book, order.capacity
    is_customer = capacity in (Capacity.PRIORITY_CUSTOMER, Capacity.PROFESSIONAL_CUSTOMER)
    away, flash_ms = book.opposite(order.side).away, book.option_class.terms.flash_ms
    if order.is_quote:
        pull_quote(exchange, book, order.member, rules.WOULD_LOCK, order.side)
    elif not is_customer or order.iso or stage == RETURNED:
        cancel(exchange, order, rules.WOULD_LOCK)
    elif stage == ARRIVED and flash_ms:
        expose(exchange, order, Mechanism.FLASH, away, flash_ms, rules.FLASH)
    elif order.do_not_route:
        cancel(exchange, order, rules.NOT_ROUTED)
    else:
        exchange.rest(order, Place.ROUTED)
        exchange.journal.record(
            events.Routed(
                order_id=order.order_id,
                venue=book.venue,
                member=order.member,
                id=order.id,
                series=book.series,
                side=order.side,
                qty=order.leaves,
                price=away,
                rule=rules.ROUTING,
            )
        )
