"""Letting in an agency order with its contra side. Rules 716(d) and (e), 721 and 723."""

from typing import Final

from strikebook.matcher import editions, rules
from strikebook.matcher.auctions import directed
from strikebook.matcher.auctions.mechanisms import (
    check_size,
    has_customer_at,
    is_passed_on_its_own_side,
    outlives_its_pim,
    passes_a_customer,
    plan_cross,
)
from strikebook.matcher.complex_orders.exposed_orders import best_exposed
from strikebook.matcher.complex_orders.leg_markets import best_price
from strikebook.matcher.fills.cancels import end_exposure
from strikebook.matcher.matching.exposure import expose
from strikebook.matcher.matching.price_priority import carry_out
from strikebook.matcher.protections.admission import (
    admit,
    build_order,
    check_complex_privilege,
    check_parties,
    check_terms,
    count_order,
)
from strikebook.matcher.protections.order_types import conflict_with_auction
from strikebook.matcher.rules import Reason
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import Interest, opposite_of
from strikebook.schemas.generated import commands
from strikebook.schemas.generated.enums import Capacity, CrossMechanism, Mechanism, Side
from strikebook.schemas.values.prices import CENT, format_price

# A cross that names a Directed Order takes these fields from that order.
_AGENCY_FIELDS: Final = ("id", "capacity", "side", "qty", "account", "legs", "effect")


def enter_cross(exchange: Exchange, command: commands.Cross) -> Reason | None:
    """Emits accepted for each side, then exposed; or the trade, for a cross that has no auction."""
    is_directed = command.to_member is not None or command.to_id is not None
    order = _directed_order(exchange, command) if is_directed else _agency_order(exchange, command)
    if isinstance(order, Reason):
        return order
    price = order.price if command.price is None else order.oriented(command.price)
    if is_directed:
        due = directed.price_due(order)
        price = due if command.price is None else price
        if order.book.ladder(order.side).is_better(price, due):
            return rules.WORSE_THAN_DUE.about(format_price(due))
    contra = _contra_side(command, order, price)
    reason = check_parties(exchange, contra) or _check(exchange, command, order, contra)
    if reason is not None:
        return reason

    if order.exposure is not None:
        end_exposure(exchange, order.exposure, rules.ENTERED_INTO_PIM)
        if not outlives_its_pim(order):
            exchange.undirect(order)
    else:
        admit(exchange, order, command.effect)
        count_order(exchange, order)
    admit(exchange, contra, None)
    count_order(exchange, contra)
    rule = _rule(command.mechanism, order)
    if _is_immediate(command.mechanism):
        carry_out(exchange, order, plan_cross(order, contra), rule)
    else:
        mechanism, length_ms = (
            Mechanism(command.mechanism.value),
            order.book.option_class.terms.auction_ms,
        )
        expose(exchange, order, mechanism, price, length_ms, rule, contra, command.auto_match)
    return None


def _as_order(command: commands.Cross, **stand_ins: object) -> commands.Order:
    fields = {name: getattr(command, name) for name in commands.Order.FIELDS}
    fields.update(stand_ins)
    return commands.Order(**fields)


def _agency_order(exchange: Exchange, command: commands.Cross) -> Interest | Reason:
    for name in _AGENCY_FIELDS[:4]:
        if getattr(command, name) is None:
            return rules.BAD_COMBINATION.about(f"a cross needs {name}")
    is_single_pim = command.mechanism is CrossMechanism.PIM and command.legs is None
    may_be_iso = is_single_pim and exchange.edition.has(editions.PIM_MAY_BE_AN_ISO)
    plain = _as_order(command, iso=command.iso and not may_be_iso)
    if (conflict := _conflict_with_crossing(plain)) is not None:
        return rules.BAD_COMBINATION.about(conflict)
    order = build_order(exchange, _as_order(command))
    if isinstance(order, Reason):
        return order
    if command.contra_id == order.id:
        return rules.DUPLICATE_ID
    return check_parties(exchange, order) or order


def _directed_order(exchange: Exchange, command: commands.Cross) -> Interest | Reason:
    order = directed.find_pending(exchange, command.member, command.to_member, command.to_id)
    if isinstance(order, Reason):
        return order
    if command.mechanism is not CrossMechanism.PIM:
        return rules.BAD_COMBINATION.about("a Directed Order can be entered only into the PIM")
    for name in _AGENCY_FIELDS:
        if getattr(command, name) is not None:
            return rules.BAD_COMBINATION.about(f"{name} with to_id")
    if not order.book.involves(command.series):
        return rules.NOT_DIRECTED.about(f"it is in {order.book.series}")
    plain = _as_order(command, id="", capacity=order.capacity, side=order.side, qty=1, price=1)
    conflict = _conflict_with_crossing(plain)
    return order if conflict is None else rules.BAD_COMBINATION.about(conflict)


def _conflict_with_crossing(order: commands.Order) -> str | None:
    return "block in a cross" if order.block else conflict_with_auction(order)


def _contra_side(command: commands.Cross, order: Interest, price: int) -> Interest:
    account = command.member if command.contra_account is None else command.contra_account
    side, capacity = opposite_of(order.side), command.contra_capacity
    contra = Interest(order.book, command.member, account, capacity, side, price, order.leaves)
    contra.id = command.contra_id
    contra.risk_group = command.risk_group
    contra.flipped = order.flipped
    return contra


def _is_immediate(mechanism: CrossMechanism) -> bool:
    return mechanism is CrossMechanism.CUSTOMER or mechanism is CrossMechanism.QCC


def _rule(mechanism: CrossMechanism, order: Interest) -> str:
    is_complex = order.book.strategy is not None
    if mechanism is CrossMechanism.PIM:
        return rules.COMPLEX_PIM if is_complex else rules.PIM
    if _is_immediate(mechanism):
        return rules.QCC if mechanism is CrossMechanism.QCC else rules.CUSTOMER_CROSS
    if is_complex:
        return rules.COMPLEX_AUCTION
    return rules.FACILITATION if mechanism is CrossMechanism.FACILITATION else rules.SOLICITATION


def _check(
    exchange: Exchange, command: commands.Cross, order: Interest, contra: Interest
) -> Reason | None:
    book, mechanism, price = order.book, command.mechanism, contra.price
    rule = _rule(mechanism, order)
    least: int | None = getattr(book.option_class.terms, f"{mechanism}_min_qty", None)
    is_on_tick = _is_immediate(mechanism) and book.edition.has(editions.CROSSES_ARE_ON_THE_TICK)
    reason = check_terms(book, order.leaves, price, any_tick=price % CENT == 0 and not is_on_tick)
    reason = reason or check_size(exchange, order, least, rule)
    if reason is not None:
        return reason
    if (conflict := _conflict(command, order, contra)) is not None:
        return rules.BAD_COMBINATION.about(conflict)
    if (reason := check_complex_privilege(exchange, order, rule)) is not None:
        return reason
    if mechanism is CrossMechanism.PIM and book.pim is not None:
        return rules.PIM_UNDER_WAY.under(rule)
    check_price = _check_price if book.strategy is None else _check_net_price
    reason = check_price(mechanism, order, price) or _check_solicitation(mechanism, order, price)
    if reason is None and mechanism is CrossMechanism.FACILITATION and passes_a_customer(order):
        reason = rules.CUSTOMER_AT_PRICE
    return None if reason is None else reason.under(rule)


def _conflict(command: commands.Cross, order: Interest, contra: Interest) -> str | None:
    mechanism = command.mechanism
    if _is_immediate(mechanism) and order.book.strategy is not None:
        return f"a {mechanism} cross is for single series"
    are_customers = order.capacity is contra.capacity is Capacity.PRIORITY_CUSTOMER
    if mechanism is CrossMechanism.CUSTOMER and not are_customers:
        return "a customer cross is between two Priority Customers"
    if command.auto_match is None:
        return None
    if _is_immediate(mechanism) or mechanism is CrossMechanism.SOLICITATION:
        return f"auto_match in a {mechanism} cross"
    is_worse = order.book.ladder(order.side).is_better(
        order.oriented(command.auto_match), contra.price
    )
    if is_worse or check_terms(order.book, 1, command.auto_match, any_tick=True) is not None:
        return "auto_match is not a price at or better than the cross price"
    return None


def _check_price(mechanism: CrossMechanism, order: Interest, price: int) -> Reason | None:
    book = order.book
    own, facing = book.ladder(order.side), book.opposite(order.side)
    # In a facilitation, this venue's better prices go to the order at the end.
    is_strict = mechanism is CrossMechanism.PIM or _is_immediate(mechanism)
    facing_best = facing.best_for(order) if is_strict else facing.away
    if own.is_better(own.best_for(order), price) or facing.is_better(facing_best, price):
        return rules.OUTSIDE_NBBO
    if mechanism is CrossMechanism.PIM:
        is_at_facing = facing.shown_size > 0 and facing.shown_price == price
        is_at_own = own.sign * (price - own.local_best()) < CENT
        if is_at_facing or (is_at_own and book.edition.has(editions.PIM_BETTERS_ITS_OWN_SIDE)):
            return rules.NO_IMPROVEMENT
    if _is_immediate(mechanism) and has_customer_at(order, price):
        return rules.CUSTOMER_AT_PRICE
    return None


def _check_net_price(mechanism: CrossMechanism, order: Interest, price: int) -> Reason | None:
    """A complex PIM must beat its book and the legs, on both sides. The NBBO does not apply."""
    book = order.book
    if mechanism is not CrossMechanism.PIM:
        return rules.THROUGH_THE_BOOK if is_passed_on_its_own_side(order, price) else None
    for side in Side:
        if not book.ladder(side).is_better(price, best_price(book, side)):
            return rules.NO_IMPROVEMENT
    is_behind = not book.ladder(order.side).is_better(price, best_exposed(book, order.side))
    if is_behind and book.edition.has(editions.AUCTIONS_TAKE_EXPOSED_ORDERS):
        return rules.NO_IMPROVEMENT
    return None


def _check_solicitation(mechanism: CrossMechanism, order: Interest, price: int) -> Reason | None:
    """A better net price from the legs is no reason to refuse it, since 716.08 provides for one."""
    book, facing = order.book, order.book.opposite(order.side)
    is_through = mechanism is CrossMechanism.SOLICITATION and facing.is_better(
        facing.local_best(), price
    )
    if is_through and book.edition.has(editions.SOLICITATIONS_STAY_INSIDE_THE_BOOK):
        return rules.THROUGH_THE_BOOK
    return None
