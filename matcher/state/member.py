"""A member, and its live orders."""

from typing import final

from strikebook.matcher.state.interest import Interest
from strikebook.schemas.generated.enums import Role

_Scope = tuple[str | None, str | None]


@final
class Member:
    def __init__(self, name: str, role: Role) -> None:
        self.name = name
        self.role = role
        self.orders: dict[str, Interest] = {}  # by the member's id
        # The same by class and risk group, but only once the member has asked for them so.
        self._by_scope: dict[_Scope, dict[Interest, None]] | None = None

    def add(self, order: Interest) -> None:
        self.orders[order.id] = order
        if self._by_scope is not None:
            for scope in _scopes(order):
                self._by_scope.setdefault(scope, {})[order] = None

    def remove(self, order: Interest) -> None:
        del self.orders[order.id]
        if self._by_scope is not None:
            for scope in _scopes(order):
                del self._by_scope[scope][order]

    def orders_in(self, symbol: str | None, group: str | None) -> list[Interest]:
        """Returns those in a class and a risk group. None stands for any."""
        if symbol is None and group is None:
            return list(self.orders.values())
        if self._by_scope is None:
            self._by_scope = {}
            for order in list(self.orders.values()):
                self.add(order)
        return list(self._by_scope.get((symbol, group), {}))


def _scopes(order: Interest) -> list[_Scope]:
    symbol, group = order.book.option_class.symbol, order.risk_group
    return [(symbol, None)] if group is None else [(symbol, None), (symbol, group), (None, group)]
