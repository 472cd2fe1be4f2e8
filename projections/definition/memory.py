"""DuckDB would take most of the machine's memory before it used the disk."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

import duckdb

ROWS_WORTH_SPARING = 5_000_000
BYTES_PER_ROW = 80


@contextmanager
def sparing(connection: duckdb.DuckDBPyConnection, rows: int) -> Iterator[None]:
    """For work on a very large file, which its loader holds in memory too."""
    if rows < ROWS_WORTH_SPARING:
        yield
        return
    # Each thread needs memory of its own.
    connection.execute(f"SET threads = 2; SET memory_limit = '{rows * BYTES_PER_ROW}B'")
    try:
        yield
    finally:
        with suppress(duckdb.Error):  # a transaction that has failed must not hide why
            connection.execute("RESET memory_limit; RESET threads")
