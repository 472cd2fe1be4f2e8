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

    def rows(self, reference: list[Row], flow: int) -> Iterator[Row]:
        for row in reference:
            yield _stamped(row, self.dates[0], 9 * HOUR)
        for index, date in enumerate(self.dates):
            count = flow // len(self.dates) + (index < flow % len(self.dates))
            yield _stamped({"type": "open_day", "date": format_date(date)}, date, 9 * HOUR)
            yield _stamped({"type": "underlying", "symbol": SYMBOL, "state": "open"}, date, OPEN)
            self.recent.clear()
            for step in range(count):
                elapsed_ms = (CLOSE - OPEN) // MILLISECOND * step // count
                yield _stamped(self._next(), date, OPEN + elapsed_ms * MILLISECOND)
            yield _stamped({"type": "close_day"}, date, CLOSE)

    def _next(self) -> Row:
        draw = self.random.random()
        if draw < 0.02:
            pull = (50 * DOLLAR - self.spot) // (5 * DOLLAR)  # keeps it near the strikes
            self.spot += (self.random.choice((-1, 0, 1)) + pull) * CENT
        if draw < 0.6:
            return self._quote()
        if draw < 0.85 or not self.recent:
            return self._order()
        order = self.recent.pop()
        target = {"member": order["member"], "id": order["id"]}
        if draw < 0.95:
            return {"type": "cancel", **target}
        return {"type": "replace", **target, "qty": self.random.randint(1, 2 * order["qty"])}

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

    def _order(self) -> Row:
        choice, series = self.random.choice, self.random.choice(self.series)
        account, side = choice(list(ACCOUNTS)), choice(("buy", "sell"))
        is_passive = self.random.random() < 0.7
        cents = self.random.randint(-10, -2) if is_passive else self.random.randint(3, 6)
        self.orders += 1
        order = {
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
        if is_passive:
            self.recent.append(order)
            return order | ({"tif": "gtc"} if self.random.random() < 0.05 else {})
        if self.random.random() < 0.1:
            del order["price"]
        return order | choice(({}, {"tif": "ioc"}, {"preferred": choice(MAKERS[1:])}))


def _stamped(row: Row, date: int, time_of_day: int) -> Row:
    return {"type": row["type"], "time": format_time(new_york_time(date, time_of_day)), **row}
