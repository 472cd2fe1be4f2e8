"""Turns a row's cells into a command, for files of contract terms and of corporate actions."""

import re
from typing import Any, Final, final

from strikebook.producers.back_office import cells as read
from strikebook.producers.back_office.cells import CellError, Column, Numbers
from strikebook.producers.back_office.findings import UNREAD_ROW, finding
from strikebook.producers.back_office.headers import Columns
from strikebook.producers.back_office.instruments import TOTAL
from strikebook.producers.back_office.readers import NO_DATE, Given, LineError, Reader
from strikebook.producers.files.values import shown
from strikebook.schemas.generated import commands
from strikebook.schemas.generated.enums import Expires, Settlement
from strikebook.schemas.values import adjustments, spellings
from strikebook.schemas.values.adjustments import BadFieldError
from strikebook.schemas.values.symbols import is_flex
from strikebook.schemas.values.terms import NO_LIMIT, STANDARD, conventional
from strikebook.schemas.values.times import format_date

MOST_REPLACEMENTS: Final = 1000  # so that an action fits in one command
_LEAST_IN_SHARES: Final = 25_000 * STANDARD  # the lowest of Rule 412's limits
_LIMITS: Final = ("position_limit", "exercise_limit")
_SETTLEMENTS: Final = {
    "physical physicaldelivery shares stock p": Settlement.PHYSICAL,
    "cash cashsettled c": Settlement.CASH,
}
_EXPIRIES: Final = {"am morning open": Expires.AM, "pm close afternoon": Expires.PM}
# A spreadsheet takes 4:1 for a time of day, and saves it as 04:01:00.
_RATIO: Final = re.compile(r"([0-9.]+) *(?::|-? *for *-?) *([0-9]+)(?::00)?(?: am)?", re.I)
_PADDING: Final = re.compile(r" +(?=[0-9]{6}[CP][0-9]{8})| +(?==)|(?<==) +", re.I)


class _Dated(Reader):
    """A reader whose rows hold from their dates on, so a weekend or holiday is not moved."""

    def date_of(self, cells: list[Any]) -> int | None:
        written, given = self.date.read(cells), self.given.date
        if written is not None and given not in (None, written):
            raise self.date.refuse(cells, f"differs from --date, {format_date(given or 0)}")
        date: int | None = given if written is None else written
        if date is not None:
            self.days[date] = date
        return date


@final
class Contracts(_Dated):
    def __init__(self, columns: Columns, numbers: Numbers, given: Given) -> None:
        super().__init__(columns, numbers, given)
        self._root = Column(columns, "root", _root)
        self._underlying = Column(columns, "underlying", _symbol)
        parsers = {
            "multiplier": numbers.count,
            "shares": numbers.count,
            "settlement": read.word(_SETTLEMENTS, "physical or cash"),
            "expires": read.word(_EXPIRIES, "am or pm"),
            "also_delivers": read.prose,
            "position_limit": numbers.limit,
            "exercise_limit": numbers.limit,
        }
        self._terms = {field: Column(columns, field, parse) for field, parse in parsers.items()}
        self._holder = Column(columns, "holder", read.name)
        self._to = Column(columns, "to", numbers.last_day)
        self._end_date = Column(columns, "end_date", numbers.last_day)
        self._end_limit = Column(columns, "end_limit", numbers.limit)
        self._is_from_occ = columns.title("position_limit") == "startposlimit"
        self._limits: list[tuple[commands.LoadContract, str]] = []
        self._stated: dict[tuple[object, ...], object] = {}
        self.key_indexes = [each.index for each in (self._root, self._underlying) if each.is_there]

    def take(self, line: int, cells: list[Any]) -> None:
        root, underlying = self._root.read(cells), self._underlying.read(cells)
        if root is None and underlying is None:
            raise (self._root if self._root.is_there else self._underlying).error("is blank")
        terms = {field: column.read(cells) for field, column in self._terms.items()}
        try:
            adjustments.check_size(terms["multiplier"], terms["shares"])
        except BadFieldError as error:
            raise self._terms[error.field].refuse(cells, f"is not {error.valid}") from None
        holder = self._holder.read(cells) or self.account.read(cells) or self.given.account
        date = self.date_of(cells)
        last_date = self._last_date(cells, date, holder)
        if holder is not None or last_date is not None:
            self._require_only_limits(terms, cells)
        terms["symbol"] = None if root is None else underlying
        root = root or underlying
        limited = root if is_flex(root) else terms["symbol"] or conventional(root).symbol
        for field, value in terms.items():
            # A limit is the whole class's, whichever of its other roots the row is about.
            about, whose = (limited, holder) if field in _LIMITS else (root, None)
            said = value, last_date if field in _LIMITS else None
            key = about, whose, date, field
            if value is not None and self._stated.setdefault(key, said) != said:
                column = self._terms.get(field, self._underlying)
                raise column.refuse(cells, f"differs from an earlier row of {about}")
        row = commands.LoadContract(
            line=line, date=date, root=root, holder=holder, last_date=last_date, **terms
        )
        rows = [row, *self._ending(row, cells)]
        self.rows.extend(rows)
        self._limits += [(each, f) for each in rows for f in _LIMITS if getattr(each, f)]

    def finish(self) -> None:
        limits: list[int] = [getattr(row, field) for row, field in self._limits]
        unit = self.given.limit_unit
        if unit is None and self._is_from_occ and limits and min(limits) >= _LEAST_IN_SHARES:
            raise LineError(
                self._limits[0][0].line,
                f"has a limit of {limits[0]:,}, and OCC may state limits in shares; give "
                "--limit-unit shares or --limit-unit contracts",
            )
        for (row, field), limit in zip(self._limits, limits, strict=True):
            if unit == "shares" and limit % STANDARD:
                raise LineError(row.line, f"has a limit of {limit:,} shares, or part of a contract")
            setattr(row, field, limit // STANDARD if unit == "shares" else limit)

    def _last_date(self, cells: list[Any], date: int | None, holder: str | None) -> int | None:
        """A holder's limit needs no other to follow it, so its end date can stand alone."""
        is_alone = holder is not None and self._end_limit.read(cells) is None
        column = self._end_date if is_alone and not self._to.is_there else self._to
        last: int | None = column.read(cells)
        if last is not None and date is not None and last < date:
            raise column.refuse(cells, "is before the row's own date")
        return last

    def _require_only_limits(self, terms: dict[str, Any], cells: list[Any]) -> None:
        for field, value in terms.items():
            if value is not None and field not in _LIMITS:
                cause = "is a contract's term, and a row with a holder or an end gives only limits"
                raise self._terms[field].refuse(cells, cause)

    def _ending(self, row: commands.LoadContract, cells: list[Any]) -> list[commands.LoadContract]:
        """Returns the limit that follows a temporary one. On the end date, the lower counts."""
        end, limit = self._end_date.read(cells), self._end_limit.read(cells)
        if end in (None, row.last_date) and limit in (None, row.position_limit):
            return []
        if end is None or limit is None:
            facts = "Its limit has half of an end: a date or a new limit. The first limit stays."
            self.checks.append(finding(UNREAD_ROW, row.line, facts, series=row.root))
            return []
        if row.date is not None and end < row.date:
            raise self._end_date.refuse(cells, "is before the row's own date")
        is_lower = limit != NO_LIMIT and not 0 < (row.position_limit or 0) <= limit
        date = end if is_lower and end != row.date else end + 1
        after = commands.LoadContract(line=row.line, date=date, root=row.root, position_limit=limit)
        after.symbol, after.holder = row.symbol, row.holder
        return [after]


@final
class Actions(_Dated):
    """The rows for one date and underlying are one action."""

    def __init__(self, columns: Columns, numbers: Numbers, given: Given) -> None:
        super().__init__(columns, numbers, given)
        self._underlying = Column(columns, "underlying", _symbol)
        parsers = {
            "split": _split,
            "new_symbol": _symbol,
            "replacements": _pairs,
            "multiplier": numbers.count,
            "shares": numbers.count,
            "factor": numbers.count,
            "cash": numbers.money,
            "also_delivers": read.prose,
        }
        self._terms = {field: Column(columns, field, parse) for field, parse in parsers.items()}
        self._actions: dict[tuple[str, int], commands.LoadAction] = {}
        self.key_indexes = [self._underlying.index]

    def take(self, line: int, cells: list[Any]) -> None:
        symbol, date = self._underlying.need(cells), self.date_of(cells)
        if date is None:
            raise self.date.error("is blank") if self.date.is_there else CellError(NO_DATE)
        terms = {field: column.read(cells) for field, column in self._terms.items()}
        if not any(terms.values()) and terms["shares"] is None:
            raise CellError(
                f"says nothing of {symbol}: it needs a split, new_symbol or replacements"
            )
        action = self._actions.setdefault(
            (symbol, date),
            commands.LoadAction(line=line, date=date, symbol=symbol),
        )
        for field, value in terms.items():
            earlier = getattr(action, field)
            if field == "replacements" and value and earlier:
                value = tuple(sorted(dict.fromkeys(earlier + value)))
            elif value is not None and earlier not in (None, value):
                raise self._terms[field].refuse(cells, f"differs from line {action.line}")
            setattr(action, field, earlier if value is None else value)

    def finish(self) -> None:
        for row in self._actions.values():
            try:
                _check(row)
            except BadFieldError as error:
                value = "" if error.value is None else f"{shown(error.value)} "
                cause = self._terms[error.field].error(f"{value}is not {error.valid}")
                raise LineError(row.line, str(cause)) from None
            except ValueError as error:
                raise LineError(row.line, str(error)) from None
            self.rows.append(row)


def _check(row: commands.LoadAction) -> None:
    action = adjustments.action_of(row.as_dict())
    if len(action.replacements) > MOST_REPLACEMENTS:
        raise ValueError(f"has more than {MOST_REPLACEMENTS:,} replacements; `split` needs none")
    if not action.changes_anything():
        raise ValueError(f"changes nothing of {row.symbol}")
    if adjustments.keeps_a_root_with_other_terms(action):
        raise ValueError(
            f"changes the terms of series that keep their root; give them one such as {row.symbol}1"
        )


def _root(text: str, is_typed: bool) -> str:
    return spellings.read_root(_not_a_total(text))


def _symbol(text: str, is_typed: bool) -> str:
    return spellings.read_symbol(_not_a_total(text))


def _not_a_total(text: str) -> str:
    if TOTAL.fullmatch(text):
        raise ValueError("is not a symbol")
    return text


def _split(text: str, is_typed: bool) -> str:
    match = _RATIO.fullmatch(text)
    try:
        new, old = adjustments.parse_split(text if match is None else f"{match[1]}:{match[2]}")
    except BadFieldError as error:
        raise ValueError(f"is not {error.valid}") from None
    return f"{new}:{old}"


def _pairs(text: str, is_typed: bool) -> tuple[str, ...]:
    """Spaces part the pairs, unless semicolons do. A series can have spaces of its own."""
    text = _PADDING.sub("", text)
    pairs = (
        text.split(";") if ";" in text or text.count("=") == 1 else text.replace(",", " ").split()
    )
    try:
        named = adjustments.read_replacements([pair for pair in pairs if pair.strip()])
    except BadFieldError as error:
        raise ValueError(f"is not {error.valid}") from None
    return tuple(sorted([f"{old}={new}" for old, new in named.items()]))
