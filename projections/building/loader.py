"""Loads events into DuckDB: one Arrow batch per event type, and never a row at a time."""

from collections.abc import Iterator
from dataclasses import dataclass

import duckdb
import pyarrow as pa

from strikebook.projections.building import cutoffs, recording
from strikebook.projections.building.columns import Column, Columns
from strikebook.projections.definition import schema
from strikebook.projections.definition.portable import portable
from strikebook.schemas import records
from strikebook.schemas.values import prices
from strikebook.schemas.values.business_days import business_days

_UNIT_TYPES = {
    "price": pa.decimal64(18, prices.PRICE_PLACES),
    "delta": pa.decimal64(18, prices.DELTA_PLACES),
    "millionths": pa.decimal64(18, prices.MILLIONTHS_PLACES),
    "time": pa.timestamp("ns"),
    "time_of_day": pa.time64("ns"),
    "date": pa.date32(),
}
_KIND_TYPES = {"long": pa.int64(), "boolean": pa.int8(), "enum": pa.int8(), "string": pa.string()}
_OF_THE_BACK_OFFICE = ("loaded", "unloaded", "reread", "feed_set", "acknowledged", "filed")
_CITED = {"day_closed", "finalized", *_OF_THE_BACK_OFFICE}


@dataclass(frozen=True)
class Position:
    """How far a shard's events are loaded, and the shard's digest at that point."""

    offset: int = 0
    events: int = 0
    digest: str = ""


def is_current(connection: duckdb.DuckDBPyConnection) -> bool:
    """Returns whether this version would have built the same tables."""
    try:
        found = connection.execute("SELECT fingerprint FROM state.definition").fetchall()
    except duckdb.CatalogException:
        return False
    return found == [(schema.fingerprint(),)]


def define(connection: duckdb.DuckDBPyConnection, shards: int, first_digest: str) -> None:
    connection.begin()
    connection.execute(portable(schema.definition()))
    connection.execute("INSERT INTO state.definition VALUES (?, ?)", [schema.fingerprint(), shards])
    connection.register("batch", pa.table({"date": pa.array(business_days(), pa.date32())}))
    connection.execute("INSERT INTO state.business_days FROM batch")
    query = "INSERT INTO state.digests SELECT shard, 0, ? FROM range(?) AS shards(shard)"
    connection.execute(query, [first_digest, shards])
    cutoffs.record(connection)
    connection.commit()


def positions(connection: duckdb.DuckDBPyConnection) -> dict[int, Position]:
    rows = connection.execute("FROM state.loaded").fetchall()
    return {shard: Position(*position) for shard, *position in rows}


class Transaction:
    """Adds a shard's events after `start`. Unless it commits, closing the connection undoes it."""

    def __init__(self, connection: duckdb.DuckDBPyConnection, shard: int, start: Position) -> None:
        self.connection = connection
        self._shard = shard
        self._start = start
        self._types: set[str] = set()
        # Each row group is compressed as it fills, which leaves little for the commit.
        connection.execute("SET write_buffer_row_group_count = 1")
        connection.begin()

    def insert(self, columns: Columns, least: int = 1) -> None:
        """Move into their tables the events of each type that has at least so many."""
        # On one thread, appending uses a fifth less processor time and finishes as soon.
        self.connection.execute("SET threads = 1")
        for name, table in arrow_tables(columns, least):
            self.connection.register("batch", table)
            self.connection.execute(f"INSERT INTO log.{name} SELECT {self._shard}, * FROM batch")
            self._types.add(name)
        self.connection.execute("RESET threads")

    def commit(self, ends: list[Position]) -> None:
        """The rows and the shard's position move together. `ends` are each batch's."""
        connection, shard, position = self.connection, self._shard, ends[-1]
        recording.record(connection, shard, self._start.events, self._types)
        _record_digests(connection, shard, ends, self._types)
        connection.execute("DELETE FROM state.loaded WHERE shard = ?", [shard])
        values = [shard, position.offset, position.events, position.digest]
        connection.execute("INSERT INTO state.loaded VALUES (?, ?, ?, ?)", values)
        connection.commit()


def arrow_tables(columns: Columns, least: int = 1) -> Iterator[tuple[str, pa.Table]]:
    """Takes out the messages of each type that has at least so many."""
    for record, table in zip(columns.records, columns.tables, strict=True):
        if table and table[0].count >= least:
            arrays = [_array(*pair) for pair in zip(record.fields, table, strict=True)]
            table.clear()
            yield record.type, pa.table(arrays, [field.name for field in record.fields])


def _record_digests(
    connection: duckdb.DuckDBPyConnection, shard: int, ends: list[Position], types: set[str]
) -> None:
    """Each of these events ends its batch, so the digest just after it is known."""
    for name in sorted(types & _CITED):
        seqs, digests = [end.events for end in ends], [end.digest for end in ends]
        connection.register("batch", pa.table({"seq": seqs, "digest": digests}))
        connection.execute(
            f"""INSERT INTO state.digests SELECT {shard}, * FROM batch
            SEMI JOIN (FROM log.{name} WHERE shard = {shard}) USING (seq)"""
        )


def _array(field: records.Field, column: Column) -> pa.Array:
    validity = pa.py_buffer(column.validity_bitmap()) if column.nullable else None
    offsets = pa.py_buffer(column.offsets.getvalue())
    if column.items is not None:
        items = _array(field, column.items)
        kind = pa.list_(items.type)
        return pa.Array.from_buffers(kind, column.count, [validity, offsets], children=[items])
    values = pa.py_buffer(column.values.getvalue())
    buffers = [validity, offsets, values] if field.kind == "string" else [validity, values]
    kind = _UNIT_TYPES.get(field.unit, _KIND_TYPES.get(field.kind))
    array = pa.Array.from_buffers(kind, column.count, buffers)
    return pa.DictionaryArray.from_arrays(array, field.symbols) if field.enum else array
