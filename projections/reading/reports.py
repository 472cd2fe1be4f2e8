"""Runs a day's reports, and says what each stands on."""

import datetime
import json
from collections import Counter
from functools import cached_property

import duckdb
import pyarrow as pa

from strikebook.projections.definition import scripts
from strikebook.projections.definition.runner import Runner
from strikebook.schemas.digests import ledger_digest
from strikebook.schemas.display import counted, printable
from strikebook.schemas.errors import InputError
from strikebook.schemas.values.times import calendar_date

MOST_NAMED = 10
MOST_REJECTS_SHOWN = 20
_OWN_WARNINGS = {
    "position_report": "change_warnings",
    "limit_report": "limit_warnings",
    "intraday_breaches": "limit_warnings",
    "hedge_report": "limit_warnings",
}
_LISTS_OWNERS = ("position_report", "position_snapshot")


class Reports:
    """The reports of one day. They share its tables, so the connection must be theirs alone."""

    def __init__(
        self,
        connection: duckdb.DuckDBPyConnection,
        date: int,
        hypothesis: str,
        restated: bool = False,
    ) -> None:
        self._connection = connection
        self._date = calendar_date(date)
        self._hypothesis = hypothesis
        self._restated = restated
        self._status = day_status(connection, date)
        if self._status == "open":
            [(day,)] = scripts.execute(connection, "reports.last_opened").fetchall()
            raise InputError(f"{min(day, self._date)} is still open; a report needs its close_day")
        self.runner = ask(connection, [self._date], restated)

    def run(self, name: str, breaches_only: bool = False) -> pa.Table:
        if name == "check_report":
            return self.described(name, self.checks)
        return self.described(name, self.rows(name, "breach" if breaches_only else "true"))

    def described(self, name: str, table: pa.Table) -> pa.Table:
        """The metadata has the date and its status, the digest and events that the report stands
        on, the number of open checks, and warnings."""
        warnings = self.warnings(name)
        metadata = {}
        if name in _LISTS_OWNERS:
            warnings += self._owner_warnings(table)
            joint = self.rows("owners", "len(groups) > 1").select(["group", "groups"])
            pairs = zip(*joint.to_pydict().values(), strict=True)
            metadata["groups"] = json.dumps(dict(sorted(pairs)))
        if name != "check_report":
            warnings += self._rejects()
        digest, events = self.cited()
        kinds = Counter(self.checks["check"].to_pylist())
        return table.replace_schema_metadata(
            {
                "date": str(self._date),
                "status": "restated" if self._restated else self._status,
                "digest": digest,
                "events": events,
                "hypothetical": self._hypothesis,
                "checks": json.dumps(kinds),
                "warnings": "\n".join(map(printable, warnings)),
                **metadata,
            }
        )

    def warnings(self, name: str) -> list[str]:
        models = filter(None, ("warnings", _OWN_WARNINGS.get(name)))
        return [line for model in models for line in self.rows(model)["warning"].to_pylist()]

    def checks_with_facts(self, only_open: bool) -> pa.Table:
        table = self.rows("open_checks" if only_open else "raised_checks")
        return table.sort_by([(name, "ascending") for name in table.column_names])

    def cited(self) -> tuple[str, str]:
        """Returns the digest that the day's reports stand on, and each shard's last event."""
        cited = self.rows("cited_events").to_pylist()
        digest = ledger_digest(bytes.fromhex(each["digest"]) for each in cited)
        return digest, " ".join(str(each["seq"]) for each in cited)

    def rows(self, model: str, where: str = "true") -> pa.Table:
        return self.runner.rows(model, where)

    @cached_property
    def checks(self) -> pa.Table:
        return self.rows("check_report")

    def _rejects(self) -> list[str]:
        import pyarrow.compute as pc

        rejects = self.checks.filter(pc.field("check") == "rejected")
        lines = []
        for row in rejects.slice(0, MOST_REJECTS_SHOWN).to_pylist():
            account = row["account"] and f"account {row['account']!r}"
            about = ", ".join(filter(None, [account, row["series"]]))
            lines.append(f"Not counted{f' ({about})' if about else ''}: {row['detail']}")
        if (more := len(rejects) - len(lines)) > 0:
            lines.append(
                f"Not counted: {more:,} more rejected entries, which `report checks` lists."
            )
        return lines

    def _owner_warnings(self, report: pa.Table) -> list[str]:
        import pyarrow.compute as pc

        flagged = report["account"].filter(
            pc.match_substring_regex(report["flags"], "^(missing|tax)")
        )
        in_part = report["account"].filter(pc.match_substring(report["flags"], "cover leaves out"))
        left_out, is_otc = self.rows("position_exclusions"), pc.field("reason") == "OTC option"
        makers, otc = (left_out.filter(each)["account"] for each in (~is_otc, is_otc))
        return [
            *naming("Details are missing or invalid for", flagged),
            *naming("Shares cover only a part of what the contracts deliver, in", in_part),
            *naming("Left out as market makers' (see --exclusions):", makers),
            *naming("Large OTC options are left out (see --exclusions), in", otc),
        ]


def ask(connection: duckdb.DuckDBPyConnection, days: list[datetime.date], restated: bool) -> Runner:
    """Returns a runner for these days. Any earlier runner on the connection is then spent."""
    scripts.execute(connection, "reports.ask", days=days, restated=restated)
    return Runner(connection)


def day_status(connection: duckdb.DuckDBPyConnection, date: int) -> str:
    """Returns open, provisional or closed. A date that can have no report is refused."""
    day = calendar_date(date)
    [(status, before)] = scripts.execute(connection, "reports.status", day=day).fetchall()
    if status is None:
        hint = f"; the one before it is {before}" if before else ""
        raise InputError(f"{day} is not a trading day or a business day{hint}")
    return str(status)


def require_trading_day(connection: duckdb.DuckDBPyConnection, date: int) -> None:
    days = [day for (day,) in scripts.execute(connection, "reports.trading_days").fetchall()]
    if calendar_date(date) not in days:
        known = f"its days run from {min(days)} to {max(days)}" if days else "it has none yet"
        raise InputError(f"{calendar_date(date)} is not a trading day of this ledger; {known}")


def basis(table: pa.Table) -> str:
    """Returns one line that names what a report stands on."""
    metadata = _metadata(table)
    lasts = metadata["events"].split()
    spans = [f"1 to {seq}" + (f" of shard {n}" if lasts[1:] else "") for n, seq in enumerate(lasts)]
    close = "Close" if metadata["status"] == "closed" else f"{metadata['status'].upper()} close"
    if metadata["hypothetical"]:
        close = f"HYPOTHETICAL ({metadata['hypothetical']}). {close}"
    days = f"{metadata['from']} to " if "from" in metadata else ""
    days += metadata["date"]
    return f"{close} of {days}: digest {metadata['digest']}, events {', '.join(spans)}"


def remarks(table: pa.Table) -> list[str]:
    """What a reader of the report should know: its warnings, its checks, and if it may change."""
    metadata = _metadata(table)
    lines = [*metadata["warnings"].splitlines(), open_checks(table)]
    if metadata["status"] == "provisional" and "known_at" not in metadata:
        date = metadata["date"]
        lines.append(f"The day is not final; `strikebook finalize --date {date}` makes it so.")
    return lines


def open_checks(table: pa.Table) -> str:
    metadata = _metadata(table)
    date, kinds = metadata["date"], json.loads(metadata["checks"])
    total = sum(kinds.values())
    checks = f"{counted(total, 'check')} {'is' if total == 1 else 'are'} open"
    if total:
        each = ", ".join(f"{count:,} {kind}" for kind, count in kinds.items())
        flags = " --restated" * (metadata["status"] == "restated")
        flags += f" --known-at {metadata['known_at']}" if "known_at" in metadata else ""
        checks += f" ({each}); see `strikebook report checks --date {date}{flags}`"
    return f"{checks}."


def _metadata(table: pa.Table) -> dict[str, str]:
    return {key.decode(): value.decode() for key, value in table.schema.metadata.items()}


def naming(lead: str, column: pa.ChunkedArray) -> list[str]:
    accounts = column.unique()
    names = [*map(repr, accounts[:MOST_NAMED].to_pylist()), *["..."] * (len(accounts) > MOST_NAMED)]
    return [f"{lead} {counted(len(accounts), 'account')}: {', '.join(names)}"] if names else []
