"""A cell's address as people type it, and as a spreadsheet leaves it after a trip through a CSV file."""

from xlslope.cells import values
from xlslope.errors import InputError, unknown
from xlslope.workbook.addresses import Area, Position, a1
from xlslope.workbook.book import Book, Sheet


def address_text(area: Area) -> str:
    """With no quotes round the sheet, since Excel drops an apostrophe that starts a cell."""
    return f"{area.sheet}!{area.a1}"


def _sheet(book: Book, typed: str) -> Sheet:
    bare = typed.strip().lstrip("=$").strip("'").replace("''", "'")
    sheets = {values.clean(sheet.name).casefold(): sheet for sheet in book.sheets.values()}
    for name in (typed.strip(), typed.strip().strip("'"), bare):
        if sheet := book.sheets.get(name.lower()) or sheets.get(values.clean(name).casefold()):
            return sheet
    raise unknown("sheet", bare, (sheet.name for sheet in book.sheets.values()))


def typed_area(book: Book, text: str) -> Area:
    """`Form!D5`, `='My form'!$D$5`, LibreOffice's `$Form.D5`, or `D5` in a workbook of one sheet."""
    text = values.clean(text)
    sheet, _, cells = text.rpartition("!" if "!" in text else ".")
    if (area := Area.parse("", cells.lstrip("'=").replace(" ", ""))) is None:
        raise InputError(f"'{text[:60]}' is not the address of a cell or a range, such as Form!D5")
    first = next(iter(book.sheets.values())).name
    if not sheet and len(book.sheets) > 1:
        raise InputError(f"the workbook has several sheets, so write {text} with its own, as in {first}!{area.a1}")
    return area._replace(sheet=_sheet(book, sheet).name if sheet else first)


def require_visible(sheet: Sheet, at: Position) -> None:
    """Only the first cell of a merged range shows a value."""
    for area in sheet.merged:
        if area.holds(*at) and at != (area.top, area.left):
            raise InputError(
                f"{a1(*at)} is hidden in the merged cell {area.a1}, whose value is in {a1(area.top, area.left)}"
            )
