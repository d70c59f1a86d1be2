"""A table given for a named range. A file's tables and columns go under the titles and headers that the sheet has."""

from typing import Any

from xlslope.cells import values
from xlslope.cells.slope_block import SETTING_NAMES, TABLES, split_tables
from xlslope.cells.tables import Line, Record, Table, filled_lines, require_one_unit_set
from xlslope.cells.values import Cell, Rows
from xlslope.cells.variables import VARIABLES
from xlslope.errors import InputError, located
from xlslope.hosts.headless.addresses import Area, Place
from xlslope.hosts.headless.book import Book

Changes = dict[Place, Any]


def _typed(cell: Cell) -> Any:
    return values.number(cell) if values.looks_numeric(cell) else values.text(cell)


def cell_for_cell(area: Area, rows: Rows) -> Changes:
    """The rest of the range is cleared."""
    changes: Changes = {Place(area.sheet, *position): None for position in area.positions()}
    for number, cells in filled_lines(rows):
        for across, cell in cells.items():
            if (place := Place(area.sheet, area.top + number - 1, area.left + across)) not in changes:
                raise InputError(f"the table does not fit in {area.height} rows and {area.width} columns")
            with located(f"row {number}, column {across + 1}"):
                changes[place] = _typed(cell)
    return changes


class _Form:
    """One table on the sheet: a header, and the rows under it up to `last`. Rows count from the top of the range."""

    def __init__(self, area: Area, table: Table, lines: list[Line], last: int) -> None:
        self.area, self.table, self.lines = area, table, lines[1:]
        self.columns = {table.column(label): across for across, label in lines[0][1].items()}
        self.rows = range(lines[0][0] + 1, last + 1)

    def _place(self, row: int, across: int) -> Place:
        return Place(self.area.sheet, self.area.top + row - 1, self.area.left + across)

    def _row(self, row: int, record: Record) -> Changes:
        changes: Changes = {self._place(row, across): None for across in range(self.area.width)}
        for column in record.cells:
            if column not in self.columns:
                raise InputError(f"{self.table.title}: the sheet has no column {column}")
            in_percent = record.units.get(column) == "%"
            changes[self._place(row, self.columns[column])] = (
                record.number(column) if in_percent else record.get(column, _typed)
            )
        return changes

    def _written(self, rows: list[int], records: list[Record]) -> Changes:
        if len(records) > len(rows):
            raise InputError(
                f"{self.table.title}: the sheet has no room for row {records[len(rows)].row}. Insert rows there"
            )
        padded = records + [Record("", 0, {}, {})] * (len(rows) - len(records))
        return {at: value for pair in zip(rows, padded, strict=True) for at, value in self._row(*pair).items()}

    def filled(self, records: list[Record]) -> Changes:
        return self._written(list(self.rows), records)

    def settings(self, records: list[Record], named: set[Place]) -> Changes:
        """A listed setting keeps its row, since other formulas may read it there."""
        name, value = self.columns["name"], self.columns["value"]
        listed = {SETTING_NAMES.find(cells.get(name)): row for row, cells in self.lines}
        given: dict[str, Record] = {}
        for record in (record for record in records if "value" in record.cells):
            if given.setdefault(record.get("name", SETTING_NAMES), record).cells["value"] != record.cells["value"]:
                raise InputError(f"{record.place}: this setting is there twice")
        changes = {
            self._place(row, value): given[key].get("value", _typed) if key in given else None
            for key, row in listed.items()
        }
        taken = {row for key, row in listed.items() if key in given or self._place(row, value) in named}
        others = [record for key, record in given.items() if key not in listed]
        return changes | self._written([row for row in reversed(self.rows) if row not in taken][: len(others)], others)


def _slope_block(book: Book, area: Area, sheet: dict[str, list[Line]], rows: Rows) -> Changes:
    given = {title: TABLES[title].records(lines) for title, lines in split_tables(rows).items()}
    require_one_unit_set(unit for records in given.values() if records for unit in records[0].units.values())
    if missing := [title for title, records in given.items() if records and not sheet.get(title)]:
        raise InputError(f"the sheet has no {missing[0]} table")
    named = {found.corner for name in book.visible_names() if (found := book.area(name.formula))}
    headers, changes = sorted(lines[0][0] for lines in sheet.values() if lines), Changes()
    for title, lines in ((title, lines) for title, lines in sheet.items() if lines):
        # The next table's title stands above its header.
        form = _Form(area, TABLES[title], lines, next((at - 2 for at in headers if at > lines[0][0]), area.height))
        changes |= (
            form.settings(given.get(title, []), named) if title == "Settings" else form.filled(given.get(title, []))
        )
    return changes


def _single_table(area: Area, sheet: list[Line], rows: Rows) -> Changes:
    headers, given = list(sheet[0][1].values()), filled_lines(rows)
    if all(map(VARIABLES.column, headers)):
        return _Form(area, VARIABLES, sheet, area.height).filled(VARIABLES.read(rows))
    table = Table("The table", dict.fromkeys(headers, ""), ())
    if any(map(values.looks_numeric, given[0][1].values())):
        given.insert(0, (0, dict(enumerate(headers))))
    return _Form(area, table, sheet, area.height).filled(table.records(given))


def under_headers(book: Book, area: Area, rows: Rows) -> Changes:
    """Where the range has no header, cell for cell."""
    constants = book.sheet(area.sheet).constants
    present = [
        [constants.get((row, at)) for at in range(area.left, area.right + 1)]
        for row in range(area.top, area.bottom + 1)
    ]
    try:
        tables = split_tables(present)
    except InputError:
        lines = filled_lines(present)
        has_header = lines and all(isinstance(cell, str) for cell in lines[0][1].values()) and len(lines[0][1]) > 1
        return _single_table(area, lines, rows) if has_header else cell_for_cell(area, rows)
    return _slope_block(book, area, tables, rows)
