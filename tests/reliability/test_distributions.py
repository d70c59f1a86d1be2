import itertools

import numpy as np
import pytest
from published import UNDRAINED, UNDRAINED_VARIABLES, random_variables
from pytest import approx
from scipy import special, stats

from xlslope import InputError
from xlslope.reliability.joint import Joint
from xlslope.reliability.variables import Variable
from xlslope.udfs import BISHOP_FS, COHESIVE_PF, FOSM_BETA, HL_BETA, MC_PF, SIMPLE_SLOPE

SCIPY = {
    "normal": stats.norm(10, 2),
    "lognormal": stats.lognorm(0.4, scale=10),
    "uniform": stats.uniform(4, 9),
    "triangular": stats.triang(0.2, 3, 12),
    "gumbel": stats.gumbel_r(10, 2),
    "gamma": stats.gamma(6, scale=1.5),
    "weibull": stats.weibull_min(3.2, scale=10),
    "beta": stats.beta(2, 5, 3, 20),
}
Z = np.linspace(-4, 4, 17)


def variable(family, name="x", **bounds):
    known = SCIPY[family]
    if family in ("triangular", "beta"):
        bounds = dict(zip(("low", "high"), known.support(), strict=True))
    return Variable(name, family, known.mean(), known.std(), **bounds)


@pytest.mark.parametrize("family", SCIPY)
def test_quantiles_match_scipy(family):
    assert variable(family).marginal.from_normal(Z) == approx(SCIPY[family].ppf(special.ndtr(Z)), rel=1e-6)


@pytest.mark.parametrize("family", ["normal", "lognormal", "gumbel", "gamma", "weibull"])
def test_truncation(family):
    low, high = SCIPY[family].cdf([8, 13])
    expected = SCIPY[family].ppf(low + (high - low) * special.ndtr(Z))
    assert variable(family, low=8, high=13).marginal.from_normal(Z) == approx(expected, rel=1e-6)


@pytest.mark.parametrize(("first", "second"), list(itertools.combinations_with_replacement(SCIPY, 2)))
def test_correlation_is_between_the_physical_values(first, second):
    joint = Joint([variable(first, "a"), variable(second, "b")], [("a", "b", -0.7)])
    u = special.ndtri(stats.qmc.Sobol(2, rng=1).random_base2(14)).T
    assert np.corrcoef(joint.values(u))[0, 1] == approx(-0.7, abs=3e-3)


def test_bias_multiplies_the_mean():
    biased = [["name", "distribution", "mean", "cov", "bias"], ["x", "N", 10, 0.1, 1.2]]
    assert HL_BETA("x - 9", biased) == approx(2.5)


def test_the_thesis_set_is_refused_with_the_nearest_valid_one():
    def correlations(rho):
        return [["cu", "q", -rho], ["cu", "gamma", rho], ["q", "gamma", rho]]

    with pytest.raises(InputError, match=r"positive semi-definite.*-0\.4.*nearest.*0\.5"):
        HL_BETA(UNDRAINED, UNDRAINED_VARIABLES, correlations(0.7))
    assert 1 < HL_BETA(UNDRAINED, UNDRAINED_VARIABLES, correlations(0.5)) < 2


@pytest.mark.parametrize(("rho", "beta"), [(1, 5), (-1, 5 / 3)])
def test_two_normals_can_be_perfectly_correlated(rho, beta):
    variables = random_variables(["a", "N", 10, 2], ["b", "N", 5, 1], spread="sd")
    assert HL_BETA("a - b", variables, [["a", "b", rho]]) == approx(beta)


TOGETHER = random_variables(["a", "LN", 20, 0.2], ["b", "LN", 30, 0.3])


@pytest.mark.parametrize("options", [None, "correlation=normal"])
def test_unlike_variables_can_move_together(options):
    def total(z):
        return sum(mean / np.hypot(1, cov) * np.exp(z * np.sqrt(np.log1p(cov**2))) for *_, mean, cov in TOGETHER[1:])

    beta = HL_BETA("a + b - 30", TOGETHER, [["a", "b", 1]], options)
    assert (beta, total(-beta)) == approx((1.888, 30), abs=5e-4)
    assert MC_PF("a + b - 30", TOGETHER, [["a", "b", 1]], None, options) == approx(special.ndtr(-beta), rel=0.06)


@pytest.mark.parametrize("rho", [-1, -0.95, 0.4, 1])
def test_correlation_between_the_normal_values(rho):
    a, b = np.log1p(0.2**2), np.log1p(0.3**2)
    given = "b - a", TOGETHER, [["a", "b", rho]], "correlation=normal"
    assert HL_BETA(*given) == approx((np.log(1.5) + (a - b) / 2) / np.sqrt(a + b - 2 * rho * np.sqrt(a * b)), abs=1e-4)
    assert FOSM_BETA(*given) == approx(10 / np.sqrt(4**2 + 9**2 - 2 * 600 * np.expm1(rho * np.sqrt(a * b))))


def test_a_pearson_correlation_out_of_reach_points_to_the_option():
    with pytest.raises(InputError, match=r"from -0\.94.*correlation=normal"):
        HL_BETA("b - a", TOGETHER, [["a", "b", -0.95]])


def test_a_slope_and_its_closed_form_agree_at_full_correlation():
    slope = SIMPLE_SLOPE(8, 40, 18, 42, 0, 4)
    random = random_variables(["c", "LN", None, 0.4], ["gamma", "LN", None, 0.1])
    beta = HL_BETA(slope, random, [["c", "gamma", 1]], "correlation=normal")
    assert special.ndtr(-beta) == approx(COHESIVE_PF(BISHOP_FS(slope), 0.4, 0.1, 1), rel=2e-3)
