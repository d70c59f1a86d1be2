"""Text tables as spreadsheets and Windows save them: any usual encoding, separator and decimal mark."""

import codecs
import csv
import io
import re
from pathlib import Path

from xlslope.cells.values import Rows, clean
from xlslope.errors import InputError

MAX_BYTES = 50 * 10**6
_MARKS = ((codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"))
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gb18030", "cp949", "mac_roman"]
_DECIMAL_COMMA = re.compile(r"[+-]?(\d+,(\d{1,2}|\d{4,})|(0|\d{4,}),\d+)(e[+-]?\d+)? ?%?", re.IGNORECASE)
_THREE_PLACES = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")


def decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    if data[:200].count(0) > 0.1 * len(data[:200]):
        return data.decode("utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be", "replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        from charset_normalizer import from_bytes

        # A few accents are too little evidence for another code page, so the Western one is kept if it reads well.
        matches = list(from_bytes(data, cp_isolation=_CODE_PAGES))
        western = not matches or any("cp1252" in match.could_be_from_charset for match in matches)
        return data.decode("cp1252", errors="replace") if western else str(matches[0])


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


def _settle_decimal_marks(rows: list[list[str]]) -> None:
    """In a file that plainly has decimal commas, 1,200 is 1.2 and 1.200 could be anything."""
    if not any(_DECIMAL_COMMA.fullmatch(clean(cell)) for row in rows for cell in row if "," in cell):
        return
    for number, row in enumerate(rows, start=1):
        for column, cell in enumerate(row):
            if (match := _THREE_PLACES.fullmatch(clean(cell))) and match[1] == ".":
                raise InputError(f"row {number}: '{cell}' is ambiguous in a file that has decimal commas")
            if match:
                row[column] = match[0].replace(",", ".")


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
    _settle_decimal_marks(rows)
    return [row + [""] * (width - len(row)) for row in rows]
