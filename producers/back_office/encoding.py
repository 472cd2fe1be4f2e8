"""A file's rows, or a filing's records, as entries of the commands log."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Final

from librt.strings import BytesWriter

from strikebook.schemas.entries import write_entry
from strikebook.schemas.generated.commands import FileRecord, LoadUnchanged
from strikebook.schemas.wire import LoadRow

_LINES_PER_COMMAND: Final = 4096


def encode_rows(rows: Sequence[LoadRow], load: int, attempt: int) -> bytes:
    out = BytesWriter()
    for row in rows:
        row.load, row.attempt = load, attempt
        write_entry(out, row)
    return out.getvalue()


def encode_records(rows: Sequence[FileRecord], attempt: int) -> bytes:
    out = BytesWriter()
    for row in rows:
        row.attempt = attempt
        write_entry(out, row)
    return out.getvalue()


def are_in_line_order(rows: list[LoadRow]) -> bool:
    """Whether each has a line of its own, as all do but those of a document on one line."""
    last = 0
    for row in rows:
        if row.line <= last:
            return False
        last = row.line
    return True


def abridged(
    rows: list[LoadRow], earlier_lines: Iterator[int], date: int, load: int, attempt: int
) -> list[LoadRow]:
    """Puts references in place of the rows that have a line in an earlier statement."""
    changed: list[LoadRow] = []
    runs: list[LoadRow] = []
    first, run = 0, list[int]()
    for row in chain(rows, [None]):
        if run and (row is None or row.line - first >= _LINES_PER_COMMAND):
            runs.append(
                LoadUnchanged(
                    line=first,
                    date=date,
                    earlier_load=load,
                    earlier_attempt=attempt,
                    earlier_lines=tuple(run),
                )
            )
            run = []
        if row is None:
            break
        if line := next(earlier_lines):
            first = first if run else row.line
            while first + len(run) < row.line:
                run.append(0)
            run.append(line)
        else:
            changed.append(row)
    return changed + runs
