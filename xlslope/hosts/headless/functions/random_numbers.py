"""Random numbers, which are new at every run, as in Excel."""

import math
import random
from typing import Any

from xlslope.cells.values import Rows
from xlslope.hosts.headless.functions.conversions import to_bool, to_number
from xlslope.hosts.headless.functions.declaration import SKIPPED, CellError, built_in
from xlslope.workbook.book import MAX_ARRAY_CELLS

built_in("RAND", "|", volatile=True)(random.random)


@built_in("RANDBETWEEN", "nn", volatile=True)
def _between(bottom: Any, top: Any) -> float:
    bottom, top = to_number(bottom), to_number(top)
    if bottom > top:
        raise CellError("#NUM!", "the bottom is above the top")
    return float(random.randint(math.ceil(bottom), max(math.ceil(bottom), math.floor(top))))


@built_in("RANDARRAY", "|nnnnv", volatile=True)
def _array(*given: Any) -> Rows:
    defaults = (1.0, 1.0, 0.0, 1.0, False)
    height, width, low, high, whole = (
        default if value is SKIPPED else value for default, value in zip(defaults, given + (SKIPPED,) * 5, strict=False)
    )
    whole = to_bool(whole)
    if min(height, width) < 0 or low > high or (whole and (low % 1 or high % 1)):
        raise CellError("#VALUE!", "RANDARRAY's size or bounds cannot be used")
    if min(height, width) < 1:
        raise CellError("#CALC!", "the array is empty")
    if height * width > MAX_ARRAY_CELLS:
        raise CellError("#NUM!", f"the array is over the limit of {MAX_ARRAY_CELLS:,} cells")
    draw = _between if whole else random.uniform
    return [[draw(low, high) for _ in range(int(width))] for _ in range(int(height))]
