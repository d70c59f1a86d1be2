"""Room in a sheet's slope block for a table or a column that its form lacks."""

import logging
from collections.abc import Iterator
from itertools import groupby

from xlslope.cells.tables import NOTE, Table
from xlslope.errors import InputError
from xlslope.hosts.headless.table_forms import Entry, Form, Grid

_ELSEWHERE = "or analyse the file with xlslope section"


def _columns_of(table: Table, given: list[Entry]) -> list[str]:
    used = {column for _, cells in given for column in cells}
    used |= {*table.missing(used)}
    return [column for column in table.columns.words if column in used]


def _usable_columns(grid: Grid) -> list[int]:
    """The blank columns between a form's tables are mostly too narrow to show a number."""
    used = {across for _, across in grid.cells}
    return sorted(used | {*range(max(used) + 1, grid.area.width)})


def add_columns(form: Form, given: list[Entry]) -> None:
    """They go right of the header, or in place of a column for notes where the file has none."""
    grid, table = form.grid, form.table
    lacking = {column for _, cells in given for column in cells} - {*form.columns, NOTE}
    wanted = [column for column in table.columns.words if column in lacking]
    if not wanted or None in form.columns:
        return
    rows, usable, free = range(form.header_row - 1, form.rows.stop), _usable_columns(grid), []
    taken = {across for row, across in grid.cells if row in rows}
    for across in range(max(form.header) + 1, grid.area.width):
        if across not in usable or across in taken:
            break
        free.append(across)
    if len(free) < len(wanted) and NOTE in form.columns and not any(NOTE in cells for _, cells in given):
        free.insert(0, form.columns.pop(NOTE))
    if len(free) < len(wanted):
        raise InputError(
            f"{table.title}: the sheet has no column {', '.join(wanted)}, and no room beside the table. "
            f"Insert columns with these headers, {_ELSEWHERE}"
        )
    for column, across in zip(wanted, free, strict=False):
        grid.cells[form.header_row, across] = form.header[across] = column
        form.columns[column] = across


def keep_own_rows(form: Form) -> None:
    """Rows that a form validates in one of a table's columns are that table's in all of them, its notes included."""
    left, right = min(form.header), max(form.header)
    for top, first, bottom, last in list(form.grid.reserved):
        if left <= first and last <= right and top in form.rows:
            form.grid.reserved.append((top, left, bottom, right))


def _blank_runs(grid: Grid, span: range) -> Iterator[list[int]]:
    """Rows that are blank right across the block, and that the form does not keep in these columns."""
    taken = {row for row, _ in grid.cells}
    for top, left, bottom, right in grid.reserved:
        if left < span.stop and right >= span.start:
            taken.update(range(max(top, 1), min(bottom, grid.area.height) + 1))
    for is_taken, run in groupby(range(1, grid.area.height + 1), taken.__contains__):
        if not is_taken:
            yield list(run)


def _places(grid: Grid, height: int, width: int) -> Iterator[tuple[int, list[int]]]:
    """Each place that a table fits, as its title's row and its columns. A blank row is left above it."""
    usable = _usable_columns(grid)
    first_title = min(row for row, _ in grid.cells)
    for start in range(len(usable) - width + 1):
        columns = usable[start : start + width]
        for run in _blank_runs(grid, range(columns[0], columns[-1] + 1)):
            if len(run) > height and run[0] > first_title:
                yield run[1], columns


def add_table(grid: Grid, table: Table, given: list[Entry]) -> None:
    """It goes as high as it fits, where it is seen."""
    header = _columns_of(table, given)
    if not (place := min(_places(grid, 2 + len(given), len(header)), default=None)):
        raise InputError(
            f"the sheet has no {table.title} table, and no {3 + len(given)} free rows of {len(header)} columns for "
            f"one. Insert them in the block, {_ELSEWHERE}"
        )
    row, columns = place
    grid.cells[row, columns[0]] = table.title
    grid.cells |= {(row + 1, across): column for across, column in zip(columns, header, strict=True)}
    Form(grid, table, [(row + 1, dict(zip(columns, header, strict=True)))]).fill(given)
    logging.getLogger("xlslope").warning(
        f"{table.title}: the sheet had no such table, so it now stands at {grid.place(row, columns[0])}"
    )
