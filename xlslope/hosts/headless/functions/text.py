"""Cutting, joining and searching text, and numbers as text."""

import re
from itertools import chain, cycle
from typing import Any

from xlslope.errors import InputError
from xlslope.hosts.headless.functions.conversions import cells, full_rows, to_bool, to_number, to_text
from xlslope.hosts.headless.functions.declaration import Block, CellError, built_in
from xlslope.hosts.headless.functions.rounding import rounded
from xlslope.hosts.headless.functions.skipping import skipped_is_blank, skipped_is_default
from xlslope.hosts.headless.functions.typed_text import number_in
from xlslope.hosts.headless.functions.wildcards import pattern
from xlslope.workbook.date_formats import formatted_date
from xlslope.workbook.number_formats import formatted, formatted_text, section, shows_date

_LONGEST = 32767


def _whole(number: float, least: int = 0) -> int:
    if number < least:
        raise CellError("#VALUE!", f"{number:g} is below {least}")
    return int(min(number, 2 * _LONGEST))


def _fitting(text: str, error: str = "#VALUE!") -> str:
    if len(text) > _LONGEST:
        raise CellError(error, "the text is too long for a cell")
    return text


built_in("LEN", "t")(lambda text: float(len(text)))
built_in("LOWER", "t")(str.lower)
built_in("UPPER", "t")(lambda text: "ß".join(part.upper() for part in text.split("ß")))
built_in("PROPER", "t")(lambda text: re.sub(r"[^\W\d_]+", lambda word: word[0].capitalize(), text))
built_in("TRIM", "t")(lambda text: " ".join(filter(None, text.split(" "))))
built_in("CLEAN", "t")(lambda text: text.translate(dict.fromkeys(range(32))))
skipped_is_blank("EXACT", "tt")(lambda first, second: first == second)
skipped_is_blank("LEFT", "t|n")(lambda text, count=1: text[: _whole(count)])
skipped_is_blank("RIGHT", "t|n")(lambda text, count=1: text[max(len(text) - _whole(count), 0) :])
skipped_is_blank("MID", "tnn")(lambda text, start, count: text[_whole(start, 1) - 1 :][: _whole(count)])
skipped_is_blank("CONCATENATE", "t", repeats=1)(lambda *texts: _fitting("".join(texts)))


@skipped_is_blank("REPT", "tn")
def repeated(text: str, times: float) -> str:
    return _fitting(text * min(_whole(times), _LONGEST // max(len(text), 1) + 1))


@skipped_is_blank("REPLACE", "tnnt")
def replace(text: str, start: float, count: float, new: str) -> str:
    before = _whole(start, 1) - 1
    return _fitting(text[:before] + new + text[before + _whole(count) :])


@skipped_is_blank("SUBSTITUTE", "ttt|n")
def substitute(text: str, old: str, new: str, instance: float | None = None) -> str:
    if instance is None:
        return _fitting(text.replace(old, new)) if old else text
    count = _whole(instance, 1)
    if not old or len(parts := text.split(old, count)) <= count:
        return text
    return _fitting(old.join(parts[:-1]) + new + parts[-1])


def _place(index: int, sought: str) -> float:
    if index < 0:
        raise CellError("#VALUE!", f'"{sought[:40]}" was not found')
    return index + 1.0


@skipped_is_blank("FIND", "tt|n")
def find(sought: str, text: str, start: float = 1) -> float:
    return _place(text.find(sought, _whole(start, 1) - 1), sought)


@skipped_is_blank("SEARCH", "tt|n")
def search(sought: str, text: str, start: float = 1) -> float:
    found = pattern(sought, whole=False).search(text, first := _whole(start, 1) - 1)
    return _place(found.start() if found and first <= len(text) else -1, sought)


@skipped_is_blank("CONCAT", "r", repeats=1)
def concatenate(*blocks: Block) -> str:
    return _fitting("".join(to_text(value) for block in blocks for value in cells(block)), "#CALC!")


@skipped_is_default("TEXTJOIN", "rvr", repeats=1)
def join(delimiters: Block, skips_empty: Any = True, *blocks: Block) -> str:
    between = cycle([to_text(value) for row in full_rows(delimiters) for value in row])
    if to_bool(skips_empty):
        texts = [text for block in blocks for value in cells(block) if (text := to_text(value))]
    else:
        texts = [to_text(value) for block in blocks for value in chain.from_iterable(full_rows(block))]
    return _fitting("".join([*texts[:1], *(next(between) + text for text in texts[1:])]), "#CALC!")


@built_in("CHAR", "n")
def character(code: float) -> str:
    """In Windows' Western code page, as in CHAR(176) for degrees."""
    if not 1 <= code < 256:
        raise CellError("#VALUE!", "CHAR takes 1 to 255")
    return bytes([int(code)]).decode("cp1252", "ignore") or chr(int(code))


@built_in("CODE", "t")
def code_of(text: str) -> float:
    if not text:
        raise CellError("#VALUE!", "the text is empty")
    return float(ord(text[0]) if ord(text[0]) < 256 else text[0].encode("cp1252", "replace")[0])


@built_in("VALUE", "v")
def value_of(value: Any) -> float:
    return to_number(to_text(value) if isinstance(value, bool) else value)


@skipped_is_default("FIXED", "n|nv")
def fixed(number: float, decimals: float = 2, no_commas: Any = False) -> str:
    if decimals >= 128:
        raise CellError("#VALUE!", "FIXED shows at most 127 decimals")
    places = "." + "0" * int(decimals) if decimals >= 1 else ""
    return formatted(rounded(number, decimals), ("0" if to_bool(no_commas) else "#,##0") + places) or ""


@skipped_is_blank("TEXT", "vt", dated=True)
def text_in_format(value: Any, number_format: str, from_1904: bool = False) -> str:
    number = number_in(value) if isinstance(value, str) else None if isinstance(value, bool) else to_number(value)
    if number is None:
        return formatted_text(to_text(value), number_format)
    if (text := formatted(number, number_format)) is not None:
        return text
    if not shows_date(section(number, number_format)[0]):
        raise InputError(f"xlslope cannot calculate TEXT with the format {number_format}")
    if (text := formatted_date(number, number_format, from_1904)) is None:
        raise CellError("#VALUE!", f"{number:g} cannot be shown in the format {number_format}")
    return text
