"""`xlslope fill` on a form that stands for an agency's own."""

import csv
import datetime
import errno
import io
import os

import openpyxl
import pytest
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH
from sample_workbooks import janbu, parts, slope_form, stored, workbook

from xlslope.cli import main
from xlslope.hosts.headless.batch import workers

CLEAN = "station,height,cohesion\nA,8.5,5\nB,12,7.25\n"


def with_units(book, sheet):
    sheet.write_column("C2", ["m", "degrees", "kN/m³", "kPa"])
    sheet.insert_textbox("H5", "Agency form 12")


class Job:
    def __init__(self, folder):
        self.form, self.rows, self.out = folder / "form.xlsx", folder / "rows.csv", folder / "out"
        self.form.write_bytes(slope_form(with_units))

    def fill(self, content, *flags):
        self.rows.write_bytes(content if isinstance(content, bytes) else content.encode())
        return main(["fill", str(self.form), str(self.rows), "-o", str(self.out), *flags])

    def column(self, name):
        with (self.out / "summary.csv").open(encoding="utf-8-sig", newline="") as file:
            return [row[name] for row in csv.DictReader(file)]

    def sheet(self, name):
        return stored((self.out / name).read_bytes())

    @property
    def files(self):
        return sorted(path.name for path in self.out.iterdir() if path.stem != "summary")


@pytest.fixture
def job(tmp_path):
    return Job(tmp_path)


def test_one_workbook_per_row_with_the_forms_look(job, capsys):
    assert job.fill(CLEAN) == 0
    assert "keep the template's values: angle, gamma, phi, target" in capsys.readouterr().out
    assert job.files == ["A.xlsx", "B.xlsx"]
    assert job.sheet("B.xlsx")["B9"].value == janbu(12, cohesion=7.25)
    before, after = parts(job.form.read_bytes()), parts((job.out / "B.xlsx").read_bytes())
    assert [name for name in before if before[name] != after[name]] == ["xl/worksheets/sheet1.xml"]
    header, first, _ = job.sheet("summary.xlsx").values
    assert header[:8] == ("row", "file", "status", "station", "height", "cohesion", "safety", "verdict")
    assert first[:8] == (2, "A.xlsx", "calculated", "A", 8.5, 5, pytest.approx(janbu(8.5), rel=1e-15), "pass")


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        "station;height;cohesion;note\nA;8,5;5;Böschung\nB;12;7,25;\n".encode("cp1252"),
        "Route 9 cuts\n\nStation , COHESION (kPa), Height [m]\nA, 5, 8.5\n,,\nB,7.25,12\n\n",
        "station,height,cohesion\n-,m,(kPa)\nA,8.5,5\nB,12,7.25\n",
        "station,height (measured),cohesion (kN/m²),surcharge (kPa)\nA,8.5 m,5kPa,N/A\nB,12,7.25,-\n",
        "station,height m,cohesion,surcharge\nA,8.5,5,\nB,12,7.25,\n",
    ],
)
def test_rows_as_people_save_them(job, content):
    assert job.fill(content) == 0
    assert list(map(float, job.column("safety"))) == [janbu(8.5), janbu(12, cohesion=7.25)]


def test_rows_from_a_workbook_with_formulas(job):
    job.rows = job.rows.with_suffix(".xlsx")
    cells = {"A1": "Cuts", "A3": "station", "B3": "height", "A4": 120, "B4": 6, "A5": 140, "B5": "=2*B4"}

    def second_sheet(book, _):
        sheet = book.add_worksheet()
        for address, content in cells.items():
            sheet.write(address, content)

    assert job.fill(workbook({"A1": "A cover sheet"}, finish=second_sheet)) == 0
    assert (job.files, job.column("safety")) == (["120.xlsx", "140.xlsx"], [repr(janbu(6)), repr(janbu(12))])


def rows_book(*rows, epoch=WINDOWS_EPOCH):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.epoch = epoch
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize("epoch", [WINDOWS_EPOCH, MAC_EPOCH])
def test_dates_from_a_workbook(job, epoch):
    def dated(book, sheet):
        sheet.write_datetime("B20", datetime.date(2020, 1, 1), book.add_format({"num_format": "dd/mm/yyyy"}))
        book.define_name("made", "=Calc!$B$20")

    job.form.write_bytes(slope_form(dated))
    job.rows, day = job.rows.with_suffix(".xlsx"), datetime.datetime(2030, 1, 31, 6, 30)
    assert job.fill(rows_book(["station", "made", "note"], ["A", day, day.date()], epoch=epoch)) == 0
    assert (job.sheet("A.xlsx")["B20"].value, job.column("note")) == (day, ["2030-01-31"])
    assert job.fill(rows_book(["station", "made"], ["B", "31.1.2030"], ["C", "2030/01/31"]), "--force") == 0
    assert job.column("made") == ["2030-01-31"] * 2


def test_a_row_of_totals_is_no_slope(job):
    assert job.fill(CLEAN + "Total,20.5,12.25\n") == 1
    assert (job.files, "a row of totals" in job.column("error")[2]) == (["A.xlsx", "B.xlsx"], True)


def test_a_workbooks_text_among_decimal_commas(job, capsys):
    job.rows = job.rows.with_suffix(".xlsx")
    assert job.fill(rows_book(["height", "cohesion"], ["8,5", "2.400"])) == 1
    assert "row 2: '2.400' is ambiguous" in capsys.readouterr().err
    assert job.fill(rows_book(["height", "cohesion"], ["8,5", "2,400"])) == 0
    assert job.column("cohesion") == ["2.4"]


def test_units_and_faces_in_the_cells(job):
    rows = ["9,1H:1V,", "9,100%,", "30 ft,30,", "9,2:1,", "9°,30,", "9,30,200"]
    assert job.fill("\n".join(["height,angle,surcharge (psf)", *rows])) == 1
    assert job.column("angle")[:2] == ["45", "45"]
    causes = ["", "", "in m, not ft", "ambiguous", "in m, not °", "psf does not go with the workbook's"]
    assert all(cause in error for cause, error in zip(causes, job.column("error"), strict=True))


def test_a_form_that_shows_no_units_is_in_those_of_its_unit_weight(job):
    job.form.write_bytes(slope_form())
    assert job.fill("height (ft),gamma\n30,120\n30,20\n") == 1
    assert job.column("error") == ["", "a unit weight of 20 does not go with ft. Nothing is converted"]


def test_a_bad_row_is_reported_and_the_rest_are_filled(job, capsys):
    rows = ["text,tall,1.5", "negative,-1,1.5", "blank,,1.5", "zero,9,", "comma,9,1,5", "good,9,1.5"]
    assert job.fill("\n".join(["station,height,target", *rows])) == 1
    causes = ["is not a number", "must be above 0", "it is blank", "Calc!B10 would read it as 0", "has no header", ""]
    assert all(cause in error for cause, error in zip(causes, job.column("error"), strict=True))
    assert job.column("status") == ["error"] * 5 + ["calculated"]
    assert job.column("verdict") == ["", "no result", "no result", "", "", "pass"]
    assert job.files == ["blank.xlsx", "good.xlsx", "negative.xlsx"]
    assert capsys.readouterr().err.startswith("row 2 (text.xlsx): height: 'tall' is not a number\n")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("station,hieght\nA,1", "Did you mean 'height'"),
        ("Cuts\nhieght,angel\n1,2", "Did you mean 'height'"),
        ("height,safety\n1,2", "calculated by the workbook"),
        ("height,Height\n1,2", "sets the same cell"),
        ("height (ft)\n30", "takes this input in m"),
        ("angle (rad)\n0.5", "degrees"),
        ("gamma (Mg/m3)\n2", "takes this input in kN/m3, not Mg/m3"),
        ("station,gamma\n-,Mg/m3\nA,2", "takes this input in kN/m3, not Mg/m3"),
        ("station,height,gamma\nname,m,stone/ft3\nA,9,2", "stone/ft3"),
        ("cohesion (kN/m3)\n5", "takes this input in kPa"),
        ("height (%)\n50", "takes this input in m"),
        ("height_mm\n9000", "not mm"),
        ("height (cubits)\n20", "'cubits' is not known"),
        ("surcharge (MPa)\n0.01", "does not show that this input is in MPa"),
        ("height,units\n30,US", "nothing is converted"),
        ("station,height\n", "a row under it"),
        ("10,26\n12,30", "unknown input '10'"),
    ],
)
def test_a_bad_header_stops_before_anything_is_written(job, capsys, content, message):
    assert job.fill(content) == 1
    assert message in capsys.readouterr().err
    assert not job.out.exists()


def test_a_header_in_percent(job):
    assert job.fill("target (%)\n150\n") == 0
    assert job.column("target") == ["1.5"]


def test_names_stay_in_the_folder_and_apart(job):
    names = ["../../up", "/tmp/root", "C:\\x\\y", "..", "CON", "nul.txt", "summary", "a", "A", "10+50", "é" * 300, " "]
    assert job.fill("\n".join(["station,height", *(f"{name},9" for name in names)])) == 0
    stems = ["up", "tmp_root", "C_x_y", "row-5", "CON-row-6", "nul_txt-row-7", "summary-row-8", "a", "A-row-10"]
    assert job.column("file") == [f"{stem}.xlsx" for stem in [*stems, "10+50", "é" * 30, "row-13"]]
    assert job.files == sorted(job.column("file"))
    assert sorted(job.out.parent.iterdir()) == [job.form, job.out, job.rows]


def test_a_file_column_names_the_file(job):
    assert job.fill("station,File name,height\nA,north.xlsx,9\n") == 0
    assert job.files == ["north.xlsx"]


def test_text_that_looks_like_a_formula_stays_text(job):
    assert job.fill("station,height,note\n=1+1,9,@SUM(1)\n") == 0
    for cell in (job.sheet("1+1.xlsx")["B1"], job.sheet("summary.xlsx")["D2"]):
        assert (cell.value, cell.data_type) == ("=1+1", "s")
    assert job.column("station") + job.column("note") == ["'=1+1", "'@SUM(1)"]


def test_files_are_replaced_only_when_asked(job, capsys):
    job.fill(CLEAN)
    assert job.fill("station,height\nC,5\nB,6\n") == 1
    assert "--force" in capsys.readouterr().err
    assert job.files == ["A.xlsx", "B.xlsx"]
    assert job.fill("station,height\nA,tall\nB,6\n", "--force") == 1
    assert (job.files, job.sheet("B.xlsx")["B2"].value) == (["B.xlsx"], 6)


def test_the_template_is_never_replaced(job, capsys):
    job.out, before = job.form.parent, job.form.read_bytes()
    assert job.fill("station,height\nform,5\n", "--force") == 1
    assert "one of the inputs" in capsys.readouterr().err
    assert job.form.read_bytes() == before


@pytest.mark.parametrize(
    ("error", "code", "status"),
    [(OSError(errno.ENOSPC, "No space"), 1, "error"), (KeyboardInterrupt(), 130, "not run")],
)
def test_the_summary_is_true_after_a_failed_write(job, monkeypatch, error, code, status):
    def fsync(_):
        if (job.out / "A.xlsx").exists() and errors:
            raise errors.pop()

    errors = [error]
    monkeypatch.setattr(os, "fsync", fsync)
    assert job.fill(CLEAN) == code
    assert (job.column("status"), job.column("file"), job.files) == (["calculated", status], ["A.xlsx", ""], ["A.xlsx"])


def test_spawned_processes_give_the_same_files(job, monkeypatch):
    content = "height\n" + "\n".join(map(str, [5, 6, 7, "tall", -1, 10, 11]))
    job.fill(content, "--jobs", "1")
    alone = {path.name: path.read_bytes() for path in job.out.iterdir() if path.name != "summary.xlsx"}
    here, fill_row = [], workers.fill_row
    monkeypatch.setattr(workers, "SECONDS_WORTH_SHARING", 0)
    monkeypatch.setattr(workers, "fill_row", lambda calculator, row: here.append(row) or fill_row(calculator, row))
    job.out = job.out.with_name("shared")
    assert job.fill(content, "--jobs", "2") == 1
    assert len(here) == 2
    assert {name: (job.out / name).read_bytes() for name in alone} == alone
