"""The slide that a given circle or polyline stands for: the least safe of its readings."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from xlslope.errors import AnalysisError
from xlslope.stability.compiled.model import AS_GIVEN, MIRRORED, Model, Slide, solve
from xlslope.stability.given.masses import ground_at
from xlslope.stability.given.readings import Reader, Reading
from xlslope.stability.given.rounding import rounding_of
from xlslope.stability.given.snapping import in_weaker_soils
from xlslope.stability.kernels import layout as L
from xlslope.stability.kernels.layout import Array
from xlslope.stability.kernels.slivers import least_depth, sheet_thinness
from xlslope.stability.parts.soil import IMPENETRABLE
from xlslope.stability.results.supports import supports_cut
from xlslope.stability.surfaces import METHODS, Circle, Polyline

# A reading takes the place of a plainer one only where it is less safe by this share.
WORTH_SNAPPING = 1e-3


def _variants(model: Model, properties: Array, reading: Reading, rounding: float) -> Iterator[Reading]:
    """The reading, then with its surface in the weaker soil at a boundary, then clear of the members it barely cuts."""
    yield reading
    if reading.fault:
        return
    cut, soil = in_weaker_soils(model, properties, reading.cut, rounding)
    if soil:
        yield (reading := replace(reading, cut=cut, snaps=(*reading.snaps, f"the edge of '{soil}'")))
    if model.geometry.options[L.POINT_FORCES]:
        cut = reading.cut.copy()
        cut[L.HEAD, L.SLACK] = rounding
        before, after = (solve(model, properties, one, L.JANBU)[1] for one in (reading.cut, cut))
        snaps = ["pass the end of a reinforcement layer"] * int(
            after[L.NOTES, L.BARS_CUT] < before[L.NOTES, L.BARS_CUT]
        )
        if len(supports_cut(model, properties, cut)) < len(supports_cut(model, properties, reading.cut)):
            snaps.append("pass the end of a support")
        toe, crest = cut[L.HEAD, [L.TOE_X, L.CREST_X]]
        places = [math.copysign(load.x - model.origin[0], toe + crest) for load in model.section.line_loads]
        if any(0 < max(toe - x, x - crest) <= rounding for x in places):
            snaps.append("reach a line load")
        if snaps:
            yield replace(reading, cut=cut, snaps=(*reading.snaps, *snaps))


def _unless_blocked(model: Model, reading: Reading) -> Reading:
    if reading.fault or not model.geometry.options[L.OBSTACLES]:
        return reading
    for i, soil in enumerate(reading.cut[L.SOIL, : int(reading.cut[L.HEAD, L.COUNT])].astype(int).tolist()):
        if model.section.soils[soil].model == IMPENETRABLE:
            x, y = model.to_world(reading.cut[L.X, i], reading.cut[L.Y, i], model.side_of(reading.cut))
            fault = f"the surface cuts the impenetrable soil '{model.section.soils[soil].name}' at ({x:.6g}, {y:.6g})"
            return replace(reading, fault=AnalysisError(fault))
    return reading


def _is_sliver(model: Model, properties: Array, cut: Array) -> bool:
    """Clearly so: a searched slide may lie at the very limit."""
    head, count = cut[L.HEAD], int(cut[L.HEAD, L.COUNT])
    toe, crest = (math.copysign(model.distance_at(abs(x), x < 0), x) for x in head[[L.TOE_X, L.CREST_X]])
    rise = head[L.CREST_Y] + model.section.settings.crack_depth - head[L.TOE_Y]
    depth = (ground_at(model, cut[L.X, :count]) - cut[L.Y, :count]).max()
    forces = solve(model, properties, cut, L.JANBU)[1]
    thin = model.section.settings.min_depth != 0 and sheet_thinness(model.geometry, cut, forces) > 1.05
    # Rounding may have made it a little narrower, or put its head under a load.
    x1, x2 = head[[L.TOE_X, L.CREST_X]] - np.array([0.15, 0.05]) * (head[L.CREST_X] - head[L.TOE_X])
    return thin or depth < 0.5 * least_depth(model.geometry, toe, crest, x1, x2, 1.2 * rise)


def _readings(model: Model, properties: Array, surface: Circle | Polyline) -> list[Reading]:
    """Those as typed come first."""
    found = [reading for side in (AS_GIVEN, MIRRORED) for reading in Reader(model, surface, side).readings()]
    if not found:
        below = "the tension crack" if model.section.settings.crack_depth else "the ground"
        raise AnalysisError(f"the surface does not pass below {below}")
    # Nobody who types a surface means a sliver that snapping cuts from it.
    meant = [r for r in found if not ((r.snaps or r.early_crack) and _is_sliver(model, properties, r.cut))]
    rounding = rounding_of(surface, model.size)
    found = [variant for reading in meant or found for variant in _variants(model, properties, reading, rounding)]
    found = [_unless_blocked(model, reading) for reading in found]
    if all(reading.fault for reading in found):
        raise next(reading.fault for reading in found if reading.fault)
    return sorted(found, key=lambda reading: (reading.early_crack, len(reading.snaps)))


def given_cuts(model: Model, surface: Circle | Polyline) -> list[Array]:
    """Every reading of every mass above the surface, sliced for sliding each way."""
    return [reading.cut for reading in _readings(model, model.properties, surface) if not reading.fault]


def _relief(model: Model, cut: Array) -> float:
    count = int(cut[L.HEAD, L.COUNT])
    return float(np.ptp([*ground_at(model, cut[L.X, :count]), *ground_at(model, cut[L.HEAD, [L.TOE_X]])]))


def _span(model: Model, cut: Array) -> str:
    x1, x2 = sorted(model.to_world(x, 0, model.side_of(cut))[0] for x in cut[L.HEAD, [L.TOE_X, L.CREST_X]])
    return f"from x = {x1:.6g} to {x2:.6g}"


def given_slide(model: Model, properties: Array, method: str, surface: Circle | Polyline) -> tuple[Slide, list[str]]:
    """The slide, and what was done to the surface to find it."""
    readings = _readings(model, properties, surface)
    solved = [(solve(model, properties, reading.cut, METHODS[method])[0], reading) for reading in readings]
    sound = [(fs, reading) for fs, reading in solved if not reading.fault]
    least = min(fs for fs, _ in sound)
    fs, chosen = next((fs, reading) for fs, reading in sound if fs <= least * (1 + WORTH_SNAPPING))
    notes, relief = [], _relief(model, chosen.cut)
    for other_fs, other in solved:
        if other.fault and not other.snaps and _relief(model, other.cut) > relief + 0.01 * model.size:
            # That part is more of the slope than the one that can be analysed, so it may be what was meant.
            if fs >= L.NO_DRIVE or other_fs < 0.9 * fs:
                raise other.fault
            notes = [f"The part {_span(model, other.cut)} is left out: {other.fault}."]
    unsolved = [solve(model, properties, reading.cut, L.JANBU)[0] for value, reading in sound if value == L.NO_ROOT]
    if unsolved and min(unsolved) < 0.9 * min(fs, solve(model, properties, chosen.cut, L.JANBU)[0]):
        raise AnalysisError(f"the method '{method}' does not converge to an admissible solution on this surface")
    if fs >= L.NO_DRIVE:
        raise AnalysisError("nothing drives a slide on this surface, so its factor of safety is unbounded")
    typed = min((value for value, reading in sound if not (reading.snaps or reading.early_crack)), default=L.NO_DRIVE)
    otherwise = f" As typed it gives {typed:.3f}." if typed < L.NO_DRIVE else ""
    if chosen.snaps:
        notes.append(f"The surface is snapped, within its rounding, to {' and to '.join(chosen.snaps)}.{otherwise}")
    if chosen.early_crack:
        notes.append(
            f"The circle reaches the crack's depth more than once, and the slide {_span(model, chosen.cut)} is the "
            "least safe. Give its ends, x1 and x2, to choose another."
        )
    return Slide(fs, chosen.cut), notes
