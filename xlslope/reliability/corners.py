"""Where one plane is no picture of the limit state, Φ(−β) is not the probability. Sampling round the point gives it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from xlslope.errors import AnalysisError
from xlslope.limits import check_time
from xlslope.reliability.blocks import Stream
from xlslope.reliability.design_points import DesignPoint
from xlslope.reliability.importance import ImportanceSampler
from xlslope.reliability.nearest import crossings, unit
from xlslope.reliability.problem import Problem

# Rays this many radians off the design point's show a change of slope; a lesser one moves Pf by under 5%.
TILT, LEAST_KINK = 0.01, 0.1
# FORM's Pf on a smooth limit state is questioned beyond this factor.
FAR_OFF = 1.5
FIRST_SAMPLES, TARGET_COV, CORNER_STREAM = 4_096, 0.005, 40


@dataclass(frozen=True)
class CheckedPf:
    pf: float
    warnings: tuple[str, ...] = ()


def at_corner(problem: Problem, point: DesignPoint) -> bool:
    """Beside a corner the distance to the limit state grows with the angle, and elsewhere with its square."""
    beta, outward = abs(point.beta), np.sign(point.beta) * point.towards_failure[:, None]
    if len(outward) < 2 or beta < 0.01:
        return False
    across = TILT * np.linalg.svd(outward)[0][:, 1:]
    rays = unit(np.hstack((outward, outward + across, outward - across)))
    with np.errstate(all="ignore"):
        radii = crossings(lambda u: np.sign(point.beta) * problem.margin_at(u), rays, 0.9 * beta, 1.1 * beta, 16)
        kinks = (radii[1:].reshape(2, -1).sum(axis=0) - 2 * radii[0]) / (TILT * beta)
    return not np.linalg.norm(kinks) < LEAST_KINK


def _sampler(problem: Problem, points: Sequence[DesignPoint], most: int) -> ImportanceSampler | None:
    try:
        sampler = ImportanceSampler(problem, Stream(1, CORNER_STREAM), points[0].beta < 0, points)
        sampler.extend(FIRST_SAMPLES)
        while sampler.samples < most and sampler.standard_error > TARGET_COV * sampler.probability:
            sampler.extend(sampler.samples)
        sampler.undefined.require_negligible(sampler.probability, sampler.standard_error)
    except AnalysisError:
        check_time()
        return None
    return sampler


def checked_pf(problem: Problem, points: Sequence[DesignPoint]) -> CheckedPf:
    plane = float(ndtr(-points[0].beta))
    corner = not points[0].bound and at_corner(problem, points[0])
    if points[0].bound or not (corner or problem.quick):
        return CheckedPf(plane)
    sampler = _sampler(problem, points, (500_000 if problem.quick else 8_000) if corner else 0)
    if sampler is None:
        return CheckedPf(plane, ("The design point is a corner, where Φ(-β) is not Pf. Use MC_PF.",) if corner else ())
    rare, doubt = sampler.probability, 3 * sampler.standard_error
    sampled = 1 - rare if sampler.survival else rare
    if corner:
        return CheckedPf(sampled, (f"The design point is a corner, so Pf is sampled. Φ(-β) would be {plane:.3g}.",))
    tails = [float(ndtr(-abs(point.beta))) for point in points]
    if (rare + doubt) * FAR_OFF < tails[0] or rare - doubt > FAR_OFF * sum(tails):
        return CheckedPf(plane, (f"The limit state is far from a plane: sampling gives a Pf of about {sampled:.2g}.",))
    return CheckedPf(plane)
