"""The tables of water: its lines, and the line after a drawdown."""

from xlslope import limits
from xlslope.cells import values
from xlslope.cells.point_rows import line_of, require_rows
from xlslope.cells.records import Record
from xlslope.cells.surface import PLACES, XY
from xlslope.cells.tables import Table
from xlslope.stability.lines import Line
from xlslope.stability.section import Section, WaterLine

_LEVELS = XY | {"y": XY["y"] + ",water level,water elevation,water RL,WL,GWL"}
WATER = Table("Water", _LEVELS | {"name": "line name"}, ("y",), PLACES)
DRAWDOWN = Table("Drawdown", _LEVELS, ("y",), PLACES)


def water_lines_of(records: list[Record]) -> tuple[str, Line, tuple[WaterLine, ...]]:
    """The first line's name and points, and the further lines. A blank name repeats the one above."""
    if not any("name" in record.cells for record in records):
        return Section.water_name, line_of(records), ()
    name, named = Section.water_name, dict[str, tuple[str, list[Record]]]()
    for record in records:
        name = record.get("name", values.text) if "name" in record.cells else name
        named.setdefault(name.casefold(), (name, []))[1].append(record)
    require_rows([rows[0] for _, rows in named.values()], "water lines", limits.MAX_WATER_LINES)
    first, *others = (rows[0].built(WaterLine, name, line_of(rows)) for name, rows in named.values())
    return first.name, first.points, tuple(others)
