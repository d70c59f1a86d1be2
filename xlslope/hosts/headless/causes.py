"""Why a cell holds an error: its own message, or that of the cell where the error began."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from xlslope.cells.values import Rows, as_rows
from xlslope.errors import InputError, XlslopeError
from xlslope.workbook.addresses import Area, Place, Position
from xlslope.workbook.book import ErrorValue

TRY_LIBREOFFICE = ". Try --engine libreoffice"
# Each kind of error, and what it usually means.
ERRORS = {
    "Value": ("#VALUE!", "a value in the formula is of the wrong kind, such as text where a number is needed"),
    "Div": ("#DIV/0!", "the formula divides by zero or by an empty cell"),
    "Na": ("#N/A", "a lookup found nothing, or a value is not available"),
    "Num": ("#NUM!", "the formula has no finite result for these numbers"),
    "Ref": ("#REF!", "the formula refers to a cell or sheet that does not exist"),
    "Name": ("#NAME?", "the formula uses a name that is not defined"),
    "Null": ("#NULL!", "two ranges in the formula do not meet"),
    "Spill": ("#SPILL!", "another formula's result is in the way of this one"),
    "Calc": ("#CALC!", "the result is an empty array"),
    "Circ": ("#CIRC!", "the formula depends on its own result"),
    "NImpl": ("#NAME?", "the formula uses a feature that xlslope cannot calculate"),
    "Error": ("#NAME?", "xlslope cannot calculate the formula"),
}


class Unsupported(InputError):
    """A formula that only a spreadsheet program can calculate, or none can. IFERROR cannot hide it."""

    def __init__(self, message: str, cell_error: str = "#NAME?") -> None:
        super().__init__(message)
        self.cell_error = cell_error


@dataclass(frozen=True)
class Fault:
    """A `passed_on` fault may only echo an error among the inputs."""

    error: str
    message: str
    passed_on: bool = False

    @classmethod
    def of(cls, error: XlslopeError, arguments: Sequence[Any]) -> "Fault":
        cells = (cell for argument in arguments for row in as_rows(argument) for cell in row)
        echoes = any(isinstance(cell, ErrorValue) and cell in str(error) for cell in cells)
        return cls(error.cell_error, str(error), passed_on=echoes)

    @classmethod
    def of_engine(cls, kind: str) -> "Fault":
        return cls(*ERRORS.get(kind, ERRORS["Error"]), passed_on=True)


@dataclass(frozen=True)
class _Failed:
    error: str
    fault: Fault
    reads: Sequence[Area] = ()


def _usual(error: str) -> Fault:
    return Fault.of_engine(next((kind for kind, (text, _) in ERRORS.items() if text == error), "Value"))


class Causes:
    def __init__(self, constants: Mapping[str, Mapping[Position, Any]]) -> None:
        self.failed = {
            Place(sheet, *position): _Failed(value, Fault(value, f"the cell holds {value} as a value"))
            for sheet, cells in constants.items()
            for position, value in cells.items()
            if isinstance(value, ErrorValue)
        }
        self._by_formula: dict[Place, list[Place]] = {}
        self._origins: dict[Place, Place] = {}

    def record(self, corner: Place, rows: Rows, fault: Fault | None, reads: Sequence[Area]) -> None:
        """A formula's latest result, in place of any earlier one."""
        self._origins.clear()
        for place in self._by_formula.pop(corner, ()):
            self.failed.pop(place, None)
        for down, row in enumerate(rows):
            for across, value in enumerate(row):
                if isinstance(value, ErrorValue):
                    place = Place(corner.sheet, corner.row + down, corner.column + across)
                    self.add(corner, place, value, fault or _usual(value), reads)

    def add(self, corner: Place, place: Place, error: str, fault: Fault, reads: Sequence[Area]) -> None:
        self.failed[place] = _Failed(error, fault, reads)
        self._by_formula.setdefault(corner, []).append(place)

    def _failed_input(self, error: str, reads: Sequence[Area]) -> Place | None:
        found: list[Place] = []
        for area in reads:
            if area.size < len(self.failed):
                found += [place for at in area.positions() if (place := Place(area.sheet, *at)) in self.failed]
            else:
                found += sorted(at for at in self.failed if at.sheet == area.sheet and area.holds(at.row, at.column))
        return min(found, key=lambda place: self.failed[place].error != error, default=None)

    def origin(self, place: Place) -> Place:
        """The cell where this cell's error began."""
        path = {place: None}
        while place not in self._origins and (failed := self.failed[place]).fault.passed_on:
            earlier = self._failed_input(failed.error, failed.reads)
            if earlier is None or earlier in path:
                break
            path[place := earlier] = None
        origin = self._origins.get(place, place)
        self._origins.update(dict.fromkeys(path, origin))
        return origin

    def of_cell(self, place: Place) -> str:
        origin = self.origin(place)
        message = self.failed[origin].fault.message
        return message if origin == place else f"{origin}: {message}"

    def of_argument(self, error: str, fault: Fault | None, reads: Sequence[Area]) -> str:
        """For XLSLOPE_WHY, whose argument is a reference or any other expression."""
        if (fault is None or fault.passed_on) and (place := self._failed_input(error, reads)):
            return self.of_cell(place)
        return (fault or _usual(error)).message


class Tracer:
    """Follows errors through formulas by their identity, since operators and functions pass on the very same object.

    `own` are those that the formula being calculated has raised, each with the error that it echoes.
    """

    def __init__(self, causes: Causes) -> None:
        self.causes = causes
        self.own: dict[int, tuple[ErrorValue, Fault, ErrorValue | None]] = {}
        self._in_cells = {id(failed.error): (failed.error, place) for place, failed in causes.failed.items()}

    def raised(self, fault: Fault, echoes: ErrorValue | None = None) -> ErrorValue:
        error = ErrorValue(fault.error)
        self.own[id(error)] = error, fault, echoes
        return error

    def cause(self, error: ErrorValue) -> tuple[Fault, list[Area]]:
        """The fault, and the cells that it may have come from."""
        if id(error) in self._in_cells:
            return _usual(error), [Area.at(self._in_cells[id(error)][1])]
        if id(error) not in self.own:
            return _usual(error), []
        _, fault, echoed = self.own[id(error)]
        if echoed is None:
            return fault, []
        inner, sources = self.cause(echoed)
        return replace(inner, error=fault.error) if id(echoed) in self.own else fault, sources

    def settle(self, corner: Place, rows: Rows) -> None:
        """Records the errors of a formula's result, and makes each of them its cell's own."""
        causes: dict[int, tuple[ErrorValue, Fault, list[Area]]] = {}
        for down, row in enumerate(rows):
            for across, value in enumerate(row if ErrorValue in map(type, row) else ()):
                if type(value) is ErrorValue:
                    if id(value) not in causes:
                        causes[id(value)] = value, *self.cause(value)
                    place = Place(corner.sheet, corner.row + down, corner.column + across)
                    row[across] = error = ErrorValue(value)
                    self._in_cells[id(error)] = error, place
                    self.causes.add(corner, place, error, *causes[id(value)][1:])
