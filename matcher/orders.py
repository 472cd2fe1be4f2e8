"""Entering, cancelling and replacing orders. Rules 711, 715 and 810(f).

Each handler returns the reason for a reject, or None once it has acted.
"""

from strikebook.matcher import rules
from strikebook.matcher.book import Book, Interest, limit_of, market_price
from strikebook.matcher.checks import check_price_protection, check_terms
from strikebook.matcher.exchange import Exchange, Member
from strikebook.matcher.rules import Reason
from strikebook.matcher.trading import cancel, execute, publish
from strikebook.schemas import commands, events
from strikebook.schemas.enums import Capacity, Role, TimeInForce, Venue


def enter_order(exchange: Exchange, command: commands.Order) -> Reason | None:
    """Emits accepted, then what `execute` does, then top_of_book."""
    member = exchange.members.get(command.member)
    if member is None:
        return rules.UNKNOWN_MEMBER.about(command.member)
    if (command.series is None) == (command.legs is None):
        return rules.ONE_INSTRUMENT.about("series or legs")
    if (field := _unsupported(command)) is not None:
        return rules.UNSUPPORTED.about(field)
    series = exchange.series.get(command.series or "")
    if series is None:
        return rules.UNKNOWN_SERIES.about(command.series or "")
    book = series.book(command.venue)
    account = command.member if command.account is None else command.account
    reason = _check_parties(exchange, member, account, book, command) or _check_order(book, command)
    if reason is not None:
        return reason

    order = Interest(
        book,
        member.name,
        account,
        command.capacity,
        command.side,
        market_price(command.side) if command.price is None else command.price,
        command.qty,
        exchange.next_order_id(),
        command.id,
        command.tif,
        command.preferred,
    )
    exchange.journal.record(
        events.Accepted(
            order_id=order.order_id,
            venue=book.venue,
            member=order.member,
            id=order.id,
            account=account,
            capacity=order.capacity,
            series=book.series,
            side=order.side,
            qty=order.qty,
            price=command.price,
            tif=order.tif,
            preferred=order.preferred,
            effect=command.effect,
            risk_group=command.risk_group,
        )
    )
    execute(exchange, order)
    publish(exchange, book)
    return None


def cancel_order(exchange: Exchange, command: commands.Cancel) -> Reason | None:
    """Emits cancelled, then top_of_book."""
    order = _find(exchange, command.member, command.id, command.venue, command.series)
    if isinstance(order, Reason):
        return order
    cancel(exchange, order, rules.MEMBER_CANCEL)
    publish(exchange, order.book)
    return None


def replace_order(exchange: Exchange, command: commands.Replace) -> Reason | None:
    """Emits replaced and, unless it kept its place, what `execute` does; or else cancelled."""
    order = _find(exchange, command.member, command.id, command.venue, command.series)
    if isinstance(order, Reason):
        return order
    if command.qty is None and command.price is None and command.new_id is None:
        return rules.EMPTY_REPLACE
    qty = order.qty if command.qty is None else command.qty
    if 0 <= qty <= order.qty - order.leaves:
        cancel(exchange, order, rules.REPLACED_BELOW_FILLS)
    else:
        price = order.price if command.price is None else command.price
        new_id = order.id if command.new_id is None else command.new_id
        reason = check_terms(order.book.option_class, qty, command.price)
        if reason is None and price != order.price:
            reason = check_price_protection(order.book, order.side, price)
        if reason is None and new_id != order.id:
            reason = _check_id(exchange.members[order.member], new_id)
        if reason is not None:
            return reason
        _amend(exchange, order, qty, price, new_id)
    publish(exchange, order.book)
    return None


def _amend(exchange: Exchange, order: Interest, qty: int, price: int, new_id: str) -> None:
    keeps_priority = price == order.price and qty <= order.qty
    exchange.journal.record(
        events.Replaced(
            order_id=order.order_id,
            member=order.member,
            id=new_id,
            qty=qty,
            price=limit_of(price),
            kept_priority=keeps_priority,
        )
    )
    if keeps_priority:
        exchange.reduce(order, order.qty - qty)
        live = exchange.members[order.member].orders
        del live[order.id]
        live[new_id] = order
    else:
        exchange.lift(order)
        order.leaves += qty - order.qty
    order.qty = qty
    order.price = price
    order.id = new_id
    if not keeps_priority:
        execute(exchange, order)


def _find(
    exchange: Exchange, name: str, id: str, venue: Venue | None, series: str | None
) -> Interest | Reason:
    member = exchange.members.get(name)
    if member is None:
        return rules.UNKNOWN_MEMBER.about(name)
    order = member.orders.get(id)
    if order is None:
        return rules.UNKNOWN_ORDER
    if venue is not None and venue is not order.book.venue:
        return rules.UNKNOWN_ORDER.about(f"on {venue}")
    if series is not None and series != order.book.series:
        return rules.UNKNOWN_ORDER.about(f"in {series}")
    return order


def _check_id(member: Member, id: str) -> Reason | None:
    if not id:
        return rules.BAD_VALUE.about("id")
    return rules.DUPLICATE_ID if id in member.orders else None


def _check_parties(
    exchange: Exchange, member: Member, account_name: str, book: Book, command: commands.Order
) -> Reason | None:
    account = exchange.accounts.get(account_name)
    if account is None:
        return rules.UNKNOWN_ACCOUNT.about(account_name)
    if account.member != member.name:
        return rules.FOREIGN_ACCOUNT.about(account_name)
    if member.role is Role.MARKET_MAKER:
        is_own = command.capacity is Capacity.MARKET_MAKER or command.capacity is Capacity.FIRM
        if not is_own and (not account.affiliate or member.name in book.option_class.makers):
            return rules.AGENCY_ORDER
    if command.preferred is not None and command.preferred not in exchange.members:
        return rules.UNKNOWN_MEMBER.about(command.preferred)
    return _check_id(member, command.id)


def _check_order(book: Book, command: commands.Order) -> Reason | None:
    reason = check_terms(book.option_class, command.qty, command.price)
    if reason is not None:
        return reason
    if command.price is not None:
        return check_price_protection(book, command.side, command.price)
    if command.tif is TimeInForce.GTC:
        return rules.LASTING_MARKET_ORDER
    return rules.MARKET_IN_LIMIT_STATE if book.option_class.limit_state else None


def _unsupported(command: commands.Order) -> str | None:
    """The first field that asks for something which this matcher cannot do."""
    tif = command.tif
    if tif is TimeInForce.GTD or tif is TimeInForce.FOK or tif is TimeInForce.OPENING:
        return f"tif {tif}"
    if command.legs is not None:
        return "legs"
    if command.expire_date is not None:
        return "expire_date"
    if command.stop_price is not None:
        return "stop_price"
    if command.display_qty is not None:
        return "display_qty"
    if command.all_or_none:
        return "all_or_none"
    if command.min_qty is not None:
        return "min_qty"
    if command.iso:
        return "iso"
    if command.add_liquidity is not None:
        return "add_liquidity"
    if command.directed_to is not None:
        return "directed_to"
    if command.price_improvement:
        return "price_improvement"
    return "block" if command.block else None
