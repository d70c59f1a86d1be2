"""How a table's title is told from a heading, a caption, a header or a name that is spelt the same."""

from dataclasses import dataclass, field
from itertools import takewhile

from xlslope.cells import values
from xlslope.cells.block_tables import FURTHER_COLUMNS, FURTHER_TITLES, PLAIN_TITLES, TABLES, TITLES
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
    row: int
    left: int
    right: int
    below: list[Line]
    remark: str
    lines: list[Line] = field(default_factory=list)

    def spans(self, column: int) -> bool:
        return self.left <= column <= self.right

    def has_numbers(self, cells: Cells) -> bool:
        for at, cell in cells.items():
            if self.left <= at <= self.right and (type(cell) is float or values.looks_numeric(cell)):
                return True
        return False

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


def plain_column(title: str, cell: Cell) -> str | None:
    name = TABLES[title].column(cell)
    return None if name in FURTHER_COLUMNS.get(title, ()) else name


def is_header(cells: list[Cell]) -> bool:
    return len(cells) > 1 and any(all(map(table.column, cells)) for table in TABLES.values())


def _is_text(cell: Cell) -> bool:
    return isinstance(cell, str) and not (values.looks_numeric(cell) or values.error_value(cell))


def is_caption(cell: Cell, title: str) -> bool:
    """Text between a title and its header. `Phreatic` is one under Water, and a setting under Settings."""
    if setting := SETTING_NAMES.find(cell):
        return title != "Settings" and setting in ("phreatic", "interpolation", "composite", "tangent", "drawdown")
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
        beside = (cells.get(column + step) for step in (1 if column in cells else 2, 2, -1))
        if name := plain_column(title, cell):
            down += 1
            if any(map(table.column, beside)) or down > 1 or table.required == (name,):
                return True
        elif table.column(cell) and any(plain_column(title, other) in table.required for other in beside):
            return True
        elif cell is not None and _ends_the_search(
            cell, title, cells is below[0][1] and (column in cells or title == "Soils")
        ):
            return False
    return False


def _ends_the_search(cell: Cell, title: str, is_next: bool) -> bool:
    """Right under a title, a further title may be its caption, or the name of a soil that lies on its side."""
    if title in FURTHER_TITLES and SETTING_NAMES.find(cell):
        return True
    titles = PLAIN_TITLES if is_next and title not in FURTHER_TITLES else TITLES
    is_a_column = any(plain_column(other, cell) for other in PLAIN_TITLES.words)
    return bool(titles.find(cell)) or is_a_column or not (TABLES[title].column(cell) or is_caption(cell, title))


def is_over_another_header(column: int, below: list[Line]) -> bool:
    """Whether the first cell under the column is in the header of a table whose title lies lower and further left."""
    titles: dict[int, str] = {}
    for _, cells in below:
        if column in cells or column + 1 in cells:
            first = column if column in cells else column + 1
            for left, title in titles.items():
                names = [TABLES[title].field(cell) for at, cell in cells.items() if left <= at <= first]
                if len(names) > 1 and all(names) and len({*names}) == len(names):
                    return not any(left < other <= first for other in titles)
            return False
        titles |= {at: found for at, cell in cells.items() if at < column and (found := TITLES.find(cell))}
    return False


def water_column(soils: Found, cells: Cells, below: list[Line]) -> int:
    """Where `water` is a column in this header of Soils, and not the title of a table beside it. Otherwise -1."""
    for at, cell in cells.items():
        if at >= soils.left:
            if (name := TABLES["Soils"].field(cell)) is None:
                break
            if name == "water":
                return -1 if is_headed("Water", at, below[:2], at + 1 not in cells) else at
    return -1


def is_over_its_header(found: Found, below: list[Line]) -> bool:
    """Whether the next line has every column that the table needs, so that a lone word above it is a caption."""
    table, cells = TABLES[found.title], below[0][1] if below else {}
    names = [table.field(cell) or "" for at, cell in cells.items() if at >= found.left]
    return len(names := list(takewhile(bool, names))) > 1 and not table.missing(names)


def is_caption_of(above: Found, title: str, row: int, below: Cells) -> bool:
    """Whether a word that could title the header below it only describes the table `above`, which has none yet."""
    header = [cell for at, cell in below.items() if at >= above.left]
    ours, theirs = ([TABLES[name].field(cell) or "" for cell in header] for name in (title, above.title))
    if title == "Base" or TABLES[above.title].missing(theirs):
        return False
    suits_both = all(theirs[: len(list(takewhile(bool, ours)))])
    return bool(TABLES[title].missing(ours)) or (suits_both and row == above.row + 1)


def could_start(title: str, cells: list[Cell]) -> bool:
    """Whether a line was meant for this table, though it is no sound header. The word above it is then no heading."""
    return sum(map(bool, map(TABLES[title].column, cells))) > 1 or all(map(values.looks_numeric, cells))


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
    is_whole = len(cells) > 2 and any(
        not one.missing([one.field(cell) or "" for cell in cells]) for one in TABLES.values()
    )
    if is_header(cells) and (is_whole or {*map(TABLES["Ground"].column, cells)} & {"x", "y"}):
        raise InputError(f"row {number}: this header needs a title above it. Choices: {', '.join(TABLES)}")
