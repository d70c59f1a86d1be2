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
from xlslope.stability.results.supports import SupportCut, supports_cut
from xlslope.stability.section import Section
from xlslope.stability.surfaces import METHODS, Circle, Polyline

_RIGOROUS = (L.SPENCER, L.MORGENSTERN_PRICE)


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

    def about_centre(vertical: int, push: int, moment: int) -> float:
        return float(forces[vertical, :count] @ across + forces[push, :count] @ down - forces[moment, :count].sum())

    driving = about_centre(L.VERTICAL, L.PUSH, L.PUSH_MOMENT) - normal
    live = about_centre(L.LIVE, L.LIVE_PUSH, L.LIVE_MOMENT)
    tie = slices.tie @ down - slices.tie_down @ across - slices.tie_moment.sum()
    return Moments(float(fs * slices.shear @ lever + tie), float(driving - live), live)


def horizontal_drive(slide: Slide, forces: Array) -> tuple[float, float]:
    """Σ(V·tan α + H) of the known forces, and the live loads' part of it."""
    gradients, forces = slide.cut[L.SIN, : slide.count] / slide.cut[L.COS, : slide.count], forces[:, : slide.count]
    driving, live = forces[[L.VERTICAL, L.LIVE]] @ gradients + forces[[L.PUSH, L.LIVE_PUSH]].sum(axis=1)
    return float(driving), float(live)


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
        return float(self.forces[L.NOTES, L.LAMBDA]) if METHODS[self.method] in _RIGOROUS else None

    @property
    def layers_cut(self) -> int:
        return int(self.forces[L.NOTES, L.BARS_CUT])

    @property
    def _properties(self) -> Array:
        return self.model.properties if self.properties is None else self.properties

    @cached_property
    def supports(self) -> tuple[SupportCut, ...]:
        return supports_cut(self.model, self._properties, self.slide.cut)

    @property
    def stages(self) -> dict[str, float]:
        """The F of each stage that was needed. One in which nothing drives the slide is left out."""
        notes = self.forces[L.NOTES]
        found = enumerate(notes[L.STAGE_1 : L.STAGE_3 + 1].tolist() if notes[L.STAGE] else (), start=1)
        return {f"stage {number}": fs for number, fs in found if 0 < fs < L.NO_DRIVE}

    @property
    def mechanism(self) -> str:
        layers, cut = len(self.section.reinforcement), self.layers_cut
        layers, cut = layers + len(self.section.supports), cut + len(self.supports)
        if not layers:
            return "unreinforced"
        return "internal" if cut == layers else "composite" if cut else "external"

    @property
    def janbu_correction(self) -> float:
        return janbu_correction(self.slide, self.forces, self.trace[-1][1] - self.trace[self.slide.count][1])

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        found, properties = [*self.doubts, *cautions.about_section(self.model)], self._properties
        if self.slide.circular and not self.any_shape:
            found = left_out.block_slide(self.section, properties, self.fs * self.searched) + found
        if self.searched:
            found += cautions.about_search(self.model, self.slide, self.depth)
            found += cautions.about_facing(self.model, self.slide, bool(self.supports))
            found += left_out.local_failure(self.section, properties, METHODS[self.method], self.fs)
        found += cautions.about_slices(self.model, self.slices, self.forces, METHODS[self.method])
        found += cautions.about_backward_shear(self.model, properties, self.slide, self.fs, self.interslice_lambda or 0)
        found += cautions.about_inputs_reach(self.model, self.slide, self.slices)
        found += cautions.about_side_forces(self.model, properties, self.slide, self.fs, METHODS[self.method])
        if (first := self.stages.get("stage 1", self.fs)) < min(self.fs, 1.0):
            found.append(f"The slide fails already in stage 1, drained and static, with an FS of {first:.3f}.")
        if len(self.trace) > self.slide.count + 1 and not self.section.settings.crack_depth:
            found.append("The surface ends below the ground; a vertical crack with no strength closes it.")
        return tuple(found)
