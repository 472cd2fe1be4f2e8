"""Runs a report's SQL macro on a closed day, and says what the result stands on."""

import duckdb
import pyarrow as pa

from strikebook.schemas.digests import ledger_digest
from strikebook.schemas.errors import InputError
from strikebook.schemas.times import calendar_date, format_date


def run(
    connection: duckdb.DuckDBPyConnection,
    macro: str,
    date: int,
    breaches_only: bool,
    hypothesis: str,
) -> pa.Table:
    """The metadata has the date, its status, the digest and events at its close, and warnings."""
    day, status = calendar_date(date), day_status(connection, date)
    if status == "open":
        raise InputError(f"{day} is still open; a report needs its close_day")
    # As a literal, the date lets DuckDB skip other days' blocks.
    literal = f"DATE '{day}'"
    where = "WHERE breach" if breaches_only else ""
    # DuckDB takes a day's holdings for a few rows, and would build its hash tables on them.
    connection.execute("SET disabled_optimizers = 'join_order,build_side_probe_side'")
    try:
        table = connection.sql(f"FROM {macro}({literal}) {where}").to_arrow_table()
    finally:
        connection.execute("RESET disabled_optimizers")
    closes = connection.execute(
        "SELECT seq, digest FROM state.closes JOIN state.digests USING (shard, seq) "
        "WHERE date = ? ORDER BY shard",
        [day],
    ).fetchall()
    warnings = [
        f"An {cause} of {series} in account {account!r} was for more than the account held."
        for account, series, cause in connection.execute(
            f"FROM state.overdrawn({literal})"
        ).fetchall()
    ]
    return table.replace_schema_metadata(
        {
            "date": str(day),
            "status": status,
            "digest": ledger_digest(bytes.fromhex(each) for _, each in closes),
            "events": " ".join(str(seq) for seq, _ in closes),
            "hypothetical": hypothesis,
            "warnings": "\n".join(warnings),
        }
    )


def day_status(connection: duckdb.DuckDBPyConnection, date: int) -> str:
    days: dict[str, str] = dict(
        connection.execute("SELECT date::VARCHAR, status FROM days").fetchall()
    )
    name = format_date(date)
    if name not in days:
        known = f"its days run from {min(days)} to {max(days)}" if days else "it has none yet"
        raise InputError(f"{name} is not a trading day of this ledger; {known}")
    return days[name]


def basis(table: pa.Table) -> str:
    """One line that names what a report stands on."""
    metadata = {key.decode(): value.decode() for key, value in table.schema.metadata.items()}
    lasts = metadata["events"].split()
    spans = [f"1 to {seq}" + (f" of shard {n}" if lasts[1:] else "") for n, seq in enumerate(lasts)]
    close = "PROVISIONAL close" if metadata["status"] == "provisional" else "Close"
    if metadata["hypothetical"]:
        close = f"HYPOTHETICAL ({metadata['hypothetical']}). {close}"
    return f"{close} of {metadata['date']}: digest {metadata['digest']}, events {', '.join(spans)}"
