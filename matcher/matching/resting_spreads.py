"""Resting complex interest that can trade because a leg's market has moved. Rule 722(b)(3)."""

from collections.abc import Iterator

from strikebook.matcher import editions
from strikebook.matcher.complex_orders.exposed_orders import working_limit, working_limit_at
from strikebook.matcher.complex_orders.leg_markets import leg_net
from strikebook.matcher.complex_orders.strategies import may_leg_in
from strikebook.matcher.fills.allocation import (
    Allotment,
    Fill,
    first_in_turn,
    in_turn,
    usual_allocator,
)
from strikebook.matcher.matching.liquidity import plan, size_of
from strikebook.matcher.matching.price_priority import carry_out
from strikebook.matcher.protections.own_quotes import pull_own_quote
from strikebook.matcher.state.book import Book
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import Interest, limit_of
from strikebook.matcher.state.ladder import Level
from strikebook.schemas.generated.enums import Side


def trade_next(exchange: Exchange, book: Book) -> bool:
    """Returns whether any resting spread could trade. An IOC rests only while it is shown."""
    found = next_to_trade(book)
    if found is None:
        return False
    order, fills = found
    if not (order.is_immediate and pull_own_quote(exchange, order, fills)):
        carry_out(exchange, order, fills)
    return True


def next_to_trade(book: Book) -> tuple[Interest, list[Fill]] | None:
    """Returns the earlier of each side's first spread that can trade, with its fills."""
    if book.edition.has(editions.CROSSED_SPREADS_TRADE_BEST_FIRST) and (found := _uncross(book)):
        return found
    bid, ask = _first_able(book, Side.BUY), _first_able(book, Side.SELL)
    if bid is None or ask is None:
        return bid or ask
    return bid if bid[0].priority < ask[0].priority else ask


def _uncross(book: Book) -> tuple[Interest, list[Fill]] | None:
    """The best bid and offer trade at the earlier one's price, so the later one takes."""
    if not book.is_crossed():
        return None
    bid, ask = first_in_turn(book, Side.BUY), first_in_turn(book, Side.SELL)
    if bid is None or ask is None or bid.price < ask.price:
        return None
    later = bid if bid.priority > ask.priority else ask
    fills = _fills(later)
    return (later, fills) if any(isinstance(fill, Allotment) for fill in fills) else None


def _first_able(book: Book, side: Side) -> tuple[Interest, list[Fill]] | None:
    ladder = book.ladder(side)
    if ladder.top is None or book.strategy is None:
        return None
    facing = book.opposite(side).top
    best = net = leg_net(book.strategy, side) if may_leg_in(book) else None
    if facing is not None and (best is None or ladder.is_better(best, facing.price)):
        best = facing.price
    if best is None or ladder.is_better(best, ladder.top.price):
        return None
    for interest in _worth_trying(book, side, best, net):
        fills = _fills(interest)
        if size_of(fills) >= interest.least_fill():
            return interest, fills
    return None


def _worth_trying(book: Book, side: Side, best: int, net: int | None) -> Iterator[Interest]:
    """Yields in turn the spreads that reach the `best` price. `net` is the legs' own."""
    ladder, first = book.ladder(side), first_in_turn(book, side)
    is_best_first = book.edition.has(editions.CROSSED_SPREADS_TRADE_BEST_FIRST)
    has_bars = any(leg.book.barred for leg in book.legs())
    for level in reversed(ladder.levels):
        limit = working_limit_at(book, side, level.price)
        reaches_legs = net is not None and not ladder.is_better(net, limit)
        # Only the legs can fill one that is behind the first in turn.
        may_pass = reaches_legs or not is_best_first or limit_of(level.price) is None
        if ladder.is_better(best, level.price):
            break
        if may_pass:
            yield from in_turn(book, level)
        elif first is not None and first.price == level.price:
            yield first
        elif (
            first is not None and ladder.is_better(first.price, level.price) and not book.exposures
        ):
            break
        if level.contingent.first is not None:
            size = book.opposite(side).size_within(level.price)
            size += _size_of_legs(book, side) if reaches_legs else 0
            yield from level.contingent.fillable_by(size, with_twins=has_bars)


def _size_of_legs(book: Book, side: Side) -> int:
    """The most strategies that the leg books could fill, at any price."""
    ladders = [leg.book.opposite(leg.side(side)) for leg in book.legs()]
    return min([ladder.size_within(ladder.absent) for ladder in ladders])


def _fills(interest: Interest) -> list[Fill]:
    """Plans a spread's fills, short of any price that came after it and takes in its own turn."""
    book, facing = interest.book, interest.book.opposite(interest.side)
    if not book.edition.has(editions.CROSSED_SPREADS_TRADE_BEST_FIRST):
        return plan(interest, interest.price, _earlier_levels(interest), usual_allocator(interest))
    fills = plan(interest, working_limit(interest), facing.levels, usual_allocator(interest))
    level: Level | None = None
    for index, fill in enumerate(fills):
        if isinstance(fill, Allotment) and not interest.is_contingent:
            checked, level = level, facing.level_at(fill.interest.price)
            if level is not None and level is not checked and _came_after(level, interest):
                return fills[:index]
    return fills


def _came_after(level: Level, interest: Interest) -> bool:
    earliest = level.earliest()
    return earliest is not None and earliest.priority > interest.priority


def _earlier_levels(interest: Interest) -> list[Level]:
    levels = interest.book.opposite(interest.side).levels
    if interest.is_contingent:
        return levels
    crossed = [level for level in levels if interest.reaches(level.price)]
    return [level for level in crossed if _began(level) < interest.priority]


def _began(level: Level) -> int:
    firsts = (level.earliest(), level.contingent.first)
    return min([each.priority for each in firsts if each is not None])
