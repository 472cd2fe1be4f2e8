"""Reading the projections: users' SQL, and the totals of a run."""

import re
from typing import Any

import duckdb
import pyarrow as pa

from strikebook.schemas.errors import InputError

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
