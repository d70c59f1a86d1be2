"""Cut closed rings into strips in which no two sides cross. A ring is its corners, with the first not repeated."""

from dataclasses import dataclass

import numpy as np
import shapely

from xlslope.errors import InputError
from xlslope.stability.kernels.layout import Array, Indices

MOST_CROSSINGS = 20_000
MOST_CELLS = 2_000_000
_BATCH = 200


def sides_of(ring: Array) -> Array:
    """[side, end, x or y]"""
    return np.stack((ring, np.roll(ring, -1, axis=0)), axis=1)


def require_cells(count: int) -> None:
    if count > MOST_CELLS:
        raise InputError("Regions: so many long, thin regions with so many points are too intricate. Use fewer points")


def _height(sides: Array, x: Array) -> Array:
    (x1, y1), (x2, y2) = sides[:, 0].T, sides[:, 1].T
    return np.where(x >= x2, y2, y1 + (y2 - y1) * np.maximum(x - x1, 0.0) / (x2 - x1))


def _rightwards(sides: Array) -> Array:
    return np.where((sides[:, 0, 0] > sides[:, 1, 0])[:, None, None], sides[:, ::-1], sides)


def crossings(sides: Array, hair: float, most: int) -> Array:
    """Where sides that are not vertical cross. It stops once it has more than `most`."""
    sides = _rightwards(sides[sides[:, 0, 0] != sides[:, 1, 0]])
    lines = shapely.linestrings(sides)
    tree, found = shapely.STRtree(lines), np.empty((0, 2))
    for start in range(0, len(sides), _BATCH):
        first, second = tree.query(lines[start : start + _BATCH])
        once = first + start < second
        a, b = sides[first[once] + start], sides[second[once]]
        low, high = np.maximum(a[:, 0, 0], b[:, 0, 0]), np.minimum(a[:, 1, 0], b[:, 1, 0])
        before, after = _height(a, low) - _height(b, low), _height(a, high) - _height(b, high)
        cross = (np.minimum(before, after) < -hair) & (np.maximum(before, after) > hair)
        x = low[cross] + (high - low)[cross] * before[cross] / (before - after)[cross]
        found = np.concatenate((found, np.column_stack((x, _height(a[cross], x)))))
        if len(found) > most:
            break
    return found


@dataclass(frozen=True)
class Sweep:
    """Each piece of a side that spans a strip, strip by strip and from the top down, with its heights at both edges."""

    edges: Array
    strip: Indices
    ring: Indices
    left: Array
    right: Array

    def inside(self, ring: int) -> Indices:
        """The pieces just under which the ring lies."""
        own = np.flatnonzero(self.ring == ring)
        return _ranges(own[::2], own[1::2])


def _ranges(starts: Indices, ends: Indices) -> Indices:
    counts = ends - starts
    return np.arange(counts.sum()) + np.repeat(starts - (np.cumsum(counts) - counts), counts)


def sweep(rings: list[Array], start: float, end: float, hair: float) -> Sweep:
    sides = _rightwards(np.concatenate([sides_of(ring) for ring in rings]))
    owners = np.repeat(np.arange(len(rings)), [len(ring) for ring in rings])
    crossed = crossings(sides, hair, MOST_CROSSINGS)
    if len(crossed) > MOST_CROSSINGS:
        raise InputError(f"Regions: their sides cross at more than {MOST_CROSSINGS:,} points, which is the limit")
    x = np.sort(np.concatenate((sides[:, :, 0].ravel(), crossed[:, 0])))
    x = np.concatenate(([start], x[(x > start + hair) & (x < end - hair)], [end]))
    edges = x[np.diff(x, prepend=-np.inf) > hair]
    first, last = np.searchsorted(0.5 * (edges[1:] + edges[:-1]), sides[:, :, 0]).T
    require_cells(int((last - first).sum()))
    side, strip = np.repeat(np.arange(len(sides)), last - first), _ranges(first, last)
    pieces = sides[side]
    left, right = _height(pieces, edges[strip]), _height(pieces, edges[strip + 1])
    order = np.lexsort((-(left + right), strip))
    return Sweep(edges, strip[order], owners[side[order]], left[order], right[order])


def breaks(edges: Array, left: Array, right: Array, hair: float) -> Array:
    """For each inner edge, whether any row steps, bends, starts or ends there. A row is NaN where it is absent."""
    widths, absent = np.diff(edges), np.isnan(left)
    bend = np.abs(np.diff((right - left) / widths, axis=1)) * np.minimum(widths[1:], widths[:-1]) > 0.1 * hair
    return (bend | (np.abs(left[:, 1:] - right[:, :-1]) > hair) | (absent[:, 1:] != absent[:, :-1])).any(axis=0)
