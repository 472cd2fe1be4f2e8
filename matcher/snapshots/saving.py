"""The matcher's state as events. restoring.py reads them back.

A day's close records these in the events log, so that the next day replays alone. A snapshot is
the same events in a file.
"""

from typing import Final

from strikebook.matcher import editions, rules
from strikebook.matcher.risk_counts import Window
from strikebook.matcher.state.book import Book
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import Interest, limit_of
from strikebook.matcher.state.journal import Journal
from strikebook.schemas.generated import events
from strikebook.schemas.wire import Event

# Keeps each event far below the size of a Kafka record.
AMOUNTS_PER_EVENT: Final = 4096


def record_state(exchange: Exchange, journal: Journal) -> None:
    """Record the whole state, beginning with carried_counters."""
    journal.record(
        events.CarriedCounters(
            date=exchange.date,
            day_open=exchange.day_open,
            provisional=exchange.provisional,
            order_id=exchange.last_order_id,
            trade_id=exchange.last_trade_id,
            priority=exchange.last_priority,
            package_id=exchange.last_package_id,
            market_halted=exchange.market_halted,
        )
    )
    if exchange.edition.number != editions.FIRST:
        journal.record(events.EditionSet(edition=exchange.edition.number, carried=True))
    _record_reference(exchange, journal)
    record_protections(exchange, journal)
    for book in exchange.all_books():
        _record_book(book, journal)
    for interest in exchange.suspended:
        _record_interest(interest, True, journal)
    for maker in exchange.elected_makers:
        journal.record(events.DirectedElected(member=maker, rule=rules.DIRECTED, carried=True))
    for trade_id in exchange.void_trades:
        journal.record(events.TradeCorrected(trade_id=trade_id, rule=rules.BUST, carried=True))
    if exchange.revision or exchange.rows_by_attempt:
        journal.record(
            events.CarriedLoads(
                loads=exchange.loads,
                revision=exchange.revision,
                attempts=tuple(exchange.rows_by_attempt),
                rows=tuple(exchange.rows_by_attempt.values()),
            )
        )
    for timer in exchange.timers.pending():
        journal.record(
            events.CarriedTimer(deadline=timer.deadline, kind=timer.kind, subject=timer.subject)
        )


def _restate(terms: Event, journal: Journal) -> None:
    setattr(terms, "carried", True)  # noqa: B010 (no base class has the field)
    journal.record(terms)
    setattr(terms, "carried", False)  # noqa: B010


def _record_reference(exchange: Exchange, journal: Journal) -> None:
    for member in exchange.members.values():
        journal.record(events.MemberSet(member=member.name, role=member.role, carried=True))
    for account in exchange.accounts.values():
        _restate(account, journal)
    for option_class in exchange.classes.values():
        _restate(option_class.terms, journal)
        if option_class.stock is not None:
            _restate(option_class.stock, journal)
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
    for given in exchange.roots.values():
        for each in given:
            _restate(each, journal)
    for series in exchange.series.values():
        _restate(series.terms, journal)


def record_protections(exchange: Exchange, journal: Journal) -> None:
    _restate(exchange.risk.defaults, journal)
    for program in exchange.risk.programs():
        if program.terms is not None:
            _restate(program.terms, journal)
        journal.record(
            events.CarriedRisk(
                member=program.member,
                risk_group=program.group,
                venue=program.venue,
                tripped=program.tripped,
                resets=program.resets,
            )
        )
        _record_windows(program.windows, journal)
    for guard in exchange.guards.values():
        _restate(guard.terms, journal)
        _record_windows(guard.windows, journal)
    for kill in exchange.risk.kills.values():
        _restate(kill, journal)
    for (maker, venue), bump in exchange.risk.bumps.items():
        _restate(bump.terms, journal)
        _record_windows([bump.window], journal)
        if bump.is_engaged:
            rule = rules.SPEED_BUMP.rule
            journal.record(
                events.SpeedBumpEngaged(member=maker, venue=venue, rule=rule, carried=True)
            )


def _record_windows(windows: list[Window], journal: Journal) -> None:
    for number, window in enumerate(windows):
        for start in range(window.start, len(window.times), AMOUNTS_PER_EVENT):
            times = tuple(window.times[start : start + AMOUNTS_PER_EVENT])
            amounts = tuple(window.amounts[start : start + AMOUNTS_PER_EVENT])
            journal.record(events.CarriedWindow(number=number, times=times, amounts=amounts))


def _record_book(book: Book, journal: Journal) -> None:
    if book.strategy is not None:
        journal.record(events.CarriedStrategy(venue=book.venue, strategy=book.series))
    away_bid, away_ask = limit_of(book.bids.away), limit_of(book.asks.away)
    quoted = book.quoted()
    if book.last_price or quoted or away_bid or away_ask:
        journal.record(
            events.CarriedBook(
                venue=book.venue,
                series=book.series,
                last_price=book.last_price or None,
                away_bid=away_bid,
                away_ask=away_ask,
                makers=tuple(quoted),
                quoted=tuple(quoted.values()),
            )
        )
    if book.last_price and book.edition.has(editions.BUST_CLEARS_LAST_PRICE):
        journal.record(events.CarriedLastTrade(trade_id=book.last_trade_id))
    for interest in book.interests():
        _record_interest(interest, False, journal)
        if interest.exposure is not None and interest.exposure.order is interest:
            _restate(interest.exposure.terms, journal)
        if interest.direction is not None:
            _restate(interest.direction, journal)


def _record_interest(interest: Interest, suspended: bool, journal: Journal) -> None:
    journal.record(_carried(interest, suspended))
    if interest.is_marked:
        rule = rules.COMPLEX_EXPOSURE
        journal.record(events.Marked(order_id=interest.order_id, rule=rule, carried=True))


def _carried(interest: Interest, suspended: bool) -> events.CarriedInterest:
    exposure, pending = interest.exposure, interest.cancel_reason
    return interest.as_carried_interest(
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
        priority=interest.priority,
        suspended=suspended,
        place=interest.place,
        shown=interest.shown,
        responds_to=None if exposure is None else exposure.order.order_id,
        cancel_reason=None if pending is None else pending.text,
        cancel_rule=None if pending is None else pending.rule,
        flipped=interest.flipped,
    )
