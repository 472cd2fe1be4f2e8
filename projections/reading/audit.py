"""Looks up the audit trail of orders, and of holdings."""

import duckdb
import pyarrow as pa

from strikebook.projections.definition import scripts
from strikebook.projections.reading.reports import day_status, require_trading_day
from strikebook.schemas.errors import InputError
from strikebook.schemas.values.spellings import instrument_name
from strikebook.schemas.values.times import calendar_date


def orders(
    connection: duckdb.DuckDBPyConnection, member: str | None, id: str | None, date: int | None
) -> pa.Table:
    if (id is None and date is None) or (id is not None and member is None):
        raise InputError("audit needs --member and --id, or --date, --account or --group")
    if member is not None:
        require(connection, "member", member, "reports.members")
    if id is not None:
        require(connection, "order id", id, "reports.ids", member=member)
    if date is not None:
        require_trading_day(connection, date)
    day = None if date is None else calendar_date(date)
    return scripts.table(connection, "reports.order_trail", member=member, id=id, day=day)


def holdings(
    connection: duckdb.DuckDBPyConnection, account: str, series: str | None, date: int | None
) -> pa.Table:
    require(connection, "account", account, "reports.accounts")
    return _trail(connection, [account], series, date)


def group(
    connection: duckdb.DuckDBPyConnection, name: str, series: str | None, date: int | None
) -> pa.Table:
    require(connection, "group", name, "reports.groups")
    day = None if date is None else calendar_date(date)
    found = scripts.execute(connection, "reports.accounts_of", group=name, day=day).fetchall()
    return _trail(connection, [account for (account,) in found], series, date)


def _trail(
    connection: duckdb.DuckDBPyConnection, accounts: list[str], series: str | None, date: int | None
) -> pa.Table:
    if series is not None:
        try:
            series = instrument_name(series)
        except ValueError as error:
            raise InputError(f"--series {series!r} {error}") from None
        require(connection, "series", series, "reports.series", accounts=accounts)
    if date is not None:
        day_status(connection, date)
    day = None if date is None else calendar_date(date)
    return scripts.table(
        connection, "reports.holding_trail", accounts=accounts, series=series, day=day
    )


def has(connection: duckdb.DuckDBPyConnection, name: str, query: str, **values: object) -> bool:
    found = f"FROM ({scripts.text(query)}) AS valid(name) WHERE name = $name LIMIT 1"
    return bool(connection.execute(found, values | {"name": name}).fetchall())


def require(
    connection: duckdb.DuckDBPyConnection, what: str, name: str, query: str, **values: object
) -> None:
    """The `query` gives the valid names. An unknown name is refused, with the nearest."""
    if has(connection, name, query, **values):
        return
    valid, values = f"FROM ({scripts.text(query)}) AS valid(name)", values | {"name": name}
    nearest = f"SELECT DISTINCT name {valid} ORDER BY levenshtein(name, $name), name LIMIT 3"
    found = [each for (each,) in connection.execute(nearest, values).fetchall()]
    hint = f"; the nearest: {', '.join(map(repr, found))}" if found else ""
    raise InputError(f"the ledger has no {what} {name!r}{hint}")
