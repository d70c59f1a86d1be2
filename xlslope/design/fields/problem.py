"""A slope in random fields. A linear screen picks each sample's likeliest circles, which are then solved in full."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from xlslope.design.fields.grids import Region, lay_grids
from xlslope.design.fields.screen import Screen, gradients
from xlslope.design.slopes.binding import STRENGTHS
from xlslope.design.slopes.candidates import Batch, Candidates
from xlslope.design.slopes.floating import FloatingProblem
from xlslope.design.slopes.slope_problem import MeanSlope, SlopeProblem
from xlslope.errors import InputError
from xlslope.limits import check_time
from xlslope.reliability.design_points import DesignPoint
from xlslope.reliability.distributions import Array
from xlslope.reliability.joint import Correlation, Joint
from xlslope.reliability.variables import Variable
from xlslope.stability.compiled.model import AS_GIVEN, MIRRORED, Model, Slide
from xlslope.stability.kernels import layout as L
from xlslope.stability.kernels import samples as S
from xlslope.stability.kernels.layout import Indices
from xlslope.stability.searches.circle_search import CircleSearch, on_side
from xlslope.stability.searches.stations import station_sets
from xlslope.stability.surfaces import METHODS

POOL, KEPT, SOLVED = 6000, 1200, 4
BULGES = (0.02, 0.1, 0.2, 0.32, 0.46, 0.62, 0.8, 1.0)
MOST_SLICES = 400
PILOTS = 192
MOST_CENTRES = 64
# The screen's β is not trusted beyond this. A bound is checked on fields this many times as variable.
FARTHEST_SCREENED, INFLATION = 20.0, 4.0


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


def _region(slides: Sequence[Slide], margin: float) -> Region:
    ends = np.abs([slide.cut[L.HEAD, [L.TOE_X, L.CREST_X]] for slide in slides])
    bottom = min(slide.cut[L.Y, : slide.count].min() for slide in slides)
    arc = max((slide.cut[L.WIDTH, : slide.count] / slide.cut[L.COS, : slide.count]).sum() for slide in slides)
    return Region(ends.min() - margin, ends.max() + margin, bottom - margin, arc + 2 * margin)


class FieldProblem(SlopeProblem):
    plain_budget, pilot_samples = 60_000, 4_096

    def __init__(self, mean: MeanSlope, variables: Sequence[Variable], correlations: Sequence[Correlation]) -> None:
        options, critical = mean.options, mean.result.slide
        if not options.circular:
            raise InputError("random fields need a circular surface. Clear scale_x and scale_y, or use search=circular")
        pool = _pool(mean) if options.floating else mean.masses(mean.model)
        correlated = {name.casefold() for *names, rho in correlations for name in map(str, names) if rho}
        grids = lay_grids(
            mean.model, variables, mean.targets, correlated, _region(pool, 0.1 * mean.model.size), options
        )
        super().__init__(mean, Joint(variables, correlations, grids.fields, options.between_normals))
        # The screen reads the field at one point of a slice, so a slice must not be longer than the field's detail.
        section, wanted = mean.model.section, math.ceil(_region([critical], 0).arc / (2 * grids.finest))
        slices = max(section.settings.slices, min(wanted, MOST_SLICES))
        self.model = Model(replace(section, settings=replace(section.settings, slices=slices)))
        self.model.geometry.grids[:] = grids.table
        self.model.geometry.options[L.HAS_FIELDS] = 1.0

        places = [grids.slots.get(v.name, target.slots) for v, target in zip(variables, self.targets, strict=True)]
        self.widths = [len(place) for place in places]
        self.slots = np.array([slot for place in places for slot in place], dtype=np.int64)
        self.base = np.concatenate((self.base, np.zeros(sum(map(len, grids.slots.values())))))
        self.base[self.slots] = np.repeat([self.base[t.slots[0]] if t.slots else 0 for t in self.targets], self.widths)
        self.is_strength = np.repeat([target.kind in STRENGTHS for target in self.targets], self.widths)
        self.correlations = correlations
        self.search = CircleSearch(self.model, METHODS[options.method])
        self._choose(self._resliced(pool))

    @property
    def block_size(self) -> int:
        return min(max((1 << 19) // self.joint.dimension, 4), 256)

    def _resliced(self, pool: list[Slide]) -> list[Slide]:
        if self.model.section.settings.slices == self.mean.model.section.settings.slices:
            return pool
        if not isinstance(self.options.surface, str):
            return self.mean.masses(self.model)
        return [fine for slide in pool if slide.recipe is not None and (fine := self.search.slide(slide.recipe))]

    def _linearised(self, slides: Sequence[Slide]) -> tuple[Array, Any]:
        uniform = self.slots[self.slots < len(self.model.properties)]
        return gradients(self.model, slides, self.base, self.slots, uniform, self.method)

    def _use(self, slides: list[Slide], fs: Array, matrix: Any, descent_band: float = 0.0) -> None:
        self.fs, self.matrix = fs, matrix
        self.screen = Screen(fs, matrix, self.base[self.slots], self.is_strength)
        first = 1 if self.options.floating else len(slides)
        self.candidates = Candidates(self.model, self.method, slides, first, 0.25, descent_band)

    def _choose(self, pool: list[Slide]) -> None:
        """Keep the circles likeliest to fail and those least safe on average, then add the pilot samples' own."""
        fs, matrix = self._linearised(pool)
        if not self.options.floating:
            self._use(pool, fs, matrix)
            return
        rng = np.random.default_rng(0)
        batches = [self._draw(rng, self.block_size) for _ in range(-(-PILOTS // self.block_size))]
        squares = sum(((matrix @ (batch.inputs - self.base[self.slots]).T) ** 2).sum(axis=1) for batch in batches)
        spread = np.sqrt(squares / (len(batches) * self.block_size)) + 1e-9
        ranks = [np.argsort(np.argsort(np.log(np.maximum(fs, 1e-9)) - reach * spread)) for reach in (0.5, 2.0, 4.0)]
        rank = np.minimum.reduce(ranks)
        # Dense where a circle is likely to govern, and ever thinner beyond.
        kept = np.argsort(rank * rng.uniform(0.05, 1, len(rank)), kind="stable")[: KEPT - PILOTS]
        slides, fs, matrix = [pool[k] for k in kept], fs[kept], matrix[kept]
        self._use(slides, fs, matrix)
        own, gains = self._descents(batches)
        if own:
            more = self._linearised(own)
            fs, matrix = np.concatenate((fs, more[0])), sparse.vstack((matrix, more[1]), format="csr")
        self._use(slides + own, fs, matrix, min(max(1.3 * float(np.quantile(gains or [0.0], 0.95)), 0.003), 0.15))

    def _draw(self, rng: np.random.Generator, count: int) -> Batch:
        return self.batch(self.joint.values(rng.standard_normal((self.joint.dimension, count))))

    def _descents(self, batches: list[Batch]) -> tuple[list[Slide], list[float]]:
        """Each pilot's own circle, and the share by which it beats those kept."""
        own, gains = [], []
        for batch in batches:
            for sample, outcome in enumerate(self.outcomes(batch)[:PILOTS]):
                slide = self.search.refine(batch.properties(sample), self.candidates.slides[int(outcome[S.WINNER])])
                if slide and slide.fs > 0:
                    own.append(slide)
                    gains.append(outcome[S.FS] / slide.fs - 1)
        return own, gains

    def outcomes(self, batch: Batch) -> Array:
        choices = self.screen.likeliest(batch, SOLVED) if self.options.floating else None
        return self.candidates.outcomes(batch, choices)

    def _linear_state(self, circles: Indices, u: Array) -> tuple[Array, Array]:
        """The screen's margin N − M/model_factor of each circle at its own column of `u`, and its gradient."""
        z = self.joint.normals(u)
        here = self.batch(self.joint.from_normals(z, u.shape[1]))
        ahead = self.batch(self.joint.from_normals({place: row + 1e-4 for place, row in z.items()}, u.shape[1]))
        rows, change = self.matrix[circles].toarray(), here.inputs - self.base[self.slots]
        loads = 1 - (rows * change)[:, ~self.is_strength].sum(axis=1)
        rows *= np.where(self.is_strength, self.fs[circles, None], here.limits[:, None])
        margins = self.fs[circles] - here.limits + (rows * change).sum(axis=1)
        parts = np.split((rows * (ahead.inputs - here.inputs)).T * 1e4, np.cumsum(self.widths)[:-1])
        by_normal = {place: parts[place] if row.ndim == 2 else parts[place].sum(axis=0) for place, row in z.items()}
        for place in z:
            if not self.targets[place].slots:
                by_normal[place] = -loads * (ahead.limits - here.limits) * 1e4
        return margins, self.joint.adjoint(by_normal)

    def _circle_design_points(self, circles: Indices, iterations: int) -> tuple[Array, Array]:
        """Each circle's β, and its direction towards failure."""
        u = np.zeros((self.joint.dimension, len(circles)))
        for _ in range(iterations):
            check_time()
            margins, gradient = self._linear_state(circles, u)
            norm = np.sqrt((gradient**2).sum(axis=0)) + 1e-300
            betas = np.clip((margins - (gradient * u).sum(axis=0)) / norm, -FARTHEST_SCREENED, FARTHEST_SCREENED)
            towards = -gradient / norm
            u = betas * towards
        return betas, towards

    def bound(self) -> DesignPoint | None:
        """No field is weaker than a soil that is uniform at its weakest, so a bound for uniform soils holds here."""
        rng, dimension = np.random.default_rng(0), self.joint.dimension
        margins = self.margin_at(INFLATION * rng.standard_normal((dimension, self.block_size)))
        if not ((margins < 0).all() or (margins >= 0).all()):
            return None
        variables = [replace(variable, scale_x=None, scale_y=None) for variable in self.joint.variables]
        joint = Joint(variables, self.correlations, between_normals=self.options.between_normals)
        uniform = (FloatingProblem if self.options.floating else SlopeProblem)(self.mean, joint)
        return uniform.bound() or super().bound()

    def _find_design_points(self, thorough: bool) -> list[DesignPoint]:
        """Those of the screen's circles that point different ways. They only serve as centres for sampling."""
        count, size = len(self.fs), self.block_size
        chunks = np.array_split(np.arange(count), -(-count // size))
        rough = np.concatenate([self._circle_design_points(chunk, 2)[0] for chunk in chunks])
        if rough.min() >= FARTHEST_SCREENED:
            return [DesignPoint(FARTHEST_SCREENED, np.zeros(self.joint.dimension), bound=True)]
        order = np.argsort(rough)
        order = order[rough[order] < rough.min() + 1.5] if rough.min() > 0 else order[:1]
        order = order[np.unique(np.linspace(0, 1, min(len(order), 4 * size, 384)) ** 2 * (len(order) - 1)).astype(int)]
        points: list[DesignPoint] = []
        for chunk in np.array_split(order, -(-len(order) // size)):
            betas, towards = self._circle_design_points(chunk, 5)
            for beta, direction in zip(betas, towards.T.copy(), strict=True):
                # Centres closer than about one standard deviation would sample the same ground.
                if all(2 * beta**2 * (1 - direction @ point.towards_failure) > 0.6 for point in points):
                    points.append(DesignPoint(float(beta), direction))
        return sorted(points, key=lambda point: point.beta)[:MOST_CENTRES]
