"""A trade as an agent sees it. A field is converted when it is read, since most never are."""

import datetime
from decimal import Decimal
from typing import Any, Final

from mypy_extensions import mypyc_attr

from strikebook.schemas.generated import events
from strikebook.schemas.values import zones
from strikebook.schemas.values.prices import as_decimal

_FIELDS: Final = ("time", "series", "price", "qty", "venue", "aggressor", "trade_id", "side", "id")


@mypyc_attr(serializable=True)
class _Seen:
    def __init__(self, trade: events.Trade, zone: str) -> None:
        self._time, self._price, self._zone = trade.time, trade.price, zone
        self.series, self.qty, self.venue = trade.series, trade.qty, str(trade.venue)

    @property
    def time(self) -> datetime.datetime:
        return zones.as_datetime(self._time, self._zone)

    @property
    def price(self) -> Decimal:
        return as_decimal(self._price)

    def as_dict(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in _FIELDS if hasattr(self, name)}

    def __repr__(self) -> str:
        fields = " ".join(f"{name}={value}" for name, value in self.as_dict().items())
        return f"<{type(self).__name__} {fields}>"


@mypyc_attr(serializable=True)
class Print(_Seen):
    """A trade as the public tape has it, with no names.

    It has `time`, `series`, `price`, `qty`, `venue`, and `aggressor`, which is None in a rotation.
    """

    def __init__(self, trade: events.Trade, zone: str) -> None:
        super().__init__(trade, zone)
        self.aggressor = None if trade.aggressor is None else str(trade.aggressor)


@mypyc_attr(serializable=True)
class Fill(_Seen):
    """An agent's own side of a trade.

    It has `time`, `series`, `price`, `qty`, `venue`, `trade_id`, `side`, and its order's `id`,
    which is None for a quote.
    """

    def __init__(self, trade: events.Trade, zone: str, side: str) -> None:
        super().__init__(trade, zone)
        self.trade_id, self.side = trade.trade_id, side
        self.id = trade.buy_id if side == "buy" else trade.sell_id
