"""What every result table has in common: labels in the first column, and warnings at the foot."""

from collections.abc import Iterable

from xlslope.cells.values import Rows

WARNING = "warning"


def with_warnings(rows: Rows, warnings: Iterable[str]) -> Rows:
    return rows + [[WARNING, warning] for warning in dict.fromkeys(warnings)]
