"""`--engine libreoffice`, in a real LibreOffice. One instance serves all but the last tests."""

import math
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import pytest
from real_libreoffice import skip_where_absent
from sample_workbooks import edited, janbu, parts, slope_form, stored, workbook

from xlslope.errors import XlslopeError
from xlslope.hosts.headless import Calculator, recalculate
from xlslope.hosts.libreoffice import instance, program
from xlslope.hosts.libreoffice.engine import calculate
from xlslope.hosts.libreoffice.values import recalculated_cells
from xlslope.workbook.book import ErrorValue


@pytest.fixture(scope="module", autouse=True)
def _office():
    skip_where_absent()
    yield
    instance.SHARED.close()


def run(book, **inputs):
    return Calculator(book, engine="libreoffice").run(inputs)


def causes(done):
    return {failure.address: f"{failure.error} {failure.cause}" for failure in done.failures}


def test_a_protected_form_is_filled_as_by_the_built_in_engine():
    book = slope_form(lambda _, sheet: sheet.protect("secret"))
    done, built_in = run(book, height=14), recalculate(book, {"height": 14})
    assert done.names["safety"] == janbu(14)
    assert done.values("Calc") == built_in.values("Calc")
    assert done.calls == built_in.calls
    assert parts(done.saved()) == parts(built_in.saved())


def test_a_failed_call_has_its_message_and_fails_the_readers_of_its_table():
    book = slope_form(lambda _, sheet: sheet.write_formula("G1", "=E3+1"))
    found = causes(run(book, height=-1))
    assert "height" in found["Calc!B9"]
    assert found["Calc!G1"].startswith("#VALUE!")


def test_the_warnings_of_a_call_are_kept():
    book = workbook({"A1": 10, "B1": "=2*JANBU_FS(A1,26,20,0.01,30)"})
    expected = [warning for _, call in recalculate(book).calls for warning in call.warnings]
    assert expected
    assert set(expected) <= set(run(book).warnings)


def test_a_template_gives_its_stored_results_with_no_doubt():
    book = (Path(__file__).parents[2] / "workbooks" / "lrfd_calibration.xlsx").read_bytes()
    done, built_in = run(book), recalculate(book)
    assert done.warnings == built_in.warnings
    numbers = {name: value for name, value in built_in.results.items() if isinstance(value, float)}
    assert numbers
    assert {name: done.results[name] for name in numbers} == pytest.approx(numbers, rel=1e-9)


def test_values_keep_their_digits_and_kinds():
    cells = {"A1": 2, "B1": "=SQRT(A1)", "B2": "=A1>1", "B3": "=A1/2", "B4": '=""', "B5": "=1/0", "B6": "=SQRT(-A1)"}
    found = recalculated_cells(workbook(cells))["Calc"]
    assert repr([found[row, 2] for row in range(1, 7)]) == repr([math.sqrt(2), True, 1.0, "", "#DIV/0!", "#NUM!"])


def test_names_may_be_expressions():
    names = {"x": "$A$1", "third": "=x/3", "Calc!big": "=x>1", "both": "=Calc!$A$1:$A$2*2"}
    found = run(workbook({"A1": 1, "A2": 5}, names), x=2).results
    assert found == {"third": 2 / 3, "Calc!big": True, "both": [[4], [10]]}
    assert found["Calc!big"] is True


@pytest.mark.parametrize(("count", "area", "total"), [(2, "C1:C2", 6), (5, "C1:C5", 30), (6, "C1", "#VALUE!")])
def test_a_spill_grows_and_shrinks_until_it_is_blocked(count, area, total):
    cells = {f"A{row}": row for row in range(1, 7)} | {"B1": 3, "C6": "note", "E1": "=SUM(C2:C5)+C1"}
    done = run(workbook(cells, {"rows": "$B$1"}, {"C1:C3": "=OFFSET(A1,0,0,rows)*2"}), rows=count)
    assert stored(done.saved(), values=False)["C1"].value.ref == area
    assert stored(done.saved())["E1"].value == total
    assert ("#SPILL! the result needs C1:C6" in causes(done).get("Calc!C1", "")) == (count == 6)


def test_it_iterates_only_where_the_workbook_says_so():
    book = workbook({"A1": "=COS(A1)/2"})
    assert "depends on its own result" in causes(run(book))["Calc!A1"]
    iterating = edited(book, "<calcPr", '<calcPr iterate="1" iterateDelta="1e-9"', "xl/workbook.xml")
    assert run(iterating).cells("Calc")[1, 1] == pytest.approx(0.4501836113)


def test_precision_as_displayed():
    def rounded(book, sheet):
        sheet.write_formula("A1", "=1/3", book.add_format({"num_format": "0.00"}))

    book = edited(workbook({"A2": "=A1*3"}, finish=rounded), "<calcPr", '<calcPr fullPrecision="0"', "xl/workbook.xml")
    assert run(book).cells("Calc")[2, 1] == pytest.approx(0.99)


def test_a_function_that_it_lacks_is_named_even_where_it_is_hidden():
    book = workbook({"A1": "=MY_MACRO(1)", "A2": "=IFERROR(OTHER_MACRO(1),0)", "A3": "=EOMONTH(1000,1)"})
    said = " ".join([*causes(run(book)).values(), *calculate(Calculator(book), {}).warnings])
    assert "no function MY_MACRO" in said
    assert "no function OTHER_MACRO" in said
    assert "EOMONTH" not in said


def test_it_follows_no_link(tmp_path):
    asked = []

    class Page(BaseHTTPRequestHandler):
        def parse_request(self):
            asked.append(self.raw_requestline)
            return False

    (other := tmp_path / "other.xlsx").write_bytes(workbook({"A1": 7}))
    with HTTPServer(("127.0.0.1", 0), Page) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        cells = {
            "A1": f'=_xlfn.WEBSERVICE("http://127.0.0.1:{server.server_port}/")',
            "A2": f"""=INDIRECT("'{other.as_uri()}'#$Calc.A1")""",
            "A3": f"""=INDIRECT("'[{other}]Calc'!A1")""",
        }
        found = recalculated_cells(workbook(cells))["Calc"]
        server.shutdown()
    assert not asked
    assert all(isinstance(value, ErrorValue) for value in found.values()), found


def test_a_sheet_that_it_renames_is_still_read():
    book = edited(workbook({"A1": "=2>1"}), 'name="Calc"', 'name="sheet1"', "xl/workbook.xml")
    assert recalculated_cells(book)["sheet1"][1, 1] is True


def test_a_calculation_that_takes_too_long_is_stopped_and_leaves_nothing(monkeypatch):
    recalculated_cells(book := workbook({"A1": "=1+1"}))
    folder = instance.SHARED._folder
    monkeypatch.setattr(instance, "SECONDS_TO_CALCULATE", 0)
    with pytest.raises(XlslopeError, match="did not finish"):
        recalculated_cells(book)
    assert not folder.exists()


def test_without_libreoffice_it_says_so(monkeypatch):
    instance.SHARED.close()
    monkeypatch.setattr(program, "find_program", lambda _: None)
    with pytest.raises(XlslopeError, match=r"soffice was not found\. Install LibreOffice"):
        run(slope_form())
