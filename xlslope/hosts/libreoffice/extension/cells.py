"""Finds cells and formulas in an open spreadsheet."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from com.sun.star.sheet.CellFlags import DATETIME, FORMULA, STRING, VALUE
from com.sun.star.uno import Exception as UnoException

CONTENT = VALUE | DATETIME | STRING | FORMULA
Cells = Any


def shape(cells: Cells) -> tuple[int, int]:
    area = cells.RangeAddress
    return area.EndRow - area.StartRow + 1, area.EndColumn - area.StartColumn + 1


def resized(cells: Cells, height: int, width: int) -> Cells:
    left, top = cells.RangeAddress.StartColumn, cells.RangeAddress.StartRow
    return cells.Spreadsheet.getCellRangeByPosition(left, top, left + width - 1, top + height - 1)


def filled_count(cells: Cells) -> int:
    areas = cells.queryContentCells(CONTENT).RangeAddresses
    return sum((area.EndRow - area.StartRow + 1) * (area.EndColumn - area.StartColumn + 1) for area in areas)


def used_values(cells: Cells) -> Any:
    """The rows down to the last that holds anything."""
    top = cells.RangeAddress.StartRow
    last = max((area.EndRow for area in cells.queryContentCells(CONTENT).RangeAddresses), default=top)
    return resized(cells, last + 1 - top, shape(cells)[1]).DataArray


def address(cells: Cells) -> str:
    return cells.getCellByPosition(0, 0).AbsoluteName.replace("$", "")


def whole_array(cell: Cells) -> Cells:
    """All the cells of the array formula that the cell is part of, or the cell alone."""
    cursor = cell.Spreadsheet.createCursorByRange(cell)
    cursor.collapseToCurrentArray()
    return resized(cursor, *shape(cursor))


def formula_of(cells: Cells) -> str:
    formula = cells.getCellByPosition(0, 0).Formula
    return formula[1:-1] if formula.startswith("{") else formula


def enter(cells: Cells, formula: str, is_array: bool) -> None:
    """On a protected sheet this does nothing."""
    if is_array:
        cells.ArrayFormula = formula
    else:
        cells.getCellByPosition(0, 0).Formula = formula


def defined_name(document: Any, sheet: Any, name: str) -> Any:
    return next((names.getByName(name) for names in (sheet.NamedRanges, document.NamedRanges) if name in names), None)


def referred_to(document: Any, sheet: Any, reference: str) -> Cells:
    """None unless the text is an address, or the name of one."""
    if name := defined_name(document, sheet, reference):
        return name.ReferredCells
    try:
        if "." in reference:
            return document.Sheets.getCellRangesByName(reference)[0]
        return sheet.getCellRangeByName(reference)
    except UnoException:
        return None


def formula_cells(sheet: Any, wanted: Callable[[str], bool]) -> Iterator[tuple[Cells, bool]]:
    """Each wanted formula's cells, and whether it is an array formula."""
    for block in sheet.queryContentCells(FORMULA):
        in_arrays: set[tuple[int, int]] = set()
        for down, row in enumerate(block.FormulaArray):
            for across, formula in enumerate(row):
                if (down, across) in in_arrays or not wanted(formula):
                    continue
                cell = block.getCellByPosition(across, down)
                cells = whole_array(cell)
                if address(cells) == address(cell):
                    height, width = shape(cells)
                    in_arrays.update((down + y, across + x) for y in range(height) for x in range(width))
                    yield cells, formula.startswith("{")
