"""A unit is understood or refused by name, wherever it is written."""

import pytest
from published import with_table
from pytest import approx

from xlslope import InputError
from xlslope.cells.factors import read_factored_loads, read_factors
from xlslope.cells.series import read_face_angles, read_pairs
from xlslope.cells.slope_block import read_section
from xlslope.cells.variables import read_variables
from xlslope.udfs import BISHOP_FS, HL_BETA, JANBU_FS, SIMPLE_SLOPE, SLOPE_FS

POINTS = [[0, 20], [15, 20], [31, 28], [55, 28]]
LEVEL = [["Water"], ["x", "y"], [None, 20]]


def slope(*more, x="x", y="y", gamma="gamma", c="c", phi="phi", soil=(20, 5, 32), title="Ground"):
    return [[title], [x, y], *POINTS, ["Soils"], ["name", gamma, c, phi], ["fill", *soil], *more]


def settings(*rows, header=("name", "value")):
    return slope(["Settings"], list(header), *rows)


def load(q, header="q", *unit):
    return slope(["Loads"], ["name", "x1", "x2", header, *["unit"] * len(unit)], ["road", 33, 45, q, *unit])


def grid(header):
    return slope(["Reinforcement"], ["name", "y", "x1", "x2", header], ["grid", 21, 17, 35, 40])


def test_a_density_beside_kilopascals():
    def embankment(header, fill, clay):
        rows = slope(["clay", clay, 38, 0], gamma=header, c="c (kPa)", soil=(fill, 5, 32))
        return [*rows, ["Layers"], ["soil", "x", "y"], ["clay", None, 20], ["Settings"], ["base", 14]]

    with pytest.raises(InputError, match="Mg/m3, kPa"):
        BISHOP_FS(embankment("unit weight (Mg/m3)", 2.04, 1.73))
    assert BISHOP_FS(embankment("unit weight (kN/m3)", 2.04 * 9.81, 1.73 * 9.81)) == approx(1.40, abs=0.005)


@pytest.mark.parametrize(
    ("column", "labels"),
    [
        ("gamma", "γ (kN/m³); gamma [kN/m^3]; gamma kN/m3; gamma (kN m⁻³); gamma (kN.m-3); γ, kN/m3; gamma_t"),
        ("gamma", "gamma (KN/M3); unit weight (γ); gamma (bulk); gamma (kN per cu m); gamma (кН/м3); gamma (kN m3)"),
        ("gamma", "gamma (kN/m3 or pcf); gamma (kN/m3, assumed); gamma_t (kN/m3)"),
        ("c", "c' (kN/m2); c/kPa; c in kPa; c (in kPa); c_kPa; c (peak) (kPa); c (kPa/psf); cohesion (c'); c (㎪)"),
        ("c", "c (from BH1/BH2); c (at 5 m depth); c (in situ); c (characteristic); c (UU); c'/su (kPa); c (2019)"),
        ("phi", "phi°; φ' (º); phi (deg.); phi (degrees); phi (-); phi (optional); phi (residual); phi (φ'); phi [o]"),
        ("y", "y (mAOD); y (m AHD); RL (m); Level (m a.s.l.); y (NAVD88); y (mPD); y (masl); Elevation (RL); y (m RL)"),
        ("y", "y (above datum); y (metres); y (m or ft); y (m/ft); y (m+NAP); z (up)"),
        ("x", "x (left to right); Sta; Sta. (m); Chainage (m); Ch.; Offset (from CL); x (+ve right); Dist"),
    ],
)
def test_labels_that_mean_the_same(column, labels):
    for label in labels.split("; "):
        assert read_section(slope(**{column: label})) == read_section(slope()), label


@pytest.mark.parametrize(
    ("column", "units"),
    [
        ("gamma", "Mg/m3 t/m3 kg/m3 g/cm3 g/cc kcf N/m3 kN/m2 kPa m % stone/ft3 xyz T/m3 kN/m4"),
        ("c", "MPa Pa ksf tsf psi psf kg/cm2 N/mm2 bar atm t/m2 kN/m3 kN/m kN deg % kPs furlongs ×1000"),
        ("phi", "rad radians grad grads gon % kPa tan H:V"),
        ("x", "mm cm km ft in yd kPa % links"),
        ("y", "mm ft mbgl"),
    ],
)
def test_units_that_are_refused_by_name(column, units):
    for unit in units.split():
        with pytest.raises(InputError, match=unit.replace("^", r"\^")):
            read_section(slope(**{column: f"{column} ({unit})"}))
        cells = [unit if name == column else None for name in ("name", "gamma", "c", "phi")]
        rows = slope()
        rows.insert(*((8, cells) if any(cells) else (2, [unit, None] if column == "x" else [None, unit])))
        with pytest.raises(InputError, match=unit):
            read_section(rows)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        (slope(x="x (m)", y="y (ft NAVD88)"), r"mix units \(m, ft\)"),
        (slope(y="y (mAOD)", c="c (psf)", soil=(120, 100, 32)), r"mix units \(m, psf\)"),
        (slope(c="c (kPa)", soil=(2.04, 5, 32)), "2.04 does not go with kPa"),
        (slope(gamma="gamma (10^3 kg/m3)"), "10\\^3 kg/m3"),
        (slope(x="x (100 ft)"), "100 ft"),
        (slope(y="y (mmAOD)"), "does not go with mm"),
        (slope(phi="phi (tan phi)"), "tan is not a unit of an angle"),
        (slope(title="Ground (ft)"), "does not go with ft"),
        (slope(soil=(20, "0.005 MPa", 32)), "does not go with MPa"),
        (slope(soil=(20, "5 psf", 32), c="c (kPa)"), "row 9, column c: .*both kPa and psf"),
        (slope(soil=(20, 5, "0.56 rad")), "column phi: .*degrees, not rad"),
        (slope(soil=(20, 5, "32%")), "column phi: .*% is not a unit of an angle"),
        (slope(soil=(20, "5°", 32)), "column c: ° is not a unit of a stress"),
        (slope(soil=(20, "5 blobs", 32)), "5 blobs"),
        (load(12, "q (kN/m)"), "column q: kN/m is not a unit of a stress"),
        (load(0.25, "q (ksf)"), "ksf"),
        (load(250, "q", "psf"), "psf"),
        (load(12, "q", "kN/m"), "row 12, column unit: no column is measured in kN/m"),
        (grid("T (lb/ft)"), "lb/ft"),
        (grid("T (kN)"), "kN is not a unit of a force per unit width"),
        (settings(["crack_depth (mm)", 500]), "mm"),
        (settings(["crack_depth", "50 cm"]), "cm"),
        (settings(["base (ft)", 14]), "ft"),
        (settings(["base (m bgl)", 14]), "a depth, and an elevation is needed"),
        (settings(["gamma_w (t/m3)", 1]), "t/m3"),
        (settings(["kh (m/s2)", 1.5]), "m/s2"),
        (settings(["crack_depth", 500, "mm"], header=("name", "value", "unit")), "mm"),
        (settings(["crack_depth", 500], header=("name", "value (mm)")), "mm"),
        (settings(["units", "SI (m, MPa)"]), "MPa"),
        (slope(*LEVEL, gamma="gamma (t/m3)", c="c (t/m2)", soil=(2, 0.5, 32)), "gamma_w"),
        (
            slope(*LEVEL, ["Settings"], ["units", "US"], gamma="gamma (kg/m3)", c="c (kg/m2)", soil=(2000, 500, 32)),
            "Set gamma_w to 1000",
        ),
    ],
)
def test_blocks_whose_units_are_refused(typed, cause):
    with pytest.raises(InputError, match=cause):
        read_section(typed)


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        (slope(soil=("20 kN/m³", "5kPa", "32 deg")), slope()),
        (slope(title="Ground (mAOD)"), slope()),
        (slope(title="Ground (BH1/BH2)"), slope()),
        (load("12 kPa"), load(12)),
        (load(12, "q", "kN/m2"), load(12)),
        (grid("T (kN/m run)"), grid("T")),
        (grid("strength (T)"), grid("T")),
        (settings(["kh (%)", 15], ["base, m", "14 mAOD"]), settings(["kh", 0.15], ["base", 14])),
        (settings(["kh (g)", 0.1], ["kv", "0.05 g"]), settings(["kh", 0.1], ["kv", 0.05])),
        (
            settings(["kh", 15, "%"], ["base", 14, "m"], header=("name", "value", "unit")),
            settings(["kh", 0.15], ["base", 14]),
        ),
        ([*slope()[:7], ["name", "gamma", "c", "phi", "unit"], ["fill", 20, 5, 32, "2A/2B"]], slope()),
        ([*slope()[:8], ["Units", "kN/m³", "(kPa)", "°"], slope()[8]], slope()),
    ],
)
def test_units_that_are_understood(typed, plain):
    assert read_section(typed) == read_section(plain)


@pytest.mark.parametrize(
    ("length", "weight", "stress", "soil"),
    [
        ("m", "t/m3", "t/m2", (2, 0.5, 32)),
        ("ft", "kcf", "ksf", (0.12, 0.03, 32)),
        ("m", "MN/m3", "MPa", (0.02, 0.005, 32)),
    ],
)
def test_any_one_set_of_units_gives_the_same_answer(length, weight, stress, soil):
    typed = slope(x=f"x ({length})", gamma=f"gamma ({weight})", c=f"c ({stress})", soil=soil)
    assert BISHOP_FS(typed) == approx(BISHOP_FS(slope()), rel=1e-6)


def test_labels_in_pounds_and_feet_give_the_weight_of_water():
    assert read_section(slope(*LEVEL, gamma="gamma (pcf)", soil=(120, 100, 32))).settings.gamma_w == 62.4


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("10 ft", 30, 20, 5, 30), "height: .*without ft"),
        ((10, "0.5 rad", 20, 5, 30), "angle: .*rad"),
        ((10, 30, 20, "5%", 30), "c: .*% is not a unit of a stress"),
        ((10, 30, 20, 5, "30%"), "phi: .*% is not a unit of an angle"),
        ((10, 30, "20°", 5, 30), "gamma: ° is not"),
    ],
)
def test_arguments_with_units(arguments, cause):
    for function in (SIMPLE_SLOPE, JANBU_FS):
        with pytest.raises(InputError, match=cause):
            function(*arguments)


def variables(*row, header=("name", "distribution", "mean", "sd")):
    return [[*header, "unit"][: len(row)], list(row)]


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        (variables("fill.c (MPa)", "LN", 0.005, 0.001), "MPa does not go with the slope"),
        (variables("c", "LN", 100, 20, "psf"), "psf does not go with the slope"),
        (variables("gamma", "N", "2.04 Mg/m3", 0.1), "Mg/m3"),
        (variables("phi", "N", 0.56, 0.03, "rad"), "degrees, not rad"),
        (variables("c", "LN", 5, 1, "kN/m3"), "kN/m3 is not a unit of a stress"),
        (variables("c", "LN", 5, 1, "blobs"), "blobs"),
        (variables("c", "LN", "5 kPa", "0.001 MPa"), "both kPa and MPa"),
        (variables("c", "LN", 5, "20%"), "column sd: .*is a COV"),
        (variables("c", "LN", 5, 20, header=("name", "dist", "mean", "sd (%)")), "is a COV"),
        (variables("c", "LN", 100, 20, header=("name", "dist", "mean (psf)", "sd")), "psf"),
        (variables("c", "LN", 0.2, 30, header=("name", "dist", "cov", "scale_x (ft)")), "ft"),
        (variables("c", "LN", 0.2, header=("name", "dist", "cov (kPa)")), "kPa"),
    ],
)
def test_a_slopes_variables_are_in_its_units(typed, cause):
    with pytest.raises(InputError, match=cause):
        read_variables(typed, read_section(slope()))


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        (variables("fill.c (kPa)", "LN", "5 kPa", 1, "kN/m2"), variables("c", "LN", 5, 1)),
        (variables("phi", "N", 32, 2, header=("name", "dist", "mean (kPa)", "sd")), variables("phi", "N", 32, 2)),
        (variables("ru", "N", 25, 5, "%"), variables("ru", "N", 0.25, 0.05)),
        (variables("ru", "N", "25%", 0.05), variables("ru", "N", 0.25, 0.05)),
        (variables("c", "LN", 5, 20, header=("name", "dist", "mean", "COV%")), variables("c", "LN", 5, 1)),
    ],
)
def test_variables_whose_units_are_understood(typed, plain):
    assert read_variables(typed, read_section(slope())) == read_variables(plain, read_section(slope()))


def test_a_formulas_variables_are_in_whatever_units_it_expects():
    rows = [["name", "dist", "mean", "sd", "unit"], ["fc", "N", 30, 4, "MPa"], ["M (kN·m)", "N", 1e4, 3e3, None]]
    assert HL_BETA("fc - M/1000", rows) == approx(4)


def test_a_surface_is_in_its_slopes_units():
    assert SLOPE_FS(slope(), "bishop", [["xc (m)", "yc", "r"], [18, 36, "16.5 m"]]) == SLOPE_FS(
        slope(), "bishop", [[18, 36, 16.5]]
    )
    with pytest.raises(InputError, match="surface: ft does not go with the slope"):
        SLOPE_FS(slope(), "bishop", [["xc (ft)", "yc", "r"], [18, 36, 16.5]])
    with pytest.raises(InputError, match="mm"):
        read_section(with_table(slope(), "Surface", ["xc", "yc", "r (mm)"], [18, 36, 16500]))


def test_series_and_factors():
    with pytest.raises(InputError, match="measured is in kN, and predicted in kips"):
        read_pairs([["Q (kN)"], [1], [2]], [["Q (kips)"], [1], [2]])
    with pytest.raises(InputError, match="'10 kN' is not a number"):
        read_pairs([["10 kN"], [1], [2]], [["9 kN"], [1], [2]])
    with pytest.raises(InputError, match="degrees, not rad"):
        read_face_angles([["angle (rad)"], [0.5]])
    with pytest.raises(InputError, match="both kN and kip"):
        read_factored_loads([["Q", "LF", "bias", "cov", "unit"], [9, 1.2, 1, 0.1, "kN"], [2, 1.6, 1, 0.2, "kip"]])
    assert read_factors([["name", "factor (%)"], ["c", 80]]) == {"c": 0.8}
