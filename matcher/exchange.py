"""All of the matcher's state. The mechanisms are functions over it."""

from typing import Final, final

from strikebook.matcher.book import Book, Interest
from strikebook.matcher.classes import OptionClass
from strikebook.matcher.journal import Journal
from strikebook.matcher.timers import Timers
from strikebook.schemas import events
from strikebook.schemas.enums import Role, Venue
from strikebook.schemas.times import new_york_time

# Each shard gives order and trade ids from a range of its own.
IDS_PER_SHARD: Final = 1_000_000_000_000


@final
class Member:
    def __init__(self, name: str, role: Role) -> None:
        self.name = name
        self.role = role
        self.orders: dict[str, Interest] = {}  # the live ones, by the member's id


@final
class Series:
    def __init__(self, terms: events.SeriesListed, option_class: OptionClass) -> None:
        self.terms = terms
        self.option_class = option_class
        self.books = [Book(option_class, terms.series, venue) for venue in Venue]

    def book(self, venue: Venue) -> Book:
        return self.books[0 if venue is Venue.ISE else 1]


@final
class Exchange:
    def __init__(self, shard: int) -> None:
        self.journal = Journal()
        self.timers = Timers()
        self.members: dict[str, Member] = {}
        self.accounts: dict[str, events.AccountSet] = {}
        self.classes: dict[str, OptionClass] = {}
        self.series: dict[str, Series] = {}
        self.series_by_class: dict[str, list[Series]] = {}

        self.date = 0  # the latest trading date
        self.day_open = False
        self.day_start = 0
        self.day_end = 0
        self.provisional = False
        self.suspended: list[Interest] = []  # what a provisional close took off the books

        self.last_order_id = shard * IDS_PER_SHARD
        self.last_trade_id = shard * IDS_PER_SHARD
        self.last_priority = 0

    def next_order_id(self) -> int:
        self.last_order_id += 1
        return self.last_order_id

    def next_trade_id(self) -> int:
        self.last_trade_id += 1
        return self.last_trade_id

    def next_priority(self) -> int:
        self.last_priority += 1
        return self.last_priority

    def set_date(self, date: int) -> None:
        self.date = date
        self.day_start = new_york_time(date, 0)
        self.day_end = new_york_time(date + 1, 0)

    def add_class(self, terms: events.ClassSet) -> OptionClass:
        option_class = self.classes[terms.symbol] = OptionClass(terms)
        self.series_by_class[terms.symbol] = []
        return option_class

    def add_series(self, terms: events.SeriesListed) -> None:
        series = self.series[terms.series] = Series(terms, self.classes[terms.symbol])
        self.series_by_class[terms.symbol].append(series)

    def drop_series_before(self, date: int) -> None:
        self.series = {
            name: series for name, series in self.series.items() if series.terms.expiry >= date
        }
        for listed in self.series_by_class.values():
            listed[:] = [series for series in listed if series.terms.expiry >= date]

    def books(self, option_class: OptionClass) -> list[Book]:
        return [book for each in self.series_by_class[option_class.symbol] for book in each.books]

    def rest(self, interest: Interest) -> None:
        interest.book.ladder(interest.side).add(interest)
        if not interest.is_quote:
            self.members[interest.member].orders[interest.id] = interest

    def lift(self, interest: Interest) -> None:
        """Take interest off its book, if it is there, and free its id."""
        if interest.queue is not None:
            interest.book.ladder(interest.side).remove(interest)
            if not interest.is_quote:
                del self.members[interest.member].orders[interest.id]

    def reduce(self, interest: Interest, qty: int) -> None:
        """Take `qty` contracts off the interest, which keeps its place while any are left."""
        queue = interest.queue
        if queue is not None:
            if qty == interest.leaves:
                self.lift(interest)
            else:
                queue.size -= qty
        interest.leaves -= qty
