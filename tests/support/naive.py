"""A slow, plain book for one open series, written from the rules and sharing no code with ours."""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil


@dataclass(eq=False)
class Entry:
    member: str
    id: str | None  # None for a side of a quote
    side: str
    price: int | None
    qty: int
    leaves: int
    is_customer: bool = False
    tif: str = "day"
    preferred: str | None = None


class NaiveBook:
    """`apply` returns the events that a command should give, as `summary` puts them."""

    def __init__(self):
        self.resting = []  # in time order
        self.top = (None, 0, None, 0)
        self.out = []

    def apply(self, command):
        self.out = []
        getattr(self, command.TYPE)(command)
        top = (*self.best("buy", max), *self.best("sell", min))
        if top != self.top:
            self.top = top
            self.out.append(("top_of_book", *top))
        return self.out

    def order(self, c):
        if self.find(c.member, c.id) or (c.price is None and c.tif == "gtc"):
            self.out.append(("rejected",))
            return
        self.out.append(("accepted", c.member, c.id))
        is_customer = c.capacity == "priority_customer"
        self.enter(
            Entry(c.member, c.id, c.side, c.price, c.qty, c.qty, is_customer, c.tif, c.preferred)
        )

    def cancel(self, c):
        if entry := self.find(c.member, c.id):
            self.resting.remove(entry)
            self.out.append(("cancelled", c.member, c.id, entry.leaves))
        else:
            self.out.append(("rejected",))

    def replace(self, c):
        entry = self.find(c.member, c.id)
        if entry is None or (c.qty or entry.qty) <= entry.qty - entry.leaves:
            self.cancel(c)
            return
        qty, price = c.qty or entry.qty, c.price or entry.price
        keeps = price == entry.price and qty <= entry.qty
        self.out.append(("replaced", c.member, c.id, qty, price, keeps))
        entry.leaves += qty - entry.qty
        entry.qty, entry.price = qty, price
        if not keeps:
            self.resting.remove(entry)
            self.enter(entry)

    def quote(self, c):
        self.out.append(("quoted", c.member))
        fresh = []
        for side, price, size in (("buy", c.bid, c.bid_size), ("sell", c.ask, c.ask_size)):
            old = self.quote_of(c.member, [each for each in self.resting if each.side == side])
            if old and size and old.price == price and size <= old.leaves:
                old.leaves = size
                continue
            if old:
                self.resting.remove(old)
            if size:
                fresh.append(Entry(c.member, None, side, price, size, size))
        for entry in fresh:
            self.enter(entry)

    def enter(self, incoming):
        is_first = True
        while incoming.leaves:
            is_buy = incoming.side == "buy"
            price, _ = self.best("sell", min) if is_buy else self.best("buy", max)
            limit = incoming.price or price
            if price is None or (price > limit if is_buy else price < limit):
                break
            level = [e for e in self.resting if e.side != incoming.side and e.price == price]
            self.allocate(incoming, level, is_first)
            is_first = False
        if incoming.leaves and (incoming.tif == "ioc" or incoming.price is None):
            self.out.append(("cancelled", incoming.member, incoming.id, incoming.leaves))
        elif incoming.leaves:
            self.resting.append(incoming)

    def allocate(self, incoming, level, is_first):
        for entry in [e for e in level if e.is_customer]:
            self.fill(incoming, entry, entry.leaves, "customer")
        others = [e for e in level if not e.is_customer]
        preferred = self.quote_of(incoming.preferred, others)
        holder = preferred or self.quote_of("PMM", others)
        if is_first and holder and len(others) > 1:
            share = Fraction(holder.leaves, sum(e.leaves for e in others))
            others.remove(holder)
            if preferred:
                tier, percent = "preferred", 60 if len(others) == 1 else 40
            elif incoming.qty <= 5:
                tier, percent = "small_order", 100
            else:
                tier, percent = "primary", {1: 60, 2: 40}.get(len(others), 30)
            due = ceil(incoming.leaves * max(share, Fraction(percent, 100)))
            self.fill(incoming, holder, due, tier)
        while others:
            largest = max(others, key=lambda e: e.leaves)
            share = Fraction(largest.leaves, sum(e.leaves for e in others))
            others.remove(largest)
            self.fill(incoming, largest, ceil(incoming.leaves * share), "pro_rata")
        if holder:
            self.fill(incoming, holder, holder.leaves, "pro_rata")

    def fill(self, incoming, entry, qty, tier):
        if qty := min(qty, incoming.leaves, entry.leaves):
            buyer, seller = (incoming, entry) if incoming.side == "buy" else (entry, incoming)
            parties = (buyer.member, buyer.id, seller.member, seller.id)
            self.out.append(("trade", entry.price, qty, *parties, incoming.side, tier))
            incoming.leaves -= qty
            entry.leaves -= qty
            if entry.leaves == 0:
                self.resting.remove(entry)

    def best(self, side, pick):
        price = pick((e.price for e in self.resting if e.side == side), default=None)
        return price, sum(e.leaves for e in self.resting if (e.side, e.price) == (side, price))

    def find(self, member, id):
        return next((e for e in self.resting if (e.member, e.id) == (member, id)), None)

    def quote_of(self, member, entries):
        return next((e for e in entries if e.id is None and e.member == member), None)


COMPARED = {
    "accepted": "member id",
    "rejected": "",
    "cancelled": "member id qty",
    "replaced": "member id qty price kept_priority",
    "quoted": "member",
    "trade": "price qty buy_member buy_id sell_member sell_id aggressor tier",
    "top_of_book": "bid bid_size ask ask_size",
}


def summary(event):
    return (event.TYPE, *(getattr(event, name) for name in COMPARED[event.TYPE].split()))
