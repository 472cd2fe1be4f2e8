"""Whether the risk protections acted in time. Rules 714(d), 804(g), 722.04 and 711(d).

It keeps its own counts of contracts. Those of orders and percentages it takes from the trip events.
"""

from collections import deque
from typing import final

from strikebook.projections.auditor.books import Book, Entry
from strikebook.projections.auditor.findings import Execution, Findings
from strikebook.schemas.generated import events
from strikebook.schemas.generated.enums import BookKind, Mechanism, Place, Right, RiskScope, Venue
from strikebook.schemas.values.times import MILLISECOND
from strikebook.schemas.wire import Event

Key = tuple[str, str | None, Venue]


@final
class Count:
    def __init__(self) -> None:
        self._amounts: deque[tuple[int, int]] = deque()
        self.total = 0

    def add(self, now: int, amount: int, length_ms: int | None) -> int:
        while length_ms and self._amounts and self._amounts[0][0] <= now - length_ms * MILLISECOND:
            self.total -= self._amounts.popleft()[1]
        self._amounts.append((now, amount))
        self.total += amount
        return self.total


@final
class Counters:
    """The counts of one member's program, or of one maker's quotes in a class."""

    def __init__(self) -> None:
        self.counts = [Count() for _ in range(5)]  # as carried_window numbers them
        self.reached_by: object = None  # the turn that should trip it
        self.late: list[tuple[Execution, Entry]] = []  # what traded in other turns since


@final
class Protections:
    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._defaults = events.ExchangeSet()
        self._limits: dict[Key, events.RiskLimitsSet] = {}
        self._programs: dict[Key, Counters] = {}
        self._guards: dict[
            tuple[str, str, BookKind, Venue], tuple[events.QuoteLimitsSet, Counters]
        ] = {}
        self._tripped: set[Key] = set()
        self._killed: set[Key] = set()
        self._bumped: set[Key] = set()
        self._carried: Counters | None = None
        self._reached: dict[Counters, tuple[Execution, Entry]] = {}  # the guards of this step

    def count(self, execution: Execution, party: Entry, turn: object) -> None:
        if party.id is None or party.ladder.book.legs:
            self._count_for_quotes(execution, party, turn)
        if party.id is not None and not party.ladder.book.shares:
            self._count_order(execution, party, turn)

    def end_step(self) -> None:
        if not self._reached:
            return
        for counters, (execution, party) in self._reached.items():
            if counters.reached_by is not None:
                detail = "its maker reached a quote protection, and no quote was pulled"
                rule = "722.04" if party.ladder.book.legs else "804(g)"
                self._findings.of_trade("protection", execution, party, detail, None, rule)
                counters.reached_by, counters.late = None, []
        self._reached = {}

    def check_entry(self, event: Event, entry: Entry) -> None:
        """Checks an accepted order, or a side of a quote."""
        own: Key = (entry.member, None, entry.ladder.book.venue)
        if own in self._killed or (own[0], entry.risk_group, own[2]) in self._killed:
            self._findings.of_order("protection", event, entry, "its kill switch was on", "711(d)")
        elif entry.id is None and own in self._bumped:
            self._findings.of_order(
                "protection", event, entry, "its speed bump was on", "804(g)(2)"
            )
        elif entry.id is not None and self._program_of(entry) in self._tripped:
            self._findings.of_order("protection", event, entry, "it had tripped", "714(d)(1)")

    def is_blocking(self) -> bool:
        return bool(self._killed or self._bumped or self._tripped)

    def follow(self, event: Event) -> None:
        if isinstance(event, events.RiskTripped):
            key = (event.member, event.risk_group, event.venue)
            self._tripped.add(key)
            self._trip(self._counters(key), "714(d)(2)", event.count.endswith("contracts"))
        elif isinstance(event, events.QuoteLimitReached):
            counters = self._guards[event.member, event.symbol, event.book, event.venue][1]
            self._trip(counters, event.rule, True)
            counters.counts = Counters().counts
        elif isinstance(event, events.RiskCleared):
            key = (event.member, event.risk_group, event.venue)
            for blocked in (self._tripped, self._killed, self._bumped):
                blocked.discard(key)
            self._programs.pop(key, None)
        elif isinstance(event, events.KillSwitchEngaged):
            self._killed.add((event.member, event.risk_group, event.venue))
        elif isinstance(event, events.SpeedBumpEngaged):
            self._bumped.add((event.member, None, event.venue))
        else:
            self._follow_settings(event)

    def _follow_settings(self, event: Event) -> None:
        if isinstance(event, events.ExchangeSet):
            self._defaults = event
        elif isinstance(event, events.RiskLimitsSet):
            key = (event.member, event.risk_group, event.venue)
            if self._is_shared(key) != (event.scope is RiskScope.BOTH):
                self._programs.pop(key, None)
            self._limits[key] = event
        elif isinstance(event, events.QuoteLimitsSet):
            self._carried = Counters()
            self._guards[event.member, event.symbol, event.book, event.venue] = event, self._carried
        elif isinstance(event, events.CarriedRisk):
            key = (event.member, event.risk_group, event.venue)
            self._carried = self._counters(key)
            if event.tripped is not None:
                self._tripped.add(key)
        elif isinstance(event, events.SpeedBumpSet):
            self._carried = None
        elif isinstance(event, events.CarriedWindow) and self._carried is not None:
            for time, amount in zip(event.times, event.amounts, strict=True):
                self._carried.counts[event.number].add(time, amount, None)

    def _count_order(self, execution: Execution, order: Entry, turn: object) -> None:
        key, book = self._program_of(order), order.ladder.book
        terms, counters = self._limits.get(key), self._counters(key)
        exposure = order.exposure
        is_firm = exposure is not None and exposure.terms.mechanism is Mechanism.PIM
        if terms is not None and terms.cancel_all and not is_firm:
            _note_if_late(counters, execution, order, turn)
        limit = length_ms = None
        if terms is not None:
            limit = terms.complex_contracts if book.legs else terms.regular_contracts
            length_ms = terms.complex_contracts_ms if book.legs else terms.regular_contracts_ms
        shared = self._counters((key[0], key[1], Venue.ISE)) if self._is_shared(key) else counters
        contracts = execution.qty * sum([abs(ratio) for ratio, _ in _legs(book)])
        total = shared.counts[4 if book.legs else 3].add(
            execution.trade.time, contracts, length_ms or self._defaults.risk_window_ms
        )
        if total > (self._defaults.risk_contracts if limit is None else limit):
            for venue in Venue:
                other = (key[0], key[1], venue)
                if (venue is key[2] or self._is_shared(key)) and other not in self._tripped:
                    self._counters(other).reached_by = self._counters(other).reached_by or turn

    def _count_for_quotes(self, execution: Execution, quote: Entry, turn: object) -> None:
        book = quote.ladder.book
        kind = BookKind.COMPLEX if book.legs else BookKind.REGULAR
        guard = self._guards.get((quote.member, book.listed.symbol, kind, book.venue))
        if guard is None:
            return
        terms, counters = guard
        if quote.id is None and quote.place is not Place.GONE:  # else it stands for a Guarantee
            _note_if_late(counters, execution, quote, turn)
        for ratio, leg in _legs(book):
            net = quote.ladder.sign * ratio * execution.qty
            delta = net if leg.listed.put_call is Right.CALL else -net
            for count, amount in zip(counters.counts, (abs(net), net, delta), strict=False):
                count.add(execution.trade.time, amount, terms.window_ms)
        if counters.reached_by is None or counters.reached_by is turn:
            limits = zip(
                counters.counts,
                (terms.contracts, terms.net_contracts, terms.net_delta),
                strict=False,
            )
            is_reached = any(limit and abs(count.total) >= limit for count, limit in limits)
            counters.reached_by = turn if is_reached else None
            self._reached[counters] = execution, quote

    def _trip(self, counters: Counters, rule: str, is_counted_here: bool) -> None:
        for execution, party in counters.late if is_counted_here else []:
            detail = "it traded after its member's count had reached the limit"
            self._findings.of_trade("protection", execution, party, detail, None, rule)
        counters.reached_by, counters.late = None, []

    def _program_of(self, order: Entry) -> Key:
        key = (order.member, order.risk_group, order.ladder.book.venue)
        return key if key in self._limits else (key[0], None, key[2])

    def _is_shared(self, key: Key) -> bool:
        return key in self._limits and self._limits[key].scope is RiskScope.BOTH

    def _counters(self, key: Key) -> Counters:
        if key not in self._programs:
            self._programs[key] = Counters()
        return self._programs[key]


def _note_if_late(counters: Counters, execution: Execution, party: Entry, turn: object) -> None:
    if counters.reached_by is not None and counters.reached_by is not turn:
        counters.late.append((execution, party))


def _legs(book: Book) -> list[tuple[int, Book]]:
    return book.legs or [(1, book)]
