"""Continuous trading: best price first, at the resting price. Rules 713 and 714."""

from strikebook.matcher import rules
from strikebook.matcher.allocation import Entitlement, Share, allocate, find_entitlement
from strikebook.matcher.book import Book, Interest, Ladder, Level
from strikebook.matcher.exchange import Exchange
from strikebook.matcher.rules import Reason
from strikebook.schemas import events
from strikebook.schemas.enums import Phase, Side, TimeInForce


def execute(exchange: Exchange, incoming: Interest) -> None:
    """Trade what can be traded, then rest or cancel the balance. Emits trade and cancelled."""
    is_trading = incoming.book.option_class.phase is Phase.OPEN
    if is_trading:
        _sweep(exchange, incoming)
    if incoming.leaves == 0:
        return
    if incoming.tif is TimeInForce.IOC:
        cancel(exchange, incoming, rules.IOC_BALANCE)
    elif is_trading and incoming.is_market:
        cancel(exchange, incoming, rules.MARKET_BALANCE)
    else:
        incoming.priority = exchange.next_priority()
        exchange.rest(incoming)


def _sweep(exchange: Exchange, incoming: Interest) -> None:
    book = incoming.book
    ladder = book.opposite(incoming.side)
    is_first_price = True
    while incoming.leaves:
        level = ladder.best()
        if level is None or not incoming.reaches(level.price):
            return
        entitlement: Entitlement | None = None
        if is_first_price:
            side = Side.SELL if incoming.side is Side.BUY else Side.BUY
            entitlement = find_entitlement(
                book, side, level.price, incoming.qty, incoming.preferred
            )
            is_first_price = False
        for share in allocate(level, incoming.leaves, entitlement):
            trade(exchange, incoming, share, share.qty, level.price, share.rule(), incoming.side)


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
    buyer, seller = (taker, share.interest) if taker.side is Side.BUY else (share.interest, taker)
    exchange.journal.record(
        events.Trade(
            trade_id=exchange.next_trade_id(),
            date=exchange.date,
            venue=taker.book.venue,
            series=taker.book.series,
            price=price,
            qty=qty,
            buy_order_id=None if buyer.is_quote else buyer.order_id,
            buy_member=buyer.member,
            buy_account=buyer.account,
            buy_id=None if buyer.is_quote else buyer.id,
            buy_capacity=buyer.capacity,
            sell_order_id=None if seller.is_quote else seller.order_id,
            sell_member=seller.member,
            sell_account=seller.account,
            sell_id=None if seller.is_quote else seller.id,
            sell_capacity=seller.capacity,
            aggressor=aggressor,
            rule=rule,
            tier=share.tier,
            to_allocate=share.to_allocate,
            own_size=share.own_size,
            total_size=share.total_size,
            percent=share.percent,
        )
    )
    exchange.reduce(buyer, qty)
    exchange.reduce(seller, qty)


def cancel(exchange: Exchange, order: Interest, reason: Reason) -> None:
    """Emits cancelled."""
    exchange.lift(order)
    exchange.journal.record(
        events.Cancelled(
            order_id=order.order_id,
            member=order.member,
            id=order.id,
            qty=order.leaves,
            reason=reason.text,
            rule=reason.rule,
        )
    )


def publish(exchange: Exchange, book: Book) -> None:
    """Emits top_of_book if the displayed market has changed."""
    if refresh_display(book):
        bids, asks = book.bids, book.asks
        exchange.journal.record(
            events.TopOfBook(
                venue=book.venue,
                series=book.series,
                bid=bids.shown_price if bids.shown_size else None,
                bid_size=bids.shown_size,
                ask=asks.shown_price if asks.shown_size else None,
                ask_size=asks.shown_size,
            )
        )


def refresh_display(book: Book) -> bool:
    """Show the book's best prices, and say whether they changed."""
    bid, ask = book.bids.best_limit(), book.asks.best_limit()
    if bid is not None and ask is not None and bid.price >= ask.price:
        # Interest can cross while it gathers for a rotation, and that is no market.
        bid = ask = None
    bid_changed = _show(book.bids, bid)
    return _show(book.asks, ask) or bid_changed


def _show(ladder: Ladder, level: Level | None) -> bool:
    price, size = (0, 0) if level is None else (level.price, level.size)
    changed = price != ladder.shown_price or size != ladder.shown_size
    ladder.shown_price = price
    ladder.shown_size = size
    return changed
