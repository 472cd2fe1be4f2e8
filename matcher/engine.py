"""The matcher's front door: it keeps the clock, fires timers and dispatches commands."""

from collections.abc import Callable
from typing import Any, Final, final

from strikebook.matcher import editions, rules
from strikebook.matcher.auctions import crosses, directed, exposure_end
from strikebook.matcher.day import phases, trading_day
from strikebook.matcher.matching import exposure
from strikebook.matcher.order_entry import away_markets, orders, quotes
from strikebook.matcher.order_entry.follow_up import follow_up
from strikebook.matcher.order_entry.rejects import reject
from strikebook.matcher.protections import mass_cancels, member_risk, quote_protection, speed_bump
from strikebook.matcher.queries import Queries
from strikebook.matcher.reference import (
    busts,
    corporate_actions,
    filings,
    holdings,
    listings,
    loads,
    roots,
)
from strikebook.matcher.risk_counts import RiskCounters
from strikebook.matcher.rules import Reason
from strikebook.matcher.snapshots.restoring import restore
from strikebook.matcher.snapshots.saving import record_protections, record_state
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.journal import HaltError as HaltError
from strikebook.matcher.state.journal import Journal
from strikebook.matcher.state.timers import Timer
from strikebook.schemas.entries import decode_events, skip_lead
from strikebook.schemas.generated import commands, events
from strikebook.schemas.generated.enums import Mechanism, TimerKind
from strikebook.schemas.routing import is_timeless
from strikebook.schemas.values.times import (
    DAY,
    EARLIEST,
    LATEST,
    LONGEST_GAP_DAYS,
    YEARS,
    format_time,
)
from strikebook.schemas.wire import Command, Event, LoadRow, Reader

Handlers = dict[type[Command], Callable[[Exchange, Any], Reason | None]]

# The busiest commands are in neither table. Compiled, `_dispatch` calls their handlers directly.
_IN_A_DAY: Final[Handlers] = {
    commands.Response: exposure.respond,
    commands.Cross: crosses.enter_cross,
    commands.Release: directed.release_on_request,
    commands.AcceptDirected: directed.elect,
    commands.RouteResult: away_markets.take_route_result,
    commands.MarketHalt: phases.halt_market,
    commands.Rotation: phases.order_rotation,
    commands.Underlying: phases.report_underlying,
    commands.CloseDay: trading_day.close_day,
}
_AT_ANY_TIME: Final[Handlers] = {
    commands.Position: holdings.set_position,
    commands.AwayFill: holdings.record_away_fill,
    commands.Exercise: holdings.exercise,
    commands.Assignment: holdings.exercise,
    commands.OtcPosition: holdings.set_otc_position,
    commands.Delta: holdings.set_delta,
    commands.Member: listings.set_member,
    commands.Account: listings.set_account,
    commands.Class: listings.set_class,
    commands.Series: listings.list_series,
    commands.Root: roots.set_root,
    commands.Bust: busts.bust,
    commands.CorporateAction: corporate_actions.adjust_class,
    commands.Reorganization: corporate_actions.adjust_class,
    commands.Exchange: member_risk.set_exchange,
    commands.Edition: trading_day.move_up,
    commands.RiskLimits: member_risk.set_limits,
    commands.RiskReset: member_risk.reset,
    commands.RiskTrip: member_risk.trip_from_outside,
    commands.QuoteLimits: quote_protection.set_limits,
    commands.SpeedBump: speed_bump.set_terms,
    commands.CancelAll: mass_cancels.cancel_all,
    commands.KillSwitch: mass_cancels.kill,
}


@final
class Matcher:
    """One shard's state machine. Commands go in by `apply`, and events come out by `drain`."""

    def __init__(self, shard: int = 0, edition: int = editions.LATEST) -> None:
        self._exchange = Exchange(shard, edition)
        self._journal = self._exchange.journal
        self.queries = Queries(self._exchange)
        # Reports cite the digest just after a load, a finalize or the like, so those end a batch.
        self.ends_batch = False

    @staticmethod
    def restored(carried: list[Event], command_seq: int, seq: int) -> "Matcher":
        """The matcher that recorded `carried`, having answered so many commands and events."""
        matcher = Matcher(0, editions.FIRST)  # unless the state names another
        restore(matcher._exchange, carried)
        matcher._journal.command_seq = command_seq
        matcher._journal.seq = seq
        return matcher

    def snapshot(self) -> tuple[bytes, int]:
        """The state as entries, and how many they are."""
        journal = Journal(now=self._journal.now)
        record_state(self._exchange, journal)
        return journal.drain(), journal.seq

    def fork(self) -> "Matcher":
        carried = decode_events(self.snapshot()[0])[0]
        return Matcher.restored(carried, self._journal.command_seq, self._journal.seq)

    def fork_risk_counters(self) -> RiskCounters:
        """Returns a copy of the risk limits and counts, for the risk process to count on from."""
        journal, copy = Journal(), Exchange(0, editions.FIRST)
        record_protections(self._exchange, journal)
        restore(copy, decode_events(journal.drain())[0])
        return copy.risk

    def drain(self) -> bytes:
        """Returns the entries of the events since the last call."""
        return self._journal.drain()

    def has_added_fields(self, last: int) -> bool:
        """Whether any of the last so many commands, or of their events, has added fields."""
        return self._journal.last_with_added_fields > self._journal.command_seq - last

    def halt_before(self, seq: int) -> None:
        """Makes `apply` raise HaltError at event `seq`. Only queries may follow that."""
        self._journal.halt_at = seq

    def fire_timers(self, time: int) -> None:
        """Fires the timers as the next command would at `time`, without that command."""
        self._journal.command_seq += 1
        self._advance_clock(commands.Tick(time=time))
        self._journal.command_seq -= 1

    def resume(self) -> None:
        """Undoes a provisional close, which `--infer` writes only because its file ended."""
        exchange = self._exchange
        if exchange.provisional:
            self.apply(commands.OpenDay(time=exchange.day_start, date=exchange.date))

    def apply_until_close(self, entries: bytes, count: int) -> tuple[int, int, int | None]:
        """Apply `count` commands, but stop after one that closes a day or sets `ends_batch`.

        Returns how many were applied, their size in bytes, and the date that closed.
        """
        exchange, reader = self._exchange, Reader(entries)
        for index in range(count):
            was_open = exchange.day_open
            skip_lead(reader)
            self.apply(commands.read_command(reader))
            if was_open and not exchange.day_open:
                return index + 1, reader.position, exchange.date
            if self.ends_batch:
                return index + 1, reader.position, None
        return count, reader.position, None

    def apply(self, command: Command) -> None:
        """Every command gives at least one event; a refused one gives rejected."""
        self._journal.command_seq += 1
        self._journal.note_fields(command)
        self.ends_batch = False
        if command.time == 0 and is_timeless(command):
            reason = self._dispatch_back_office(command)
        else:
            reason = self._advance_clock(command)
            if reason is None:
                reason = self._dispatch(command)
        if reason is not None:
            reject(self._exchange, command, reason)
        follow_up(self._exchange)
        self._exchange.require_all_placed()

    def _advance_clock(self, command: Command) -> Reason | None:
        exchange, journal, time = self._exchange, self._journal, command.time
        if isinstance(command, commands.Unreadable):
            return rules.UNREADABLE.about(command.cause)
        if isinstance(command, commands.RiskTrip):
            return None  # a trip takes effect whatever date this shard has reached
        if not EARLIEST <= time <= LATEST:
            return rules.out_of_range("time", YEARS)
        if exchange.day_open and not exchange.day_start <= time < exchange.day_end:
            return rules.WRONG_DATE.about(format_time(time))
        if journal.now - time > LONGEST_GAP_DAYS * DAY and time >= exchange.day_start:
            journal.now = time  # a mistyped year between days had run the clock ahead
        now = max(time, journal.now)
        while exchange.timers.next_deadline <= now:
            timer = exchange.timers.pop()
            journal.now = max(timer.deadline, journal.now)
            self._fire(timer)
            follow_up(exchange)
        journal.now = now
        if time < now:
            journal.record(events.Restamped(stamped=time))
        return None

    def _fire(self, timer: Timer) -> None:
        if timer.kind is TimerKind.CLASS_CLOSE:
            phases.close_class(self._exchange, timer.subject)
        elif timer.kind is TimerKind.EXPOSURE_END:
            ended = self._exchange.exposures[int(timer.subject)]
            if ended.terms.mechanism is Mechanism.DIRECTED:
                directed.release(self._exchange, ended, rules.AUTOMATIC_RELEASE)
            else:
                exposure_end.finish(self._exchange, ended)
        elif timer.kind is TimerKind.BAR_END:
            self._exchange.undirect(self._exchange.directed[int(timer.subject)])

    def _dispatch(self, command: Command) -> Reason | None:
        exchange = self._exchange
        if exchange.day_open:
            if isinstance(command, commands.Order):
                return orders.enter_order(exchange, command)
            if isinstance(command, commands.Quote):
                return quotes.enter_quote(exchange, command)
            if isinstance(command, commands.Cancel):
                return orders.cancel_order(exchange, command)
            if isinstance(command, commands.Replace):
                return orders.replace_order(exchange, command)
            if isinstance(command, commands.AwayQuote):
                return away_markets.set_away_quote(exchange, command)
            if (handler := _IN_A_DAY.get(type(command))) is not None:
                return handler(exchange, command)
        if (handler := _AT_ANY_TIME.get(type(command))) is not None:
            return handler(exchange, command)
        if isinstance(command, commands.OpenDay):
            return trading_day.open_day(exchange, command) or roots.relist(exchange)
        if isinstance(command, commands.Tick):
            self._journal.record(events.Ticked())
            return None
        if is_timeless(command):
            return rules.out_of_range("time", "zero in a back office's entry", "time is not zero")
        return rules.NO_OPEN_DAY

    def _dispatch_back_office(self, command: Command) -> Reason | None:
        """A back office's commands have no time, so they neither move the clock nor need a day."""
        exchange = self._exchange
        if isinstance(command, LoadRow):
            return loads.take_row(exchange, command)
        if isinstance(command, commands.FileRecord):
            return filings.take_record(exchange, command)
        if isinstance(command, commands.LoadedRoot):
            return roots.take_loaded(exchange, command)
        if isinstance(command, commands.UnloadedRoots):
            return roots.withdraw(exchange, command)
        self.ends_batch = True
        if isinstance(command, commands.Load):
            return loads.put_in_force(exchange, command)
        if isinstance(command, commands.Unload):
            return loads.withdraw(exchange, command)
        if isinstance(command, commands.Reread):
            return loads.reread(exchange, command)
        if isinstance(command, commands.Feed):
            return loads.set_feed(exchange, command)
        if isinstance(command, commands.Acknowledge):
            return loads.acknowledge(exchange, command)
        if isinstance(command, commands.File):
            return filings.record_filing(exchange, command)
        assert isinstance(command, commands.Finalize)
        return loads.finalize(exchange, command)
