"""The slope block: titled tables in one range, read as a section."""

import marshal
from collections.abc import Callable
from typing import Any

from xlslope import limits
from xlslope.cells import values
from xlslope.cells.block_layout import find_tables, split_tables
from xlslope.cells.block_tables import LOAD_TYPES, TABLES
from xlslope.cells.block_units import stated_sets, water_weight
from xlslope.cells.records import is_plainly_blank
from xlslope.cells.settings_table import SETTING_NAMES, SETTINGS
from xlslope.cells.surface import surface_of
from xlslope.cells.tables import Record
from xlslope.cells.unit_sets import UnitSet
from xlslope.cells.values import Rows
from xlslope.errors import InputError, located, unknown
from xlslope.stability.lines import Line, left_to_right
from xlslope.stability.section import Load, Reinforcement, Section, Settings, Soil

__all__ = ["LOAD_TYPES", "SETTING_NAMES", "TABLES", "read_section", "read_tables", "simple_block", "split_tables"]

_KEPT_BLOCKS = 8
_recent: dict[bytes, Section] = {}


def _line(records: list[Record], may_be_level: bool = True) -> Line:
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
                raise record.error("soil", unknown("soil", name, names))
        tops[name.casefold()].append(record)
    built = []
    for name, record in zip(names, soils, strict=True):
        top = _line(tops[name.casefold()])
        if top:
            with located(f"Layers, the top of '{name}'"):
                top = left_to_right(top)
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


def _settings(records: list[Record], soils: tuple[Soil, ...], has_water: bool, sets: list[UnitSet]) -> Settings:
    given: dict[str, Any] = {}
    for record in records:
        name = record.get("name", SETTING_NAMES)
        if "value" in record.cells:
            value = record.get("value", SETTINGS[name])
            if given.setdefault(name, value) != value:
                raise InputError(f"{record.place}: {name} is set twice")
    heaviest, is_wet = max((soil.gamma for soil in soils), default=20.0), has_water or bool(given.get("crack_water"))
    given["gamma_w"] = water_weight(given.get("gamma_w"), given.pop("units", None), sets, heaviest, is_wet)
    active = given.pop("reinforcement", None) == "active"
    with located("Settings"):
        return Settings(**given, active_reinforcement=active)


def _records(rows: Rows) -> dict[str, list[Record]]:
    found = find_tables(rows)
    return {
        title: table.records(found[title].lines, found[title].remark) if title in found else []
        for title, table in TABLES.items()
    }


def read_tables(rows: Rows) -> dict[str, list[Record]]:
    """Every table's records, once their units are known to agree. Copied without their labels, they mean the same."""
    stated_sets(records := _records(rows))
    return records


def _section(rows: Rows) -> Section:
    sets = stated_sets(records := _records(rows))
    soils, water = _soils(records["Soils"], records["Layers"]), _line(records["Water"])
    return Section(
        _line(records["Ground"], may_be_level=False),
        soils,
        water,
        tuple(map(_load, records["Loads"])),
        tuple(map(_reinforcement, records["Reinforcement"])),
        _settings(records["Settings"], soils, bool(water), sets),
        surface_of(records["Surface"]) if records["Surface"] else None,
    )


def read_section(rows: Rows) -> Section:
    """Dozens of cells read the same block in one recalculation, so the last few blocks are kept."""
    try:
        # Unlike a tuple, this tells TRUE from 1.
        content = marshal.dumps([None if is_plainly_blank(row) else row for row in rows], 2)
    except ValueError:
        return _section(rows)
    if (section := _recent.get(content)) is None:
        if len(_recent) >= _KEPT_BLOCKS:
            _recent.clear()
        section = _recent[content] = _section(rows)
    return section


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
        *([] if section.settings.min_depth is None else [["min_depth", section.settings.min_depth]]),
    ]
