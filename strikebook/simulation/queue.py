"""The simulation's clock, and all that is due."""

import datetime
from collections.abc import Callable
from heapq import heappush
from itertools import count
from typing import Any

from strikebook.schemas.values import times, zones
from strikebook.support import typed_times


class Queue:
    """Things that are due at one time keep the order in which they were put."""

    def __init__(self, zone: str) -> None:
        self.zone = zone
        self.now = 0
        self.due: list[tuple[int, int, Callable[[Any], object], Any]] = []
        self._order = count()

    def put(self, time: int, action: Callable[[Any], object], subject: Any = None) -> None:
        heappush(self.due, (max(time, self.now), next(self._order), action, subject))

    def time_of(self, name: str, time: str | datetime.datetime) -> int:
        def today() -> int:
            if not self.now:
                raise ValueError("needs a date, since the market has none yet")
            date = zones.as_datetime(self.now, self.zone)
            return times.day_number(date.year, date.month, date.day)

        return typed_times.resolve(name, str(time), self.zone, today, " 16:00")
