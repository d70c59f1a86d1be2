import featured_slopes as slopes
import pytest
from featured_slopes import FEATURED, block, edited, nails, piles, slope
from published import labelled, random_variables
from pytest import approx

from xlslope import InputError
from xlslope.udfs import HL_BETA, HL_TABLE, MC_PF, REQUIRED_MEAN, SLOPE_FS, SLOPE_SOLVE

# A slope, a variable, its value there, and a less safe one.
STEPS = [
    *(("power", f"soil.{k}", *v) for k, v in {"power_a": (2, 1.7), "power_b": (0.75, 0.7), "power_d": (3, 2)}.items()),
    ("power", "soil.c", 2, 1.2),
    *(("rock", f"soil.{k}", *v) for k, v in {"sigma_ci": (3000, 2400), "gsi": (20, 16), "mi": (8, 6)}.items()),
    ("rock", "soil.disturbance", 0.3, 0.45),
    ("curve", "soil.strength_factor", 1, 0.8),
    *(("shansep", f"soil.{k}", *v) for k, v in {"su_ratio": (0.3, 0.25), "ocr": (2, 1.7), "su_min": (25, 19)}.items()),
    ("shansep", "soil.exponent", 0.8, 0.6),
    ("crust", "soil.pop", 100, 70),
    *(("bedded", f"soil.{k}", *v) for k, v in {"c_bedding": (5, 3), "phi_bedding": (22, 18), "dip": (5, 12)}.items()),
    *(("bedded", f"soil.{k}", *v) for k, v in {"within": (8, 12), "beyond": (25, 35)}.items()),
    *(("suction", f"soil.{k}", *v) for k, v in {"phi_b": (15, 10), "suction_max": (30, 20)}.items()),
    *(("kc_line", f"soil.{k}", *v) for k, v in {"undrained_d": (12, 8), "undrained_psi": (18, 14)}.items()),
    ("kc_line", "drawdown", 0, -1),
    ("r_envelope", "soil.c_R", 10, 7),
    ("two_stage", "soil.phi_R", 15, 12),
    ("quake", "soil.undrained_d", 12, 8),
    ("nailed", "nail.bond", 10, 7),
    ("nailed", "nail.spacing", 2, 2.6),
    ("thin_nails", "nail.tensile", 50, 35),
    ("small_plates", "nail.plate", 15, 9),
    ("anchored", "anchor.bond_length", 4, 3),
    ("piled", "pile.shear", 150, 100),
    ("ito_matsui", "pile.diameter", 0.4, 0.25),
    ("loaded", "crane.P", 60, 90),
    ("loaded", "crane.angle", -110, -122),
    ("field", "pore_pressure", 1, 1.3),
    ("two_lines", "water", 0, 0.4),
    ("two_lines", "upper.water", 0, 1.5),
    ("two_lines", "lower.water", 0, 0.4),
]
SAMPLED = ("soil.su_ratio", "soil.dip", "nail.bond", "crane.angle", "pore_pressure", "lower.water")


@pytest.mark.parametrize(("case", "name", "mean", "worse"), STEPS)
def test_a_variable_does_what_typing_its_value_does(case, name, mean, worse):
    """The slope is made to fail two standard deviations from the mean, with its surface searched again there."""
    rows, fs = block(FEATURED[case]), SLOPE_FS(block(edited(FEATURED[case], name, worse)))
    assert fs < 0.999 * SLOPE_FS(rows)
    sd = abs(worse - mean) / 2
    variables = random_variables([name, "normal", None, sd], ["model_factor", "constant", 1 / fs, None], spread="sd")
    assert HL_BETA(rows, variables) == approx(2, abs=0.03)
    if name in SAMPLED:
        same_draws = MC_PF(
            f"(x - {worse})/({mean} - {worse})",
            [["name", "distribution", "mean", "sd"], ["x", "N", mean, sd]],
            None,
            1000,
        )
        assert MC_PF(rows, variables, None, 1000) == approx(same_draws, abs=0.002)
    assert SLOPE_SOLVE(rows, name, fs) == approx(worse, abs=0.01 * abs(worse - mean))


def test_a_bare_name_stands_for_the_only_thing_that_has_it():
    tables = slope(Layers=[{"soil": "rock", "x": None, "y": -2}], Supports=nails(bond=10))
    tables["Soils"].append({"name": "rock", "gamma": 25, "model": "impenetrable"})
    variables = random_variables(["phi", "N", None, 0.1], ["su ratio", "N", 0.3, 0.1], ["Bond", "LN", None, 0.2])
    assert {"soil.phi", "nail.bond"} <= labelled(HL_TABLE(block(tables), [*variables[:2], variables[3]])).keys()
    with pytest.raises(InputError, match="su_ratio"):
        HL_BETA(block(tables), variables)


def test_required_mean_of_a_bond():
    rows, soil = block(slopes.NAILED), [["phi", "N", None, 0.15], ["c", "LN", None, 0.4]]
    beta = HL_BETA(rows, random_variables(*soil, ["nail.bond", "LN", 6, 0.3]))
    variables = random_variables(*soil, ["nail.bond", "LN", None, 0.3])
    assert REQUIRED_MEAN(rows, variables, "nail.bond", beta) == approx(6, rel=0.01)


@pytest.mark.parametrize(
    ("tables", "names", "cause"),
    [
        (slopes.ROCK, ["soil.phi"], "hoek-brown, does not use phi"),
        (slopes.SHANSEP, ["c"], "shansep, does not use c"),
        (slope(), ["soil.strength_factor"], "mohr-coulomb, does not use"),
        (slope(), ["soil.phi_b"], "phi_b is blank"),
        (slope({"c": 5, "phi": 30, "phi_b": 15}), ["phi_b"], "no water"),
        (slope({"c": 5, "phi": 30, "c_R": 5, "phi_R": 15}), ["c_R"], "without a Drawdown"),
        (slopes.CRUST, ["ocr"], "ocr or pop"),
        (slope({"model": "shansep", "su_ratio": 0.5}), ["exponent"], "OCR is 1"),
        (slope(Supports=nails(tensile=50)), ["nail.plate"], "bond is blank"),
        (slopes.NAILED, ["nail.shear"], "type nail"),
        (slope(Supports=piles(shear=50)), ["pile.diameter"], "blank"),
        (slope(Supports=[nails(bond=5)[0], nails(bond=6)[1]]), ["nail.bond"], "differ in bond"),
        (slope(), ["drawdown"], "has none"),
        (slope(), ["pore_pressure"], "has none"),
        ({**slopes.FIELD, "Water": slopes.TABLE}, ["water"], "pore_pressure"),
        (slopes.TWO_LINES, ["water", "lower.water"], "same line"),
    ],
)
def test_a_name_with_no_effect_is_refused(tables, names, cause):
    with pytest.raises(InputError, match=cause):
        HL_BETA(block(tables), random_variables(*([name, "N", 1, 0.1] for name in names)))


def test_a_blank_capacity_needs_a_mean():
    rows = block(slope(Supports=nails(bond=100)))
    with pytest.raises(InputError, match=r"blank, and so is 'nail\.tensile'"):
        HL_BETA(rows, random_variables(["nail.tensile", "LN", None, 0.2]))
    variables = random_variables(["nail.tensile", "LN", 50, 0.2], ["phi", "N", None, 0.15])
    assert HL_BETA(rows, variables) == approx(HL_BETA(block(slopes.THIN_NAILS), variables), rel=1e-3)
