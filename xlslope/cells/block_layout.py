"""Where the tables of a slope block lie: stacked, side by side, or both.

A table takes the columns of its header, down to the next header that overlaps them.
"""

from functools import lru_cache
from math import inf

from xlslope.cells import values
from xlslope.cells.block_tables import PLAIN_TITLES, TABLES, TITLES
from xlslope.cells.block_titles import (
    Cells,
    Found,
    check_heading,
    could_start,
    is_caption,
    is_caption_of,
    is_headed,
    is_header,
    is_over_another_header,
    is_over_its_header,
    plain_column,
    water_column,
)
from xlslope.cells.settings_table import SETTING_NAMES
from xlslope.cells.tables import Line, filled_lines
from xlslope.cells.units import bracketed, find_unit
from xlslope.cells.values import Cell, Rows
from xlslope.errors import InputError, unknown

# How far below its title a header is looked for, where other tables share the rows.
_REACH = 5
_title = lru_cache(maxsize=4096)(TITLES.find)
_plain_title = lru_cache(maxsize=256)(PLAIN_TITLES.find)


def _still_waits(found: Found, later: list[Found]) -> bool:
    """A title with no header is an empty table, unless the later titles only stand beside it."""
    return all(abs(other.left - found.left) > 1 for other in later) and is_headed(found.title, found.left, found.below)


def _needs_name(found: Found, column: int, cells: Cells) -> bool:
    """Whether a `name` left of a table's title is that table's, and not the optional one of Water before it."""
    table, rest = TABLES[found.title], list[str]()
    name = table.field(cells[column]) or ""
    if table.field(cells.get(found.left)) == name:
        return False
    for other in (table.field(cell) for at, cell in cells.items() if at > column):
        if not other or other in rest:
            break
        rest.append(other)
        if not table.missing([*rest, name]):
            break
    return name in table.missing(rest)


def _is_value(cell: Cell) -> bool:
    return cell is not None and not TITLES.find(cell)


class _Sweep:
    """Goes down the lines. A table is `waiting` between its title and its header, and then `open`."""

    def __init__(self, lines: list[Line]) -> None:
        self.lines = lines
        self.tables: dict[str, Found] = {}
        self.waiting: list[Found] = []
        self.open: list[Found] = []
        self.owners: dict[int, Found] = {}

    def run(self) -> dict[str, Found]:
        for index, (number, cells) in enumerate(self.lines):
            alone = self.open[0] if len(self.open) == 1 and len(cells) > 1 and not self.waiting else None
            if alone and float in map(type, cells.values()) and alone.left <= min(cells) and max(cells) <= alone.right:
                alone.lines.append((number, cells))
                continue
            words = {}
            for at, cell in cells.items():
                if isinstance(cell, str) and not cell[-1].isdigit() and (title := _title(cell)):
                    words[at] = title
            if alone and not words:
                alone.lines.append((number, cells))
                continue
            titles = self._titles(index, words) if words else []
            if titles:
                taken = [found.left for found in titles]
                cells = {at: cell for at, cell in cells.items() if at not in taken}
            if self.waiting and cells:
                cells = self._after_headers(index, cells, titles)
            if titles:
                self.waiting = [found for found in self.waiting if _still_waits(found, titles)] + titles
                self.waiting.sort(key=lambda found: found.left)
            if cells:
                if titles or len(cells) == 1:
                    self._refuse_unknown_title(index, cells, bool(titles))
                self._share(number, cells)
        return self.tables

    def _titles(self, index: int, words: dict[int, str]) -> list[Found]:
        """`words` could be titles, but `soil` is also a header, `reinforcement` a setting and `water` a name."""
        number, cells = line = self.lines[index]
        below = self.lines[index + 1 : index + 1 + _REACH]
        for at, title in list(words.items()):
            if not _plain_title(cells[at]) and not self._is_further_title(title, at, line, below):
                del words[at]
        if not words:
            return []
        if len(cells) > 1:
            for found in self.waiting:
                if TABLES[found.title].column(cells.get(found.left)):
                    words.pop(found.left, None)
                if found.title == "Soils":
                    words.pop(water_column(found, cells, below), None)
            for found in self.open if words else ():
                own = [cell for at, cell in cells.items() if found.spans(at)]
                if any(map(values.looks_numeric, own)) or (len(own) > 1 and found.lies_on_its_side_at(cells)):
                    words = {at: title for at, title in words.items() if not found.spans(at)}
                elif len(own) > 1:
                    # A pasted result has the row `surface, circular`.
                    words = {at: title for at, title in words.items() if title != found.title}
        elif words[at := min(cells)] not in self.tables and not SETTING_NAMES.find(cells[at]):
            return [self._begin(words[at], at, line, below)]
        headed = {at for at, title in words.items() if is_headed(title, at, below, at + 1 not in words)}
        only_titles = len(words) == len(cells) or bool(headed and not self.open)
        titles = []
        for at, title in words.items():
            if title in self.tables:
                if at in headed:
                    raise InputError(f"row {number}: there is a second {title} table")
            elif at in headed or (only_titles and not self._is_setting(at, cells[at], below)):
                titles.append(self._begin(title, at, line, below))
        return titles

    def _is_further_title(self, title: str, column: int, line: Line, below: list[Line]) -> bool:
        """Above its own header it is one. Otherwise it may be a heading, a caption, a setting, a name or a note."""
        over = next((found for found in self.open if found.spans(column)), None)
        is_setting = over and over.title == "Settings" and SETTING_NAMES.find(line[1][column])
        if over and (over.has_numbers(line[1]) or (is_setting and _is_value(line[1].get(column + 1)))):
            return False
        if is_headed(title, column, below):
            above = (found for found in self.waiting if abs(found.left - column) <= 1)
            until = min((found.left for found in (*self.waiting, *self.open) if found.left > column + 1), default=inf)
            header = {at: cell for at, cell in below[0][1].items() if at < until}
            is_caption_here = any(is_caption_of(found, title, line[0], header) for found in above)
            return not (is_caption_here or is_over_another_header(column, below))
        if not self.tables:
            return bool(below) and could_start(title, list(below[0][1].values()))
        return not (self.waiting or is_setting or (over and over.takes_notes_in(column)))

    def _begin(self, title: str, column: int, line: Line, below: list[Line]) -> Found:
        found = self.tables[title] = Found(title, line[0], column, column, below, bracketed(line[1][column]))
        return found

    def _is_setting(self, column: int, cell: Cell, below: list[Line]) -> bool:
        listed = any(found.title == "Settings" and found.spans(column) for found in self.open)
        return listed and bool(SETTING_NAMES.find(cell)) and not (below and is_header(list(below[0][1].values())))

    def _after_headers(self, index: int, cells: Cells, titles: list[Found]) -> Cells:
        """Opens the tables whose header is in this line, and gives the line's other cells."""
        number, below = self.lines[index][0], self.lines[index + 1 : index + 2]
        for found in list(self.waiting):
            if not (header := self._header(found, cells, titles)):
                continue
            cells = {} if header is cells else {at: cell for at, cell in cells.items() if at not in header}
            caption = next(iter(header.values()))
            if len(header) == 1 and (is_caption(caption, found.title) or is_over_its_header(found, below)):
                if isinstance(caption, str) and find_unit(values.clean(caption).strip("()[]").removeprefix("in ")):
                    found.remark += f" {caption}"
                continue
            found.lines.append((number, header))
            found.left, found.right = min(found.left, *header), max(found.right, *header)
            self.waiting.remove(found)
            self.open = [other for other in self.open if other.right < found.left or other.left > found.right]
            self.open.append(found)
            self.owners = {}
        return cells

    def _header(self, found: Found, cells: Cells, titles: list[Found]) -> Cells:
        """The cells from the table's left neighbour to its right one."""
        neighbours = [other for other in self.open if not other.spans(found.left)]
        following = [other for other in (*self.waiting, *titles) if other.left > found.left]
        if not neighbours and not following:
            return cells
        table, after = TABLES[found.title], min(following, key=lambda other: other.left, default=None)
        header: Cells = {}
        for at, cell in cells.items():
            name = table.field(cell)
            is_own = name is not None and name not in map(table.field, header.values())
            if after and at < after.left and (found.title, name) == ("Water", "name"):
                is_own = is_own and not _needs_name(after, at, cells)
            if after and (at >= after.left or (header and not is_own and TABLES[after.title].column(cell))):
                break
            neighbour = next((other for other in neighbours if other.spans(at)), None)
            if is_own and neighbour:
                is_overlaid = plain_column(found.title, cell) or at <= found.left or any(map(neighbour.spans, header))
                # A name or a note in the next table's row may be spelt as a column is.
                is_own = not neighbour.has_numbers(cells) and bool(is_overlaid or not neighbour.takes_notes_in(at))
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
            if (beside_title and not self.open) or (not values.looks_numeric(cell) and is_header(header)):
                raise InputError(f"row {number}: {unknown('title', values.text(cell), TABLES)}")

    def _owner(self, column: int) -> Found:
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
            check_heading(number, list(cells.values()))


def find_tables(rows: Rows) -> dict[str, Found]:
    tables = _Sweep(filled_lines(rows)).run()
    for title in ("Soils",) if "Regions" in tables else ("Ground", "Soils"):
        if title not in tables:
            raise InputError(f"the slope block has no {title} table. Its title must stand above a header")
    settings = tables["Settings"].lines if "Settings" in tables else []
    if settings and SETTING_NAMES.find(next(iter(settings[0][1].values()))):
        first = min(settings[0][1])
        settings.insert(0, (settings[0][0], {first: "name", first + 1: "value"}))
    return tables


def split_tables(rows: Rows) -> dict[str, list[Line]]:
    """Each table's lines from its header on, with the range's own row numbers and column positions."""
    return {title: found.lines for title, found in find_tables(rows).items()}
