"""The forces of horizontal reinforcement on the slices."""

import math

from xlslope.stability.kernels import layout as L
from xlslope.stability.kernels.jit import inlined, inner
from xlslope.stability.kernels.layout import Array, Geometry
from xlslope.stability.kernels.lookup import interval, level, overburden, soil_at, strength_at, water_at

PULLOUT_POINTS = 8
# Of the section's size. On a polyline a force is spread this far up and down, or F would jump as a corner passed it.
GRIP = 0.01


@inner
def _anchorage(geometry: Geometry, properties: Array, y: float, start: float, end: float) -> float:
    """∫(c + σv′·tan φ) along a horizontal line. Surcharges are left out, as they may be absent."""
    edges, lines, grids = geometry.edges, geometry.lines, geometry.grids
    gamma_w, has_fields = geometry.options[L.GAMMA_W], geometry.options[L.HAS_FIELDS] > 0.0
    step, total = (end - start) / PULLOUT_POINTS, 0.0
    for point in range(PULLOUT_POINTS):
        x = start + (point + 0.5) * step
        strip = interval(edges, x)
        offset = x - edges[strip]
        ground = level(lines, strip, 0, offset)
        if ground > y:
            soil = soil_at(lines, strip, offset, y + L.HAIR * geometry.options[L.SIZE])
            water = water_at(lines, geometry.ponds, strip, offset, properties[L.WATER_SHIFT])
            stress, _ = overburden(lines, grids, properties, has_fields, strip, offset, x, y, soil, water, 0.0)
            ru = properties[L.FIRST_SOIL + soil * L.SOIL_SLOTS + L.RU]
            effective = stress - max(gamma_w * (min(water, ground) - y), ru * stress)
            c, friction = strength_at(grids, properties, has_fields, soil, x, y, 0.0, step, 0.0)
            total += (c + max(effective, 0.0) * friction) * step
    return total


@inlined
def _rise_within(cut: Array, i: int, low: float, high: float) -> float:
    half = 0.5 * cut[L.WIDTH, i] * cut[L.SIN, i] / cut[L.COS, i]
    return max(min(cut[L.Y, i] + half, high) - max(cut[L.Y, i] - half, low), 0.0)


@inner
def _pull(cut: Array, forces: Array, cutting: int, y: float, force: float, grip: float) -> None:
    """Share a layer's force among the slices that rise within `grip` of it."""
    first, last, total, low, high = cutting, cutting, 0.0, y - grip, y + grip
    if grip > 0.0:
        while first > 0 and _rise_within(cut, first - 1, low, high) > 0.0:
            first -= 1
        while last + 1 < cut[L.HEAD, L.COUNT] and _rise_within(cut, last + 1, low, high) > 0.0:
            last += 1
        for i in range(first, last + 1):
            total += _rise_within(cut, i, low, high)
    for i in range(first, last + 1):
        share = force if first == last else force * _rise_within(cut, i, low, high) / total
        forces[L.TIE, i] += share
        forces[L.TIE_MOMENT, i] += share * (y - cut[L.Y, i])


@inner
def add_reinforcement(geometry: Geometry, properties: Array, cut: Array, forces: Array) -> None:
    """A layer pulls where the surface rises through it. Where the surface dips through, it is slack."""
    bars, head = geometry.bars, cut[L.HEAD]
    hair, slack = L.HAIR * geometry.options[L.SIZE], head[L.SLACK]
    for bar in range(len(bars)):
        y, x1, x2 = bars[bar, L.BAR_Y], bars[bar, L.BAR_X1], bars[bar, L.BAR_X2]
        if x2 <= head[L.TOE_X] or x1 >= head[L.CREST_X]:
            continue
        low = lowest = head[L.TOE_Y]
        for i in range(int(head[L.COUNT])):
            high, lowest = 2.0 * cut[L.Y, i] - low, min(lowest, low)
            if low < y - 8.0 * hair <= high and lowest < y - slack:
                x = cut[L.X, i] + (y - cut[L.Y, i]) * cut[L.COS, i] / cut[L.SIN, i]
                if head[L.RADIUS] > 0.0:
                    x = head[L.CENTRE_X] + math.sqrt(max(head[L.RADIUS] ** 2 - (head[L.CENTRE_Y] - y) ** 2, 0.0))
                margin = slack / cut[L.SIN, i]
                if x1 - hair + margin <= x <= x2 - margin:
                    force = properties[int(bars[bar, L.BAR_SLOT])]
                    if bars[bar, L.BAR_CI] > 0.0:
                        force = min(force, 2.0 * bars[bar, L.BAR_CI] * _anchorage(geometry, properties, y, x, x2))
                    _pull(cut, forces, i, y, force, 0.0 if head[L.RADIUS] > 0.0 else GRIP * geometry.options[L.SIZE])
                    forces[L.NOTES, L.BARS_CUT] += 1.0
                    break
            low = high
