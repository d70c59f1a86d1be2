"""Numbers stored as text, whose decimal mark only the other numbers of their table show."""

import re
from collections.abc import Iterable

from xlslope.cells.values import Cell, clean
from xlslope.errors import InputError

_UNIT = r"( ?[%°]| ?[^\W\d][\w/]{0,5})?"
_DECIMAL_COMMA = re.compile(
    rf"'?[+-]?(\d+,(\d{{1,2}}|\d{{4,}})|(0|\d{{4,}}|\d{{1,3}}([. ]\d{{3}})+),\d+)(e[+-]?\d+)?{_UNIT}", re.IGNORECASE
)
_THREE_PLACES = re.compile(rf"'?[+-]?[1-9]\d{{0,2}}([.,])\d{{3}}{_UNIT}")


class _Settled(str):
    """Text whose decimal comma became a point, and is no longer in doubt."""


def settle_decimal_marks(lines: Iterable[tuple[int, dict[int, Cell]]]) -> None:
    """Among plain decimal commas, 1,200 is 1.2 and 1.200 could be anything."""
    texts = [(number, cells, at, cell) for number, cells in lines for at, cell in cells.items() if type(cell) is str]
    if not any(_DECIMAL_COMMA.fullmatch(clean(cell)) for *_, cell in texts if "," in cell):
        return
    for number, cells, at, cell in texts:
        if (match := _THREE_PLACES.fullmatch(clean(cell))) and match[1] == ".":
            choices = f"{match[0].replace('.', '')} or {match[0].replace('.', ',')}"
            raise InputError(f"row {number}: '{cell}' is ambiguous among numbers with decimal commas. Write {choices}")
        if match:
            cells[at] = _Settled(match[0].replace(",", "."))
