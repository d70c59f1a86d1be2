import math

import pytest
from published import CASES, THREE_CLAYS, block, labelled, random_variables, warnings_of
from pytest import approx

from xlslope import InputError
from xlslope.udfs import (
    BISHOP_FS,
    HL_TABLE,
    PARTIAL_CHECK,
    PARTIAL_FACTOR,
    PERCENT_IMPROVEMENT,
    REQUIRED_MEAN,
    ROH_HONG_FACTORS,
    SIMPLE_SLOPE,
    SLOPE_FS,
)


def test_partial_factor():
    assert PARTIAL_FACTOR(0.97, 1.49, 0.2) == approx(1.40, abs=0.01)
    assert PARTIAL_FACTOR(0.8, 3, 0.1, "N", 1.645) == approx(0.8355 / 0.76)
    with pytest.raises(InputError, match="lognormal"):
        PARTIAL_FACTOR(0.9, 4, 0.3)


@pytest.mark.parametrize("distribution", ["normal", "lognormal"])
def test_partial_factor_is_that_of_the_design_point(distribution):
    table = HL_TABLE("res - load", random_variables(["res", distribution, 3, 0.2], ["load", distribution, 1, 0.2]))
    for _, _, alpha, factor, *_ in (row for row in table if row[0] in ("res", "load")):
        assert PARTIAL_FACTOR(alpha, labelled(table)["beta"], 0.2, distribution) == approx(factor)


def test_percent_improvement():
    assert PERCENT_IMPROVEMENT(1.1, 1.21) == approx(0.1)


def test_roh_and_hongs_factors():
    assert labelled(ROH_HONG_FACTORS(2.5, 0.3, 0.1)) == approx({"c": 0.4666, "phi": 0.7575, "gamma": 1.02}, abs=1e-4)
    assert [labelled(ROH_HONG_FACTORS(2.5, 0.3, 0.1, c))["phi"] for c in (0.65, 0.55)] == approx(
        [0.786, 0.828], abs=1e-3
    )
    assert "calibrated" in warnings_of(ROH_HONG_FACTORS(3.8, 0.3, 0.1))
    with pytest.raises(InputError, match="factor_c"):
        ROH_HONG_FACTORS(2.5, 0.3, 0.1, 0.4)


def test_roh_and_hongs_examples():
    factors = [["c", 0.65], ["phi", 0.79], ["gamma", 1.02]]
    assert PARTIAL_CHECK(SIMPLE_SLOPE(2, 26.565, 18, 1.8, 20, 0), factors) == approx(1.002, abs=1e-3)
    assert PARTIAL_CHECK(block("acads_1c"), [*factors, ["Soil 1.phi", 0.76]]) == approx(1.03, abs=0.006)


def test_a_table_of_factors_can_be_passed_with_its_warnings():
    factors = ROH_HONG_FACTORS(3.8, 0.3, 0.1)
    assert PARTIAL_CHECK(THREE_CLAYS, factors) == PARTIAL_CHECK(THREE_CLAYS, factors[:3])


# Their Table 2, cohesive columns: by slope ratio, then β 2, 2.5, 3, then COV 0.2, 0.3, 0.4.
TABLE_2 = {
    1: [1.85, 1.95, 2.00, 2.35, 2.45, 2.50, 2.90, 3.00, 3.00],
    1.5: [1.90, 1.90, 1.95, 2.35, 2.50, 2.50, 2.90, 2.90, 2.95],
    2: [1.85, 1.95, 2.00, 2.35, 2.45, 2.50, 2.90, 2.95, 3.00],
    3: [1.90, 1.95, 2.00, 2.40, 2.45, 2.50, 2.90, 2.95, 3.00],
}


@pytest.mark.parametrize("ratio", TABLE_2)
def test_roh_and_hongs_calibration(ratio):
    def k(beta, cov):
        def variables(mean):
            return random_variables(["c", "LN", mean, cov], ["gamma", "N", None, 0.05])

        slope = SIMPLE_SLOPE(10, math.degrees(math.atan(1 / ratio)), 16, 50, 0, 5)
        table = HL_TABLE(slope, variables(REQUIRED_MEAN(slope, variables(None), "c", beta)))
        return next(-row[5] for row in table if row[0] == "soil.c")

    assert [k(beta, cov) for beta in (2, 2.5, 3) for cov in (0.2, 0.3, 0.4)] == approx(TABLE_2[ratio], abs=0.1)


def test_eurocode_7():
    acads = block("acads_1c")
    assert PARTIAL_CHECK(acads, "EC7-DA3") == approx(1.122, abs=1e-3)
    assert PARTIAL_CHECK(acads, "ec7 da1-2", "spencer") == approx(SLOPE_FS(acads, "spencer") / 1.25, rel=1e-4)

    def clay(gamma, su, q):
        return SIMPLE_SLOPE(6, 30, gamma, su, 0, 3, q, 0, 0, "live")

    assert PARTIAL_CHECK(clay(18, 32, 12), "EC7-DA3") == approx(BISHOP_FS(clay(18, 32 / 1.4, 12 * 1.3)))
    assert PARTIAL_CHECK(clay(18, 32, 12), "EC7-DA1-1") == approx(BISHOP_FS(clay(18 * 1.35, 32, 12 * 1.5)))


def test_permanent_actions_are_a_single_source():
    """With no cohesion the weights cancel, pore pressure and all."""
    case = CASES["arai_tagyo_3"]
    sand = block({**case, "soils": [{"name": "sand", "gamma": 20, "c": 0, "phi": 45}]}, min_depth=3)
    assert PARTIAL_CHECK(sand, "EC7-DA1-1") == approx(BISHOP_FS(sand), rel=1e-4)


@pytest.mark.parametrize(
    ("factors", "cause"),
    [
        ("EC7-DA2", "EC7-DA3"),
        ([["uper.c", 0.8]], "upper.c"),
        ([["phi", 0.8], ["tan φ", 0.8]], "not both"),
        ([["c", None], ["phi", 1]], "blank"),
    ],
)
def test_bad_factors_are_refused(factors, cause):
    with pytest.raises(InputError, match=cause):
        PARTIAL_CHECK(THREE_CLAYS, factors)
