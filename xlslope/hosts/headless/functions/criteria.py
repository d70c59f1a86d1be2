"""COUNTIF, SUMIFS and their kin."""

import operator
import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from xlslope.hosts.headless.functions.aggregates import greatest, least, mean, total
from xlslope.hosts.headless.functions.conversions import text_key
from xlslope.hosts.headless.functions.declaration import Block, CellError
from xlslope.hosts.headless.functions.skipping import skipped_is_blank, skipped_is_default
from xlslope.hosts.headless.functions.typed_text import number_in
from xlslope.hosts.headless.functions.wildcards import has_wildcards, pattern
from xlslope.workbook.book import ErrorValue

_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_ERROR = re.compile(r"#(N/A|(DIV/0|VALUE|REF|NUM|NULL|SPILL|CALC)!|NAME\?)", re.IGNORECASE)
Spot = tuple[int, int]


class Criterion(NamedTuple):
    holds: Callable[[Any], bool]
    key: tuple[type, Any] | None = None  # where it asks for one value, which an index can find


@lru_cache(maxsize=65536)
def _read(text: str) -> Any:
    return text if (number := number_in(text)) is None else number


def _key(value: Any) -> tuple[type, Any]:
    """To an equality, the text "23" is the number 23."""
    value = _read(value) if type(value) is str else value
    return type(value), value.lower() if type(value) is str else value


def _operand(text: str) -> Any:
    if text.upper() in ("TRUE", "FALSE"):
        return text.upper() == "TRUE"
    return ErrorValue(text.upper()) if _ERROR.fullmatch(text) else _read(text)


@lru_cache(maxsize=4096, typed=True)
def criterion(written: Any) -> Criterion:
    sign, sought = "", 0.0 if written is None else written
    if type(written) is str:
        sign = next(sign for sign in ("<=", ">=", "<>", "<", ">", "=", "") if written.startswith(sign))
        sought = _operand(written[len(sign) :])
    kind = type(sought)
    if order := _ORDERS.get(sign):
        if sought == "":
            return Criterion(lambda value: False)
        if kind is str:
            return Criterion(lambda value: type(value) is str and order(text_key(value), text_key(sought)))
        return Criterion(lambda value: type(value) is kind and order(value, sought))
    if sought == "":
        return Criterion(lambda value: (value is None) == (sign == "=") if sign else value in (None, ""))
    if type(sought) is str and has_wildcards(sought):
        fits = pattern(sought).match
        return Criterion(lambda value: (type(value) is str and fits(value) is not None) != (sign == "<>"))
    key = _key(sought)
    if sign == "<>":  # the text "23" meets both "=23" and "<>23"
        return Criterion(lambda value: type(value) is not kind or _key(value) != key)
    return Criterion(lambda value: _key(value) == key, key)


def _equal_spots(block: Block, key: tuple[type, Any]) -> list[Spot]:
    """A range that grows down a column is asked once, so only a second question builds the index."""
    if not block.memo.get("asked"):
        block.memo["asked"] = True
        return [
            (row, column)
            for row, values in enumerate(block.rows)
            for column, value in enumerate(values)
            if (type(value) is str or value == key[1]) and _key(value) == key
        ]
    if (index := block.memo.get("spots")) is None:
        index = block.memo["spots"] = {}
        for row, values in enumerate(block.rows):
            for column, value in enumerate(values):
                if value is not None:
                    index.setdefault(_key(value), []).append((row, column))
    return index.get(key, [])


def _values(block: Block, spots: Iterable[Spot]) -> list[Any]:
    rows = block.rows
    height, width = len(rows), len(rows[0]) if rows else 0
    return [rows[row][column] if row < height and column < width else None for row, column in spots]


def _matches(pairs: Sequence[Any], target: Block) -> tuple[list[Spot], int]:
    """Where every criterion holds, and how many more such cells lie beyond the used part of the sheet."""
    tests = [(block, criterion(written)) for block, written in zip(pairs[::2], pairs[1::2], strict=False)]
    if len(pairs) % 2 or any((block.height, block.width) != (target.height, target.width) for block, _ in tests):
        raise CellError("#VALUE!", "each criterion needs a range, and all of one size")
    indexed = [_equal_spots(block, test.key) for block, test in tests if test.key]
    if indexed:
        spots, beyond = min(indexed, key=len), 0
        if len(tests) == 1:
            return spots, 0
    else:
        used = [block.rows for block in (target, *pairs[::2])]
        height, width = max(map(len, used)), max(len(rows[0]) if rows else 0 for rows in used)
        spots = [(row, column) for row in range(height) for column in range(width)]
        beyond = (target.height * target.width - len(spots)) * all(test.holds(None) for _, test in tests)
    for block, test in tests:
        spots = [spot for spot, holds in zip(spots, map(test.holds, _values(block, spots)), strict=True) if holds]
    return spots, beyond


def _answer(reduce: Callable[[list[float]], float] | None, target: Block, pairs: Sequence[Any]) -> float:
    """With no `reduce`, the count. A column of formulas often asks the same few questions, so answers are kept."""
    question = (reduce, *pairs, *map(type, pairs))
    if (answer := target.memo.get(question)) is None:
        spots, beyond = _matches(pairs, target)
        if reduce is None:
            answer = float(len(spots) + beyond)
        else:
            values = _values(target, spots)
            if ErrorValue in map(type, values):
                raise CellError(next(value for value in values if type(value) is ErrorValue))
            answer = reduce([value for value in values if type(value) is float])
        target.memo[question] = answer
    return answer


@skipped_is_blank("COUNTIF", "re")
@skipped_is_blank("COUNTIFS", "re", repeats=2)
def count_if(*pairs: Any) -> float:
    return _answer(None, pairs[0], pairs)


def _declare(name: str, reduce: Callable[[list[float]], float]) -> None:
    @skipped_is_blank(f"{name}IFS", "rre", repeats=2)
    def several(target: Block, *pairs: Any) -> float:
        return _answer(reduce, target, pairs)

    def one(block: Block, written: Any, target: Block | None = None) -> float:
        return _answer(reduce, target or block, (block, written))

    if name in ("SUM", "AVERAGE"):
        skipped_is_default(f"{name}IF", "re|r")(one)


for _name, _reduce in (("SUM", total), ("AVERAGE", mean), ("MIN", least), ("MAX", greatest)):
    _declare(_name, _reduce)
