"""Entry checks that orders and quotes share. Rules 700, 708 to 710, and 714(b)."""

from strikebook.matcher import rules
from strikebook.matcher.book import Book
from strikebook.matcher.classes import OptionClass
from strikebook.matcher.rules import Reason
from strikebook.schemas.enums import Phase, Side
from strikebook.schemas.prices import MAX_PRICE, format_price


def check_terms(option_class: OptionClass, qty: int, price: int | None) -> Reason | None:
    if option_class.phase is Phase.CLOSED:
        return rules.CLASS_CLOSED
    if qty <= 0:
        return rules.BAD_QUANTITY.about(str(qty))
    if qty > option_class.terms.max_order_qty:
        return rules.TOO_LARGE.about(f"{qty} > {option_class.terms.max_order_qty}")
    if price is None:
        return None
    if not 0 < price <= MAX_PRICE:
        return rules.BAD_PRICE.about(format_price(price))
    tick = option_class.tick(price)
    if price % tick:
        return rules.OFF_TICK.about(f"{format_price(price)} in ticks of {format_price(tick)}")
    return None


def check_price_protection(book: Book, side: Side, price: int) -> Reason | None:
    terms, opposite = book.option_class.terms, book.opposite(side)
    if not opposite.shown_size or not terms.price_protection:
        return None
    best = opposite.shown_price
    through = price - best if side is Side.BUY else best - price
    if (
        through > terms.price_protection_amount
        and through * 100 > best * terms.price_protection_percent
        and book.option_class.phase is Phase.OPEN
    ):
        return rules.TOO_FAR_THROUGH.about(f"{format_price(price)} against {format_price(best)}")
    return None
