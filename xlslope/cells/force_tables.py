"""The tables of what acts on a slope from outside: loads, reinforcement and supports."""

from xlslope.cells import values
from xlslope.cells.records import Record
from xlslope.cells.surface import PLACES, XY
from xlslope.cells.tables import Table
from xlslope.cells.units import Kind, scan, split_unit
from xlslope.cells.values import Words
from xlslope.stability.section import LineLoad, Load, Reinforcement, Support

LOAD_TYPES = Words("load type", {"dead": "permanent,dead load,DL", "live": "variable,transient,live load,LL"})
_SUPPORT_WORDS = {
    "type": Words(
        "support type",
        {
            "nail": "nails,soil nail,soil nails,rock nail,rock dowel,grouted nail",
            "anchor": "anchors,tieback,tiebacks,grouted tieback,ground anchor,ground anchors,rock anchor,soil anchor",
            "pile": "piles,micropile,micropiles,drilled shaft,bored pile,driven pile,shear pile,pier",
        },
    ),
    "direction": Words(
        "direction",
        {
            "axial": "parallel to reinforcement,parallel to member,along member",
            "tangent": "tangential,tangent to surface,tangent to slip surface,parallel to surface",
            "perpendicular": "perpendicular to member,perpendicular to reinforcement,perpendicular to pile",
        },
    ),
    "application": Words("application", {"active": "method A", "passive": "method B"}),
}
# Even secant piles overlap by far less.
_MOST_SPACINGS_ACROSS = 3.0

_SPAN = {
    "x1": "from,start,x_start,x_from,from station,start station,from sta,start sta,from chainage,start chainage",
    "x2": "to,end,x_end,x_to,to station,end station,to sta,end sta,to chainage,end chainage",
}
LOADS = Table(
    "Loads",
    {"name": "load"} | _SPAN | {"q": "q1,pressure,magnitude", "q2": "", "type": "kind,load type"},
    ("name", "x1", "x2", "q"),
    PLACES | {"q": Kind.STRESS, "q2": Kind.STRESS},
)
LINE_LOADS = Table(
    "Line loads",
    {"name": "load", "x": XY["x"], "P": "force,magnitude,line load", "angle": "", "type": "kind,load type"},
    ("name", "x", "P"),
    {"x": Kind.DISTANCE, "P": Kind.LINE_FORCE, "angle": Kind.ANGLE},
    {
        "P": "Give the force per unit width of the slope",
        "inclination,direction": "Give angle, from +x and anticlockwise: -90 is down",
    },
)
_GRIDS = {"name": "layer"} | _SPAN | {"y": XY["y"], "T": "strength,tensile strength,tension"}
REINFORCEMENT = Table(
    "Reinforcement",
    _GRIDS | {"ci": "interaction coefficient"},
    ("name", "y", "x1", "x2", "T"),
    PLACES | {"T": Kind.LINE_FORCE, "ci": Kind.RATIO},
)


def _ends(axes: str, number: int, ends: str) -> str:
    named = [f"{axis} {end},{end} {axis}" for axis in axes.split(",") for end in ends.split(",")]
    return ",".join([f"{axis}{number}" for axis in axes.split(",")] + named)


_PLACING = {"x1": Kind.DISTANCE, "y1": Kind.ELEVATION, "x2": Kind.DISTANCE, "y2": Kind.ELEVATION}
_PLACING |= {"spacing": Kind.LENGTH}
_CAPACITIES = {"tensile": Kind.FORCE, "plate": Kind.FORCE, "bond": Kind.LINE_FORCE, "bond_length": Kind.LENGTH}
_CAPACITIES |= {"shear": Kind.FORCE, "diameter": Kind.LENGTH}


class _SupportsTable(Table):
    def _read_label(self, label: str) -> tuple[str | None, str]:
        # Some manuals mean a stress by this, and others a force per length. Only its unit shows which.
        name, remark = split_unit(label)
        is_labelled_bond = values.key(name) == "bondstrength" and scan(remark)[0]
        return ("bond", remark) if is_labelled_bond else super()._read_label(label)


SUPPORTS = _SupportsTable(
    "Supports",
    {
        "name": "support,id,label",
        "type": "kind,support type",
        "x1": _ends("x", 1, "head,start,top"),
        "y1": _ends("y,z,elevation,level,RL", 1, "head,start,top"),
        "x2": _ends("x", 2, "end,tip,toe,bottom"),
        "y2": _ends("y,z,elevation,level,RL", 2, "end,tip,toe,bottom"),
        "spacing": "horizontal spacing,out of plane spacing,Sh,centres,centers,c/c",
        "tensile": "tensile capacity,tensile strength,tension,T,tendon capacity,bar capacity",
        "plate": "plate capacity,head capacity,facing capacity",
        "bond": "bond capacity,pullout strength,pullout resistance",
        "bond_length": "bonded length,fixed length,grouted length,Lb",
        "shear": "shear capacity,shear strength,shear force,shear resistance",
        "diameter": "dia,diam,D,pile diameter",
        "direction": "force direction,force orientation",
        "application": "force application",
    },
    ("name", "type", *_PLACING),
    _PLACING | _CAPACITIES,
    {
        "tensile,plate,shear": "Give the capacity of one member, which is then divided by spacing",
        "bond,bond strength,bond stress,ultimate bond stress,skin friction,qu": "Give bond, the force per length of "
        "one member: the bond stress times π times the hole's diameter",
        "length,inclination,angle,declination": "Give the head as x1, y1 and the far end as x2, y2",
    },
)


def _is_live(record: Record) -> bool:
    return "type" in record.cells and record.get("type", LOAD_TYPES) == "live"


def load_of(record: Record) -> Load:
    live, numbers = _is_live(record), map(record.number, ("x1", "x2", "q"))
    return record.built(Load, record.get("name", values.text), *numbers, record.optional("q2"), live)


def reinforcement_of(record: Record) -> Reinforcement:
    numbers = map(record.number, ("y", "x1", "x2", "T"))
    return record.built(Reinforcement, record.get("name", values.text), *numbers, record.optional("ci"))


def line_load_of(record: Record) -> LineLoad:
    angle = record.number("angle") if "angle" in record.cells else LineLoad.angle
    numbers = map(record.number, ("x", "P"))
    return record.built(LineLoad, record.get("name", values.text), *numbers, angle, _is_live(record))


def support_of(record: Record) -> Support:
    words = {name: record.get(name, read) for name, read in _SUPPORT_WORDS.items() if name in (*record.cells, "type")}
    numbers = {name: record.number(name) for name in _PLACING} | {name: record.optional(name) for name in _CAPACITIES}
    support: Support = record.built(Support, record.get("name", values.text), **words, **numbers)
    if support.diameter and support.diameter > _MOST_SPACINGS_ACROSS * support.spacing:
        raise record.error(
            "diameter",
            f"{support.diameter:g} does not go with a spacing of {support.spacing:g}. Give both in the section's unit "
            "of length, not in mm or inches",
        )
    return support
