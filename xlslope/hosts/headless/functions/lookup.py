"""VLOOKUP, MATCH and their kin. Unlike =, a lookup tells apart numbers that differ past the fifteenth digit."""

import re
from bisect import bisect_left, bisect_right
from functools import cached_property
from typing import Any

from xlslope.errors import InputError
from xlslope.hosts.headless.functions.conversions import TYPE_ORDER, is_typed, text_key, to_bool
from xlslope.hosts.headless.functions.declaration import Block, CellError
from xlslope.hosts.headless.functions.logic import ERROR_TYPES
from xlslope.hosts.headless.functions.skipping import skipped_is_blank, skipped_is_default
from xlslope.hosts.headless.functions.wildcards import has_wildcards, pattern

Key = tuple[int, Any]
_BLANK: Key = (4, 0)


def sort_key(value: Any) -> Key:
    """Numbers, text, FALSE and TRUE, errors, then blanks."""
    if value is None:
        return _BLANK
    rank = TYPE_ORDER.get(type(value), 0)
    return rank, text_key(value) if rank == 1 else ERROR_TYPES.get(value, 0) if rank == 3 else value


class _Line:
    """A block's first column or row, with indexes that are built when first needed."""

    def __init__(self, values: list[Any], size: int) -> None:
        self.values, self.size = values, size

    @cached_property
    def keys(self) -> list[Key]:
        return list(map(sort_key, self.values))

    @cached_property
    def places(self) -> dict[Key, list[int]]:
        places: dict[Key, list[int]] = {}
        for place, key in enumerate(self.keys):
            places.setdefault(key, []).append(place)
        if self.size > len(self.keys):
            places.setdefault(_BLANK, []).extend((len(self.keys), self.size - 1))
        return places

    @cached_property
    def ordered(self) -> list[Key]:
        return sorted(key for key in self.places if key[0] != 3)

    @cached_property
    def by_type(self) -> list[list[int]]:
        places: list[list[int]] = [[] for _ in range(5)]
        for place, key in enumerate(self.keys):
            places[key[0]].append(place)
        return places

    def exact(self, sought: Any, wildcards: bool, backwards: bool = False) -> int | None:
        if wildcards and type(sought) is str and has_wildcards(sought):
            return self.first_text(pattern(sought).match, backwards)
        places = self.places.get(sort_key(sought))
        return places[-backwards] if places else None

    def first_text(self, fits: Any, backwards: bool) -> int | None:
        places = reversed(self.by_type[1]) if backwards else self.by_type[1]
        return next((place for place in places if fits(self.values[place])), None)

    def nearest(self, sought: Any, above: bool, backwards: bool) -> int | None:
        ordered, key = self.ordered, sort_key(sought)
        at = bisect_left(ordered, key) if above else bisect_right(ordered, key) - 1
        return self.places[ordered[at]][-backwards] if 0 <= at < len(ordered) else None

    def halving(self, sought: Any) -> int | None:
        """The older functions' binary search, which steps over other types. It is Excel's on unsorted data too."""
        key = sort_key(sought)
        keys, alike = self.keys, self.by_type[key[0]]
        low, high, best = 0, self.size - 1, None
        while low <= high:
            middle = (low + high) // 2
            at = bisect_left(alike, middle)
            if at == len(alike) or (place := alike[at]) > high or keys[place] > key:
                high = middle - 1
            elif keys[place] == key:
                equal = self.places[key]
                start = bisect_left(equal, place)
                # The last of an unbroken run of equal values.
                return equal[bisect_right(range(len(equal)), place - start, key=lambda n: equal[n] - n) - 1]
            else:
                low, best = place + 1, place
        return best

    def descending(self, sought: Any) -> int | None:
        """MATCH with -1 reads from the top, and stops at the first value that is not greater."""
        key, best = sort_key(sought), None
        for place in self.by_type[key[0]]:
            if self.keys[place] <= key:
                return place if self.keys[place] == key else best
            best = place
        return best

    def sorted_search(self, sought: Any, match_mode: int, falling: bool) -> int | None:
        """XMATCH's binary search, which orders all types together."""
        key, last = sort_key(sought), self.size - 1

        def key_at(step: int) -> Key:
            place = last - step if falling else step
            return self.keys[place] if place < len(self.keys) else _BLANK

        at = bisect_left(range(self.size), key, key=key_at)
        if at > last or key_at(at) != key:
            at = {0: -1, -1: at - 1, 1: at}[match_mode]
        return (last - at if falling else at) if 0 <= at <= last else None


def _line(block: Block, down: bool) -> _Line:
    if (line := block.memo.get(("line", down))) is None:
        values = [row[0] for row in block.rows if row] if down else block.rows[0] if block.rows else []
        line = block.memo["line", down] = _Line(values, block.height if down else block.width)
    return line


def _cell(block: Block, row: int, column: int) -> Any:
    rows = block.rows
    return rows[row][column] if row < len(rows) and column < len(rows[row]) else None


def _found(place: int | None) -> int:
    if place is None:
        raise CellError("#N/A", "the value was not found")
    return place


def _search(sought: Any, block: Block, down: bool, order: float) -> int:
    line, sought = _line(block, down), 0.0 if sought is None else sought
    if is_typed(block) and line.keys[0][0] == 3:
        raise CellError(line.values[0])
    if not order:
        return _found(line.exact(sought, wildcards=True))
    return _found(line.halving(sought) if order > 0 else line.descending(sought))


def _offset(number: float, size: int) -> int:
    if not 1 <= number < size + 1:
        raise CellError("#VALUE!" if number < 1 else "#REF!", f"the table has no row or column {number:g}")
    return int(number) - 1


def _require_table(table: Block) -> None:
    if is_typed(table) and type(table.rows[0][0]) is str:
        raise CellError("#VALUE!", "text stands where the table should")


@skipped_is_blank("VLOOKUP", "vrn|v")
def vertical_lookup(sought: Any, table: Block, column: float, is_sorted: Any = True) -> Any:
    _require_table(table)
    return _cell(table, _search(sought, table, True, to_bool(is_sorted)), _offset(column, table.width))


@skipped_is_blank("HLOOKUP", "vrn|v")
def horizontal_lookup(sought: Any, table: Block, row: float, is_sorted: Any = True) -> Any:
    _require_table(table)
    column = _search(sought, table, False, to_bool(is_sorted))
    return _cell(table, _offset(row, table.height), column)


@skipped_is_default("LOOKUP", "va|a")
def lookup(sought: Any, table: Block, results: Block | None = None) -> Any:
    down = table.height >= table.width
    place = _search(sought, table, down, 1)
    if results is None:
        return _cell(table, place, table.width - 1) if down else _cell(table, table.height - 1, place)
    if results.is_reference and place >= results.height * results.width:
        raise InputError("LOOKUP's results are shorter than the range it searches. Excel reads past their end")
    if min(results.height, results.width) > 1 or place >= results.height * results.width:
        raise CellError("#N/A", "LOOKUP's results must be one row or column, as long as the one searched")
    return _cell(results, place, 0) if results.width == 1 else _cell(results, 0, place)


@skipped_is_blank("MATCH", "vr|n")
def match(sought: Any, block: Block, order: float = 1.0) -> float:
    if min(block.height, block.width) > 1:
        raise CellError("#N/A", "MATCH searches one row or column")
    return _search(sought, block, block.width == 1, order) + 1.0


def position(sought: Any, block: Block, match_mode: float = 0, search_mode: float = 1) -> int | None:
    """Where XMATCH and XLOOKUP find a value, counted from 0."""
    how, way = int(match_mode), int(search_mode)
    if min(block.height, block.width) > 1:
        raise CellError("#VALUE!", "only one row or column can be searched")
    if how not in (-1, 0, 1, 2, 3) or way not in (-2, -1, 1, 2) or (how > 1 and abs(way) == 2):
        raise CellError("#VALUE!", "there is no such way to match or search")
    line = _line(block, block.width == 1)
    if abs(way) == 2:
        return line.sorted_search(sought, how, falling=way < 0)
    if how == 3 and type(sought) is str:
        try:
            return line.first_text(re.compile(sought).search, way < 0)
        except re.error as problem:
            raise CellError("#VALUE!", f"the pattern cannot be read: {problem}") from None
    return line.nearest(sought, how > 0, way < 0) if abs(how) == 1 else line.exact(sought, how == 2, way < 0)


@skipped_is_default("XMATCH", "va|nn")
def extended_match(sought: Any, block: Block, match_mode: float = 0, search_mode: float = 1) -> float:
    return _found(position(sought, block, match_mode, search_mode)) + 1.0
