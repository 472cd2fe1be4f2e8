"""Taking interest away unfilled, wherever it waits."""

from strikebook.matcher import editions, rules
from strikebook.matcher.rules import Reason
from strikebook.matcher.state.book import Book
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import Exposure, Interest
from strikebook.schemas.generated import events
from strikebook.schemas.generated.enums import Mechanism, Place, Side, TimerKind


def cancel(exchange: Exchange, order: Interest, reason: Reason) -> None:
    """Emits cancelled. A routed order may yet fill, so it gets cancel_pending until it is back."""
    if order.place is Place.GONE:
        return  # the end of its exposure cancelled the order
    if order.place is Place.CONTRA and order.exposure is not None:
        cancel(exchange, order.exposure.order, reason)  # that cancels the contra side too
        return
    if order.place is Place.ROUTED:
        order.cancel_reason = reason
        exchange.journal.record(
            events.CancelPending(
                order_id=order.order_id,
                member=order.member,
                id=order.id,
                reason=reason.text,
                rule=reason.rule,
            )
        )
        return
    _withdraw(exchange, order, reason)
    exchange.journal.record(
        events.Cancelled(
            order_id=order.order_id,
            member=order.member,
            id=order.id,
            qty=order.leaves,
            reason=reason.text,
            rule=reason.rule,
        )
    )


def is_in_pim(order: Interest) -> bool:
    """Returns whether a PIM holds the order against its member's cancels and trips."""
    if order.exposure is None or order.exposure.terms.mechanism is not Mechanism.PIM:
        return False
    is_response = order.place is Place.RESPONSE
    return not is_response or order.book.edition.has(editions.PIM_RESPONSES_ARE_FIRM)


def expire(exchange: Exchange, order: Interest, reason: Reason) -> None:
    """Emits expired."""
    _withdraw(exchange, order, reason)
    exchange.journal.record(
        events.Expired(
            order_id=order.order_id,
            member=order.member,
            id=order.id,
            qty=order.leaves,
            reason=reason.text,
            rule=reason.rule,
        )
    )


def pull_quote(
    exchange: Exchange, book: Book, member: str, reason: Reason, side: Side | None = None
) -> None:
    """Emits quote_pulled."""
    for each in [Side.BUY, Side.SELL] if side is None else [side]:
        quote = book.resting_quote(member, each)
        if quote is not None:
            exchange.retire(quote)
    if side is None:
        book.set_quoted(member, 0)
    exchange.journal.record(
        events.QuotePulled(
            venue=book.venue,
            member=member,
            series=book.series,
            reason=reason.text,
            rule=reason.rule,
            side=side,
        )
    )


def end_exposure(exchange: Exchange, exposure: Exposure, reason: Reason) -> None:
    """Emits exposure_ended. The order is incoming again; its responses are still live."""
    order = exposure.order
    del exchange.exposures[order.order_id]
    order.book.remove_exposure(exposure)
    exchange.timers.stop(TimerKind.EXPOSURE_END, str(order.order_id))
    order.place = Place.INCOMING
    exchange.in_hand.append(order)
    for each in [order, *exposure.others()]:
        each.exposure = None
    exchange.journal.record(
        events.ExposureEnded(order_id=order.order_id, reason=reason.text, rule=reason.rule)
    )


def drop_responses(exchange: Exchange, exposure: Exposure) -> None:
    """Emits cancelled for unfilled responses, and for what is left of a contra side."""
    for each in exposure.others():
        cancel(exchange, each, rules.EXPOSURE_OVER.under(exposure.terms.rule))


def abandon_exposure(exchange: Exchange, exposure: Exposure, reason: Reason) -> None:
    """Ends the exposure with no trade."""
    end_exposure(exchange, exposure, reason)
    if exposure.contra is not None:
        cancel(exchange, exposure.contra, reason)
    drop_responses(exchange, exposure)


def _withdraw(exchange: Exchange, order: Interest, reason: Reason) -> None:
    exposure = order.exposure
    if exposure is not None:
        if exposure.order is order:
            abandon_exposure(exchange, exposure, reason)
        else:
            exposure.responses.remove(order)
    exchange.retire(order)
