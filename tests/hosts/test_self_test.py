"""doctor's self-test, with the headless host standing in for Excel's COM objects."""

import io
import sys
from functools import cache
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import openpyxl
import pytest
from openpyxl.utils import range_boundaries
from openpyxl.worksheet.formula import ArrayFormula
from xlwings_process import ERROR_CODES, com_error

from xlslope import XlslopeError
from xlslope.hosts.excel import self_test
from xlslope.hosts.headless import recalculate
from xlslope.udfs import FUNCTIONS


class OlderExcel:
    """One with no dynamic arrays. `misread` changes each value on its way out."""

    def __init__(self):
        self.Workbooks, self.opened, self.has_quit, self.rows = self, [], False, None
        self.misread = lambda cell: com_error(ERROR_CODES[cell]) if cell in ERROR_CODES else cell

    def Open(self, path):
        self.opened.append(Path(path).name)
        if path.endswith(".xlsx"):
            self.book, self.ranges = openpyxl.load_workbook(path), {}
        return SimpleNamespace(Worksheets=lambda _: self, Close=lambda _: None)

    def Range(self, address):
        left, top, right, bottom = range_boundaries(address)
        rows = [list(map(self.misread, row[left - 1 : right])) for row in (self.rows or [])[top - 1 : bottom]]
        value = rows[0][0] if rows and (left, top) == (right, bottom) else rows
        self.ranges[address] = SimpleNamespace(Value2=value)
        return self.ranges[address]

    def CalculateFull(self):
        for address, cells in self.ranges.items():
            if hasattr(cells, "FormulaArray"):
                self.book.active[address.partition(":")[0]] = ArrayFormula(address, cells.FormulaArray)
        self.book.save(file := io.BytesIO())
        self.rows = self.rows or recalculate(file.getvalue()).values("Sheet")

    def Quit(self):
        self.has_quit = True


@pytest.fixture(scope="module")
def shared_excel():
    with mock.patch.object(self_test, "cases", cache(self_test.cases)):
        yield OlderExcel()


@pytest.fixture
def excel(shared_excel, monkeypatch):
    monkeypatch.setitem(sys.modules, "win32com.client", SimpleNamespace(DispatchEx=lambda _: shared_excel))
    shared_excel.has_quit = False
    return shared_excel


def test_it_calls_every_function_and_passes_a_faithful_excel(excel):
    assert self_test.differences(Path("xlslope.xlam")) == []
    assert {case.title for case in self_test.cases()} >= FUNCTIONS.keys()
    assert excel.opened[0] == "xlslope.xlam" and excel.has_quit


def test_it_finds_a_number_that_is_slightly_off(excel, monkeypatch):
    monkeypatch.setattr(excel, "misread", lambda cell: cell * (1 + 1e-6) if isinstance(cell, float) else cell)
    assert any(line.startswith("BISHOP_FS gave 0.98") for line in self_test.differences(Path("xlslope.xlam")))


def test_it_finds_an_error_that_is_only_text(excel, monkeypatch):
    monkeypatch.setattr(excel, "misread", lambda cell: cell)
    assert [line[:20] for line in self_test.differences(Path("xlslope.xlam"))] == ["a refused input gave"]


def test_excel_is_closed_when_it_fails(excel, monkeypatch):
    monkeypatch.setattr(excel, "Open", mock.Mock(side_effect=OSError("blocked")))
    with pytest.raises(XlslopeError, match="blocked"):
        self_test.differences(Path("xlslope.xlam"))
    assert excel.has_quit
