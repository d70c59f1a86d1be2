"""Writes values into a sheet's own XML, and leaves all else in it as it was."""

import bisect
from collections.abc import Mapping
from typing import Any

from lxml import etree

from xlslope.workbook.addresses import Area, Position, a1
from xlslope.workbook.book import ErrorValue
from xlslope.workbook.package import Element, damaged, escaped, sibling_tag
from xlslope.workbook.reading import is_on, numbered_cells

# Newer errors are stored as #VALUE!, as Excel does for older readers.
_STORED_ERRORS = ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A")
_SPACE = "{http://www.w3.org/XML/1998/namespace}space"


def number_text(value: float) -> str:
    return repr(value + 0.0).removesuffix(".0")


def _text_element(parent: Element, tag: str, text: str) -> Element:
    element = etree.SubElement(parent, sibling_tag(parent, tag))
    element.text = escaped(text)
    if text != text.strip():
        element.set(_SPACE, "preserve")
    return element


def _set_value(cell: Element, value: Any, calculated: bool) -> None:
    # A number in place of a number is most of the work.
    if type(value) is float and len(cell) and cell.get("t", "n") == "n" and str(cell[-1].tag).endswith("}v"):
        cell[-1].text = number_text(value)
        return
    for child in [child for child in cell if not str(child.tag).endswith("}f")]:
        cell.remove(child)
    for attribute in ("t", "vm"):
        cell.attrib.pop(attribute, None)
    if isinstance(value, ErrorValue):
        cell.set("t", "e")
        _text_element(cell, "v", value if value in _STORED_ERRORS else "#VALUE!")
    elif isinstance(value, str):
        cell.set("t", "str" if calculated else "inlineStr")
        holder = cell if calculated else etree.SubElement(cell, sibling_tag(cell, "is"))
        _text_element(holder, "v" if calculated else "t", value)
    elif isinstance(value, bool):
        cell.set("t", "b")
        _text_element(cell, "v", str(int(value)))
    elif value is not None:
        _text_element(cell, "v", number_text(value))


class SheetEditor:
    def __init__(self, root: Element) -> None:
        self.root, self.data = root, root.find("{*}sheetData")
        if self.data is None:
            raise damaged("a sheet has no cells")
        self.rows: dict[int, Element] = {}
        self.cells: dict[Position, Element] = {}
        number = 0
        for row in self.data.iterfind("{*}row"):
            number = int(row.get("r", number + 1))
            row.set("r", str(number))
            self.rows[number] = row
            for column, cell in numbered_cells(row):
                cell.set("r", a1(number, column))
                self.cells[number, column] = cell
        self.row_numbers = sorted(self.rows)
        self.column_styles = [
            (range(int(columns.get("min")), int(columns.get("max")) + 1), columns.get("style"))
            for columns in root.iterfind("{*}cols/{*}col")
        ]

    def _row(self, number: int) -> Element:
        if number not in self.rows:
            self.rows[number] = self.data.makeelement(sibling_tag(self.data, "row"), r=str(number))
            index = bisect.bisect(self.row_numbers, number)
            if index:
                self.rows[self.row_numbers[index - 1]].addnext(self.rows[number])
            else:
                self.data.insert(0, self.rows[number])
            self.row_numbers.insert(index, number)
        return self.rows[number]

    def _new_cell(self, number: int, column: int) -> Element:
        row = self._row(number)
        row.attrib.pop("spans", None)
        cell = self.cells[number, column] = row.makeelement(sibling_tag(row, "c"), r=a1(number, column))
        # An absent cell shows its row's or column's format. One that is present must name it.
        of_column = next((style for columns, style in self.column_styles if column in columns), None)
        if style := row.get("s") if is_on(row, "customFormat") else of_column:
            cell.set("s", style)
        if (before := self.cells.get((number, column - 1))) is not None:
            before.addnext(cell)
        else:
            row.insert(sum(other < column for other, _ in numbered_cells(row)), cell)
        return cell

    def write(self, values: Mapping[Position, Any], calculated: bool) -> None:
        for position, value in values.items():
            cell = self.cells.get(position)
            if cell is not None or value is not None:
                _set_value(self._new_cell(*position) if cell is None else cell, value, calculated)
        dimension = self.root.find("{*}dimension")
        if dimension is not None and self.cells:
            rows, columns = zip(*self.cells, strict=True)
            dimension.set("ref", Area("", min(rows), min(columns), max(rows), max(columns)).a1)

    def resize_spill(self, before: Area, after: Area) -> None:
        self.cells[after.top, after.left].find("{*}f").set("ref", after.a1)
        for position in before.positions():
            if not after.holds(*position) and (cell := self.cells.get(position)) is not None:
                cell[:] = [
                    child for child in cell if child.tag == sibling_tag(cell, "f") and (child.text or child.get("t"))
                ]
                _set_value(cell, None, calculated=False)

    def remove_formulas(self) -> None:
        for cell in self.cells.values():
            cell.attrib.pop("cm", None)
            etree.strip_elements(cell, "{*}f")
