"""A maker's IOC does not trade with its own quote. Rule 804.03."""

from strikebook.matcher import editions, rules
from strikebook.matcher.complex_orders.leg_markets import Tranche
from strikebook.matcher.fills.allocation import Allotment, Fill
from strikebook.matcher.fills.cancels import pull_quote
from strikebook.matcher.state.book import Book
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import Interest, opposite_of
from strikebook.matcher.state.ladder import Ladder


def pull_own_quote(exchange: Exchange, order: Interest, fills: list[Fill]) -> bool:
    """Emits quote_pulled if these fills would reach one. The order must then be planned again."""
    if not exchange.edition.has(editions.MAKERS_IOC_PULLS_ITS_QUOTE):
        return False
    book = _where_it_meets_one(order, fills)
    if book is not None:
        pull_quote(exchange, book, order.member, rules.OWN_IOC)
    return book is not None


def _where_it_meets_one(order: Interest, fills: list[Fill]) -> Book | None:
    legged = 0
    for fill in fills:
        if isinstance(fill, Allotment):
            if fill.interest.is_quote and fill.interest.member == order.member:
                return order.book
        elif isinstance(fill, Tranche):
            legged += fill.qty
            for leg in order.book.legs():
                side = opposite_of(leg.side(order.side))
                ladder, quote = leg.book.ladder(side), leg.book.resting_quote(order.member, side)
                if quote is not None and legged * abs(leg.ratio) > _ahead_of(quote, ladder):
                    return leg.book
    return None


def _ahead_of(quote: Interest, ladder: Ladder) -> int:
    ahead = 0
    for level in reversed(ladder.levels):
        if level.price == quote.price:
            return ahead + level.customers.shown
        ahead += level.firm
    return ahead
