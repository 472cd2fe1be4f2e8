"""When the protections act, once they have tripped. Rules 714(d)(2) and 804(g)."""

from strikebook.matcher import editions, rules
from strikebook.matcher.fills.cancels import pull_quote
from strikebook.matcher.protections import member_risk, quote_protection
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import Interest
from strikebook.schemas.generated.enums import Place


def act_on_fills(exchange: Exchange) -> None:
    """Acts on trips between two turns to trade in one command. `follow_up` acts at its end.

    A count of orders waits for that, since the order that tipped it trades first.
    """
    if exchange.edition.has(editions.PROTECTIONS_ACT_AT_ONCE):
        if exchange.risk.trips:
            member_risk.enforce(exchange, of_contracts_only=True)
        if exchange.guards_hit:
            quote_protection.enforce(exchange)


def is_withdrawn(exchange: Exchange, waiting: Interest) -> bool:
    """Returns whether a trip took the waiting interest. Emits quote_pulled for a quote."""
    book = waiting.book
    if not waiting.is_quote or book.has_quoted(waiting.member):
        return waiting.place is Place.GONE
    reason = rules.QUOTE_LIMIT if book.strategy is None else rules.COMPLEX_QUOTE_LIMIT
    pull_quote(exchange, book, waiting.member, reason, waiting.side)
    return True
