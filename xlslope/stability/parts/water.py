"""Water beyond a section's first line: further lines, and pore pressures at scattered points."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from xlslope import limits
from xlslope.errors import InputError
from xlslope.stability.lines import Line, left_to_right


@dataclass(frozen=True)
class WaterLine:
    """The piezometric line of the soils that name it. It makes no pond."""

    name: str
    points: Line

    def __post_init__(self) -> None:
        limits.require_count("points", len(self.points), limits.MAX_POINTS)
        object.__setattr__(self, "points", left_to_right(self.points))
        if not self.points:
            raise InputError("the line has no point")


@dataclass(frozen=True)
class PorePressures:
    """Rows of x, y and u, kept as bytes so that a section with very many is quick to hash. Make one with `at`."""

    data: bytes = field(repr=False)

    @classmethod
    def at(cls, points: Sequence[Sequence[float]] | NDArray[np.float64]) -> "PorePressures":
        limits.require_count("pore pressure points", len(points), limits.MAX_PORE_POINTS)
        rows = np.array(points, dtype=float).reshape(-1, 3)
        if not (np.abs(rows) <= limits.MAX_MAGNITUDE).all():
            raise InputError("a point is not a usable number")
        return cls(rows.tobytes())

    @property
    def points(self) -> NDArray[np.float64]:
        return np.frombuffer(self.data).reshape(-1, 3)
