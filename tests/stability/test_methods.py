import math
from dataclasses import replace

import numpy as np
import pytest
from published import CASES, block, labelled, surface, warnings_of, with_table
from pytest import approx

from xlslope import AnalysisError, InputError
from xlslope.stability.analysis import analyse
from xlslope.stability.section import Load, Reinforcement, Section, Settings, Soil
from xlslope.stability.standard.simple import simple_slope
from xlslope.stability.surfaces import BY_FORCES, METHODS, Circle, Polyline
from xlslope.udfs import SIMPLE_SLOPE, SLOPE_FS, SLOPE_OUTLINE, SLOPE_SLICES, SLOPE_TABLE

GROUND = ((-20, 0), (0, 0), (15, 10), (40, 10))
CIRCLE = Circle(4, 18, 19)


def columns(table):
    return {name: np.array(column) for name, *column in zip(*table, strict=True)}


def test_moment_methods_agree_on_a_circle_in_clay():
    section = Section(GROUND, [Soil("clay", 18, 40, 0)], loads=[Load("q", 15, 30, 20)], settings=Settings(kh=0.1))
    values = [analyse(section, method, CIRCLE).fs for method in METHODS if method not in BY_FORCES]
    assert values == approx([values[0]] * 4, rel=1e-4)


@pytest.mark.parametrize("method", ["bishop", "janbu", "spencer", "morgenstern-price"])
def test_submerged_slope_equals_its_buoyant_twin(method):
    submerged = Section(GROUND, [Soil("soil", 17, 8, 28, gamma_sat=20)], water=((0, 14),))
    buoyant = Section(GROUND, [Soil("soil", 20 - 9.81, 8, 28)])
    assert analyse(submerged, method).fs == approx(analyse(buoyant, method).fs, rel=1e-3)


@pytest.mark.parametrize("method", METHODS)
def test_si_and_us_units_agree(method):
    foot, pcf = 0.3048, 9.81 / 62.4

    def slope(length, weight, units):
        rows = [["Ground"], ["x", "y"], *([x / length, y / length] for x, y in GROUND)]
        rows = with_table(rows, "Soils", ["name", "gamma", "c", "phi"], ["soil", 19 / weight, 9 / weight / length, 27])
        rows = with_table(rows, "Water", ["x", "y"], *([x / length, 0.5 * y / length] for x, y in GROUND))
        return with_table(rows, "Settings", ["name", "value"], ["units", units], ["base", -5 / length])

    assert SLOPE_FS(slope(foot, pcf, "US"), method) == approx(SLOPE_FS(slope(1, 1, "SI"), method), rel=1e-4)


@pytest.mark.parametrize("method", ["janbu", "spencer", "morgenstern-price"])
@pytest.mark.parametrize(("kh", "kv", "tie", "active"), [(0, 0, 0, 0), (0.2, -0.1, 0, 0), (0, 0, 60, 0), (0, 0, 60, 1)])
def test_a_planar_slide_is_the_rigid_wedge(method, kh, kv, tie, active):
    settings = Settings(kh=kh, kv=kv, active_reinforcement=active)
    section = Section(
        GROUND,
        [Soil("soil", 20, 5, 30)],
        (),
        [Load("ramp", 15, 20, 10, 30)],
        [Reinforcement("grid", 5, 7.5, 30, tie)],
        settings,
    )
    weight, angle, friction = 20 * 0.5 * 5 * 10, math.atan(0.5), math.tan(math.radians(30))
    fs = analyse(section, method, Polyline(((0, 0), (20, 10)))).fs
    vertical, push = weight * (1 + kv) + 100, kh * weight - tie / (1 if active else fs)
    normal = vertical * math.cos(angle) - push * math.sin(angle)
    driving = vertical * math.sin(angle) + push * math.cos(angle)
    assert fs == approx((5 * math.hypot(20, 10) + normal * friction) / driving, rel=1e-4)


@pytest.mark.parametrize(
    "name", ["acads_1b", "arai_tagyo_3", "usace_e10_ponded", "loukidis_dry", "duncan_wright_geogrid"]
)
def test_slice_table_redoes_bishop_by_hand(name):
    slope, where = block(name), surface(CASES[name])
    result, s = labelled(SLOPE_TABLE(slope, "bishop", where)), columns(SLOPE_SLICES(slope, "bishop", where))
    alpha, friction, down = np.radians(s["alpha"]), np.tan(np.radians(s["phi"])), result["yc"] - s["y"]
    m_alpha = np.cos(alpha) + np.sin(alpha) * friction / result["FS"]
    resisting = result["r"] * ((s["c"] * s["b"] + (s["W"] + s["Q"] - s["u"] * s["b"]) * friction) / m_alpha).sum()
    driving = result["r"] * (s["W"] + s["Q"]) @ np.sin(alpha) + (s["H"] - s["T"]) @ down - (s["M_H"] - s["M_T"]).sum()
    assert resisting / driving == approx(result["FS"], rel=1e-3)
    assert result["resisting moment"] / (result["dead moment"] + result["live moment"]) == approx(
        result["FS"], rel=1e-4
    )


@pytest.mark.parametrize("method", ["janbu", "spencer", "morgenstern-price"])
@pytest.mark.parametrize("name", ["acads_1b", "acads_3b", "arai_tagyo_3", "loukidis_dry"])
def test_slice_forces_are_in_equilibrium(name, method):
    s = columns(SLOPE_SLICES(block(name), method, surface(CASES[name])))
    sin, cos, scale = np.sin(np.radians(s["alpha"])), np.cos(np.radians(s["alpha"])), s["W"].sum()
    vertical = s["N"] * cos + s["S"] * sin - s["W"] - s["Q"] - np.diff(s["X"], prepend=0)
    horizontal = s["S"] * cos - s["N"] * sin - s["H"] - np.diff(s["E"], prepend=0)
    assert np.abs([*vertical, *horizontal, s["E"][-1], s["X"][-1]]).max() < 1e-4 * scale
    if method != "janbu":
        along = np.abs(s["x"] - s["x"][0])
        up, inwards = s["N"] * cos + s["S"] * sin - s["W"] - s["Q"], s["S"] * cos - s["N"] * sin - s["H"]
        assert abs(up @ along - inwards @ s["y"] + s["M_H"].sum()) < 1e-4 * scale * along.max()


def test_pullout_limits_a_layer():
    section = Section(GROUND, [Soil("sand", 20, 0, 35)], reinforcement=[Reinforcement("grid", 9, 13.5, 22, 500, 0.8)])
    embedded = 22 - (4 + math.sqrt(19**2 - 9**2))
    assert analyse(section, "bishop", CIRCLE).slices.tie.sum() == approx(
        2 * embedded * 0.8 * 20 * math.tan(math.radians(35)), rel=0.02
    )


@pytest.mark.parametrize(
    ("lengths", "mechanism"), [((30, 30), "internal"), ((30, 2), "composite"), ((2, 2), "external")]
)
def test_mechanism(lengths, mechanism):
    layers = [
        Reinforcement("grid", y, 1.5 * y, 1.5 * y + length, 20) for y, length in zip((2, 6), lengths, strict=True)
    ]
    assert (
        analyse(Section(GROUND, [Soil("sand", 20, 2, 35)], reinforcement=layers), "bishop", CIRCLE).mechanism
        == mechanism
    )


def test_live_moment_is_the_load_times_its_arm():
    result = analyse(
        Section(GROUND, [Soil("clay", 18, 40, 0)], loads=[Load("q", 16, 20, 12, live=True)]), "bishop", CIRCLE
    )
    assert result.moments.live == approx(12 * 4 * (18 - 4))


def test_search_limits_hold_and_are_reported():
    free, limited = labelled(SLOPE_TABLE(block("acads_1a"))), SLOPE_TABLE(block("acads_1a", x_max=45))
    assert labelled(limited)["entry x"] <= 45 < free["entry x"]
    assert "x_max" in warnings_of(limited)


def test_min_depth_replaces_the_skin_slide():
    section = simple_slope(10, 30, 20, 0, 35)
    deep = analyse(replace(section, settings=replace(section.settings, min_depth=2)))
    assert deep.depth > 1.98
    assert deep.fs > analyse(section).fs


def test_janbu_reports_its_correction():
    table = labelled(SLOPE_TABLE(block("arai_tagyo_3"), "janbu"))
    assert 1.05 < table["f0"] < 1.1
    assert table["corrected FS"] == approx(table["f0"] * table["FS"])


def test_tension_between_slices_is_reported():
    assert "tension" in warnings_of(SLOPE_TABLE(SIMPLE_SLOPE(10, 30, 20, 40, 15), "spencer"))


def test_small_m_alpha_is_reported():
    soils = [Soil("sand", 20, 0, 45), Soil("clay", 16, 12, 0, top=((0, -2),))]
    assert any("mα" in text for text in analyse(Section(GROUND, soils), "bishop", Circle(6, 11, 22)).warnings)


@pytest.mark.parametrize("where", [CASES["acads_3b"]["surface"], "noncircular"])
def test_bishop_needs_a_circle(where):
    with pytest.raises(InputError, match="circular"):
        SLOPE_FS(block("acads_3b"), "bishop", where)


def test_a_circle_that_misses_the_slope_gives_no_number():
    with pytest.raises((InputError, AnalysisError)):
        SLOPE_FS(block("acads_1a"), "bishop", [[40, 80, 5]])


def test_outline_holds_the_reported_surface():
    lines, result = columns(SLOPE_OUTLINE(block("acads_1c"))), labelled(SLOPE_TABLE(block("acads_1c")))
    assert np.hypot(lines["surface x"] - result["xc"], lines["surface y"] - result["yc"]) == approx(
        result["r"], rel=1e-6
    )
    assert (lines["ground x"][0], lines["ground y"][-1]) == (20, 35)
