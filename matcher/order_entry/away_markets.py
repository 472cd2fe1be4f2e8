"""Other exchanges: their quotes, and routed orders' results. Rule 1901."""

from strikebook.matcher import rules
from strikebook.matcher.auctions.exposure_end import make_way_again
from strikebook.matcher.fills.cancels import cancel
from strikebook.matcher.matching.price_priority import sweep
from strikebook.matcher.matching.remainder import RETURNED, handle_remainder
from strikebook.matcher.protections.admission import find_order
from strikebook.matcher.rules import Reason
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import limit_of
from strikebook.schemas.generated import commands, events
from strikebook.schemas.generated.enums import Place
from strikebook.schemas.values.prices import MAX_PRICE


def set_away_quote(exchange: Exchange, command: commands.AwayQuote) -> Reason | None:
    """Emits away_quoted. Orders already displayed stay: the other exchange did the locking."""
    series = exchange.series.get(command.series)
    if series is None:
        return rules.UNKNOWN_SERIES.about(command.series)
    reason = _check_side(command.bid, command.bid_size)
    if (reason := reason or _check_side(command.ask, command.ask_size)) is not None:
        return reason
    book = series.book(command.venue)
    # Feeds show an empty side as a price or a size of zero.
    book.bids.away = command.bid if command.bid and command.bid_size != 0 else book.bids.absent
    book.asks.away = command.ask if command.ask and command.ask_size != 0 else book.asks.absent
    bid, ask = limit_of(book.bids.away), limit_of(book.asks.away)
    exchange.journal.record(
        events.AwayQuoted(
            venue=book.venue,
            series=book.series,
            bid=bid,
            bid_size=0 if bid is None else command.bid_size or 0,
            ask=ask,
            ask_size=0 if ask is None else command.ask_size or 0,
        )
    )
    exchange.touch(book)
    return None


def take_route_result(exchange: Exchange, command: commands.RouteResult) -> Reason | None:
    """Emits route_returned. The remainder trades here or rests, but is not sent out again."""
    order = find_order(exchange, command.member, command.id, command.venue, command.series)
    if isinstance(order, Reason):
        return order
    if order.place is not Place.ROUTED:
        return rules.NOT_AWAY
    qty, price = command.qty, command.price
    if not 0 <= qty <= order.leaves:
        return rules.BAD_ROUTE_RESULT.about(f"qty is not from 0 to {order.leaves}")
    if qty and (price is None or not 0 < price <= MAX_PRICE or not order.reaches(price)):
        return rules.BAD_ROUTE_RESULT.about("price is missing or outside the limit")
    exchange.journal.record(
        events.RouteReturned(
            order_id=order.order_id,
            member=order.member,
            id=order.id,
            account=order.account,
            series=order.book.series,
            side=order.side,
            qty=qty,
            price=price if qty else None,
            rule=rules.ROUTING,
        )
    )
    exchange.lift(order)
    exchange.resize(order, order.leaves - qty, 0)
    if order.cancel_reason is not None:
        cancel(exchange, order, order.cancel_reason)
    elif order.leaves:
        make_way_again(exchange, order, [])
        if order.book.is_open and order.is_live():
            sweep(exchange, order)
        handle_remainder(exchange, order, RETURNED)
    return None


def _check_side(price: int | None, size: int | None) -> Reason | None:
    if size and price is None:
        return rules.HALF_QUOTE
    if size is not None and size < 0:
        return rules.BAD_QUANTITY.about(str(size))
    return rules.BAD_PRICE if price is not None and not 0 <= price <= MAX_PRICE else None
