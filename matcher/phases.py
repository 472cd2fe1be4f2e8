"""A class's day: opening, halts, Limit States and the close. Rules 701, 702 and 703A."""

from strikebook.matcher import rules
from strikebook.matcher.classes import OptionClass
from strikebook.matcher.exchange import Exchange
from strikebook.matcher.opening import rotate, waiting_market_orders
from strikebook.matcher.rules import Reason
from strikebook.matcher.trading import cancel
from strikebook.schemas import commands, events
from strikebook.schemas.enums import Market, OpeningMarket, Phase, TimerKind, UnderlyingState
from strikebook.schemas.prices import MAX_PRICE
from strikebook.schemas.times import new_york_time


def report_underlying(exchange: Exchange, command: commands.Underlying) -> Reason | None:
    """Emits underlying_reported, then phase_changed and its effects if the class's state moves."""
    option_class = exchange.classes.get(command.symbol)
    if option_class is None:
        return rules.UNKNOWN_CLASS.about(command.symbol)
    if command.price is not None and not 0 < command.price <= MAX_PRICE:
        return rules.BAD_PRICE
    state, phase = command.state, option_class.phase
    exchange.journal.record(
        events.UnderlyingReported(
            symbol=command.symbol, state=state, market=command.market, price=command.price
        )
    )
    if state is UnderlyingState.OPEN:
        is_waiting = phase is Phase.PRE_OPEN or phase is Phase.HALTED
        if is_waiting and _opens_class(option_class, command.market):
            _enter_phase(exchange, option_class, Phase.OPEN, rules.OPENING)
            for book in exchange.books(option_class):
                rotate(exchange, book)
    elif state is UnderlyingState.HALTED:
        if phase is Phase.PRE_OPEN or phase is Phase.OPEN:
            _enter_phase(exchange, option_class, Phase.HALTED, rules.HALT)
    else:
        _set_limit_state(exchange, option_class, state is not UnderlyingState.NORMAL)
    return None


def schedule_close(exchange: Exchange, option_class: OptionClass) -> None:
    if option_class.phase is not Phase.CLOSED:
        deadline = new_york_time(exchange.date, option_class.terms.close_time)
        exchange.timers.start(deadline, TimerKind.CLASS_CLOSE, option_class.symbol)


def close_class(exchange: Exchange, symbol: str) -> None:
    """Emits phase_changed. Orders stay until the day closes, and can still be cancelled."""
    _enter_phase(exchange, exchange.classes[symbol], Phase.CLOSED, rules.CLOSE)


def _opens_class(option_class: OptionClass, market: Market) -> bool:
    is_any = option_class.terms.opening_market is OpeningMarket.FIRST
    return is_any or market is option_class.opening_market()


def _set_limit_state(exchange: Exchange, option_class: OptionClass, limit_state: bool) -> None:
    if limit_state == option_class.limit_state:
        return
    option_class.limit_state = limit_state
    _enter_phase(exchange, option_class, option_class.phase, rules.LIMIT_STATE)
    if limit_state:
        for book in exchange.books(option_class):
            for order in waiting_market_orders(book):
                cancel(exchange, order, rules.MARKET_IN_LIMIT_STATE)


def _enter_phase(exchange: Exchange, option_class: OptionClass, phase: Phase, rule: str) -> None:
    option_class.phase = phase
    exchange.journal.record(
        events.PhaseChanged(
            symbol=option_class.symbol, phase=phase, limit_state=option_class.limit_state, rule=rule
        )
    )
