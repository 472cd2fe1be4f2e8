"""Turns a row's cells into a command, for the clearing house's rejects and its list."""

from typing import Any, Final, final

from strikebook.producers.back_office import cells as read
from strikebook.producers.back_office.cells import Amount, CellError, Column, Numbers, Words
from strikebook.producers.back_office.headers import Columns
from strikebook.producers.back_office.instruments import Instruments
from strikebook.producers.back_office.readers import Given, LineError, Reader
from strikebook.producers.files.tables import is_filled
from strikebook.schemas.generated import commands
from strikebook.schemas.values.prices import MILLION

# The digits are FIXML's.
_STATUSES: Final = {
    "0 1 3 4 a accepted acceptedwithwarnings completed completedwithwarnings ok active": "accepted",
    "2 r rej reject rejected": "rejected",
    "deleted cancelled canceled": "deleted",
}
_LONGEST_REASON: Final = 900


class _Answers(Reader):
    def __init__(self, columns: Columns, numbers: Numbers, given: Given) -> None:
        super().__init__(columns, numbers, given)
        self.instruments = Instruments(columns, numbers)
        self._status = Words(columns, "status", _STATUSES)
        self.words.append(self._status)

    def counts(self, line: int, cells: list[Any], wanted: str) -> bool:
        status: str | None = self._status.read(line, cells)
        if status is None or status == wanted:
            return True
        self.skipped[status] = self.skipped.get(status, 0) + 1
        return False

    def series_of(self, cells: list[Any]) -> str:
        instrument = self.instruments.read(cells)
        if not instrument.is_option:
            raise CellError(f"has {instrument.series}, which is no option's series")
        return instrument.series


@final
class Rejects(_Answers):
    def __init__(self, columns: Columns, numbers: Numbers, given: Given) -> None:
        super().__init__(columns, numbers, given)
        self.takes_any_text = True
        self._record = Column(columns, "record", read.name)
        self._reason = Column(columns, "reason", _reason)
        self.key_indexes = self.instruments.indexes or [self._record.index]

    def take(self, line: int, cells: list[Any]) -> None:
        if not self.counts(line, cells, "rejected"):
            return
        row = commands.LoadReject(line=line, record=self._record.read(cells))
        row.reason, row.date = self._reason.read(cells), self.date.read(cells) or self.given.date
        row.account = self.account.read(cells) or self.given.account
        if any(is_filled(cells[index]) for index in self.instruments.indexes):
            row.series = self.series_of(cells)
        if row.record is None and None in (row.date, row.account, row.series):
            raise CellError("needs a record's id, or else its date, account and series")
        self.rows.append(row)

    def doubt(self, cells: list[Any]) -> str | None:
        at = self._reason.index
        has_a_reason = self._reason.is_there and any(map(is_filled, cells[at : at + 1]))
        return "may be a reject" if has_a_reason else None


@final
class OnFile(_Answers):
    def __init__(self, columns: Columns, numbers: Numbers, given: Given) -> None:
        super().__init__(columns, numbers, given)
        self._amounts = [Amount(columns, field, numbers) for field in ("qty", "long", "short")]
        self._covered = Amount(columns, "covered", numbers)
        self._member = Column(columns, "member", read.name)
        self.amounts = [each for each in self._amounts if each.column.is_there]
        self.key_indexes = [*self.instruments.indexes, *[a.column.index for a in self.amounts]]

    def take(self, line: int, cells: list[Any]) -> None:
        if not self.counts(line, cells, "accepted"):
            return
        account, series = self.account_of(cells), self.series_of(cells)
        net, long, short = [each.read(cells, True) for each in self._amounts]
        if long is None and short is None:
            if net is None:
                raise self.amounts[0].column.error("is blank")
            long, short = max(net, 0), min(net, 0)
        if long is not None and long < 0:
            raise self._amounts[1].column.refuse(cells, "is below zero")
        covered = self._covered.read(cells, True)
        row = commands.LoadOnFile(
            line=line,
            account=account,
            series=series,
            long_qty=(long or 0) // MILLION,
            short_qty=abs(short or 0) // MILLION,
            covered_qty=None if covered is None else abs(covered) // MILLION,
            member=self._member.read(cells),
        )
        self.rows.append(row)

    def finish(self) -> None:
        if self.given.date is None:
            raise LineError(1, "needs --date, which is the day of the last filing that it reflects")


def _reason(text: str, is_typed: bool) -> str:
    """A long reason is no cause to lose the reject."""
    start = text.encode(errors="replace")[:_LONGEST_REASON]
    return read.prose(start.decode(errors="ignore"), is_typed)
