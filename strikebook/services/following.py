"""`match --follow`: a thread for each shard, in a process for each core.

The first process has the log, the metrics and the checkpoints, so the others tell it their news.
If one of them ends, the first serves its shards too, and meets the same error if there was one.
"""

import logging
import sys
import threading
import warnings
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any

from strikebook.logs import layout
from strikebook.logs.base import Batch, Shard
from strikebook.schemas import catalog
from strikebook.schemas.generated.notes import Progress
from strikebook.schemas.wire import Reader
from strikebook.services import metrics, supervision
from strikebook.services.matching import Clock, OnClose, ShardMatcher, risk_watch
from strikebook.support import workers


def follow(
    folder: Path | None,
    shards: Sequence[Shard],
    chosen: Sequence[Shard],
    clock: Clock | None,
    standby: bool,
    stop: threading.Event,
    on_close: OnClose,
) -> int:
    """Returns how many commands were answered. If one shard fails, all stop.

    With no `folder` for workers to open, this process serves them all.
    """
    watch = risk_watch(shards, chosen)
    # A shard that has been busy is likely to stay so.
    sizes = {shard: shard.commands.end() + 1 for shard in chosen}
    own, *others = [list(chosen)] if folder is None else workers.shared_out(sizes, 0, sys.maxsize)
    served = partial(_served, clock=clock, standby=standby, stop=stop, on_close=on_close)
    tasks = served(own)
    on_close(None)
    if watch is not None:
        tasks.append(partial(supervision.keep_trying, lambda: watch.follow(stop), stop))
    with ExitStack() as stack:
        for share in others:
            job = folder, [s.number for s in share], clock, standby, metrics.monitor is not None
            worker = stack.enter_context(workers.Worker(_follow_apart, *job))
            tasks.append(partial(_attend, worker, job[1], partial(served, share), stop, on_close))
        return _together(tasks, stop)


_Task = Callable[[], int | None]


def _served(
    shards: Sequence[Shard],
    clock: Clock | None,
    standby: bool,
    stop: threading.Event,
    on_close: OnClose,
) -> list[_Task]:
    matchers = [ShardMatcher(shard, stop, clock) for shard in shards]
    for matcher in matchers:
        matcher.on_close = on_close
    return [partial(_serve, matcher, standby) for matcher in matchers]


def _together(tasks: list[_Task], stop: threading.Event) -> int:
    with ThreadPoolExecutor(len(tasks)) as pool:
        running = [pool.submit(task) for task in tasks]
        try:
            wait(running, return_when=FIRST_COMPLETED)
        finally:
            stop.set()
    return sum(each.result() or 0 for each in running)


def _serve(matcher: ShardMatcher, standby: bool) -> int:
    number = matcher.shard.number
    metrics.note_leader(number, False)
    metrics.note_position("matcher", number, matcher.sequencer.cursor.offset)
    metrics.note_matched(number, 0, [])

    def take_a_turn() -> None:
        nonlocal standby
        if standby:
            matcher.shard.events.end()  # it is not standing by while the log cannot be reached
            supervision.log("standing by", shard=number)
        if not standby or matcher.stand_by(until_idle=False):
            standby = True  # however this turn ends, another matcher may be leading by then
            matcher.lead(follow=True)

    supervision.keep_trying(take_a_turn, matcher.stop, shard=number)
    return matcher.answered


def _attend(
    worker: workers.Worker[int],
    numbers: list[int],
    in_its_place: Callable[[], list[_Task]],
    stop: threading.Event,
    on_close: OnClose,
) -> int:
    supervision.log("process started", process=worker.pid, shards=numbers)
    # Its pulses end with the thread that hears them.
    with ThreadPoolExecutor(1) as pool:
        heard = pool.submit(worker.result, partial(_hear, on_close))
        while not heard.done() and not stop.wait(supervision.WAIT_S):
            pass
        worker.finish()
    answered = heard.result() or 0
    if stop.wait(supervision.WAIT_S):  # a signal to the whole group may reach a worker first
        return answered
    supervision.log("process ended", logging.WARNING, process=worker.pid, shards=numbers)
    return answered + _together(in_its_place(), stop)


def _hear(on_close: OnClose, what: str, *terms: Any) -> None:
    if what == "log":
        event, level, fields = terms
        supervision.log(event, level, **fields)
    elif what == "warning":
        warnings.warn(terms[0], stacklevel=1)
    elif what == "close":
        entries, count, note = terms
        on_close(Batch(entries, count, Progress.read(Reader(note)), catalog.current("events")))
    else:
        getattr(metrics.monitor, what)(*terms)


class _Relay(logging.Handler):
    """In a worker it stands for the log's handler, and for the monitor."""

    def emit(self, record: logging.LogRecord) -> None:
        workers.tell("log", record.getMessage(), record.levelno, getattr(record, "fields", {}))

    def beat(self, trouble: str) -> None:
        workers.tell("beat", trouble, threading.current_thread().name)

    def __getattr__(self, name: str) -> Callable[..., None]:
        return partial(workers.tell, name)


def _follow_apart(
    folder: Path, numbers: list[int], clock: Clock | None, standby: bool, is_monitored: bool
) -> int:
    def on_close(close: Batch[Progress] | None) -> None:
        if close is not None:
            workers.tell("close", close.entries, close.count, close.note.body())

    stop, relay = workers.finishing, _Relay()
    supervision.stop_on_a_signal(stop)
    warnings.showwarning = lambda warning, *_: workers.tell("warning", warning)
    supervision.logger.addHandler(relay)
    supervision.logger.setLevel(logging.INFO)
    metrics.monitor = relay if is_monitored else None  # type: ignore[assignment]
    shards = layout.open_shards(folder)
    return _together(_served([shards[n] for n in numbers], clock, standby, stop, on_close), stop)
