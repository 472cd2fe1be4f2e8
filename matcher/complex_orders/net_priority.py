"""What a complex order would get from its own book and from the leg books. Rule 722(b)(2), (3).

Nothing here changes a book, so an order that must fill whole can be tried first.
"""

from typing import final

from strikebook.matcher import editions
from strikebook.matcher.complex_orders.leg_markets import (
    Depth,
    Tranche,
    depths_for,
    market_of,
    net_of,
    stock_market,
    within_legging,
)
from strikebook.matcher.complex_orders.leg_prices import find_leg_prices, nearest_net
from strikebook.matcher.fills.allocation import Allocator, Allotment, Fill, first_in_turn
from strikebook.matcher.state.interest import Interest, limit_of
from strikebook.matcher.state.ladder import Level
from strikebook.schemas.generated.enums import Place


@final
class NetMatch:
    """The net at which an order would trade with a level of its own book, and the legs' prices."""

    def __init__(self, net: int, leg_prices: list[int]) -> None:
        self.net = net
        self.leg_prices = leg_prices


def plan_complex(
    order: Interest, limit: int, levels: list[Level], allocator: Allocator, with_legs: bool
) -> list[Fill]:
    """The better net price goes first. At a tie, legs with Priority Customers, then the book."""
    book, facing = order.book, order.book.opposite(order.side)
    seeks_nearest = book.edition.has(editions.SPREADS_MEET_AT_THE_NEAREST_NET)
    depths = depths_for(order)
    fills: list[Fill] = []
    left, index = order.leaves, len(levels) - 1
    while left:
        net = net_of(depths) if with_legs else None
        if net is not None and (facing.is_better(limit, net) or limit_of(net) is None):
            net = None
        level = levels[index] if index >= 0 else None
        if level is not None and facing.is_better(limit, level.price):
            level = None
        if net is not None and (level is None or facing.is_better(net, level.price)):
            left -= _take_legs(order, depths, left, net, fills)
            continue
        if level is None:
            break

        match = _match(order, level, limit, depths)
        # With no net between this level and the limit, no worse level has one either. That may
        # change once the legs have traded, above all with their customers.
        has_no_net = match is None and seeks_nearest
        is_tied = net == (level.price if match is None else match.net)
        customers = max([(each.customers() + each.ratio - 1) // each.ratio for each in depths])
        if net is not None and (has_no_net or (is_tied and customers)):
            left -= _take_legs(order, depths, min(left, customers or left), net, fills)
        elif has_no_net or (level.firm > 0 and _is_behind(order)):
            break
        else:
            index -= 1
            if match is not None:
                left = _take_level(order, level, match, allocator, left, fills)
    return fills


def _take_legs(order: Interest, depths: list[Depth], most: int, net: int, fills: list[Fill]) -> int:
    """Takes as many strategies as the legs fill before any moves to another price."""
    qty = most
    for depth in depths:
        at_best = (depth.levels[depth.index].firm - depth.taken) // depth.ratio
        qty = min(qty, max(at_best, 1))
    is_first = order.is_entitling() and not (
        any(isinstance(fill, Allotment) and fill.price != net for fill in fills)
        and order.book.edition.has(editions.ONE_ENTITLEMENT)
    )
    fills.append(Tranche(qty, net, [is_first and depth.is_entitled() for depth in depths]))
    for depth in depths:
        depth.take(qty * depth.ratio)
    return qty


def _take_level(
    order: Interest,
    level: Level,
    match: NetMatch,
    allocator: Allocator,
    left: int,
    fills: list[Fill],
) -> int:
    own, rival = order.book.ladder(order.side), _rival(order)
    is_first = own.is_better(order.price, rival) or first_in_turn(order.book, order.side) is order
    # Displayed interest may have set a net that passes the rival. Hidden orders never share that.
    with_hidden = is_first and not (level.firm > 0 and own.is_better(rival, match.net))
    if fills and fills[0].price != match.net:
        allocator.pass_first_price()
    allotments: list[Allotment] = []
    left = allocator.allot(
        level if with_hidden else level.without_hidden(), match.net, left, allotments
    )
    for allotment in allotments:
        allotment.price, allotment.leg_prices = match.net, match.leg_prices
        fills.append(allotment)
    return left


def _match(order: Interest, level: Level, limit: int, depths: list[Depth]) -> NetMatch | None:
    """Matches at the level's price, or the nearest net that is not through legs or display."""
    book, own = order.book, order.book.ladder(order.side)
    # On a crossed book, a rival that came after the level would itself trade at the level's price.
    has_waited = order.is_marked or order.place is Place.BOOK
    rival = _rival(order, level.earliest() if has_waited else None)
    wish = rival if own.is_better(rival, level.price) else level.price
    match = _at(order, depths, wish)
    if match is None and book.edition.has(editions.SPREADS_MEET_AT_THE_NEAREST_NET):
        markets, stock = [market_of(depth) for depth in depths], stock_market(book)
        net = nearest_net(markets, stock, wish, limit) if own.is_better(limit, wish) else None
        if net is None and wish != level.price:
            net = nearest_net(markets, stock, wish, level.price)
        match = None if net is None else _at(order, depths, net)
    return None if match is None or own.is_better(match.net, limit) else match


def _at(order: Interest, depths: list[Depth], net: int) -> NetMatch | None:
    """Finds leg prices for `net`, within the legging orders if it can. Those never block it."""
    stock = stock_market(order.book)
    narrowed = [within_legging(depth.leg.book, market_of(depth)) for depth in depths]
    prices = find_leg_prices(narrowed, stock, net)
    prices = prices or find_leg_prices([market_of(depth) for depth in depths], stock, net)
    return None if prices is None else NetMatch(net, prices)


def _rival(order: Interest, before: Interest | None = None) -> int:
    """Returns the best price that others show on the order's side, or did before `before`."""
    own = order.book.ladder(order.side)
    if order.book.edition.has(editions.HIDDEN_ORDERS_NEVER_PASS_THE_DISPLAY):
        for level in reversed(own.levels):
            other = level.earliest(besides=order)
            if other is not None and (before is None or other.priority < before.priority):
                return level.price
            if before is not None and own.is_better(before.price, level.price):
                break
    return own.absent


def _is_behind(order: Interest) -> bool:
    """Returns whether other interest on the order's side has the first claim on the book."""
    book = order.book
    if not book.edition.has(editions.CROSSED_SPREADS_TRADE_BEST_FIRST):
        return False
    if order.place is Place.BOOK and not order.is_contingent:
        return first_in_turn(book, order.side) is not order
    return book.ladder(order.side).is_better(_rival(order), order.price)
