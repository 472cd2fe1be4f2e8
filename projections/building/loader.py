"""Loads events into DuckDB: one Arrow batch per event type, and never a row at a time."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass
from functools import cache
from itertools import chain

import duckdb
import pyarrow as pa

from strikebook.projections.building import cutoffs, recording
from strikebook.projections.building.columns import Column, Columns
from strikebook.projections.definition import schema, scripts
from strikebook.projections.definition.portable import portable
from strikebook.schemas import records
from strikebook.schemas.entries import prefix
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
    cutoffs.record(connection, cutoffs.read_days(connection))
    connection.commit()


def positions(connection: duckdb.DuckDBPyConnection) -> dict[int, Position]:
    rows = connection.execute("FROM state.loaded").fetchall()
    return {shard: Position(*position) for shard, *position in rows}


class Transaction:
    """Adds shards' events after their `starts`. Unless it commits, closing the file undoes it."""

    def __init__(self, connection: duckdb.DuckDBPyConnection, starts: dict[int, Position]) -> None:
        self.connection = connection
        self._starts = starts
        self._types: dict[int, set[str]] = defaultdict(set)
        # Each row group is compressed as it fills, which leaves little for the commit.
        connection.execute("SET write_buffer_row_group_count = 1")
        # On one thread, appending uses a fifth less processor time and finishes as soon.
        connection.execute("SET threads = 1")
        connection.begin()

    def insert(self, tables: Iterable[tuple[str, pa.Table]]) -> None:
        """Takes what `arrow_tables` gives."""
        for name, table in tables:
            filled = [n for n, each in enumerate(table.columns) if each.null_count < len(table)]
            self.connection.register("batch", table.select(filled))
            self.connection.execute(f"INSERT INTO log.{name} BY NAME FROM batch")
            for shard in table["shard"].unique().to_pylist():
                self._types[shard].add(name)

    def commit(self, ends: dict[int, list[Position]]) -> None:
        """The rows and the shards' positions move together. `ends` are each batch's, by shard."""
        connection = self.connection
        connection.execute("RESET threads")
        after = {shard: self._starts.get(shard, Position()).events for shard in ends}
        recording.record(connection, after, self._types)
        cited = sorted(_CITED.intersection(chain(*self._types.values())))
        rows = [{"shard": shard, **asdict(end)} for shard, own in ends.items() for end in own]
        connection.register("batch", pa.Table.from_pylist(rows))
        for name in cited:
            # Each of these events ends its batch, so the digest just after it is known.
            connection.execute(
                f"""INSERT INTO state.digests SELECT shard, events, digest FROM batch
                SEMI JOIN log.{name} AS cited ON cited.shard = batch.shard AND seq = events"""
            )
        scripts.run(connection, "recording/positions", {})
        connection.commit()


def arrow_tables(columns: Columns, least: int = 1) -> Iterator[tuple[str, pa.Table]]:
    """Takes out the messages of each type that has at least so many, with `shard` first."""
    for record, table, shards in zip(columns.records, columns.tables, columns.shards, strict=True):
        if table and table[0].count >= least:
            buffers = [None, pa.py_buffer(shards.getvalue())]
            arrays = {"shard": pa.Array.from_buffers(pa.int32(), table[0].count, buffers)}
            arrays |= {
                f.name: _array(f, each) for f, each in zip(record.fields, table, strict=True)
            }
            table.clear()
            shards.truncate(0)
            yield record.type, pa.table(arrays)


@cache
def no_rows(family: records.Family, name: str) -> pa.Table:
    """Returns an empty table of one type of message. A zero byte is a value of any field."""
    columns = Columns(family)
    [record] = (each for each in columns.records if each.type == name)
    columns.add(prefix(record.number) + bytes(len(record.fields)))
    return next(arrow_tables(columns))[1].slice(0, 0)


def _array(field: records.Field, column: Column) -> pa.Array:
    kind = _UNIT_TYPES.get(field.unit, _KIND_TYPES.get(field.kind))
    validity = pa.py_buffer(column.validity_bitmap()) if column.nullable else None
    offsets = pa.py_buffer(column.offsets.getvalue())
    if column.items is not None:
        items = _array(field, column.items)
        kind = pa.list_(items.type)
        if column.is_all_null():
            return pa.nulls(column.count, kind)
        return pa.Array.from_buffers(kind, column.count, [validity, offsets], children=[items])
    if column.is_all_null():
        array = pa.nulls(column.count, kind)
    else:
        values = pa.py_buffer(column.values.getvalue())
        buffers = [validity, offsets, values] if field.kind == "string" else [validity, values]
        array = pa.Array.from_buffers(kind, column.count, buffers)
    return pa.DictionaryArray.from_arrays(array, field.symbols) if field.enum else array
