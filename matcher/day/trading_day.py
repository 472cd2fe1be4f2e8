"""Opening and closing the trading day, and what expires with it. Rules 700, 715(l) and 715(r)."""

from strikebook.matcher import editions, rules
from strikebook.matcher.day.phases import interrupt_exposures, schedule_close
from strikebook.matcher.fills.cancels import cancel, expire, pull_quote
from strikebook.matcher.order_entry.follow_up import follow_up
from strikebook.matcher.order_entry.quotes import check_appointment
from strikebook.matcher.rules import Reason
from strikebook.matcher.snapshots.saving import record_state
from strikebook.matcher.state.book import Book
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import Interest
from strikebook.matcher.state.timers import Timers
from strikebook.schemas.generated import commands, events
from strikebook.schemas.generated.enums import Phase, Place, TimeInForce
from strikebook.schemas.values.times import format_date, new_york_date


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
        # What was to expire on a date that never opened, such as a Saturday, expires now.
        _reset_phases(exchange)
        _expire_through(exchange, command.date - 1)
    exchange.suspended = []
    for option_class in exchange.classes.values():
        schedule_close(exchange, option_class)
    return None


def close_day(exchange: Exchange, command: commands.CloseDay) -> Reason | None:
    """Emits quote_pulled, expired and top_of_book, then the carried state, then day_closed."""
    exchange.day_open = False
    exchange.provisional = command.provisional
    _reset_phases(exchange)
    for book in exchange.all_books():
        # An exposed order cannot be left on a book that may resume without a rotation.
        for exposure in list(book.exposures.values()) if command.provisional else []:
            cancel(exchange, exposure.order, rules.CLOSED)
        interrupt_exposures(exchange, book, rules.CLOSED)
    # A snapshot gives them back by id, which is the order of directing unless one was replaced.
    by_id = exchange.edition.has(editions.SNAPSHOTS_LOSE_NOTHING)
    for order_id in sorted(exchange.directed) if by_id else list(exchange.directed):
        exchange.undirect(exchange.directed[order_id])
    _expire_through(exchange, exchange.date)
    exchange.timers = Timers()
    if exchange.edition.has(editions.EVERY_ORDER_ENDS):
        carried = sum([len(book.orders()) for book in exchange.all_books()])
        assert carried == sum([len(each.orders) for each in exchange.members.values()])
    record_state(exchange, exchange.journal)
    exchange.journal.record(events.DayClosed(date=exchange.date, provisional=command.provisional))
    return None


def move_up(exchange: Exchange, command: commands.Edition) -> Reason | None:
    """Emits edition_set. A day runs under one edition, so a provisional close cannot resume."""
    number = editions.number_of(command.edition)
    if number < exchange.edition.number:
        return rules.EARLIER_EDITION.about(f"{number} < {exchange.edition.number}")
    if number > exchange.edition.number:
        if exchange.day_open:
            return rules.EDITION_IN_A_DAY
        if exchange.provisional:
            end_provisional_close(exchange)
    exchange.edition.number = number
    if exchange.edition.has(editions.EVERY_ORDER_ENDS):
        _forget_the_stranded(exchange)
    exchange.journal.record(events.EditionSet(edition=number))
    return None


def _forget_the_stranded(exchange: Exchange) -> None:
    """No event can say so, since a matcher that has restarted has forgotten them already."""
    for order in exchange.stranded:
        if order.place is Place.INCOMING:
            exchange.retire(order)
    exchange.stranded = []


def end_provisional_close(exchange: Exchange) -> None:
    """The day can no longer resume, so what was kept aside for that is let go."""
    exchange.provisional = False
    exchange.suspended = []
    _reset_phases(exchange)
    _expire_through(exchange, exchange.date)


def _reset_phases(exchange: Exchange) -> None:
    if not exchange.provisional:
        exchange.market_halted = False
        exchange.elected_makers = {}
        for option_class in exchange.classes.values():
            option_class.phase = Phase.PRE_OPEN
            option_class.limit_state = False
            if exchange.edition.has(editions.STOCK_QUOTES_END_WITH_THE_DAY):
                option_class.stock = None


def _expire_through(exchange: Exchange, date: int) -> None:
    """End all that does not outlast `date`. A provisional close keeps it aside instead."""
    for book in exchange.all_books():
        legs = [exchange.series[leg.book.series] for leg in book.legs()]
        ends = [exchange.stops_trading_by(series, date) for series in legs]
        _expire_in(exchange, book, date, any(ends))
        exchange.touch(book)
    follow_up(exchange)
    if not exchange.provisional:
        exchange.drop_series(
            [each for each in exchange.series.values() if each.terms.expiry <= date]
        )


def _expire_in(exchange: Exchange, book: Book, date: int, is_expiring: bool) -> None:
    ended = [each for each in book.interests() if _ending(each, date, is_expiring) is not None]
    places = [each.place for each in ended]
    quoted = book.quoted()
    for member in book.quoting_makers():
        pull_quote(exchange, book, member, rules.QUOTE_ENDED)
    for order in ended:
        reason = _ending(order, date, is_expiring)
        if reason is not None and not order.is_quote:
            expire(exchange, order, reason)
    if exchange.provisional:
        book.set_all_quoted(quoted)
        for interest, place in zip(ended, places, strict=True):
            interest.place = place
            exchange.suspended.append(interest)
    else:
        book.forget_the_day()


def _ending(interest: Interest, date: int, is_expiring: bool) -> Reason | None:
    if interest.expire_date is not None and interest.expire_date <= date:
        return rules.DATE_ENDED
    if interest.tif is TimeInForce.GTC or interest.tif is TimeInForce.GTD:
        return rules.SERIES_ENDED if is_expiring else None
    return rules.DAY_ENDED


def _reinstate(exchange: Exchange) -> None:
    for interest in exchange.suspended:
        book = interest.book
        if not interest.is_quote:
            exchange.admit(interest)
        elif check_appointment(exchange, book.option_class, interest.member) is not None:
            continue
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
        exchange.rest(interest, interest.place)
    for book in exchange.all_books():
        exchange.touch(book)
