"""The same problems, set up for the programs that we compare with."""

import tempfile
from functools import cache
from pathlib import Path

import numpy as np

FORMULA = "6.6*cu - (10.3*weight + q)"
LOGNORMALS = {"cu": (44.0, 8.8), "weight": (20.0, 1.0), "q": (10.0, 5.0)}


def pyslope_search():
    """ACADS 1(a), with the settings that bring pyslope within 0.1% of the minimum."""
    from pyslope import Material, Slope

    slope = Slope(height=10, angle=None, length=20)
    slope.set_materials(Material(unit_weight=20, friction_angle=19.6, cohesion=3, depth_to_bottom=15))
    slope.update_analysis_options(slices=50, iterations=10_000, tolerance=1e-6, max_iterations=100)
    slope.analyse_slope()
    return slope.get_min_FOS()


def _through_a_workbook(model):
    """xslope completes a model as it reads one."""
    from xslope.fileio import load_slope_data, save_slope_data_to_xlsx

    blank = dict.fromkeys(("tcrack_depth", "tcrack_water", "k_seismic"), 0)
    with tempfile.TemporaryDirectory() as folder:
        save_slope_data_to_xlsx(blank | model, path := str(Path(folder) / "model.xlsx"))
        return load_slope_data(path)


@cache
def xslope_model():
    soil = {
        "name": "soil",
        "option": "mc",
        "gamma": 20,
        "c": 3,
        "phi": 19.6,
        "u": "none",
        "sigma_c": 0.9,
        "sigma_phi": 2,
    }
    model = {
        "unit_system": "si",
        "gamma_water": 9.81,
        "materials": [soil],
        "profile_lines": [{"mat_id": 0, "coords": [(20, 25), (30, 25), (50, 35), (70, 35)]}],
        "max_depth": 20,
        "circles": [{"Xo": 32, "Yo": 50, "Depth": 24.9, "R": 25.1}],
    }
    return _through_a_workbook(model)


def _xslope_nail(nail):
    """Its forces are per unit width, and its bond is the length over which the force grows to the tendon's."""
    (x1, y1), (x2, y2), spacing, tensile = nail["head"], nail["end"], nail["spacing"], nail["tensile"]
    line = {"x1": x1, "y1": y1, "x2": x2, "y2": y2, "dir": "axial", "appl": "passive", "spacing": spacing}
    line |= {"t_max": tensile / spacing, "tend1": nail["plate"] / spacing}
    return line | dict.fromkeys(("lp1", "lp2"), tensile / nail["bond"])


def xslope_case(case, xc, yc, lowest):
    """A case of one soil, in the form of tests/data, with nails, a power law or a drawdown."""
    (soil,), drawdown = case["soils"], case.get("drawdown", {})
    material = {"name": "soil", "option": "mc", "gamma": soil["gamma"], "u": "piezo" if drawdown else "none"}
    if soil.get("model") == "power":
        material |= {"option": "pow", "pow_a": soil["power_a"], "pow_b": soil["power_b"], "pow_c": 0, "pow_d": 0}
    else:
        material |= {"c": soil["c"], "phi": soil["phi"], "d": soil.get("undrained_d"), "psi": soil.get("undrained_psi")}
    model = {
        "unit_system": "si" if case["units"] == "SI" else "imperial",
        "gamma_water": case["gamma_w"],
        "materials": [material],
        "profile_lines": [{"mat_id": 0, "coords": case["ground"]}],
        "max_depth": case["base"],
        "circles": [{"Xo": xc, "Yo": yc, "Depth": lowest, "R": yc - lowest}],
        "reinforcement_lines": list(map(_xslope_nail, case.get("supports", ()))),
        "piezo_line": drawdown.get("water_before"),
        "piezo_line2": drawdown.get("water_after"),
        "water_loads": "auto",
    }
    return _through_a_workbook(model)


def xslope_search(method, model=None, rapid=False):
    from xslope.search import circular_search

    return circular_search(model or xslope_model(), method, rapid, num_slices=50)[0][0]["FS"]


def xslope_samples(samples):
    from xslope.reliability import reliability_mc

    solved, result = reliability_mc(xslope_model(), "bishop", n_samples=samples, search=False, num_slices=50)
    assert solved, result


def numpy_samples(samples):
    rng = np.random.default_rng(1)
    spreads = [(mean, np.sqrt(np.log1p((sd / mean) ** 2))) for mean, sd in LOGNORMALS.values()]
    cu, weight, q = (np.exp(np.log(mean) - z * z / 2 + z * rng.standard_normal(samples)) for mean, z in spreads)
    return np.mean(6.6 * cu - (10.3 * weight + q) < 0)


def openturns_beta(formula, marginals, normal_correlation=None):
    """`marginals` maps each name to an OpenTURNS distribution."""
    import openturns as ot

    size = len(marginals)
    matrix = ot.CorrelationMatrix(size, np.ravel(np.eye(size) if normal_correlation is None else normal_correlation))
    copula = ot.IndependentCopula(size) if normal_correlation is None else ot.NormalCopula(matrix)
    joint = ot.JointDistribution(list(marginals.values()), copula)
    margin = ot.CompositeRandomVector(ot.SymbolicFunction(list(marginals), [formula]), ot.RandomVector(joint))
    solver = ot.AbdoRackwitz()
    solver.setStartingPoint(joint.getMean())
    form = ot.FORM(solver, ot.ThresholdEvent(margin, ot.Less(), 0.0))
    form.run()
    return form.getResult().getHasoferReliabilityIndex()


def openturns_formula():
    import openturns as ot

    return openturns_beta(FORMULA, {n: ot.LogNormalMuSigma(*pair).getDistribution() for n, pair in LOGNORMALS.items()})
