"""Pore pressures at scattered points, as triangles that a kernel can walk."""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from xlslope.errors import InputError
from xlslope.stability.kernels import layout as L
from xlslope.stability.kernels.layout import Array
from xlslope.stability.lines import Point
from xlslope.stability.section import PorePressures

# Among more points than this a spline adds nothing to the triangles, and would take minutes.
MOST_FOR_A_SPLINE = 2_000
SPLINE_NODES = 12_000
MOST_STARTS = 64


@dataclass(frozen=True, eq=False)
class Mesh:
    """The tables COLUMNS and TRIANGLES of `kernels.layout`, and the top and bottom of the points' own hull."""

    columns: Array
    triangles: Array
    outline: tuple[Array, Array]

    def outside(self, x: Array, y: Array, margin: float) -> tuple[bool, bool]:
        """Whether any of these points lies beside the hull but not above its top, and whether any lies below it."""
        top, bottom = self.outline
        beside = (x < top[0, 0] - margin) | (x > top[-1, 0] + margin)
        below = ~beside & (y < np.interp(x, *bottom.T) - margin)
        return bool((beside & (y < top[:, 1].max())).any()), bool(below.any())


def _distinct(points: Array) -> Array:
    """A place with two pressures, as on both sides of a sheet pile, keeps the greater."""
    points = points[np.lexsort((-points[:, 2], points[:, 1], points[:, 0]))]
    return points[np.concatenate(([True], (points[1:, :2] != points[:-1, :2]).any(axis=1)))]


def _outline(points: Array) -> tuple[Array, Array]:
    """The top and the bottom of the points' convex hull, each from left to right."""
    from scipy.spatial import ConvexHull

    corners = points[ConvexHull(points[:, :2]).vertices, :2]
    step = np.roll(corners, -1, axis=0)[:, 0] - corners[:, 0]
    top, bottom = (corners[kept | np.roll(kept, 1)] for kept in (step < 0, step > 0))
    return top[top[:, 0].argsort()], bottom[bottom[:, 0].argsort()]


def _splined(points: Array) -> Array:
    """A thin-plate spline through the points, taken on a fine grid from their hull's top down to the lowest."""
    from scipy.interpolate import RBFInterpolator

    (top, bottom), (width, height) = _outline(points), np.ptp(points[:, :2], axis=0)
    across = min(max(round(math.sqrt(SPLINE_NODES * width / height)), 40), SPLINE_NODES // 40)
    knots = top[:, 0]
    x = np.unique(
        np.concatenate([np.linspace(a, b, math.ceil(across * (b - a) / width) + 1) for a, b in pairwise(knots)])
    )
    y = np.linspace(bottom[:, 1].min(), np.interp(x, *top.T), SPLINE_NODES // across)
    nodes = np.column_stack((np.tile(x, len(y)), y.ravel()))
    return _distinct(np.column_stack((nodes, RBFInterpolator(points[:, :2], points[:, 2])(nodes))))


def _meshed(points: Array, outline: tuple[Array, Array]) -> Mesh:
    from scipy.spatial import Delaunay, KDTree

    mesh, (top, bottom) = Delaunay(points[:, :2]), _outline(points)
    count = math.ceil(math.sqrt(len(points)))
    x = np.union1d(np.union1d(top[:, 0], bottom[:, 0]), np.linspace(top[0, 0], top[-1, 0], 2 * count))
    tops, bottoms = np.interp(x, *top.T), np.interp(x, *bottom.T)
    y = np.linspace(bottoms, tops, min(count, MOST_STARTS), axis=1)
    middles = points[mesh.simplices, :2].mean(axis=1)
    starts = KDTree(middles, balanced_tree=False).query(np.stack(np.broadcast_arrays(x[:, None], y), axis=-1))[1]
    triangles = np.column_stack((points[mesh.simplices].reshape(-1, 9), mesh.neighbors))
    return Mesh(np.column_stack((x, tops, bottoms, starts)), triangles, outline)


@lru_cache(maxsize=4)
def _own_mesh(pores: PorePressures, interpolation: str) -> Mesh:
    """Measured from the first point, which keeps survey coordinates precise."""
    from scipy.spatial import QhullError

    try:
        points = _distinct(pores.points - pores.points[0] * (1, 1, 0))
        outline = _outline(points)
        is_splined = interpolation == "spline" and len(points) <= MOST_FOR_A_SPLINE
        return _meshed(_splined(points) if is_splined else points, outline)
    except (QhullError, IndexError, ValueError, np.linalg.LinAlgError):
        raise InputError("Pore pressures: give at least three points that do not lie on one line") from None


@lru_cache(maxsize=2)
def mesh_of(pores: PorePressures, interpolation: str, origin: Point) -> Mesh:
    own = _own_mesh(pores, interpolation)
    (x, y), columns = pores.points[0, :2] - origin, own.columns.copy()
    columns[:, : L.FIRST_START] += (x, y, y)
    top, bottom = (line + np.array((x, y)) for line in own.outline)
    return Mesh(columns, own.triangles + np.array((x, y, 0) * 3 + (0,) * 3), (top, bottom))
