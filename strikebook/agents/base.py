"""What the stock agents share: their hours, and the check of their settings."""

import math

from strikebook.schemas.errors import InputError
from strikebook.schemas.values import times
from strikebook.schemas.values.trading_hours import USUAL_OPEN, exchange_close
from strikebook.simulation.agent import Agent


class InHours(Agent):
    _hours = (0, 0)

    def _sleep(self, seconds: float) -> None:
        """Wakes after so many seconds, or at the next opening if the market is closed by then."""
        seat = self._seated()
        time = seat.queue.now + int(seconds * times.SECOND)
        if time >= self._hours[1]:
            self._hours = hours_from(time)
        if time < self._hours[0]:  # not all at the bell
            time = self._hours[0] + int(seconds % 60 * times.SECOND)
        seat.wake(time)


def hours_from(time: int) -> tuple[int, int]:
    """This session or the next. It ends early, so that nothing on its way meets the close."""
    date = times.new_york_date(time)
    while True:
        if (close := exchange_close(date)) is not None:
            end = times.new_york_time(date, close - times.SECOND)
            if time < end:
                return times.new_york_time(date, USUAL_OPEN), end
        date += 1


def check_figures(may_be_zero: bool = False, **figures: float) -> None:
    for name, figure in figures.items():
        if not (math.isfinite(figure) and (figure > 0 or (may_be_zero and figure == 0))):
            raise InputError(f"{name} must be {'zero or more' if may_be_zero else 'above zero'}")
