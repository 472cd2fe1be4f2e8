"""`explain`: joins a fill's recorded figures to the book that the allocator saw."""

from strikebook import time_travel
from strikebook.ladder import terms_of
from strikebook.logs.base import Shard
from strikebook.matcher.rules import Reason
from strikebook.matcher.strategies import find_book
from strikebook.projections.explanation import Allocation, Party
from strikebook.schemas.enums import Side, Venue
from strikebook.schemas.errors import VerificationError


def parties(shard: Shard, allocation: Allocation) -> list[Party] | None:
    """Who stood at the price or better. None if this version does not give the recorded events."""
    try:
        exchange = time_travel.before_event(shard, allocation.fills[0]["seq"]).exchange
    except VerificationError:
        return None
    name, price = allocation.book, allocation.price
    series, legs = (None, name) if " " in name else (name, None)
    found = find_book(exchange, series, legs, Venue(allocation.trade["venue"]))
    if isinstance(found, Reason):
        return None
    side = found[0].ladder(Side(allocation.side))
    standing = [
        Party(
            each.member,
            None if each.is_quote else each.id,
            None if each.is_quote else each.order_id,
            each.capacity.value,
            each.leaves,
            each.shown,
            terms_of(each),
            each.price == price,
            each.is_contingent,
        )
        for each in side.interests()
        if not side.is_better(price, each.price)
    ]
    if side.legging is not None and side.legging.price == price:
        order, qty = side.legging.parent, side.legging.qty
        who = order.member, order.id, order.order_id, order.capacity.value
        standing.append(Party(*who, qty, qty, "legging order"))
    return standing
