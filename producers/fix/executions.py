"""The fills that execution reports give: each once, and after any bust or correction."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from strikebook.producers.fix import logs, reading, tags
from strikebook.producers.fix.logs import Logged, Members, Tell
from strikebook.producers.fix.reading import (
    BUY,
    SELL,
    SHORT_SALES,
    MissingTagError,
    TagError,
    UnsupportedError,
    choice,
    needed,
    optional,
)
from strikebook.schemas.display import counted
from strikebook.schemas.errors import InputError
from strikebook.schemas.generated.enums import Side
from strikebook.schemas.values.prices import MILLIONTHS_PLACES, parse_decimal
from strikebook.schemas.values.times import new_york_date

_SIDES = {BUY: Side.BUY, SELL: Side.SELL} | dict.fromkeys(SHORT_SALES, Side.SELL)
# FIX 4.2 marks these in tag 20, and FIX 4.4 in tag 150.
_BUST, _CORRECTION, _STATUS = ("1", "H"), ("2", "G"), ("3", "I")
_TRADES = ("1", "2", "F")
# Some venues repeat the last fill's size when an order is cancelled, replaced or ended.
_NO_FILLS = ("3", "4", "5", "6", "8", "9", "A", "B", "C", "D", "E")
_WHOLE_PACKAGE = "3"  # tag 442


@dataclass(slots=True)
class Fill:
    """`price` is in millionths. `member` is settled once all the logs have been read."""

    file: str
    line: int
    time: int
    comp_id: str
    member: str | None
    id: str
    exec_id: str
    account: str | None
    series: str
    side: Side
    qty: int
    price: int
    busted_at: int | None = None  # the line

    @property
    def date(self) -> int:
        return new_york_date(self.time)


class Amendment(NamedTuple):
    logged: Logged
    time: int
    is_bust: bool


class _Entered(NamedTuple):
    firm: str | None
    account: str | None


class Executions:
    """`orphans` are the busts and corrections of fills that the logs do not have."""

    def __init__(self, logged: Iterable[Logged], given: Mapping[str, str], tell: Tell) -> None:
        self.fills: list[Fill] = []
        self.orphans: list[Amendment] = []
        self._tell = tell
        self._members = Members(given)
        self._entered: dict[tuple[str, str], _Entered] = {}
        self._previous_ids: dict[tuple[str, str], str] = {}
        self._reported: set[tuple[str, str | None, str, int]] = set()
        self._requested: set[tuple[str, str | None, str, int]] = set()
        self._by_exec_id: dict[str, list[Fill]] = {}
        self._amendments: dict[tuple[object, ...], Amendment] = {}
        self._packages: dict[str, Logged] = {}
        self._counts: Counter[str] = Counter()
        for each in logged:
            if each.message.type in logs.REQUESTS or each.message.type == reading.EXECUTION_REPORT:
                with logs.blamed(each):
                    self._take(each)
        self._finish()

    def member_days(self) -> set[tuple[str, int]]:
        """The members and dates that the logs are about."""
        seen = self._reported or self._requested
        return {(self._member(comp_id, firm, id), date) for comp_id, firm, id, date in seen}

    def orders(self) -> set[tuple[str, str]]:
        """Each member and id that the logs name."""
        members = self._members
        return {(members.of(comp, each.firm), id) for (comp, id), each in self._entered.items()}

    def ids_of(self, fill: Fill) -> list[str]:
        """Its order's ids, from the one that it was filled under back to the first."""
        ids = {fill.id: None}
        id: str | None = fill.id
        while (id := self._previous_ids.get((fill.comp_id, id or ""))) and id not in ids:
            ids[id] = None
        return list(ids)

    def as_fill(self, logged: Logged, time: int) -> Fill:
        message = logged.message
        fill = Fill(
            logged.file,
            logged.line,
            time,
            logged.comp_id,
            logged.firm,
            optional(message, tags.CL_ORD_ID, reading.name) or "",
            needed(message, tags.EXEC_ID, reading.name),
            optional(message, tags.ACCOUNT, reading.name),
            reading.instrument(message),
            choice(message, tags.SIDE, _SIDES),
            needed(message, tags.LAST_SHARES, reading.quantity),
            needed(message, tags.LAST_PX, _millionths),
        )
        if fill.qty <= 0:
            raise TagError(tags.LAST_SHARES, "is not above zero")
        return fill

    def settle(self, fill: Fill) -> Fill:
        entered = self._entered.get((fill.comp_id, fill.id), _Entered(None, None))
        fill.member = self._member(fill.comp_id, fill.member, fill.id)
        fill.account = fill.account or entered.account
        return fill

    def _member(self, comp_id: str, firm: str | None, id: str) -> str:
        """A report may leave out the firm that its order named."""
        entered = self._entered.get((comp_id, id))
        return self._members.of(comp_id, firm or (entered.firm if entered else None))

    def _take(self, logged: Logged) -> None:
        message, comp_id = logged.message, logged.comp_id
        self._members.note(logged)
        time, is_report = reading.time_of(message), message.type == reading.EXECUTION_REPORT
        id = message.get(tags.CL_ORD_ID, "")
        if time is not None:
            seen = self._reported if is_report else self._requested
            seen.add((comp_id, logged.firm, "" if logged.firm else id, new_york_date(time)))
        if id:
            previous = message.get(tags.ORIG_CL_ORD_ID)
            if previous and previous != id:
                self._previous_ids[comp_id, id] = previous
            before = self._entered.get((comp_id, previous or id), _Entered(None, None))
            if not is_report or (comp_id, id) not in self._entered:
                account = message.get(tags.ACCOUNT) or (before.account if previous else None)
                self._entered[comp_id, id] = _Entered(logged.firm or before.firm, account)
        if is_report:
            self._take_report(logged, time)

    def _take_report(self, logged: Logged, time: int | None) -> None:
        message = logged.message
        kind, exec_type = message.get(tags.EXEC_TRANS_TYPE), message.get(tags.EXEC_TYPE)
        is_bust, is_correction, is_status = (
            kind == old or exec_type == new for old, new in (_BUST, _CORRECTION, _STATUS)
        )
        if not (is_bust or is_correction):
            if is_status or exec_type in _NO_FILLS:
                return
            if exec_type is None and tags.ORD_STATUS not in message:
                raise MissingTagError(tags.EXEC_TYPE)
            # After an allocation, ISE sends a fill again as if it were a new order.
            if exec_type not in _TRADES and not optional(message, tags.LAST_SHARES, _millionths):
                return
        if time is None:
            raise MissingTagError(tags.TRANSACT_TIME)
        level = message.get(tags.MULTI_LEG_REPORTING_TYPE)
        if level == _WHOLE_PACKAGE or (level is None and tags.NO_LEGS in message):
            self._packages.setdefault(message.get(tags.CL_ORD_ID, ""), logged)
        elif is_bust or is_correction:
            needed(message, tags.EXEC_REF_ID, reading.name)
            marks = (tags.EXEC_ID, tags.EXEC_REF_ID, tags.CL_ORD_ID, tags.SIDE, tags.LAST_PX)
            key = (new_york_date(time), is_bust, *map(message.get, marks))
            self._amendments.setdefault(key, Amendment(logged, time, is_bust))
        else:
            self._take_fill(logged, time)

    def _take_fill(self, logged: Logged, time: int) -> None:
        try:
            needed(logged.message, tags.SYMBOL, str)
            reading.instrument(logged.message)
        except UnsupportedError:
            if logged.message.get(tags.SECURITY_TYPE) in (None, "OPT", "MLEG"):
                raise
            self._counts["other"] += 1
            return
        fill = self.as_fill(logged, time)
        namesakes = self._by_exec_id.setdefault(fill.exec_id, [])
        twins = [each for each in namesakes if _subject(each) == _subject(fill)]
        if any((each.qty, each.price) == (fill.qty, fill.price) for each in twins):
            self._counts["repeat"] += 1
            return
        if twins:
            self._tell(
                f"{logged.place} gives the fill {fill.exec_id!r} of {twins[0].file}, line "
                f"{twins[0].line} again with another size or price, so both count."
            )
        namesakes.append(fill)
        self.fills.append(fill)

    def _finish(self) -> None:
        filled = {fill.id for fill in self.fills}
        for id, logged in self._packages.items():
            if id not in filled:
                raise InputError(
                    f"{logged.place}: fills a complex order as a whole, and no report gives its "
                    "legs one by one (442=2)"
                )
        for each in sorted(self._amendments.values(), key=lambda each: each.time):
            with logs.blamed(each.logged):
                self._apply(each)
        for fill in self.fills:
            self.settle(fill)
        if repeats := self._counts["repeat"]:
            self._tell(f"{counted(repeats, 'report')} repeated a fill, which counts once.")
        if others := self._counts["other"]:
            self._tell(f"Passed over {counted(others, 'fill')} of neither options nor stock.")
        for notice in self._members.notices():
            self._tell(notice)

    def _apply(self, amendment: Amendment) -> None:
        message = amendment.logged.message
        id, side = message.get(tags.CL_ORD_ID), _SIDES.get(message.get(tags.SIDE, ""))
        today = new_york_date(amendment.time)
        named = self._by_exec_id.get(message.values[tags.EXEC_REF_ID], [])
        if not (named := [f for f in named if side in (None, f.side) and f.date <= today]):
            self.orphans.append(amendment)
            return
        # Ids can begin again each day, and the two sides of a trade can share one.
        comp_id = amendment.logged.comp_id
        fill = max(named, key=lambda each: (each.date, each.id == id, each.comp_id == comp_id))
        if amendment.is_bust:
            fill.busted_at = amendment.logged.line
            return
        fill.qty = optional(message, tags.LAST_SHARES, reading.quantity) or fill.qty
        fill.price = optional(message, tags.LAST_PX, _millionths) or fill.price
        self._by_exec_id.setdefault(message.get(tags.EXEC_ID, ""), []).append(fill)


def _subject(fill: Fill) -> tuple[object, ...]:
    return fill.date, fill.id, fill.series, fill.side, fill.account


def _millionths(text: str) -> int:
    return parse_decimal(text, MILLIONTHS_PLACES)
