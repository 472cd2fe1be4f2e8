"""The report of position limits: for one day or a range, and for one holder or them all."""

import datetime
from collections.abc import Iterator
from typing import NamedTuple

import duckdb
import pyarrow as pa
import pyarrow.compute as pc

from strikebook.projections.definition import scripts
from strikebook.projections.definition.runner import Runner
from strikebook.projections.reading import audit
from strikebook.projections.reading.reports import Reports, ask
from strikebook.schemas.display import counted, printable
from strikebook.schemas.errors import InputError
from strikebook.schemas.values.times import calendar_date, day_number

# Days are worked out together, up to about so many holdings.
HOLDINGS_AT_ONCE = 2_000_000
_COLLAR = r"413\(a\)\([45]\)"
_ORDER = ("date", "holder", "holder_key", "symbol", "side")


class Choice(NamedTuple):
    """Which rows are wanted. An account's are also those of the groups that it counts in."""

    all_holders: bool
    intraday: bool
    holder: str | None
    above: float | None
    restated: bool


class Limits:
    def __init__(
        self, connection: duckdb.DuckDBPyConnection, choice: Choice, hypothesis: str
    ) -> None:
        self._connection, self._choice, self._hypothesis = connection, choice, hypothesis
        self._name = "intraday_breaches" if choice.intraday else "limit_report"
        self._scope = ""
        self._where = "true" if choice.all_holders else "breach"
        if choice.above is not None:
            if not 0 <= choice.above < 10**9:
                raise InputError(f"--above {choice.above} is not a percentage, such as 80")
            if choice.intraday:
                raise InputError("--above is for the close, and --intraday lists only breaches")
            self._is_above = f'100 * counted::HUGEINT > {choice.above:.6f} * "limit"::HUGEINT'
            self._where = f"breach OR {self._is_above}"
        if choice.holder is not None:
            audit.require(connection, "holder", choice.holder, "reports.holders")
            connection.register("chosen", pa.table({"account": [choice.holder]}))
            self._scope = "scope = circle"

    def of_a_day(self, date: int) -> pa.Table:
        table, metadata, _ = self._last_day(date)
        return self._finished(table, metadata).drop_columns("date")

    def of_a_range(self, first: int, last: int) -> pa.Table:
        """The metadata is that of the last day."""
        if first > last:
            raise InputError("--from is after --to")
        span = {"first": calendar_date(first), "last": calendar_date(last)}
        days = scripts.table(self._connection, "reports.days", **span)["date"].to_pylist()
        if not days:
            raise InputError("there is no business day from {first} to {last}".format(**span))
        final, metadata, size = self._last_day(day_number(*days[-1].timetuple()[:3]))
        at_once = 1 if self._choice.intraday else max(HOLDINGS_AT_ONCE // max(size, 1), 1)
        earlier = days[:-1]
        chunks = (earlier[at : at + at_once] for at in range(0, len(earlier), at_once))
        tables = [table for chunk in chunks for table in self._of_days(chunk)]
        old = [*self._old_statements(days), metadata[b"warnings"].decode()]
        metadata |= {b"from": str(span["first"]).encode(), b"warnings": "\n".join(old).encode()}
        return self._finished(pa.concat_tables([*tables, final]).sort_by("date"), metadata)

    def _last_day(self, date: int) -> tuple[pa.Table, dict[bytes, bytes], int]:
        """Returns its rows, what they stand on, and how many holdings are in the scope."""
        reports = Reports(self._connection, date, self._hypothesis, self._choice.restated)
        table = self._of_one(reports.runner, calendar_date(date))
        book = reports.runner.query(f"book({self._scope})")
        [(size,)] = self._connection.execute(f"SELECT count(*) FROM ({book})").fetchall()
        return table, reports.described(self._name, table).schema.metadata, size

    def _of_one(self, runner: Runner, day: datetime.date) -> pa.Table:
        rows = runner.rows(f"{self._name}({self._scope})", self._where)
        dates = pa.repeat(pa.scalar(day, pa.date32()), len(rows))
        return self._of_the_holder(runner, rows.add_column(0, "date", dates))

    def _of_days(self, days: list[datetime.date]) -> Iterator[pa.Table]:
        alone = days
        if not self._choice.intraday:
            runner = ask(self._connection, days, self._choice.restated)
            near = ", judged_book = near_limits" * (self._where == "breach")
            rows = runner.rows(f"limit_counts({self._scope}{near})", self._where)
            rows = rows.sort_by([(name, "ascending") for name in _ORDER])
            rows = self._of_the_holder(runner, rows.drop_columns(["instant", "holder_key"]))
            # A collar's flag is worked out for one day at a time.
            collared = rows["date"].filter(pc.match_substring_regex(rows["exemptions"], _COLLAR))
            yield rows.filter(~pc.field("date").isin(collared.unique()))
            alone = collared.unique().to_pylist()
        for day in alone:
            yield self._of_one(ask(self._connection, [day], self._choice.restated), day)

    def _of_the_holder(self, runner: Runner, rows: pa.Table) -> pa.Table:
        if (holder := self._choice.holder) is None:
            return rows
        own = runner.rows(f"owners({self._scope})", "account IN (FROM chosen)").to_pylist()
        groups = {(each["date"], group) for each in own for group in each["groups"]}
        keys = zip(rows["date"].to_pylist(), rows["holder"].to_pylist(), strict=True)
        return rows.filter(pa.array([key[1] == holder or key in groups for key in keys], "bool"))

    def _old_statements(self, days: list[datetime.date]) -> Iterator[str]:
        runner = ask(self._connection, days, self._choice.restated)
        old = runner.rows("latest_statements", "stated < date").sort_by("source")
        totals = old.group_by("source", use_threads=False).aggregate([("date", "list")])
        for source, dates in zip(totals["source"].to_pylist(), totals["date_list"], strict=True):
            first = min(dates.as_py())
            yield printable(
                f"The source {source!r} has no statement on {counted(len(dates), 'day')} of these, "
                f"the first being {first}, so an earlier one is carried forward."
            )

    def _finished(self, rows: pa.Table, metadata: dict[bytes, bytes]) -> pa.Table:
        """A breach is counted even if --above leaves it out."""
        metadata[b"breaches"] = str(len(rows.filter(rows["breach"]))).encode()
        if self._choice.above is not None:
            rows = self._connection.from_arrow(rows).filter(self._is_above).to_arrow_table()
        return rows.replace_schema_metadata(metadata)
