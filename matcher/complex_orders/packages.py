"""Filling a complex order: all its legs at once, each leg's fill a trade. Rules 722 and 715(k)."""

from strikebook.matcher import rules
from strikebook.matcher.complex_orders.leg_markets import Tranche
from strikebook.matcher.complex_orders.legging_orders import LeggingFill
from strikebook.matcher.fills.allocation import Allotment, allocate_in, find_entitlement
from strikebook.matcher.fills.trades import fill, note_price, record_trade
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import Interest, opposite_of
from strikebook.matcher.state.strategy import Leg
from strikebook.schemas.generated import events
from strikebook.schemas.generated.enums import Side, Tier


def trade_with_order(exchange: Exchange, order: Interest, allotment: Allotment, rule: str) -> None:
    """Emits package, then a trade for each leg. These do not elect stops: no leg book traded."""
    book, other = order.book, allotment.interest
    strategy = book.strategy
    assert strategy is not None
    package_id = _record(exchange, order, other, allotment.qty, allotment.price, rule)
    legs = [(leg.book.series, leg.ratio) for leg in strategy.legs]
    if strategy.shares:
        legs.append((book.option_class.symbol, strategy.shares))
    for (name, ratio), price in zip(legs, allotment.leg_prices, strict=True):
        side = order.side if ratio > 0 else opposite_of(order.side)
        qty = allotment.qty * abs(ratio)
        record_trade(exchange, name, order, side, allotment, qty, price, rule, side, package_id)
    fill(exchange, order, allotment.qty)
    fill(exchange, other, allotment.qty)


def trade_with_legs(
    exchange: Exchange, order: Interest, tranche: Tranche, rule: str
) -> list[Allotment]:
    """Emits package, then each leg's trades. Returns the leg books' allotments."""
    assert order.book.strategy is not None
    package_id = _record(exchange, order, None, tranche.qty, tranche.price, rule)
    allotments: list[Allotment] = []
    for leg, entitled in zip(order.book.strategy.legs, tranche.entitled, strict=True):
        allotments += _take_leg(exchange, order, leg, tranche.qty, entitled, package_id)
    fill(exchange, order, tranche.qty)
    return allotments


def trade_with_legging_order(
    exchange: Exchange, taker: Interest, hit: LeggingFill
) -> list[Allotment]:
    """Emits package, the trade with `taker`, and at once the other leg's trades."""
    parent, leg, other = hit.legging.parent, hit.legging.leg, hit.legging.other
    completing = other.book.opposite(other.side(parent.side)).best_displayed()
    assert completing is not None
    net = leg.ratio * hit.price + other.ratio * completing.price
    rule, qty = rules.LEGGING_ORDER, hit.qty
    package_id = _record(exchange, parent, None, qty, net, rule)
    allotment = Allotment(parent, qty, Tier.LEGGING, taker.leaves, hit.legging.qty, hit.legging.qty)
    series = leg.book.series
    record_trade(
        exchange, series, taker, taker.side, allotment, qty, hit.price, rule, taker.side, package_id
    )
    note_price(exchange, leg.book, hit.price)
    fill(exchange, taker, qty)
    allotments = _take_leg(exchange, parent, other, qty, parent.is_entitling(), package_id)
    fill(exchange, parent, qty)
    return allotments


def _take_leg(
    exchange: Exchange, order: Interest, leg: Leg, qty: int, entitled: bool, package_id: int
) -> list[Allotment]:
    """The leg's book allocates as it would for any order."""
    book, side = leg.book, leg.side(order.side)
    allotments: list[Allotment] = []
    left, size = qty * abs(leg.ratio), order.qty * abs(leg.ratio)
    for level in reversed(book.opposite(side).levels):
        if left == 0:
            break
        entitlement = None
        if entitled and not allotments:
            entitlement = find_entitlement(
                book, opposite_of(side), level.price, size, order.preferred
            )
        left = allocate_in(book, level, left, entitlement, False, allotments)
    for allotment in allotments:
        qty, price, rule = allotment.qty, allotment.price, allotment.rule()
        record_trade(
            exchange, book.series, order, side, allotment, qty, price, rule, side, package_id
        )
        note_price(exchange, book, price)
        fill(exchange, allotment.interest, qty)
    return allotments


def _record(
    exchange: Exchange, order: Interest, other: Interest | None, qty: int, net: int, rule: str
) -> int:
    book = order.book
    assert book.strategy is not None
    package = events.Package(
        package_id=exchange.next_package_id(),
        date=exchange.date,
        venue=book.venue,
        strategy=book.series,
        price=net,
        qty=qty,
        contracts=qty * book.strategy.contracts,
        rule=rule,
    )
    for party in [order] if other is None else [order, other]:
        order_id, id = (None, None) if party.is_quote else (party.order_id, party.id)
        if party.side is Side.BUY:
            package.buy_order_id, package.buy_id = order_id, id
            package.buy_member, package.buy_risk_group = party.member, party.risk_group
        else:
            package.sell_order_id, package.sell_id = order_id, id
            package.sell_member, package.sell_risk_group = party.member, party.risk_group
    exchange.journal.record(package)
    return package.package_id
