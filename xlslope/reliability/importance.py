"""Importance sampling from a mixture of unit normals on the design points, with one wide component for safety."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import log_ndtr

from xlslope.errors import AnalysisError
from xlslope.reliability.blocks import Stream
from xlslope.reliability.design_points import DesignPoint
from xlslope.reliability.distributions import Array
from xlslope.reliability.problem import Problem
from xlslope.reliability.undefined import Undefined, as_failures

# In more dimensions a sample is too noisy to serve as a centre.
FEW_DIMENSIONS = 12
TUNING_SAMPLES = 3_000
ADDED_CENTRES = 16


@dataclass(frozen=True)
class Mixture:
    """`centres` has one row per component. The last share is that of the normal with sd `width` at the origin."""

    centres: Array
    shares: Array
    width: float

    def draw(self, rng: np.random.Generator, size: int) -> tuple[Array, Array]:
        """Samples as columns, and the ratio of their true density to this one."""
        dimension = self.centres.shape[1]
        component = np.minimum(np.searchsorted(np.cumsum(self.shares), rng.random(size)), len(self.centres))
        u = rng.standard_normal((dimension, size))
        wide = component == len(self.centres)
        u[:, wide] *= self.width
        u += self.centres.T @ (component == np.arange(len(self.centres))[:, None])
        shifted = self.centres @ u - 0.5 * (self.centres**2).sum(axis=1)[:, None]
        widened = 0.5 * (1 - self.width**-2) * np.einsum("ij,ij->j", u, u) - dimension * math.log(self.width)
        return u, 1 / (self.shares @ np.exp(np.minimum(np.vstack((shifted, widened)), 700)))


class ImportanceSampler:
    """Estimates the probability of failure or, if `survival`, that of the rare case that nothing fails.

    Given `points` to centre on, it takes the problem as it stands.
    """

    def __init__(
        self, problem: Problem, stream: Stream, survival: bool = False, points: Sequence[DesignPoint] = ()
    ) -> None:
        self.problem, self.stream, self.survival = problem, stream, survival
        self.block_size = min(problem.block_size, 2048)
        self.samples = self.hits = self.blocks = 0
        self.total = self.squares = 0.0
        self.undefined = Undefined()
        if not points:
            problem.prepare_sampling()
        self.mixture = self._first_mixture(points or problem.design_points(thorough=True))
        if problem.joint.dimension <= FEW_DIMENSIONS:
            for round_number in (1, 2):
                self._tune(replace(stream, purpose=stream.purpose + round_number))

    def _first_mixture(self, points: Sequence[DesignPoint]) -> Mixture:
        dimension = self.problem.joint.dimension
        if points[0].bound:
            raise AnalysisError("FORM finds no design point for importance sampling to centre on")
        betas = np.abs([point.beta for point in points])
        # Shares by the root of each point's probability leave room for a mode that FORM underrates.
        shares = np.exp(0.5 * (log_ndtr(-betas) - log_ndtr(-betas.min())))
        safety, width = (0.05, 1.0) if self.problem.joint.fields else (0.2, math.sqrt(1 + betas.min() ** 2 / dimension))
        shares = np.append((1 - safety) * shares / shares.sum(), safety)
        return Mixture(np.array([point.u for point in points]), shares, width)

    def weighted_margins(self, rng: np.random.Generator, size: int) -> tuple[Array, Array, Array, Undefined]:
        """Samples, their margins, their weights, and those that had no margin."""
        u, weights = self.mixture.draw(rng, size)
        values = self.problem.joint.values(u)
        margins, undefined = as_failures(self.problem.joint, values, self.problem.margin(values), weights)
        return u, margins, weights, undefined

    def _hits(self, rng: np.random.Generator, size: int) -> tuple[Array, Array, Undefined]:
        u, margins, weights, undefined = self.weighted_margins(rng, size)
        rare = (margins < 0) != self.survival
        return (u[:, rare] if len(u) <= FEW_DIMENSIONS else u[:0, rare]), weights[rare], undefined

    def _tune(self, stream: Stream) -> None:
        """Where a few samples carry most of the weight, the mixture misses part of the event: add centres there."""
        outcomes = list(stream.run(self._hits, TUNING_SAMPLES, self.block_size))
        u, weights = np.hstack([o[0] for o in outcomes]), np.concatenate([o[1] for o in outcomes])
        if not weights.any() or weights.max() < 0.01 * weights.sum():
            return
        heaviest = np.argsort(weights)[-ADDED_CENTRES:]
        share = min(0.5, 2 * weights[heaviest].sum() / weights.sum())
        added = np.sqrt(weights[heaviest])
        old = self.mixture
        shares = np.concatenate((share * added / added.sum(), (1 - share) * old.shares))
        self.mixture = Mixture(np.vstack((u[:, heaviest].T, old.centres)), shares, old.width)

    def extend(self, samples: int) -> None:
        for _, weights, undefined in self.stream.run(self._hits, samples, self.block_size, self.blocks):
            self.undefined += undefined
            self.blocks += 1
            self.hits += len(weights)
            self.total += float(weights.sum())
            self.squares += float(weights @ weights)
        self.samples += samples
        if self.total == 0:
            raise AnalysisError("importance sampling found no sample beyond the limit state. Take more samples")

    @property
    def probability(self) -> float:
        return min(self.total / self.samples, 1.0)

    @property
    def standard_error(self) -> float:
        variance = max(self.squares / self.samples - (self.total / self.samples) ** 2, 0.0)
        return math.sqrt(variance / max(self.samples - 1, 1))
