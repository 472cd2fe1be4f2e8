"""Whether each order was let in, and ended, as the rules say. Rules 715, 716.08 and 722.05."""

from typing import final

from strikebook.projections.auditor.books import Entry
from strikebook.projections.auditor.findings import Findings
from strikebook.projections.auditor.replica import Replica
from strikebook.schemas.generated import events
from strikebook.schemas.generated.enums import Role
from strikebook.schemas.wire import Event


@final
class Lives:
    """It outlasts a close, after which the books are made afresh."""

    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._roles: dict[str, Role] = {}
        self._before_the_close: list[Entry] = []
        self._adjusted: list[tuple[Event, Entry]] = []  # cancelled in this step
        self._has_terms = False  # an action with none may have adjusted any series

    def check_entry(self, event: events.Accepted, order: Entry) -> None:
        if event.preferred is not None:
            self._require_an_eam(event, order, "it named a preferred maker", "722.05")

    def follow(self, replica: Replica, event: Event) -> None:
        """Sees the event before the books do."""
        if isinstance(event, events.Cancelled):
            if event.rule == "715(r)":
                self._adjusted.append((event, replica.orders[event.order_id]))
        elif isinstance(event, events.Exposed):
            if event.contra_order_id is not None:
                order = replica.orders[event.order_id]
                self._require_an_eam(event, order, "it began a complex auction", event.rule)
        elif isinstance(event, events.HoldingAdjusted):
            self._has_terms = True
        elif isinstance(event, events.MemberSet):
            self._roles[event.member] = event.role
        elif isinstance(event, events.CarriedCounters):
            self._before_the_close = list(replica.orders.values())
        elif isinstance(event, events.DayClosed):
            for order in self._before_the_close:
                if order.order_id not in replica.orders:
                    detail = "at the close it had neither ended nor been carried over"
                    self._findings.of_order("order_ends", event, order, detail)
            self._before_the_close = []

    def end_step(self) -> None:
        if not self._adjusted and not self._has_terms:
            return
        for event, order in self._adjusted if self._has_terms else []:
            book = order.ladder.book
            if not (book.is_delisted or any(leg.is_delisted for _, leg in book.legs)):
                detail = "a corporate action cancelled it, and did not adjust its series"
                self._findings.of_order("adjusted_series", event, order, detail)
        self._adjusted.clear()
        self._has_terms = False

    def _require_an_eam(self, event: Event, order: Entry, detail: str, rule: str) -> None:
        if order.ladder.book.legs and self._roles.get(order.member) is Role.MARKET_MAKER:
            self._findings.of_order("eam_only", event, order, f"{detail}, as a market maker", rule)
