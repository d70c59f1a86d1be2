"""A soil with its weight and its strengths multiplied by partial factors."""

import math
from collections.abc import Mapping
from dataclasses import replace

from xlslope.errors import InputError, located
from xlslope.stability.parts.soil import CURVED, IMPENETRABLE, MOHR_COULOMB
from xlslope.stability.section import Section, Soil

# Multipliers by lower-case name. One such as `clay.c` takes the place of `c`; `cu` does so where φ is 0.
Factors = Mapping[str, float]
SOIL_FACTORS = ("c", "cu", "phi", "tan_phi", "gamma")
# A soil that is this little heavier than water is taken to lie above it.
_LIGHTEST_SUBMERGED = 1.05


def first(factors: Factors, *names: str) -> float:
    return next((factors[name.casefold()] for name in names if name.casefold() in factors), 1.0)


def factor_kinds(soil: Soil) -> tuple[str, ...]:
    """Those that may follow the soil's name."""
    if soil.model in CURVED:
        return ("strength_factor", "phi", "tan_phi", "gamma", *["cu"] * soil.is_staged)
    return {IMPENETRABLE: ("gamma",), "shansep": ("su_ratio", "c", "cu", "gamma")}.get(soil.model, SOIL_FACTORS)


def stress_growth(section: Section, factors: Factors) -> float:
    """The most that the factors on weight multiply an effective stress by, under hydrostatic water.

    It is exact where all the soils and any water share one factor.
    """
    gamma_w, on_water = section.settings.gamma_w, first(factors, "gamma_w")
    ratios = []
    for soil in section.soils:
        on_soil, saturated = first(factors, f"{soil.name}.gamma", "gamma"), soil.gamma_sat or soil.gamma
        ratios.append(on_soil)
        if (section.water or section.pore_pressures) and saturated > _LIGHTEST_SUBMERGED * gamma_w:
            ratios.append(on_soil + (on_soil - on_water) * gamma_w / (saturated - gamma_w))
    return max(ratios) or 1.0


def _with_tangent_times(angle: float, factor: float) -> float:
    return math.degrees(math.atan(factor * math.tan(math.radians(angle))))


class _OnSoil:
    """The factors that fall on one soil."""

    def __init__(self, soil: Soil, factors: Factors) -> None:
        self.factors, self.own = factors, f"{soil.name.casefold()}."
        prefix = self.own if f"{self.own}phi" in factors or f"{self.own}tan_phi" in factors else ""
        if f"{prefix}phi" in factors and f"{prefix}tan_phi" in factors:
            raise InputError(f"give {prefix}phi or {prefix}tan_phi, not both")
        self.on_angle, self.on_tangent = factors.get(f"{prefix}phi", 1.0), factors.get(f"{prefix}tan_phi")
        self.is_staged = soil.is_staged

    def cohesion(self, has_friction: bool) -> float:
        own = [f"{self.own}c", *[f"{self.own}cu"] * (not (has_friction and self.is_staged))]
        return first(self.factors, *own, "c" if has_friction else "cu", "c")

    def friction(self, angle: float) -> float:
        return angle * self.on_angle if self.on_tangent is None else _with_tangent_times(angle, self.on_tangent)

    @property
    def undrained(self) -> float:
        kinds = ("cu",) if self.is_staged else ("su_ratio", "cu", "c")
        return first(self.factors, *(self.own + kind for kind in kinds), "cu", "c")

    @property
    def envelope(self) -> float:
        on_friction = self.on_angle if self.on_tangent is None else self.on_tangent
        return self.factors.get(f"{self.own}strength_factor", on_friction)


def _drained(soil: Soil, on: _OnSoil) -> dict[str, float | None]:
    changed: dict[str, float | None] = {"phi_b": soil.phi_b and on.friction(soil.phi_b)}
    if soil.model in CURVED:
        return changed | {"strength_factor": soil.value("strength_factor") * on.envelope}
    on_c = on.cohesion(soil.phi > 0)
    changed |= {"c": soil.c * on_c, "c_gradient": soil.c_gradient * on_c, "phi": on.friction(soil.phi)}
    if soil.phi_bedding is not None:
        changed["c_bedding"] = soil.value("c_bedding") * on.cohesion(soil.phi_bedding > 0)
        changed["phi_bedding"] = on.friction(soil.phi_bedding)
    return changed


def _shansep(soil: Soil, factor: float, growth: float) -> dict[str, float | None]:
    """`pop` grows with the stress, which keeps OCR."""
    ratio = soil.value("su_ratio") * factor / growth
    return {"su_ratio": ratio, "su_min": soil.su_min and soil.su_min * factor, "pop": soil.pop and soil.pop * growth}


def _staged(soil: Soil, factor: float, growth: float, by_r_envelope: bool) -> dict[str, float | None]:
    lines = {("undrained_d", "undrained_psi"): (soil.undrained_d, soil.undrained_psi)}
    lines["c_R", "phi_R"] = (soil.c_R, soil.phi_R)
    if soil.undrained_d is None and soil.model == MOHR_COULOMB and not by_r_envelope:
        # The line comes from the R envelope and φ′, and would rise as φ′ is factored. So it is drawn first.
        phi_r = math.radians(soil.value("phi_R"))
        k = math.cos(math.radians(soil.phi)) / (1 - math.sin(phi_r))
        psi = math.degrees(math.atan(k * math.sin(phi_r)))
        lines["undrained_d", "undrained_psi"] = (soil.value("c_R") * k * math.cos(phi_r), psi)
    # All of su then grows with the stress, its share from the drained envelope too, and is divided by that growth.
    changed: dict[str, float | None] = {"undrained_factor": soil.value("undrained_factor") / growth}
    for (intercept, slope), (stress, angle) in lines.items():
        changed |= {intercept: stress and stress * factor * growth, slope: angle and _with_tangent_times(angle, factor)}
    return changed


def factored_soil(soil: Soil, section: Section, factors: Factors, growth: float) -> Soil:
    """An undrained strength was set by the true weights, so `growth`, from `stress_growth`, is taken out of it."""
    on, gamma = _OnSoil(soil, factors), first(factors, f"{soil.name}.gamma", "gamma")
    changed = {"gamma": soil.gamma * gamma, "gamma_sat": soil.gamma_sat and soil.gamma_sat * gamma}
    if soil.model == "shansep":
        changed |= _shansep(soil, on.undrained, growth)
    elif soil.model != IMPENETRABLE:
        changed |= _drained(soil, on)
    if soil.is_staged:
        changed |= _staged(soil, on.undrained, growth, section.settings.drawdown == "two-stage")
    with located(f"factored soil '{soil.name}'"):
        return replace(soil, **changed)  # type: ignore[arg-type]
