"""What-if data tables: the workbook is calculated again, as far as needed, for each value at the table's edges."""

from typing import Any

from xlslope.cells.values import Rows
from xlslope.hosts.headless.evaluator.compiler import Arguments, Code, Site, form
from xlslope.hosts.headless.evaluator.grid import Grid
from xlslope.hosts.headless.evaluator.references import on_ranges, one_area
from xlslope.hosts.headless.evaluator.values import REF, array, rows_of
from xlslope.workbook.addresses import Area, Place
from xlslope.workbook.book import Kind


@form("TABLE", 2, 2)
def _table(site: Site, nodes: Arguments) -> Code:
    def table(grid: Grid, *inputs: Any) -> Any:
        sheet, top, left, bottom, right = grid.task.area
        above, beside = Area(sheet, top - 1, left, top - 1, right), Area(sheet, top, left - 1, bottom, left - 1)
        along, down = (found and one_area(found).corner for found in inputs)
        if grid.task.kind is not Kind.DATA_TABLE or top == 1 or left == 1:
            return REF
        heads = rows_of(grid.block(above))[0] if along else []
        sides = [row[0] for row in rows_of(grid.block(beside))] if down else []
        rows: Rows
        if along and down:
            corner = Area.at(Place(sheet, top - 1, left - 1))
            rows = [[grid.what_if({along: head, down: side}, corner)[0][0] for head in heads] for side in sides]
        elif along:
            columns = [[row[0] for row in grid.what_if({along: head}, beside)] for head in heads]
            rows = [list(row) for row in zip(*columns, strict=True)]
        elif down:
            rows = [grid.what_if({down: side}, above)[0] for side in sides]
        else:
            return REF
        return array(rows)

    return on_ranges(site, nodes, table)
