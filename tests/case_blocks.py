"""A case of tests/data as the slope block that a user would type, facing either way, in layers or in regions."""

_PLAIN_SOIL = ("name", "gamma", "c", "phi", "ru", "c_gradient", "c_datum")
_OF_SUPPORTS = ("spacing", "tensile", "plate", "bond", "bond_length", "shear", "diameter", "direction", "application")
_LINES = ("ground", "base_line", "water", "surface")
_LIMITS = (("x_min", "x_max"), ("exit_min", "exit_max"), ("entry_min", "entry_max"))


def _tables(case):
    """Each table's title, header and rows."""
    soils, drawdown = case["soils"], case.get("drawdown", {})
    columns = list(dict.fromkeys([*_PLAIN_SOIL, *(key for soil in soils for key in soil if key != "top")]))
    yield "Ground", ["x", "y"], case.get("ground")
    yield "Soils", columns, [list(map(soil.get, columns)) for soil in soils]
    if case.get("zoned"):
        zones = enumerate(case["regions"], start=1)
        yield (
            "Regions",
            ["soil", "x", "y", "region"],
            [[z["soil"], *p, f"zone {n}"] for n, z in zones for p in z["points"]],
        )
    else:
        yield "Layers", ["soil", "x", "y"], [[soil["name"], *point] for soil in soils[1:] for point in soil["top"]]
    yield "Base", ["x", "y"], case.get("base_line")
    yield "Water", ["x", "y"], drawdown.get("water_before") or case.get("water")
    yield "Drawdown", ["x", "y"], drawdown.get("water_after")
    yield "Pore pressures", ["x", "y", "u"], case.get("pore_pressure_grid", {}).get("points")
    for title, key, name, columns in (
        ("Reinforcement", "reinforcement", "grid", ("y", "x1", "x2", "T", "ci")),
        ("Loads", "loads", "load {}", ("x1", "x2", "q")),
        ("Line loads", "line_loads", "force {}", ("x", "P", "angle")),
    ):
        numbered = enumerate(case.get(key, ()), start=1)
        yield title, ["name", *columns], [[name.format(n), *map(row.get, columns)] for n, row in numbered]
    rows = [[s["type"], s["type"], *s["head"], *s["end"], *map(s.get, _OF_SUPPORTS)] for s in case.get("supports", ())]
    yield "Supports", ["name", "type", "x1", "y1", "x2", "y2", *_OF_SUPPORTS], rows


def _settings(case):
    crack, grid = case.get("crack", {}), case.get("pore_pressure_grid", {})
    return {
        "units": case["units"],
        "base": None if "base_line" in case else case.get("base"),
        "kh": case.get("kh"),
        **case.get("settings", {}),
        "crack_depth": crack.get("depth"),
        "crack_water": crack.get("water_depth"),
        "phreatic": "yes" if case.get("water_type") == "phreatic" else None,
        "interpolation": "spline" if "spline" in grid.get("interpolation", "") else None,
        "composite": "yes" if case.get("composite") else None,
        "tangent": case.get("tangent"),
        "drawdown": "two-stage" if "two-stage" in case.get("drawdown", {}).get("method", "") else None,
        "seismic_stages": case.get("seismic_stages"),
    }


def slope_block(case, **more_settings):
    rows = []
    for title, header, body in _tables(case):
        if body:
            rows += [[title], header, *body, *[[]] * (title == "Ground")]
    settings = _settings(case) | more_settings
    rows += [["Settings"], ["name", "value"], *([name, value] for name, value in settings.items() if value is not None)]
    width = max(map(len, rows))
    return [[float(c) if isinstance(c, int) else c for c in row] + [None] * (width - len(row)) for row in rows]


def from_regions(case):
    """The polygons stand for the layers, and their foot for the base."""
    return {**case, "zoned": True, "base": None}


def _turned(points):
    return [[-x, *rest] for x, *rest in points]


def mirrored(case):
    """Worked on the case's own numbers, so that the product's way of mirroring is not taken on trust."""
    new = {**case, **{key: _turned(case[key]) for key in _LINES if key in case}}
    new["soils"] = [{**soil, "top": _turned(soil.get("top", ()))} for soil in case["soils"]]
    for key, turn in {
        "regions": lambda zone: {"points": _turned(zone["points"])},
        "loads": lambda load: {"x1": -load["x1"], "x2": -load["x2"]},
        "reinforcement": lambda layer: {"x1": -layer["x1"], "x2": -layer["x2"]},
        "line_loads": lambda load: {"x": -load["x"], "angle": -180 - load["angle"]},
        "supports": lambda support: {end: _turned([support[end]])[0] for end in ("head", "end")},
    }.items():
        new[key] = [row | turn(row) for row in case.get(key, ())]
    for key, lines in (("drawdown", ("water_before", "water_after")), ("pore_pressure_grid", ("points",))):
        if key in case:
            new[key] = case[key] | {line: _turned(case[key][line]) for line in lines}
    if "circle" in case:
        new["circle"] = _turned([case["circle"]])[0]
    other = dict([*_LIMITS, *(pair[::-1] for pair in _LIMITS)])
    new["settings"] = {other.get(k, k): -v if k in other else v for k, v in case.get("settings", {}).items()}
    return new
