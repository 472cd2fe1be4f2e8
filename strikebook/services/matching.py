"""The matcher's loop: commands log in, events log out, with failover.

Holding the events log's writer makes a process the leader. Any other tracks the leader's events,
checking each against its own matcher, and takes over when commands go unanswered. So safety rests
on the log's fencing alone, and no election can go wrong.
"""

import logging
import sys
import threading
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path

from strikebook.history import recovery, snapshots, status
from strikebook.history.exactly_once import new_events
from strikebook.logs import layout
from strikebook.logs.base import Batch, InterruptedWriteError, Shard, Writer, command_batch
from strikebook.schemas.entries import encode
from strikebook.schemas.errors import VerificationError
from strikebook.schemas.generated import commands
from strikebook.schemas.generated.notes import Delivery, Progress
from strikebook.schemas.values.times import MILLISECOND
from strikebook.services import metrics, supervision
from strikebook.services.risk_watch import RiskWatch
from strikebook.support import workers
from strikebook.support.disk import BusyError
from strikebook.support.progress import Meter, silent

# Often enough that a standby sees progress, and seldom enough that syncs cost little.
APPEND_EVERY_S = 0.25
PATIENCE_S = 3.0
MOST_PATIENCE_S = 600.0
MOST_ATTEMPTS = 4
LOG_EVERY_S = 5.0
# Fewer than this take less time than starting a process does.
COMMANDS_PER_WORKER = 100_000
# A live leader has ticked by then, so a standby that still sees the timer may tick itself.
OVERDUE = 100 * MILLISECOND

Clock = Callable[[], int]
# It hears of each close that a service has written, and with None of the service's start.
OnClose = Callable[[Batch[Progress] | None], None]


class ShardMatcher:
    """A matcher with a `clock` is live: it fires timers by that, and not only at commands."""

    def __init__(self, shard: Shard, stop: threading.Event, clock: Clock | None = None) -> None:
        self.shard = shard
        self.stop = stop
        self.clock = clock
        self.patience_s = PATIENCE_S
        self.show: Callable[[int], None] = lambda offset: None
        self.on_close: OnClose = lambda close: None
        self.until = sys.maxsize  # the last command that it may answer
        self._ticked = self._appended = 0
        self._is_ahead = True  # it may have answered commands whose events are not in the log
        self.track()
        self.first_command = self.sequencer.progress.commands

    @property
    def answered(self) -> int:
        return self.sequencer.progress.commands - self.first_command

    def track(self, wait_s: float = 0) -> bool:
        """Reproduce the events recorded beyond this matcher. Returns whether there were any."""
        if self._is_ahead:
            self.sequencer, self._event_offset = recovery.latest(self.shard)
            self._snapshot_due = self.sequencer.progress.events + snapshots.EVENTS_PER_SNAPSHOT
        sequencer, events, offset = self.sequencer, self.shard.events, self._event_offset
        self._is_ahead = True  # until the last batch is through, as any step may fail
        sequencer.cursor.attach(self.shard.commands.read_on(sequencer.cursor.offset))
        recorded = events.wait(offset, wait_s) if wait_s else events.read(offset)
        for batch in new_events(recorded, sequencer.progress.events):
            if (difference := sequencer.retrace(batch)) is not None:
                raise VerificationError(
                    f"{difference}\nThe matcher will not add to a day that it cannot reproduce. "
                    f"Close the day with version {difference.version} first."
                )
            self._event_offset = batch.end
            self._snapshot_if_due(batch)
        self._is_ahead = False
        return self._event_offset != offset

    def has_work(self) -> bool:
        return self.sequencer.cursor.read(self.shard).peek() is not None

    def stand_by(self, until_idle: bool) -> bool:
        """Track the leader. Returns True once it has left work undone for too long."""
        idle_since = time.monotonic()
        while not self.stop.is_set():
            self._note_life()
            if self.track(supervision.WAIT_S):
                idle_since = time.monotonic()
            elif not self.has_work():
                if until_idle:
                    break
                self._tick_if_due(OVERDUE)
                idle_since = time.monotonic()
            elif time.monotonic() - idle_since >= self.patience_s:
                return True
        return False

    def lead(self, follow: bool) -> None:
        """Raises BusyError or InterruptedWriteError if another matcher has the log, or takes it."""
        log, number = self.shard.commands, self.shard.number
        try:
            with self.shard.events.writer() as writer:
                self.track()
                metrics.note_leader(number, True)
                supervision.log("leading", shard=number, commands=self.sequencer.progress.commands)
                self._answer(writer, log.read(self.sequencer.cursor.offset))
                if follow:
                    self._follow(writer)
        except InterruptedWriteError:
            # Wait longer next time. Two matchers that keep fencing each other would never finish.
            self.patience_s = min(2 * self.patience_s, MOST_PATIENCE_S)
            raise
        finally:
            metrics.note_leader(number, False)

    def _follow(self, writer: Writer[Progress]) -> None:
        log, sequencer = self.shard.commands, self.sequencer
        logged_at, logged = time.monotonic(), sequencer.progress
        while not self.stop.is_set():
            self._note_life()
            wait_s, before = supervision.WAIT_S, sequencer.progress
            if self.clock is not None:
                wait_s = max(min(wait_s, (self._due_timer() - self.clock()) / 1e9), 0.001)
            self._answer(writer, log.wait(sequencer.cursor.offset, wait_s))
            progress = sequencer.progress
            if progress is before:
                self._tick_if_due()
            if time.monotonic() - logged_at >= LOG_EVERY_S:
                if progress is logged:
                    # A broker that is gone, or a stalled client, looks like quiet until asked.
                    log.hidden()
                else:
                    counts = {"commands": progress.commands, "events": progress.events}
                    supervision.log("matched", logging.INFO, shard=self.shard.number, **counts)
                logged_at, logged = time.monotonic(), progress

    def _answer(self, writer: Writer[Progress], waiting: Iterable[Batch[Delivery]]) -> None:
        sequencer = self.sequencer
        self._is_ahead, self._appended = True, sequencer.progress.commands
        sequencer.cursor.attach(waiting)
        pending: list[Batch[Progress]] = []
        appended_at = time.monotonic()
        while not self.stop.is_set() and (batch := sequencer.advance(self.until)) is not None:
            pending.append(batch)
            if self._is_snapshot_due(batch) or time.monotonic() - appended_at >= APPEND_EVERY_S:
                self._append(writer, pending)
                pending, appended_at = [], time.monotonic()
            self.show(sequencer.cursor.offset)
        if pending:
            self._append(writer, pending)
        self._is_ahead = False

    def _append(self, writer: Writer[Progress], batches: list[Batch[Progress]]) -> None:
        number, began = self.shard.number, time.monotonic()
        self._event_offset = writer.append(batches)
        seconds, answered = time.monotonic() - began, batches[-1].note.commands
        metrics.note_commit("matcher", seconds, {number: sum(each.count for each in batches)})
        metrics.note_matched(number, answered - self._appended, batches)
        self._appended = answered
        self._note_life()
        self.patience_s = PATIENCE_S
        self._snapshot_if_due(batches[-1])
        if batches[-1].note.closed is not None:
            self.on_close(batches[-1])

    def _note_life(self) -> None:
        metrics.beat()
        metrics.note_position("matcher", self.shard.number, self.sequencer.cursor.offset)

    def _is_snapshot_due(self, batch: Batch[Progress]) -> bool:
        is_far = batch.note.events >= self._snapshot_due
        return self.sequencer.chain.at_link and (is_far or batch.note.closed is not None)

    def _snapshot_if_due(self, batch: Batch[Progress]) -> None:
        if self._is_snapshot_due(batch):
            gap = snapshots.save(self.shard, self.sequencer, self._event_offset)
            self._snapshot_due = batch.note.events + gap

    def _due_timer(self) -> int:
        """Returns the next deadline, unless a tick for it is already on its way."""
        deadline = self.sequencer.matcher.queries.next_deadline
        return deadline if deadline != self._ticked else 1 << 63

    def _tick_if_due(self, by: int = 0) -> None:
        """The wall clock enters as a command, so that a replay needs no clock."""
        if self.clock is not None and (deadline := self._due_timer()) + by <= self.clock():
            with suppress(BusyError):
                self.shard.commands.send(command_batch([encode(commands.Tick(time=deadline))]))
                self._ticked = deadline


def catch_up(folder: Path, shards: Sequence[Shard], chosen: Sequence[Shard], meter: Meter) -> None:
    """Return once the commands now waiting are answered, and any trips that they cause."""
    watch = risk_watch(shards, chosen)
    stalled = [shard for shard in chosen if shard.commands.hidden()]
    _catch_up_together(folder, chosen, meter)
    for shard in stalled:
        shard.commands.wait_out()
        _catch_up(shard, meter)
    if watch is not None and watch.catch_up():
        for shard in chosen:
            _catch_up(shard, meter)


def answer_again(shard: Shard, stops: Iterable[int]) -> None:
    """Answer commands whose events were lost, and end a batch after each of these."""
    shard.events.mend()
    matcher = ShardMatcher(shard, threading.Event())
    with suppress(BusyError):
        for matcher.until in stops:
            matcher.lead(follow=False)


def _catch_up_together(folder: Path, chosen: Sequence[Shard], meter: Meter) -> None:
    """Where there are cores and enough commands, other processes take some of the shards."""
    lags = [0]
    if len(chosen) > 1:
        lags = [each.commands.end() - status.progress(each).command_offset for each in chosen]
    own, *others = workers.shared_out(dict(zip(chosen, lags, strict=True)), COMMANDS_PER_WORKER)
    with ExitStack() as stack:
        started = [
            stack.enter_context(workers.Worker(_catch_up_apart, folder, [s.number for s in share]))
            for share in others
        ]
        for shard in own:
            _catch_up(shard, meter)
        for worker, share in zip(started, others, strict=True):
            if not worker.result():
                for shard in share:
                    _catch_up(shard, meter)


def _catch_up_apart(folder: Path, numbers: list[int]) -> bool:
    """Returns True, since a worker that fails gives None."""
    shards = layout.open_shards(folder)
    for number in numbers:
        _catch_up(shards[number], silent)
    return True


def risk_watch(shards: Sequence[Shard], chosen: Sequence[Shard]) -> RiskWatch | None:
    """The risk process runs beside the matcher of shard 0. One shard alone needs none."""
    return RiskWatch(shards) if len(shards) > 1 and shards[0] in chosen else None


def _catch_up(shard: Shard, meter: Meter) -> None:
    """Another matcher may be the one that answers the waiting commands."""
    shard.commands.mend()
    shard.events.mend()
    matcher = ShardMatcher(shard, threading.Event())
    start, failures = matcher.sequencer.cursor.offset, 0
    with meter("Matching", shard.commands.end() - start) as show:
        matcher.show = lambda offset: show(offset - start)
        must_lead = matcher.has_work()
        while must_lead:
            try:
                matcher.lead(follow=False)
                break
            except (BusyError, InterruptedWriteError):
                if (failures := failures + 1) == MOST_ATTEMPTS:
                    raise
            must_lead = matcher.stand_by(until_idle=True)
