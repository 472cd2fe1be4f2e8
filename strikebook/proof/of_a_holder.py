"""A bundle for a regulator that asks about one holder. No other customer's data is in it."""

import datetime
from collections import defaultdict
from typing import Any

import duckdb
import pyarrow as pa
import pyarrow.compute as pc

from strikebook.projections.definition import scripts
from strikebook.projections.reading import audit, clocks
from strikebook.projections.reading.reports import Reports, day_status
from strikebook.proof import listing, pages
from strikebook.proof.evenings import evening
from strikebook.proof.evidence import Contents
from strikebook.proof.screening import WITHHELD, Screen
from strikebook.proof.verifying import Logs
from strikebook.schemas.display import counted, printable
from strikebook.schemas.errors import InputError
from strikebook.schemas.routing import LOADS_SHARD
from strikebook.schemas.values.times import calendar_date, parse_date
from strikebook.services.rebuilding import Scratch
from strikebook.support.progress import Meter

_OF_ACCOUNTS = "account IN (SELECT account FROM wanted)"
# A check of a limit names the holder, which no other customer's account may then be mistaken for.
_OF_EITHER = (
    f"({_OF_ACCOUNTS} AND NOT (\"check\" = 'late_breach' AND account IN "
    '(SELECT "group" FROM state.group_links))) OR account IN '
    "(SELECT holder_key[2:] FROM wanted_holders EXCEPT SELECT account FROM accounts)"
)
# Each file's model, and which of its rows are the holder's. A limit is worked out for it alone.
_REPORTS = {
    "positions": ("position_snapshot", _OF_ACCOUNTS),
    "changes": ("position_report", _OF_ACCOUNTS),
    "limits": ("limit_report(holders = wanted_holders)", "true"),
    "intraday": ("intraday_breaches(holders = wanted_holders)", "true"),
    "hedges": ("hedge_report(holders = wanted_holders)", "true"),
    "exercises": ("exercise_report(holders = wanted_holders)", "true"),
    "checks": ("check_report(holders = wanted_holders)", _OF_EITHER),
}
# A day is known to be otherwise if any of these differs.
_FIGURES = {
    "positions": "account series long_qty short_qty covered_qty",
    "limits": "holder symbol side contracts limit breach",
}
# Each of these queries can read those before it.
_ROWS = (
    "holdings fills otc accounts memberships trail classes contracts actions deltas "
    "acknowledgements filings rejects on_file files"
)

Date = datetime.date


class Request:
    """It is checked against the stored projections, so that a mistake shows at once."""

    def __init__(
        self,
        connection: duckdb.DuckDBPyConnection,
        holder: str,
        first: int,
        last: int,
        meter: Meter,
    ) -> None:
        audit.require(connection, "holder", holder, "proof.holders")
        if first > last:
            raise InputError("--from is after --to")
        self._holder, self._meter = holder, meter
        self._asked = calendar_date(first), calendar_date(last)
        days = scripts.table(connection, "proof.days", first=self._asked[0], last=self._asked[1])
        self._days: list[dict[str, Any]] = days.to_pylist()
        if not self._days:
            raise InputError("the ledger has no report from {} to {}".format(*self._asked))
        groups = scripts.execute(connection, "proof.groups").fetchall()
        self._is_a_group = (holder,) in groups
        self._has_a_namesake = self._is_a_group and audit.has(
            connection, holder, "reports.accounts"
        )
        self._accounts: dict[Date, set[str]] = defaultdict(set)
        self._counted_in: set[str] = set()
        self._tables: dict[str, dict[Date, pa.Table]] = defaultdict(dict)
        # An evening's rows are those of the group as it is now known, too.
        for day in self._days:
            self._note_accounts(_reports(connection, day["date"], restated=True), day["date"])

    def gather(self, logs: Logs, fresh: Scratch) -> Contents:
        evenings = {day["date"]: evening(logs.chain, day) for day in self._days}
        ends = {
            date: logs.offsets[each.checkpoint.checkpoint] if each.checkpoint else logs.ends
            for date, each in evenings.items()
        }
        days: dict[Date, dict[str, object]] = {}
        with self._meter("Reporting", 2 * len(ends)) as show:
            for date in sorted(ends, key=ends.__getitem__):
                fresh.advance(ends[date])
                checkpoint, why = evenings[date]
                days[date] = {"date": date, "checkpoint": checkpoint and checkpoint.checkpoint}
                days[date] |= {"time": checkpoint and checkpoint.time, "why": why}
                with fresh.reading() as connection:
                    days[date] |= self._report(connection, date, "evening")
                show(len(days))
            fresh.advance(logs.ends)
            for done, date in enumerate(ends, len(ends) + 1):
                with fresh.reading() as connection:
                    self._report(connection, date, "now")
                days[date]["differs_now"] = self._differs(date)
                show(done)
        files = {f"{name}.csv": _stacked(tables) for name, tables in self._tables.items()}
        with fresh.reading() as connection:
            connection.register("authored", listing.loads(connection, logs.chain))
            first = next(iter(evenings.values())).checkpoint
            files |= self._rows(connection, first.shards[LOADS_SHARD].events if first else 0)
            screen = Screen(connection, self._holder)
        files = {name: clocks.on_utc(screen.table(table)) for name, table in files.items()}
        files = {"days.csv": pa.Table.from_pylist([days[date] for date in ends]), **files}
        return self._contents(files, [date for date in ends if days[date]["differs_now"]])

    def _note_accounts(self, reports: Reports, date: Date) -> None:
        grouped = reports.rows("owners(book = recorded_accounts)", "len(groups) > 0").select(
            ["account", "groups"]
        )
        if not self._is_a_group:
            self._accounts[date].add(self._holder)
        for account, groups in zip(*grouped.to_pydict().values(), strict=True):
            if self._is_a_group and self._holder in groups:
                self._accounts[date].add(account)
            elif not self._is_a_group and account == self._holder:
                self._counted_in.update(groups)

    def _report(
        self, connection: duckdb.DuckDBPyConnection, date: Date, when: str
    ) -> dict[str, object]:
        """Keeps the day's reports, and returns what they stand on."""
        if (status := day_status(connection, parse_date(str(date)))) == "open":
            return {"status": status, "digest": None}
        reports = _reports(connection, date, restated=when == "now")
        self._note_accounts(reports, date)
        scripts.execute(connection, "proof.want", day=date, accounts=sorted(self._accounts[date]))
        keys = [f"A{account}" for account in self._accounts[date]]
        keys += [f"G{self._holder}"] * self._is_a_group
        holders = reports.rows("holders(book = wanted)")
        is_wanted = pc.is_in(holders["holder_key"], pa.array(keys, pa.string()))
        connection.register("wanted_holders", holders.filter(is_wanted))
        for name, (model, where) in _REPORTS.items():
            if (when, name) != ("now", "changes"):
                self._tables[f"{when}/{name}"][date] = reports.rows(model, where)
        return {"status": "final" if status == "closed" else status, "digest": reports.cited()[0]}

    def _differs(self, date: Date) -> bool:
        def figures(when: str, name: str) -> list[dict[str, Any]] | None:
            table = self._tables[f"{when}/{name}"].get(date)
            return None if table is None else table.select(_FIGURES[name].split()).to_pylist()

        return any(figures("evening", name) != figures("now", name) for name in _FIGURES)

    def _rows(self, connection: duckdb.DuckDBPyConnection, seq: int) -> dict[str, pa.Table]:
        """`seq` is the last load that the first evening knew."""
        own = [{"account": a, "date": date} for date, each in self._accounts.items() for a in each]
        columns = pa.schema({"account": pa.string(), "date": pa.date32()})
        connection.register("own", pa.Table.from_pylist(own, columns))
        scripts.execute(connection, "proof.spans", seq=seq)
        found = {}
        for name in _ROWS.split():
            table = scripts.table(connection, f"proof.{name}", holder=self._holder)
            connection.register(f"own_{name}", table)
            found[f"rows/{name}.csv"] = table
        del found["rows/classes.csv"]
        return found

    def _contents(self, files: dict[str, pa.Table], differing: list[Date]) -> Contents:
        first, last = self._days[0]["date"], self._days[-1]["date"]
        accounts = sorted(set().union(*self._accounts.values()))
        summary = [f"{self._holder} is an account."]
        if self._is_a_group:
            summary = [f"{self._holder} is a group that acts in concert: {', '.join(accounts)}."]
        summary += [
            f"Of {counted(len(self._days), 'business day')}, these are now known to be otherwise "
            f"than they were that evening: {', '.join(map(str, differing)) or 'none'}."
        ]
        notices = [
            f"{self._holder} counts toward the limits of the group {group}. Those figures include "
            "other accounts, so they are not here, but in that group's own bundle."
            for group in sorted(self._counted_in)
        ]
        if self._has_a_namesake and self._holder not in accounts:
            notices.append(f"The account that is also called {self._holder} is not in this group.")
        if any(abs((a - b).days) > 3 for a, b in zip(self._asked, (first, last), strict=True)):
            notices.append(f"Of the days asked for, the ledger has reports from {first} to {last}.")
        summary += notices
        terms = {"holder": printable(self._holder), "first": first, "last": last}
        page = pages.HOLDER.format(**terms, summary=pages.paragraphs(summary), withheld=WITHHELD)
        about = {"holder": self._holder, "accounts": accounts, "from": str(first), "to": str(last)}
        return Contents(dict(about), page, dict(files), list(map(printable, notices)))


def _reports(connection: duckdb.DuckDBPyConnection, date: Date, restated: bool) -> Reports:
    return Reports(connection, parse_date(str(date)), "", restated)


def _stacked(tables: dict[Date, pa.Table]) -> pa.Table:
    dated = (
        table.add_column(0, "date", pa.array([date] * len(table), pa.date32()))
        for date, table in sorted(tables.items())
    )
    return pa.concat_tables(dated, promote_options="permissive")
