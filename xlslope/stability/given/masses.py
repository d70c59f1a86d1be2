"""The stretches of a curve that lie underground. Coordinates are the model's own, for slides that move left."""

from dataclasses import dataclass

import numpy as np

from xlslope.stability.compiled.model import AS_GIVEN, Model
from xlslope.stability.compiled.water import runs
from xlslope.stability.kernels import layout as L
from xlslope.stability.kernels.layout import Array

Span = tuple[float, float]


def ground_at(model: Model, x: Array, row: int = 0) -> Array:
    """Or any other row of the strips."""
    edges, lines = model.geometry.edges, model.geometry.lines
    strip = np.clip(np.searchsorted(edges, x) - 1, 0, len(lines) - 1)
    return lines[strip, row, 0] + lines[strip, row, 1] * (x - edges[strip])


def extent(model: Model, side: int) -> Span:
    width = float(model.ground[-1, 0])
    return (0.0, width) if side == AS_GIVEN else (-width, 0.0)


@dataclass(frozen=True)
class Arc:
    """The lower half of a circle. With a `model`, it is composite, and runs along that model's base."""

    xc: float
    yc: float
    r: float
    model: Model | None = None

    def __call__(self, x: Array) -> Array:
        if self.model is None:
            return self.circle(x)
        # A hair above, so that bare rock is not underground.
        return np.maximum(self.circle(x), ground_at(self.model, x, -2) + 20 * L.HAIR * self.model.size)

    def circle(self, x: Array) -> Array:
        return self.yc - np.sqrt(np.maximum((self.r - x + self.xc) * (self.r + x - self.xc), 0.0))

    @property
    def knots(self) -> Array:
        return np.array([self.xc - self.r, self.xc, self.xc + self.r])

    def crossings(self, model: Model, knots: Array, drop: float) -> Array:
        """Where it meets the ground, lowered by `drop`. The ground is straight between the knots."""
        middle = 0.5 * (knots[1:] + knots[:-1])
        gradient = model.geometry.lines[np.searchsorted(model.geometry.edges, middle) - 1, 0, 1]
        height, stretch = ground_at(model, middle) + gradient * (self.xc - middle) - drop - self.yc, 1 + gradient**2
        root = np.sqrt(np.maximum(self.r**2 * stretch - height**2, 0.0))
        x = self.xc + (np.array([-root, root]) - gradient * height) / stretch
        return x[(x > knots[:-1]) & (x < knots[1:])]


@dataclass(frozen=True, eq=False)
class Path:
    """A polyline with x rising."""

    points: Array

    def __call__(self, x: Array) -> Array:
        return np.interp(x, *self.points.T)

    @property
    def knots(self) -> Array:
        return self.points[:, 0]

    def crossings(self, model: Model, knots: Array, drop: float) -> Array:
        first, second = (knots[:-1] + share * np.diff(knots) for share in (0.25, 0.75))
        a, b = (ground_at(model, x) - drop - self(x) for x in (first, second))
        x = first + (second - first) * a / np.where(a == b, 1.0, a - b)
        return x[(a != b) & (x > knots[:-1]) & (x < knots[1:])]


Curve = Arc | Path


def buried(model: Model, curve: Curve, within: Span, drop: float = 0.0) -> list[Span]:
    """The x intervals in which the curve lies more than `drop` below the ground."""
    edges, hair = model.geometry.edges, 8 * L.HAIR * model.size
    low, high = max(within[0], curve.knots[0]), min(within[1], curve.knots[-1])
    if high - low <= hair:
        return []
    knots = np.concatenate((edges, curve.knots))
    knots = np.unique([low, *knots[(knots > low + hair) & (knots < high - hair)], high])
    crossings = curve.crossings(model, knots, drop)
    after = np.searchsorted(knots, crossings)
    knots = np.union1d(knots, crossings[np.minimum(knots[after] - crossings, crossings - knots[after - 1]) > hair])
    knots = knots[np.diff(knots, prepend=-np.inf) > 0.5 * hair]
    middle = 0.5 * (knots[1:] + knots[:-1])
    depth = ground_at(model, middle) - drop - curve(middle)
    found = [(start, end) for start, end in runs(depth > -hair) if depth[start:end].max() > 100 * hair]
    return [(float(knots[start]), float(knots[end])) for start, end in found]


def depth_at(model: Model, curve: Curve, x: float, reach: float = 0.0) -> float:
    """How far the curve is below the lower side of any step within `reach` of x."""
    reach += 8 * L.HAIR * model.size
    return float(ground_at(model, np.array([x - reach, x, x + reach])).min() - curve(np.array(x)))
