"""A named range being filled in, and one table in it."""

import logging
from collections.abc import Iterable
from functools import cached_property
from typing import Any

from xlslope.cells import values
from xlslope.cells.records import ACROSS, Line, Record
from xlslope.cells.tables import NOTE, Table
from xlslope.cells.values import Cell, Rows
from xlslope.errors import InputError
from xlslope.workbook.addresses import Area, Place
from xlslope.workbook.book import Book

Changes = dict[Place, Any]
# A row's values by the name of their column, under the record that they came from.
Entry = tuple[Record, dict[str, Cell]]


def typed(cell: Cell) -> Any:
    return values.number(cell) if values.looks_numeric(cell) else values.text(cell)


class Grid:
    """The filled cells of a range. As in a `Line`, rows count from 1 and columns from 0."""

    def __init__(self, book: Book, area: Area) -> None:
        constants = book.sheet(area.sheet).constants.items()
        self.area = area
        self.cells = {(r + 1 - area.top, c - area.left): cell for (r, c), cell in constants if area.holds(r, c)}
        self._before = dict(self.cells)
        self._sheet = book.sheet(area.sheet)

    @cached_property
    def reserved(self) -> list[tuple[int, int, int, int]]:
        """Top, left, bottom and right of what is not free though blank: merged or validated cells, and formulas."""
        areas = [*self._sheet.merged, *(rule.area for rule in self._sheet.validations)]
        boxes = [(area.top, area.left, area.bottom, area.right) for area in areas]
        boxes += [(*at, *at) for at in self._sheet.formulas if self.area.holds(*at)]
        boxes += [(row, self.area.left, row, self.area.right) for row in self._sheet.hidden_rows]
        down, across = self.area.top - 1, self.area.left
        return [(top - down, left - across, bottom - down, right - across) for top, left, bottom, right in boxes]

    def place(self, row: int, across: int) -> Place:
        return Place(self.area.sheet, self.area.top + row - 1, self.area.left + across)

    def clear(self, lines: Iterable[Line]) -> None:
        for row, cells in lines:
            for across in cells:
                self.cells.pop((row, across), None)

    @property
    def rows(self) -> Rows:
        rows: Rows = [[None] * self.area.width for _ in range(max((row for row, _ in self.cells), default=0))]
        for (row, across), cell in self.cells.items():
            rows[row - 1][across] = cell
        return rows

    @property
    def changes(self) -> Changes:
        """The blank rows of a long form are left out."""
        return {self.place(*at): self.cells.get(at) for at in self._before | self.cells}


def entries(table: Table, records: list[Record], lines: list[Line]) -> list[Entry]:
    """The records as a sheet holds them, each with the note that its line has. A name stays text."""
    noted = [at for at, label in lines[0][1].items() if table.field(label) == NOTE] if lines else []
    by_row, found = dict(lines), []
    for record in records:
        cells = {}
        for column in record.cells:
            read = typed if column in table.kinds else values.text
            cells[column] = record.number(column) if record.units.get(column) == "%" else record.get(column, read)
        line = by_row.get(record.row, {}) if record.axes is ACROSS else {}
        if notes := [str(line[at]).strip() for at in noted if at in line]:
            cells[NOTE] = "; ".join(notes)
        found.append((record, cells))
    return found


class Form:
    """One table on the sheet: a header, and the rows under it down to the next thing in its columns."""

    def __init__(self, grid: Grid, table: Table, lines: list[Line]) -> None:
        (self.header_row, self.header), *self.lines = lines
        self.grid, self.table = grid, table
        self.columns = {table.column(label): across for across, label in self.header.items()}
        last, span = lines[-1][0], range(min(self.header), max(self.header) + 1)
        below = (row for row, across in grid.cells if row > last and across in span)
        self.rows = range(self.header_row + 1, min(below, default=grid.area.height + 1))

    def write(self, row: int, cells: dict[str, Cell]) -> None:
        for column, cell in cells.items():
            if column in self.columns:
                self.grid.cells[row, self.columns[column]] = cell
            elif column != NOTE:
                raise InputError(f"{self.table.title}: the sheet has no column {column}")

    def no_room(self, record: Record) -> InputError:
        return InputError(
            f"{self.table.title}: the sheet has no room for {record.axes[0]} {record.row}. Insert rows there, or "
            "start from a template of this version"
        )

    def name_lost_notes(self, given: list[Entry]) -> None:
        if NOTE not in self.columns and any(NOTE in cells for _, cells in given):
            logging.getLogger("xlslope").warning(f"{self.table.title}: the sheet has no column for the file's notes")

    def fill(self, given: list[Entry]) -> None:
        if len(given) > len(self.rows):
            raise self.no_room(given[len(self.rows)][0])
        self.grid.clear(self.lines)
        for row, (_, cells) in zip(self.rows, given, strict=False):
            self.write(row, cells)
        self.name_lost_notes(given)
