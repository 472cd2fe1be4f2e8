"""A table's values as text."""

import json
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from strikebook.schemas.display import masked
from strikebook.schemas.errors import InputError

if TYPE_CHECKING:
    import pyarrow

Rows = Iterator[Sequence[Any]]

_OFFSET = re.compile(r"(?<=\d[+-]\d\d)(?=\d\d$)")


def rows_of(table: "pyarrow.Table", with_offsets: bool = False) -> Rows:
    """`with_offsets` marks every time whose clock is known, though no zone was chosen."""
    import pyarrow as pa

    if with_offsets and "timestamp" in str(table.schema.types):
        from strikebook.projections.reading import clocks

        table = clocks.in_zone(table, None)
    for batch in table.to_batches(10_000):
        columns = [
            _values(pa, *pair) for pair in zip(batch.column_names, batch.columns, strict=True)
        ]
        for index, kind in enumerate(batch.schema.types):
            if pa.types.is_timestamp(kind) and kind.tz:
                utc = "+00:00" if with_offsets else "Z"
                columns[index] = [
                    t and _OFFSET.sub(":", t).replace("Z", utc) for t in columns[index]
                ]
        yield from zip(*columns, strict=True)


def _values(pa: Any, name: str, column: "pyarrow.Array") -> list[Any]:
    try:
        values: list[Any] = column.cast(_printable(pa, column.type)).to_pylist()
    except (ValueError, OverflowError):  # such as the date 'infinity'
        cause = "has a value that cannot be printed; cast it to VARCHAR"
        raise InputError(f"the column {name!r} {cause}") from None
    return values


def _printable(pa: Any, kind: Any) -> Any:
    """Python's own times would drop the nanoseconds, so times become text while still in Arrow."""
    if pa.types.is_timestamp(kind) or pa.types.is_time(kind):
        return pa.string()
    if pa.types.is_list(kind) or pa.types.is_fixed_size_list(kind):
        return pa.list_(_printable(pa, kind.value_type))
    if pa.types.is_map(kind):
        return pa.map_(_printable(pa, kind.key_type), _printable(pa, kind.item_type))
    if pa.types.is_struct(kind):
        return pa.struct([field.with_type(_printable(pa, field.type)) for field in kind])
    return kind


def text_of(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, list):
        return " ".join(map(text_of, value))
    if hasattr(value, "nanoseconds"):
        return _interval(value.months, value.days, value.nanoseconds)
    return json_of(value) if isinstance(value, dict) else str(value)


def _interval(months: int, days: int, nanoseconds: int) -> str:
    """Such as `2 days 01:30:00.25`, which SQL reads back."""
    parts = [
        f"{n} {unit}{'s' * (abs(n) != 1)}" for n, unit in ((months, "month"), (days, "day")) if n
    ]
    if nanoseconds or not parts:
        seconds, fraction = divmod(abs(nanoseconds), 10**9)
        clock = f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}.{fraction:09}"
        parts.append("-" * (nanoseconds < 0) + clock.rstrip("0").removesuffix("."))
    return " ".join(parts)


def json_of(value: Any) -> str:
    """Decimals are written as numbers, digit for digit."""
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{json_of(str(k))}: {json_of(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(json_of, value)) + "]"
    if isinstance(value, Decimal):
        return text_of(value)
    if isinstance(value, float) and not math.isfinite(value):
        return "null"
    is_plain = value is None or isinstance(value, str | int | float)
    return json.dumps(value if is_plain else text_of(value), ensure_ascii=False)


def is_number(value: Any) -> bool:
    return isinstance(value, int | float | Decimal) and not isinstance(value, bool)


def for_people(name: str, value: Any) -> Any:
    return masked(value) if name == "tax_id" and isinstance(value, str) else value
