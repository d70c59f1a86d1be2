"""A closed polygon of one soil."""

from dataclasses import dataclass

from xlslope import limits
from xlslope.errors import InputError
from xlslope.stability.lines import Line


@dataclass(frozen=True)
class Region:
    """Corners in order, either way round. `name` tells apart several polygons of one soil."""

    soil: str
    points: Line
    name: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "points", tuple((float(x), float(y)) for x, y in self.points))

    @property
    def label(self) -> str:
        named = self.name and self.name.casefold() != self.soil.casefold()
        return f"the region '{self.name}' of '{self.soil}'" if named else f"the region of '{self.soil}'"

    def corners(self) -> Line:
        """The points with no repeats, the closing one included."""
        for x, y in self.points:
            if not (abs(x) <= limits.MAX_MAGNITUDE and abs(y) <= limits.MAX_MAGNITUDE):
                raise InputError(f"Regions: in {self.label}, the point ({x:g}, {y:g}) is not a usable coordinate")
        if len(set(self.points)) < 3:
            raise InputError(f"Regions: {self.placed} needs at least three different points")
        return tuple(a for a, b in zip(self.points, (*self.points[1:], self.points[0]), strict=True) if a != b)

    @property
    def placed(self) -> str:
        """The label, and where to find the region."""
        return self.label + "".join(f" that starts at x = {x:.10g}, y = {y:.10g}" for x, y in self.points[:1])
