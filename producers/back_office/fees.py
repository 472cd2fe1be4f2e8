"""Turns a row's cells into a command, for schedules of fees."""

from typing import Any, Final, final

from strikebook.producers.back_office import cells as read
from strikebook.producers.back_office.cells import Column, Numbers, Parse
from strikebook.producers.back_office.headers import Columns
from strikebook.producers.back_office.readers import Given, Reader
from strikebook.schemas.generated import commands
from strikebook.schemas.generated.enums import Capacity, Liquidity, Venue
from strikebook.schemas.values import spellings
from strikebook.schemas.values.prices import MILLION

_ANY: Final = "any all default"
_CAPACITIES: Final = {
    "prioritycustomer customer": Capacity.PRIORITY_CUSTOMER,
    "professionalcustomer professional": Capacity.PROFESSIONAL_CUSTOMER,
    "brokerdealer": Capacity.BROKER_DEALER,
    "firm firmproprietary": Capacity.FIRM,
    "marketmaker mm": Capacity.MARKET_MAKER,
    f"{_ANY} other others": None,
}
_LIQUIDITIES: Final = {
    "maker make add added m": Liquidity.MAKER,
    "taker take remove removed t": Liquidity.TAKER,
    "cross crossing": Liquidity.CROSS,
    "opening open rotation": Liquidity.OPENING,
    _ANY: None,
}
_VENUES: Final = {"ise": Venue.ISE, "gemini isegemini gemx": Venue.GEMINI, f"{_ANY} both": None}
# Exchanges charge about a dollar at most, so a larger figure is likely to be in cents.
_LARGE: Final = 5 * MILLION


@final
class Fees(Reader):
    """A blank or a star means any. A fee holds from its date, so a holiday is not moved."""

    def __init__(self, columns: Columns, numbers: Numbers, given: Given) -> None:
        super().__init__(columns, numbers, given)
        parsers: dict[str, Parse] = {
            "capacity": read.word(_CAPACITIES, f"one of {', '.join(Capacity)}, or any"),
            "liquidity": read.word(_LIQUIDITIES, f"one of {', '.join(Liquidity)}, or any"),
            "member": read.name,
            "symbol": lambda text, is_typed: spellings.read_root(text),
            "venue": read.word(_VENUES, "ISE, GEMINI or both"),
        }
        self._terms = {name: Column(columns, name, _or_star(p)) for name, p in parsers.items()}
        self._fee = Column(columns, "fee", numbers.price)
        self._fees: dict[tuple[object, ...], tuple[int, int]] = {}
        self.key_indexes = [self._fee.index]

    def take(self, line: int, cells: list[Any]) -> None:
        terms = {name: column.read(cells) for name, column in self._terms.items()}
        fee, date = self._fee.need(cells), self.date.read(cells)
        if self.given.date is not None and date not in (None, self.given.date):
            raise self.date.refuse(cells, "differs from --date")
        if (date := date or self.given.date) is not None:
            self.days[date] = date
        first, earlier = self._fees.setdefault((date, *terms.values()), (line, fee))
        if earlier != fee:
            raise self._fee.refuse(cells, f"differs from line {first}, which is for the same fills")
        if abs(fee) >= _LARGE and not self.notices:
            self.notices.append(f"has a fee of $5 or more at line {line}; fees are in dollars")
        if first == line:
            self.rows.append(commands.LoadFee(line=line, fee=fee, date=date, **terms))

    def doubt(self, cells: list[Any]) -> str | None:
        return "may have a fee" if self._fee.index < len(cells) and self._fee.cell(cells) else None


def _or_star(parse: Parse) -> Parse:
    return lambda text, is_typed: None if text == "*" else parse(text, is_typed)
