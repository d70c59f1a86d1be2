"""Text given to `--set` is read as in a cell, and its unit is checked against the sheet's."""

import math
from functools import cache
from pathlib import Path

import pytest
from sample_workbooks import janbu, slope_form

from xlslope import InputError
from xlslope.cli import main
from xlslope.hosts.headless import Calculator
from xlslope.hosts.headless.inputs import changes_for, find_input

FOLDER = Path(__file__).parents[2] / "workbooks"
TWO_TO_ONE = math.degrees(math.atan(1 / 2))


@cache
def calculator(name):
    return Calculator((FOLDER / f"{name}.xlsx").read_bytes())


def test_a_face_and_a_height_with_its_unit(tmp_path, capsys):
    (book := tmp_path / "form.xlsx").write_bytes(slope_form())
    assert main(["calc", str(book), "--set", "height=14 m", "--set", "angle=2H:1V"]) == 0
    assert capsys.readouterr().out.split()[:2] == ["safety", f"{janbu(14, TWO_TO_ONE):.6g}"]


@pytest.mark.parametrize(
    ("template", "name", "text", "value"),
    [
        ("quick_check", "height", "8,5 m", 8.5),
        ("quick_check", "angle", "1 in 2", TWO_TO_ONE),
        ("quick_check", "angle", "50%", TWO_TO_ONE),
        ("quick_check", "friction", "30°", 30),
        ("quick_check", "cov_c", "30%", 0.3),
        ("quick_check", "kh", "0.1 g", 0.1),
        ("janbu_probabilistic", "undrained_cu", "40 kPa", 40),
        ("janbu_probabilistic", "drained_angle", "2H:1V", TWO_TO_ONE),
        ("quick_check", "station", "12+50", "12+50"),
        ("reinforced_slope", "strength", "30 kN/m", 30),
    ],
)
def test_text_that_is_understood(template, name, text, value):
    book = calculator(template).book
    assert list(changes_for(book, find_input(book, name), text).values()) == [pytest.approx(value)]


@pytest.mark.parametrize(
    ("template", "name", "text", "cause"),
    [
        ("quick_check", "height", "26 ft", "ft"),
        ("quick_check", "height (ft)", "26", "ft"),
        ("quick_check", "height", "30%", "%"),
        ("quick_check", "cohesion", "0.01 MPa", "MPa"),
        ("quick_check", "angle", "0.5 rad", "degrees"),
        ("quick_check", "friction", "2H:1V", "2H:1V"),
        ("quick_check", "cov_c (%)", "30", "after the value"),
        ("reinforced_slope", "strength", "2000 lb/ft", "lb/ft"),
        ("quick_check", "cov_c", "2 kPa", "pure number"),
        ("janbu_probabilistic", "undrained_cu", "800 psf", "in kPa, not psf"),
        ("lrfd_slope_check", "min_depth (m)", "2", "m does not go with the slope"),
        ("lrfd_slope_check", "time_limit (min)", "2", "seconds, not min"),
        ("section", "slope_block (ft)", [["Ground"]], "ft"),
    ],
)
def test_text_that_is_refused(template, name, text, cause):
    with pytest.raises(InputError, match=cause):
        calculator(template).run({name: text})


def test_a_blank_setting_leaves_its_unit_to_the_slope_block():
    results = calculator("lrfd_slope_check").run({"min_depth": "2 m"}).results
    assert results["verdict"] == "NO RESULT" and "does not go with m" in results["warnings"]


def test_a_form_that_shows_no_units_is_in_those_of_its_unit_weight():
    with pytest.raises(InputError, match="unit weight of 20"):
        Calculator(slope_form()).run({"height": "33 ft"})
