"""One frame for a section, its mirror image and its moved copies.

The non-circular search is a long chain of comparisons, and a tie that rounding breaks the other way can lead it to
another slide. In this frame those copies are the same numbers, so they get the same answer.
"""

import math
from dataclasses import replace

import numpy as np

from xlslope.stability.compiled.model import Model, Slide
from xlslope.stability.kernels import layout as L
from xlslope.stability.kernels import polylines
from xlslope.stability.kernels.layout import Array
from xlslope.stability.section import Section
from xlslope.stability.transform import moved

DIGITS = 11


def _moved(model: Model, mirrored: bool) -> Section:
    section, decimals = model.section, DIGITS - math.ceil(math.log10(model.size))
    origin, datum = section.right if mirrored else section.left, float(model.origin[1])
    return moved(
        replace(section, pore_pressures=None),
        lambda x: round(origin - x if mirrored else x - origin, decimals) + 0.0,
        lambda y: round(y - datum, decimals) + 0.0,
        mirrored,
    )


class Frame:
    """`model` serves for geometry alone. It takes the original's property vectors, once they are `carried`."""

    def __init__(self, original: Model) -> None:
        def shape(section: Section) -> tuple[object, ...]:
            spans = [sorted((load.x1, load.x2)) for load in section.loads]
            spans += [sorted((bar.x1, bar.x2)) for bar in section.reinforcement]
            members = [(one.x1, one.x2) for one in section.supports], [load.x for load in section.line_loads]
            zones = [region.points for region in section.regions], section.base, section.drawdown
            return section.ground, section.water, [soil.top for soil in section.soils], spans, members, zones

        same, mirrored = _moved(original, False), _moved(original, True)
        self.original, self.mirrored = original, shape(mirrored) < shape(same)
        self.model = Model(mirrored if self.mirrored else same, original.mesh, self.mirrored)

    def carried(self, properties: Array) -> Array:
        """Directions turn with the section."""
        if not self.mirrored:
            return properties
        turned, slots = properties.copy(), self.original.slots
        for number, soil in enumerate(self.original.section.soils):
            if soil.uses("dip"):
                turned[L.FIRST_SOIL + number * L.SOIL_SLOTS + L.DIP] *= -1
        angles = turned[slots.line_loads + L.ANGLE : slots.shifts : L.LINE_LOAD_SLOTS]
        angles[:] = -angles % 360.0 - 180.0
        return turned

    def carried_back(self, slide: Slide) -> Slide:
        """Mirroring swaps the model's two copies of the section, so a polyline moves from one to the other."""
        original, cut, count = self.original, slide.cut.copy(), slide.count
        sign = -math.copysign(self.mirrored, cut[L.X, 0])
        across, along = sign * original.ground[-1, 0], sign * original.distance[-1]
        cut[L.X, :count] += across
        cut[L.HEAD, [L.CENTRE_X, L.TOE_X, L.CREST_X]] += across
        cut[L.STRIP, :count] = np.searchsorted(original.geometry.edges, cut[L.X, :count]) - 1
        assert slide.recipe is not None
        recipe = slide.recipe.copy()
        recipe[[polylines.TOE, polylines.CREST]] += along
        recipe[polylines.FIRST_CORNER :: 2] += across
        recipe[polylines.SIDE] = original.side_of(cut)
        return Slide(slide.fs, cut, recipe)
