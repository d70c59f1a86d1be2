"""Floating circles in random fields. A linear screen picks each sample's likeliest, which are then solved in full."""

from collections.abc import Sequence
from functools import cached_property
from typing import cast

import numpy as np

from xlslope.design.fields.bends import Bends, knots_of
from xlslope.design.fields.problem import FieldProblem
from xlslope.design.fields.screen import Screen
from xlslope.design.slopes.candidates import Batch, Candidates, greedy_order
from xlslope.design.slopes.floating import FloatingProblem
from xlslope.design.slopes.slope_problem import MeanSlope, SlopeProblem
from xlslope.design.slopes.smoothness import is_smooth
from xlslope.reliability.design_points import DesignPoint
from xlslope.reliability.distributions import Array
from xlslope.reliability.joint import Joint
from xlslope.stability.compiled.model import AS_GIVEN, MIRRORED, Slide
from xlslope.stability.kernels import layout as L
from xlslope.stability.kernels import samples as S
from xlslope.stability.kernels.layout import Indices
from xlslope.stability.searches.circle_search import CircleSearch, on_side
from xlslope.stability.searches.stations import station_sets

POOL, KEPT = 6000, 1200
# How many of the screen's likeliest circles are solved: the fewest that serve the pilots.
SOLVED = (4, 12, 36)
BULGES = (0.02, 0.1, 0.2, 0.32, 0.46, 0.62, 0.8, 1.0)
PILOTS = 192
# Where FS is far from linear, this many pilots try every kept circle, and the screen may miss their FS by this share.
AUDITED, MISSED, MOST_GUARDS = 48, 0.01, 8


def _pool(mean: MeanSlope) -> list[Slide]:
    """A grid of circles, without those too safe at the means ever to govern."""
    model, found = mean.model, []
    search = CircleSearch(model, L.BISHOP)
    depths = np.vstack((np.column_stack((BULGES, np.zeros(len(BULGES)))), search.depths[search.depths[:, 1] > 0]))
    for side in (AS_GIVEN, MIRRORED):
        stations = on_side(station_sets(model, True)[0], side)
        values = search.scan(mean.properties, stations, side, depths)
        depth, toe, crest = np.nonzero(values < L.NO_DRIVE)
        columns = stations[toe], stations[crest], *depths[depth].T, np.full(len(toe), side), values[depth, toe, crest]
        found.append(np.column_stack(columns))
    trials = np.concatenate(found)
    trials = trials[np.argsort(trials[:, L.VALUE], kind="stable")]
    trials = trials[trials[:, L.VALUE] < 2.5 * trials[:1, L.VALUE].max(initial=0.0)]
    if len(trials) > POOL:  # the least safe half, and an even choice of the rest
        trials = np.vstack(
            (trials[: POOL // 2], trials[np.linspace(POOL // 2, len(trials) - 1, POOL // 2).astype(int)])
        )
    return [*search.run(mean.properties, 0.5), *filter(None, map(search.slide, trials))]


class CircleFieldProblem(FieldProblem):
    """Every sample tries the screen's likeliest circles, and the `guards`, which the screen was seen to overlook."""

    solved = SOLVED[0]
    guards: Indices = np.empty(0, dtype=np.int64)

    @property
    def has_random_dip(self) -> bool:
        """Each dip has a narrow slide of its own, and the pilots meet few of them."""
        return any(self.targets[place].kind == "dip" for place in self.joint.random)

    def _uniform(self, joint: Joint) -> SlopeProblem:
        return FloatingProblem(self.mean, joint)

    def _reachable(self) -> list[Slide]:
        return _pool(self.mean) + ([] if is_smooth(self.mean.model.section) else self._modes())

    def _modes(self) -> list[Slide]:
        """The slides that govern where the soils are uniform, with each variable in turn far from its median."""
        return cast(FloatingProblem, self.uniform).modes

    def _use(self, slides: list[Slide], screen: Screen, descent_band: float = 0.0) -> None:
        self.screen, first = screen, -1 if len(self.guards) or self.solved > SOLVED[0] else 1
        self.candidates = Candidates(self.model, self.method, slides, first, 0.25, descent_band)

    def _choose(self, slides: list[Slide]) -> None:
        """Keep the circles likeliest to fail and those least safe on average, then add the pilot samples' own."""
        pool, rng = self._resliced([slide for slide in slides if slide.circular]), np.random.default_rng(0)
        fs, matrix = self._linearised(pool)
        batches = [self._draw(rng, self.block_size) for _ in range(-(-PILOTS // self.block_size))]
        squares = sum(((matrix @ (batch.inputs - self.base[self.slots]).T) ** 2).sum(axis=1) for batch in batches)
        spread = np.sqrt(squares / (len(batches) * self.block_size)) + 1e-9
        ranks = [np.argsort(np.argsort(np.log(np.maximum(fs, 1e-9)) - reach * spread)) for reach in (0.5, 2.0, 4.0)]
        rank = np.minimum.reduce(ranks)
        # Dense where a circle is likely to govern, and ever thinner beyond.
        kept = np.argsort(rank * rng.uniform(0.05, 1, len(rank)), kind="stable")[: KEPT - PILOTS]
        slides = [pool[k] for k in kept]
        self._use(slides, self._screen(fs[kept], matrix[kept]))
        if not is_smooth(self.model.section):
            self._audit(rng, self._resliced([slide for slide in self._modes() if slide.circular]))
            batches = [self._scattered(rng, PILOTS // 2, self._centres()), self._draw(rng, PILOTS // 2)]
        own, gains = self._descents(batches)
        band = min(max(1.3 * float(np.quantile(gains or [0.0], 0.95)), 0.003), 0.15)
        self._add(own, band)

    def _add(self, slides: list[Slide], descent_band: float = 0.0) -> None:
        screen = self.screen.extended(*self._linearised(slides)) if slides else self.screen
        slides = [*self.candidates.slides, *slides]
        self._use(slides, self.bends.applied(screen, self.model, slides), descent_band)

    @cached_property
    def bends(self) -> Bends:
        if is_smooth(self.model.section):
            return Bends()
        probes, starts = [], np.cumsum([0, *self.widths])
        for place, variable in enumerate(self.variables):
            if variable.varies and self.widths[place] and variable.name not in self.grids.slots:
                knots = knots_of(self.targets[place].kind)
                inputs = np.tile(self.base[self.slots], (len(knots), 1))
                values = self.targets[place].to_property(
                    np.clip(variable.marginal.from_normal(knots), *self.targets[place].bounds)
                )
                inputs[:, starts[place] : starts[place + 1]] = values[:, None]
                probes.append((int(starts[place]), Batch(self.base, self.slots, inputs, np.ones(len(knots)))))
        return Bends(probes)

    def _audit(self, rng: np.random.Generator, modes: list[Slide]) -> None:
        """Search a few wide samples and a few near failure, solve every circle there, and note those overlooked."""
        wide = 2 * rng.standard_normal((self.joint.dimension, AUDITED // 2))
        near = self._points_round(rng, AUDITED // 2, self._centres())
        batch = self.batch(self.joint.values(np.hstack((wide, near))))
        # Bishop's search is several times quicker than one that balances moments and forces, and finds the same slides.
        rigorous = self.method % L.SEARCHING in (L.SPENCER, L.MORGENSTERN_PRICE)
        search = CircleSearch(self.model, L.BISHOP) if rigorous else self.search
        found = [search.run(batch.properties(pilot), 0.05)[:3] for pilot in range(AUDITED)]
        self._add([*modes, *(slide for slides in found for slide in slides)])
        fs = self.candidates.each(batch)
        excess = np.minimum(fs / np.maximum(fs.min(axis=0), 0.05) - 1, 1.0) * (fs.min(axis=0) < L.NO_DRIVE)
        ranked = np.take_along_axis(excess, self.screen.likeliest(batch, SOLVED[-1]).T, axis=0)
        self.solved = next((n for n in SOLVED if (ranked[:n].min(axis=0) > MISSED).mean() < 0.1), SOLVED[-1])
        if self.has_random_dip:
            self.solved = SOLVED[-1]
        missed = ranked[: self.solved].min(axis=0)
        if missed.max() > MISSED:
            self.guards = np.array(greedy_order(np.minimum(excess, missed), MISSED)[:MOST_GUARDS])
        self._use(list(self.candidates.slides), self.screen)

    def _draw(self, rng: np.random.Generator, count: int) -> Batch:
        return self.batch(self.joint.values(rng.standard_normal((self.joint.dimension, count))))

    def _points_round(self, rng: np.random.Generator, count: int, centres: Sequence[DesignPoint]) -> Array:
        """Points scattered over the limit state round the centres, and most of them round the nearest."""
        u = rng.standard_normal((self.joint.dimension, count))
        if centres[0].bound:
            return 2 * u
        weights = np.exp(0.5 * (centres[0].beta ** 2 - np.array([centre.beta for centre in centres]) ** 2))
        for column, number in zip(u.T, rng.choice(len(centres), count, p=weights / weights.sum()), strict=True):
            along = centres[number].towards_failure
            column += centres[number].u - along * (along @ column)
        return u

    def _scattered(self, rng: np.random.Generator, count: int, centres: Sequence[DesignPoint]) -> Batch:
        return self.batch(self.joint.values(self._points_round(rng, count, centres)))

    def _descents(self, batches: list[Batch]) -> tuple[list[Slide], list[float]]:
        """Each pilot's own circle, and the share by which it beats those kept."""
        own, gains = [], []
        for batch in batches:
            for sample, outcome in enumerate(self._on_circles(batch)[:PILOTS]):
                slide = self.search.refine(batch.properties(sample), self.candidates.slides[int(outcome[S.WINNER])])
                if slide and slide.fs > 0:
                    own.append(slide)
                    gains.append(outcome[S.FS] / slide.fs - 1)
        return own, gains

    def _on_circles(self, batch: Batch) -> Array:
        choices = self.screen.likeliest(batch, self.solved)
        if not len(self.guards):
            return self.candidates.outcomes(batch, choices)
        guards = np.broadcast_to(self.guards, (len(choices), len(self.guards)))
        return self.candidates.outcomes(batch, np.hstack((choices, guards)))

    def outcomes(self, batch: Batch) -> Array:
        return self._on_circles(batch)
