"""The lines of a section as the analysis sees them, for drawing. Each is an array of x, y rows, or None."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xlslope.stability.compiled.model import Model
from xlslope.stability.compiled.strips import Strips, split
from xlslope.stability.kernels.layout import HAIR, Array, Indices
from xlslope.stability.parts.soil import IMPENETRABLE, MOHR_COULOMB
from xlslope.stability.results import soil_shapes
from xlslope.stability.section import Support

LOAD_HEIGHT = 0.08  # of the section's size, for the largest load
ARROW_LENGTH = 0.25  # of the section's size, for the largest line load


def bonded_length(support: Support) -> Array | None:
    """Its two ends, where a member is bonded along only part of its length."""
    if not support.bond_length or support.bond_length >= support.length:
        return None
    head, end = np.array([(support.x1, support.y1), (support.x2, support.y2)])
    return np.array([end + (head - end) * support.bond_length / support.length, end])


@dataclass(frozen=True)
class Outline:
    model: Model

    @cached_property
    def strips(self) -> Strips:
        """The analysis makes some impenetrable soil part of the base. A drawing shows it as the soil that it is."""
        model, soils = self.model, self.model.section.soils
        if all(soil.model != IMPENETRABLE for soil in soils):
            return model.strips
        soils = tuple(replace(soil, model=MOHR_COULOMB) if soil.model == IMPENETRABLE else soil for soil in soils)
        return split(replace(model.section, soils=soils), model.origin, model.size)

    def _across(self, left: Array, right: Array) -> Array:
        x = np.repeat(self.strips.edges, 2)[1:-1]
        return np.column_stack((x, np.column_stack((left, right)).ravel())) + self.model.origin

    def line(self, row: int) -> Array:
        """A row of the strips: the ground, each further layer's top, the base, the water."""
        return self._across(self.strips.left[row], self.strips.right[row])

    def area(self, soil: int) -> list[Array]:
        """Closed rings: anticlockwise round the soil, and clockwise round its holes."""
        rings = soil_shapes.rings(self.strips, soil, 100 * HAIR * self.model.size)
        return [ring + self.model.origin for ring in rings]

    def tops(self, soil: int) -> list[Array]:
        """A layer's top or, where there are regions, each line along which the soil meets another or the air."""
        if not self.model.section.regions:
            return [self.line(soil)]
        lines = soil_shapes.boundaries(self.strips, soil, 100 * HAIR * self.model.size)
        return [line + self.model.origin for line in lines]

    @property
    def water(self) -> Array | None:
        return self.line(-1) if self.model.section.water else None

    @property
    def further_water(self) -> list[Array]:
        """One for each of the section's `water_lines`."""
        lines = self.strips.other_water[: len(self.model.section.water_lines)]
        return [self._across(*heights) for heights in lines]

    @property
    def drawdown(self) -> Array | None:
        return self._across(*self.strips.other_water[-1]) if self.model.section.drawdown else None

    @property
    def pore_points(self) -> Array | None:
        """The convex outline of the points at which pore pressures are given."""
        if not (pores := self.model.section.pore_pressures):
            return None
        from scipy.spatial import ConvexHull

        points = pores.points[:, :2]
        corners = points[ConvexHull(points - self.model.origin).vertices]
        return np.vstack((corners, corners[:1]))

    @property
    def pore_mesh(self) -> tuple[Array, Indices] | None:
        """Rows of x, y and u, and the triangles on which the analysis interpolates between them."""
        if not self.model.mesh:
            return None
        corners = self.model.mesh.triangles[:, :9].reshape(-1, 3)
        _, first, numbers = np.unique(corners[:, 0] + 1j * corners[:, 1], return_index=True, return_inverse=True)
        return corners[first] + (*self.model.origin, 0.0), numbers.reshape(-1, 3)

    @property
    def base(self) -> Array | None:
        section = self.model.section
        if section.base or section.zoned:
            return self.line(-2)
        return None if section.settings.base is None else self.line(-2)[[0, -1]]

    @property
    def loads(self) -> Array | None:
        """The total pressure, drawn above the ground."""
        ground, edges = self.line(0), self.strips.edges + self.model.origin[0]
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
    def line_loads(self) -> list[Array]:
        """The tip and the tail of each load's arrow, which lies in the air: a pull has its tail on the ground."""
        ground, arrows = self.line(0), []
        loads = [load for load in self.model.section.line_loads if load.P]
        for load in loads:
            on_step = ground[np.abs(ground[:, 0] - load.x) < 100 * HAIR * self.model.size, 1]
            point = np.array([load.x, on_step.max() if on_step.size else np.interp(load.x, *ground.T)])
            length = ARROW_LENGTH * self.model.size * (0.5 + 0.5 * load.P / max(each.P for each in loads))
            along = length * np.array([math.cos(math.radians(load.angle)), math.sin(math.radians(load.angle))])
            behind, ahead = (y - np.interp(x, *ground.T) for x, y in (point - along, point + along))
            arrows.append(np.array([point + along, point] if ahead > behind else [point, point - along]))
        return arrows

    @property
    def layers(self) -> list[Array]:
        """Each layer of reinforcement, from its end at the face."""
        section, found = self.model.section, []
        x, y = np.array(section.ground).T
        for layer in sorted(section.reinforcement, key=lambda layer: (layer.name, layer.y)):
            face, far = sorted((layer.x1, layer.x2), key=lambda end: float(np.interp(end, x, y)))
            found.append(np.array([(face, layer.y), (far, layer.y)]))
        return found
