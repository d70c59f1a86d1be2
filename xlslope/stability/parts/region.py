"""A closed polygon of one soil."""

from dataclasses import dataclass

from xlslope.stability.lines import Line


@dataclass(frozen=True)
class Region:
    """`name` tells apart several polygons of one soil."""

    soil: str
    points: Line
    name: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "points", tuple((float(x), float(y)) for x, y in self.points))
