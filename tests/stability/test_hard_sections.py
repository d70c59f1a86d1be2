import math

import numpy as np
import pytest
from published import labelled, random_variables, warnings_of, weak_seam
from pytest import approx

from xlslope import AnalysisError
from xlslope.stability.analysis import analyse
from xlslope.stability.section import Load, Section, Settings, Soil
from xlslope.udfs import BISHOP_FS, HL_BETA, MC_TABLE, SIMPLE_SLOPE, SLOPE_FS, SLOPE_TABLE

GROUND = ((20, 25), (30, 25), (50, 35), (70, 35))


def tan(degrees):
    return math.tan(math.radians(degrees))


@pytest.mark.parametrize("method", ["ordinary", "bishop", "janbu", "spencer", "morgenstern-price"])
def test_no_cohesion_gives_the_skin_slide(method):
    table = SLOPE_TABLE(SIMPLE_SLOPE(10, 30, 20, 0, 35), method)
    assert labelled(table)["FS"] == approx(tan(35) / tan(30), rel=1e-3)
    assert "min_depth" in warnings_of(table)


def test_vertical_cut_in_clay():
    assert BISHOP_FS(5, 90, 20, 30, 0) == approx(3.831 * 30 / 100, rel=2e-3)


def test_flat_ground_has_no_factor_of_safety():
    with pytest.raises(AnalysisError, match="nothing drives"):
        analyse(Section(((0, 0), (50, 0)), [Soil("clay", 18, 20, 0)]))


def test_a_strip_load_on_flat_clay_has_fellenius_bearing_factor():
    section = Section(((0, 0), (50, 0)), [Soil("clay", 18, 20, 0)], loads=[Load("strip", 20, 25, 100)])
    assert analyse(section).fs == approx(5.52 * 20 / 100, rel=3e-3)


def test_a_seam_of_one_centimetre_governs():
    def fs(thickness):
        seam, below = Soil("seam", 19, 0, 8, top=((0, 24.5),)), Soil("below", 19, 25, 25, top=((0, 24.5 - thickness),))
        return analyse(Section(GROUND, [Soil("above", 19, 25, 25), seam, below]), "spencer", "noncircular").fs

    assert fs(0.01) == approx(fs(0.1), rel=0.02)
    assert fs(0.01) < 0.8 * analyse(Section(GROUND, [Soil("above", 19, 25, 25)]), "spencer").fs


def test_five_thousand_survey_points():
    x = np.linspace(20, 70, 5000)
    y = np.interp(x, *zip(*GROUND, strict=True)) + np.random.default_rng(0).normal(0, 0.001, 5000)
    section = Section(tuple(zip(x + 500_000, y, strict=True)), [Soil("soil", 20, 3, 19.6)], settings=Settings(base=20))
    assert analyse(section).fs == approx(0.985, abs=0.002)


def test_fs_far_below_one_scales_with_the_strength():
    weak = math.degrees(math.atan(tan(19.6) / 50))
    assert BISHOP_FS(10, 26.57, 20, 3 / 50, weak) == approx(BISHOP_FS(10, 26.57, 20, 3, 19.6) / 50, rel=1e-4)


def test_ru_near_one():
    values = [SLOPE_FS(SIMPLE_SLOPE(10, 20, 20, 20, 30, 0, 0, ru)) for ru in (0.5, 0.9, 0.99, 1.0)]
    assert values == sorted(values, reverse=True)
    assert values[-1] == approx(values[-2], rel=0.1)
    with pytest.raises(AnalysisError, match="pore pressure"):
        SLOPE_FS(SIMPLE_SLOPE(10, 30, 20, 0, 30, 0, 0, 0.95))


def test_zero_variance():
    slope, fixed = SIMPLE_SLOPE(10, 30, 20, 15, 25), random_variables(["c", "N", None, 0])
    table = MC_TABLE(slope, fixed)
    assert labelled(table)["Pf"] == 0
    assert "No variable varies" in warnings_of(table)
    with pytest.raises(AnalysisError, match="no variable varies"):
        HL_BETA(slope, fixed)


@pytest.mark.parametrize("method", ["spencer", "morgenstern-price"])
@pytest.mark.parametrize("phi", [0, 2, 3, 5])
def test_a_seam_that_a_method_cannot_solve_is_not_passed_over(method, phi):
    """Janbu's method gives under 1 here, and the circles that these methods can solve give over 1.3."""
    try:
        assert SLOPE_FS(weak_seam(phi), method, "noncircular") < 1
    except AnalysisError as error:
        assert "tension crack" in str(error)
    assert SLOPE_FS(weak_seam(phi, crack_depth=5), method, "noncircular") < 1.05
