"""Excel's operators and elementary functions on arrays. NaN stands for an error value, and spreads as one does."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from xlslope.errors import InputError

Operation = Callable[..., Any]
ANY = 255


def numeric(value: Any) -> Any:
    if isinstance(value, str):
        raise InputError(f'the formula has the text "{value[:40]}" where a number is needed')
    return np.float64(0) if value is None else value


def _on_numbers(operation: Operation) -> Operation:
    return lambda *arguments: operation(*map(numeric, arguments))


def _truth(test: Operation) -> Operation:
    return lambda *arguments: np.where(np.isnan(sum(arguments)), np.nan, test(*arguments))[()]


def _over_all(operation: Operation) -> Operation:
    return lambda *arguments: functools.reduce(operation, arguments)


def _if(test: Any, then: Any, otherwise: Any = 0.0) -> Any:
    return np.where(np.isnan(test), np.nan, np.where(test != 0, then, otherwise))[()]


def _rounded(step: Operation) -> Operation:
    # The inner rounding keeps 2.675, stored a hair low, from rounding down.
    return lambda x, digits=0: (
        np.sign(x) * step(np.round(np.abs(x) * 10.0 ** np.trunc(digits), 9)) / 10.0 ** np.trunc(digits)
    )


def _special(name: str) -> Operation:
    def apply(x: Any) -> Any:
        from scipy import special

        return getattr(special, name)(x)

    return apply


def _standard_normal(z: Any, cumulative: Any) -> Any:
    return np.where(cumulative != 0, _special("ndtr")(z), np.exp(-0.5 * z * z) / np.sqrt(2 * np.pi))[()]


_ARITHMETIC = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "^": np.power}
_TESTS = {"=": np.equal, "<>": np.not_equal, "<": np.less, ">": np.greater, "<=": np.less_equal, ">=": np.greater_equal}
OPERATORS = {sign: _on_numbers(operation) for sign, operation in _ARITHMETIC.items()}
OPERATORS |= {sign: _on_numbers(_truth(test)) for sign, test in _TESTS.items()}
COMPARISONS = tuple(OPERATORS[sign] for sign in _TESTS)

_OF_ONE: dict[str, Operation] = {
    **{name.upper(): getattr(np, name) for name in ("abs", "sqrt", "exp", "log10", "sign", "radians", "degrees")},
    **{name.upper(): getattr(np, name) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{f"A{name.upper()}": getattr(np, f"arc{name}") for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    "LN": np.log,
    "INT": np.floor,
    "COT": lambda x: 1 / np.tan(x),
    "SEC": lambda x: 1 / np.cos(x),
    "CSC": lambda x: 1 / np.sin(x),
    "ACOT": lambda x: np.pi / 2 - np.arctan(x),
    "NOT": _truth(lambda x: x == 0),
    "NORMSDIST": _special("ndtr"),
    "NORMSINV": _special("ndtri"),
    "NORM.S.INV": _special("ndtri"),
    "ERF": _special("erf"),
}
# Each with its least and greatest number of arguments.
FUNCTIONS: dict[str, tuple[Operation, int, int]] = {
    **{name: (operation, 1, 1) for name, operation in _OF_ONE.items()},
    "IF": (_if, 2, 3),
    "IFERROR": (lambda value, otherwise: _if(np.isfinite(value), value, otherwise), 2, 2),
    "AND": (_truth(lambda *tests: functools.reduce(np.logical_and, tests, True)), 1, ANY),
    "OR": (_truth(lambda *tests: functools.reduce(np.logical_or, tests, False)), 1, ANY),
    "MIN": (_over_all(np.minimum), 1, ANY),
    "MAX": (_over_all(np.maximum), 1, ANY),
    "SUM": (_over_all(np.add), 1, ANY),
    "PRODUCT": (_over_all(np.multiply), 1, ANY),
    "SUMSQ": (lambda *terms: sum(term * term for term in terms), 1, ANY),
    "AVERAGE": (lambda *terms: sum(terms) / len(terms), 1, ANY),
    "POWER": (np.power, 2, 2),
    "MOD": (np.mod, 2, 2),
    "LOG": (lambda x, base=10.0: np.log(x) / np.log(base), 1, 2),
    "ATAN2": (lambda x, y: np.arctan2(y, x), 2, 2),
    "ROUND": (_rounded(lambda x: np.floor(x + 0.5)), 2, 2),
    "ROUNDUP": (_rounded(np.ceil), 2, 2),
    "ROUNDDOWN": (_rounded(np.floor), 2, 2),
    "TRUNC": (_rounded(np.floor), 1, 2),
    "NORM.S.DIST": (_standard_normal, 2, 2),
    "PI": (lambda: np.float64(np.pi), 0, 0),
    "TRUE": (lambda: np.float64(1), 0, 0),
    "FALSE": (lambda: np.float64(0), 0, 0),
}


def elementary(name: str, count: int) -> Operation:
    operation, least, most = FUNCTIONS[name]
    if not least <= count <= most:
        wanted = str(least) if least == most else f"{least} to {most}"
        raise InputError(f"{name} in the formula takes {wanted} arguments, not {count}")
    return _on_numbers(operation)
