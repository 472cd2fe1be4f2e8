"""An order that is not on the book, shown there for an instant so that others can take it."""

from typing import final

from strikebook.matcher.fills.trades import display
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import Interest
from strikebook.schemas.generated.enums import Place, TimeInForce


@final
class TransientOrder:
    """The order is shown only within one command, so no snapshot or top of book has it."""

    def __init__(
        self, exchange: Exchange, order: Interest, price: int, least: int | None = None
    ) -> None:
        """With `least`, it may trade any size from that up, whatever its own terms."""
        self._exchange = exchange
        self._order = order
        self._terms = order.price, order.tif, order.all_or_none, order.min_qty, order.display_qty
        order.price = price
        if least is None:
            order.all_or_none = order.all_or_none or order.tif is TimeInForce.FOK
        else:
            order.tif, order.all_or_none, order.display_qty = TimeInForce.IOC, False, None
            order.min_qty = least if least > 1 else None
        display(exchange, order)

    def end(self) -> None:
        order = self._order
        if order.place is Place.BOOK:
            self._exchange.lift(order)
        order.price, order.tif, order.all_or_none, order.min_qty, order.display_qty = self._terms
        order.shown = 0
