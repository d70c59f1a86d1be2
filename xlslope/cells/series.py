"""Columns of measurements, pasted with or without a header and with empty rows."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from xlslope.cells import notation, values
from xlslope.cells.tables import Record
from xlslope.cells.units import Kind, find_unit, scan, split_unit, stated_unit
from xlslope.cells.values import Cell, Rows
from xlslope.errors import InputError, located
from xlslope.reliability.distributions import Array


def _is_blank(row: list[values.Cell]) -> bool:
    return all(map(values.is_blank, row))


def _is_empty(cell: Cell) -> bool:
    return values.is_blank(cell) or notation.is_placeholder(cell)


def _is_value(cell: Cell) -> bool:
    """A number with a unit, or a face such as 2H:1V, must not pass for a header."""
    if isinstance(cell, str) and (notation.split_quantity(cell)[1] or notation.face_parts(cell)):
        return True
    return values.looks_numeric(cell) or bool(values.error_value(cell))


@dataclass(frozen=True)
class _Columns:
    """`body` is what lies below the `skipped` rows of titles and header."""

    title: str
    labels: list[str]
    body: Rows
    skipped: int

    @classmethod
    def read(cls, title: str, rows: Rows, across: bool = False) -> "_Columns":
        """A single row is a column lying down, and so is each row if they run `across`."""
        width = max(map(len, rows))
        grid = [row + [None] * (width - len(row)) for row in rows]
        columns = grid if across or len(grid) == 1 else [list(column) for column in zip(*grid, strict=True)]
        columns = [column for column in columns if not _is_blank(column)]
        grid = [list(row) for row in zip(*columns, strict=True)]
        labels, skipped = [f"x{number}" for number in range(1, len(columns) + 1)], 0
        for number, row in enumerate(grid, start=1):
            if any(map(_is_value, row)):
                break
            skipped = skipped if all(map(_is_empty, row)) else number
            labels = labels if any(map(_is_empty, row)) else [values.text(cell) for cell in row]
        return cls(title, labels, grid[skipped:], skipped)

    @property
    def filled(self) -> set[int]:
        return {position for position, row in enumerate(self.body) if not all(map(_is_empty, row))}

    @property
    def remark(self) -> str:
        """What a single column's header says of its unit."""
        return label if find_unit((label := "".join(self.labels[:1])).strip("()[]")) else split_unit(label)[1]

    def numbers(self, positions: set[int], single: bool, read: Callable[[Cell], float] = values.number) -> Array:
        if not positions:
            raise InputError(f"{self.title}: there are no numbers")
        if single and len(self.labels) != 1:
            raise InputError(f"{self.title}: one column is needed")
        found = []
        for position in sorted(positions):
            row = self.body[position] if position < len(self.body) else []
            record = Record(self.title, self.skipped + position + 1, {str(i): c for i, c in enumerate(row, 1)}, {})
            found.append([record.number(str(column), read) for column in range(1, len(self.labels) + 1)])
        return np.array(found)[:, 0] if single else np.array(found)


def read_list(rows: Rows) -> list[float]:
    column = _Columns.read("the list", rows)
    return column.numbers(column.filled, single=True).tolist()


def read_face_angles(rows: Rows) -> list[float]:
    column = _Columns.read("the list", rows)
    with located("the list"):
        stated_unit(column.remark, Kind.ANGLE)
    return column.numbers(column.filled, True, notation.face_angle).tolist()


def read_pairs(measured: Rows, predicted: Rows) -> tuple[Array, Array]:
    """A row is skipped only where both are blank."""
    first, second = _Columns.read("measured", measured), _Columns.read("predicted", predicted)
    units = [found[0] for column in (first, second) if len(found := scan(column.remark)[0]) == 1]
    if len(units) == 2 and units[0].name != units[1].name and not units[0].equals(units[1]):
        raise InputError(f"measured is in {units[0].name}, and predicted in {units[1].name}. Nothing is converted")
    positions = first.filled | second.filled
    return first.numbers(positions, single=True), second.numbers(positions, single=True)


def read_points(x: Rows, y: Rows) -> tuple[Array, Array, list[str]]:
    """The inputs as points by columns, the response at each point, and the inputs' names."""
    inputs = _Columns.read("x", x, across=len(y) == 1 and len(x[0]) == len(y[0]) != len(x))
    response = _Columns.read("y", y)
    positions = inputs.filled | response.filled
    return inputs.numbers(positions, single=False), response.numbers(positions, single=True), inputs.labels
