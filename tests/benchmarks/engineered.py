"""Supports, curved strength, drawdown and pore pressure fields: python tests/benchmarks/engineered.py [NAME]..."""

from math import cos, radians, sin

import numpy as np
import peers
from timing import report, report_ratio, run, timed, unseen

# isort: split
from published import CASES, block

from xlslope import udfs

_RUN, _FALL = 8 * cos(radians(15)), 8 * sin(radians(15))
NAILED_CUT = {
    "units": "SI",
    "gamma_w": 9.81,
    "ground": [[0, 0], [20, 0], [25, 10], [55, 10]],
    "base": -10,
    "soils": [{"name": "soil", "gamma": 19, "c": 8, "phi": 30}],
    "supports": [
        {"type": "nail", "head": [20 + y / 2, y], "end": [20 + y / 2 + _RUN, y - _FALL]}
        | {"spacing": 1.5, "tensile": 150, "plate": 90, "bond": 30}
        for y in (1, 2.5, 4, 5.5, 7, 8.5)
    ],
}


def _against_xslope(title, case, start):
    """`start` is the centre and lowest level of xslope's first circle, which is near the critical one."""
    slope, model = block(case), peers.xslope_case(case, *start)
    ours = timed(lambda: udfs.SLOPE_FS(unseen(slope), "spencer"), 10)
    theirs = timed(lambda: peers.xslope_search("spencer", model, rapid="drawdown" in case), 1)
    report_ratio(f"Spencer search {title}: times faster than xslope", ours, theirs, 300)


def nails():
    _against_xslope("with six rows of nails", NAILED_CUT, (14, 18, -0.5))


def envelope():
    _against_xslope("with a power law", CASES["baker_2003_1_power"], (-2, 10, -0.1))


def drawdown():
    case = {key: value for key, value in CASES["usace_g_three_stage"].items() if key != "circle"}
    _against_xslope("with a three-stage drawdown", case, (150, 220, 2))


def pore_pressures():
    """Scattered under a straight water line, so that the line gives the answer to expect."""
    case, rng = CASES["acads_1a"], np.random.default_rng(1)
    water = [[20, 23], [70, 31]]
    x, depth = rng.uniform(20, 70, 50_000), rng.uniform(-2, 12, 50_000)
    points = np.column_stack((x, np.interp(x, *zip(*water, strict=True)) - depth, 9.81 * depth)).tolist()
    expected = udfs.BISHOP_FS(block({**case, "water": water}))
    for interpolation in ("linear", "spline"):

        def slope(points=points, interpolation=interpolation):
            return block({**case, "pore_pressure_grid": {"points": points}}, interpolation=interpolation)

        udfs.BISHOP_FS(slope(points[:100]))
        for title, slopes in (
            ("new points", [slope(unseen(points)) for _ in range(3)]),
            ("the same points, another slope", [unseen(slope()) for _ in range(4)]),
        ):
            seconds, fs = timed(lambda slopes=slopes: udfs.BISHOP_FS(slopes.pop()), len(slopes))
            detail = f"FS {fs:.4f}; {expected:.4f} from the line"
            report(f"Bishop search, 50,000 pore pressures, {interpolation}, {title}: seconds", seconds, detail)


if __name__ == "__main__":
    run(nails, envelope, drawdown, pore_pressures)
