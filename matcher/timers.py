"""Timers on the log's clock. They fire by deadline, and at one deadline by creation."""

from heapq import heapify, heappop, heappush
from typing import Final, final

from strikebook.schemas.enums import TimerKind
from strikebook.schemas.times import LATEST

NEVER: Final = LATEST + 1


@final
class Timer:
    """Plain data, not a callback, so that a snapshot can hold it."""

    def __init__(self, deadline: int, kind: TimerKind, subject: str) -> None:
        self.deadline = deadline
        self.kind = kind
        self.subject = subject


@final
class Timers:
    def __init__(self) -> None:
        self.next_deadline: int = NEVER
        self._heap: list[tuple[int, int, Timer]] = []
        self._created = 0

    def start(self, deadline: int, kind: TimerKind, subject: str) -> None:
        self._created += 1
        heappush(self._heap, (deadline, self._created, Timer(deadline, kind, subject)))
        self._settle()

    def stop(self, kind: TimerKind, subject: str) -> None:
        self._heap = [
            item for item in self._heap if item[2].kind is not kind or item[2].subject != subject
        ]
        heapify(self._heap)
        self._settle()

    def pop(self) -> Timer:
        timer = heappop(self._heap)[2]
        self._settle()
        return timer

    def pending(self) -> list[Timer]:
        return [item[2] for item in sorted(self._heap)]

    def _settle(self) -> None:
        self.next_deadline = self._heap[0][0] if self._heap else NEVER
