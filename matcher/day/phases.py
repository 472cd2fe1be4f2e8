"""A class's day: opening, halts, Limit States and the close. Rules 701 to 703A."""

from strikebook.matcher import editions, rules
from strikebook.matcher.day.rotation import rotate, rotate_after_the_close
from strikebook.matcher.fills.cancels import abandon_exposure, cancel
from strikebook.matcher.matching.remainder import ARRIVED, handle_remainder
from strikebook.matcher.rules import Reason
from strikebook.matcher.state.amendments import amended
from strikebook.matcher.state.book import Book
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.option_class import OptionClass
from strikebook.schemas.generated import commands, events
from strikebook.schemas.generated.enums import (
    LimitStateStops,
    Market,
    MarketState,
    OpeningMarket,
    Phase,
    Place,
    TimerKind,
    UnderlyingState,
)
from strikebook.schemas.values.prices import MAX_PRICE
from strikebook.schemas.values.times import new_york_time
from strikebook.schemas.values.trading_hours import close_on


def report_underlying(exchange: Exchange, command: commands.Underlying) -> Reason | None:
    """Emits underlying_reported, then phase_changed and its effects if the class's state moves."""
    option_class = exchange.classes.get(command.symbol)
    if option_class is None:
        return rules.UNKNOWN_CLASS.about(command.symbol)
    prices = [price for price in (command.price, command.bid, command.ask) if price is not None]
    if not all(0 < price <= MAX_PRICE for price in prices):
        return rules.BAD_PRICE
    state = command.state
    report = events.UnderlyingReported(**amended(None, command))
    exchange.journal.record(report)
    if prices:
        option_class.stock = report
        for book in option_class.stock_strategies:
            exchange.touch(book)
    if state is UnderlyingState.OPEN:
        if _opens_class(option_class, command.market) and not exchange.market_halted:
            _open(exchange, option_class)
    elif state is UnderlyingState.HALTED:
        _halt(exchange, option_class, rules.HALTED)
    else:
        _set_limit_state(exchange, option_class, state is not UnderlyingState.NORMAL)
    return None


def halt_market(exchange: Exchange, command: commands.MarketHalt) -> Reason | None:
    """Emits market_halted, then phase_changed. Each class reopens when its underlying does."""
    exchange.market_halted = command.state is MarketState.HALTED
    exchange.journal.record(events.MarketHalted(state=command.state, rule=rules.MARKET_HALT))
    if exchange.market_halted:
        for option_class in exchange.classes.values():
            _halt(exchange, option_class, rules.MARKET_IS_HALTED)
    return None


def order_rotation(exchange: Exchange, command: commands.Rotation) -> Reason | None:
    """Emits rotation_ordered. After the close the class trades once, and stays closed."""
    option_class = exchange.classes.get(command.symbol)
    if option_class is None:
        return rules.UNKNOWN_CLASS.about(command.symbol)
    if exchange.market_halted:
        return rules.MARKET_IS_HALTED
    is_closed = option_class.phase is Phase.CLOSED
    rule = rules.CLOSE if is_closed else rules.OPENING
    exchange.journal.record(events.RotationOrdered(symbol=command.symbol, rule=rule))
    _open(exchange, option_class)
    if is_closed:
        rotate_after_the_close(exchange, exchange.books(option_class))
    return None


def schedule_close(exchange: Exchange, option_class: OptionClass) -> None:
    if option_class.phase is not Phase.CLOSED:
        close = option_class.terms.close_time
        if exchange.edition.has(editions.SHORT_DAYS_CLOSE_EARLY):
            close = close_on(exchange.date, close)
        deadline = new_york_time(exchange.date, close)
        exchange.timers.start(deadline, TimerKind.CLASS_CLOSE, option_class.symbol)


def close_class(exchange: Exchange, symbol: str) -> None:
    """Emits phase_changed. Interest gathers again, for an ordered rotation or another day."""
    _stop_trading(exchange, exchange.classes[symbol], Phase.CLOSED, rules.CLOSED)


def interrupt_exposures(exchange: Exchange, book: Book, reason: Reason) -> None:
    """With trading stopped, auctions are cancelled. Directed and other exposed orders rest."""
    for exposure in list(book.exposures.values()):
        order = exposure.order
        is_kept = order.direction is not None and exchange.edition.has(
            editions.DIRECTED_ORDERS_OUTLIVE_THE_PIM
        )
        if exposure.is_auction and not is_kept:
            cancel(exchange, order, reason)
            continue
        abandon_exposure(exchange, exposure, reason)
        exchange.undirect(order)
        if order.cancel_reason is not None and is_kept:
            cancel(exchange, order, order.cancel_reason)
        handle_remainder(exchange, order, ARRIVED)


def _open(exchange: Exchange, option_class: OptionClass) -> None:
    if option_class.phase is Phase.PRE_OPEN or option_class.phase is Phase.HALTED:
        _enter_phase(exchange, option_class, Phase.OPEN, rules.OPENING)
        for book in exchange.books(option_class):
            rotate(exchange, book)


def _halt(exchange: Exchange, option_class: OptionClass, reason: Reason) -> None:
    if option_class.phase is Phase.PRE_OPEN or option_class.phase is Phase.OPEN:
        if exchange.edition.has(editions.HALT_ENDS_LIMIT_STATE):
            option_class.limit_state = False
        _stop_trading(exchange, option_class, Phase.HALTED, reason)


def _stop_trading(
    exchange: Exchange, option_class: OptionClass, phase: Phase, reason: Reason
) -> None:
    _enter_phase(exchange, option_class, phase, reason.rule)
    for book in exchange.books(option_class):
        interrupt_exposures(exchange, book, reason)
        exchange.touch(book)


def _opens_class(option_class: OptionClass, market: Market) -> bool:
    is_any = option_class.terms.opening_market is OpeningMarket.FIRST
    return is_any or market is option_class.opening_market()


def _set_limit_state(exchange: Exchange, option_class: OptionClass, limit_state: bool) -> None:
    if limit_state == option_class.limit_state:
        return
    option_class.limit_state = limit_state
    _enter_phase(exchange, option_class, option_class.phase, rules.LIMIT_STATE)
    cancels_stops = option_class.terms.limit_state_stops is LimitStateStops.CANCEL
    for book in exchange.books(option_class):
        exchange.touch(book)
        for order in book.orders() if limit_state else []:
            if order.place is not Place.STOP:
                if order.is_market:
                    cancel(exchange, order, rules.MARKET_IN_LIMIT_STATE)
            elif cancels_stops:
                cancel(exchange, order, rules.STOP_IN_LIMIT_STATE)


def _enter_phase(exchange: Exchange, option_class: OptionClass, phase: Phase, rule: str) -> None:
    option_class.phase = phase
    exchange.journal.record(
        events.PhaseChanged(
            symbol=option_class.symbol, phase=phase, limit_state=option_class.limit_state, rule=rule
        )
    )
