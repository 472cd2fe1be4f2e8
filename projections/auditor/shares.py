"""Works out each entitlement and pro-rata share again. Rules 713.01, 713.03, 722.05 and 803.03.

Where the books are in doubt, as when other orders came in the same step, it checks only that the
trade's own figures give its size.
"""

from typing import Final, final

from strikebook.projections.auditor.books import Entry, Ladder
from strikebook.projections.auditor.findings import Execution, Findings
from strikebook.projections.auditor.replica import Replica
from strikebook.schemas.generated.enums import ComplexAllocation, Mechanism, Place, Tier

_ENTITLED: Final = {
    Tier.PRIMARY: "713.01(b)",
    Tier.SMALL_ORDER: "713.01(c)",
    Tier.PREFERRED: "713.03",
}
# To list a longer queue for every order would make a deep book slow.
_LONGEST: Final = 500


@final
class Shares:
    def __init__(self, replica: Replica, findings: Findings) -> None:
        self._replica = replica
        self._findings = findings
        self._first: Execution | None = None  # of this turn
        self._had_traded = False  # the order had, before this turn
        self._legged = 0  # the last fill of a legging order
        self._level: tuple[Ladder, int, int | None] | None = None
        self._unserved: dict[Entry, int] | None = None  # with their sizes, if they are known

    def end_turn(self) -> None:
        self._first = self._level = None

    def check(self, execution: Execution) -> None:
        """Checks the execution before its fills are applied."""
        trade, taker, passive = execution.trade, execution.taker, execution.passive
        if self._first is None:
            self._first, self._had_traded = execution, taker.leaves < taker.qty
        if trade.tier is Tier.LEGGING:
            self._legged = execution.qty
        if passive is None or execution.is_rotation():
            return
        if trade.tier is not Tier.PRO_RATA and trade.tier not in _ENTITLED:
            return
        is_a_leg = taker.ladder.book is not execution.book
        level = passive.ladder, passive.value, trade.package_id if is_a_leg else None
        if level != self._level:
            self._level, self._unserved = level, self._parties(taker, passive)
            self._check_the_holder(execution, passive, is_a_leg)
        self._check_the_size(execution, passive, is_a_leg)

    def _parties(self, taker: Entry, passive: Entry) -> dict[Entry, int] | None:
        """Returns those who share the price, or None if that is in doubt."""
        replica, ladder, book = self._replica, passive.ladder, passive.ladder.book
        count, ending = ladder.count_at(passive.value), replica.ending(taker)
        is_opening = replica.step in (book.option_class.opened, book.option_class.rotated)
        if is_opening or count > _LONGEST or not replica.is_settled(ladder, taker):
            return None
        parties = {each: each.shown for each in ladder.firm_at(passive.value)}
        if ending is not None and taker.ladder.book is book:
            market = max(taker.ladder.shown(), taker.ladder.away)
            for each in ending.responses:
                if each.value + market >= 0 or (book.legs and each.value > passive.value):
                    return None  # it was moved to the market
                if each.value == passive.value and each.place is Place.RESPONSE:
                    parties[each] = min(each.leaves, ending.size)
        method = book.option_class.terms.complex_allocation
        with_customers = bool(book.legs) and method is ComplexAllocation.PRO_RATA and ending is None
        with_customers = with_customers or replica.treats_all_alike(book, taker)
        return {
            each: size
            for each, size in parties.items()
            if size
            and (with_customers or not each.is_customer)
            and (each.member == taker.last) == (passive.member == taker.last)
        }

    def _check_the_holder(self, execution: Execution, passive: Entry, is_a_leg: bool) -> None:
        taker, tier, first = execution.taker, execution.trade.tier, self._first
        assert first is not None
        is_first = not self._had_traded and (is_a_leg or first.price == execution.price)
        if is_a_leg and first.taker is not taker:  # it completes a legging order, and has filled
            is_first = taker.qty - taker.leaves == self._legged
        holder, due = self._holder(taker, passive.ladder, passive.value)
        if tier in _ENTITLED:
            if not is_first:
                self._breach(execution, "the order had already traded at another price or time")
            elif self._unserved is not None and (holder is not passive or due is not tier):
                self._breach(execution, "it was not that maker's to have", "803.03")
            return
        is_plain = taker.last is None and self._replica.ending(taker) is None and not is_a_leg
        parties = self._unserved or {}
        if is_first and is_plain and holder in parties and len(parties) > 1:
            detail = "a maker was not given its entitlement"
            self._findings.of_trade("entitlement", execution, taker, detail, holder, _ENTITLED[due])

    def _holder(self, taker: Entry, ladder: Ladder, value: int) -> tuple[Entry | None, Tier]:
        book, terms = ladder.book, ladder.book.option_class.terms
        is_a_leg = taker.ladder.book is not book
        if self._replica.treats_all_alike(book, taker):
            return None, Tier.PRIMARY
        quote = ladder.quotes.get(taker.preferred or "")
        if quote is not None and quote.value == value and (value >= ladder.away or is_a_leg):
            is_allowed = terms.complex_allocation is ComplexAllocation.CUSTOMER_PRO_RATA
            return quote if is_allowed or not book.legs else None, Tier.PREFERRED
        makers = [] if book.legs else [terms.pmm or "", *terms.backup_pmms]
        quoting = [
            each for each in makers if each in ladder.quotes or each in ladder.other().quotes
        ]
        quote = ladder.quotes.get(quoting[0]) if quoting else None
        size = taker.qty * max([abs(n) for n, leg in taker.ladder.book.legs if leg is book] or [1])
        tier = Tier.SMALL_ORDER if size <= terms.small_order_qty else Tier.PRIMARY
        return quote if quote is not None and quote.value == value else None, tier

    def _check_the_size(self, execution: Execution, passive: Entry, is_a_leg: bool) -> None:
        trade, parties, ending = (
            execution.trade,
            self._unserved,
            self._replica.ending(execution.taker),
        )
        left, size, total, percent = (
            trade.to_allocate,
            trade.own_size,
            trade.total_size,
            trade.percent,
        )
        # A facilitation prints its customers later than it counted them.
        if not is_a_leg and (
            ending is None or ending.terms.mechanism is not Mechanism.FACILITATION
        ):
            left = execution.taker.leaves
        if parties is not None and passive in parties:
            total, size = sum(parties.values()), parties.pop(passive)
            percent = self._percent(execution, len(parties))
            for each, theirs in parties.items() if trade.tier is Tier.PRO_RATA else []:
                if (theirs, -each.since) > (size, -passive.since):
                    detail = "a larger or earlier party should have been served first"
                    self._findings.of_trade("pro_rata", execution, passive, detail, each)
                    break
        due = -(-left * size // max(total, 1))
        if trade.tier in _ENTITLED:
            due = max(due, -(-left * (percent or 0) // 100))
        if execution.qty != (due := min(due, size, left)):
            principle = "entitlement" if trade.tier in _ENTITLED else "pro_rata"
            detail = f"it was due {due:,}, for {size:,} of the {total:,} at the price"
            rule = _ENTITLED.get(trade.tier)
            self._findings.of_trade(principle, execution, passive, detail, None, rule)

    def _percent(self, execution: Execution, others: int) -> int:
        terms, tier = execution.book.option_class.terms, execution.trade.tier
        if tier is Tier.PREFERRED:
            return terms.preferred_percent_one if others == 1 else terms.preferred_percent_many
        by_others = {1: terms.pmm_percent_one, 2: terms.pmm_percent_two}
        return 100 if tier is Tier.SMALL_ORDER else by_others.get(others, terms.pmm_percent_many)

    def _breach(self, execution: Execution, detail: str, rule: str | None = None) -> None:
        assert execution.passive is not None
        rule = rule or _ENTITLED[execution.trade.tier]
        self._findings.of_trade("entitlement", execution, execution.passive, detail, None, rule)
