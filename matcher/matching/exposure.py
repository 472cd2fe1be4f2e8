"""Showing an order to all members for a time, and taking their responses.

Every mechanism that exposes an order does it here. auctions/exposure_end.py has what follows.
"""

from strikebook.matcher import editions, rules
from strikebook.matcher.complex_orders.leg_markets import best_price
from strikebook.matcher.protections.admission import admit, check_parties, check_terms
from strikebook.matcher.protections.price_protection import check_vertical
from strikebook.matcher.rules import Reason
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import Exposure, Interest, limit_of, opposite_of
from strikebook.schemas.generated import commands, events
from strikebook.schemas.generated.enums import Mechanism, Place, Side, TimerKind
from strikebook.schemas.values.prices import CENT, format_price
from strikebook.schemas.values.times import MILLISECOND


def expose(
    exchange: Exchange,
    order: Interest,
    mechanism: Mechanism,
    price: int,
    length_ms: int,
    rule: str,
    contra: Interest | None = None,
    auto_match: int | None = None,
) -> None:
    """Emits exposed, with the prices as the order's member entered them."""
    bid, ask = best_price(order.book, Side.BUY), best_price(order.book, Side.SELL)
    if order.flipped:
        bid, ask = -ask, -bid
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
        national_bid=limit_of(bid),
        national_ask=limit_of(ask),
        contra_order_id=None if contra is None else contra.order_id,
        auto_match=auto_match,
    )
    exchange.journal.record(terms)
    attach(exchange, order, terms)
    if contra is not None:
        join(exchange.exposures[order.order_id], contra, Place.CONTRA)
    exchange.timers.start(terms.deadline, TimerKind.EXPOSURE_END, str(order.order_id))


def attach(exchange: Exchange, order: Interest, terms: events.Exposed) -> None:
    order.place = Place.EXPOSED
    exposure = order.exposure = exchange.exposures[order.order_id] = Exposure(order, terms)
    order.book.add_exposure(exposure)


def respond(exchange: Exchange, command: commands.Response) -> Reason | None:
    """Emits accepted."""
    target = exchange.members.get(command.to_member)
    order = None if target is None else target.orders.get(command.to_id)
    exposure = None if order is None else exchange.exposures.get(order.order_id)
    if order is None or exposure is None or exposure.terms.mechanism is Mechanism.DIRECTED:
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
    response.flipped = order.flipped  # a response is in the terms that were announced
    # A response is never displayed, so it may be in pennies whatever the class's tick.
    is_pennies = command.price % CENT == 0
    reason = check_parties(exchange, response)
    reason = reason or check_terms(book, command.qty, command.price, any_tick=is_pennies)
    if reason is None and not exposure.is_auction:
        reason = check_vertical(book, response.price, response.flipped)
    if reason is not None:
        return reason
    if command.side is order.entered_side():
        return rules.WRONG_SIDE.under(exposure.terms.rule)
    price = exposure.terms.price
    if price is not None and not response.reaches(order.oriented(price)):
        return rules.OFF_PRICE.under(exposure.terms.rule).about(format_price(price))
    response.priority = exchange.next_priority()
    join(exposure, response, Place.RESPONSE)
    admit(exchange, response, None)
    return None


def join(exposure: Exposure, party: Interest, place: Place) -> None:
    party.place = place
    party.exposure = exposure
    if place is Place.CONTRA:
        exposure.contra = party
    else:
        exposure.responses.append(party)


def reveal_responses(exchange: Exchange, exposure: Exposure) -> None:
    """Rests the responses for one allocation, each counting up to the exposed size."""
    order = exposure.order
    own = order.book.ladder(order.side)
    is_iso_pim = order.iso and exposure.is_auction
    own_best = own.local_best() if is_iso_pim else best_price(order.book, order.side)
    # A complex response keeps its own price, and so its priority. `net_priority` finds its net.
    keeps_price = order.book.strategy is not None and exchange.edition.has(
        editions.SPREADS_MEET_AT_THE_NEAREST_NET
    )
    for response in exposure.responses:
        if response.place is Place.GONE:
            continue
        if response.reaches(own_best) and not keeps_price:
            response.price = own_best  # a better price would trade through its own side
        response.shown = min(response.leaves, order.leaves)
        exchange.rest(response, Place.BOOK)


def hide_responses(exchange: Exchange, exposure: Exposure) -> None:
    """Undoes `reveal_responses`, where the exposed order has more to do before it takes them."""
    for response in exposure.responses:
        if response.place is Place.BOOK:
            exchange.lift(response)
            response.place, response.shown = Place.RESPONSE, 0
