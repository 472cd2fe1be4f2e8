"""`verify`: the logs against the matcher, and all else that is stored against the logs."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from strikebook.history import checkpoints, replaying, snapshots, status
from strikebook.history.checkpoints import Checkpoint, Place, nanoseconds
from strikebook.history.replaying import Replay
from strikebook.logs import layout
from strikebook.logs.base import Shard
from strikebook.proof import old_digests, places, signatures
from strikebook.proof.old_digests import Point
from strikebook.proof.signatures import Verification
from strikebook.schemas.display import counted, printable
from strikebook.schemas.errors import VerificationError
from strikebook.services import rebuilding
from strikebook.services.database import CURE, DamagedError, Database
from strikebook.support.progress import Meter
from strikebook.support.signing import Signers

MOST_NAMED = 10


class Logs(NamedTuple):
    """Logs that were verified up to the offsets `ends`, and the signer of each checkpoint."""

    chain: list[Checkpoint]
    offsets: dict[int, list[int]]
    ends: list[int]
    signers: list[str | None]
    snapshots: int
    replay: Replay


def logs(folder: Path, shards: Sequence[Shard], known: Signers | None, meter: Meter) -> Logs:
    # In this order, each covers the one before even while a command is at work.
    log = layout.open_checkpoints(folder, shards)
    chain = checkpoints.chain(log.read(), log.name)
    ends = [shard.events.end() for shard in shards]
    names = signatures.signers_of(chain, log.name, known, meter)
    replay = replaying.replay(folder, shards, None, None, meter, checks_snapshots=True)
    offsets = places.offsets(shards, chain)
    return Logs(chain, offsets, ends, names, sum(map(snapshots.require_ours, shards)), replay)


def verify(
    folder: Path,
    shards: Sequence[Shard],
    digest: str | None,
    known: Signers | None,
    zone: str | None,
    meter: Meter,
) -> Verification:
    chain, _, _, names, saved, replay = logs(folder, shards, known, meter)
    findings = [replaying.identical(replay)]
    if saved:
        findings.append(f"Checked {counted(saved, 'snapshot')}: as the replay gives them.")
    if chain:
        signed = f" The latest is signed by {names[-1]}." if names[-1] else ""
        findings.append(f"Checked {counted(len(chain), 'checkpoint')}: all fit the log.{signed}")
    if known is not None:
        _require_a_signature(chain, replay, known)
    after, since = None, list[str]()
    if digest is not None:
        after, since = _since(shards, chain, digest, replay, zone, meter)
    findings += [_projections(folder, shards, meter), *since]

    notices = [
        *signatures.unsigned(chain),
        *_oddities(chain),
        *signatures.uncovered(chain, replay.commands),
    ]
    if lag := status.match_lag(shards, map(status.progress, shards)):
        notices.append(status.not_covered(lag))
    if digest is None and known is None:
        notices.append(
            "Whoever can write to this ledger could have rewritten it whole. To rule that out, "
            "give --signers, or a --digest that was kept elsewhere."
        )
    signer = names[-1] if names else None
    return Verification(replay.digest, len(chain), signer, after, findings, notices)


def _require_a_signature(chain: Sequence[Checkpoint], replay: Replay, known: Signers) -> None:
    lead = f"no signer in {known.path} vouches for the ledger as it stands"
    if not chain:
        raise VerificationError(f"{lead}: it has no checkpoints")
    if chain[-1].signer is None:
        raise VerificationError(f"{lead}: the latest checkpoint, {len(chain)}, is unsigned")
    if (count := replay.commands - chain[-1].commands) > 0:
        raise VerificationError(
            f"{lead}: {counted(count, 'command')} came after the latest checkpoint, {len(chain)}. "
            "That is usual while a service runs or after a crash, and `strikebook match` then "
            "makes a checkpoint. Otherwise one was removed, or the log was added to"
        )


def _projections(folder: Path, shards: Sequence[Shard], meter: Meter) -> str:
    database = Database(folder)
    try:
        found = rebuilding.differences(database, shards, meter)
    except DamagedError as error:
        raise VerificationError(error) from None
    if found:
        raise VerificationError(f"{database.path}: {rebuilding.told(found)}\n{CURE}")
    if found is None:
        return "There are no projections of this version to compare; the next report builds them."
    return "Built the projections afresh: the stored ones are the same."


def _since(
    shards: Sequence[Shard],
    chain: Sequence[Checkpoint],
    digest: str,
    replay: Replay,
    zone: str | None,
    meter: Meter,
) -> tuple[int, list[str]]:
    own = next((each for each in chain if each.digest == digest), None)
    points: Sequence[Place | Point] = own.shards if own else old_digests.find(shards, digest, meter)
    commands, events = sum(p.commands for p in points), sum(p.events for p in points)
    where = f"at {places.described(own, zone)}" if own else f"after {counted(commands, 'command')}"
    lines = [
        f"The ledger had that digest {where}, and no command or event up to there has changed."
    ]
    if (after := replay.commands - commands) <= 0:
        return 0, [*lines, "Nothing came after it."]
    later = [
        each
        for each in chain
        if any(place.events > p.events for place, p in zip(each.shards, points, strict=True))
    ]
    counts = f"{counted(after, 'command')} and {counted(replay.events - events, 'event')}"
    lines.append(f"After it came {counts}{':' if later else '.'}")
    for each in later[:MOST_NAMED]:
        loads = "".join(f", load {number}" for number in each.loads[:MOST_NAMED])
        note = f": {printable(each.note)}" if each.note else ""
        lines.append(f"  {places.described(each, zone)}{loads}{note}")
    if more := len(later[MOST_NAMED:]):
        lines.append(f"  and {more:,} more, which `strikebook checkpoints` lists")
    return after, lines


def _oddities(chain: Sequence[Checkpoint]) -> list[str]:
    found = list(_each_oddity(chain))
    earlier = [f"{len(found) - MOST_NAMED:,} earlier notices of these kinds are left out."]
    return found[-MOST_NAMED:] + (earlier if found[MOST_NAMED:] else [])


def _each_oddity(chain: Sequence[Checkpoint]) -> Iterator[str]:
    for before, each in pairwise([None, *chain]):
        assert each is not None
        lead = f"Checkpoint {each.checkpoint}"
        if each.interrupted:
            yield f"{lead} was made later, for a command that was interrupted."
        if each.action != "close" and (count := each.found_after(before)):
            yield f"{lead} also covers {counted(count, 'command')} from before its own command."
        if before and nanoseconds(each.time) < nanoseconds(before.time):
            yield f"{lead} has an earlier time than the one before it, so a clock was wrong."
