"""Sums, counts and extremes."""

import math
import sys
from collections.abc import Callable
from typing import Any

from xlslope.hosts.headless.functions.conversions import cells, is_typed, numbers, to_number
from xlslope.hosts.headless.functions.declaration import Block, CellError
from xlslope.hosts.headless.functions.skipping import skipped_is_blank
from xlslope.hosts.headless.functions.typed_text import number_in
from xlslope.workbook.book import ErrorValue


def finite(number: float) -> float:
    if not math.isfinite(number):
        raise CellError("#NUM!", "the result is too large")
    return number if abs(number) >= sys.float_info.min else 0.0


def total(values: list[float]) -> float:
    """Excel gives 0 where the last addition leaves only rounding error, as in SUM(0.1, 0.2, -0.3)."""
    result = finite(sum(values, 0.0))
    return 0.0 if values and abs(result) < 2**-50 * abs(values[-1]) else result


def mean(values: list[float]) -> float:
    if not values:
        raise CellError("#DIV/0!", "there are no numbers to average")
    return total(values) / len(values)


def least(values: list[float]) -> float:
    return min(values, default=0.0)


def greatest(values: list[float]) -> float:
    return max(values, default=0.0)


def _aggregate(name: str, reduce: Callable[[list[float]], float], every_value: bool = False) -> None:
    @skipped_is_blank(name, "r", repeats=1)
    def run(*blocks: Block) -> float:
        if len(blocks) > 1:
            return reduce(numbers(blocks, every_value=every_value))
        if (result := blocks[0].memo.get(name)) is None:
            result = blocks[0].memo[name] = reduce(numbers(blocks, every_value=every_value))
        return result


for _name, _reduce in (("AVERAGE", mean), ("MIN", least), ("MAX", greatest)):
    _aggregate(_name, _reduce)
    _aggregate(f"{_name}A", _reduce, every_value=True)
_aggregate("SUM", total)
_aggregate("PRODUCT", lambda values: finite(math.prod(values)) if values else 0.0)
_aggregate("SUMSQ", lambda values: total([value * value for value in values]))


def _tally(block: Block, name: str, counts: Callable[[Any], bool]) -> int:
    if (result := block.memo.get(name)) is None:
        result = block.memo[name] = sum(map(counts, cells(block)))
    return result


def _is_typed_number(value: Any) -> bool:
    return number_in(value) is not None if isinstance(value, str) else True


@skipped_is_blank("COUNT", "r", repeats=1)
def count(*blocks: Block) -> float:
    return float(
        sum(_tally(b, "COUNT", _is_typed_number if is_typed(b) else lambda v: type(v) is float) for b in blocks)
    )


@skipped_is_blank("COUNTA", "r", repeats=1)
def count_filled(*blocks: Block) -> float:
    return float(sum(is_typed(block) or _tally(block, "COUNTA", lambda value: value is not None) for block in blocks))


@skipped_is_blank("COUNTBLANK", "r")
def count_blank(block: Block) -> float:
    return float(block.height * block.width - _tally(block, "COUNTBLANK", lambda value: value not in (None, "")))


@skipped_is_blank("SUMPRODUCT", "a", repeats=1)
def sum_product(*blocks: Block) -> float:
    """Text and TRUE count as 0, even the text "5"."""
    for block in blocks:
        if ErrorValue in map(type, values := cells(block)):
            to_number(next(value for value in values if type(value) is ErrorValue))
    if len({(block.height, block.width) for block in blocks}) > 1:
        raise CellError("#VALUE!", "the sizes of SUMPRODUCT's ranges do not fit")
    if any(block.is_single and float not in map(type, cells(block)) for block in blocks):
        raise CellError("#VALUE!", "SUMPRODUCT needs a number in a single cell")
    return total(
        [
            math.prod(factors)
            for rows in zip(*(block.rows for block in blocks), strict=False)
            for factors in zip(*rows, strict=False)
            if set(map(type, factors)) == {float}
        ]
    )
