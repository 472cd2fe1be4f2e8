"""Which of an order's terms go together, and when it may arrive. Rules 715 and 703A(b)."""

from strikebook.matcher import rules
from strikebook.matcher.admission import check_price_protection, check_terms
from strikebook.matcher.book import Book
from strikebook.matcher.rules import Reason
from strikebook.schemas import commands
from strikebook.schemas.enums import Phase, TimeInForce


def check_order(book: Book, order: commands.Order, date: int) -> Reason | None:
    option_class, tif = book.option_class, order.tif
    reason = check_terms(book, order.qty, order.price)
    if reason is not None:
        return reason
    if (conflict := _conflict(order)) is not None:
        return rules.BAD_COMBINATION.about(conflict)
    if order.expire_date is not None and order.expire_date < date:
        return rules.DATE_ENDED
    if tif is TimeInForce.OPENING and option_class.phase is Phase.OPEN:
        return rules.NOT_BEFORE_OPENING
    if order.stop_price is not None:
        # Price protection does not apply: today's market says nothing of the one that elects it.
        reason = check_terms(book, order.qty, order.stop_price)
        return reason or (rules.STOP_IN_LIMIT_STATE if option_class.limit_state else None)
    if order.price is not None:
        return check_price_protection(book, order.side, order.price)
    if tif is TimeInForce.GTC or tif is TimeInForce.GTD:
        return rules.LASTING_MARKET_ORDER
    return rules.MARKET_IN_LIMIT_STATE if option_class.limit_state else None


def unsupported(order: commands.Order) -> str | None:
    """The first field that asks for something which this matcher cannot do."""
    if order.directed_to is not None:
        return "directed_to"
    return "block" if order.block else None


def _conflict(order: commands.Order) -> str | None:
    tif = order.tif
    is_immediate = tif is TimeInForce.IOC or tif is TimeInForce.FOK
    is_contingent = order.all_or_none or order.min_qty is not None
    is_market, is_stop = order.price is None, order.stop_price is not None
    if order.legs is None:
        if order.price_improvement:
            return "price_improvement is for complex orders"
    elif is_stop or order.iso or tif is TimeInForce.OPENING:
        return "a complex order cannot be a stop, an ISO or opening-only"
    elif order.display_qty is not None or order.add_liquidity is not None:
        return "a complex order cannot be a reserve or add-liquidity order"
    if (tif is TimeInForce.GTD) != (order.expire_date is not None):
        return "tif gtd and expire_date need each other"
    if tif is TimeInForce.OPENING and (is_stop or is_contingent):
        return "stop, all-or-none and minimum-quantity orders take no part in a rotation"
    if order.min_qty is not None:
        if order.all_or_none:
            return "min_qty with all_or_none"
        if not 0 < order.min_qty <= order.qty:
            return "min_qty is not from 1 to qty"
    if order.display_qty is not None:
        if is_market or is_immediate or is_contingent:
            return "display_qty on an order that is never displayed"
        if not 0 < order.display_qty <= order.qty:
            return "display_qty is not from 1 to qty"
    if order.iso and (is_market or is_stop or tif is TimeInForce.OPENING):
        return "an ISO is a limit order that trades on arrival"
    if order.add_liquidity is not None:
        if is_market or is_immediate or is_contingent:
            return "add_liquidity on an order that is never displayed"
        if is_stop or order.iso or tif is TimeInForce.OPENING:
            return "add_liquidity on an order that is meant to trade as it enters"
    return None
