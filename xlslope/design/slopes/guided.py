"""Spencer's and Morgenstern-Price's FS on fixed polylines, estimated from a simplified method's.

A searched polyline often lies at the edge of having a solution, and loses it at values nearby. Janbu's FS is smooth,
quick and always there, but a tenth lower. So each slide carries the ratio of the two from where it was last solved.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import cast

import numpy as np

from xlslope.design.slopes.candidates import Batch, Candidates
from xlslope.reliability.distributions import Array
from xlslope.stability.compiled.model import Model, Slide
from xlslope.stability.kernels import layout as L
from xlslope.stability.kernels import samples as S
from xlslope.stability.kernels.layout import Indices

# In the ratio's logarithm: a change over one step that marks the edge of a root, and the most it may drift in all.
EDGE, MOST_DRIFT = 0.001, 0.05
SOLVED = 2
# A solution this far above its estimate is another root, which a search would leave for a surface nearby.
OTHER_ROOT = 1.03


@dataclass(frozen=True, kw_only=True)
class Anchored(Slide):
    """At the `inputs` its FS is `ratio` times the simplified one. `drift` is the gradient of the ratio's logarithm.

    It is `steady` unless it lies at the edge of a root. There its own FS soon rises or is lost, while a search would
    move the surface along with the edge, and find about the same ratio.
    """

    inputs: Array
    ratio: float
    drift: Array
    steady: bool


def _solvers(model: Model, method: int, slide: Slide) -> tuple[Candidates, Candidates]:
    """By the method as a report takes it, and by the simplified one."""
    method %= L.SEARCHING
    simplified = L.BISHOP if slide.circular and method != L.JANBU else L.JANBU
    return Candidates(model, method, [slide]), Candidates(model, simplified, [slide])


def anchored(model: Model, method: int, slide: Slide, at: Batch, steps: Array) -> Anchored | None:
    """At the one sample in `at`, if the method has a solution there. Each row of `steps` nudges one variable."""
    around = replace(at, inputs=np.vstack((at.inputs, at.inputs + steps)), limits=np.ones(len(steps) + 1))
    rigorous, simple = (solver.outcomes(around) for solver in _solvers(model, method, slide))
    fs = rigorous[:, S.FS]
    solved = (rigorous[:, S.SUBSTITUTED] == 0) & (np.maximum(fs, simple[:, S.FS]) < L.NO_DRIVE)
    if not solved[0]:
        return None
    ratios = np.maximum(fs, 1e-9) / np.maximum(simple[:, S.FS], 1e-9)
    changes = np.log(ratios[1:] / ratios[0])
    steady = bool(solved.all() and (np.abs(changes) < EDGE).all())
    drift = (steady * changes / (steps**2).sum(axis=1)) @ steps
    return Anchored(
        float(fs[0]), slide.cut, slide.recipe, inputs=at.inputs[0], ratio=float(ratios[0]), drift=drift, steady=steady
    )


@dataclass(frozen=True, eq=False)
class GuidedCandidates(Candidates):
    """Every sample is estimated on all the slides, which are `Anchored`, and solved on the likeliest."""

    def _slide(self, number: int) -> Anchored:
        return cast(Anchored, self.slides[number])

    @cached_property
    def _solvers(self) -> list[tuple[Candidates, Candidates]]:
        return [_solvers(self.model, self.method, slide) for slide in self.slides]

    def _estimate(self, number: int, batch: Batch) -> Array:
        slide, fs = self._slide(number), self._solvers[number][1].outcomes(batch)[:, S.FS]
        drift = MOST_DRIFT * np.tanh((batch.inputs - slide.inputs) @ slide.drift / MOST_DRIFT)
        return np.where(fs < L.NO_DRIVE, fs * slide.ratio * np.exp(drift), fs)

    def each(self, batch: Batch) -> Array:
        return np.array([self._estimate(number, batch) for number in range(len(self.slides))])

    def _screened(self, batch: Batch) -> Array:
        """As `each`, but the slides after the `first` are left out for samples that are far from failing."""
        if not 0 < self.first < len(self.slides):
            return self.each(batch)
        estimates = np.full((len(self.slides), len(batch.inputs)), L.NO_SURFACE)
        estimates[: self.first] = [self._estimate(number, batch) for number in range(self.first)]
        near = np.flatnonzero(np.abs(estimates.min(axis=0) / batch.limits - 1) < self.second_band)
        for number in range(self.first, len(self.slides)):
            estimates[number, near] = self._estimate(number, batch.part(near))
        return estimates

    def outcomes(self, batch: Batch, choices: Indices | None = None, moments: bool = False) -> Array:
        fs = self._screened(batch)
        likeliest, samples = np.argsort(fs, axis=0)[:SOLVED], np.arange(fs.shape[1])
        estimated, floating = np.ones(fs.shape), self.method >= L.SEARCHING
        for number in np.unique(likeliest):
            if floating and not self._slide(number).steady:
                continue
            chosen = samples[(likeliest == number).any(axis=0) & (fs[number] < L.NO_DRIVE)]
            found = self._solvers[number][0].outcomes(batch.part(chosen))
            ceiling = OTHER_ROOT * fs[number, chosen] if floating else np.inf
            solved = (found[:, S.SUBSTITUTED] == 0) & (found[:, S.FS] < ceiling)
            fs[number, chosen[solved]], estimated[number, chosen[solved]] = found[solved, S.FS], 0.0
        winners = likeliest[fs[likeliest, samples].argmin(axis=0), samples]
        return np.column_stack((fs[winners, samples], winners, estimated[winners, samples]))
