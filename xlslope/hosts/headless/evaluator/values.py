"""What an expression gives, beside single values and blocks, and how one operation is spread over arrays."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import repeat
from typing import Any

from xlslope.cells.values import Rows
from xlslope.hosts.headless.causes import Unsupported
from xlslope.hosts.headless.functions.conversions import full_rows
from xlslope.hosts.headless.functions.declaration import Block
from xlslope.workbook.addresses import Area
from xlslope.workbook.book import MAX_ARRAY_CELLS, ErrorValue

NA, VALUE, REF, NUM, DIV, NULL, CALC = map(
    ErrorValue, ("#N/A", "#VALUE!", "#REF!", "#NUM!", "#DIV/0!", "#NULL!", "#CALC!")
)
# Arithmetic on whole columns is cheap, since their blank rows are worked out once.
_MOST_CELLS = 16 * MAX_ARRAY_CELLS
_ALIKE_FROM = "rows alike from"


@dataclass(frozen=True)
class Areas:
    """A union, or one range on several sheets."""

    parts: tuple[Area, ...]


class References(Block):
    """An array of ranges, such as OFFSET gives for an array of offsets."""


@dataclass(frozen=True)
class Lambda:
    parameters: list[str]
    body: Callable[[Any], Any]
    scope: dict[str, Any]


def array(rows: Rows) -> Block:
    return Block(rows, len(rows), len(rows[0]), False)


def as_block(value: Any) -> Block:
    return value if isinstance(value, Block) else Block([[value]], 1, 1, False, True)


def element(block: Block, row: int, column: int) -> Any:
    """A single row or column is repeated, and beyond the block's edge is #N/A."""
    row, column = row * (block.height > 1), column * (block.width > 1)
    if row >= block.height or column >= block.width:
        return NA
    return block.rows[row][column] if row < len(block.rows) and column < len(block.rows[row]) else None


def first(value: Any) -> Any:
    return element(value, 0, 0) if isinstance(value, Block) else value


def rows_of(block: Block) -> Rows:
    require_room(block.height, block.width)
    return full_rows(block)


def require_room(height: int, width: int, most: int = _MOST_CELLS) -> None:
    if height * width > most:
        raise Unsupported(f"an array of {height:,} by {width:,} cells is too large to calculate")


def without_idle_rows(block: Block, is_sum: bool) -> Block:
    """For a sum or an extreme of arithmetic on whole columns: all but one of the rows alike, where they add nothing."""
    alike = block.memo.get(_ALIKE_FROM, block.height)
    if alike + 1 >= block.height or (is_sum and any(type(value) is float and value for value in block.rows[alike])):
        return block
    return Block(block.rows[: alike + 1], block.height, block.width, False)


def _row(block: Block, row: int, width: int) -> Sequence[Any]:
    if row < len(block.rows) and len(block.rows[row]) == width:
        return block.rows[row]
    return [element(block, row, column) for column in range(width)]


def lifted(operation: Callable[..., Any], arguments: Sequence[Any], spread: Sequence[int] | None = None) -> Block:
    """One call for each element of the arrays among the arguments, or of those at the positions in `spread`."""
    if spread is None:
        spread = [at for at, argument in enumerate(arguments) if isinstance(argument, Block)]
    blocks = [arguments[at] for at in spread]
    height, width = max(block.height for block in blocks), max(block.width for block in blocks)
    require_room(height, width)
    alike = max(
        block.memo.get(_ALIKE_FROM, len(block.rows)) if block.height == height else block.height for block in blocks
    )
    require_room(min(height, alike), width, 2 * MAX_ARRAY_CELLS)
    lines: list[Any] = [repeat(argument) for argument in arguments]
    rows = []
    for row in range(min(height, alike + 1)):
        for at in spread:
            lines[at] = _row(arguments[at], row, width)
        rows.append(list(map(operation, *lines)))
    result = array(rows + rows[-1:] * (height - len(rows)))
    result.memo[_ALIKE_FROM] = alike
    return result
