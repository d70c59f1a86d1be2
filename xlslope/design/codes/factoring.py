"""A section with its values multiplied by partial factors."""

import math
from collections.abc import Mapping
from dataclasses import replace

from xlslope.errors import InputError, located, unknown
from xlslope.stability.section import Load, Section, Soil

# Multipliers by lower-case name. One such as `clay.c` takes the place of `c`; `cu` does so where φ is 0.
Factors = Mapping[str, float]
SOIL_FACTORS = ("c", "cu", "phi", "tan_phi", "gamma")
GENERAL_FACTORS = (*SOIL_FACTORS, "gamma_w", "dead", "live", "T", "kh")

# EN 1997-1:2004, recommended values. Soil and water weigh as a single source.
_MATERIAL_SET = {"c": 1 / 1.25, "tan_phi": 1 / 1.25, "cu": 1 / 1.4, "live": 1.3}
EUROCODE: dict[str, Factors] = {
    "EC7-DA1-1": {"gamma": 1.35, "gamma_w": 1.35, "dead": 1.35, "live": 1.5},
    "EC7-DA1-2": _MATERIAL_SET,
    "EC7-DA3": _MATERIAL_SET,
}


def _first(factors: Factors, *names: str) -> float:
    return next((factors[name.casefold()] for name in names if name.casefold() in factors), 1.0)


def _soil(soil: Soil, factors: Factors) -> Soil:
    own = f"{soil.name.casefold()}."
    c = _first(factors, f"{own}c", f"{own}cu", "c" if soil.phi else "cu", "c")
    gamma = _first(factors, f"{own}gamma", "gamma")
    prefix = own if f"{own}phi" in factors or f"{own}tan_phi" in factors else ""
    if f"{prefix}phi" in factors and f"{prefix}tan_phi" in factors:
        raise InputError(f"give {prefix}phi or {prefix}tan_phi, not both")
    phi = soil.phi * factors.get(f"{prefix}phi", 1.0)
    if f"{prefix}tan_phi" in factors:
        phi = math.degrees(math.atan(factors[f"{prefix}tan_phi"] * math.tan(math.radians(phi))))
    saturated = soil.gamma_sat and soil.gamma_sat * gamma
    with located(f"factored soil '{soil.name}'"):
        return replace(
            soil, c=soil.c * c, c_gradient=soil.c_gradient * c, phi=phi, gamma=soil.gamma * gamma, gamma_sat=saturated
        )


def _load(load: Load, factors: Factors, most: float = math.inf) -> Load:
    factor = min(_first(factors, f"{load.name}.q", "live" if load.live else "dead"), most)
    return replace(load, q=load.q * factor, q2=load.q2 and load.q2 * factor)


def favourable_loads(section: Section, factors: Factors) -> tuple[Load, ...]:
    """Each load where it holds the slope: a variable one is absent, and a permanent one is not raised."""
    return tuple(_load(load, factors, 0.0 if load.live else 1.0) for load in section.loads)


def weight_cases(section: Section, factors: Factors) -> list[Factors]:
    """One factor on soil and water makes them a permanent action. Against a load, their weight may be favourable."""
    if section.loads and _first(factors, "gamma") == _first(factors, "gamma_w") > 1:
        return [factors, {**factors, "gamma": 1.0, "gamma_w": 1.0}]
    return [factors]


def factored(section: Section, factors: Factors) -> Section:
    names = [*GENERAL_FACTORS, *(f"{soil.name}.{kind}" for soil in section.soils for kind in SOIL_FACTORS)]
    names += [f"{load.name}.q" for load in section.loads] + [f"{layer.name}.T" for layer in section.reinforcement]
    if strangers := factors.keys() - {name.casefold() for name in names}:
        raise unknown("factor", min(strangers), names)
    settings = section.settings
    return replace(
        section,
        soils=tuple(_soil(soil, factors) for soil in section.soils),
        loads=tuple(_load(load, factors) for load in section.loads),
        reinforcement=tuple(replace(r, T=r.T * _first(factors, f"{r.name}.T", "T")) for r in section.reinforcement),
        settings=replace(
            settings, gamma_w=settings.gamma_w * _first(factors, "gamma_w"), kh=settings.kh * _first(factors, "kh")
        ),
    )
