"""`file`: sends what should be on file and is not, and records each record in the log.

The log comes first, and the files are written from what it has. So a crash leaves no file that the
log lacks, and the same command finishes the work.
"""

import hashlib
import io
import os
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import duckdb
import pyarrow as pa

from strikebook.back_office import finalizing, sending
from strikebook.producers.back_office.encoding import encode_records
from strikebook.projections.definition import scripts
from strikebook.projections.reading import filing, fixml
from strikebook.projections.reading.reports import day_status
from strikebook.projections.reading.review import first_row
from strikebook.schemas.display import Shown, printable
from strikebook.schemas.errors import InputError, LedgerError
from strikebook.schemas.generated import commands
from strikebook.schemas.values.times import calendar_date
from strikebook.services.pipeline import Pipeline
from strikebook.support import disk


@dataclass(frozen=True)
class Filing(Shown):
    """What `file` sent. `records` has those of positions, and `memberships` counts those of groups.

    `is_repeat` says that the day had been filed before, so that only its files were written again.
    """

    records: pa.Table
    memberships: int
    positions_file: Path
    groups_file: Path
    is_repeat: bool
    notices: list[str]


class Draft:
    """A filing's rows, and the two files that they make."""

    def __init__(
        self, connection: duckdb.DuckDBPyConnection, date: int, rows: pa.Table, notices: list[str]
    ) -> None:
        self.date, self.notices, self.is_repeat = date, notices, False
        self.rows = _as_commands(rows)
        sent = [each for each in self.rows if each.record is not None]
        memberships = [each for each in sent if each.series is None]
        self._memberships = len(memberships)
        self._files = {
            "positions": _joined(fixml.positions(date, [each for each in sent if each.series])),
            "groups": _joined(fixml.groups(date, memberships)),
        }
        self.hashes = {
            f"{name}_sha256": hashlib.sha256(data).hexdigest() for name, data in self._files.items()
        }
        connection.register("records", rows)
        self._shown = scripts.table(connection, "filing.shown")

    def write(self, folder: Path) -> Filing:
        paths = [folder / f"{name}-{calendar_date(self.date)}.xml" for name in self._files]
        for path, data in zip(paths, self._files.values(), strict=True):
            try:
                for left_by_a_crash in folder.glob(f".{path.name}.*.tmp"):
                    left_by_a_crash.unlink(missing_ok=True)
                disk.write_whole(path, data)
            except (LedgerError, OSError) as error:
                cure = "The filing is recorded, so give the command again to write its files"
                raise LedgerError(f"{error}. {cure}") from None
        notices = list(map(printable, self.notices))
        return Filing(self._shown, self._memberships, paths[0], paths[1], self.is_repeat, notices)


def prepare(folder: Path) -> None:
    try:
        disk.make_folder(folder)
    except OSError as error:
        raise InputError(f"--into {folder}: cannot be made: {error.strerror}") from None
    if not folder.is_dir() or not os.access(folder, os.W_OK | os.X_OK):
        raise InputError(f"--into {folder}: is not a folder that can be written to")


def record(pipeline: Pipeline, date: int, allow_gap: bool) -> Draft:
    """Makes the day final, with its filing in the log."""
    pipeline.catch_up()
    day, draft, attempt = calendar_date(date), None, None
    for _ in range(sending.MOST_RACES):
        with pipeline.reading() as connection:
            day_status(connection, date)
            filed = first_row(connection, "filing.filed", day=day)
            shards = finalizing.shards_to_tell(
                connection, len(pipeline.shards), date, allow_gap or bool(filed)
            )
            if not filed:
                [(_, revision)] = scripts.execute(connection, "back_office.counters").fetchall()
                draft = Draft(connection, date, *filing.due(connection, date))
            elif draft is None or filed["attempt"] != attempt:
                draft, attempt = _recorded(connection, date, filed), filed["attempt"]
        if filed and not shards:
            return draft
        with pipeline.answering() as expect:
            if not filed:
                expect(len(draft.rows))
                attempt = _send(pipeline, draft, revision)
            finalizing.tell(pipeline, shards, date)
    raise LedgerError(f"other loads came first {sending.MOST_RACES} times; try again")


def _send(pipeline: Pipeline, draft: Draft, revision: int) -> int:
    """The matcher refuses the entry if a load or a filing has come since `revision`."""
    rows = draft.rows
    entry = commands.File(
        time=0, date=draft.date, attempt=0, revision=revision, rows=len(rows), **draft.hashes
    )
    hashes = (hashlib.sha256(encode_records(each, 0)).digest() for each in sending.chunks(rows))
    entry.attempt = sending.attempt_of(b"".join(hashes) + entry.body())
    encoded = partial(encode_records, attempt=entry.attempt)
    sending.send(pipeline, entry.attempt, rows, encoded, entry, "Filing")
    return entry.attempt


def _recorded(connection: duckdb.DuckDBPyConnection, date: int, filed: dict[str, object]) -> Draft:
    day = calendar_date(date)
    rows = scripts.table(connection, "filing.recorded", day=day, attempt=filed["attempt"])
    draft = Draft(connection, date, rows, [])
    draft.is_repeat = True
    if any(filed[name] != sha256 for name, sha256 in draft.hashes.items()):
        draft.notices.append(
            "These files have the records that were filed, but not the same bytes, since another "
            "version of Strikebook wrote those."
        )
    return draft


def _as_commands(rows: pa.Table) -> list[commands.FileRecord]:
    records = []
    for batch in rows.to_batches(sending.ROWS_PER_BATCH):
        for cells in zip(*map(_values, batch.columns), strict=True):
            fields = dict(zip(batch.schema.names, cells, strict=True))
            records.append(commands.FileRecord(time=0, attempt=0, **fields))
    return records


def _values(column: pa.Array) -> list[Any]:
    """Equal values are one object, since a first filing may repeat each a million times."""
    if pa.types.is_list(column.type):
        return list(map(tuple, column.to_pylist()))
    plain = column.cast(pa.int32()) if column.type == pa.date32() else column
    encoded = plain.dictionary_encode(null_encoding="encode")
    return list(map(encoded.dictionary.to_pylist().__getitem__, encoded.indices.to_pylist()))


def _joined(lines: Iterable[str]) -> bytes:
    whole = io.BytesIO()
    whole.writelines(f"{line}\n".encode() for line in lines)
    return whole.getvalue()
