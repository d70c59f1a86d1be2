import itertools

import pytest
from published import labelled, warnings_of
from pytest import approx

from xlslope.udfs import BISHOP_FS, LRFD_CHECK, PARTIAL_CHECK, SIMPLE_SLOPE, SLOPE_FS


def embankment(*loads, weight=1.0, ground=((0, 0), (40, 0), (50, 5), (90, 5))):
    """Fill on soft clay. A load is x1, x2, q, type."""
    rows = [["Ground"], ["x", "y"], *map(list, ground), ["Soils"], ["name", "gamma", "c", "phi"]]
    rows += [["fill", 20 * weight, 10, 32], ["clay", 16 * weight, 20.7, 0], ["Layers"], ["soil", "x", "y"]]
    rows += [["clay", None, 0], ["Settings"], ["name", "value"], ["base", -10]]
    if loads := [[f"load{number}", *load] for number, load in enumerate(loads) if load[2]]:
        rows += [["Loads"], ["name", "x1", "x2", "q", "type"], *loads]
    return rows


def test_a_dead_load_that_holds_the_slope_is_not_raised():
    found = PARTIAL_CHECK(embankment((10, 40, 20, "dead")), "EC7-DA1-1")
    assert found == approx(BISHOP_FS(embankment((10, 40, 20, "dead"), weight=1.35)), rel=1e-4)
    assert found == approx(0.995, abs=1e-3)


def test_own_factors_follow_the_same_rule():
    slope = embankment((10, 40, 20, "dead"))
    assert PARTIAL_CHECK(slope, [["load0.q", 1.2]]) == PARTIAL_CHECK(slope, [["dead", 1.5]]) == BISHOP_FS(slope)
    assert PARTIAL_CHECK(slope, [["dead", 0.9]]) == approx(BISHOP_FS(embankment((10, 40, 18, "dead"))))


def test_many_loads_on_two_faces_take_their_worst_combination():
    ground = ((0, 0), (30, 0), (40, 5), (60, 5), (70, 0), (100, 0))
    loads = [(5, 29, 15, "dead"), (41, 48, 10, "dead"), (52, 59, 30, "live"), (71, 95, 25, "live"), (72, 90, 9, "dead")]
    values = [[(*load[:2], load[2] * f, "dead") for f in ((0, 1.5) if "live" in load else (1, 1.35))] for load in loads]
    least = min(BISHOP_FS(embankment(*chosen, weight=1.35, ground=ground)) for chosen in itertools.product(*values))
    assert PARTIAL_CHECK(embankment(*loads, ground=ground), "EC7-DA1-1") == approx(least, rel=1e-3)


def test_a_live_load_acts_only_where_it_drives():
    """Under a circle in clay that is behind the centre. A dead load over the same ground has one factor throughout."""
    circle, factors = [[45, 10, 18]], [["live", 1.5], ["dead", 1.35]]
    assert PARTIAL_CHECK(embankment((0, 90, 20, "live")), factors, None, circle) == approx(
        SLOPE_FS(embankment((45, 90, 30, "dead")), None, circle), rel=1e-3
    )
    assert PARTIAL_CHECK(embankment((0, 55, 20, "dead")), factors, None, circle) == approx(
        SLOPE_FS(embankment((0, 55, 20, "dead")), None, circle)
    )


def test_a_live_load_gives_the_same_in_one_row_or_three():
    whole, parts = embankment((0, 90, 20, "live")), embankment(*((x, x + 30, 20, "live") for x in (0, 30, 60)))
    assert PARTIAL_CHECK(whole, "EC7-DA3") == approx(PARTIAL_CHECK(parts, "EC7-DA3"), rel=2e-3)
    assert labelled(LRFD_CHECK(whole, 0.8))["FS"] <= BISHOP_FS(embankment((45, 90, 20, "live"))) * 1.001


def test_the_weight_of_sand_under_a_load_is_favourable():
    def sand(gamma, q):
        return SIMPLE_SLOPE(4, 26.57, gamma, 0, 36, 4, q, 0, 0, "live")

    circle = [[3, 9, 9]]
    assert SLOPE_FS(sand(20, 60), None, circle) < SLOPE_FS(sand(27, 60), None, circle)
    assert PARTIAL_CHECK(sand(20, 40), "EC7-DA1-1", None, circle) == approx(SLOPE_FS(sand(20, 60), None, circle))


@pytest.mark.parametrize(("lf_dead", "warned"), [(1.0, False), (1.25, True)])
def test_lrfd_says_where_its_dead_factor_raises_a_load_that_holds(lf_dead, warned):
    assert ("holds the slope" in warnings_of(LRFD_CHECK(embankment((10, 40, 20, "dead")), 0.8, lf_dead))) == warned
