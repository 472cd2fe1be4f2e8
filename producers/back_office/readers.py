"""Turns a row's cells into a command. Accounts, holdings and deltas are here, with the base."""

import re
from dataclasses import dataclass
from typing import Any, Final, final

from strikebook.producers.back_office import cells as read
from strikebook.producers.back_office.cells import Amount, CellError, Column, Numbers, Words
from strikebook.producers.back_office.findings import UNREAD_ROW, finding
from strikebook.producers.back_office.headers import ENDS, Columns, squashed
from strikebook.producers.back_office.instruments import (
    TOTAL,
    Instrument,
    Instruments,
    UnnamedError,
)
from strikebook.producers.back_office.screens import Screen
from strikebook.producers.files.values import shown
from strikebook.schemas.display import counted
from strikebook.schemas.generated import commands
from strikebook.schemas.generated.enums import AccountKind
from strikebook.schemas.values.business_days import business_day_on_or_before
from strikebook.schemas.values.prices import UNIT_DELTA
from strikebook.schemas.values.times import format_date
from strikebook.schemas.wire import LoadRow

NO_DATE: Final = "has no date; give --map date=COLUMN, or --date for all rows"
MAY_HAVE_A_QUANTITY: Final = "may have a quantity"
COULD_COUNT: Final = "and could be a US stock or option"
_ACCOUNT_KINDS: Final = {
    "customer c": AccountKind.CUSTOMER,
    "firm f proprietary": AccountKind.FIRM,
    "marketmaker mm m": AccountKind.MARKET_MAKER,
}
_IS_A_LOT: Final = {
    "summary position positions holding net aggregate": False,
    "lot lots taxlot openlot detail": True,
}
_TRAILER: Final = re.compile(r"\W*trailer\W*", re.I)
# A statement can list a series for a few days after its expiry. Longer suggests a misread date.
_DAYS_AN_EXPIRY_LINGERS: Final = 30


@dataclass
class Given:
    """What the flags and the file's layout say of all its rows."""

    date: int | None
    account: str | None
    has_layout: bool = False
    signs: str | None = None
    lists_deliveries: bool = False
    limit_unit: str | None = None


class Reader:
    """`take` raises CellError for a bad row, and `finish` raises LineError."""

    def __init__(self, columns: Columns, numbers: Numbers, given: Given) -> None:
        self.rows: list[LoadRow] = []
        self.checks: list[commands.LoadCheck] = []
        self.notices: list[str] = []
        self.skipped: dict[str, int] = {}  # the rows that are known not to count, by what they are
        self.days: dict[int, int] = {}  # each date as written, and the business day that it means
        self.accounts_named: set[str] = set()  # kept only where --account is given
        self.given = given
        self.account = Column(columns, "account", _account)
        self.date = Column(columns, "date", numbers.date)
        self.amounts: list[Amount] = []
        self.words: list[Words] = []
        self.key_indexes: list[int] = []  # the columns without which a row is no data
        self.takes_any_text = False  # if so, a footer raises no error by itself
        self.is_all_data = False  # messages, unlike a table, have no headings or footers

    def take(self, line: int, cells: list[Any]) -> None:
        raise NotImplementedError

    def finish(self) -> None:
        """Settle what rests on the whole file."""

    def doubt(self, cells: list[Any]) -> str | None:
        """Returns why a row that was passed over as text may have been data."""
        return MAY_HAVE_A_QUANTITY if any(each.peek(cells) for each in self.amounts) else None

    def account_of(self, cells: list[Any]) -> str:
        account: str | None = self.account.read(cells)
        if self.given.account is not None:
            self.accounts_named.update([account] if account else [])
            account = account or self.given.account
        if account is None and self.account.is_there and not self.given.has_layout:
            raise self.account.error("is blank")
        if account is None:
            raise CellError(
                "names no account; give --map account=COLUMN, or --account for all rows"
            )
        return account

    def day_of(self, written: int | None, column: Column) -> int | None:
        """Returns the business day that a row is about."""
        date = self.given.date if written is None else written
        if date is None:
            if column.is_there:
                advice = "; --date gives the date of a file that has none" * self.given.has_layout
                raise column.error(f"is blank{advice}")
            return None
        day = self.days.get(date)
        if day is None:
            day = business_day_on_or_before(date)
            given = self.given.date
            if given is not None and business_day_on_or_before(given) != day:
                raise column.error(f"is {format_date(date)}, and --date is {format_date(given)}")
            self.days[date] = day
        return day

    def needed_day(self, written: int | None, column: Column) -> int:
        day = self.day_of(written, column)
        if day is None:
            raise CellError(NO_DATE)
        return day


class LineError(ValueError):
    def __init__(self, line: int, cause: str) -> None:
        super().__init__(cause)
        self.line = line


class Securities(Reader):
    """A reader whose rows each name a stock or an option, unless they are of something else."""

    def __init__(self, columns: Columns, numbers: Numbers, given: Given) -> None:
        super().__init__(columns, numbers, given)
        self.instruments = Instruments(columns, numbers)
        self.screen = Screen(columns)
        self.words += self.screen.words
        self._doubt = Column(columns, "unread", read.prose)  # which only a layout gives
        self._is_screened = self.screen.is_there or self._doubt.is_there

    def instrument(self, line: int, cells: list[Any]) -> Instrument | None:
        """Returns None if the row does not count. It is then accounted for."""
        try:
            if self._is_screened and self._is_other(line, cells):
                return None
            return self.instruments.read(cells)
        except UnnamedError as error:
            return self.unnamed(line, cells, error.number)
        except CellError:
            if self.account.is_there:
                self.account_of(cells)  # what is wrong with that comes first
            raise

    def unnamed(self, line: int, cells: list[Any], number: str) -> Instrument | None:
        self.pass_over(line, cells, f"is known only as {shown(number)}, {COULD_COUNT}")
        return None

    def day(self, cells: list[Any]) -> int | None:
        return self.day_of(self.date.read(cells), self.date)

    def skip(self, cells: list[Any], label: str) -> None:
        self.skipped[label] = self.skipped.get(label, 0) + 1
        self._add_up(cells)

    def pass_over(self, line: int, cells: list[Any], why: str, series: str | None = None) -> None:
        """Opens a check. `why` completes "A row of 100 was passed over. It ..."."""
        self._add_up(cells)
        written = [
            str(each.column.cell(cells)).strip() for each in self.amounts if each.peek(cells)
        ]
        if written or all(each.peek(cells) is None for each in self.amounts):
            facts = (
                f"A row{' of ' * bool(written)}{' and '.join(written)} was passed over. It {why}."
            )
            account = self.account_of(cells) if self.amounts else None
            self.checks.append(finding(UNREAD_ROW, line, facts, self.day(cells), account, series))

    def _add_up(self, cells: list[Any]) -> None:
        for amount in self.amounts:
            if amount.peek(cells):
                amount.read(cells, False)

    def _is_other(self, line: int, cells: list[Any]) -> bool:
        kind = self.screen.other_class(line, cells)
        currency = None if kind else self.screen.other_currency(line, cells)
        if kind is not None:
            self.skip(cells, kind)
        elif currency is not None and (series := self._listed_series(cells)) is not None:
            self.pass_over(line, cells, f"is in {currency}, and could be a US option", series)
        elif currency is not None:
            self.skip(cells, f"in {currency}")
        elif (why := self._doubt.read(cells)) is not None:
            self.pass_over(line, cells, why)
        else:
            return False
        return True

    def _listed_series(self, cells: list[Any]) -> str | None:
        """A firm abroad may state a US option in its own currency."""
        try:
            instrument = self.instruments.read(cells)
        except CellError:
            return None
        return instrument.series if instrument.is_option else None


@final
class Accounts(Reader):
    def __init__(self, columns: Columns, numbers: Numbers, given: Given) -> None:
        super().__init__(columns, numbers, given)
        self.takes_any_text = True
        parsers = {
            "member": read.name,
            "name": read.prose,
            "address": read.prose,
            "address2": read.prose,
            "city": read.prose,
            "state": read.prose,
            "postcode": read.prose,
            "country": read.prose,
            "tax_id": read.name,
            "kind": read.word(_ACCOUNT_KINDS, "customer, firm or market_maker"),
            "delta_hedged": read.boolean,
            "affiliate": read.boolean,
            "aggregation_unit": read.name,
            "occ_model": read.boolean,
        }
        self._details = {field: Column(columns, field, parse) for field, parse in parsers.items()}
        self._group = Column(columns, "group", group_name)
        self._stated: dict[tuple[str, int | None], dict[str, Any]] = {}
        self._ends = [
            Column(columns._replace(by_field={"to": n}), "to", _end)
            for n in columns.unread()
            if squashed(columns.titles[n]) in ENDS.all() and n not in columns.ignored
        ]
        self._first_end: tuple[int, Column] | None = None

    def take(self, line: int, cells: list[Any]) -> None:
        account, written = self.account_of(cells), self.date.read(cells)
        date = (
            None if written is None and self.given.date is None else self.day_of(written, self.date)
        )
        details = {field: column.read(cells) for field, column in self._details.items()}
        group = self._group.read(cells)
        # An account has a row for each of its groups, and they must agree on the rest.
        earlier = self._stated.setdefault((account, date), {})
        for field, value in details.items():
            if value is not None and earlier.setdefault(field, value) != value:
                raise self._details[field].error(f"differs from an earlier row of {account!r}")
        self.rows.append(
            commands.LoadAccount(line=line, account=account, date=date, group=group, **details)
        )
        for column in self._ends:
            if self._first_end is None and column.read(cells):
                self._first_end = line, column

    def finish(self) -> None:
        if self._first_end is not None:
            line, column = self._first_end
            cause = (
                "gives an end date, and an account's record has none. For memberships that begin "
                f"and end, use `load groups`; otherwise give --ignore {column.title!r}"
            )
            raise LineError(line, str(column.error(cause)))


@final
class Holdings(Securities):
    def __init__(self, columns: Columns, numbers: Numbers, given: Given) -> None:
        super().__init__(columns, numbers, given)
        self._qty = Amount(columns, "qty", numbers)
        self._long = Amount(columns, "long", numbers)
        self._short = Amount(columns, "short", numbers)
        self.amounts = [a for a in (self._qty, self._long, self._short) if a.column.is_there]
        sides = read.word({"long l": 1, "short s": -1}, "long or short; is this a file of fills?")
        self._side = Column(columns, "side", sides)
        self._level = Words(columns, "level", _IS_A_LOT)
        self.words.append(self._level)
        self._lots: list[commands.LoadHolding] = []
        self._expired = 0
        self.key_indexes = [*self.instruments.indexes, *[a.column.index for a in self.amounts]]

    def take(self, line: int, cells: list[Any]) -> None:
        instrument = self.instrument(line, cells)
        if instrument is None:
            if self.date.read(cells) is not None:
                self.day(cells)  # a statement of nothing else still has its date
            return
        account, series = self.account_of(cells), instrument.series
        qty = self._net(cells, instrument.is_option)
        date = self.needed_day(self.date.read(cells), self.date)
        is_otc = self.screen.is_otc(line, cells, instrument.is_option)
        if instrument.expiry < date:
            self._expired += 1
            if qty and instrument.expiry < date - _DAYS_AN_EXPIRY_LINGERS:
                facts = (
                    "A row does not count, since its series had long expired. Is its date misread?"
                )
                self.checks.append(finding(UNREAD_ROW, line, facts, date, account, series))
        row = commands.LoadHolding(
            line=line, date=date, account=account, series=series, qty=qty, otc=is_otc
        )
        if self._level.column.is_there and self._level.read(line, cells) is True:
            self._lots.append(row)
        else:
            self.rows.append(row)

    def finish(self) -> None:
        if self._lots:
            summed = set(map(_holding, self.rows))
            alone = [each for each in self._lots if _holding(each) not in summed]
            self.rows = sorted([*self.rows, *alone], key=lambda row: row.line)
            if len(alone) < len(self._lots):
                self.skipped["lot of a summary"] = len(self._lots) - len(alone)
        if self._expired:
            rows = counted(self._expired, "row")
            self.notices.append(f"has {rows} of options that had expired by its date")

    def _net(self, cells: list[Any], is_option: bool) -> int:
        qty = self._qty.read(cells, is_option)
        if qty is not None and self._side.is_there:
            side = self._side.read(cells)
            if side == 1 and qty < 0:
                raise self._qty.column.refuse(cells, "is below zero, and the row says long")
            if side is None and qty > 0 and is_option:
                raise self._side.error("is blank")
            qty = -abs(qty) if side == -1 else qty
        long, short = self._long.read(cells, is_option), self._short.read(cells, is_option)
        if long is None and short is None:
            if qty is None:
                raise self.amounts[0].column.error("is blank")
            return qty
        if long is not None and long < 0:
            raise self._long.column.refuse(cells, "is below zero")
        net = (long or 0) - abs(short or 0)  # some files sign the short column too
        if qty is not None and abs(qty) != abs(net):
            raise self._qty.column.refuse(cells, "is not the row's long less its short")
        return net


@final
class Deltas(Securities):
    def __init__(self, columns: Columns, numbers: Numbers, given: Given) -> None:
        super().__init__(columns, numbers, given)
        self._delta = Column(columns, "delta", numbers.delta)
        self._stated: dict[tuple[str, int | None], int] = {}
        self.key_indexes = [*self.instruments.indexes, self._delta.index]

    def take(self, line: int, cells: list[Any]) -> None:
        instrument = self.instrument(line, cells)
        if instrument is None:
            return
        delta = self._delta.need(cells)
        if not instrument.is_option:
            if delta != UNIT_DELTA:
                raise self._delta.refuse(cells, "is not 1, and the row is shares")
            return
        series, date = instrument.series, self.day_of(self.date.read(cells), self.date)
        if delta > 0 if series[-9] == "P" else delta < 0:
            raise self._delta.refuse(
                cells, "has the wrong sign: a put's is below zero, a call's above"
            )
        if (series, date) not in self._stated:
            self._stated[series, date] = delta
            self.rows.append(commands.LoadDelta(line=line, date=date, series=series, delta=delta))
        elif self._stated[series, date] != delta:
            raise self._delta.refuse(cells, f"differs from an earlier row of {series}")


def _account(text: str, is_typed: bool) -> str:
    if TOTAL.fullmatch(text) or _TRAILER.fullmatch(text):
        raise ValueError("is not an account")
    return read.name(text, is_typed)


def _end(text: str, is_typed: bool) -> bool:
    return not read.is_no_end(text)


def group_name(text: str, is_typed: bool) -> str | None:
    """Programs write None or NaN for a blank, which must not become a group of accounts."""
    return None if text.lower() in ("none", "nan") else read.name(text, is_typed)


def _holding(row: Any) -> tuple[object, ...]:
    return row.date, row.account, row.series, row.otc
