"""Forms that are ordinary in the trade: su, dashes, stations, faces, soils in columns, and kept surfaces."""

import math

import pytest
from pytest import approx

from xlslope import InputError
from xlslope.cells.options import read_options
from xlslope.cells.series import read_face_angles
from xlslope.cells.slope_block import read_section
from xlslope.cells.surface import read_surface
from xlslope.cells.variables import read_variables
from xlslope.stability.surfaces import Circle, Polyline
from xlslope.udfs import BISHOP_FS, FUNCTIONS, JANBU_N0, JANBU_NCF, SIMPLE_SLOPE, SLOPE_FS, SLOPE_TABLE

GROUND = [["Ground"], ["x", "y"], [0, 20], [15, 20], [31, 28], [55, 28]]
BASE = [["Settings"], ["name", "value"], ["base", 14]]
LAYERS = [["Layers"], ["soil", "x", "y"], ["clay", None, 20]]


def with_soils(*rows):
    return [*GROUND, ["Soils"], *rows, *BASE]


PLAIN = [*with_soils(["name", "gamma", "c", "phi"], ["sand", 20, 0, 32], ["clay", 17, 38, 0]), *LAYERS]


@pytest.mark.parametrize(
    "rows",
    [
        [["name", "gamma", "su"], ["clay", 17, 38]],
        [["name", "gamma", "cu (kPa)", "phi'"], ["clay", 17, 38, None]],
        [["name", "gamma", "su", "c'", "phi'"], ["clay", 17, 38, "-", "N/A"]],
        [["name", "gamma", "su", "c'", "phi'"], ["clay", 17, 38, 0, 0]],
    ],
)
def test_su_alone(rows):
    assert BISHOP_FS(with_soils(*rows)) == approx(1.69, abs=0.005)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([["name", "gamma", "su", "phi'"], ["clay", 17, 38, 25]], r"row 9 \('clay'\): .*phi = 25\. Which is meant"),
        ([["name", "gamma", "undrained strength", "c'", "phi'"], ["clay", 17, 38, 5, 25]], "Which is meant"),
        ([["name", "gamma", "su", "c'"], ["clay", 17, 38, 5]], r"c = 5\. Which is meant"),
        ([["name", "gamma", "su", "c'", "phi'"], ["clay", 17, None, 5, None]], "column phi: .*blank"),
        ([["name", "gamma", "su", "c'", "phi'"], ["clay", 17, None, None, 25]], "column c: .*blank"),
        ([["name", "gamma", "su", "phi'"], ["clay", 17, None, None]], "column su: .*blank"),
        ([["name", "gamma", "c"], ["clay", 17, 38]], "no column phi"),
        ([["name", "gamma", "c", "phi"], ["clay", 17, "-", 25]], "column c: '-' is not a number"),
        ([["name", "clay"], ["gamma", 17], ["su", 38], ["phi", 25]], "Soils, column 2 .*Which is meant"),
        ([["name", "clay"], ["gamma", 17], ["c", None], ["phi", 25]], "Soils, column 2, row c: .*blank"),
        ([["name", "clay"], ["gamma", 17], ["c", 5], ["phii", 25]], "Did you mean 'phi'"),
        ([["name", "clay"], ["gamma", 17], ["c", "3,5"], ["phi", "2.400"]], "row 11: '2.400' is ambiguous"),
    ],
)
def test_soils_that_are_refused(rows, cause):
    with pytest.raises(InputError, match=cause):
        read_section(with_soils(*rows))


@pytest.mark.parametrize(
    "rows",
    [
        [["name", "gamma", "su", "c'", "phi'"], ["sand", 20, None, 0, 32], ["clay", 17, 38, None, None]],
        [["name", "gamma", "su", "c'", "phi'"], ["sand", 20, "–", "–", 32], ["clay", 17, 38, "–", "–"]],
        [["name", "gamma", "su", "phi"], ["sand", 20, None, 32], ["clay", 17, 38, None]],
        [["name", "gamma", "su", "phi"], ["sand", 20, 0, 32], ["clay", 17, 38, 0]],
        [["name", "gamma", "c", "phi", "ru"], ["sand", 20, 0, 32, "n/a"], ["clay", 17, 38, 0, "--"], ["-"] * 5],
        [["name", "sand", "clay"], ["gamma", 20, 17], ["c", 0, 38], ["phi", 32, 0], ["ru"]],
        [["Soil", "sand", "clay"], ["γ (kN/m³)", 20, 17], ["su (kPa)", "-", 38], ["φ' (°)", 32, "-"]],
        [[None, "sand", "clay"], ["gamma", 20, 17], ["c", 0, 38], ["phi", 32, 0], ["note", "loose", None]],
        [["gamma", 20, 17], ["c", 0, 38], ["phi", 32, 0], ["name", "sand", "clay"]],
        [
            ["Parameter", "Symbol", "Unit", "sand", "clay"],
            ["Unit weight", "γ", "kN/m3", 20, 17],
            ["Cohesion", "c'", "kPa", 0, 38],
            ["Friction angle", "φ'", "deg", 32, 0],
        ],
    ],
)
def test_soils_that_mean_the_same(rows):
    assert read_section([*with_soils(*rows), *LAYERS]) == read_section(PLAIN)
    left = [*GROUND, *LAYERS]
    beside = [[*a, *[None] * (3 - len(a)), *b] for a, b in zip(left, [["Soils"], *rows, *[[]] * 9], strict=False)]
    assert read_section([*beside, *BASE]) == read_section(PLAIN)


def test_su_as_a_variable_of_a_soil_with_friction():
    section, header = read_section(PLAIN), ["name", "distribution", "mean", "sd"]
    assert read_variables([header, ["clay.su", "LN", 40, 8]], section)[0].name == "clay.c"
    for rows in ([["sand.su", "LN", 40, 8]], [["clay.su", "LN", None, 8], ["clay.phi", "N", 25, 2]]):
        with pytest.raises(InputError, match="Which is meant"):
            read_variables([header, *rows], section)


def test_a_line_and_variables_on_their_side():
    assert read_section([["Ground"], ["x", 0, 15, 31, 55], ["RL", 20, 20, 28, 28], *PLAIN[6:]]) == read_section(PLAIN)
    rows = [["name", "distribution", "mean", "sd"], ["a", "N", 2, 1], ["b", "LN", 3, 1]]
    assert read_variables([["Inputs"], *map(list, zip(*rows, strict=True))], None) == read_variables(rows, None)


@pytest.mark.parametrize("dash", ["-", "—", "N/A", "n.a.", "NA", "none"])
def test_a_placeholder_in_an_optional_cell_is_a_blank(dash):
    def section(blank):
        loads = [["Loads"], ["name", "x1", "x2", "q", "q2", "type"], ["road", 33, 45, 12, blank, blank]]
        return read_section([*PLAIN[:-3], ["kh", blank], *LAYERS[:2], ["clay", blank, 20], *loads])

    assert section(dash) == section(None)
    assert SIMPLE_SLOPE(10, 30, 20, 5, 30, dash, dash) == SIMPLE_SLOPE(10, 30, 20, 5, 30)
    header = ["name", "distribution", "mean", "sd", "cov", "min"]
    assert read_variables([header, ["a", "N", 2, dash, 0.5, dash]], None)[0].sd == 1


def at_stations(*stations):
    points = [[x, y] for x, (_, y) in zip(stations, GROUND[2:], strict=True)]
    return read_section([["Ground"], ["Sta", "RL"], *points, *PLAIN[6:]])


@pytest.mark.parametrize(
    "stations", [("11+90", "12+05", "12+21.5", "Sta 12+45"), ("1+190", "CH 1+205", "1+221,5", "K1+245")]
)
def test_stations(stations):
    assert [x for x, _ in at_stations(*stations).ground] == [1190, 1205, 1221.5, 1245]


def test_stations_before_the_origin_and_in_doubt():
    assert [x for x, _ in at_stations("-0+15", "0+00", "0+16", 40).ground] == [-15, 0, 16, 40]
    with pytest.raises(InputError, match=r"row 4, column x: .*two digits"):
        at_stations("11+90", "12+5", "12+21", "12+45")
    with pytest.raises(InputError, match="among stations written like"):
        at_stations("1+90", "1+105", "1+121", "1+145")


@pytest.mark.parametrize(
    "face", ["2H:1V", "1V:2H", "2h : 1v", "1V on 2H", "2:1 (H:V)", "1:2 V:H", "1 in 2", "3H:1,5V", "50%"]
)
def test_a_face_as_run_and_rise(face):
    angle = math.degrees(math.atan(0.5))
    assert SIMPLE_SLOPE(10, face, 20, 3, 19.6)[4][:2] == approx([20, 10])
    assert JANBU_N0(face, 0.5) == approx(JANBU_N0(angle, 0.5))
    assert read_face_angles([[face], [30]]) == approx([angle, 30])


def test_a_vertical_face_and_a_cotangent():
    assert SIMPLE_SLOPE(10, "0H:1V", 20, 50, 0) == SIMPLE_SLOPE(10, 90, 20, 50, 0)
    assert JANBU_NCF(4, "1V:1.5H") == JANBU_NCF(4, 1.5)


@pytest.mark.parametrize(
    ("angle", "phi", "cause"),
    [
        ("2:1", 30, "angle: '2:1' is ambiguous. Write 2H:1V or 2V:1H"),
        (181 / 1440, 30, "the time 3:01. Write 3H:1V"),
        ("2H:1H", 30, "ambiguous"),
        ("2H:0V", 30, "no rise"),
        (30, "2H:1V", "phi: '2H:1V' is not a number"),
    ],
)
def test_faces_that_are_refused(angle, phi, cause):
    with pytest.raises(InputError, match=cause):
        SIMPLE_SLOPE(10, angle, 20, 3, phi)


ARC = Circle(22.5, 33.1, 19.05, 8.667, 40.855)
NUMBERS = [22.5, 33.1, 19.05, 8.667, 40.855]


@pytest.mark.parametrize(
    ("rows", "surface"),
    [
        ([NUMBERS], ARC),
        ([[number] for number in NUMBERS], ARC),
        ([["xc", "yc", "r", "x1", "x2"], NUMBERS], ARC),
        ([["xc", "yc", "r", "x1", "x2"], [*NUMBERS[:3], "-", None]], Circle(*NUMBERS[:3])),
        ([["xc", 22.5], ["yc", 33.1], ["r", 19.05]], Circle(*NUMBERS[:3])),
        ([["xc", 22.5], ["yc", 33.1], ["r", 19.05], ["entry x", 8.667], ["entry y", 20], ["exit x", 40.855]], ARC),
        ([["x", "y"], [10, 20], [25, 15], [40, 28]], Polyline(((10, 20), (25, 15), (40, 28)))),
        ([["0+10", 20], ["0+40", 28]], Polyline(((10, 20), (40, 28)))),
    ],
)
def test_a_surface_as_an_argument_and_in_the_block(rows, surface):
    assert read_surface(rows) == surface
    assert read_section([["Surface"], *rows, *PLAIN]).surface == surface


def test_a_result_table_is_its_circle():
    table = SLOPE_TABLE(PLAIN)
    found = dict(table)
    circle = Circle(*(found[label] for label in ("xc", "yc", "r", "entry x", "exit x")))
    assert read_surface(table) == read_surface(table[2:10]) == circle
    assert read_section([*PLAIN, ["Surface"], *table]).surface == circle


def test_the_word_given_takes_the_blocks_surface():
    kept = [*PLAIN, ["Surface"], ["xc", "yc", "r"], NUMBERS[:3]]
    assert SLOPE_FS(kept, "spencer", "Given") == SLOPE_FS(PLAIN, "spencer", [NUMBERS[:3]])
    with pytest.raises(InputError, match="needs a Surface table"):
        SLOPE_FS([*PLAIN, ["Surface"], ["xc", "yc", "r"]], "spencer", "given")


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([NUMBERS[:4]], "xc, yc, r, x1, x2"),
        ([["xc", "yc", "r", "x1"], NUMBERS[:4]], "both of its ends"),
        ([["xc", "yc", "r"], NUMBERS[:3], NUMBERS[:3]], "one circle at a time"),
        ([["xc", 22.5], ["yc", 33.1], ["r", 19.05], ["tangent", 14]], "unknown header 'tangent'"),
        ([["FS", 1.2], ["surface", "noncircular"], ["entry x", 3], ["exit x", 9]], "no circle"),
    ],
)
def test_surfaces_that_are_refused(rows, cause):
    with pytest.raises(InputError, match=cause):
        read_surface(rows)


def test_a_min_depth_of_zero_is_not_a_blank():
    depths = [read_section([*PLAIN[:-3], ["min_depth", typed], *LAYERS]).settings.min_depth for typed in (0, "0", None)]
    assert depths == [0, 0, None]


def test_the_face_of_a_simple_slope_in_bishop_fs_and_the_design_chart():
    angle = math.degrees(math.atan(1 / 2))
    assert BISHOP_FS(10, "2H:1V", 20, 3, 19.6) == approx(BISHOP_FS(10, angle, 20, 3, 19.6))
    (angles,) = (argument for argument in FUNCTIONS["DESIGN_CHART"].arguments if argument.name == "angles")
    assert angles.reader.read([["face"], ["2H:1V"], [45]]) == approx([angle, 45])


@pytest.mark.parametrize(("height", "unit"), [("10 m", "m"), ("33 ft", "ft"), ("10 kPa", "kPa")])
def test_the_unit_of_a_lone_height_is_refused_by_name(height, unit):
    with pytest.raises(InputError, match=rf"\b{unit}\b"):
        BISHOP_FS(height, 26.57, 20, 3, 19.6)


@pytest.mark.parametrize(("name", "cause"), [("time_limit (min)", "seconds, not min"), ("cell (ft)", r"\(ft\)")])
def test_a_unit_in_an_options_name_is_understood_or_refused(name, cause):
    options = read_options([["Time limit (s)", 5], ["cell (optional)", 2]])
    assert (options.time_limit, options.slope.cell) == (5, 2)
    with pytest.raises(InputError, match=cause):
        read_options([[name, 5], ["seed", 2]])


def test_a_unit_in_the_header_of_the_options_is_refused():
    assert read_options([["name", "value (optional)"], ["cell", 2]]).slope.cell == 2
    with pytest.raises(InputError, match=r"take \(ft\) out"):
        read_options([["name", "value (ft)"], ["cell", 2]])
