"""The outcome of an analysis, in the user's coordinates. Details are worked out when first asked for."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from xlslope.stability.compiled.model import AS_GIVEN, Model, Slide
from xlslope.stability.kernels import layout as L
from xlslope.stability.kernels.layout import Array
from xlslope.stability.lines import Line, Point
from xlslope.stability.results import cautions, left_out
from xlslope.stability.results.slices import Slices, janbu_correction, resolve
from xlslope.stability.section import Section
from xlslope.stability.surfaces import METHODS, Circle, Polyline


@dataclass(frozen=True)
class Moments:
    """About the circle's centre, per unit width. `resisting` is at full strength, so FS = resisting/(dead + live)."""

    resisting: float
    dead: float
    live: float


def moments(model: Model, cut: Array, forces: Array, fs: float, method: int) -> Moments:
    slices = resolve(model, cut, forces, fs, method)
    head, count = cut[L.HEAD], len(slices.x)
    across, down = cut[L.X, :count] - head[L.CENTRE_X], head[L.CENTRE_Y] - cut[L.Y, :count]
    lever = across * cut[L.SIN, :count] + down * cut[L.COS, :count]
    # On a circle the normal forces pass through the centre, and their term is zero.
    normal = slices.normal @ (across * cut[L.COS, :count] - down * cut[L.SIN, :count])
    driving = forces[L.VERTICAL, :count] @ across + slices.push @ down - slices.push_moment.sum() - normal
    tie = slices.tie @ down - slices.tie_moment.sum()
    live, resisting = forces[L.LIVE, :count] @ across, fs * slices.shear @ lever
    if model.section.settings.active_reinforcement:
        return Moments(float(resisting), float(driving - tie - live), float(live))
    return Moments(float(resisting + tie), float(driving - live), float(live))


def surface_of(model: Model, slide: Slide) -> Circle | Polyline:
    side, head = model.side_of(slide.cut), slide.cut[L.HEAD]
    if slide.circular:
        ends = sorted(model.to_world(x, 0.0, side)[0] for x in head[[L.TOE_X, L.CREST_X]])
        return Circle(*model.to_world(head[L.CENTRE_X], head[L.CENTRE_Y], side), float(head[L.RADIUS]), *ends)
    bends = np.abs(np.diff(slide.cut[L.SIN, : slide.count])) > 1e-6
    corners = slide.corners[np.concatenate(([True], bends, [True]))]
    return Polyline(tuple(model.to_world(x, y, side) for x, y in corners))


@dataclass(frozen=True, eq=False)
class Result:
    fs: float
    method: str
    model: Model = field(repr=False)
    slide: Slide = field(repr=False)
    forces: Array = field(repr=False)
    searched: bool = False
    doubts: tuple[str, ...] = ()
    properties: Array | None = field(default=None, repr=False)
    any_shape: bool = False

    @property
    def section(self) -> Section:
        return self.model.section

    @cached_property
    def surface(self) -> Circle | Polyline:
        return surface_of(self.model, self.slide)

    @property
    def direction(self) -> str:
        return "left" if self.model.side_of(self.slide.cut) == AS_GIVEN else "right"

    @cached_property
    def trace(self) -> Line:
        """The surface from its toe up to the ground, any tension crack included."""
        cut, corners = self.slide.cut, self.slide.corners.tolist()
        x, foot = corners[-1]
        strip, geometry = int(cut[L.STRIP, self.slide.count - 1]), self.model.geometry
        top = geometry.lines[strip, 0, 0] + geometry.lines[strip, 0, 1] * (x - geometry.edges[strip])
        if top > foot + 1e-6 * self.model.size:
            corners.append([x, top])
        return tuple(self.model.to_world(x, y, self.model.side_of(cut)) for x, y in corners)

    @property
    def centre(self) -> Point:
        """The point about which the moments are taken."""
        head = self.slide.cut[L.HEAD]
        return self.model.to_world(head[L.CENTRE_X], head[L.CENTRE_Y], self.model.side_of(self.slide.cut))

    @cached_property
    def slices(self) -> Slices:
        return resolve(self.model, self.slide.cut, self.forces, self.fs, METHODS[self.method])

    @cached_property
    def moments(self) -> Moments:
        return moments(self.model, self.slide.cut, self.forces, self.fs, METHODS[self.method])

    @property
    def depth(self) -> float:
        return float(self.slices.height.max())

    @property
    def interslice_lambda(self) -> float | None:
        return float(self.forces[L.NOTES, L.LAMBDA]) if METHODS[self.method] > L.JANBU else None

    @property
    def layers_cut(self) -> int:
        return int(self.forces[L.NOTES, L.BARS_CUT])

    @property
    def mechanism(self) -> str:
        layers = len(self.section.reinforcement)
        if not layers:
            return "unreinforced"
        return "internal" if self.layers_cut == layers else "composite" if self.layers_cut else "external"

    @property
    def janbu_correction(self) -> float:
        return janbu_correction(self.slide, self.forces, self.trace[-1][1] - self.trace[self.slide.count][1])

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        found = [*self.doubts, *cautions.about_section(self.model)]
        properties = self.model.properties if self.properties is None else self.properties
        if self.slide.circular and not self.any_shape:
            found = left_out.block_slide(self.section, properties, self.fs * self.searched) + found
        if self.searched:
            found += cautions.about_search(self.model, self.slide, self.depth)
            found += left_out.local_failure(self.section, properties, METHODS[self.method], self.fs)
        found += cautions.about_slices(self.model, self.slices, self.forces, METHODS[self.method])
        found += cautions.about_backward_shear(self.model, properties, self.slide, self.fs, self.interslice_lambda or 0)
        if len(self.trace) > self.slide.count + 1 and not self.section.settings.crack_depth:
            found.append("The surface ends below the ground; a vertical crack with no strength closes it.")
        return tuple(found)
