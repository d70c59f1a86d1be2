"""AND, OR, and the functions that ask what a value is."""

from collections.abc import Callable
from typing import Any

from xlslope.hosts.headless.functions.conversions import cells, is_typed, to_bool, to_number
from xlslope.hosts.headless.functions.declaration import Block, CellError, built_in
from xlslope.hosts.headless.functions.skipping import skipped_is_blank
from xlslope.workbook.book import ErrorValue

ERROR_TYPES = {
    "#NULL!": 1,
    "#DIV/0!": 2,
    "#VALUE!": 3,
    "#REF!": 4,
    "#NAME?": 5,
    "#NUM!": 6,
    "#N/A": 7,
    "#GETTING_DATA": 8,
    "#SPILL!": 9,
    "#CONNECT!": 10,
    "#BLOCKED!": 11,
    "#UNKNOWN!": 12,
    "#FIELD!": 13,
    "#CALC!": 14,
}
_QUESTIONS: dict[str, Callable[[Any], bool]] = {
    "ISBLANK": lambda value: value is None,
    "ISNUMBER": lambda value: type(value) is float,
    "ISTEXT": lambda value: type(value) is str,
    "ISNONTEXT": lambda value: type(value) is not str,
    "ISLOGICAL": lambda value: type(value) is bool,
    "ISERROR": lambda value: type(value) is ErrorValue,
    "ISERR": lambda value: type(value) is ErrorValue and value != "#N/A",
    "ISNA": lambda value: type(value) is ErrorValue and value == "#N/A",
}
for _name, _question in _QUESTIONS.items():
    built_in(_name, "e")(_question)


def _truths(blocks: tuple[Block, ...]) -> list[bool]:
    truths = []
    for block in blocks:
        if not is_typed(block):
            truths += [to_bool(value) for value in cells(block) if value is not None and type(value) is not str]
        elif (value := block.rows[0][0]) != "":
            truths.append(to_bool(value))
    if not truths:
        raise CellError("#VALUE!", "there is nothing true or false to test")
    return truths


def _is_odd(value: Any) -> bool:
    if isinstance(value, bool):
        raise CellError("#VALUE!", "TRUE and FALSE are neither odd nor even")
    return int(to_number(value)) % 2 == 1


skipped_is_blank("AND", "r", repeats=1)(lambda *blocks: all(_truths(blocks)))
skipped_is_blank("OR", "r", repeats=1)(lambda *blocks: any(_truths(blocks)))
skipped_is_blank("XOR", "r", repeats=1)(lambda *blocks: sum(_truths(blocks)) % 2 == 1)
built_in("NOT", "v")(lambda value: not to_bool(value))
built_in("TRUE", "")(lambda: True)
built_in("FALSE", "")(lambda: False)
built_in("NA", "")(lambda: ErrorValue("#N/A"))
built_in("ISODD", "v")(_is_odd)
built_in("ISEVEN", "v")(lambda value: not _is_odd(value))


@built_in("ERROR.TYPE", "e")
def error_type(value: Any) -> Any:
    return float(ERROR_TYPES[value]) if type(value) is ErrorValue and value in ERROR_TYPES else ErrorValue("#N/A")


def _each(block: Block, convert: Callable[[Any], Any]) -> Any:
    """N and T take a range's first cell, but every element of an array."""
    if block.is_reference or block.is_single:
        return convert(block.rows[0][0] if block.rows and block.rows[0] else None)
    return [list(map(convert, row)) for row in block.rows]


@built_in("N", "r")
def number_or_zero(block: Block) -> Any:
    return _each(block, lambda v: v if type(v) is ErrorValue else 0.0 if type(v) is str else to_number(v))


@built_in("T", "r")
def text_or_nothing(block: Block) -> Any:
    return _each(block, lambda value: value if isinstance(value, str) else "")


@built_in("TYPE", "a")
def type_of(block: Block) -> float:
    if block.height * block.width > 1:
        return 64.0
    return {str: 2.0, bool: 4.0, ErrorValue: 16.0}.get(type(next(iter(cells(block)), None)), 1.0)
