"""The published slopes as slope blocks. Each case credits its source; the figures are quoted second-hand."""

import json
from pathlib import Path

CASES = {case["id"]: case for case in json.loads((Path(__file__).parent / "data/published_slopes.json").read_text())}


def block(case, **more_settings):
    case = CASES[case] if isinstance(case, str) else case
    columns = ["name", "gamma", "c", "phi", "ru", "c_gradient", "c_datum"]
    rows = [["Ground"], ["x", "y"], *case["ground"], [], ["Soils"], columns]
    rows += [[soil.get(column) for column in columns] for soil in case["soils"]]
    if tops := [[soil["name"], *point] for soil in case["soils"][1:] for point in soil["top"]]:
        rows += [["Layers"], ["soil", "x", "y"], *tops]
    if "water" in case:
        rows += [["Water"], ["x", "y"], *case["water"]]
    if "reinforcement" in case:
        rows += [["Reinforcement"], ["name", "y", "x1", "x2", "T"]]
        rows += [["grid", layer["y"], layer["x1"], layer["x2"], layer["T"]] for layer in case["reinforcement"]]
    crack = case.get("crack", {})
    settings = {"units": case["units"], "base": case["base"], "kh": case.get("kh"), **case.get("settings", {})}
    settings |= {"crack_depth": crack.get("depth"), "crack_water": crack.get("water_depth"), **more_settings}
    rows += [["Settings"], ["name", "value"], *([name, value] for name, value in settings.items() if value is not None)]
    return [[float(cell) if isinstance(cell, int) else cell for cell in row] + [None] * (7 - len(row)) for row in rows]


def surface(case):
    if "circle" in case:
        return [case["circle"]]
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
