"""Why a cell holds an error: its own message, or that of the cell where the error began."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from xlslope.cells.values import Rows, as_rows
from xlslope.errors import XlslopeError
from xlslope.workbook.addresses import Area, Place, Position
from xlslope.workbook.book import ErrorValue

# By formualizer's name for the error.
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


@dataclass(frozen=True)
class Fault:
    """A `passed_on` fault may only echo an error among the inputs. IFERROR cannot hide a `binding` one."""

    error: str
    message: str
    passed_on: bool = False
    binding: bool = False

    @classmethod
    def of(cls, error: XlslopeError, arguments: Sequence[Any]) -> "Fault":
        cells = (cell for argument in arguments for row in as_rows(argument) for cell in row)
        echoes = any(isinstance(cell, ErrorValue) and cell in str(error) for cell in cells)
        return cls(error.cell_error, str(error), passed_on=echoes)

    @classmethod
    def of_engine(cls, kind: str, unknown_names: Sequence[str] = ()) -> "Fault":
        if kind == "Name" and unknown_names:
            return cls("#NAME?", f"the name {unknown_names[0]} is not defined. Text needs double quotes", True)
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
                    self.failed[place] = _Failed(value, fault or _usual(value), reads)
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
