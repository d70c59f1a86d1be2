"""The columns of the table of random variables, in which each row has a unit of its own."""

from collections.abc import Iterable

from xlslope.cells import notation, values
from xlslope.cells.soil_table import FURTHER_KINDS, SOIL_KINDS, SOIL_PROPERTIES
from xlslope.cells.tables import Record, Table, add_unit
from xlslope.cells.units import Kind, find_unit, scan
from xlslope.cells.values import Words
from xlslope.errors import InputError

_COLUMNS = {
    "name": "variable,parameter,var",
    "distribution": "dist,distr,type,pdf",
    "mean": "mu,average,avg,mean value",
    "sd": "std,stdv,stdev,std dev,standard deviation,sigma",
    "cov": "cv,V,coefficient of variation",
    "min": "minimum,lower,lower bound",
    "max": "maximum,upper,upper bound",
    "bias": "bias factor",
    "scale_x": "theta_x,scale_h,theta_h,scale,theta,scale of fluctuation",
    "scale_y": "theta_y,scale_v,theta_v,scale_z",
}
_VALUES = ("mean", "sd", "min", "max")
_KINDS = dict.fromkeys(_VALUES, Kind.ANY) | {"cov": Kind.RATIO, "bias": Kind.RATIO}
_KINDS |= {"scale_x": Kind.LENGTH, "scale_y": Kind.LENGTH}
_FURTHER = FURTHER_KINDS | {"q": Kind.STRESS, "angle": Kind.ANGLE}
_FURTHER |= dict.fromkeys(("tensile", "plate", "shear"), Kind.FORCE) | dict.fromkeys(
    ("T", "P", "bond"), Kind.LINE_FORCE
)
_FURTHER |= dict.fromkeys(("water", "drawdown", "bond_length", "spacing", "diameter"), Kind.LENGTH)
_FURTHER |= dict.fromkeys(("kh", "model_factor", "pore_pressure"), Kind.RATIO)
PROPERTIES = Words("property", dict.fromkeys(_FURTHER, "") | SOIL_PROPERTIES)
PROPERTY_KINDS = _FURTHER | SOIL_KINDS


def name_and_remark(name: str) -> tuple[str, str]:
    """`clay (soft).c (kPa)` is `clay (soft).c` and `(kPa)`."""
    start = next((at for at, letter in enumerate(name) if at and letter in "([" and _closes_last(name[at:])), None)
    return (name, "") if start is None else (name[:start].rstrip(), name[start:])


def _closes_last(text: str) -> bool:
    return text[-1] in ")]" and ")." not in text and "]." not in text


def _is_percent(record: Record, column: str) -> bool:
    return column in record.cells and (record.units.get(column) == "%" or "%" in str(record.cells[column]))


class _VariablesTable(Table):
    """Wherever a row's unit is written, its record has it after the name, as in `clay.c (kPa)`."""

    def _read_row_unit(self, record: Record, remark: str, units: dict[str, str]) -> None:
        if any(scan(remark)):
            record.cells["name"] = f"{record.get('name', values.text)} ({values.clean(remark).strip('()[]')})"

    def _finish(self, record: Record, names: Iterable[str], units: dict[str, str]) -> None:
        cells, own = record.cells, dict[str, str]()
        if not units and not any(isinstance(cells.get(column), str) for column in _VALUES):
            return
        name, remark = name_and_remark(record.get("name", values.text))
        if _is_percent(record, "sd") and not _is_percent(record, "mean"):
            raise record.error("sd", "an sd in % of the mean is a COV. Put it under cov")
        kind, remarks = PROPERTY_KINDS.get(PROPERTIES.find(name.rpartition(".")[2]) or name.casefold()), [remark]
        for column in (column for column in _VALUES if column in cells):
            found, strange = scan(units.get(column, ""))
            # A unit over a column is meant for the rows that it could measure.
            stated = [unit.name for unit in found if not kind or unit.kind is kind.dimension or unit.name == "%"]
            stated = [*strange, *(stated if len(stated) == 1 else ())]
            if isinstance(cells[column], str):
                cells[column], typed = notation.split_quantity(cells[column])
                stated += filter(None, ["%" if "%" in cells[column] else typed])
            try:
                for unit in stated:
                    add_unit(own, "row", find_unit(unit))
            except InputError as error:
                raise record.error(column, error) from None
            # A percentage is read where it stands. It is passed on only to be refused for a slope's property.
            stated = [unit for unit in stated if unit != "%" or kind not in (None, Kind.RATIO)]
            remarks += (f"({unit})" for unit in stated if f"({unit})" not in "".join(remarks))
        if len(remarks) > 1:
            cells["name"] = " ".join(filter(None, (name, *remarks)))


VARIABLES = _VariablesTable("Variables", _COLUMNS, ("name", "distribution"), _KINDS)
