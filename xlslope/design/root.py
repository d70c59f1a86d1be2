"""A root of a costly function that may be flat, turn back, or have no value in places."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from xlslope.errors import XlslopeError, located
from xlslope.limits import check_time

# A stride aims this far past the secant's root, so as to bracket it, and is at most so many times the last.
OVERSHOOT, MOST_GROWTH = 1.3, 6.0
MOST_REFUSALS, MOST_STEPS = 8, 60


@dataclass(frozen=True)
class Axis:
    """Where to look. `longest` keeps a stride from passing over two roots at once."""

    start: float
    low: float
    high: float
    stride: float
    longest: float = math.inf

    def clipped(self, value: float) -> float:
        return min(max(value, self.low), self.high)


class Walk:
    """`seen` holds the function at each value that was tried and has one."""

    def __init__(self, function: Callable[[float], float], axis: Axis, tolerance: float) -> None:
        self.function, self.axis, self.tolerance = function, axis, tolerance
        self.seen: dict[float, float] = {}
        self.refusals: dict[float, XlslopeError] = {}

    def _excess(self, value: float) -> float:
        if value not in self.seen:
            check_time()
            self.seen[value] = self.function(value)
        return self.seen[value] if abs(self.seen[value]) > self.tolerance else 0.0

    def _has_value(self, value: float) -> bool:
        if value not in self.refusals:
            try:
                self._excess(value)
            except XlslopeError as error:
                check_time()
                self.refusals[value] = error
        return value in self.seen

    def _bracket(self, last: float, direction: int) -> tuple[float, float] | None:
        """Stride on until the sign changes. Where there is no value, close in on the edge of those that have one."""
        stride, edge, refused = self.axis.stride, direction * math.inf, 0
        for _ in range(MOST_STEPS):
            stride = min(stride, self.axis.longest, 0.5 * abs(edge - last))
            value = self.axis.clipped(last + direction * stride)
            if value == last or refused == MOST_REFUSALS or stride < 1e-3 * self.axis.stride:
                break
            if not self._has_value(value):
                edge, refused = value, refused + 1
                continue
            before, now = self._excess(last), self._excess(value)
            if before * now <= 0:
                return last, value
            ahead = OVERSHOOT * now / (before - now) if abs(now) < abs(before) else MOST_GROWTH
            last, stride = value, max(abs(value - last) * min(ahead, MOST_GROWTH), 0.5 * self.axis.stride)
        return None

    def root(self, rising: bool) -> float | None:
        """The root, or the place of a jump, or None. `rising` is a guess that says which way to look first."""
        from scipy.optimize import brentq

        axis = self.axis
        origins = (axis.clipped(axis.start + strides * axis.stride) for strides in (0, 2, -2, 10, -4.5, 50))
        if (origin := next(filter(self._has_value, origins), None)) is None:
            raise next(iter(self.refusals.values()))
        if not (excess := self._excess(origin)):
            return origin
        direction = 1 if (excess < 0) == rising else -1
        near = axis.clipped(origin + direction * axis.stride)
        if self._has_value(near) and self.seen[near] / excess > 1 + 10 * self.tolerance:
            direction = -direction
        if not (ends := self._bracket(origin, direction) or self._bracket(origin, -direction)):
            return None
        with located(f"between the values {min(ends):.4g} and {max(ends):.4g}"):
            return float(
                brentq(self._excess, *ends, xtol=self.tolerance * 0.01 * min(axis.stride, abs(ends[1] - ends[0])))
            )
