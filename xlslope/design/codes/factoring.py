"""A section with its values multiplied by partial factors."""

import math
from dataclasses import replace

from xlslope.design.codes.factored_soils import (
    SOIL_FACTORS,
    Factors,
    factor_kinds,
    factored_soil,
    first,
    stress_growth,
)
from xlslope.errors import unknown
from xlslope.stability.section import LineLoad, Load, PorePressures, Section, Support

__all__ = ["EUROCODE", "GENERAL_FACTORS", "Factors", "factored", "factored_support", "favourable_loads", "weight_cases"]

CAPACITIES = ("tensile", "plate", "bond", "shear")
GENERAL_FACTORS = (*SOIL_FACTORS, "gamma_w", "dead", "live", "T", "kh", *CAPACITIES)

# EN 1997-1:2004, recommended values. Soil and water weigh as a single source. The factors on bond are xlslope's
# choice: the larger of those on the ground's strength, and that of an anchorage where the ground has none.
_MATERIAL_SET = {"c": 1 / 1.25, "tan_phi": 1 / 1.25, "cu": 1 / 1.4, "live": 1.3, "bond": 1 / 1.4}
EUROCODE: dict[str, Factors] = {
    "EC7-DA1-1": {"gamma": 1.35, "gamma_w": 1.35, "dead": 1.35, "live": 1.5, "bond": 1 / 1.1},
    "EC7-DA1-2": _MATERIAL_SET,
    "EC7-DA3": _MATERIAL_SET,
}


def _load(load: Load, factors: Factors, most: float = math.inf) -> Load:
    factor = min(first(factors, f"{load.name}.q", "live" if load.live else "dead"), most)
    return replace(load, q=load.q * factor, q2=load.q2 and load.q2 * factor)


def _line_load(load: LineLoad, factors: Factors, most: float = math.inf) -> LineLoad:
    return replace(load, P=load.P * min(first(factors, f"{load.name}.P", "live" if load.live else "dead"), most))


def _capacities(support: Support) -> dict[str, float]:
    return {kind: value for kind in CAPACITIES if (value := getattr(support, kind)) is not None}


def factored_support(support: Support, factors: Factors) -> Support:
    """`T` stands for every capacity. Ito and Matsui's force has no factor but those of the soil."""
    changed = {
        kind: value * first(factors, f"{support.name}.{kind}", f"{support.name}.T", kind, "T")
        for kind, value in _capacities(support).items()
    }
    return replace(support, **changed)  # type: ignore[arg-type]


def favourable_loads(section: Section, factors: Factors) -> tuple[Load | LineLoad, ...]:
    """Each load where it holds the slope: a variable one is absent, and a permanent one is not raised."""
    return (
        *(_load(load, factors, 0.0 if load.live else 1.0) for load in section.loads),
        *(_line_load(load, factors, 0.0 if load.live else 1.0) for load in section.line_loads),
    )


def weight_cases(section: Section, factors: Factors) -> list[Factors]:
    """One factor on soil and water makes them a permanent action.

    Their weight may be favourable against an outside force, or where strength is not in step with it.
    """
    may_hold = section.loads or section.line_loads or section.supports or not all(s.is_plain for s in section.soils)
    if may_hold and first(factors, "gamma") == first(factors, "gamma_w") > 1:
        return [factors, {**factors, "gamma": 1.0, "gamma_w": 1.0}]
    return [factors]


def _names(section: Section) -> list[str]:
    names = [*GENERAL_FACTORS, *(f"{soil.name}.{kind}" for soil in section.soils for kind in factor_kinds(soil))]
    names += [f"{load.name}.q" for load in section.loads] + [f"{layer.name}.T" for layer in section.reinforcement]
    names += [f"{load.name}.P" for load in section.line_loads]
    for support in section.supports:
        if given := _capacities(support):
            names += [f"{support.name}.{kind}" for kind in (*given, "T")]
    return names


def _refuse_strangers(section: Section, factors: Factors) -> None:
    names = _names(section)
    if strangers := factors.keys() - {name.casefold() for name in names}:
        owner = min(strangers).rpartition(".")[0]
        own = [name for name in names if owner and name.casefold().rpartition(".")[0] == owner]
        raise unknown("factor", min(strangers), own or names)


def factored(section: Section, factors: Factors) -> Section:
    _refuse_strangers(section, factors)
    settings, pores = section.settings, section.pore_pressures
    on_water, growth = first(factors, "gamma_w"), stress_growth(section, factors)
    return replace(
        section,
        soils=tuple(factored_soil(soil, section, factors, growth) for soil in section.soils),
        loads=tuple(_load(load, factors) for load in section.loads),
        line_loads=tuple(_line_load(load, factors) for load in section.line_loads),
        reinforcement=tuple(replace(r, T=r.T * first(factors, f"{r.name}.T", "T")) for r in section.reinforcement),
        supports=tuple(factored_support(support, factors) for support in section.supports),
        pore_pressures=PorePressures.at(pores.points * (1, 1, on_water)) if pores and on_water != 1 else pores,
        settings=replace(settings, gamma_w=settings.gamma_w * on_water, kh=settings.kh * first(factors, "kh")),
    )
