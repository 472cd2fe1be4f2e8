"""Inputs to the position reports of Rules 412 to 415.

The matcher only checks and records them. The projections add holdings up.
"""

from strikebook.matcher import rules
from strikebook.matcher.exchange import Exchange
from strikebook.matcher.rules import Reason
from strikebook.schemas import commands, events
from strikebook.schemas.prices import MAX_QUANTITY, UNIT_DELTA


def set_position(exchange: Exchange, command: commands.Position) -> Reason | None:
    """Emits position_set."""
    if command.account not in exchange.accounts:
        return rules.UNKNOWN_ACCOUNT.about(command.account)
    if (command.series is None) == (command.symbol is None):
        return rules.ONE_INSTRUMENT.about("series or symbol")
    if command.series is not None and command.series not in exchange.series:
        return rules.UNKNOWN_SERIES.about(command.series)
    if command.symbol is not None and command.symbol not in exchange.classes:
        return rules.UNKNOWN_CLASS.about(command.symbol)
    if abs(command.qty) > MAX_QUANTITY:
        return rules.BAD_VALUE.about("qty")
    held = command.series or command.symbol or ""
    exchange.journal.record(
        events.PositionSet(account=command.account, series=held, qty=command.qty)
    )
    return None


def set_delta(exchange: Exchange, command: commands.Delta) -> Reason | None:
    """Emits delta_set."""
    if command.series not in exchange.series:
        return rules.UNKNOWN_SERIES.about(command.series)
    if abs(command.delta) > UNIT_DELTA:
        return rules.BAD_VALUE.about("delta")
    exchange.journal.record(events.DeltaSet(series=command.series, delta=command.delta))
    return None
