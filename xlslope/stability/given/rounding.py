"""How far a typed surface may lie from the one that was meant, judged from its digits."""

import math
from collections.abc import Sequence
from decimal import Decimal

from xlslope.stability.surfaces import Circle, Polyline

# Shares of the section's size. The section is rounded too, and whole numbers are more often exact than rounded.
FINEST, COARSEST = 2e-4, 0.025


def half_units(numbers: Sequence[float]) -> list[float]:
    """Half a unit in the last place of each number, had all been rounded to as many decimals, or to as many
    significant figures, as the longest shows. Trailing zeros are lost in a cell, so no number can speak for itself."""
    typed = [Decimal(f"{number:.12g}").normalize() for number in numbers]
    last = min(0, *(int(number.as_tuple().exponent) for number in typed))
    figures = max(len(number.as_tuple().digits) for number in typed)
    return [0.5 * 10.0 ** min(max(last, number.adjusted() + 1 - figures if number else last), 0) for number in typed]


def bounded(error: float, size: float) -> float:
    return min(max(error, FINEST * size), COARSEST * size)


def typed_error(surface: Circle | Polyline) -> float:
    """Measured across the surface."""
    if isinstance(surface, Circle):
        x, y, r = half_units((surface.xc, surface.yc, surface.r))
        return math.hypot(x, y) + r
    errors = half_units([number for point in surface.points for number in point])
    return math.hypot(max(errors[::2]), max(errors[1::2]))


def rounding_of(surface: Circle | Polyline, size: float) -> float:
    return bounded(typed_error(surface), size)
