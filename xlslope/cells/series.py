"""Columns of measurements, pasted with or without a header and with empty rows."""

from collections.abc import Sequence

import numpy as np

from xlslope.cells import values
from xlslope.cells.tables import Record
from xlslope.cells.values import Rows
from xlslope.errors import InputError
from xlslope.reliability.distributions import Array


def _is_heading(row: list[values.Cell]) -> bool:
    return not any(values.looks_numeric(cell) or values.error_value(cell) for cell in row)


def read_together(ranges: Sequence[tuple[str, Rows]], columns: int | None = None) -> tuple[list[Array], list[str]]:
    """Ranges whose rows belong together, each as points by columns, and the names of the first one's columns."""
    across = len(ranges[-1][1]) == 1
    bodies, names = [], list[str]()
    for title, rows in ranges:
        width = max(map(len, rows))
        grid = [row + [None] * (width - len(row)) for row in rows]
        grid = (
            [list(column) for column in zip(*grid, strict=True)]
            if len(grid) == 1 or (across and width == len(ranges[-1][1][0]) != len(grid))
            else grid
        )
        used = [i for i in range(len(grid[0])) if not all(values.is_blank(row[i]) for row in grid)]
        numbered = [(number, [row[i] for i in used]) for number, row in enumerate(grid, start=1)]
        labels = [f"x{i}" for i in range(1, len(used) + 1)]
        start = next((i for i, (_, row) in enumerate(numbered) if not _is_heading(row)), len(numbered))
        headings = [i for i in range(start) if not all(map(values.is_blank, numbered[i][1]))]
        if headings and not any(map(values.is_blank, numbered[headings[-1]][1])):
            labels = [values.text(cell) for cell in numbered[headings[-1]][1]]
        names = names or labels
        bodies.append((title, labels, numbered[headings[-1] + 1 if headings else 0 :]))
    points: list[list[list[float]]] = [[] for _ in bodies]
    for position in range(max(len(body) for _, _, body in bodies)):
        rows_here = [body[position] if position < len(body) else (position + 1, []) for _, _, body in bodies]
        if all(values.is_blank(cell) for _, row in rows_here for cell in row):
            continue
        for (title, labels, _), (number, row), found in zip(bodies, rows_here, points, strict=True):
            record = Record(title, number, {str(i): cell for i, cell in enumerate(row, start=1)}, {})
            found.append([record.number(str(i)) for i in range(1, len(labels) + 1)])
    if not points[0]:
        raise InputError(f"{ranges[0][0]}: there are no numbers")
    for (title, _), found, width in zip(ranges[::-1], points[::-1], (1, columns), strict=False):
        if width and len(found[0]) != width:
            raise InputError(f"{title}: one column is needed")
    return [np.array(found) for found in points], names


def read_list(rows: Rows) -> list[float]:
    return read_together([("the list", rows)])[0][0][:, 0].tolist()
