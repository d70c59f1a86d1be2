"""A slope block from a file, put table by table into the form that a sheet has for one."""

import contextlib
from itertools import groupby

from xlslope.cells import values
from xlslope.cells.block_layout import split_tables
from xlslope.cells.block_tables import TABLES
from xlslope.cells.records import Line, Record
from xlslope.cells.settings_table import SETTING_NAMES
from xlslope.cells.slope_block import read_section, read_tables
from xlslope.cells.soil_table import MODEL
from xlslope.cells.tables import NOTE
from xlslope.cells.unit_sets import USUAL_SETS, listed, require_one_unit_set, with_dimensions
from xlslope.cells.units import scan
from xlslope.cells.values import Rows
from xlslope.errors import InputError
from xlslope.hosts.headless.form_room import add_columns, add_table, keep_own_rows
from xlslope.hosts.headless.table_forms import Entry, Form, Grid, entries
from xlslope.stability.parts.soil import MOHR_COULOMB
from xlslope.workbook.addresses import Place

SETTINGS, SURFACE = "Settings", "Surface"


def _by_setting(given: list[Entry]) -> dict[str, Entry]:
    found: dict[str, Entry] = {}
    for record, cells in (entry for entry in given if "value" in entry[1]):
        name = record.get("name", SETTING_NAMES)
        if found.setdefault(name, (record, cells | {"name": name}))[1]["value"] != cells["value"]:
            raise InputError(f"{record.place}: this setting is there twice")
    return found


def _state_units(settings: dict[str, Entry], names: list[str]) -> None:
    """The file's units go into the setting `units`, as in `SI (m, kPa)`. A form's formulas may match its headers."""
    if units := with_dimensions(names):
        record, cells = settings.get("units", (Record(SETTINGS, 1, {}, {}), {}))
        system = "US" if require_one_unit_set(names)[0] == USUAL_SETS["US"] else "SI"
        said = str(cells.get("value", system)).partition("(")[0].strip()
        settings["units"] = record, cells | {"name": "units", "value": f"{said} ({listed(units)})"}


def _raise_head(form: Form, count: int) -> list[int]:
    """Moves a table's title and header up into blank rows, and gives the rows that this frees."""
    cells, span = form.grid.cells, range(min(form.header), max(form.header) + 1)
    title, *above = sorted({row for row, at in cells if row < form.header_row and at in span}, reverse=True)
    count = min(count, title - 1 - max(above, default=0))
    for row, at in sorted((row, at) for row, at in cells if row in (title, form.header_row) and at in span):
        cells[row - count, at] = cells.pop((row, at))
    return list(range(form.header_row, form.header_row - count, -1))


def _fill_settings(form: Form, given: dict[str, Entry], named: set[Place]) -> None:
    """A listed setting keeps its row, since other formulas may read it there. Others take rows that are not in use."""
    grid, name, value = form.grid, form.columns["name"], form.columns["value"]
    listed_rows = {SETTING_NAMES.find(cells.get(name)): row for row, cells in form.lines}
    grid.clear((row, {value: None}) for row in form.rows)
    kept = {row for key, row in listed_rows.items() if key in given or grid.place(row, value) in named}
    blank_first = sorted(form.rows, key=lambda row: (1, -row) if (row, name) in grid.cells else (0, row))
    free, others = [row for row in blank_first if row not in kept], [key for key in given if key not in listed_rows]
    if len(others) > len(free):
        free += _raise_head(form, len(others) - len(free))
    if len(others) > len(free):
        raise form.no_room(given[others[len(free)]][0])
    grid.clear((row, form.header) for row in free[: len(others)])
    rows = listed_rows | dict(zip(others, free, strict=False))
    for key, (_, cells) in given.items():
        form.write(rows[key], {column: cell for column, cell in cells.items() if column != "name" or key in others})
    form.name_lost_notes(list(given.values()))


def _add_surface(grid: Grid, given: list[Entry]) -> None:
    """A form from before there was such a table takes it at the foot of its longest run of blank rows."""
    used = {row for row, _ in grid.cells}
    runs = [list(run) for is_used, run in groupby(range(1, grid.area.height + 1), used.__contains__) if not is_used]
    room = max(runs, key=len, default=[])[-2 - len(given) :]
    header = [column for column in ("x", "y", "r", "x1", "x2", NOTE) if any(column in cells for _, cells in given)]
    if len(room) < 2 + len(given) or len(header) > grid.area.width:
        raise InputError(f"the sheet has no {SURFACE} table, and no {2 + len(given)} blank rows for one. Insert rows")
    grid.cells[room[0], 0] = SURFACE
    grid.cells |= {(room[1], across): column for across, column in enumerate(header)}
    Form(grid, TABLES[SURFACE], [(room[1], dict(enumerate(header)))]).fill(given)


def _drop_usual_model(soils: list[Entry], forms: dict[str, Form]) -> None:
    """A form with no such column says the same by leaving it out."""
    if "Soils" in forms and "model" not in forms["Soils"].columns:
        for _, cells in soils:
            if MODEL.find(cells.get("model")) == MOHR_COULOMB:
                del cells["model"]


def _require_same_section(filled: Rows, rows: Rows) -> None:
    """A block that describes no section is left to the cells, which say why."""
    meant = None
    with contextlib.suppress(InputError):
        meant = read_section(rows)
    if meant and read_section(filled) != meant:
        raise InputError("under this sheet's own titles and headers the file would mean another slope")


def fill_block(grid: Grid, sheet: dict[str, list[Line]], rows: Rows, named: set[Place]) -> None:
    """`sheet` has the lines of the form's tables, and `named` the cells that have a name."""
    records, lines = read_tables(rows), split_tables(rows)
    given = {title: entries(TABLES[title], found, lines.get(title, [])) for title, found in records.items()}
    forms = {title: Form(grid, TABLES[title], found) for title, found in sheet.items() if found}
    if given[SETTINGS] and SETTINGS not in forms:
        raise InputError(f"the sheet has no {SETTINGS} table")
    _drop_usual_model(given["Soils"], forms)
    units = [name for found in records.values() if found for name in found[0].units.values()]
    labels = [
        form.table.label(label)[1] for form in forms.values() for label in values.filled([[*form.header.values()]])
    ]
    require_one_unit_set([*units, *(unit.name for label in labels if " or " not in label for unit in scan(label)[0])])
    for title, form in forms.items():
        if title != SETTINGS:
            add_columns(form, given[title])
            form.fill(given[title])
    if SETTINGS in forms:
        _state_units(settings := _by_setting(given[SETTINGS]), units)
        _fill_settings(forms[SETTINGS], settings, named)
    if given[SURFACE] and SURFACE not in forms:
        _add_surface(grid, given[SURFACE])
    if lacking := [title for title in TABLES if given[title] and title not in (*forms, SURFACE)]:
        for form in forms.values():
            keep_own_rows(form)
        for title in lacking:
            add_table(grid, TABLES[title], given[title])
    _require_same_section(grid.rows, rows)
