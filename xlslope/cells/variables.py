"""The table of random variables."""

import math

from xlslope import limits
from xlslope.cells import values
from xlslope.cells.block_tables import SOIL_PROPERTIES
from xlslope.cells.tables import Record, Table
from xlslope.cells.values import Cell, Rows, Words
from xlslope.design.binding import target_of
from xlslope.errors import InputError, located, require_range
from xlslope.reliability.distributions import AGREEMENT, bounded_moments
from xlslope.reliability.variables import Variable
from xlslope.stability.section import Section

DISTRIBUTIONS = {
    "normal": "N,norm,gaussian,gauss",
    "lognormal": "LN,logn,lognorm",
    "uniform": "U,unif",
    "triangular": "tri,triangle",
    "gumbel": "EV1,extreme value",
    "gamma": "",
    "weibull": "",
    "beta": "",
    "constant": "const,deterministic,fixed",
}
_DISTRIBUTION = Words("distribution", DISTRIBUTIONS)
VARIABLES = Table(
    "Variables",
    {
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
    },
    ("name", "distribution"),
)
_PROPERTIES = Words("property", SOIL_PROPERTIES | {"q": "", "T": "", "model_factor": ""})


def slope_name(name: str) -> str:
    """A name with its property spelt as the slope block does: `clay.su` is `clay.c`."""
    owner, dot, kind = name.rpartition(".")
    return owner.strip() + dot + (_PROPERTIES.find(kind) or kind.strip())


def _spread(record: Record, mean: float) -> float | None:
    sd, cov = record.optional("sd"), record.optional("cov", values.coefficient_of_variation)
    if sd is not None and cov is not None and not math.isclose(sd, cov * abs(mean), rel_tol=2 * AGREEMENT):
        raise InputError(f"{record.place}: sd and cov disagree. Give one of them")
    return sd if cov is None or sd is not None else cov * abs(mean)


def _variable(record: Record, section: Section | None) -> Variable:
    name, family = record.get("name", values.text), record.get("distribution", _DISTRIBUTION)
    mean, low, high, bias = map(record.optional, ("mean", "min", "max", "bias"))
    target = record.get("name", lambda _: target_of(section, slope_name(name))) if section else None
    with located(record.place):
        require_range("bias", bias := 1.0 if bias is None else bias, above=0)
    sd, bounded = None, family in ("uniform", "triangular") and low is not None and high is not None
    if mean is None and target and not (bounded and family == "uniform"):
        mean = target.value
    if bounded and low is not None and high is not None:
        mean = 0.5 * (low + high) if mean is None else mean * bias
        sd = bounded_moments(family, mean, low, high)[1]
    else:
        mean = bias * (record.number("mean") if mean is None else mean)
    if (given := _spread(record, mean)) is not None:
        sd = given
    elif sd is None and family != "constant":
        raise InputError(f"{record.place}, column sd or cov: the cell is blank. Give one, or use 'constant'")
    if target and target.kind == "water" and "sd" not in record.cells and record.cells.get("cov") and not sd:
        raise InputError(f"{record.place}, column cov: 'water' is a shift with a mean of 0, so it needs an sd")
    scale_x, scale_y = record.optional("scale_x"), record.optional("scale_y")
    with located(f"{record.place} ('{name}')"):
        return Variable(target.name if target else name, family, mean, sd or 0.0, low, high, scale_x, scale_y, bias)


def read_variables(rows: Rows, section: Section | None) -> tuple[Variable, ...]:
    """With a section, each takes its full name in it, and a blank mean is its value there times the bias."""
    records = VARIABLES.read(rows)
    limits.require_count("variables", len(records), limits.MAX_VARIABLES)
    if not records:
        raise InputError("Variables: the table has no rows")
    return tuple(_variable(record, section) for record in records)


def variable_name(cell: Cell, section: Section | None) -> str:
    name = values.text(cell)
    return target_of(section, slope_name(name)).name if section else name
