"""Fills a new exchange from the events that `record_state` recorded."""

from strikebook.matcher.complex_orders import legging_orders
from strikebook.matcher.complex_orders.strategies import find_book
from strikebook.matcher.fills import top_of_book
from strikebook.matcher.matching.exposure import attach, join
from strikebook.matcher.protections.quote_protection import add_guard
from strikebook.matcher.risk_counts import Window
from strikebook.matcher.rules import Reason
from strikebook.matcher.state.book import Book
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import Interest, market_price
from strikebook.matcher.state.member import Member
from strikebook.schemas.generated import events
from strikebook.schemas.generated.enums import Place, TimerKind, Venue
from strikebook.schemas.wire import Event


def restore(exchange: Exchange, carried: list[Event]) -> None:
    # Some events complete the book, the order or the risk count that the event before them began.
    book: Book | None = None
    windows: list[Window] = []
    order: Interest | None = None
    for event in carried:
        if "carried" in event.FIELDS:
            setattr(event, "carried", False)  # noqa: B010 (no base class has the field)
        if isinstance(event, events.CarriedInterest):
            order = _restore_interest(exchange, event)
        elif isinstance(event, events.Exposed) and order is not None:
            attach(exchange, order, event)
        elif isinstance(event, events.Marked) and order is not None:
            order.is_marked = True
        elif isinstance(event, events.Directed) and order is not None:
            order.direction = event
            exchange.note_directed(order)
        elif isinstance(event, events.CarriedBook):
            book = _restore_book(exchange, event)
        elif isinstance(event, events.CarriedLastTrade) and book is not None:
            exchange.set_last_trade(book, event.trade_id)
        elif isinstance(event, events.CarriedRisk):
            program = exchange.risk.own(event.member, event.risk_group, event.venue)
            program.tripped, program.resets = event.tripped, event.resets
            windows = program.windows
        elif isinstance(event, events.QuoteLimitsSet):
            windows = add_guard(exchange, event).windows
        elif isinstance(event, events.SpeedBumpSet):
            windows = [exchange.risk.set_bump(event).window]
        elif isinstance(event, events.CarriedWindow):
            window = windows[event.number]
            window.times += event.times
            window.amounts += event.amounts
            window.total += sum(event.amounts)
        else:
            _restore_reference(exchange, event)
            _restore_day(exchange, event)
    _restore_displays(exchange)
    exchange.directed = dict(sorted(exchange.directed.items(), key=lambda item: item[0]))
    exchange.require_all_placed()


def _restore_displays(exchange: Exchange) -> None:
    books = exchange.all_books()
    for book in books:
        legging_orders.reprice(exchange, book)
    for book in books:
        book.bids.legging, book.asks.legging = legging_orders.choose(book)
        top_of_book.refresh(book)
    while exchange.first_touched is not None:
        exchange.untouch_first()


def _book(exchange: Exchange, name: str, venue: Venue) -> Book:
    if " " not in name:
        return exchange.series[name].book(venue)
    found = find_book(exchange, None, name, venue)
    assert not isinstance(found, Reason)
    return found[0]


def _restore_reference(exchange: Exchange, event: Event) -> None:
    if isinstance(event, events.MemberSet):
        exchange.members[event.member] = Member(event.member, event.role)
    elif isinstance(event, events.AccountSet):
        exchange.accounts[event.account] = event
    elif isinstance(event, events.ClassSet):
        exchange.add_class(event)
    elif isinstance(event, events.RootSet):
        exchange.roots.setdefault(event.root, []).append(event)
    elif isinstance(event, events.SeriesListed):
        exchange.add_series(event)
    elif isinstance(event, events.ExchangeSet):
        exchange.risk.set_defaults(event)
    elif isinstance(event, events.RiskLimitsSet):
        exchange.risk.set_limits(event)
    elif isinstance(event, events.KillSwitchEngaged):
        exchange.risk.kill(event)
    elif isinstance(event, events.SpeedBumpEngaged):
        exchange.risk.bumps[event.member, event.venue].is_engaged = True
    elif isinstance(event, events.TradeCorrected):
        exchange.void_trades[event.trade_id] = None
    elif isinstance(event, events.EditionSet):
        exchange.edition.number = event.edition
    elif isinstance(event, events.CarriedLoads):
        exchange.loads, exchange.revision = event.loads, event.revision
        exchange.rows_by_attempt = dict(zip(event.attempts, event.rows, strict=True))


def _restore_day(exchange: Exchange, event: Event) -> None:
    if isinstance(event, events.CarriedCounters):
        exchange.set_date(event.date)
        exchange.day_open = event.day_open
        exchange.provisional = event.provisional
        exchange.market_halted = event.market_halted
        exchange.last_order_id = event.order_id
        exchange.last_trade_id = event.trade_id
        exchange.last_package_id = event.package_id
        exchange.last_priority = event.priority
        exchange.journal.now = event.time
    elif isinstance(event, events.PhaseChanged):
        exchange.classes[event.symbol].phase = event.phase
        exchange.classes[event.symbol].limit_state = event.limit_state
    elif isinstance(event, events.UnderlyingReported):
        exchange.classes[event.symbol].stock = event
    elif isinstance(event, events.CarriedStrategy):
        exchange.add_strategy(_book(exchange, event.strategy, event.venue))
    elif isinstance(event, events.DirectedElected):
        exchange.elected_makers[event.member] = None
    elif isinstance(event, events.CarriedTimer):
        if event.kind is TimerKind.BAR_END:
            exchange.bar(exchange.directed[int(event.subject)], event.deadline)
        else:
            exchange.timers.start(event.deadline, event.kind, event.subject)


def _restore_book(exchange: Exchange, event: events.CarriedBook) -> Book:
    book = _book(exchange, event.series, event.venue)
    book.set_last_price(event.last_price or 0)
    book.bids.away = event.away_bid or book.bids.absent
    book.asks.away = event.away_ask or book.asks.absent
    book.set_all_quoted(dict(zip(event.makers, event.quoted, strict=True)))
    return book


def _restore_interest(exchange: Exchange, event: events.CarriedInterest) -> Interest:
    interest = Interest(
        _book(exchange, event.series, event.venue),
        event.member,
        event.account,
        event.capacity,
        event.side,
        market_price(event.side) if event.price is None else event.price,
        event.qty,
        event.order_id or 0,
        event.id or "",
    )
    interest.take_terms_of_carried_interest(event)
    interest.flipped = event.flipped
    interest.leaves = event.leaves
    interest.shown = event.shown
    interest.priority = event.priority
    interest.place = event.place
    if event.cancel_reason is not None and event.cancel_rule is not None:
        interest.cancel_reason = Reason(event.cancel_rule, event.cancel_reason)
    if interest.is_quote:
        interest.book.quote_of(interest.member).take(interest)
    if event.suspended:
        exchange.suspended.append(interest)
        return interest
    if not interest.is_quote:
        exchange.admit(interest)
    if event.place is Place.RESPONSE or event.place is Place.CONTRA:
        join(exchange.exposures[event.responds_to or 0], interest, event.place)
    else:
        exchange.rest(interest, event.place)
    return interest
