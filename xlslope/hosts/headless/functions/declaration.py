"""How a built-in function is declared, and the values that it takes and gives.

A value is a float, text, a bool, None for a blank cell, or an `ErrorValue`. A function returns one, or rows of them.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from typing import Any, TypeVar

from xlslope.cells.values import Rows
from xlslope.workbook.book import ErrorValue

Function = TypeVar("Function", bound=Callable[..., Any])


class Takes(Enum):
    """How an argument arrives. For the first four, an array makes one call for each of its elements."""

    NUMBER = "n"  # a float, converted as Excel does. An error ends the call
    TEXT = "t"  # likewise
    VALUE = "v"  # as it is. An error ends the call
    ANY = "e"  # as it is, even an error
    # A `Block`. In a plain formula, an operator within the argument takes one cell of a range, as in SUM(A1:A9*2).
    RANGE = "r"
    ARRAY = "a"  # a `Block`, worked out as an array even in a plain formula, as in SUMPRODUCT


class Skipped:
    """An argument left empty between commas, of any kind. Omitted ones are not passed."""


SKIPPED = Skipped()


class Block:
    """Rows of values, never to be changed.

    A range is cut to its sheet's last used row and column: `height` and `width` are its full size, and what `rows`
    lacks is blank. `is_reference` tells cells from a result or a constant, and `is_single` a bare value from an array
    of one. A range that many formulas read is one block, so a function may keep an index of it in `memo`.
    """

    __slots__ = ("height", "is_reference", "is_single", "memo", "rows", "width")

    def __init__(self, rows: Rows, height: int, width: int, is_reference: bool, is_single: bool = False) -> None:
        self.rows, self.height, self.width = rows, height, width
        self.is_reference, self.is_single = is_reference, is_single
        self.memo: dict[Any, Any] = {}


class CellError(Exception):
    """Raised to give an error value, with a few words on why."""

    def __init__(self, error: str, message: str = "") -> None:
        super().__init__(message)
        self.error = error if isinstance(error, ErrorValue) else ErrorValue(error)


@dataclass(frozen=True)
class BuiltIn:
    """Arguments beyond `takes` repeat its last `repeats` kinds. With `dated`, `run` also gets `from_1904=`."""

    run: Callable[..., Any]
    takes: tuple[Takes, ...]
    least: int
    repeats: int = 0
    volatile: bool = False
    dated: bool = False

    def kind(self, position: int) -> Takes | None:
        """None where there are too many arguments."""
        if (beyond := position - len(self.takes)) < 0:
            return self.takes[position]
        return self.takes[beyond % self.repeats - self.repeats] if self.repeats else None


DECLARED: dict[str, BuiltIn] = {}


def built_in(names: str, takes: str, repeats: int = 0, **flags: bool) -> Callable[[Function], Function]:
    """`takes` has a letter of `Takes` for each argument, and a bar before the optional ones: "rv|r" is SUMIF."""

    def declare(run: Function) -> Function:
        kinds = tuple(map(Takes, takes.replace("|", "")))
        for name in names.split():
            DECLARED[name] = BuiltIn(run, kinds, len(takes.partition("|")[0]), repeats, **flags)
        return run

    return declare
