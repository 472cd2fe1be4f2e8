"""Keeps the books up to date with the events. It checks nothing.

No event says that an order came to rest. So one that is still live at the end of its *step*, which
is a command or a timer, is taken to rest from then. Until then no check counts on it.
"""

from collections.abc import Iterable
from typing import Final, final

from strikebook.projections.auditor.books import (
    ABSENT,
    UNLIMITED,
    Book,
    Entry,
    Exposure,
    Ladder,
    OptionClass,
)
from strikebook.schemas.generated import events
from strikebook.schemas.generated.enums import (
    Capacity,
    Mechanism,
    Phase,
    Place,
    UnderlyingState,
    Venue,
)
from strikebook.schemas.values.legs import parse_legs
from strikebook.schemas.values.symbols import root_of
from strikebook.schemas.wire import Event

_LONG_AGO: Final = -(1 << 60)  # carried interest came before every step, in the order that it says
_MANY: Final = 50
_WITH_THEIR_OWN_SHARES: Final = (Mechanism.FACILITATION, Mechanism.PIM)
_HALTS: Final = ("702", "703")


@final
class Replica:
    def __init__(self) -> None:
        self.step = 0
        self.now = 0
        self.date = 0
        self.is_open = False
        self.classes: dict[str, OptionClass] = {}
        self.listed: dict[str, events.SeriesListed] = {}
        self.books: dict[str, Book] = {}
        self.orders: dict[int, Entry] = {}
        self.changed: list[Book] = []  # in this step
        self._arrivals: list[Entry | None] = []  # with gaps for those that have moved on
        self._arrived = 0
        self._last_book: Book | None = None
        self._put_aside: dict[tuple[int, str, Ladder], tuple[Entry, Place]] = {}
        self._last_trades: dict[int, Book] = {}
        self._carried_book: Book | None = None
        self._adjusted: OptionClass | None = None

    def book(self, venue: Venue, name: str) -> Book:
        book = self._last_book  # a command's events are mostly of one book
        if book is None or book.is_delisted or book.venue is not venue or book.name != name:
            book = self.books.get(_key(venue, name))
        if book is None or (book.legs and any(leg.is_delisted for _, leg in book.legs)):
            legs = parse_legs(name) if " " in name else []
            listed = self.listed[legs[0][1] if legs else name]
            book = self.books[_key(venue, name)] = Book(
                name, venue, self.classes[listed.symbol], listed
            )
            if legs:
                book.legs = [(ratio, self.book(venue, leg)) for ratio, leg in legs if root_of(leg)]
            book.shares = legs[-1][0] if len(book.legs) < len(legs) else 0
            book.option_class.books.append(book)
        self._last_book = book
        return book

    def arrivals(self) -> list[Entry]:
        """Returns what has come in this step, and is in no place yet."""
        return [each for each in self._arrivals if each is not None]

    def note_change(self, book: Book) -> None:
        if not book.is_changed:
            book.is_changed = True
            self.changed.append(book)

    def note_changes(self, books: Iterable[Book]) -> None:
        for book in books:
            self.note_change(book)

    def is_trading(self, book: Book) -> bool:
        return self.is_open and book.option_class.phase is Phase.OPEN

    def is_rotating_late(self, book: Book) -> bool:
        return book.option_class.rotated == self.step

    def ending(self, order: Entry) -> Exposure | None:
        """Returns the order's own exposure, if that has ended in this step."""
        exposure = order.exposure
        return exposure if exposure is not None and exposure.ended == self.step else None

    def treats_all_alike(self, book: Book, taker: Entry) -> bool:
        """Returns whether the class's `allocation` puts no customer or maker first in this book."""
        if book.legs or book.puts_customers_first():
            return False
        ending = self.ending(taker) if taker.ladder.book is book else None
        return ending is None or ending.terms.mechanism not in _WITH_THEIR_OWN_SHARES

    def is_settled(self, ladder: Ladder, besides: Entry) -> bool:
        """Returns whether nothing else has come to that side in this step, and may be resting."""
        if ladder.book.arrivals == (besides.arrival >= 0 and besides.ladder.book is ladder.book):
            return True
        is_few = self._arrived < _MANY
        return is_few and all(e.ladder is not ladder or e is besides for e in self.arrivals())

    def end_step(self) -> None:
        for entry in self._arrivals:
            if entry is not None:
                self.rest(entry)

    def has_arrivals(self) -> bool:
        return self._arrived > 0

    def rest(self, entry: Entry) -> None:
        self.move(entry, Place.BOOK)
        entry.iso, entry.last = False, None
        entry.shown = (
            0 if entry.is_contingent() else min(entry.display_qty or UNLIMITED, entry.leaves)
        )

    def move(self, entry: Entry, place: Place) -> None:
        book = entry.ladder.book
        if entry.place is Place.BOOK:
            entry.ladder.remove(entry)
        elif entry.arrival >= 0:
            self._arrivals[entry.arrival], entry.arrival = None, -1
            self._arrived -= 1
            book.arrivals -= 1
            while self._arrivals and self._arrivals[-1] is None:
                self._arrivals.pop()
        entry.place = place
        self.note_change(book)
        if place is Place.BOOK:
            entry.ladder.add(entry)
            if book.legs:
                self._watch(book)
        elif place is Place.INCOMING:
            entry.since = self.step
            entry.arrival = len(self._arrivals)
            self._arrivals.append(entry)
            self._arrived += 1
            book.arrivals += 1
        elif place is Place.GONE:
            if entry.id is None:
                del entry.ladder.quotes[entry.member]
            else:
                del self.orders[entry.order_id]

    def fill(self, entry: Entry, qty: int) -> None:
        entry.leaves -= qty
        entry.shown = max(entry.shown - qty, 0)
        self.note_change(entry.ladder.book)
        if entry.leaves <= 0:
            self.move(entry, Place.GONE)

    def note_trade(self, book: Book, trade_id: int) -> None:
        self._last_trades.pop(book.last_trade_id, None)
        self._last_trades[trade_id] = book
        book.last_trade_id, book.correction = trade_id, None

    def follow(self, event: Event) -> None:
        """Applies any event but a trade or a package, which the auditor fills as it checks them."""
        if isinstance(event, events.TopOfBook):
            book = self.book(event.venue, event.series)
            book.bids.published = ABSENT if event.bid is None else event.bid
            book.asks.published = ABSENT if event.ask is None else -event.ask
        elif isinstance(event, events.Quoted):
            book = self.book(event.venue, event.series)
            is_first = not book.is_changed
            self._quote(book.bids, event.member, event.bid or 0, event.bid_size, is_first)
            self._quote(book.asks, event.member, -(event.ask or 0), event.ask_size, is_first)
        elif isinstance(event, events.Accepted):
            self._accept(event)
        elif isinstance(event, (events.Cancelled, events.Expired)):
            self.move(self.orders[event.order_id], Place.GONE)
        elif isinstance(event, events.AwayQuoted):
            self._set_away(self.book(event.venue, event.series), event.bid, event.ask)
        elif isinstance(event, events.LeggingOrder):
            self._show_legging(event)
        elif isinstance(event, events.QuotePulled):
            book = self.book(event.venue, event.series)
            for ladder in book.ladders() if event.side is None else [book.ladder(event.side)]:
                self._quote(ladder, event.member, 0, 0, False)
        else:
            self._follow_order(event)
            self._follow_day(event)
            self._follow_carried(event)

    def _follow_order(self, event: Event) -> None:
        if isinstance(event, events.Replaced):
            self._replace(self.orders[event.order_id], event)
        elif isinstance(event, events.Repriced):
            order = self.orders[event.order_id]
            self.move(order, Place.INCOMING)
            order.value = order.value_of(event.price)
        elif isinstance(event, events.Refilled):
            order = self.orders[event.order_id]
            order.shown, order.since = event.shown, self.step
        elif isinstance(event, events.Elected):
            self.move(self.orders[event.order_id], Place.INCOMING)
        elif isinstance(event, events.Exposed):
            self._expose(self.orders[event.order_id], event)
        elif isinstance(event, events.ExposureEnded):
            order = self.orders[event.order_id]
            if order.exposure is not None:
                order.exposure.ended, order.exposure.ending = self.step, event.rule
                order.exposure.size = order.leaves
                order.ladder.book.exposures.remove(order.exposure)
            self.move(order, Place.INCOMING)
        elif isinstance(event, events.Routed):
            self.move(self.orders[event.order_id], Place.ROUTED)
        elif isinstance(event, events.RouteReturned):
            order = self.orders[event.order_id]
            self.move(order, Place.INCOMING)
            self.fill(order, event.qty)
        elif isinstance(event, events.Marked) and event.order_id in self.orders:
            self.orders[event.order_id].is_marked = True
        elif isinstance(event, events.MakerBarred):
            book = self.orders[event.order_id].ladder.book
            book.bars = [*(each for each in book.bars if each.deadline > self.now), event]
        elif isinstance(event, events.TradeCorrected) and event.trade_id in self._last_trades:
            self._last_trades[event.trade_id].correction = event

    def _follow_day(self, event: Event) -> None:
        if isinstance(event, events.ClassSet):
            self.classes.setdefault(event.symbol, OptionClass(event)).terms = event
        elif isinstance(event, events.SeriesListed):
            old = self.listed.get(event.series, event)
            if old.symbol != event.symbol or old.multiplier != event.multiplier:
                self._delist(event.series)
            self.listed[event.series] = event
        elif isinstance(event, events.ClassAdjusted):
            self._adjusted = self.classes[event.symbol]
        elif isinstance(event, events.HoldingAdjusted) and self._adjusted is not None:
            self._adjusted.stock = None  # the price was that of the old shares
            self._delist(event.series)
        elif isinstance(event, events.PhaseChanged):
            self._change_phase(self.classes[event.symbol], event)
        elif isinstance(event, events.RotationOrdered) and event.rule == "701(c)":
            self.classes[event.symbol].rotated = self.step
            self.note_changes(self.classes[event.symbol].strategies)
        elif isinstance(event, events.UnderlyingReported):
            self._report(self.classes[event.symbol], event)
        elif isinstance(event, events.DayOpened):
            if event.date != self.date:
                self._forget_the_day()
            self.date, self.is_open = event.date, True

    def _follow_carried(self, event: Event) -> None:
        if isinstance(event, events.CarriedInterest):
            self._carry(event)
        elif isinstance(event, events.CarriedCounters):
            self.date, self.is_open = event.date, event.day_open
        elif isinstance(event, events.CarriedBook):
            self._carried_book = self.book(event.venue, event.series)
            self._set_away(self._carried_book, event.away_bid, event.away_ask)
        elif isinstance(event, events.CarriedLastTrade) and self._carried_book is not None:
            self.note_trade(self._carried_book, event.trade_id)
        elif isinstance(event, events.Reinstated):
            ladder = self.book(event.venue, event.series).ladder(event.side)
            entry, place = self._put_aside.pop((event.order_id or 0, event.member, ladder))
            self._enter(entry, place)

    def _accept(self, event: events.Accepted) -> None:
        book = self.book(event.venue, event.strategy or event.series)
        is_flipped = bool(book.legs) and _first_sign(event.series, book) < 0
        ladder = book.ladder(event.side).other() if is_flipped else book.ladder(event.side)
        order = _entry(ladder, event)
        order.is_flipped = is_flipped
        order.value = order.value_of(event.price)
        exposure = None if event.responds_to is None else self.orders[event.responds_to].exposure
        if exposure is None:
            self._enter(order, Place.INCOMING if event.stop_price is None else Place.STOP)
        else:
            exposure.responses.append(order)
            order.exposure, order.since = exposure, self.step
            self._enter(order, Place.RESPONSE)

    def _carry(self, event: events.CarriedInterest) -> None:
        ladder = self.book(event.venue, event.series).ladder(event.side)
        entry = _entry(ladder, event)
        entry.value, entry.is_flipped = entry.value_of(event.price), event.flipped
        entry.leaves, entry.shown, entry.since = (
            event.leaves,
            event.shown,
            _LONG_AGO + event.priority,
        )
        if event.suspended:
            self._put_aside[entry.order_id, entry.member, ladder] = entry, event.place
        else:
            self._enter(entry, event.place)

    def _enter(self, entry: Entry, place: Place) -> None:
        if entry.id is None:
            entry.ladder.quotes[entry.member] = entry
        else:
            self.orders[entry.order_id] = entry
        self.move(entry, place)

    def _quote(self, ladder: Ladder, member: str, value: int, size: int, is_first: bool) -> None:
        """If it `is_first` on its book in this step, no check still looks at the old side."""
        old = ladder.quotes.get(member)
        if old is not None and old.value == value and 0 < size <= old.leaves:
            self.fill(old, old.leaves - size)
            return
        if old is not None and size and is_first:
            self.move(old, Place.INCOMING)
            old.value, old.qty, old.leaves, old.shown = value, size, size, 0
            return
        if old is not None:
            self.move(old, Place.GONE)
        if size:
            self._enter(
                Entry(ladder, member, Capacity.MARKET_MAKER, value, size, None), Place.INCOMING
            )

    def _replace(self, order: Entry, event: events.Replaced) -> None:
        if not event.kept_priority and order.place is Place.BOOK:
            self.move(order, Place.INCOMING)
        elif order.place is Place.RESPONSE:
            order.since = self.step
        self.note_change(order.ladder.book)
        order.leaves += event.qty - order.qty
        order.shown = min(order.shown, order.leaves)
        order.id, order.qty, order.value = event.id, event.qty, order.value_of(event.price)
        order.stop_price = event.stop_price

    def _expose(self, order: Entry, event: events.Exposed) -> None:
        self.move(order, Place.EXPOSED)
        order.exposure = Exposure(order, event, self.step)
        order.ladder.book.exposures.append(order.exposure)
        order.is_marked = order.is_marked or event.mechanism is Mechanism.COMPLEX_EXPOSURE
        order.all_or_none = order.all_or_none or event.mechanism is Mechanism.SOLICITATION
        if event.contra_order_id is not None:
            contra = self.orders[event.contra_order_id]
            contra.exposure = order.exposure
            self.move(contra, Place.CONTRA)

    def _show_legging(self, event: events.LeggingOrder) -> None:
        ladder = self.book(event.venue, event.series).ladder(event.side)
        ladder.legging = None
        if event.order_id is not None and event.price is not None:
            parent, value = self.orders[event.order_id], ladder.sign * event.price
            ladder.legging = Entry(
                ladder, parent.member, Capacity.FIRM, value, event.qty, parent.id
            )
            ladder.legging.parent, ladder.legging.shown = parent, event.qty
        self.note_change(ladder.book)

    def _set_away(self, book: Book, bid: int | None, ask: int | None) -> None:
        book.bids.away = ABSENT if bid is None else bid
        book.asks.away = ABSENT if ask is None else -ask
        self.note_change(book)

    def _change_phase(self, option_class: OptionClass, event: events.PhaseChanged) -> None:
        if event.phase is Phase.OPEN and option_class.phase is not Phase.OPEN:
            option_class.opened = self.step
            self.note_changes(option_class.books)
        option_class.phase = event.phase
        if event.carried or event.rule in _HALTS:
            option_class.limit_state = event.carried and event.limit_state

    def _report(self, option_class: OptionClass, event: events.UnderlyingReported) -> None:
        if event.price or event.bid or event.ask:
            option_class.stock = event
            self.note_changes([each for each in option_class.strategies if each.shares])
        state = event.state
        if not event.carried and state not in (UnderlyingState.OPEN, UnderlyingState.HALTED):
            option_class.limit_state = state is not UnderlyingState.NORMAL

    def _watch(self, strategy: Book) -> None:
        strategy.option_class.strategies[strategy] = None
        for _, leg in strategy.legs:
            leg.strategies = leg.strategies or {}
            leg.strategies[strategy] = None

    def unwatch(self, strategy: Book) -> None:
        strategy.option_class.strategies.pop(strategy, None)
        for _, leg in strategy.legs:
            leg.strategies.pop(strategy, None)

    def _delist(self, series: str) -> None:
        """Drops a series whose interest is cancelled. Another contract may take its name."""
        for venue in Venue:
            book = self.books.pop(_key(venue, series), None)
            if book is not None:
                book.is_delisted = True

    def _forget_the_day(self) -> None:
        self._put_aside, self._last_trades = {}, {}
        for option_class in self.classes.values():
            option_class.phase, option_class.limit_state = Phase.PRE_OPEN, False
        for book in self.books.values():
            book.bids.away = book.asks.away = ABSENT
            book.correction = None


def _key(venue: Venue, name: str) -> str:
    return name if venue is Venue.ISE else f"{name} {venue}"


def _first_sign(entered: str, book: Book) -> int:
    """Returns the sign of the book's first leg, which it buys, as the member wrote it."""
    return next(ratio for ratio, name in parse_legs(entered) if name == book.legs[0][1].name)


def _entry(ladder: Ladder, event: events.Accepted | events.CarriedInterest) -> Entry:
    entry = Entry(ladder, event.member, event.capacity, 0, event.qty, event.id)
    entry.order_id, entry.tif, entry.iso = event.order_id or 0, event.tif, event.iso
    entry.display_qty, entry.min_qty = event.display_qty, event.min_qty
    entry.all_or_none, entry.stop_price = event.all_or_none, event.stop_price
    entry.risk_group, entry.preferred = event.risk_group, event.preferred
    entry.adds_liquidity = event.add_liquidity is not None
    return entry
