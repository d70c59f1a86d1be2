"""Powers, logarithms, trigonometry and matrices."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from xlslope.cells.values import Rows
from xlslope.hosts.headless.functions.aggregates import finite
from xlslope.hosts.headless.functions.conversions import block_numbers
from xlslope.hosts.headless.functions.declaration import Block, CellError, built_in
from xlslope.hosts.headless.functions.skipping import skipped_is_blank

# Excel's trigonometry takes π to 64 bits, which is this much too large. It shows in COS(RADIANS(90)).
_PI_EXCESS = 5.016557612668332e-20


def _drift(angle: float) -> float:
    if abs(angle) >= 2**27:
        raise ValueError
    return round(2 * angle / math.pi) * _PI_EXCESS / 2


def _sine(angle: float) -> float:
    return math.sin(angle) - _drift(angle) * math.cos(angle)


def _cosine(angle: float) -> float:
    return math.cos(angle) + _drift(angle) * math.sin(angle)


def _tangent(angle: float) -> float:
    tangent, drift = math.tan(angle), _drift(angle)
    return (tangent - drift) / (1 + tangent * drift)


def power(base: float, exponent: float) -> float:
    if base == 0 and exponent <= 0:
        raise CellError("#DIV/0!" if exponent else "#NUM!", "0 has no such power")
    try:
        # Excel takes odd roots of a negative number, as in (-8)^(1/3).
        if base < 0 and 0 < abs(exponent) < 1 and (1 / exponent) % 2 == 1:
            return -math.pow(-base, exponent)
        return math.pow(base, exponent)
    except (ValueError, OverflowError):
        raise CellError("#NUM!", f"{base:g} to the power {exponent:g} has no value") from None


def _modulus(number: float, divisor: float) -> float:
    if abs(number / divisor) >= 1.1259e12:
        raise ValueError
    return number % divisor


def _logarithm(number: float, base: float = 10.0) -> float:
    return math.log10(number) if base == 10 else math.log(number) / math.log(base)


def _declare(name: str, takes: str, run: Callable[..., float]) -> None:
    def checked(*numbers: float) -> float:
        try:
            return finite(run(*numbers) + 0.0)
        except ZeroDivisionError:
            raise CellError("#DIV/0!", f"{name} divides by zero") from None
        except (ValueError, OverflowError):
            raise CellError("#NUM!", f"{name} has no value at {', '.join(f'{n:g}' for n in numbers)}") from None

    # A lone argument cannot be skipped.
    (built_in if takes == "n" else skipped_is_blank)(name, takes)(checked)


_OF_ONE_NUMBER: dict[str, Callable[[float], float]] = {
    **{
        name.upper(): getattr(math, name)
        for name in [
            "sqrt",
            "exp",
            "log10",
            "asin",
            "acos",
            "atan",
            "sinh",
            "cosh",
            "tanh",
            "asinh",
            "acosh",
            "atanh",
            "radians",
            "degrees",
        ]
    },
    "ABS": abs,
    "LN": math.log,
    "SIGN": lambda x: (x > 0) - (x < 0),
    "SIN": _sine,
    "COS": _cosine,
    "TAN": _tangent,
    "COT": lambda x: 1 / _tangent(x),
    "SEC": lambda x: 1 / _cosine(x),
    "CSC": lambda x: 1 / _sine(x),
    "ACOT": lambda x: math.atan2(1, x),
}
for _name, _run in _OF_ONE_NUMBER.items():
    _declare(_name, "n", _run)
_declare("PI", "", lambda: math.pi)
_declare("POWER", "nn", power)
_declare("MOD", "nn", _modulus)
_declare("LOG", "n|n", _logarithm)
_declare("ATAN2", "nn", lambda x, y: math.atan2(y, x) if x or y else x / y)


def _matrix(block: Block, *, square: bool = False) -> Any:
    values = block_numbers(block)
    if len(values) < block.height * block.width:
        raise CellError("#VALUE!", "a matrix needs a number in every cell")
    if square and block.height != block.width:
        raise CellError("#VALUE!", "the rows and columns do not fit: the matrix must be square")
    return np.array(values, float).reshape(block.height, block.width)


def _rows(matrix: Any) -> Rows:
    finite(float(np.abs(matrix).max()))
    return (matrix + 0.0).tolist()


@skipped_is_blank("MMULT", "aa")
def multiply(left: Block, right: Block) -> Rows:
    first, second = _matrix(left), _matrix(right)
    if left.width != right.height:
        raise CellError("#VALUE!", "the sizes of MMULT's ranges do not fit")
    with np.errstate(all="ignore"):
        return _rows(first @ second)


@built_in("MINVERSE", "a")
def inverse(block: Block) -> Rows:
    try:
        return _rows(np.linalg.inv(_matrix(block, square=True)))
    except np.linalg.LinAlgError:
        raise CellError("#NUM!", "the matrix has no inverse") from None


@built_in("MDETERM", "a")
def determinant(block: Block) -> float:
    from scipy.linalg import det  # NumPy's goes through logarithms, and misses whole numbers

    return finite(float(det(_matrix(block, square=True))))
