"""All of the matcher's state. The mechanisms are functions over it."""

from collections import deque
from typing import Final, final

from strikebook.matcher import editions
from strikebook.matcher.editions import Edition
from strikebook.matcher.risk_counts import QuoteGuard, RiskCounters
from strikebook.matcher.state.book import Book
from strikebook.matcher.state.interest import Exposure, Interest
from strikebook.matcher.state.journal import Journal
from strikebook.matcher.state.member import Member
from strikebook.matcher.state.option_class import OptionClass
from strikebook.matcher.state.series import Series, books_in
from strikebook.matcher.state.timers import Timers
from strikebook.schemas.generated import events
from strikebook.schemas.generated.enums import Place, TimerKind
from strikebook.schemas.routing import IDS_PER_SHARD
from strikebook.schemas.values.symbols import plain_root, root_of
from strikebook.schemas.values.terms import Terms, as_reported, conventional, terms_on
from strikebook.schemas.values.times import new_york_date, new_york_time

AFTER_ALL_SERIES: Final = 1 << 48


@final
class Exchange:
    def __init__(self, shard: int, edition: int) -> None:
        self.edition = Edition(edition)
        self.journal = Journal()
        self.timers = Timers()
        self.members: dict[str, Member] = {}
        self.accounts: dict[str, events.AccountSet] = {}
        self.classes: dict[str, OptionClass] = {}
        self.roots: dict[str, list[events.RootSet]] = {}  # all that was said of each, in order
        self.series: dict[str, Series] = {}
        self.series_by_class: dict[str, list[Series]] = {}
        self.strategies: dict[str, dict[str, Book]] = {}  # by class, then by venue and legs
        self._classes_by_root: dict[str, dict[str, None]] = {}
        self._listings = 0
        self.exposures: dict[int, Exposure] = {}  # by the exposed order's id
        self.directed: dict[int, Interest] = {}  # the orders that have a `direction`
        self.elected_makers: dict[str, None] = {}  # makers that take Directed Orders today
        self.risk = RiskCounters()
        self.guards: dict[str, QuoteGuard] = {}
        self.void_trades: dict[int, None] = {}
        self.last_trades: dict[int, Book] = {}  # each book that has traded, by its last trade's id

        self.loads = 0
        self.revision = 0  # counts loads and unloads
        self.rows_by_attempt: dict[int, int] = {}  # of the loads that are under way

        self.date = 0  # the latest trading date
        self.day_open = False
        self.day_start = 0
        self.day_end = 0
        self.market_halted = False
        self.provisional = False
        self.suspended: list[Interest] = []  # what a provisional close took off the books

        self.last_order_id = shard * IDS_PER_SHARD
        self.last_trade_id = shard * IDS_PER_SHARD
        self.last_package_id = shard * IDS_PER_SHARD
        self.last_priority = 0

        # What `follow_up` has yet to do. These are empty between commands.
        self.first_touched: Book | None = None
        self._last_touched: Book | None = None
        self.untried: list[Book] = []
        self.stale: list[Book] = []
        self.ready: list[Book] = []
        self.elected: deque[Interest] = deque()
        self.guards_hit: list[QuoteGuard] = []
        self.in_hand: list[Interest] = []  # what has been in no place during this command

        self.stranded: list[Interest] = []  # what edition 2 accepted, and then left nowhere

    def next_order_id(self) -> int:
        self.last_order_id += 1
        return self.last_order_id

    def next_trade_id(self) -> int:
        self.last_trade_id += 1
        return self.last_trade_id

    def has_trade(self, trade_id: int) -> bool:
        last = self.last_trade_id
        return last - last % IDS_PER_SHARD < trade_id <= last

    def next_package_id(self) -> int:
        self.last_package_id += 1
        return self.last_package_id

    def next_priority(self) -> int:
        self.last_priority += 1
        return self.last_priority

    def set_date(self, date: int) -> None:
        self.date = date
        self.day_start = new_york_time(date, 0)
        self.day_end = new_york_time(date + 1, 0)

    def today(self) -> int:
        """The trading date, or between days the clock's."""
        return self.date if self.day_open else max(self.date, new_york_date(self.journal.now))

    def terms_of(self, root: str) -> Terms:
        if self.edition.has(editions.EVERY_INDEX_SETTLES_IN_CASH):
            terms = as_reported(root)
        elif self.edition.has(editions.TERMS_COME_FROM_THE_ROOT):
            terms = conventional(root)
        else:
            terms = Terms(root if root in self.classes else plain_root(root))
        given = self.roots.get(root)
        return terms if given is None else terms_on(self.today(), terms, given)

    def listed_terms(self, listed: events.SeriesListed) -> Terms:
        terms = self.terms_of(root_of(listed.series))._replace(symbol=listed.symbol)
        return terms if terms.multiplier == listed.multiplier else terms.sized(listed.multiplier)

    def class_of(self, root: str) -> OptionClass | None:
        """Returns the class that the root's terms name, or else one that has the root's name."""
        named = self.classes.get(self.terms_of(root).symbol)
        return named or self.classes.get(root) or self.classes.get(plain_root(root))

    def stops_trading_by(self, series: Series, date: int) -> bool:
        """Returns whether the series' last close is on or before `date`."""
        if date < series.last_day_if_am:
            return False
        if not self.edition.has(editions.SERIES_END_ON_THEIR_LAST_TRADING_DAY):
            return date >= series.terms.expiry
        return date >= series.last_day_if_pm or self.terms_of(root_of(series.terms.series)).is_am

    def add_class(self, terms: events.ClassSet) -> OptionClass:
        option_class = self.classes[terms.symbol] = OptionClass(terms, self.edition)
        self.series_by_class[terms.symbol] = []
        self.strategies[terms.symbol] = {}
        return option_class

    def add_series(self, terms: events.SeriesListed) -> None:
        self._listings += 1
        series = Series(terms, self.classes[terms.symbol], self._listings)
        self.series[terms.series] = series
        self.series_by_class[terms.symbol].append(series)
        self._classes_by_root.setdefault(root_of(terms.series), {})[terms.symbol] = None

    def series_of_root(self, root: str) -> list[Series]:
        classes = self._classes_by_root.get(root, {})
        listed = [each for symbol in classes for each in self.series_by_class[symbol]]
        found = [each for each in listed if root_of(each.terms.series) == root]
        return sorted(found, key=lambda each: each.number)

    def drop_series(self, dropped: list[Series]) -> None:
        for series in dropped:
            del self.series[series.terms.series]
        for book in books_in(dropped):
            self.last_trades.pop(book.last_trade_id, None)
            book.set_all_quoted({})
            for strategy_book in list(book.strategies.values()):
                self.drop_strategy(strategy_book)
        for symbol in {series.option_class.symbol: None for series in dropped}:
            listed = self.series_by_class[symbol]
            listed[:] = [series for series in listed if series.terms.series in self.series]

    def add_strategy(self, book: Book) -> None:
        """Keep the book, if it is a strategy's, until `follow_up` finds it empty."""
        if book.strategy is None:
            return
        if book.number == 0:
            self._listings += 1
            book.number = AFTER_ALL_SERIES + self._listings
            self.strategies[book.option_class.symbol][f"{book.venue} {book.series}"] = book
            for leg in book.strategy.legs:
                leg.book.strategies = leg.book.strategies or {}
                leg.book.strategies[book.series] = book
            if book.strategy.shares:
                book.option_class.stock_strategies[book] = None
        self.touch(book)

    def drop_strategy(self, book: Book) -> None:
        if book.strategy is not None:
            del self.strategies[book.option_class.symbol][f"{book.venue} {book.series}"]
            for leg in book.strategy.legs:
                del leg.book.strategies[book.series]
            book.option_class.stock_strategies.pop(book, None)
            book.set_all_quoted({})
            book.number = 0

    def strategy_books(self, option_class: OptionClass) -> list[Book]:
        return list(self.strategies[option_class.symbol].values())

    def books(self, option_class: OptionClass) -> list[Book]:
        """Returns the series' books first, since strategies trade on their prices."""
        listed = self.series_by_class[option_class.symbol]
        return books_in(listed) + self.strategy_books(option_class)

    def all_books(self) -> list[Book]:
        return [book for each in self.classes.values() for book in self.books(each)]

    def set_last_trade(self, book: Book, trade_id: int) -> None:
        self.last_trades.pop(book.last_trade_id, None)
        self.last_trades[trade_id] = book
        book.last_trade_id = trade_id

    def touch(self, book: Book) -> None:
        """Have `follow_up` look at the book."""
        if not book.is_touched:
            book.is_touched = True
            if self._last_touched is None:
                self.first_touched = book
            else:
                self._last_touched.next_touched = book
            self._last_touched = book

    def untouch_first(self) -> None:
        if (book := self.first_touched) is not None:
            self.first_touched, book.next_touched, book.is_touched = book.next_touched, None, False
            if self.first_touched is None:
                self._last_touched = None

    def admit(self, order: Interest) -> None:
        """Reserves the order's id until the order is retired."""
        self.members[order.member].add(order)
        self.in_hand.append(order)

    def require_all_placed(self) -> None:
        """After a command, each order waits somewhere or has ended. Else no snapshot has it."""
        while self.in_hand:
            interest = self.in_hand.pop()
            if interest.place is Place.INCOMING and not interest.is_quote:
                assert not self.edition.has(editions.EVERY_ORDER_ENDS), (
                    f"order {interest.order_id} of {interest.member} was left nowhere"
                )
                self.stranded.append(interest)

    def rest(self, interest: Interest, place: Place) -> None:
        """Leaves the interest on the book, among the stops or as routed, with its own priority."""
        book = interest.book
        interest.place = place
        if place is Place.BOOK:
            book.ladder(interest.side).add(interest, interest.price)
            if interest.direction is not None:
                book.count_directed(interest)
            if book.shortfalls is not None:
                book.note_change(interest, has_joined=True)
        elif place is Place.STOP:
            book.stops(interest.side).add(interest, interest.stop_price or 0)
            book.stop_count += 1
        elif place is Place.ROUTED:
            book.routed = book.routed or {}
            book.routed[interest.order_id] = interest
        self.touch(book)

    def lift(self, interest: Interest) -> None:
        """Undo `rest`."""
        self._take_off(interest)
        interest.place = Place.INCOMING
        self.in_hand.append(interest)

    def _take_off(self, interest: Interest) -> None:
        book, queue = interest.book, interest.queue
        if queue is None:
            if interest.place is Place.ROUTED:
                del book.routed[interest.order_id]
        elif interest.place is Place.STOP:
            book.stops(interest.side).remove(interest, queue, interest.stop_price or 0)
            book.stop_count -= 1
        elif interest.place is Place.INCOMING:
            queue.remove(interest)  # it waits for its turn in a rotation
        else:
            book.ladder(interest.side).remove(interest, queue, interest.price)
            if interest.direction is not None:
                book.forget_directed(interest)
            if book.shortfalls is not None:
                book.note_change(interest, has_joined=False)
        self.touch(book)

    def retire(self, interest: Interest) -> None:
        """Ends the interest's life, which frees its id."""
        self._take_off(interest)
        interest.place = Place.GONE
        if interest.direction is not None:
            self.undirect(interest)
        if not interest.is_quote:
            self.members[interest.member].remove(interest)

    def note_directed(self, order: Interest) -> None:
        self.directed[order.order_id] = order
        order.book.count_directed(order)

    def undirect(self, order: Interest) -> None:
        """Makes a Directed Order an ordinary one."""
        if order.direction is not None:
            order.direction = None
            del self.directed[order.order_id]
            order.book.forget_directed(order)
            self.timers.stop(TimerKind.BAR_END, str(order.order_id))
            if order in order.book.barred:
                del order.book.barred[order]
                self.touch(order.book)

    def bar(self, order: Interest, deadline: int) -> None:
        """Keeps the Directed Market Maker's orders from this one, until `undirect`."""
        self.timers.start(deadline, TimerKind.BAR_END, str(order.order_id))
        if self.edition.has(editions.BAR_COVERS_EVERY_ORDER):
            order.book.barred = order.book.barred or {}
            order.book.barred[order] = None
            order.book.count_directed(order)

    def resize(self, interest: Interest, leaves: int, shown: int) -> None:
        """Changes the interest's size in place, and retires it if nothing is left."""
        queue = interest.queue
        if leaves == 0:
            self.retire(interest)
        elif queue is not None:
            queue.resize(interest, leaves, shown)
            if interest.book.shortfalls is not None:
                interest.book.note_change(interest, has_joined=False)
            self.touch(interest.book)
        interest.leaves = leaves
        interest.shown = shown
