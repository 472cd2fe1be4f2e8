"""An event as one sentence."""

from strikebook.schemas.display import one_line
from strikebook.schemas.generated import events
from strikebook.schemas.values.prices import format_price
from strikebook.schemas.wire import Event


def sentence(event: Event) -> str:
    rule: str | None = getattr(event, "rule", None)
    return f"{_what(event)}{f' (Rule {rule})' if rule else ''}."


def _what(event: Event) -> str:
    if isinstance(event, events.Accepted):
        what = "responds with" if event.responds_to else "enters"
        return f"{event.member} {what} {event.id}: {event.side} {event.qty:,} {_at(event.price)}"
    if isinstance(event, events.Trade | events.Package):
        buyer, seller = (each or "the legs" for each in (event.buy_member, event.sell_member))
        return f"{event.qty:,} traded {_at(event.price)}, from {seller} to {buyer}"
    if isinstance(event, events.Quoted | events.AwayQuoted):
        who = event.member if isinstance(event, events.Quoted) else "Another exchange"
        bid = "no bid" if event.bid is None else f"{event.bid_size:,} bid {_at(event.bid)}"
        ask = "no offer" if event.ask is None else f"{event.ask_size:,} offered {_at(event.ask)}"
        return f"{who} quotes {bid}, {ask}"
    if isinstance(event, events.QuotePulled):
        return f"{event.member}'s quote is pulled: {event.reason}"
    if isinstance(event, events.Rejected):
        detail = f": {event.detail}" if event.detail else ""
        return f"{event.member or 'Someone'}'s {event.command} is rejected: {event.reason}{detail}"
    if isinstance(event, events.Exposed):
        name = event.mechanism.value.replace("_", " ").replace("pim", "PIM")
        return f"A {name} begins for {event.member}'s {event.id}: {event.side} {event.qty:,}"
    if isinstance(event, events.ExposureEnded):
        return f"An auction or exposure ends: {event.reason}"
    if isinstance(event, events.Refilled):
        return f"A reserve order shows {event.shown:,} again"
    if isinstance(event, events.Released):
        return f"{event.maker} releases a Directed Order"
    if isinstance(event, events.Reinstated):
        return f"{event.member}'s {event.qty:,} to {event.side} are back, as the day resumes"
    if isinstance(event, events.LeggingOrder):
        now = f"is for {event.qty:,} {_at(event.price)}" if event.qty else "is withdrawn"
        return f"The legging order to {event.side} {now}"
    if isinstance(event, events.PhaseChanged):
        phase = event.phase.value.replace("pre_open", "waiting to open")
        return f"{event.symbol} is {phase}{', in a Limit State' * event.limit_state}"
    return "The day opens" if isinstance(event, events.DayOpened) else _of_an_order(event)


def _of_an_order(event: Event) -> str:
    if isinstance(event, events.Replaced):
        change = f"is replaced: {event.qty:,} {_at(event.price)}"
    elif isinstance(event, events.Cancelled | events.Expired):
        change = f"ends with {event.qty:,} unfilled: {event.reason}"
    elif isinstance(event, events.Repriced):
        change = f"is repriced to {format_price(event.price)}"
    elif isinstance(event, events.Elected):
        change = f"is a stop, and is elected {_at(event.trigger)}"
    elif isinstance(event, events.Routed):
        change = f"goes to another exchange, for {event.qty:,} {_at(event.price)}"
    elif isinstance(event, events.RouteReturned):
        change = f"is back from another exchange, with {event.qty:,} filled"
    else:
        return one_line(event)
    return f"{event.member}'s {event.id} {change}"


def _at(price: int | None) -> str:
    return "at the market" if price is None else f"at {format_price(price)}"
