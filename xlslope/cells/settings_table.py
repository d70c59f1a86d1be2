"""The table of settings, in which each row measures something else."""

from collections.abc import Callable, Iterable
from typing import Any

from xlslope.cells import notation, values
from xlslope.cells.records import from_percent
from xlslope.cells.tables import Record, Table, add_unit, measured
from xlslope.cells.units import Kind, scan, stated_unit
from xlslope.cells.values import Cell, Words
from xlslope.errors import InputError
from xlslope.stability.section import INTERSLICE_FUNCTIONS

_KINDS = {"gamma_w": Kind.UNIT_WEIGHT, "base": Kind.ELEVATION, "kh": Kind.RATIO, "kv": Kind.RATIO}
_KINDS |= {"tangent": Kind.ELEVATION}
_KINDS |= dict.fromkeys(("crack_depth", "crack_water", "min_depth"), Kind.LENGTH)
_KINDS |= dict.fromkeys(("x_min", "x_max", "exit_min", "exit_max", "entry_min", "entry_max"), Kind.DISTANCE)
SETTINGS: dict[str, Callable[[Cell], Any]] = {
    "units": Words("units", {"SI": "metric", "US": "imperial,english,US customary"}),
    **dict.fromkeys(_KINDS, values.number),
    "slices": values.whole_number,
    "reinforcement": Words("reinforcement mode", ("passive", "active")),
    "interslice": Words("interslice function", INTERSLICE_FUNCTIONS),
    "phreatic": values.yes_no,
    "interpolation": Words(
        "interpolation",
        {"linear": "triangles,triangulation,TIN,delaunay", "spline": "thin plate,thin plate spline,TPS"},
    ),
    "composite": values.yes_no,
    "drawdown": Words(
        "drawdown method",
        {
            "three-stage": "3,3 stage,3 stages,three stages,DWW,duncan wright wong,duncan wright and wong",
            "two-stage": "2,2 stage,2 stages,two stages,corps,army corps,corps of engineers",
        },
    ),
    "seismic_stages": values.whole_number,
}
_SYNONYMS = {"gamma_w": "unit weight of water,water unit weight", "base": "firm base", "min_depth": "minimum depth"}
_SYNONYMS |= {"phreatic": "phreatic correction", "composite": "composite surfaces,composite surface"}
_SYNONYMS |= {"tangent": "tangent elevation,tangent level", "drawdown": "drawdown method"}
# Reads a name as a header is read, with its unit.
_NAMES = Table("Settings", dict.fromkeys(SETTINGS, "") | _SYNONYMS, ())


class _SettingNames(Words):
    def find(self, cell: Cell) -> str | None:
        return name if (name := _NAMES.field(cell)) in SETTINGS else None


SETTING_NAMES = _SettingNames("setting", tuple(SETTINGS))


class SettingsTable(Table):
    """A setting's unit is kept under the setting's name."""

    def __init__(self) -> None:
        columns = {"name": "setting,option,parameter,key", "value": ""}
        super().__init__("Settings", columns, ("name", "value"), {"value": Kind.ANY})

    def _read_row_unit(self, record: Record, remark: str, units: dict[str, str]) -> None:
        if (name := SETTING_NAMES.find(record.cells.get("name"))) in _KINDS and "value" in record.cells:
            add_unit(units, name, stated_unit(remark, _KINDS[name]))

    def _finish(self, record: Record, names: Iterable[str], units: dict[str, str]) -> None:
        cells = record.cells
        if notation.is_placeholder(cells.get("value")):
            del cells["value"]
        if "value" not in cells or (name := SETTING_NAMES.find(cells.get("name"))) is None:
            return
        try:
            if name == "units":
                # As in `SI (m, kPa)`.
                units |= {f"units {unit.name}": unit.name for unit in scan(str(cells["value"]))[0]}
            if name in _KINDS:
                self._measure(cells, name, units)
        except InputError as error:
            raise InputError(f"{record.place} ({name}): {error}") from None

    def _measure(self, cells: dict[str, Cell], name: str, units: dict[str, str]) -> None:
        kind = _KINDS[name]
        if remark := _NAMES.label(cells["name"])[1]:
            add_unit(units, name, stated_unit(remark, kind))
        if remark := units.get("value", ""):
            # A unit over all the values is meant for those that it could measure.
            found, strange = scan(remark)
            if strange or any(unit.kind is kind.dimension for unit in found):
                add_unit(units, name, stated_unit(remark, kind))
        if isinstance(cells["value"], str):
            cells["value"] = measured(cells["value"], kind, name, units)
        if units.get(name) == "%":
            cells["value"] = from_percent(cells["value"])
