"""Layers and regions as rows that run across the whole section and never cross."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely

from xlslope.stability.compiled.water import runs
from xlslope.stability.kernels.layout import Array, Indices
from xlslope.stability.zones.chains import Boundaries, rows_of
from xlslope.stability.zones.drawing import Drawing
from xlslope.stability.zones.sweep import Sweep, breaks, require_cells, sweep

_NONE = -1


@dataclass(frozen=True)
class Stack:
    """As in `Strips`, but in the section's own coordinates, and with no base or water."""

    edges: Array
    left: Array
    right: Array
    soils: Indices


def _fill(drawn: Drawing, cut: Sweep, cells: Indices, soil: Indices, of_regions: tuple[int, ...]) -> None:
    """Give a neighbour's soil to what zones leave: a hairline that would not close, and all under the lowest."""
    strip, number = cut.strip[cells], np.arange(len(cells))
    top, bottom = (0.5 * (cut.left + cut.right)[pieces] for pieces in (cells, cells + 1))
    lowest, only = np.diff(strip, append=-1) != 0, np.bincount(strip)[strip] == 1
    upright = (soil == _NONE) & (only | ~lowest & (top - bottom > 2 * drawn.gap))
    if upright.any():
        centres = shapely.points(cut.edges[strip[upright]], 0.5 * (top + bottom)[upright])
        tree = shapely.STRtree([shapely.LinearRing(ring) for ring in drawn.rings])
        soil[upright] = np.array(of_regions)[tree.nearest(centres)]
    known = soil != _NONE
    above = np.maximum.accumulate(np.where(known, number, 0))
    below = np.minimum.accumulate(np.where(known, number, number[-1])[::-1])[::-1]
    soil[:] = np.maximum(soil[np.where(known[above] & (strip[above] == strip), above, below)], 0)


def _carried_on(edges: Array, left: Array, right: Array) -> Array:
    """A height at every edge: straight from one boundary of a row to the next, and beyond them along their chords."""
    found = runs(~np.isnan(left))
    places = np.array(found).ravel()
    heights = np.array([(left[start], right[end - 1]) for start, end in found]).ravel()
    x, y = edges[places], np.interp(edges, edges[places], heights)
    for end, other, beyond in ((0, 1, edges < x[0]), (-1, -2, edges > x[-1])):
        y[beyond] += (edges[beyond] - x[end]) * (heights[end] - heights[other]) / (x[end] - x[other])
    return y


def _complete(edges: Array, left: Array, right: Array, deep: float) -> None:
    """Carry each row on where it is NaN, under the row above it and over every real boundary below it."""
    floors = [np.fmax.accumulate(np.vstack((np.full_like(h[0], deep), h[:0:-1])))[::-1] for h in (left, right)]
    for row in range(1, len(left)):
        absent = np.isnan(left[row])
        # An edge takes one height that suits both its sides, so the row steps only where it must.
        low = np.maximum(np.append(floors[0][row], deep), np.append(deep, floors[1][row]))
        high = np.minimum(np.append(left[row - 1], np.inf), np.append(np.inf, right[row - 1]))
        y = np.clip(_carried_on(edges, left[row], right[row]), low, high)
        y[:-1][~absent], y[1:][~absent] = left[row, ~absent], right[row, ~absent]
        for heights, floor, carried in ((left, floors[0], y[:-1]), (right, floors[1], y[1:])):
            heights[row, absent] = np.maximum(carried, floor[row])[absent]
            heights[row] = np.minimum(heights[row], heights[row - 1])


@lru_cache(maxsize=8)
def stack_of(drawn: Drawing, of_layers: tuple[int, ...], of_regions: tuple[int, ...], zoned: bool) -> Stack:
    """`of_layers` and `of_regions` give the soil of each of the drawing's tops and regions."""
    cut = sweep([*map(drawn.below, (drawn.ground, *drawn.tops)), *drawn.rings], drawn.left, drawn.right, drawn.hair)
    painted = np.full(len(cut.strip), _NONE if zoned else 0)
    for ring, number in enumerate((*of_layers, *of_regions), start=1):
        painted[cut.inside(ring)] = number
    # A cell lies under each piece, down to the next.
    cells, middle = cut.inside(0), cut.left + cut.right
    cells = cells[middle[cells] - middle[cells + 1] > drawn.hair]
    soil, strip = painted[cells], cut.strip[cells]
    if zoned:
        _fill(drawn, cut, cells, soil, of_regions)

    highest = np.diff(strip, prepend=-1) != 0
    real = np.flatnonzero(~highest & (soil != np.roll(soil, 1)))
    pieces = cells[real]
    found = Boundaries(cut.edges, strip[real], cut.left[pieces], cut.right[pieces], soil[real - 1], soil[real])
    rows = rows_of(found, 20 * drawn.hair) + 1
    shape = (int(rows.max(initial=0)) + 1, len(cut.edges) - 1)
    require_cells(shape[0] * shape[1])
    (left, right), soils = np.full((2, *shape), np.nan), np.full(shape, _NONE)
    ground = np.flatnonzero(cut.ring == 0)[::2]
    left[0], right[0], soils[0] = cut.left[ground], cut.right[ground], soil[highest]
    left[rows, found.strip], right[rows, found.strip], soils[rows, found.strip] = found.left, found.right, found.below
    for row in range(1, len(soils)):
        soils[row] = np.where(soils[row] == _NONE, soils[row - 1], soils[row])

    # Corners that are hidden, or in the air, make no strip.
    kept = breaks(cut.edges, left, right, drawn.hair) | (soils[:, 1:] != soils[:, :-1]).any(axis=0)
    starts, ends = np.flatnonzero(np.append(True, kept)), np.flatnonzero(np.append(kept, True))
    stack = Stack(np.append(cut.edges[starts], drawn.right), left[:, starts], right[:, ends], soils[:, starts])
    _complete(stack.edges, stack.left, stack.right, drawn.deep)
    return stack
