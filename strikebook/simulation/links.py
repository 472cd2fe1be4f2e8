"""The delay between an agent and the market, one way."""

import datetime
import random
import re
from decimal import Decimal
from typing import final

from strikebook.schemas.errors import InputError
from strikebook.schemas.values.times import HOUR, MILLISECOND, MINUTE, SECOND

Duration = str | float | datetime.timedelta

_UNITS = {
    "ns": 1,
    "us": 1000,
    "\u00b5s": 1000,
    "ms": MILLISECOND,
    "s": SECOND,
    "min": MINUTE,
    "h": HOUR,
}
_DURATION = re.compile(r"\s*([0-9]+\.?[0-9]*|\.[0-9]+)\s*(\w*)\s*")


def nanoseconds(name: str, duration: object) -> int:
    """A bare number is seconds."""
    if isinstance(duration, str):
        if (found := _DURATION.fullmatch(duration)) and (found[2] in _UNITS or not float(found[1])):
            return round(Decimal(found[1]) * _UNITS.get(found[2], 0))
    elif isinstance(duration, datetime.timedelta):
        return nanoseconds(name, duration.total_seconds())
    elif isinstance(duration, int | float) and 0 <= duration < 1e9:
        return round(duration * SECOND)
    raise InputError(f"{name} {duration!r} is not a length of time, such as '250us', '2ms' or '1s'")


@final
class Link:
    """Each message takes the latency and up to `jitter` more, but never overtakes another."""

    def __init__(self, latency: int, jitter: int, seed: str) -> None:
        self.longest = latency + jitter
        self._latency = latency
        self._jitter = jitter
        self._draw = random.Random(seed).random
        self._last = 0

    def arrival(self, sent: int) -> int:
        jitter = int(self._draw() * self._jitter) if self._jitter else 0
        self._last = max(sent + self._latency + jitter, self._last)
        return self._last
