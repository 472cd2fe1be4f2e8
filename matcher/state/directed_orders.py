"""The Directed Orders that rest on one book. Rule 811(e)(2)(ii) keeps them from their makers."""

from bisect import bisect_left, insort
from typing import final

from strikebook.matcher.state.interest import Interest
from strikebook.schemas.generated.enums import Side


@final
class DirectedPrices:
    """Their prices, for each maker and side, so that no rule has to look at them all."""

    def __init__(self) -> None:
        self._prices: dict[tuple[str, Side], list[int]] = {}
        self._counted: dict[Interest, list[int]] = {}

    def add(self, order: Interest) -> None:
        if order.direction is not None and order not in self._counted:
            prices = self._prices.setdefault((order.direction.maker, order.side), [])
            insort(prices, order.price)
            self._counted[order] = prices

    def discard(self, order: Interest) -> None:
        prices = self._counted.pop(order, None)
        if prices is not None:
            del prices[bisect_left(prices, order.price)]

    def best(self, maker: str, side: Side) -> int | None:
        prices = self._prices.get((maker, side))
        return prices[-1 if side is Side.BUY else 0] if prices else None
