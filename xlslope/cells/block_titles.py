"""How a table's title is told from a heading, a caption, a header or a name that is spelt the same."""

from dataclasses import dataclass, field

from xlslope.cells import values
from xlslope.cells.block_tables import FURTHER_TITLES, TABLES, TITLES
from xlslope.cells.records import Line
from xlslope.cells.settings_table import SETTING_NAMES, SETTINGS
from xlslope.cells.tables import NOTE
from xlslope.cells.values import Cell
from xlslope.errors import InputError

Cells = dict[int, Cell]


@dataclass(slots=True)
class Found:
    """A table, from its title on. `left` and `right` are the first and last columns of its title and header.

    `remark` may hold units: it is what follows the title in brackets, or a caption that is only a unit.
    """

    title: str
    left: int
    right: int
    below: list[Line]
    remark: str
    lines: list[Line] = field(default_factory=list)

    def spans(self, column: int) -> bool:
        return self.left <= column <= self.right

    def has_numbers(self, cells: Cells) -> bool:
        return any(values.looks_numeric(cell) for at, cell in cells.items() if self.left <= at <= self.right)

    def takes_notes_in(self, column: int) -> bool:
        return TABLES[self.title].column(self.lines[0][1].get(column)) == NOTE

    def lies_on_its_side_at(self, cells: Cells) -> bool:
        """Whether this is the row `water` of soils whose header runs down."""
        soils = TABLES["Soils"]
        return (
            self.title == soils.title
            and soils.field(cells.get(self.left)) == "water"
            and any(soils.field(above.get(self.left)) == "gamma" for _, above in self.lines[1:])
        )


def is_header(cells: list[Cell]) -> bool:
    return len(cells) > 1 and any(all(map(table.column, cells)) for table in TABLES.values())


def _is_text(cell: Cell) -> bool:
    return isinstance(cell, str) and not (values.looks_numeric(cell) or values.error_value(cell))


def is_caption(cell: Cell, title: str) -> bool:
    """Text between a title and its header. `Phreatic` is one under Water, and a setting under Settings."""
    if setting := SETTING_NAMES.find(cell):
        return title != "Settings" and setting in ("base", "phreatic", "drawdown", "composite", "tangent")
    return _is_text(cell) and not any(TABLES[other].column(cell) for other in (title, "Ground"))


def is_headed(title: str, column: int, below: list[Line], may_be_indented: bool = True) -> bool:
    """Whether a header of this table lies under the column, across or running down."""
    table, down = TABLES[title], 0
    for _, cells in below:
        cell = cells.get(column, cells.get(column + 1) if may_be_indented else None)
        if len(cells) == 1 and TITLES.find(*cells.values()) == title and not table.column(cell):
            return False
        if title == "Settings" and SETTING_NAMES.find(cell):
            return True
        if name := table.column(cell):
            down += 1
            beside = (cells.get(column + step) for step in (1 if column in cells else 2, 2, -1))
            if any(map(table.column, beside)) or down > 1 or table.required == (name,):
                return True
        elif cell is not None and _ends_the_search(cell, title):
            return False
    return False


def _ends_the_search(cell: Cell, title: str) -> bool:
    if other := TITLES.find(cell):
        return title in FURTHER_TITLES or other not in FURTHER_TITLES or other == "Base"
    return not is_caption(cell, title) or any(table.column(cell) for table in TABLES.values())


def is_header_of(above: Found, title: str, below: list[Line]) -> bool:
    """Whether the next line lacks a column of `title`, and suits the table above. `title` is then its caption."""
    header = [cell for at, cell in below[0][1].items() if at >= above.left]
    ours, theirs = ([TABLES[name].field(cell) or "" for cell in header] for name in (title, above.title))
    return bool(TABLES[title].missing(ours)) and not TABLES[above.title].missing(theirs)


def _is_value_of(setting: str, cell: Cell) -> bool:
    try:
        SETTINGS[setting](cell)
    except InputError:
        return False
    return True


def check_heading(number: int, cells: list[Cell]) -> None:
    """What stands above all tables is skipped, unless it was plainly meant as input."""
    if error := next(filter(None, map(values.error_value, cells)), None):
        raise InputError(f"row {number}: a cell holds the error value {error}")
    if len(cells) > 1 and (setting := SETTING_NAMES.find(cells[0])):
        takes_words = setting in ("phreatic", "interpolation", "composite", "drawdown")
        if _is_value_of(setting, cells[1]) if takes_words else values.looks_numeric(cells[1]):
            raise InputError(f"row {number}: {cells[0]} stands above all tables. Put it under the title Settings")
    if is_header(cells) and any(map(TABLES["Ground"].column, cells)):
        raise InputError(f"row {number}: this header needs a title above it. Choices: {', '.join(TABLES)}")
