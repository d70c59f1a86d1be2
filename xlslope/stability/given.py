"""Find the sliding masses that a given circle or polyline cuts from a section."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from xlslope.errors import AnalysisError, InputError
from xlslope.stability.kernels import layout as L
from xlslope.stability.kernels.layout import Array
from xlslope.stability.kernels.slicing import cut_circle, cut_polyline
from xlslope.stability.model import AS_GIVEN, MIRRORED, Model, trimmed
from xlslope.stability.surfaces import Circle, Polyline

# Coordinates copied from a report are rounded. This share of the section's size is forgiven.
ROUNDING = 2e-3
Curve = Callable[[Array], Array]


def _ground(model: Model, x: Array, drop: float = 0.0) -> Array:
    edges, lines = model.geometry.edges, model.geometry.lines
    strip = np.clip(np.searchsorted(edges, x) - 1, 0, len(lines) - 1)
    return lines[strip, 0, 0] + lines[strip, 0, 1] * (x - edges[strip]) - drop


def _buried(model: Model, curve: Curve, knots: Array, drop: float) -> list[tuple[float, float]]:
    """The x intervals in which the curve lies more than `drop` below the ground. Touching ends an interval."""
    hair = 20 * L.HAIR * model.size
    edges = model.geometry.edges
    knots = np.union1d(knots, edges[(edges > knots[0]) & (edges < knots[-1])])
    knots = knots[np.concatenate(([True], np.diff(knots) > 8 * hair))]
    x = np.sort(np.concatenate((knots[:-1] + hair, 0.5 * (knots[1:] + knots[:-1]), knots[1:] - hair)))
    inside = np.concatenate(([False], _ground(model, x, drop) - curve(x) > 50 * hair, [False]))
    x = np.concatenate((knots[:1], x, knots[-1:]))
    changes = np.nonzero(inside[1:] != inside[:-1])[0]
    low, high, rising = x[changes], x[changes + 1], inside[changes + 1]
    for _ in range(50):
        middle = 0.5 * (low + high)
        past = (_ground(model, middle, drop) > curve(middle)) == rising
        low, high = np.where(past, low, middle), np.where(past, middle, high)
    nearest = knots[np.abs(knots[:, None] - low).argmin(axis=0)] if len(low) < 1000 else low
    ends = np.where(np.abs(nearest - low) < 3 * hair, nearest, low).tolist()
    return list(zip(ends[::2], ends[1::2], strict=True))


def _masses(model: Model, curve: Curve, knots: Array, side: int) -> list[tuple[float, float]]:
    """Each mass's toe and crest, with the crest at the tension crack."""
    width, rounding = float(model.ground[-1, 0]), ROUNDING * model.size
    low, high = (0.0, width) if side == AS_GIVEN else (-width, 0.0)
    knots = np.unique(np.clip(knots, low, high))
    masses = _buried(model, curve, knots, 0.0) if len(knots) > 1 else []
    for x in (x for mass in masses for x in mass if x in (low, high)):
        inner = np.array([x + (1 if x == low else -1) * L.HAIR * model.size])
        if (_ground(model, inner) - curve(inner))[0] > rounding:
            raise AnalysisError("the surface is still underground where the ground line ends. Extend the ground")
    for toe, crest in masses:
        along = np.concatenate((np.linspace(toe, crest, 200), knots[(knots > toe) & (knots < crest)]))
        if curve(along).min() < model.geometry.lines[0, -2, 0] - rounding and model.section.settings.base is not None:
            raise AnalysisError(f"the surface goes below the firm base at y = {model.section.settings.base:g}")
    crack = model.section.settings.crack_depth
    if not crack or not masses:
        return masses
    deep = _buried(model, curve, knots, crack)
    feet = [(toe, max((end for _, end in deep if toe < end <= crest), default=toe)) for toe, crest in masses]
    return [(toe, foot) for toe, foot in feet if foot > toe]


def _circle_cuts(model: Model, circle: Circle, side: int) -> list[Array]:
    (xc, yc), r = model.to_local(np.array([circle.xc, circle.yc]), side).tolist(), float(circle.r)

    def arc(x: Array) -> Array:
        return yc - np.sqrt(np.maximum((r - x + xc) * (r + x - xc), 0.0))

    cuts, (cut, _) = [], model.workspace()
    # The arc's deepest point under each strip is a knot too, so that no thin mass is stepped over.
    gradients = model.geometry.lines[:, 0, 1]
    knots = xc + r * np.concatenate(
        (np.sin(np.linspace(-np.pi / 2, np.pi / 2, 65)), gradients / np.hypot(1, gradients))
    )
    for toe, crest in _masses(model, arc, knots, side):
        y1, y2 = arc(np.array([toe, crest])).tolist()
        if cut_circle(model.geometry, toe, y1, crest, y2, xc, yc, r, model.section.settings.slices, cut):
            cuts.append(trimmed(cut))
    return cuts


def _polyline_cuts(model: Model, polyline: Polyline, side: int) -> list[Array]:
    points = model.to_local(np.array(polyline.points), side)[:: 1 if side == AS_GIVEN else -1]
    hair = L.HAIR * model.size
    for end, inward in ((0, 1), (-1, -1)):
        x, y = points[end]
        depth = _ground(model, np.array([x - hair, x + hair])).min() - y
        if depth > ROUNDING * model.size + model.section.settings.crack_depth:
            place = "({:.10g}, {:.10g})".format(*model.to_world(x, y, side))
            raise InputError(f"the surface ends at {place}, {depth:.3g} below the ground. Extend it to the ground")
        while points[end, 0] == points[end + inward, 0]:  # a crack drawn as part of the surface
            points = np.delete(points, end, axis=0)
    if any(a == b for a, b in pairwise(points[:, 0])):
        raise InputError("the surface has a vertical part. Only a tension crack at its end may be vertical")

    def line(x: Array) -> Array:
        return np.interp(x, *points.T)

    cuts, (cut, _) = [], model.workspace(len(points) * (len(model.section.soils) + 2))
    for toe, crest in _masses(model, line, points[:, 0], side):
        x = np.concatenate(([toe], points[(points[:, 0] > toe) & (points[:, 0] < crest), 0], [crest]))
        # A surface drawn along a boundary is tried in the soil on each side of it.
        for shift in (0.0, -100 * hair):
            corners = np.column_stack((x, line(x) + shift))
            if cut_polyline(model.geometry, corners, len(x), model.section.settings.slices, cut):
                cuts.append(trimmed(cut))
    return cuts


def given_cuts(model: Model, surface: Circle | Polyline) -> list[Array]:
    """Every mass above the surface, sliced for sliding each way."""
    cuts = []
    for side in (AS_GIVEN, MIRRORED):
        if isinstance(surface, Circle):
            cuts += _circle_cuts(model, surface, side)
        else:
            cuts += _polyline_cuts(model, surface, side)
    if not cuts:
        below = "the tension crack" if model.section.settings.crack_depth else "the ground"
        raise AnalysisError(f"the surface does not pass below {below}")
    return cuts
