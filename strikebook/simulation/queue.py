"""The simulation's clock, and all that is due."""

from collections.abc import Callable
from heapq import heappush
from typing import Any, final

from strikebook.schemas.values import times, zones
from strikebook.support import typed_times


@final
class Queue:
    """Things that are due at one time keep the order in which they were put."""

    def __init__(self, zone: str) -> None:
        self.zone = zone
        self.now = 0
        self.due: list[Any] = []  # a heap of (time, count, action, subject)
        self._count = 0

    def put(self, time: int, action: Callable[[Any], object], subject: Any = None) -> None:
        self._count += 1
        heappush(self.due, (max(time, self.now), self._count, action, subject))

    def time_of(self, name: str, time: object) -> int:
        def today() -> int:
            if not self.now:
                raise ValueError("needs a date, since the market has none yet")
            date = zones.as_datetime(self.now, self.zone)
            return times.day_number(date.year, date.month, date.day)

        return typed_times.resolve(name, str(time), self.zone, today, " 16:00")
