import math
from itertools import product

import featured_slopes as slopes
import numpy as np
import pytest
from featured_slopes import FEATURED, block, edited, line_load, nails, slope
from published import labelled, random_variables, warnings_of
from pytest import approx

from xlslope import InputError
from xlslope.cells.slope_block import read_section
from xlslope.design.codes.factoring import EUROCODE, factored
from xlslope.stability.analysis import analyse
from xlslope.stability.surfaces import Circle
from xlslope.udfs import LRFD_CALIBRATE, LRFD_CHECK, PARTIAL_CHECK, SLOPE_FS

CIRCLE = [[17, 18, 19]]


def fs_of(tables, *rest):
    return SLOPE_FS(block(tables), *rest)


def reduced(angle, factor):
    return math.degrees(math.atan(math.tan(math.radians(angle)) / factor))


@pytest.mark.parametrize("case", FEATURED)
def test_no_check_is_safer_than_the_slope(case):
    rows = block(FEATURED[case])
    fs = SLOPE_FS(rows)
    assert PARTIAL_CHECK(rows, "EC7-DA1-1") <= fs * (1 + 1e-6)
    assert PARTIAL_CHECK(rows, "EC7-DA3") < fs / 1.15
    assert labelled(LRFD_CHECK(rows, 0.75))["ratio"] <= 0.75 * fs * (1 + 1e-6)


@pytest.mark.parametrize(
    ("case", "factor"),
    [
        *((case, 1.25) for case in ("power", "rock", "curve", "bedded", "suction", "field")),
        ("shansep", 1.4),
        ("crust", 1.4),
    ],
)
def test_one_factor_on_all_of_a_strength_divides_fs(case, factor):
    assert PARTIAL_CHECK(block(FEATURED[case]), "EC7-DA3") == approx(fs_of(FEATURED[case]) / factor, rel=5e-4)


# Its drained strength is so high that the undrained one always governs.
STRONG_WHEN_DRAINED = edited(slopes.TWO_STAGE, "soil.c", 500)


@pytest.mark.parametrize("tables", [slopes.SHANSEP, slopes.CRUST, slopes.QUAKE, STRONG_WHEN_DRAINED])
def test_a_factor_on_weight_leaves_an_undrained_strength_alone(tables):
    assert PARTIAL_CHECK(block(tables), "EC7-DA1-1") == approx(fs_of(tables) / 1.35, rel=0.01)


def test_a_factor_on_weight_does_not_raise_a_three_stage_strength():
    section = read_section(block(edited(slopes.KC_LINE, "soil.c", 0)))
    heavier = factored(section, EUROCODE["EC7-DA1-1"])
    before, after = (analyse(each, "bishop", Circle(*CIRCLE[0])).slices.undrained for each in (section, heavier))
    assert (np.nanmin(after / before), np.nanmax(after / before)) == approx((1, 1))
    assert PARTIAL_CHECK(block(slopes.KC_LINE), "EC7-DA1-1") == approx(fs_of(slopes.KC_LINE) / 1.35, rel=0.03)


def test_soil_that_is_factored_more_than_its_water_gains_no_undrained_strength():
    assert PARTIAL_CHECK(block(slopes.CRUST), [["gamma", 1.1], ["live", 1]]) <= fs_of(slopes.CRUST) / 1.1


def test_pore_pressures_at_points_weigh_as_water_does():
    sand = edited(slopes.FIELD, "soil.c", 0)
    assert PARTIAL_CHECK(block(sand), [["gamma", 0.8], ["gamma_w", 0.8]], None, CIRCLE) == approx(
        fs_of(sand, "bishop", CIRCLE)
    )


def test_an_undrained_envelope_takes_the_factor_on_cu():
    soil = {"c": 8 / 1.25, "phi": reduced(32, 1.25), "undrained_d": 12 / 1.4, "undrained_psi": reduced(18, 1.4)}
    assert PARTIAL_CHECK(block(slopes.KC_LINE), "EC7-DA3") == approx(fs_of(slope(soil, **slopes.POOL)))


def test_an_r_envelope_is_factored_as_the_line_that_it_gives():
    k = math.cos(math.radians(32)) / (1 - math.sin(math.radians(15)))
    line = edited(slopes.KC_LINE, "soil.undrained_d", 10 * k * math.cos(math.radians(15)))
    line = edited(line, "soil.undrained_psi", math.degrees(math.atan(k * math.sin(math.radians(15)))))
    assert PARTIAL_CHECK(block(slopes.R_ENVELOPE), "EC7-DA3") == approx(PARTIAL_CHECK(block(line), "EC7-DA3"))


def test_supports_take_their_own_factors():
    weaker = slope({"c": 8, "phi": reduced(28, 1.25)}, Supports=nails(tensile=300, bond=10 / 1.4, plate=200))
    assert PARTIAL_CHECK(block(slopes.NAILED), "EC7-DA3") == approx(fs_of(weaker))
    halved = fs_of(edited(slopes.THIN_NAILS, "nail.tensile", 25))
    for factors in (
        [["T", 0.5]],
        [["tensile", 0.5], ["T", 0.9]],
        [["nail.T", 0.5], ["tensile", 0.9]],
        [["Nail.tensile", 0.5]],
    ):
        assert PARTIAL_CHECK(block(slopes.THIN_NAILS), factors) == approx(halved)


@pytest.mark.parametrize(
    ("tables", "name"),
    [
        (slopes.ROCK, "soil.c"),
        (slopes.SHANSEP, "soil.phi"),
        (slopes.THIN_NAILS, "nail.plate"),
        (slopes.ITO_MATSUI, "pile.T"),
    ],
)
def test_a_factor_that_would_do_nothing_is_refused(tables, name):
    with pytest.raises(InputError, match=name.lower()):
        PARTIAL_CHECK(block(tables), [[name, 0.8]])


@pytest.mark.parametrize("surface", [CIRCLE, "circular"])
@pytest.mark.parametrize(("kind", "high", "low"), [("live", 1.5, 0), ("dead", 1.35, 1)])
def test_a_line_load_is_raised_only_where_it_drives(kind, high, low, surface):
    """Of two at one place, one pushes into the slope and one pulls out of it."""

    def loaded(on_crest, on_toe, on_prop):
        places = [(31, -90, 60 * on_crest), (14, -90, 60 * on_toe), (24, 0, 20 * on_prop), (24, 180, 10 * on_crest)]
        return slope(Line_loads=[line_load(x, angle=angle, P=force, type=kind) for x, angle, force in places])

    found = PARTIAL_CHECK(block(loaded(1, 1, 1)), [["live", 1.5], ["dead", 1.35]], None, surface)
    assert found == approx(fs_of(loaded(high, low, low), "bishop", surface), rel=1e-3)


def test_the_worst_choice_of_line_loads_is_found_where_they_act_together():
    loads = [(12.6, 90, 26, "live"), (16.7, 180, 148, "live"), (22.6, -90, 105, "dead"), (12.9, 180, 138, "dead")]

    def loaded(*factors):
        rows = [line_load(x, angle=a, P=p * f, type=kind) for (x, a, p, kind), f in zip(loads, factors, strict=True)]
        return slope(Line_loads=rows, settings={"min_depth": 2})

    least = min(fs_of(loaded(*factors)) for factors in product((0, 1.5), (0, 1.5), (1, 1.35), (1, 1.35)))
    assert PARTIAL_CHECK(block(loaded(1, 1, 1, 1)), [["live", 1.5], ["dead", 1.35]]) == approx(least, rel=1e-3)


def test_lrfd_counts_a_live_line_load_apart():
    table = LRFD_CHECK(block(slope(Line_loads=[line_load(type="live")])), 0.75, None, None, None, CIRCLE)
    assert labelled(table)["live moment"] == approx(60 * (31 - 17))
    assert "not calibrated for: line loads" in warnings_of(table)


def test_lrfd_warns_of_a_dead_line_load_that_holds():
    table = LRFD_CHECK(block(slope(Line_loads=[line_load(24, angle=0, P=150)])), 0.77, 1.3, None, None, CIRCLE)
    assert "A dead load holds" in warnings_of(table) and "calibrated" not in warnings_of(table)


@pytest.mark.parametrize("method", ["bishop", "janbu", "lowe-karafiath"])
def test_lrfd_takes_an_anchor_as_a_resistance(method):
    bare, held = (labelled(LRFD_CHECK(block(t), 0.7, 1.2, None, method, CIRCLE)) for t in (slope(), slopes.ANCHORED))
    assert held["balance"] == ("moments" if method == "bishop" else "horizontal forces")
    assert held["support moment"] == approx(bare["dead moment"] - held["dead moment"], rel=2e-3)
    load = 1.2 * bare["dead moment"] - 0.7 * held["support moment"]
    assert held["ratio"] == approx(0.7 * held["resisting moment"] / load, rel=1e-3)


@pytest.mark.parametrize(
    ("case", "name"), [("crust", "soil.su_ratio"), ("power", "soil.power_a"), ("anchored", "soil.c")]
)
def test_a_calibrated_factor_just_passes_the_scaled_slope(case, name):
    tables = FEATURED[case]
    found = labelled(
        LRFD_CALIBRATE(block(tables), random_variables([name, "LN", None, 0.2]), 0.3, None, "surface=fixed")
    )
    assert found["Pf"] == approx(0.3, rel=0.1)
    if case == "power":
        assert found["equivalent FS"] == approx(found["soil.strength_factor"] * fs_of(tables), rel=1e-3)
        return
    for label in (label for label in found if label.startswith("soil.")):
        tables = edited(tables, label, found[label])
    assert labelled(LRFD_CHECK(block(tables), found["adjusted RF"]))["ratio"] == approx(1, abs=1e-3)
