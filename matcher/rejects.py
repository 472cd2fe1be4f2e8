"""The answer to a command that was refused."""

from strikebook.matcher.exchange import Exchange
from strikebook.matcher.rules import Reason
from strikebook.schemas import commands, events
from strikebook.schemas.prices import MAX_PRICE
from strikebook.schemas.times import EARLIEST, LATEST
from strikebook.schemas.wire import Command


def reject(exchange: Exchange, command: Command, reason: Reason) -> None:
    """Emits rejected, with enough of the command to tell whose it was."""
    event = events.Rejected(
        command=command.TYPE, reason=reason.text, rule=reason.rule, detail=reason.detail
    )
    if EARLIEST <= command.time <= LATEST:
        event.stamped = command.time
    if isinstance(command, commands.Cancel):
        # Cancels often lose the race with a fill, so they skip the look-ups by name.
        event.member = command.member
        event.id = command.id
        event.series = command.series
    else:
        event.member = getattr(command, "member", None)
        event.id = getattr(command, "id", None)
        event.venue = getattr(command, "venue", None)
        event.account = getattr(command, "account", None)
        event.series = getattr(command, "series", None) or getattr(command, "legs", None)
    if isinstance(command, (commands.Order, commands.Response)):
        event.order_id = exchange.next_order_id()
        event.account = command.member if command.account is None else command.account
        event.capacity = command.capacity
        event.side = command.side
        event.qty = command.qty
        event.tif = command.tif if isinstance(command, commands.Order) else None
        if command.price is not None and abs(command.price) <= MAX_PRICE:
            event.price = command.price
    exchange.journal.record(event)
