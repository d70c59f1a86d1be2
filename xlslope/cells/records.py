"""A range's filled cells, and one row of a table, whose errors say where they arose."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from xlslope.cells import values
from xlslope.cells.decimal_marks import settle_decimal_marks
from xlslope.cells.values import Cell, Rows
from xlslope.errors import InputError

Read = TypeVar("Read")
# A row's number in its range, and its filled cells by column.
Line = tuple[int, dict[int, Cell]]
ACROSS, DOWN = ("row", "column"), ("column", "row")


def is_plainly_blank(row: list[Cell]) -> bool:
    """A quick test, for forms of a thousand empty rows."""
    return not row or ((row[0] is None or row[0] == "") and row.count(row[0]) == len(row))


def filled_lines(rows: Rows, settle: bool = True) -> list[Line]:
    """With `settle`, the range's decimal commas decide what its 1,200 and 1.200 mean."""
    lines, has_commas = [], False
    for number, row in enumerate(rows, start=1):
        if len(row) > 8 and is_plainly_blank(row):
            continue
        cells = {}
        for at, cell in enumerate(row):
            if cell is None:
                continue
            if type(cell) is not float and isinstance(cell, str):
                if not cell or (not (cell.isascii() and cell.strip()) and values.is_blank(cell)):
                    continue
                has_commas = has_commas or "," in cell
            cells[at] = cell
        if cells:
            lines.append((number, cells))
    if has_commas and settle:
        settle_decimal_marks(lines)
    return lines


@dataclass(slots=True)
class Record:
    """Errors name the table, the row and the column. In a table that lies on its side, `row` is a column."""

    table: str
    row: int
    cells: dict[str, Cell]
    units: Mapping[str, str]
    axes: tuple[str, str] = ACROSS

    @property
    def place(self) -> str:
        return f"{self.table}, {self.axes[0]} {self.row}"

    def error(self, column: str, cause: object) -> InputError:
        return InputError(f"{self.place}, {self.axes[1]} {column}: {cause}")

    def get(self, column: str, read: Callable[[Cell], Read]) -> Read:
        try:
            return read(self.cells.get(column))
        except InputError as error:
            raise self.error(column, error) from None

    def number(self, column: str, read: Callable[[Cell], float] = values.number) -> float:
        try:
            cell = self.cells.get(column)
            return read(from_percent(cell) if self.units and self.units.get(column) == "%" else cell)
        except InputError as error:
            raise self.error(column, error) from None

    def optional(self, column: str, read: Callable[[Cell], float] = values.number) -> float | None:
        return self.number(column, read) if column in self.cells else None

    def built(self, kind: Callable[..., Read], name: str, /, *fields: Any, **named: Any) -> Read:
        """A part of a section, which checks itself."""
        try:
            return kind(name, *fields, **named)
        except InputError as error:
            raise InputError(f"{self.place} ('{name}'): {error}") from None


def from_percent(cell: Cell) -> float:
    value = values.number(cell)
    if isinstance(cell, str) and "%" in cell:
        return value
    if 0 < value < 1:
        raise InputError(f"under a header in %, {value:g} could be {value:g}% or {value:.0%}. Remove the % there")
    return value / 100
