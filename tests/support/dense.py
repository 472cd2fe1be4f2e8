"""Seeded flows in which every mechanism meets every other, on two to four series.

Each seed draws its own mix, and leaves some features out altogether. That makes the rest meet far
more often than one even mix would.
"""

import random

from strikebook.matcher.editions import LATEST
from strikebook.schemas.generated.enums import Place
from strikebook.schemas.values.prices import CENT, format_price
from strikebook.schemas.values.times import (
    DAY,
    HOUR,
    MILLISECOND,
    SECOND,
    format_date,
    format_time,
    parse_time,
)
from support.market import MAKERS, Market, spelled, to_command

BROKERS = ["EAM1", "EAM2"]
CAPACITIES = ["priority_customer", "priority_customer", "professional_customer", "firm", "firm"]
# In the order of their names: two calls and two puts. Each trades near its value, in cents.
VALUES = [106, 100, 100, 106]
SHAPES = [(1, -1), (1, -1), (-1, 1), (1, 1), (1, -2), (2, 3), (1, 1, 1), (1, -2, 1), (-1,)]
SIDES = {"buy": 1, "sell": -1}
TERMS = "ioc fok gtc gtd opening market all_or_none min_qty reserve stop iso do_not_route"
TERMS += " add_liquidity preferred directed block marked"
ACTS = "order order order quote quote cancel replace cross answer answer away direct"
HAPPENINGS = "halt market_halt limit_state rotation stock rules bust action risk guard bump"
HAPPENINGS += " kill cancel_all new_day close"


def rows_of_a_flow(seed, count, edition=LATEST):
    """With the reference data that it needs, for a ledger to run."""
    market = Market(edition=edition)
    for row in Flow(seed, market.matcher._exchange).rows(count):
        market.rows.append(row)
        market.apply(to_command(row))
    return market.rows


class Flow:
    """It looks at `exchange` only to find what is live, so that it can answer or replace that."""

    def __init__(self, seed, exchange):
        self.draw = draw = random.Random(seed)
        self.exchange = exchange
        self.now = parse_time("2014-06-05T09:10:00")
        self.orders = 0
        self.series_count = draw.randint(2, 4)
        self.shapes = [each for each in SHAPES if len(each) <= self.series_count]
        self.strategies = [self._strategy() for _ in range(draw.randint(1, 4))]
        self.spread = draw.choice([1, 2, 4])  # how many cents from its value a price strays
        self.odds = {name: draw.choice([0, 0.03, 0.1, 0.3]) for name in TERMS.split()}
        self.odds |= {"complex": draw.choice([0.1, 0.4, 0.7]), "maker": draw.choice([0, 0.1, 0.4])}
        self.odds["gemini"] = draw.choice([0, 0, 0.2])
        self.acts = [act for act in ACTS.split() for _ in range(draw.choice([1, 3, 10]))]
        self.acts += ["order"] * (len(self.acts) // 3)
        self.happenings = [each for each in HAPPENINGS.split() if draw.random() < 0.6] or ["halt"]
        self.upsets = draw.choice([0.01, 0.04])

    def rows(self, count):
        for turn in range(count):
            for row in self._next() if turn else self._begin():
                yield {**row, "time": format_time(self.now)}

    def to_the_end(self):
        """Closes the day, and opens one by which every series has expired."""
        yield {"type": "close_day", "time": format_time(self.now)}
        yield {"type": "open_day", "date": "2015-06-05", "time": "2015-06-05T09:00:00"}

    def _begin(self):
        terms = {f"{name}_min_qty": 3 for name in ("block", "facilitation", "solicitation", "qcc")}
        terms |= dict.fromkeys(("auction_ms", "directed_ms", "complex_exposure_ms"), 100)
        yield {"type": "class", "symbol": "XYZ", "flash_ms": 50, **terms}
        for name in ("C55", "P50", "P55")[: self.series_count - 1]:
            yield {"type": "series", "series": spelled(name)}
        yield from self._rules()
        yield from self._morning()

    def _morning(self):
        yield from ({"type": "accept_directed", "member": maker} for maker in MAKERS[:2])
        yield from self._gathering()
        yield self._underlying("open")

    def _gathering(self):
        for _ in range(self.draw.randint(0, 25)):
            yield from getattr(self, f"_{self.draw.choice(self.acts)}")()

    def _next(self):
        self.now += self.draw.choice([0, 1, 5, 20, 40]) * MILLISECOND
        names = self.happenings if self.draw.random() < self.upsets else self.acts
        yield from getattr(self, f"_{self.draw.choice(names)}")()

    def _is(self, feature):
        return self.draw.random() < self.odds[feature]

    def _strategy(self):
        shape = self.draw.choice(self.shapes)
        return list(zip(shape, self.draw.sample(range(self.series_count), len(shape)), strict=True))

    def _instrument(self, may_be_complex=True):
        """Its fields, and its value in cents."""
        names = sorted(self.exchange.series)
        venue = {"venue": "GEMINI"} if self._is("gemini") else {}
        if not (may_be_complex and self._is("complex")):
            index = self.draw.randrange(len(names))
            return {"series": names[index], **venue}, VALUES[index]
        legs = self.draw.choice(self.strategies)
        text = " ".join(f"{ratio:+} {names[index]}" for ratio, index in legs)
        value = sum(ratio * VALUES[index] for ratio, index in legs)
        if len(legs) == 1:
            shares = self.exchange.series[names[0]].terms.multiplier
            text, value = f"{text} +{shares} XYZ", value + 5000
        return {"legs": text, **venue}, value

    def _price(self, value, side=None):
        """More often passive than not, and now and then far through the market."""
        reach = self.spread * self.draw.choice([1, 1, 1, 3])
        cents = value + self.draw.randint(-reach, reach) - SIDES.get(side, 0)
        return format_price(cents * CENT)

    def _size(self):
        return self.draw.choice([1, 2, 3, 5, 5, 10, 10, 20])

    def _party(self):
        self.orders += 1
        if self._is("maker"):
            member, capacity = self.draw.choice(MAKERS[:2]), "market_maker"
        else:
            member, capacity = self.draw.choice(BROKERS), self.draw.choice(CAPACITIES)
        group = self.draw.choice([None, None, None, "desk"])
        return {
            "member": member,
            "id": f"o{self.orders}",
            "capacity": capacity,
            "risk_group": group,
        }

    def _plain_order(self):
        where, value = self._instrument()
        side = self.draw.choice(list(SIDES))
        terms = {"side": side, "qty": self._size(), "price": self._price(value, side)}
        return {"type": "order", **self._party(), **where, **terms}, value

    def _order(self):
        draw, (order, value) = self.draw, self._plain_order()
        part, tomorrow = draw.randint(1, order["qty"]), format_date(self.now // DAY + 1)
        # At most one from each line, which keeps most orders valid.
        lasting = {tif: {"tif": tif} for tif in ("ioc", "fok", "gtc", "opening")}
        lasting["gtd"] = {"tif": "gtd", "expire_date": tomorrow}
        sizes = {"all_or_none": {"all_or_none": True}, "min_qty": {"min_qty": part}}
        ways = {"preferred": {"preferred": draw.choice(MAKERS)}}
        if "legs" in order:
            ways["marked"] = {"price_improvement": True}
        else:
            sizes["reserve"] = {"display_qty": part}
            ways |= {flag: {flag: True} for flag in ("iso", "do_not_route", "block")}
            ways["stop"] = {"stop_price": self._price(value)}
            ways["add_liquidity"] = {"add_liquidity": draw.choice(["cancel", "reprice"])}
            ways["directed"] = {"directed_to": draw.choice(MAKERS[:3])}
        for line in (lasting, sizes, ways, {"market": {"price": None}}):
            order |= line[draw.choice(names)] if (names := [*filter(self._is, line)]) else {}
        yield order

    def _quote(self):
        where, value = self._instrument()
        bid = value + self.draw.randint(-self.spread - 1, 1)
        sides = {"bid": bid, "ask": bid + self.draw.randint(1, self.spread + 2)}
        quote = {"type": "quote", "member": self.draw.choice(MAKERS[:3]), **where}
        for name, cents in sides.items():
            if self.draw.random() < 0.9:
                quote |= {name: format_price(cents * CENT), f"{name}_size": self._size()}
        yield quote

    def _away(self):
        where, value = self._instrument(may_be_complex=False)
        bid = value + self.draw.randint(-2 * self.spread - 2, 1)
        ask = bid + self.draw.randint(0, 3 * self.spread + 3)
        prices = {"bid": bid / 100, "ask": ask / 100} if self.draw.random() < 0.7 else {}
        yield {"type": "away_quote", **where, **prices}

    def _live(self, *places):
        members = self.exchange.members.values()
        found = [
            o for each in members for o in each.orders.values() if not places or o.place in places
        ]
        return [self.draw.choice(found)] if found else []

    def _cancel(self):
        for order in self._live():
            yield {"type": "cancel", "member": order.member, "id": order.id}

    def _replace(self):
        for order in self._live():
            price = None if order.is_market else self._price(order.oriented(order.price) // CENT)
            changes = self.draw.choice([{"qty": self._size()}, {"price": price}, {"price": price}])
            yield {"type": "replace", "member": order.member, "id": order.id, **changes}

    def _cross(self):
        draw, (order, value) = self.draw, self._plain_order()
        mechanism = draw.choice(["pim", "facilitation", "solicitation"] * 3 + ["customer", "qcc"])
        capacity = "market_maker" if order["member"] in MAKERS else draw.choice(CAPACITIES)
        order |= {"type": "cross", "mechanism": mechanism, "price": self._price(value)}
        order |= {"contra_id": f"{order['id']}c", "contra_capacity": capacity}
        if draw.random() < 0.3:
            order["auto_match"] = f"{float(order['price']) - SIDES[order['side']] / 50:.2f}"
        yield order | ({"iso": True} if self._is("iso") else {})

    def _answer(self):
        """A response, a routed order's result, or a Directed Market Maker's move."""
        for order in self._live(Place.EXPOSED, Place.ROUTED):
            exposed = order.exposure and order.exposure.terms.price
            limit = 100 if order.is_market else order.oriented(order.price) // CENT
            cents = limit if exposed is None else exposed // CENT
            better = SIDES[order.entered_side()] * self.draw.randint(0, 2 * self.spread)
            price = format_price((cents - better) * CENT)
            target = {"to_member": order.member, "to_id": order.id}
            if order.place is Place.ROUTED:
                result = {"qty": self.draw.randint(0, order.leaves), "price": price}
                yield {"type": "route_result", "member": order.member, "id": order.id, **result}
            elif order.exposure.terms.mechanism == "directed":
                pim = {"type": "cross", "mechanism": "pim", "price": price}
                pim |= {"contra_id": f"{order.id}c", "contra_capacity": "market_maker"}
                move = self.draw.choice([pim, {"type": "release"}])
                yield {**move, "member": order.direction.maker, **target}
            else:
                terms = {"qty": self._size(), "price": price}
                yield {"type": "response", **self._party(), **target, **terms}

    def _direct(self):
        """A Directed Order's whole course, in which its maker or the away market may interfere."""
        draw, (where, value) = self.draw, self._instrument(may_be_complex=False)
        maker, (side, other) = draw.choice(MAKERS[:2]), draw.sample(list(SIDES), 2)
        order = {**self._party(), "member": "EAM1", "capacity": draw.choice(CAPACITIES)}
        price, size = self._price(value), self._size()
        if draw.random() < 0.5:
            name = "ask" if side == "buy" else "bid"
            yield {"type": "quote", "member": maker, **where, name: price, f"{name}_size": size}
        terms = {"side": side, "qty": self._size(), "price": price, "directed_to": maker}
        terms |= {"tif": "ioc"} if self._is("ioc") else {}
        yield {"type": "order", **order, **where, **terms}
        yield from self._answer()
        own = {**self._party(), "member": maker, "capacity": "market_maker", "side": other}
        own |= {"type": "order", **where, "qty": size, "price": price}
        away = {"type": "away_quote", **where, draw.choice(["bid", "ask"]): price}
        cross = own | {"type": "cross", "mechanism": draw.choice(["qcc", "pim", "facilitation"])}
        cross |= {"contra_id": f"{own['id']}c", "contra_capacity": "firm", "qty": size + 2}
        yield draw.choice([own, own | {"stop_price": self._price(value)}, away, cross])

    def _underlying(self, state, **prices):
        return {"type": "underlying", "symbol": "XYZ", "state": state, **prices}

    def _halt(self):
        if "risk" in self.happenings:  # so that something trips in the rotation
            yield from self.draw.choice([self._risk, self._guard])()
        yield self._underlying("halted")
        yield from self._gathering()
        yield self._underlying("open")

    def _market_halt(self):
        yield {"type": "market_halt", "state": "halted"}
        yield from self._gathering()
        yield {"type": "market_halt", "state": "open"}
        yield {"type": "rotation", "symbol": "XYZ"}

    def _limit_state(self):
        yield self._underlying(self.draw.choice(["limit", "straddle"]))
        yield from self._gathering()
        if self.draw.random() < 0.5:
            yield from self._halt()
            yield from self._gathering()
        yield self._underlying("normal")

    def _rotation(self):
        yield {"type": "rotation", "symbol": "XYZ"}

    def _stock(self):
        prices = [{"price": "50.005"}, {"bid": "49.99", "ask": "50.01"}, {"bid": 50, "ask": 50}]
        yield self._underlying("normal", **self.draw.choice(prices))

    def _rules(self):
        choices = {
            "max_legging_legs": [2, 3],
            "complex_allocation": ["time", "customer_pro_rata", "pro_rata"],
            "legging_orders": [True, True, False],
            "same_direction_legging": [False, False, True],
            "limit_state_stops": ["hold", "cancel"],
            "backup_pmms": [[], ["CMM1"]],
        }
        terms = {name: self.draw.choice(values) for name, values in choices.items()}
        yield {"type": "class", "symbol": "XYZ", **terms}

    def _bust(self):
        trade_id = self.exchange.last_trade_id - self.draw.choice([0, 0, 0, 1, 5])
        yield {
            "type": "bust",
            "trade_id": trade_id,
            "price": self.draw.choice([None, None, "1.00"]),
        }

    def _action(self):
        has_split = min(self.exchange.series) != spelled("C50")
        split = self.draw.choice([None] if has_split else [None, "2:1", "3:2"])
        yield {"type": "corporate_action", "symbol": "XYZ", "split": split}

    def _risk(self):
        draw = self.draw
        who = {"member": draw.choice([*BROKERS, "PMM"]), "risk_group": draw.choice([None, "desk"])}
        limits = {
            "regular_contracts": draw.randint(5, 60),
            "complex_contracts": draw.randint(5, 90),
        }
        limits |= {"regular_orders": draw.randint(10, 60), "scope": draw.choice(["venue", "both"])}
        limits["cancel_on"] = draw.choice([None, None, "ISE", "both"])
        yield {"type": "risk_limits", **who, **limits, "cancel_all": draw.random() < 0.8}
        self.acts.append("reset")

    def _reset(self):
        risk = self.exchange.risk
        blocked = [(each.member, each.group) for each in risk.programs() if each.tripped]
        blocked += [key[:2] for key in risk.kills]
        blocked += [(key[0], None) for key, bump in risk.bumps.items() if bump.is_engaged]
        for member, group in blocked[:1]:
            yield {"type": "risk_reset", "member": member, "risk_group": group}

    def _guard(self):
        draw = self.draw
        measure = draw.choice(["contracts", "contracts", "percent", "net_contracts", "net_delta"])
        terms = {
            "book": draw.choice(["regular", "regular", "complex"]),
            measure: draw.randint(3, 30),
        }
        maker = {"member": draw.choice(MAKERS[:3]), "symbol": "XYZ"}
        yield {"type": "quote_limits", **maker, "window_ms": 1000, **terms}

    def _bump(self):
        terms = {"trips": self.draw.randint(1, 3), "scope": self.draw.choice(["venue", "both"])}
        yield {
            "type": "speed_bump",
            "member": self.draw.choice(MAKERS[:3]),
            "window_ms": 5000,
            **terms,
        }
        self.acts.append("reset")

    def _someone(self):
        options = {
            "member": [*BROKERS, *MAKERS[:2]],
            "venue": [None, "ISE"],
            "risk_group": [None, "desk"],
        }
        return {name: self.draw.choice(values) for name, values in options.items()}

    def _kill(self):
        yield {"type": "kill_switch", **self._someone()}
        self.acts.append("reset")

    def _cancel_all(self):
        yield {"type": "cancel_all", **self._someone(), "symbol": self.draw.choice([None, "XYZ"])}

    def _new_day(self):
        is_provisional = self.draw.random() < 0.5
        yield {"type": "close_day", "provisional": is_provisional}
        if not is_provisional or self.draw.random() < 0.3:
            self.now = (self.now // DAY + 1) * DAY + 13 * HOUR
        yield {"type": "open_day", "date": format_date(self.now // DAY)}
        yield from self._morning()

    def _close(self):
        self.now = max(self.now, self.now // DAY * DAY + 20 * HOUR + SECOND)
        yield from self._gathering()
        yield from self._rotation()
        yield {"type": "close_day"}
        self.now = (self.now // DAY + 1) * DAY + 13 * HOUR
        yield {"type": "open_day", "date": format_date(self.now // DAY)}
        yield from self._morning()
