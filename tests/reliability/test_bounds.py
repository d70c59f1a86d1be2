import pytest
from published import STANDARD, labelled, random_variables, warnings_of
from pytest import approx
from scipy.special import ndtr

from xlslope import AnalysisError
from xlslope.udfs import (
    FOSM_BETA,
    HL_BETA,
    HL_TABLE,
    MC_HISTOGRAM,
    MC_PF,
    MC_TABLE,
    REQUIRED_MEAN,
    RSM_BETA,
    SIMPLE_SLOPE,
)

# Its friction alone holds it: tan 30°/tan 26.57° is 1.15.
FLAT = SIMPLE_SLOPE(10, 26.57, 20, 10, 30)
C = random_variables(["c", "LN", None, 0.3])
FIELD = [["name", "distribution", "cov", "scale_x"], ["c", "LN", 0.3, 20]]


@pytest.mark.parametrize("function", [HL_TABLE, MC_TABLE])
@pytest.mark.parametrize(
    ("limit_state", "variables", "beta"),
    [
        (FLAT, C, 37),
        (FLAT, random_variables(["c", "N", None, 0.3], ["phi", "uniform", None, 0.03]), 37),
        (SIMPLE_SLOPE(10, 60, 20, 2, 20), random_variables(["c", "uniform", None, 0.3]), -37),
        ("1 + x^2 + y^2", STANDARD, 37),
        ("EXP(x) + 0*y + 1", STANDARD, 37),
        ("90 - x - y", STANDARD, 37),
        ("-1 - x^2 - y^2", STANDARD, -37),
    ],
)
def test_a_limit_state_that_is_never_crossed_gets_a_bound(function, limit_state, variables, beta):
    table = function(limit_state, variables)
    found = labelled(table)
    assert (found["beta"], found["Pf"], found.get("Pf upper", found["Pf"])) == (beta, ndtr(-beta), ndtr(-beta))
    assert "bounds" in warnings_of(table)
    first = table[[row[0] for row in table].index("variable") + 1]
    assert all(isinstance(first[column], float) for column in (1, 2, 4, 5))


def test_the_other_functions_on_a_slope_that_cannot_fail():
    assert HL_BETA(FLAT, C) == HL_BETA(FLAT, C, None, "surface=fixed") == RSM_BETA(FLAT, C) == 37
    assert MC_PF(FLAT, C) == MC_PF(FLAT, C, None, None, "sampling=lhs") == MC_PF(FLAT, FIELD) == ndtr(-37)
    assert sum(row[5] for row in MC_HISTOGRAM(FLAT, C)[1:]) == 0
    assert HL_BETA(SIMPLE_SLOPE(10, 26.57, 20, 10, REQUIRED_MEAN(FLAT, C, "phi", 3)), C) == approx(3, abs=1e-3)


def test_a_slope_that_fails_only_as_a_skin_with_no_cohesion_left_has_no_bound():
    assert 3 < HL_BETA(SIMPLE_SLOPE(10, 26.57, 20, 10, 25), C) < 20


@pytest.mark.parametrize(("formula", "beta"), [("x > 4.1, x < 4.2", 4.1), ("x > 9, x < 9.5, y > 0, y < 2", 9)])
def test_a_narrow_region_of_failure_is_not_taken_for_none(formula, beta):
    assert HL_BETA(f"IF(AND({formula}), -1, 1) + 0*y", STANDARD) == approx(beta, abs=0.01)


def test_no_variance_is_a_bound_only_where_nothing_fails():
    assert FOSM_BETA("1 + x^2 + y^2", STANDARD) == 37
    with pytest.raises(AnalysisError, match="no variance"):
        FOSM_BETA("9 - x^2 - y^2", STANDARD)


def test_a_bound_stops_where_the_formula_has_no_value():
    assert HL_BETA("SQRT(x + 6) + 1 + 0*y", STANDARD) == approx(6, abs=0.01)
    with pytest.raises(AnalysisError, match="no value"):
        HL_BETA("SQRT(x + 2) + 1 + 0*y", STANDARD)


def test_a_formula_with_no_random_variable_is_refused():
    with pytest.raises(AnalysisError, match="uses none of the random variables"):
        HL_BETA("5", STANDARD)
