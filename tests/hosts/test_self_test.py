"""doctor's self-test. The headless host stands in for Excel, and a few objects for its windows and pywin32."""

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
from xlslope.hosts.excel import application, self_test
from xlslope.hosts.headless import recalculate
from xlslope.hosts.trial import Trial
from xlslope.udfs import FUNCTIONS

TEMPLATE = (Path(__file__).parents[2] / "workbooks" / "quick_check.xlsx").read_bytes()
OUR_PROCESS, USERS_PROCESS = 1, 2
CALL_REJECTED = -2147418111
CALCULATED = {}


@cache
def stored(data):
    book = openpyxl.load_workbook(io.BytesIO(data), data_only=True)
    return {sheet.title: list(sheet.values) for sheet in book}


class Book:
    """With no dynamic arrays. It shows its stored values until it is calculated."""

    Saved = True

    def __init__(self, excel, path):
        self.excel, self.Name, self.Path, self.data = excel, path.name, str(path.parent), path.read_bytes()
        self.ranges, self.rows = {}, stored(self.data)

    def Worksheets(self, name):
        name = "Sheet" if name == 1 else name
        return SimpleNamespace(Range=lambda address: self.cells(name, address), Calculate=self.calculate)

    def cells(self, sheet, address):
        if self.excel.rejections:
            self.excel.rejections -= 1
            rejected = Exception(CALL_REJECTED, "Call was rejected by callee.", None, None)
            raise rejected if self.excel.rejections else AttributeError("<unknown>.Range")
        left, top, right, bottom = range_boundaries(address)
        rows = [list(map(self.excel.misread, row[left - 1 : right])) for row in self.rows[sheet][top - 1 : bottom]]
        self.ranges[address] = SimpleNamespace(Value2=rows[0][0] if (left, top) == (right, bottom) else rows)
        return self.ranges[address]

    def calculate(self):
        if self.Name not in CALCULATED:
            data = self.data
            if arrays := {
                at: cells.FormulaArray for at, cells in self.ranges.items() if hasattr(cells, "FormulaArray")
            }:
                book = openpyxl.load_workbook(io.BytesIO(data))
                for address, formula in arrays.items():
                    book.active[address.partition(":")[0]] = ArrayFormula(address, formula)
                book.save(file := io.BytesIO())
                data = file.getvalue()
            done = recalculate(data)
            CALCULATED[self.Name] = {sheet: done.values(sheet) for sheet in done.sheets}
        self.rows = CALCULATED[self.Name]

    def Close(self, _):
        self.excel.Workbooks.remove(self)


class Workbooks(list):
    def __call__(self, name):
        return next(book for book in [*self, *self.add_ins] if book.Name == name)


class Excel:
    """`misread` changes each value on its way out, and `bind` is what the add-in does as a workbook opens."""

    Version, Build, OperatingSystem, StartupPath = "16.0", 1, "Windows", "XLSTART"
    Ready, CalculationState, Calculation = True, 0, -4105

    def __init__(self):
        self.Application, self.Workbooks, self.Quit, self.rejections = self, Workbooks(), mock.Mock(), 0
        self.Workbooks.add_ins = [SimpleNamespace(Name="xlslope.xlam", IsAddin=True)]
        self.Workbooks.Open = self.open
        self.misread = lambda cell: com_error(ERROR_CODES[cell]) if cell in ERROR_CODES else cell
        self.bind, self.exit_code = Book.calculate, None

    def open(self, path):
        self.Workbooks.append(Book(self, Path(path)))
        return self.Workbooks[-1]

    def start(self, command, **_):
        self.command = command
        self.bind(self.open(command[-1]))
        return SimpleNamespace(pid=OUR_PROCESS, poll=lambda: self.exit_code, returncode=self.exit_code)


@pytest.fixture(scope="module", autouse=True)
def calculated_once():
    with mock.patch.multiple(self_test, cases=cache(self_test.cases), Trial=cache(Trial), SECONDS_TO_BIND=0):
        yield


@pytest.fixture
def excel(monkeypatch):
    """Each process has one window, of its own number. The user's comes first."""
    ours, users = Excel(), mock.Mock()
    modules = {
        "win32gui": SimpleNamespace(
            EnumWindows=lambda visit, extra: [visit(window, extra) for window in (USERS_PROCESS, OUR_PROCESS)],
            GetClassName=lambda _: "XLMAIN",
            FindWindowEx=lambda parent, *_: parent,
            SendMessageTimeout=lambda window, *_: (1, window),
        ),
        "win32process": SimpleNamespace(GetWindowThreadProcessId=lambda window: (0, window)),
        "pythoncom": SimpleNamespace(ObjectFromLresult=lambda window, *_: window, IID_IDispatch=None),
        "win32com.client.dynamic": SimpleNamespace(Dispatch={OUR_PROCESS: ours, USERS_PROCESS: users}.get),
    }
    for name, module in modules.items():
        monkeypatch.setitem(sys.modules, name, module)
    monkeypatch.setattr(application, "subprocess", SimpleNamespace(Popen=ours.start, DEVNULL=None))
    monkeypatch.setattr(application.time, "sleep", lambda _: None)
    yield ours
    assert users.mock_calls == []


def run():
    return self_test.run(Path("EXCEL.EXE"), TEMPLATE)


def test_it_calls_every_function_and_passes_a_faithful_excel_that_is_busy_at_times(excel):
    excel.rejections = 3
    assert run() == self_test.Outcome("Excel 16.0 build 1 on Windows", loads_add_in=True)
    assert {case.title for case in self_test.cases()} >= FUNCTIONS.keys()
    assert excel.command[:2] == ["EXCEL.EXE", "/x"] and excel.Quit.called and excel.Workbooks == []


def test_stored_values_do_not_pass_for_calculated_ones(excel):
    excel.bind = lambda _: None
    found, expected = run().on_opening, self_test.Trial(TEMPLATE).expected
    calls = [area for area, rows in expected.items() if any(isinstance(cell, float) for row in rows for cell in row)]
    assert len(found) == len(calls) and all("still shows its stored value" in line for line in found)
    assert any(area.size > 20 for area in calls)


def test_it_finds_a_table_that_opens_as_an_error_though_a_recalculation_would_mend_it(excel):
    def bind(book):
        book.calculate()
        book.rows = book.rows | {"Tables": [["#NUM!"] * len(row) for row in book.rows["Tables"]]}

    excel.bind = bind
    outcome = run()
    assert outcome.on_opening[0].startswith("Tables!") and "shows #" in outcome.on_opening[0]
    assert outcome.in_examples == []


def test_it_does_not_load_the_add_in_for_excel(excel):
    excel.Workbooks.add_ins.clear()
    assert not run().loads_add_in and excel.Quit.called


def test_it_finds_a_number_that_is_slightly_off(excel):
    excel.misread = lambda cell: cell * (1 + 1e-6) if isinstance(cell, float) else cell
    outcome = run()
    assert outcome.on_opening and any(line.startswith("BISHOP_FS gave 0.98") for line in outcome.in_examples)


def test_it_finds_an_error_that_is_only_text(excel):
    excel.misread = lambda cell: cell
    assert [line[:20] for line in run().in_examples] == ["a refused input gave"]


def test_excel_is_closed_when_it_fails(excel):
    excel.Workbooks.Open = mock.Mock(side_effect=Exception(-2147352567, "blocked", None, None))
    with pytest.raises(XlslopeError, match="blocked"):
        run()
    assert excel.Quit.called


def test_a_workbook_that_the_user_opens_meanwhile_stays_open(excel):
    excel.Workbooks.append(theirs := SimpleNamespace(Name="dam.xlsx", Path="Documents", Saved=True))
    run()
    assert excel.Workbooks == [theirs] and not excel.Quit.called


def test_an_excel_that_ends_or_never_answers_is_named(excel, monkeypatch):
    excel.Ready = False
    monkeypatch.setattr(application, "SECONDS_TO_OPEN", 0)
    with pytest.raises(XlslopeError, match="may be asking something"):
        run()
    excel.exit_code = 5
    with pytest.raises(XlslopeError, match="ended, with code 5"):
        run()
