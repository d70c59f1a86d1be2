"""The map of a form as a CSV file, and as the defined names that it stands for."""

from collections.abc import Sequence
from pathlib import Path

from xlslope.cells import values
from xlslope.cells.files import read_csv
from xlslope.cells.records import Record
from xlslope.cells.tables import Table
from xlslope.cells.values import Rows, Words
from xlslope.errors import InputError, located
from xlslope.hosts.headless.forms.fields import INPUT, RESULT
from xlslope.hosts.headless.forms.mentions import mentions
from xlslope.hosts.headless.forms.naming import SUMMARY_COLUMNS, Mapped
from xlslope.hosts.headless.forms.typed_addresses import address_text, require_visible, typed_area
from xlslope.workbook.addresses import Area, column_letters, quoted
from xlslope.workbook.book import Book, Name

_MAP = Table("the map", {"name": "", "cell": "cells,address,range,reference", "role": "type"}, ("name", "cell"), {})
_IGNORE = "ignore"
_ROLES = Words("role", {INPUT: "inputs,in", RESULT: "results,output,outputs,out", _IGNORE: "skip,none"})


def map_rows(listed: Sequence[Mapped]) -> Rows:
    return [["name", "cell", "role"], *([name, address_text(area), role] for name, area, role in listed)]


def _absolute(area: Area) -> str:
    corners = dict.fromkeys([(area.top, area.left), (area.bottom, area.right)])
    return f"{quoted(area.sheet)}!" + ":".join(f"${column_letters(column)}${row}" for row, column in corners)


class _Reader:
    def __init__(self, book: Book) -> None:
        self.book, self.names = book, list[Name]()
        self.rows_by_name: dict[str, int] = {}
        self.rows_by_area: dict[Area, int] = {}
        texts = {formula.written for sheet in book.sheets.values() for formula in sheet.formulas.values()}
        self.in_formulas = {mention.casefold() for text in texts for mention in mentions(text)}

    def _area(self, cell: values.Cell) -> Area:
        area = typed_area(self.book, values.text(cell))
        sheet = self.book.sheet(area.sheet)
        if area.size == 1:
            require_visible(sheet, (area.top, area.left))
        return Area.at(area.corner) if area in sheet.merged else area

    def _require_role(self, role: str, area: Area) -> None:
        is_calculated = self.book.is_calculated(area)
        if role == INPUT and is_calculated:
            raise InputError(f"{address_text(area)} holds a formula, so it cannot be an input")
        if role == RESULT and not is_calculated:
            raise InputError(f"{address_text(area)} holds no formula, so it cannot be a result")

    def _is_the_workbooks(self, name: str, area: Area) -> bool:
        same = [
            own for own in self.book.names.values() if name.casefold() in (own.label.casefold(), own.name.casefold())
        ]
        for own in same:
            if (found := self.book.area(own.formula)) and area in (found, Area.at(found.corner)) and not own.hidden:
                return True
        if same:
            raise InputError(f"the workbook already has the name '{name}', for {same[0].formula}")
        return False

    def _require_new(self, name: str, area: Area) -> None:
        if "!" in name or not name.isprintable() or not any(map(str.isalpha, name)):
            raise InputError(f"{name[:60]!r} cannot be a name: it needs a letter, and no ! or control character")
        if name.casefold() in SUMMARY_COLUMNS:
            raise InputError(f"'{name}' is a column of fill's summary. Choose another name")
        # The name would give a value to a formula that fails in Excel.
        if name.casefold() in self.in_formulas and not Area.parse("", name):
            raise InputError(f"a formula uses '{name}', which the workbook does not define. Choose another name")
        if area in self.rows_by_area:
            raise InputError(f"row {self.rows_by_area[area]} already names {address_text(area)}")

    def add(self, record: Record) -> None:
        role = record.get("role", _ROLES) if "role" in record.cells else ""
        if role == _IGNORE:
            return
        name, area = record.get("name", values.text), record.get("cell", self._area)
        with located(record.place):
            self._require_role(role, area)
            if (earlier := self.rows_by_name.setdefault(name.casefold(), record.row)) != record.row:
                raise InputError(f"row {earlier} already has the name '{name}'")
            if not self._is_the_workbooks(name, area):
                self._require_new(name, area)
                self.rows_by_area[area] = record.row
                self.names.append(Name(name, None, _absolute(area), False, ""))


def read_map(book: Book, path: Path) -> list[Name]:
    """The names that the workbook lacks."""
    rows, reader = read_csv(path), _Reader(book)
    with located(str(path)):
        if not (records := _MAP.read(rows)):
            raise InputError("the map has no rows under its header")
        for record in records:
            reader.add(record)
    return reader.names
