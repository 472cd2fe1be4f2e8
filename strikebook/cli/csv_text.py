"""CSV that a spreadsheet cannot mistake for formulas: a cell at a time, or whole columns."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pyarrow

# A spreadsheet would run a cell that begins so as a formula.
_FORMULA = re.compile(r"[\t\r]|\s*[=@]|\s*[+-](?!\d*\.?\d*$)")
_NEEDS_QUOTES = re.compile(r'[",\r\n]')
_ROWS_PER_BLOCK = 100_000
_WORTH_THE_IMPORT = 10_000


def cell(text: str) -> str:
    if _FORMULA.match(text):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def is_plain(table: "pyarrow.Table") -> bool:
    """Whether it is long, and Arrow would spell its values just as Python does."""
    kinds = {"string", "int32", "int64", "bool", "date32[day]"}
    return (
        table.num_rows >= _WORTH_THE_IMPORT
        and table.num_columns > 1
        and all(str(field.type) in kinds and field.name.isidentifier() for field in table.schema)
    )


def blocks(table: "pyarrow.Table") -> Iterator[bytes]:
    """The rows of a plain table."""
    import pyarrow as pa
    import pyarrow.compute as pc

    def cells(column: pa.Array) -> pa.Array:
        if column.type != pa.string():
            return column.cast(pa.string())
        coded = column.dictionary_encode()  # names and series repeat
        return pa.array(map(cell, coded.dictionary.to_pylist()), pa.string()).take(coded.indices)

    for batch in table.to_batches(_ROWS_PER_BLOCK):
        lines = pc.binary_join_element_wise(
            *map(cells, batch.columns), ",", null_handling="replace"
        )
        yield "\n".join([*lines.to_pylist(), ""]).encode()
