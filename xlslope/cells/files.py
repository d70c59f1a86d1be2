"""Text tables as spreadsheets and Windows save them: any usual encoding, separator and decimal mark."""

import csv
import io
import re
from pathlib import Path

from xlslope.cells.code_pages import decode
from xlslope.cells.decimal_marks import settle_decimal_marks
from xlslope.cells.values import Rows, clean
from xlslope.errors import InputError, located

MAX_BYTES = 50 * 10**6


def _split(content: str, separator: str) -> list[list[str]]:
    reader = csv.reader(io.StringIO(content, newline=None), delimiter=separator, skipinitialspace=True)
    try:
        return list(reader)
    except csv.Error as error:
        raise InputError(f"line {reader.line_num} cannot be read as CSV: {error}") from None


def _separator(content: str) -> str:
    """A comma may be a decimal mark, so another separator wins wherever it is in regular use."""
    lines = [line for line in re.sub(r'"[^"]*"', "", content[:200_000]).splitlines() if line.strip()]
    counts = {mark: sum(mark in line for line in lines) for mark in "\t;|,"}
    return next(mark for mark, count in counts.items() if count >= 0.7 * max(counts.values()))


def read_csv(path: Path) -> Rows:
    """The file's cells as text, in rows of equal length. Numbers are left to `values.number`."""
    try:
        if path.stat().st_size > MAX_BYTES:
            raise InputError(f"{path.name} is over the limit of {MAX_BYTES // 10**6} MB for a text table")
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF")):
        raise InputError(f"{path.name} is not a text table. Save it as CSV")
    with located(path.name):
        content = decode(data).rstrip("\x1a\0")
    declared = re.match(r'"?sep=(.)"?\s*?(\r\n|\r|\n)', content, re.IGNORECASE)
    rows = (
        _split(content[declared.end() :], declared[1])
        if declared
        else _split(content, _separator(content) if content else ",")
    )
    width = max(map(len, rows), default=0)
    if not any(clean(cell) for row in rows for cell in row):
        raise InputError(f"{path.name} is empty")
    if width * len(rows) > MAX_BYTES:
        raise InputError(f"{path.name} is over the limit of {MAX_BYTES:,} cells")
    settle_decimal_marks(lines := [(number, dict(enumerate(row))) for number, row in enumerate(rows, start=1)])
    return [[*cells.values(), *[""] * (width - len(cells))] for _, cells in lines]
