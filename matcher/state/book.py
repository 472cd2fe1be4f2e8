"""The order book of one series or strategy on one venue. It holds interest and knows no rules."""

from typing import final

from strikebook.matcher.editions import Edition
from strikebook.matcher.state.directed_orders import DirectedPrices
from strikebook.matcher.state.interest import Exposure, Interest
from strikebook.matcher.state.ladder import NONE, Ladder
from strikebook.matcher.state.option_class import OptionClass
from strikebook.matcher.state.quoting import Quote, Quoted
from strikebook.matcher.state.shortfalls import Shortfalls
from strikebook.matcher.state.strategy import Leg, Strategy
from strikebook.schemas.generated.enums import BookKind, Mechanism, Phase, Place, Side, Venue


@final
class Book:
    """For a strategy, `series` is its legs in order, with the first one bought."""

    def __init__(
        self, option_class: OptionClass, series: str, venue: Venue, is_call: bool, kind: BookKind
    ) -> None:
        self.option_class = option_class
        self.series = series
        self.venue = venue
        self.is_call = is_call
        self.number = 0  # the book's place among the exchange's, once it is kept
        self.surely_trades_until = 0  # a date, which spares most orders the exact test
        self.strategy: Strategy | None = None
        self.strategies: dict[str, Book] = NONE  # the books of which this series is a leg
        self.bids = Ladder(1)
        self.asks = Ladder(-1)
        self._buy_stops: Ladder | None = None
        self._sell_stops: Ladder | None = None
        self.stop_count = 0
        self.shortfalls: Shortfalls | None = None
        self.exposures: dict[int, Exposure] = NONE  # by the exposed order's id
        self.pim: Exposure | None = None
        self.barred: dict[Interest, None] = NONE  # Directed Orders that their makers may not take
        self._directed_prices: DirectedPrices | None = None
        self._barred_prices: DirectedPrices | None = None
        self.routed: dict[int, Interest] = NONE
        self._quotes: dict[str, Quote] = NONE
        self._makers_quoted = 0
        self._quoted_in_class = option_class.quoting.by_maker(kind, venue)
        # The last trade, and the range traded since stops were last tested. Zero is none.
        self.last_trade_id = 0
        self.last_price = 0
        self.high = 0
        self.low = 0
        self.is_touched = False
        self.next_touched: Book | None = None
        self.is_stale = False

    @property
    def edition(self) -> Edition:
        return self.option_class.edition

    @property
    def is_open(self) -> bool:
        return self.option_class.phase is Phase.OPEN

    def ladder(self, side: Side) -> Ladder:
        return self.bids if side is Side.BUY else self.asks

    def opposite(self, side: Side) -> Ladder:
        return self.asks if side is Side.BUY else self.bids

    def stops(self, side: Side) -> Ladder:
        if self._buy_stops is None or self._sell_stops is None:
            # A rising market reaches the lowest buy stop first.
            self._buy_stops, self._sell_stops = Ladder(-1), Ladder(1)
        return self._buy_stops if side is Side.BUY else self._sell_stops

    def legs(self) -> list[Leg]:
        """A series is its own one leg."""
        return [Leg(self, 1)] if self.strategy is None else self.strategy.legs

    def involves(self, series: str | None) -> bool:
        """A command may name a series to find its shard. Any leg's will do for a strategy."""
        return series is None or series in self.series.split()

    def barred_price(self, maker: str, side: Side) -> int:
        """The best price on `side` that is barred to the maker's orders; out of reach if none."""
        best = None if self._barred_prices is None else self._barred_prices.best(maker, side)
        return self.ladder(side).absent if best is None else best

    def directed_price(self, maker: str, side: Side) -> int | None:
        """The best price on `side` of the orders that were directed to the maker, barred or not."""
        return None if self._directed_prices is None else self._directed_prices.best(maker, side)

    def count_directed(self, order: Interest) -> None:
        """Hears that a Directed Order rests here, or has been barred."""
        if order.place is Place.BOOK:
            self._directed_prices = self._directed_prices or DirectedPrices()
            self._directed_prices.add(order)
            if order in self.barred:
                self._barred_prices = self._barred_prices or DirectedPrices()
                self._barred_prices.add(order)

    def forget_directed(self, order: Interest) -> None:
        for prices in (self._directed_prices, self._barred_prices):
            if prices is not None:
                prices.discard(order)

    def add_exposure(self, exposure: Exposure) -> None:
        order, mechanism = exposure.order, exposure.terms.mechanism
        self.exposures = self.exposures or {}
        self.exposures[order.order_id] = exposure
        if mechanism is Mechanism.PIM:
            self.pim = exposure
        elif mechanism is Mechanism.FLASH or mechanism is Mechanism.COMPLEX_EXPOSURE:
            ladder = self.ladder(order.side)
            ladder.exposed = ladder.exposed or {}
            ladder.exposed.setdefault(order.price, {})[exposure] = None

    def remove_exposure(self, exposure: Exposure) -> None:
        order, mechanism = exposure.order, exposure.terms.mechanism
        del self.exposures[order.order_id]
        if mechanism is Mechanism.PIM:
            self.pim = None
        elif mechanism is Mechanism.FLASH or mechanism is Mechanism.COMPLEX_EXPOSURE:
            exposed = self.ladder(order.side).exposed
            del exposed[order.price][exposure]
            if not exposed[order.price]:
                del exposed[order.price]

    def quote_of(self, maker: str) -> Quote:
        quote = self._quotes.get(maker)
        if quote is None:
            self._quotes = self._quotes or {}
            quote = self._quotes[maker] = Quote(self, maker)
        return quote

    def resting_quote(self, maker: str | None, side: Side) -> Interest | None:
        quote = None if maker is None else self._quotes.get(maker)
        return None if quote is None else quote.resting(side)

    def quoted(self) -> dict[str, int]:
        """Returns each maker's contracts as last quoted, from the maker that began first."""
        return {maker: each.contracts for maker, each in self._quotes.items() if each.contracts}

    def has_quoted(self, maker: str) -> bool:
        """Unlike `is_quoting`, it stays true while the quote is coming in, and once that fills."""
        quote = self._quotes.get(maker)
        return quote is not None and quote.contracts != 0

    def set_quoted(self, maker: str, contracts: int) -> Quote:
        """Notes the maker's quoted contracts. With none, its class forgets that it quoted here."""
        quote = self.quote_of(maker)
        before = quote.contracts
        if contracts == before:
            return quote
        in_class = quote.in_class
        if in_class is None:
            in_class = quote.in_class = self._quoted_in_class.setdefault(maker, Quoted())
        in_class.contracts += contracts - before
        quote.contracts = contracts
        if contracts == 0:
            del in_class.books[self]
            self._makers_quoted -= 1
        elif before == 0:
            in_class.books[self] = None
            self._makers_quoted += 1
            self._quotes[maker] = self._quotes.pop(maker)
        return quote

    def set_all_quoted(self, quoted: dict[str, int]) -> None:
        for maker in list(self._quotes):
            self.set_quoted(maker, 0)
        for maker, contracts in quoted.items():
            self.set_quoted(maker, contracts)

    def is_quoting(self, member: str) -> bool:
        quote = self._quotes.get(member)
        return (
            quote is not None and (quote.resting(Side.BUY) or quote.resting(Side.SELL)) is not None
        )

    def quoting_makers(self) -> list[str]:
        """Returns the makers by name, since a snapshot loses their order."""
        return sorted([maker for maker in self._quotes if self.is_quoting(maker)])

    def interests(self) -> list[Interest]:
        """Returns all live interest, wherever it waits."""
        found = self.bids.interests() + self.asks.interests()
        if self.stop_count:
            found += self.stops(Side.BUY).interests() + self.stops(Side.SELL).interests()
        for exposure in self.exposures.values():
            found += [exposure.order, *exposure.others()]
        return found + list(self.routed.values()) if self.routed else found

    def is_crossed(self) -> bool:
        """Returns whether any bid reaches any offer, hidden or not."""
        bid, ask = self.bids.top, self.asks.top
        return bid is not None and ask is not None and bid.price >= ask.price

    def note_change(self, interest: Interest, has_joined: bool) -> None:
        """Keeps `shortfalls` true, as the interest joins its ladder or changes there."""
        own, facing = self.ladder(interest.side), self.opposite(interest.side).top
        if self.shortfalls is None or (facing is not None and not interest.reaches(facing.price)):
            return
        if has_joined and facing is not None and own.is_last_to(facing.price, interest):
            self.shortfalls.hear_of(interest)
        else:
            self.shortfalls = None

    def is_empty(self) -> bool:
        return not (self.bids.top or self.asks.top or self.exposures or self._makers_quoted)

    def orders(self) -> list[Interest]:
        return [each for each in self.interests() if not each.is_quote]

    def set_last_price(self, price: int) -> None:
        self.last_price = self.high = self.low = price

    def forget_the_day(self) -> None:
        self.set_last_price(0)
        self.set_all_quoted({})
        self._quotes = NONE
        self.bids.away = self.bids.absent
        self.asks.away = self.asks.absent
