"""The lines of a section as the analysis sees them, for drawing. Each is an array of x, y rows, or None."""

from dataclasses import dataclass

import numpy as np

from xlslope.stability.compiled.model import Model
from xlslope.stability.kernels.layout import Array

LOAD_HEIGHT = 0.08  # of the section's size, for the largest load


@dataclass(frozen=True)
class Outline:
    model: Model

    def line(self, row: int) -> Array:
        """A row of the strips: the ground, each further soil's top, the base, the water."""
        strips = self.model.strips
        heights = np.column_stack((strips.left[row], strips.right[row])).ravel()
        return np.column_stack((np.repeat(strips.edges, 2)[1:-1], heights)) + self.model.origin

    def top(self, soil: int) -> Array:
        return self.line(soil)

    @property
    def water(self) -> Array | None:
        return self.line(-1) if self.model.section.water else None

    @property
    def base(self) -> Array | None:
        return None if self.model.section.settings.base is None else self.line(-2)[[0, -1]]

    @property
    def loads(self) -> Array | None:
        """The total pressure, drawn above the ground."""
        ground, edges = self.line(0), self.model.strips.edges + self.model.origin[0]
        middle, pressure = np.repeat(0.5 * (edges[1:] + edges[:-1]), 2), np.zeros(len(ground))
        for load in self.model.section.loads:
            along = load.q + (load.end_pressure - load.q) * (ground[:, 0] - load.x1) / (load.x2 - load.x1)
            pressure += along * ((middle - load.x1) * (middle - load.x2) < 0)
        if not (loaded := np.flatnonzero(np.repeat(pressure[::2] + pressure[1::2], 2) > 0)).size:
            return None
        span = slice(loaded[0], loaded[-1] + 1)
        raised = ground[span] + np.outer(pressure[span] / pressure.max(), (0, LOAD_HEIGHT * self.model.size))
        return np.vstack((ground[loaded[0]], raised, ground[loaded[-1]]))

    @property
    def reinforcement(self) -> Array | None:
        """One stroke: out and back along each layer, from its end at the face."""
        section, points = self.model.section, []
        x, y = np.array(section.ground).T
        for layer in sorted(section.reinforcement, key=lambda layer: (layer.name, layer.y)):
            face, far = sorted((layer.x1, layer.x2), key=lambda end: float(np.interp(end, x, y)))
            points += [(face, layer.y), (far, layer.y), (face, layer.y)]
        return np.array(points) if points else None
