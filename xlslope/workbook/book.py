"""What a workbook holds that bears on calculation: constants, formulas, names and tables."""

import datetime
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, NamedTuple

from xlslope.workbook.addresses import Area, Place, Position, moved, split_sheet
from xlslope.workbook.number_formats import is_date_format

MAX_ARRAY_CELLS = 2_000_000
_LAST_DATE = 2_900_000


class ErrorValue(str):
    """A cell's error, such as #N/A, as distinct from text that reads the same."""


class Kind(Enum):
    PLAIN = auto()
    SPILLING = auto()
    FIXED_ARRAY = auto()
    DATA_TABLE = auto()


class Formula(NamedTuple):
    """`written` is the text as it stands at `origin`, which for a shared formula is another cell.

    It has no leading equals sign. `area` is what the result filled when the file was saved.
    """

    written: str
    kind: Kind
    area: Area
    origin: Position

    @property
    def text(self) -> str:
        """The formula as its own cell shows it."""
        return moved(self.written, self.origin, (self.area.top, self.area.left))


@dataclass(frozen=True)
class Validation:
    """`type` and `operator` are the file's words. The formulas are as they stand at `origin`."""

    area: Area
    type: str
    operator: str
    formula1: str
    formula2: str
    stops: bool
    origin: Position


@dataclass(frozen=True)
class Style:
    number_format: str = "General"
    bold: bool = False
    locked: bool = True
    filled: bool = False


@dataclass(frozen=True)
class Table:
    name: str
    area: Area
    headers: list[str]
    has_header: bool
    has_totals: bool
    filtered: bool = False


@dataclass
class Sheet:
    """`stored` is what the formulas last gave. `filtered` is the range of the sheet's own AutoFilter."""

    name: str
    part: str = ""
    constants: dict[Position, Any] = field(default_factory=dict)
    formulas: dict[Position, Formula] = field(default_factory=dict)
    stored: dict[Position, Any] = field(default_factory=dict)
    styles: dict[Position, int] = field(default_factory=dict)
    merged: list[Area] = field(default_factory=list)
    validations: list[Validation] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    filtered: Area | None = None
    protected: bool = False

    @property
    def choices(self) -> list[tuple[Area, str]]:
        """The validation lists that refuse any other entry."""
        return [(rule.area, rule.formula1) for rule in self.validations if rule.type == "list" and rule.stops]


@dataclass(frozen=True)
class Name:
    name: str
    scope: str | None
    formula: str
    hidden: bool
    comment: str

    @property
    def label(self) -> str:
        return f"{self.scope}!{self.name}" if self.scope else self.name


@dataclass
class Book:
    """`sheets` and `names` are keyed in lower case, since formulas ignore case.

    `iteration` is the most rounds and the largest change, where circular references are allowed. `stale` says that
    the file itself disowns its stored values. `as_displayed` is Excel's "precision as displayed".
    """

    sheets: dict[str, Sheet] = field(default_factory=dict)
    names: dict[tuple[str | None, str], Name] = field(default_factory=dict)
    styles: list[Style] = field(default_factory=list)
    from_1904: bool = False
    iteration: tuple[int, float] | None = None
    manual: bool = False
    stale: bool = False
    as_displayed: bool = False
    saved_by: str = ""

    def sheet(self, name: str) -> Sheet:
        return self.sheets[name.lower()]

    def name(self, text: str, seen_from: str) -> Name | None:
        sheet, name = split_sheet(text)
        scope = (sheet or seen_from).lower()
        return self.names.get((scope, name.lower())) or self.names.get((None, name.lower()))

    def area(self, reference: str, seen_from: str = "") -> Area | None:
        sheet, cells = split_sheet(reference)
        known = self.sheets.get((sheet or seen_from).lower())
        return Area.parse(known.name, cells) if known else None

    def visible_names(self) -> list[Name]:
        return [name for name in self.names.values() if not name.hidden]

    def style(self, place: Place) -> Style:
        style = self.sheet(place.sheet).styles.get((place.row, place.column), 0)
        return self.styles[style] if style < len(self.styles) else Style()

    def is_calculated(self, area: Area) -> bool:
        return any(formula.area.overlaps(area) for formula in self.sheet(area.sheet).formulas.values())

    def date_text(self, place: Place, value: Any) -> str | None:
        """Year, month and day, where the cell shows its number as a date."""
        from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

        if not (
            isinstance(value, float) and 1 <= value < _LAST_DATE and is_date_format(self.style(place).number_format)
        ):
            return None
        return f"{from_excel(value, MAC_EPOCH if self.from_1904 else WINDOWS_EPOCH):%Y-%m-%d}"

    def serial(self, moment: datetime.date | datetime.time | datetime.timedelta) -> float:
        from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, to_excel

        return float(to_excel(moment, MAC_EPOCH if self.from_1904 else WINDOWS_EPOCH))
