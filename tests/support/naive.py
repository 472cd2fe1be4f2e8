"""A slow, plain book for one open series, written from the rules and sharing no code with ours."""

import copy
from dataclasses import dataclass
from fractions import Fraction
from math import ceil

SIGNS = {"buy": 1, "sell": -1}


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
    display: int | None = None
    least: int | None = None  # set on the orders that are never displayed
    shown: int = 0
    was_hit: bool = False


class NaiveBook:
    """`apply` returns the events that a command should give, as `summary` puts them."""

    def __init__(self):
        self.resting = []  # in time order
        self.top = (None, 0, None, 0)
        self.price = None  # of the fills that are under way
        self.out = []

    def apply(self, command):
        self.out = []
        getattr(self, command.TYPE)(command)
        while self.fill_a_hidden_order():
            pass
        top = (*self.best("buy"), *self.best("sell"))
        if top != self.top:
            self.top = top
            self.out.append(("top_of_book", *top))
        return self.out

    def order(self, c):
        if self.find(c.member, c.id) or (c.price is None and c.tif == "gtc"):
            self.out.append(("rejected",))
            return
        self.out.append(("accepted", c.member, c.id))
        entry = Entry(c.member, c.id, c.side, c.price, c.qty, c.qty, tif=c.tif)
        entry.is_customer = c.capacity == "priority_customer"
        entry.preferred, entry.display = c.preferred, c.display_qty
        entry.least = 10**9 if c.all_or_none else c.min_qty
        self.enter(entry)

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
        entry.qty, entry.price, entry.shown = qty, price, min(entry.shown, entry.leaves)
        if not keeps:
            self.resting.remove(entry)
            self.enter(entry)

    def quote(self, c):
        self.out.append(("quoted", c.member))
        fresh = []
        for side, price, size in (("buy", c.bid, c.bid_size), ("sell", c.ask, c.ask_size)):
            old = self.quote_of(c.member, [each for each in self.resting if each.side == side])
            if old and size and old.price == price and size <= old.leaves:
                old.leaves = old.shown = size
                continue
            if old:
                self.resting.remove(old)
            if size:
                fresh.append(Entry(c.member, None, side, price, size, size))
        for entry in fresh:
            self.enter(entry)

    def enter(self, incoming):
        self.trade(incoming)
        is_passing = incoming.tif in ("ioc", "fok") or incoming.price is None
        if incoming.leaves and is_passing and self.least_of(incoming) > 1:
            self.try_as_a_plain_order(incoming)
        elif incoming.leaves and is_passing:
            self.show_for_an_instant(incoming)
        if incoming.leaves and is_passing:
            self.out.append(("cancelled", incoming.member, incoming.id, incoming.leaves))
        elif incoming.leaves:
            self.rest(incoming)

    def least_of(self, entry):
        return entry.leaves if entry.tif == "fok" else min(entry.least or 0, entry.leaves)

    def try_as_a_plain_order(self, entry):
        """It trades if the book, and then one hidden order, would make up its least size."""
        price, sign = entry.price or self.best(entry.side)[0], SIGNS[entry.side]
        hidden = [e for e in self.resting if e.least and e.side != entry.side]
        if not price or not any(
            sign * e.price <= sign * price for e in self.resting if e.side != entry.side
        ):
            return
        for chosen in [None, *sorted(hidden, key=lambda e: sign * e.price)] if hidden else []:
            book, order, taker = copy.deepcopy((self, entry, chosen))
            book.sweep_and_offer(order, price, taker)
            if entry.leaves - order.leaves >= self.least_of(entry):
                self.sweep_and_offer(entry, price, chosen)
                return

    def sweep_and_offer(self, entry, price, hidden):
        whole, entry.least, entry.tif = hidden and hidden.leaves, None, "ioc"
        self.sweep(entry)
        if hidden and hidden.leaves == whole and entry.leaves:
            entry.price = price
            self.rest(entry)
            self.trade(hidden)
            self.resting = [each for each in self.resting if each is not entry]

    def show_for_an_instant(self, entry):
        limit, entry.price = entry.price, entry.price or self.best(entry.side)[0]
        if entry.price:
            self.rest(entry)
            while entry.leaves and self.fill_a_hidden_order():
                pass
            self.resting = [each for each in self.resting if each is not entry]
        entry.price = limit

    def fill_a_hidden_order(self):
        """By price on each side, and first the side whose best has waited longer."""
        sides = []
        for side, sign in SIGNS.items():
            facing = [sign * e.price for e in self.resting if e.side != side]
            hidden = [e for e in self.resting if e.least and e.side == side]
            hidden = [e for e in hidden if facing and sign * e.price >= min(facing)]
            sides += [sorted(hidden, key=lambda e: -SIGNS[e.side] * e.price)] if hidden else []
        sides.sort(key=lambda hidden: self.resting.index(hidden[0]))
        return any(self.trade(entry) for hidden in sides for entry in hidden)

    def rest(self, entry):
        entry.shown = 0 if entry.least else min(entry.display or entry.leaves, entry.leaves)
        self.resting.append(entry)

    def trade(self, incoming):
        """Try it on a copy first, if the order has a least size."""
        if least := self.least_of(incoming):
            book, order = NaiveBook(), copy.copy(incoming)
            book.resting = [copy.copy(e) for e in self.resting if e is not incoming]
            if book.sweep(order) < least:
                return 0
        return self.sweep(incoming)

    def sweep(self, incoming):
        before, is_buy = incoming.leaves, incoming.side == "buy"
        others = [e for e in self.resting if e.side != incoming.side]
        for price in sorted({e.price for e in others}, reverse=not is_buy):
            limit = incoming.price or price
            if price <= limit if is_buy else price >= limit:
                level = [e for e in others if e.price == price]
                # Only a better price than the displayed one passes it, and trades at it.
                rival, sign = self.best(incoming.side)[0], SIGNS[incoming.side]
                self.price = price
                if rival and sign * price <= sign * rival:
                    self.price = rival
                    if incoming.price and sign * incoming.price <= sign * rival:
                        continue
                self.allocate(incoming, level, is_first=incoming.leaves == incoming.qty)
        for entry in [e for e in self.resting if e.display]:
            if entry.shown < min(entry.display, entry.leaves) and entry.was_hit:
                self.resting.remove(entry)
                self.rest(entry)
                self.out.append(("refilled", entry.shown))
            entry.was_hit = False
        return before - incoming.leaves

    def allocate(self, incoming, level, is_first):
        customers = [e for e in level if e.is_customer and not e.least]
        professionals = [e for e in level if not e.is_customer and not e.least]
        for entry in customers:
            self.fill(incoming, entry, entry.shown, "customer")
        others = list(professionals)
        preferred = self.quote_of(incoming.preferred, others)
        holder = preferred or self.quote_of("PMM", others)
        if is_first and holder and len(others) > 1:
            share = Fraction(holder.shown, sum(e.shown for e in others))
            others.remove(holder)
            if preferred:
                tier, percent = "preferred", 60 if len(others) == 1 else 40
            elif incoming.qty <= 5:
                tier, percent = "small_order", 100
            else:
                tier, percent = "primary", {1: 60, 2: 40}.get(len(others), 30)
            self.fill(
                incoming, holder, ceil(incoming.leaves * max(share, Fraction(percent, 100))), tier
            )
        self.pro_rata(incoming, {e: e.shown for e in others}, "pro_rata")
        if holder:
            self.fill(incoming, holder, holder.leaves, "pro_rata")
        for entry in customers:
            self.fill(incoming, entry, entry.leaves, "customer_reserve")
        self.pro_rata(incoming, {e: e.leaves for e in professionals if e.leaves}, "reserve")
        for entry in [e for e in level if e.least]:
            if incoming.leaves >= min(entry.least, entry.leaves):
                self.fill(incoming, entry, entry.leaves, "contingent")

    def pro_rata(self, incoming, sizes, tier):
        while sizes:
            largest = max(sizes, key=sizes.get)
            due = ceil(incoming.leaves * Fraction(sizes[largest], sum(sizes.values())))
            self.fill(incoming, largest, min(due, sizes.pop(largest)), tier)

    def fill(self, incoming, entry, qty, tier):
        if qty := min(qty, incoming.leaves, entry.leaves):
            buyer, seller = (incoming, entry) if incoming.side == "buy" else (entry, incoming)
            parties = (buyer.member, buyer.id, seller.member, seller.id)
            self.out.append(("trade", self.price, qty, *parties, incoming.side, tier))
            entry.was_hit = True
            for each in (incoming, entry):
                each.leaves, each.shown = each.leaves - qty, max(each.shown - qty, 0)
                if each.leaves == 0 and each in self.resting:
                    self.resting.remove(each)

    def best(self, side):
        pick = max if side == "buy" else min
        shown = [e for e in self.resting if e.side == side and e.shown]
        price = pick((e.price for e in shown), default=None)
        return price, sum(e.shown for e in shown if e.price == price)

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
    "refilled": "shown",
    "trade": "price qty buy_member buy_id sell_member sell_id aggressor tier",
    "top_of_book": "bid bid_size ask ask_size",
}


def summary(event):
    return (event.TYPE, *(getattr(event, name) for name in COMPARED[event.TYPE].split()))
