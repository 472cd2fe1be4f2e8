"""Directed Orders. Rule 811(b) to (e), in the filing's own order."""

from strikebook.matcher import editions, rules
from strikebook.matcher.auctions.exposure_end import make_way
from strikebook.matcher.complex_orders.leg_markets import leg_net
from strikebook.matcher.complex_orders.strategies import may_leg_in
from strikebook.matcher.fills.cancels import end_exposure
from strikebook.matcher.matching.exposure import expose
from strikebook.matcher.matching.maker_last import trade_with_maker_last, trade_with_others
from strikebook.matcher.matching.remainder import ARRIVED, handle_remainder
from strikebook.matcher.protections.admission import check_maker
from strikebook.matcher.rules import Reason
from strikebook.matcher.state.book import Book
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import Exposure, Interest, limit_of, opposite_of
from strikebook.schemas.generated import commands, events
from strikebook.schemas.generated.enums import (
    Mechanism,
    Place,
    Role,
    Side,
)
from strikebook.schemas.values.prices import format_price
from strikebook.schemas.values.times import MILLISECOND


def elect(exchange: Exchange, command: commands.AcceptDirected) -> Reason | None:
    """(b): emits directed_elected. No command takes an election back, or refuses an order."""
    if (reason := check_maker(exchange, command.member)) is not None:
        return reason
    exchange.elected_makers[command.member] = None
    exchange.journal.record(events.DirectedElected(member=command.member, rule=rules.DIRECTED))
    return None


def is_passed_by(exchange: Exchange, maker: str) -> bool:
    """(b): an order that is directed to a maker that has not elected is an ordinary order."""
    member = exchange.members.get(maker)
    if member is None or member.role is not Role.MARKET_MAKER or maker in exchange.elected_makers:
        return False
    return exchange.edition.has(editions.UNELECTED_MAKERS_ARE_PASSED_BY)


def check_order(
    exchange: Exchange, order: Interest, price: int, maker: str | None
) -> Reason | None:
    """(b) for an order that is directed, and (e)(2)(ii) for a maker's own."""
    is_from_maker = exchange.members[order.member].role is Role.MARKET_MAKER
    if maker is not None:
        if is_from_maker:
            return rules.NOT_FROM_EAM
        if maker in exchange.elected_makers or is_passed_by(exchange, maker):
            return None
        return rules.NOT_ELECTED.about(maker)
    resting = order.book.directed_price(order.member, opposite_of(order.side))
    is_met = resting is not None and not order.book.ladder(order.side).is_better(resting, price)
    if is_from_maker and is_met and order.stop_price is None:
        return rules.MAKER_IS_BARRED
    return rules.MAKER_IS_BARRED if _would_leg_into_a_bar(order, price) else None


def _would_leg_into_a_bar(order: Interest, price: int) -> bool:
    book = order.book
    net = leg_net(book.strategy, order.side) if book.strategy and may_leg_in(book) else None
    if net is None:
        return False
    for leg in book.legs():
        side = opposite_of(leg.side(order.side))
        barred, best = (
            leg.book.barred_price(order.member, side),
            leg.book.ladder(side).best_displayed(),
        )
        if best is not None and limit_of(barred) is not None:
            net_with_it = net + leg.ratio * (barred - best.price)
            if not book.ladder(order.side).is_better(net_with_it, price):
                return True
    return False


def direct(exchange: Exchange, order: Interest, maker: str) -> None:
    """(c)(3) and (d): emits directed, with the Guarantee as it is now, then exposed."""
    quote = _quote_at_nbbo(order, maker)
    if quote is not None and not order.reaches(quote.price):
        quote = None
    order.direction = events.Directed(
        order_id=order.order_id,
        member=order.member,
        id=order.id,
        maker=maker,
        guarantee_price=None if quote is None else quote.price,
        guarantee_qty=0 if quote is None else quote.leaves,
        rule=rules.DIRECTED if quote is None else rules.GUARANTEE,
    )
    exchange.note_directed(order)
    exchange.journal.record(order.direction)
    _wait(exchange, order, Mechanism.DIRECTED, order.price, rules.RELEASE)


def find_pending(
    exchange: Exchange, maker: str, sender: str | None, id: str | None
) -> Interest | Reason:
    member = exchange.members.get(sender or "")
    order = None if member is None else member.orders.get(id or "")
    if order is None or order.direction is None or order.direction.maker != maker:
        return rules.NOT_DIRECTED
    return order if _is_pending(order) else rules.NOT_DIRECTED


def price_due(order: Interest) -> int:
    """The worst price at which the maker may enter the order into the PIM."""
    guarantee = None if order.direction is None else order.direction.guarantee_price
    return order.price if guarantee is None else guarantee


def flag_if_worse(
    exchange: Exchange, book: Book, maker: str, side: Side, price: int, size: int
) -> None:
    """(c)(3)(i): emits flagged. The quote stands, since an independent system may have sent it."""
    old, ladder = book.resting_quote(maker, side), book.ladder(side)
    if old is None or (size >= old.leaves and not ladder.is_better(old.price, price)):
        return
    new = f"{size} at {format_price(price)}" if size else "nothing"
    for order in _pending(maker, book) if old.price == ladder.national_best() else []:
        if order.side is not side:
            exchange.journal.record(
                events.Flagged(
                    member=maker,
                    venue=book.venue,
                    series=book.series,
                    order_id=order.order_id,
                    reason=rules.WORSENED_QUOTE.text,
                    rule=rules.WORSENED_QUOTE.rule,
                    detail=f"from {old.leaves} at {format_price(old.price)} to {new}",
                )
            )


def release_on_request(exchange: Exchange, command: commands.Release) -> Reason | None:
    order = find_pending(exchange, command.member, command.to_member, command.to_id)
    if isinstance(order, Reason):
        return order
    if command.venue not in (None, order.book.venue) or not order.book.involves(command.series):
        return rules.NOT_DIRECTED.about(f"it is in {order.book.series} on {order.book.venue}")
    assert order.exposure is not None
    release(exchange, order.exposure, rules.RELEASE)
    return None


def release(exchange: Exchange, pending: Exposure, rule: str) -> None:
    """(e): emits released, then any trades, and then a broadcast or the remainder's events."""
    order, direction = pending.order, pending.order.direction
    assert direction is not None
    maker, guarantee = direction.maker, direction.guarantee_price
    end_exposure(exchange, pending, rules.RELEASED.under(rule))
    exchange.journal.record(events.Released(order_id=order.order_id, maker=maker, rule=rule))
    make_way(exchange, order)
    if order.place is Place.GONE:
        return
    facing = order.book.opposite(order.side)
    nbbo = facing.national_best()
    is_marketable = order.reaches(nbbo)
    # A Guarantee that is better than the market now is the first price that the order is due.
    first = guarantee if guarantee is not None and facing.is_better(guarantee, nbbo) else nbbo

    if not is_marketable and guarantee is not None:
        _wait(exchange, order, Mechanism.BROADCAST, guarantee, rules.GUARANTEE_BROADCAST)
        return
    if is_marketable and facing.local_best() == nbbo:
        if exchange.edition.has(editions.MAKER_IS_LAST_AT_EACH_PRICE):
            trade_with_maker_last(exchange, order, short_of=first)  # only hidden orders are there
        trade_with_others(exchange, order, maker, first, has_entitlements=True)
        is_maker_next = guarantee is not None or _quote_at(order, maker, nbbo) is not None
    elif is_marketable and maker == order.book.option_class.terms.pmm:
        _wait(exchange, order, Mechanism.BROADCAST, first, rules.PRIMARY_BROADCAST)
        return
    else:
        is_maker_next = is_marketable and guarantee == first
    if order.leaves and is_maker_next:
        _wait(exchange, order, Mechanism.BROADCAST, first, rules.MARKETABLE_BROADCAST)
        return
    if is_marketable or not _is_kept_from_its_maker(order):
        trade_with_maker_last(exchange, order)
    else:  # only hidden orders are within its reach, and the maker's are barred from now
        trade_with_others(exchange, order, maker, order.price, has_entitlements=False)
    handle_remainder(exchange, order, ARRIVED)
    if order.place is Place.BOOK and not is_marketable:
        _bar(exchange, order, maker)
    elif order.place is not Place.EXPOSED:
        exchange.undirect(order)


def _is_kept_from_its_maker(order: Interest) -> bool:
    """(e)(2)(ii) is about an order that is placed on the book."""
    edition, will_rest = order.book.edition, not (order.is_immediate or order.is_market)
    is_exempt = not will_rest and edition.has(editions.WHAT_AN_IOC_FILLS_OTHERS_DO)
    return edition.has(editions.BAR_COVERS_EVERY_ORDER) and not is_exempt


def _bar(exchange: Exchange, order: Interest, maker: str) -> None:
    """(e)(2)(ii): the order keeps its `direction` on the book, until the timer takes it away."""
    deadline = exchange.journal.now + order.book.option_class.terms.directed_ms * MILLISECOND
    exchange.bar(order, deadline)
    exchange.journal.record(
        events.MakerBarred(
            order_id=order.order_id, maker=maker, deadline=deadline, rule=rules.MAKER_IS_BARRED.rule
        )
    )


def _wait(exchange: Exchange, order: Interest, mechanism: Mechanism, price: int, rule: str) -> None:
    expose(exchange, order, mechanism, price, order.book.option_class.terms.directed_ms, rule)


def _pending(maker: str, book: Book) -> list[Interest]:
    """Returns the orders that the maker has yet to act on, by id."""
    orders = [book.exposures[order_id].order for order_id in sorted(book.exposures)]
    return [o for o in orders if o.direction and o.direction.maker == maker and _is_pending(o)]


def _is_pending(order: Interest) -> bool:
    return order.exposure is not None and order.exposure.terms.mechanism is Mechanism.DIRECTED


def _quote_at(order: Interest, maker: str, price: int) -> Interest | None:
    quote = order.book.resting_quote(maker, opposite_of(order.side))
    return quote if quote is not None and quote.price == price else None


def _quote_at_nbbo(order: Interest, maker: str) -> Interest | None:
    return _quote_at(order, maker, order.book.opposite(order.side).national_best())
