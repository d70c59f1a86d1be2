"""A workbook: calculation sheets in front, and behind them the functions' own tables and the charts' data."""

from collections.abc import Sequence
from dataclasses import dataclass

from openpyxl import Workbook

from xlslope.templates.kit import styles
from xlslope.templates.kit.area import Area
from xlslope.templates.kit.package import packaged
from xlslope.templates.kit.panel import Panel, across
from xlslope.templates.kit.sheet import GRID, Sheet

TABLES, PLOT = "Tables", "Plot"
ROOM_FOR_WARNINGS = 8
_TABLE_WIDTHS = (22.7, *GRID[1:])
_TABLE_COLUMNS = 8
_ROWS_PER_PAGE = 60


@dataclass(frozen=True)
class Example:
    """Shows a published value only while the inputs are still those of the example."""

    unchanged: Area

    def __call__(self, value: float | str) -> str:
        shown = f'"{value}"' if isinstance(value, str) else f"{value:.10g}"
        return f'=IF({self.unchanged},{shown},"")'


class Book:
    def __init__(self, title: str) -> None:
        self.title, self.workbook = title, Workbook()
        self.workbook.remove(self.workbook.worksheets[0])
        for style in styles.named_styles():
            self.workbook.add_named_style(style)
        self._sheets: dict[str, Sheet] = {}
        self._messages: list[Area] = []
        self._page_top, self._plot_column = 0, 1

    def sheet(self, name: str, subtitle: str, widths: Sequence[float] = GRID, landscape: bool = False) -> Sheet:
        """The name is one word, so that formulas need not quote it."""
        if name not in self._sheets:
            sheet = self._sheets[name] = Sheet(self.workbook, name, widths)
            sheet.title_block(self.title, subtitle)
            sheet.set_up_page(landscape)
        return self._sheets[name]

    def table(self, title: str, formula: str, rows: int, columns: int = 2) -> Area:
        """A function's table, with its error or its warnings written out beside it."""
        sheet = self.sheet(TABLES, "Each function's whole table. The other sheets look their results up here.", _TABLE_WIDTHS)
        if sheet.last_row + rows + ROOM_FOR_WARNINGS - self._page_top > _ROWS_PER_PAGE:
            sheet.new_page()
            self._page_top = sheet.last_row
        panel = Panel(sheet, sheet.last_row + 1, 1, sheet.width)
        panel.heading(title)
        room = panel.take(rows + ROOM_FOR_WARNINGS)
        table = sheet.spill(room.strip(0, columns), formula)
        sheet.cells.conditional_formatting.add(table.local, styles.header_rule(f"$A{table.row}", "variable"))
        start = max(columns, _TABLE_COLUMNS)
        said = f"IF(ISERROR({table.first}),XLSLOPE_WHY({table.first}),{table.warnings})"
        self._messages.append(sheet.put(room.strip(start, sheet.width - start), f"={said}", styles.MESSAGE, merge=True))
        return table

    def plot_panel(self, title: str, columns: int) -> Panel:
        """Room for a chart's data."""
        if PLOT not in self._sheets:
            self._sheets[PLOT] = Sheet(self.workbook, PLOT, (12.7,) * 60)
        panel = Panel(self._sheets[PLOT], 1, self._plot_column, columns)
        self._plot_column += columns + 1
        panel.heading(title)
        return panel

    def plot_data(self, title: str, formula: str, rows: int, columns: int) -> Area:
        panel = self.plot_panel(title, columns)
        return panel.sheet.spill(panel.take(rows), formula)

    def example(self, *inputs: Area) -> Example:
        """Call it once the inputs are written."""
        numbers = [
            cell.value
            for area in inputs
            for row in self.workbook[area.sheet][area.first.local : area.at(area.height - 1, area.width - 1).local]
            for cell in row
            if isinstance(cell.value, int | float)
        ]
        squares, cells = sum(number**2 for number in numbers), ",".join(map(str, inputs))
        panel = self.plot_panel("Still the example?", 2)
        same = f"=IFERROR(ABS(SUMSQ({cells})/{squares:.15g}-1)<0.000000000001,FALSE)"
        return Example(panel.sheet.put(panel.take().first, same, styles.RAW))

    def warnings(self, sheet: Sheet, rows: int = 3) -> None:
        """The messages of every table. Call it last."""
        panel = across(sheet)
        panel.heading("Warnings and errors (each is also beside its table on the Tables sheet)")
        firsts = [message.first for message in self._messages]
        # A message that an earlier table gave is not repeated.
        fresh = [
            f'IF(OR({",".join(f"{cell}={earlier}" for earlier in firsts[:n])}),"",{cell})' if n else str(cell)
            for n, cell in enumerate(firsts)
        ]
        joined = self.plot_panel("Warnings", 2)
        text = joined.sheet.put(joined.take().first, f'=_xlfn.TEXTJOIN(" ",TRUE,{",".join(fresh)})', styles.RAW)
        sheet.define("warnings", panel.message(f'IF({text}="","None.",{text})', rows).first, "Warnings and errors")

    def unsolved(self) -> bytes:
        """The file, with no values yet."""
        for name in (TABLES, PLOT):
            if name in self._sheets:
                self.workbook.move_sheet(name, len(self._sheets))
                self._sheets[name].cells.sheet_properties.tabColor = "FF98A2B3"
        for name, sheet in self._sheets.items():
            if name == PLOT:
                sheet.set_up_page(landscape=True)
                sheet.cells.print_title_rows, sheet.cells.page_setup.fitToHeight = None, 1
            else:
                sheet.cells.print_area = sheet.area(1, 1, sheet.last_row, sheet.width).local
        self.workbook.properties.title, self.workbook.properties.creator = self.title, "xlslope"
        # A reader with no add-in must keep the stored values.
        self.workbook.calculation.fullCalcOnLoad = False
        return packaged(self.workbook)
