"""The table of soils, in which each soil has either an undrained strength, c and phi, or a model's own numbers."""

from collections.abc import Iterable

from xlslope.cells import notation, values
from xlslope.cells.tables import Record, Table
from xlslope.cells.units import Kind
from xlslope.cells.values import Cell, Words
from xlslope.errors import InputError
from xlslope.stability.parts.soil import IMPENETRABLE, MOHR_COULOMB, NO_LINE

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
MODEL = Words(
    "model",
    {
        MOHR_COULOMB: "MC,mohr,coulomb,c-phi,drained,undrained",
        "power": "power curve,power law,power function",
        "hoek-brown": "HB,GHB,generalised hoek-brown,generalized hoek-brown,gen hoek-brown,hoek and brown",
        "curve": "strength curve,tabulated,table,shear normal function,shear normal,shear normal fn",
        "shansep": "stress ratio,vertical stress ratio",
        "anisotropic": "anisotropic linear,bedding,bedded",
        IMPENETRABLE: "bedrock,infinite strength,infinite,rigid,impenetrable bedrock",
    },
)
WITH_C_AND_PHI = (MOHR_COULOMB, "anisotropic")
_FURTHER = {
    # The unit of a is a stress to the power 1 − b, so its label can only say which stress.
    "power_a": (Kind.STRESS, ""),
    "power_b": (Kind.RATIO, ""),
    "power_d": (Kind.STRESS, ""),
    "sigma_ci": (Kind.STRESS, "UCS,sigci,intact UCS,intact strength,uniaxial compressive strength"),
    "gsi": (Kind.RATIO, "geological strength index"),
    "mi": (Kind.RATIO, "intact rock constant"),
    "disturbance": (Kind.RATIO, "D,disturbance factor"),
    "strength_factor": (Kind.RATIO, ""),
    "su_ratio": (Kind.RATIO, "cu_ratio,strength ratio,undrained strength ratio,su/σv,su/σv0,su/σvo,cu/σv,su/p,cu/p"),
    "ocr": (Kind.RATIO, "overconsolidation ratio"),
    "pop": (Kind.STRESS, "pre-overburden pressure"),
    "exponent": (Kind.RATIO, "shansep exponent,shansep m,ocr exponent"),
    "su_min": (Kind.STRESS, "cu_min,min su,minimum su,minimum strength,minimum shear strength"),
    "c_bedding": (Kind.STRESS, "bedding c,bedding cohesion"),
    "phi_bedding": (Kind.ANGLE, "bedding phi,bedding friction,bedding friction angle"),
    "dip": (Kind.ANGLE, "bedding dip,bedding angle"),
    "within": (Kind.ANGLE, ""),
    "beyond": (Kind.ANGLE, ""),
    "undrained_d": (Kind.STRESS, "d_Kc1"),
    "undrained_psi": (Kind.ANGLE, "undrained ψ,psi_Kc1,ψKc1"),
    "c_R": (Kind.STRESS, ""),
    "phi_R": (Kind.ANGLE, ""),
    "phi_b": (Kind.ANGLE, "suction angle,suction friction angle"),
    "suction_max": (Kind.STRESS, "max suction,maximum suction,suction cap,suction limit"),
}
FURTHER_KINDS = {column: kind for column, (kind, _) in _FURTHER.items()}


def which_strength(su: float, drained: str) -> str:
    return (
        f"su = {su:g} stands beside {drained}. Which is meant: undrained (su alone), or drained (c and phi)? "
        "If the two do act together, call su c"
    )


class SoilTable(Table):
    """Its records have c and phi where their model needs them: su is c, with a phi of 0."""

    joins = {**Table.joins, "su": "c"}  # noqa: RUF012

    def __init__(self) -> None:
        columns = {"name": "soil,material,layer,stratum,soil name,soil type,property,parameter"} | SOIL_PROPERTIES
        columns |= {"c": COHESION, "su": UNDRAINED, "gamma_sat": "saturated unit weight,sat unit weight"}
        columns |= {"c_datum": "datum,su_datum", "model": "strength model,strength type,material model,soil model"}
        columns |= {column: synonyms for column, (_, synonyms) in _FURTHER.items()}
        columns |= {"water": "water line,piezometric line,water surface"}
        super().__init__("Soils", columns, ("name", "gamma", "c", "phi"), SOIL_KINDS | FURTHER_KINDS)

    def missing(self, names: Iterable[str]) -> list[str]:
        spared = ("c", "phi") if "su" in names or "model" in names else ()
        return [name for name in super().missing(names) if name not in spared]

    def _is_left_blank(self, column: str, cell: Cell) -> bool:
        return notation.is_placeholder(cell) and not (column == "water" and values.key(cell) == NO_LINE)

    def _finish(self, record: Record, names: Iterable[str], units: dict[str, str]) -> None:
        for column in ("gsi", "mi") if "gsi" in record.cells or "mi" in record.cells else ():
            if units.get(column) == "%" or "%" in str(record.cells.get(column)):
                raise record.error(column, "it is a plain number, and no percentage. Remove the %")
        if "model" not in record.cells:
            self._join_strengths(record, names)
        elif record.get("model", MODEL) not in WITH_C_AND_PHI:
            self._spare_strengths(record)
        else:
            is_undrained = values.key(record.cells["model"]) == "undrained"
            if is_undrained and ("phi" not in record.cells or notation.is_placeholder(record.cells["phi"])):
                record.cells["phi"] = 0.0
            if is_undrained and record.number("phi"):
                raise record.error("phi", "the model undrained has no friction. Clear it, or set mohr-coulomb")
            self._join_strengths(record, names)

    def _spare_strengths(self, record: Record) -> None:
        cells = record.cells
        for name in ("c", "phi"):
            if notation.is_placeholder(cells.get(name)):
                del cells[name]
        if record.optional("su") and (model := record.get("model", MODEL)) != IMPENETRABLE:
            hint = "Its least strength is su_min" if model == "shansep" else "Clear that, or change its model"
            raise record.error("su", f"the model {model} does not use su. {hint}")
        cells.pop("su", None)

    def _join_strengths(self, record: Record, names: Iterable[str]) -> None:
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
