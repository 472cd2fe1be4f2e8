"""Reading the projections: users' SQL, and the reports."""

import re
from typing import Any

import duckdb
import pyarrow as pa

from strikebook.schemas.errors import InputError
from strikebook.schemas.times import calendar_date, format_date

# A PIVOT is several statements in one. Like EXPLAIN, it can wrap a statement that writes.
_WRAPPERS = ("MULTI", "EXPLAIN")
_WRITES_FILES = re.compile(r"\b(copy|export|attach|install)\b", re.IGNORECASE)


def query(connection: duckdb.DuckDBPyConnection, text: str, parameters: Any = None) -> pa.Table:
    """Run SQL that reads. The connection is read-only, but COPY could still write over a log."""
    try:
        statements = connection.extract_statements(text)
        if not statements:
            raise InputError("the query is empty")
        for kind in (statement.type.name for statement in statements):
            if kind != "SELECT" and (kind not in _WRAPPERS or _WRITES_FILES.search(text)):
                raise InputError(f"sql only reads, and this statement is {kind}")
        result = connection.sql(text, params=parameters)
        return pa.table({}) if result is None else result.to_arrow_table()
    except duckdb.Error as error:
        raise InputError(str(error)) from None


def tally(
    connection: duckdb.DuckDBPyConnection, after: list[int]
) -> tuple[int, int, dict[str, int]]:
    """Trades, contracts and rejects by reason, past each shard's event number in `after`."""
    since = "WHERE seq > (?::BIGINT[])[shard + 1]"
    totals = f"SELECT count(*), coalesce(sum(qty), 0) FROM log.trade {since}"
    [(trades, contracts)] = connection.execute(totals, [after]).fetchall()
    reasons = f"SELECT reason, count(*) FROM rejects {since} GROUP BY ALL ORDER BY 2 DESC, 1"
    return trades, contracts, dict(connection.execute(reasons, [after]).fetchall())


def report_positions(connection: duckdb.DuckDBPyConnection, date: int, snapshot: bool) -> pa.Table:
    _require_closed(connection, date)
    macro = "position_snapshot" if snapshot else "position_report"
    return connection.sql(f"FROM {macro}(?)", params=[calendar_date(date)]).to_arrow_table()


def _require_closed(connection: duckdb.DuckDBPyConnection, date: int) -> None:
    days = dict(connection.execute("SELECT date::VARCHAR, status FROM days").fetchall())
    name = format_date(date)
    if name not in days:
        known = f"its days run from {min(days)} to {max(days)}" if days else "it has none yet"
        raise InputError(f"{name} is not a trading day of this ledger; {known}")
    if days[name] == "open":
        raise InputError(f"{name} is still open; a report needs its close_day")
