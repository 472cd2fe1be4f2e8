"""The end of each kind of exposure: when its time has run, or when an order cannot wait for it."""

from strikebook.matcher import editions, rules
from strikebook.matcher.auctions.mechanisms import conclude, price_of
from strikebook.matcher.complex_orders.leg_markets import best_price
from strikebook.matcher.fills.allocation import ByRule713
from strikebook.matcher.fills.cancels import drop_responses, end_exposure
from strikebook.matcher.matching import price_improvement
from strikebook.matcher.matching.exposure import hide_responses, reveal_responses
from strikebook.matcher.matching.guests import Guest
from strikebook.matcher.matching.liquidity import reach
from strikebook.matcher.matching.maker_last import trade_with_maker_last
from strikebook.matcher.matching.price_priority import sweep
from strikebook.matcher.matching.remainder import ARRIVED, FLASHED, handle_remainder
from strikebook.matcher.protections.trips import act_on_fills
from strikebook.matcher.rules import Reason
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import Exposure, Interest, opposite_of
from strikebook.schemas.generated.enums import Mechanism, Place


def finish(exchange: Exchange, exposure: Exposure) -> None:
    """The exposure has run its time."""
    pim = exposure.order.book.pim
    reason = rules.EXPOSURE_OVER.under(exposure.terms.rule)
    if exposure.is_auction:
        _end_auction(exchange, exposure, reason, [])
    elif exposure.terms.mechanism is not Mechanism.COMPLEX_EXPOSURE:
        end_exposure(exchange, exposure, reason)
        _go_on(exchange, exposure, [])
    elif pim is not None and exposure in _met_by(pim):  # that ends this one too
        _end_auction(exchange, pim, rules.PIM_ENDED_EARLY, [])
    else:
        price_improvement.finish(exchange, exposure, reason)


def make_way(exchange: Exchange, order: Interest, responses: list[Interest] | None = None) -> None:
    """Ends the PIM and the flashes that cannot go on once the order has come to their book.

    It takes part in those on the other side, but a Directed Order not in its maker's own. Only
    interest in the PIM's own book comes here, so a leg's orders never end a complex PIM.
    """
    book, guest = order.book, Guest(order, responses or [])
    # An add-liquidity order takes part only once it rests.
    may_join = order.add_liquidity is None and book.edition.has(editions.NEWCOMERS_TAKE_PART)
    if book.pim is not None and _ends_the_pim(order, book.pim):
        agency, maker = book.pim.order, None if order.direction is None else order.direction.maker
        is_guest = may_join and order.side is not agency.side and agency.member != maker
        _end_auction(exchange, book.pim, rules.PIM_ENDED_EARLY, [guest] if is_guest else [])
        act_on_fills(exchange)
    while may_join and book.strategy is None and (flash := _first_flash_for(guest)) is not None:
        end_exposure(exchange, flash, rules.FLASH_MET)
        _go_on(exchange, flash, [guest])
        act_on_fills(exchange)


def make_way_again(exchange: Exchange, order: Interest, responses: list[Interest]) -> None:
    """The same, for an order that comes back to its book from an exposure or another exchange."""
    if order.book.exposures and exchange.edition.has(editions.ANY_BETTER_PRICE_ENDS_A_PIM):
        make_way(exchange, order, responses)


def make_way_for_legging(exchange: Exchange, pim: Exposure, price: int) -> bool:
    """Returns whether the PIM has ended, since a legging order is to better it on its own side."""
    is_better = pim.order.book.ladder(pim.order.side).is_better(price, price_of(pim))
    if not is_better or not exchange.edition.has(editions.ANY_BETTER_PRICE_ENDS_A_PIM):
        return False
    _end_auction(exchange, pim, rules.PIM_ENDED_EARLY, [])
    return True


def _ends_the_pim(order: Interest, pim: Exposure) -> bool:
    """Rule 723(c)(5): it is marketable, or betters the PIM's price on the PIM's own side."""
    book, side = order.book, order.side
    is_better = side is pim.order.side and book.ladder(side).is_better(order.price, price_of(pim))
    return order.is_market or is_better or order.reaches(best_price(book, opposite_of(side)))


def _first_flash_for(guest: Guest) -> Exposure | None:
    """The two must be able to trade within the NBBO, and ahead of all that is displayed."""
    facing = guest.order.book.opposite(guest.order.side)
    for price in facing.exposed_limits() if facing.exposed and guest.is_present() else []:
        least = guest.least()
        for flash in facing.exposed[price]:
            limit = reach(flash.order, price)
            is_first = facing.is_better(limit, facing.local_best())
            if not is_first or facing.is_better(guest.price(limit), limit):
                return None
            if least <= flash.order.leaves:
                return flash
    return None


def _met_by(auction: Exposure) -> list[Exposure]:
    """Returns the flashes or exposed spreads on the other side that reach the auction's price."""
    book, facing = auction.order.book, auction.order.book.opposite(auction.order.side)
    if not book.edition.has(editions.AUCTIONS_TAKE_EXPOSED_ORDERS):
        return []
    prices = [p for p in facing.exposed_limits() if not facing.is_better(price_of(auction), p)]
    return [exposure for price in prices for exposure in facing.exposed[price]]


def _end_auction(
    exchange: Exchange, auction: Exposure, reason: Reason, guests: list[Guest]
) -> None:
    """The exposed orders that it meets end too. They take what is better, and then join."""
    order, price = auction.order, price_of(auction)
    price_improvement.end_exposures_at(exchange, order.book, order.price, _met_by(auction))
    met: list[Exposure] = []
    for exposure in _met_by(auction):
        if exposure.order.exposure is exposure and order.exposure is auction:
            is_a_flash = exposure.terms.mechanism is Mechanism.FLASH
            end_exposure(
                exchange, exposure, rules.FLASH_MET if is_a_flash else rules.EXPOSURE_CUT_SHORT
            )
            _trade_better_than(exchange, exposure, price)
            met.append(exposure)
    if order.exposure is auction:  # else those fills tripped its member's risk limits
        guests = [Guest(each.order, each.responses) for each in met] + guests
        conclude(exchange, auction, reason, guests)
    for exposure in met:
        act_on_fills(exchange)
        if exposure.terms.mechanism is Mechanism.FLASH:
            _go_on(exchange, exposure, [])
        else:
            price_improvement.go_on(exchange, exposure)


def _trade_better_than(exchange: Exchange, exposure: Exposure, price: int) -> None:
    order, limit = exposure.order, exposure.order.price
    order.price = price + order.book.opposite(order.side).sign
    _trade(exchange, exposure)
    order.price = limit
    hide_responses(exchange, exposure)
    act_on_fills(exchange)


def _trade(exchange: Exchange, exposure: Exposure) -> None:
    order = exposure.order
    if exposure.terms.mechanism is Mechanism.COMPLEX_EXPOSURE:
        price_improvement.trade(exchange, exposure)
        return
    reveal_responses(exchange, exposure)
    if order.direction is not None:
        trade_with_maker_last(exchange, order)
    else:
        sweep(exchange, order, ByRule713(order, has_entitlements=False))


def _go_on(exchange: Exchange, exposure: Exposure, guests: list[Guest]) -> None:
    """After a flash or a broadcast. Emits the trades, and cancelled for spare responses."""
    order, mechanism = exposure.order, exposure.terms.mechanism
    if order.is_live() and not guests:
        make_way_again(exchange, order, exposure.responses)
    if order.is_live():
        for guest in guests:
            guest.show(exchange, reach(order, order.price))
        _trade(exchange, exposure)
        for guest in guests:
            guest.hide()
    drop_responses(exchange, exposure)
    for guest in guests:
        guest.complete(exchange)
    if order.is_live() and guests:  # the PIM had to wait for the newcomer's turn
        act_on_fills(exchange)
        make_way_again(exchange, order, [])
        if order.is_live():
            _trade(exchange, exposure)
    handle_remainder(exchange, order, FLASHED if mechanism is Mechanism.FLASH else ARRIVED)
    if order.place is not Place.EXPOSED:
        exchange.undirect(order)
