"""Recording a fill, and what it does to the two parties. Rules 713 and 715(g)."""

from strikebook.matcher import editions, rules
from strikebook.matcher.fills.allocation import Allotment
from strikebook.matcher.risk_counts import COMPLEX_CONTRACTS, REGULAR_CONTRACTS, guard_key
from strikebook.matcher.state.book import Book
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import Interest, by_time
from strikebook.schemas.generated import events
from strikebook.schemas.generated.enums import BookKind, Place, Side


def trade(
    exchange: Exchange,
    taker: Interest,
    allotment: Allotment,
    qty: int,
    rule: str,
    aggressor: Side | None,
) -> None:
    """Fill `taker` against the holder of `allotment`, in one series. Emits trade."""
    book = taker.book
    record_trade(
        exchange, book.series, taker, taker.side, allotment, qty, allotment.price, rule, aggressor
    )
    note_price(exchange, book, allotment.price)
    is_buy = taker.side is Side.BUY  # the buyer's risk counts come first
    fill(exchange, taker if is_buy else allotment.interest, qty)
    fill(exchange, allotment.interest if is_buy else taker, qty)


def record_trade(
    exchange: Exchange,
    series: str,
    taker: Interest,
    side: Side,
    allotment: Allotment,
    qty: int,
    price: int,
    rule: str,
    aggressor: Side | None,
    package_id: int | None = None,
) -> None:
    """Emits trade, between `taker` on `side` and the holder of `allotment`."""
    other = allotment.interest
    buyer = taker if side is Side.BUY else other
    seller = other if side is Side.BUY else taker
    exchange.journal.record(
        events.Trade(
            trade_id=exchange.next_trade_id(),
            date=exchange.date,
            venue=buyer.book.venue,
            series=series,
            price=price,
            qty=qty,
            buy_order_id=None if buyer.is_quote else buyer.order_id,
            buy_member=buyer.member,
            buy_account=buyer.account,
            buy_id=None if buyer.is_quote else buyer.id,
            buy_capacity=buyer.capacity,
            buy_risk_group=buyer.risk_group,
            sell_order_id=None if seller.is_quote else seller.order_id,
            sell_member=seller.member,
            sell_account=seller.account,
            sell_id=None if seller.is_quote else seller.id,
            sell_capacity=seller.capacity,
            sell_risk_group=seller.risk_group,
            aggressor=aggressor,
            rule=rule,
            tier=allotment.tier,
            to_allocate=allotment.to_allocate,
            own_size=allotment.own_size,
            total_size=allotment.total_size,
            percent=allotment.percent,
            package_id=package_id,
            allocated=Side.BUY if other is buyer else Side.SELL,
        )
    )


def note_price(exchange: Exchange, book: Book, price: int) -> None:
    """Let the trade that was just recorded elect stops."""
    exchange.set_last_trade(book, exchange.last_trade_id)
    book.last_price = price
    book.high = max(book.high, price)
    book.low = min(book.low or price, price)


def fill(exchange: Exchange, interest: Interest, qty: int) -> None:
    """Reduces the interest, and adds to its member's risk counts for `follow_up` to act on."""
    assert 0 < qty <= interest.leaves or not exchange.edition.has(editions.EVERY_ORDER_ENDS)
    exchange.resize(interest, interest.leaves - qty, max(interest.shown - qty, 0))
    book, now = interest.book, exchange.journal.now
    if interest.is_quote:
        if exchange.guards:
            _count_for_quotes(exchange, interest, qty)
        return
    program = exchange.risk.governing(interest.member, interest.risk_group, book.venue)
    if book.strategy is None:
        exchange.risk.count(program, REGULAR_CONTRACTS, qty, now)
        return
    if not book.strategy.shares:  # Rule 714(d) has no count of stock-option contracts
        exchange.risk.count(program, COMPLEX_CONTRACTS, qty * book.strategy.contracts, now)
    if exchange.guards and exchange.edition.has(editions.COMPLEX_ORDERS_COUNT_FOR_QUOTES):
        _count_for_quotes(exchange, interest, qty)


def _count_for_quotes(exchange: Exchange, filled: Interest, qty: int) -> None:
    book = filled.book
    kind = BookKind.REGULAR if book.strategy is None else BookKind.COMPLEX
    guard = exchange.guards.get(
        guard_key(filled.member, book.option_class.symbol, kind, book.venue)
    )
    if guard is None:
        return
    for leg in book.legs():
        net = qty * leg.ratio if filled.side is Side.BUY else -qty * leg.ratio
        guard.count(exchange.journal.now, abs(net), net, net if leg.book.is_call else -net)
    if guard not in exchange.guards_hit:
        exchange.guards_hit.append(guard)


def refill(exchange: Exchange, allotments: list[Allotment]) -> None:
    """Top up the reserve orders that traded, each behind all that is displayed. Rule 715(g)."""
    reserves = [
        allotment.interest for allotment in allotments if allotment.interest.display_qty is not None
    ]
    for order in by_time(reserves):
        if order.place is Place.BOOK and order.shown < order.full_display():
            exchange.lift(order)
            display(exchange, order)
            exchange.journal.record(
                events.Refilled(order_id=order.order_id, shown=order.shown, rule=rules.RESERVE)
            )


def display(exchange: Exchange, interest: Interest) -> None:
    """Puts the interest on the book, last in time."""
    interest.shown = interest.full_display()
    interest.priority = exchange.next_priority()
    exchange.rest(interest, Place.BOOK)
