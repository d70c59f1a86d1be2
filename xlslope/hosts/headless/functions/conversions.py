"""How Excel turns one type of value into another, and how it orders values."""

import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from itertools import chain
from typing import Any

from xlslope.hosts.headless.functions.declaration import SKIPPED, Block, CellError, Skipped
from xlslope.hosts.headless.functions.typed_text import number_in
from xlslope.workbook.book import ErrorValue

# Excel's order of marks, which all come before the digits. Hyphens and apostrophes only break ties.
_MARKS = ' !"#$%&()*,./:;?@[\\]^_`{|}~+<=>'
_COLLATION = {ord(mark): rank for rank, mark in enumerate(_MARKS, 1)} | dict.fromkeys(map(ord, "-'"))
_BLANK_AS: dict[type, Any] = {str: "", bool: False}
TYPE_ORDER: dict[type, int] = {float: 0, int: 0, str: 1, bool: 2, ErrorValue: 3}


def to_number(value: Any) -> float:
    if type(value) is float:
        return value
    if value is None or value is SKIPPED:
        return 0.0
    if isinstance(value, ErrorValue):
        raise CellError(value)
    if not isinstance(value, str):
        return float(value)
    if (number := number_in(value)) is None:
        raise CellError("#VALUE!", f'"{value[:40]}" is not a number')
    return number


def to_text(value: Any) -> str:
    if isinstance(value, ErrorValue):
        raise CellError(value)
    if isinstance(value, str):
        return value
    if value is None or value is SKIPPED:
        return ""
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    text = f"{value + 0.0:.15G}"
    if "E" in text and len((plain := f"{Decimal(text):f}").lstrip("-")) <= 20:
        return plain
    return text


def to_bool(value: Any) -> bool:
    if isinstance(value, ErrorValue):
        raise CellError(value)
    if not isinstance(value, str):
        return value is not SKIPPED and bool(value)
    if value.upper() not in ("TRUE", "FALSE"):
        raise CellError("#VALUE!", f'"{value[:40]}" is neither TRUE nor FALSE')
    return value.upper() == "TRUE"


def fifteen_digits(number: float) -> float:
    return float(f"{number:.15g}")


@lru_cache(maxsize=65536)
def text_key(text: str) -> tuple[str, int, str]:
    """Sorts as Excel's text does. Two keys are equal only if the texts differ in nothing but case."""
    letters = lower = text.lower()
    if not lower.isascii():
        letters = "".join(c for c in unicodedata.normalize("NFD", lower) if not unicodedata.combining(c))
    return letters.translate(_COLLATION), len(lower), lower


def compare(left: Any, right: Any) -> int:
    """As = and < do: numbers, to 15 digits, then text, then FALSE and TRUE. A blank takes the other's type."""
    if type(left) is not float or type(right) is not float:
        for value in (left, right):
            if isinstance(value, ErrorValue):
                raise CellError(value)
        left = _BLANK_AS.get(type(right), 0.0) if left is None else left
        right = _BLANK_AS.get(type(left), 0.0) if right is None else right
        if (first := TYPE_ORDER.get(type(left), 0)) != (second := TYPE_ORDER.get(type(right), 0)):
            return -1 if first < second else 1
        if first == 1:
            left, right = text_key(left), text_key(right)
        if first:
            return (left > right) - (left < right)
    if left == right or (abs(left - right) < 1e-14 * abs(left) and fifteen_digits(left) == fifteen_digits(right)):
        return 0
    return -1 if left < right else 1


def cells(block: Block) -> list[Any]:
    """Row by row, without the blanks that the block was cut of. Not to be changed."""
    if (found := block.memo.get("cells")) is None:
        found = block.memo["cells"] = list(chain.from_iterable(block.rows))
    return found


def full_rows(block: Block) -> list[list[Any]]:
    """With the blanks that the block was cut of. Not to be changed."""
    rows, width = block.rows, block.width
    if rows and len(rows[0]) < width:
        rows = [[*row, *[None] * (width - len(row))] for row in rows]
    blank: list[Any] = [None] * width
    return rows if len(rows) == block.height else rows + [blank] * (block.height - len(rows))


def is_typed(block: Block) -> bool:
    """Whether the argument is a bare value, as in SUM("5", TRUE), which counts where a cell's would not."""
    return block.is_single and not block.is_reference


def block_numbers(block: Block) -> list[float]:
    """The numbers among a block's cells, or its first error, raised. Not to be changed."""
    if (found := block.memo.get("numbers")) is None:
        values = list(chain.from_iterable(block.rows))
        kinds = set(map(type, values))
        if ErrorValue in kinds:
            raise CellError(next(value for value in values if type(value) is ErrorValue))
        if kinds != {float}:
            values = [value for value in values if isinstance(value, float) or type(value) is int]
        found = block.memo["numbers"] = values
    return found


def numbers(arguments: Iterable[Block | Skipped], *, every_value: bool = False) -> list[float]:
    """What SUM adds. With `every_value`, as in AVERAGEA, a cell's text counts as 0 and its TRUE as 1."""
    found: list[float] = []
    for block in arguments:
        if isinstance(block, Skipped):
            found.append(0.0)
        elif is_typed(block):
            found.append(to_number(block.rows[0][0]))
        elif every_value:
            kept = (value for value in cells(block) if value is not None)
            found += [0.0 if type(value) is str else to_number(value) for value in kept]
        else:
            found += block_numbers(block)
    return found
