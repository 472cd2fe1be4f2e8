"""Taking away all of a member's interest: on request, and by its kill switch. Rule 711(d)."""

from strikebook.matcher import rules
from strikebook.matcher.fills.cancels import cancel, is_in_pim, pull_quote
from strikebook.matcher.rules import Reason
from strikebook.matcher.state.amendments import amended
from strikebook.matcher.state.book import Book
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import Interest
from strikebook.schemas.generated import commands, events
from strikebook.schemas.generated.enums import Venue


def cancel_all(exchange: Exchange, command: commands.CancelAll) -> Reason | None:
    """Emits all_cancelled, then cancelled and quote_pulled."""
    if command.member not in exchange.members:
        return rules.UNKNOWN_MEMBER.about(command.member)
    if command.symbol is not None and command.symbol not in exchange.classes:
        return rules.UNKNOWN_CLASS.about(command.symbol)
    reason = rules.ALL_CANCELLED
    exchange.journal.record(events.AllCancelled(**amended(None, command, rule=reason.rule)))
    _withdraw(exchange, command.member, command.risk_group, command.symbol, command.venue, reason)
    return None


def kill(exchange: Exchange, command: commands.KillSwitch) -> Reason | None:
    """Emits kill_switch_engaged for each venue, then cancelled and quote_pulled."""
    if command.member not in exchange.members:
        return rules.UNKNOWN_MEMBER.about(command.member)
    reason = rules.KILL_SWITCH
    for venue in Venue:
        if command.venue is None or command.venue is venue:
            event = events.KillSwitchEngaged(
                **amended(None, command, venue=venue, rule=reason.rule)
            )
            exchange.risk.kill(event)
            exchange.journal.record(event)
    _withdraw(exchange, command.member, command.risk_group, None, command.venue, reason)
    return None


def cancel_orders(exchange: Exchange, orders: list[Interest], reason: Reason) -> None:
    """Cancels the oldest first. A PIM runs its course, but its order then goes no further."""
    for order in sorted(orders, key=_order_id):
        if not is_in_pim(order):
            cancel(exchange, order, reason)
        elif order.direction is not None:
            order.cancel_reason = reason


def pull_quotes(exchange: Exchange, books: list[Book], maker: str, reason: Reason) -> None:
    for book in books:
        if book.is_quoting(maker):
            pull_quote(exchange, book, maker, reason)
        else:
            book.set_quoted(maker, 0)
            exchange.touch(book)


def _withdraw(
    exchange: Exchange,
    member: str,
    group: str | None,
    symbol: str | None,
    venue: Venue | None,
    reason: Reason,
) -> None:
    def is_within(book: Book) -> bool:
        return symbol in (None, book.option_class.symbol) and venue in (None, book.venue)

    def is_meant(each: Interest) -> bool:
        return each.member == member and group in (None, each.risk_group) and is_within(each.book)

    orders = exchange.members[member].orders_in(symbol, group)
    cancel_orders(exchange, [each for each in orders if is_meant(each)], reason)
    if group is None:
        for each in exchange.classes.values() if symbol is None else [exchange.classes[symbol]]:
            if member in each.makers:
                pull_quotes(exchange, each.quoting.books([member], None, venue), member, reason)
    # What a provisional close put aside must not come back if the day resumes.
    exchange.suspended = [each for each in exchange.suspended if not is_meant(each)]


def _order_id(order: Interest) -> int:
    return order.order_id
