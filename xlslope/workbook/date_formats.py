"""A serial number as an Excel date or time format shows it, in English."""

import re
from datetime import date, timedelta

from xlslope.workbook.number_formats import literal, section

MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
_DAYS = ("Saturday", "Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday")
_CODE = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|am/pm|a/p|y+|e+|m+|d+|h+|s+|\.0{1,3}|.', re.IGNORECASE | re.DOTALL)
_UNIT = re.compile(r"\[?([ymdhse])\1*\]?", re.IGNORECASE)
_SECONDS = {"h": 3600, "m": 60, "s": 1}
_LAST_DAY = 2958465


def _calendar(day: int) -> tuple[int, int, int]:
    """Excel has a 0 January and a 29 February in 1900."""
    if day in (0, 60):
        return (1900, 2, 29) if day else (1900, 1, 0)
    return (date(1899, 12, 30) + timedelta(day + (day < 60))).timetuple()[:3]


def _named(number: int, name: str, width: int) -> str:
    return f"{number:0{width}}" if width < 3 else name[:3] if width == 3 else name


def formatted_date(value: float, pattern: str, from_1904: bool = False) -> str | None:
    """None where the number is no date, or the format mixes dates with digits."""
    pieces, sign = section(value, pattern)
    codes, value = _CODE.findall("".join(pieces)), abs(value)
    if (sign and not from_1904) or value >= _LAST_DAY + 1 or {"0", "#", "?"} & set(codes):
        return None
    decimals = max((len(code) - 1 for code in codes if code.startswith(".0")), default=0)
    seconds, part = divmod(int(value * 86400 * 10**decimals + 0.5), 10**decimals)
    if (serial := seconds // 86400 + 1462 * from_1904) > _LAST_DAY:
        return None
    (year, month, day), hour = _calendar(serial), seconds // 3600 % 24
    has_halves = any(code.lower() in ("am/pm", "a/p") for code in codes)
    units = {index: found[1].lower() for index, code in enumerate(codes) if (found := _UNIT.fullmatch(code))}
    order = ["", *units.values(), ""]
    elapsed = {unit for index, unit in units.items() if codes[index][0] == "["}
    shown = list(map(literal, codes))
    for index, code in enumerate(codes):
        if code.lower() in ("am/pm", "a/p"):
            shown[index] = (code if len(code) == 3 else code.upper()).split("/")[hour >= 12]
        elif code.startswith(".0"):
            shown[index] = f".{part:0{decimals}}"[: len(code)]
    for at, (index, unit) in enumerate(units.items()):
        width = len(codes[index])
        if unit in elapsed:
            shown[index] = f"{seconds // _SECONDS.get(unit, 86400):0{len(codes[index].strip('[]'))}}"
        elif unit in "ye":
            shown[index] = str(year) if width > 2 or unit == "e" else f"{year % 100:02}"
        elif unit == "d":
            shown[index] = _named(day, _DAYS[serial % 7], width)
        elif unit == "h":
            shown[index] = f"{(hour % 12 or 12) if has_halves else hour:0{min(width, 2)}}"
        elif unit == "s" or (width < 3 and (order[at] in ("h", "s") or order[at + 2] == "s")):
            shown[index] = f"{seconds // _SECONDS[unit] % 60:0{min(width, 2)}}"
        else:
            shown[index] = MONTHS[month - 1][0] if width == 5 else _named(month, MONTHS[month - 1], width)
    return sign + "".join(shown)
