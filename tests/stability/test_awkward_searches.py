import math

import pytest
from awkward_sections import (
    DEEP_LINER,
    EMBANKMENT,
    LINER,
    LOAD_EDGE,
    REINFORCED,
    ROCK_OVER_SEAM,
    SEAM_SURFACE,
    SHAKEN_SAND,
    THIN_LAYER,
    TOE_CIRCLE,
    plain,
    with_settings,
)
from pytest import approx
from random_sections import transformed

from xlslope.stability.analysis import analyse
from xlslope.stability.section import Load, Reinforcement, Section, Settings, Soil
from xlslope.stability.surfaces import Polyline
from xlslope.udfs import SIMPLE_SLOPE, SLOPE_FS


def says(result, words):
    return any(words in text for text in result.warnings)


def tan(degrees):
    return math.tan(math.radians(degrees))


@pytest.mark.parametrize("method", ["bishop", "spencer"])
def test_sand_with_traffic_to_the_crest(method):
    assert SLOPE_FS(SIMPLE_SLOPE(6, 26.57, 20, 0, 34, None, 12), method) == approx(1.35, abs=0.005)


@pytest.mark.parametrize("scale", [0.01, 1, 100])
def test_a_sliver_at_the_edge_of_a_load_is_reported_and_does_not_govern(scale):
    result = analyse(transformed(LOAD_EDGE, scale=scale), "spencer")
    assert result.fs == approx(1.559, abs=1e-3)
    assert says(result, "A local failure at the edge of the load 'strip'")


def test_a_typed_min_depth_rules():
    assert analyse(with_settings(LOAD_EDGE, min_depth=0), "spencer").fs < 1.25
    assert analyse(with_settings(LOAD_EDGE, min_depth=4)).depth >= 3.99


@pytest.mark.parametrize("angle", [10, 20, 33, 45, 60])
def test_a_plain_sand_slope_keeps_its_closed_form(angle):
    assert SLOPE_FS(SIMPLE_SLOPE(7, angle, 19, 0, 36)) == approx(tan(36) / tan(angle), rel=5e-3)


def test_a_small_cut_at_the_foot_of_a_hill_is_no_sliver():
    cut, hill = ((-10, 0), (0, 0), (1, 3), (10, 3)), ((-10, 0), (0, 0), (1, 3), (10, 3), (210, 43), (300, 43))
    assert analyse(plain(hill, 20, 8, 30, base=-5)).fs == approx(analyse(plain(cut, 20, 8, 30, base=-5)).fs, rel=5e-3)


@pytest.mark.parametrize("method", ["bishop", "spencer"])
def test_circles_over_a_liner_warn_of_the_block_slide(method):
    circles = analyse(LINER, method)
    assert says(circles, "A non-circular search is needed")
    assert says(analyse(LINER, method, circles.surface), "through 'liner'")


def test_the_block_slide_on_a_liner_is_found():
    block = analyse(LINER, "spencer", "noncircular")
    assert 0.73 < block.fs <= 0.7595
    assert not says(block, "search is needed")


@pytest.mark.parametrize("section", [TOE_CIRCLE, EMBANKMENT], ids=["cut", "embankment"])
def test_no_block_slide_is_claimed_where_circles_do(section):
    assert not says(analyse(section), "search is needed")


def test_the_deep_circle_along_a_liner_is_found():
    assert analyse(DEEP_LINER).fs <= 1.001 * analyse(with_settings(DEEP_LINER, min_depth=14)).fs < 2.264


def test_reinforced_polylines_are_not_above_the_circles():
    assert analyse(REINFORCED, "spencer", "noncircular").fs <= analyse(REINFORCED, "spencer").fs <= 1.0295


def test_rock_over_a_seam_has_a_solution():
    given = analyse(ROCK_OVER_SEAM, "spencer", SEAM_SURFACE).fs
    assert given == approx(1.647, abs=1e-3)
    assert 0.95 * given < analyse(ROCK_OVER_SEAM, "spencer", "noncircular").fs <= given


def test_a_thin_layer_gives_one_answer_facing_either_way():
    left, right = (analyse(transformed(THIN_LAYER, sign=sign), "spencer", "noncircular").fs for sign in (1, -1))
    assert left == approx(right, rel=1e-6)
    assert left <= 0.4545


@pytest.mark.parametrize("method", ["spencer", "morgenstern-price"])
def test_a_shaken_wedge_with_no_exact_root_has_its_closed_form(method):
    sin, cos = 0.5, math.sqrt(0.75)
    result = analyse(SHAKEN_SAND, method, Polyline(((0, 0), (17.3205, 10))))
    assert result.fs == approx((cos - 0.1 * sin) * tan(35) / (sin + 0.1 * cos), rel=1e-3)
    assert method != "spencer" or says(result, "its spread is")


CLAY_CUT = plain(((0, 0), (20, 0), (20, 5), (46, 5)), 18, 26, 0, base=-5)


def test_a_search_declines_roots_whose_shear_drives_the_slide():
    """A vertical cut in clay stands to γH/c = 3.77 at least, by the best lower bound (Lyamin and Sloan, 2002)."""
    assert analyse(CLAY_CUT, "spencer", "noncircular").fs > 0.98 * 3.77 * 26 / 90


def test_such_a_root_on_a_given_surface_is_flagged():
    result = analyse(CLAY_CUT, "spencer", Polyline(((12.2, 0), (20, -5), (23, -2.9), (31, 5))))
    assert result.interslice_lambda < 0
    assert says(result, "probably too low")


def test_stronger_reinforcement_never_lowers_a_non_circular_result():
    fronts = [(y + 0.5, round(28 + 4.2 * (y + 0.5) / 11.7, 3)) for y in range(11)]
    soils = [Soil("fill", 20.1, 3, 34.2), Soil("foundation", 19, 6.4, 30.3, top=((0, 0),))]

    def fs(strength):
        layers = [Reinforcement("grid", y, x, round(x + 11.2, 2), strength, 0.8) for y, x in fronts]
        loads = [Load("traffic", 33.2, 45.2, 12, live=True)]
        ground = ((0, 0), (28, 0), (32.2, 11.7), (72, 11.7))
        section = Section(ground, soils, (), loads, layers, settings=Settings(base=-12, min_depth=1))
        return analyse(section, "spencer", "noncircular").fs

    assert fs(20) < fs(20.2) < fs(20.4) < 1.01 * fs(20)
