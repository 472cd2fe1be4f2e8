"""Joins the commands log, a matcher and a hash chain, to write events or to check them."""

import sys
from dataclasses import dataclass, replace
from itertools import zip_longest

from strikebook.history.exactly_once import CommandCursor, commands_in
from strikebook.history.hash_chain import Chain
from strikebook.logs.base import Batch, Shard
from strikebook.matcher.editions import EVERY_ORDER_ENDS
from strikebook.matcher.engine import Matcher
from strikebook.matcher.rules import DUPLICATE_ID
from strikebook.schemas import catalog
from strikebook.schemas.digests import first_link
from strikebook.schemas.display import one_line, side_by_side
from strikebook.schemas.entries import decode_events
from strikebook.schemas.errors import VerificationError
from strikebook.schemas.generated import events
from strikebook.schemas.generated.notes import Delivery, Progress
from strikebook.schemas.wire import Command, DecodeError, Event
from strikebook.support.version import VERSION

_STRANDED = (
    "Under edition 2, a cross by a Directed Market Maker that was barred could be accepted and "
    "never end, and no close or snapshot has it. If this order is one, `replay` with no --date "
    "allows for that."
)


@dataclass(frozen=True)
class Difference:
    """The first event that the matcher does not give as it is recorded."""

    place: str
    version: str
    command: Command | None
    recorded: Event | None
    replayed: Event | None
    likely_cause: str = ""

    def __str__(self) -> str:
        event = self.recorded or self.replayed
        lines = [f"{self.place}: {f'event {event.seq}' if event else 'the encoding'} differs"]
        if event is not None:
            if self.command is not None:
                lines += [
                    f"command {_cause(self.recorded, self.replayed)}: {one_line(self.command)}"
                ]
            lines += side_by_side(("recorded", "replayed"), self.recorded, self.replayed)
        lines += filter(None, [self.likely_cause])
        if self.version != VERSION:
            lines += [f"The versions differ: {self.version} wrote it, and this is {VERSION}."]
        return "\n".join(lines)


@dataclass(frozen=True)
class Step:
    """If it `is_plain`, its entries are hashed as they are stored, which spares a pass."""

    count: int
    pieces: list[Batch[Delivery]]
    events: bytes
    closed: int | None
    is_plain: bool

    @property
    def commands(self) -> bytes:
        return b"".join(piece.entries if self.is_plain else piece.hashed() for piece in self.pieces)


def start_of_log(shard: Shard) -> Progress:
    chain = Chain(first_link(shard.first_edition))
    return Progress(
        version=VERSION,
        commands=0,
        events=0,
        command_offset=0,
        link=chain.link,
        digest=chain.digest(),
    )


class Sequencer:
    """`progress` must stand at a link of the chain, as must `matcher` and `cursor`."""

    def __init__(self, matcher: Matcher, cursor: CommandCursor, progress: Progress) -> None:
        self.matcher = matcher
        self.cursor = cursor
        self.progress = progress
        self.chain = Chain(progress.link)

    def advance(self, until: int = sys.maxsize) -> Batch[Progress] | None:
        """Answer the waiting commands, as far as the chain's next link or the command `until`."""
        step = self.run(min(self.chain.room, until - self.progress.commands))
        if step.count == 0:
            return None
        hashed = step.events if step.is_plain else catalog.current("events").hashed(step.events)
        self.chain.extend(step.count, step.commands, hashed, step.closed is not None)
        queries = self.matcher.queries
        count = queries.seq - self.progress.events
        self.progress = Progress(
            version=VERSION,
            commands=queries.command_seq,
            events=queries.seq,
            command_offset=self.cursor.offset,
            link=self.chain.link,
            digest=self.chain.digest(),
            closed=step.closed,
        )
        return Batch(step.events, count, self.progress, catalog.current("events"))

    def retrace(self, batch: Batch[Progress]) -> Difference | None:
        """Check the chain through a recorded batch, and match its commands again.

        After a difference the matcher is spent, and only `check_chain` can go on.
        """
        # A matcher that restarted has forgotten these, and the log does not say whether it did.
        restarted = self.matcher.fork() if self.matcher.queries.has_stranded_orders() else None
        step = self.run(batch.note.commands - self.progress.commands)
        try:
            recorded = batch.catalog.upgrade(batch.entries)
            if step.events != recorded and restarted is not None:
                step = self._run_again(restarted, step)
            is_same = step.events == recorded
            difference = None if is_same else self._first_difference(batch, recorded, step)
        except DecodeError as error:
            raise VerificationError(f"{batch.place}: damaged, {error}") from None
        self.check_chain(batch, step, difference)
        return difference

    def check_chain(
        self, batch: Batch[Progress], begun: Step | None = None, hint: Difference | None = None
    ) -> None:
        note, first = batch.note, self.progress.commands + 1
        count, commands = (begun.count, begun.commands) if begun else (0, b"")
        rest = list(self.cursor.take(max(note.commands - self.progress.commands - count, 0)))
        count += sum(piece.count for piece in rest)
        if first + count <= note.commands:
            raise VerificationError(
                f"{batch.place}: answers command {first + count}, which the commands log lacks"
            )
        fits = 0 < count <= self.chain.room
        commands += b"".join(piece.hashed() for piece in rest)
        is_plain = begun is not None and begun.is_plain and begun.events == batch.entries
        hashed = batch.entries if is_plain else batch.hashed()
        self.chain.extend(count, commands, hashed, note.closed is not None)
        if not fits or (self.chain.link, self.chain.digest()) != (note.link, note.digest):
            raise VerificationError(
                f"{batch.place}: the hash chain is broken in commands {first} to {note.commands} "
                "or their events" + (f"\n{hint}" if hint else "")
            )
        self.progress = note

    def run(self, limit: int) -> Step:
        """Match so many commands, or up to one that ends a batch. The chain is left as it is."""
        count = 0
        closed: int | None = None
        pieces: list[Batch[Delivery]] = []
        while count < limit and closed is None and (batch := self.cursor.peek()) is not None:
            try:
                entries = batch.catalog.upgrade(batch.entries)
                wanted = min(batch.count, limit - count)
                applied, size, closed = self.matcher.apply_until_close(entries, wanted)
                if (applied == batch.count) != (size == len(entries)):
                    raise DecodeError(f"it does not hold {batch.count} commands")
            except DecodeError as error:
                raise VerificationError(f"{batch.place}: damaged, {error}") from None
            pieces += self.cursor.take(applied, size if batch.catalog.is_native else None)
            count += applied
            if self.matcher.ends_batch:
                break
        is_plain = not self.matcher.has_added_fields(count)
        return Step(count, pieces, self.matcher.drain(), closed, is_plain)

    def _run_again(self, matcher: Matcher, step: Step) -> Step:
        self.matcher = matcher
        for piece in step.pieces:
            for command in commands_in(piece):
                matcher.apply(command)
        return replace(step, events=matcher.drain(), is_plain=False)

    def _first_difference(self, batch: Batch[Progress], recorded: bytes, step: Step) -> Difference:
        pairs = zip_longest(decode_events(recorded)[0], decode_events(step.events)[0])
        first = next((pair for pair in pairs if pair[0] != pair[1]), (None, None))
        commands = [command for piece in step.pieces for command in commands_in(piece)]
        command = dict(enumerate(commands, self.progress.commands + 1)).get(_cause(*first))
        may_strand = not self.matcher.queries.has_correction(EVERY_ORDER_ENDS)
        cause = _STRANDED if may_strand and _is_of_a_live_order(first[0]) else ""
        return Difference(batch.place, batch.note.version, command, first[0], first[1], cause)


def _is_of_a_live_order(event: Event | None) -> bool:
    if isinstance(event, events.Rejected):
        return event.reason == DUPLICATE_ID.text
    return isinstance(event, events.Cancelled | events.Replaced)


def _cause(*sides: Event | None) -> int:
    """Where one side has an event too many, that is from the earlier command."""
    return min((event.command_seq for event in sides if event is not None), default=0)
