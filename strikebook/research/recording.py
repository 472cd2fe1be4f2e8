"""One shard's recorded commands, from some instant on, for a market to play."""

from collections.abc import Iterator
from copy import copy
from functools import cache, partial
from itertools import chain, groupby, pairwise
from operator import attrgetter
from typing import NamedTuple

from strikebook.history import recovery, snapshots
from strikebook.history.exactly_once import (
    CommandCursor,
    events_in,
    first_commands,
    new_events,
)
from strikebook.history.sequencer import start_of_log
from strikebook.inquiry.what_if import corrected_trades, counterpart, recorded_events
from strikebook.logs.base import Batch, Shard
from strikebook.logs.truncated import truncated
from strikebook.research.holdings import Holdings
from strikebook.research.shard import MarketShard
from strikebook.schemas.entries import decode_commands, encode, event_time
from strikebook.schemas.errors import VerificationError
from strikebook.schemas.generated import commands, events
from strikebook.schemas.generated.notes import Delivery
from strikebook.schemas.routing import Router
from strikebook.schemas.wire import Command


class Place(NamedTuple):
    """Where a recording began and ends in its shard's events, and how many commands it played."""

    start: int
    end_offset: int
    digest: bytes
    played: int


class Recording:
    """A recording ends where the ledger's matcher stood when the market was made."""

    def __init__(self, logs: Shard, router: Router, is_early: snapshots.Test) -> None:
        """The shard stands at the last batch that `is_early`, and has checked those before it."""
        self.logs = logs
        last = logs.events.last()
        self.end = start_of_log(logs) if last is None else last.note
        self._end_offset = 0 if last is None else last.end
        self.last_time = 0 if last is None else events_in(last)[-1].time
        sequencer, offset = recovery.latest(
            logs, lambda seq, clock: seq <= self.end.events and is_early(seq, clock)
        )
        sequencer.cursor.attach(logs.commands.read(sequencer.cursor.offset))
        batches = new_events(logs.events.read(offset), sequencer.progress.events)
        for batch, following in pairwise(chain(batches, [None])):
            assert batch is not None
            clock = event_time(following.entries) if following else events_in(batch)[-1].time
            if batch.note.events > self.end.events or not is_early(batch.note.events, clock):
                break
            if (difference := sequencer.retrace(batch)) is not None:
                raise VerificationError(f"{difference}\nSo that market cannot be rebuilt.")
        self.start = sequencer.progress
        holdings = Holdings(cache(partial(_holdings, logs, self.start.events)))
        self.shard = MarketShard(logs.number, router, sequencer.matcher, sequencer.chain, holdings)
        self._cursor = CommandCursor(sequencer.cursor.offset, sequencer.cursor.expected)
        self._is_attached = False
        self._unread = self.end.commands - self.start.commands
        self._next: list[tuple[Command, bytes]] = []  # the next is last
        self._busted = cache(partial(_busted_trades, logs, self.end.events))

    @classmethod
    def at(cls, logs: Shard, router: Router, place: Place) -> "Recording":
        """Its shard has yet to answer the commands that were played."""
        is_long_enough = logs.events.end() >= place.end_offset
        logs = truncated(logs, place.end_offset) if is_long_enough else logs
        recording = cls(logs, router, lambda events, _: events <= place.start)
        if (recording.start.events, recording.end.digest) != (place.start, place.digest):
            raise VerificationError(f"{logs.events.name} is not the log that this market played")
        for _ in range(place.played):
            recording.next_time()
            recording._next.pop()
        return recording

    def place(self) -> Place:
        played = self._last_played() - self.start.commands
        return Place(self.start.events, self._end_offset, self.end.digest, played)

    def fork(self, shard: MarketShard) -> "Recording":
        other: Recording = copy(self)
        other.shard, other._next, other._is_attached = shard, self._next.copy(), False
        other._cursor = CommandCursor(self._cursor.offset, self._cursor.expected.copy())
        return other

    def next_time(self) -> int | None:
        """When the next command takes effect, or None if there is none."""
        if not self._next and not self._read():
            return None
        time, queries = self._next[-1][0].time, self.shard.matcher.queries
        is_refused = queries.day_open and time >= queries.day_end  # as a mistyped year is
        return queries.now if is_refused else max(time, queries.now)

    def play(self, has_diverged: bool) -> None:
        """Applies the command that `next_time` has found."""
        command, entry = self._next.pop()
        if has_diverged and isinstance(command, commands.Bust):
            entry = encode(command := self._followed(command))
        self.shard.apply(command, entry)

    def before(self) -> Iterator[Batch[Delivery]]:
        """The commands that the shard never had to answer."""
        return first_commands(self.logs, self.start.commands)

    def _last_played(self) -> int:
        return self.end.commands - self._unread - len(self._next)

    def _read(self) -> bool:
        if self._unread:
            if not self._is_attached:
                self._cursor.attach(self.logs.commands.read(self._cursor.offset))
                self._is_attached = True
            if (batch := self._cursor.peek()) is None:
                raise VerificationError(f"{self.logs.commands.name} lacks commands that it had")
            batch = next(self._cursor.take(min(batch.count, self._unread)))
            decoded, bounds = decode_commands(entries := batch.catalog.upgrade(batch.entries))
            self._next = list(
                zip(decoded, (entries[a:b] for a, b in pairwise(bounds)), strict=True)
            )
            self._next.reverse()
            self._unread -= batch.count
        return bool(self._next)

    def _followed(self, bust: commands.Bust) -> Command:
        """Other fills mean other trade ids. So a bust follows its trade, or becomes a tick."""
        best = None
        if (found := self._busted().get(self._last_played())) is not None:
            original, recorded = found
            others = [each for each in self.shard.holdings.trades() if each.time == original.time]
            best = counterpart(original, recorded, others)
        if best is None:
            return commands.Tick(time=bust.time)
        return commands.Bust(time=bust.time, trade_id=best.trade_id, price=bust.price)


def _holdings(logs: Shard, count: int) -> Holdings:
    holdings = Holdings()
    for event in recorded_events(logs, count):
        holdings.note(event)
    return holdings.settle()


def _busted_trades(logs: Shard, count: int) -> dict[int, tuple[events.Trade, list[events.Trade]]]:
    """Returns each with all the trades of its instant, by its bust's number among the commands."""
    corrected = corrected_trades(logs, count)
    ids = set(corrected.values())
    trades = (e for e in recorded_events(logs, count) if isinstance(e, events.Trade))
    instants = (list(each) for _, each in groupby(trades, attrgetter("time")))
    found = {t.trade_id: (t, each) for each in instants for t in each if t.trade_id in ids}
    return {number: found[trade_id] for number, trade_id in corrected.items()}
