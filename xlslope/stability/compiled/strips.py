"""Split a section into strips in which every line is straight and no two lines cross."""

from dataclasses import dataclass

import numpy as np

from xlslope.stability.compiled.water import keep_extension_dry, settle_on_faces
from xlslope.stability.kernels import layout as L
from xlslope.stability.kernels.layout import Array, Indices
from xlslope.stability.lines import Line
from xlslope.stability.section import Section


@dataclass(frozen=True)
class Strips:
    """Heights of each layer's top, the base and the first water line, at the left and right of each strip.

    Each strip has its own stack: `soils` gives the soil of each layer (rows) in each strip. The first top is the
    ground, and a layer may have no thickness. A top between two layers of one soil only carries a boundary on from
    elsewhere. `other_water` holds left and right heights of each further line, and then of the Drawdown line.
    """

    edges: Array
    left: Array
    right: Array
    soils: Indices
    other_water: tuple[Array, ...] = ()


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


def split(section: Section, origin: Array, size: float) -> Strips:
    """Coordinates are measured from `origin`, the ground's left end, which keeps survey coordinates precise."""

    def local(line: Line) -> Array:
        return np.array(line) - origin

    width, hair, base = section.right - section.left, 4 * L.HAIR * size, section.settings.base
    lines = [local(section.ground), *(local(soil.top) for soil in section.soils[1:])]
    lines.append(np.array([[0.0, -2 * width if base is None else base - origin[1]]]))
    if section.water:
        lines.append(local(section.water))
    load_ends = np.array([x for load in section.loads for x in (load.x1, load.x2)]) - origin[0]
    edges = _edges([load_ends, *(line[:, 0] for line in lines if len(line) > 1)], width, hair)
    left, right = _heights(lines, edges)

    crossings = []
    for row in range(len(lines) - 1):
        start, end = left[row + 1 :] - left[row], right[row + 1 :] - right[row]
        other, strip = np.nonzero(start * end < -hair * hair)
        if len(strip):
            share = start[other, strip] / (start[other, strip] - end[other, strip])
            crossings.append(edges[strip] + share * (edges[strip + 1] - edges[strip]))
    if crossings:
        edges = _edges([edges, *crossings], width, hair)
        left, right = _heights(lines, edges)

    soils = len(section.soils)
    for heights in (left, right):
        if soils > 1:
            # A later soil fills all below its own top, so it also cuts off every earlier soil there.
            heights[1:soils] = np.minimum(np.maximum.accumulate(heights[soils - 1 : 0 : -1])[::-1], heights[0])
        if len(section.water) > 1:
            keep_extension_dry(heights, lines[0], lines[-1], edges, size)
    if len(section.water) > 1:
        settle_on_faces(edges, left, right, size)
    if not section.water:
        dry = np.full((1, len(edges) - 1), L.NO_WATER)
        left, right = np.concatenate((left, dry)), np.concatenate((right, dry))
    return Strips(edges, left, right, np.repeat(np.arange(soils)[:, None], len(edges) - 1, axis=1))
