"""The table of pore pressures at points, which may be a whole seepage mesh."""

from collections.abc import Sequence

import numpy as np

from xlslope import limits
from xlslope.cells.records import Line, Record
from xlslope.cells.surface import PLACES, XY
from xlslope.cells.tables import Table
from xlslope.cells.units import Kind, scan
from xlslope.cells.values import Cell
from xlslope.errors import located
from xlslope.stability.section import PorePressures

# A row's number in the range, and its x, y and u.
Point = tuple[int, float, float, float]
_COLUMNS = ("x", "y", "u")
_AS_PRESSURE = "Give u, a pressure: the pressure head times the unit weight of water"


class _PoreTable(Table):
    def records(self, lines: list[Line], title_remark: str = "") -> list[Record]:
        if len(lines) > limits.MAX_PORE_POINTS + 1:
            with located(f"{self.title}, row {lines[limits.MAX_PORE_POINTS + 1][0]}"):
                limits.require_count("points", len(lines) - 1, limits.MAX_PORE_POINTS)
        records = super().records(lines, title_remark)
        if records and "u" not in records[0].units and any(unit.kind is Kind.LENGTH for unit in scan(title_remark)[0]):
            raise records[0].error("u", f"the title's {title_remark} could make it a head. Label u with its unit")
        return records


PORE_PRESSURES = _PoreTable(
    "Pore pressures",
    XY | {"u": "pore pressure,pore water pressure,water pressure,pressure,PWP,uw,pw"},
    _COLUMNS,
    PLACES | {"u": Kind.STRESS},
    {"u,head,pressure head,total head,h,hp": _AS_PRESSURE},
)


def _plain(cell: Cell) -> float:
    """Raises ValueError for any cell that is more than a bare number of ordinary size."""
    if isinstance(cell, str):
        if "_" in cell or not cell.isascii():
            raise ValueError
        # Only a comma that cannot part thousands is surely a decimal mark.
        cell = float(cell.replace(",", ".") if "," in cell and cell.rstrip()[-4:-3] != "," else cell)
    elif type(cell) is not float and type(cell) is not int:
        raise ValueError
    if not (1e-100 <= abs(cell) < 1e9 or cell == 0):
        raise ValueError
    return cell


def take_plain_points(lines: list[Line]) -> list[Point]:
    """Takes the rows of bare numbers out of `lines`, as they need no record. The first rows stay, for their units."""
    columns = {PORE_PRESSURES.field(label): at for at, label in lines[0][1].items()} if lines else {}
    if not 3 < len(lines) <= limits.MAX_PORE_POINTS + 1 or not columns.keys() >= {*_COLUMNS}:
        return []
    (x, y, u), note = map(columns.__getitem__, _COLUMNS), columns.get("note")
    points, others = list[Point](), lines[:3]
    for line in lines[3:]:
        number, cells = line
        try:
            if len(cells) != 3 + (note in cells):
                raise ValueError
            points.append((number, _plain(cells[x]), _plain(cells[y]), _plain(cells[u])))
        except (KeyError, ValueError):
            others.append(line)
    lines[:] = others
    return points


def pore_pressures_of(records: list[Record], plain: Sequence[Point]) -> PorePressures | None:
    if not (records or plain):
        return None
    rows = np.array([*plain, *((record.row, *map(record.number, _COLUMNS)) for record in records)], dtype=float)
    with located(PORE_PRESSURES.title):
        return PorePressures.at(rows[np.argsort(rows[:, 0], kind="stable"), 1:])
