"""The published slopes as slope blocks. Each case credits its source; the figures are quoted second-hand."""

import json
from pathlib import Path

from case_blocks import slope_block

from xlslope.udfs import SLOPE_FS, SLOPE_TABLE


def _cases(name):
    return {case["id"]: case for case in json.loads((Path(__file__).parent / "data" / name).read_text("utf-8"))}


CASES = _cases("published_slopes.json") | _cases("more_slopes.json")

# The published value is no minimum: see `test_weak_layer_search_finds_less_than_the_published_morgenstern_price`.
NO_MINIMUM = ("acads_3a_noncircular", "morgenstern-price")


def differs(case, method):
    return method.replace("-", "_") in case.get("differs", {}).get("methods", ())


def block(case, **more_settings):
    return slope_block(CASES[case] if isinstance(case, str) else case, **more_settings)


def surface(case, method=None):
    """Bishop's method needs a centre, so its answer to a non-circular search is held against circles."""
    if "circle" in case:
        return [case["circle"]]
    if method == "bishop" and "surface" not in case:
        return "circular"
    return case.get("surface") or ("noncircular" if "noncircular" in case["id"] else "circular")


def variables(case):
    scales = case.get("scale_of_fluctuation", [None, None])
    rows = [[f"{v['soil']}.{v['property']}", v["dist"], v["mean"], v["sd"], *scales] for v in case["random"]]
    return [["name", "distribution", "mean", "sd", "scale_x", "scale_y"], *rows]


def correlations(case):
    return [[".".join(pair["a"]), ".".join(pair["b"]), pair["rho"]] for pair in case.get("correlations", [])] or None


def labelled(table):
    """A result table's first value for each label."""
    return {row[0]: row[1] for row in reversed(table)}


def warnings_of(table):
    return " ".join(row[1] for row in table if row[0] == "warning")


ACADS_1C_VARIABLES = [
    ["name", "distribution", "mean", "cov"],
    *([f"soil {n}.c", "lognormal", None, 0.3] for n in (2, 3)),
    *([f"soil {n}.phi", "normal", None, 0.1] for n in (1, 2, 3)),
    *([f"soil {n}.gamma", "normal", None, 0.05] for n in (1, 2, 3)),
]

# Our own slope, with the strengths and weights of Salgado et al.'s example. Its geometry is made up.
THREE_CLAYS = [
    *[["Ground"], ["x", "y"], [0, 0], [15, 0], [27, 6], [45, 6]],
    *[["Soils"], ["name", "gamma", "c", "phi"], ["upper", 17, 20, 0], ["middle", 18, 30, 0], ["lower", 18.5, 40, 0]],
    *[["Layers"], ["soil", "x", "y"], ["middle", None, 3], ["lower", None, 0]],
    *[["Loads"], ["name", "x1", "x2", "q", "type"], ["traffic", 27, 45, 12, "live"]],
    *[["Settings"], ["name", "value"], ["base", -4]],
]


def salgado_variables(variability):
    """Sets A to D of Salgado et al. (2013) for `THREE_CLAYS`."""
    cov, scale = {"A": (0.4, 20), "B": (0.4, 10), "C": (0.2, 20), "D": (0.2, 10)}[variability]
    rows = [["name", "distribution", "cov", "bias", "scale_x"], ["traffic.q", "lognormal", 0.205, 1.2, None]]
    for soil in ("upper", "middle", "lower"):
        rows += [[f"{soil}.c", "lognormal", cov, 1, scale], [f"{soil}.gamma", "normal", cov / 4, 1, scale]]
    return rows


def answers():
    """Each published FS: its case, method, value, and the agreement to expect."""
    for case in CASES.values():
        searched = "noncircular" in case["id"]
        for method, value in case["published"].items():
            if method not in ("pf", "beta"):
                loose = searched or ("surface" in case and method == "morgenstern_price")
                method = method if method != "unstated" else "spencer" if searched else "bishop"
                yield case, method.replace("_", "-"), value, 0.03 if loose else 0.015


def our_answer(case, method):
    if method == "janbu-corrected":
        return labelled(SLOPE_TABLE(block(case), "janbu", surface(case)))["corrected FS"]
    return SLOPE_FS(block(case), method, surface(case, method))


def with_table(rows, title, *table):
    return [*rows, [title], *table]


def random_variables(*rows, spread="cov"):
    return [["name", "distribution", "mean", spread], *rows]


ROH_HONG_VARIABLES = random_variables(["c", "LN", None, 0.3], ["phi", "N", None, 0.1], ["gamma", "N", None, 0.05])
# Tsegaye and Gylland (2019), Tables 3 and 5.
DRAINED = "JANBU_FS(10.3, 26, gamma, c, phi, q, hw, inside, crack, 9.81) - 1"
DRAINED_VARIABLES = random_variables(
    ["gamma", "LN", 20, 1], ["c", "LN", 2.9, 0.6], ["phi", "LN", 30, 1.7], ["q", "LN", 10, 4],
    ["crack", "LN", 0.5, 0.1], ["hw", "LN", 2, 0.2], ["inside", "LN", 6, 0.6], spread="sd",
)  # fmt: skip
UNDRAINED = "6.6*cu - (10.3*gamma + q)"
UNDRAINED_VARIABLES = random_variables(["cu", "LN", 44, 8.8], ["gamma", "LN", 20, 1], ["q", "LN", 10, 5], spread="sd")
STANDARD = random_variables(["x", "N", 0, 1], ["y", "N", 0, 1], spread="sd")


def weak_seam(phi, **settings):
    """ACADS 3(a) with another friction angle in its weak layer."""
    case = CASES["acads_3a_noncircular"]
    soils = [{**soil, "phi": phi} if soil["name"] == "weak layer" else soil for soil in case["soils"]]
    return block({**case, "soils": soils}, **settings)
