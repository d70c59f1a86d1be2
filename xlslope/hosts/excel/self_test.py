"""Has a new Excel calculate every function's example, and compares its cells with the headless values."""

import importlib
import math
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.utils import get_column_letter

from xlslope.cells import values
from xlslope.cells.values import Cell, Rows
from xlslope.errors import XlslopeError
from xlslope.hosts.headless import evaluate
from xlslope.udfs import FUNCTIONS
from xlslope.udfs.registration import shortened

_REFUSED = "BISHOP_FS(-10, 26.57, 20, 3, 19.6)"
_WHY_COLUMN = "A"


@dataclass(frozen=True)
class Case:
    title: str
    formula: str
    expected: Rows
    row: int

    @property
    def first_cell(self) -> str:
        return f"B{self.row}"

    @property
    def block(self) -> str:
        last_column = get_column_letter(1 + len(self.expected[0]))
        return f"{self.first_cell}:{last_column}{self.row + len(self.expected) - 1}"

    @property
    def spills(self) -> bool:
        return len(self.expected) * len(self.expected[0]) > 1


def cases() -> list[Case]:
    """One under the other on a sheet, each with XLSLOPE_WHY at its left."""
    wanted = [(name, function.example, evaluate(function.example)) for name, function in FUNCTIONS.items()]
    wanted.append(("a refused input", f"={_REFUSED}", "#VALUE!"))
    wanted.append(
        ("the message of a refused input", f"=XLSLOPE_WHY({_REFUSED})", evaluate(f"=XLSLOPE_WHY({_REFUSED})"))
    )
    found, row = [], 1
    for title, formula, expected in wanted:
        found.append(Case(title, formula, values.as_rows(expected), row))
        row += len(found[-1].expected) + 1
    return found


def _write_book(path: Path, tests: list[Case]) -> None:
    """With bare names, as any workbook from openpyxl has, so that the add-in's binding is tested too."""
    book = openpyxl.Workbook()
    sheet = book.worksheets[0]
    for case in tests:
        sheet[f"{_WHY_COLUMN}{case.row}"] = f"=XLSLOPE_WHY({case.first_cell})"
        if not case.spills:
            sheet[case.first_cell] = case.formula
    book.save(path)


def _same(found: Cell, expected: Cell) -> bool:
    if values.error_value(expected):
        # Text that reads "#VALUE!" would pass a check such as FS >= 1.5.
        return not isinstance(found, str) and values.error_value(found) == expected
    if isinstance(expected, int | float):
        return isinstance(found, float) and math.isclose(found, expected, rel_tol=1e-9, abs_tol=1e-300)
    return (found or "") in (expected or "", shortened(expected or ""))


def _difference(sheet: Any, case: Case) -> str | None:
    found = values.as_rows(sheet.Range(case.block).Value2)
    for found_row, expected_row in zip(found, case.expected, strict=True):
        for cell, expected in zip(found_row, expected_row, strict=True):
            if not _same(cell, expected):
                why = sheet.Range(f"{_WHY_COLUMN}{case.row}").Value2
                shown = "an error" if isinstance(cell, int) and values.error_value(cell) else repr(cell)
                cause = f" ({why})" if why and isinstance(why, str) else ""
                return f"{case.title} gave {shown}, not {expected!r}{cause}"
    return None


@contextmanager
def _new_excel() -> Iterator[Any]:
    """Its own process, so the user's open workbooks are never touched."""
    try:
        excel = importlib.import_module("win32com.client").DispatchEx("Excel.Application")
    except Exception as error:
        raise XlslopeError(f"Excel did not start: {error}") from None
    try:
        # A hidden Excel would wait for ever behind a dialog that nobody can see.
        excel.Visible, excel.DisplayAlerts = True, False
        yield excel
    except Exception as error:
        raise XlslopeError(f"Excel stopped the self-test: {error}") from None
    finally:
        with suppress(Exception):
            excel.Quit()


def differences(add_in: Path) -> list[str]:
    tests = cases()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, _new_excel() as excel:
        _write_book(path := Path(folder, "xlslope self-test.xlsx"), tests)
        # An Excel started by a program loads nothing from its start-up folder.
        excel.Workbooks.Open(str(add_in))
        book = excel.Workbooks.Open(str(path))
        sheet = book.Worksheets(1)
        dynamic = hasattr(sheet.Range("A1"), "Formula2")
        for case in tests:
            if case.spills and dynamic:
                sheet.Range(case.first_cell).Formula2 = case.formula
            elif case.spills:
                sheet.Range(case.block).FormulaArray = case.formula
        excel.CalculateFull()
        found = [difference for case in tests if (difference := _difference(sheet, case))]
        book.Close(False)
    return found
