"""Seeded order flow: makers quote around a wandering underlying, and brokers trade with them."""

import random
from collections import deque
from collections.abc import Iterator

from strikebook.producers.output import Row
from strikebook.schemas.enums import Right
from strikebook.schemas.errors import InputError
from strikebook.schemas.prices import CENT, DOLLAR, format_price
from strikebook.schemas.symbols import Contract, format_series
from strikebook.schemas.times import (
    HOUR,
    MILLISECOND,
    MINUTE,
    calendar_date,
    day_number,
    format_date,
    format_time,
    new_york_time,
)

FIRST_DATE = day_number(2014, 6, 5)
SYMBOL = "XYZ"
MAKERS = ["PMM", "CMM1", "CMM2"]
BROKERS = ["EAM1", "EAM2", "EAM3"]
ACCOUNTS = {f"A{number:02}": BROKERS[number % len(BROKERS)] for number in range(1, 13)}
STRIKES = [45 * DOLLAR, 50 * DOLLAR, 55 * DOLLAR]
OPEN = 9 * HOUR + 30 * MINUTE
CLOSE = 16 * HOUR
COMMANDS_PER_DAY = 3  # open_day, underlying and close_day
MOST_DAYS = 10_000


def simulate(seed: int, commands: int, days: int = 1) -> Iterator[Row]:
    """Exactly `commands` rows, over `days` weekdays."""
    if not 1 <= days <= MOST_DAYS:
        raise InputError(f"--days must be from 1 to {MOST_DAYS:,}")
    market = _Market(seed, days)
    reference = list(market.reference())
    flow = commands - len(reference) - COMMANDS_PER_DAY * days
    if flow < 0:
        raise InputError(f"--commands must be at least {commands - flow} for {days} day(s)")
    return market.rows(reference, flow)


def _weekdays(count: int) -> list[int]:
    dates = range(FIRST_DATE, FIRST_DATE + 2 * count + 2)
    return [date for date in dates if calendar_date(date).weekday() < 5][:count]


class _Market:
    def __init__(self, seed: int, days: int) -> None:
        self.random = random.Random(seed)
        self.dates = _weekdays(days)
        expiry = self.dates[-1] + 30
        expiry += (4 - calendar_date(expiry).weekday()) % 7  # a Friday
        contracts = [
            Contract(SYMBOL, expiry, right, strike) for right in Right for strike in STRIKES
        ]
        self.contracts = {format_series(contract): contract for contract in contracts}
        self.series = list(self.contracts)
        self.spot = 50 * DOLLAR
        self.orders = 0
        self.script: deque[Row] = deque()  # the rest of an episode that is under way
        self.recent: deque[Row] = deque(maxlen=40)  # passive orders, probably still live

    def reference(self) -> Iterator[Row]:
        for member in MAKERS + BROKERS:
            role = "market_maker" if member in MAKERS else "eam"
            yield {"type": "member", "member": member, "role": role}
        for number, (account, member) in enumerate(ACCOUNTS.items(), 1):
            yield {
                "type": "account",
                "account": account,
                "member": member,
                "name": f"Example Fund {number} LLC",
                "address": f"{number} Example Way",
                "tax_id": f"00-{number:07}",
                **({"group": "G1"} if number <= 3 else {}),
            }
        appointments = {"pmm": MAKERS[0], "cmms": MAKERS[1:]}
        yield {"type": "class", "symbol": SYMBOL, "ticks": "penny_all", **appointments}
        for series in self.series:
            yield {"type": "series", "series": series}
        yield {"type": "risk_limits", "member": BROKERS[0], "regular_orders": 5000}
        protection = {"symbol": SYMBOL, "book": "regular", "window_ms": 100, "contracts": 150}
        yield {"type": "quote_limits", "member": MAKERS[1], **protection}

    def rows(self, reference: list[Row], flow: int) -> Iterator[Row]:
        for row in reference:
            yield _stamped(row, self.dates[0], 9 * HOUR)
        for index, date in enumerate(self.dates):
            count = flow // len(self.dates) + (index < flow % len(self.dates))
            yield _stamped({"type": "open_day", "date": format_date(date)}, date, 9 * HOUR)
            yield _stamped({"type": "underlying", "symbol": SYMBOL, "state": "open"}, date, OPEN)
            self.recent.clear()
            self.script.clear()
            for step in range(count):
                elapsed_ms = (CLOSE - OPEN) // MILLISECOND * step // count
                yield _stamped(self._next(), date, OPEN + elapsed_ms * MILLISECOND)
            yield _stamped({"type": "close_day"}, date, CLOSE)

    def _next(self) -> Row:
        if not self.script and self.random.random() < 0.004:
            episodes = (self._halt, self._limit_state, self._flash, self._auction, self._directed)
            self.script.extend(self.random.choice(episodes)())
        if self.script:
            return self.script.popleft()
        draw = self.random.random()
        if draw < 0.02:
            pull = (50 * DOLLAR - self.spot) // (5 * DOLLAR)  # keeps it near the strikes
            self.spot += (self.random.choice((-1, 0, 1)) + pull) * CENT
        if draw < 0.6:
            return self._quote()
        if draw < 0.63:
            return self._spread()
        if draw < 0.85 or not self.recent:
            return self._order()
        order = self.recent.pop()
        target = {"member": order["member"], "id": order["id"]}
        if draw < 0.95:
            return {"type": "cancel", **target}
        return {"type": "replace", **target, "qty": self.random.randint(1, 2 * order["qty"])}

    def _underlying(self, state: str) -> Row:
        return {"type": "underlying", "symbol": SYMBOL, "state": state}

    def _halt(self) -> list[Row]:
        return [self._underlying("halted"), self._quote(), self._order(), self._underlying("open")]

    def _limit_state(self) -> list[Row]:
        return [self._underlying("limit"), self._quote(), self._quote(), self._underlying("normal")]

    def _flash(self) -> list[Row]:
        """Another exchange has a better offer for a moment, and a customer's order meets it."""
        series = self.random.choice(self.series)
        price = format_price(self._value(series))
        order = self._plain_order(series, "buy", 0) | {"do_not_route": True}
        away = {"type": "away_quote", "series": series}
        return [away | {"ask": price, "ask_size": 50}, order, away]

    def _auction(self) -> list[Row]:
        """A broker crosses its customer's order at the series' value."""
        series, side = self.random.choice(self.series), self.random.choice(("buy", "sell"))
        order = self._plain_order(series, side, 0) | {"qty": self.random.randint(5, 10) * 10}
        mechanism = self.random.choice(("pim", "facilitation"))
        contra = {"contra_id": f"{order['id']}c", "contra_capacity": "firm"}
        return [order | {"type": "cross", "mechanism": mechanism, **contra}]

    def _directed(self) -> list[Row]:
        maker, series = self.random.choice(MAKERS), self.random.choice(self.series)
        order = self._plain_order(series, self.random.choice(("buy", "sell")), 5)
        return [{"type": "accept_directed", "member": maker}, order | {"directed_to": maker}]

    def _value(self, series: str) -> int:
        """Intrinsic value plus a time value that fades away from the money."""
        contract = self.contracts[series]
        ahead = (self.spot - contract.strike) * (1 if contract.right is Right.CALL else -1)
        value = max(ahead, 0) + max(2 * DOLLAR - abs(ahead) // 3, 30 * CENT)
        return value - value % CENT

    def _quote(self) -> Row:
        series = self.random.choice(self.series)
        value, half_spread = self._value(series), self.random.randint(3, 5) * CENT
        return {
            "type": "quote",
            "member": self.random.choice(MAKERS),
            "series": series,
            "bid": format_price(value - half_spread),
            "bid_size": self.random.randint(1, 10) * 10,
            "ask": format_price(value + half_spread),
            "ask_size": self.random.randint(1, 10) * 10,
        }

    def _plain_order(self, series: str, side: str, cents: int) -> Row:
        """A limit order that pays so many cents beyond the series' value."""
        choice = self.random.choice
        account = choice(list(ACCOUNTS))
        self.orders += 1
        return {
            "type": "order",
            "member": ACCOUNTS[account],
            "id": f"o{self.orders}",
            "capacity": choice(("priority_customer",) * 3 + ("professional_customer",)),
            "account": account,
            "series": series,
            "side": side,
            "qty": choice((1, 2, 5, 10, 10, 20, 50)),
            "price": format_price(
                self._value(series) + (cents if side == "buy" else -cents) * CENT
            ),
        }

    def _spread(self) -> Row:
        """A vertical spread or a straddle, priced on either side of its value."""
        first = self.random.randrange(len(STRIKES) - 1)
        ratio, second = self.random.choice(((-1, first + 1), (1, first + len(STRIKES))))
        one, other = self.series[first], self.series[second]
        side, cents = self.random.choice(("buy", "sell")), self.random.randint(-8, 8)
        order = self._plain_order(one, side, 0)
        del order["series"]
        net = self._value(one) + ratio * self._value(other) + cents * CENT
        order |= {"legs": f"+1 {one} {ratio:+} {other}", "price": format_price(net)}
        return order | ({"price_improvement": True} if self.random.random() < 0.1 else {})

    def _order(self) -> Row:
        choice = self.random.choice
        series, side = choice(self.series), choice(("buy", "sell"))
        terms: list[Row]
        if self.random.random() < 0.7:
            order = self._plain_order(series, side, self.random.randint(-10, -2))
            self.recent.append(order)
            terms = [{"tif": "gtc"}, {"display_qty": 1}, {"all_or_none": True}]
            return order | choice([*terms, {"add_liquidity": "reprice"}, *[{}] * 16])
        order = self._plain_order(series, side, self.random.randint(3, 6))
        terms = [{"tif": "ioc"}, {"preferred": choice(MAKERS[1:])}, {}]
        rare: list[Row] = [{"price": None}, {"tif": "fok"}, {"stop_price": order["price"]}]
        return {name: value for name, value in (order | choice(terms * 3 + rare)).items() if value}


def _stamped(row: Row, date: int, time_of_day: int) -> Row:
    return {"type": row["type"], "time": format_time(new_york_time(date, time_of_day)), **row}
