"""The tables of a slope block: their titles, columns and settings, with the usual synonyms."""

from collections.abc import Callable
from typing import Any

from xlslope.cells import values
from xlslope.cells.tables import Table
from xlslope.cells.values import Cell, Words
from xlslope.stability import section as model

SOIL_PROPERTIES = {
    "gamma": "unit weight,bulk unit weight,total unit weight,unit wt,weight,gamma_t,gamma_bulk",
    "c": "cohesion,effective cohesion,su,cu,undrained strength,undrained shear strength",
    "phi": "friction angle,friction,angle of friction,angle of internal friction,effective friction angle,fi",
    "ru": "pore pressure ratio",
    "c_gradient": "su_gradient,cu_gradient,gradient",
}
_XY = {"x": "distance,offset,station,chainage", "y": "z,elevation,elev,level"}
_SPAN = {"x1": "from,start,x_start,x_from", "x2": "to,end,x_end,x_to"}
_SOILS = SOIL_PROPERTIES | {"gamma_sat": "saturated unit weight,sat unit weight", "c_datum": "datum,su_datum"}
_LOADS = _SPAN | {"q": "q1,pressure,magnitude", "q2": "", "type": "kind,load type"}
_LAYERS = _SPAN | {"y": _XY["y"], "T": "strength,tensile strength,tension", "ci": "interaction coefficient"}
TABLES = {
    table.title: table
    for table in (
        Table("Ground", _XY, ("x", "y")),
        Table("Soils", {"name": "soil,material,layer,soil name"} | _SOILS, ("name", "gamma", "c", "phi")),
        Table("Layers", {"soil": "name,material,layer,soil name"} | _XY, ("soil", "y")),
        Table("Water", _XY, ("y",)),
        Table("Loads", {"name": "load"} | _LOADS, ("name", "x1", "x2", "q")),
        Table("Reinforcement", {"name": "layer"} | _LAYERS, ("name", "y", "x1", "x2", "T")),
        Table("Settings", {"name": "setting,option,parameter,key", "value": ""}, ("name", "value")),
    )
}
TITLES = Words(
    "title",
    {
        "Ground": "ground surface,ground line,ground profile",
        "Soils": "soil,materials,soil properties",
        "Layers": "layer,strata,soil layers",
        "Water": "water table,water line,groundwater,piezometric line,phreatic surface",
        "Loads": "load,surcharges",
        "Reinforcement": "reinforcements,geogrids,geosynthetics",
        "Settings": "setting,options",
    },
)
LOAD_TYPES = Words("load type", {"dead": "permanent,dead load,DL", "live": "variable,transient,live load,LL"})
_LIMITS = ("x_min", "x_max", "exit_min", "exit_max", "entry_min", "entry_max")
SETTINGS: dict[str, Callable[[Cell], Any]] = {
    "units": Words("units", {"SI": "metric", "US": "imperial,english,US customary"}),
    **dict.fromkeys(
        ("gamma_w", "base", "kh", "kv", "crack_depth", "crack_water", "min_depth", *_LIMITS), values.number
    ),
    "slices": values.whole_number,
    "reinforcement": Words("reinforcement mode", ("passive", "active")),
    "interslice": Words("interslice function", model.INTERSLICE_FUNCTIONS),
}
SETTING_NAMES = Words(
    "setting",
    dict.fromkeys(SETTINGS, "")
    | {"gamma_w": "unit weight of water,water unit weight", "base": "firm base", "min_depth": "minimum depth"},
)
