"""Taking series off the list and listing others in their place. Rule 715(r)."""

from typing import NamedTuple

from strikebook.matcher import editions, rules
from strikebook.matcher.day.phases import schedule_close
from strikebook.matcher.fills.cancels import cancel, pull_quote
from strikebook.matcher.order_entry.follow_up import follow_up
from strikebook.matcher.rules import Reason
from strikebook.matcher.state.book import Book
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.option_class import OptionClass
from strikebook.matcher.state.series import Series, books_in
from strikebook.schemas.generated import events
from strikebook.schemas.generated.enums import TimeInForce
from strikebook.schemas.wire import Event


class Replacement(NamedTuple):
    """Each contract of the old series becomes `factor` of the new."""

    old: Series
    new: events.SeriesListed
    factor: int


def replace_in_class(
    exchange: Exchange,
    option_class: OptionClass,
    swaps: list[Replacement],
    split: int | None,
    shares: tuple[str, int] | None,
    settings: list[Event],
) -> Reason | None:
    """Emits class_adjusted, cancelled, `settings`, holding_adjusted and series_listed.

    `shares` has the symbol and the number of what each share becomes. `settings` record the
    action's terms, and the class and roots that the new series need.
    """
    gone = books_of([swap.old for swap in swaps])
    if any(book.routed for book in gone):
        return rules.IS_ROUTED.about("its result must come before the action")

    exchange.journal.record(events.ClassAdjusted(symbol=option_class.symbol, split=split))
    action_seq = exchange.journal.seq
    _clear_books(exchange, option_class, gone, has_terms=bool(swaps or settings))
    renames = [(swap.old.terms.series, swap.new.series, swap.factor) for swap in swaps]
    if shares is not None:
        renames.insert(0, (option_class.symbol, shares[0], shares[1]))
    if renames or settings:
        follow_up(exchange)
        option_class.stock = None
    for setting in settings:
        _put_in_place(exchange, setting, action_seq)
    for old, new, factor in renames:
        exchange.journal.record(
            events.HoldingAdjusted(action_seq=action_seq, series=old, new_series=new, factor=factor)
        )
    relist_series(exchange, swaps)
    return None


def relist_series(exchange: Exchange, swaps: list[Replacement]) -> None:
    """Emits series_listed. The old series' books must be empty."""
    exchange.drop_series([swap.old for swap in swaps])
    for swap in swaps:
        if swap.new.series not in exchange.series:
            exchange.add_series(swap.new)
            exchange.journal.record(swap.new)


def books_of(series: list[Series]) -> dict[Book, None]:
    """Returns the series' books, and those of the strategies that have one as a leg."""
    books = books_in(series)
    return dict.fromkeys(books + [each for book in books for each in book.strategies.values()])


def empty_book(exchange: Exchange, book: Book, reason: Reason) -> None:
    for member in book.quoting_makers():
        pull_quote(exchange, book, member, reason)
    for order in book.orders():
        cancel(exchange, order, reason)


def clash(exchange: Exchange, swaps: list[Replacement], may_join: bool) -> str | None:
    """An old series whose replacement's name is taken.

    With `may_join`, a series that is listed already in the new class, with the same multiplier, is
    the same contract.
    """
    taken = {swap.new.series: None for swap in swaps if swap.new.series in exchange.series}
    for swap in swaps:
        taken.pop(swap.old.terms.series, None)
    for old, new, _ in swaps:
        listed = exchange.series.get(new.series)
        joins = may_join and listed is not None and listed.terms.multiplier == new.multiplier
        if new.series in taken and not joins:
            return old.terms.series
        taken[new.series] = None
    return None


def _clear_books(
    exchange: Exchange, option_class: OptionClass, gone: dict[Book, None], has_terms: bool
) -> None:
    """Nothing at all can stay on the book of a series that is replaced.

    An action that gives no terms may have adjusted any series, so it cancels every lasting order.
    """
    is_exact = has_terms and exchange.edition.has(editions.ONLY_ADJUSTED_SERIES_LOSE_ORDERS)
    for book in exchange.books(option_class):
        if book in gone:
            empty_book(exchange, book, rules.CONTRACT_ADJUSTED)
        elif not is_exact:
            for order in book.orders():
                if order.tif in (TimeInForce.GTC, TimeInForce.GTD):
                    cancel(exchange, order, rules.CONTRACT_ADJUSTED)
    exchange.suspended = [
        each for each in exchange.suspended if each.book.option_class is not option_class
    ]


def _put_in_place(exchange: Exchange, setting: Event, action_seq: int) -> None:
    if isinstance(setting, events.Reorganized):
        setting.action_seq = action_seq
    elif isinstance(setting, events.RootSet):
        exchange.roots.setdefault(setting.root, []).append(setting)
    elif isinstance(setting, events.ClassSet):
        option_class = exchange.add_class(setting)
        if exchange.day_open:
            schedule_close(exchange, option_class)
    exchange.journal.record(setting)
