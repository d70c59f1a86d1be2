"""Dates and times. Excel's 1900 system has a day 0 and a 29 February 1900, and the 1904 system has neither."""

import calendar
import math
from datetime import date, datetime
from typing import Any

from xlslope.hosts.headless.functions.conversions import to_number
from xlslope.hosts.headless.functions.declaration import SKIPPED, CellError, built_in
from xlslope.hosts.headless.functions.typed_text import date_and_time

DAYS_BEFORE_1904 = 1462
_LAST_DAY = 2958465
_EPOCH = date(1899, 12, 30).toordinal()
_DAY = 86400
# For each of WEEKDAY's types: the first day of the week, from Sunday as 1, and the number that it gets.
_WEEKS = {1: (1, 1), 2: (2, 1), 3: (2, 0)} | {11 + day: (2 + day, 1) for day in range(7)}


def _checked(serial: float, from_1904: bool) -> float:
    if not DAYS_BEFORE_1904 * from_1904 <= serial < _LAST_DAY + 1:
        raise CellError("#NUM!", "the date is outside Excel's calendar")
    return serial


def serial_1900(value: Any, from_1904: bool) -> float:
    """A date that is given as a number or as text, counted from 1900."""
    is_written = type(value) is str and (date_and_time(value) or (None,))[0] is not None
    return _checked(to_number(value) + DAYS_BEFORE_1904 * (from_1904 and not is_written), from_1904)


def _result(serial: float, from_1904: bool) -> float:
    return float(_checked(serial, from_1904) - DAYS_BEFORE_1904 * from_1904)


def _whole_day(value: Any, from_1904: bool) -> int:
    """The last half second of a day is shown as the next day's midnight."""
    return min(math.floor(serial_1900(value, from_1904) + 0.5 / _DAY), _LAST_DAY)


def _parts(value: Any, from_1904: bool) -> tuple[int, int, int]:
    serial = _whole_day(value, from_1904)
    if serial <= 60:
        return (1900, 1, serial) if serial <= 31 else (1900, 2, serial - 31)
    day = date.fromordinal(_EPOCH + serial)
    return day.year, day.month, day.day


def _first_of_month(year: int, month: int) -> int:
    """`month` may be any number of months from the December before."""
    year, month = year + (month - 1) // 12, (month - 1) % 12 + 1
    if not 1 <= year <= 9999:
        raise CellError("#NUM!", "the date is outside Excel's calendar")
    serial = date(year, month, 1).toordinal() - _EPOCH
    return serial if serial > 60 else serial - 1


@built_in("DATE", "nnn", dated=True)
def _date(*parts: Any, from_1904: bool) -> float:
    year, month, day = (math.floor(to_number(part)) for part in parts)
    if not 0 <= year <= 9999:
        raise CellError("#NUM!", "a year must be from 0 to 9999")
    return _result(_first_of_month(year + 1900 * (year < 1900), month) + day - 1, from_1904)


@built_in("YEAR", "v", dated=True)
def _year(value: Any, from_1904: bool) -> float:
    return float(_parts(value, from_1904)[0])


@built_in("MONTH", "v", dated=True)
def _month(value: Any, from_1904: bool) -> float:
    return float(_parts(value, from_1904)[1])


@built_in("DAY", "v", dated=True)
def _day(value: Any, from_1904: bool) -> float:
    return float(_parts(value, from_1904)[2])


@built_in("WEEKDAY", "v|n", dated=True)
def _weekday(value: Any, kind: Any = 1.0, *, from_1904: bool) -> float:
    if (week := _WEEKS.get(int(to_number(kind)))) is None:
        raise CellError("#NUM!", "WEEKDAY's type must be 1, 2, 3, or from 11 to 17")
    return float((_whole_day(value, from_1904) - week[0]) % 7 + week[1])


@built_in("DAYS", "vv", dated=True)
def _days(end: Any, start: Any, from_1904: bool) -> float:
    return float(int(serial_1900(end, from_1904)) - int(serial_1900(start, from_1904)))


def _months_later(start: Any, months: Any, from_1904: bool) -> tuple[int, int, int]:
    """The serial number of the day before that month, its length, and the day of the month at the start."""
    if any(isinstance(value, bool) for value in (start, months)):
        raise CellError("#VALUE!", "TRUE and FALSE are no dates")
    if start is SKIPPED or months is SKIPPED:
        raise CellError("#N/A", "an argument is missing")
    year, month, day = _parts(start, from_1904)
    years, month = divmod(month - 1 + int(to_number(months)), 12)
    return _first_of_month(year + years, month + 1) - 1, calendar.monthrange(year + years, month + 1)[1], day


@built_in("EDATE", "vv", dated=True)
def _edate(start: Any, months: Any, from_1904: bool) -> float:
    before, length, day = _months_later(start, months, from_1904)
    return _result(before + min(day, length), from_1904)


@built_in("EOMONTH", "vv", dated=True)
def _eomonth(start: Any, months: Any, from_1904: bool) -> float:
    before, length, _ = _months_later(start, months, from_1904)
    return _result(before + length, from_1904)


@built_in("TIME", "nnn")
def _time(*parts: Any) -> float:
    hours, minutes, seconds = (int(to_number(part)) for part in parts)
    if max(hours, minutes, seconds) > 32767 or (total := 3600 * hours + 60 * minutes + seconds) < 0:
        raise CellError("#NUM!", "the time is negative, or a part of it is over 32767")
    return total % _DAY / _DAY


def _seconds(value: Any) -> int:
    return math.floor(_checked(to_number(value), False) % 1 * _DAY + 0.5) % _DAY


built_in("HOUR", "n")(lambda value: float(_seconds(value) // 3600))
built_in("MINUTE", "n")(lambda value: float(_seconds(value) // 60 % 60))
built_in("SECOND", "n")(lambda value: float(_seconds(value) % 60))


def _written(text: Any) -> tuple[float | None, float]:
    if not isinstance(text, str) or (moment := date_and_time(text)) is None:
        raise CellError("#VALUE!", "the argument is no date or time written as text")
    return moment


@built_in("DATEVALUE", "v", dated=True)
def _datevalue(text: Any, from_1904: bool) -> float:
    day, time = _written(text)
    if day is not None and from_1904 and day < DAYS_BEFORE_1904:
        raise CellError("#VALUE!", "the date is before 1904")
    return (0.0 if day is None else _result(day, from_1904)) + time // 1


@built_in("TIMEVALUE", "v")
def _timevalue(text: Any) -> float:
    return _written(text)[1] % 1


@built_in("NOW", "|", dated=True, volatile=True)
def _now(from_1904: bool) -> float:
    return _result((datetime.now() - datetime.fromordinal(_EPOCH)).total_seconds() / _DAY, from_1904)


@built_in("TODAY", "|", dated=True, volatile=True)
def _today(from_1904: bool) -> float:
    return _now(from_1904) // 1
