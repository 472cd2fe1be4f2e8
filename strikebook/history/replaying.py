"""Replay: match the recorded commands again, and compare every byte of every event."""

from bisect import bisect
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

from strikebook.history import recovery, snapshots
from strikebook.history.exactly_once import Extra, entries_of, events_in, new_events
from strikebook.history.sequencer import Difference, Sequencer, start_of_log
from strikebook.logs import layout
from strikebook.logs.base import Batch, Shard
from strikebook.schemas.digests import ledger_digest
from strikebook.schemas.display import Shown, counted
from strikebook.schemas.entries import event_seq
from strikebook.schemas.errors import InputError, VerificationError
from strikebook.schemas.generated import events
from strikebook.schemas.generated.notes import Progress
from strikebook.schemas.values.times import format_date
from strikebook.schemas.wire import Reader
from strikebook.support import workers
from strikebook.support.progress import Meter, silent

# Fewer than this take less time than starting a process does.
EVENTS_PER_WORKER = 100_000


@dataclass(frozen=True)
class Replay(Shown):
    """What a replay found identical. `digest` is the ledger's where the replay ended."""

    digest: str
    commands: int
    events: int


def replay(
    folder: Path,
    shards: Sequence[Shard],
    date: int | None,
    expect: str | None,
    meter: Meter,
    checks_snapshots: bool = False,
) -> Replay:
    for shard in shards:
        shard.commands.check_tail()
        shard.events.check_tail()
        _check_extras(shard, [Extra(*each) for each in shard.events.trailing()])
    spans = [(None, None) if date is None else day_span(shard, date) for shard in shards]
    if date is not None and all(stop == 0 for _, stop in spans):
        raise InputError(f"{format_date(date)} is not a trading day of this ledger")

    closes = {shard: close for shard, (close, _) in zip(shards, spans, strict=True)}
    # A matcher may be running. Fixing the events' end first means their commands are all there.
    jobs = {
        shard: _Job(
            folder,
            shard.number,
            shard.events.end() if stop is None else stop,
            stop is None,
            checks_snapshots,
        )
        for shard, (_, stop) in zip(shards, spans, strict=True)
    }
    ends, difference = _replay_shards(closes, jobs, meter)
    starts = [start_of_log(each) if close is None else close.note for each, close in closes.items()]
    commands = sum(end.commands for end in ends) - sum(start.commands for start in starts)
    event_count = sum(end.events for end in ends) - sum(start.events for start in starts)

    digest = ledger_digest(end.digest for end in ends)
    if expect is not None and digest != expect:
        raise VerificationError(
            f"the ledger's digest is {digest}, not the expected {expect}. If it has only been "
            f"added to since, `strikebook verify --digest {expect}` shows that"
        )
    if difference is not None:
        raise VerificationError(f"{difference}\nThe hash chain is intact, with digest {digest}.")
    return Replay(digest, commands, event_count)


def identical(result: Replay) -> str:
    counts = f"{counted(result.commands, 'command')} and {counted(result.events, 'event')}"
    return f"Replayed {counts}: identical."


class _Job(NamedTuple):
    """A shard's events up to the offset `end`."""

    folder: Path
    shard: int
    end: int
    is_last: bool
    checks_snapshots: bool


def _replay_shards(
    closes: dict[Shard, Batch[Progress] | None], jobs: dict[Shard, _Job], meter: Meter
) -> tuple[list[Progress], Difference | None]:
    """Where there are cores, workers take whole shards. Any that fails there is done again here."""
    firsts = {shard: None if close is None else close.offset for shard, close in closes.items()}
    sizes = {shard: job.end - (firsts[shard] or 0) for shard, job in jobs.items()}
    own, *others = workers.shared_out(sizes, EVENTS_PER_WORKER)
    ends: dict[Shard, Progress] = {}
    differences: dict[int, Difference] = {}

    def replay_here(shard: Shard, cores: int) -> None:
        end = _in_parallel(shard, closes[shard], jobs[shard], cores, meter)
        if end is None:
            sequencer, offset = recovery.from_close(shard, closes[shard])
            if found := _retrace(shard, sequencer, offset, jobs[shard], meter):
                differences[shard.number] = found
            end = sequencer.progress
        ends[shard] = end

    with ExitStack() as stack:
        started = [
            stack.enter_context(
                workers.Worker(_replay_apart, [(jobs[s], firsts[s]) for s in share])
            )
            for share in others
        ]
        for shard in own:
            replay_here(shard, workers.cores() - len(others))
        for worker, share in zip(started, others, strict=True):
            bodies = worker.result() or []
            ends |= {s: Progress.read(Reader(b)) for s, b in zip(share, bodies, strict=False)}
            for shard in share[len(bodies) :]:
                replay_here(shard, 1)
    return [ends[shard] for shard in jobs], differences.get(min(differences, default=0))


def _replay_apart(share: list[tuple[_Job, int | None]]) -> list[bytes]:
    """Returns a worker's ends, up to any difference. Each job has the offset of its close."""
    folder, ends = share[0][0].folder, []
    shards = layout.open_shards(folder)
    for job, first in share:
        shard = shards[job.shard]
        close = None if first is None else next(shard.events.read(first))
        sequencer, offset = recovery.from_close(shard, close)
        if _retrace(shard, sequencer, offset, job, silent) is not None:
            break
        ends.append(sequencer.progress.body())
    return ends


def _retrace(
    shard: Shard, sequencer: Sequencer, offset: int, job: _Job, meter: Meter
) -> Difference | None:
    difference = None
    extras: list[Extra] = []
    sequencer.cursor.read(shard)
    with meter("Replaying", job.end - offset) as show:
        for batch in new_events(shard.events.read(offset), sequencer.progress.events, extras):
            if batch.offset >= job.end:
                break
            if difference is None:
                difference = sequencer.retrace(batch)
                if job.checks_snapshots and difference is None:
                    snapshots.require_the_state(shard, sequencer, batch.end)
            else:
                sequencer.check_chain(batch)
            show(batch.end - offset)
    if job.is_last:
        sequencer.cursor.skip()  # damage can also lie in commands not yet matched
    _check_extras(shard, extras)
    return difference


def _check_extras(shard: Shard, extras: list[Extra]) -> None:
    """Our readers drop extras, but another program might take one for real."""
    if not extras:
        return
    numbers, real = sorted({event_seq(each.entry) for each in extras}), set()
    for batch in new_events(shard.events.read(), 0):
        if bisect(numbers, batch.note.events - batch.count) < bisect(numbers, batch.note.events):
            real.update(entries_of(batch))
    for place, entry in extras:
        if entry not in real:
            raise VerificationError(
                f"{place}: holds an event {event_seq(entry)} that no matcher wrote"
            )


def _in_parallel(
    shard: Shard, close: Batch[Progress] | None, job: _Job, cores: int, meter: Meter
) -> Progress | None:
    """Replay from several snapshots at once. None if that shows anything amiss, or is not worth it.

    No snapshot is trusted: the part before it must arrive at exactly the state that it holds.
    """
    first, last = 0 if close is None else close.note.events, job.end - 1
    total = next((batch.note.events - first for batch in shard.events.read(max(last, 0))), 0)
    parts = min(cores, total // EVENTS_PER_WORKER)
    cuts: dict[int, snapshots.Snapshot] = {}
    for part in range(1, parts):
        # The caller's part is longer, by what it replays while a worker starts.
        near = (
            first
            + EVENTS_PER_WORKER
            + (total - EVENTS_PER_WORKER) * part // parts
            + snapshots.EVENTS_PER_SNAPSHOT // 2
        )
        cut = next(snapshots.newest_first(shard, partial(_is_between, first, near)), None)
        if cut is not None and cut.event_offset < job.end:
            cuts[cut.event_offset] = cut
    if not cuts:
        return None

    own, *jobs = [*(job._replace(end=offset, is_last=False) for offset in cuts), job]
    with ExitStack() as stack:
        started = [
            stack.enter_context(workers.Worker(_replay_part, each, cut.path))
            for each, cut in zip(jobs, cuts.values(), strict=True)
        ]
        sequencer, offset = recovery.from_close(shard, close)
        if _retrace(shard, sequencer, offset, own, meter) is not None:
            return None
        state, progress = snapshots.fingerprint(sequencer), sequencer.progress.body()
        for worker in started:
            result = worker.result()
            if result is None or result[0] != state:
                return None
            _, state, progress = result
    return Progress.read(Reader(progress))


def _is_between(first: int, last: int, events: int, clock: int) -> bool:
    return first < events <= last


def _replay_part(job: _Job, path: Path) -> tuple[bytes, bytes, bytes] | None:
    """Returns the states at which a worker's part began and ended, and its progress."""
    shard = layout.open_shards(job.folder)[job.shard]
    snapshot = snapshots.load(shard, path)
    if snapshot is None:
        return None
    sequencer = snapshot.restored()
    began = snapshots.fingerprint(sequencer)
    if _retrace(shard, sequencer, snapshot.event_offset, job, silent) is not None:
        return None
    return began, snapshots.fingerprint(sequencer), sequencer.progress.body()


def day_span(shard: Shard, date: int) -> tuple[Batch[Progress] | None, int]:
    """Returns the last close before `date`, and the offset at which that day's events end, or 0."""
    close, stop = None, 0
    unclosed: list[int] = []
    for batch in new_events(shard.events.read(), 0):
        closed = batch.note.closed
        if closed is None:
            unclosed.append(batch.offset)
        elif closed > date:
            return close, stop
        else:
            unclosed = []
            close, stop = (batch, 0) if closed < date else (close, batch.end)
    if unclosed and date in _opened(shard.events.read(unclosed[0])):
        return close, shard.events.end()
    return close, stop


def _opened(batches: Iterator[Batch[Progress]]) -> Iterator[int]:
    for batch in batches:
        for event in events_in(batch):
            if isinstance(event, events.DayOpened):
                yield event.date
