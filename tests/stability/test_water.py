from dataclasses import replace

import pytest
from awkward_sections import TWO_TO_ONE, WALL, WET_FACE, WET_STEP, level, plain, with_settings
from pytest import approx

from xlslope.stability.analysis import analyse

METHODS = ["ordinary", "bishop", "janbu", "spencer"]


def wall(foot, top):
    return ((-10, 0), (foot, 0), (top, 5), (20, 5))


def test_a_line_that_follows_a_vertical_face_is_no_pond():
    assert analyse(plain(WALL, 20, 25, 0, WALL, base=-5)).fs == approx(0.958, abs=1e-3)


@pytest.mark.parametrize("line", [(0, 0), (0, 0.001), (-0.001, -0.001), (0.001, 0.001), (-0.001, 0)])
@pytest.mark.parametrize("face", [(0, 0), (0, 0.001)])
@pytest.mark.parametrize("phi", [0, 25])
def test_a_millimetre_at_a_wall_changes_nothing(phi, face, line):
    exact = analyse(plain(WALL, 20, 25, phi, WALL, base=-5)).fs
    assert analyse(plain(wall(*face), 20, 25, phi, wall(*line), base=-5)).fs == approx(exact, rel=5e-3)


def test_a_real_pond_props_a_wall():
    flooded, buoyant = plain(WALL, 20, 25, 0, level(5), base=-5), plain(WALL, 20 - 9.81, 25, 0, base=-5)
    assert analyse(flooded).fs == approx(analyse(buoyant).fs, rel=5e-3)


@pytest.mark.parametrize("method", METHODS)
def test_a_lake_that_tilts_a_millimetre_is_level(method):
    def fs(tilt):
        return analyse(plain(TWO_TO_ONE, 20, 10, 25, ((-30, 15), (50, 15 + tilt)), base=-10), method).fs

    assert [fs(0.001), fs(-0.001)] == approx([fs(0)] * 2, rel=1e-3)
    if method == "ordinary":
        assert fs(0.001) == approx(1.938, abs=1e-3)


def test_a_wedge_in_front_of_a_wet_crack_is_found_with_or_without_a_deep_water_line():
    """The least safe plane wedge has 0.806."""
    deep = replace(WET_FACE, water=level(-19))
    assert analyse(WET_FACE).fs == approx(0.806, rel=0.01)
    assert analyse(deep).fs == approx(analyse(WET_FACE).fs, rel=1e-3)


def test_a_sheet_in_front_of_a_wet_crack_is_reported_and_does_not_govern():
    result = analyse(WET_STEP)
    assert result.fs == approx(1.225, abs=1e-3)
    assert any("thin sheet in front of the wet crack" in text for text in result.warnings)
    assert analyse(with_settings(WET_STEP, min_depth=0)).fs < 0.5
