"""What a quote costs as strategies rest: it should depend only on those that use its series."""

import subprocess
import sys
import time
from itertools import combinations
from typing import Any

from ops.benchmark.harness import print_rates
from strikebook.matcher.engine import Matcher
from strikebook.producers.rows import RowEncoder
from strikebook.schemas.entries import decode_commands
from strikebook.schemas.wire import Command

RESTING = 10_000
SERIES = [f"XYZ140719C{strike * 1000:08}" for strike in range(1, 144)]
QUOTED, *OTHERS = SERIES
# How many strategies rest in other series, and how many use the quoted one.
CASES = {
    "no strategies": (0, 0),
    f"{RESTING:,} in other series": (RESTING, 0),
    "10 that use the series": (0, 10),
    f"those 10, and {RESTING:,} others": (RESTING, 10),
}


def commands(rows: list[dict[str, Any]]) -> list[Command]:
    encoder = RowEncoder()
    stamped: list[Any] = [row | {"time": "2014-06-05T10:00"} for row in rows]
    return decode_commands(b"".join(map(encoder.encode, stamped)))[0]


def quote(series: str, size: int) -> dict[str, Any]:
    sides = {"bid": "1.00", "bid_size": size, "ask": "1.10", "ask_size": size}
    return {"type": "quote", "member": "PMM", "series": series, **sides}


def seconds(count: int, elsewhere: int, using: int) -> float:
    """The matcher alone, once the strategies are resting."""
    pairs = [*list(combinations(OTHERS, 2))[:elsewhere], *((QUOTED, one) for one in OTHERS[:using])]
    spread = {"type": "order", "member": "PMM", "capacity": "firm", "side": "buy", "qty": 1}
    setup = [
        {"type": "member", "member": "PMM", "role": "market_maker"},
        {"type": "class", "symbol": "XYZ", "pmm": "PMM"},
        {"type": "open_day", "date": "2014-06-05"},
        {"type": "underlying", "symbol": "XYZ", "state": "open"},
        *({"type": "series", "series": series} for series in SERIES),
        *(quote(series, 10) for series in SERIES),
        *(spread | {"id": a + b, "legs": f"+1 {a} -1 {b}", "price": "-0.50"} for a, b in pairs),
    ]
    matcher = Matcher()
    matcher.apply_until_close(commands(setup))
    if len(matcher.exchange.strategies["XYZ"]) != elsewhere + using:
        sys.exit("the strategies did not all rest")
    quotes = commands([quote(QUOTED, 10 + number % 7) for number in range(count)])
    start = time.perf_counter()
    matcher.apply_until_close(quotes)
    return time.perf_counter() - start


def measure(count: int, rounds: int) -> None:
    times = {name: [seconds(count, *case) for _ in range(rounds)] for name, case in CASES.items()}
    print(f"{count:,} quotes in one series")
    print_rates(count, times)


def compare(count: int, rounds: int) -> None:
    # In the checkout `import strikebook` finds the source, so a new process takes the wheel first.
    script = f"import strikebook, sys; sys.path.append('.'); from {__name__} import measure"
    sys.stdout.flush()
    subprocess.check_call([sys.executable, "-P", "-c", f"{script}; measure({count}, {rounds})"])
