"""A large statement is mostly yesterday's, so the log gets only where each such row was before."""

from itertools import chain

import duckdb

from strikebook.producers.back_office.encoding import abridged, are_in_line_order
from strikebook.producers.back_office.files import LoadFile
from strikebook.projections.definition import scripts
from strikebook.projections.reading.review import Offer, first_row
from strikebook.schemas.generated.enums import LoadKind
from strikebook.schemas.wire import LoadRow

# A smaller statement keeps an event for each row, which is easier on whoever reads the log.
ROWS_WORTH_ABRIDGING = 2_000


def to_send(connection: duckdb.DuckDBPyConnection, file: LoadFile, offer: Offer) -> list[LoadRow]:
    """The file's rows, with the unchanged ones given by reference. A review has registered them."""
    rows = file.rows
    is_large = len(rows) >= ROWS_WORTH_ABRIDGING and len(file.dates) == 1
    if file.kind is not LoadKind.HOLDINGS or not is_large or not are_in_line_order(rows):
        return rows
    earlier = first_row(connection, "review.nearest_statement", **offer._asdict())
    if not earlier:
        return rows
    lines = scripts.table(connection, "review.earlier_lines", **earlier)["line"]
    each_line = chain.from_iterable(part.to_pylist() for part in lines.chunks)
    return abridged(rows, each_line, file.dates[0], earlier["load"], earlier["attempt"])
