import pytest
from awkward_sections import EMBANKMENT, LINER, LINER_SURFACE, REINFORCED, TOE_CIRCLE, WET_CLAY
from everyday_checks import retyped
from pytest import approx
from random_sections import transformed

from xlslope.stability.analysis import analyse
from xlslope.stability.surfaces import Circle, Polyline


def mirrored(surface):
    if isinstance(surface, Circle):
        return Circle(-surface.xc, surface.yc, surface.r)
    return Polyline(tuple((-x, y) for x, y in surface.points))


@pytest.mark.parametrize(
    ("section", "method", "surface", "expected", "snapped_to"),
    [
        (TOE_CIRCLE, "bishop", Circle(7.8011, 28.0125, 21.268), 1.076, "the toe at (15, 8)"),
        (EMBANKMENT, "bishop", Circle(48.956, 9.137, 9.223), 1.377, "the toe at (47.7, 0)"),
        (LINER, "spencer", LINER_SURFACE, 0.760, "the edge of 'liner'"),
    ],
)
def test_a_rounded_surface_gives_the_slide_that_was_meant(section, method, surface, expected, snapped_to):
    result = analyse(section, method, surface)
    assert result.fs == approx(expected, abs=1e-3)
    assert any("snapped" in text and snapped_to in text for text in result.warnings)
    assert analyse(transformed(section, sign=-1), method, mirrored(surface)).fs == approx(result.fs, rel=1e-6)


@pytest.mark.parametrize("decimals", [1, 2, 3])
@pytest.mark.parametrize("section", [TOE_CIRCLE, EMBANKMENT], ids=["cut", "embankment"])
def test_a_toe_circle_survives_any_rounding(section, decimals):
    searched = analyse(section)
    assert analyse(section, "bishop", retyped(searched.surface, decimals)).fs == approx(searched.fs, rel=0.01)


def test_a_circle_well_below_the_toe_is_left_as_typed():
    result = analyse(TOE_CIRCLE, "bishop", Circle(15.012, 28.013, 22.507))
    assert result.trace[0][0] < 6
    assert not any("snapped" in text for text in result.warnings)


def test_ends_choose_among_the_parts_of_a_circle():
    circle = analyse(TOE_CIRCLE).surface
    part = analyse(TOE_CIRCLE, "bishop", retyped(circle, ends=True))
    assert (part.surface.x1, part.surface.x2) == approx((circle.x1, circle.x2), abs=2e-3)


def test_a_circle_to_a_wet_crack_is_given_back():
    searched = analyse(WET_CLAY, "spencer")
    bare = Circle(searched.surface.xc, searched.surface.yc, searched.surface.r)
    assert [searched.fs, analyse(WET_CLAY, "spencer", bare).fs] == approx([0.790] * 2, abs=1e-3)


@pytest.mark.parametrize(
    "search",
    [("ordinary", "circular"), ("janbu", "noncircular"), ("morgenstern-price", "noncircular")],
    ids="-".join,
)
@pytest.mark.parametrize("section", [LINER, REINFORCED, WET_CLAY], ids=["liner", "reinforced", "wet crack"])
def test_a_searched_surface_gives_the_same_fs_when_given_back(section, search):
    searched = analyse(section, *search)
    assert analyse(section, search[0], searched.surface).fs == approx(searched.fs, rel=2e-3)
    assert analyse(section, search[0], retyped(searched.surface)).fs < 1.02 * searched.fs
