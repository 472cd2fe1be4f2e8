"""Trading against the book: best price first, at the resting price. Rules 713 and 714(a)."""

from strikebook.matcher import rules
from strikebook.matcher.allocation import Entitlement, Share, allocate, find_entitlement
from strikebook.matcher.book import Interest, opposite_of
from strikebook.matcher.counting import REGULAR_CONTRACTS, guard_key
from strikebook.matcher.exchange import Exchange
from strikebook.schemas import events
from strikebook.schemas.enums import BookKind, Place, Side


def sweep(exchange: Exchange, incoming: Interest, has_entitlements: bool = True) -> None:
    """Trade all that the book gives, if that meets the order's own least size.

    Emits trade, then refilled.
    """
    levels = incoming.book.opposite(incoming.side).levels
    if not levels or not incoming.reaches(levels[-1].price):
        return
    shares = plan(incoming, has_entitlements)
    if sum([share.qty for share in shares]) >= incoming.least_fill():
        for share in shares:
            price = share.interest.price
            trade(exchange, incoming, share, share.qty, price, share.rule(), incoming.side)
        refill(exchange, shares)


def plan(incoming: Interest, has_entitlements: bool) -> list[Share]:
    """What the order would get, price by price. Only an ISO goes past the away quote."""
    book = incoming.book
    ladder, own_away = book.opposite(incoming.side), book.ladder(incoming.side).away
    shares: list[Share] = []
    left = incoming.leaves
    for level in reversed(ladder.levels):
        is_through = ladder.is_better(ladder.away, level.price)
        if left == 0 or not incoming.reaches(level.price) or (is_through and not incoming.iso):
            break
        entitlement: Entitlement | None = None
        if has_entitlements and not shares:
            preferred = None if is_through else incoming.preferred
            side = opposite_of(incoming.side)
            entitlement = find_entitlement(book, side, level.price, incoming.qty, preferred)
        # A hidden order's price was never protected, so it may not trade through either.
        with_contingent = not ladder.is_better(level.price, own_away)
        left = allocate(level, left, entitlement, with_contingent, shares)
    return shares


def trade(
    exchange: Exchange,
    taker: Interest,
    share: Share,
    qty: int,
    price: int,
    rule: str,
    aggressor: Side | None,
) -> None:
    """Fill `taker` against the holder of `share`. Emits trade."""
    book = taker.book
    buyer, seller = (taker, share.interest) if taker.side is Side.BUY else (share.interest, taker)
    exchange.journal.record(
        events.Trade(
            trade_id=exchange.next_trade_id(),
            date=exchange.date,
            venue=book.venue,
            series=book.series,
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
            tier=share.tier,
            to_allocate=share.to_allocate,
            own_size=share.own_size,
            total_size=share.total_size,
            percent=share.percent,
        )
    )
    book.last_price = price
    book.high = max(book.high, price)
    book.low = min(book.low or price, price)
    _fill(exchange, buyer, qty)
    _fill(exchange, seller, qty)


def refill(exchange: Exchange, shares: list[Share]) -> None:
    """Top up the reserve orders that traded, each behind all that is displayed. Rule 715(g)."""
    reserves = [share.interest for share in shares if share.interest.display_qty is not None]
    for order in by_time(reserves):
        if order.place is Place.BOOK and order.shown < order.full_display():
            exchange.lift(order)
            display(exchange, order)
            exchange.journal.record(
                events.Refilled(order_id=order.order_id, shown=order.shown, rule=rules.RESERVE)
            )


def display(exchange: Exchange, interest: Interest) -> None:
    """Put it on the book, last in time."""
    interest.shown = interest.full_display()
    interest.priority = exchange.next_priority()
    exchange.rest(interest, Place.BOOK)


def by_time(interests: list[Interest]) -> list[Interest]:
    return sorted(interests, key=_priority) if len(interests) > 1 else interests


def _priority(interest: Interest) -> int:
    return interest.priority


def _fill(exchange: Exchange, interest: Interest, qty: int) -> None:
    """Reduce it, and add to its member's risk counts. `settle` acts on them afterwards."""
    exchange.resize(interest, interest.leaves - qty, max(interest.shown - qty, 0))
    book, now = interest.book, exchange.journal.now
    if not interest.is_quote:
        program = exchange.risk.governing(interest.member, interest.risk_group, book.venue)
        exchange.risk.count(program, REGULAR_CONTRACTS, qty, now)
    elif exchange.guards:
        key = guard_key(interest.member, book.option_class.symbol, BookKind.REGULAR, book.venue)
        guard = exchange.guards.get(key)
        if guard is not None:
            net = qty if interest.side is Side.BUY else -qty
            guard.count(now, qty, net, net if book.is_call else -net)
            if guard not in exchange.guards_hit:
                exchange.guards_hit.append(guard)
