"""Whether a package is whole, and its legs are fairly priced. Rule 722(b)(2) and (3)(ii)."""

from typing import final

from strikebook.projections.auditor import legs
from strikebook.projections.auditor.books import Book, Entry
from strikebook.projections.auditor.findings import Execution, Findings
from strikebook.schemas.generated import events
from strikebook.schemas.generated.enums import Side


@final
class Package:
    """A package whose trades are still coming. A party is None where the legs are that side."""

    def __init__(
        self, event: events.Package, book: Book, buyer: Entry | None, seller: Entry | None
    ) -> None:
        self.event = event
        self.book = book
        self.buyer = buyer
        self.seller = seller
        self.execution: Execution | None = None
        self.trades: list[events.Trade] = []

    def is_between_complex_orders(self) -> bool:
        return self.buyer is not None and self.seller is not None

    def check(self, findings: Findings) -> None:
        """Checks the package, once its last trade has come."""
        execution = self.execution
        if execution is None:
            return
        fault = self._missing_leg() or self._wrong_net()
        if not self.is_between_complex_orders() and legs.is_one_way(self.book):
            fault = fault or "this strategy may not trade with its legs"
        if fault is not None:
            findings.of_trade("whole_package", execution, execution.taker, fault)
        elif self.is_between_complex_orders():
            self._check_leg_prices(execution, findings)

    def _ratios(self) -> dict[str, int]:
        ratios = {leg.name: ratio for ratio, leg in self.book.legs}
        return ratios | ({self.book.listed.symbol: self.book.shares} if self.book.shares else {})

    def _missing_leg(self) -> str | None:
        ratios, bought = self._ratios(), dict.fromkeys(self._ratios(), 0)
        party = self.buyer or self.seller
        for trade in self.trades:
            if party is None or trade.series not in ratios:
                return f"{trade.series} is no leg of it"
            side = Side.BUY if party.ladder.sign * ratios[trade.series] > 0 else Side.SELL
            order_id = trade.buy_order_id if side is Side.BUY else trade.sell_order_id
            if (order_id or 0) == party.order_id:
                bought[trade.series] += trade.qty
        for name, ratio in ratios.items():
            if bought[name] != abs(ratio) * self.event.qty:
                return f"{name} traded {bought[name]:,}, and not {abs(ratio) * self.event.qty:,}"
        return None

    def _wrong_net(self) -> str | None:
        ratios, multiplier, cost = self._ratios(), self.book.listed.multiplier, 0
        for trade in self.trades:
            is_stock = trade.series == self.book.listed.symbol
            paid = trade.price * trade.qty * (1 if is_stock else multiplier)
            cost += paid if ratios[trade.series] > 0 else -paid
        is_exact = cost == self.event.price * self.event.qty * multiplier
        return None if is_exact else "its legs' prices do not add up to its net"

    def _check_leg_prices(self, execution: Execution, findings: Findings) -> None:
        customer: Entry | None = None
        has_inside = False
        for (_, leg), trade in zip(self.book.legs, self.trades, strict=False):
            is_inside = True
            for ladder in leg.ladders():
                value = ladder.sign * trade.price
                for passed in ladder.above(value)[:1]:
                    detail = f"{leg.name} traded outside its market"
                    findings.of_trade(
                        "price_priority", execution, execution.taker, detail, passed, "722(b)(2)"
                    )
                is_inside = is_inside and ladder.best() < value
                if leg.puts_customers_first():
                    customer = customer or next(iter(ladder.customers_at(value)), None)
            has_inside = has_inside or is_inside
        if customer is not None and not has_inside:
            detail = "a leg traded at a Priority Customer's price, and none was better"
            findings.of_trade(
                "customer_priority", execution, execution.taker, detail, customer, "722(b)(2)"
            )
