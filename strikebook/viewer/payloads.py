"""Tables and times as the page takes them. Prices stay text, so that no digit changes."""

from decimal import Decimal
from typing import Any

import pyarrow as pa

from strikebook.inquiry.display.cells import for_people, is_number, rows_of, text_of
from strikebook.projections.reading import clocks
from strikebook.schemas.values import zones
from strikebook.schemas.values.times import MILLISECOND, format_time, utc_offset

MOST_ROWS = 300

Json = dict[str, Any]


def table(rows: pa.Table) -> Json:
    """The first of its rows, with tax ids masked."""
    shown = clocks.in_zone(clocks.on_utc(rows.slice(0, MOST_ROWS)), zones.NEW_YORK)
    names = shown.column_names
    numeric = (pa.types.is_integer, pa.types.is_decimal, pa.types.is_floating)
    return {
        "columns": names,
        "numbers": [f.name for f in shown.schema if any(test(f.type) for test in numeric)],
        "rows": [plain(dict(zip(names, row, strict=True))) for row in rows_of(shown)],
        "total": rows.num_rows,
    }


def plain(row: Json) -> Json:
    return {name: _plain(name, for_people(name, value)) for name, value in row.items()}


def _plain(name: str, value: Any) -> Any:
    if isinstance(value, Decimal):
        whole, _, fraction = text_of(value).partition(".")
        fraction = fraction.rstrip("0").ljust(2 if fraction and name != "qty" else 0, "0")
        return f"{whole}.{fraction}" if fraction else whole
    is_exact = is_number(value) and abs(value) < 1 << 53  # in JavaScript
    return value if value is None or isinstance(value, bool) or is_exact else text_of(value)


def on_the_clock(time: int) -> float:
    """Milliseconds since 1970 as New York's clocks show them, for a chart's axis."""
    return (time + utc_offset(time)) / MILLISECOND


def time_of_day(time: int) -> str:
    return format_time(time)[len("2014-06-05T") : -len("-04:00")]
