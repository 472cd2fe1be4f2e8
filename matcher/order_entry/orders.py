"""Entering, cancelling and replacing orders. Rules 711 and 715(f).

Each handler returns the reason for a reject, or None once it has acted.
"""

from strikebook.matcher import editions, rules
from strikebook.matcher.auctions import directed, exposure_end, mechanisms
from strikebook.matcher.fills.cancels import abandon_exposure, cancel, is_in_pim
from strikebook.matcher.matching import price_improvement
from strikebook.matcher.matching.price_priority import is_executable
from strikebook.matcher.order_entry.incoming import execute
from strikebook.matcher.protections.admission import (
    admit,
    build_order,
    check_complex_privilege,
    check_id,
    check_parties,
    check_risk,
    check_terms,
    count_order,
    find_order,
)
from strikebook.matcher.protections.order_types import check_order
from strikebook.matcher.protections.price_protection import check_limit
from strikebook.matcher.rules import Reason
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import Interest, limit_of
from strikebook.schemas.generated import commands, events
from strikebook.schemas.generated.enums import Place
from strikebook.schemas.values.prices import CENT


def enter_order(exchange: Exchange, command: commands.Order) -> Reason | None:
    """Emits accepted, then what `execute` does."""
    order = build_order(exchange, command)
    if isinstance(order, Reason):
        return order
    maker = command.directed_to
    if maker is not None and directed.is_passed_by(exchange, maker):
        maker = None
    reason = check_parties(exchange, order)
    reason = reason or check_order(order, command, exchange.date, maker is not None)
    if reason is None and order.preferred is not None:
        reason = check_complex_privilege(exchange, order, rules.COMPLEX_PREFERRED)
    if reason is None and command.block:
        reason = mechanisms.check_block(exchange, order)
    if reason is None and (command.directed_to is not None or exchange.directed):
        reason = directed.check_order(exchange, order, order.price, command.directed_to)
    if reason is not None:
        return reason
    admit(exchange, order, command.effect)
    count_order(exchange, order)
    if command.block:
        mechanisms.start_block(exchange, order)
    elif command.price_improvement:
        price_improvement.mark(exchange, order)
        _seek_improvement(exchange, order)
    else:
        _enter(exchange, order, maker)
    return None


def cancel_order(exchange: Exchange, command: commands.Cancel) -> Reason | None:
    order = find_order(exchange, command.member, command.id, command.venue, command.series)
    if isinstance(order, Reason):
        return order
    if is_in_pim(order):
        return rules.RESPONSE_IS_FIRM if order.place is Place.RESPONSE else rules.PIM_IS_FIRM
    cancel(exchange, order, rules.MEMBER_CANCEL)
    return None


def replace_order(exchange: Exchange, command: commands.Replace) -> Reason | None:
    """Emits replaced and, unless it kept its place, what `execute` does; or else cancelled."""
    order = find_order(exchange, command.member, command.id, command.venue, command.series)
    if isinstance(order, Reason):
        return order
    if order.place is Place.ROUTED:
        return rules.IS_ROUTED  # what has filled there is not known yet
    if order.place is Place.RESPONSE and is_in_pim(order):
        return _improve_response(exchange, order, command)
    exposure = order.exposure
    if exposure is not None and (exposure.order is not order or exposure.is_auction):
        return rules.NOT_REPLACEABLE
    if (command.qty, command.price, command.new_id, command.stop_price) == (None, None, None, None):
        return rules.EMPTY_REPLACE
    qty = order.qty if command.qty is None else command.qty
    if 0 <= qty <= order.qty - order.leaves:
        cancel(exchange, order, rules.REPLACED_BELOW_FILLS)
        return None
    price = order.price if command.price is None else order.oriented(command.price)
    stop_price = order.stop_price if command.stop_price is None else command.stop_price
    keeps_priority = price == order.price and stop_price == order.stop_price and qty <= order.qty
    reason = _check_replace(exchange, order, command, qty, price, keeps_priority)
    if reason is not None:
        return reason

    _record_replace(exchange, order, command, qty, price, stop_price, keeps_priority)
    if not exchange.edition.has(editions.REPLACES_ARE_NOT_COUNTED):
        count_order(exchange, order)
    maker: str | None = None
    if not keeps_priority:
        if exposure is not None:
            abandon_exposure(exchange, exposure, rules.REPLACED)
            maker = None if order.direction is None else order.direction.maker
            exchange.undirect(order)
        exchange.lift(order)
    leaves = order.leaves + qty - order.qty
    exchange.resize(order, leaves, min(order.shown, leaves))  # a reserve gives up hidden size first
    order.qty, order.price, order.stop_price = qty, price, stop_price
    _rename(exchange, order, command.new_id)
    if not keeps_priority:
        _enter(exchange, order, maker)
    return None


def _improve_response(
    exchange: Exchange, response: Interest, command: commands.Replace
) -> Reason | None:
    """Gives a response a better price, or more size at the same price, and a new time."""
    book = response.book
    qty = response.qty if command.qty is None else command.qty
    price = response.price if command.price is None else response.oriented(command.price)
    is_larger = price == response.price and qty > response.qty
    if command.stop_price is not None or not (
        is_larger or book.ladder(response.side).is_better(price, response.price)
    ):
        return rules.RESPONSE_IS_FIRM
    reason = check_terms(book, qty, command.price, any_tick=price % CENT == 0)
    reason = reason or _check_new_id(exchange, response, command) or check_risk(exchange, response)
    if reason is not None:
        return reason
    _record_replace(exchange, response, command, qty, price, None, keeps_priority=False)
    response.qty, response.leaves, response.price = qty, qty, price
    response.priority = exchange.next_priority()
    _rename(exchange, response, command.new_id)
    return None


def _record_replace(
    exchange: Exchange,
    order: Interest,
    command: commands.Replace,
    qty: int,
    price: int,
    stop_price: int | None,
    keeps_priority: bool,
) -> None:
    exchange.journal.record(
        events.Replaced(
            order_id=order.order_id,
            member=order.member,
            id=order.id if command.new_id is None else command.new_id,
            qty=qty,
            price=limit_of(order.oriented(price)),
            kept_priority=keeps_priority,
            stop_price=stop_price,
            venue=order.book.venue,
            risk_group=order.risk_group,
            strategy=None if order.book.strategy is None else order.book.series,
        )
    )


def _rename(exchange: Exchange, order: Interest, new_id: str | None) -> None:
    if new_id is not None:
        exchange.members[order.member].remove(order)
        order.id = new_id
        exchange.admit(order)


def _check_new_id(exchange: Exchange, order: Interest, command: commands.Replace) -> Reason | None:
    if command.new_id is None or command.new_id == order.id:
        return None
    return check_id(exchange.members[order.member], command.new_id)


def _check_replace(
    exchange: Exchange,
    order: Interest,
    command: commands.Replace,
    qty: int,
    price: int,
    keeps_priority: bool,
) -> Reason | None:
    option_class, is_stop = order.book.option_class, order.place is Place.STOP
    if command.stop_price is not None and not is_stop:
        return rules.BAD_COMBINATION.about("stop_price on an order that is not a waiting stop")
    reason = check_terms(order.book, qty, command.price)
    reason = reason or check_terms(order.book, qty, command.stop_price)
    reason = reason or _check_new_id(exchange, order, command)
    if reason is not None or keeps_priority:
        return reason
    # Anything but a cut in size is a new order, and is checked as one.
    reason = check_risk(exchange, order) or directed.check_order(exchange, order, price, None)
    if is_stop:
        return reason or (rules.STOP_IN_LIMIT_STATE if option_class.limit_state else None)
    if price != order.price:
        return reason or check_limit(order, price)
    return reason


def _seek_improvement(exchange: Exchange, order: Interest) -> None:
    """Exposes a marked order if it could trade now. Rule 722(b)(3)(iii)."""
    exposure_end.make_way(exchange, order)
    if order.place is Place.GONE:
        return
    if is_executable(order):
        price_improvement.begin(exchange, order)
    else:
        execute(exchange, order)


def _enter(exchange: Exchange, order: Interest, maker: str | None) -> None:
    # Until the class opens no maker can act on an order, so it gathers with the rest.
    if maker is not None and order.book.is_open:
        directed.direct(exchange, order, maker)
    elif order.is_marked:
        _seek_improvement(exchange, order)
    elif order.stop_price is None:
        execute(exchange, order)
    else:
        order.priority = exchange.next_priority()
        exchange.rest(order, Place.STOP)
