"""Showing an order to all members for a time, and taking their responses.

Every mechanism that exposes an order does it here. `endings` says what each does afterwards.
"""

from strikebook.matcher import rules
from strikebook.matcher.admission import admit, check_parties, check_terms
from strikebook.matcher.book import Exposure, Interest, limit_of, opposite_of
from strikebook.matcher.exchange import Exchange
from strikebook.matcher.rules import Reason
from strikebook.schemas import commands, events
from strikebook.schemas.enums import Mechanism, Place, TimerKind
from strikebook.schemas.prices import CENT, format_price
from strikebook.schemas.times import MILLISECOND


def expose(
    exchange: Exchange, order: Interest, mechanism: Mechanism, price: int, length_ms: int, rule: str
) -> None:
    """Emits exposed."""
    terms = events.Exposed(
        order_id=order.order_id,
        venue=order.book.venue,
        member=order.member,
        id=order.id,
        mechanism=mechanism,
        series=order.entered_series(),
        side=order.entered_side(),
        qty=order.leaves,
        price=limit_of(order.oriented(price)),
        deadline=exchange.journal.now + length_ms * MILLISECOND,
        rule=rule,
    )
    exchange.journal.record(terms)
    attach(exchange, order, terms)
    exchange.timers.start(terms.deadline, TimerKind.EXPOSURE_END, str(order.order_id))


def attach(exchange: Exchange, order: Interest, terms: events.Exposed) -> None:
    order.place = Place.EXPOSED
    exposure = order.exposure = exchange.exposures[order.order_id] = Exposure(order, terms)
    order.book.exposures.append(exposure)


def respond(exchange: Exchange, command: commands.Response) -> Reason | None:
    """Emits accepted."""
    target = exchange.members.get(command.to_member)
    order = None if target is None else target.orders.get(command.to_id)
    exposure = None if order is None else exchange.exposures.get(order.order_id)
    if order is None or exposure is None:
        return rules.NOT_EXPOSED
    book, side = order.book, opposite_of(order.side)
    if command.venue not in (None, book.venue) or not book.involves(command.series):
        return rules.NOT_EXPOSED.about(f"it is in {book.series} on {book.venue}")
    account = command.member if command.account is None else command.account
    response = Interest(
        book,
        command.member,
        account,
        command.capacity,
        side,
        order.oriented(command.price),
        command.qty,
        0,
        command.id,
    )
    response.risk_group = command.risk_group
    response.flipped = order.flipped  # it answers in the terms that were announced
    # A response is never displayed, so it may be in pennies whatever the class's tick.
    is_pennies = command.price % CENT == 0
    reason = check_parties(exchange, response)
    reason = reason or check_terms(book, command.qty, command.price, any_tick=is_pennies)
    if reason is not None:
        return reason
    if command.side is order.entered_side():
        return rules.WRONG_SIDE
    price = exposure.terms.price
    if price is not None and not response.reaches(order.oriented(price)):
        return rules.OFF_PRICE.about(format_price(price))
    response.priority = exchange.next_priority()
    join(exposure, response)
    admit(exchange, response, None)
    return None


def join(exposure: Exposure, response: Interest) -> None:
    response.place = Place.RESPONSE
    response.exposure = exposure
    exposure.responses.append(response)


def reveal_responses(exchange: Exchange, exposure: Exposure) -> None:
    """Put them on the book for one allocation, each counting up to the exposed size."""
    for response in exposure.responses:
        response.shown = min(response.leaves, exposure.order.leaves)
        exchange.rest(response, Place.BOOK)
