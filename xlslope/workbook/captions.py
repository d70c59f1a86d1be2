"""What a sheet says about a named cell: the label before it, the unit after it and the heading above it."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from xlslope.cells.values import clean, key, looks_numeric
from xlslope.workbook.addresses import Area, Place, Position
from xlslope.workbook.book import Book, ErrorValue

# The names and labels at the head of a template, and of a report's pages.
TITLE_BLOCK = {
    "project": "Project",
    "station": "Station",
    "made_by": "By",
    "checked_by": "Checked",
    "calc_date": "Date",
}
_LONGEST_UNIT, _FARTHEST_LABEL, _FARTHEST_HEADING = 24, 6, 40


class Caption(NamedTuple):
    label: str = ""
    unit: str = ""
    heading: str = ""


def _words(value: Any) -> str:
    is_text = isinstance(value, str) and not isinstance(value, ErrorValue) and not looks_numeric(value)
    return clean(value) if is_text else ""


def _in_unit_column(book: Book, cells: Mapping[Position, Any], place: Place) -> str:
    """The unit on a cell's row, where it lies in a named table that has a column of them."""
    for name in book.visible_names():
        area = book.area(name.formula)
        if area and area.sheet == place.sheet and area.top < place.row and area.holds(place.row, place.column):
            for column in range(area.left, area.right + 1):
                if key(_words(cells.get((area.top, column)))) == "unit":
                    return _words(cells.get((place.row, column)))
    return ""


def caption(book: Book, cells: Mapping[Position, Any], place: Place) -> Caption:
    """`cells` are the values of the place's sheet."""
    sheet, row, column = book.sheet(place.sheet), place.row, place.column
    named = {area.corner for name in book.visible_names() if (area := book.area(name.formula)) and area.size == 1}

    def text(row: int, column: int) -> str:
        return "" if Place(sheet.name, row, column) in named else _words(cells.get((row, column)))

    def is_heading(row: int, column: int) -> bool:
        alone = all((row, other) not in cells for other in range(column + 1, place.column + 1))
        return bool(text(row, column)) and alone and book.style(Place(sheet.name, row, column)).bold

    whole = next((area for area in sheet.merged if area.corner == place), Area.at(place))
    unit = text(row, whole.right + 1)
    # The label of the next field in the row is no unit.
    if len(unit) > _LONGEST_UNIT or Place(sheet.name, row, whole.right + 2) in named:
        unit = ""
    before = range(column - 1, max(column - 1 - _FARTHEST_LABEL, 0), -1)
    start = next((other for other in before if (row, other) in cells), column)
    above = range(row - 1, max(row - 1 - _FARTHEST_HEADING, 0), -1)
    heading = next((text(other, start) for other in above if is_heading(other, start)), "")
    return Caption(text(row, start).rstrip(" :="), unit or _in_unit_column(book, cells, place), heading)
