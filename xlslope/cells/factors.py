"""Tables of partial factors, and of loads with their factors."""

from collections.abc import Iterable

from xlslope import limits
from xlslope.cells import values
from xlslope.cells.layout import WARNING
from xlslope.cells.soil_table import SOIL_PROPERTIES
from xlslope.cells.tables import Record, Table, add_unit, measured, named_values
from xlslope.cells.units import Kind, scan
from xlslope.cells.values import Rows, Words
from xlslope.design.codes.factoring import EUROCODE, GENERAL_FACTORS, Factors
from xlslope.design.codes.lrfd import FactoredLoad
from xlslope.errors import InputError, located, require_range

_CODES = Words("set of factors", {name: name.removeprefix("EC7-") for name in EUROCODE})
_HEADERS = Words("header", {"name": "variable,parameter", "multiplier": "factor,factors,partial factors,value"})
_KINDS = Words(
    "factor",
    dict.fromkeys((*GENERAL_FACTORS, "q", "P", "strength_factor", "su_ratio"), "")
    | {kind: SOIL_PROPERTIES[kind] for kind in ("phi", "gamma")}
    | {"c": "cohesion", "cu": "su,undrained strength", "live": "live load,variable", "dead": "dead load,permanent"},
)


class _LoadsTable(Table):
    """The loads are summed, so they may be in any unit but must share it."""

    def _read_row_unit(self, record: Record, remark: str, units: dict[str, str]) -> None:
        for unit in scan(remark)[0]:
            add_unit(units, "all loads", unit)

    def _finish(self, record: Record, names: Iterable[str], units: dict[str, str]) -> None:
        if isinstance(cell := record.cells.get("nominal"), str):
            record.cells["nominal"] = record.get("nominal", lambda _: measured(cell, Kind.ANY, "all loads", units))


_LOADS = _LoadsTable(
    "loads",
    {
        "name": "load",
        "nominal": "nominal load,value,Q",
        "factor": "load factor,LF,gamma",
        "bias": "mean bias,bias factor",
        "cov": "cv,V,coefficient of variation",
    },
    ("nominal", "factor", "bias", "cov"),
    {"nominal": Kind.ANY} | dict.fromkeys(("factor", "bias", "cov"), Kind.RATIO),
)


def read_factors(rows: Rows) -> Factors:
    """The name of a Eurocode 7 set, or rows of name and multiplier, such as `ROH_HONG_FACTORS` gives."""
    if len(cells := values.filled(rows)) == 1:
        return EUROCODE[_CODES(cells[0])]
    factors: dict[str, float] = {}
    for record in named_values(rows, "Factors", _HEADERS):
        owner, dot, kind = record.get("name", values.text).rpartition(".")
        if kind != WARNING:
            name, multiplier = owner.strip() + dot + (_KINDS.find(kind) or kind), record.number("value")
            with located(record.place):
                require_range(name, multiplier, at_least=0)
                if factors.setdefault(name.casefold(), multiplier) != multiplier:
                    raise InputError(f"{name} is given twice")
    if not factors:
        raise InputError("the table has no factors")
    return factors


def read_factored_loads(rows: Rows) -> list[FactoredLoad]:
    records, loads = _LOADS.read(rows), []
    limits.require_count("loads", len(records), limits.MAX_LOADS)
    for record in records:
        nominal, factor, bias = [record.number(column) for column in ("nominal", "factor", "bias")]
        cov = record.number("cov", values.coefficient_of_variation)
        with located(record.place):
            loads.append(FactoredLoad(nominal, factor, bias, cov))
    return loads
