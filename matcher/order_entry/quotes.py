"""Market makers' quotes. Rules 802(c) and 804, and 722.03 for strategies."""

from strikebook.matcher import rules
from strikebook.matcher.auctions.directed import flag_if_worse
from strikebook.matcher.complex_orders.strategies import check_still_trades, find_book
from strikebook.matcher.fills.cancels import pull_quote
from strikebook.matcher.order_entry.incoming import execute
from strikebook.matcher.protections.admission import check_terms
from strikebook.matcher.protections.price_protection import check_vertical
from strikebook.matcher.protections.speed_bump import check_quote
from strikebook.matcher.protections.trips import act_on_fills, is_withdrawn
from strikebook.matcher.rules import Reason
from strikebook.matcher.state.book import Book
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import Interest
from strikebook.matcher.state.option_class import OptionClass
from strikebook.matcher.state.quoting import Quote
from strikebook.schemas.generated import commands, events
from strikebook.schemas.generated.enums import Role, Side


def enter_quote(exchange: Exchange, command: commands.Quote) -> Reason | None:
    """Emits quoted, then the trades of each side."""
    maker = exchange.members.get(command.member)
    if maker is None:
        return rules.UNKNOWN_MEMBER.about(command.member)
    found = find_book(exchange, command.series, command.legs, command.venue)
    if isinstance(found, Reason):
        return found
    book, flipped = found
    member = maker.name  # the same string object as the books' keys, so look-ups are quick
    reason = (
        check_appointment(exchange, book.option_class, member)
        or check_quote(exchange, member, book.venue)
        or check_still_trades(exchange, book)
        or _check_side(book, flipped, command.bid, command.bid_size)
        or _check_side(book, flipped, command.ask, command.ask_size)
    )
    if reason is not None:
        return reason
    bid, bid_size = command.bid or 0, command.bid_size or 0
    ask, ask_size = command.ask or 0, command.ask_size or 0
    if bid_size and ask_size and bid >= ask:
        return rules.CROSSED_QUOTE
    if flipped:
        bid, bid_size, ask, ask_size = -ask, ask_size, -bid, bid_size

    exchange.add_strategy(book)
    exchange.journal.record(
        events.Quoted(
            venue=book.venue,
            member=member,
            series=book.series,
            bid=(bid if flipped else command.bid) if bid_size else None,
            bid_size=bid_size,
            ask=(ask if flipped else command.ask) if ask_size else None,
            ask_size=ask_size,
        )
    )
    if book.exposures:
        flag_if_worse(exchange, book, member, Side.BUY, bid, bid_size)
        flag_if_worse(exchange, book, member, Side.SELL, ask, ask_size)
    contracts = 1 if book.strategy is None else book.strategy.contracts
    quote = book.set_quoted(member, (bid_size + ask_size) * contracts)
    # Both old sides go first, or a new bid could trade with the maker's own old offer.
    new_bid = _renew(exchange, quote, Side.BUY, bid, bid_size)
    new_ask = _renew(exchange, quote, Side.SELL, ask, ask_size)
    if new_bid is not None:
        execute(exchange, new_bid)
    if new_ask is not None:
        act_on_fills(exchange)
        if not is_withdrawn(exchange, new_ask):
            execute(exchange, new_ask)
    return None


def check_appointment(exchange: Exchange, option_class: OptionClass, member: str) -> Reason | None:
    if exchange.members[member].role is not Role.MARKET_MAKER:
        return rules.NOT_A_MAKER
    return None if member in option_class.makers else rules.NOT_APPOINTED


def pull_unappointed(exchange: Exchange, option_class: OptionClass) -> None:
    """Emits quote_pulled for makers that may no longer quote."""
    makers = option_class.quoting.makers()
    lost = [each for each in makers if check_appointment(exchange, option_class, each) is not None]
    for book in option_class.quoting.books(lost):
        for member in book.quoting_makers():
            reason = check_appointment(exchange, option_class, member)
            if reason is not None:
                pull_quote(exchange, book, member, reason)


def _check_side(book: Book, flipped: bool, price: int | None, size: int | None) -> Reason | None:
    if price is None if size is None else size == 0:
        return None  # withdrawn
    reason = check_terms(book, size or 0, price)  # compiled, a narrowed price would be boxed again
    if size is None or price is None:
        return rules.HALF_QUOTE
    return reason or check_vertical(book, -price if flipped else price, flipped)


def _renew(exchange: Exchange, quote: Quote, side: Side, price: int, size: int) -> Interest | None:
    """Cut the old side in place, as a replace would, or else drop it and return the new one."""
    old = quote.resting(side)
    if old is not None:
        if old.price == price and 0 < size <= old.leaves:
            exchange.resize(old, size, size)
            return None
        exchange.retire(old)
    return quote.new_side(side, price, size) if size else None
