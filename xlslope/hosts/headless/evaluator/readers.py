"""Which formulas read a cell: the reverse of what each formula read."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from xlslope.hosts.headless.evaluator.grid import Read
from xlslope.workbook.addresses import Area, Place

# A range this wide is filed under no one column.
_WIDE, _ANY_COLUMN = 32, 0


def _spans(top: int, bottom: int) -> Iterator[tuple[int, int]]:
    """The rows, as the fewest aligned runs whose lengths are powers of two. A run is its power and its index."""
    power, end = 0, bottom + 1
    while top < end:
        if top & 1:
            yield power, top
        if end & 1:
            yield power, end - 1
        power, top, end = power + 1, (top + 1) >> 1, end >> 1


class Readers:
    def __init__(self, reads: Iterable[tuple[Place, Sequence[Read]]]) -> None:
        self._of_read: dict[Read, list[Place]] = defaultdict(list)
        for place, ranges in reads:
            for read in ranges:
                self._of_read[read].append(place)
        self._ranges: dict[tuple[str, int], dict[int, dict[int, list[Read]]]] = {}
        for read in self._of_read:
            sheet, top, left, bottom, right = read
            if top != bottom or left != right:
                for column in range(left, right + 1) if right - left < _WIDE else (_ANY_COLUMN,):
                    runs = self._ranges.setdefault((sheet, column), {})
                    for power, index in _spans(top, bottom):
                        runs.setdefault(power, {}).setdefault(index, []).append(read)

    def of(self, sheet: str, row: int, column: int, seen: set[object] | None = None) -> Iterator[Place]:
        """`seen` spares a search the ranges that it has been through."""
        seen = set() if seen is None else seen
        yield from self._of_read.get((sheet, row, column, row, column), ())
        for filed in (column, _ANY_COLUMN):
            for power, runs in self._ranges.get((sheet, filed), {}).items():
                if (reads := runs.get(row >> power)) and (
                    run := (sheet, column, filed, power, row >> power)
                ) not in seen:
                    seen.add(run)
                    for read in reads:
                        if read[2] <= column <= read[4] and read not in seen:
                            seen.add(read)
                            yield from self._of_read[read]

    def dependents(self, places: Iterable[Place], arrays: Mapping[Place, Sequence[Area]]) -> set[Place]:
        """`arrays` are the cells that a formula answers for, where they are more than its own."""
        found: set[Place] = set()
        seen: set[object] = set()
        waiting = list(places)
        while waiting:
            place = waiting.pop()
            cells = [at for area in arrays.get(place, ()) for at in area.positions()] or [place[1:]]
            for row, column in cells:
                for reader in self.of(place.sheet, row, column, seen):
                    if reader not in found:
                        found.add(reader)
                        waiting.append(reader)
        return found
