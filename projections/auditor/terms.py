"""Whether a trade kept to its parties' terms, the away quote, and the Directed Order rules."""

from typing import final

from strikebook.projections.auditor.books import Entry
from strikebook.projections.auditor.findings import Execution, Findings
from strikebook.projections.auditor.replica import Replica
from strikebook.schemas.generated.enums import Place, Tier
from strikebook.schemas.values.prices import format_price


@final
class Terms:
    def __init__(self, replica: Replica, findings: Findings) -> None:
        self._replica = replica
        self._findings = findings
        # Of each party that has a least size, what it still needs in this turn.
        self._short: dict[Entry, tuple[int, Execution]] = {}

    def check(self, execution: Execution) -> None:
        """Checks the execution before its fills are applied."""
        book = execution.book
        is_rotation = execution.is_rotation() or self._replica.is_rotating_late(book)
        if not (self._replica.is_trading(book) or is_rotation):
            self._breach("limit_and_size", execution, execution.taker, "the class was not open")
        for party in execution.parties():
            self._check_limit_and_size(execution, party)
            self._check_guarantee(execution, party)
            if not book.legs:
                self._check_away(execution, party)
        if execution.passive is not None:
            self._check_makers_own(execution, execution.taker, execution.passive)

    def end_turn(self, is_the_last: bool) -> None:
        """An incoming order may make up its least size in the next turn of its step."""
        short, self._short = self._short, {}
        for party, (missing, execution) in short.items():
            if missing > 0 and party.place is Place.INCOMING and not is_the_last:
                self._short[party] = missing, execution
            elif missing > 0:
                detail = f"it filled {missing:,} fewer than its least size"
                self._breach("limit_and_size", execution, party, detail)

    def is_unfinished(self) -> bool:
        return bool(self._short)

    def _breach(self, principle: str, execution: Execution, party: Entry, detail: str) -> None:
        self._findings.of_trade(principle, execution, party, detail)

    def _check_limit_and_size(self, execution: Execution, party: Entry) -> None:
        limit = party.value
        if party.exposure is not None and execution.trade.tier is Tier.AUTO_MATCH:
            auto_match = party.exposure.terms.auto_match
            if party.place is Place.CONTRA and auto_match is not None:
                limit = party.value_of(auto_match)
        if party.ladder.sign * execution.price > limit:
            detail = f"the price is outside its limit of {format_price(party.ladder.sign * limit)}"
            self._breach("limit_and_size", execution, party, detail)
        if not 0 < execution.qty <= party.leaves or party.place in (Place.STOP, Place.ROUTED):
            self._breach("limit_and_size", execution, party, "it did not have that size to trade")
        if party in self._short or party.least() > 1:
            missing = self._short[party][0] if party in self._short else party.least()
            self._short[party] = missing - execution.qty, execution

    def _check_away(self, execution: Execution, party: Entry) -> None:
        """Displayed interest stands when the away quote moves onto it, and so does a Guarantee."""
        taker, other = execution.taker, party.ladder.other()
        is_protected = party is taker or party.is_hidden() or execution.is_rotation()
        is_iso = party.iso or (taker.iso and party.place is not Place.BOOK)
        # The contra side may match a displayed price that the away quote has crossed.
        is_matching = execution.trade.tier is Tier.AUTO_MATCH and party is not taker
        is_through = other.away > other.sign * execution.price
        if is_through and is_protected and not is_iso and not is_matching:
            detail = f"another exchange had {format_price(other.sign * other.away)}"
            self._breach("away_quote", execution, party, detail)

    def _check_guarantee(self, execution: Execution, party: Entry) -> None:
        price = None if party.guarantee is None else party.guarantee.guarantee_price
        if price is not None and party.guaranteed_qty > 0:
            party.guaranteed_qty -= execution.qty
            if party.ladder.sign * execution.price > party.ladder.sign * price:
                self._breach("guarantee", execution, party, f"it was due {format_price(price)}")

    def _check_makers_own(self, execution: Execution, taker: Entry, passive: Entry) -> None:
        if execution.is_rotation():
            return
        is_unexposed = taker.exposure is None or taker.is_marked
        is_own_quote = passive.id is None and taker.member == passive.member
        if is_own_quote and taker.is_immediate() and is_unexposed:
            self._breach("own_quote", execution, taker, "a maker's IOC traded with its quote")
        for bar in execution.book.bars:
            for directed, own in ((passive, taker), (taker, passive)):
                # A flash shows the order to everyone, and so takes the bar's place.
                was_flashed = directed.exposure is not None and directed.exposure.is_a_flash()
                is_barred = directed.order_id == bar.order_id and own.member == bar.maker
                is_barred = is_barred and not was_flashed
                # An order that the maker displays may be taken. Its quotes may do either.
                is_makers_act = own.id is not None and (own is taker or own.is_hidden())
                if is_barred and is_makers_act and self._replica.now < bar.deadline:
                    detail = "the maker traded with a Directed Order that it had just released"
                    self._findings.of_trade("makers_bar", execution, own, detail, directed)
