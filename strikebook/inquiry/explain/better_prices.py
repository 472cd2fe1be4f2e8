"""Interest that had a better price than a trade and got none of it, and why."""

import math

from strikebook.inquiry.explain.explanation import Allocation, Party
from strikebook.inquiry.interest_rows import row_of
from strikebook.matcher import editions
from strikebook.matcher.queries import InterestView, Queries
from strikebook.schemas.generated.enums import Mechanism, Place, Side, Venue
from strikebook.schemas.values.prices import format_price

UNEXPLAINED = "No rule explains this. `report compliance` checks the whole day."
_CORRECTED = "Edition 1 of the rules passed it over, which edition 2 corrects."
_ELSEWHERE = {
    Place.STOP: "It is a stop order that had not been elected.",
    Place.ROUTED: "It had been routed to another exchange.",
    Place.INCOMING: "It had not reached the book, since what was under way comes first.",
    Place.RESPONSE: "It answers another order, and can trade only with that.",
    Place.CONTRA: "It is the contra side of another order, and can trade only with that.",
}


class Trading:
    """One book as a trade or a package was about to print on it at `price`."""

    def __init__(self, queries: Queries, name: str, price: int, allocation: Allocation) -> None:
        self.queries = queries
        self.price = price
        self.allocation = allocation
        self.trade = allocation.trade
        self.is_strategy = " " in name
        self.is_legging_in = self.trade["strategy"] is not None and not self.trade["is_complex"]
        venue = Venue(self.trade["venue"])
        book = self.book = queries.book(name, venue)
        everyone = [*book.bids, *book.asks, *book.waiting, *queries.incoming(name, venue)]
        self.everyone = sorted(everyone, key=lambda each: each.is_legging)
        self.served = [each for each in everyone if self._took_part(each) and not each.is_legging]

    def standing(self) -> list[Party]:
        """Returns who stood at the price or better, on the side that was shared out."""
        return [
            Party.of(row_of(each), self.book.series, is_at_price=each.price == self.price)
            for each in (self.book.bids if self.allocation.side == Side.BUY else self.book.asks)
            if _rank(each.side, each.price) >= _rank(each.side, self.price)
        ]

    def passed_over(self) -> list[Party]:
        return [
            Party.of(row_of(each), self.book.series, why=self._why(each))
            for each in self.everyone
            if self._is_better(each.side, each.price) and not self._took_part(each)
        ]

    def away_markets(self) -> list[str]:
        """Returns a sentence for each better price on the other exchanges."""
        return [
            f"Another exchange {'bid' if side is Side.BUY else 'offered'} "
            f"{format_price(away)} for {self.book.series}. {self._why_not_away(side)}"
            for side, away in ((Side.BUY, self.book.away_bid), (Side.SELL, self.book.away_ask))
            if away and self._is_better(side, away)
        ]

    def _took_part(self, interest: InterestView) -> bool:
        if interest.order_id is not None:
            return interest.order_id in self.allocation.served
        is_served = (interest.member, self.book.series) in self.allocation.served
        side = interest.side
        return is_served and _rank(side, interest.price) >= _rank(side, self.price)

    def _is_better(self, side: Side, price: int | None) -> bool:
        return _rank(side, price) > _rank(side, self.price)

    def _why(self, interest: InterestView) -> str:
        if interest.is_legging:
            return self._why_not_legging()
        if interest.place in _ELSEWHERE:
            return _ELSEWHERE[interest.place]
        mechanism = interest.mechanism
        if mechanism is not None and mechanism is not Mechanism.COMPLEX_EXPOSURE:
            return f"It was off the book until its exposure ({mechanism}) ended."
        if interest.is_contingent and interest.place is Place.BOOK:
            return self._why_not_hidden(interest)
        if self.trade["aggressor"] is None:
            return "A rotation has one price, and nothing was left at it when its turn came."
        if self.trade["tier"] == "guarantee":
            return "The maker's Guarantee was due to the Directed Order, whatever the market did."
        if interest.order_id in self.allocation.responses and self.trade["tier"] == "contra":
            return "A solicitation is all or none, and the better prices did not fill it whole."
        why = self._why_not_complex(interest) if self.is_strategy else None
        return why or self._unexplained()

    def _why_not_hidden(self, interest: InterestView) -> str:
        if self.trade["aggressor"] is None:
            return "Orders with a least size take no part in a rotation."
        if self.is_legging_in and not self.is_strategy and self.trade["tier"] != "legging":
            return "Orders with a least size do not trade with a strategy's legs."
        is_left_out = not self.queries.has_correction(editions.AUCTIONS_TAKE_HIDDEN_ORDERS)
        if self.trade["rule"] in ("721(a)", "721(b)", *("716(d)", "723", "723.10") * is_left_out):
            return "Orders with a least size take no part in this kind of cross."
        return (
            f"It is not displayed, and trades only for {interest.least_fill:,} or more at once, "
            "at prices that are not through this venue's best or the away quote."
        )

    def _why_not_complex(self, interest: InterestView) -> str | None:
        side = interest.side
        peers = [_rank(side, each.price) for each in self.served if each.side is side]
        if peers and _rank(side, interest.price) <= min(peers):
            return "The limit of the order that traded was as good or better."
        if interest.place is Place.EXPOSED:
            return None
        if not self.is_legging_in:
            is_matched = self.trade["tier"] == "auto_match"
            return "The contra side's match came first at this net." if is_matched else None
        if not peers:
            return "No leg prices gave the two a better net within both limits. Rule 722(b)(2)."
        if interest.order_id is None:
            return "A quote in a strategy never trades with the legs."
        if interest.is_barred_from_a_leg:
            return "Its maker was barred from a Directed Order in one of the legs."
        return None

    def _why_not_legging(self) -> str:
        if self.is_legging_in:
            return "A legging order trades only with orders in its own series."
        if self.trade["tier"] == "guarantee":
            return "The maker's Guarantee was due to the Directed Order, whatever the market did."
        if self.queries.has_correction(editions.LEGGING_ORDERS_ARE_FIRM):
            return "Earlier fills had used up the order behind it, or the other leg's price."
        return _CORRECTED

    def _why_not_away(self, side: Side) -> str:
        if self.trade["strategy"] is not None and self.trade["tier"] != "legging":
            return "Complex orders ignore other exchanges. Rule 722(b)(3)."
        if any(each.is_iso for each in self.served):
            return "The order was an ISO, whose sender answers for those prices."
        if side.value == self.trade["aggressor"]:
            return "The price that traded was firm here before that quote crossed it. Rule 714(a)."
        return self._unexplained()

    def _unexplained(self) -> str:
        return _CORRECTED if self.queries.edition == editions.FIRST else UNEXPLAINED


def _rank(side: Side, price: int | None) -> float:
    """Higher is better on both sides, and a market order is best."""
    return math.inf if price is None else price if side is Side.BUY else -price
