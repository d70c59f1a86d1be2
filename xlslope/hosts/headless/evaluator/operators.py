"""Excel's operators, on single values. Each gives a finite value, or raises `CellError`."""

import math
from collections.abc import Callable
from typing import Any

from xlslope.hosts.headless.evaluator.values import DIV, NUM, VALUE
from xlslope.hosts.headless.functions.conversions import compare, to_number, to_text
from xlslope.hosts.headless.functions.declaration import CellError
from xlslope.hosts.headless.functions.maths import power

_LONGEST_TEXT = 32_767
Operator = Callable[[Any, Any], Any]


def _finite(number: float) -> float:
    if math.isfinite(number):
        return number
    raise CellError(NUM)


def _divide(left: Any, right: Any) -> float:
    left, right = to_number(left), to_number(right)
    if not right:
        raise CellError(DIV)
    return _finite(left / right)


def _power(left: Any, right: Any) -> float:
    try:
        return _finite(power(to_number(left), to_number(right)))
    except OverflowError:
        raise CellError(NUM) from None


def _join(left: Any, right: Any) -> str:
    if len(text := to_text(left) + to_text(right)) > _LONGEST_TEXT:
        raise CellError(VALUE)
    return text


def _last_sum(left: float, right: float) -> float:
    total = _finite(left + right)
    return 0.0 if abs(total) < 8 * math.ulp(left) else total


def negative(value: Any) -> float:
    return 0.0 - to_number(value)


OPERATORS: dict[str, Operator] = {
    "+": lambda left, right: _finite(to_number(left) + to_number(right)),
    "-": lambda left, right: _finite(to_number(left) - to_number(right)),
    "*": lambda left, right: _finite(to_number(left) * to_number(right)),
    "/": _divide,
    "^": _power,
    "&": _join,
    "=": lambda left, right: compare(left, right) == 0,
    "<>": lambda left, right: compare(left, right) != 0,
    "<": lambda left, right: compare(left, right) < 0,
    ">": lambda left, right: compare(left, right) > 0,
    "<=": lambda left, right: compare(left, right) <= 0,
    ">=": lambda left, right: compare(left, right) >= 0,
}
# Where a formula's last step leaves only rounding, Excel makes it 0: 0.5-0.4-0.1 is 0, and (0.5-0.4-0.1) is not.
LAST_OPERATORS: dict[str, Operator] = OPERATORS | {
    "+": lambda left, right: _last_sum(to_number(left), to_number(right)),
    "-": lambda left, right: _last_sum(to_number(left), -to_number(right)),
}
