"""The slope block as a form: its tables side by side, each with room for a survey."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from xlslope.limits import MAX_SLICES
from xlslope.stability.section import INTERSLICE_FUNCTIONS
from xlslope.templates.kit import checks, styles
from xlslope.templates.kit.area import Area
from xlslope.templates.kit.book import Book
from xlslope.templates.kit.checks import FRICTION, NOT_NEGATIVE, NUMBER, POSITIVE
from xlslope.templates.kit.panel import PRINTED_ROWS, Column, Panel, typed
from xlslope.templates.kit.sheet import GAP, Sheet
from xlslope.templates.section_chart import outline, section_chart

Given = Sequence[Sequence[Any]]
BLOCK = "slope_block"
# The block without most of its blank rows. Every call would have to carry them, in any host.
USED = "slope_used"
POINT_ROOM, SOIL_ROOM, LIST_ROOM = 2000, 40, 200
_STEPS_OF_ROWS = (PRINTED_ROWS, 100, 250, 550, 1100)
_TITLE_ROW, _GUIDE_WIDTHS = 5, (14.7, 14.7, 14.7, 14.7)
_WIDTHS = {"name": 13.7, "soil": 13.7, "x": 10.7, "gamma_sat": 10.7, "c_gradient": 10.7, "value": 12.7}
_NARROW, _SETTING_NOTES = 8.7, 58.7
_SETTINGS = (
    ("units", checks.one_of("SI", "US"), "SI (m, kPa, kN/m³) or US (ft, psf, pcf). It sets the weight of water"),
    ("gamma_w", POSITIVE, "Unit weight of water, in any other units"),
    ("base", NUMBER, "Elevation of the firm base. No surface goes below it"),
    ("kh", NOT_NEGATIVE, "Horizontal seismic coefficient"),
    ("kv", NUMBER, "Vertical seismic coefficient"),
    ("crack_depth", NOT_NEGATIVE, "Depth of the tension crack"),
    ("crack_water", NOT_NEGATIVE, "Depth of the water in the crack"),
    ("min_depth", NOT_NEGATIVE, "Least depth of a slide. Blank: it scales with the section. 0: any sliver"),
    ("x_min", NUMBER, "The slide lies to the right of this x"),
    ("x_max", NUMBER, "The slide lies to the left of this x"),
    ("exit_min", NUMBER, "Least x of the slide's lower end"),
    ("exit_max", NUMBER, "Greatest x of the slide's lower end"),
    ("entry_min", NUMBER, "Least x of the slide's upper end"),
    ("entry_max", NUMBER, "Greatest x of the slide's upper end"),
    ("slices", checks.between(1, MAX_SLICES, "whole"), "Least number of slices"),
    ("reinforcement", checks.one_of("passive", "active"), "passive (the default) is divided by FS, active is not"),
    ("interslice", checks.one_of(*INTERSLICE_FUNCTIONS), "For Morgenstern-Price. half-sine is the default"),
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
    """`soils` is the column of their names, `lines` the data of the section's chart, and `units` that setting."""

    block: Area
    soils: Area
    lines: Area
    units: Area


@dataclass(frozen=True)
class _Table:
    title: str
    columns: Sequence[Column]
    rows: Given
    room: int
    advice: str

    @property
    def widths(self) -> list[float]:
        note = _SETTING_NOTES if self.title == "Settings" else _NARROW
        return [*(_WIDTHS.get(column.header, _NARROW) for column in self.columns[:-1]), note]


def _tables(block: Block) -> list[_Table]:
    name, note, xy, span = (
        typed("name", None),
        typed("note", None),
        [typed("x"), typed("y")],
        [typed("x1"), typed("x2")],
    )
    soil = [typed("gamma", POSITIVE), typed("c", NOT_NEGATIVE), typed("phi", FRICTION)]
    soil += [typed("ru", checks.between(0, 1)), typed("gamma_sat", POSITIVE), typed("c_gradient"), typed("c_datum")]
    load = [typed("q"), typed("q2"), typed("type", checks.one_of("dead", "live"))]
    settings = [(setting, block.settings.get(setting), words) for setting, _, words in _SETTINGS]
    return [
        _Table("Ground", [*xy, note], block.ground, POINT_ROOM, "From either end. A repeated x is a vertical step."),
        _Table(
            "Soils", [name, *soil, note], block.soils, SOIL_ROOM,
            "From the top down. gamma in kN/m³ or pcf, c in kPa or psf, phi in degrees. Undrained: c is su and phi "
            "is 0. The rest may stay blank. c grows by c_gradient per unit depth below c_datum.",
        ),
        _Table(
            "Layers", [typed("soil", None), *xy, note], block.layers, POINT_ROOM,
            "The top of each soil after the first. One row with a blank x is level. A blank soil repeats the last.",
        ),
        _Table("Water", [*xy, note], block.water, POINT_ROOM, "The piezometric line. Above the ground it is a pond."),
        _Table(
            "Settings", [Column("name"), typed("value", None), Column("note", style=styles.UNIT)], settings, 0,
            "Units, firm base, earthquake, crack and limits of the search. A blank is the default.",
        ),
        _Table(
            "Loads", [name, *span, *load, note], block.loads, LIST_ROOM,
            "Vertical pressure in kPa or psf, linear from q to q2, or uniform if q2 is blank.",
        ),
        _Table(
            "Reinforcement", [name, typed("y"), *span, typed("T", NOT_NEGATIVE), typed("ci", POSITIVE), note], (),
            LIST_ROOM, "Level layers, with T in kN/m or lb/ft. With ci, pullout limits the force.",
        ),
        _Table(
            "Surface", [*surface_columns(), note], (), POINT_ROOM,
            "Used when the surface is given. A circle in one row, with its ends x1 and x2 if known; or points x, y.",
        ),
    ]  # fmt: skip


def surface_columns() -> list[Column]:
    return [typed("x"), typed("y"), typed("r", POSITIVE), typed("x1"), typed("x2")]


def _place(sheet: Sheet, table: _Table, column: int) -> Area:
    panel = Panel(sheet, _TITLE_ROW, column, len(table.columns))
    panel.heading(table.title)
    if table.room:
        return panel.long_table(table.columns, table.rows, table.room)
    settings = panel.table(table.columns, table.rows)
    for row, (name, check, words) in enumerate(_SETTINGS, start=1):
        sheet.check(settings.at(row, 1), check)
        if name in ("kh", "min_depth"):
            sheet.define(name, settings.at(row, 1), words)
    return settings


def _guide(sheet: Sheet, tables: Sequence[_Table], placed: Mapping[str, Area], lines: Area) -> None:
    panel = Panel(sheet, _TITLE_ROW, 1, len(_GUIDE_WIDTHS))
    panel.heading("Type or paste over the example. The tables go on to the right")
    panel.take()
    panel.chart(section_chart(lines), 13)
    panel.take()
    for table in tables:
        rows = panel.take(-(-len(table.advice) // 60))
        sheet.link(rows.first, table.title, placed[table.title].body.first)
        sheet.put(rows.strip(1, rows.width - 1), table.advice, styles.NOTE, merge=True)


def _define_used(book: Book, block: Area) -> None:
    """By CHOOSE, since Excel recalculates a range that ends in INDEX or OFFSET as it opens, add-in or not."""
    parts = [block.at(0, 0, 2 + rows, block.width) for rows in _STEPS_OF_ROWS]
    panel = book.plot_panel("Rows of the slope block in use", 5)
    filled = panel.result("", "Filled cells", f"COUNTA({BLOCK})", styles.GENERAL)
    too_short = "+".join(f"(COUNTA({part})<{filled})" for part in parts)
    step = panel.result("", "Step that holds them", f"IF(COUNTA({block.below})>0,NA(),1+{too_short})", styles.GENERAL)
    book.define_formula(USED, f"CHOOSE({step},{','.join(map(str, parts))},{BLOCK})", "The rows of the block in use")
    book.overflow(block, "Slope")


def slope_form(book: Book, block: Block, choices: str, subtitle: str = "The section, in one set of units") -> SlopeForm:
    """The Slope sheet. `choices` are the method and the surface to draw. Advice stands outside the block."""
    tables = _tables(block)
    widths, starts = [*_GUIDE_WIDTHS, GAP], []
    for table in tables:
        starts.append(len(widths) + 1)
        widths += [*table.widths, GAP]
    # The title block ends with the first page, after the soils.
    sheet = book.sheet("Slope", subtitle, widths[: starts[2] - 2])
    sheet.add_columns(widths[sheet.width :])
    placed = {table.title: _place(sheet, table, start) for table, start in zip(tables, starts, strict=True)}
    soils = placed["Soils"].body.strip(0)
    sheet.check(placed["Layers"].body.strip(0), checks.listed_in(soils.fixed))
    whole = sheet.area(_TITLE_ROW, starts[0], 2 + POINT_ROOM, sheet.width - starts[0])
    sheet.define(BLOCK, whole, "The slope block")
    _define_used(book, whole)
    lines = outline(book, f"{USED},{choices}", SOIL_ROOM)
    _guide(sheet, tables, placed, lines)
    sheet.set_up_wide(64)
    sheet.keep_in_view(_TITLE_ROW + 1)
    units = placed["Settings"].at(1 + [name for name, *_ in _SETTINGS].index("units"), 1)
    return SlopeForm(whole, soils, lines, units)


def variable_names(book: Book, soils: Area) -> checks.Check:
    """Offers the soils' properties as names of variables."""
    cells = [f'IFERROR(INDEX({soils},{row + 1})&"","")' for row in range(soils.height)]
    rows = [[f'=IF({soil}="","",{soil}&".{name}")'] for soil in cells for name in ("c", "phi", "gamma")]
    return checks.listed_in(str(book.plot_panel("Names of variables", 2).table([Column("name")], rows).body))
