"""Where a ledger stands. It reads only near the ends of the logs, and never opens DuckDB."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from strikebook.history import snapshots
from strikebook.history.exactly_once import CommandCursor
from strikebook.history.sequencer import start_of_log
from strikebook.logs.base import Shard
from strikebook.matcher import editions
from strikebook.schemas.digests import ledger_digest
from strikebook.schemas.display import Shown, counted
from strikebook.schemas.entries import decode_events
from strikebook.schemas.generated import events
from strikebook.schemas.generated.notes import Progress
from strikebook.support import disk

MOST_RECORDS_COUNTED = 200_000


@dataclass(frozen=True)
class Status(Shown):
    """`commands` counts all that were submitted, and `digest` covers those that are matched.

    `match_lag` is in commands and `project_lag` in events. `days` are the projected trading dates.
    `hypothetical` has a what-if's parameters, and `edition` is the edition of the rules in force.
    `hidden` is about how many commands lie behind a client's open transaction on Kafka. They count
    in `commands` and `match_lag`.
    """

    digest: str
    commands: int
    events: int
    match_lag: int
    project_lag: int
    shards: int
    days: list[str]
    hypothetical: str | None = None
    edition: int = editions.FIRST
    hidden: int | None = None


def progress(shard: Shard) -> Progress:
    last = shard.events.last()
    return start_of_log(shard) if last is None else last.note


def status(folder: Path, shards: Sequence[Shard], hypothesis: str) -> Status:
    projected, days = load_projected(folder)
    ends = [progress(shard) for shard in shards]
    hidden = sum(shard.commands.hidden() for shard in shards)
    lag = sum(map(waiting, shards, ends)) + hidden
    recorded = sum(end.events for end in ends)
    return Status(
        digest=ledger_digest(end.digest for end in ends),
        commands=sum(end.commands for end in ends) + lag,
        events=recorded,
        match_lag=lag,
        project_lag=max(recorded - projected, 0),
        shards=len(shards),
        days=days,
        hypothetical=hypothesis or None,
        edition=min(map(_edition, shards)),
        hidden=hidden or None,
    )


def _edition(shard: Shard) -> int:
    if shard.first_edition == editions.LATEST:
        return editions.LATEST
    snapshot = next(snapshots.newest_first(shard), None)
    tail = shard.events.read(0 if snapshot is None else snapshot.event_offset)
    edition, upgraded = shard.first_edition, (each.catalog.upgrade(each.entries) for each in tail)
    for entries in chain([snapshot.batch.entries] if snapshot else [], upgraded):
        for event in decode_events(entries)[0]:
            if isinstance(event, events.EditionSet):
                edition = event.edition
    return edition


def waiting(shard: Shard, end: Progress) -> int:
    """Commands that are not yet answered."""
    last_offset = shard.commands.end()
    if last_offset <= end.command_offset:
        return 0
    # Offsets also count repeats and Kafka's transaction markers. Only reading tells them apart.
    snapshot = next(snapshots.newest_first(shard), None)
    cursor, before = (
        (snapshot.cursor(), snapshot.progress.commands) if snapshot else (CommandCursor(), 0)
    )
    if last_offset - cursor.offset > MOST_RECORDS_COUNTED:
        return last_offset - end.command_offset
    return max(before + cursor.read(shard).skip() - end.commands, 0)


def match_lag(shards: Sequence[Shard], ends: Iterable[Progress]) -> int:
    """Commands that are not answered by these ends, with any that a transaction hides."""
    return sum(shard.commands.hidden() for shard in shards) + sum(map(waiting, shards, ends))


def not_covered(lag: int) -> str:
    return f"Not covered: {counted(lag, 'command')} that `strikebook match` has yet to answer."


def save_projected(folder: Path, loaded: int, days: list[str]) -> None:
    """A copy for `status` alone. The position that counts is the one inside the database."""
    text = json.dumps({"events": loaded, "days": days})
    disk.write_whole(folder / "projections.json", text.encode())


def load_projected(folder: Path) -> tuple[int, list[str]]:
    try:
        (folder / "projections.duckdb").stat()
        saved = json.loads((folder / "projections.json").read_bytes())
        return int(saved["events"]), list(saved["days"])
    except (OSError, ValueError, KeyError, TypeError):
        return 0, []
