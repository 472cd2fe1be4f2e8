"""An order or quote as it reaches its book. Rules 713 and 715(n)."""

from strikebook.matcher import rules
from strikebook.matcher.auctions.exposure_end import make_way
from strikebook.matcher.fills.cancels import cancel
from strikebook.matcher.matching.liquidity import meets_a_bar
from strikebook.matcher.matching.price_improvement import end_exposures_for
from strikebook.matcher.matching.price_priority import sweep
from strikebook.matcher.matching.remainder import ARRIVED, handle_remainder
from strikebook.matcher.protections.trips import is_withdrawn
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import Interest
from strikebook.schemas.generated import events
from strikebook.schemas.generated.enums import AddLiquidity, Side
from strikebook.schemas.values.prices import MAX_PRICE


def execute(exchange: Exchange, incoming: Interest) -> None:
    """Trades what can be traded, then handles the remainder."""
    if incoming.book.is_open:
        if incoming.book.exposures:
            make_way(exchange, incoming)
            if is_withdrawn(exchange, incoming):
                return
        # This is for an elected stop. Any other order was tested as it was entered.
        if incoming.book.barred and meets_a_bar(incoming):
            cancel(exchange, incoming, rules.MAKER_IS_BARRED)
        elif incoming.add_liquidity is None:
            sweep(exchange, incoming)
            if incoming.book.exposures and (incoming.is_immediate or incoming.is_market):
                end_exposures_for(exchange, incoming)
        else:
            _keep_passive(exchange, incoming)
    handle_remainder(exchange, incoming, ARRIVED)


def _keep_passive(exchange: Exchange, order: Interest) -> None:
    """An add-liquidity order that meets the NBBO is cancelled, or moved a tick short of it."""
    ladder, option_class = order.book.opposite(order.side), order.book.option_class
    best = ladder.national_best()
    if not order.reaches(best):
        return
    is_buy = order.side is Side.BUY
    price = option_class.tick_at_or_below(best - 1) if is_buy else option_class.tick_above(best)
    if order.add_liquidity is AddLiquidity.CANCEL or not 0 < price <= MAX_PRICE:
        cancel(exchange, order, rules.WOULD_TAKE_LIQUIDITY)
        return
    order.price = price
    exchange.journal.record(
        events.Repriced(
            order_id=order.order_id,
            member=order.member,
            id=order.id,
            price=price,
            rule=rules.ADD_LIQUIDITY,
        )
    )
