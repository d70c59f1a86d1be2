"""SUBTOTAL and AGGREGATE, which leave out hidden rows, errors and other subtotals."""

from typing import Any

from xlslope.hosts.headless import functions
from xlslope.hosts.headless.evaluator.compiler import Arguments, Code, Site, form
from xlslope.hosts.headless.evaluator.grid import Grid
from xlslope.hosts.headless.evaluator.references import parts_of
from xlslope.hosts.headless.evaluator.values import DIV, NUM, VALUE, Areas, References, lifted
from xlslope.hosts.headless.functions.conversions import to_number
from xlslope.hosts.headless.functions.declaration import Block, CellError
from xlslope.workbook.addresses import Area, Place
from xlslope.workbook.book import ErrorValue, Sheet

_OF_RANGES = ("AVERAGE", "COUNT", "COUNTA", "MAX", "MIN", "PRODUCT", "STDEV.S", "STDEV.P", "SUM", "VAR.S", "VAR.P")
_OF_RANGES_TOO = ("MEDIAN", "MODE.SNGL")
_WITH_A_RANK = ("LARGE", "SMALL", "PERCENTILE.INC", "QUARTILE.INC", "PERCENTILE.EXC", "QUARTILE.EXC")
_AGGREGATES = (*_OF_RANGES, *_OF_RANGES_TOO, *_WITH_A_RANK)


def _filtered_rows(sheet: Sheet) -> set[int]:
    """The file does not say why a row is hidden. In a filtered list, Excel puts it down to the filter."""
    lists = [area for area in (sheet.filtered, *(table.area for table in sheet.tables if table.filtered)) if area]
    return {row for row in sheet.hidden_rows if any(area.top <= row <= area.bottom for area in lists)}


def _is_subtotal(grid: Grid, place: Place) -> bool:
    job = grid.formulas.get(place)
    return job is not None and not job.task.shape.functions.isdisjoint(("SUBTOTAL", "AGGREGATE"))


def _kept(grid: Grid, found: Any, without_hidden: bool, without_subtotals: bool) -> list[Any]:
    if type(found) not in (Area, Areas):
        return [value for row in grid.whole(found).rows for value in row]
    kept = []
    for area in parts_of(found):
        sheet = grid.book.sheet(area.sheet)
        hidden = sheet.hidden_rows if without_hidden else _filtered_rows(sheet)
        for row, values in enumerate(grid.block(area).rows, area.top):
            for column, value in enumerate(() if row in hidden else values, area.left):
                if not (without_subtotals and _is_subtotal(grid, Place(area.sheet, row, column))):
                    kept.append(value)
    return kept


def _summary(name: str, values: list[Any], *rank: Any) -> Any:
    function = functions.find(name)
    assert function
    rows = [[value] for value in values or [None]]
    try:
        found = function.run(Block(rows, len(rows), 1, True), *map(to_number, rank))
    except (OverflowError, ZeroDivisionError) as problem:
        return NUM if isinstance(problem, OverflowError) else DIV
    return found if type(found) is ErrorValue else float(found) if found - found == 0 else NUM


@form("SUBTOTAL", 2)
def _subtotal(site: Site, nodes: Arguments) -> Code:
    which, ranges = site.value(nodes[0]), [site.any(node) for node in nodes[1:]]

    def subtotal(grid: Grid) -> Any:
        def total(number: Any, *found: Any) -> Any:
            hides, index = divmod(int(to_number(number)), 100)
            if hides not in (0, 1) or not 1 <= index <= len(_OF_RANGES):
                raise CellError(VALUE)
            return _summary(_OF_RANGES[index - 1], [v for each in found for v in _kept(grid, each, bool(hides), True)])

        given = [which(grid), *(code(grid) for code in ranges)]
        if References in map(type, given):
            return lifted(lambda *each: grid.apply(total, *each), given)
        return grid.apply(lambda number: total(number, *given[1:]), given[0])

    return subtotal


@form("AGGREGATE", 3)
def _aggregate(site: Site, nodes: Arguments) -> Code:
    which, how = site.value(nodes[0]), site.value(nodes[1])
    ranges = [site.as_array.any(nodes[2]), *(site.any(node) for node in nodes[3:])]

    def aggregate(grid: Grid) -> Any:
        given = [code(grid) for code in ranges]

        def total(number: Any, option: Any) -> Any:
            number, option = int(to_number(number)), int(to_number(option))
            if not (1 <= number <= len(_AGGREGATES) and 0 <= option <= 7):
                raise CellError(VALUE)
            name = _AGGREGATES[number - 1]
            if (has_rank := name in _WITH_A_RANK) and len(given) != 2:
                raise CellError(VALUE)
            sources = given[:1] if has_rank else given
            values = [value for each in sources for value in _kept(grid, each, bool(option & 1), option < 4)]
            values = [value for value in values if not (option & 2 and type(value) is ErrorValue)]
            if not has_rank:
                return _summary(name, values)
            rank = grid.values(given[1]) if site.in_array else grid.intersected(given[1])
            return grid.apply(lambda each: _summary(name, values, each), rank)

        return grid.apply(total, grid.corner(which(grid)), grid.corner(how(grid)))

    return aggregate
