"""The least safe arrangement of a slope's actions.

A permanent load is one source, so all of it takes its high value or its low one. A variable load is free, so it acts
only where it drives the slide.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, product
from typing import Any

import numpy as np

from xlslope import limits
from xlslope.errors import AnalysisError
from xlslope.stability.analysis import analyse, searcher, solve
from xlslope.stability.compiled.model import Model
from xlslope.stability.given.slide import given_cuts
from xlslope.stability.kernels import layout as L
from xlslope.stability.result import Result
from xlslope.stability.section import LineLoad, Load, Section
from xlslope.stability.surfaces import METHODS, Polyline, Surface

MOST_DIVISIONS, MOST_SLOW_STARTS, MOST_REARRANGEMENTS = 12, 4, 6
MOST_CHOICES = 4
LEAST_GAIN = 1e-5


@dataclass(frozen=True)
class Actions:
    """`high` has every load at its unfavourable value. `low` holds its loads, then its line loads, when favourable."""

    high: Section
    low: tuple[Load | LineLoad, ...]

    @property
    def pairs(self) -> list[tuple[Any, Any]]:
        return list(zip((*self.high.loads, *self.high.line_loads), self.low, strict=True))

    @property
    def vary(self) -> bool:
        return any(high != low for high, low in self.pairs)

    def _with(self, loads: Sequence[Load | LineLoad]) -> Section:
        """A line load of 0 stays, so that each keeps its place in the property vector."""
        return replace(
            self.high,
            loads=tuple(load for load in loads if isinstance(load, Load) and load.magnitude),
            line_loads=tuple(load for load in loads if isinstance(load, LineLoad)),
        )

    @property
    def extremes(self) -> list[Section]:
        return [self.high, self._with(self.low)] if self.vary else [self.high]

    def _line_load_choices(self) -> Iterator[Section]:
        """Every choice of a few line loads. Of many, those that lean one way, as they drive the slides that way."""
        spread, pairs = self.high.loads, self.pairs[len(self.high.loads) :]
        varied = sum(high != low for high, low in pairs)
        if varied > MOST_CHOICES:
            leans = [round(math.cos(math.radians(high.angle)), 9) for high, _ in pairs]
            for side in (1, -1) if any(leans) else ():
                yield self._with([*spread, *(pair[side * lean < 0] for lean, pair in zip(leans, pairs, strict=True))])
        elif varied:
            yield from (self._with([*spread, *chosen]) for chosen in product(*map(dict.fromkeys, pairs)))

    def divided(self) -> Iterator[Section]:
        """Loads drive a slide on its crest's side of some point, and hold it on the other."""
        yield from self._line_load_choices()
        middles = [0.5 * sum(_span(load)) for load in self.low]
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
        loads: list[Load | LineLoad] = []
        for high, low in self.pairs[: len(self.high.loads)]:
            start, end = sorted((high.x1, high.x2))
            under = (start < x) & (x < end)
            if high.live:
                spans = [(max(start, a), min(end, b)) for a, b in driven]
                loads += [_part(high, a, b) for a, b in spans if b - a > 1e-6 * (end - start)]
            elif under.any():
                loads.append(high if _pressure(high, x[under]) @ (width * harm)[under] > 0 else low)
            else:
                loads.append(high if any(a < start < b for a, b in driven) else low)
        if len(loads) > limits.MAX_LOADS:
            return result.section
        for number, (high, low) in enumerate(self.pairs[len(self.high.loads) :]):
            gain = _gain(result, number, low.P, high.P)
            if not gain:
                angle, along = math.radians(high.angle), 1 if result.direction == "right" else -1
                gain = math.sin(angle) * float(np.interp(high.x, x, harm)) - along * math.cos(angle)
            loads.append(high if gain < 0 else low)
        return self._with(loads)


def _gain(result: Result, line_load: int, before: float, after: float) -> float:
    """What a slide's FS gains as one line load changes; 0 if it is beyond the slide, or the method cannot tell."""
    model, found = result.model, []
    for force in (before, after):
        properties = model.properties.copy()
        properties[model.slots.line_loads + L.LINE_LOAD_SLOTS * line_load + L.FORCE] = force
        found.append(solve(model, properties, result.slide.cut, METHODS[result.method])[0])
    return found[1] - found[0] if max(found) <= L.NO_DRIVE else 0.0


def _span(load: Load | LineLoad) -> tuple[float, float]:
    return (load.x, load.x) if isinstance(load, LineLoad) else (min(load.x1, load.x2), max(load.x1, load.x2))


def _pressure(load: Load, x: L.Array) -> L.Array:
    return np.maximum(load.q + (load.end_pressure - load.q) * (x - load.x1) / (load.x2 - load.x1), 0.0)


def _part(load: Load, start: float, end: float) -> Load:
    if [start, end] == sorted((load.x1, load.x2)):
        return load
    q, q2 = _pressure(load, np.array([start, end])).tolist()
    return replace(load, x1=start, x2=end, q=q, q2=q2)


def _loads_on(section: Section, result: Result) -> set[Load | LineLoad]:
    """The loads that bear on a result's slide."""
    left, right = sorted((result.trace[0][0], result.trace[-1][0]))
    # A search is drawn to a slide that ends at a line load.
    hair = 1e-3 * (right - left)
    spread = {load for load in section.loads if _span(load)[0] < right and _span(load)[1] > left}
    return {*spread, *(load for load in section.line_loads if left - hair < load.x < right + hair)}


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
        if actions.vary:
            trials.descend(actions, result)
    return trials.worst()
