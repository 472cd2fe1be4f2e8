"""Last trading days and early closes, as the matcher knows them.

They come from a table and not from the `holidays` package, which changes from one version to the
next, since a ledger must replay the same on any machine. A test holds the two together.
"""

from functools import cache

from strikebook.schemas.generated.exchange_days import YEARS
from strikebook.schemas.values.times import HOUR, MINUTE, calendar_date

USUAL_OPEN = 9 * HOUR + 30 * MINUTE
USUAL_CLOSE = 16 * HOUR


@cache
def exchange_close(date: int) -> int | None:
    """The time of day at which the stock market closes, or None if it does not open."""
    day = calendar_date(date)
    unusual = {each[:4]: each[5:] for each in YEARS.get(day.year, "").split()}
    time = unusual.get(f"{day:%m%d}")
    if day.weekday() >= 5 or time == "":
        return None
    return USUAL_CLOSE if time is None else int(time[:2]) * HOUR + int(time[2:]) * MINUTE


def close_on(date: int, usual: int) -> int:
    """A class that trades for a while after the stock market does so on a short day too."""
    close = exchange_close(date) or USUAL_CLOSE
    return min(usual, close + max(usual - USUAL_CLOSE, 0))


def trading_day_on_or_before(date: int) -> int:
    while exchange_close(date) is None:
        date -= 1
    return date


def trading_day_after(date: int) -> int:
    date += 1
    while exchange_close(date) is None:
        date += 1
    return date


@cache
def last_trading_day(expiry: int, is_am: bool) -> int:
    """A series that is settled on a day's opening prices cannot trade on that day."""
    settled = trading_day_on_or_before(expiry)
    return trading_day_on_or_before(settled - 1) if is_am else settled
