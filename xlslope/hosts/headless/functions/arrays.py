"""The functions that make, pick from, sort and reshape arrays."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain
from typing import Any

from xlslope.cells.values import Rows
from xlslope.hosts.headless.functions.aggregates import finite
from xlslope.hosts.headless.functions.conversions import cells, full_rows, to_bool, to_number
from xlslope.hosts.headless.functions.declaration import Block, CellError
from xlslope.hosts.headless.functions.lookup import sort_key
from xlslope.hosts.headless.functions.skipping import skipped_is_default
from xlslope.workbook.book import ErrorValue

_MISSING = ErrorValue("#N/A")
_MOST_ROWS, _MOST_CELLS = 2**20, 2**24


def _turned(rows: Rows, turn: bool = True) -> Rows:
    return list(map(list, zip(*rows, strict=True))) if turn else rows


def _lines(block: Block, columns: bool = False) -> Rows:
    if block.is_single and type(error := next(iter(cells(block)), None)) is ErrorValue:
        raise CellError(error)
    return _turned(full_rows(block), columns)


def _flat(block: Block) -> list[Any]:
    return list(chain.from_iterable(full_rows(block)))


def _some(rows: Rows) -> Rows:
    if not rows or not rows[0]:
        raise CellError("#CALC!", "the array is empty")
    return rows


def _need(condition: bool, message: str, error: str = "#VALUE!") -> None:
    if not condition:
        raise CellError(error, message)


def _padded(rows: Rows, width: int, pad: Any) -> Rows:
    _need(len(rows) * width <= _MOST_CELLS, "the array is too large", "#NUM!")
    return [[*row, *[pad] * (width - len(row))] for row in rows]


@skipped_is_default("TRANSPOSE", "r")
def transpose(block: Block) -> Rows:
    return _lines(block, columns=True)


@skipped_is_default("SEQUENCE", "n|nnn")
def sequence(rows: float = 1, columns: float = 1, start: float = 1.0, step: float = 1.0) -> Rows:
    height, width = int(rows), int(columns)
    _need(min(height, width) >= 0, "a size is negative")
    _need(max(height, width) <= _MOST_ROWS and height * width <= _MOST_CELLS, "the array is too large")
    finite(start + step * height * width)
    return _some([[start + step * (row * width + column) for column in range(width)] for row in range(height)])


@skipped_is_default("FILTER", "aa|a")
def filtered(block: Block, include: Block, if_empty: Block | None = None) -> Rows:
    across = (include.height, include.width) != (block.height, 1)
    lines, wanted = _lines(block, across), list(map(to_bool, _flat(include)))
    if len(wanted) == 1 and min(block.height, block.width) == 1:
        wanted *= len(lines)
    _need(len(wanted) == len(lines) and (not across or include.height == 1), "FILTER's test does not fit its array")
    kept = [line for line, keep in zip(lines, wanted, strict=True) if keep]
    return full_rows(if_empty) if if_empty and not kept else _turned(_some(kept), across)


def _sorted(lines: Rows, levels: Sequence[tuple[list[Any], float]]) -> Rows:
    order = list(range(len(lines)))
    for values, direction in reversed(levels):
        _need(int(direction) in (1, -1), "an order is 1 or -1")
        order.sort(key=list(map(sort_key, values)).__getitem__, reverse=direction < 0)
        order.sort(key=[value is None for value in values].__getitem__)  # blanks are last either way
    return [lines[index] for index in order]


@skipped_is_default("SORT", "a|aav")
def sort(block: Block, by: Block | None = None, orders: Block | None = None, by_column: Any = False) -> Rows:
    lines = _lines(block, across := to_bool(by_column))
    indexes = [int(to_number(value)) for value in _flat(by)] if by else [1]
    directions = list(map(to_number, _flat(orders))) if orders else [1.0]
    directions *= len(indexes) if len(directions) == 1 else 1
    _need(len(directions) == len(indexes), "SORT needs one order for each index")
    _need(all(1 <= index <= len(lines[0]) for index in indexes), "SORT's index is outside the array")
    levels = [([line[index - 1] for line in lines], way) for index, way in zip(indexes, directions, strict=True)]
    return _turned(_sorted(lines, levels), across)


@skipped_is_default("SORTBY", "aa|va", repeats=2)
def sort_by(block: Block, *levels: Any) -> Rows:
    keys, orders = levels[::2], [1.0 if order is None else to_number(order) for order in (*levels[1::2], None)]
    across = (keys[0].height, keys[0].width) != (block.height, 1)
    shape = (1, block.width) if across else (block.height, 1)
    _need(all((key.height, key.width) == shape for key in keys), "SORTBY's keys do not fit its array")
    return _turned(_sorted(_lines(block, across), list(zip(map(_flat, keys), orders, strict=False))), across)


@skipped_is_default("UNIQUE", "a|vv")
def unique(block: Block, by_column: Any = False, only_once: Any = False) -> Rows:
    lines, once = _lines(block, across := to_bool(by_column)), to_bool(only_once)
    keys = [tuple(map(sort_key, line)) for line in lines]
    first = dict(zip(reversed(keys), reversed(lines), strict=True))
    return _turned(_some([first[key] for key, count in Counter(keys).items() if count == 1 or not once]), across)


def _cut(block: Block, down: slice, across: slice) -> Rows:
    return _some([row[across] for row in _lines(block)[down]])


@skipped_is_default("TAKE", "an|n")
def take(block: Block, rows: float = _MOST_ROWS, columns: float = _MOST_ROWS) -> Rows:
    return _cut(block, *(slice(int(n), None) if n <= -1 else slice(int(n)) for n in (rows, columns)))


@skipped_is_default("DROP", "an|n")
def drop(block: Block, rows: float = 0, columns: float = 0) -> Rows:
    return _cut(block, *(slice(int(n)) if n <= -1 else slice(int(n), None) for n in (rows, columns)))


@skipped_is_default("EXPAND", "an|ne")
def expand(block: Block, rows: float | None = None, columns: float | None = None, pad: Any = _MISSING) -> Rows:
    height, width = int(block.height if rows is None else rows), int(block.width if columns is None else columns)
    _need(height >= block.height and width >= block.width, "EXPAND cannot make an array smaller")
    _need(height <= _MOST_ROWS, "the array is too large", "#NUM!")
    return _padded(full_rows(block) + [[]] * (height - block.height), width, pad)


def _declare(across: bool, stack: str, choose: str, line_up: str, wrap: str) -> None:
    """Each of these has a twin that treats columns as it treats rows."""

    @skipped_is_default(stack, "a", repeats=1)
    def stacked(*blocks: Block) -> Rows:
        lines = [line for block in blocks for line in _turned(full_rows(block), across)]
        return _turned(_padded(lines, max(map(len, lines)), _MISSING), across)

    @skipped_is_default(choose, "aa", repeats=1)
    def chosen(block: Block, *picks: Block) -> Rows:
        lines, indexes = _lines(block, across), [int(to_number(value)) for pick in picks for value in _flat(pick)]
        _need(all(0 < abs(index) <= len(lines) for index in indexes), f"{choose}'s index is outside the array")
        return _turned([lines[index - (index > 0)] for index in indexes], across)

    @skipped_is_default(line_up, "a|nv")
    def lined_up(block: Block, ignore: float = 0, by_column: Any = False) -> Rows:
        _need(0 <= ignore < 4, f"{line_up} ignores 0, 1, 2 or 3")
        left_out = ((), (type(None),), (ErrorValue,), (type(None), ErrorValue))[int(ignore)]
        lines = _turned(block.rows if int(ignore) % 2 else full_rows(block), to_bool(by_column))
        return _turned(_some([[value] for line in lines for value in line if type(value) not in left_out]), across)

    @skipped_is_default(wrap, "an|e")
    def wrapped(block: Block, count: float, pad: Any = _MISSING) -> Rows:
        _need(min(block.height, block.width) == 1, f"{wrap} takes one row or column")
        _need(count >= 1, f"{wrap}'s count is below 1", "#NUM!")
        values, width = _flat(block), int(count)
        return _turned(_padded([values[at : at + width] for at in range(0, len(values), width)], width, pad), across)


_declare(False, "VSTACK", "CHOOSEROWS", "TOCOL", "WRAPROWS")
_declare(True, "HSTACK", "CHOOSECOLS", "TOROW", "WRAPCOLS")
