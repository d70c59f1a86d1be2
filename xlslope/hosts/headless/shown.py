"""The unit that a workbook shows beside an input, and text read against it."""

import re
from dataclasses import dataclass

from xlslope.cells import notation, values
from xlslope.cells.option_names import SECONDS
from xlslope.cells.unit_sets import USUAL_SETS, with_dimensions
from xlslope.cells.units import Kind, Unit, bracketed, scan
from xlslope.cells.values import Cell
from xlslope.errors import InputError
from xlslope.workbook.addresses import Place
from xlslope.workbook.book import Book
from xlslope.workbook.captions import caption

# The names of inputs that are pure numbers, and of those that are fractions of g.
_RATIO = re.compile(r"(^|_)(cov|ru|kh|kv|fs|pf|samples|seed)(_|$)", re.IGNORECASE)
_SEISMIC = re.compile(r"(^|_)k[hv]$", re.IGNORECASE)


@dataclass(frozen=True)
class Shown:
    """What a sheet says of an input's unit: `text` such as `m or ft`, and the known `units` in it."""

    text: str = ""
    units: tuple[Unit, ...] = ()
    is_face: bool = False
    name: str = ""

    @classmethod
    def of(cls, book: Book, name: str, place: Place) -> "Shown":
        said = caption(book, book.sheet(place.sheet).constants, place)
        text = said.unit if scan(said.unit)[0] else bracketed(said.label).strip("()[]") or said.unit
        units, words = scan(text)[0], f"{name} {said.label}".casefold()
        is_angle = any(unit.kind is Kind.ANGLE for unit in units) if units else "angle" in words
        return cls(text, units, is_angle and not re.search("fric|phi|φ|delta|δ", words), name)

    def takes(self, kind: Kind) -> bool:
        return any(unit.kind is kind for unit in self.units)

    def holds_a_number(self, present: Cell, text: str) -> bool:
        """A blank input does if the text is a quantity, and the sheet shows a unit."""
        if present is None and self.units:
            return bool(notation.split_quantity(text)[1] or notation.face_parts(text) or values.looks_numeric(text))
        return isinstance(present, float)

    def check(self, remark: str) -> Unit | None:
        """The unit in a header or a cell, which must be one that the sheet shows."""
        found, strange = scan(remark)
        if values.key(remark) and values.key(remark) == values.key(self.text):
            return found[0] if len(found) == 1 else None
        if self.text in SECONDS and remark and values.key(remark) not in SECONDS:
            raise InputError(f"the workbook takes this input in seconds, not {remark.strip('()[]')}")
        if _SEISMIC.search(self.name) and values.key(remark) == "g":
            return None
        if strange:
            raise InputError(f"the unit '{strange[0]}' is not known. If it is a remark, move it to a note")
        for unit in found:
            if any(unit.equals(other) or unit.name == other.name for other in self.units):
                continue
            if unit.kind is Kind.ANGLE and unit.size != 1:
                raise InputError(f"angles must be in degrees, not {unit.name}")
            if self.units:
                raise InputError(f"the workbook takes this input in {self.text}, not {unit.name}. Nothing is converted")
            if _RATIO.search(self.name) and unit.name != "%":
                raise InputError(f"this input is a pure number, and cannot be in {unit.name}")
            is_usual = with_dimensions([unit.name]) and any(one.holds(unit) for one in USUAL_SETS.values())
            if not (is_usual or unit.kind is Kind.ANGLE or unit.name == "%"):
                raise InputError(f"the workbook does not show that this input is in {unit.name}. Nothing is converted")
        return found[0] if found else None

    def number(self, text: str) -> tuple[Cell, Unit | None]:
        """Text for a cell of numbers, less any unit. A face such as 2H:1V becomes degrees."""
        if self.is_face and (notation.face_parts(text) or "%" in text):
            return notation.face_angle(text), None
        if "+" in text and self.takes(Kind.LENGTH) and (station := notation.station(text)):
            return station[0], None
        if "%" in text and values.looks_numeric(text) and self.units:
            self.check("%")
        digits, remark = notation.split_quantity(text)
        return digits, self.check(remark)
