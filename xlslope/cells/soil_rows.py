"""A section's soils, from the rows of Soils, Layers and Strength curves."""

from typing import Any

from xlslope import limits
from xlslope.cells import notation, values
from xlslope.cells.block_tables import FURTHER_COLUMNS
from xlslope.cells.point_rows import line_of, require_rows, with_soils
from xlslope.cells.records import Record
from xlslope.cells.soil_table import FURTHER_KINDS, MODEL, WITH_C_AND_PHI
from xlslope.errors import located, unknown
from xlslope.stability.lines import Line, left_to_right
from xlslope.stability.parts.soil import IMPENETRABLE, MOHR_COULOMB, NO_LINE
from xlslope.stability.section import Soil

_FURTHER = FURTHER_COLUMNS["Soils"]


def soil_names(soils: list[Record]) -> dict[str, str]:
    """Each name under its folded case."""
    require_rows(soils, "soils", limits.MAX_SOILS)
    return {(name := record.get("name", values.text)).casefold(): name for record in soils}


def weigh_bedrock(records: dict[str, list[Record]]) -> None:
    """An impenetrable last layer is the base. No slice holds any of it, so its unit weight may be left out."""
    soils = records["Soils"]
    if len(soils) > 1 and "model" in (cells := soils[-1].cells) and not records["Regions"]:
        is_blank = "gamma" not in cells or notation.is_placeholder(cells["gamma"])
        if is_blank and MODEL.find(cells["model"]) == IMPENETRABLE:
            cells["gamma"] = soils[-2].number("gamma")


def require_known_water(soils: list[Record], lines: list[str]) -> None:
    for record in soils:
        if "water" in record.cells:
            name = record.get("water", values.text)
            if name.casefold() not in (NO_LINE, *map(str.casefold, lines)):
                raise record.error("water", unknown("water line", name, [*lines, NO_LINE]))


def _by_soil(records: list[Record], names: dict[str, str]) -> dict[str, list[Record]]:
    found: dict[str, list[Record]] = {}
    for soil, record in with_soils(records, names):
        found.setdefault(soil, []).append(record)
    return found


def _curve(rows: list[Record], name: str, model: str) -> Line:
    if model != "curve":
        raise rows[0].error("soil", f"'{name}' has the model {model}, which uses no curve. Set its model to curve")
    require_rows(rows, "points of a strength curve", limits.MAX_CURVE_POINTS)
    points = tuple((record.number("sigma"), record.number("tau")) for record in rows)
    # Checked apart from the soil's other numbers, so that a fault is shown in this table.
    rows[0].built(Soil, name, 1.0, model=model, curve=points)
    return points


def _further(record: Record, name: str, curve: list[Record] | None) -> dict[str, Any]:
    given: dict[str, Any] = {column: record.number(column) for column in record.cells if column in FURTHER_KINDS}
    given["model"] = record.get("model", MODEL) if "model" in record.cells else MOHR_COULOMB
    if "water" in record.cells:
        given["water"] = record.get("water", values.text)
    if curve:
        given["curve"] = _curve(curve, name, given["model"])
    return given


def _soil(record: Record, tops: dict[str, list[Record]], curves: dict[str, list[Record]]) -> Soil:
    name = record.get("name", values.text)
    if top := line_of(tops.get(name, [])):
        with located(f"Layers, the top of '{name}'"):
            top = left_to_right(top)
    further = _further(record, name, curves.get(name)) if curves or not _FURTHER.isdisjoint(record.cells) else {}
    gamma = record.number("gamma")
    read = record.optional if further and further["model"] not in WITH_C_AND_PHI else record.number
    c, phi = read("c") or 0.0, read("phi") or 0.0
    ru, saturated, gradient, datum = map(record.optional, ("ru", "gamma_sat", "c_gradient", "c_datum"))
    return record.built(Soil, name, gamma, c, phi, ru or 0.0, saturated, gradient or 0.0, datum, top, **further)


def soils_of(records: dict[str, list[Record]], names: dict[str, str]) -> tuple[Soil, ...]:
    tops = _by_soil(records["Layers"], names)
    curves = _by_soil(rows, names) if (rows := records["Strength curves"]) else {}
    return tuple([_soil(record, tops, curves) for record in records["Soils"]])
