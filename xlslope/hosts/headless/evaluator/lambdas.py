"""LET, LAMBDA and the functions that take one."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from xlslope.hosts.headless.evaluator.compiler import Arguments, Code, Site, constant, form, refusal, variable_name
from xlslope.hosts.headless.evaluator.grid import Grid
from xlslope.hosts.headless.evaluator.references import on_ranges
from xlslope.hosts.headless.evaluator.syntax import INVOKE, Word
from xlslope.hosts.headless.evaluator.values import (
    CALC,
    VALUE,
    Lambda,
    array,
    as_block,
    first,
    lifted,
    require_room,
    rows_of,
)
from xlslope.hosts.headless.functions.conversions import to_number
from xlslope.hosts.headless.functions.declaration import SKIPPED, Block, CellError
from xlslope.workbook.addresses import Area
from xlslope.workbook.book import MAX_ARRAY_CELLS, ErrorValue


def _variables(nodes: Arguments) -> list[str] | None:
    names = [variable_name(node.text) for node in nodes if isinstance(node, Word)]
    return names if len(names) == len(nodes) else None


@form("LET", 3)
def _let(site: Site, nodes: Arguments) -> Code:
    if (names := _variables(nodes[:-1:2])) is None or len(nodes) % 2 == 0:
        return refusal("LET takes pairs of a name and a value, and then a calculation")
    bindings = []
    for name, node in zip(names, nodes[1::2], strict=True):
        bindings.append((name, site.as_array.any(node)))
        site = replace(site, variables=site.variables | {name})
    body = site.as_array.any(nodes[-1])

    def let(grid: Grid) -> Any:
        outer = grid.scope
        try:
            for name, code in bindings:
                grid.scope = grid.scope | {name: code(grid)}
            return body(grid)
        finally:
            grid.scope = outer

    return let


@form("LAMBDA", 1)
def _lambda(site: Site, nodes: Arguments) -> Code:
    if (names := _variables(nodes[:-1])) is None:
        return refusal("LAMBDA takes the names of its parameters, and then a calculation")
    body = replace(site, variables=site.variables | {*names}, is_array=True, in_array=True).any(nodes[-1])
    return lambda grid: Lambda(names, body, grid.scope)


def _invoke(grid: Grid, function: Any, *given: Any) -> Any:
    if type(function) is not Lambda or len(given) > len(function.parameters):
        raise CellError(function if type(function) is ErrorValue else VALUE)
    outer, names = grid.scope, function.parameters
    grid.scope = function.scope | dict.fromkeys(names, SKIPPED) | dict(zip(names, given, strict=False))
    try:
        return function.body(grid)
    finally:
        grid.scope = outer


@form(INVOKE, 1)
def _call(site: Site, nodes: Arguments) -> Code:
    def call(grid: Grid, *given: Any) -> Any:
        return _invoke(grid, *(SKIPPED if node is None else value for node, value in zip(nodes, given, strict=True)))

    return on_ranges(site.as_array, nodes, call)


@form("ISOMITTED", 1, 1)
def _isomitted(site: Site, nodes: Arguments) -> Code:
    return constant(True) if nodes[0] is None else on_ranges(site, nodes, lambda _, found: found is SKIPPED)


def _one(grid: Grid, function: Any, *given: Any) -> Any:
    """An array cannot hold arrays."""
    if type(function) is Lambda and len(given) != len(function.parameters):
        raise CellError(VALUE)
    found = grid.values(_invoke(grid, function, *given))
    return CALC if type(found) is Block and found.height * found.width > 1 else first(found)


def _helper(name: str, least: int, most: int) -> Callable[[Callable[..., Any]], Any]:
    return lambda run: form(name, least, most)(lambda site, nodes: on_ranges(site.as_array, nodes, run))


@_helper("MAP", 2, 255)
def _map(grid: Grid, *given: Any) -> Any:
    return lifted(lambda *values: _one(grid, given[-1], *values), [as_block(grid.values(each)) for each in given[:-1]])


@_helper("REDUCE", 3, 3)
def _reduce(grid: Grid, total: Any, values: Any, function: Any) -> Any:
    for row in rows_of(grid.whole(values)):
        for value in row:
            total = _invoke(grid, function, total, value)
    return total


@_helper("SCAN", 3, 3)
def _scan(grid: Grid, total: Any, values: Any, function: Any) -> Any:
    rows = rows_of(grid.whole(values))
    return array([[total := _one(grid, function, total, value) for value in row] for row in rows])


@_helper("BYROW", 2, 2)
def _byrow(grid: Grid, values: Any, function: Any) -> Any:
    lines: list[Any]
    if type(values) is Area:
        lines = [values._replace(top=row, bottom=row) for row in range(values.top, values.bottom + 1)]
    else:
        lines = [array([row]) for row in rows_of(grid.whole(values))]
    return array([[_one(grid, function, line)] for line in lines])


@_helper("BYCOL", 2, 2)
def _bycol(grid: Grid, values: Any, function: Any) -> Any:
    lines: list[Any]
    if type(values) is Area:
        lines = [values._replace(left=column, right=column) for column in range(values.left, values.right + 1)]
    else:
        lines = [array([[value] for value in column]) for column in zip(*rows_of(grid.whole(values)), strict=True)]
    return array([[_one(grid, function, line) for line in lines]])


@_helper("MAKEARRAY", 3, 3)
def _makearray(grid: Grid, rows: Any, columns: Any, function: Any) -> Any:
    height, width = (int(to_number(grid.corner(size))) for size in (rows, columns))
    if height < 1 or width < 1:
        return VALUE
    require_room(height, width, MAX_ARRAY_CELLS)
    return array([[_one(grid, function, row + 1.0, column + 1.0) for column in range(width)] for row in range(height)])
