"""Nothing is converted, so all the units of one slope must belong to one set."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from xlslope.cells.units import FORCE_KINDS, FORCES, LENGTHS, Kind, Unit, find_unit
from xlslope.errors import InputError
from xlslope.stability.section import HEAVIEST_SI_SOIL, WATER_UNIT_WEIGHT, Section

LIGHTEST_SI_SOIL = 5.0


class UnitSet(NamedTuple):
    force: str
    length: str

    def __str__(self) -> str:
        return f"{self.force} and {self.length}"

    def size(self, kind: Kind) -> float:
        length = LENGTHS[self.length]
        return length if kind is Kind.LENGTH else FORCES[self.force.casefold()] / length ** FORCE_KINDS.index(kind)

    def holds(self, unit: Unit) -> bool:
        return math.isclose(unit.size, self.size(unit.kind), rel_tol=1e-6)

    @property
    def water(self) -> float:
        """The unit weight of water."""
        return 1e3 * WATER_UNIT_WEIGHT["SI"] / self.size(Kind.UNIT_WEIGHT)

    def suits(self, heaviest: float) -> bool:
        """Whether a slope's heaviest soil could have this unit weight."""
        return LIGHTEST_SI_SOIL < heaviest * self.size(Kind.UNIT_WEIGHT) / 1e3 <= HEAVIEST_SI_SOIL


USUAL_SETS = {"SI": UnitSet("kN", "m"), "US": UnitSet("lb", "ft")}
_SETS = (
    *USUAL_SETS.values(),
    *(UnitSet(force, "m") for force in ("t", "kg", "N", "MN")),
    *(UnitSet(force, "ft") for force in ("kip", "ton")),
    *(UnitSet(force, "cm") for force in ("kg", "g")),
    UnitSet("lb", "in"),
    UnitSet("N", "mm"),
)


def with_dimensions(names: Iterable[str]) -> list[Unit]:
    units = map(find_unit, dict.fromkeys(names))
    return [unit for unit in units if unit and (unit.kind is Kind.LENGTH or unit.kind in FORCE_KINDS)]


def listed(units: Iterable[Unit]) -> str:
    return ", ".join(unit.name for unit in units)


def require_one_unit_set(names: Iterable[str]) -> list[UnitSet]:
    """The sets that hold all these units, the usual ones first."""
    units = with_dimensions(names)
    if sets := [one for one in _SETS if all(map(one.holds, units))]:
        return sets
    fault = "the labels mix units" if len(units) > 1 else "no set of units has this one"
    raise InputError(f"{fault} ({listed(units)}). Nothing is converted: use one set, such as m, kPa and kN/m³")


def likeliest_set(units: list[Unit], heaviest: float) -> UnitSet:
    """Of a slope whose labels disagree. `heaviest` is its greatest unit weight."""
    return max(_SETS, key=lambda one: (one.suits(heaviest), sum(map(one.holds, units))))


def require_units_of(section: Section, unit: Unit) -> None:
    """A unit that is given apart from its slope, as a variable's or a surface's is."""
    heaviest = max(soil.gamma for soil in section.soils)
    sets = [one for one in _SETS if one.suits(heaviest)]
    if sets and with_dimensions([unit.name]) and not any(one.holds(unit) for one in sets):
        raise InputError(
            f"{unit.name} does not go with the slope, whose unit weights are in {sets[0]}. Nothing is converted"
        )
