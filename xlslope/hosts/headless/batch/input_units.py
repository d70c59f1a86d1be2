"""The units in a table of rows, against those that the workbook shows beside its inputs."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from xlslope.cells import notation, values
from xlslope.cells.unit_sets import USUAL_SETS, listed, require_one_unit_set, with_dimensions
from xlslope.cells.units import Kind, Unit, bracketed, scan
from xlslope.cells.values import Cell
from xlslope.cells.variables_table import PROPERTIES
from xlslope.errors import InputError
from xlslope.hosts.headless.addresses import Place
from xlslope.hosts.headless.book import Book
from xlslope.hosts.headless.captions import caption
from xlslope.hosts.headless.inputs import input_names


@dataclass(frozen=True)
class Shown:
    """What a sheet says of an input's unit: `text` such as `m or ft`, and the known `units` in it."""

    text: str = ""
    units: tuple[Unit, ...] = ()
    is_face: bool = False

    @classmethod
    def of(cls, book: Book, name: str, place: Place) -> "Shown":
        said = caption(book, book.sheet(place.sheet).constants, place)
        text = said.unit if scan(said.unit)[0] else bracketed(said.label).strip("()[]") or said.unit
        units, words = scan(text)[0], f"{name} {said.label}".casefold()
        is_angle = any(unit.kind is Kind.ANGLE for unit in units) if units else "angle" in words
        return cls(text, units, is_angle and not re.search("fric|phi|φ|delta|δ", words))

    def takes(self, kind: Kind) -> bool:
        return any(unit.kind is kind for unit in self.units)

    def check(self, remark: str) -> Unit | None:
        """The unit in a header or a cell, which must be one that the sheet shows."""
        found, strange = scan(remark)
        if values.key(remark) and values.key(remark) == values.key(self.text):
            return found[0] if len(found) == 1 else None
        if strange:
            raise InputError(f"the unit '{strange[0]}' is not known. If it is a remark, move it to a note")
        for unit in found:
            if any(unit.equals(other) or unit.name == other.name for other in self.units):
                continue
            if unit.kind is Kind.ANGLE and unit.size != 1:
                raise InputError(f"angles must be in degrees, not {unit.name}")
            if self.units:
                raise InputError(f"the workbook takes this input in {self.text}, not {unit.name}. Nothing is converted")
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


class Form:
    """A workbook's single inputs, which show the set of units that it is in."""

    def __init__(self, book: Book) -> None:
        self.book = book

    @cached_property
    def _inputs(self) -> list[tuple[str, Place, Shown]]:
        places = {name: area.corner for name, area in input_names(self.book).items() if area.size == 1}
        return [(name, place, Shown.of(self.book, name, place)) for name, place in places.items()]

    def require_one_set(self, chosen: list[Unit], changes: Mapping[Place, Cell]) -> None:
        """`chosen` are a row's units for inputs beside which the sheet shows none, or a choice."""
        if not (units := with_dimensions(unit.name for unit in chosen)):
            return
        sets = require_one_unit_set(unit.name for unit in units)
        fixed = with_dimensions(shown.units[0].name for *_, shown in self._inputs if len(shown.units) == 1)
        if fixed and not any(map(sets[0].holds, fixed)):
            raise InputError(f"{listed(units)} does not go with the workbook's {listed(fixed)}. Nothing is converted")
        weights = [
            changes.get(place, self.book.sheet(place.sheet).constants.get((place.row, place.column)))
            for name, place, shown in self._inputs
            if shown.takes(Kind.UNIT_WEIGHT) or PROPERTIES.find(name) == "gamma"
        ]
        heaviest = max((weight for weight in weights if isinstance(weight, float)), default=None)
        # An input called gamma may be a load factor, whose size suits neither set.
        if heaviest and not sets[0].suits(heaviest) and any(one.suits(heaviest) for one in USUAL_SETS.values()):
            raise InputError(f"a unit weight of {heaviest:g} does not go with {listed(units)}. Nothing is converted")
