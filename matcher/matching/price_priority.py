"""An order against its book: best price first, at the resting price. Rules 713 and 714(a).

liquidity.py plans what the order would get, and `carry_out` then makes it so.
"""

from strikebook.matcher import rules
from strikebook.matcher.complex_orders import packages
from strikebook.matcher.complex_orders.exposed_orders import short_of_contra_orders, working_limit
from strikebook.matcher.complex_orders.leg_markets import Tranche
from strikebook.matcher.complex_orders.legging_orders import LeggingFill
from strikebook.matcher.fills.allocation import Allocator, Allotment, Fill, usual_allocator
from strikebook.matcher.fills.trades import refill, trade
from strikebook.matcher.matching.liquidity import plan, size_of
from strikebook.matcher.protections.own_quotes import pull_own_quote
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import Interest


def sweep(
    exchange: Exchange,
    order: Interest,
    allocator: Allocator | None = None,
    has_waited: bool = False,
) -> None:
    """Trade all that the market gives, if that meets the order's own least size.

    An order that `has_waited` out its own exposure does not wait for later ones on its side.
    """
    ladder = order.book.opposite(order.side)
    is_passive = ladder.top is None or not order.reaches(ladder.top.price)
    if is_passive and ladder.legging is None and order.book.strategy is None:
        return
    limit = short_of_contra_orders(order) if has_waited else working_limit(order)
    fills = plan(order, limit, ladder.levels, allocator or usual_allocator(order))
    if size_of(fills) < order.least_fill():
        return
    if order.is_immediate and pull_own_quote(exchange, order, fills):
        sweep(exchange, order, allocator, has_waited)
    else:
        carry_out(exchange, order, fills)


def is_executable(order: Interest) -> bool:
    """Returns whether the order could trade now, but for exposed orders on its own side."""
    if not order.book.is_open:
        return False
    levels, limit = order.book.opposite(order.side).levels, short_of_contra_orders(order)
    return size_of(plan(order, limit, levels, usual_allocator(order))) >= order.least_fill()


def carry_out(
    exchange: Exchange, order: Interest, fills: list[Fill], rule: str | None = None
) -> None:
    """Emits package and trade, then refilled. `rule` is cited in place of each step's own."""
    allotments: list[Allotment] = []
    for fill in fills:
        if isinstance(fill, Allotment):
            allotments.append(fill)
            if order.book.strategy is None:
                trade(exchange, order, fill, fill.qty, rule or fill.rule(), order.side)
            else:
                packages.trade_with_order(exchange, order, fill, rule or fill.rule())
        elif isinstance(fill, Tranche):
            allotments += packages.trade_with_legs(exchange, order, fill, rule or rules.LEGGING_IN)
        elif isinstance(fill, LeggingFill):
            allotments += packages.trade_with_legging_order(exchange, order, fill)
    refill(exchange, allotments)
