"""Registers the declared functions with xlwings."""

import sys
from typing import Any

from xlslope.udfs.declaration import FUNCTIONS


def register_with_xlwings(namespace: dict[str, Any]) -> None:
    """Only where xlwings is the caller, and so already loaded: importing it would slow every other host."""
    if (xw := sys.modules.get("xlwings")) is None:
        return
    for name, function in FUNCTIONS.items():
        public = namespace[name]
        for argument in function.arguments:
            public = xw.arg(argument.name, ndim=2, err_to_str=True, doc=argument.help)(public)
        namespace[name] = xw.func(category="xlslope", call_in_wizard=not function.slow)(public)
