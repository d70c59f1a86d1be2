"""The slope block as a form, and the chart of a section."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from xlslope.cells.slope_tables import OUTLINE_ROWS, OUTLINE_TOPS
from xlslope.templates.kit import checks, styles
from xlslope.templates.kit.area import Area
from xlslope.templates.kit.book import Book
from xlslope.templates.kit.charts import Chart, Curve, curves
from xlslope.templates.kit.checks import FRICTION, NOT_NEGATIVE, NUMBER, POSITIVE
from xlslope.templates.kit.panel import Column, Panel, typed

Given = Sequence[Sequence[Any]]
BLOCK = "slope_block"
OUTLINE_COLUMNS = 2 * (6 + OUTLINE_TOPS)
EARTH, SLIP, ROCK, LOAD, STRAP = "5C4326", "D92D20", "667085", "7A5195", "2E8B57"
_BLOCK_WIDTH = 8
_SETTINGS = (
    ("units", checks.one_of("SI", "US"), "SI (m, kPa, kN/m³) or US (ft, psf, pcf). It sets the weight of water"),
    ("base", NUMBER, "Elevation of the firm base. No surface goes below it"),
    ("kh", NOT_NEGATIVE, "Horizontal seismic coefficient"),
    ("kv", NUMBER, "Vertical seismic coefficient"),
    ("crack_depth", NOT_NEGATIVE, "Depth of the tension crack"),
    ("crack_water", NOT_NEGATIVE, "Depth of the water in the crack"),
    ("min_depth", NOT_NEGATIVE, "Shallower slides are left out"),
    ("x_min", NUMBER, "The slide lies to the right of this x"),
    ("x_max", NUMBER, "The slide lies to the left of this x"),
    ("exit_min", NUMBER, "Least x of the slide's lower end"),
    ("exit_max", NUMBER, "Greatest x of the slide's lower end"),
    ("entry_min", NUMBER, "Least x of the slide's upper end"),
    ("entry_max", NUMBER, "Greatest x of the slide's upper end"),
    ("reinforcement", checks.one_of("passive", "active"), "passive (the default) is divided by FS, active is not"),
)


@dataclass(frozen=True)
class Block:
    ground: Given
    soils: Given
    layers: Given = ()
    water: Given = ()
    loads: Given = ()
    settings: Mapping[str, Any] = field(default_factory=dict)


ACADS_1C = Block(
    ground=[(20, 25), (30, 25), (50, 35), (70, 35)],
    soils=[("sand", 19.5, 0, 38), ("silt", 19.5, 5.3, 23), ("clay", 19.5, 7.2, 20)],
    layers=[("silt", *point) for point in ((20, 25), (30, 25), (40, 27), (50, 29), (54, 31), (70, 31))]
    + [("clay", *point) for point in ((20, 25), (30, 25), (40, 27), (52, 24), (70, 24))],
    settings={"units": "SI", "base": 20},
)
ACADS_1C_VARIABLES = [
    (f"{soil}.{name}", distribution, None, None, cov)
    for soil in ("sand", "silt", "clay")
    for name, distribution, cov in (("c", "lognormal", 0.3), ("phi", "normal", 0.1), ("gamma", "normal", 0.05))
    if (soil, name) != ("sand", "c")
]


@dataclass(frozen=True)
class SlopeForm:
    """`names` offers the soils' properties as names of variables."""

    block: Area
    names: checks.Check


def outline(book: Book, arguments: str) -> Area:
    return book.plot_data("Section", f"SLOPE_OUTLINE({arguments})", 1 + OUTLINE_ROWS, OUTLINE_COLUMNS).body


def section_chart(lines: Area) -> Chart:
    def pair(number: int) -> tuple[Area, Area]:
        return lines.strip(2 * number), lines.strip(2 * number + 1)

    drawn = [Curve("", *pair(6 + top), "B08D57", 1) for top in range(OUTLINE_TOPS)]
    drawn += [Curve("base", *pair(3), ROCK, 1, dashed=True), Curve("loads", *pair(4), LOAD, 1.25)]
    drawn += [Curve("water", *pair(2), "1F8FE5", 1.25, dashed=True)]
    drawn += [Curve("reinforcement", *pair(5), STRAP, 1.5)]
    drawn += [Curve("", *pair(0), EARTH, 2), Curve("", *pair(1), SLIP, 2.25)]
    return curves("Critical surface (in red; not to scale)", "Distance", "Elevation", drawn)


def _titled(panel: Panel, title: str, columns: Sequence[Column], rows: Given, room: int, advice: str) -> Area:
    panel.sheet.put(panel.take().first, title, styles.TABLE_TITLE)
    table = panel.table(columns, rows, room)
    if advice:
        panel.sheet.put(table.at(0, _BLOCK_WIDTH, table.height, 4), advice, styles.NOTE, merge=True)
    panel.take()
    return table


def slope_form(book: Book, block: Block, lines: Area, subtitle: str = "The section, in one set of units") -> SlopeForm:
    """The Slope sheet. Its whole form is the name `slope_block`; advice stands outside it."""
    sheet = book.sheet("Slope", subtitle)
    top = Panel(sheet, sheet.last_row + 2, 1, sheet.width)
    top.heading("Type over the example, and clear what you do not need. For more rows, insert them inside a table.")
    panel, xy = Panel(sheet, top.row, 1, _BLOCK_WIDTH), [typed("x"), typed("y")]
    _titled(panel, "Ground", xy, block.ground, 14, "")
    Panel(sheet, top.row, 4, 9).chart(section_chart(lines), 16)
    soil_columns = [typed("name", None), typed("gamma", POSITIVE), typed("c", NOT_NEGATIVE), typed("phi", FRICTION)]
    soil_columns += [
        typed("ru", checks.between(0, 1)),
        typed("gamma_sat", POSITIVE),
        typed("c_gradient"),
        typed("c_datum"),
    ]
    soils = _titled(
        panel, "Soils", soil_columns, block.soils, 1 + OUTLINE_TOPS,
        "From the top down. gamma in kN/m³ or pcf, c in kPa or psf, phi in degrees. For an undrained soil, c is su "
        "and phi is 0. The last four columns may stay blank: c grows by c_gradient per unit depth below c_datum.",
    )  # fmt: skip
    _titled(
        panel, "Layers", [typed("soil", checks.listed_in(soils.body.strip(0).fixed)), *xy], block.layers, 18,
        "The top of each soil after the first. One row with a blank x is a level top. A blank soil repeats the one "
        "above.",
    )  # fmt: skip
    _titled(panel, "Water", xy, block.water, 7, "The piezometric line. Above the ground it is ponded water.")
    sheet.new_page()
    named, span = typed("name", None), [typed("x1"), typed("x2")]
    _titled(
        panel, "Loads", [named, *span, typed("q"), typed("q2"), typed("type", checks.one_of("dead", "live"))],
        block.loads, 4, "Vertical pressure in kPa or psf, linear from q to q2, or uniform if q2 is blank.",
    )  # fmt: skip
    _titled(
        panel, "Reinforcement", [named, typed("y"), *span, typed("T", NOT_NEGATIVE), typed("ci", POSITIVE)], (), 8,
        "Level layers, with T in kN/m or lb/ft. With ci, pullout limits the force.",
    )  # fmt: skip
    columns = [Column("name"), typed("value", None), Column("note", style=styles.UNIT, span=_BLOCK_WIDTH - 2)]
    rows = [(name, block.settings.get(name), note) for name, _, note in _SETTINGS]
    settings = _titled(panel, "Settings", columns, rows, 0, "A blank value is the default.")
    for row, (name, check, _) in enumerate(_SETTINGS, start=1):
        sheet.check(settings.at(row, 1), check)
        if name in ("kh", "min_depth"):
            sheet.define(name, settings.at(row, 1), _SETTINGS[row - 1][2])
    whole = sheet.area(top.row, 1, panel.row - top.row, _BLOCK_WIDTH)
    sheet.define(BLOCK, whole, "The slope block")
    return SlopeForm(whole, _variable_names(book, soils.body.strip(0)))


def _variable_names(book: Book, soils: Area) -> checks.Check:
    cells = [f'IFERROR(INDEX({soils},{row + 1})&"","")' for row in range(soils.height)]
    rows = [[f'=IF({soil}="","",{soil}&".{name}")'] for soil in cells for name in ("c", "phi", "gamma")]
    return checks.listed_in(str(book.plot_panel("Names of variables", 2).table([Column("name")], rows).body))
