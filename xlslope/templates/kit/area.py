"""Rectangles of cells, and the formulas that read a result table."""

from dataclasses import dataclass

from openpyxl.utils import get_column_letter

from xlslope.cells.layout import WARNING

OFF, NONE = '"off"', '"–"'
_SPARE_ROWS = 100


def kept(cell: object) -> str:
    """A blank stays blank, where a bare reference would make it 0."""
    return f'IF({cell}="","",{cell})'


def switched(on: str, formula: str) -> str:
    return f"IF({on},{formula},{OFF})" if on else formula


@dataclass(frozen=True)
class Area:
    """Formats as its absolute address, sheet included, so it can stand in the text of a formula."""

    sheet: str
    row: int
    column: int
    height: int = 1
    width: int = 1

    def _address(self, anchor: str) -> str:
        corners = ((self.column, self.row), (self.column + self.width - 1, self.row + self.height - 1))
        return ":".join(dict.fromkeys(f"{anchor}{get_column_letter(c)}{anchor}{r}" for c, r in corners))

    @property
    def local(self) -> str:
        return self._address("")

    @property
    def fixed(self) -> str:
        return self._address("$")

    def __str__(self) -> str:
        return f"{self.sheet}!{self.fixed}"

    def at(self, row: int, column: int, height: int = 1, width: int = 1) -> "Area":
        return Area(self.sheet, self.row + row, self.column + column, height, width)

    def strip(self, column: int, width: int = 1) -> "Area":
        return self.at(0, column, self.height, width)

    @property
    def first(self) -> "Area":
        return self.at(0, 0)

    @property
    def below(self) -> "Area":
        """Where the end of a list lands that is pasted in and is too long."""
        return self.at(self.height, 0, _SPARE_ROWS, self.width)

    @property
    def body(self) -> "Area":
        """All but the header row."""
        return self.at(1, 0, self.height - 1, self.width)


@dataclass(frozen=True)
class Spill(Area):
    """The room under a function that spills a labelled table. It is calculated only while `on` is true."""

    on: str = ""

    def _found(self, label: str, column: int) -> str:
        return f'VLOOKUP("{label}",{self},{column + 1},FALSE)'

    def lookup(self, label: str, column: int = 1) -> str:
        return switched(self.on, self._found(label, column))

    def optional(self, label: str, column: int = 1) -> str:
        """A row that the table leaves out when it has no value."""
        return switched(self.on, f"IF(ISERROR({self.first}),{self.first},IFERROR({self._found(label, column)},{NONE}))")

    def cell(self, row: object, column: int) -> str:
        """By position. After an error the room is empty, and would read as 0."""
        return f"IF(ISERROR({self.first}),{self.first},INDEX({self},1+{row},{column + 1}))"

    def of_variable(self, number: object, column: int) -> str:
        """From the row of the first, second, … variable of a reliability table."""
        return switched(self.on, f'INDEX({self},MATCH("variable",{self.strip(0)},0)+{number},{column + 1})')

    @property
    def warnings(self) -> str:
        """The table's warnings as one text. They are its last rows."""
        start = f'MATCH("{WARNING}",{self.strip(0)},0)'
        tail = f"INDEX({self.strip(1)},{start}):{self.at(self.height - 1, 1)}"
        return f'IF(ISNUMBER({start}),_xlfn.TEXTJOIN(" ",TRUE,{tail}),"")'
