"""Who was passed over by a trade. Rules 713 and 722(b)(3).

One order's trades make a *turn*. A block or a rotation prints at one price, and the better-priced
need not print first. So interest was passed over only if it is still there when the turn ends.
"""

from typing import Final, NamedTuple, final

from strikebook.projections.auditor import legs
from strikebook.projections.auditor.books import UNLIMITED, Entry, Ladder
from strikebook.projections.auditor.findings import Execution, Findings
from strikebook.projections.auditor.replica import Replica
from strikebook.schemas.generated.enums import ComplexAllocation, Mechanism, Place, Tier

_NET_PRIORITY: Final = "722(b)(3)(i)"
_BETTER: Final = "a better price was displayed"
_CUSTOMER: Final = "a Priority Customer was ahead at the price"


class Suspect(NamedTuple):
    principle: str
    rule: str | None
    execution: Execution
    party: Entry
    passed: Entry
    detail: str


@final
class Priority:
    def __init__(self, replica: Replica, findings: Findings) -> None:
        self._replica = replica
        self._findings = findings
        self._suspects: list[Suspect] = []

    def check(self, execution: Execution) -> None:
        """Checks the execution before its fills are applied."""
        for party in execution.parties():
            if execution.book.legs:
                self._check_net(execution, party)
            else:
                self._check_price(execution, party)
        if execution.passive is None:
            self._check_legging_in(execution)
        elif execution.passive.member == execution.taker.last and not execution.is_rotation():
            self._check_maker_last(execution)
        if execution.taker.ladder.book is execution.book:
            self._check_facilitation(execution)

    def end_turn(self) -> None:
        suspects, self._suspects = self._suspects, []
        for each in suspects:
            passed = each.passed
            if passed.parent is not None:
                is_left = legs.firm_size(passed, self._replica.now) > 0
            else:
                is_left = passed.place is not Place.GONE and (
                    passed.shown > 0 or passed.is_hidden()
                )
            if is_left or passed.place is Place.EXPOSED:
                self._findings.of_trade(
                    each.principle, each.execution, each.party, each.detail, passed, each.rule
                )

    def _suspect(
        self,
        principle: str,
        execution: Execution,
        party: Entry,
        passed: list[Entry],
        detail: str,
        rule: str | None = None,
    ) -> None:
        for each in passed:
            if each is not party:
                self._suspects.append(Suspect(principle, rule, execution, party, each, detail))

    def _check_price(self, execution: Execution, party: Entry) -> None:
        ladder, trade = party.ladder, execution.trade
        value = ladder.sign * execution.price
        if execution.is_rotation():
            self._suspect("price_priority", execution, party, ladder.above(party.value), _BETTER)
        elif party is execution.passive or trade.tier is not Tier.GUARANTEE:
            if ladder.best() > value:
                better = [each for each in ladder.above(value) if self._is_displayed(each)]
                self._suspect("price_priority", execution, party, better, _BETTER)
            # A legging order trades only with orders in its own series.
            is_single = trade.package_id is None or trade.tier is Tier.LEGGING
            if ladder.legging is not None and ladder.legging.value > value and is_single:
                self._suspect("price_priority", execution, party, [ladder.legging], _BETTER)

        # On a book that is not crossed, a taker jumps a queue only to a hidden order or a cross.
        is_in_a_queue = party is execution.passive or execution.is_rotation()
        if party is execution.taker and execution.passive is not None:
            is_unexposed = self._replica.ending(party) is None and execution.passive.is_contingent()
            is_in_a_queue = is_in_a_queue or is_unexposed or trade.rule.startswith("721")
        is_alike = self._replica.treats_all_alike(execution.book, execution.taker)
        if is_in_a_queue and party.value <= value and not is_alike:
            self._check_customers(execution, party, value)

    def _check_maker_last(self, execution: Execution) -> None:
        taker, facing = execution.taker, execution.taker.ladder.other()
        value = facing.sign * execution.price
        others = [*facing.firm_at(value), *([facing.legging] if facing.legging else [])]
        passed = [each for each in others if each.member != taker.last and each.value == value]
        detail = "the Directed Market Maker was not last at the price"
        self._suspect("maker_last", execution, taker, passed, detail)

    def _check_facilitation(self, execution: Execution) -> None:
        taker, ending = execution.taker, self._replica.ending(execution.taker)
        if ending is not None and ending.terms.mechanism is Mechanism.FACILITATION:
            waiting = taker.ladder.customers_at(taker.value)
            ahead = [each for each in waiting if not taker.is_customer or each.since < ending.step]
            self._suspect("customer_priority", execution, taker, ahead, _CUSTOMER)

    def _check_customers(self, execution: Execution, party: Entry, value: int) -> None:
        # The party's displayed size, or a response, has a place among the customers by time.
        is_queued = party.is_customer and (party.shown > 0 or party.place is Place.RESPONSE)
        ahead: list[Entry] = []
        for each in party.ladder.customers_at(value):
            if is_queued and (each.since >= party.since or party.place is Place.RESPONSE):
                continue
            if execution.is_rotation() or self._is_displayed(each):
                ahead.append(each)
        self._suspect("customer_priority", execution, party, ahead, _CUSTOMER)

    def _check_net(self, execution: Execution, party: Entry) -> None:
        """A net may differ from a limit that is through the legs, so it is limits that rank."""
        ladder, book, now = party.ladder, party.ladder.book, self._replica.now
        value = ladder.sign * execution.price
        rank = max(party.value, value)
        if party is execution.passive and execution.trade.tier is Tier.AUTO_MATCH:
            return  # the contra shares a price with those that it matches, whatever their limits
        better = ladder.above(rank)
        if execution.passive is None:  # quotes never leg in
            better = [
                e for e in better if e.id is not None and not book.is_barred_to(e.member, now)
            ]
        better = [each for each in better if each.value != UNLIMITED]
        self._suspect("price_priority", execution, party, better, _BETTER, _NET_PRIORITY)
        exposed = [each for each in _exposed(ladder) if each.value > rank]
        self._suspect("exposed_order", execution, party, exposed, "a better price was exposed")

        ending = self._replica.ending(execution.taker)
        if party is execution.taker:
            is_displayed = ladder.best() + ladder.other().best() < 0  # a crossed book is no market
            if is_displayed and execution.passive is not None and execution.passive.is_hidden():
                # Orders that came during an exposure for price improvement had to wait for it.
                waits = ending is not None and party.is_marked
                since = ending.step if ending is not None and waits else UNLIMITED
                earlier = [each for each in ladder.above(value) if each.since < since]
                self._check_better_nets(execution, party, earlier)
            return
        is_auction = ending is not None and not execution.taker.is_marked
        if ending is not None and not (party.place is Place.CONTRA and execution.taker.all_or_none):
            responses = [each for each in ending.responses if each.value > rank]
            detail = "a response had a better price"
            self._suspect("aggressive_price", execution, party, responses, detail)
        method = book.option_class.terms.complex_allocation
        if is_auction or (ending is None and method is ComplexAllocation.CUSTOMER_PRO_RATA):
            self._check_customers(execution, party, rank)

    def _check_legging_in(self, execution: Execution) -> None:
        taker = execution.taker
        facing = taker.ladder.other()
        value = facing.sign * execution.price
        if execution.trade.tier is not Tier.LEGGING:  # else the order's own side took no part
            self._check_better_nets(execution, taker, facing.above(value))
        exposed = [each for each in _exposed(facing) if each.value >= value]
        detail = "it went to the legs past an exposed order"
        self._suspect("exposed_order", execution, taker, exposed, detail)

    def _check_better_nets(self, execution: Execution, party: Entry, others: list[Entry]) -> None:
        """`others` were passed over if the legs allowed a better net within their limits."""
        for each in others:
            price, limit = execution.price + each.ladder.sign, each.price()
            if limit is not None and legs.has_leg_prices(
                each.ladder.book, min(price, limit), max(price, limit)
            ):
                self._suspect("price_priority", execution, party, [each], _BETTER, _NET_PRIORITY)

    def _is_displayed(self, entry: Entry) -> bool:
        """At an opening, market orders and those that would lock the away quote enter afresh."""
        is_opening = entry.ladder.book.option_class.opened == self._replica.step
        return not (is_opening and entry.cannot_rest())


def _exposed(ladder: Ladder) -> list[Entry]:
    return [
        each.order
        for each in ladder.book.exposures
        if each.terms.mechanism is Mechanism.COMPLEX_EXPOSURE and each.order.ladder is ladder
    ]
