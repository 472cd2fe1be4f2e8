"""A Directed Order against its book, with its maker last at each price. Rule 811(e)(1)."""

from strikebook.matcher import editions, rules
from strikebook.matcher.fills.allocation import Allotment, ByRule713, acting_primary
from strikebook.matcher.fills.trades import trade
from strikebook.matcher.matching.liquidity import plan, prices_for, size_of
from strikebook.matcher.matching.price_priority import carry_out
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import Interest, opposite_of
from strikebook.schemas.generated.enums import Capacity, Place, Tier


def trade_with_maker_last(exchange: Exchange, order: Interest, short_of: int | None = None) -> None:
    """(ii) to (iv): at each price the others, then the maker, then any Guarantee there."""
    direction, facing = order.direction, order.book.opposite(order.side)
    if direction is None:
        return  # the order has filled
    maker, guarantee = direction.maker, direction.guarantee_price
    prices = prices_for(order)
    if guarantee is not None and guarantee not in prices:
        prices = sorted([*prices, guarantee], reverse=facing.sign > 0)
    for price in prices:
        if order.leaves == 0 or not order.reaches(price) or facing.is_better(facing.away, price):
            break
        if short_of is not None and not facing.is_better(price, short_of):
            break
        trade_with_others(exchange, order, maker, price, has_entitlements=False)
        fills = plan(order, price, facing.levels, ByRule713(order, False))
        carry_out(exchange, order, fills, rules.MAKER_LAST)
        if price == guarantee:
            _honour(exchange, order, maker, price, direction.guarantee_qty - size_of(fills))
            direction.guarantee_price, direction.guarantee_qty = None, 0


def trade_with_others(
    exchange: Exchange, order: Interest, maker: str, price: int, has_entitlements: bool
) -> None:
    """Trades by Rule 713 as if the maker were absent. The maker's interest keeps its place."""
    facing = order.book.opposite(order.side)
    allocator = ByRule713(order, has_entitlements and acting_primary(order.book) != maker)
    reached = [level for level in facing.levels if not facing.is_better(price, level.price)]
    own = [each for level in reached for each in level.interests() if each.member == maker]
    for each in own:
        exchange.lift(each)
    besides = maker if exchange.edition.has(editions.MAKER_IS_LAST_AT_EACH_PRICE) else None
    carry_out(exchange, order, plan(order, price, facing.levels, allocator, besides=besides))
    for each in own:
        exchange.rest(each, Place.BOOK)


def _honour(exchange: Exchange, order: Interest, maker: str, price: int, size: int) -> None:
    """The maker fills what it guaranteed and no longer shows."""
    qty = min(size, order.leaves)
    if qty > 0:
        side = opposite_of(order.side)
        quote = Interest(order.book, maker, maker, Capacity.MARKET_MAKER, side, price, qty)
        allotment = Allotment(quote, qty, Tier.GUARANTEE, order.leaves, size, size)
        trade(exchange, order, allotment, qty, rules.GUARANTEE, order.side)
