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
from xlslope.stability.lines import Line
from xlslope.stability.section import Section

DIGITS = 11
LIMITS = (("x_min", "x_max"), ("exit_min", "exit_max"), ("entry_min", "entry_max"))


def _moved(model: Model, mirrored: bool) -> Section:
    section, decimals = model.section, DIGITS - math.ceil(math.log10(model.size))
    origin = section.right if mirrored else section.left

    def x_of(x: float) -> float:
        return round(origin - x if mirrored else x - origin, decimals) + 0.0

    def y_of(y: float) -> float:
        return round(y - float(model.origin[1]), decimals) + 0.0

    def line(points: Line) -> Line:
        return tuple((x_of(x) if len(points) > 1 else 0.0, y_of(y)) for x, y in points)

    limits = {}
    for names in LIMITS:
        for name, other in zip(names, names[::-1] if mirrored else names, strict=True):
            limits[name] = None if (x := getattr(section.settings, other)) is None else x_of(x)
    base = None if section.settings.base is None else y_of(section.settings.base)
    return Section(
        line(section.ground),
        tuple(replace(soil, top=line(soil.top)) for soil in section.soils),
        line(section.water),
        tuple(replace(load, x1=x_of(load.x1), x2=x_of(load.x2)) for load in section.loads),
        tuple(replace(bar, y=y_of(bar.y), x1=x_of(bar.x1), x2=x_of(bar.x2)) for bar in section.reinforcement),
        replace(section.settings, base=base, **limits),  # type: ignore[arg-type]
    )


class Frame:
    """`model` serves for geometry alone. It takes the original's property vectors."""

    def __init__(self, original: Model) -> None:
        def shape(section: Section) -> tuple[object, ...]:
            spans = [sorted((load.x1, load.x2)) for load in section.loads]
            spans += [sorted((bar.x1, bar.x2)) for bar in section.reinforcement]
            return section.ground, section.water, [soil.top for soil in section.soils], spans

        same, mirrored = _moved(original, False), _moved(original, True)
        self.original, self.mirrored = original, shape(mirrored) < shape(same)
        self.model = Model(mirrored if self.mirrored else same)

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
