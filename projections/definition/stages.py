"""The named queries of reports.sql, as macros for any client and as steps for our own reports."""

import datetime
import re
from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from strikebook.projections.definition.scripts import script

if TYPE_CHECKING:
    import duckdb
    import pyarrow

_NO_CHECKS = """SELECT '' AS "check", '' AS account, '' AS series, '' AS detail WHERE false"""
_NO_FLAGS = "SELECT '' AS holder_key, '' AS symbol, '' AS side, '' AS collar_flag WHERE false"
# Each of these takes long to plan. If the table beside it is empty, the query stands in.
_EMPTY_WITHOUT = {
    "day_breaks": ("day_pairs", _NO_CHECKS),
    "day_default_limits": ("day_near_limits", _NO_CHECKS),
    "day_collar_flags": ("day_collars", _NO_FLAGS),
}


class Stage(NamedTuple):
    kind: str
    sql: str


@cache
def _stages() -> dict[str, Stage]:
    found = re.findall(
        r"^-- (table|report|query): (\w+)\n(.*?);$", script("reports/reports"), re.M | re.S
    )
    return {name: Stage(kind, sql) for kind, name, sql in found}


def _tables_under(name: str) -> list[str]:
    """The tables that a stage reads, each after those that it reads itself."""
    direct = [each for each in re.findall(r"'(\w+)'", _stages()[name].sql) if each in _stages()]
    return list(dict.fromkeys(t for each in direct for t in (*_tables_under(each), each)))


def macros() -> Iterator[str]:
    for name, stage in _stages().items():
        if stage.kind == "report":
            tables = [f"{t} AS MATERIALIZED ({_stages()[t].sql})" for t in _tables_under(name)]
            body = f"WITH {', '.join(tables)} {stage.sql}"
            body = body.replace("$day", "day::DATE").replace("$restated", "restated")
            yield f"CREATE MACRO {name}(day, restated := false) AS TABLE {body};"


class Day:
    """Runs stages for one day. Its tables are temporary, and last as long as the connection."""

    def __init__(
        self, connection: "duckdb.DuckDBPyConnection", date: datetime.date, restated: bool
    ) -> None:
        self._connection = connection
        # As literals, they let DuckDB skip other days' blocks.
        self._values = {"$day": f"DATE '{date}'", "$restated": str(restated)}
        self._sizes: dict[str, int] = {}

    def run(self, name: str, where: str = "true") -> "pyarrow.Table":
        self._make(_tables_under(name))
        return self._connection.sql(f"FROM ({self._sql(name)}) WHERE {where}").to_arrow_table()

    def make(self, table: str) -> None:
        """That table and those under it, for a query of the caller's own."""
        self._make([*_tables_under(table), table])

    def _make(self, tables: list[str]) -> None:
        for table in tables:
            if table not in self._sizes:
                needed, empty = _EMPTY_WITHOUT.get(table, ("", ""))
                query = empty if self._sizes.get(needed) == 0 else self._sql(table)
                made = self._connection.execute(f"CREATE OR REPLACE TEMP TABLE {table} AS {query}")
                [(self._sizes[table],)] = made.fetchall()

    def _sql(self, name: str) -> str:
        return re.sub(r"\$\w+", lambda place: self._values[place[0]], _stages()[name].sql)
