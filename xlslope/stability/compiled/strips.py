"""Split a section into strips in which every line is straight and no two lines cross."""

from dataclasses import dataclass, field

import numpy as np

from xlslope.stability.compiled.firm import raise_base
from xlslope.stability.compiled.water import keep_extension_dry, settle_on_faces
from xlslope.stability.kernels import layout as L
from xlslope.stability.kernels.layout import Array, Indices
from xlslope.stability.lines import Line
from xlslope.stability.parts.soil import IMPENETRABLE
from xlslope.stability.section import Section

_NO_CORNERS = np.empty((0, 2))


@dataclass(frozen=True)
class Strips:
    """Heights of each layer's top, the base and the first water line, at the left and right of each strip.

    Each strip has its own stack: `soils` gives the soil of each layer (rows) in each strip. The first top is the
    ground, and a layer may have no thickness. A top between two layers of one soil only carries a boundary on from
    elsewhere. `other_water` holds left and right heights of each further line, and then of the Drawdown line.
    `corners` holds x and y of the lower convex corners of the impenetrable bodies that are no part of the base.
    """

    edges: Array
    left: Array
    right: Array
    soils: Indices
    other_water: tuple[Array, ...] = ()
    corners: Array = field(default_factory=_NO_CORNERS.copy)


def _heights(lines: list[Array], edges: Array) -> tuple[Array, Array]:
    """Each line at both sides of each strip. A line is level beyond its ends."""
    middle, half = 0.5 * (edges[1:] + edges[:-1]), 0.5 * (edges[1:] - edges[:-1])
    left, right = np.empty((2, len(lines), len(middle)))
    for row, line in enumerate(lines):
        if len(line) == 1:
            left[row] = right[row] = line[0, 1]
            continue
        x, y = line.T
        after = np.searchsorted(x, middle)
        start, end = np.maximum(after - 1, 0), np.minimum(after, len(x) - 1)
        gradient = (y[end] - y[start]) / np.maximum(x[end] - x[start], 1e-300)
        centre = y[start] + gradient * (middle - x[start])
        left[row], right[row] = centre - gradient * half, centre + gradient * half
    return left, right


def _edges(candidates: list[Array], width: float, hair: float) -> Array:
    x = np.sort(np.concatenate(candidates))
    x = x[(x > hair) & (x < width - hair)]
    x = np.concatenate(([0.0], x, [width]))
    return x[np.concatenate(([True], x[1:] - x[:-1] > hair))]


def _crossings(edges: Array, left: Array, right: Array, pairs: list[tuple[int, slice]], hair: float) -> list[Array]:
    """The x at which each of these rows crosses those paired with it."""
    found = []
    for row, others in pairs:
        start, end = left[others] - left[row], right[others] - right[row]
        other, strip = np.nonzero(start * end < -hair * hair)
        if len(strip):
            share = start[other, strip] / (start[other, strip] - end[other, strip])
            found.append(edges[strip] + share * (edges[strip + 1] - edges[strip]))
    return found


def _laid(section: Section, origin: Array) -> tuple[list[Array], Array, Indices]:
    """The rows under the ground of a section with regions, as lines; and its stacks, with the edges between them."""
    from xlslope.stability.zones.stack import stack_of

    numbers = {soil.name.casefold(): number for number, soil in enumerate(section.soils)}
    layers = tuple(number for number, soil in enumerate(section.soils) if soil.top)
    regions = tuple(numbers[region.soil.casefold()] for region in section.regions)
    stack = stack_of(section.drawing, layers, regions, section.zoned)
    edges = stack.edges - origin[0]
    x, heights = np.repeat(edges, 2)[1:-1], np.stack((stack.left[1:], stack.right[1:]), axis=2) - origin[1]
    return [np.column_stack((x, row.ravel())) for row in heights], edges, stack.soils


def _water(line: Array, ground: Array, edges: Array, left: Array, right: Array, size: float) -> None:
    """Settle the last row as a water line. The first is the ground."""
    if len(line) > 1:
        for heights in (left, right):
            keep_extension_dry(heights, ground, line, edges, size)
        settle_on_faces(edges, left, right, size)


def split(section: Section, origin: Array, size: float) -> Strips:
    """Coordinates are measured from `origin`, the ground's left end, which keeps survey coordinates precise."""

    def local(line: Line) -> Array:
        return np.array(line) - origin

    width, hair = section.right - section.left, 4 * L.HAIR * size
    if section.regions:
        tops, changes, stacks = _laid(section, origin)
    else:
        tops, changes = [local(soil.top) for soil in section.soils[1:]], np.empty(0)
    lines = [local(section.ground), *tops]
    layers = len(lines)
    lines += [local(line) for line in section.base_lines] or [np.array([[0.0, -2 * width]])]
    first_water = len(lines)
    if section.water:
        lines.append(local(section.water))
    rows = len(lines)
    lines += [local(line) for line in (*(line.points for line in section.water_lines), section.drawdown) if line]
    ends = [x for load in section.loads for x in (load.x1, load.x2)]
    ends += [load.x + side * L.GRIP * size for load in section.line_loads for side in (-1, 1)]
    load_ends = np.array(ends) - origin[0]
    edges = _edges([load_ends, changes, *(line[:, 0] for line in lines if len(line) > 1)], width, hair)
    left, right = _heights(lines, edges)

    # The rows of regions do not cross one another, and a further water line matters only against the ground.
    pairs = [(row, slice(row)) for row in range(layers if section.regions else 1, rows)]
    pairs += [(row, slice(1)) for row in range(rows, len(lines))]
    if crossings := _crossings(edges, left, right, pairs, hair):
        edges = _edges([edges, *crossings], width, hair)
        left, right = _heights(lines, edges)

    if layers > 1:
        for heights in (left, right):
            # A later soil fills all below its own top, so it also cuts off every earlier soil there.
            heights[1:layers] = np.minimum(np.maximum.accumulate(heights[layers - 1 : 0 : -1])[::-1], heights[0])
    other_water = []
    for row in range(rows, len(lines)):
        pair = np.array([left[[0, row]], right[[0, row]]])
        _water(lines[row], lines[0], edges, pair[0], pair[1], size)
        other_water.append(pair[:, 1].copy())
    left, right = left[:rows], right[:rows]
    if section.water:
        _water(lines[first_water], lines[0], edges, left, right, size)
    else:
        dry = np.full((1, len(edges) - 1), L.NO_WATER)
        left, right = np.concatenate((left, dry)), np.concatenate((right, dry))
    if first_water > layers + 1:
        left, right = (np.vstack((h[:layers], h[layers:-1].max(axis=0), h[-1])) for h in (left, right))

    if section.regions:
        soils = stacks[:, np.searchsorted(changes[1:-1], 0.5 * (edges[1:] + edges[:-1]))]
    else:
        soils = np.repeat(np.arange(layers)[:, None], len(edges) - 1, axis=1)
    firm = [soil.model == IMPENETRABLE for soil in section.soils]
    corners = raise_base(edges, left[:-1], right[:-1], np.array(firm)[soils], 20 * hair) if any(firm) else _NO_CORNERS
    return Strips(edges, left, right, soils, tuple(other_water), corners)
