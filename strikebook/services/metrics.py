"""What the services tell a monitor. Unless `--metrics` has started one, these do nothing."""

import threading
import time
from collections.abc import Iterable
from typing import TYPE_CHECKING

from strikebook.logs.base import Batch
from strikebook.schemas.generated.notes import Progress

if TYPE_CHECKING:
    from strikebook.services.monitor import Monitor

monitor: "Monitor | None" = None  # supervision.served sets it


def beat(trouble: str = "") -> None:
    """Note that this thread is doing its work, or else cannot because of `trouble`."""
    if monitor is not None:
        monitor.pulses[threading.current_thread()] = (time.monotonic(), trouble)


def note_position(service: str, shard: int, position: int) -> None:
    """`position` is an offset of commands for the matcher, and a count of events for the rest."""
    if monitor is not None:
        monitor.positions[service, shard] = position


def note_commit(service: str, seconds: float, events: dict[int, int] | None = None) -> None:
    """`events` counts those in the commit, by shard."""
    if monitor is not None:
        monitor.count_commit(service, seconds, events or {})
        beat()


def note_matched(shard: int, commands: int, batches: Iterable[Batch[Progress]]) -> None:
    if monitor is not None:
        monitor.count_matched(shard, commands, batches)


def note_leader(shard: int, is_leading: bool) -> None:
    if monitor is not None:
        monitor.leader.labels(shard).set(is_leading)


def note_gateway(members: list[str], unanswered: int) -> None:
    """`members` has the member of each client that is logged on."""
    if monitor is not None:
        monitor.clients.set(len(members))
        monitor.members.set(len(set(members)))
        monitor.unanswered.set(unanswered)


def note_refusal() -> None:
    if monitor is not None:
        monitor.refusals.inc()
