"""Changes after the fact: busts, Rule 720, and corporate actions, Rule 715(r).

The matcher keeps no trades or holdings. The projections apply these events to them.
"""

from strikebook.matcher import rules
from strikebook.matcher.classes import OptionClass
from strikebook.matcher.exchange import Exchange
from strikebook.matcher.rules import Reason
from strikebook.matcher.settling import settle
from strikebook.matcher.withdrawal import cancel, pull_quote
from strikebook.schemas import commands, events
from strikebook.schemas.enums import TimeInForce
from strikebook.schemas.prices import CENT, MAX_PRICE
from strikebook.schemas.routing import IDS_PER_SHARD
from strikebook.schemas.symbols import Contract, format_series


def bust(exchange: Exchange, command: commands.Bust) -> Reason | None:
    """Emits trade_corrected. The orders of a void trade do not come back."""
    trade_id, last = command.trade_id, exchange.last_trade_id
    if not last - last % IDS_PER_SHARD < trade_id <= last:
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
    return None


def adjust_class(exchange: Exchange, command: commands.CorporateAction) -> Reason | None:
    """Emits class_adjusted and cancelled; for a split also holding_adjusted and series_listed."""
    option_class = exchange.classes.get(command.symbol)
    if option_class is None:
        return rules.UNKNOWN_CLASS.about(command.symbol)
    factor = None if command.split is None else _factor(command.split)
    if factor == 0:
        return rules.BAD_VALUE.about("split is not a whole-number split, such as 2:1")
    replacements = [] if factor is None else _replacements(exchange, option_class, factor)
    if isinstance(replacements, Reason):
        return replacements
    books = exchange.books(option_class)
    if factor is not None and any(book.routed for book in books):
        return rules.IS_ROUTED.about("its result must come before the split")

    exchange.journal.record(events.ClassAdjusted(symbol=command.symbol, split=factor))
    action_seq = exchange.journal.seq
    for book in books:
        # After a split the old series is gone, so nothing at all can stay on its book.
        for member in [] if factor is None else book.quoting_makers():
            pull_quote(exchange, book, member, rules.CONTRACT_ADJUSTED)
        for order in book.orders():
            if factor is not None or order.tif in (TimeInForce.GTC, TimeInForce.GTD):
                cancel(exchange, order, rules.CONTRACT_ADJUSTED)
    exchange.suspended = [
        each for each in exchange.suspended if each.book.option_class is not option_class
    ]
    if factor is not None:
        settle(exchange)
        _split(exchange, option_class, replacements, factor, action_seq)
    return None


def _factor(split: str) -> int:
    """New shares for each old one, or 0 if that is not a whole number above 1."""
    parts = [part.strip() for part in split.split(":")]
    if len(parts) != 2 or not all(p.isascii() and p.isdecimal() and len(p) < 5 for p in parts):
        return 0
    new, old = int(parts[0]), int(parts[1])
    return new // old if 0 < old < new and new % old == 0 else 0


def _replacements(
    exchange: Exchange, option_class: OptionClass, factor: int
) -> list[events.SeriesListed] | Reason:
    """A new series for each old one, in order. A strike that does not divide goes to the cent."""
    new: dict[str, events.SeriesListed] = {}
    for series in exchange.series_by_class[option_class.symbol]:
        old = series.terms
        strike = old.strike // factor
        if old.strike % (10 * factor):
            strike = (2 * old.strike + CENT * factor) // (2 * CENT * factor) * CENT
        name = (
            format_series(Contract(old.symbol, old.expiry, old.put_call, strike)) if strike else ""
        )
        if not name or name in new:
            return rules.BAD_VALUE.about(f"split leaves {old.series} no strike of its own")
        new[name] = events.SeriesListed(
            series=name,
            symbol=old.symbol,
            expiry=old.expiry,
            put_call=old.put_call,
            strike=strike,
            multiplier=old.multiplier,
        )
    return list(new.values())


def _split(
    exchange: Exchange,
    option_class: OptionClass,
    replacements: list[events.SeriesListed],
    factor: int,
    action_seq: int,
) -> None:
    symbol = option_class.symbol
    old = list(exchange.series_by_class[symbol])
    renames = [(was.terms.series, now.series) for was, now in zip(old, replacements, strict=True)]
    for series, new_series in [(symbol, symbol), *renames]:
        exchange.journal.record(
            events.HoldingAdjusted(
                action_seq=action_seq, series=series, new_series=new_series, factor=factor
            )
        )
    exchange.drop_series(old)
    option_class.stock = None
    for terms in replacements:
        exchange.add_series(terms)
        exchange.journal.record(terms)
