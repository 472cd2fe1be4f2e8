"""Turns a row's cells into a command, for lists of the accounts that act in concert."""

from typing import Any, final

from strikebook.producers.back_office import cells as read
from strikebook.producers.back_office.cells import Column, Numbers
from strikebook.producers.back_office.headers import Columns
from strikebook.producers.back_office.instruments import TOTAL
from strikebook.producers.back_office.readers import Given, Reader, group_name
from strikebook.schemas.generated import commands


@final
class Groups(Reader):
    """The list's own date is --date alone. A row's dates are those of its membership."""

    def __init__(self, columns: Columns, numbers: Numbers, given: Given) -> None:
        super().__init__(columns, numbers, given)
        self._group = Column(columns, "group", group_name)
        self._from = Column(columns, "from", numbers.date)
        self._to = Column(columns, "to", numbers.last_day)
        self._controller = Column(columns, "controller", read.prose)
        self._controllers: dict[tuple[str, str, int | None], str] = {}
        self.key_indexes = [self._group.index]
        if given.date is not None:
            self.days[given.date] = given.date  # it holds from then on, so a holiday is not moved

    def take(self, line: int, cells: list[Any]) -> None:
        account, group = self.account_of(cells), self._group.need(cells)
        first, last = self._from.read(cells), self._to.read(cells)
        if first is not None and last is not None and last < first:
            raise self._to.refuse(cells, "is before the row's first day")
        controller, key = self._controller.read(cells), (group, account, first)
        if controller and self._controllers.setdefault(key, controller) != controller:
            raise self._controller.refuse(cells, f"differs from an earlier row of {account!r}")
        row = commands.LoadGroup(
            line=line,
            group=group,
            account=account,
            date=first,
            last_date=last,
            controller=controller,
        )
        self.rows.append(row)

    def finish(self) -> None:
        """A group may be called Total, but then it has more than the last row."""
        groups = [row.group for row in self.rows if isinstance(row, commands.LoadGroup)]
        if groups and TOTAL.fullmatch(groups[-1]) and groups.count(groups[-1]) == 1:
            self.notices.append(f"has a total at line {self.rows.pop().line}, which went unread")
