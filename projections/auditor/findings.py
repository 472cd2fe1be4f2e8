"""The principles that the auditor checks, and a breach of one."""

from typing import Final, NamedTuple, final

from strikebook.projections.auditor.books import Book, Entry
from strikebook.schemas.generated import events
from strikebook.schemas.wire import Event

# Each principle, with the paragraph that it comes from.
PRINCIPLES: Final = {
    "price_priority": "713",
    "aggressive_price": "722(b)(3)(i)",
    "can_fill": "715(c)",
    "exposed_order": "722(b)(3)(iii)",
    "guarantee": "811(d)",
    "makers_bar": "811(e)(2)(ii)",
    "protection": "714(d)(2)",
    "stale_state": "703A(b)",
    "limit_and_size": "715",
    "customer_priority": "713(d)",
    "away_quote": "714(a)",
    "whole_package": "722",
    "own_quote": "804.03",
    "order_ends": "715(l)",
    "better_interest": "713.02",
    "maker_last": "811(e)(1)",
    "directed_order": "811(b)",
    "pim_ends_early": "723(c)(5)",
    "entitlement": "713.01(b)",
    "pro_rata": "713.01(a)",
    "flashed_order": "1901.02",
    "eam_only": "716.08",
    "adjusted_series": "715(r)",
}


class Breach(NamedTuple):
    """`member` and `id` name the party. `trade_id` is None where the fault is that none printed."""

    principle: str
    rule: str
    seq: int
    time: int
    trade_id: int | None
    venue: str
    series: str
    price: int | None
    qty: int
    member: str
    id: str | None
    passed_member: str | None
    passed_id: str | None
    passed_price: int | None
    passed_qty: int | None
    detail: str


@final
class Execution:
    """A trade in one series, or a package at its net. The legs are no `passive` party."""

    def __init__(
        self,
        trade: events.Trade,
        book: Book,
        price: int,
        qty: int,
        taker: Entry,
        passive: Entry | None,
    ) -> None:
        self.book = book
        self.trade = trade  # for a package, its first
        self.price = price
        self.qty = qty
        self.taker = taker
        self.passive = passive

    def parties(self) -> list[Entry]:
        """Returns the parties in this book. A leg's trade leaves out the complex order."""
        both = [self.taker] if self.passive is None else [self.taker, self.passive]
        return [each for each in both if each.ladder.book is self.book]

    def is_rotation(self) -> bool:
        return self.trade.aggressor is None


@final
class Findings:
    def __init__(self) -> None:
        self.breaches: list[Breach] = []
        self._known: set[tuple[str, int, int]] = set()

    def of_trade(
        self,
        principle: str,
        execution: Execution,
        party: Entry,
        detail: str,
        passed: Entry | None = None,
        rule: str | None = None,
    ) -> None:
        """Records one breach for each trade and principle."""
        trade, book = execution.trade, execution.book
        if self._is_new(principle, trade.trade_id, 0):
            self.breaches.append(
                Breach(
                    principle,
                    rule or PRINCIPLES[principle],
                    trade.seq,
                    trade.time,
                    trade.trade_id,
                    book.venue.value,
                    book.name,
                    execution.price,
                    execution.qty,
                    party.member,
                    party.id,
                    None if passed is None else passed.member,
                    None if passed is None else passed.id,
                    None if passed is None else passed.price(),
                    None if passed is None else passed.leaves,
                    detail,
                )
            )

    def of_order(
        self, principle: str, event: Event, order: Entry, detail: str, rule: str | None = None
    ) -> None:
        """Records one breach for each order and principle, at the event from which it held."""
        book = order.ladder.book
        if self._is_new(principle, order.order_id, order.since):
            self.breaches.append(
                Breach(
                    principle,
                    rule or PRINCIPLES[principle],
                    event.seq,
                    event.time,
                    None,
                    book.venue.value,
                    book.name,
                    order.price(),
                    order.leaves,
                    order.member,
                    order.id,
                    None,
                    None,
                    None,
                    None,
                    detail,
                )
            )

    def _is_new(self, principle: str, number: int, since: int) -> bool:
        is_new = (principle, number, since) not in self._known
        self._known.add((principle, number, since))
        return is_new
