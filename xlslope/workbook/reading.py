"""Reads a workbook's parts into a `Book`."""

import datetime
import gc
import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from xlslope.errors import InputError
from xlslope.workbook.addresses import LAST_COLUMN, LAST_ROW, Area, Position, column_number
from xlslope.workbook.book import (
    MAX_ARRAY_CELLS,
    Book,
    ErrorValue,
    Formula,
    Kind,
    Name,
    Sheet,
    Style,
    Table,
    Validation,
)
from xlslope.workbook.package import Element, Package, damaged, relation_id, sibling_tag, unescaped

_BUILT_IN_FORMATS = {"1": "0", "2": "0.00", "3": "#,##0", "4": "#,##0.00", "9": "0%", "10": "0.00%", "11": "0.00E+00"}
_BUILT_IN_FORMATS |= {"49": "@"} | dict.fromkeys(("14", "15", "16", "17", "22"), "yyyy-mm-dd")
_WHITE = ({"theme": "0"}, {"rgb": "FFFFFFFF"}, {"rgb": "00FFFFFF"}, {"indexed": "9"})


def is_on(element: Element, attribute: str) -> bool:
    return element is not None and element.get(attribute) in ("1", "true")


def _is_off(element: Element, attribute: str) -> bool:
    return element is not None and element.get(attribute) in ("0", "false")


def numbered_cells(row: Element) -> Iterator[tuple[int, Element]]:
    """A cell may leave out its address, and then follows the one before."""
    column = 0
    for cell in row.iterchildren("{*}c"):
        address = cell.get("r")
        column = column_number(address.rstrip("0123456789")) if address else column + 1
        yield column, cell


def _string(item: Element) -> str:
    if len(item) == 1 and str(item[0].tag).endswith("}t"):
        return unescaped(item[0].text or "")
    # Phonetic guides also hold <t>, and are no part of the text.
    return unescaped("".join(run.text or "" for run in (*item.iterfind("{*}t"), *item.iterfind("{*}r/{*}t"))))


def _is_coloured(fill: Element) -> bool:
    if (pattern := fill.find("{*}patternFill")) is None:
        return len(fill) > 0
    white = any(dict(colour.attrib) in _WHITE for colour in pattern.iterfind("{*}fgColor"))
    return pattern.get("patternType", "none") != "none" and not white


def _styles(styles: Element) -> list[Style]:
    own = {entry.get("numFmtId"): entry.get("formatCode", "") for entry in styles.iterfind("{*}numFmts/{*}numFmt")}
    formats, fonts = _BUILT_IN_FORMATS | own, enumerate(styles.iterfind("{*}fonts/{*}font"))
    bold = {str(number) for number, font in fonts for b in font.iterfind("{*}b") if b.get("val") not in ("0", "false")}
    filled = {str(number) for number, fill in enumerate(styles.iterfind("{*}fills/{*}fill")) if _is_coloured(fill)}
    return [
        Style(
            formats.get(style.get("numFmtId"), "General"),
            style.get("fontId") in bold,
            not _is_off(style.find("{*}protection"), "locked"),
            style.get("fillId") in filled,
        )
        for style in styles.iterfind("{*}cellXfs/{*}xf")
    ]


def _data_table(formula: Element) -> str:
    """As Excel shows it: the row input cell, then the column input cell."""
    first, second = ("#REF!" if is_on(formula, f"del{n}") else formula.get(f"r{n}", "") for n in (1, 2))
    if is_on(formula, "dt2D"):
        return f"TABLE({first},{second})"
    return f"TABLE({first},)" if is_on(formula, "dtr") else f"TABLE(,{first})"


class _SheetReader:
    def __init__(self, book: Book, sheet: Sheet, strings: list[str]) -> None:
        self.book, self.sheet, self.strings = book, sheet, strings
        self.shared: dict[str, tuple[str, Position]] = {}

    def read(self, package: Package) -> None:
        sheet, row = self.sheet, 0
        for element in package.stream(
            sheet.part, "row", "mergeCell", "dataValidation", "sheetProtection", "autoFilter"
        ):
            if element.tag.endswith("row") and element.getparent().tag.endswith("sheetData"):
                row = int(element.get("r", row + 1))
                if is_on(element, "hidden"):
                    sheet.hidden_rows.add(row)
                self._row(row, element)
            elif element.tag.endswith("mergeCell"):
                sheet.merged.append(self._area(element.get("ref")))
            elif element.tag.endswith("dataValidation"):
                sheet.validations += self._validations(element)
            elif element.tag.endswith("sheetProtection"):
                sheet.protected = is_on(element, "sheet")
            elif element.tag.endswith("autoFilter") and element.getparent().tag.endswith("worksheet"):
                sheet.filtered = Area.parse(sheet.name, element.get("ref", ""))
        arrays = [one.area for one in sheet.formulas.values() if one.kind is not Kind.PLAIN and one.area.size > 1]
        if sum(area.size for area in arrays) > MAX_ARRAY_CELLS:
            raise InputError(f"the array formulas of {sheet.name} are over the limit of {MAX_ARRAY_CELLS:,} cells")
        for area in arrays:
            for position in area.positions():
                if (value := sheet.constants.pop(position, None)) is not None:
                    sheet.stored[position] = value
        sheet.tables = [self._table(package.xml(part)) for part in package.related(sheet.part, "table").values()]

    def _area(self, text: str | None) -> Area:
        if (area := Area.parse(self.sheet.name, text or "")) is None:
            raise ValueError(text)
        return area

    def _validations(self, rule: Element) -> list[Validation]:
        cells = rule.get("sqref") or rule.findtext("{*}sqref", "")
        areas = [area for text in cells.split() if (area := Area.parse(self.sheet.name, text))]
        first, second = (
            "".join(text for part in rule.iterfind(f"{{*}}formula{n}") for text in part.itertext()).strip()
            for n in (1, 2)
        )
        if not (areas and first):
            return []
        kind, operator = rule.get("type", "none"), rule.get("operator", "between")
        stops = is_on(rule, "showErrorMessage") and rule.get("errorStyle", "stop") == "stop"
        return [Validation(area, kind, operator, first, second, stops, (areas[0].top, areas[0].left)) for area in areas]

    def _table(self, table: Element) -> Table:
        headers = [unescaped(column.get("name", "")) for column in table.iterfind("{*}tableColumns/{*}tableColumn")]
        header, totals = table.get("headerRowCount") != "0", table.get("totalsRowCount", "0") != "0"
        filtered = table.find("{*}autoFilter/{*}filterColumn/*") is not None
        return Table(table.get("displayName"), self._area(table.get("ref")), headers, header, totals, filtered)

    def _row(self, number: int, row: Element) -> None:
        """Most of the time that a large workbook takes is spent here, so the usual cell takes a short cut."""
        sheet, name = self.sheet, self.sheet.name
        formula_tag, value_tag = sibling_tag(row, "f"), sibling_tag(row, "v")
        for column, cell in numbered_cells(row):
            position = number, column
            if not (0 < number <= LAST_ROW and 0 < column <= LAST_COLUMN):
                raise ValueError(position)
            if style := cell.get("s"):
                sheet.styles[position] = int(style)
            formula = text = None
            for child in cell[:]:
                if (tag := child.tag) == value_tag:
                    text = child.text or ""
                elif tag == formula_tag:
                    if (written := child.text) and not child.keys() and "_x" not in written and written[0] != "=":
                        formula = Formula(written, Kind.PLAIN, Area(name, number, column, number, column), position)
                    else:
                        formula = self._formula(position, cell, child)
            if formula is None:
                if (value := self._value(cell, text)) is not None:
                    sheet.constants[position] = value
                continue
            sheet.formulas[position] = formula
            try:
                if (value := self._value(cell, text)) is not None:
                    sheet.stored[position] = value
            except (ValueError, LookupError):
                # A formula's old result is no loss.
                continue

    def _formula(self, position: Position, cell: Element, element: Element) -> Formula | None:
        text, kind = unescaped(element.text or "").removeprefix("="), element.get("t")
        own = Area(self.sheet.name, *position, *position)
        if kind in ("array", "dataTable"):
            area = self._area(element.get("ref", own.a1))
            if kind == "dataTable":
                return Formula(_data_table(element), Kind.DATA_TABLE, area, position)
            return Formula(text, Kind.SPILLING if cell.get("cm") else Kind.FIXED_ARRAY, area, position)
        if kind == "shared" and text:
            self.shared[element.get("si")] = text, position
        elif kind == "shared":
            text, position = self.shared[element.get("si")]
        # Excel gives the other cells of a volatile spill an empty <f>.
        return Formula(text, Kind.PLAIN, own, position) if text else None

    def _value(self, cell: Element, text: str | None) -> Any:
        kind = cell.get("t")
        if kind == "inlineStr":
            return None if (item := cell.find("{*}is")) is None else _string(item)
        if not text:
            return text if kind == "str" and cell.find("{*}f") is not None else None
        match kind:
            case None:
                pass
            case "s":
                return self.strings[int(text)]
            case "str":
                return unescaped(text)
            case "b":
                return text in ("1", "true")
            case "e":
                return ErrorValue(text)
            case "d":
                clock = text[2:3] == ":"
                moment = datetime.time.fromisoformat(text) if clock else datetime.datetime.fromisoformat(text)
                return self.book.serial(moment.replace(tzinfo=None))
        return number if math.isfinite(number := float(text)) else ErrorValue("#NUM!")


@contextmanager
def uncollected() -> Iterator[None]:
    """For work that makes many objects and frees none, where Python's search for garbage would double the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def read_book(package: Package) -> Book:
    try:
        with uncollected():
            return _read(package)
    except InputError:
        raise
    except (ValueError, LookupError, AttributeError, TypeError):
        raise damaged("a cell or a name in it cannot be read") from None


def _saved_by(package: Package) -> str:
    """Excel opens a workbook whose properties are missing or broken."""
    for part in package.related("", "extended-properties").values():
        with suppress(InputError):
            return package.xml(part).findtext("{*}Application", "")
    return ""


def _read(package: Package) -> Book:
    root = package.xml(package.main)
    book = Book(from_1904=is_on(root.find("{*}workbookPr"), "date1904"), saved_by=_saved_by(package))
    for settings in root.iterfind("{*}calcPr"):
        book.manual = settings.get("calcMode") == "manual"
        book.stale = is_on(settings, "fullCalcOnLoad") or _is_off(settings, "calcCompleted")
        book.as_displayed = _is_off(settings, "fullPrecision")
        if is_on(settings, "iterate"):
            book.iteration = int(settings.get("iterateCount", 100)), float(settings.get("iterateDelta", 0.001))
    for styles in package.related(package.main, "styles").values():
        book.styles = _styles(package.xml(styles))
    tables = package.related(package.main, "sharedStrings").values()
    strings = [_string(item) for part in tables for item in package.stream(part, "si")]
    worksheets = package.related(package.main, "worksheet")
    entries = root.findall("{*}sheets/{*}sheet")
    for entry in entries:
        if part := worksheets.get(relation_id(entry)):
            sheet = Sheet(unescaped(entry.get("name")), part)
            book.sheets[sheet.name.lower()] = sheet
            _SheetReader(book, sheet, strings).read(package)
    if not book.sheets:
        raise damaged("it has no worksheet")
    for entry in root.iterfind("{*}definedNames/{*}definedName"):
        index, name = entry.get("localSheetId"), entry.get("name")
        scope = None if index is None else unescaped(entries[int(index)].get("name"))
        hidden = is_on(entry, "hidden") or name.startswith("_xl")
        formula = unescaped(entry.text or "#REF!").removeprefix("=")
        comment = unescaped(entry.get("comment", ""))
        book.names[scope.lower() if scope else None, name.lower()] = Name(name, scope, formula, hidden, comment)
    return book
