"""The `log` tables as a Parquet dataset holds them: by date, in types that any engine reads."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import parquet

from strikebook.projections.building.columns import Columns
from strikebook.projections.building.loader import arrow_tables, no_rows
from strikebook.projections.building.recording import record_unchanged
from strikebook.projections.definition import scripts
from strikebook.schemas import records
from strikebook.schemas.errors import LedgerError
from strikebook.schemas.values import times

NO_DATE = "__HIVE_DEFAULT_PARTITION__"
_HOLDINGS, _UNCHANGED = "holding_loaded", "unchanged_loaded"


def empty_parts() -> Iterator[tuple[Path, pa.Table]]:
    """A part with no rows for each table, so that one with no events yet can still be read."""
    return (_part(each.type, NO_DATE, _no_rows(each.type)) for each in records.records("events"))


@cache
def _no_rows(name: str) -> pa.Table:
    return _typed(name, no_rows("events", name))


def has_unchanged_rows(columns: Columns) -> bool:
    pairs = zip(columns.records, columns.tables, strict=True)
    return any(table for record, table in pairs if record.type == _UNCHANGED)


def parts(columns: Columns, dataset: Path) -> Iterator[tuple[Path, pa.Table]]:
    """Takes out the events. Yields each folder of the dataset that gets rows, with those rows."""
    tables = {name: _typed(name, table) for name, table in arrow_tables(columns)}
    if _UNCHANGED in tables:
        tables[_HOLDINGS] = _with_unchanged(tables.get(_HOLDINGS), tables[_UNCHANGED], dataset)
    for name, table in tables.items():
        for date, rows in _by_date(table):
            yield _part(name, date, rows)


def _part(name: str, date: str, rows: pa.Table) -> tuple[Path, pa.Table]:
    kept = [column for column in rows.column_names if column != "date"]
    return Path(f"log.{name}", f"date={date}"), rows.select(kept)


def _typed(name: str, table: pa.Table) -> pa.Table:
    [record] = (each for each in records.records("events") if each.type == name)
    for index, field in enumerate(record.fields, 1):
        column, kind = table.column(index), _plain_type(field, table.column(index).type)
        if field.unit == "time_of_day":  # Spark has no type for it
            each = column.cast(pa.int64()).to_pylist()
            column = pa.array([n if n is None else times.format_time_of_day(n) for n in each], kind)
        table = table.set_column(index, field.name, column.cast(kind))
    return table


def _plain_type(field: records.Field, kind: pa.DataType) -> pa.DataType:
    if pa.types.is_list(kind):
        return pa.list_(_plain_type(field, kind.value_type))
    if pa.types.is_decimal(kind):
        return pa.decimal128(kind.precision, kind.scale)
    if field.enum or field.unit == "time_of_day":
        return pa.string()
    if field.unit == "time":
        return pa.timestamp("ns", "UTC")
    return pa.bool_() if field.kind == "boolean" else kind


def _by_date(table: pa.Table) -> Iterator[tuple[str, pa.Table]]:
    """A table is split by its `date`, or else by the New York date of its `time`."""
    if "date" in table.column_names:
        dates = table["date"].cast(pa.int32())
        for date in dates.unique().to_pylist():
            is_of_it = dates.is_null() if date is None else pc.equal(dates, date)
            yield NO_DATE if date is None else times.format_date(date), table.filter(is_of_it)
        return
    while table.num_rows:
        stamps = table["time"].cast(pa.int64())
        if (first := pc.min(stamps).as_py()) > 0:
            date = times.new_york_date(first)
            name, end = times.format_date(date), times.new_york_time(date + 1, 0)
        else:
            name, end = NO_DATE, 1  # no command has set the clock yet
        is_of_it = pc.less(stamps, end)
        yield name, table if pc.all(is_of_it).as_py() else table.filter(is_of_it)
        table = table.filter(pc.invert(is_of_it))


def _with_unchanged(changed: pa.Table | None, unchanged: pa.Table, dataset: Path) -> pa.Table:
    """Gives a statement all its rows, as the projector does. The dataset has the earlier ones."""
    files = sorted(dataset.glob(f"log.{_HOLDINGS}/*/*.parquet"))
    is_wanted = pc.field("load").isin(unchanged["earlier_load"].unique())
    earlier = parquet.read_table(files, filters=is_wanted, partitioning=None)
    new = _no_rows(_HOLDINGS) if changed is None else changed
    with (
        TemporaryDirectory() as spill,
        duckdb.connect(config={"temp_directory": spill}) as database,
    ):
        for name, table in (("earlier", earlier), ("changed", new), ("unchanged", unchanged)):
            database.register(name, table)
        scripts.run(database, "recording/dataset", {})
        for (load,) in database.fetchall():
            raise LedgerError(f"{dataset}: lacks the rows of load {load}, which a later one needs")
        record_unchanged(database, 0)
        added = database.sql(f"FROM log.{_HOLDINGS} SEMI JOIN unchanged USING (seq)")
        return pa.concat_tables([new, added.to_arrow_table().cast(new.schema)])
