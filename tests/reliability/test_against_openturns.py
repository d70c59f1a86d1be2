import numpy as np
import pytest
from benchmarks.peers import openturns_beta
from published import random_variables
from pytest import approx

from xlslope.udfs import HL_BETA

ot = pytest.importorskip("openturns", reason="OpenTURNS is a benchmark dependency")

FAMILIES = {
    "lognormal": lambda mean, sd: ot.LogNormalMuSigma(mean, sd).getDistribution(),
    "gumbel": lambda mean, sd: ot.GumbelMuSigma(mean, sd).getDistribution(),
    "gamma": lambda mean, sd: ot.GammaMuSigma(mean, sd).getDistribution(),
    "weibull": lambda mean, sd: ot.WeibullMinMuSigma(mean, sd).getDistribution(),
    "uniform": lambda mean, sd: ot.Uniform(mean - 3**0.5 * sd, mean + 3**0.5 * sd),
    "normal": lambda mean, sd: ot.Normal(mean, sd),
}


def pearson(first, second, normal_rho):
    """By quadrature on OpenTURNS' own quantiles."""
    z, weights = np.polynomial.hermite_e.hermegauss(16)
    weights = np.outer(weights, weights).ravel() / (2 * np.pi)
    grids = np.repeat(z, 16), normal_rho * np.repeat(z, 16) + np.sqrt(1 - normal_rho**2) * np.tile(z, 16)
    a, b = (
        np.array([known.computeQuantile(ot.DistFunc.pNormal(-abs(x)), bool(x > 0))[0] for x in grid])
        - known.getMean()[0]
        for known, grid in zip((first, second), grids, strict=True)
    )
    return float(weights @ (a * b)) / (first.getStandardDeviation()[0] * second.getStandardDeviation()[0])


@pytest.mark.parametrize("seed", range(10))
def test_correlated_non_normal_problems(seed):
    rng = np.random.default_rng(seed)
    moments = {"r1": (40, 5), "r2": (50, 4), "load": (1000, 200)}
    rows = [[name, str(rng.choice(list(FAMILIES))), *pair] for name, pair in moments.items()]
    marginals = {name: FAMILIES[family](mean, sd) for name, family, mean, sd in rows}
    a, b = rng.uniform(-0.4, 0.5, 2)
    rho = [
        ["r1", "r2", pearson(marginals["r1"], marginals["r2"], a)],
        ["r2", "load", pearson(marginals["r2"], marginals["load"], b)],
    ]
    theirs = openturns_beta("r1*r2 - 1.3*load", marginals, [[1, a, 0], [a, 1, b], [0, b, 1]])
    assert HL_BETA("r1*r2 - 1.3*load", random_variables(*rows, spread="sd"), rho) == approx(theirs, abs=2e-3)
