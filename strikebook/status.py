"""Where a ledger stands. It reads only the ends of the logs, and never opens DuckDB."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from strikebook import disk
from strikebook.chain import ledger_digest
from strikebook.logs.base import Shard
from strikebook.schemas.notes import Progress
from strikebook.sequencer import start_of_log


@dataclass(frozen=True)
class Status:
    """`commands` counts all that were submitted, and `digest` covers those that are matched.

    `match_lag` is in commands and `project_lag` in events. `days` are the projected trading dates.
    """

    digest: str
    commands: int
    events: int
    match_lag: int
    project_lag: int
    shards: int
    days: list[str]


def progress(shard: Shard) -> Progress:
    last = shard.events.last()
    return start_of_log() if last is None else last.note


def status(folder: Path, shards: Sequence[Shard]) -> Status:
    projected, days = _load_projected(folder)
    ends = [progress(shard) for shard in shards]
    lag = sum(
        max(shard.commands.end() - end.command_offset, 0)
        for shard, end in zip(shards, ends, strict=True)
    )
    events = sum(end.events for end in ends)
    return Status(
        digest=ledger_digest(end.digest for end in ends),
        commands=sum(end.commands for end in ends) + lag,
        events=events,
        match_lag=lag,
        project_lag=max(events - projected, 0),
        shards=len(shards),
        days=days,
    )


def save_projected(folder: Path, events: dict[int, int], days: list[str]) -> None:
    """A copy for `status` alone. The position that counts is the one inside the database."""
    text = json.dumps({"events": sum(events.values()), "days": days})
    disk.write_whole(folder / "projections.json", text.encode())


def _load_projected(folder: Path) -> tuple[int, list[str]]:
    try:
        (folder / "projections.duckdb").stat()
        saved = json.loads((folder / "projections.json").read_bytes())
        return int(saved["events"]), list(saved["days"])
    except (OSError, ValueError, KeyError, TypeError):
        return 0, []
