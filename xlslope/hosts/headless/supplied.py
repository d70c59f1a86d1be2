"""Excel's own functions, where formualizer lacks them or answers differently.

Its worst habit is silent: given an array where one value is usual, as in SUMPRODUCT(--ISNUMBER(A1:A9)), most of its
functions answer once, where Excel answers for each element.
"""

import itertools
import re
from collections.abc import Callable
from typing import Any

import formualizer as fz
import numpy as np

from xlslope.cells.values import Rows
from xlslope.errors import AnalysisError, InputError
from xlslope.workbook.addresses import Area, Place
from xlslope.workbook.number_formats import formatted, is_date_format

# Stands for an argument that the formula skips, which would otherwise arrive as 0.
SKIPPED = "xlslope: skipped argument"
_ALL_SINGLE = re.compile(
    r"ABS|SQRT|EXP|LN|LOG(10)?|A?(SIN|COS|TAN|COT)H?|SEC|CSC|ATAN2|RADIANS|DEGREES|ROUND(UP|DOWN)?|MROUND|INT|TRUNC"
    r"|SIGN|POWER|MOD|QUOTIENT|EVEN|ODD|FACT|COMBIN|(CEILING|FLOOR)(\.\w+)?|ERFC?|GAMMA(LN)?|STANDARDIZE|CONVERT|NOT"
    r"|IS(NUMBER|TEXT|NONTEXT|BLANK|ERROR|ERR|NA|LOGICAL|EVEN|ODD)|[A-Z.]+(DIST|INV)(\.2T|\.RT)?|WEIBULL|POISSON"
    r"|TEXT|FIXED|VALUE|LEN|TRIM|UPPER|LOWER|PROPER|LEFT|RIGHT|MID|SUBSTITUTE|REPLACE|SEARCH|FIND|EXACT|REPT"
    r"|CONCATENATE|CHAR|CODE|DATE|YEAR|MONTH|DAY"
)
_SOME_SINGLE = {
    re.compile(r"[VH]LOOKUP"): (0, 2),
    re.compile(r"X?LOOKUP|X?MATCH|SWITCH|FORECAST(\.LINEAR)?|RANK(\.\w+)?"): (0,),
    re.compile(r"(COUNT|SUM|AVERAGE)IF|LARGE|SMALL|(PERCENT|QUART)ILE(\.\w+)?"): (1,),
    re.compile(r"COUNTIFS"): range(1, 255, 2),
    re.compile(r"(SUM|AVERAGE|MIN|MAX)IFS"): range(2, 255, 2),
}
_SELECTORS = {"INDEX": (1, 2), "CHOOSE": (0,), "IFS": range(0, 255, 2)}
_ROUNDS_TO_A_STEP = re.compile(r"(CEILING|FLOOR)(\.\w+)?")
_MATRIX: dict[str, Callable[..., Any]] = {"MMULT": np.matmul, "MINVERSE": np.linalg.inv, "MDETERM": np.linalg.det}


class Unsupported(InputError):
    """A formula that only a spreadsheet program can calculate, or none can."""

    cell_error = "#NAME?"


def takes_one_value(function: str, position: int) -> bool:
    some = (positions for names, positions in _SOME_SINGLE.items() if names.fullmatch(function))
    return bool(_ALL_SINGLE.fullmatch(function)) or position in next(some, ())


def selects(function: str, position: int) -> bool:
    """Whether this argument picks among the others. They must stay references, or not be calculated at all."""
    return position in _SELECTORS.get(function, ())


def always_supplied(function: str) -> bool:
    return function == "TEXT" or function in _MATRIX or bool(_ROUNDS_TO_A_STEP.fullmatch(function))


def _rows(value: Any) -> Rows:
    return value if isinstance(value, list) else [[value]]


def _matrix(function: str, arguments: list[Any]) -> Any:
    cells = [cell for argument in arguments for row in _rows(argument) for cell in row]
    if error := next((cell for cell in cells if isinstance(cell, dict)), None):
        return error
    if not all(type(cell) in (int, float) for cell in cells):
        raise InputError(f"{function} needs a number in every cell")
    try:
        return _MATRIX[function](*(np.array(_rows(argument), float) for argument in arguments)).tolist()
    except (ValueError, TypeError) as problem:
        if "Singular" in str(problem):
            raise AnalysisError(f"{function}: the matrix has no inverse") from None
        raise InputError(f"{function}: the sizes of the ranges do not fit") from None


def _corrected(function: str, arguments: list[Any]) -> Any:
    """None where the engine's own answer is right."""
    if not arguments or type(arguments[0]) not in (int, float):
        return None
    number, second = arguments[0], arguments[1] if len(arguments) > 1 else 1
    if function == "TEXT" and isinstance(second, str) and not is_date_format(second):
        if (text := formatted(number, second)) is None:
            raise Unsupported(f"xlslope cannot calculate TEXT with the format {second}")
        return text
    if _ROUNDS_TO_A_STEP.fullmatch(function) and type(second) in (int, float) and second:
        # 1.2/0.1 is a little under 12, and FLOOR must still give 1.2.
        steps = float(f"{number / second:.15g}")
        if steps.is_integer():
            return number if second > 0 or steps >= 0 else None
        if function in ("CEILING", "FLOOR") and (second > 0 or steps > 0):
            return float(f"{second * (np.ceil if function == 'CEILING' else np.floor)(steps):.15g}")
    return None


def _element(rows: Rows, row: int, column: int) -> Any:
    """A single row or column is repeated."""
    row, column = row * (len(rows) > 1), column * (len(rows[0]) > 1)
    return rows[row][column] if row < len(rows) and column < len(rows[0]) else {"type": "Error", "kind": "Na"}


def _answer(function: str, scratch: fz.Workbook, elements: dict[str, Any]) -> Any:
    if (answer := _corrected(function, list(elements.values()))) is not None:
        return answer
    for sheet, element in elements.items():
        scratch.set_value(sheet, 1, 1, element)
    answer = scratch.evaluate_cell("call", 1, 1)
    if scratch.get_value("call", 1, 2) is not None or scratch.get_value("call", 2, 1) is not None:
        raise Unsupported(f"xlslope cannot calculate {function} where it returns several values for each one")
    return answer


def supply(function: str, arguments: list[Any], config: fz.WorkbookConfig) -> Any:
    """Values come and go as the engine has them. Of INDEX, CHOOSE and IFS, only a selector comes, to be checked."""
    if function in _SELECTORS:
        if np.size(rows := _rows(arguments[0])) > 1:
            raise Unsupported(f"xlslope cannot calculate {function} where an array makes the choice")
        return rows[0][0]
    if function in _MATRIX:
        return _matrix(function, arguments)
    if function in ("SUMIF", "AVERAGEIF") and len({np.shape(_rows(cells)) for cells in arguments[::2]}) > 1:
        raise Unsupported(f"xlslope cannot calculate {function} here, as its two ranges differ in size")
    scratch, references, single = fz.Workbook(config=config), [], {}
    for position, argument in enumerate(arguments):
        scratch.add_sheet(sheet := f"argument{position}")
        area, rows = Area.at(Place(sheet, 1, 1)), _rows(argument)
        if takes_one_value(function, position):
            single[sheet] = rows
        else:
            area = Area.at(area.corner, len(rows), len(rows[0]))
            scratch.set_values_batch(sheet, 1, 1, rows)
        references.append("" if argument == SKIPPED else f"{sheet}!{area.a1}")
    scratch.add_sheet("call")
    scratch.set_formula("call", 1, 1, f"={function}({','.join(references)})")
    height = max(map(len, single.values()), default=1)
    width = max((len(rows[0]) for rows in single.values()), default=1)
    # A whole column is mostly the same blank.
    known: dict[str, Any] = {}
    answers: Rows = [[] for _ in range(height)]
    for row, column in itertools.product(range(height), range(width)):
        elements = {sheet: _element(rows, row, column) for sheet, rows in single.items()}
        if (key := repr(elements)) not in known:
            known[key] = _answer(function, scratch, elements)
        answers[row].append(known[key])
    return answers if height * width > 1 else answers[0][0]
