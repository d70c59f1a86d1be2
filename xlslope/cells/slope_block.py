"""The slope block: titled tables stacked in one range."""

from collections.abc import Callable
from typing import Any

from xlslope import limits
from xlslope.cells import values
from xlslope.cells.tables import Line, Record, Table, filled_lines, require_one_unit_set
from xlslope.cells.values import Cell, Rows, Words
from xlslope.errors import InputError, located, unknown
from xlslope.stability import section as model
from xlslope.stability.section import Load, Reinforcement, Section, Settings, Soil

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
_TITLES = Words(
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
_SETTINGS: dict[str, Callable[[Cell], Any]] = {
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
    dict.fromkeys(_SETTINGS, "")
    | {"gamma_w": "unit weight of water,water unit weight", "base": "firm base", "min_depth": "minimum depth"},
)
LIGHTEST_SI_SOIL = 5.0


def _is_header(line: Line) -> bool:
    cells = line[1].values()
    return len(cells) > 1 and any(all(table.column(cell) for cell in cells) for table in TABLES.values())


def _is_caption(cell: Cell) -> bool:
    """Text between a title and its header."""
    known = SETTING_NAMES.find(cell) or any(table.column(cell) for table in TABLES.values())
    return isinstance(cell, str) and not (known or values.looks_numeric(cell) or values.error_value(cell))


def split_tables(rows: Rows) -> dict[str, list[Line]]:
    lines, tables, current = filled_lines(rows), dict[str, list[Line]](), list[Line]()
    for position, line in enumerate(lines):
        if len(line[1]) == 1:
            (cell,) = line[1].values()
            headed = position + 1 < len(lines) and _is_header(lines[position + 1])
            title = _TITLES.find(cell)
            if title in tables and headed:
                raise InputError(f"row {line[0]}: there is a second {title} table")
            if title and title not in tables:
                current = tables[title] = []
                continue
            if headed and (current or not tables):
                values.text(cell)
                raise InputError(f"row {line[0]}: {unknown('title', str(cell), TABLES)}")
            if not current and _is_caption(cell):
                continue
        elif not tables and (error := next(filter(None, map(values.error_value, line[1].values())), None)):
            raise InputError(f"row {line[0]}: a cell holds the error value {error}")
        current.append(line)
    for title in ("Ground", "Soils"):
        if title not in tables:
            if len(lines) == 1 and len(lines[0][1]) == 1:
                values.text(*lines[0][1].values())
            raise InputError(f"the slope block has no {title} table. Its title must be alone in a row, above a header")
    if (settings := tables.get("Settings")) and SETTING_NAMES.find(next(iter(settings[0][1].values()))):
        first = min(settings[0][1])
        settings.insert(0, (settings[0][0], {first: "name", first + 1: "value"}))
    return tables


def _line(records: list[Record], may_be_level: bool = True) -> model.Line:
    limits.require_count("points", len(records), limits.MAX_POINTS)
    if may_be_level and len(records) == 1 and "x" not in records[0].cells:
        return ((0.0, records[0].number("y")),)
    return tuple((record.number("x"), record.number("y")) for record in records)


def _built(record: Record, kind: Callable[..., Any], *fields: Any) -> Any:
    try:
        return kind(*fields)
    except InputError as error:
        raise InputError(f"{record.place} ('{fields[0]}'): {error}") from None


def _soils(soils: list[Record], layers: list[Record]) -> tuple[Soil, ...]:
    limits.require_count("soils", len(soils), limits.MAX_SOILS)
    names = [record.get("name", values.text) for record in soils]
    tops: dict[str, list[Record]] = {name.casefold(): [] for name in names}
    name = None
    for record in layers:
        if name is None or "soil" in record.cells:
            name = record.get("soil", values.text)
            if name.casefold() not in tops:
                raise InputError(f"{record.place}, column soil: {unknown('soil', name, names)}")
        tops[name.casefold()].append(record)
    built = []
    for name, record in zip(names, soils, strict=True):
        top = _line(tops[name.casefold()])
        if top:
            with located(f"Layers, the top of '{name}'"):
                top = model.left_to_right(top)
        strength = [record.number(column) for column in ("gamma", "c", "phi")]
        ru, saturated, gradient, datum = map(record.optional, ("ru", "gamma_sat", "c_gradient", "c_datum"))
        built.append(_built(record, Soil, name, *strength, ru or 0.0, saturated, gradient or 0.0, datum, top))
    return tuple(built)


def _load(record: Record) -> Load:
    live = "type" in record.cells and record.get("type", LOAD_TYPES) == "live"
    numbers = map(record.number, ("x1", "x2", "q"))
    return _built(record, Load, record.get("name", values.text), *numbers, record.optional("q2"), live)


def _reinforcement(record: Record) -> Reinforcement:
    numbers = map(record.number, ("y", "x1", "x2", "T"))
    return _built(record, Reinforcement, record.get("name", values.text), *numbers, record.optional("ci"))


def _settings(records: list[Record], soils: tuple[Soil, ...], has_water: bool) -> Settings:
    given: dict[str, Any] = {}
    for record in records:
        name = record.get("name", SETTING_NAMES)
        if "value" in record.cells:
            value = record.get("value", _SETTINGS[name])
            if given.setdefault(name, value) != value:
                raise InputError(f"{record.place}: {name} is set twice")
    units = given.pop("units", None)
    if "gamma_w" not in given:
        given["gamma_w"] = model.WATER_UNIT_WEIGHT[units or "SI"]
        heaviest = max((soil.gamma for soil in soils), default=20.0)
        is_si = LIGHTEST_SI_SOIL < heaviest <= model.HEAVIEST_SI_SOIL
        if (has_water or given.get("crack_water")) and not (
            heaviest > model.HEAVIEST_SI_SOIL if units == "US" else is_si
        ):
            raise InputError(
                f"Settings: a unit weight gamma of {heaviest:g} does not go with water of {given['gamma_w']:g}. "
                "Set units to SI or US to match the soils, or give gamma_w"
            )
    active = given.pop("reinforcement", None) == "active"
    with located("Settings"):
        return Settings(**given, active_reinforcement=active)


def read_section(rows: Rows) -> Section:
    lines = split_tables(rows)
    records = {title: table.records(lines.get(title, [])) for title, table in TABLES.items()}
    require_one_unit_set(unit for found in records.values() if found for unit in found[0].units.values())
    soils, water = _soils(records["Soils"], records["Layers"]), _line(records["Water"])
    return Section(
        _line(records["Ground"], may_be_level=False),
        soils,
        water,
        tuple(map(_load, records["Loads"])),
        tuple(map(_reinforcement, records["Reinforcement"])),
        _settings(records["Settings"], soils, bool(water)),
    )


def simple_block(section: Section, live: bool) -> Rows:
    """The block of a section that `simple_slope` made."""
    (soil,), (load,) = section.soils, section.loads
    return [
        ["Ground"],
        ["x", "y"],
        *map(list, section.ground),
        ["Soils"],
        ["name", "gamma", "c", "phi", "ru"],
        [soil.name, soil.gamma, soil.c, soil.phi, soil.ru],
        ["Loads"],
        ["name", "x1", "x2", "q", "type"],
        [load.name, load.x1, load.x2, load.q, "live" if live else "dead"],
        ["Settings"],
        ["name", "value"],
        ["base", section.settings.base],
        ["kh", section.settings.kh],
    ]
