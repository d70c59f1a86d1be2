"""A workbook's named inputs and results, under the labels that its sheets give them."""

import contextlib
import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace

from xlslope.cells import values
from xlslope.cells.block_layout import split_tables
from xlslope.cells.block_tables import TABLES
from xlslope.cells.values import Rows
from xlslope.errors import InputError
from xlslope.hosts.headless import Recalculation
from xlslope.report.pages import GREY, Pages
from xlslope.report.shown import Texts, as_in_cell, exact, is_header, rounded, trimmed
from xlslope.workbook.addresses import Area, Place
from xlslope.workbook.book import Name
from xlslope.workbook.captions import TITLE_BLOCK, VERDICTS, Caption, caption

_WIDTHS, _LONGEST_VALUE = (205.0, 95.0, 80.0, 119.0), 36
_SCATTERED, _MOST_POINTS, _FIRST_POINTS = "Pore pressures", 500, 10


@dataclass(frozen=True)
class Entry:
    """`rows` are the values, and `texts` the same as printed. `sheet` is given where names lie on several."""

    name: str
    area: Area | None
    caption: Caption
    is_input: bool
    rows: Rows
    texts: Texts
    sheet: str = ""
    doubt: str = ""

    @property
    def marked_label(self) -> str:
        return f"{self.caption.label} [in doubt]" if self.doubt else self.caption.label

    def on_its_sheet(self, text: str) -> str:
        return ": ".join(filter(None, (self.sheet, text)))

    @property
    def group(self) -> str:
        return self.on_its_sheet(self.caption.heading)

    @property
    def is_table(self) -> bool:
        return len(self.rows) > 1 or len(self.rows[0]) > 1

    @property
    def is_result(self) -> bool:
        """A slope block that formulas build is still what the analysis starts from."""
        return not self.is_input and not (self.is_table and _slope_tables(self.texts))

    @property
    def is_verdict(self) -> bool:
        is_called_one = "verdict" in self.name.casefold().split("_") and isinstance(self.rows[0][0], str)
        is_one = self.texts[0][0].upper() in VERDICTS or (
            is_called_one and not values.error_value(self.rows[0][0]) and 0 < len(self.texts[0][0]) <= _LONGEST_VALUE
        )
        return not self.is_input and not self.is_table and is_one


def _with_row_labels(done: Recalculation, area: Area, texts: Texts) -> Texts:
    """Empty rows are not printed, so numbers scattered down a table need the words that start their rows."""
    used = [any(row) for row in texts]
    if sorted(used, reverse=True) == used or not all(map(values.looks_numeric, values.filled(texts[1:]))):
        return texts
    cells, labelled = done.cells(area.sheet), []
    for number, row in enumerate(texts, area.top):
        before = (cells.get((number, column)) for column in range(1, area.left))
        label = next((exact(cell) for cell in before if isinstance(cell, str) and cell), f"row {number}")
        labelled.append([label if any(row) else "", *row])
    return labelled


def _entry(done: Recalculation, name: Name, area: Area | None) -> Entry:
    is_input, rows, said = name.label not in done.results, values.as_rows(done.names[name.label]), Caption()
    if area is None:
        texts = [list(map(exact if is_input else rounded, row)) for row in rows]
    else:
        if area in done.book.sheet(area.sheet).merged:
            rows = [rows[0][:1]]
        if len(rows) == len(rows[0]) == 1:
            said = caption(done.book, done.cells(area.sheet), area.corner)
        texts = [
            [
                as_in_cell(done.book, Place(area.sheet, row, at), cell, is_input)
                for at, cell in enumerate(cells, area.left)
            ]
            for row, cells in enumerate(rows, area.top)
        ]
        if len(rows) > 1:
            texts = _with_row_labels(done, area, texts)
    said = said._replace(label=name.comment or said.label or name.label)
    return Entry(name.label, area, said, is_input, rows, texts, doubt=done.doubts.get(name.label, ""))


def entries(done: Recalculation) -> list[Entry]:
    """In the order of their cells."""
    found = [(name, done.book.area(name.formula)) for name in done.book.visible_names() if "#REF!" not in name.formula]
    found.sort(key=lambda pair: (done.sheets.index(pair[1].sheet), *pair[1][1:3]) if pair[1] else (len(done.sheets),))
    listed = [_entry(done, name, area) for name, area in found]
    sheets = {entry.area.sheet for entry in listed if entry.area and not entry.is_table}
    return [replace(entry, sheet=entry.area.sheet) if entry.area and len(sheets) > 1 else entry for entry in listed]


def _slope_tables(texts: Texts) -> dict[str, Texts]:
    """Empty for a range that is no slope block."""
    try:
        split = split_tables([list(row) for row in texts])
    except InputError:
        return {}
    tables = {}
    for title, lines in split.items():
        rows = [[cells.get(at, "") for at in range(len(texts[0]))] for _, cells in lines]
        if title == "Settings" and rows:
            # A form lists every setting. One with no value has its default.
            given = [at for at, header in enumerate(rows[0]) if TABLES[title].column(header) == "value"]
            rows = [row for row in rows if all(row[at] for at in given)]
        tables[title] = rows
    return tables


def _print_extent(pages: Pages, table: Texts) -> None:
    """A seepage model's nodes would fill hundreds of pages. The section's figure has their contours."""
    (header, *body), rows = table, []
    for name, column in zip(header, zip(*body, strict=True), strict=True):
        numbers = []
        for text in column:
            with contextlib.suppress(ValueError):
                numbers.append(float(text))
        if numbers and len(numbers) == sum(map(bool, column)):
            rows.append([name, exact(min(numbers)), exact(max(numbers))])
    pages.paragraph(f"The table has {len(body):,} rows. These are its first, and its range.", GREY)
    pages.table([header, *body[:_FIRST_POINTS]], header=True)
    if rows:
        pages.table([["Column", "Least", "Greatest"], *rows], header=True)


def print_range(pages: Pages, title: str, texts: Texts) -> None:
    """A slope block comes out as its several tables. A table with nothing in it is left out."""
    parts = {f"{title}: {part}": rows for part, rows in _slope_tables(texts).items()}
    for heading, rows in (parts or {title: trimmed(texts)}).items():
        header = bool(rows) and is_header(rows[0])
        if shown := trimmed(rows, header):
            pages.subheading(heading)
            if heading == f"{title}: {_SCATTERED}" and len(shown) > _MOST_POINTS:
                _print_extent(pages, shown)
            else:
                (pages.whole_table if parts else pages.table)(shown, header)


def _print_lines(pages: Pages, heading: str, lines: Sequence[Entry]) -> None:
    """Long text, such as a limit state, has a table of its own."""
    rows = [[e.marked_label, e.texts[0][0] or "(blank)", "" if e.is_verdict else e.caption.unit, e.name] for e in lines]
    if short := [row for row in rows if len(row[1]) <= _LONGEST_VALUE]:
        unit = "Unit" if any(row[2] for row in short) else ""
        pages.table([[heading, "Value", unit, "Name of the cell"], *short], header=True, widths=_WIDTHS, right=[1])
    if long := [[label, text, name] for label, text, _, name in rows if len(text) > _LONGEST_VALUE]:
        pages.table([[heading, "Text", "Name of the cell"], *long], header=True, widths=(120, 260, 119))


def _is_in_a_table(entry: Entry, listed: Sequence[Entry]) -> bool:
    return any(other.is_table and other.area and entry.area and other.area.overlaps(entry.area) for other in listed)


def print_entries(pages: Pages, listed: Sequence[Entry]) -> None:
    lines = [entry for entry in listed if not entry.is_table and entry.name not in TITLE_BLOCK]
    lines = [
        entry
        for entry in lines
        if (not _is_in_a_table(entry, listed) if entry.is_input else entry.texts[0][0] not in ("", "None."))
    ]
    # Panels that stand side by side share their rows.
    order = list(dict.fromkeys(entry.group for entry in lines))
    lines.sort(key=lambda entry: order.index(entry.group))
    for heading, group in itertools.groupby(lines, lambda entry: entry.group):
        _print_lines(pages, heading, list(group))
    for entry in listed:
        if entry.is_table:
            label = entry.marked_label
            print_range(pages, label if entry.caption.label == entry.name else f"{label} ({entry.name})", entry.texts)
