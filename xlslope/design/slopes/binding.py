"""Which value of a section each variable name stands for."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from xlslope.errors import InputError, unknown
from xlslope.ranges import clipped
from xlslope.reliability.distributions import Array
from xlslope.stability.kernels import layout as L
from xlslope.stability.section import STEEPEST_FRICTION, Section

MODEL_FACTOR = "model_factor"
STRENGTHS = ("c", "phi", "c_gradient", "T")
_SOIL_SLOTS = {"c": L.C, "phi": L.TAN_PHI, "gamma": L.GAMMA, "ru": L.RU, "c_gradient": L.C_GRADIENT}
_RANGES = {
    "phi": (0.0, STEEPEST_FRICTION),
    "gamma": (1e-6, math.inf),
    "ru": (0.0, 1.0),
    "water": (-math.inf, math.inf),
    "c_gradient": (-math.inf, math.inf),
    MODEL_FACTOR: (1e-9, math.inf),
}


@dataclass(frozen=True)
class Target:
    """`slots` are places in the property vector; `value` is the section's own."""

    name: str
    kind: str
    value: float
    slots: tuple[int, ...]
    soil: int | None = None

    def to_property(self, values: Array) -> Array:
        """Samples clipped to their physical range, with a friction angle as its tangent."""
        values = clipped(self.name, values, *_RANGES.get(self.kind, (0.0, math.inf)))
        return np.tan(values * (math.pi / 180)) if self.kind == "phi" else values


@lru_cache(maxsize=16)
def targets(section: Section) -> dict[str, list[Target]]:
    """By lower-case name. Loads or layers that share a name give several."""
    found = [Target("kh", "kh", section.settings.kh, (L.KH,)), Target(MODEL_FACTOR, MODEL_FACTOR, 1.0, ())]
    if section.water:
        found.append(Target("water", "water", 0.0, (L.WATER_SHIFT,)))
    slot = L.FIRST_SOIL
    for number, soil in enumerate(section.soils):
        for kind, offset in _SOIL_SLOTS.items():
            if kind != "c_gradient" or soil.c_datum is not None:
                found.append(Target(f"{soil.name}.{kind}", kind, getattr(soil, kind), (slot + offset,), number))
        slot += L.SOIL_SLOTS
    shared = [(load.name, "q", load.magnitude) for load in section.loads]
    shared += [(layer.name, "T", layer.T) for layer in section.reinforcement]
    found += [Target(f"{name}.{kind}", kind, value, (slot + i,)) for i, (name, kind, value) in enumerate(shared)]
    named: dict[str, list[Target]] = {}
    for target in found:
        named.setdefault(target.name.casefold(), []).append(target)
    return named


def target_of(section: Section, name: str) -> Target:
    """A property alone, such as `phi`, will do where only one thing has it."""
    named, wanted = targets(section), name.casefold()
    matches = [wanted] if wanted in named else [other for other in named if other.endswith(f".{wanted}")]
    if wanted == "water" and not matches:
        raise InputError("'water' shifts the water line, and the slope has none")
    if len(matches) != 1:
        raise unknown("variable", name, [named[other][0].name for other in matches or named])
    first, *others = named[matches[0]]
    if any(other.value != first.value for other in others):
        raise InputError(f"the rows that share '{first.name}' differ in {first.kind}. Give them different names")
    slots = tuple(slot for target in (first, *others) for slot in target.slots)
    return Target(first.name, first.kind, first.value, slots, first.soil)


def bind(section: Section, names: Sequence[str]) -> list[Target]:
    bound = [target_of(section, name) for name in names]
    for place, target in enumerate(bound):
        if target in bound[:place]:
            raise InputError(f"Variables: '{target.name}' is given twice")
    return bound


def properties_at(base: Array, bound: Sequence[Target], values: Sequence[float]) -> Array:
    properties = base.copy()
    for target, value in zip(bound, values, strict=True):
        properties[list(target.slots)] = target.to_property(np.array([value]))[0]
    return properties
