"""The lines of a file of rows. A workbook gives what its CSV file would, whichever year its dates count from."""

from collections.abc import Callable
from pathlib import Path

from xlslope.cells.files import read_csv
from xlslope.cells.records import Line, filled_lines
from xlslope.errors import located
from xlslope.hosts.headless.calculator import recalculate
from xlslope.workbook.addresses import Place
from xlslope.workbook.book import Book
from xlslope.workbook.package import read_file


def _with_dates_as_text(book: Book, sheet: str, lines: list[Line]) -> list[Line]:
    for row, cells in lines:
        for at, cell in cells.items():
            if day := book.date_text(Place(sheet, row, at + 1), cell):
                seconds = min(round(cell % 1 * 86400), 86399)
                clock = f" {seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
                cells[at] = day + clock if seconds else day
    return lines


def read_lines(path: Path, has_header: Callable[[list[Line]], bool]) -> list[Line]:
    """A CSV file, or a workbook's first sheet that has the header."""
    if not path.suffix.lower().startswith((".xl", ".ods")):
        return filled_lines(read_csv(path))
    with located(str(path)):
        done = recalculate(read_file(path))
        filled = [sheet for sheet in done.sheets if done.cells(sheet)] or done.sheets
        sheet = max(filled, key=lambda sheet: has_header(filled_lines(done.values(sheet), settle=False)))
        return _with_dates_as_text(done.book, sheet, filled_lines(done.values(sheet)))
