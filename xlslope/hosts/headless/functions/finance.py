"""NPV. IronCalc's passes over a bare "5" or TRUE, which Excel counts."""

import math
from typing import Any

from xlslope.hosts.headless.functions.conversions import numbers, to_number
from xlslope.hosts.headless.functions.declaration import Block, CellError, Skipped, built_in


@built_in("NPV", "nr|r", 1)
def _present_value(rate: Any, *flows: Block | Skipped) -> float:
    if not (growth := 1 + to_number(rate)):
        raise CellError("#DIV/0!", "the rate is -100%")
    return math.fsum(flow * growth**-period for period, flow in enumerate(numbers(flows), 1))
