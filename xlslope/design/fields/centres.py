"""Design points of a screen's surfaces. They only serve as centres for sampling."""

from dataclasses import dataclass

import numpy as np

from xlslope.design.fields.screen import Screen
from xlslope.design.slopes.slope_problem import SlopeProblem
from xlslope.limits import check_time
from xlslope.reliability.design_points import DesignPoint
from xlslope.reliability.distributions import Array
from xlslope.stability.kernels.layout import Indices

MOST_CENTRES = 64
# The screen's β is not trusted beyond this.
FARTHEST_SCREENED = 20.0


@dataclass(frozen=True)
class Centres:
    """`widths` counts each variable's inputs."""

    problem: SlopeProblem
    screen: Screen
    widths: list[int]

    def _linear_state(self, surfaces: Indices, u: Array) -> tuple[Array, Array]:
        """The screen's margin N − M/model_factor of each surface at its own column of `u`, and its gradient."""
        z = self.problem.joint.normals(u)
        here = self.problem.batch(self.problem.joint.from_normals(z, u.shape[1]))
        ahead = self.problem.batch(
            self.problem.joint.from_normals({place: row + 1e-4 for place, row in z.items()}, u.shape[1])
        )
        rows, change = self.screen.matrix[surfaces].toarray(), here.inputs - self.screen.reference
        loads = 1 - (rows * change)[:, np.logical_not(self.screen.is_strength)].sum(axis=1)
        rows *= np.where(self.screen.is_strength, self.screen.fs[surfaces, None], here.limits[:, None])
        margins = self.screen.fs[surfaces] - here.limits + (rows * change).sum(axis=1)
        parts = np.split((rows * (ahead.inputs - here.inputs)).T * 1e4, np.cumsum(self.widths)[:-1])
        by_normal = {place: parts[place] if row.ndim == 2 else parts[place].sum(axis=0) for place, row in z.items()}
        for place in z:
            if not self.problem.targets[place].slots:
                by_normal[place] = -loads * (ahead.limits - here.limits) * 1e4
        return margins, self.problem.joint.adjoint(by_normal)

    def _own_design_points(self, surfaces: Indices, iterations: int) -> tuple[Array, Array]:
        """Each surface's β, and its direction towards failure."""
        u = np.zeros((self.problem.joint.dimension, len(surfaces)))
        for _ in range(iterations):
            check_time()
            margins, gradient = self._linear_state(surfaces, u)
            norm = np.sqrt((gradient**2).sum(axis=0)) + 1e-300
            betas = np.clip((margins - (gradient * u).sum(axis=0)) / norm, -FARTHEST_SCREENED, FARTHEST_SCREENED)
            towards = -gradient / norm
            u = betas * towards
        return betas, towards

    def design_points(self) -> list[DesignPoint]:
        """Those that point different ways, nearest first."""
        count, size = len(self.screen.fs), self.problem.block_size
        chunks = np.array_split(np.arange(count), -(-count // size))
        rough = np.concatenate([self._own_design_points(chunk, 2)[0] for chunk in chunks])
        if rough.min() >= FARTHEST_SCREENED:
            return [DesignPoint(FARTHEST_SCREENED, np.zeros(self.problem.joint.dimension), bound=True)]
        order = np.argsort(rough)
        order = order[rough[order] < rough.min() + 1.5] if rough.min() > 0 else order[:1]
        order = order[np.unique(np.linspace(0, 1, min(len(order), 4 * size, 384)) ** 2 * (len(order) - 1)).astype(int)]
        points: list[DesignPoint] = []
        for chunk in np.array_split(order, -(-len(order) // size)):
            betas, towards = self._own_design_points(chunk, 5)
            for beta, direction in zip(betas, towards.T.copy(), strict=True):
                # Centres closer than about one standard deviation would sample the same ground.
                if all(2 * beta**2 * (1 - direction @ point.towards_failure) > 0.6 for point in points):
                    points.append(DesignPoint(float(beta), direction))
        return sorted(points, key=lambda point: point.beta)[:MOST_CENTRES]
