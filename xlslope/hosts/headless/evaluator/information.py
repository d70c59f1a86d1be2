"""Functions that ask about a range, and not for its values."""

from collections.abc import Callable
from typing import Any

from xlslope.hosts.headless.causes import TRY_LIBREOFFICE, Unsupported
from xlslope.hosts.headless.evaluator.compiler import Arguments, Code, Site, constant, form
from xlslope.hosts.headless.evaluator.grid import Grid, numbered
from xlslope.hosts.headless.evaluator.references import on_ranges, one_area, parts_of
from xlslope.hosts.headless.evaluator.values import NA, REF, VALUE, Areas, array, as_block, require_room
from xlslope.hosts.headless.formulas import as_shown
from xlslope.hosts.headless.functions.conversions import to_text
from xlslope.workbook.addresses import Area, Place, column_letters
from xlslope.workbook.book import MAX_ARRAY_CELLS, ErrorValue, Formula, Kind


def _own_area(grid: Grid) -> Area:
    return grid.task.area if grid.task.kind is Kind.FIXED_ARRAY else Area.at(Place(grid.sheet, grid.row, grid.column))


@form("ROW", 0, 1)
def _row(site: Site, nodes: Arguments) -> Code:
    def row(grid: Grid, *found: Any) -> Any:
        area = one_area(*found) if found else _own_area(grid)
        return numbered(area.height if site.in_array else 1, 1, area.top)

    return on_ranges(site, nodes, row)


@form("COLUMN", 0, 1)
def _column(site: Site, nodes: Arguments) -> Code:
    def column(grid: Grid, *found: Any) -> Any:
        area = one_area(*found) if found else _own_area(grid)
        return numbered(1, area.width if site.in_array else 1, area.left)

    return on_ranges(site, nodes, column)


def _size(site: Site, nodes: Arguments, side: str) -> Code:
    def size(_: Grid, found: Any) -> Any:
        if type(found) in (ErrorValue, Areas):
            return REF if type(found) is Areas else found
        return float(getattr(found if type(found) is Area else as_block(found), side))

    return on_ranges(site.as_array, nodes, size)


@form("ROWS", 1, 1)
def _rows(site: Site, nodes: Arguments) -> Code:
    return _size(site, nodes, "height")


@form("COLUMNS", 1, 1)
def _columns(site: Site, nodes: Arguments) -> Code:
    return _size(site, nodes, "width")


@form("AREAS", 1, 1)
def _areas(site: Site, nodes: Arguments) -> Code:
    return on_ranges(site, nodes, lambda _, found: float(len(parts_of(found))))


@form("ISREF", 1, 1)
def _isref(site: Site, nodes: Arguments) -> Code:
    return on_ranges(site, nodes, lambda _, found: type(found) in (Area, Areas))


def _of_formulas(site: Site, nodes: Arguments, answer: Callable[[Formula | None], Any]) -> Code:
    """Every cell of a fixed array has the formula. Of a spill, only the anchor has."""
    arrays: dict[str, list[Formula]] = {}

    def formula_at(sheet: str, row: int, column: int) -> Formula | None:
        formulas = site.book.sheet(sheet).formulas
        if sheet not in arrays:
            arrays[sheet] = [each for each in formulas.values() if each.kind in (Kind.FIXED_ARRAY, Kind.DATA_TABLE)]
        return formulas.get((row, column)) or next((f for f in arrays[sheet] if f.area.holds(row, column)), None)

    def ask(_: Grid, found: Any) -> Any:
        sheet, top, left, bottom, right = area = one_area(found)
        if area.size == 1 or not site.in_array:
            return answer(formula_at(sheet, top, left))
        require_room(area.height, area.width, MAX_ARRAY_CELLS)
        columns = range(left, right + 1)
        return array([[answer(formula_at(sheet, row, at)) for at in columns] for row in range(top, bottom + 1)])

    return on_ranges(site, nodes, ask)


@form("ISFORMULA", 1, 1)
def _isformula(site: Site, nodes: Arguments) -> Code:
    return _of_formulas(site, nodes, lambda formula: formula is not None)


@form("FORMULATEXT", 1, 1)
def _formulatext(site: Site, nodes: Arguments) -> Code:
    def text(formula: Formula | None) -> Any:
        if formula is None:
            return NA
        return f"{{{as_shown(formula.text)}}}" if formula.kind is Kind.FIXED_ARRAY else as_shown(formula.text)

    return _of_formulas(site, nodes, text)


@form("SHEET", 0, 1)
def _sheet(site: Site, nodes: Arguments) -> Code:
    def sheet(grid: Grid, *found: Any) -> Any:
        if found and type(found[0]) in (float, bool):
            return NA
        name = grid.sheet if not found else found[0] if type(found[0]) is str else parts_of(*found)[0].sheet
        return float([*site.book.sheets].index(name.lower()) + 1) if name.lower() in site.book.sheets else NA

    return on_ranges(site, nodes, sheet)


@form("SHEETS", 0, 1)
def _sheets(site: Site, nodes: Arguments) -> Code:
    if not nodes:
        return constant(float(len(site.book.sheets)))
    return on_ranges(site, nodes, lambda _, found: float(len({part.sheet for part in parts_of(found)})))


@form("CELL", 1, 2)
def _cell(site: Site, nodes: Arguments) -> Code:
    def cell(grid: Grid, kind: Any, *found: Any) -> Any:
        kind = to_text(grid.corner(kind)).lower()
        place = parts_of(*found)[0].corner if found else None
        match kind:
            case "row" | "col" if place:
                return float(place.row if kind == "row" else place.column)
            case "address" if place and place.sheet == grid.sheet:
                return f"${column_letters(place.column)}${place.row}"
            case "contents" if place:
                return grid.cell(*place)
            case "type" if place:
                return "b" if (value := grid.cell(*place)) is None else "l" if type(value) is str else "v"
            case "protect" if place:
                return float(site.book.style(place).locked)
            case "row" | "col" | "address" | "contents" | "type" | "protect":
                pass
            case _ if kind not in ("color", "filename", "format", "parentheses", "prefix", "width"):
                return VALUE
        raise Unsupported(f'xlslope cannot calculate CELL("{kind}") here{TRY_LIBREOFFICE}')

    return on_ranges(site, nodes, cell)
