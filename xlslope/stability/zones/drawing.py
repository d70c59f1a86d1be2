"""A section's regions among its lines: checked, closed, and with their outline."""

from functools import cached_property, lru_cache

import numpy as np
import shapely

from xlslope.errors import InputError
from xlslope.stability.kernels import layout as L
from xlslope.stability.kernels.layout import Array
from xlslope.stability.lines import Line
from xlslope.stability.parts.region import Region
from xlslope.stability.zones.closing import closed
from xlslope.stability.zones.sweep import breaks, crossings, sides_of, sweep

# A gap under this share of the drawing's size comes from rounding.
HAIRLINE = 2e-3


def _at(point: Array) -> str:
    return f"x = {round(point[0], 3) + 0.0:.10g}, y = {round(point[1], 3) + 0.0:.10g}"


def _area(ring: Array) -> shapely.Geometry:
    return shapely.make_valid(shapely.Polygon(ring), method="structure", keep_collapsed=False)


def _winding(ring: Array, x: float, y: float) -> int:
    (x1, y1), (x2, y2) = (ring - (x, y)).T, (np.roll(ring, -1, axis=0) - (x, y)).T
    turn = x1 * y2 - x2 * y1
    return int(((y1 <= 0) & (y2 > 0) & (turn > 0)).sum() - ((y2 <= 0) & (y1 > 0) & (turn < 0)).sum())


def _fault(ring: Array, gap: float, hair: float) -> str | None:
    """A ring may touch itself, as one does where its soil pinches out or where a slit leads to a hole."""
    if shapely.Polygon(ring).is_valid:
        return None
    if len(crossed := crossings(sides_of(ring), hair, len(ring))) > len(ring):
        return f"crosses itself at {_at(crossed[0])}"
    faces = shapely.get_parts(shapely.polygonize([shapely.node(shapely.LinearRing(ring))]))
    turns = np.array([_winding(ring, *point) for point in shapely.get_coordinates(shapely.point_on_surface(faces))])
    if not turns.any():
        return f"has no area: its sides lie on one another from {_at(ring[0])}"
    faces, turns = faces[turns != 0], turns[turns != 0]
    areas = shapely.area(faces)
    wrong = turns != np.sign(turns[areas.argmax()])
    # A thin twist is rounding only where it is a small part of the whole.
    slight = shapely.is_empty(shapely.buffer(faces, -0.5 * gap)) & (areas < 0.05 * areas.sum())
    if not (wrong & ~slight).any():
        return None
    rest = shapely.union_all(faces[~wrong]) if not wrong.all() else faces[0]
    meeting = shapely.shortest_line(faces[wrong & ~slight][0], rest)
    return f"crosses itself at {_at(shapely.get_coordinates(meeting)[0])}"


class Drawing:
    """`tops` are the Layers and `bases` the lines of the firm base. `ground` is empty while it is being looked for."""

    def __init__(self, regions: tuple[Region, ...], ground: Line, tops: tuple[Line, ...], bases: tuple[Line, ...]):
        self.regions, self.ground, self.tops, self.bases = regions, ground, tops, bases
        drawn = [np.array(region.corners()) for region in regions]
        x, y = np.concatenate(drawn).T
        self.left, self.right = (ground[0][0], ground[-1][0]) if ground else (float(x.min()), float(x.max()))
        width, height = self.right - self.left, float(np.ptp([*y, *(level for _, level in ground)]))
        if not width:
            raise InputError(f"Regions: {regions[0].placed} has no area")
        size = max(width / 20, min(height, width / 4))
        self.gap, self.hair = HAIRLINE * size, 4 * L.HAIR * size
        self.spans_ground = bool(x.min() <= self.left + self.gap and x.max() >= self.right - self.gap)
        self.deep = min([y.min(), *(level for line in (ground, *tops, *bases) for _, level in line)]) - size
        for region, ring in zip(regions, drawn, strict=True):
            if fault := _fault(ring, self.gap, self.hair):
                raise InputError(f"Regions: {region.label} {fault}. List its corners in order round it")
        if ground:
            section = _area(self.below(ground))
            for region, ring in zip(regions, drawn, strict=True):
                if not shapely.relate_pattern(_area(ring), section, "2********"):
                    raise InputError(
                        f"Regions: {region.placed} lies outside the section: above the ground, "
                        f"or beyond its ends at x = {self.left:.10g} and {self.right:.10g}"
                    )
        lines = [self._across(line) for line in (ground, *tops, *bases) if line]
        self.rings = closed(drawn, lines, (self.left, self.right), self.gap, self.hair)

    def _across(self, line: Line) -> Array:
        """A line is level beyond its ends."""
        before = [(self.left, line[0][1])] * (line[0][0] > self.left)
        after = [(self.right, line[-1][1])] * (line[-1][0] < self.right)
        return np.array([*before, *line, *after])

    def below(self, line: Line) -> Array:
        """The ring of all that lies under a line."""
        top = self._across(line)
        return np.concatenate((top, [(top[-1, 0], self.deep), (top[0, 0], self.deep)]))

    def _gap_at(self, point: Array) -> InputError:
        distances = shapely.distance(shapely.Point(point), [shapely.LinearRing(ring) for ring in self.rings])
        return InputError(
            f"Regions: no region covers {_at(point)}, next to {self.regions[int(distances.argmin())].label}. "
            "They must fill the section from the ground down to the base"
        )

    @cached_property
    def outline(self) -> tuple[Line, Line]:
        """The upper and the lower."""
        cut = sweep(self.rings, self.left, self.right, self.hair)
        counts = np.bincount(cut.strip, minlength=len(cut.edges) - 1)
        for strip in np.flatnonzero((counts == 0) & (np.diff(cut.edges) > self.gap))[:1]:
            raise self._gap_at(np.array([cut.edges[strip : strip + 2].mean(), cut.left.mean()]))
        ends = np.cumsum(counts)[counts > 0]
        edges = np.concatenate(([self.left], cut.edges[1:][counts > 0][:-1], [self.right]))
        upper, lower = (
            self._line(edges, cut.left[pieces], cut.right[pieces]) for pieces in (ends - counts[counts > 0], ends - 1)
        )
        return upper, lower

    def _line(self, edges: Array, left: Array, right: Array) -> Line:
        points = [(edges[0], left[0])]
        for strip in np.flatnonzero(breaks(edges, left[None], right[None], self.hair)).tolist():
            points.append((edges[strip + 1], right[strip]))
            if abs(left[strip + 1] - right[strip]) > self.hair:
                points.append((edges[strip + 1], left[strip + 1]))
        return tuple((float(x), float(y)) for x, y in (*points, (edges[-1], right[-1])))

    @cached_property
    def _hole(self) -> shapely.Geometry:
        rings = [*self.rings, *(self.below(line) for line in (*self.tops, *self.bases))]
        filled = shapely.union_all([_area(ring) for ring in rings])
        return _area(self.below(self.ground)).difference(filled).buffer(-0.5 * self.gap)

    def require_no_gap(self) -> None:
        if not self._hole.is_empty:
            raise self._gap_at(shapely.get_coordinates(self._hole.point_on_surface())[0])


@lru_cache(maxsize=32)
def drawing(regions: tuple[Region, ...], ground: Line, tops: tuple[Line, ...], bases: tuple[Line, ...]) -> Drawing:
    """A study copies its section many times, with other strengths and the same shapes."""
    return Drawing(regions, ground, tops, bases)
