"""Finds a checkpoint in the logs, or the one that `--known-at` names."""

import re
import time
from collections.abc import Sequence
from pathlib import Path

from strikebook.history import checkpoints
from strikebook.history.checkpoints import Checkpoint, nanoseconds
from strikebook.history.exactly_once import new_events
from strikebook.history.sequencer import start_of_log
from strikebook.logs import layout
from strikebook.logs.base import Shard
from strikebook.schemas.display import counted, printable
from strikebook.schemas.errors import InputError, VerificationError
from strikebook.schemas.values import zones
from strikebook.schemas.values.times import day_number
from strikebook.support import typed_times


def stored(folder: Path, shards: Sequence[Shard]) -> list[Checkpoint]:
    log = layout.open_checkpoints(folder, shards)
    return checkpoints.chain(log.read(), log.name)


def offsets(shards: Sequence[Shard], wanted: Sequence[Checkpoint]) -> dict[int, list[int]]:
    """Returns where each checkpoint's events end on each shard, which must have its digest."""
    for each in wanted:
        if len(each.shards) != len(shards):
            had = counted(len(each.shards), "shard")
            raise VerificationError(f"checkpoint {each.checkpoint} is of a ledger with {had}")
    ends = zip(*(_offsets_on(shard, wanted) for shard in shards), strict=True)
    return {each.checkpoint: list(end) for each, end in zip(wanted, ends, strict=True)}


def _offsets_on(shard: Shard, wanted: Sequence[Checkpoint]) -> list[int]:
    batches, note, end = new_events(shard.events.read(), 0), start_of_log(shard), 0
    found = []
    for each in wanted:
        place = each.shards[shard.number]
        while note.events < place.events:
            if (batch := next(batches, None)) is None:
                raise VerificationError(
                    f"{shard.events.name}: ends after event {note.events}, but checkpoint "
                    f"{each.checkpoint} covers {place.events}; the log has been cut short"
                )
            note, end = batch.note, batch.end
        if (note.commands, note.events, note.digest.hex()) != (
            place.commands,
            place.events,
            place.digest,
        ):
            raise VerificationError(
                f"{shard.events.name}: after event {place.events} it does not have the digest that "
                f"checkpoint {each.checkpoint} recorded; one of the two has been rewritten"
            )
        found.append(end)
    return found


def named(
    chain: Sequence[Checkpoint], known_at: object, matched: int, zone: str | None
) -> tuple[Checkpoint, str, str]:
    """Returns the checkpoint, words that say which it is, and any doubt about it.

    `matched` counts the ledger's commands.
    """
    text = str(known_at).strip()
    if not chain:
        raise InputError("--known-at needs a checkpoint; the next command that writes makes one")
    if re.fullmatch(r"-?[0-9]{1,30}", text):
        if not 0 < int(text) <= len(chain):
            raise InputError(f"there is no checkpoint {text}; they run from 1 to {len(chain)}")
        return chain[int(text) - 1], f"As known at {described(chain[int(text) - 1], zone)}.", ""
    today = zones.as_datetime(time.time_ns(), zone or zones.NEW_YORK).date()
    day = day_number(today.year, today.month, today.day)
    instant = typed_times.resolve("--known-at", text, zone, lambda: day, " 18:00")
    typed = zones.format_time(instant, zone or zones.NEW_YORK)
    if (found := last_before(chain, instant + 1)) is None:
        raise InputError(f"--known-at {typed} is before {described(chain[0], zone)}")
    words = f"As known at {described(found, zone)}, which is the last by {typed}."
    following = next(iter(chain[found.checkpoint :]), None)
    unclaimed = matched - found.commands if following is None else following.found_after(found)
    if following and following.interrupted and nanoseconds(following.interrupted) <= instant:
        unclaimed = following.commands - found.commands
    doubt = (
        f"No checkpoint says when the {counted(unclaimed, 'command')} after checkpoint "
        f"{found.checkpoint} came, so the ledger may have known more by {typed}."
    )
    return found, words, doubt if unclaimed > 0 else ""


def last_before(chain: Sequence[Checkpoint], instant: int) -> Checkpoint | None:
    return next((each for each in reversed(chain) if nanoseconds(each.time) < instant), None)


def described(checkpoint: Checkpoint, zone: str | None) -> str:
    when = zones.format_time(checkpoints.nanoseconds(checkpoint.time), zone or zones.NEW_YORK)
    return printable(
        f"checkpoint {checkpoint.checkpoint} ({checkpoint.action} by {checkpoint.by}, {when})"
    )
