"""Reliability from the mean and variance of the margin, and from a response surface."""

import math
from dataclasses import dataclass

import numpy as np

from xlslope.errors import AnalysisError, InputError
from xlslope.reliability.distributions import Array
from xlslope.reliability.form import hasofer_lind
from xlslope.reliability.problem import FunctionProblem, Problem
from xlslope.reliability.undefined import require_defined

MOST_PEM_VARIABLES = 16
MOST_FACTORIAL_VARIABLES = 8
RSM_STEP = 1.65


class NoIndex(AnalysisError):
    """The method's few points show no way to the limit state. Only a wider search can tell whether there is one."""


@dataclass(frozen=True)
class Moments:
    """Of the margin g."""

    mean: float
    sd: float

    @property
    def beta(self) -> float:
        return self.mean / self.sd

    @property
    def lognormal_beta(self) -> float:
        """β where g + 1 is a lognormal factor of safety."""
        if self.mean <= -1:
            raise AnalysisError("a lognormal factor of safety needs a mean above 0")
        variance = math.log1p((self.sd / (self.mean + 1)) ** 2)
        return (math.log1p(self.mean) - 0.5 * variance) / math.sqrt(variance)


def _margins(problem: Problem, steps: Array) -> Array:
    """g with each random variable moved from its mean by a number of sds; one column per point."""
    joint = problem.joint
    if not joint.random:
        raise AnalysisError("no variable varies, so β is unbounded. Give at least one an sd or a cov")
    values = [np.full(steps.shape[1], mean) for mean in joint.means]
    for place, row in zip(joint.random, steps, strict=True):
        values[place] += joint.variables[place].marginal.moments[1] * row
    return require_defined(joint, values, problem.precise_margin(values))


def _star(count: int) -> Array:
    return np.hstack((np.zeros((count, 1)), np.eye(count), -np.eye(count)))


def _corners(count: int) -> Array:
    return 2.0 * ((np.arange(1 << count) >> np.arange(count)[:, None]) & 1) - 1


def _correlation(problem: Problem) -> Array:
    return problem.joint.correlation[np.ix_(problem.joint.random, problem.joint.random)]


def _checked(mean: float, variance: float) -> Moments:
    if not (math.isfinite(variance) and variance > (1e-12 * mean) ** 2):
        raise NoIndex("the limit state has no variance at these points, so this method has no β. Use HL_BETA")
    return Moments(mean, math.sqrt(variance))


def taylor_series(problem: Problem) -> Moments:
    """First-order second-moment method, with central differences at ±1 sd."""
    count = len(problem.joint.random)
    margins = _margins(problem, _star(count))
    slopes = 0.5 * (margins[1 : count + 1] - margins[count + 1 :])
    return _checked(float(margins[0]), float(slopes @ _correlation(problem) @ slopes))


def point_estimates(problem: Problem) -> Moments:
    """Rosenblueth's 2ⁿ points at ±1 sd, weighted for correlation. Skewness is left out."""
    count = len(problem.joint.random)
    if count > MOST_PEM_VARIABLES:
        raise InputError(f"{count} random variables is over the point-estimate limit of {MOST_PEM_VARIABLES}")
    corners = _corners(count)
    weights = (1 + 0.5 * ((_correlation(problem) @ corners * corners).sum(axis=0) - count)) / corners.shape[1]
    margins = _margins(problem, corners)
    mean = float(weights @ margins)
    return _checked(mean, float(weights @ (margins - mean) ** 2))


@dataclass(frozen=True)
class Fit:
    """y = intercept + linear·x + quadratic·x². With as many terms as points there is no adjusted R²."""

    intercept: float
    linear: Array
    quadratic: Array
    r_squared: float
    adjusted_r_squared: float | None


def fit_surface(x: Array, y: Array, order: int) -> Fit:
    """Least squares on points that are the rows of x."""
    points, count = x.shape
    terms = 1 + order * count
    if points < terms:
        raise InputError(f"{terms} coefficients need at least {terms} points, not {points}")
    centre, spread = x.mean(axis=0), x.std(axis=0)
    scaled = (x - centre) / np.where(spread > 0, spread, 1)
    design = np.hstack((np.ones((points, 1)), *(scaled**power for power in range(1, order + 1))))
    solution, _, rank, _ = np.linalg.lstsq(design, y, rcond=1e-10)
    if rank < terms:
        raise InputError(f"the points do not fix every coefficient: each x needs {order + 1} levels of its own")
    total = float(((y - y.mean()) ** 2).sum())
    if total == 0:
        raise AnalysisError("y does not vary, so there is no surface to fit")
    r_squared = 1 - float(((y - design @ solution) ** 2).sum()) / total
    first = solution[1 : count + 1] / spread
    second = solution[count + 1 :] / spread**2 if order == 2 else np.zeros(count)
    adjusted = 1 - (1 - r_squared) * (points - 1) / (points - terms) if points > terms else None
    intercept = float(solution[0] - first @ centre + second @ centre**2)
    return Fit(intercept, first - 2 * second * centre, second, r_squared, adjusted)


def response_surface_beta(problem: Problem, order: int = 1) -> float:
    """FORM on a linear or pure quadratic surface through points at ±1.65 sd."""
    joint, count = problem.joint, len(problem.joint.random)
    factorial = order == 1 and count <= MOST_FACTORIAL_VARIABLES
    steps = RSM_STEP * (_corners(count) if factorial else _star(count))
    margins = _margins(problem, steps)
    _checked(float(margins.mean()), float(margins.var()))
    fit = fit_surface(steps.T, margins, order)
    mean, sd = np.array([joint.variables[place].marginal.moments for place in joint.random]).T[:, :, None]

    def surface(*values: Array) -> Array:
        x = (np.array([values[place] for place in joint.random]) - mean) / sd
        return fit.intercept + fit.linear @ x + fit.quadratic @ x**2

    found = hasofer_lind(FunctionProblem(joint, surface))
    if found.bound:
        raise NoIndex("the response surface never crosses 0, so this method has no β. Use HL_BETA")
    return found.beta
