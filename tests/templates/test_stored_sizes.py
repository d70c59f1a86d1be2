"""Where an array keeps its stored size, no verdict stands on a table that has lost a row."""

import io
import re
from pathlib import Path

import openpyxl
import pytest
from real_libreoffice import office  # noqa: F401
from sample_workbooks import edited, parts
from simulated_excel import in_excel_2019

from xlslope.hosts.headless import Calculator
from xlslope.templates import TEMPLATES

FOLDER = Path(__file__).parents[2] / "workbooks"
QUICK_CHECK = (FOLDER / "quick_check.xlsx").read_bytes()
# This slope cannot fail. It passes with warnings, for which the example's tables have no rows.
WARNED = {"angle": 26.57, "friction": 30, "cov_phi": 0}
CUT = "may have lost a warning"


@pytest.mark.parametrize("name", TEMPLATES)
def test_every_verdict_asks_whether_a_table_is_cut_off(name):
    book = (FOLDER / f"{name}.xlsx").read_bytes()
    assert b'name="table_cut_off"' in parts(book)["xl/workbook.xml"]
    formulas = re.findall(rb"<f>([^<]*)</f>", b"".join(parts(book).values()))
    verdicts = [formula for formula in formulas if b'"FAIL")' in formula]
    assert verdicts or name == "design_charts"
    assert all(b"NOT(table_cut_off)" in formula for formula in verdicts)


def test_excel_2019_gives_a_verdict_only_while_every_table_fits():
    older = Calculator(in_excel_2019(QUICK_CHECK))
    cut = older.run(WARNED)
    assert cut.results["verdict"] == "NO RESULT" and CUT in cut.results["warnings"]
    assert any("A table is cut off: see the warnings." in row for row in cut.values("Check"))
    fitting = older.run()
    assert (fitting.results["verdict"], fitting.failures) == ("FAIL", [])
    assert "keep their stored size" in fitting.results["warnings"]


def test_libreoffice_grows_the_tables_and_what_it_saves_is_tested_afresh(office, tmp_path):  # noqa: F811
    sheet = office.open(QUICK_CHECK)
    assert (sheet["verdict"], sheet["warnings"]) == ("FAIL", "None.")
    sheet.export(saved := tmp_path / "saved.xlsx")
    for name, value in WARNED.items():
        sheet[name] = value
    assert sheet["verdict"] == "PASS" and "bounds" in sheet["warnings"]

    fixed = Calculator(saved.read_bytes())
    fitting, cut = fixed.run(), fixed.run(WARNED).results
    assert (fitting.results["verdict"], fitting.failures) == ("FAIL", [])
    assert cut["verdict"] == "NO RESULT" and CUT in cut["warnings"]


def test_libreoffice_gives_no_verdict_where_the_tables_are_protected(office):  # noqa: F811
    names = openpyxl.load_workbook(io.BytesIO(QUICK_CHECK), read_only=True).sheetnames
    part = f"xl/worksheets/sheet{names.index('Tables') + 1}.xml"
    sheet = office.open(edited(QUICK_CHECK, "</sheetData>", '</sheetData><sheetProtection sheet="1"/>', part))
    assert sheet["verdict"] == "NO RESULT" and CUT in sheet["warnings"]
