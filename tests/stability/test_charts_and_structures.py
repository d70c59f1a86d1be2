import math

import numpy as np
import pytest
from published import labelled, warnings_of
from pytest import approx
from scipy.optimize import minimize_scalar

from xlslope import InputError
from xlslope.stability.standard.reinforced import ReinforcedSlope
from xlslope.udfs import JANBU_FS, JANBU_MU, JANBU_N0, JANBU_NCF, JANBU_TABLE, REINFORCEMENT_DESIGN, TAYLOR_NS, WALL_FS

DRAINED = (10.3, 26, 20, 2.9, 30, 10, 2, 6, 0.5)
WALL = (6, 1.1, 1.5, 0.4, 0.5, 18, 40, 10, 250)


@pytest.mark.parametrize(
    ("lambda_cphi", "cot", "number"),
    [(2, 0.5, 7.403), (4, 1.5, 14.704), (20, 1.5, 43.11), (4, 3, 21.49), (30, 2.5, 89.62)],
)
def test_fitted_number_in_each_branch(lambda_cphi, cot, number):
    assert JANBU_NCF(lambda_cphi, cot) == approx(number, rel=3e-4)
    assert JANBU_NCF(lambda_cphi, cot, "ordinary") == approx(number, rel=0.07)


def test_searched_number_is_the_factor_of_safety_of_a_toe_circle():
    assert JANBU_NCF(200 * math.tan(math.radians(19.6)) / 3, 2, "bishop") * 3 / 200 == approx(0.985, abs=1e-3)


@pytest.mark.parametrize(
    ("angle", "d", "number"),
    [(90, None, 3.831), (75, None, 4.565), (60, None, 5.247), (30, 0, 7.554), (30, 0.5, 6.107), (30, 1, 5.805),
     (26, "toe", 6.57), (40, None, 5.52)],
)  # fmt: skip
def test_undrained_number(angle, d, number):
    assert JANBU_N0(angle, d) == approx(number, rel=2e-3)


def test_undrained_number_at_45_degrees_on_a_firm_toe_against_integration():
    """The critical circle touches the base and leaves the face above the toe."""

    def number(xc, r):
        angles = np.linspace(-np.pi / 2, np.pi / 2, 10_001)
        height = np.clip(xc + r * np.sin(angles), 0, 1) - r * (1 - np.cos(angles))
        return (height > 0).sum() / (np.maximum(height, 0) @ (np.sin(angles) * np.cos(angles)))

    least = min(
        minimize_scalar(number, bounds=(0.1, 1), args=(r,), options={"xatol": 0.005}).fun
        for r in np.arange(1.2, 2, 0.05)
    )
    assert JANBU_N0(45, 0) == approx(least, rel=1e-3)


def test_taylor_is_the_inverse_measured_from_the_crest():
    assert TAYLOR_NS(30, 1.5) == approx(1 / 6.107, rel=2e-3)
    assert (TAYLOR_NS(90), TAYLOR_NS(60), TAYLOR_NS(20)) == approx((0.261, 0.191, 0.181), abs=6e-4)


def test_direct_method_on_the_drained_example():
    assert (JANBU_FS(*DRAINED), JANBU_FS(*DRAINED, 10)) == approx((1.159, 1.154), abs=6e-4)
    steps = labelled(JANBU_TABLE(*DRAINED))
    assert steps["N"] * 2.9 / steps["Pd"] == approx(steps["FS"])
    assert steps["lambda"] == approx(steps["Pe"] * math.tan(math.radians(30)) / 2.9)


def test_direct_method_takes_the_limit_at_no_cohesion():
    assert JANBU_FS(10, 26, 20, 0, 30) == approx(JANBU_FS(10, 26, 20, 1e-7, 30), rel=1e-3)


def test_corrections_start_at_one_and_a_crack_never_helps():
    assert [JANBU_MU(kind, 26, 0) for kind in "qwt"] == [1, 1, 1]
    assert JANBU_MU("t", 26, 0.2) == approx(1 - 0.2 * (-2.517e-5 * 26**2 + 6.671e-3 * 26 + 1.95e-3))
    assert JANBU_FS(10, 26, 20, 5, 30, 0, 0, 0, 2) < JANBU_FS(10, 26, 20, 5, 30)


def test_table_warns_beyond_the_charts():
    assert not warnings_of(JANBU_TABLE(*DRAINED))
    assert warnings_of(JANBU_TABLE(10, 8, 20, 5, 30))
    assert warnings_of(JANBU_TABLE(10, 30, 20, 5, 30, 150))


def test_wall():
    found = [WALL_FS(mode, *WALL) for mode in ("overturning", "sliding", "eccentricity", "bearing", "min")]
    assert found == approx([2.724, 1.518, 1.856, 1.932, 1.518], abs=6e-4)
    with pytest.raises(InputError, match="sliding"):
        WALL_FS("slidng", *WALL)


@pytest.mark.parametrize("ci", [None, 0.8])
def test_reinforcement_design_is_enough_and_least(ci):
    design, slope = (
        labelled(REINFORCEMENT_DESIGN(5, 45, 20, 0, 46.1, 4, 1.8, ci)),
        ReinforcedSlope(5, 45, 20, 0, 46.1, 4, ci),
    )
    assert design["strength"] == approx(9.6, abs=0.05)
    assert slope.fs(design["strength"], design["length"]) >= 1.8
    assert slope.fs(0.97 * design["strength"], 30) < 1.8
    assert slope.fs(design["strength"], 0.97 * design["length"]) < 1.8
