"""The markets in a strategy's legs, as a complex order would take them. Rule 722(b)(2), (3)."""

from typing import final

from mypy_extensions import mypyc_attr

from strikebook.matcher.complex_orders.leg_prices import LegMarket, StockMarket
from strikebook.matcher.fills.allocation import Fill, method_of
from strikebook.matcher.state.book import Book
from strikebook.matcher.state.interest import (
    MARKET_BUY,
    MARKET_SELL,
    OUT_OF_REACH,
    Interest,
    limit_of,
    opposite_of,
)
from strikebook.matcher.state.ladder import Level
from strikebook.matcher.state.strategy import Leg, Strategy
from strikebook.schemas.generated.enums import Allocation, Side
from strikebook.schemas.values.prices import CENT, MAX_PRICE


@final
class Tranche(Fill):
    """Strategies that the leg books fill at one net price."""

    def __init__(self, qty: int, price: int, entitled: list[bool]) -> None:
        super().__init__(qty, price)
        self.entitled = entitled  # for each leg, whether its one entitlement is yet to be given


@final
@mypyc_attr(acyclic=True)
class Depth:
    """The firm interest that a leg would trade with, less what the plan has taken of it."""

    def __init__(self, leg: Leg, strategy_side: Side) -> None:
        self.leg = leg
        self.ratio = abs(leg.ratio)
        self.is_buying = leg.side(strategy_side) is Side.BUY
        self.levels = leg.book.opposite(leg.side(strategy_side)).levels
        self.index = len(self.levels) - 1
        self.barred = OUT_OF_REACH if self.is_buying else -OUT_OF_REACH  # no fill reaches this
        self.taken = 0
        self.take(0)
        self.first_index = self.index

    def level(self) -> Level | None:
        return self.levels[self.index] if self.index >= 0 else None

    def customers(self) -> int:
        """The displayed Priority Customers' contracts at the best price. They fill first."""
        return max(_customers_first(self.leg.book, self.level()) - self.taken, 0)

    def is_entitled(self) -> bool:
        return (
            self.index == self.first_index and self.taken <= self.levels[self.index].customers.shown
        )

    def take(self, qty: int) -> None:
        self.taken += qty
        while self.index >= 0 and self.taken >= _firm(self.levels[self.index]):
            self.taken -= _firm(self.levels[self.index])
            self.index -= 1

    def cost(self) -> int | None:
        """Returns the cost of one strategy's contracts, which may reach past the best price."""
        cost, needed, taken, index = 0, self.ratio, self.taken, self.index
        while needed and index >= 0:
            qty, price = min(needed, _firm(self.levels[index]) - taken), self.levels[index].price
            if price >= self.barred if self.is_buying else price <= self.barred:
                return None
            cost += qty * price
            needed, taken, index = needed - qty, 0, index - 1
        return None if needed else cost


def depths_for(order: Interest) -> list[Depth]:
    depths = [Depth(leg, order.side) for leg in order.book.legs()]
    for each in depths:
        if each.leg.book.barred:
            each.barred = each.leg.book.barred_price(
                order.member, opposite_of(each.leg.side(order.side))
            )
    return depths


def _customers_first(book: Book, level: Level | None) -> int:
    has_priority = method_of(book) is Allocation.CUSTOMER_PRO_RATA
    return level.customers.shown if level is not None and has_priority else 0


def _firm(level: Level) -> int:
    return level.firm if MARKET_SELL < level.price < MARKET_BUY else 0


def leg_net(strategy: Strategy, side: Side) -> int | None:
    """The net price at which the leg books would fill one strategy on `side`."""
    if strategy.shares:
        return None
    net = 0
    for leg in strategy.legs:
        top = leg.book.opposite(leg.side(side)).top
        if top is None or _firm(top) < abs(leg.ratio):
            return net_of([Depth(each, side) for each in strategy.legs])
        net += leg.ratio * top.price
    return net


def best_price(book: Book, side: Side) -> int:
    """The NBBO's bid or offer; for a strategy, the better of its book's and its legs'."""
    ladder = book.ladder(side)
    best = ladder.national_best()
    net = None if book.strategy is None else leg_net(book.strategy, opposite_of(side))
    return (
        net
        if net is not None and limit_of(net) is not None and ladder.is_better(net, best)
        else best
    )


def net_of(depths: list[Depth]) -> int | None:
    net = 0
    for depth in depths:
        cost = depth.cost()
        if cost is None:
            return None
        net += cost if depth.leg.ratio > 0 else -cost
    return net


def market_of(depth: Depth) -> LegMarket:
    book = depth.leg.book
    bid = book.bids.best_displayed() if depth.is_buying else depth.level()
    ask = depth.level() if depth.is_buying else book.asks.best_displayed()
    own_side = bid if depth.is_buying else ask
    is_behind_customer = _customers_first(book, own_side) > 0
    is_facing_customer = depth.customers() > 0
    return LegMarket(
        depth.leg.ratio,
        0 if bid is None else bid.price,
        OUT_OF_REACH if ask is None else ask.price,
        is_behind_customer if depth.is_buying else is_facing_customer,
        is_facing_customer if depth.is_buying else is_behind_customer,
    )


def within_legging(book: Book, market: LegMarket) -> LegMarket:
    if book.bids.legging is not None and book.bids.legging.price > market.bid:
        market.bid, market.bid_is_customer = book.bids.legging.price, False
    if book.asks.legging is not None and book.asks.legging.price < market.ask:
        market.ask, market.ask_is_customer = book.asks.legging.price, False
    return market


def stock_market(book: Book) -> StockMarket | None:
    """Bounds the stock leg by the last bid and offer, or else within a cent of the last price."""
    strategy, report = book.strategy, book.option_class.stock
    if strategy is None or not strategy.shares:
        return None
    low, high = 1, MAX_PRICE
    last = None if report is None else report.price
    if last is not None:
        low, high = max(last - CENT + 1, 1), min(last + CENT - 1, MAX_PRICE)
    if report is not None:
        low, high = report.bid or low, report.ask or high
    return StockMarket(strategy.shares, strategy.multiplier, low, high, last)
