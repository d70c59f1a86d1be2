"""Functions that calculate only the arguments that they choose."""

from collections.abc import Callable, Sequence
from typing import Any

from xlslope.hosts.headless.evaluator.compiler import Arguments, Code, Site, constant, form
from xlslope.hosts.headless.evaluator.grid import Grid
from xlslope.hosts.headless.evaluator.operators import negative
from xlslope.hosts.headless.evaluator.syntax import BRACKETS, NEGATIVE
from xlslope.hosts.headless.evaluator.values import NA, VALUE, first, lifted
from xlslope.hosts.headless.functions.conversions import compare, to_bool, to_number
from xlslope.hosts.headless.functions.declaration import Block, CellError
from xlslope.workbook.book import ErrorValue


@form(BRACKETS, 1, 1)
def _brackets(site: Site, nodes: Arguments) -> Code:
    return site.any(nodes[0])


@form(NEGATIVE, 1, 1)
def _negative(site: Site, nodes: Arguments) -> Code:
    operand = site.value(nodes[0])
    return lambda grid: grid.apply(negative, operand(grid))


def _branches(site: Site, nodes: Arguments) -> list[Code]:
    return [constant(0.0) if node is None else site.any(node) for node in nodes]


def _chosen(grid: Grid, selector: Any, choose: Callable[[Any], int], branches: Sequence[Code]) -> Any:
    """The branch that the selector chooses. An array chooses for each element, and only those branches are run."""
    if type(selector) is not Block or selector.height * selector.width == 1:
        try:
            choice = choose(first(selector))
        except CellError as problem:
            return grid.caught(problem)
        return branches[choice](grid)
    choices = grid.apply(choose, selector)
    used = sorted({choice for row in choices.rows for choice in row if type(choice) is int})
    values = [grid.values(branches[choice](grid)) for choice in used]
    return lifted(lambda choice, *found: found[used.index(choice)] if choice in used else choice, [choices, *values])


def _then_or_else(test: Any) -> int:
    return 0 if to_bool(test) else 1


@form("IF", 2, 3)
def _if(site: Site, nodes: Arguments) -> Code:
    test = site.as_formula.value(nodes[0])
    then, otherwise = branches = [*_branches(site, nodes[1:]), constant(False)][:2]

    def choose(grid: Grid) -> Any:
        if (found := test(grid)) is True:
            return then(grid)
        return otherwise(grid) if found is False else _chosen(grid, found, _then_or_else, branches)

    return choose


@form("CHOOSE", 2)
def _choose(site: Site, nodes: Arguments) -> Code:
    selector, branches = site.value(nodes[0]), _branches(site, nodes[1:])

    def index(value: Any) -> int:
        if not 1 <= (number := int(to_number(value))) <= len(branches):
            raise CellError(VALUE)
        return number - 1

    return lambda grid: _chosen(grid, selector(grid), index, branches)


def _first_that_holds(grid: Grid, test: Callable[[int], Any], branches: list[Code], last: Code, start: int = 0) -> Any:
    for at in range(start, len(branches)):
        if (found := test(at)) is not False:
            rest: list[Code] = [branches[at], lambda _, at=at: _first_that_holds(grid, test, branches, last, at + 1)]  # type: ignore[misc]
            return _chosen(grid, found, _then_or_else, rest)
    return last(grid)


@form("IFS", 2)
def _ifs(site: Site, nodes: Arguments) -> Code:
    tests, branches, last = [site.value(node) for node in nodes[::2]], _branches(site, nodes[1::2]), constant(NA)
    return lambda grid: _first_that_holds(grid, lambda at: grid.apply(to_bool, tests[at](grid)), branches, last)


@form("SWITCH", 3)
def _switch(site: Site, nodes: Arguments) -> Code:
    subject, branches = site.value(nodes[0]), _branches(site, nodes[2::2])
    cases = [site.value(node) for node in nodes[1::2][: len(branches)]]
    last = constant(NA) if len(nodes) % 2 else site.any(nodes[-1])

    def switch(grid: Grid) -> Any:
        value = subject(grid)
        return _first_that_holds(
            grid, lambda at: grid.apply(lambda a, b: compare(a, b) == 0, value, cases[at](grid)), branches, last
        )

    return switch


def _guard(site: Site, nodes: Arguments, catches: Callable[[Any], bool]) -> Code:
    attempt, fallback = site.value(nodes[0]), site.value(nodes[1])

    def guarded(grid: Grid) -> Any:
        if type(found := attempt(grid)) is not Block:
            return fallback(grid) if catches(found) else found
        if not any(catches(value) for row in found.rows for value in row):
            return found
        if found.height * found.width == 1:
            return fallback(grid)
        return lifted(lambda value, other: other if catches(value) else value, [found, fallback(grid)])

    return guarded


@form("IFERROR", 2, 2)
def _iferror(site: Site, nodes: Arguments) -> Code:
    return _guard(site, nodes, lambda value: type(value) is ErrorValue)


@form("IFNA", 2, 2)
def _ifna(site: Site, nodes: Arguments) -> Code:
    return _guard(site, nodes, lambda value: type(value) is ErrorValue and value == NA)
