"""Whether an order met the better interest that no book displays.

That is a hidden order, an order that is itself exposed, or a newcomer that ends a PIM.
"""

from typing import final

from strikebook.projections.auditor.books import ABSENT, UNLIMITED, Entry, Exposure
from strikebook.projections.auditor.findings import Execution, Findings
from strikebook.projections.auditor.replica import Replica
from strikebook.schemas.generated import events
from strikebook.schemas.generated.enums import Mechanism, Place, Tier


@final
class Meetings:
    def __init__(self, replica: Replica, findings: Findings) -> None:
        self._replica = replica
        self._findings = findings
        # What has happened in this step.
        self._worse: dict[tuple[Entry, Entry], int] = {}  # a taker's fills past a hidden order
        self._legged_early: list[Execution] = []  # by spreads whose exposures were cut short
        self._with_makers: list[Execution] = []  # by Directed Orders
        self._auctions = 0

    def end_step(self) -> None:
        if self._worse or self._legged_early or self._with_makers:
            self._worse, self._legged_early, self._with_makers = {}, [], []
        self._auctions = 0

    def check(self, execution: Execution) -> None:
        """Checks the execution before its fills are applied."""
        taker, passive, book = execution.taker, execution.passive, execution.book
        ending = self._replica.ending(taker)
        if passive is None:
            if ending is not None and taker.is_marked and ending.terms.deadline > self._replica.now:
                self._legged_early.append(execution)
            return
        is_a_cross = execution.trade.rule.startswith("721")
        if taker.ladder.book is not book or book.legs or execution.is_rotation() or is_a_cross:
            return
        if passive.member == taker.last:
            self._with_makers.append(execution)
        if ending is not None and execution.trade.tier is Tier.CONTRA:
            self._check_the_newcomer(execution, ending)
        if taker.ladder.other().contingent:
            self._check_hidden_orders(execution, passive, ending)
        if book.exposures:
            self._check_flashes(execution, ending)

    def follow(self, event: events.Exposed | events.ExposureEnded) -> None:
        order = self._replica.orders[event.order_id]
        assert order.exposure is not None
        if isinstance(event, events.Exposed):
            for each in self._with_makers if event.rule == "811(e)(1)(i)" else []:
                if each.taker is order and each.price == event.price and each.passive is not None:
                    detail = "the Directed Market Maker traded before the broadcast"
                    self._findings.of_trade("maker_last", each, each.passive, detail)
        elif order.exposure.is_auction():
            self._auctions += 1
            self._check_an_auctions_end(event, order, order.exposure)

    def _check_an_auctions_end(
        self, event: events.ExposureEnded, order: Entry, auction: Exposure
    ) -> None:
        value = order.value_of(auction.terms.price)
        if event.rule in ("723", "723(c)(5)") and not order.ladder.book.legs:
            if order.ladder.shown() > value:
                detail = "a better price was displayed during its PIM, which then failed"
                self._findings.of_order("pim_ends_early", event, order, detail)
        elif self._auctions == 1 and auction.terms.deadline == event.time:
            for each in self._legged_early:
                is_facing = each.taker.ladder is order.ladder.other()
                if is_facing and order.ladder.sign * each.price < value:
                    detail = "it went to the legs, past an auction that was ending"
                    self._findings.of_trade(
                        "better_interest", each, each.taker, detail, order, "716.08"
                    )

    def _check_the_newcomer(self, execution: Execution, pim: Exposure) -> None:
        own, book = execution.taker.ladder, execution.book
        value = own.sign * execution.price
        if pim.ending != "723(c)(5)" or book.arrivals != 2 or max(own.shown(), own.away) >= value:
            return
        for each in self._replica.arrivals():
            has_a_price = each.value != UNLIMITED or max(own.shown(), own.away) != ABSENT
            if (
                each.ladder is own.other()
                and each.value + value > 0
                and _is_plain(each)
                and has_a_price
            ):
                detail = "the order that ended the PIM had a better price, and took no part"
                self._findings.of_trade("pim_ends_early", execution, execution.taker, detail, each)

    def _check_hidden_orders(
        self, execution: Execution, passive: Entry, ending: Exposure | None
    ) -> None:
        taker, own, book = execution.taker, execution.taker.ladder, execution.book
        is_solicited = ending is not None and ending.terms.mechanism is Mechanism.SOLICITATION
        is_opening = book.option_class.opened == self._replica.step
        if is_solicited or is_opening or book.is_barred_to_any(self._replica.now):
            return
        if not self._replica.is_settled(own, taker):
            return
        # A block, and a facilitation's customers, print at a worse price than the one they gave.
        taken = -own.sign * execution.price
        if passive.ladder.book is book and passive.place is not Place.CONTRA:
            taken = max(taken, passive.value)
        rival = own.shown()
        for hidden in own.other().contingent:
            is_free = hidden.value + rival < 0 or taker.value > rival
            is_within = max(-hidden.value, own.best()) >= own.away
            if is_free and is_within and min(hidden.value, -rival) > taken:
                worse = self._worse[taker, hidden] = (
                    self._worse.get((taker, hidden), 0) + execution.qty
                )
                if worse >= hidden.least():
                    detail = "a hidden order had a better price, and could have been filled"
                    self._findings.of_trade("better_interest", execution, taker, detail, hidden)

    def _check_flashes(self, execution: Execution, ending: Exposure | None) -> None:
        taker, facing = execution.taker, execution.taker.ladder.other()
        is_new = taker.place is Place.INCOMING and taker.leaves == taker.qty
        if not is_new or not (_is_plain(taker) or (ending is not None and ending.is_auction())):
            return
        for flash in execution.book.exposures:
            if flash.is_a_flash() and flash.order.ladder is facing:
                value = min(flash.order.value, -taker.ladder.away)
                is_first = value > facing.shown() and value >= facing.away
                is_better = value > facing.sign * execution.price
                if is_first and is_better and flash.step < self._replica.step:
                    detail = "a flashed order had a better price"
                    self._findings.of_trade("flashed_order", execution, taker, detail, flash.order)


def _is_plain(order: Entry) -> bool:
    """Returns whether nothing but its limit and the market could keep it from a trade."""
    is_its_own = order.exposure is None and order.guarantee is None
    return is_its_own and order.least() == 1 and not order.adds_liquidity
