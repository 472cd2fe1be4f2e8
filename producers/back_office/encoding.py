"""A file's rows, or a filing's records, as entries of the commands log."""

from collections.abc import Sequence

from librt.strings import BytesWriter

from strikebook.schemas.entries import write_entry
from strikebook.schemas.generated.commands import FileRecord
from strikebook.schemas.wire import LoadRow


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
