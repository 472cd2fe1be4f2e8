"""`report compliance`: what the auditor finds in a day's events, and the surveillance flags."""

from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any, NamedTuple

import duckdb
import pyarrow as pa

from strikebook.history.exactly_once import new_events
from strikebook.history.recovery import carried
from strikebook.history.replaying import EVENTS_PER_WORKER, day_span
from strikebook.logs import layout
from strikebook.logs.base import Shard
from strikebook.logs.truncated import truncated
from strikebook.projections.auditor.auditor import Auditor
from strikebook.projections.auditor.findings import Breach
from strikebook.projections.definition import scripts
from strikebook.schemas.digests import ledger_digest
from strikebook.schemas.display import counted
from strikebook.schemas.errors import InputError
from strikebook.schemas.values.prices import as_decimal
from strikebook.schemas.values.times import format_date, new_york_time
from strikebook.support import workers
from strikebook.support.progress import Meter, silent

_PRICE = pa.decimal128(18, 4)
SCHEMA = pa.schema(
    [
        *[(name, pa.string()) for name in ("kind", "principle", "rule")],
        ("time", pa.timestamp("ns")),
        ("trade_id", pa.int64()),
        *[(name, pa.string()) for name in ("venue", "series")],
        *[("price", _PRICE), ("qty", pa.int64())],
        *[(name, pa.string()) for name in ("member", "id", "passed_member", "passed_id")],
        *[("passed_price", _PRICE), ("passed_qty", pa.int64())],
        ("detail", pa.string()),
        *[(name, pa.int64()) for name in ("shard", "seq")],
    ]
)


def report(
    folder: Path,
    shards: Sequence[Shard],
    connection: duckdb.DuckDBPyConnection,
    date: int,
    hypothesis: str,
    meter: Meter,
) -> pa.Table:
    """The metadata has the date and its status, the edition, the trades checked and the digest."""
    audits = _audits(folder, shards, date, meter)
    if not any(each.digest for each in audits):
        raise InputError(f"{format_date(date)} is not a trading day of this ledger")
    rows = [row for each in audits for row in each.rows]
    start, end = new_york_time(date, 0), new_york_time(date + 1, 0)
    flags = scripts.table(connection, "inquiry.flags", start=start, end=end)
    table = pa.concat_tables(
        [pa.Table.from_pylist(rows, SCHEMA), flags], promote_options="permissive"
    )
    is_closed = all(each.is_closed for each in audits)
    return (
        table.cast(SCHEMA)
        .sort_by([(name, "ascending") for name in ("time", "shard", "seq", "kind")])
        .replace_schema_metadata(
            {
                "date": format_date(date),
                "status": "closed" if is_closed else "open",
                "edition": str(max(each.edition for each in audits)),
                "trades": str(sum(each.trades for each in audits)),
                "digest": ledger_digest(each.digest for each in audits if each.digest),
                "hypothetical": hypothesis,
            }
        )
    )


def summary(table: pa.Table) -> str:
    """Returns a line that says what the report checked, and what it stands on."""
    about = {key.decode(): value.decode() for key, value in table.schema.metadata.items()}
    flags = table["kind"].to_pylist().count("flag")
    breaches = table.num_rows - flags
    lead = f"HYPOTHETICAL ({about['hypothetical']}). " if about["hypothetical"] else ""
    day = about["date"] + (", which is still OPEN," if about["status"] == "open" else "")
    found = f"{breaches:,} {'breach' if breaches == 1 else 'breaches'} and {counted(flags, 'flag')}"
    return (
        f"{lead}Checked {counted(int(about['trades']), 'trade')} of {day} under edition "
        f"{about['edition']}: {found}. Digest {about['digest']}"
    )


class _Audit(NamedTuple):
    """`digest` is the shard's where its day ends, and is empty if it has no such day."""

    rows: list[dict[str, Any]]
    trades: int
    edition: int
    digest: bytes
    is_closed: bool


def _audits(folder: Path, shards: Sequence[Shard], date: int, meter: Meter) -> list[_Audit]:
    """Where there are cores, workers take whole shards."""
    ends = {shard.number: shard.events.end() for shard in shards}
    own, *others = workers.shared_out(ends, EVENTS_PER_WORKER)
    with ExitStack() as stack:
        started = [
            stack.enter_context(
                workers.Worker(_audit_apart, folder, {n: ends[n] for n in share}, date)
            )
            for share in others
        ]
        done = {n: _audit(shards[n], date, meter) for n in own}
        for worker, share in zip(started, others, strict=True):
            done |= worker.result() or {n: _audit(shards[n], date, meter) for n in share}
    return [done[number] for number in ends]


def _audit_apart(folder: Path, ends: dict[int, int], date: int) -> dict[int, _Audit]:
    shards = layout.open_shards(folder)
    return {n: _audit(truncated(shards[n], end), date, silent) for n, end in ends.items()}


def _audit(shard: Shard, date: int, meter: Meter) -> _Audit:
    """One shard's day, from the state that the close before it carried."""
    auditor, (close, stop), end = Auditor(), day_span(shard, date), None
    offset, seq = (0, 0) if close is None else (close.end, close.note.events)
    for event in [] if close is None else carried(close):
        auditor.read(event)
    with meter("Auditing", max(stop - offset, 0)) as show:
        for batch in new_events(shard.events.read(offset), seq):
            if batch.offset >= stop:
                break
            auditor.read_entries(batch.catalog.upgrade(batch.entries))
            end = batch.note
            show(batch.end - offset)
    rows = [_row(breach, shard.number) for breach in auditor.finish()]
    digest, is_closed = (b"", False) if end is None else (end.digest, end.closed == date)
    return _Audit(rows, auditor.trades, auditor.edition or shard.first_edition, digest, is_closed)


def _row(breach: Breach, shard: int) -> dict[str, Any]:
    row: dict[str, Any] = breach._asdict() | {"kind": "breach", "shard": shard}
    prices = ("price", "passed_price")
    return row | {name: as_decimal(row[name]) for name in prices if row[name] is not None}
