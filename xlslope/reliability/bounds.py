"""A bound on β where FORM meets no limit state, given only after a wider hunt has met none either."""

import numpy as np
from scipy.special import ndtr, ndtri

from xlslope.errors import AnalysisError
from xlslope.limits import check_time
from xlslope.reliability.design_points import DesignPoint, find_design_points
from xlslope.reliability.distributions import Array
from xlslope.reliability.nearest import FARTHEST, Margin, linearise, unit
from xlslope.reliability.undefined import ADVICE, ALWAYS_NEGLIGIBLE

# A dip that matters lies near, and would be lost to a slow fall far out. So the hunt is made within each radius.
NEAR = 8.0
RADII = (NEAR, FARTHEST)
ROUNDS, MOST_STARTS, BLOCK = 12, 4, 2048


def _hunt(margin: Margin, dimension: int, samples: int, sign: float) -> tuple[Array, Array]:
    """Points and their margins: scattered at every scale, then drawn ever closer to those nearest the other side."""
    rng, points, margins = np.random.default_rng(0), list[Array](), list[Array]()

    def visit(u: Array, radius: float) -> tuple[Array, Array]:
        check_time()
        u = u * np.minimum(radius / np.linalg.norm(u, axis=0), 1.0)
        g = np.concatenate([margin(u[:, start : start + BLOCK]) for start in range(0, u.shape[1], BLOCK)])
        points.append(u)
        margins.append(g)
        return u, g

    for radius in RADII:
        u, g = visit(rng.standard_normal((dimension, samples // 4)) * np.geomspace(1, radius, samples // 4), radius)
        count = samples // (4 * ROUNDS)
        for _ in range(ROUNDS):
            elite = u[:, np.argsort(sign * g)[: count // 5]]
            spread = 1.3 * elite.std(axis=1, keepdims=True)
            u, g = visit(elite[:, :1] + spread * rng.standard_normal((dimension, count)), radius)
    return np.hstack(points), np.concatenate(margins)


def _nearest(points: Array) -> list[Array]:
    return list(points.T[np.argsort(np.linalg.norm(points, axis=0))[:MOST_STARTS]])


def _defined_reach(margin: Margin, undefined: Array) -> float:
    """The β of the event that the limit state has no value, of which nothing can be said."""
    if not undefined.size:
        return FARTHEST
    edges = find_design_points(lambda u: np.where(np.isnan(margin(u)), -1.0, 1.0), len(undefined), _nearest(undefined))
    probability = sum(float(ndtr(-edge.beta)) for edge in edges)
    if probability > ALWAYS_NEGLIGIBLE:
        raise AnalysisError(
            f"the limit state never changes sign, but has no value with a probability of {probability:.2g}. {ADVICE}"
        )
    return min(-float(ndtri(probability)), FARTHEST)


def points_or_bound(margin: Margin, dimension: int, samples: int, thorough: bool) -> list[DesignPoint]:
    with np.errstate(all="ignore"):
        central, gradient = linearise(margin, np.zeros(dimension))
        sign = -1.0 if central < 0 else 1.0
        points, margins = _hunt(margin, dimension, samples, sign)
        crossed = margins >= 0 if central < 0 else margins < 0
        if crossed.any():
            return find_design_points(margin, dimension, _nearest(points[:, crossed]), thorough)
        reach = _defined_reach(margin, points[:, np.isnan(margins)])
        return [DesignPoint(sign * reach, np.nan_to_num(unit(-gradient)), bound=True)]


def bound_warning(beta: float) -> str:
    tail, reach = float(ndtr(-abs(beta))), f"{abs(beta):.3g}"
    if beta > 0:
        state, limits = "No failure was found out to", f"β is at least {reach}, and Pf at most {tail:.1g}"
    else:
        state, limits = "Every point fails out to", f"β is at most -{reach}, and Pf within {tail:.1g} of 1"
    return f"{state} β = {beta:.3g}, so these are bounds: {limits}. The design values only show how far that is."
