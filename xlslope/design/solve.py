"""The value of one input at which a slope has a chosen factor of safety."""

import math
from dataclasses import dataclass
from functools import lru_cache

from xlslope.design.retyped import retyped
from xlslope.design.root import Axis, Walk
from xlslope.design.slopes.binding import MODEL_FACTOR, PERIODS, SHIFTS, STRENGTHS, Target, bind
from xlslope.errors import AnalysisError, require_range
from xlslope.stability.analysis import analyse
from xlslope.stability.compiled.properties import TANGENTS
from xlslope.stability.result import Result
from xlslope.stability.section import Section
from xlslope.stability.surfaces import Surface, method_code

# As shares of FS: how near it must come, the same after a non-circular search, and what is a jump and not noise.
TOLERANCE, ROUGH_TOLERANCE, JUMP = 1e-6, 2e-4, 0.003
_STRESSES = ("c", "q", "power_d", "pop", "su_min", "c_bedding", "undrained_d", "c_R", "suction_max")


@dataclass(frozen=True)
class Solution:
    """`result` is the analysis of the section with `value` typed in. `fs` counts a model factor too."""

    name: str
    value: float
    fs: float
    result: Result


def _usual_size(section: Section, target: Target, height: float) -> float:
    """A change that the slope would feel, for a value that is 0 or blank and so has no size of its own."""
    stress = 0.1 * height * max(soil.gamma for soil in section.soils)
    spacing = max((support.spacing for support in section.supports if support.name == target.owner), default=1.0)
    sizes = {
        **dict.fromkeys(_STRESSES, stress),
        **dict.fromkeys((*TANGENTS, "within", "beyond", "gsi"), 30.0),
        **dict.fromkeys(("T", "P"), stress * height),
        **dict.fromkeys(("tensile", "plate", "shear"), stress * height * spacing),
        "bond": stress * spacing,
        "bond_length": height,
        "c_gradient": stress / height,
    }
    return sizes.get(target.kind, 0.5)


def _axis(section: Section, target: Target) -> Axis:
    kind, start, (low, high) = target.kind, target.value, target.bounds
    levels = [y for _, y in section.ground]
    height = max(levels) - min(levels) or (section.right - section.left) / 20
    if period := PERIODS.get(kind):
        return Axis(start, start - period / 2, start + period / 2, period / 36, period / 24)
    if kind in SHIFTS:
        lines = (section.water, section.drawdown, *(line.points for line in section.water_lines))
        heads = [y for line in lines for _, y in line]
        low, high = min(levels) - 3 * height - max(heads), max(levels) + height - min(heads)
        return Axis(0.0, min(low, -height), max(high, height), height / 10, height / 5)
    usual = _usual_size(section, target, height)
    # A limit that is blank is raised from 0, so that the least one that will do is met first.
    start = 0.0 if math.isinf(start) else start
    reach = abs(start) + 1e4 * max(abs(start), usual)
    return Axis(start, max(low, -reach), min(high, reach), 0.2 * (abs(start) or usual))


@lru_cache(maxsize=64)
def solve_for(section: Section, name: str, fs: float, method: str, surface: Surface) -> Solution:
    """Each value is typed into the section and analysed afresh, so the answer gives `fs` when the user types it."""
    require_range("fs", fs, above=0)
    (target,), surface = bind(section, [name]), section.surface_for(surface)
    method_code(method, surface)
    if target.kind == MODEL_FACTOR:
        result = analyse(section, method, surface)
        return Solution(target.name, fs / result.fs, fs, result)

    def result_at(value: float) -> Result:
        return analyse(retyped(section, target, value), method, surface)

    tolerance = ROUGH_TOLERANCE if surface == "noncircular" else TOLERANCE
    walk = Walk(lambda value: math.log(result_at(value).fs / fs), _axis(section, target), tolerance)
    value = walk.root(rising=target.kind in (*STRENGTHS, "drawdown"))
    seen = {at: fs * math.exp(excess) for at, excess in walk.seen.items()}
    if value is None:
        nearest = min(seen, key=lambda at: (round(abs(walk.seen[at]), 4), abs(at - walk.axis.start)))
        raise AnalysisError(
            f"no value of '{target.name}' gives FS = {fs:g}. Of those tried, from {min(seen):.4g} to {max(seen):.4g}, "
            f"the nearest is FS = {seen[nearest]:.4g} at {nearest:.4g}"
        )
    if abs(walk.seen[value]) > JUMP:
        across = min((at for at in seen if walk.seen[at] * walk.seen[value] < 0), key=lambda at: abs(at - value))
        before, after = (seen[at] for at in sorted((value, across)))
        raise AnalysisError(
            f"FS jumps past {fs:g}, from {before:.4g} to {after:.4g}, where '{target.name}' is {value:.5g}"
        )
    if period := PERIODS.get(target.kind):
        return Solution(target.name, math.remainder(value, period), seen[value], result_at(value))
    return Solution(target.name, value, seen[value], result_at(value))
