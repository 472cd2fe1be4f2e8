"""A strategy's market orders at a rotation. It has no opening price, so they take turns, and the
later ones are at the market for an earlier one. Rule 701(b); the method is assumed."""

from typing import Final, final

from strikebook.matcher import editions
from strikebook.matcher.complex_orders.leg_markets import best_price
from strikebook.matcher.fills.transient_order import TransientOrder
from strikebook.matcher.matching.price_priority import sweep
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import Interest, by_time, limit_of, opposite_of
from strikebook.matcher.state.ladder import Level
from strikebook.schemas.generated.enums import Place, Side

_LAST_IN_TIME: Final = 1 << 59


@final
class MarketSpreads:
    """Those whose turn has yet to come wait off the book, in a level for each side.

    That level is shown whole, since showing each order for each earlier one would take too long.
    """

    def __init__(self, exchange: Exchange, in_turn: list[Interest]) -> None:
        self._exchange = exchange
        self._buys, self._sells = Level(0), Level(0)
        self._wait([each for each in in_turn if each.book.strategy is not None and each.is_live()])

    def meet(self, order: Interest) -> None:
        """Gives the order its turn against the later ones."""
        if order.queue is None:
            return
        book, side = order.book, opposite_of(order.side)
        _stop_waiting(order)
        price, facing = best_price(book, order.side), best_price(book, side)
        if limit_of(price) is None or book.ladder(order.side).is_better(price, facing):
            price = facing
        contras, ladder = self._level(side), book.ladder(side)
        may_meet = book.edition.has(editions.SPREADS_MEET_AT_THE_NEAREST_NET)
        if not may_meet or not contras.count or limit_of(price) is None:
            return
        if ladder.level_at(price) is not None:
            self._meet_on_the_book(order, by_time(contras.interests()), price)
            return
        contras.price = price
        self._exchange.last_priority += contras.count  # as if each had been displayed
        ladder.insert(contras)
        sweep(self._exchange, order)
        ladder.delete(contras)

    def _meet_on_the_book(self, order: Interest, contras: list[Interest], price: int) -> None:
        """Other interest rests at the price, so the contra orders must join its queues."""
        for each in contras:
            _stop_waiting(each)
        transients = [TransientOrder(self._exchange, each, price) for each in contras]
        sweep(self._exchange, order)
        for transient in transients:
            transient.end()
        self._wait([each for each in contras if each.place is not Place.GONE])

    def _wait(self, orders: list[Interest]) -> None:
        for turn, order in enumerate(orders):
            order.shown, order.priority = order.full_display(), _LAST_IN_TIME + turn
            self._level(order.side).queue_for(order).add(order)

    def _level(self, side: Side) -> Level:
        return self._buys if side is Side.BUY else self._sells


def _stop_waiting(order: Interest) -> None:
    if order.queue is not None:
        order.queue.remove(order)
    order.shown = 0
