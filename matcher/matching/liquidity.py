"""What is there to take. Rules 713, 714(a) and 811(e).

Every order asks here, whether it has just come, or waited hidden, or is at the end of an exposure.
The answer is a plan of fills, which changes nothing. At each price, the best first, there are:

1. displayed orders and quotes, with any responses and guests (guests.py) among them;
2. reserves;
3. all-or-none and minimum-quantity orders, where they pass no displayed or away price;
4. the legging order.

An order reaches no further than the away quote, and stops short of an order that is barred to it.
Its allocator only shares out what it is shown. A spread's legs and a rotation take 1 and 2 alone.
tests/matcher/meetings.txt has each taker against each kind of waiting interest.
"""

from strikebook.matcher import editions
from strikebook.matcher.complex_orders.legging_orders import LeggingFill, firm_offer
from strikebook.matcher.complex_orders.net_priority import plan_complex
from strikebook.matcher.complex_orders.strategies import may_leg_in
from strikebook.matcher.fills.allocation import Allocator, Allotment, Fill
from strikebook.matcher.state.interest import Interest, opposite_of
from strikebook.matcher.state.ladder import Level


def plan(
    order: Interest,
    limit: int,
    levels: list[Level],
    allocator: Allocator,
    with_legs: bool | None = None,
    besides: str | None = None,
) -> list[Fill]:
    """Returns what the order would get from `levels`, whose best is last, up to `limit`.

    `with_legs` overrides whether a complex order may also trade with the leg books. A legging order
    of the member `besides` is passed by.
    """
    if order.book.strategy is not None:
        if with_legs is None:
            with_legs = may_leg_in(order.book) and not order.is_quote
        return plan_complex(order, limit, levels, allocator, with_legs)
    ladder, limit = order.book.opposite(order.side), reach(order, limit)
    legging = firm_offer(ladder)
    if legging is not None and legging.parent.member == besides:
        legging = None
    fills: list[Fill] = []
    left, index = order.leaves, len(levels) - 1
    while left:
        level = levels[index] if index >= 0 else None
        if legging is not None and (level is None or ladder.is_better(legging.price, level.price)):
            # A legging order is last at its price, so it trades once that level is used up.
            if not ladder.is_better(limit, legging.price):
                fills.append(LeggingFill(legging, min(left, legging.qty)))
                left -= fills[-1].qty
                allocator.pass_first_price()
            legging = None
        elif level is None or ladder.is_better(limit, level.price):
            break
        else:
            allotments: list[Allotment] = []
            if level.contingent.first is None:
                left = allocator.allot(level, level.price, left, allotments)
            else:
                left = _allot_with_hidden(order, limit, level, allocator, left, allotments)
            fills.extend(allotments)
            index -= 1
    return fills


def size_of(fills: list[Fill]) -> int:
    return sum(fill.qty for fill in fills)


def share_of(party: Interest, fills: list[Fill]) -> int:
    return sum(f.qty for f in fills if isinstance(f, Allotment) and f.interest is party)


def reach(order: Interest, limit: int) -> int:
    """Returns the worst price at which an order in one series may take, within `limit`."""
    ladder = order.book.opposite(order.side)
    if ladder.is_better(ladder.away, limit) and not order.iso:
        limit = ladder.away
    if order.book.barred and not order.is_quote:
        barred = order.book.barred_price(order.member, opposite_of(order.side))
        limit = limit if ladder.is_better(limit, barred) else barred + ladder.sign
    return limit


def meets_a_bar(order: Interest) -> bool:
    """Returns whether the limit reaches a Directed Order that is barred to its member's orders."""
    barred = order.book.barred_price(order.member, opposite_of(order.side))
    return order.reaches(barred) and not order.is_quote


def own_quote(order: Interest) -> Interest | None:
    """Returns its member's quote if the order reaches that, and so may have to pull it."""
    quote = order.book.resting_quote(order.member, opposite_of(order.side))
    return quote if quote is not None and order.reaches(quote.price) else None


def sure_size(order: Interest) -> int:
    """Returns the contracts that the order can count on, whatever trades on its own side first."""
    if order.book.strategy is not None:
        return 0
    ladder, limit, quote = (
        order.book.opposite(order.side),
        reach(order, order.price),
        own_quote(order),
    )
    size = 0 if quote is None else -quote.leaves
    for level in reversed(ladder.levels):
        if ladder.is_better(limit, level.price) or size >= order.leaves:
            break
        size += level.firm
    return max(size, 0)


def prices_for(order: Interest) -> list[int]:
    """Returns each price in one series at which there may be something to take, the best first."""
    own, facing = order.book.ladder(order.side), order.book.opposite(order.side)
    prices = [level.price for level in facing.levels]
    if facing.legging is not None:
        prices.append(facing.legging.price)
    if facing.contingents and order.book.edition.has(editions.MAKER_IS_LAST_AT_EACH_PRICE):
        prices += [each for each in (own.displayed_price(), own.local_best()) if each != own.absent]
    return sorted(dict.fromkeys(prices), reverse=facing.sign > 0)


def _allot_with_hidden(
    order: Interest,
    limit: int,
    level: Level,
    allocator: Allocator,
    left: int,
    allotments: list[Allotment],
) -> int:
    """A hidden offer can rest at or under the displayed bid, which is too small for it.

    Only a better bid may then take it, and at the displayed price.
    """
    own, facing, price = order.book.ladder(order.side), order.book.opposite(order.side), level.price
    # This command may already have spent the legging order.
    rival = own.displayed_price() if firm_offer(own) is None else own.local_best()
    is_under = not facing.is_better(rival, price) and order.book.edition.has(
        editions.HIDDEN_ORDERS_NEVER_PASS_THE_DISPLAY
    )
    if is_under:
        if not own.is_better(order.price, rival) or own.is_better(rival, limit):
            return allocator.allot(level.without_hidden(), price, left, allotments)
        price = rival
    # Its price was never protected, so it may not trade through the away quote.
    is_through = facing.is_better(price, own.away)
    left = allocator.allot(level.without_hidden() if is_through else level, price, left, allotments)
    for allotment in allotments if is_under else []:
        allotment.price = price
    return left
