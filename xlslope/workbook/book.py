"""What a workbook holds that bears on calculation: constants, formulas, names and tables."""

import datetime
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

from xlslope.errors import InputError
from xlslope.workbook.addresses import LAST_COLUMN, LAST_ROW, Area, Place, Position, column_number, split_sheet
from xlslope.workbook.number_formats import is_date_format
from xlslope.workbook.package import Element, Package, damaged, relation_id, unescaped

MAX_ARRAY_CELLS = 2_000_000
_LAST_DATE = 2_900_000
_BUILT_IN_FORMATS = {"1": "0", "2": "0.00", "3": "#,##0", "4": "#,##0.00", "9": "0%", "10": "0.00%", "11": "0.00E+00"}
_BUILT_IN_FORMATS |= {"49": "@"} | dict.fromkeys(("14", "15", "16", "17", "22"), "yyyy-mm-dd")


class ErrorValue(str):
    """A cell's error, such as #N/A, as distinct from text that reads the same."""


class Kind(Enum):
    PLAIN = auto()
    SPILLING = auto()
    FIXED_ARRAY = auto()
    DATA_TABLE = auto()


@dataclass(frozen=True)
class Formula:
    """`text` has no leading equals sign. `area` is what the result filled when the file was saved."""

    text: str
    kind: Kind
    area: Area


@dataclass(frozen=True)
class Style:
    number_format: str = "General"
    bold: bool = False


@dataclass(frozen=True)
class Table:
    name: str
    area: Area
    headers: list[str]
    has_header: bool
    has_totals: bool


@dataclass
class Sheet:
    """`choices` are the validation lists that refuse any other entry. `stored` is what the formulas last gave."""

    name: str
    part: str = ""
    constants: dict[Position, Any] = field(default_factory=dict)
    formulas: dict[Position, Formula] = field(default_factory=dict)
    stored: dict[Position, Any] = field(default_factory=dict)
    styles: dict[Position, int] = field(default_factory=dict)
    merged: list[Area] = field(default_factory=list)
    choices: list[tuple[Area, str]] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    has_hidden_rows: bool = False


@dataclass(frozen=True)
class Name:
    name: str
    scope: str | None
    formula: str
    hidden: bool
    comment: str

    @property
    def label(self) -> str:
        return f"{self.scope}!{self.name}" if self.scope else self.name


@dataclass
class Book:
    """`sheets` and `names` are keyed in lower case, since formulas ignore case."""

    sheets: dict[str, Sheet] = field(default_factory=dict)
    names: dict[tuple[str | None, str], Name] = field(default_factory=dict)
    styles: list[Style] = field(default_factory=list)
    from_1904: bool = False

    def sheet(self, name: str) -> Sheet:
        return self.sheets[name.lower()]

    def name(self, text: str, seen_from: str) -> Name | None:
        sheet, name = split_sheet(text)
        scope = (sheet or seen_from).lower()
        return self.names.get((scope, name.lower())) or self.names.get((None, name.lower()))

    def area(self, reference: str, seen_from: str = "") -> Area | None:
        sheet, cells = split_sheet(reference)
        known = self.sheets.get((sheet or seen_from).lower())
        return Area.parse(known.name, cells) if known else None

    def visible_names(self) -> list[Name]:
        return [name for name in self.names.values() if not name.hidden]

    def style(self, place: Place) -> Style:
        style = self.sheet(place.sheet).styles.get((place.row, place.column), 0)
        return self.styles[style] if style < len(self.styles) else Style()

    def is_calculated(self, area: Area) -> bool:
        return any(formula.area.overlaps(area) for formula in self.sheet(area.sheet).formulas.values())

    def date_text(self, place: Place, value: Any) -> str | None:
        """Year, month and day, where the cell shows its number as a date."""
        from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

        if not (
            isinstance(value, float) and 1 <= value < _LAST_DATE and is_date_format(self.style(place).number_format)
        ):
            return None
        return f"{from_excel(value, MAC_EPOCH if self.from_1904 else WINDOWS_EPOCH):%Y-%m-%d}"

    def serial(self, moment: datetime.date | datetime.time | datetime.timedelta) -> float:
        from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, to_excel

        return float(to_excel(moment, MAC_EPOCH if self.from_1904 else WINDOWS_EPOCH))


def is_on(element: Element, attribute: str) -> bool:
    return element is not None and element.get(attribute) in ("1", "true")


def numbered_cells(row: Element) -> Iterator[tuple[int, Element]]:
    """A cell may leave out its address, and then follows the one before."""
    column = 0
    for cell in row.iterfind("{*}c"):
        address = cell.get("r")
        column = column_number(address.rstrip("0123456789")) if address else column + 1
        yield column, cell


def moved(formula: str, origin: Position, to: Position) -> str:
    """A formula as it reads once copied to another cell."""
    from openpyxl.formula.tokenizer import TokenizerError
    from openpyxl.formula.translate import Translator, TranslatorError

    try:
        return Translator(f"={formula}", "A1").translate_formula(None, to[0] - origin[0], to[1] - origin[1])[1:]
    except (TokenizerError, TranslatorError, ValueError, IndexError):
        return "#REF!"


def _string(item: Element) -> str:
    # Phonetic guides also hold <t>, and are no part of the text.
    return unescaped("".join(run.text or "" for run in (*item.iterfind("{*}t"), *item.iterfind("{*}r/{*}t"))))


def _styles(styles: Element) -> list[Style]:
    own = {entry.get("numFmtId"): entry.get("formatCode", "") for entry in styles.iterfind("{*}numFmts/{*}numFmt")}
    formats, fonts = _BUILT_IN_FORMATS | own, enumerate(styles.iterfind("{*}fonts/{*}font"))
    bold = {str(number) for number, font in fonts for b in font.iterfind("{*}b") if b.get("val") not in ("0", "false")}
    return [
        Style(formats.get(style.get("numFmtId"), "General"), style.get("fontId") in bold)
        for style in styles.iterfind("{*}cellXfs/{*}xf")
    ]


class _SheetReader:
    def __init__(self, book: Book, sheet: Sheet, strings: list[str]) -> None:
        self.book, self.sheet, self.strings = book, sheet, strings
        self.shared: dict[str, tuple[str, Position]] = {}

    def read(self, package: Package) -> None:
        sheet, row = self.sheet, 0
        for element in package.stream(sheet.part, "row", "mergeCell", "dataValidation"):
            if element.tag.endswith("row") and element.getparent().tag.endswith("sheetData"):
                row = int(element.get("r", row + 1))
                sheet.has_hidden_rows |= is_on(element, "hidden")
                for column, cell in numbered_cells(element):
                    self._cell((row, column), cell)
            elif element.tag.endswith("mergeCell"):
                sheet.merged.append(self._area(element.get("ref")))
            elif element.get("type") == "list" and is_on(element, "showErrorMessage"):
                self._choices(element)
        arrays = [formula.area for formula in sheet.formulas.values() if formula.area.size > 1]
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

    def _choices(self, validation: Element) -> None:
        source = validation.find("{*}formula1")
        if source is not None and validation.get("errorStyle", "stop") == "stop":
            cells = validation.get("sqref") or validation.findtext("{*}sqref", "")
            self.sheet.choices += [(self._area(text), "".join(source.itertext())) for text in cells.split()]

    def _table(self, table: Element) -> Table:
        headers = [unescaped(column.get("name", "")) for column in table.iterfind("{*}tableColumns/{*}tableColumn")]
        header, totals = table.get("headerRowCount") != "0", table.get("totalsRowCount", "0") != "0"
        return Table(table.get("displayName"), self._area(table.get("ref")), headers, header, totals)

    def _cell(self, position: Position, cell: Element) -> None:
        if not (0 < position[0] <= LAST_ROW and 0 < position[1] <= LAST_COLUMN):
            raise ValueError(position)
        if style := cell.get("s"):
            self.sheet.styles[position] = int(style)
        if not len(cell):
            return
        if (element := cell.find("{*}f")) is not None and (formula := self._formula(position, cell, element)):
            self.sheet.formulas[position] = formula
            if (value := self._stored(cell)) is not None:
                self.sheet.stored[position] = value
        elif (value := self._value(cell)) is not None:
            self.sheet.constants[position] = value

    def _formula(self, position: Position, cell: Element, element: Element) -> Formula | None:
        text, kind = unescaped(element.text or "").removeprefix("="), element.get("t")
        own = Area.at(Place(self.sheet.name, *position))
        if kind in ("array", "dataTable"):
            area = self._area(element.get("ref", own.a1))
            if kind == "dataTable":
                return Formula("", Kind.DATA_TABLE, area)
            return Formula(text, Kind.SPILLING if cell.get("cm") else Kind.FIXED_ARRAY, area)
        if kind == "shared" and text:
            self.shared[element.get("si")] = text, position
        elif kind == "shared":
            text = moved(*self.shared[element.get("si")], position)
        # Excel gives the other cells of a volatile spill an empty <f>.
        return Formula(text, Kind.PLAIN, own) if text else None

    def _stored(self, cell: Element) -> Any:
        """A formula's old result, which is no loss if it cannot be read."""
        try:
            return "" if cell.get("t") == "str" and cell.findtext("{*}v") == "" else self._value(cell)
        except (ValueError, LookupError):
            return None

    def _value(self, cell: Element) -> Any:
        kind, text = cell.get("t", "n"), cell.findtext("{*}v")
        if kind == "inlineStr":
            return None if (item := cell.find("{*}is")) is None else _string(item)
        if not text:
            return None
        match kind:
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


def read_book(package: Package) -> Book:
    try:
        return _read(package)
    except InputError:
        raise
    except (ValueError, LookupError, AttributeError, TypeError):
        raise damaged("a cell or a name in it cannot be read") from None


def _read(package: Package) -> Book:
    root = package.xml(package.main)
    if any(settings.get("fullPrecision") in ("0", "false") for settings in root.iterfind("{*}calcPr")):
        raise InputError("the workbook is set to 'precision as displayed', which only Excel can calculate")
    book = Book(from_1904=is_on(root.find("{*}workbookPr"), "date1904"))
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
