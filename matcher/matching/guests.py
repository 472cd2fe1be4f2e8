"""Orders that are not on the book, and take part in the end of another order's exposure.

A *guest* is a newcomer that ended the exposure, or an order that was itself exposed on the other
side. It takes part as a response does.
"""

from typing import final

from strikebook.matcher.complex_orders.leg_markets import best_price
from strikebook.matcher.fills.allocation import Fill
from strikebook.matcher.fills.transient_order import TransientOrder
from strikebook.matcher.matching.liquidity import share_of, sure_size
from strikebook.matcher.matching.price_priority import sweep
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import Interest, limit_of, opposite_of


@final
class Guest:
    """`responses` are to the guest's own exposure, if it had one."""

    def __init__(self, order: Interest, responses: list[Interest]) -> None:
        self.order = order
        self.responses = responses
        self._shown: TransientOrder | None = None
        self._least = 1
        self._owed = 0  # its whole size, while it counts on the book for a part

    def price(self, exposed_price: int) -> int:
        """Its limit, but no worse for it than the market, its responses or its Guarantee."""
        order, book = self.order, self.order.book
        offered = [each.price for each in self.responses if each.is_live()]
        if book.strategy is None or order.is_market:  # else `net_priority` finds its net
            offered.append(best_price(book, opposite_of(order.side)))
        if order.direction is not None and order.direction.guarantee_price is not None:
            offered.append(order.direction.guarantee_price)
        price = order.price
        for each in offered:
            price = each if book.opposite(order.side).is_better(each, price) else price
        return exposed_price if limit_of(price) is None else price

    def least(self) -> int:
        """One that must fill whole may count on the book for the rest."""
        order = self.order
        least = order.least_fill()
        return max(least - sure_size(order), 1) if least == order.leaves > 1 else least

    def is_present(self) -> bool:
        """Returns whether it has neither filled, nor been taken away by a trip."""
        order = self.order
        return order.is_live() and (not order.is_quote or order.book.has_quoted(order.member))

    def show(self, exchange: Exchange, exposed_price: int, on_trial: bool = False) -> None:
        """On trial, a fill-or-kill order takes the turn of an IOC. See `is_short`."""
        if self.is_present():
            order = self.order
            self._least = self.least()
            self._owed = order.leaves if self._least < order.least_fill() else 0
            least = 1 if on_trial and not order.is_contingent else self._least
            self._shown = TransientOrder(exchange, order, self.price(exposed_price), least)

    def is_short(self, fills: list[Fill]) -> bool:
        return 0 < share_of(self.order, fills) < self._least

    def hide(self) -> None:
        if self._shown is not None:
            self._shown.end()
            self._shown = None

    def complete(self, exchange: Exchange) -> None:
        """One that counted on the book takes the rest now, before anything else can happen."""
        owed, self._owed = self._owed, 0
        if 0 < self.order.leaves < owed:
            sweep(exchange, self.order)
