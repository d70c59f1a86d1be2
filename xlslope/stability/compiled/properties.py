"""The property vector: every number of a section that may vary between samples, and where it lies."""

import math
from dataclasses import dataclass

import numpy as np

from xlslope.stability.kernels import layout as L
from xlslope.stability.kernels.layout import Array
from xlslope.stability.section import Section, Soil, Support

# The slot of each column within its soil or its support.
SOIL_SLOTS = {
    "c": L.C, "phi": L.TAN_PHI, "gamma": L.GAMMA, "ru": L.RU, "c_gradient": L.C_GRADIENT, "su_ratio": L.C,
    "strength_factor": L.STRENGTH_FACTOR, "phi_b": L.TAN_PHI_B, "suction_max": L.SUCTION_MAX,
    "undrained_d": L.UNDRAINED_D, "undrained_psi": L.TAN_PSI, "c_R": L.C_R, "phi_R": L.TAN_PHI_R,
    "power_a": L.POWER_A, "power_b": L.POWER_B, "power_d": L.POWER_D,
    "sigma_ci": L.SIGMA_CI, "gsi": L.GSI, "mi": L.MI, "disturbance": L.DISTURBANCE,
    "ocr": L.OCR, "pop": L.POP, "exponent": L.EXPONENT, "su_min": L.SU_MIN,
    "c_bedding": L.C_BEDDING, "phi_bedding": L.TAN_PHI_BEDDING, "dip": L.DIP, "within": L.WITHIN, "beyond": L.BEYOND,
}  # fmt: skip
SUPPORT_SLOTS = {
    "tensile": L.TENSILE, "plate": L.PLATE, "bond": L.BOND, "shear": L.SHEAR,
    "bond_length": L.BOND_LENGTH, "spacing": L.SPACING, "diameter": L.DIAMETER,
}  # fmt: skip
# Angles that are kept as their tangents. All other numbers are kept as they are typed.
TANGENTS = frozenset(("phi", "phi_b", "undrained_psi", "phi_R", "phi_bedding"))
_UNUSED = [0.0] * (L.SOIL_SLOTS - L.STRENGTH_FACTOR)


@dataclass(frozen=True)
class Slots:
    """Where each part of the vector starts, after the soils. A random field's cells follow `end`.

    `shifts` has one for each further water line, and then one for the Drawdown line. `pore_factor` multiplies the
    pore pressures at scattered points.
    """

    loads: int
    bars: int
    supports: int
    line_loads: int
    shifts: int
    pore_factor: int
    end: int

    @classmethod
    def of(cls, section: Section) -> "Slots":
        loads = L.FIRST_SOIL + L.SOIL_SLOTS * len(section.soils)
        bars = loads + len(section.loads)
        supports = bars + len(section.reinforcement)
        line_loads = supports + L.SUPPORT_SLOTS * len(section.supports)
        shifts = line_loads + L.LINE_LOAD_SLOTS * len(section.line_loads)
        pore_factor = shifts + len(section.water_lines) + bool(section.drawdown)
        return cls(loads, bars, supports, line_loads, shifts, pore_factor, pore_factor + 1)


def _of_soil(soil: Soil, datum: float) -> list[float]:
    saturated, friction = (soil.gamma_sat or soil.gamma) / soil.gamma, math.tan(math.radians(soil.phi))
    values = [
        soil.c,
        friction,
        soil.gamma,
        saturated,
        soil.ru,
        soil.c_gradient,
        (soil.c_datum or 0.0) - datum,
        *_UNUSED,
    ]
    if not soil.is_plain:
        for column in filter(soil.uses, SOIL_SLOTS):
            value = soil.value(column)
            values[SOIL_SLOTS[column]] = math.tan(math.radians(value)) if column in TANGENTS else value
        values[L.SU_FACTOR] = soil.value("undrained_factor")
        if soil.suction_max is None:
            values[L.SUCTION_MAX] = L.UNLIMITED
    return values


def _of_support(support: Support) -> list[float]:
    values = [L.UNLIMITED if (value := getattr(support, column)) is None else value for column in SUPPORT_SLOTS]
    values[L.DIAMETER] = support.diameter or 0.0
    return values


def properties_of(section: Section, datum: float) -> Array:
    """Elevations are measured from `datum`."""
    values = [section.settings.kh, section.settings.kv, 0.0]
    for soil in section.soils:
        values += _of_soil(soil, datum)
    values += [load.magnitude for load in section.loads] + [layer.T for layer in section.reinforcement]
    for support in section.supports:
        values += _of_support(support)
    for load in section.line_loads:
        values += [load.P, load.angle]
    values += [0.0] * (len(section.water_lines) + bool(section.drawdown))
    return np.array([*values, 1.0], dtype=float)


def least_ratio(slots: Slots, before: Array, after: Array) -> float:
    """A cautious estimate of the least that any surface's FS is multiplied by; 0 where there is none."""
    if len(after) > slots.end or before[L.WATER_SHIFT] != after[L.WATER_SHIFT]:
        return 0.0
    with np.errstate(all="ignore"):
        ratios = np.where(after == before, 1.0, np.maximum(after / before, 0))
        soils = ratios[L.FIRST_SOIL : slots.loads].reshape(-1, L.SOIL_SLOTS)
        supports = ratios[slots.supports : slots.line_loads].reshape(-1, L.SUPPORT_SLOTS)
        others = (soils[:, L.OWN :], supports[:, L.BOND_LENGTH :], ratios[slots.line_loads :])
        if any((part != 1).any() for part in others):
            return 0.0
        strengths = (soils[:, [L.C, L.TAN_PHI]], soils[:, L.STRENGTH_FACTOR :], ratios[slots.bars : slots.line_loads])
        strength = min(part.min(initial=1.0) for part in strengths)
        # A weight or a load can drive one slide and hold another, so a change either way counts.
        actions = np.concatenate((ratios[: L.FIRST_SOIL], ratios[slots.loads : slots.bars], soils[:, L.C_GRADIENT]))
        weights = soils[:, L.GAMMA].min(initial=1.0) / soils[:, L.GAMMA].max(initial=1.0)
        dry_before, dry_after = (1 - p[L.FIRST_SOIL + L.RU : slots.loads : L.SOIL_SLOTS] for p in (before, after))
        pore = np.where(dry_after < dry_before, dry_after / dry_before, 1.0).min()
        return float(strength * np.minimum(actions, 1 / actions).min() * weights * pore**2)
