"""Distributions as maps from a standard normal value z.

They are written on scipy.special because scipy.stats takes longer to load and to call than a whole FORM analysis.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import special

from xlslope.errors import InputError

Array = NDArray[np.float64]
FAMILIES = ("normal", "lognormal", "uniform", "triangular", "gumbel", "gamma", "weibull", "beta", "constant")
# Typed statistics are rounded. Those that over-determine a distribution may disagree by this share of its range.
AGREEMENT = 0.01


@cache
def hermite_rule() -> tuple[Array, Array]:
    nodes, weights = special.roots_hermitenorm(48)
    return nodes, weights / weights.sum()


@dataclass(frozen=True)
class Marginal:
    from_normal: Callable[[Array], Array]
    # The z of a value, which truncation needs.
    to_normal: Callable[[float], float]
    known_moments: tuple[float, float] | None = None

    @cached_property
    def moments(self) -> tuple[float, float]:
        """The mean and sd, after any truncation."""
        if self.known_moments:
            return self.known_moments
        nodes, weights = hermite_rule()
        values = self.from_normal(nodes)
        mean = float(weights @ values)
        return mean, math.sqrt(weights @ (values - mean) ** 2)


def _by_tails(z: Array, lower: Callable[[Array], Array], upper: Callable[[Array], Array]) -> Array:
    """Apply the quantile function to the smaller tail probability, which alone is precise."""
    values, below = np.empty_like(z), z < 0
    values[below], values[~below] = lower(special.ndtr(z[below])), upper(special.ndtr(-z[~below]))
    return values


def _z_of(lower_tail: float, upper_tail: float) -> float:
    return float(special.ndtri(lower_tail) if lower_tail < 0.5 else -special.ndtri(upper_tail))


def _normal(mean: float, sd: float) -> Marginal:
    return Marginal(lambda z: mean + sd * z, lambda x: (x - mean) / sd, (mean, sd))


def _lognormal(mean: float, sd: float) -> Marginal:
    zeta = math.sqrt(math.log1p((sd / mean) ** 2))
    centre = math.log(mean) - 0.5 * zeta**2
    return Marginal(
        lambda z: np.exp(centre + zeta * z), lambda x: (math.log(x) - centre) / zeta if x > 0 else -math.inf, (mean, sd)
    )


def _gumbel(mean: float, sd: float) -> Marginal:
    scale = sd * math.sqrt(6) / math.pi
    mode = mean - np.euler_gamma * scale
    return Marginal(
        lambda z: mode - scale * np.log(np.maximum(-special.log_ndtr(z), 1e-300)),
        lambda x: float(special.ndtri_exp(-math.exp(min((mode - x) / scale, 700)))),
        (mean, sd),
    )


def _gamma(mean: float, sd: float) -> Marginal:
    shape, scale = (mean / sd) ** 2, sd**2 / mean
    return Marginal(
        lambda z: (
            scale * _by_tails(z, lambda p: special.gammaincinv(shape, p), lambda q: special.gammainccinv(shape, q))
        ),
        lambda x: _z_of(special.gammainc(shape, max(x, 0) / scale), special.gammaincc(shape, max(x, 0) / scale)),
        (mean, sd),
    )


def _weibull(mean: float, sd: float) -> Marginal:
    from scipy.optimize import brentq

    def excess(power: float) -> float:
        return special.gammaln(1 + 2 * power) - 2 * special.gammaln(1 + power) - math.log1p((sd / mean) ** 2)

    if not 1e-5 < sd / mean < 100:
        raise InputError("a Weibull variable needs a COV between 0.00001 and 100")
    power = brentq(excess, 1e-6, 50, xtol=1e-15)
    scale = mean / special.gamma(1 + power)
    return Marginal(
        lambda z: scale * (-special.log_ndtr(-z)) ** power,
        lambda x: -float(special.ndtri_exp(-math.exp(min(math.log(x / scale) / power, 700)))) if x > 0 else -math.inf,
        (mean, sd),
    )


def _uniform(low: float, high: float) -> Marginal:
    return Marginal(
        lambda z: low + (high - low) * special.ndtr(z),
        lambda x: float(special.ndtri(min(max((x - low) / (high - low), 0), 1))),
        bounded_moments("uniform", None, low, high),
    )


def _triangular(mean: float, low: float, high: float) -> Marginal:
    width, peak = high - low, (3 * mean - 2 * low - high) / (high - low)
    if not -3 * AGREEMENT <= peak <= 1 + 3 * AGREEMENT:
        raise InputError("a triangular variable's mean must lie in the middle third between min and max")
    peak = min(max(peak, 0.0), 1.0)

    def from_normal(z: Array) -> Array:
        p = special.ndtr(z)
        return low + width * np.where(p < peak, np.sqrt(p * peak), 1 - np.sqrt(special.ndtr(-z) * (1 - peak)))

    def to_normal(x: float) -> float:
        share = min(max((x - low) / width, 0), 1)
        return float(special.ndtri(share**2 / peak if share < peak else 1 - (1 - share) ** 2 / max(1 - peak, 1e-300)))

    return Marginal(from_normal, to_normal, bounded_moments("triangular", mean, low, high))


def _beta(mean: float, sd: float, low: float | None, high: float | None) -> Marginal:
    start, end = 0.0 if low is None else low, 1.0 if high is None else high
    if not start < mean < end:
        raise InputError("a beta variable needs min and max, one on each side of its mean")
    share, width = (mean - start) / (end - start), end - start
    total = share * (1 - share) * (width / sd) ** 2 - 1
    if total <= 0:
        raise InputError(f"a beta variable in this range needs an sd below {width * math.sqrt(share * (1 - share)):g}")
    a, b = share * total, (1 - share) * total
    return Marginal(
        lambda z: (
            start + width * _by_tails(z, lambda p: special.betaincinv(a, b, p), lambda q: special.betainccinv(a, b, q))
        ),
        lambda x: float(special.ndtri(special.betainc(a, b, min(max((x - start) / width, 0), 1)))),
        (mean, sd),
    )


def bounded_moments(family: str, mean: float | None, low: float, high: float) -> tuple[float, float]:
    """The mean and sd that min and max give a uniform or triangular variable, symmetric unless `mean` is given."""
    if family == "uniform":
        return 0.5 * (low + high), (high - low) / math.sqrt(12)
    mean = 0.5 * (low + high) if mean is None else mean
    rise, width = 3 * mean - 2 * low - high, high - low
    return mean, math.sqrt((width**2 + rise**2 - width * rise) / 18)


def _truncated(parent: Marginal, low: float | None, high: float | None) -> Marginal:
    start = -math.inf if low is None else parent.to_normal(low)
    end = math.inf if high is None else parent.to_normal(high)
    below, above = special.ndtr(start), special.ndtr(-end)
    mass = special.ndtr(end) - below if start < 0 else special.ndtr(-start) - above
    if not mass > 1e-9:
        raise InputError("min and max leave next to nothing of the distribution")

    def from_normal(z: Array) -> Array:
        p, q = below + mass * special.ndtr(z), above + mass * special.ndtr(-z)
        tail = special.ndtri(np.maximum(np.minimum(p, q), 1e-300))
        return np.clip(parent.from_normal(np.where(p < q, tail, -tail)), low, high)

    return Marginal(from_normal, lambda x: float(special.ndtri((special.ndtr(parent.to_normal(x)) - below) / mass)))


def marginal(family: str, mean: float, sd: float, low: float | None, high: float | None) -> Marginal:
    if sd == 0:
        if (low is not None and mean < low) or (high is not None and mean > high):
            raise InputError(f"the value {mean:g} lies outside min and max")
        return Marginal(lambda z: np.full_like(z, mean), lambda x: 0.0, (mean, 0.0))
    if family in ("lognormal", "gamma", "weibull") and mean <= 0:
        raise InputError(f"a {family} variable needs a mean above 0, not {mean:g}")
    if not 1e-12 * abs(mean) < sd < 1e100 or (family in ("lognormal", "gamma") and sd > 1e3 * mean):
        raise InputError(f"an sd of {sd:g} is out of scale with a mean of {mean:g}. Use 0 for a constant")
    if family == "beta":
        return _beta(mean, sd, low, high)
    if family in ("uniform", "triangular"):
        if low is not None and high is not None:
            bounded = _uniform(low, high) if family == "uniform" else _triangular(mean, low, high)
            if max(abs(mean - bounded.moments[0]), abs(sd - bounded.moments[1])) > AGREEMENT * (high - low):
                raise InputError(
                    "min and max give this {} variable a mean of {:g} and an sd of {:g}. ".format(
                        family, *bounded.moments
                    )
                    + "Leave blank what disagrees"
                )
            return bounded
        half = sd * math.sqrt(3 if family == "uniform" else 6)
        parent = (
            _uniform(mean - half, mean + half) if family == "uniform" else _triangular(mean, mean - half, mean + half)
        )
    else:
        unbounded = {
            "normal": _normal,
            "lognormal": _lognormal,
            "gumbel": _gumbel,
            "gamma": _gamma,
            "weibull": _weibull,
        }
        parent = unbounded[family](mean, sd)
    return parent if low is None and high is None else _truncated(parent, low, high)
