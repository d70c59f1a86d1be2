"""The area that a soil fills, gathered from the strips into closed rings. Coordinates are those of the strips."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from xlslope.stability.compiled.strips import Strips
from xlslope.stability.kernels.layout import Array
from xlslope.stability.lines import Point

# A strip, and the heights of the top and the bottom at its left, then at its right.
_Piece = tuple[int, float, float, float, float]


def _pieces(strips: Strips, soil: int, hair: float) -> list[_Piece]:
    """Layers of the soil that touch are one piece, even with layers of no thickness between them."""
    count = len(strips.soils)
    left, right = (np.maximum(heights[: count + 1], heights[count]) for heights in (strips.left, strips.right))
    thick = (left[:-1] - left[1:]) + (right[:-1] - right[1:]) > hair
    strip, row = np.nonzero(thick.T)
    own = strips.soils[row, strip] == soil
    joined = own[1:] & own[:-1] & (strip[1:] == strip[:-1])
    first, last = own & np.concatenate(([True], ~joined)), own & np.concatenate((~joined, [True]))
    at, top, bottom = strip[first], row[first], row[last] + 1
    columns = (at, left[top, at], left[bottom, at], right[top, at], right[bottom, at])
    return list(zip(*(column.tolist() for column in columns), strict=True))


def _sides(edges: list[float], pieces: list[_Piece]) -> Iterator[tuple[Point, Point]]:
    """Anticlockwise round each piece, less the upright parts that neighbours share."""
    turns: dict[int, dict[float, int]] = defaultdict(lambda: defaultdict(int))
    for strip, left_top, left_bottom, right_top, right_bottom in pieces:
        yield (edges[strip], left_bottom), (edges[strip + 1], right_bottom)
        yield (edges[strip + 1], right_top), (edges[strip], left_top)
        for edge, start, end in ((strip, left_top, left_bottom), (strip + 1, right_bottom, right_top)):
            turns[edge][start] += 1
            turns[edge][end] -= 1
    for edge, changes in turns.items():
        upwards = 0
        for low, high in pairwise(sorted(changes)):
            upwards += changes[low]
            ends = (edges[edge], low), (edges[edge], high)
            yield from [ends if upwards > 0 else ends[::-1]] * abs(upwards)


def _corners(ring: Array, hair: float) -> Array:
    """Closed, and without the points on a straight side."""
    ring = ring[np.hypot(*(ring - np.roll(ring, 1, axis=0)).T) > hair]
    before, after = ring - np.roll(ring, 1, axis=0), np.roll(ring, -1, axis=0) - ring
    bend = np.abs(before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0])
    ring = ring[(bend > 1e-7 * np.hypot(*before.T) * np.hypot(*after.T)) | ((before * after).sum(axis=1) < 0)]
    return np.vstack((ring, ring[:1]))


def rings(strips: Strips, soil: int, hair: float) -> list[Array]:
    """Above the base. An outer ring runs anticlockwise, and a hole clockwise."""
    onward: dict[Point, list[Point]] = defaultdict(list)
    for start, end in _sides(strips.edges.tolist(), _pieces(strips, soil, hair)):
        onward[start].append(end)
    found = []
    for start, ends in list(onward.items()):
        while ends:
            ring = [ends.pop()]
            while ring[-1] != start:
                ring.append(onward[ring[-1]].pop())
            found.append(_corners(np.array(ring), hair))
    return [ring for ring in found if len(ring) > 3]


def boundaries(strips: Strips, soil: int, hair: float) -> list[Array]:
    """The rings, less what lies on the base or at an end of the section. The longest line is first."""
    found, row = [], len(strips.soils)
    base = np.repeat(strips.edges, 2)[1:-1], np.column_stack((strips.left[row], strips.right[row])).ravel()
    for ring in rings(strips, soil, hair):
        x, y = (0.5 * (ring[1:] + ring[:-1])).T
        # Where the base steps, a side on the step has the base above it on one hand.
        floor = np.maximum(np.interp(x - hair, *base), np.interp(x + hair, *base))
        hidden = np.flatnonzero((y < floor + 100 * hair) | (x < hair) | (x > strips.edges[-1] - hair))
        if not hidden.size:
            found.append(ring)
            continue
        twice, cuts = np.vstack((ring[:-1], ring)), [*hidden, hidden[0] + len(x)]
        found += [twice[start + 1 : end + 1][::-1] for start, end in pairwise(cuts) if end > start + 1]
    return sorted(found, key=lambda line: -np.hypot(*np.diff(line, axis=0).T).sum())
