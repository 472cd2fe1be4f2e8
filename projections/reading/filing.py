"""What a day's filing must send, what stands in its way, and what is known to need correcting."""

import datetime
from collections import Counter
from collections.abc import Iterator

import duckdb
import pyarrow as pa
import pyarrow.compute as pc

from strikebook.projections.definition import scripts
from strikebook.projections.reading.reports import Reports, ask, naming
from strikebook.schemas.display import counted, printable
from strikebook.schemas.errors import InputError
from strikebook.schemas.values.times import calendar_date, parse_date

CURED_BY_FILING = ("rejected_record", "on_file_differs")


def due(connection: duckdb.DuckDBPyConnection, date: int) -> tuple[pa.Table, list[str]]:
    """Returns the filing's rows and its warnings, by all that is known now, or else refuses it."""
    day = calendar_date(date)
    _require_its_turn(connection, day)
    reports = Reports(connection, date, "", restated=True)
    if causes := list(_obstacles(reports, day)):
        raise InputError("\n".join(map(printable, [f"{day} cannot be filed.", *causes])))
    return reports.rows("records_due"), reports.warnings("position_snapshot")


def corrections(connection: duckdb.DuckDBPyConnection, hypothesis: str) -> pa.Table:
    [(last,)] = scripts.execute(connection, "filing.last_final").fetchall()
    if last is None:
        return ask(connection, [], True).rows("correction_report")
    reports = Reports(connection, parse_date(str(last)), hypothesis, restated=True)
    digest, events = reports.cited()
    stands_on = {"date": str(last), "digest": digest, "events": events, "hypothetical": hypothesis}
    table = reports.rows("correction_report")
    return table.replace_schema_metadata({"status": "restated", **stands_on})


def _require_its_turn(connection: duckdb.DuckDBPyConnection, day: datetime.date) -> None:
    [(last,)] = scripts.execute(connection, "filing.last_filed").fetchall()
    if last is not None and last > day:
        raise InputError(
            f"{day} cannot be filed, since {last} has been. The next filing sends whatever is "
            "still owed for earlier days"
        )
    between = scripts.execute(connection, "filing.days_between", last=last, day=day).fetchall()
    for (skipped,) in between:
        own = "record IS NOT NULL AND series IS NOT NULL AND effective_date = date"
        if count := len(ask(connection, [skipped], True).rows("records_due", own)):
            raise InputError(
                f"{day} cannot be filed, since {skipped} has {counted(count, 'record')} unfiled. "
                f"Give `file --date {skipped}` first"
            )


def _obstacles(reports: Reports, day: datetime.date) -> Iterator[str]:
    for line in naming("There is no member for", reports.rows("memberless")["account"]):
        yield f"{line}. Give each reportable account its `member` with `load accounts`."
    checks = reports.checks.filter(~pc.field("check").isin(CURED_BY_FILING))
    if len(checks):
        kinds = ", ".join(f"{n:,} {k}" for k, n in Counter(checks["check"].to_pylist()).items())
        [first] = checks.slice(0, 1).to_pylist()
        about = " ".join(filter(None, (first["check"], first["account"], first["series"])))
        yield f"It has {counted(len(checks), 'open check')} ({kinds}). {about}: {first['detail']}"
        yield (
            f"`report checks --date {day} --restated` lists them. Correct each, or close it with "
            f"`acknowledge --date {day} --check KIND --note TEXT`."
        )
