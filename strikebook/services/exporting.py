"""`export`: the public tables as Parquet, partitioned by date as Spark and Trino expect.

A bust, a load or a later cancel changes rows of earlier dates. So every part is fingerprinted each
time, and those that differ from the manifest are written again.
"""

import json
import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import Any, NamedTuple

import duckdb
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import parquet

from strikebook.projections.building.parquet_parts import NO_DATE
from strikebook.projections.definition import schema, scripts
from strikebook.projections.reading import clocks
from strikebook.schemas.digests import ledger_digest
from strikebook.schemas.display import Shown
from strikebook.schemas.errors import InputError
from strikebook.support import disk
from strikebook.support.progress import Meter

# Other engines pass over names that begin with an underscore or a dot.
MANIFEST = "_strikebook.json"
FILE = "part-0.parquet"
ROWS_PER_GROUP = 1 << 17


@dataclass(frozen=True)
class Export(Shown):
    """`written`, `unchanged` and `removed` count files. They show the ledger at `digest`."""

    tables: int
    written: int
    unchanged: int
    removed: int
    digest: str
    hypothetical: str | None = None


class _Table(NamedTuple):
    """`query` gives each row's folder as `part`, and then the columns that its file has."""

    name: str
    query: str


def export(
    connection: duckdb.DuckDBPyConnection, into: Path, zone: str, hypothesis: str, meter: Meter
) -> Export:
    if into.exists() and not (into / MANIFEST).is_file() and not _is_unused(into):
        raise InputError(f"{into} is not empty, and is not an earlier export")
    with disk.writing_to(into):
        disk.make_folder(into)
    with disk.locked(into / ".lock", f"{into}: another export is writing here", 0):
        form = f"{schema.fingerprint()} {zone} {hypothesis}"
        before, digest = _manifest(into), _digest(connection)
        known = before.get("files", {}) if before.get("form") == form else {}
        intact = {name: entry for name, entry in known.items() if entry[1:] == _stat(into / name)}
        tables = list(_tables(connection))
        files = intact
        if before.get("digest") != digest or not known or intact != known:
            _save(into, {"form": form, "files": intact})  # with no digest, until it is whole
            files = {}
            with meter("Exporting", len(tables)) as show:
                for done, table in enumerate(tables, 1):
                    files |= _update(connection, table, into, intact, zone, hypothesis)
                    show(done)
        removed = _remove_all_but(into, files)
        _save(into, {"form": form, "digest": digest, "hypothetical": hypothesis, "files": files})
    unchanged = sum(entry == intact.get(name) for name, entry in files.items())
    return Export(
        len(tables), len(files) - unchanged, unchanged, removed, digest, hypothesis or None
    )


def _tables(connection: duckdb.DuckDBPyConnection) -> Iterator[_Table]:
    for name, pairs in scripts.execute(connection, "services.public_columns").fetchall():
        types = dict(pairs)
        # A load's events have no time, which is stored as 1970.
        date = "date" if "date" in types else "if(epoch_ns(time) > 0, new_york(time)::DATE, NULL)"
        is_dated = "date" in types or "time" in types
        part = f"'date=' || coalesce({date}::VARCHAR, '{NO_DATE}')" if is_dated else "''"
        # Spark has no type for a time of day.
        columns = [
            f'"{c}"' + f'::VARCHAR AS "{c}"' * (t == "TIME") for c, t in pairs if c != "date"
        ]
        yield _Table(name, f"SELECT {part} AS part, {', '.join(columns)} FROM {name}")


def _update(
    connection: duckdb.DuckDBPyConnection,
    table: _Table,
    into: Path,
    intact: dict[str, Any],
    zone: str,
    hypothesis: str,
) -> dict[str, list[Any]]:
    """Returns the manifest's entry for each of the table's files."""
    sums = (
        f"SELECT part, count(*) || ' ' || sum(hash(rows)) FROM ({table.query}) AS rows GROUP BY 1"
    )
    fingerprints = dict(connection.execute(sums).fetchall()) or {"": "empty"}
    paths = {part: Path(table.name, part, FILE).as_posix() for part in fingerprints}
    stale = [p for p in fingerprints if intact.get(paths[p], [None])[0] != fingerprints[p]]
    if stale:
        query = f"FROM ({table.query}) WHERE part IN ? ORDER BY ALL"
        if fingerprints == {"": "empty"}:  # a file with no rows still gives the columns
            parts = iter([("", connection.sql(f"FROM {table.name} LIMIT 0").to_arrow_table())])
        else:
            parts = _by_part(connection.sql(query, params=[stale]).to_arrow_reader(ROWS_PER_GROUP))
        for part, pieces in groupby(parts, itemgetter(0)):
            marked = (clocks.in_zone(clocks.on_utc(piece), zone) for _, piece in pieces)
            write_parquet(into / paths[part], marked, hypothesis)
    return {path: [fingerprints[part], *_stat(into / path)] for part, path in paths.items()}


def _by_part(reader: pa.RecordBatchReader) -> Iterator[tuple[str, pa.Table]]:
    for batch in reader:
        rows, start = pa.table(batch).drop_columns(["part"]), 0
        runs = pc.run_end_encode(batch["part"])
        for part, stop in zip(runs.values.to_pylist(), runs.run_ends.to_pylist(), strict=True):
            yield part, rows.slice(start, stop - start)
            start = stop


def write_parquet(path: Path, pieces: Iterator[pa.Table], hypothesis: str) -> None:
    first, draft = next(pieces), path.with_name(f".{path.name}.tmp")
    columns = first.schema.with_metadata({"hypothetical": hypothesis} if hypothesis else {})
    disk.make_folder(path.parent)
    with disk.writing_to(path), open(draft, "wb", opener=disk.open_private) as file:
        with parquet.ParquetWriter(
            file, columns, compression="zstd", store_decimal_as_integer=True
        ) as writer:
            writer.write_table(first)
            for piece in pieces:
                writer.write_table(piece)
        file.flush()
        os.fsync(file.fileno())
    draft.replace(path)


def _remove_all_but(into: Path, files: dict[str, Any]) -> int:
    found = [*into.glob(f"*/{FILE}"), *into.glob(f"*/date=*/{FILE}")]
    gone = [path for path in found if path.relative_to(into).as_posix() not in files]
    for path in gone:
        path.unlink()
        with suppress(OSError):
            path.parent.rmdir()
    return len(gone)


def _digest(connection: duckdb.DuckDBPyConnection) -> str:
    """Returns the digest of what is projected, which can be behind the log."""
    ends = scripts.execute(connection, "services.digests").fetchall()
    return ledger_digest(bytes.fromhex(digest) for (digest,) in ends)


def _is_unused(into: Path) -> bool:
    """An export that was killed at its start leaves its lock, and a draft of its manifest."""
    ours = (".lock", f".{MANIFEST}.")
    return into.is_dir() and all(each.name.startswith(ours) for each in into.iterdir())


def _stat(path: Path) -> list[int]:
    """Returns a file's size and time, which show if it has been deleted or changed since."""
    try:
        status = path.stat()
    except OSError:
        return []
    return [status.st_size, status.st_mtime_ns]


def _manifest(into: Path) -> dict[str, Any]:
    with suppress(OSError, ValueError):
        if isinstance(manifest := json.loads((into / MANIFEST).read_bytes()), dict):
            return manifest
    return {}


def _save(into: Path, manifest: dict[str, Any]) -> None:
    disk.write_whole(into / MANIFEST, json.dumps(manifest).encode())
