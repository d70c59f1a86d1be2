"""What an engineer should know before trusting a factor of safety."""

import numpy as np

from xlslope.stability.compiled.model import Model, Slide, solve
from xlslope.stability.kernels import layout as L
from xlslope.stability.kernels.layout import Array
from xlslope.stability.results.slices import Slices

SMALL_M_ALPHA = 0.2


def about_section(model: Model) -> list[str]:
    section, strips, found = model.section, model.strips, []
    lines = [(f"The top of '{soil.name}'", soil.top) for soil in section.soils] + [("The water line", section.water)]
    for name, line in lines:
        short = [end for end in line[:1] + line[1:][-1:] if section.left < end[0] < section.right]
        ground = np.array(section.ground).T
        if len(line) > 1 and any(y < np.interp(x, *ground) - 2e-3 * model.size for x, y in short):
            found.append(f"{name} ends inside the section; it is taken as level beyond its end.")
    tops = (strips.left + strips.right)[: len(section.soils) + 1]
    for number, soil in enumerate(section.soils):
        if not (tops[number] > np.maximum(tops[number + 1], tops[-1]) + L.HAIR * model.size).any():
            found.append(f"Soil '{soil.name}' fills no part of the section. Soils are listed from the top down.")
    if section.water and any(soil.ru for soil in section.soils):
        found.append("There are both a water line and ru; each slice takes the greater pore pressure.")
    return found


def about_search(model: Model, slide: Slide, depth: float) -> list[str]:
    found, head, settings = [], slide.cut[L.HEAD], model.section.settings
    side, margin = model.side_of(slide.cut), 2e-3 * (head[L.CREST_X] - head[L.TOE_X])
    ends = [model.to_world(head[slot], 0.0, side)[0] for slot in (L.TOE_X, L.CREST_X)]
    shallow = depth < 0.02 * model.relief or depth < 2e-3 * model.size
    bounds = {"x_min": settings.x_min, "x_max": settings.x_max}
    bounds |= {"the ground's left end": model.section.left, "the ground's right end": model.section.right}
    for name, bound in bounds.items():
        if bound is not None and not shallow and any(abs(x - bound) <= margin for x in ends):
            found.append(f"The critical surface reaches {name}, the edge of the search. A lower FS may lie beyond.")
    if shallow:
        found.append(f"The critical slide is only {depth:.2g} deep. Set min_depth to look for deeper ones.")
    return found


def about_slices(model: Model, slices: Slices, forces: Array, method: int) -> list[str]:
    found, notes = [], forces[L.NOTES]
    small = (slices.m_alpha < SMALL_M_ALPHA) & (slices.alpha < 0) & (slices.phi > 0)
    if method != L.ORDINARY and small.any():
        found.append(f"mα falls to {slices.m_alpha[small].min():.2f} at the toe; below 0.2 the result is unreliable.")
    if notes[L.FLOATING]:
        found.append(f"The pore pressure exceeds the overburden on {notes[L.FLOATING]:.0f} slices; it is capped there.")
    if method == L.ORDINARY and (slices.pore_pressure.any() or slices.push.any()):
        found.append("With pore pressure or horizontal forces the ordinary method can be far too low.")
    if method > L.JANBU and notes[L.LEAST_M] == 0:
        found.append("No interslice forces balance this circle. With φ = 0 its moments alone fix the FS given here.")
    elif method > L.JANBU:
        if notes[L.HIGHEST_F]:
            found.append(
                "No inclination of the interslice forces balances both forces and moments exactly. The FS given is "
                f"where they come closest; its spread is {notes[L.LOWEST_F]:.3f} to {notes[L.HIGHEST_F]:.3f}."
            )
        if notes[L.LEAST_M] < SMALL_M_ALPHA and slices.phi.any():
            found.append(f"mα with the interslice inclination falls to {notes[L.LEAST_M]:.2f}; check the slices.")
        tension = slices.thrust[:-1] < -max(0.01 * np.abs(slices.thrust).max(), 1e-6 * slices.weight.sum())
        if tension.any():
            remedy = "a deeper" if model.section.settings.crack_depth else "a"
            found.append(f"There is tension between {tension.sum()} slices. Consider {remedy} tension crack.")
    return found


def about_backward_shear(model: Model, properties: Array, slide: Slide, fs: float, inclination: float) -> list[str]:
    if slide.circular or inclination >= 0:
        return []
    janbu = solve(model, properties, slide.cut, L.JANBU)[0]
    if fs > 0.9 * janbu:
        return []
    return [
        f"The shear between slices drives this slide (λ = {inclination:.2f}), so the FS is probably too low. "
        f"With no such shear, Janbu's method gives {janbu:.3f}."
    ]
