"""The table of soils, in which each soil has either an undrained strength or c and phi."""

from collections.abc import Iterable

from xlslope.cells import notation, values
from xlslope.cells.tables import Record, Table
from xlslope.cells.units import Kind
from xlslope.errors import InputError

COHESION = "cohesion,effective cohesion,c_eff,c/su,su/c,c/cu,cu/c,c or su,su or c,c or cu,cu or c"
UNDRAINED = "cu,undrained strength,undrained shear strength,undrained cohesion"
SOIL_PROPERTIES = {
    "gamma": "unit weight,bulk unit weight,total unit weight,moist unit weight,unit wt,weight,gamma_t,gamma_bulk",
    "c": f"{COHESION},su,{UNDRAINED}",
    "phi": "friction angle,friction,angle of friction,angle of internal friction,effective friction angle,fi,"
    "internal friction angle,angle of shearing resistance,phi_eff",
    "ru": "pore pressure ratio",
    "c_gradient": "su_gradient,cu_gradient,gradient",
}
SOIL_KINDS = {"gamma": Kind.UNIT_WEIGHT, "gamma_sat": Kind.UNIT_WEIGHT, "c": Kind.STRESS, "su": Kind.STRESS}
SOIL_KINDS |= {"phi": Kind.ANGLE, "ru": Kind.RATIO, "c_gradient": Kind.GRADIENT, "c_datum": Kind.ELEVATION}


def which_strength(su: float, drained: str) -> str:
    return (
        f"su = {su:g} stands beside {drained}. Which is meant: undrained (su alone), or drained (c and phi)? "
        "If the two do act together, call su c"
    )


class SoilTable(Table):
    """Its records have c and phi: su is c, with a phi of 0."""

    joins = {**Table.joins, "su": "c"}  # noqa: RUF012

    def __init__(self) -> None:
        columns = {"name": "soil,material,layer,stratum,soil name,soil type,property,parameter"} | SOIL_PROPERTIES
        columns |= {"c": COHESION, "su": UNDRAINED, "gamma_sat": "saturated unit weight,sat unit weight"}
        super().__init__("Soils", columns | {"c_datum": "datum,su_datum"}, ("name", "gamma", "c", "phi"), SOIL_KINDS)

    def _missing(self, names: Iterable[str]) -> list[str]:
        return [name for name in super()._missing(names) if "su" not in names or name not in ("c", "phi")]

    def _finish(self, record: Record, names: Iterable[str], units: dict[str, str]) -> None:
        if "su" not in names:
            return
        cells, su = record.cells, record.optional("su")
        c, phi = (None if notation.is_placeholder(cells.get(name)) else record.optional(name) for name in ("c", "phi"))
        cells.pop("su", None)
        if su and (c or phi):
            drained = f"phi = {phi:g}" if phi else f"c = {c:g}"
            raise InputError(f"{record.place} ('{record.get('name', values.text)}'): {which_strength(su, drained)}")
        if su is not None and not (c or phi):
            cells["c"], cells["phi"] = su, 0.0
        elif c is None and phi is None:
            record.number("su")
        elif c is None and ("c" not in names or "c" in cells):
            # The table has no place for the cohesion of a sand, or says that it has none.
            cells["c"] = 0.0
