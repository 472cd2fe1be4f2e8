"""What should have traded and did not, and state that outlived its cause."""

from strikebook.projections.auditor import legs
from strikebook.projections.auditor.books import ABSENT, UNLIMITED, Book, Entry, Ladder
from strikebook.projections.auditor.findings import Findings
from strikebook.projections.auditor.replica import Replica
from strikebook.schemas.generated import events
from strikebook.schemas.generated.enums import Capacity, Mechanism, Place, Side, Venue
from strikebook.schemas.wire import Event


def check_books(replica: Replica, findings: Findings, last: Event) -> None:
    """At the end of a step, nothing that could trade is left waiting."""
    books = replica.changed
    for book in books:  # a strategy that joins them has no strategies of its own
        if book.strategies:
            for strategy in book.strategies:
                replica.note_change(strategy)
    for book in books:
        book.is_changed = False
        if book.legs and book.bids.best() == ABSENT and book.asks.best() == ABSENT:
            replica.unwatch(book)
        elif not (replica.is_trading(book) or (book.legs and replica.is_rotating_late(book))):
            continue
        elif book.legs:
            _check_strategy(replica, findings, last, book)
        else:
            _check_series(replica, findings, last, book)
    while books:
        books.pop()


def _check_series(replica: Replica, findings: Findings, last: Event, book: Book) -> None:
    if book.bids.best() + book.asks.best() >= 0:
        bid = book.bids.above(ABSENT)[0]
        findings.of_order("can_fill", last, bid, "the book was left locked or crossed", "713")
    if not book.bids.contingent and not book.asks.contingent:
        return
    for ladder in book.ladders():
        for order in ladder.contingent:
            is_free = not book.is_barred_to(order.member, replica.now)
            if is_free and _available(order, replica.now) >= order.least():
                findings.of_order("can_fill", last, order, "enough had gathered to fill it")


def _available(order: Entry, now: int) -> int:
    facing = order.ladder.other()
    worst = max(-order.value, facing.away)
    size = sum([each.leaves for each in facing.above(worst - 1)])
    legging = facing.legging
    return size + (legs.firm_size(legging, now) if legging and legging.value >= worst else 0)


def _check_strategy(replica: Replica, findings: Findings, last: Event, book: Book) -> None:
    if not _has_exposure(book) and _check_side(replica, findings, last, book.bids):
        _check_side(replica, findings, last, book.asks)


def _check_side(replica: Replica, findings: Findings, last: Event, ladder: Ladder) -> bool:
    """Looks at the best price, as far as its first order. Returns False if the sides could meet."""
    for order in reversed(ladder.firm):
        if order.value < ladder.best():
            break
        if _could_meet(order):
            detail = "it could have traded on the complex book, within both limits"
            findings.of_order("aggressive_price", last, order, detail)
            return False
        if order.id is not None:
            if legs.can_leg_in(order) and not ladder.book.is_barred_to(order.member, replica.now):
                detail = "it could have traded with its legs"
                findings.of_order("can_fill", last, order, detail, "722(b)(3)(ii)")
            break
    return True


def _has_exposure(book: Book) -> bool:
    return any(each.terms.mechanism is Mechanism.COMPLEX_EXPOSURE for each in book.exposures)


def _could_meet(order: Entry) -> bool:
    facing, sign = order.ladder.other(), order.ladder.sign
    if facing.best() == UNLIMITED or order.value + facing.best() < 0:
        return False
    own, theirs = sign * order.value, facing.sign * facing.best()
    return legs.has_leg_prices(order.ladder.book, min(own, theirs), max(own, theirs))


def check_cancel(replica: Replica, findings: Findings, event: events.Cancelled) -> None:
    order = replica.orders[event.order_id]
    book = order.ladder.book
    if order.guaranteed_qty > 0 and event.rule == "723":
        findings.of_order("guarantee", event, order, "it was cancelled when its PIM failed")
    ending = replica.ending(order)
    is_in_a_pim = ending is not None and ending.terms.mechanism is Mechanism.PIM
    if order.guarantee is not None and is_in_a_pim and event.rule in ("723", "702", "703"):
        findings.of_order("directed_order", event, order, "it was cancelled with its PIM")
    if event.rule in ("715(b)(2)", "715(b)(3)") and _could_complete(replica, order):
        detail = "it was cancelled, though it would have completed a hidden order"
        findings.of_order("can_fill", event, order, detail)
    is_unfilled = event.rule in ("715(a)", "715(b)(3)") and order.least() == 1
    is_first = order.ladder.best() < order.value and not _has_exposure(book)
    is_trading = replica.is_trading(book) and not (
        order.exposure and order.exposure.ending == "701(c)"
    )
    if book.legs and is_unfilled and is_first and is_trading and _could_meet(order):
        detail = "it was cancelled, though it could have traded within both limits"
        findings.of_order("aggressive_price", event, order, detail)


def _could_complete(replica: Replica, order: Entry) -> bool:
    """Returns whether the one hidden order in the series could have taken all of this one."""
    own, facing, book = order.ladder, order.ladder.other(), order.ladder.book
    if book.legs or own.contingent or len(facing.contingent) != 1 or book.arrivals > 1:
        return False
    [hidden] = facing.contingent
    is_clear = order.value + max(facing.shown(), facing.away) < 0 <= order.value + hidden.value
    is_clear = is_clear and order.value >= own.away and not book.is_barred_to_any(replica.now)
    ahead = sum([each.leaves for each in own.above(order.value - 1)])
    is_whole = own.legging is None and ahead + order.leaves <= hidden.leaves
    is_enough = _available(hidden, replica.now) + order.leaves >= hidden.least()
    is_free = order.value != UNLIMITED and order.place is Place.INCOMING
    is_free = is_free and order.member not in facing.quotes
    return is_clear and is_whole and is_enough and is_free and replica.is_trading(book)


def check_guarantees(replica: Replica, findings: Findings, last: Event) -> None:
    """Runs before the step's arrivals come to rest. A halt or the close ends a Guarantee."""
    for order in replica.arrivals():
        if order.guaranteed_qty > 0 and replica.is_trading(order.ladder.book):
            findings.of_order("guarantee", last, order, "it came to rest without its Guarantee")
        order.guaranteed_qty = 0


def check_election(replica: Replica, findings: Findings, event: events.Elected) -> None:
    order = replica.orders[event.order_id]
    ladder, correction = order.ladder, order.ladder.book.correction
    stop = ladder.sign * (order.stop_price or 0)
    if correction is None or ladder.published >= stop:
        return
    if correction.price is None or ladder.sign * correction.price < stop:
        detail = f"it was elected by trade {correction.trade_id}, which had been busted"
        findings.of_order("stale_state", event, order, detail, "720")


def check_reject(replica: Replica, findings: Findings, event: events.Rejected) -> None:
    listed = replica.listed.get(event.series or "")
    if listed is None or not event.rule.startswith("703A"):
        return
    if not replica.classes[listed.symbol].limit_state:
        ladder = replica.book(event.venue or Venue.ISE, listed.series).ladder(
            event.side or Side.BUY
        )
        member, qty = event.member or "", event.qty or 0
        order = Entry(ladder, member, event.capacity or Capacity.FIRM, 0, qty, event.id)
        order.order_id, order.value = event.order_id or 0, order.value_of(event.price)
        detail = "it was rejected for a Limit State that a halt had ended"
        findings.of_order("stale_state", event, order, detail)
