"""Excel's own functions, as pure functions of values. Those that xlslope does not write are IronCalc's."""

import importlib
import pkgutil
from functools import cache

from xlslope.hosts.headless.functions.declaration import DECLARED, BuiltIn
from xlslope.hosts.headless.functions.library import from_library

# The functions that are known to differ from Excel's, and how.
DOUBTFUL = {
    **dict.fromkeys(("BESSELJ", "BESSELY"), "Excel's is an approximation, good to about seven digits"),
    **dict.fromkeys(("IRR", "XIRR", "ODDFYIELD"), "Excel ends its search for the rate at about seven digits"),
}
# IronCalc's functions that neither a workbook saved by Excel nor LibreOffice confirms.
UNCHECKED = frozenset((
    "AMORDEGRC", "ASC", "DURATION", "FINDB", "LEFTB", "LENB", "MDURATION", "MIDB", "PERCENTOF", "PRICEDISC", "PRICEMAT",
    "RECEIVED", "REPLACEB", "RIGHTB", "SEARCHB", "YIELDDISC", "YIELDMAT",
))  # fmt: skip


@cache
def _declared() -> dict[str, BuiltIn]:
    for module in pkgutil.iter_modules(__path__):
        importlib.import_module(f"{__name__}.{module.name}")
    return DECLARED


def find(name: str) -> BuiltIn | None:
    """`name` is in capitals, without a prefix such as _xlfn."""
    return _declared().get(name) or from_library(name)
