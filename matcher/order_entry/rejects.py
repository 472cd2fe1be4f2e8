"""The answer to a command that was refused."""

from strikebook.matcher import editions
from strikebook.matcher.rules import Reason
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import opposite_of
from strikebook.schemas.generated import commands, events
from strikebook.schemas.values.prices import MAX_PRICE
from strikebook.schemas.values.times import EARLIEST, LATEST
from strikebook.schemas.wire import Command


def reject(exchange: Exchange, command: Command, reason: Reason) -> None:
    """Emits rejected, with enough to tell whose command it was; for a cross, once for each side."""
    event = events.Rejected(
        command=command.TYPE, reason=reason.text, rule=reason.rule, detail=reason.detail
    )
    if reason.plainer is not None and exchange.edition.has(editions.REJECTS_SAY_WHAT_IS_VALID):
        event.reason = reason.plainer
    if EARLIEST <= command.time <= LATEST:
        event.stamped = command.time
    if isinstance(command, commands.Cancel):
        # Cancels often lose the race with a fill, so they skip the look-ups by name.
        event.member = command.member
        event.id = command.id
        event.series = command.series
    elif isinstance(command, commands.Response):
        # So do responses, which every shard but one rejects if they name no series.
        event.member, event.id, event.series = command.member, command.id, command.series
        event.venue, event.account = command.venue, command.account
    else:
        event.member = getattr(command, "member", None)
        event.id = getattr(command, "id", None)
        event.venue = getattr(command, "venue", None)
        event.account = getattr(command, "account", None)
        event.series = getattr(command, "series", None) or getattr(command, "legs", None)
    if isinstance(command, commands.Cross):
        _reject_both_sides(exchange, command, event)
    elif isinstance(command, (commands.Order, commands.Response)):
        _reject_order(exchange, command, event)
    else:
        exchange.journal.record(event)


def _reject_order(
    exchange: Exchange,
    command: commands.Order | commands.Response | commands.Cross,
    event: events.Rejected,
) -> None:
    event.order_id = exchange.next_order_id()
    event.account = event.account or command.member
    event.capacity = event.capacity or command.capacity
    event.side = event.side or command.side
    event.qty = command.qty or 0
    event.tif = getattr(command, "tif", None)
    if command.price is not None and abs(command.price) <= MAX_PRICE:
        event.price = command.price
    exchange.journal.record(event)


def _reject_both_sides(exchange: Exchange, command: commands.Cross, event: events.Rejected) -> None:
    if command.to_id is None:  # else the agency side is a Directed Order, which stays as it is
        _reject_order(exchange, command, event)
    event.id = command.contra_id
    event.account = command.contra_account
    event.capacity = command.contra_capacity
    event.side = None if command.side is None else opposite_of(command.side)
    _reject_order(exchange, command, event)
