"""The known forces on each slice, for one set of properties."""

import numpy as np

from xlslope.stability.kernels import layout as L
from xlslope.stability.kernels.jit import inlined, inner
from xlslope.stability.kernels.layout import Array, Geometry
from xlslope.stability.kernels.lookup import interval, level, overburden, soil_at, strength_at

PULLOUT_POINTS = 8


@inlined
def _face_thrust(gamma_w: float, water: float, start: float, end: float, pivot: float) -> tuple[float, float]:
    """Water's push along the slide on a vertical face from `start` to `end`, and its moment about `pivot`."""
    a, b = max(water - start, 0.0), max(water - end, 0.0)
    if a == b:
        return 0.0, 0.0
    force = 0.5 * gamma_w * (b * b - a * a)
    return force, force * (water - pivot) - gamma_w * (b**3 - a**3) / 3.0


@inner
def _add_free_water(geometry: Geometry, properties: Array, cut: Array, forces: Array) -> None:
    """Ponded water on the ground, and water in the tension crack."""
    edges, lines, options = geometry.edges, geometry.lines, geometry.options
    gamma_w, water_line = options[L.GAMMA_W], lines.shape[1] - 1
    count = int(cut[L.HEAD, L.COUNT])
    previous, submerged, water = cut[L.HEAD, L.TOE_Y], options[L.STILL_WATER] > 0.0, L.NO_WATER
    for i in range(count):
        strip, width, y = int(cut[L.STRIP, i]), cut[L.WIDTH, i], cut[L.Y, i]
        offset = cut[L.X, i] - edges[strip]
        ground, rise = level(lines, strip, 0, offset), lines[strip, 0, 1] * width
        water = level(lines, strip, water_line, offset) + properties[L.WATER_SHIFT]
        pressure = gamma_w * max(water - ground, 0.0)
        submerged = submerged and water >= ground + 0.5 * abs(rise) - L.HAIR * options[L.SIZE]
        water_at_side = water - 0.5 * width * lines[strip, water_line, 1]
        push, moment = _face_thrust(gamma_w, water_at_side, previous, ground - 0.5 * rise, y)
        forces[L.VERTICAL, i] += pressure * width
        forces[L.SCRATCH, i] = push - pressure * rise
        forces[L.PUSH_MOMENT, i] += moment - pressure * rise * (ground - y)
        previous = ground + 0.5 * rise
        water += 0.5 * width * lines[strip, water_line, 1]
    foot, last = cut[L.HEAD, L.CREST_Y], count - 1
    in_crack = max(water, min(foot + options[L.CRACK_WATER], previous))
    push, moment = _face_thrust(gamma_w, in_crack, previous, foot, cut[L.Y, last])
    forces[L.SCRATCH, last] += push
    forces[L.PUSH_MOMENT, last] += moment
    for i in range(count):
        push = forces[L.SCRATCH, i]
        if submerged:
            # Under still water the thrust of the water on each side is known. Counting it here leaves the
            # effective interslice forces as the unknowns, so every method matches the buoyant slope.
            y = cut[L.Y, i]
            sides = -gamma_w * (water - y) * cut[L.WIDTH, i] * cut[L.SIN, i] / cut[L.COS, i] - push
            push += sides
            forces[L.PUSH_MOMENT, i] += sides * (foot - y)
        forces[L.PUSH, i] += push


@inner
def _add_surcharges(loads: Array, properties: Array, cut: Array, forces: Array) -> None:
    for load in range(len(loads)):
        x1, x2, magnitude = loads[load, L.LOAD_X1], loads[load, L.LOAD_X2], properties[int(loads[load, L.LOAD_SLOT])]
        if magnitude == 0.0 or x2 <= cut[L.HEAD, L.TOE_X] or x1 >= cut[L.HEAD, L.CREST_X]:
            continue
        start = magnitude * loads[load, L.LOAD_SHAPE1]
        gradient = (magnitude * loads[load, L.LOAD_SHAPE2] - start) / (x2 - x1)
        for i in range(int(cut[L.HEAD, L.COUNT])):
            if x1 < cut[L.X, i] < x2:
                force = (start + gradient * (cut[L.X, i] - x1)) * cut[L.WIDTH, i]
                forces[L.VERTICAL, i] += force
                forces[L.LIVE, i] += force * loads[load, L.LOAD_LIVE]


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
            water = level(lines, strip, lines.shape[1] - 1, offset) + properties[L.WATER_SHIFT]
            stress, _ = overburden(lines, grids, properties, has_fields, strip, offset, x, y, soil, water, 0.0)
            ru = properties[L.FIRST_SOIL + soil * L.SOIL_SLOTS + L.RU]
            effective = stress - max(gamma_w * (min(water, ground) - y), ru * stress)
            c, friction = strength_at(grids, properties, has_fields, soil, x, y, 0.0, step, 0.0)
            total += (c + max(effective, 0.0) * friction) * step
    return total


@inner
def _add_reinforcement(geometry: Geometry, properties: Array, cut: Array, forces: Array) -> None:
    """A layer pulls where the surface rises through it. Where the surface dips through, it is slack."""
    bars = geometry.bars
    hair = L.HAIR * geometry.options[L.SIZE]
    for bar in range(len(bars)):
        y, x1, x2 = bars[bar, L.BAR_Y], bars[bar, L.BAR_X1], bars[bar, L.BAR_X2]
        if x2 <= cut[L.HEAD, L.TOE_X] or x1 >= cut[L.HEAD, L.CREST_X]:
            continue
        low = cut[L.HEAD, L.TOE_Y]
        for i in range(int(cut[L.HEAD, L.COUNT])):
            high = 2.0 * cut[L.Y, i] - low
            if low < y - 8.0 * hair <= high:
                x = cut[L.X, i] + (y - cut[L.Y, i]) * cut[L.COS, i] / cut[L.SIN, i]
                if x1 - hair <= x <= x2:
                    force = properties[int(bars[bar, L.BAR_SLOT])]
                    if bars[bar, L.BAR_CI] > 0.0:
                        force = min(force, 2.0 * bars[bar, L.BAR_CI] * _anchorage(geometry, properties, y, x, x2))
                    forces[L.TIE, i] += force
                    forces[L.TIE_MOMENT, i] += force * (y - cut[L.Y, i])
                    forces[L.NOTES, L.BARS_CUT] += 1.0
                    break
            low = high


@inlined
def _weigh_plain_run(geometry: Geometry, properties: Array, cut: Array, forces: Array, start: int, end: int) -> bool:
    """`_weigh_slices` for neighbours in one strip and soil, where the weight of the soils above is linear in x."""
    lines, strip, soil = geometry.lines, int(cut[L.STRIP, start]), int(cut[L.SOIL, start])
    above, above_gradient, slot = 0.0, 0.0, L.FIRST_SOIL
    for layer in range(soil):
        above += properties[slot + L.GAMMA] * (lines[strip, layer, 0] - lines[strip, layer + 1, 0])
        above_gradient += properties[slot + L.GAMMA] * (lines[strip, layer, 1] - lines[strip, layer + 1, 1])
        slot += L.SOIL_SLOTS
    c, friction, gamma = properties[slot + L.C], properties[slot + L.TAN_PHI], properties[slot + L.GAMMA]
    ru, gamma_w, edge = properties[slot + L.RU], geometry.options[L.GAMMA_W], geometry.edges[strip]
    top, top_gradient = lines[strip, soil, 0], lines[strip, soil, 1]
    water, water_gradient = lines[strip, -1, 0] + properties[L.WATER_SHIFT], lines[strip, -1, 1]
    wet = False
    # An unsigned index needs no test for wrapping round, which lets the loop vectorise.
    for i in range(np.uint64(start), np.uint64(end)):
        offset, y, width = cut[L.X, i] - edge, cut[L.Y, i], cut[L.WIDTH, i]
        stress = max(above + above_gradient * offset + gamma * (top + top_gradient * offset - y), 0.0)
        head = water + water_gradient * offset - y
        wet |= head > 0.0
        forces[L.WEIGHT, i] = stress * width
        forces[L.PUSH_MOMENT, i] = 0.0
        forces[L.UPLIFT, i] = max(ru * stress, gamma_w * head) * width
        forces[L.COHESION, i] = c * width
        forces[L.FRICTION, i] = friction
    return wet


@inner
def _weigh_slices(geometry: Geometry, properties: Array, cut: Array, forces: Array) -> bool:
    """Each slice's weight, pore pressure and strength. Says whether any base is under water."""
    edges, lines, grids, options = geometry.edges, geometry.lines, geometry.grids, geometry.options
    gamma_w, has_fields = options[L.GAMMA_W], options[L.HAS_FIELDS] > 0.0
    kh, shift, water_line = properties[L.KH], properties[L.WATER_SHIFT], lines.shape[1] - 1
    along, wet = 0.0, False
    for i in range(int(cut[L.HEAD, L.COUNT])):
        strip, soil = int(cut[L.STRIP, i]), int(cut[L.SOIL, i])
        x, y, width = cut[L.X, i], cut[L.Y, i], cut[L.WIDTH, i]
        offset, middle, rise = x - edges[strip], 0.0, 0.0
        if has_fields:
            length = width / cut[L.COS, i]
            middle, along, rise = along + 0.5 * length, along + length, length * cut[L.SIN, i]
        water = level(lines, strip, water_line, offset) + shift
        stress, moment = overburden(lines, grids, properties, has_fields, strip, offset, x, y, soil, water, middle)
        c, friction = strength_at(grids, properties, has_fields, soil, x, y, middle, width, rise)
        pore_pressure = properties[L.FIRST_SOIL + soil * L.SOIL_SLOTS + L.RU] * stress
        if water > y:
            wet = True
            pore_pressure = max(pore_pressure, gamma_w * (water - y))
        forces[L.WEIGHT, i] = stress * width
        forces[L.PUSH_MOMENT, i] = kh * moment * width
        forces[L.UPLIFT, i] = pore_pressure * width
        forces[L.COHESION, i] = c * width
        forces[L.FRICTION, i] = friction
    return wet


@inlined
def _is_plain(geometry: Geometry, properties: Array) -> bool:
    plain = geometry.options[L.HAS_FIELDS] == 0.0 and properties[L.KH] == 0.0
    for soil in range(len(geometry.grids)):
        slot = L.FIRST_SOIL + soil * L.SOIL_SLOTS
        plain &= properties[slot + L.SATURATED_RATIO] == 1.0 and properties[slot + L.C_GRADIENT] == 0.0
    return plain


@inner
def apply_forces(geometry: Geometry, properties: Array, cut: Array, forces: Array) -> None:
    count, kh, gravity = int(cut[L.HEAD, L.COUNT]), properties[L.KH], 1.0 + properties[L.KV]
    free_water, start = geometry.options[L.CRACK_DEPTH] > 0.0, 0
    if _is_plain(geometry, properties):
        for i in range(count):
            if i + 1 == count or cut[L.STRIP, i + 1] != cut[L.STRIP, i] or cut[L.SOIL, i + 1] != cut[L.SOIL, i]:
                free_water |= _weigh_plain_run(geometry, properties, cut, forces, start, i + 1)
                start = i + 1
    else:
        free_water |= _weigh_slices(geometry, properties, cut, forces)
    for i in range(count):
        forces[L.VERTICAL, i] = gravity * forces[L.WEIGHT, i]
        forces[L.PUSH, i] = kh * forces[L.WEIGHT, i]
        forces[L.LIVE, i] = forces[L.TIE, i] = forces[L.TIE_MOMENT, i] = 0.0
    forces[L.NOTES, L.BARS_CUT] = 0.0
    if free_water:
        _add_free_water(geometry, properties, cut, forces)
    if len(geometry.loads):
        _add_surcharges(geometry.loads, properties, cut, forces)
    if len(geometry.bars):
        _add_reinforcement(geometry, properties, cut, forces)
    floating = 0
    for i in range(count):
        # Soil that the water would lift carries no friction; it cannot carry less.
        floating += forces[L.UPLIFT, i] > forces[L.VERTICAL, i] * (1.0 + 1e-9)
        forces[L.UPLIFT, i] = min(forces[L.UPLIFT, i], forces[L.VERTICAL, i])
    forces[L.NOTES, L.FLOATING] = floating
