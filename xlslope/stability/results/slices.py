"""Every force on every slice, for a hand check."""

from dataclasses import dataclass

import numpy as np

from xlslope.stability.compiled.model import AS_GIVEN, Model, Slide
from xlslope.stability.kernels import layout as L
from xlslope.stability.kernels.layout import Array


@dataclass(frozen=True)
class Slices:
    """One entry per slice, from the toe up. `alpha` is positive where the base rises towards the crest.

    `load` acts downwards and `push` along the slide: loads, earthquake and free water. Against the slide act `tie`, the
    passive reinforcement and supports before they are divided by F, and `held`, the active ones. Moments are about the
    middle of the base. `thrust` and `drag` are the horizontal and vertical forces on the upper side. `consolidation`
    and its shear are stage 1's. They and `undrained` are NaN where they do not apply.
    """

    soil: tuple[str, ...]
    x: Array
    y: Array
    width: Array
    height: Array
    alpha: Array
    length: Array
    c: Array
    phi: Array
    weight: Array
    load: Array
    pore_pressure: Array
    push: Array
    push_moment: Array
    tie: Array
    tie_moment: Array
    m_alpha: Array
    normal: Array
    shear: Array
    thrust: Array
    drag: Array
    tie_down: Array
    held: Array
    held_down: Array
    held_moment: Array
    effective_stress: Array
    undrained: Array
    consolidation: Array
    consolidation_shear: Array


def resolve(model: Model, cut: Array, forces: Array, fs: float, method: int) -> Slices:
    count, geometry = int(cut[L.HEAD, L.COUNT]), model.geometry
    x, y, width, sin, cos = cut[[L.X, L.Y, L.WIDTH, L.SIN, L.COS], :count]
    weight, vertical, push, push_moment, tie, tie_down, tie_moment, uplift, cohesion, friction = forces[
        : L.LIVE, :count
    ]
    held, held_down, held_moment = forces[L.HELD : L.HELD_MOMENT + 1, :count]
    net_push, net_vertical = push - tie / fs, vertical + tie_down / fs
    stages = (
        forces[[L.UNDRAINED, L.FIRST_STRESS, L.FIRST_SHEAR], :count]
        if forces[L.NOTES, L.STAGE]
        else np.full((3, count), np.nan)
    )
    undrained, consolidation, consolidation_shear = stages
    m_alpha = cos + sin * friction / fs
    drag = np.zeros(count)
    if method > L.JANBU and forces[L.NOTES, L.LEAST_M] > 0:
        lean = forces[L.TILT, :count] + forces[L.NOTES, L.LAMBDA] * forces[L.SHAPE, :count]
        drag = forces[L.THRUST, :count] * lean
    adhesion = (cohesion - uplift * friction) / cos
    if method == L.ORDINARY:
        normal, unaided = net_vertical * cos - net_push * sin, (vertical - held_down) * cos - (push + held) * sin
        shear = (np.maximum(adhesion + unaided * friction, 0) + (normal - unaided) * friction) / fs
        thrust = np.zeros(count)
    else:
        bearing = net_vertical + np.diff(drag, prepend=0.0)
        normal = (bearing - adhesion * sin / fs) / np.where(m_alpha == 0, 1e-300, m_alpha)
        shear = (adhesion + normal * friction) / fs
        thrust = np.cumsum(shear * cos - normal * sin - net_push)
    strip = cut[L.STRIP, :count].astype(int)
    ground = geometry.lines[strip, 0, 0] + geometry.lines[strip, 0, 1] * (x - geometry.edges[strip])
    return Slices(
        soil=tuple(model.section.soils[int(soil)].name for soil in cut[L.SOIL, :count]),
        x=model.origin[0] + (x if model.side_of(cut) == AS_GIVEN else -x),
        y=model.origin[1] + y,
        width=width,
        height=ground - y,
        alpha=np.degrees(np.arctan2(sin, cos)),
        length=width / cos,
        c=cohesion / width,
        phi=np.degrees(np.arctan(friction)),
        weight=weight,
        load=vertical - weight - held_down,
        pore_pressure=uplift / width,
        push=push + held,
        push_moment=push_moment + held_moment,
        tie=tie,
        tie_moment=tie_moment,
        m_alpha=m_alpha,
        normal=normal,
        shear=shear,
        thrust=thrust,
        drag=drag,
        tie_down=tie_down,
        held=held,
        held_down=held_down,
        held_moment=held_moment,
        effective_stress=(normal * cos - uplift) / width,
        undrained=np.where(undrained < 0, np.nan, undrained),
        consolidation=consolidation,
        consolidation_shear=consolidation_shear,
    )


def janbu_correction(slide: Slide, forces: Array, crack: float = 0.0) -> float:
    """Janbu's f0 = 1 + b1·(d/L − 1.4·(d/L)²), with d the surface's greatest offset from its chord L.

    The chord runs to the top of a tension `crack` of this depth.
    """
    points = slide.corners - slide.corners[0]
    chord, (cohesion, friction) = points[-1] + (0.0, crack), forces[[L.COHESION, L.FRICTION], : slide.count]
    ratio = np.abs(points[:, 0] * chord[1] - points[:, 1] * chord[0]).max() / (chord @ chord)
    b1 = 0.69 if not friction.any() else 0.31 if not cohesion.any() else 0.5
    ratio = min(float(ratio), 1 / 2.8)  # the fit's peak; the chart does not fall again
    return 1 + b1 * (ratio - 1.4 * ratio**2)
