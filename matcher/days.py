"""Opening and closing the trading day, and what expires with it. Rules 700, 715(l) and 715(r)."""

from strikebook.matcher import rules
from strikebook.matcher.book import Book, Interest
from strikebook.matcher.carry import carry
from strikebook.matcher.exchange import Exchange
from strikebook.matcher.phases import schedule_close
from strikebook.matcher.quotes import check_appointment, pull_quote
from strikebook.matcher.rules import Reason
from strikebook.matcher.timers import Timers
from strikebook.matcher.trading import publish
from strikebook.schemas import commands, events
from strikebook.schemas.enums import Phase, TimeInForce
from strikebook.schemas.times import format_date, new_york_date


def open_day(exchange: Exchange, command: commands.OpenDay) -> Reason | None:
    """Emits day_opened, then reinstated on a provisionally closed date, or expired on a new one."""
    is_resumed = exchange.provisional and command.date == exchange.date
    if exchange.day_open:
        return rules.DAY_ALREADY_OPEN.about(format_date(exchange.date))
    if command.date != new_york_date(command.time):
        return rules.WRONG_DATE
    if command.date <= exchange.date and not is_resumed:
        return rules.DAY_NOT_LATER.about(format_date(exchange.date))

    exchange.set_date(command.date)
    exchange.day_open = True
    exchange.provisional = False
    if exchange.journal.now >= exchange.day_end:
        # A mistyped stamp between days ran the clock ahead, which must not last for good.
        exchange.journal.now = command.time
    exchange.journal.record(events.DayOpened(date=command.date))
    if is_resumed:
        _reinstate(exchange)
    else:
        _start_afresh(exchange)
    exchange.suspended = []
    for option_class in exchange.classes.values():
        schedule_close(exchange, option_class)
    return None


def close_day(exchange: Exchange, command: commands.CloseDay) -> Reason | None:
    """Emits quote_pulled, expired and top_of_book, then the carried state, then day_closed."""
    for series in exchange.series.values():
        is_expiring = series.terms.expiry <= exchange.date
        for book in series.books:
            ended = [
                interest
                for interest in book.interests()
                if is_expiring or interest.tif is not TimeInForce.GTC
            ]
            _end(exchange, book, ended)
            if command.provisional:
                exchange.suspended += ended
    exchange.day_open = False
    exchange.provisional = command.provisional
    exchange.timers = Timers()
    if not command.provisional:
        exchange.drop_series_before(exchange.date + 1)
    carry(exchange, exchange.journal)
    exchange.journal.record(events.DayClosed(date=exchange.date, provisional=command.provisional))
    return None


def _start_afresh(exchange: Exchange) -> None:
    # A series whose expiry date was never opened, such as a Saturday, expires now.
    for series in exchange.series.values():
        if series.terms.expiry < exchange.date:
            for book in series.books:
                _end(exchange, book, book.interests())
    exchange.drop_series_before(exchange.date)
    for option_class in exchange.classes.values():
        option_class.phase = Phase.PRE_OPEN
        option_class.limit_state = False


def _end(exchange: Exchange, book: Book, ended: list[Interest]) -> None:
    for member in book.quoting_makers():
        pull_quote(exchange, book, member, rules.QUOTE_ENDED)
    for order in ended:
        if not order.is_quote:
            reason = rules.SERIES_ENDED if order.tif is TimeInForce.GTC else rules.DAY_ENDED
            exchange.lift(order)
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
    publish(exchange, book)


def _reinstate(exchange: Exchange) -> None:
    for interest in exchange.suspended:
        book = interest.book
        if interest.is_quote and check_appointment(exchange, book.option_class, interest.member):
            continue
        exchange.rest(interest)
        exchange.journal.record(
            events.Reinstated(
                order_id=None if interest.is_quote else interest.order_id,
                venue=book.venue,
                member=interest.member,
                series=book.series,
                side=interest.side,
                qty=interest.leaves,
            )
        )
    for interest in exchange.suspended:
        publish(exchange, interest.book)
