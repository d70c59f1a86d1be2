"""The methods that satisfy one equation of equilibrium: ordinary, Bishop and Janbu.

A loop that sums cannot vectorise. So terms go into two rows that only the rigorous methods use, and are summed apart.
"""

import math

from xlslope.stability.kernels import layout as L
from xlslope.stability.kernels.jit import inlined, inner
from xlslope.stability.kernels.layout import Array


@inlined
def _sums(first: Array, second: Array, count: int) -> tuple[float, float]:
    """Two at a time, which halves the chain of additions that wait for each other."""
    a, b = (first[count - 1], second[count - 1]) if count % 2 else (0.0, 0.0)
    for pair in range(count // 2):
        a += first[2 * pair] + first[2 * pair + 1]
        b += second[2 * pair] + second[2 * pair + 1]
    return a, b


@inlined
def _balance(cut: Array, forces: Array, about_centre: bool) -> tuple[float, float, float]:
    """The driving action, the reinforcement's, and the size of the terms. Leaves each base's lever in SCRATCH."""
    xc, yc = cut[L.HEAD, L.CENTRE_X], cut[L.HEAD, L.CENTRE_Y]
    count, first, second = int(cut[L.HEAD, L.COUNT]), forces[L.SHAPE], forces[L.TILT]
    x, y, sin, cos, lever, tie = cut[L.X], cut[L.Y], cut[L.SIN], cut[L.COS], forces[L.SCRATCH], 0.0
    vertical, push, moment = forces[L.VERTICAL], forces[L.PUSH], forces[L.PUSH_MOMENT]
    if about_centre:
        for i in range(count):
            lever[i] = (x[i] - xc) * sin[i] + (yc - y[i]) * cos[i]
        for i in range(count):
            term = vertical[i] * (x[i] - xc)
            first[i], second[i] = term + push[i] * (yc - y[i]) - moment[i], abs(term)
    else:
        for i in range(count):
            lever[i] = secant = 1.0 / cos[i]
            term = vertical[i] * sin[i] * secant
            first[i], second[i] = term + push[i], abs(term)
    for i in range(count if forces[L.NOTES, L.BARS_CUT] else 0):
        tie += forces[L.TIE, i] * (yc - y[i]) - forces[L.TIE_MOMENT, i] if about_centre else forces[L.TIE, i]
    driving, size = _sums(first, second, count)
    return driving, tie, size


@inner
def solve_ordinary(cut: Array, forces: Array, active: bool) -> float:
    driving, tie, size = _balance(cut, forces, True)
    if active:
        driving, tie = driving - tie, 0.0
    if driving <= 1e-9 * size:
        return L.NO_DRIVE
    resisting, clamping = tie, 0.0
    for i in range(int(cut[L.HEAD, L.COUNT])):
        sin, cos, friction, lever = cut[L.SIN, i], cut[L.COS, i], forces[L.FRICTION, i], forces[L.SCRATCH, i]
        normal = forces[L.VERTICAL, i] * cos - forces[L.PUSH, i] * sin - forces[L.UPLIFT, i] / cos
        resisting += lever * max(forces[L.COHESION, i] / cos + normal * friction, 0.0)
        clamping += lever * forces[L.TIE, i] * sin * friction
    if active:
        return (resisting + clamping) / driving
    # A passive layer presses on the base with T/F, which makes the equation a quadratic.
    return (resisting + math.sqrt(resisting**2 + 4.0 * driving * clamping)) / (2.0 * driving)


@inner
def solve_simplified(cut: Array, forces: Array, active: bool, about_centre: bool) -> float:
    """Bishop's method (moments about the centre) or Janbu's (horizontal forces).

    Both read S(F) = Σ A/(F·cos α + tan φ·sin α) = D. Above the F at which a denominator vanishes, S falls steadily
    and 1/S is concave and nearly straight. So there is one root, and Newton's method on 1/S finds it in a few steps.
    """
    driving, tie, size = _balance(cut, forces, about_centre)
    if active:
        driving, tie = driving - tie, 0.0
    if driving <= 1e-9 * size:
        return L.NO_DRIVE
    count = int(cut[L.HEAD, L.COUNT])
    sin, cos, friction, strength = cut[L.SIN], cut[L.COS], forces[L.FRICTION], forces[L.SCRATCH]
    first, second = forces[L.SHAPE], forces[L.TILT]
    for i in range(count):
        strength[i] *= forces[L.COHESION, i] + (forces[L.VERTICAL, i] - forces[L.UPLIFT, i]) * friction[i]
    for i in range(count):
        secant = 1.0 / cos[i]
        first[i] = term = strength[i] * secant
        second[i] = term * friction[i] * sin[i] * secant
    total, lean = _sums(first, second, count)
    total += tie
    if total <= 0.0:
        return 0.0
    floor = 0.0
    for i in range(count):
        if -friction[i] * sin[i] > floor * cos[i] and strength[i] > 0.0:
            floor = -friction[i] * sin[i] / cos[i]
    fs = max(total / driving - lean / total, 1.2 * floor, 0.3 * total / driving)
    for _ in range(100):
        for i in range(count):
            inverse = 1.0 / max(fs * cos[i] + friction[i] * sin[i], 1e-100)
            first[i] = term = strength[i] * inverse
            second[i] = term * cos[i] * inverse
        value, slope = _sums(first, second, count)
        value, slope = value + tie / fs, slope + tie / (fs * fs)
        step = value * (value - driving) / (driving * slope)
        if fs + step <= floor:
            fs = floor + 0.1 * (fs - floor)
            if fs - floor < 1e-9:
                return floor
        else:
            fs += step
            if abs(step) <= 1e-4 * (fs - floor):
                return fs
    return L.NO_ROOT
