"""What every kind of order passes on its way in. Rules 708 to 712, 714(d) and 810(f)."""

from strikebook.matcher import editions, rules
from strikebook.matcher.complex_orders.strategies import check_still_trades, find_book
from strikebook.matcher.risk_counts import (
    COMPLEX_ORDERS,
    REGULAR_ORDERS,
    STOCK_COMPLEX_ORDERS,
)
from strikebook.matcher.rules import Reason
from strikebook.matcher.state.book import Book
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import Interest, limit_of, market_price, opposite_of
from strikebook.matcher.state.member import Member
from strikebook.schemas.generated import commands
from strikebook.schemas.generated.enums import Capacity, Effect, Role, Venue
from strikebook.schemas.values.prices import CENT, MAX_PRICE, format_price


def admit(exchange: Exchange, order: Interest, effect: Effect | None) -> None:
    """Give the order its id. Emits accepted."""
    order.order_id = exchange.next_order_id()
    exchange.admit(order)
    exchange.add_strategy(order.book)
    exchange.journal.record(
        order.as_accepted(
            order_id=order.order_id,
            venue=order.book.venue,
            member=order.member,
            id=order.id,
            account=order.account,
            capacity=order.capacity,
            series=order.entered_series(),
            side=order.entered_side(),
            qty=order.qty,
            price=limit_of(order.oriented(order.price)),
            effect=effect,
            responds_to=None if order.exposure is None else order.exposure.order.order_id,
            strategy=None if order.book.strategy is None else order.book.series,
        )
    )


def find_order(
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
    if series is not None and not order.book.involves(series):
        return rules.UNKNOWN_ORDER.about(f"in {series}")
    return order


def check_id(member: Member, id: str) -> Reason | None:
    if not id:
        return rules.out_of_range("id", "at least one character")
    return rules.DUPLICATE_ID if id in member.orders else None


def check_maker(exchange: Exchange, name: str) -> Reason | None:
    member = exchange.members.get(name)
    if member is None:
        return rules.UNKNOWN_MEMBER.about(name)
    return None if member.role is Role.MARKET_MAKER else rules.NOT_A_MAKER


def check_parties(exchange: Exchange, order: Interest) -> Reason | None:
    member, account = exchange.members.get(order.member), exchange.accounts.get(order.account)
    if member is None:
        return rules.UNKNOWN_MEMBER.about(order.member)
    if account is None:
        return rules.UNKNOWN_ACCOUNT.about(order.account)
    if account.member != member.name:
        return rules.FOREIGN_ACCOUNT.about(order.account)
    if member.role is Role.MARKET_MAKER:
        is_own = order.capacity is Capacity.MARKET_MAKER or order.capacity is Capacity.FIRM
        if not is_own and (not account.affiliate or member.name in order.book.option_class.makers):
            return rules.AGENCY_ORDER
    if order.preferred is not None and order.preferred not in exchange.members:
        return rules.UNKNOWN_MEMBER.about(order.preferred)
    return check_risk(exchange, order) or check_id(member, order.id)


def check_complex_privilege(exchange: Exchange, order: Interest, rule: str) -> Reason | None:
    """The complex auctions, and a complex order's preferred maker, are for brokers alone."""
    is_barred = (
        order.book.strategy is not None and exchange.members[order.member].role is not Role.EAM
    )
    if is_barred and exchange.edition.has(editions.COMPLEX_PRIVILEGES_ARE_FOR_EAMS):
        return rules.ONLY_FOR_EAMS.under(rule)
    return None


def check_risk(exchange: Exchange, order: Interest) -> Reason | None:
    risk = exchange.risk
    if risk.kills and risk.is_killed(order.member, order.risk_group, order.book.venue):
        return rules.KILL_SWITCH
    tripped = risk.governing(order.member, order.risk_group, order.book.venue).tripped
    return None if tripped is None else rules.RISK_ENGAGED.about(tripped.value)


def count_order(exchange: Exchange, order: Interest) -> None:
    strategy = order.book.strategy
    number = REGULAR_ORDERS
    if strategy is not None:
        number = STOCK_COMPLEX_ORDERS if strategy.shares else COMPLEX_ORDERS
    program = exchange.risk.governing(order.member, order.risk_group, order.book.venue)
    exchange.risk.count(program, number, 1, exchange.journal.now)


def check_terms(book: Book, qty: int, price: int | None, any_tick: bool = False) -> Reason | None:
    option_class, strategy = book.option_class, book.strategy
    if qty <= 0:
        return rules.BAD_QUANTITY.about(str(qty))
    largest = qty if strategy is None else qty * max([abs(leg.ratio) for leg in strategy.legs])
    if largest > option_class.terms.max_order_qty:
        return rules.TOO_LARGE.about(f"{largest} > {option_class.terms.max_order_qty}")
    if price is None:
        return None
    if strategy is not None:
        is_valid = abs(price) <= MAX_PRICE and (strategy.shares != 0 or price % CENT == 0)
        return None if is_valid else rules.BAD_NET_PRICE.about(format_price(price))
    if not 0 < price <= MAX_PRICE:
        return rules.BAD_PRICE.about(format_price(price))
    tick = option_class.tick(price)
    if price % tick and not any_tick:
        return rules.OFF_TICK.about(f"{format_price(price)} in ticks of {format_price(tick)}")
    return None


def build_order(exchange: Exchange, command: commands.Order) -> Interest | Reason:
    """Returns the order with its side and price as its book has them."""
    found = find_book(exchange, command.series, command.legs, command.venue)
    if isinstance(found, Reason):
        return found
    book, flipped = found
    if (reason := check_still_trades(exchange, book)) is not None:
        return reason
    side = opposite_of(command.side) if flipped else command.side
    account = command.member if command.account is None else command.account
    order = Interest(
        book, command.member, account, command.capacity, side, market_price(side), command.qty
    )
    order.take_terms_of_order(command)
    order.id = command.id
    order.flipped = flipped
    if command.price is not None:
        order.price = order.oriented(command.price)
    return order
