"""The tables of a sheet that has no names: ranges that formulas read, and columns whose rows they read one by one."""

import itertools
from collections.abc import Callable, Iterable, Iterator

from xlslope.workbook.addresses import Area, Position

FEWEST_ROWS = 3


def _touch(one: Area, other: Area) -> bool:
    side_by_side = (one.top, one.bottom) == (other.top, other.bottom) and other.left == one.right + 1
    return side_by_side or one.overlaps(other)


def joined(areas: Iterable[Area]) -> list[Area]:
    """Those that overlap, or are columns of the same rows, as one."""
    whole: list[Area] = []
    for area in sorted(set(areas)):
        while other := next((other for other in whole if _touch(other, area) or _touch(area, other)), None):
            whole.remove(other)
            corners = min(area.top, other.top), min(area.left, other.left)
            area = Area(area.sheet, *corners, max(area.bottom, other.bottom), max(area.right, other.right))
        whole.append(area)
    return whole


def columns(sheet: str, cells: Iterable[Position], has_own_label: Callable[[Position], bool]) -> Iterator[Area]:
    """Runs of cells down a column, other than a list of labelled fields."""
    ordered = enumerate(sorted(cells, key=lambda position: position[::-1]))
    for _, group in itertools.groupby(ordered, lambda pair: (pair[1][1], pair[1][0] - pair[0])):
        for is_labelled, run in itertools.groupby((position for _, position in group), has_own_label):
            if not is_labelled and len(positions := list(run)) >= FEWEST_ROWS:
                yield Area(sheet, *positions[0], *positions[-1])
