"""Steps 9 and 10 of Salgado et al. (2013): distributions for the sampled moments, and their design point."""

import itertools
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr

from xlslope.errors import AnalysisError, InputError
from xlslope.reliability.distributions import Array
from xlslope.reliability.form import hasofer_lind
from xlslope.reliability.joint import Correlation, Joint
from xlslope.reliability.problem import FunctionProblem
from xlslope.reliability.variables import Variable

NAMES = ("resisting", "dead", "live")
FAMILIES = ("normal", "lognormal", "gamma", "weibull", "gumbel")
_NORMALS = np.linspace(-4, 4, 401)


@dataclass(frozen=True)
class MomentFit:
    """`distances` are Kolmogorov-Smirnov's, and `design` is the most probable point with resisting = dead + live."""

    variables: tuple[Variable, ...]
    distances: tuple[float, ...]
    correlations: tuple[Correlation, ...]
    design: tuple[float, ...]
    beta: float


def _distance(variable: Variable, ordered: Array) -> float:
    if not variable.varies:
        return 0.0
    below = np.searchsorted(ordered, variable.marginal.from_normal(_NORMALS)) / len(ordered)
    return float(np.abs(below - ndtr(_NORMALS)).max())


def _best_fit(name: str, ordered: Array) -> Variable:
    mean, sd = float(ordered.mean()), float(ordered.std(ddof=1))
    if sd <= 1e-9 * abs(mean):
        return Variable(name, "constant", mean)
    families = FAMILIES if 0.005 * mean < sd < 2 * mean else FAMILIES[:1]
    return min((Variable(name, family, mean, sd) for family in families), key=lambda v: _distance(v, ordered))


def fit_moments(samples: Array) -> MomentFit:
    """One row of samples for each of `NAMES`."""
    ordered = np.sort(samples)
    variables = [_best_fit(name, row) for name, row in zip(NAMES, ordered, strict=True)]

    def rho(i: int, j: int) -> float:
        return float(np.corrcoef(samples[i], samples[j])[0, 1]) if variables[i].varies and variables[j].varies else 0.0

    pairs = itertools.combinations([i for i, row in enumerate(samples) if row.any()], 2)
    correlations = tuple((NAMES[i], NAMES[j], rho(i, j)) for i, j in pairs)
    try:
        joint = Joint(variables, correlations)
    except InputError:
        # Unlike distributions cannot be correlated as closely as some moments are; normal ones always can.
        variables = [replace(v, distribution="normal") if v.varies else v for v in variables]
        joint = Joint(variables, correlations)
    form = hasofer_lind(FunctionProblem(joint, lambda resisting, dead, live: resisting - dead - live))
    if form.bound:
        raise AnalysisError("the distributions fitted to the moments never reach failure, so they give no factors")
    distances = tuple(map(_distance, variables, ordered))
    return MomentFit(tuple(variables), distances, correlations, tuple(form.values()), form.beta)
