"""The tables of a slope block: their titles and columns, with the usual synonyms."""

from xlslope.cells.settings_table import SettingsTable
from xlslope.cells.soil_table import SoilTable
from xlslope.cells.surface import PLACES, SURFACE, XY
from xlslope.cells.tables import Table
from xlslope.cells.units import Kind
from xlslope.cells.values import Words

_GROUND = XY | {"y": XY["y"] + ",ground level,ground elevation,ground RL,GL,EGL,NGL,OGL"}
_WATER = XY | {"y": XY["y"] + ",water level,water elevation,water RL,WL,GWL"}
_TOPS = {"soil": "name,material,layer,stratum,soil name"} | XY | {"y": XY["y"] + ",top level,top elevation,top RL"}
_SPAN = {
    "x1": "from,start,x_start,x_from,from station,start station,from sta,start sta,from chainage,start chainage",
    "x2": "to,end,x_end,x_to,to station,end station,to sta,end sta,to chainage,end chainage",
}
_LOADS = {"name": "load"} | _SPAN | {"q": "q1,pressure,magnitude", "q2": "", "type": "kind,load type"}
_GRIDS = {"name": "layer"} | _SPAN | {"y": XY["y"], "T": "strength,tensile strength,tension"}
_GRIDS |= {"ci": "interaction coefficient"}
TABLES = {
    table.title: table
    for table in (
        Table("Ground", _GROUND, ("x", "y"), PLACES),
        SoilTable(),
        Table("Layers", _TOPS, ("soil", "y"), PLACES),
        Table("Water", _WATER, ("y",), PLACES),
        Table("Loads", _LOADS, ("name", "x1", "x2", "q"), PLACES | {"q": Kind.STRESS, "q2": Kind.STRESS}),
        Table(
            "Reinforcement", _GRIDS, ("name", "y", "x1", "x2", "T"), PLACES | {"T": Kind.LINE_FORCE, "ci": Kind.RATIO}
        ),
        SettingsTable(),
        SURFACE,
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
        "Surface": "slip surface,failure surface,given surface,slip circle",
    },
)
LOAD_TYPES = Words("load type", {"dead": "permanent,dead load,DL", "live": "variable,transient,live load,LL"})
