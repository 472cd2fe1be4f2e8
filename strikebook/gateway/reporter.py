"""From events to reports. A report's id comes from its event, so a restart gives the same one."""

from collections.abc import Callable
from typing import Any

from strikebook.gateway import blotter
from strikebook.gateway.blotter import Blotter, Fill, Order
from strikebook.gateway.log_threads import Answers
from strikebook.gateway.outbox import Kind, Outbox, Request
from strikebook.gateway.reports import CxlRejReason, Reports, cited
from strikebook.matcher import rules
from strikebook.producers.fix import tags
from strikebook.producers.fix.reading import Why
from strikebook.schemas.display import printable
from strikebook.schemas.generated import events
from strikebook.schemas.generated.enums import Side, Tier
from strikebook.schemas.values.prices import format_price
from strikebook.schemas.values.symbols import root_of
from strikebook.schemas.values.times import new_york_date
from strikebook.schemas.wire import Event

_REASONS = {
    Why.UNKNOWN_SYMBOL: (
        rules.UNKNOWN_CLASS,
        rules.UNKNOWN_SERIES,
        rules.EXPIRED_SERIES,
        rules.PAST_LAST_TRADING_DAY,
    ),
    Why.CLOSED: (rules.NO_OPEN_DAY, rules.WRONG_DATE, rules.CLOSED),
    Why.OVER_A_LIMIT: (rules.TOO_LARGE, rules.TOO_FAR_THROUGH, rules.RISK_ENGAGED),
    Why.DUPLICATE: (rules.DUPLICATE_ID,),
    Why.UNSUPPORTED: (rules.BAD_COMBINATION,),
    Why.BAD_QUANTITY: (rules.BAD_QUANTITY, rules.TOO_SMALL),
}
_WHY = {reason.text: why for why, reasons in _REASONS.items() for reason in reasons}
_ASKED_FOR = (rules.MEMBER_CANCEL.text, rules.REPLACED_BELOW_FILLS.text)
_HIDDEN = (Tier.CUSTOMER_RESERVE, Tier.RESERVE, Tier.RESERVE_BY_TIME, Tier.CONTINGENT)
_RESTATED = "D"
# Tags 20 and 378.
_BUST, _CORRECTION = "1", "2"
_RENEWED, _REPRICED = "1", "3"
_ROUTED = "10"


class Reporter:
    def __init__(self, orders: Blotter, outbox: Outbox, reports: Reports) -> None:
        self._blotter = orders
        self._outbox = outbox
        self._reports = reports
        self._shard = 0
        self._request: Request | None = None  # ours, if that is what caused the event
        self._handlers: dict[type, Callable[[Any], None]] = {
            events.Accepted: self._accepted,
            events.Rejected: self._rejected,
            events.Trade: self._trade,
            events.TradeCorrected: self._trade_corrected,
            events.Reinstated: self._reinstated,
        }
        self._about_an_order: dict[type, Callable[[Order, Any], None]] = {
            events.Replaced: self._replaced,
            events.Repriced: self._repriced,
            events.Cancelled: self._cancelled,
            events.CancelPending: self._cancel_pending,
            events.Expired: self._expired,
            events.RouteReturned: self._route_returned,
        }

    def take(self, answers: Answers) -> None:
        self._shard, trading = answers.shard, self._blotter.trading
        ours = {number: self._outbox.settle(label) for number, label in answers.labels.items()}
        refusals: dict[int, str] = {}
        for event in answers.events:
            kind, self._request = type(event), ours.get(event.command_seq)
            if isinstance(event, events.Rejected):
                refusals[event.command_seq] = _text(event)
            if handler := self._handlers.get(kind):
                handler(event)
            elif kind in self._about_an_order and (order := trading.get(event.order_id)):  # type: ignore[attr-defined]
                self._about_an_order[kind](order, event)
                self._blotter.note(order, new_york_date(event.time))
        for number, request in ours.items():
            # A kill switch has done its work once every shard has answered it.
            is_kill = request is not None and request.kind is Kind.KILL_SWITCH
            if request and is_kill and request not in self._outbox.unanswered.values():
                last = next(e for e in reversed(answers.events) if e.command_seq == number)
                id, refusal = f"{self._id(last)}-K", refusals.get(number, "")
                self._reports.answer_kill_switch(request, id, last.time, refusal)

    def _id(self, event: Event) -> str:
        return f"{self._shard}-{event.seq}"

    def _entered(self, id: str | None) -> Order | None:
        if self._request is None or self._request.kind is not Kind.ORDER:
            return None
        orders = map(self._blotter.by_key, self._request.keys)
        return next((each for each in orders if each and each.id == id), None)

    def _asked(self, order: Order, *kinds: Kind) -> Request | None:
        request = self._request
        return request if request and request.kind in kinds and order.key in request.keys else None

    def _accepted(self, event: events.Accepted) -> None:
        if order := self._entered(event.id):
            order.order_id, order.state = event.order_id, blotter.NEW
            self._blotter.note(order, new_york_date(event.time))
            self._reports.of_order(order, blotter.NEW, self._id(event), event.time)

    def _rejected(self, event: events.Rejected) -> None:
        request = self._request
        if order := self._entered(event.id):
            order.order_id, order.state = event.order_id, blotter.REJECTED
            self._blotter.free(order, order.id)
            self._blotter.note(order, new_york_date(event.time))
            why = str(_WHY.get(event.reason, Why.OTHER))
            more = {tags.ORD_REJ_REASON: why, tags.TEXT: _text(event)}
            self._reports.of_order(order, blotter.REJECTED, self._id(event), event.time, more)
        elif request is not None and request.kind in (Kind.CANCEL, Kind.REPLACE):
            order = self._blotter.by_key(request.keys[0])
            if order and request.kind is Kind.REPLACE and request.id != request.previous_id:
                self._blotter.free(order, request.id)
            refusal = CxlRejReason.EXCHANGE_OPTION
            if event.reason == rules.UNKNOWN_ORDER.text:
                has_ended = order and order.state != blotter.REJECTED and not order.is_live
                refusal = CxlRejReason.TOO_LATE if has_ended else CxlRejReason.UNKNOWN_ORDER
            self._reports.cancel_reject(request, order, refusal, _text(event), event.time)

    def _replaced(self, order: Order, event: events.Replaced) -> None:
        more = {tags.ORIG_CL_ORD_ID: order.id, tags.ORD_STATUS: blotter.REPLACED}
        if request := self._asked(order, Kind.REPLACE):
            order.terms, order.entry = request.terms, request.entry
        else:  # it came by file or by Kafka
            self._blotter.name(order, event.id)
            for tag, price in ((tags.PRICE, event.price), (tags.STOP_PX, event.stop_price)):
                if price is not None:
                    order.terms[tag] = format_price(price)
        order.id, order.qty = printable(event.id), event.qty
        asked_by = request.comp_id if request else ""
        self._reports.of_order(order, blotter.REPLACED, self._id(event), event.time, more, asked_by)

    def _repriced(self, order: Order, event: events.Repriced) -> None:
        order.terms[tags.PRICE] = format_price(event.price)
        text = cited("repriced so as to add liquidity", None, event.rule)
        more = {tags.EXEC_RESTATEMENT_REASON: _REPRICED, tags.TEXT: text}
        self._reports.of_order(order, _RESTATED, self._id(event), event.time, more)

    def _cancel_pending(self, order: Order, event: events.CancelPending) -> None:
        self._note_who_asked(order, event)
        order.cancel = order.cancel or (order.comp_id, order.id)
        self._report_cancel(order, blotter.PENDING_CANCEL, event)

    def _cancelled(self, order: Order, event: events.Cancelled) -> None:
        self._note_who_asked(order, event)
        order.state = blotter.CANCELLED
        self._report_cancel(order, blotter.CANCELLED, event)

    def _note_who_asked(self, order: Order, event: events.Cancelled | events.CancelPending) -> None:
        # A timer that fires just before the command can cancel the order for another reason.
        if event.reason in _ASKED_FOR and (
            request := self._asked(order, Kind.CANCEL, Kind.REPLACE)
        ):
            order.cancel = (request.comp_id, request.id)

    def _report_cancel(
        self, order: Order, exec_type: str, event: events.Cancelled | events.CancelPending
    ) -> None:
        comp_id, id = order.cancel or (order.comp_id, order.id)
        is_on_disconnect = event.reason in _ASKED_FOR and self._asked(order, Kind.DISCONNECT)
        text = cited(
            "cancelled on disconnect" if is_on_disconnect else event.reason, None, event.rule
        )
        more = {tags.CL_ORD_ID: id, tags.ORIG_CL_ORD_ID: order.id, tags.TEXT: text}
        self._reports.of_order(order, exec_type, self._id(event), event.time, more, comp_id)

    def _expired(self, order: Order, event: events.Expired) -> None:
        order.state = blotter.DONE_FOR_DAY
        more = {tags.TEXT: cited(event.reason, None, event.rule)}
        self._reports.of_order(order, blotter.DONE_FOR_DAY, self._id(event), event.time, more)

    def _reinstated(self, event: events.Reinstated) -> None:
        if event.order_id is not None and (order := self._blotter.by_order_id(event.order_id)):
            order.state = blotter.NEW
            self._blotter.note(order, new_york_date(event.time))
            text = "the day resumed after a provisional close"
            more = {tags.EXEC_RESTATEMENT_REASON: _RENEWED, tags.TEXT: text}
            self._reports.of_order(order, _RESTATED, self._id(event), event.time, more)

    def _trade(self, trade: events.Trade) -> None:
        for side, order_id in ((Side.BUY, trade.buy_order_id), (Side.SELL, trade.sell_order_id)):
            if order := self._blotter.trading.get(order_id or 0):
                leg, id = _leg_in(order, trade.series), f"{self._id(trade)}-{side.name[0]}"
                fill = Fill(trade.trade_id, order.key, leg, id, trade.qty, trade.price, trade.date)
                self._blotter.keep(fill)
                more = {
                    tags.SIDE_TRADE_ID: str(trade.trade_id),
                    tags.LIQUIDITY_INDICATOR: _liquidity(trade, side),
                }
                self._fill(order, fill, trade.time, more)

    def _route_returned(self, order: Order, event: events.RouteReturned) -> None:
        if event.price is None:
            return
        id, date = f"{self._id(event)}-{event.side.name[0]}", new_york_date(event.time)
        fill = Fill(0, order.key, 0, id, event.qty, event.price, date)
        self._fill(order, fill, event.time, {tags.LIQUIDITY_INDICATOR: _ROUTED})
        if order.cancel is not None and not order.is_live:
            request = Request(Kind.CANCEL, order.cancel[0], order.member, order.cancel[1], order.id)
            cause = "The order filled at another exchange"
            self._reports.cancel_reject(request, order, CxlRejReason.TOO_LATE, cause, event.time)

    def _fill(self, order: Order, fill: Fill, time: int, more: dict[int, str]) -> None:
        leg = order.legs[fill.leg]
        leg.executed += fill.qty
        leg.count(fill.qty, fill.price, fill.date)
        self._blotter.note(order, fill.date)
        more |= {tags.LAST_SHARES: str(fill.qty), tags.LAST_PX: format_price(fill.price)}
        exec_type = blotter.PARTLY_FILLED if order.leaves(leg) else blotter.FILLED
        self._reports.of_leg(order, leg, exec_type, fill.exec_id, time, more)

    def _trade_corrected(self, event: events.TradeCorrected) -> None:
        for fill in [] if event.carried else self._blotter.fills_of(event.trade_id):
            if (order := self._blotter.by_key(fill.key)) is None:
                continue
            leg, id = order.legs[fill.leg], f"{self._id(event)}-{fill.exec_id[-1]}"
            leg.count(-fill.qty, fill.price, fill.date)
            if event.price is not None:
                leg.count(fill.qty, event.price, fill.date)
                self._blotter.keep(fill._replace(exec_id=id, price=event.price))
            self._blotter.note(order, order.date)
            what = "the trade is void" if event.price is None else "the trade has a new price"
            more = {
                tags.EXEC_TRANS_TYPE: _BUST if event.price is None else _CORRECTION,
                tags.EXEC_REF_ID: fill.exec_id,
                tags.LAST_SHARES: str(fill.qty),
                tags.LAST_PX: format_price(event.price or fill.price),
                tags.SIDE_TRADE_ID: str(event.trade_id),
                tags.TEXT: cited(what, None, event.rule),
            }
            # The report has the fill's type, so that no client takes it for news of the order.
            exec_type = blotter.PARTLY_FILLED if order.leaves(leg) else blotter.FILLED
            self._reports.of_leg(order, leg, exec_type, id, event.time, more)


def _text(event: events.Rejected) -> str:
    return cited(event.reason, event.detail, event.rule)


def _leg_in(order: Order, series: str) -> int:
    """A stock leg trades under its class's symbol, however the order spelled it."""
    names = [leg.series if root_of(leg.series) else "" for leg in order.legs]
    return names.index(series if root_of(series) else "") if len(names) > 1 else 0


def _liquidity(trade: events.Trade, side: Side) -> str:
    if trade.tier in (Tier.CONTRA, Tier.AUTO_MATCH):
        return "C"
    if trade.aggressor is None:
        return "O"
    if trade.aggressor is side:
        return "T"
    return "H" if trade.tier in _HIDDEN else "M"
