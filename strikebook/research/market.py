"""The market that a program trades against. It needs no folder, and never imports DuckDB."""

import datetime
import os
import warnings
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from strikebook.history.hash_chain import Chain
from strikebook.inquiry import instants, instruments
from strikebook.logs import layout
from strikebook.logs.base import Shard
from strikebook.logs.derived import deriving
from strikebook.matcher import editions
from strikebook.matcher.engine import Matcher
from strikebook.producers.streams.gaps import GapError, GapGuard
from strikebook.producers.streams.rows import RowEncoder, RowError
from strikebook.research import saving, views
from strikebook.research.events import Event, typed
from strikebook.research.holdings import Holdings
from strikebook.research.recording import Recording
from strikebook.research.shard import MarketShard
from strikebook.research.views import LiveOrder, Top
from strikebook.schemas import wire
from strikebook.schemas.digests import first_link, ledger_digest
from strikebook.schemas.display import counted
from strikebook.schemas.entries import encode
from strikebook.schemas.errors import (
    InputError,
    LedgerError,
    StaleWarning,
    nearest,
    unknown_edition,
)
from strikebook.schemas.generated import commands
from strikebook.schemas.generated.enums import Venue
from strikebook.schemas.routing import Router
from strikebook.schemas.values import times, zones
from strikebook.schemas.values.symbols import parse_series, root_of
from strikebook.schemas.wire import Reader
from strikebook.support import typed_times
from strikebook.support.zone import chosen_zone

if TYPE_CHECKING:
    import pyarrow


class Market:
    """The matcher in memory, a command at a time. `Ledger.market` starts one inside a recorded day.

    With `infer`, it adds the members, series and days that the commands leave out, as `--infer`
    does. Times come out in `zone`, and unmarked ones are read in it. It is New York's by default.
    `allow_gap` lets a day open over 300 days after the last.
    """

    def __init__(
        self,
        *,
        infer: bool = False,
        edition: int | None = None,
        zone: str | None = None,
        allow_gap: bool = False,
    ) -> None:
        if edition is not None and not editions.is_known(edition):
            raise InputError(unknown_edition(edition))
        self.zone = chosen_zone(zone) or zones.NEW_YORK
        self._infers = infer
        self._allows_gap = allow_gap
        self._settings = layout.Settings(edition=edition or editions.LATEST)
        self._router = Router(1, True)
        first = self._settings.edition
        chain = Chain(first_link(first))
        self._shards = [MarketShard(0, self._router, Matcher(0, first), chain, Holdings())]
        self._folder: Path | None = None  # of the ledger that the recordings are from
        self._recordings: list[Recording] = []
        self._encoder = RowEncoder({"infer": True, "zone": self.zone})
        self._unplayed: deque[Event] = deque()  # the recorded commands' events, not yet yielded
        self._waited_until = 0
        self._recorded_until = 0
        self._sent = 0
        self._infers_days = False
        self._seen: list[MarketShard] | None = None

    @classmethod
    def _recorded(
        cls,
        folder: Path,
        shards: Sequence[Shard],
        settings: layout.Settings,
        at: instants.Instant | None,
        infer: bool,
        zone: str | None,
    ) -> Self:
        market = cls(infer=infer, zone=zone)
        market._folder = folder.resolve()
        router = market._router = shards[0].router(len(shards))
        seq = None if at is None else instants.event_number(shards[0], at, least=0)
        if seq and len(shards) > 1:
            raise InputError("each shard numbers its own events, so `at` must be a time, or 0")
        time = None if at is None or seq is not None else instants.time_of(shards, at, zone, True)

        def is_early(events: int, clock: int) -> bool:
            return (seq is None or events <= seq) and (time is None or clock <= time)

        recordings = market._recordings = [Recording(shard, router, is_early) for shard in shards]
        market._shards = [recording.shard for recording in recordings]
        last_day = times.new_york_date(max(recording.last_time for recording in recordings))
        market._recorded_until = times.new_york_time(last_day + 1, 0)
        while seq and recordings[0].shard.matcher.queries.seq < seq and market._play_one(None):
            pass
        if time is not None:
            deque(market._play(time), maxlen=0)
        market._unplayed.clear()
        mark = settings.hypothetical or {
            "of": ledger_digest(t.end.digest for t in recordings),
            "set": {},
        }
        market._settings = layout.Settings(
            shards=len(shards), hypothetical=mark, edition=settings.edition
        )
        return market

    @property
    def time(self) -> datetime.datetime | None:
        """The market's clock, which only commands and `play` move. None before the first."""
        return zones.as_datetime(now, self.zone) if (now := self._now()) else None

    @property
    def digest(self) -> str:
        """The digest of a ledger with the same commands, and of the one that `save` writes."""
        return ledger_digest(shard.chain.digest() for shard in self._finished())

    def send(self, row: Mapping[str, Any] | None = None, /, **fields: Any) -> list[Event]:
        """Answer one command, given by the fields of an input row, and return its events.

        With no `type` it is an order, and with no `time` it comes now. A bad field raises
        InputError, and changes nothing. A command that breaks a rule gives a `rejected` event.
        """
        if row is not None:
            if not hasattr(row, "keys"):
                raise InputError("`send` takes one command, as a dict or as keywords")
            fields = {**row, **fields}
        if fields.get("time") is None and (now := self._now()):
            fields["time"] = times.format_time(now)
        answers = self._answer(self._encoded(fields), self._infers)
        if len(answers) == 1:
            return typed(answers[0], self.zone, 0)
        return [event for n, each in enumerate(answers) for event in typed(each, self.zone, n)]

    def _encoded(self, fields: dict[str, Any]) -> bytes:
        try:
            return self._encoder.encode(fields)  # type: ignore[arg-type]
        except RowError as error:
            raise InputError(str(error)) from None

    def _answer(self, entry: bytes, admits: bool) -> list[list[wire.Event]]:
        """Returns each shard's events. If it `admits`, members are inferred, whatever else is."""
        command = commands.read_command(Reader(entry, 1))
        if self._recordings:
            self._play_up_to(command.time)
        if command.time >= self._shards[0].matcher.queries.day_end:
            self._check_the_year(command.TYPE, entry)
        self._sent, self._seen = self._sent + 1, None
        # While commands are left to play, it is they that list series and open and close days.
        leads = not self._recordings or self._next_recording() is None
        self._infers_days = self._infers and leads
        answers = []
        for shard in self._shards:
            if admits:
                shard.inference.prepare(command, self._infers_days)
            if self._router.goes_to(command, shard.number):
                shard.apply(command, entry)
                answers.append(shard.number)
        if len(self._shards) == 1:
            return [self._shards[0].drain()]
        return _as_one_answer([shard.drain() for shard in self._shards], answers)

    def play(self, until: str | datetime.datetime | None = None) -> Iterator[Event]:
        """Yield the events of the recorded commands, up to and at `until`. `send` may come between.

        `until` is a time, or a time of day on the market's date.
        """
        if not self._recordings:
            raise InputError("this market has no recorded commands; `Ledger.market` gives one")
        return self._play(None if until is None else self._time_of(until))

    def top(self, series: str, *, venue: str = "ISE") -> Top:
        """The best displayed bid and offer in a series or strategy.

        A series that is not listed yet has none, and gives a warning, since it may be mistyped.
        """
        shard, _, name, where = self._find(series, venue)
        if name is None:
            hint = nearest(str(series), shard.matcher.queries.series())
            warnings.warn(f"the market has not listed {series!r}{hint}", stacklevel=2)
        return Top() if name is None else views.top_of(shard.matcher.queries, name, where)

    def book(self, series: str, *, venue: str = "ISE") -> "pyarrow.Table":
        """Every order and quote in a series or strategy, as `Ledger.book` gives them."""
        from strikebook.inquiry import order_book
        from strikebook.inquiry.display import notebook

        shard, legs, name, where = self._find(series, venue)
        time = zones.format_time(self._now(), self.zone)
        seq = self._shards[shard.number].matcher.queries.seq
        book = None if name is None else shard.matcher.queries.book(name, where)
        return notebook.ours(order_book.as_table(book, legs, where, time, seq))

    def orders(self, member: str) -> list[LiveOrder]:
        """The member's live orders, earliest first. Its quotes are in `book`."""
        queries = [shard.matcher.queries for shard in self._as_seen()]
        if not queries[0].role(str(member)):
            self._check_known("member", member, queries[0].members())
        live = [order for each in queries for order in each.orders(str(member))]
        return sorted(map(views.live_order, live), key=lambda order: order.order_id)

    def positions(self, account: str) -> dict[str, int]:
        """Contracts by series, and shares by symbol: long above zero, and short below.

        A member's own account has the member's name.
        """
        shards, held = self._as_seen(), dict[str, Any]()
        if not shards[0].matcher.queries.has_account(str(account)):
            self._check_known("account", account, shards[0].matcher.queries.accounts())
        for shard in shards:
            queries = shard.matcher.queries
            for name, qty in shard.holdings.of(account).items():
                if not root_of(name) or parse_series(name).expiry + queries.day_open > queries.date:
                    held[name] = held.get(name, 0) + qty
            if shard.holdings.may_be_loaded(account):
                message = f"Not covered: what `load` has added for {account}. `Ledger.sql` has it."
                warnings.warn(message, StaleWarning, stacklevel=2)
        return {name: int(held[name]) for name in sorted(held) if int(held[name])}

    def fork(self) -> Self:
        """An independent copy. It costs in proportion to the live orders and listed series."""
        other = object.__new__(type(self))
        vars(other).update(vars(self))
        other._shards = [shard.fork() for shard in self._shards]
        other._recordings = [
            recording.fork(other._shards[recording.shard.number]) for recording in self._recordings
        ]
        other._encoder = RowEncoder({"infer": True, "zone": self.zone})
        other._unplayed, other._seen = self._unplayed.copy(), None
        return other

    def save(self, folder: str | os.PathLike[str]) -> str:
        """Write all that has happened as a ledger in a new folder, and return its digest.

        One that began in a recorded ledger is marked as hypothetical. The market can go on.
        """
        settings = self._settings
        if (mark := settings.hypothetical) is not None:
            added = mark["set"] | {
                "added_commands": self._sent + mark["set"].get("added_commands", 0)
            }
            settings = replace(settings, hypothetical=mark | {"set": added})
        return self._save(Path(folder), settings)

    def _save(self, folder: Path, settings: layout.Settings) -> str:
        with deriving(folder, "a market is saved in a new folder"):
            return saving.save(folder, settings, self._finished(), self._recordings)

    def __getstate__(self) -> dict[str, Any]:
        """A hash cannot be pickled half-way, so a copy answers the same commands again."""
        shards = [(list(each.entries()), each.inference.time) for each in self._shards]
        places = [each.place() for each in self._recordings]
        own = {"_shards": shards, "_recordings": places, "_router": None, "_encoder": None}
        return vars(self) | own | {"_seen": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        blank = Market(edition=state["_settings"].edition, zone=state["zone"])
        own = ("_shards", "_recordings", "_router", "_encoder")
        vars(self).update(state | {name: vars(blank)[name] for name in own})
        if self._folder is not None:
            if not layout.exists(self._folder):
                raise LedgerError(f"{self._folder}: this market plays a ledger that is not there")
            logs = layout.open_shards(self._folder)
            self._router = logs[0].router(len(logs))
            places = zip(logs, state["_recordings"], strict=True)
            self._recordings = [Recording.at(each, self._router, place) for each, place in places]
            self._shards = [recording.shard for recording in self._recordings]
        for shard, (entries, time) in zip(self._shards, state["_shards"], strict=True):
            for entry in entries:
                shard.apply(commands.read_command(Reader(entry, 1)), entry)
                shard.drain()
            shard.inference.time = time

    def __copy__(self) -> Self:
        return self.fork()

    def __deepcopy__(self, memo: object) -> Self:
        return self.fork()

    def __repr__(self) -> str:
        queries = [shard.matcher.queries for shard in self._shards]
        when = (
            f"at {zones.format_time(now, self.zone)}" if (now := self._now()) else "not yet begun"
        )
        series = sum(len(each.series()) for each in queries)
        answered = sum(each.command_seq for each in queries)
        return f"<Market {when}: {series:,} series, {counted(answered, 'command')}>"

    def _now(self) -> int:
        return max(self._waited_until, *[shard.matcher.queries.now for shard in self._shards])

    def _check_the_year(self, kind: str, entry: bytes) -> None:
        last = self._shards[0].matcher.queries.date
        if last and not self._allows_gap:
            try:
                GapGuard(lambda _: last, self._infers, "Market(allow_gap=True)").check(kind, entry)
            except GapError as error:
                raise InputError(f"field 'time': {error}") from None

    def _play_up_to(self, time: int) -> None:
        """What was recorded before a command that is sent for later comes first."""
        if time >= self._recorded_until and self._next_recording() is not None:
            raise InputError(
                f"field 'time': {zones.format_time(time, self.zone)} is after the last recorded "
                "day; if it is not mistyped, first `play` to the end"
            )
        while self._play_one(time - 1):
            pass

    def _play(self, until: int | None) -> Iterator[Event]:
        while self._unplayed or self._play_one(until):
            yield self._unplayed.popleft()
        if until is not None and until > self._now():
            self._waited_until, self._seen = until, None

    def _next_recording(self) -> tuple[int, Recording] | None:
        first = None
        for recording in self._recordings:
            if (time := recording.next_time()) is not None and (first is None or time < first[0]):
                first = time, recording
        return first

    def _play_one(self, until: int | None) -> bool:
        found = self._next_recording()
        if found is None or (until is not None and found[0] > until):
            return False
        recording, self._seen = found[1], None
        recording.play(has_diverged=self._sent > 0)
        self._unplayed += typed(recording.shard.drain(), self.zone, recording.shard.number)
        return True

    def _time_of(self, until: str | datetime.datetime) -> int:
        found = self._next_recording()
        today = zones.as_datetime(self._now() or (found[0] if found else 0), self.zone)
        day = partial(times.day_number, today.year, today.month, today.day)
        return typed_times.resolve("until", str(until), self.zone, day, " 16:00")

    def _finished(self) -> list[MarketShard]:
        """Returns the shards with the provisional close that `--infer` writes after its input."""
        if not (self._infers_days and self._shards[0].matcher.queries.day_open):
            return self._shards
        shards = [shard.fork() for shard in self._shards]
        for shard in shards:
            shard.inference.close()
        return shards

    def _as_seen(self) -> list[MarketShard]:
        """The shards as they stand now. Timers fire only when a command comes, so any that are due
        are fired on a copy, which leaves the digest alone."""
        if self._seen is None:
            now, self._seen = self._now(), []
            for shard in self._shards:
                queries = shard.matcher.queries
                if queries.provisional or queries.next_deadline <= now:
                    shard = shard.fork()
                    tick = commands.Tick(time=min(now, queries.day_end - 1))
                    shard.matcher.resume()
                    shard.apply(tick, encode(tick))
                self._seen.append(shard)
        return self._seen

    def _find(
        self, name: str, venue: str
    ) -> tuple[MarketShard, instruments.Legs, str | None, Venue]:
        shards, name = self._as_seen(), str(name)

        def listed() -> list[str]:
            return [series for shard in shards for series in shard.matcher.queries.series()]

        is_plain = any(shard.matcher.queries.class_of_series(name) for shard in shards)
        legs = [(1, name)] if is_plain else instruments.legs_named(name, listed)
        shard = shards[instruments.shard_of(legs, self._router)]
        # With inference or a recording, a series may yet be listed.
        known = (lambda: [each for _, each in legs]) if self._infers or self._recordings else listed
        where = instruments.venue_named(venue)
        return shard, legs, instruments.find(shard.matcher.queries, legs, known), where

    def _check_known(self, kind: str, name: str, known: Sequence[str]) -> None:
        if name not in known and not self._infers:
            raise InputError(f"the market has no {kind} {name!r}{nearest(name, known)}")


def _as_one_answer(by_shard: list[list[wire.Event]], answered: list[int]) -> list[list[wire.Event]]:
    """A command that names no class goes to every shard. It is refused only if all refuse it."""
    refusals = [by_shard[n][-1] for n in answered if by_shard[n][-1].TYPE == "rejected"]
    dropped = refusals[1:] if len(refusals) == len(answered) else refusals
    return [[e for e in events if not any(e is each for each in dropped)] for events in by_shard]
