"""Excel's own functions, as pure functions of values."""

from xlslope.hosts.headless.functions.declaration import DECLARED, BuiltIn

# The functions that are known to differ from Excel's, and how.
DOUBTFUL: dict[str, str] = {}


def find(name: str) -> BuiltIn | None:
    return DECLARED.get(name)
