"""What hidden orders on both sides of a book would have left over, when none of them could trade.

Trying them all after each command would take the square of their number. But a hidden order that
joins the end of a side matters only to those on the other that have enough left over to take it.
"""

from heapq import heappop, heappush
from typing import final

from strikebook.matcher.state.interest import Interest
from strikebook.schemas.generated.enums import Side


@final
class Shortfalls:
    """It only saves time, so no snapshot holds it. Any other change to the book ends it."""

    def __init__(self, around: list[int]) -> None:
        self.around = around  # what else the fills depend on
        self.untried: list[Interest] = []
        self._buys: list[tuple[int, int, Interest]] = []
        self._sells: list[tuple[int, int, Interest]] = []

    def note(self, order: Interest, left_over: int) -> None:
        own = self._buys if order.side is Side.BUY else self._sells
        heappush(own, (-left_over, order.priority, order))

    def hear_of(self, newcomer: Interest) -> None:
        facing = self._sells if newcomer.side is Side.BUY else self._buys
        self.untried.append(newcomer)
        while facing and -facing[0][0] >= newcomer.least_fill():
            self.untried.append(heappop(facing)[2])
