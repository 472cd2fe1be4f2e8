"""What the services tell a monitor. Unless `--metrics` has started one, these do nothing."""

from collections import Counter
from collections.abc import Iterable
from typing import TYPE_CHECKING

from strikebook.history.exactly_once import events_among
from strikebook.logs.base import Batch
from strikebook.schemas.generated import events
from strikebook.schemas.generated.notes import Progress

if TYPE_CHECKING:
    from strikebook.services.monitor import Monitor

TRIPS = (
    events.RiskTripped,
    events.QuoteLimitReached,
    events.SpeedBumpEngaged,
    events.KillSwitchEngaged,
)
_READ = {each.__name__ for each in (events.Rejected, *TRIPS)}

monitor: "Monitor | None" = None  # supervision.served sets it


def beat(trouble: str = "") -> None:
    """Note that this thread is doing its work, or else cannot because of `trouble`."""
    if monitor is not None:
        monitor.beat(trouble)


def note_position(service: str, shard: int, position: int) -> None:
    """`position` is an offset of commands for the matcher, and a count of events for the rest."""
    if monitor is not None:
        monitor.set_position(service, shard, position)


def note_commit(service: str, seconds: float, counts: dict[int, int] | None = None) -> None:
    """`counts` has the events in the commit, by shard."""
    if monitor is not None:
        monitor.count_commit(service, seconds, counts or {})
        beat()


def note_matched(shard: int, commands: int, batches: Iterable[Batch[Progress]]) -> None:
    if monitor is not None:
        rules, trips = Counter[str](), Counter[str]()
        for batch in batches:
            for event in events_among(batch, _READ):
                if isinstance(event, events.Rejected):
                    rules[event.rule] += 1
                elif not getattr(event, "carried", False):
                    trips[event.TYPE] += 1
        monitor.count_matched(shard, commands, rules, trips)


def note_leader(shard: int, is_leading: bool) -> None:
    if monitor is not None:
        monitor.set_leader(shard, is_leading)


def note_gateway(members: list[str], unanswered: int) -> None:
    """`members` has the member of each client that is logged on."""
    if monitor is not None:
        monitor.clients.set(len(members))
        monitor.members.set(len(set(members)))
        monitor.unanswered.set(unanswered)


def note_refusal() -> None:
    if monitor is not None:
        monitor.refusals.inc()
