"""The market that a book displays. It is a function of the book, so no snapshot need hold it."""

from strikebook.matcher.state.book import Book
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.ladder import Ladder
from strikebook.schemas.generated import events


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
    """Shows the book's best prices, and returns whether they changed."""
    bid, bid_size = _best(book.bids)
    ask, ask_size = _best(book.asks)
    if not book.is_open or book.strategy is not None:
        # Interest can lock or cross while it gathers for a rotation, or where no leg prices exist
        # for it. That is no market.
        is_crossed = bid_size > 0 and ask_size > 0 and bid >= ask
        if is_crossed or bid >= book.asks.away:
            bid = bid_size = 0
        if is_crossed or ask <= book.bids.away:
            ask = ask_size = 0
    bid_changed = _show(book.bids, bid, bid_size)
    return _show(book.asks, ask, ask_size) or bid_changed


def _best(ladder: Ladder) -> tuple[int, int]:
    level, legging = ladder.best_displayed(), ladder.legging
    if legging is None:
        if level is None:  # compiled, a conditional expression would box the pair
            return 0, 0
        return level.price, level.shown
    beside = level.shown if level is not None and level.price == legging.price else 0
    return legging.price, legging.qty + beside


def _show(ladder: Ladder, price: int, size: int) -> bool:
    changed = price != ladder.shown_price or size != ladder.shown_size
    ladder.shown_price = price
    ladder.shown_size = size
    return changed
