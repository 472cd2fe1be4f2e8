"""`--infer`: writes the reference and day commands that a bare file leaves out.

It runs a matcher of its own beside the rows, so it knows exactly what the real one will lack.
"""

from collections.abc import Callable
from typing import Final, NamedTuple, final

from strikebook.intake.homes import EVERY_SHARD
from strikebook.matcher import editions
from strikebook.matcher.engine import Matcher
from strikebook.schemas.entries import decode_commands, encode
from strikebook.schemas.generated import commands
from strikebook.schemas.generated.enums import Capacity, Phase, Role, Ticks, UnderlyingState
from strikebook.schemas.routing import SETTINGS, Router
from strikebook.schemas.values.legs import parse_legs
from strikebook.schemas.values.spellings import read_series
from strikebook.schemas.values.symbols import format_series, parse_series, root_of
from strikebook.schemas.values.times import EARLIEST, LATEST, new_york_date
from strikebook.schemas.wire import Command, Reader

# After one of these, a kind of row that needed nothing may need something.
_UNSETTLING: Final = (
    commands.OpenDay,
    commands.CloseDay,
    commands.Edition,
    commands.Root,
    commands.CorporateAction,
    commands.Reorganization,
)


class Rows(NamedTuple):
    entries: list[bytes]
    homes: list[int]
    kinds: list[int]


@final
class Foresight:
    """Notes the openings that the input states itself, so that none is inferred too early."""

    def __init__(self, shards: int) -> None:
        self.days: set[int] = set()
        self.openings: set[tuple[int, str]] = set()
        self._is_sharded = shards > 1
        self._kinds: dict[object, int] = {}

    def kinds_of(self, rows: list[bytes]) -> list[int]:
        """Rows of one kind need the same of any shard but their own. 0 is a kind of its own."""
        kinds = []
        for command in decode_commands(b"".join(rows))[0]:
            if isinstance(command, commands.OpenDay):
                self.days.add(command.date)
            elif isinstance(command, commands.Underlying) and command.state is UnderlyingState.OPEN:
                self.openings.add((new_york_date(command.time), command.symbol))
            names = _names(command) if self._is_sharded else None
            key = command.TYPE, new_york_date(command.time), names
            kinds.append(0 if names is None else self._kinds.setdefault(key, len(self._kinds) + 1))
        return kinds


@final
class Inference:
    """If the matcher is someone else's, `apply` gives it each inferred command and its entry."""

    def __init__(
        self,
        matcher: Matcher,
        shard: int,
        router: Router,
        apply: Callable[[Command, bytes], None] | None = None,
        foresight: Foresight | None = None,
    ) -> None:
        self._apply = apply
        self._leads = True
        self._shard = shard
        self._router = router
        self._matcher = matcher
        self._queries = matcher.queries
        self._out: list[bytes] = []
        self.time = 0  # of the last row
        self.restamped = 0  # rows that are stamped before the clock, and take its time
        self._stated_days = foresight.days if foresight else set[int]()
        self._stated_openings = foresight.openings if foresight else set[tuple[int, str]]()
        self._idle: set[int] = set()  # the kinds of other shards' rows that need nothing here

    def complete(self, rows: Rows) -> list[bytes]:
        """This shard's rows, each after the commands that it needs.

        Other shards' rows count too, since days, members and accounts belong on every shard. But
        once one has needed nothing here, nor do the others of its kind.
        """
        last = len(rows.entries) - 1
        for place, entry in enumerate(rows.entries):
            home, kind = rows.homes[place], rows.kinds[place]
            if home == self._shard or home == EVERY_SHARD:
                command = commands.read_command(Reader(entry, 1))
                self.prepare(command, True)
                self._give(command, entry)
                if command.time < self._queries.now:
                    self.restamped += max(home, 0) == self._shard
            elif kind not in self._idle or place == last:
                self._overhear(commands.read_command(Reader(entry, 1)), kind)
        return self._drain()

    def prepare(self, command: Command, leads: bool) -> None:
        """Add what the command needs. Unless it `leads`, that is only who its parties are."""
        if EARLIEST <= command.time <= LATEST:
            self.time, self._leads = command.time, leads
            if leads:
                self._infer_day(command)
            self._infer_reference(command)

    def close(self) -> list[bytes]:
        """Close the last day, provisionally, since the file may yet grow."""
        queries = self._queries
        if queries.day_open and new_york_date(self.time) == queries.date:
            self._close(provisional=True)
        return self._drain()

    def _drain(self) -> list[bytes]:
        self._matcher.drain()
        out, self._out = self._out, []
        return out

    def _add(self, command: Command) -> None:
        if not self._router.goes_to(command, self._shard):
            return
        if self._apply is None:
            self._give(command, encode(command))
        else:
            self._apply(command, encode(command))

    def _give(self, command: Command, entry: bytes) -> None:
        self._matcher.apply(command)
        self._out.append(entry)
        if isinstance(command, _UNSETTLING):
            self._idle.clear()

    def _overhear(self, command: Command, kind: int) -> None:
        before = len(self._out)
        self.prepare(command, True)
        # A corporate action can leave a root here that has its home elsewhere.
        series: str | None = getattr(command, "series", None)
        is_foreign = series is None or not self._queries.has_class_for(root_of(series))
        if kind and is_foreign and len(self._out) == before:
            self._idle.add(kind)

    def _close(self, provisional: bool) -> None:
        """Exposures run their course first, as they would have before a real close."""
        queries = self._queries
        while queries.has_exposures() and queries.next_deadline < queries.day_end:
            self._add(commands.Tick(time=queries.next_deadline))
        self._add(commands.CloseDay(time=queries.now, provisional=provisional))

    def _infer_day(self, command: Command) -> None:
        queries, date = self._queries, new_york_date(self.time)
        if queries.day_open and date > queries.date:
            self._close(provisional=False)
        if queries.day_open or isinstance(command, (commands.OpenDay, commands.Edition)):
            return
        needs_a_day = command.TYPE not in SETTINGS
        is_resumed = queries.provisional and date == queries.date
        is_new = date > queries.date and date not in self._stated_days and needs_a_day
        if is_resumed or is_new:
            self._add(commands.OpenDay(time=self.time, date=date))

    def _infer_reference(self, command: Command) -> None:
        if isinstance(command, commands.Order):
            self._member(command.member, is_maker=command.capacity is Capacity.MARKET_MAKER)
            self._account(command.account, command.member)
            if command.directed_to is not None:
                self._member(command.directed_to, is_maker=True)
            if command.preferred is not None:
                self._member(command.preferred, is_maker=True)
            for name in _series_of(command.series, command.legs):
                self._tradable(name)
        elif isinstance(command, commands.Cross):
            self._member(command.member, is_maker=command.to_id is not None)
            self._account(command.account, command.member)
            self._account(command.contra_account, command.member)
            for name in _series_of(command.series, command.legs):
                self._tradable(name)
        elif isinstance(command, (commands.AcceptDirected, commands.SpeedBump)):
            self._member(command.member, is_maker=True)
        elif isinstance(command, commands.Quote):
            for name in _series_of(command.series, command.legs):
                self._tradable(name)
                self._appoint(command.member, name)
        elif isinstance(command, (commands.Position, commands.AwayFill)):
            self._account(command.account, None)
            self._series(command.series)
            self._class(command.symbol)
        elif isinstance(command, (commands.Exercise, commands.Assignment)):
            self._account(command.account, None)
            if self._is_booked_late(command.series):
                self._class_of(command.series)
            else:
                self._series(command.series)
        elif isinstance(command, commands.OtcPosition):
            self._account(command.account, None)
            self._class_of(command.series)
        elif isinstance(command, commands.Account):
            if command.member is None:
                self._account(command.account, None)
            else:
                self._member(command.member, is_maker=False)
        elif isinstance(command, commands.Class):
            for maker in (command.pmm, *(command.cmms or ()), *(command.backup_pmms or ())):
                if maker is not None:
                    self._member(maker, is_maker=True)
        elif isinstance(command, commands.Root):
            if self._queries.has_class(command.root):
                self._class(command.symbol)  # for the root's series to move to
        elif isinstance(command, commands.Series):
            self._class_of(command.series)
        elif isinstance(command, (commands.Delta, commands.AwayQuote)):
            self._series(command.series)
        elif isinstance(command, (commands.Underlying, commands.Rotation)):
            self._class(command.symbol)
        elif isinstance(command, (commands.CorporateAction, commands.Reorganization)):
            self._class(command.symbol)
            if self._queries.has_correction(editions.ACTIONS_OF_EVERY_KIND):
                for name in _replaced(command.replacements or ()):
                    self._series(name)
        elif isinstance(command, commands.Response):
            self._member(command.member, is_maker=command.capacity is Capacity.MARKET_MAKER)
            self._account(command.account, command.member)
        elif isinstance(command, (commands.RiskLimits, commands.KillSwitch)):
            self._member(command.member, is_maker=False)
        elif isinstance(command, (commands.CancelAll, commands.QuoteLimits)):
            self._member(command.member, is_maker=isinstance(command, commands.QuoteLimits))
            self._class(command.symbol)

    def _member(self, name: str, is_maker: bool) -> None:
        if self._queries.role(name) is None:
            role = Role.MARKET_MAKER if is_maker else Role.EAM
            self._add(commands.Member(time=self.time, member=name, role=role))

    def _account(self, name: str | None, member: str | None) -> None:
        if name is None or self._queries.has_account(name):
            return
        if member is None:
            # A holding names no member. Giving it to a member of its own name would make it a
            # firm's account, so a stand-in carries it.
            member = "UNKNOWN"
            self._member(member, is_maker=False)
        self._add(commands.Account(time=self.time, account=name, member=member))

    def _class(self, symbol: str | None) -> None:
        if symbol is not None and not self._queries.has_class(symbol) and self._leads:
            # The real schedule is unknown, and the finest one refuses nothing that it would allow.
            self._add(commands.Class(time=self.time, symbol=symbol, ticks=Ticks.PENNY_ALL))

    def _class_of(self, series: str) -> None:
        root, queries, router = root_of(series), self._queries, self._router
        symbol, is_given = queries.class_named_by(root), queries.has_given_terms(root)
        is_known = is_given or queries.has_correction(editions.TERMS_COME_FROM_THE_ROOT)
        stands_alone = queries.has_class(root) and root[-1].isdigit() and not is_given
        if is_known and not stands_alone and router.shard_of(symbol) == router.shard_of(root):
            self._class(symbol)
        elif not queries.has_class_for(root):
            self._class(root)  # the root's class is on another shard, so it gets its own

    def _is_booked_late(self, series: str) -> bool:
        """An expired series cannot be listed, and its exercise does not need that."""
        is_allowed = self._queries.has_correction(editions.LATE_EXERCISES_APPLY)
        try:
            return is_allowed and parse_series(series).expiry < self._queries.date
        except ValueError:
            return False

    def _series(self, name: str | None) -> None:
        if name is not None and self._queries.class_of_series(name) is None and self._leads:
            self._class_of(name)
            self._add(commands.Series(time=self.time, series=name))

    def _tradable(self, name: str) -> None:
        self._series(name)
        queries = self._queries
        symbol = queries.class_of_series(name)
        if symbol is None or queries.phase(symbol) is not Phase.PRE_OPEN:
            return
        is_today = queries.day_open and new_york_date(self.time) == queries.date
        if is_today and self._leads and (queries.date, symbol) not in self._stated_openings:
            market, state = queries.opening_market(symbol), UnderlyingState.OPEN
            self._add(
                commands.Underlying(time=self.time, symbol=symbol, state=state, market=market)
            )

    def _appoint(self, member: str, name: str) -> None:
        self._member(member, is_maker=True)
        queries = self._queries
        symbol = queries.class_of_series(name)
        if symbol is None or queries.is_appointed(member, symbol):
            return
        if queries.role(member) is Role.MARKET_MAKER:
            cmms = (*queries.cmms(symbol), member)
            self._add(commands.Class(time=self.time, symbol=symbol, cmms=cmms))


def _names(command: Command) -> object:
    """All that `_infer_reference` could bring to other shards, for the commonest commands."""
    if isinstance(command, commands.Quote) and command.series and not command.legs:
        return root_of(command.series), command.member
    if isinstance(command, commands.Order) and command.series and not command.legs:
        parties = command.member, command.account, command.directed_to, command.preferred
        return root_of(command.series), command.capacity, parties
    if isinstance(command, commands.AwayQuote):
        return root_of(command.series)
    if isinstance(command, (commands.Cancel, commands.Replace, commands.Underlying)):
        return ()
    return None


def _series_of(series: str | None, legs: str | None) -> list[str]:
    try:
        names = [name for _, name in parse_legs(legs or "") if root_of(name)]
    except ValueError:
        names = []  # the matcher will say what is wrong
    return names if series is None else [series]


def _replaced(replacements: tuple[str, ...]) -> list[str]:
    try:
        return [format_series(read_series(pair.partition("=")[0].strip())) for pair in replacements]
    except ValueError:
        return []  # the matcher will say what is wrong
