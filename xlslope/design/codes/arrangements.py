"""The least safe arrangement of a slope's actions.

A permanent load is one source, so all of it takes its high value or its low one. A variable load is free, so it acts
only where it drives the slide.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from xlslope import limits
from xlslope.errors import AnalysisError
from xlslope.stability.analysis import analyse, searcher, solve
from xlslope.stability.compiled.model import Model
from xlslope.stability.given.slide import given_cuts
from xlslope.stability.kernels import layout as L
from xlslope.stability.results.result import Result
from xlslope.stability.section import Load, Section
from xlslope.stability.surfaces import METHODS, Polyline, Surface

MOST_DIVISIONS, MOST_SLOW_STARTS, MOST_REARRANGEMENTS = 12, 4, 6
LEAST_GAIN = 1e-5


@dataclass(frozen=True)
class Actions:
    """`high` has every load at its unfavourable value. `low` holds the same loads at their favourable values."""

    high: Section
    low: tuple[Load, ...]

    @property
    def pairs(self) -> list[tuple[Load, Load]]:
        return list(zip(self.high.loads, self.low, strict=True))

    def _with(self, loads: list[Load]) -> Section:
        return replace(self.high, loads=tuple(load for load in loads if load.magnitude))

    @property
    def extremes(self) -> list[Section]:
        return [self.high] if self.low == self.high.loads else [self.high, self._with(list(self.low))]

    def divided(self) -> Iterator[Section]:
        """Loads drive a slide on its crest's side of some point, and hold it on the other."""
        middles = [0.5 * (load.x1 + load.x2) for load in self.low]
        places = sorted({x for x, (high, low) in zip(middles, self.pairs, strict=True) if high != low})
        gaps = [0.5 * (a + b) for a, b in pairwise(places)]
        for gap in gaps[:: len(gaps) // MOST_DIVISIONS + 1]:
            for side in (1, -1):
                yield self._with([pair[side * (x - gap) < 0] for x, pair in zip(middles, self.pairs, strict=True)])

    def worst_for(self, result: Result) -> Section:
        """Weight on a slice lowers the FS where its base is steeper than the friction that is mobilised there."""
        slices = result.slices
        alpha, order = np.radians(slices.alpha), np.argsort(slices.x)
        harm = (np.sin(alpha) - np.cos(alpha) * np.tan(np.radians(slices.phi)) / result.fs) / np.abs(slices.m_alpha)
        x, width, harm = slices.x[order], slices.width[order], harm[order]
        turns = np.flatnonzero((harm[1:] > 0) != (harm[:-1] > 0))
        # Beyond the slide's ends the last slice's state goes on, as the next search may reach further.
        zones = list(pairwise([-math.inf, *(x + 0.5 * width)[turns].tolist(), math.inf]))
        driven = zones[0 if harm[0] > 0 else 1 :: 2]
        loads: list[Load] = []
        for high, low in self.pairs:
            start, end = sorted((high.x1, high.x2))
            under = (start < x) & (x < end)
            if high.live:
                spans = [(max(start, a), min(end, b)) for a, b in driven]
                loads += [_part(high, a, b) for a, b in spans if b - a > 1e-6 * (end - start)]
            elif under.any():
                loads.append(high if _pressure(high, x[under]) @ (width * harm)[under] > 0 else low)
            else:
                loads.append(high if any(a < start < b for a, b in driven) else low)
        return self._with(loads) if len(loads) <= limits.MAX_LOADS else result.section


def _pressure(load: Load, x: L.Array) -> L.Array:
    return np.maximum(load.q + (load.end_pressure - load.q) * (x - load.x1) / (load.x2 - load.x1), 0.0)


def _part(load: Load, start: float, end: float) -> Load:
    if [start, end] == sorted((load.x1, load.x2)):
        return load
    q, q2 = _pressure(load, np.array([start, end])).tolist()
    return replace(load, x1=start, x2=end, q=q, q2=q2)


def _loads_on(section: Section, result: Result) -> set[Load]:
    """The loads that bear on a result's slide."""
    left, right = sorted((result.trace[0][0], result.trace[-1][0]))
    return {load for load in section.loads if min(load.x1, load.x2) < right and max(load.x1, load.x2) > left}


def _rough_fs(section: Section, surface: Surface) -> float:
    """By a simplified method, which always has an answer, and on circles in place of any search."""
    model = Model(section)
    if isinstance(surface, str):
        found = [slide.fs for slide in searcher(model, L.BISHOP, "circular").run(model.properties)]
    else:
        method = L.JANBU if isinstance(surface, Polyline) else L.BISHOP
        found = [solve(model, model.properties, cut, method)[0] for cut in given_cuts(model, surface)]
    return min(found, default=L.NO_DRIVE)


class _Trials:
    def __init__(self, method: str, surface: Surface) -> None:
        self.method, self.surface = method, surface
        self.results: dict[Section, Result] = {}
        self.refusals: dict[Section, AnalysisError] = {}

    @property
    def least(self) -> float:
        return min((result.fs for result in self.results.values()), default=math.inf)

    def analysed(self, section: Section) -> Result | None:
        if section not in self.results and section not in self.refusals:
            try:
                self.results[section] = analyse(section, self.method, self.surface)
            except AnalysisError as error:
                self.refusals[section] = error
            limits.check_time()
        return self.results.get(section)

    def descend(self, actions: Actions, result: Result) -> None:
        """Arrange the loads for the slide, and find the slide for the loads, until neither gains."""
        for _ in range(MOST_REARRANGEMENTS):
            section = actions.worst_for(result)
            if _loads_on(section, result) == _loads_on(result.section, result):
                return
            found = self.analysed(section)
            if not found or found.fs > result.fs * (1 - 1e-4):
                return
            result = found

    def worst(self) -> Result:
        """An arrangement with no answer is passed over only if it is the safer, as where nothing drives a slide."""
        for section, error in self.refusals.items():
            if not self.results or _rough_fs(section, self.surface) < 0.9 * self.least:
                raise error
        return next(result for result in self.results.values() if result.fs * (1 - LEAST_GAIN) <= self.least)


def least_safe(cases: list[Actions], method: str, surface: Surface) -> Result:
    """The analysis with the least FS, over the arrangements of each case. `surface` is a search, or a surface."""
    trials = _Trials(method, surface)
    starts = [(actions, section) for actions in cases for section in actions.divided()]
    slow = surface == "noncircular" or (surface == "circular" and METHODS[method] > L.JANBU)
    if slow and len(starts) > MOST_SLOW_STARTS:
        starts = sorted(starts, key=lambda start: _rough_fs(start[1], surface))[:MOST_SLOW_STARTS]
    starts = [(actions, section) for actions in cases for section in actions.extremes] + starts
    found = [(actions, result) for actions, section in starts if (result := trials.analysed(section))]
    for actions, result in found:
        if actions.low != actions.high.loads:
            trials.descend(actions, result)
    return trials.worst()
