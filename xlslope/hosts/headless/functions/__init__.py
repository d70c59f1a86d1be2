"""Excel's own functions, as pure functions of values. Those that xlslope does not write are IronCalc's."""

import importlib
import pkgutil
from functools import cache

from xlslope.hosts.headless.functions.declaration import DECLARED, BuiltIn
from xlslope.hosts.headless.functions.library import from_library

# The functions that are known to differ from Excel's, and how.
DOUBTFUL: dict[str, str] = {}
# IronCalc's functions that no workbook saved by Excel has checked.
UNCHECKED: frozenset[str] = frozenset()


@cache
def _declared() -> dict[str, BuiltIn]:
    for module in pkgutil.iter_modules(__path__):
        importlib.import_module(f"{__name__}.{module.name}")
    return DECLARED


def find(name: str) -> BuiltIn | None:
    """`name` is in capitals, without a prefix such as _xlfn."""
    return _declared().get(name) or from_library(name)
