"""The units of a slope block as a whole, and the weight of water that goes with them."""

from collections.abc import Mapping

from xlslope.cells.records import Record
from xlslope.cells.settings_table import SETTING_NAMES
from xlslope.cells.unit_sets import (
    LIGHTEST_SI_SOIL,
    USUAL_SETS,
    UnitSet,
    likeliest_set,
    listed,
    require_one_unit_set,
    with_dimensions,
)
from xlslope.cells.units import Kind, Unit
from xlslope.errors import InputError
from xlslope.stability.section import HEAVIEST_SI_SOIL, WATER_UNIT_WEIGHT


def _suited(sets: list[UnitSet], units: list[Unit], heaviest: float) -> list[UnitSet]:
    """Where the unit weights have no label, their size shows whether they are in the set of the other numbers."""
    if suited := [one for one in sets if one.suits(heaviest)]:
        return suited
    raise InputError(
        f"a unit weight of {heaviest:g} does not go with {listed(units)}: in {sets[0]}, water weighs "
        f"{sets[0].water:.4g}. Nothing is converted: use one set of units"
    )


def _at_odd_unit(tables: Mapping[str, list[Record]], meant: UnitSet, error: InputError) -> InputError:
    """The refusal, at the first number whose unit is not in the set that was meant."""
    for record in (record for records in tables.values() for record in records):
        setting = SETTING_NAMES.find(record.cells.get("name")) if record.table == "Settings" else None
        for column, name in record.units.items():
            is_here = column.split()[0] == setting if setting else column in record.cells
            if (is_here or (column == "su" and "c" in record.cells)) and not all(
                map(meant.holds, with_dimensions([name]))
            ):
                return record.error("value" if setting else column, error)
    return InputError(f"Soils: {error}")


def stated_sets(tables: Mapping[str, list[Record]]) -> list[UnitSet]:
    """The sets of units that the block's labels allow. Empty where it has no such labels."""
    names = [name for records in tables.values() if records for name in records[0].units.values()]
    if not names or not tables["Soils"]:
        return []
    if len({records[0].units.get("stations") for records in tables.values() if records} - {None}) > 1:
        raise InputError("some stations are written like 12+50, and some like 1+250. Use one form")
    if not (units := with_dimensions(names)):
        return []
    soils = tables["Soils"]
    heaviest, weight = max(soil.number("gamma") for soil in soils), soils[0].units.get("gamma")
    try:
        sets = require_one_unit_set(names)
        if weight is None:
            return _suited(sets, units, heaviest)
    except InputError as error:
        raise _at_odd_unit(tables, likeliest_set(units, heaviest), error) from None
    is_declared = any(unit.kind is Kind.STRESS for unit in units) or any(
        SETTING_NAMES.find(record.cells.get("name")) == "gamma_w" and "value" in record.cells
        for record in tables["Settings"]
    )
    if not is_declared and sets[0] not in USUAL_SETS.values():
        raise InputError(
            f"Soils: the unit weights are in {weight}, and c has no unit. Nothing is converted: "
            f"give unit weights in kN/m³ or pcf, or label c with its unit in {sets[0]}"
        )
    return sets


def water_weight(given: float | None, system: str | None, sets: list[UnitSet], heaviest: float, is_wet: bool) -> float:
    """`given` and `system` are the settings `gamma_w` and `units`. They matter only where the section `is_wet`."""
    system = system or ("US" if sets[:1] == [USUAL_SETS["US"]] else "SI")
    weight = WATER_UNIT_WEIGHT[system] if given is None else given
    suits = heaviest > HEAVIEST_SI_SOIL if system == "US" else LIGHTEST_SI_SOIL < heaviest <= HEAVIEST_SI_SOIL
    if is_wet and given is None and not suits:
        raise InputError(
            f"Settings: a unit weight gamma of {heaviest:g} does not go with water of {weight:g}. "
            "Set units to SI or US to match the soils, or give gamma_w"
        )
    if is_wet and sets and weight > 0 and not any(0.5 < weight / one.water < 2 for one in sets):
        raise InputError(
            f"Settings: water of {weight:g} does not go with labels in {sets[0]}. Set gamma_w to {sets[0].water:.4g}"
        )
    return weight
