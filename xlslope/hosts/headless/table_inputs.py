"""A table given for a named range. A file's tables and columns go under the titles and headers that the sheet has."""

from xlslope.cells import values
from xlslope.cells.block_layout import split_tables
from xlslope.cells.records import Line, Record, filled_lines
from xlslope.cells.surface import SURFACE
from xlslope.cells.tables import Table, add_unit
from xlslope.cells.units import scan
from xlslope.cells.values import Rows
from xlslope.cells.variables_table import VARIABLES
from xlslope.errors import InputError, located
from xlslope.hosts.headless.block_inputs import fill_block
from xlslope.hosts.headless.table_forms import Changes, Form, Grid, entries, typed
from xlslope.workbook.addresses import Area
from xlslope.workbook.book import Book


def cell_for_cell(book: Book, area: Area, rows: Rows) -> Changes:
    """The rest of the range is cleared."""
    grid = Grid(book, area)
    grid.cells.clear()
    for number, cells in filled_lines(rows):
        for across, cell in cells.items():
            if number > area.height or across >= area.width:
                raise InputError(f"the table does not fit in {area.height} rows and {area.width} columns")
            with located(f"row {number}, column {across + 1}"):
                grid.cells[number, across] = typed(cell)
    return grid.changes


def _carry_units(form: Form, record: Record) -> None:
    """A unit must be that of the sheet's header. Where that has none and a function checks it, it goes there."""
    for column, across in form.columns.items():
        if column and (given := record.units.get(column, "%")) != "%":
            label, stated = form.header[across], dict[str, str]()
            own = "" if " or " in label else form.table.label(label)[1]
            with located(f"column {column}"):
                for unit in (*scan(own)[0][:1], *scan(given)[0][:1]):
                    add_unit(stated, column, unit)
            if not own and (form.table is SURFACE or column in ("scale_x", "scale_y")):
                form.grid.cells[form.header_row, across] = f"{label} ({given})"


def _single_table(grid: Grid, sheet: list[Line], rows: Rows) -> None:
    headers, lines = list(sheet[0][1].values()), filled_lines(rows)
    table: Table
    if all(map(VARIABLES.column, headers)):
        table, records = VARIABLES, VARIABLES.read(rows)
    elif all(map(SURFACE.column, headers)) and "r" in map(SURFACE.column, headers):
        table, records = SURFACE, SURFACE.records(lines)
    else:
        table = Table("The table", dict.fromkeys(headers, ""), ())
        if any(map(values.looks_numeric, lines[0][1].values())):
            lines.insert(0, (0, dict(enumerate(headers))))
        records = table.records(lines)
    form = Form(grid, table, sheet)
    below_title = [line for line in lines if len(line[1]) > 1]
    form.fill(entries(table, records, below_title))
    if records:
        _carry_units(form, records[0])


def is_read_by_us(book: Book, area: Area) -> bool:
    """Whether the range holds a slope block, variables or a surface."""
    rows = Grid(book, area).rows
    try:
        return bool(split_tables(rows))
    except InputError:
        headers = [cell for _, cells in filled_lines(rows)[:1] for cell in cells.values()]
        return bool(headers) and any(all(map(table.column, headers)) for table in (VARIABLES, SURFACE))


def under_headers(book: Book, area: Area, rows: Rows) -> Changes:
    """Where the range has no header, cell for cell."""
    grid = Grid(book, area)
    try:
        tables = split_tables(grid.rows)
    except InputError:
        lines = filled_lines(grid.rows)
        if not (lines and all(isinstance(cell, str) for cell in lines[0][1].values()) and len(lines[0][1]) > 1):
            return cell_for_cell(book, area, rows)
        _single_table(grid, lines, rows)
    else:
        named = {found.corner for name in book.visible_names() if (found := book.area(name.formula))}
        fill_block(grid, tables, rows, named)
    return grid.changes
