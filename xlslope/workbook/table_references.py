"""References into an Excel table, such as `Cuts[FS]`, as plain ranges."""

import re

from xlslope.workbook.addresses import Area, Place
from xlslope.workbook.book import Book, Table

_ITEM = re.compile(r"(?:\[|(?<=\]),)((?:'.|[^\[\]'])*)\]")


def _rows(table: Table, item: str, row: int) -> range:
    area = table.area
    data = range(area.top + table.has_header, area.bottom + 1 - table.has_totals)
    return {
        "#all": range(area.top, area.bottom + 1),
        "#headers": range(area.top, data.start),
        "#totals": range(data.stop, area.bottom + 1),
        "#this row": range(row, row + (row in data)),
    }.get(item, data)


def table_range(book: Book, reference: str, seen_from: Place) -> Area | None:
    """None if there is no such table, column or row."""
    name, bracket, rest = reference.partition("[")
    tables = (table for sheet in book.sheets.values() for table in sheet.tables)
    # Inside a table, its name may be left out.
    meant = (t for t in tables if (t.name.lower() == name.lower() if name else t.area.overlaps(Area.at(seen_from))))
    if (table := next(meant, None)) is None:
        return None
    items = [item.lower() for item in _ITEM.findall(bracket + rest) if item]
    parts = [item for item in items if item.startswith("#")] or ["#data"]
    spans = [_rows(table, part, seen_from.row) for part in parts]
    headers = [header.lower() for header in table.headers]
    # An apostrophe escapes the character after it.
    wanted = [re.sub("'(.)", r"\1", item) for item in items if not item.startswith("#")] or [headers[0], headers[-1]]
    if not any(spans) or not set(wanted) <= set(headers):
        return None
    columns = [table.area.left + headers.index(header) for header in wanted]
    top, bottom = min(span[0] for span in spans if span), max(span[-1] for span in spans if span)
    return Area(table.area.sheet, top, min(columns), bottom, max(columns))
