"""The matcher's state as events, and back.

A day's close records these in the events log, so that the next day replays alone. A snapshot is
the same events in a file.
"""

from strikebook.matcher import rules
from strikebook.matcher.book import Interest, limit_of, market_price
from strikebook.matcher.exchange import Exchange, Member
from strikebook.matcher.journal import Journal
from strikebook.matcher.trading import refresh_display
from strikebook.schemas import events
from strikebook.schemas.wire import Event


def carry(exchange: Exchange, journal: Journal) -> None:
    """Record the whole state, beginning with carried_counters."""
    journal.record(
        events.CarriedCounters(
            date=exchange.date,
            day_open=exchange.day_open,
            provisional=exchange.provisional,
            order_id=exchange.last_order_id,
            trade_id=exchange.last_trade_id,
            priority=exchange.last_priority,
        )
    )
    _carry_reference(exchange, journal)
    for series in exchange.series.values():
        for book in series.books:
            for interest in book.interests():
                journal.record(_carried(interest, suspended=False))
    for interest in exchange.suspended:
        journal.record(_carried(interest, suspended=True))
    for timer in exchange.timers.pending():
        journal.record(
            events.CarriedTimer(deadline=timer.deadline, kind=timer.kind, subject=timer.subject)
        )


def restore(exchange: Exchange, carried: list[Event]) -> None:
    """Fill a new exchange from what `carry` recorded."""
    for event in carried:
        if isinstance(event, events.CarriedInterest):
            _restore_interest(exchange, event)
        elif isinstance(event, events.CarriedTimer):
            exchange.timers.start(event.deadline, event.kind, event.subject)
        elif isinstance(event, events.CarriedCounters):
            exchange.set_date(event.date)
            exchange.day_open = event.day_open
            exchange.provisional = event.provisional
            exchange.last_order_id = event.order_id
            exchange.last_trade_id = event.trade_id
            exchange.last_priority = event.priority
            exchange.journal.now = event.time
        else:
            _restore_reference(exchange, event)
    for series in exchange.series.values():
        for book in series.books:
            refresh_display(book)


def _carry_reference(exchange: Exchange, journal: Journal) -> None:
    for member in exchange.members.values():
        journal.record(events.MemberSet(member=member.name, role=member.role, carried=True))
    for account in exchange.accounts.values():
        _restate(account, journal)
    for option_class in exchange.classes.values():
        _restate(option_class.terms, journal)
        if exchange.day_open or exchange.provisional:
            journal.record(
                events.PhaseChanged(
                    symbol=option_class.symbol,
                    phase=option_class.phase,
                    limit_state=option_class.limit_state,
                    rule=rules.OPENING,
                    carried=True,
                )
            )
    for series in exchange.series.values():
        _restate(series.terms, journal)


def _restate(
    terms: events.AccountSet | events.ClassSet | events.SeriesListed, journal: Journal
) -> None:
    terms.carried = True
    journal.record(terms)
    terms.carried = False


def _restore_reference(exchange: Exchange, event: Event) -> None:
    if isinstance(event, events.MemberSet):
        exchange.members[event.member] = Member(event.member, event.role)
    elif isinstance(event, events.AccountSet):
        event.carried = False
        exchange.accounts[event.account] = event
    elif isinstance(event, events.ClassSet):
        event.carried = False
        exchange.add_class(event)
    elif isinstance(event, events.SeriesListed):
        event.carried = False
        exchange.add_series(event)
    elif isinstance(event, events.PhaseChanged):
        exchange.classes[event.symbol].phase = event.phase
        exchange.classes[event.symbol].limit_state = event.limit_state


def _carried(interest: Interest, suspended: bool) -> events.CarriedInterest:
    return events.CarriedInterest(
        order_id=None if interest.is_quote else interest.order_id,
        venue=interest.book.venue,
        member=interest.member,
        id=None if interest.is_quote else interest.id,
        account=interest.account,
        capacity=interest.capacity,
        series=interest.book.series,
        side=interest.side,
        price=limit_of(interest.price),
        qty=interest.qty,
        leaves=interest.leaves,
        tif=interest.tif,
        preferred=interest.preferred,
        priority=interest.priority,
        suspended=suspended,
    )


def _restore_interest(exchange: Exchange, event: events.CarriedInterest) -> None:
    interest = Interest(
        exchange.series[event.series].book(event.venue),
        event.member,
        event.account,
        event.capacity,
        event.side,
        market_price(event.side) if event.price is None else event.price,
        event.qty,
        event.order_id or 0,
        event.id or "",
        event.tif,
        event.preferred,
    )
    interest.leaves = event.leaves
    interest.priority = event.priority
    if event.suspended:
        exchange.suspended.append(interest)
    else:
        exchange.rest(interest)
