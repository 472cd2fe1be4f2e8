"""Times as integer nanoseconds UTC, and dates as days since 1970, with New York's clock.

The daylight-saving rules are written out because the matcher may not depend on the machine's
time-zone files. A test holds them against the IANA database.
"""

import datetime
from typing import Final

from mypy_extensions import i64

MILLISECOND: Final = 1_000_000
SECOND: Final = 1_000_000_000
MINUTE: Final = 60 * SECOND
HOUR: Final = 60 * MINUTE
DAY: Final = 24 * HOUR

FIRST_YEAR: Final = 1976
LAST_YEAR: Final = 2099
# A mistyped year moves a date by 365 days or more, less the few since the last trading day.
LONGEST_GAP_DAYS: Final = 300
_EPOCH: Final = datetime.date(1970, 1, 1).toordinal()
YEARS: Final = f"in the years {FIRST_YEAR} to {LAST_YEAR}"
_YEARS: Final = f"is not {YEARS}"
_TIME_FORM: Final = "is not an ISO 8601 time, such as 2014-06-05T09:30:00"


class RepeatedHourError(ValueError):
    """The clock time is in the hour that the end of daylight saving repeats."""


def day_number(year: int, month: int, day: int) -> int:
    if not FIRST_YEAR <= year <= LAST_YEAR:
        raise ValueError(_YEARS)
    try:
        return datetime.date(year, month, day).toordinal() - _EPOCH
    except ValueError:
        raise ValueError("is not a day of the calendar") from None


def calendar_date(date: int) -> datetime.date:
    return datetime.date.fromordinal(date + _EPOCH)


EARLIEST: Final = day_number(FIRST_YEAR, 1, 1) * DAY + 5 * HOUR
LATEST: Final = (day_number(LAST_YEAR, 12, 31) + 1) * DAY + 5 * HOUR - 1


def _sunday_from(year: int, month: int, day: int) -> int:
    date = day_number(year, month, day)
    return date + (3 - date) % 7  # day 3 was a Sunday


def _summer(year: int) -> tuple[int, int]:
    """When daylight saving starts and ends: 02:00 local on each Sunday, as UTC."""
    if year >= 2007:
        first, last = _sunday_from(year, 3, 8), _sunday_from(year, 11, 1)
    else:
        first = _sunday_from(year, 4, 1 if year >= 1987 else 24)
        last = _sunday_from(year, 10, 25)
    return first * DAY + 7 * HOUR, last * DAY + 6 * HOUR


_SUMMERS: Final = [_summer(year) for year in range(FIRST_YEAR, LAST_YEAR + 1)]
_YEAR: Final = 365 * DAY + 6 * HOUR


def utc_offset(time: i64) -> i64:
    # A mean year misplaces only the hours around New Year, which are winter either way.
    index = (time - EARLIEST) // _YEAR
    if 0 <= index < len(_SUMMERS):
        start, end = _SUMMERS[index]
        if start <= time < end:
            return -4 * HOUR
    return -5 * HOUR


def new_york_date(time: int) -> int:
    return (time + utc_offset(time)) // DAY


def new_york_time(date: i64, time_of_day: i64) -> int:
    """The instant of a New York clock time; the earlier one in the hour that is repeated."""
    as_summer = date * DAY + time_of_day + 4 * HOUR
    return as_summer if utc_offset(as_summer) == -4 * HOUR else as_summer + HOUR


def _ascii(text: str) -> bytes:
    """Bytes are quicker to read. No time has any other character."""
    return text.encode() if text.isascii() else b""


def _digits(text: bytes, start: i64, count: i64) -> i64:
    """The number in `count` digits at `start`, or -1."""
    if start + count > i64(len(text)):
        return -1
    value: i64 = 0
    for index in range(start, start + count):
        digit: i64 = text[index] - 48
        if not 0 <= digit <= 9:
            return -1
        value = value * 10 + digit
    return value


def _has(text: bytes, index: i64, character: i64) -> bool:
    return index < i64(len(text)) and i64(text[index]) == character


# Files hold few dates and many times.
_dates: Final[dict[int, int]] = {}


def _date_prefix(text: bytes, form: str) -> i64:
    year, month, day = _digits(text, 0, 4), _digits(text, 5, 2), _digits(text, 8, 2)
    if (
        year < 0
        or month < 0
        or day < 0
        or not _has(text, 4, ord("-"))
        or not _has(text, 7, ord("-"))
    ):
        raise ValueError(form)
    key = (year * 100 + month) * 100 + day
    date = _dates.get(key)
    if date is None:
        date = _dates[key] = day_number(year, month, day)
    return date


def _clock(text: bytes, start: i64, form: str) -> tuple[i64, i64]:
    """The time of day at `start`, and where it ends."""
    hour, minute = _digits(text, start, 2), _digits(text, start + 3, 2)
    second: i64 = 0
    nanoseconds: i64 = 0
    end = start + 5
    if _has(text, end, ord(":")):
        second, end = _digits(text, end + 1, 2), end + 3
        if _has(text, end, ord(".")) or _has(text, end, ord(",")):
            scale: i64 = SECOND
            end += 1
            while (digit := _digits(text, end, 1)) >= 0:
                if scale == 1:
                    raise ValueError("is finer than a nanosecond")
                scale //= 10
                nanoseconds += digit * scale
                end += 1
            if scale == SECOND:
                raise ValueError(form)
    if not (0 <= hour < 24 and 0 <= minute < 60 and 0 <= second < 60) or not _has(
        text, start + 2, ord(":")
    ):
        raise ValueError(form)
    return hour * HOUR + minute * MINUTE + second * SECOND + nanoseconds, end


def _offset(text: bytes, start: i64) -> i64:
    length: i64 = len(text) - start
    if length == 1 and (_has(text, start, ord("Z")) or _has(text, start, ord("z"))):
        return 0
    is_whole = length == 3 or length == 5 or (length == 6 and _has(text, start + 3, ord(":")))
    is_signed = _has(text, start, ord("+")) or _has(text, start, ord("-"))
    hours = _digits(text, start + 1, 2)
    minutes: i64 = 0
    if length > 3:
        minutes = _digits(text, start + length - 2, 2)
    if not (is_whole and is_signed and 0 <= hours < 24 and 0 <= minutes < 60):
        raise ValueError(_TIME_FORM)
    offset: i64 = (hours * 60 + minutes) * MINUTE
    if _has(text, start, ord("-")):
        return -offset
    return offset


def _unambiguous(date: i64, time_of_day: i64) -> int:
    time = new_york_time(date, time_of_day)
    if time_of_day < 3 * HOUR:
        local = date * DAY + time_of_day
        if time + utc_offset(time) != local:
            raise ValueError("does not exist in New York, where daylight saving skips that hour")
        if utc_offset(time + HOUR) < utc_offset(time):
            raise RepeatedHourError("occurs twice in New York; add the offset, -04:00 or -05:00")
    return time


def parse_time(written: str) -> int:
    """An ISO 8601 date and time; New York's where it has no offset."""
    return read_time(_ascii(written))


def read_time(text: bytes) -> int:
    date = _date_prefix(text, _TIME_FORM)
    if not (_has(text, 10, ord("T")) or _has(text, 10, ord(" ")) or _has(text, 10, ord("t"))):
        raise ValueError(_TIME_FORM)
    time_of_day, end = _clock(text, 11, _TIME_FORM)
    if end == len(text):
        return _unambiguous(date, time_of_day)
    time = date * DAY + time_of_day - _offset(text, end)
    if not EARLIEST <= time <= LATEST:
        raise ValueError(_YEARS)
    return time


def parse_date(written: str) -> int:
    text, form = _ascii(written), "is not a date, such as 2014-06-05"
    if len(text) != 10:
        raise ValueError(form)
    return _date_prefix(text, form)


def parse_time_of_day(written: str) -> int:
    text, form = _ascii(written), "is not a time of day, such as 16:00"
    time_of_day, end = _clock(text, 0, form)
    if end != len(text):
        raise ValueError(form)
    return time_of_day


def format_date(date: int) -> str:
    return calendar_date(date).isoformat()


def format_time_of_day(time_of_day: int) -> str:
    seconds, nanoseconds = divmod(time_of_day, SECOND)
    text = f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}.{nanoseconds:09}"
    while text.endswith("000"):
        text = text[:-3]
    return text.removesuffix(".")


def format_time(time: int) -> str:
    """New York time with its offset, which `parse_time` reads back exactly."""
    offset = utc_offset(time)
    date, time_of_day = divmod(time + offset, DAY)
    return f"{format_date(date)}T{format_time_of_day(time_of_day)}-0{-offset // HOUR}:00"
