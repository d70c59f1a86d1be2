import zipfile

import openpyxl
import pytest

from xlslope.cli import main
from xlslope.templates import TEMPLATES

QUICKEST = "lrfd_calibration"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_with_no_name_it_lists_the_templates(capsys, tmp_path):
    assert main(["new"]) == 0
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines()] == list(TEMPLATES)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("arguments", "written"),
    [
        ([QUICKEST], f"{QUICKEST}.xlsx"),
        (["LRFD calibration.xlsx", "."], f"{QUICKEST}.xlsx"),
        ([QUICKEST, "jobs/"], f"jobs/{QUICKEST}.xlsx"),
        ([QUICKEST, "Rue de l'Étang/km 1.5"], "Rue de l'Étang/km 1.5.xlsx"),
    ],
)
def test_it_writes_a_calculated_workbook(arguments, written):
    assert main(["new", *arguments]) == 0
    workbook = openpyxl.load_workbook(written, data_only=True)
    ((sheet, cell),) = workbook.defined_names["resistance_factor"].destinations
    assert workbook[sheet][cell].value == pytest.approx(0.58, abs=0.005)


@pytest.mark.parametrize("arguments", [["--xlsm"], [f"{QUICKEST}.xlsm"]])
def test_the_macro_form_carries_its_own_functions(arguments):
    assert main(["new", QUICKEST, *arguments]) == 0
    with zipfile.ZipFile(f"{QUICKEST}.xlsm") as package:
        assert "xl/vbaProject.bin" in package.namelist()
    assert main(["calc", f"{QUICKEST}.xlsm"]) == 0


def test_it_replaces_a_file_only_when_forced(tmp_path, capsys):
    (path := tmp_path / f"{QUICKEST}.xlsx").write_text("mine")
    assert main(["new", QUICKEST]) == 1
    assert "--force" in capsys.readouterr().err
    assert path.read_text() == "mine"
    assert main(["new", QUICKEST, "--force"]) == 0
    assert zipfile.is_zipfile(path)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["sektion"], "Did you mean 'section'"),
        (["section", "a.xls"], "must end in .xlsx"),
        (["section", "a.xlsx", "--xlsm"], "must end in .xlsm"),
    ],
)
def test_a_wrong_name_is_refused(arguments, message, capsys, tmp_path):
    assert main(["new", *arguments]) == 1
    assert message in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []
