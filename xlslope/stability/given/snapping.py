"""What a typed surface comes within its rounding of: toes, the boundaries of soils, and the tension crack's depth."""

import numpy as np
from numpy.typing import NDArray

from xlslope.stability.compiled.model import AS_GIVEN, Model, solve
from xlslope.stability.compiled.water import runs
from xlslope.stability.given.masses import Arc, Curve, Span
from xlslope.stability.kernels import layout as L
from xlslope.stability.kernels.layout import Array, Indices
from xlslope.stability.parts.soil import IMPENETRABLE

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


def obstacles_near(model: Model, curve: Curve, side: int, rounding: float) -> list[list[float]]:
    """The lower corners of impenetrable bodies that the curve just clips."""
    if not len(model.strips.corners):
        return []
    corners = model.strips.corners * (1.0 if side == AS_GIVEN else -1.0, 1.0)
    x, y = (corners := corners[(corners[:, 0] > curve.knots[0]) & (corners[:, 0] < curve.knots[-1])]).T
    gap = (curve(x) - y) / np.hypot(1, (curve(x + rounding) - curve(x - rounding)) / (2 * rounding))
    return corners[(gap > -100 * L.HAIR * model.size) & (gap <= rounding)].tolist()


def tangents(model: Model, arc: Arc, within: Span, rounding: float) -> list[tuple[float, str]]:
    """The radii, within rounding, at which the arc just touches the top of a soil, each with that soil's name."""
    edges, lines, soils = model.geometry.edges, model.geometry.lines, model.section.soils
    inside = (edges[1:] > within[0]) & (edges[:-1] < within[1])
    start, end, found = edges[:-1][inside], edges[1:][inside], []
    for number in range(model.layers - 1, 0, -1):
        height, gradient, soil = lines[inside, number].T
        foot = start + (arc.xc - start + gradient * (arc.yc - height)) / (1 + gradient**2)
        x = np.clip(foot, start, end)
        y = height + gradient * (x - start)
        distance = np.hypot(x - arc.xc, y - arc.yc)
        # The arc touches a boundary where the distance to it is least, and crosses it anywhere else.
        padded = np.concatenate(([np.inf], distance, [np.inf]))
        touches = (distance <= padded[:-2]) & (distance <= padded[2:]) & (y < arc.yc)
        touches &= lines[inside, 0, 0] + lines[inside, 0, 1] * (x - start) > y + 100 * L.HAIR * model.size
        touches &= (np.abs(distance - arc.r) <= rounding) & (soil != lines[inside, number - 1, L.LINE_SOIL])
        found += [(float(distance[strip]), soils[int(soil[strip])].name) for strip in np.flatnonzero(touches)]
    return sorted(dict(reversed(found)).items(), key=lambda pair: abs(pair[0] - arc.r))[:MOST_OF_A_KIND]


def _at_the_ends(beside: NDArray[np.bool_], soil: Indices) -> NDArray[np.bool_]:
    """A surface may end just beyond a boundary, where that meets the ground."""
    kept, changes = np.zeros_like(beside), np.flatnonzero(np.diff(soil)) + 1
    if len(changes):
        for tip, inner in ((slice(changes[0]), soil[changes[0]]), (slice(changes[-1], None), soil[changes[-1] - 1])):
            kept[inner, tip] = beside[inner, tip].all()
    return kept


def _in_layers(model: Model, cut: Array, layers: Indices) -> Array:
    moved, count = cut.copy(), len(layers)
    moved[L.LAYER, :count] = layers
    moved[L.SOIL, :count] = model.geometry.lines[cut[L.STRIP, :count].astype(int), layers, L.LINE_SOIL]
    return moved


def _strengths(model: Model, properties: Array, cut: Array) -> Array:
    """A rough shear strength of each base."""
    count, forces = int(cut[L.HEAD, L.COUNT]), solve(model, properties, cut, L.JANBU)[1]
    cohesion, vertical, uplift, friction = forces[[L.COHESION, L.VERTICAL, L.UPLIFT, L.FRICTION], :count]
    cos, solid = cut[L.COS, :count], np.array([soil.model == IMPENETRABLE for soil in model.section.soils])
    strength = (cohesion + np.maximum(vertical - uplift, 0) * cos**2 * friction) / cos
    return np.where(solid[cut[L.SOIL, :count].astype(int)], L.UNLIMITED, strength)


def in_weaker_soils(model: Model, properties: Array, cut: Array, rounding: float) -> tuple[Array, str]:
    """The cut with each stretch that runs along a boundary put in the weaker soil there, and that soil's name."""
    count, geometry = int(cut[L.HEAD, L.COUNT]), model.geometry
    if model.layers == 1:
        return cut, ""
    x, y, width, sin, cos = cut[[L.X, L.Y, L.WIDTH, L.SIN, L.COS], :count]
    strip, soil = cut[L.STRIP, :count].astype(int), cut[L.LAYER, :count].astype(int)
    level, gradient, kinds = geometry.lines[strip, :-1].T
    above = level + gradient * (x - geometry.edges[strip]) - y
    above[-1], gradient[-1] = -np.inf, 0.0
    swing, reach = 0.5 * width * np.abs(gradient - sin / cos), rounding / cos
    beside = (above[:-1] - swing[:-1] >= -reach) & (above[1:] + swing[1:] <= reach)
    tips = _at_the_ends(beside, soil)
    if cut[L.HEAD, L.RADIUS] and not tips.any():
        return cut, ""
    beside &= above[:-1] - above[1:] > 100 * L.HAIR * model.size
    # A piece that crosses a boundary is close to it for a short way only, and is left as it is.
    along = (np.abs(above) <= reach) & (2 * swing * cos**2 <= PARALLEL * width)
    pieces = np.flatnonzero(np.abs(np.diff(sin, prepend=np.inf)) > 1e-9)
    whole = np.repeat(np.logical_and.reduceat(beside, pieces, axis=1), np.diff(pieces, append=count), axis=1)
    beside = tips if cut[L.HEAD, L.RADIUS] else tips | beside & (along[:-1] | along[1:] | whole)
    beside &= kinds[:-1] != cut[L.SOIL, :count]
    gains, strength = {}, _strengths(model, properties, cut) if beside.any() else np.zeros(count)
    for other in np.flatnonzero(beside.any(axis=1)).tolist():
        theirs = _strengths(model, properties, _in_layers(model, cut, np.where(beside[other], other, soil)))
        for start, end in runs(beside[other]):
            if (gain := (strength[start:end] - theirs[start:end]).sum()) > 0:
                soil[start:end], strength[start:end] = other, theirs[start:end]
                gains[gain] = model.section.soils[int(kinds[other, start])].name
    return _in_layers(model, cut, soil), gains[max(gains)] if gains else ""
