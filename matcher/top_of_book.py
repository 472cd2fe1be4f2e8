"""The market that a book displays. It is a function of the book, so no snapshot need hold it."""

from strikebook.matcher.book import Book, Ladder, Level
from strikebook.matcher.exchange import Exchange
from strikebook.schemas import events
from strikebook.schemas.enums import Phase


def publish(exchange: Exchange, book: Book) -> None:
    """Emits top_of_book if the displayed market has changed."""
    if refresh(book):
        bids, asks = book.bids, book.asks
        exchange.journal.record(
            events.TopOfBook(
                venue=book.venue,
                series=book.series,
                bid=bids.shown_price if bids.shown_size else None,
                bid_size=bids.shown_size,
                ask=asks.shown_price if asks.shown_size else None,
                ask_size=asks.shown_size,
            )
        )


def refresh(book: Book) -> bool:
    """Show the book's best prices, and say whether they changed."""
    bid, ask = book.bids.best_displayed(), book.asks.best_displayed()
    if book.option_class.phase is not Phase.OPEN:
        # Interest that gathers for a rotation may lock or cross, and that is no market.
        if bid is not None and ask is not None and bid.price >= ask.price:
            bid = ask = None
        if bid is not None and bid.price >= book.asks.away:
            bid = None
        if ask is not None and ask.price <= book.bids.away:
            ask = None
    bid_changed = _show(book.bids, bid)
    return _show(book.asks, ask) or bid_changed


def _show(ladder: Ladder, level: Level | None) -> bool:
    price, size = (0, 0) if level is None else (level.price, level.shown)
    changed = price != ladder.shown_price or size != ladder.shown_size
    ladder.shown_price = price
    ladder.shown_size = size
    return changed
