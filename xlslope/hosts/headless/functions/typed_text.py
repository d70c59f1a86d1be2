"""The number that Excel, in US English, reads in text such as "5%", "($1,000)", "1 1/2", "3 Jan 2020" or "6:30 pm"."""

import calendar
import math
import re
from datetime import date

from xlslope.workbook.date_formats import MONTHS

_NUMBER = re.compile(
    r"(?P<open>\()?(?P<sign>[+-])? *(?P<money>[$€£¥])? *(?P<late_sign>[+-])?(?P<early_percent>%)? *"
    r"(?P<digits>(?:\d+(?:,\d{3,})*\.?\d*|\.\d+)(?:e[+-]?\d+)?) *(?P<unit>[%€])?(?P<close>\))?",
    re.IGNORECASE | re.ASCII,
)
_FRACTION = re.compile(r"([+-]?)(\d+) +(\d+)/(\d+)", re.ASCII)
_TIME = re.compile(r"(?:^| +)(\d+)(?::(\d*)(?::(\d*))?(\.\d+)? *([ap]m?)?| +([ap]m?))$", re.IGNORECASE | re.ASCII)
_DATE = re.compile(r"(\d+|[a-z]+)(?: *[-/] *| +|(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d))(\d+|[a-z]+)(?:[-/, ]+(\d+))?")


def _plain(text: str) -> float | None:
    if fraction := _FRACTION.fullmatch(text):
        sign, whole, above, below = fraction.groups()
        return (float(whole) + float(above) / float(below)) * (-1 if sign == "-" else 1) if float(below) else None
    if not (found := _NUMBER.fullmatch(text)) or bool(found["open"]) != bool(found["close"]):
        return None
    signs = [sign for sign in found.group("open", "sign", "late_sign") if sign]
    units = [unit for unit in found.group("money", "early_percent", "unit") if unit]
    if len(signs) > 1 or len(units) > 1:
        return None
    number = float(found["digits"].replace(",", "")) / (100 if units == ["%"] else 1)
    return -number if signs and signs != ["+"] else number


def _month(word: str) -> int:
    if word.isdigit():
        return int(word)
    return next((n for n, name in enumerate(MONTHS, 1) if len(word) > 2 and name.lower().startswith(word)), 0)


def _serial(year: str, month: str, day: str) -> float | None:
    if not (year + day).isdigit() or len(year) not in (1, 2, 4) or len(day) > 2 or not 1 <= _month(month) <= 12:
        return None
    y, m, d = int(year) + (0 if len(year) == 4 else 2000 if int(year) < 30 else 1900), _month(month), int(day)
    if (y, m, d) == (1900, 2, 29):  # a day that only Excel has
        return 60.0
    if y < 1900 or not 1 <= d <= calendar.monthrange(y, m)[1]:
        return None
    days = (date(y, m, d) - date(1899, 12, 30)).days
    return float(days if days > 60 else days - 1)


def _date(text: str) -> float | None:
    if len(text) > 40 or not text.isascii() or not (found := _DATE.fullmatch(text.lower())):
        return None
    first, second, third = found.groups()
    if first.isdigit() and len(first) == 4:
        return _serial(first, second, third or "1")
    month, day = (second, first) if second.isalpha() else (first, second)
    if third:
        return _serial(third, month, day)
    return _serial(str(date.today().year), month, day) or (None if second.isalpha() else _serial(day, month, "1"))


def _time(found: re.Match[str]) -> float | None:
    first, second, third = (float(part or 0) for part in found.group(1, 2, 3))
    hours, minutes, seconds = (0.0, first, second) if found[4] and found[3] is None else (first, second, third)
    if max(hours, minutes, seconds) > 9999 or (hours > 23) + (minutes > 59) + (seconds > 59) > 1:
        return None
    if half := found[5] or found[6]:
        if hours > 12:
            return None
        hours = hours % 12 + (12 if half[0] in "pP" else 0)
    return (hours * 3600 + minutes * 60 + seconds + float(found[4] or 0)) / 86400


def date_and_time(text: str) -> tuple[float | None, float] | None:
    """The day's serial number in the 1900 system, if the text has a date, and the time in days."""
    text, time = text.rstrip(" "), 0.0  # unlike a number, a date may not start with a space
    if found := _TIME.search(text):
        if (read := _time(found)) is None:
            return None
        text, time = text[: found.start()], read
        if not text:
            return None, time
    return None if (day := _date(text)) is None else (day, time)


def number_in(text: str) -> float | None:
    if (number := _plain(text.strip(" "))) is not None:
        return number if math.isfinite(number) else None
    return None if (moment := date_and_time(text)) is None else (moment[0] or 0.0) + moment[1]
