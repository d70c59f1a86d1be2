"""One slope with each kind of strength, support, load and water in turn, as tables that a test can edit."""

import copy


def _points(*points, **columns):
    return [{"x": x, "y": y, **columns} for x, y in points]


def slope(soil=None, **tables):
    ground = _points((0, 0), (15, 0), (30, 10), (55, 10))
    soils = [{"name": "soil", "gamma": 20, **(soil or {"c": 10, "phi": 28})}]
    settings = [{"name": name, "value": value} for name, value in {"base": -4, **tables.pop("settings", {})}.items()]
    return {"Ground": ground, "Soils": soils, "Settings": settings} | {
        title.replace("_", " "): rows for title, rows in tables.items()
    }


def block(tables):
    rows = []
    for title, records in tables.items():
        columns = list(dict.fromkeys(column for record in records for column in record))
        rows += [[title], columns, *([record.get(column) for column in columns] for record in records)]
    width = max(map(len, rows))
    return [row + [None] * (width - len(row)) for row in rows]


def edited(tables, name, value):
    """The tables with a variable's value typed in."""
    tables, (owner, _, column) = copy.deepcopy(tables), name.rpartition(".")
    if column == "pore_pressure":
        for row in tables["Pore pressures"]:
            row["u"] *= value
    elif column in ("water", "drawdown"):
        for row in tables[column.title()]:
            row["y"] += value * (owner in ("", row.get("name")))
    elif column == "strength_factor":
        for row in tables["Strength curves"]:
            row["tau"] *= value
    else:
        for row in (row for rows in tables.values() for row in rows if row.get("name") == owner):
            row[column] = value
    return tables


def nails(kind="nail", **capacities):
    heads = [(19.5, 3, 14), (24, 6, 13)]
    return [
        {"name": kind, "type": kind, "x1": x, "y1": y, "x2": x + run, "y2": y - 3, "spacing": 2, **capacities}
        for x, y, run in heads
    ]


def piles(**capacities):
    return [{"name": "pile", "type": "pile", "x1": 22.5, "y1": 5, "x2": 22.5, "y2": -4, "spacing": 4, **capacities}]


def line_load(x=31, **columns):
    return {"name": "crane", "x": x, "P": 60, **columns}


TABLE = _points((0, -2), (15, -2), (30, 4), (55, 4))
POOL = {"Water": _points((0, 9), (55, 9)), "Drawdown": _points((0, 2), (18, 2), (55, 2))}
POWER = slope({"model": "power", "power_a": 2, "power_b": 0.75, "power_d": 3, "c": 2})
ROCK = slope({"model": "hoek-brown", "sigma_ci": 3000, "gsi": 20, "mi": 8, "disturbance": 0.3})
CURVE = slope(
    {"model": "curve"},
    Strength_curves=[{"soil": "soil", "sigma": s, "tau": t} for s, t in ((0, 5), (40, 35), (300, 150))],
)
SHANSEP = slope({"model": "shansep", "su_ratio": 0.3, "ocr": 2, "exponent": 0.8, "su_min": 25}, Water=TABLE)
CRUST = slope({"model": "shansep", "su_ratio": 0.25, "pop": 100}, Water=TABLE)
BEDDED = slope(
    {"model": "anisotropic", "c": 15, "phi": 32, "c_bedding": 5, "phi_bedding": 22, "dip": 5, "within": 8, "beyond": 25}
)
SUCTION = slope({"c": 5, "phi": 28, "phi_b": 15, "suction_max": 30}, Water=TABLE)
KC_LINE = slope({"c": 8, "phi": 32, "undrained_d": 12, "undrained_psi": 18}, **POOL)
R_ENVELOPE = slope({"c": 8, "phi": 32, "c_R": 10, "phi_R": 15}, **POOL)
TWO_STAGE = slope({"c": 8, "phi": 32, "c_R": 10, "phi_R": 15}, **POOL, settings={"drawdown": "two-stage"})
QUAKE = slope({"c": 8, "phi": 32, "undrained_d": 12, "undrained_psi": 18}, settings={"kh": 0.1, "seismic_stages": 2})
NAILED = slope(Supports=nails(tensile=300, bond=10, plate=200))
THIN_NAILS = slope(Supports=nails(tensile=50, bond=100))
SMALL_PLATES = slope(Supports=nails(tensile=300, bond=10, plate=15, bond_length=8))
ANCHORED = slope(Supports=nails("anchor", tensile=300, bond=15, bond_length=4))
PILED = slope(Supports=piles(shear=150))
ITO_MATSUI = slope(Supports=piles(diameter=0.4))
LOADED = slope(Line_loads=[line_load(angle=-110)])
FIELD = slope(
    Pore_pressures=[
        {"x": x, "y": y, "u": 6.0 * (top - y)} for x, top in ((0, 0), (15, 0), (30, 7), (55, 7)) for y in (top, -4)
    ]
)
TWO_LINES = slope(
    Water=[
        *({**row, "name": "upper"} for row in TABLE),
        *_points((0, -0.5), (15, -0.5), (30, 5), (55, 5), name="lower"),
    ],
    Layers=[{"soil": "sand", "x": None, "y": 1}],
)
TWO_LINES["Soils"].append({"name": "sand", "gamma": 20, "c": 2, "phi": 26, "water": "lower"})
FEATURED = {name.lower(): value for name, value in dict(globals()).items() if name.isupper() and "Ground" in value}
