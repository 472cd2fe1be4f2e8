"""Voiding or repricing a trade. Rule 720.

The matcher keeps no trades, but for the last price that elects stops. The projections apply the
event to the rest.
"""

from strikebook.matcher import editions, rules
from strikebook.matcher.rules import Reason
from strikebook.matcher.state.exchange import Exchange
from strikebook.schemas.generated import commands, events
from strikebook.schemas.generated.enums import Venue
from strikebook.schemas.values.prices import MAX_PRICE


def bust(exchange: Exchange, command: commands.Bust) -> Reason | None:
    """Emits trade_corrected. The orders of a void trade do not come back."""
    trade_id = command.trade_id
    if command.last_in is not None:
        if trade_id:
            return rules.BAD_COMBINATION.under(rules.BUST).about("trade_id with last_in")
        if not (trade_id := _last_trade(exchange, command.last_in)):
            return rules.NO_LAST_TRADE.about(command.last_in)
    if not exchange.has_trade(trade_id):
        return rules.UNKNOWN_TRADE.about(str(trade_id))
    if trade_id in exchange.void_trades:
        return rules.VOID_TRADE.about(str(trade_id))
    if command.price is None:
        exchange.void_trades[trade_id] = None
    elif not 0 < command.price <= MAX_PRICE:
        return rules.BAD_PRICE
    exchange.journal.record(
        events.TradeCorrected(trade_id=trade_id, price=command.price, rule=rules.BUST)
    )
    book = exchange.last_trades.get(trade_id)
    if book and book.last_price and exchange.edition.has(editions.BUST_CLEARS_LAST_PRICE):
        book.set_last_price(command.price or 0)
        exchange.touch(book)
    return None


def _last_trade(exchange: Exchange, name: str) -> int:
    """Returns 0 if there is none. Edition 1's snapshots do not keep it."""
    series = exchange.series.get(name)
    if series is None or not exchange.edition.has(editions.BUST_CLEARS_LAST_PRICE):
        return 0
    book = series.book(Venue.ISE)
    return book.last_trade_id if book.last_price else 0
