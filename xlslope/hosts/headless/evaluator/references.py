"""Functions and operators that give a range. None reads the range that it starts from."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from xlslope.hosts.headless import functions
from xlslope.hosts.headless.causes import Unsupported
from xlslope.hosts.headless.evaluator.compiler import Arguments, Code, Facts, Site, constant, form
from xlslope.hosts.headless.evaluator.grid import Grid
from xlslope.hosts.headless.evaluator.syntax import INTERSECTION, SPAN, UNION, Call, Node, Range, Word, parse
from xlslope.hosts.headless.evaluator.values import NA, NULL, REF, VALUE, Areas, array, as_block, element, first
from xlslope.hosts.headless.functions.conversions import to_bool, to_number, to_text
from xlslope.hosts.headless.functions.declaration import Block, CellError
from xlslope.workbook.addresses import LAST_COLUMN, LAST_ROW, Area, column_letters
from xlslope.workbook.book import ErrorValue

_R1C1 = re.compile(r"(R(\[-?\d+\]|\d*))?(C(\[-?\d+\]|\d*))?", re.IGNORECASE)


def parts_of(found: Any) -> tuple[Area, ...]:
    if type(found) is Area:
        return (found,)
    if type(found) is Areas:
        return found.parts
    raise CellError(found if type(found) is ErrorValue else VALUE)


def one_area(found: Any) -> Area:
    if len(parts := parts_of(found)) > 1:
        raise CellError(VALUE)
    return parts[0]


def on_ranges(site: Site, nodes: Arguments, operation: Callable[..., Any]) -> Code:
    """`operation` takes the grid, and each argument unread."""
    codes = [site.any(node) for node in nodes]

    def run(grid: Grid) -> Any:
        try:
            return operation(grid, *[code(grid) for code in codes])
        except CellError as problem:
            return grid.caught(problem)

    return run


@form(SPAN, 2, 2)
def _span(site: Site, nodes: Arguments) -> Code:
    def span(_: Grid, start: Any, end: Any) -> Any:
        sheets, tops, lefts, bottoms, rights = zip(*parts_of(start), *parts_of(end), strict=True)
        return Area(sheets[0], min(tops), min(lefts), max(bottoms), max(rights)) if len({*sheets}) == 1 else VALUE

    return on_ranges(site, nodes, span)


@form(UNION, 2, 8192)
def _union(site: Site, nodes: Arguments) -> Code:
    return on_ranges(site, nodes, lambda _, *found: Areas(tuple(part for each in found for part in parts_of(each))))


@form(INTERSECTION, 2, 2)
def _intersection(site: Site, nodes: Arguments) -> Code:
    def common(_: Grid, one: Any, other: Any) -> Any:
        found = tuple(
            Area(a.sheet, max(a.top, b.top), max(a.left, b.left), min(a.bottom, b.bottom), min(a.right, b.right))
            for a in parts_of(one)
            for b in parts_of(other)
            if a.overlaps(b)
        )
        return Areas(found) if len(found) > 1 else found[0] if found else NULL

    return on_ranges(site, nodes, common)


@form("SINGLE", 1, 1)
def _single(site: Site, nodes: Arguments) -> Code:
    def single(grid: Grid, found: Any) -> Any:
        if type(found) is not Area:
            return grid.corner(found)
        row = found.top if found.height == 1 else grid.row
        column = found.left if found.width == 1 else grid.column
        return Area(found.sheet, row, column, row, column) if found.holds(row, column) else VALUE

    return on_ranges(site.as_array, nodes, single)


@form("ANCHORARRAY", 1, 1)
def _spill(site: Site, nodes: Arguments) -> Code:
    def spill(grid: Grid, found: Any) -> Any:
        anchor = one_area(found).corner
        value = grid.cell(*anchor)
        area = grid.spills.get(anchor)
        return value if type(value) is ErrorValue and (area is None or area.size == 1) else area or REF

    return on_ranges(site, nodes, spill)


def _part(source: Area | Block, row: int, column: int) -> Any:
    """Counted from 1. With 0, every row or column."""
    if row < 0 or column < 0:
        return VALUE
    if row > source.height or column > source.width:
        return REF
    rows = range(row - 1, row) if row else range(source.height)
    columns = range(column - 1, column) if column else range(source.width)
    if isinstance(source, Area):
        top, left = source.top, source.left
        return Area(source.sheet, top + rows[0], left + columns[0], top + rows[-1], left + columns[-1])
    if len(rows) * len(columns) == 1:
        return element(source, rows[0], columns[0])
    return array([[element(source, down, across) for across in columns] for down in rows])


@form("INDEX", 2, 4)
def _index(site: Site, nodes: Arguments) -> Code:
    whole, numbers = site.as_array.any(nodes[0]), [site.value(node) for node in nodes[1:]]

    def index(grid: Grid) -> Any:
        found = whole(grid)
        if type(found) is ErrorValue:
            return found
        sources = parts_of(found) if type(found) in (Area, Areas) else (as_block(grid.values(found)),)

        def pick(*given: Any) -> Any:
            row, column, which = [*(int(to_number(number)) for number in given), 0, 0][:3]
            if not 0 < (which := which or 1) <= len(sources):
                return REF
            source = sources[which - 1]
            if len(given) == 1 and source.height == 1:
                row, column = 0, row
            elif len(given) == 1 and row and source.width > 1 and isinstance(source, Area):
                return REF
            return _part(source, row, column)

        given = [number(grid) for number in numbers]
        picked = grid.each(pick, *given)
        return grid.values(picked) if isinstance(picked, Block) else picked

    return index


def _size(given: Any) -> int:
    number = to_number(given)
    return int(number) or (number > 0) - (number < 0)


@form("OFFSET", 3, 5)
def _offset(site: Site, nodes: Arguments) -> Code:
    start, numbers = site.any(nodes[0]), [site.value(node) for node in nodes[1:]]
    has_height, has_width = (len(nodes) > at and nodes[at] is not None for at in (3, 4))

    def offset(found: Any, down: Any, across: Any, height: Any = None, width: Any = None) -> Any:
        area = one_area(found)
        top, left = area.top + int(to_number(down)), area.left + int(to_number(across))
        height = _size(height) if has_height else area.height
        width = _size(width) if has_width else area.width
        # A negative size reaches up or to the left.
        top, left = min(top, top + height + 1), min(left, left + width + 1)
        bottom, right = top + abs(height) - 1, left + abs(width) - 1
        fits = 0 < top <= bottom <= LAST_ROW and 0 < left <= right <= LAST_COLUMN
        return Area(area.sheet, top, left, bottom, right) if fits else REF

    return lambda grid: grid.each(offset, start(grid), *[number(grid) for number in numbers])


def _from_r1c1(text: str, row: int, column: int) -> str:
    def number(written: str, own: int) -> int:
        return own + int(written[1:-1]) if "[" in written else int(written or own)

    sheet, mark, cells = text.rpartition("!")
    corners = []
    for corner in cells.split(":"):
        if not corner or (match := _R1C1.fullmatch(corner)) is None:
            return "" if Area.parse("", cells) else text
        if match[3] and (across := number(match[4], column)) < 1:
            return ""
        corners.append((column_letters(across) if match[3] else "") + (str(number(match[2], row)) if match[1] else ""))
    return f"{sheet}{mark}{corners[0]}:{corners[-1]}"


def _is_reference(node: Node | None) -> bool:
    if isinstance(node, Call):
        return node.name in (SPAN, "ANCHORARRAY") and all(map(_is_reference, node.arguments))
    return isinstance(node, Range | Word)


@form("INDIRECT", 1, 2)
def _indirect(site: Site, nodes: Arguments) -> Code:
    text, style = site.value(nodes[0]), site.value(nodes[1]) if len(nodes) > 1 else constant(True)

    def indirect(grid: Grid) -> Any:
        def look_up(written: Any, is_a1: Any) -> Any:
            written = to_text(written) if to_bool(is_a1) else _from_r1c1(to_text(written), grid.row, grid.column)
            try:
                node = parse(written, (grid.row, grid.column))
            except Unsupported:
                return REF
            found = (
                replace(site, facts=Facts(), variables=frozenset(), within=None).any(node)(grid)
                if _is_reference(node)
                else REF
            )
            return found if type(found) is Area else REF

        return grid.each(look_up, text(grid), style(grid))

    return indirect


@form("XLOOKUP", 3, 6)
def _xlookup(site: Site, nodes: Arguments) -> Code:
    value, among, results = site.value(nodes[0]), site.as_array.any(nodes[1]), site.as_array.any(nodes[2])
    missing = site.any(nodes[3]) if len(nodes) > 3 and nodes[3] is not None else constant(NA)
    given_modes = zip([*nodes[4:], None, None], (0.0, 1.0), strict=False)
    modes = [constant(usual) if node is None else site.value(node) for node, usual in given_modes]
    xmatch = functions.find("XMATCH")
    assert xmatch

    def xlookup(grid: Grid) -> Any:
        keys, source = grid.whole(among(grid)), results(grid)
        if type(source) is ErrorValue:
            return source
        source = source if type(source) is Area else grid.whole(source)
        is_down = keys.width == 1 and keys.height == source.height

        def look_up(wanted: Any, *how: Any) -> Any:
            if type(wanted) is ErrorValue:
                return wanted
            if keys.is_single and type(first(keys)) is ErrorValue:
                return first(keys)
            if not is_down and (keys.height > 1 or keys.width != source.width):
                return VALUE
            try:
                at = xmatch.run(wanted, keys, *map(to_number, how))
            except CellError as problem:
                if problem.error != NA:
                    raise
                at = NA
            if type(at) is ErrorValue:
                return missing(grid) if at == NA else at
            return _part(source, int(at), 0) if is_down else _part(source, 0, int(at))

        picked = grid.each(look_up, value(grid), *[mode(grid) for mode in modes])
        return grid.values(picked) if isinstance(picked, Block) else picked

    return xlookup
