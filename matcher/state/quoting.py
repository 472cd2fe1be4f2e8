"""Each maker's quote in a book, and its books in a class, which its protections need not seek."""

from typing import TYPE_CHECKING, final

from strikebook.matcher.state.interest import Interest
from strikebook.schemas.generated.enums import BookKind, Capacity, Place, Side, Venue

if TYPE_CHECKING:
    from strikebook.matcher.state.book import Book


@final
class Quoted:
    """One maker's books of one kind on one venue, and the contracts that it last quoted there."""

    def __init__(self) -> None:
        self.books: dict[Book, None] = {}
        self.contracts = 0


@final
class Quote:
    """One maker's quote in one book. `contracts` are as last quoted, on both sides."""

    def __init__(self, book: "Book", maker: str) -> None:
        self.contracts = 0
        self.in_class: Quoted | None = None
        self._book = book
        self._maker = maker
        # A side that has ended is kept for the next, since quotes are most of a day.
        self._bid: Interest | None = None
        self._ask: Interest | None = None

    def resting(self, side: Side) -> Interest | None:
        own = self._bid if side is Side.BUY else self._ask
        return (
            own if own is not None and own.place is Place.BOOK and own.queue is not None else None
        )

    def new_side(self, side: Side, price: int, size: int) -> Interest:
        """The side before it must have ended."""
        own = self._bid if side is Side.BUY else self._ask
        if own is None:
            maker = self._maker
            own = Interest(self._book, maker, maker, Capacity.MARKET_MAKER, side, price, size)
            self.take(own)
        own.price, own.qty, own.leaves = price, size, size
        own.shown, own.priority, own.place = 0, 0, Place.INCOMING
        return own

    def take(self, interest: Interest) -> None:
        if interest.side is Side.BUY:
            self._bid = interest
        else:
            self._ask = interest


@final
class Quoting:
    def __init__(self) -> None:
        self._tables: list[dict[str, Quoted]] = [{}, {}, {}, {}]

    def by_maker(self, kind: BookKind, venue: Venue) -> dict[str, Quoted]:
        return self._tables[2 * (kind is BookKind.COMPLEX) + (venue is Venue.GEMINI)]

    def makers(self) -> list[str]:
        return list({maker: None for table in self._tables for maker in table})

    def contracts(self, maker: str, kind: BookKind, venue: Venue) -> int:
        quoted = self.by_maker(kind, venue).get(maker)
        return 0 if quoted is None else quoted.contracts

    def books(
        self, makers: list[str], kind: BookKind | None = None, venue: Venue | None = None
    ) -> "list[Book]":
        """Returns the makers' series and then their strategies, each in the order of listing."""
        found: dict[Book, None] = {}
        for table in (
            self._tables if kind is None or venue is None else [self.by_maker(kind, venue)]
        ):
            for maker in makers:
                if maker in table:
                    found |= table[maker].books
        books = [book for book in found if venue is None or book.venue is venue]
        return sorted(books, key=lambda book: book.number)
