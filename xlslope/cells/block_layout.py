"""Where the tables of a slope block lie: stacked, side by side, or both.

A table takes the columns of its header, down to the next header that overlaps them.
"""

from dataclasses import dataclass, field

from xlslope.cells import values
from xlslope.cells.block_tables import SETTING_NAMES, TABLES, TITLES
from xlslope.cells.tables import Line, filled_lines
from xlslope.cells.values import Cell, Rows
from xlslope.errors import InputError, unknown

Cells = dict[int, Cell]
# How far below its title a header is looked for, where other tables share the rows.
_REACH = 5


@dataclass(slots=True)
class _Found:
    """A table, from its title on. `left` and `right` are the first and last columns of its title and header."""

    title: str
    left: int
    right: int
    headed: bool
    lines: list[Line] = field(default_factory=list)

    def spans(self, column: int) -> bool:
        return self.left <= column <= self.right


def _is_header(cells: list[Cell]) -> bool:
    return len(cells) > 1 and any(all(map(table.column, cells)) for table in TABLES.values())


def _is_caption(cell: Cell) -> bool:
    """Text between a title and its header."""
    known = SETTING_NAMES.find(cell) or any(table.column(cell) for table in TABLES.values())
    return isinstance(cell, str) and not (known or values.looks_numeric(cell) or values.error_value(cell))


def _is_headed(title: str, column: int, below: list[Line]) -> bool:
    """Whether a header of this table lies under the column, across or running down."""
    table, down = TABLES[title], 0
    for _, cells in below:
        cell = cells.get(column, cells.get(column + 1))
        if title == "Settings" and SETTING_NAMES.find(cell):
            return True
        if name := table.column(cell):
            down += 1
            beside = sum(table.column(cells.get(at)) is not None for at in range(column - 1, column + 3))
            if beside > 1 or down > 1 or table.required == (name,):
                return True
        elif cell is not None and (TITLES.find(cell) or not _is_caption(cell)):
            return False
    return False


class _Sweep:
    """Goes down the lines. A table is `waiting` between its title and its header, and then `open`."""

    def __init__(self, lines: list[Line]) -> None:
        self.lines = lines
        self.tables: dict[str, list[Line]] = {}
        self.waiting: list[_Found] = []
        self.open: list[_Found] = []
        self.owners: dict[int, _Found] = {}

    def run(self) -> dict[str, list[Line]]:
        for index, (number, cells) in enumerate(self.lines):
            words = {
                at: title for at, cell in cells.items() if type(cell) is not float and (title := TITLES.find(cell))
            }
            titles = self._titles(index, words) if words else []
            if titles:
                cells = {at: cell for at, cell in cells.items() if all(at != found.left for found in titles)}
            if self.waiting:
                cells = self._after_headers(number, cells, titles)
            if titles:
                self.waiting = [found for found in self.waiting if found.headed] + titles
                self.waiting.sort(key=lambda found: found.left)
            if cells:
                if titles or len(cells) == 1:
                    self._refuse_unknown_title(index, cells, bool(titles))
                self._share(number, cells)
        return self.tables

    def _titles(self, index: int, words: dict[int, str]) -> list[_Found]:
        """`words` could be titles, but `soil` is also a header, `reinforcement` a setting and `water` a name."""
        (number, cells), below = self.lines[index], self.lines[index + 1 : index + 1 + _REACH]
        if len(cells) > 1:
            for found in self.waiting:
                if TABLES[found.title].column(cells.get(found.left)):
                    words.pop(found.left, None)
            numbers = [at for at, cell in cells.items() if values.looks_numeric(cell)]
            for found in (found for found in self.open if any(map(found.spans, numbers))):
                words = {at: title for at, title in words.items() if not found.spans(at)}
        headed = {at for at, title in words.items() if _is_headed(title, at, below)}
        only_titles = len(words) == len(cells) or bool(headed and not self.open)
        titles = []
        for at, title in words.items():
            if title in self.tables:
                if at in headed:
                    raise InputError(f"row {number}: there is a second {title} table")
            elif at in headed or (only_titles and not self._is_setting(at, cells[at], below)):
                titles.append(_Found(title, at, at, at in headed))
                self.tables[title] = titles[-1].lines
        return titles

    def _is_setting(self, column: int, cell: Cell, below: list[Line]) -> bool:
        listed = any(found.title == "Settings" and found.spans(column) for found in self.open)
        return listed and bool(SETTING_NAMES.find(cell)) and not (below and _is_header(list(below[0][1].values())))

    def _after_headers(self, number: int, cells: Cells, titles: list[_Found]) -> Cells:
        """Opens the tables whose header is in this line, and gives the line's other cells."""
        for found in list(self.waiting):
            if not (header := self._header(found, cells, titles)):
                continue
            cells = {at: cell for at, cell in cells.items() if at not in header}
            if len(header) == 1 and _is_caption(*header.values()):
                continue
            found.lines.append((number, header))
            found.left, found.right = min(found.left, *header), max(found.right, *header)
            self.waiting.remove(found)
            self.open = [other for other in self.open if other.right < found.left or other.left > found.right]
            self.open.append(found)
            self.owners = {}
        return cells

    def _header(self, found: _Found, cells: Cells, titles: list[_Found]) -> Cells:
        """The cells from the table's left neighbour to its right one."""
        neighbours = [other for other in self.open if not other.spans(found.left)]
        following = [other for other in (*self.waiting, *titles) if other.left > found.left]
        if not neighbours and not following:
            return cells
        table, after = TABLES[found.title], min(following, key=lambda other: other.left, default=None)
        header: Cells = {}
        for at, cell in cells.items():
            name = table.column(cell)
            is_own = name is not None and name not in map(table.column, header.values())
            if after and (at >= after.left or (header and not is_own and TABLES[after.title].column(cell))):
                break
            neighbour = next((other for other in neighbours if other.spans(at)), None)
            if is_own or not neighbour or (at > found.left and any(map(neighbour.spans, header))):
                header[at] = cell
            elif at > found.left:
                break
            else:
                header.clear()
        return header

    def _refuse_unknown_title(self, index: int, cells: Cells, beside_title: bool) -> None:
        number, below = self.lines[index][0], self.lines[index + 1][1] if index + 1 < len(self.lines) else {}
        for at, cell in cells.items():
            header = [below.get(at), below.get(at + 1)] if beside_title else list(below.values())
            if (beside_title and not self.open) or (not values.looks_numeric(cell) and _is_header(header)):
                raise InputError(f"row {number}: {unknown('title', values.text(cell), TABLES)}")

    def _owner(self, column: int) -> _Found:
        """A cell under no header goes to the nearest table, which names it in its refusal."""
        owner = self.owners[column] = min(self.open, key=lambda found: max(found.left - column, column - found.right))
        return owner

    def _share(self, number: int, cells: Cells) -> None:
        if len(self.open) == 1:
            self.open[0].lines.append((number, cells))
        elif self.open:
            for at, cell in cells.items():
                lines = (self.owners.get(at) or self._owner(at)).lines
                if lines[-1][0] == number:
                    lines[-1][1][at] = cell
                else:
                    lines.append((number, {at: cell}))
        else:
            _check_heading(number, list(cells.values()))


def _check_heading(number: int, cells: list[Cell]) -> None:
    """What stands above all tables is skipped, unless it was plainly meant as input."""
    if error := next(filter(None, map(values.error_value, cells)), None):
        raise InputError(f"row {number}: a cell holds the error value {error}")
    if len(cells) > 1 and SETTING_NAMES.find(cells[0]) and values.looks_numeric(cells[1]):
        raise InputError(f"row {number}: {cells[0]} stands above all tables. Put it under the title Settings")
    if _is_header(cells) and any(map(TABLES["Ground"].column, cells)):
        raise InputError(f"row {number}: this header needs a title above it. Choices: {', '.join(TABLES)}")


def split_tables(rows: Rows) -> dict[str, list[Line]]:
    """Each table's lines from its header on, with the range's own row numbers and column positions."""
    tables = _Sweep(filled_lines(rows)).run()
    for title in ("Ground", "Soils"):
        if title not in tables:
            raise InputError(f"the slope block has no {title} table. Its title must stand above a header")
    if (settings := tables.get("Settings")) and SETTING_NAMES.find(next(iter(settings[0][1].values()))):
        first = min(settings[0][1])
        settings.insert(0, (settings[0][0], {first: "name", first + 1: "value"}))
    return tables
