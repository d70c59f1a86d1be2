"""Excel rounds the decimal that it shows, so ROUND(1.005, 2) is 1.01 and FLOOR(1.2, 0.1) is 1.2."""

import math
from collections.abc import Callable
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Decimal
from functools import partial
from typing import Any

from xlslope.hosts.headless.functions.aggregates import finite
from xlslope.hosts.headless.functions.conversions import fifteen_digits, to_number
from xlslope.hosts.headless.functions.declaration import SKIPPED, CellError, built_in
from xlslope.hosts.headless.functions.skipping import skipped_is_blank, skipped_is_default


def rounded(number: float, digits: float = 0, *, how: str = ROUND_HALF_UP) -> float:
    shown, places = Decimal(f"{number:.15g}"), int(max(digits, -400))
    if shown.adjusted() + places >= 15:
        return number if number.is_integer() else float(shown)
    return finite(float(shown.quantize(Decimal(1).scaleb(-places), how))) + 0.0


skipped_is_blank("ROUND", "nn")(rounded)
skipped_is_blank("ROUNDUP", "nn")(partial(rounded, how=ROUND_UP))
skipped_is_blank("ROUNDDOWN", "nn")(partial(rounded, how=ROUND_DOWN))
skipped_is_blank("TRUNC", "n|n")(partial(rounded, how=ROUND_DOWN))


@built_in("INT", "n")
def integer(number: float) -> float:
    return number if number.is_integer() else float(math.floor(fifteen_digits(number)))


def _multiple(number: float, step: float, whole: Callable[[float], int]) -> float:
    if not step:
        return 0.0
    return finite(fifteen_digits(whole(fifteen_digits(finite(number / step))) * step)) + 0.0


def _check_signs(number: float, step: float) -> None:
    if step < 0 < number:
        raise CellError("#NUM!", "the number and its step differ in sign")


@skipped_is_blank("CEILING", "nn")
def ceiling(number: float, step: float) -> float:
    _check_signs(number, step)
    return _multiple(number, step, math.ceil)


@skipped_is_blank("FLOOR", "nn")
def floor(number: float, step: float) -> float:
    _check_signs(number, step)
    if number and not step:
        raise CellError("#DIV/0!", "FLOOR's step is 0")
    return _multiple(number, step, math.floor)


@skipped_is_default("CEILING.MATH", "n|nn")
@skipped_is_default("CEILING.PRECISE ISO.CEILING", "n|n")
def ceiling_math(number: float, step: float = 1.0, away_from_zero: float = 0.0) -> float:
    return _multiple(number, abs(step), math.floor if away_from_zero and number < 0 else math.ceil)


@skipped_is_default("FLOOR.MATH", "n|nn")
@skipped_is_default("FLOOR.PRECISE", "n|n")
def floor_math(number: float, step: float = 1.0, towards_zero: float = 0.0) -> float:
    return _multiple(number, abs(step), math.ceil if towards_zero and number < 0 else math.floor)


def _toolpak_number(value: Any) -> float:
    """The functions that came from the Analysis ToolPak are stricter."""
    if value is SKIPPED or isinstance(value, bool):
        raise CellError("#N/A" if value is SKIPPED else "#VALUE!", "a number is needed")
    return to_number(value)


@built_in("QUOTIENT", "vv")
def quotient(first: Any, second: Any) -> float:
    number, divisor = _toolpak_number(first), _toolpak_number(second)
    if not divisor:
        raise CellError("#DIV/0!", "QUOTIENT divides by zero")
    return float(math.trunc(finite(number / divisor)))


@built_in("MROUND", "vv")
def nearest_multiple(first: Any, second: Any) -> float:
    number, step = _toolpak_number(first), _toolpak_number(second)
    _check_signs(number, step)
    _check_signs(step, number)
    # Excel forgives less rounding error here than in ROUND: MROUND(6.05, 0.1) is 6.0 and MROUND(7.05, 0.1) is 7.1.
    return finite(fifteen_digits(math.floor(finite(number / step) + 0.5 + 5e-15) * step)) + 0.0 if step else 0.0


@built_in("EVEN", "n")
def even(number: float) -> float:
    return math.copysign(2.0 * math.ceil(abs(number) / 2), number) + 0.0


@built_in("ODD", "n")
def odd(number: float) -> float:
    return math.copysign(2.0 * math.ceil((abs(number) + 1) / 2) - 1, number + 0.0)
