"""The least factor of safety of many samples, over surfaces that were sliced once."""

import math

from xlslope.stability.kernels import layout as L
from xlslope.stability.kernels.circles import copy_row, cut_trial, descend
from xlslope.stability.kernels.jit import inlined, kernel
from xlslope.stability.kernels.layout import Array, Geometry, Indices
from xlslope.stability.kernels.lookup import cell_slot, level
from xlslope.stability.kernels.solve import factor_of_safety

# Columns of a sample's outcome. The moments are over the radius; LIVE is part of DRIVING.
FS, WINNER, SUBSTITUTED, DRIVING, LIVE, OUTCOME_SLOTS = range(6)
# A sample gets the other surfaces, and then a descent, where FS over its limit is between 1 and these bands.
SECOND_BAND, DESCENT_BAND = range(2)


@inlined
def _solve(geometry: Geometry, properties: Array, cut: Array, forces: Array, method: int) -> tuple[float, float]:
    """F, and 1 if Bishop's or Janbu's method had to stand in for one that has no solution."""
    fs = factor_of_safety(geometry, properties, cut, forces, method)
    if fs == L.NO_ROOT:
        simplified = L.BISHOP if cut[L.HEAD, L.RADIUS] > 0.0 else L.JANBU
        return factor_of_safety(
            geometry, properties, cut, forces, method // L.SEARCHING * L.SEARCHING + simplified
        ), 1.0
    return fs, 0.0


@inlined
def _note_moments(cut: Array, forces: Array, active: bool, outcome: Array) -> None:
    driving, live = 0.0, 0.0
    for i in range(int(cut[L.HEAD, L.COUNT])):
        across, down = cut[L.X, i] - cut[L.HEAD, L.CENTRE_X], cut[L.HEAD, L.CENTRE_Y] - cut[L.Y, i]
        driving += forces[L.VERTICAL, i] * across + forces[L.PUSH, i] * down - forces[L.PUSH_MOMENT, i]
        driving -= active * (forces[L.TIE, i] * down - forces[L.TIE_MOMENT, i])
        live += forces[L.LIVE, i] * across
    outcome[DRIVING], outcome[LIVE] = driving / cut[L.HEAD, L.RADIUS], live / cut[L.HEAD, L.RADIUS]


@kernel
def least_factors(
    geometry: Geometry, properties: Array, slots: Indices, inputs: Array, limits: Array,
    cuts: Array, trials: Array, choices: Indices, first: int, bands: Array, slices: int, method: int,
    cut: Array, forces: Array, simplex: Array, outcomes: Array,
) -> None:  # fmt: skip
    """Each row of `inputs` is a sample of the properties in `slots`; it fails below its entry in `limits`.

    A row of `choices`, one for all samples or one each, lists surfaces. All samples try the `first` of them.
    """
    trial = simplex[7]
    for sample in range(len(inputs)):
        for row in range(len(slots)):
            properties[slots[row]] = inputs[sample, row]
        order, limit, outcome = choices[min(sample, len(choices) - 1)], limits[sample], outcomes[sample]
        least, winner, substituted = L.NO_SURFACE, order[0], 0.0
        for rank in range(len(order)):
            if rank == first and not (1.0 <= least / limit < bands[SECOND_BAND] or least >= L.NO_DRIVE):
                break
            fs, stood_in = _solve(geometry, properties, cuts[order[rank]], forces, method)
            if fs < least:
                least, winner, substituted = fs, order[rank], stood_in
        moved = False
        if 1.0 <= least / limit < bands[DESCENT_BAND] and trials[winner, L.SIDE] >= 0.0:
            copy_row(trial, trials[winner])
            fs = descend(geometry, properties, trial, 0.03, 3e-5, slices, method, cut, forces, simplex)
            if fs < least:
                least, substituted, moved = fs, 0.0, True
        outcome[FS], outcome[WINNER], outcome[SUBSTITUTED] = least, winner, substituted
        if len(outcome) > DRIVING:
            toe, crest, bulge, family = trial[L.TOE], trial[L.CREST], trial[L.BULGE], int(trial[L.FAMILY])
            critical = cut if moved and cut_trial(geometry, toe, crest, bulge, family, slices, cut) else cuts[winner]
            _solve(geometry, properties, critical, forces, method)
            _note_moments(critical, forces, geometry.options[L.ACTIVE] > 0.0, outcome)


@inlined
def _spread_weight(geometry: Geometry, cut: Array, i: int, along: float, effect: float, gradient: Array) -> None:
    """Share the effect of a slice's weight among the unit weight cells above its base."""
    grids, strip, x = geometry.grids, int(cut[L.STRIP, i]), cut[L.X, i]
    offset, soil = x - geometry.edges[strip], int(cut[L.SOIL, i])
    for layer in range(soil + 1):
        y, top = cut[L.Y, i], level(geometry.lines, strip, layer, offset)
        if layer < soil:
            y = max(y, level(geometry.lines, strip, layer + 1, offset))
        origin, step = grids[layer, L.GAMMA, L.GRID_Y], grids[layer, L.GAMMA, L.GRID_DY]
        while y < top and grids[layer, L.GAMMA, L.GRID_COLUMNS] > 0:
            end = top
            if grids[layer, L.GAMMA, L.GRID_ROWS] > 0:
                end = min(origin + (math.floor((y - origin) / step + 1e-6) + 1) * step, top)
            gradient[cell_slot(grids, layer, L.GAMMA, x, 0.5 * (y + end), along)] += effect * (end - y)
            y = end


@kernel
def linearise(
    geometry: Geometry, properties: Array, cut: Array, uniform: Indices, steps: Array, method: int,
    forces: Array, gradient: Array,
) -> float:  # fmt: skip
    """Bishop's F on a circle. `gradient` gains ∂F/∂property for field cells, and for the `uniform` slots."""
    fs = factor_of_safety(geometry, properties, cut, forces, method)
    if not 0.0 < fs < L.NO_DRIVE:
        return fs
    count, head, slope, along = int(cut[L.HEAD, L.COUNT]), cut[L.HEAD], 0.0, 0.0
    for i in range(count):  # the solver leaves each slice's numerator in SCRATCH
        slope += (
            forces[L.SCRATCH, i] * cut[L.COS, i] / (fs * cut[L.COS, i] + forces[L.FRICTION, i] * cut[L.SIN, i]) ** 2
        )
        if geometry.options[L.ACTIVE] == 0.0:
            slope += (forces[L.TIE, i] * (head[L.CENTRE_Y] - cut[L.Y, i]) - forces[L.TIE_MOMENT, i]) / fs**2
    for i in range(count):
        x, y, width, sin, cos = cut[L.X, i], cut[L.Y, i], cut[L.WIDTH, i], cut[L.SIN, i], cut[L.COS, i]
        soil, friction, middle = int(cut[L.SOIL, i]), forces[L.FRICTION, i], along + 0.5 * width / cos
        along += width / cos
        across, down, inverse = x - head[L.CENTRE_X], head[L.CENTRE_Y] - y, 1.0 / (fs * cos + friction * sin)
        lever = (across * sin + down * cos) * inverse
        by_friction = lever * (forces[L.VERTICAL, i] - forces[L.UPLIFT, i]) - forces[L.SCRATCH, i] * sin * inverse**2
        gradient[cell_slot(geometry.grids, soil, L.C, x, y, middle)] += lever * width / slope
        gradient[cell_slot(geometry.grids, soil, L.TAN_PHI, x, y, middle)] += by_friction / slope
        effective = 1.0 - properties[L.FIRST_SOIL + soil * L.SOIL_SLOTS + L.RU]
        by_weight = (lever * friction * effective - across - properties[L.KH] * down) * width / slope
        _spread_weight(geometry, cut, i, middle, by_weight, gradient)
    for row in range(len(uniform)):
        kept = properties[uniform[row]]
        properties[uniform[row]] = kept + steps[row]
        shifted = factor_of_safety(geometry, properties, cut, forces, method)
        gradient[uniform[row]] = (shifted - fs) / steps[row] if shifted < L.NO_DRIVE else 0.0
        properties[uniform[row]] = kept
    return fs
