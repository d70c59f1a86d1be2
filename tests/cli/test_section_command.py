import csv
import io

import pytest
from published import block
from pytest import approx

from xlslope.cli import main


def saved(path, rows, encoding="utf-8", delimiter=",", decimal="."):
    text = io.StringIO()
    cells = [[str(cell).replace(".", decimal) if isinstance(cell, float) else cell for cell in row] for row in rows]
    csv.writer(text, delimiter=delimiter).writerows(cells)
    path.write_bytes(text.getvalue().encode(encoding))
    return str(path)


def fs(capsys, *arguments):
    assert main(["section", *arguments]) == 0
    return float(capsys.readouterr().out.split()[1])


@pytest.mark.parametrize(
    "form",
    [("utf-8", ",", "."), ("utf-8-sig", ";", ","), ("utf-16", "\t", "."), ("cp1252", ";", ","), ("utf-8", ",", ",")],
)
def test_files_as_spreadsheets_save_them(form, tmp_path, capsys):
    rows = [["Böschung km 3"], [], *block("acads_1c")]
    assert fs(capsys, saved(tmp_path / "pente é.csv", rows, *form)) == approx(1.403, abs=1e-3)


@pytest.mark.parametrize(
    ("case", "options", "published"),
    [
        ("fredlund_krahn_dry", ["--method", "Ordinary", "--surface", "120, 90, 80"], 1.928),
        ("acads_3b", ["--method", "spencer", "--surface", "41.85,27.75; 44,26.5; 63.5,27; 73.31,40"], 1.277),
    ],
)
def test_method_and_surface(case, options, published, tmp_path, capsys):
    assert fs(capsys, saved(tmp_path / "slope.csv", block(case)), *options) == approx(published, rel=3e-3)


@pytest.mark.parametrize("surface", ["given", "120,90,80", "(120, 90, 80)", "xc=120, yc=90, r=80", "120,90,80,{},{}"])
def test_forms_of_a_surface(surface, tmp_path, capsys):
    path = saved(tmp_path / "slope.csv", [*block("fredlund_krahn_dry"), ["Surface"], ["xc", "yc", "r"], [120, 90, 80]])
    ends = 120 - (80**2 - 30**2) ** 0.5, 120 + (80**2 - 70**2) ** 0.5
    assert fs(capsys, path, "--method", "ordinary", "--surface", surface.format(*ends)) == approx(1.928, rel=3e-3)


def test_a_plot_replaces_no_file_unless_asked(tmp_path, capsys):
    rows = [[r"_$\nonsense$" if cell == "fill" else cell for cell in row] for row in block("duncan_wright_geogrid")]
    arguments, picture = ["section", saved(tmp_path / "slope.csv", rows), "--plot"], tmp_path / "out.png"
    picture.write_text("mine")
    assert main([*arguments, str(picture)]) == 1
    assert ("already exists" in capsys.readouterr().err, picture.read_text()) == (True, "mine")
    assert main([*arguments, str(picture), "--force"]) == 0
    assert picture.read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"", "empty"), (b"PK\x03\x04", "CSV"), (b"Ground\nx,y\n0,0\n9,five\nSoils\n", "row 4, column y")],
)
def test_a_bad_file_gets_one_line(content, cause, tmp_path, capsys):
    (tmp_path / "slope.csv").write_bytes(content)
    assert main(["section", str(tmp_path / "slope.csv")]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
