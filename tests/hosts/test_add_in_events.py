"""What the add-in does as Excel starts and as a workbook opens, in pyOpenVBA's model of Excel."""

import pytest
from pyopenvba.apps.excel import Range
from sample_workbooks import workbook
from simulated_excel import ADD_IN_PATH, Excel, add_in_modules

from xlslope.udfs import FUNCTIONS

ELSEWHERE = r"C:\Users\other\AppData\Roaming\Microsoft\Excel\XLSTART\XLSLOPE.xlam"


@pytest.fixture
def excel():
    return Excel(add_in_modules(), None)


@pytest.fixture
def entered(monkeypatch):
    """Each formula that the VBA enters: (address, property, text)."""
    found, original = [], Range.vba_set

    def record(cells, name, value, *more, **named):
        found.append((cells.vba_get("Address", [False, False]), name, value))
        return original(cells, name, value, *more, **named)

    monkeypatch.setattr(Range, "vba_set", record)
    return found


def opened(excel, tmp_path, data, links=None, from_protected_view=False):
    (path := tmp_path / "theirs.xlsx").write_bytes(data)
    book = excel.open_workbook(path)
    book.links = links
    excel.announce(book, from_protected_view)
    return book


def test_the_wizard_gets_help_for_each_function_and_argument(excel):
    excel.home.saved = True
    excel.event("Workbook_Open")
    assert len(excel.help) == len(FUNCTIONS)
    for name, function in FUNCTIONS.items():
        description, category, notes = excel.help[f"'xlslope.xlam'!{name}"]
        assert (description, category) == (function.summary, "xlslope")
        assert all(note.endswith(argument.help) for note, argument in zip(notes, function.arguments, strict=True))
    assert excel.home.saved


def test_help_that_excel_refuses_at_start_up_is_given_when_a_workbook_shows(excel):
    excel.refuses_help = True
    excel.event("Workbook_Open")
    assert excel.help == {}
    excel.refuses_help = False
    excel.event("excelEvents_WorkbookActivate", excel.book)
    assert len(excel.help) == len(FUNCTIONS)


def test_bare_calls_are_entered_again_and_other_formulas_left_alone(excel, tmp_path, entered):
    def legacy_array(_, sheet):
        sheet.write_array_formula("G1:H3", "{=JANBU_TABLE(10,A1,20,3,30)}")

    cells = {"A1": 30, "B1": "=2*JANBU_N0(A1)", "B2": "=A1+my_name", "B3": "BISHOP_FS(text)"}
    data = workbook(cells, {"my_name": "$A$1"}, {"D1:E3": "=SIMPLE_SLOPE(10,A1,20,3,30)"}, legacy_array)
    book = opened(excel, tmp_path, data)
    assert sorted(entered) == [
        ("B1", "Formula2", "=2*@JANBU_N0(A1)"),
        ("D1", "Formula2", "=SIMPLE_SLOPE(10,A1,20,3,30)"),
        ("G1:H3", "FormulaArray", "=JANBU_TABLE(10,A1,20,3,30)"),
    ]
    assert book.saved
    assert (excel.evaluate("Application.Calculation"), excel.evaluate("Application.EnableEvents")) == (-4105, True)


@pytest.mark.parametrize("from_protected_view", [False, True])
def test_a_workbook_is_bound_once_each_time_it_opens(excel, tmp_path, entered, from_protected_view):
    book = opened(excel, tmp_path, workbook({"B1": "=JANBU_N0(30)"}), from_protected_view=from_protected_view)
    excel.event("excelEvents_WorkbookActivate", book)
    assert [address for address, _, _ in entered] == ["B1"]
    excel.announce(book, from_protected_view)
    assert [address for address, _, _ in entered] == ["B1", "B1"]


def test_binding_that_excel_refuses_is_tried_at_the_next_activation(excel, tmp_path, entered):
    (path := tmp_path / "theirs.xlsx").write_bytes(workbook({"B1": "=JANBU_N0(30)"}))
    book = excel.open_workbook(path)
    with excel.refusing(book):
        excel.announce(book)
    assert entered == []
    excel.event("excelEvents_WorkbookActivate", book)
    assert [address for address, _, _ in entered] == ["B1"]


def test_a_workbook_that_was_open_before_the_add_in_is_bound(excel, tmp_path, entered):
    (path := tmp_path / "theirs.xlsx").write_bytes(workbook({"B1": "=JANBU_N0(30)"}))
    excel.open_workbook(path)
    excel.event("Workbook_Open")
    assert [address for address, _, _ in entered] == ["B1"]


def test_calls_saved_by_libreoffice_lose_its_prefix(excel, tmp_path, entered):
    opened(excel, tmp_path, workbook({"B1": "=ORG.XLSLOPE.FUNCTIONS.JANBU_N0(30)"}))
    assert [text.replace("@", "") for _, _, text in entered] == ["=JANBU_N0(30)"]


def test_a_workbook_that_does_not_use_us_is_not_touched(excel, tmp_path, entered):
    book = opened(excel, tmp_path, workbook({"A1": 1, "B1": "=A1*2"}), links=[r"C:\data\not-xlslope.xlam"])
    assert (entered, book.links, book.saved) == ([], [r"C:\data\not-xlslope.xlam"], True)


@pytest.mark.parametrize("link", [ELSEWHERE, "https://example.com/sites/design/xlslope.xlam", ADD_IN_PATH])
def test_a_link_to_any_copy_of_the_add_in_points_here(excel, tmp_path, link):
    book = opened(excel, tmp_path, workbook({"A1": 1}), links=[r"C:\data\survey.xlsx", link])
    assert book.links == [r"C:\data\survey.xlsx", ADD_IN_PATH]


def test_a_link_that_cannot_be_changed_is_reported(excel, tmp_path):
    book = opened(excel, tmp_path, workbook({"A1": 1}, finish=lambda _, sheet: sheet.protect()), links=[ELSEWHERE])
    assert book.links == [ELSEWHERE]
    assert "will not update" in str(excel.dialogs)
