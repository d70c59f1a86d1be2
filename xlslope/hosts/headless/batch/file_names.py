"""The name of a row's workbook."""

import re

from xlslope.cells import values
from xlslope.cells.values import Cell

SUMMARY = "summary"
_LONGEST_STEM = 60
_RESERVED = re.compile(rf"(con|prn|aux|nul|(com|lpt)\d|{SUMMARY})(\..*)?", re.IGNORECASE)


def free_stem(name: Cell, number: int, taken: set[str]) -> str:
    """A plain name that is free on any system. It has no separator, so it stays in the folder."""
    text = "" if name is None or values.error_value(name) else re.sub(r"(?i)\.xls[xm]$", "", values.text(name))
    stem = re.sub(r"[^\w+.()-]+", "_", text).strip("._+-").encode()[:_LONGEST_STEM].decode(errors="ignore")
    stem = stem.rstrip(".") or f"row-{number}"
    while stem.casefold() in taken or _RESERVED.fullmatch(stem):
        stem = f"{stem.replace('.', '_') if _RESERVED.fullmatch(stem) else stem}-row-{number}"
    taken.add(stem.casefold())
    return stem
