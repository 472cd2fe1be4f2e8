"""What the rest of the program may ask a matcher. Every answer is a plain value, never live state.

A book is named by its series, or by a strategy's legs. Legs that have the opposite signs to their
book's give its sides and prices reversed.
"""

from typing import NamedTuple, final

from strikebook.matcher.complex_orders.strategies import find_book
from strikebook.matcher.editions import Correction
from strikebook.matcher.rules import Reason
from strikebook.matcher.state.book import Book
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.interest import Interest, limit_of, opposite_of
from strikebook.schemas.errors import InputError
from strikebook.schemas.generated.enums import (
    Capacity,
    Market,
    Mechanism,
    Phase,
    Place,
    Role,
    Side,
    TimeInForce,
    Venue,
)
from strikebook.schemas.values.prices import format_price


class InterestView(NamedTuple):
    """An order, a response, a legging order or one side of a quote. A quote has no ids."""

    order_id: int | None
    id: str | None
    member: str
    account: str
    capacity: Capacity
    series: str  # as its member entered it
    venue: Venue
    side: Side
    price: int | None  # None for a market order
    qty: int
    leaves: int
    shown: int  # what it is allocated by, even while it has no price to display
    least_fill: int
    tif: TimeInForce
    place: Place
    terms: str  # in words
    mechanism: Mechanism | None  # of the exposure that it is in
    is_contingent: bool
    is_iso: bool
    is_barred_from_a_leg: bool
    is_legging: bool = False


class BookView(NamedTuple):
    """Each side has its best price first, and any legging order last."""

    series: str
    phase: Phase
    limit_state: bool
    away_bid: int | None
    away_ask: int | None
    bids: tuple[InterestView, ...]
    asks: tuple[InterestView, ...]
    waiting: tuple[InterestView, ...]  # stops, and exposed and routed orders


@final
class Queries:
    def __init__(self, exchange: Exchange) -> None:
        self._exchange = exchange

    @property
    def now(self) -> int:
        return self._exchange.journal.now

    @property
    def seq(self) -> int:
        return self._exchange.journal.seq

    @property
    def command_seq(self) -> int:
        return self._exchange.journal.command_seq

    @property
    def date(self) -> int:
        return self._exchange.date

    @property
    def day_open(self) -> bool:
        return self._exchange.day_open

    @property
    def day_end(self) -> int:
        return self._exchange.day_end

    @property
    def provisional(self) -> bool:
        return self._exchange.provisional

    @property
    def next_deadline(self) -> int:
        return self._exchange.timers.next_deadline

    @property
    def edition(self) -> int:
        return self._exchange.edition.number

    def has_trade(self, trade_id: int) -> bool:
        return self._exchange.has_trade(trade_id)

    def has_stranded_orders(self) -> bool:
        """Returns whether edition 2 has accepted a cross, and then left it nowhere."""
        return any(each.place is Place.INCOMING for each in self._exchange.stranded)

    def has_correction(self, correction: Correction) -> bool:
        return self._exchange.edition.has(correction)

    def has_exposures(self) -> bool:
        return bool(self._exchange.exposures)

    def members(self) -> tuple[str, ...]:
        return tuple(self._exchange.members)

    def role(self, member: str) -> Role | None:
        found = self._exchange.members.get(member)
        return None if found is None else found.role

    def accounts(self) -> tuple[str, ...]:
        return tuple(self._exchange.accounts)

    def has_account(self, account: str) -> bool:
        return account in self._exchange.accounts

    def series(self) -> tuple[str, ...]:
        return tuple(self._exchange.series)

    def books(self) -> list[tuple[str, Venue]]:
        """Returns each series and strategy that has been used, with its venue."""
        return [(book.series, book.venue) for book in self._exchange.all_books()]

    def class_of_series(self, series: str) -> str | None:
        found = self._exchange.series.get(series)
        return None if found is None else found.option_class.symbol

    def tick(self, series: str, price: int) -> int | None:
        found = self._exchange.series.get(series)
        return None if found is None else found.option_class.tick(price)

    def stock_price(self, symbol: str) -> int | None:
        """Returns the underlying's last price, or else its bid or offer."""
        found = self._exchange.classes.get(symbol)
        stock = None if found is None else found.stock
        return None if stock is None else stock.price or stock.bid or stock.ask

    def has_class(self, symbol: str) -> bool:
        return symbol in self._exchange.classes

    def has_class_for(self, root: str) -> bool:
        return self._exchange.class_of(root) is not None

    def has_given_terms(self, root: str) -> bool:
        return root in self._exchange.roots

    def class_named_by(self, root: str) -> str:
        return self._exchange.terms_of(root).symbol

    def phase(self, symbol: str) -> Phase:
        return self._exchange.classes[symbol].phase

    def opening_market(self, symbol: str) -> Market:
        return self._exchange.classes[symbol].opening_market()

    def is_appointed(self, maker: str, symbol: str) -> bool:
        return maker in self._exchange.classes[symbol].makers

    def cmms(self, symbol: str) -> tuple[str, ...]:
        return self._exchange.classes[symbol].terms.cmms

    def contra_percents(self) -> dict[str, int]:
        return {name: each.terms.contra_percent for name, each in self._exchange.classes.items()}

    def top(
        self, name: str, venue: Venue
    ) -> tuple[int | None, int, int | None, int, int | None, int | None]:
        """Returns the displayed bid, its size, the offer, its size, and the away bid and offer."""
        book, flipped = self._find(name, venue)
        bids, asks, sign = (book.asks, book.bids, -1) if flipped else (book.bids, book.asks, 1)
        return (
            sign * bids.shown_price if bids.shown_size else None,
            bids.shown_size,
            sign * asks.shown_price if asks.shown_size else None,
            asks.shown_size,
            limit_of(bids.away),
            limit_of(asks.away),
        )

    def book(self, name: str, venue: Venue) -> BookView:
        book, flipped = self._find(name, venue)
        bids, asks = _side(book, Side.BUY, flipped), _side(book, Side.SELL, flipped)
        waiting = [each for each in book.interests() if each.place is not Place.BOOK]
        return BookView(
            book.series,
            book.option_class.phase,
            book.option_class.limit_state,
            limit_of(book.bids.away),
            limit_of(book.asks.away),
            asks if flipped else bids,
            bids if flipped else asks,
            tuple([_view(each, flipped) for each in waiting]),
        )

    def incoming(self, name: str, venue: Venue) -> list[InterestView]:
        """Returns the orders that await their turn in a halted command, and so are on no book."""
        book, flipped = self._find(name, venue)
        return [
            _view(order, flipped)
            for member in self._exchange.members.values()
            for order in member.orders.values()
            if order.book is book and order.place is Place.INCOMING
        ]

    def orders(self, member: str) -> list[InterestView]:
        """Returns the member's live orders, with sides and prices as it entered them."""
        found = self._exchange.members.get(member)
        return [_view(each, each.flipped) for each in found.orders.values()] if found else []

    def _find(self, name: str, venue: Venue) -> tuple[Book, bool]:
        series, legs = (None, name) if " " in name else (name, None)
        found = find_book(self._exchange, series, legs, venue)
        if isinstance(found, Reason):
            raise InputError(f"{name!r} has no book: {found.text} ({found.detail})")
        return found


def _side(book: Book, side: Side, flipped: bool) -> tuple[InterestView, ...]:
    ladder = book.ladder(side)
    views = [_view(each, flipped) for each in ladder.interests()]
    if (legging := ladder.legging) is not None:
        views.append(
            _view(legging.parent, False)._replace(
                side=side,
                price=legging.price,
                leaves=legging.qty,
                shown=legging.qty,
                place=Place.BOOK,
                terms=f"legging for {legging.parent.book.series}",
                is_legging=True,
            )
        )
    return tuple(views)


def _view(interest: Interest, flipped: bool) -> InterestView:
    return InterestView(
        interest.order_id or None,
        None if interest.is_quote else interest.id,
        interest.member,
        interest.account,
        interest.capacity,
        interest.entered_series(),
        interest.book.venue,
        opposite_of(interest.side) if flipped else interest.side,
        limit_of(-interest.price if flipped else interest.price),
        interest.qty,
        interest.leaves,
        interest.shown,
        interest.least_fill(),
        interest.tif,
        interest.place,
        _terms(interest),
        None if interest.exposure is None else interest.exposure.terms.mechanism,
        interest.is_contingent,
        interest.iso,
        any(
            limit_of(leg.book.barred_price(interest.member, opposite_of(leg.side(interest.side))))
            for leg in interest.book.legs()
        ),
    )


def _terms(interest: Interest) -> str:
    terms = ["quote"] * interest.is_quote + ["all or none"] * interest.all_or_none
    if interest.min_qty is not None:
        terms.append(f"at least {interest.min_qty}")
    if interest.display_qty is not None:
        terms.append(f"reserve showing {interest.display_qty}")
    if interest.stop_price is not None:
        terms.append(f"stop at {format_price(interest.stop_price)}")
    if interest.is_marked:
        terms.append("marked for price improvement")
    if interest.direction is not None:
        terms.append(f"directed to {interest.direction.maker}")
    if interest.exposure is not None:
        terms.append(interest.exposure.terms.mechanism.value)
    return ", ".join(terms)
