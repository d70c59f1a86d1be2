"""What a typed surface comes within its rounding of: toes, the boundaries of soils, and the tension crack's depth."""

import numpy as np
from numpy.typing import NDArray

from xlslope.stability.compiled.model import Model
from xlslope.stability.compiled.water import runs
from xlslope.stability.given.masses import Arc, Curve, Span
from xlslope.stability.kernels import layout as L
from xlslope.stability.kernels.layout import Array, Indices

# A dense survey has many corners close to any surface that crosses it.
MOST_OF_A_KIND = 4
PARALLEL = 0.1  # radians


def corners_near(model: Model, curve: Curve, within: Span, rounding: float, drop: float = 0.0) -> Array:
    """Toes that the curve nearly passes through or, with a `drop`, crests that it passes so far below."""
    ground = model.geometry.ground[:, :2]
    before, after, corners = ground[1:-1] - ground[:-2], ground[2:] - ground[1:-1], ground[1:-1]
    turn = np.arctan2(after[:, 1], after[:, 0]) - np.arctan2(before[:, 1], before[:, 0])
    turn, (x, y) = -turn if drop else turn, (corners - (0.0, drop)).T
    if isinstance(curve, Arc):
        gap = np.where(y <= curve.yc, np.abs(np.hypot(x - curve.xc, y - curve.yc) - curve.r), np.inf)
    else:
        gap = np.abs(curve(x) - y) / np.hypot(1, (curve(x + rounding) - curve(x - rounding)) / (2 * rounding))
    near = np.flatnonzero((turn > 1e-6) & (gap <= rounding) & (x > within[0]) & (x < within[1]))
    return corners[near[np.argsort(-turn[near], kind="stable")[:MOST_OF_A_KIND]]]


def tangents(model: Model, arc: Arc, within: Span, rounding: float) -> list[tuple[float, str]]:
    """The radii, within rounding, at which the arc just touches the top of a soil, each with that soil's name."""
    edges, lines, soils = model.geometry.edges, model.geometry.lines, model.section.soils
    inside = (edges[1:] > within[0]) & (edges[:-1] < within[1])
    start, end, found = edges[:-1][inside], edges[1:][inside], []
    for number in range(len(soils) - 1, 0, -1):
        height, gradient = lines[inside, number].T
        foot = start + (arc.xc - start + gradient * (arc.yc - height)) / (1 + gradient**2)
        x = np.clip(foot, start, end)
        y = height + gradient * (x - start)
        distance = np.hypot(x - arc.xc, y - arc.yc)
        # The arc touches a boundary where the distance to it is least, and crosses it anywhere else.
        padded = np.concatenate(([np.inf], distance, [np.inf]))
        touches = (distance <= padded[:-2]) & (distance <= padded[2:]) & (y < arc.yc)
        touches &= lines[inside, 0, 0] + lines[inside, 0, 1] * (x - start) > y + 100 * L.HAIR * model.size
        found += [(r, soils[number].name) for r in distance[touches & (np.abs(distance - arc.r) <= rounding)].tolist()]
    return sorted(dict(reversed(found)).items(), key=lambda pair: abs(pair[0] - arc.r))[:MOST_OF_A_KIND]


def _at_the_ends(beside: NDArray[np.bool_], soil: Indices) -> NDArray[np.bool_]:
    """A surface may end just beyond a boundary, where that meets the ground."""
    kept, changes = np.zeros_like(beside), np.flatnonzero(np.diff(soil)) + 1
    if len(changes):
        for tip, inner in ((slice(changes[0]), soil[changes[0]]), (slice(changes[-1], None), soil[changes[-1] - 1])):
            kept[inner, tip] = beside[inner, tip].all()
    return kept


def in_weaker_soils(model: Model, properties: Array, cut: Array, forces: Array, rounding: float) -> tuple[Array, str]:
    """The cut with each stretch that runs along a boundary put in the weaker soil there, and that soil's name."""
    count, geometry = int(cut[L.HEAD, L.COUNT]), model.geometry
    x, y, width, sin, cos = cut[[L.X, L.Y, L.WIDTH, L.SIN, L.COS], :count]
    strip, soil = cut[L.STRIP, :count].astype(int), cut[L.SOIL, :count].astype(int)
    level, gradient = geometry.lines[strip, :-1].T
    above = level + gradient * (x - geometry.edges[strip]) - y
    above[-1], gradient[-1] = -np.inf, 0.0
    swing, reach = 0.5 * width * np.abs(gradient - sin / cos), rounding / cos
    beside = (above[:-1] - swing[:-1] >= -reach) & (above[1:] + swing[1:] <= reach)
    tips = _at_the_ends(beside, soil)
    beside &= above[:-1] - above[1:] > 100 * L.HAIR * model.size
    # A piece that crosses a boundary is close to it for a short way only, and is left as it is.
    along = (np.abs(above) <= reach) & (2 * swing * cos**2 <= PARALLEL * width)
    pieces = np.flatnonzero(np.abs(np.diff(sin, prepend=np.inf)) > 1e-9)
    whole = np.repeat(np.logical_and.reduceat(beside, pieces, axis=1), np.diff(pieces, append=count), axis=1)
    beside = tips if cut[L.HEAD, L.RADIUS] else tips | beside & (along[:-1] | along[1:] | whole)
    values = properties[L.FIRST_SOIL : model.slots.loads].reshape(-1, L.SOIL_SLOTS).T[:, :, None]
    cohesion = np.maximum(values[L.C] + values[L.C_GRADIENT] * np.maximum(values[L.C_DATUM] - y, 0), 0)
    uplift = np.maximum(forces[L.UPLIFT, :count], values[L.RU] * forces[L.WEIGHT, :count])
    strength = (cohesion * width + (forces[L.VERTICAL, :count] - uplift) * cos**2 * values[L.TAN_PHI]) / cos
    gains = {}
    for other in np.flatnonzero(beside.any(axis=1)).tolist():
        for start, end in runs(beside[other] & (soil != other)):
            stretch = np.arange(start, end)
            if (gain := (strength[soil[stretch], stretch] - strength[other, stretch]).sum()) > 0:
                soil[stretch], gains[gain] = other, model.section.soils[other].name
    moved = cut.copy()
    moved[L.SOIL, :count] = soil
    return moved, gains[max(gains)] if gains else ""
