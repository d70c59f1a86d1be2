"""A form's likely inputs and results, found from what its formulas read and from the labels on its sheets."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from xlslope.cells import values
from xlslope.cells.block_layout import split_tables
from xlslope.errors import InputError
from xlslope.hosts.headless.forms.mentions import mentioned_areas, mentions
from xlslope.hosts.headless.forms.tables import columns, joined
from xlslope.hosts.headless.table_forms import Grid
from xlslope.workbook.addresses import LAST_COLUMN, LAST_ROW, Area, Place, Position
from xlslope.workbook.book import Book, Sheet
from xlslope.workbook.captions import TITLE_WORDS, VERDICTS, Caption, Captions

INPUT, RESULT = "input", "result"
_GAP = re.compile(r"\bNA\(\)|#N/A")
_CHOICE_OF_WORDS = re.compile(r'IF\([^"]*[<>][^"]*,\s*"[^"]+"\s*,\s*"[^"]+"\s*\)', re.IGNORECASE)
_OUR_FS = re.compile(r"(BISHOP|JANBU|SLOPE)_FS\(", re.IGNORECASE)
_MOST_CELLS_TAKEN_APART, _WIDEST_ROW_OF_FIELDS = 20_000, 12


@dataclass(frozen=True)
class Field:
    """`kind` is `verdict`, `fs`, `slope_block`, `table` or nothing. One not `is_likely` is only found by its label."""

    area: Area
    role: str
    caption: Caption
    kind: str = ""
    is_likely: bool = True


class _SheetSurvey:
    def __init__(self, book: Book, sheet: Sheet, read: set[Area]) -> None:
        self.book, self.sheet = book, sheet
        self.calculated = {at for formula in sheet.formulas.values() for at in formula.area.positions()}
        self.captions = Captions(book, sheet.name, sheet.stored | sheet.constants)
        areas = {self._within_use(area) for area in read if area.sheet == sheet.name}
        self.read = {(area.top, area.left) for area in areas if self._is_one_cell(area)}
        self.ranges = [area for area in areas if not self._is_one_cell(area)]

    @cached_property
    def _last(self) -> Position:
        used = [(1, 1), *self.sheet.constants, *self.calculated]
        return max(row for row, _ in used), max(column for _, column in used)

    def _within_use(self, area: Area) -> Area:
        bottom = max(self._last[0], area.top) if area.bottom == LAST_ROW else area.bottom
        right = max(self._last[1], area.left) if area.right == LAST_COLUMN else area.right
        return area._replace(bottom=bottom, right=right)

    def _is_one_cell(self, area: Area) -> bool:
        return area.size == 1 or area == self.captions.whole((area.top, area.left))

    def _place(self, at: Position) -> Place:
        return Place(self.sheet.name, *at)

    def _has_own_label(self, at: Position) -> bool:
        return bool(self.captions.label_before(at).label)

    def _is_open(self, at: Position) -> bool:
        return self.sheet.protected and not self.book.style(self._place(at)).locked

    def _field(self, at: Position, role: str, kind: str = "", is_likely: bool = True) -> Field:
        return Field(Area.at(self._place(at)), role, self.captions.of(at), kind, is_likely)

    def _is_slope_block(self, area: Area) -> bool:
        try:
            return "Soils" in split_tables(Grid(self.book, area).rows)
        except InputError:
            return False

    def _with_header(self, area: Area) -> Area:
        def is_header(row: int) -> bool:
            cells = [(row, column) for column in range(area.left, area.right + 1)]
            return all(self.captions.words(at) and at not in self.calculated for at in cells)

        needs_one = area.width > 1 and not is_header(area.top) and not self._is_slope_block(area)
        return area._replace(top=area.top - 1) if needs_one and is_header(area.top - 1) else area

    def _widened(self, area: Area, read: set[Position]) -> Area:
        """A table's first column of numbers seems to have labels, which are its column of names."""
        rows = range(area.top, area.bottom + 1)
        if all((row, area.left - 1) in read for row in rows):
            area = area._replace(left=area.left - 1)
        has_names = all(self.captions.words((row, area.left - 1)) for row in (area.top - 1, *rows))
        return area._replace(left=area.left - 1) if has_names else area

    def _table(self, area: Area) -> Field:
        if self._is_slope_block(area):
            return Field(area, INPUT, Caption(), "slope_block")
        above = (self.captions.words((row, area.left)) for row in (area.top - 1, area.top - 2))
        return Field(area, INPUT, Caption(next(filter(None, above), "")), "table")

    def _input_ranges(self) -> Iterator[Area]:
        """A range that is partly calculated, or is a list of labelled fields, is read cell by cell."""
        rows = [area for area in self.ranges if area.height == 1 and area.width <= _WIDEST_ROW_OF_FIELDS]
        self.read |= {at for area in rows for at in area.positions()}
        for area in joined(set(self.ranges) - set(rows)):
            if area.size > _MOST_CELLS_TAKEN_APART:
                if not self.book.is_calculated(area):
                    yield area
                continue
            cells = list(area.positions())
            is_list = area.width == 1 and all(map(self._has_own_label, cells))
            if not is_list and self.calculated.isdisjoint(cells):
                yield area
            else:
                self.read |= {at for at in cells if is_list or isinstance(self.sheet.constants.get(at), float)}

    def _marked_for_entry(self) -> set[Position]:
        """Cells that no formula need read: unlocked, with a rule of entry, or after a label such as `Project:`."""
        marked = {at for at in self.sheet.styles if self._is_open(at)}
        marked |= {at for rule in self.sheet.validations if rule.area.size <= 100 for at in rule.area.positions()}
        for at in self.sheet.constants:
            if (label := self.captions.words(at)).endswith(":") or TITLE_WORDS.find(label):
                whole = self.captions.whole(at)
                beside, below = (at[0], whole.right + 1), (whole.bottom + 1, at[1])
                is_above = self._is_open(below) and not self._is_open(beside)
                marked.add(below if is_above else beside)
        return {at for at in marked if not self.captions.words(at).endswith(":") and self.captions.of(at).label}

    def inputs(self) -> list[Field]:
        ranges = list(self._input_ranges())
        read = self.read - self.calculated
        is_in_rows = {at for at in read if not self._has_own_label(at)}
        ranges += [self._widened(area, read) for area in columns(self.sheet.name, is_in_rows, self._has_own_label)]
        tables = joined(map(self._with_header, joined(ranges)))
        tables = [area for area in tables if not self.book.is_calculated(area)]
        marked = self._marked_for_entry()
        numbers = {at for at, value in self.sheet.constants.items() if isinstance(value, float)}
        # Whoever unlocks some cells means the others to stay as they are.
        has_open = any(map(self._is_open, self.sheet.styles))
        found = list(map(self._table, tables))
        for at in (read | marked | numbers) - self.calculated:
            if self.captions.whole(at)[1:3] != at or any(table.holds(*at) for table in tables):
                continue
            is_likely = (at in read or at in marked) and (self._is_open(at) or not has_open)
            field = self._field(at, INPUT, is_likely=is_likely)
            if field.caption.label or (is_likely and (at in numbers or self._is_open(at))):
                found.append(field)
        return found

    def _result_kind(self, at: Position) -> str:
        text = self.sheet.formulas[at].written
        said = {word.strip().upper() for word in re.findall(r'"([^"]*)"', text)}
        if len(said & VERDICTS.keys()) > 1 or str(self.sheet.stored.get(at)).strip().upper() in VERDICTS:
            return "verdict"
        if _CHOICE_OF_WORDS.fullmatch(text) and at not in self.read:
            return "verdict"
        return "fs" if _OUR_FS.search(text) else ""

    def _is_chart_data(self, at: Position) -> bool:
        """#N/A is how a chart's series leaves a point out."""

        def text(down: int = 0, across: int = 0) -> str:
            formula = self.sheet.formulas.get((at[0] + down, at[1] + across))
            return formula.written.upper() if formula else ""

        is_among_gaps = any(_GAP.search(text(*step)) for step in ((0, 1), (0, -1), (1, 0), (-1, 0)))
        if _GAP.search(text()):
            return is_among_gaps or not self._has_own_label(at)
        return is_among_gaps and mentions(text()) == [text()]

    def results(self) -> Iterator[Field]:
        """Without the columns of working, and without text that only labels another cell."""
        single = {at for at, formula in self.sheet.formulas.items() if formula.area.size == 1}
        working = {at for area in columns(self.sheet.name, single, self._has_own_label) for at in area.positions()}
        for at in single - working:
            field = self._field(at, RESULT, self._result_kind(at))
            is_read = at in self.read or any(area.holds(*at) for area in self.ranges)
            is_text = isinstance(self.sheet.stored.get(at), str) and bool(self.captions.words(at))
            if field.kind or (not self._is_chart_data(at) and (self._has_own_label(at) or not (is_read or is_text))):
                yield field


def _survey(book: Book) -> list[Field]:
    read = {
        area
        for sheet in book.sheets.values()
        for at, formula in sheet.formulas.items()
        for area in mentioned_areas(book, formula.text, Place(sheet.name, *at))
    }
    found: list[Field] = []
    for sheet in book.sheets.values():
        survey = _SheetSurvey(book, sheet, read)
        found += sorted([*survey.inputs(), *survey.results()], key=lambda field: field.area)
    return found


_latest: tuple[Book, list[Field]] | None = None


def fields(book: Book) -> list[Field]:
    """In the order of their cells. Every header of a table of rows asks, so the latest book's are kept."""
    global _latest
    if _latest is None or _latest[0] is not book:
        _latest = book, _survey(book)
    return _latest[1]


def labelled(book: Book, given: str) -> list[Field]:
    """The fields that a label may mean. The closest spelling wins, and then an input over a result."""
    typed = values.clean(given).rstrip(" :=")
    for form in (str, str.casefold, values.key):
        wanted = form(typed)
        found = [field for field in fields(book) if wanted and wanted in map(form, field.caption.spellings)]
        inputs = [field for field in found if field.role == INPUT]
        if inputs or (found and form is values.key):
            return [field for field in inputs if field.is_likely] or inputs or found
    return []
