"""A table as a dataframe that is ready for arithmetic, and any values as a table's column."""

from importlib import import_module
from importlib.util import find_spec
from typing import Any

import pyarrow as pa

from strikebook.schemas.errors import InputError
from strikebook.schemas.values.times import DAY

LIBRARIES = ("pandas", "polars")


def frame_of(table: pa.Table, library: str | None) -> Any:
    if library not in (None, *LIBRARIES):
        raise InputError(f"`library` is {' or '.join(LIBRARIES)}, and not {library!r}")
    wanted = [library] if library else LIBRARIES
    if (library := next(filter(find_spec, wanted), None)) is None:
        raise InputError(f"a frame needs {' or '.join(wanted)} to be installed")
    table = pa.table(list(map(_numeric, table.columns)), table.column_names)
    return table.to_pandas() if library == "pandas" else import_module(library).from_arrow(table)


def column_of(values: list[Any]) -> pa.Array:
    """Values that Arrow cannot hold in one column, such as markets or mixed types, become text."""
    try:
        return pa.array(values)
    except (pa.ArrowInvalid, pa.ArrowTypeError):
        return pa.array([None if each is None else str(each) for each in values])


def _numeric(column: pa.ChunkedArray) -> Any:
    """A sum of whole numbers is a decimal too, and stays whole. SQL's month is 30 days."""
    if pa.types.is_decimal(column.type):
        # Through text, 1.1000 is the float that Python calls 1.1.
        text = column.cast(pa.string())
        try:
            return text.cast(pa.float64() if column.type.scale else pa.int64())
        except pa.ArrowInvalid:
            return text.cast(pa.float64())
    if pa.types.is_interval(column.type):
        parts = (each.value for each in column)
        spans = [p and (30 * p.months + p.days) * DAY + p.nanoseconds for p in parts]
        return pa.array(spans, pa.duration("ns"))
    return column
