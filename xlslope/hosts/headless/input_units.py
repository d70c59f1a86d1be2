"""The units given with a workbook's inputs, against the set that the workbook is in."""

import contextlib
from collections.abc import Iterator, Mapping
from functools import cached_property

from xlslope.cells import values
from xlslope.cells.slope_block import read_section
from xlslope.cells.unit_sets import USUAL_SETS, listed, require_one_unit_set, require_units_of, with_dimensions
from xlslope.cells.units import Kind, Unit, bracketed, scan
from xlslope.cells.values import Cell
from xlslope.cells.variables_table import PROPERTIES
from xlslope.errors import InputError, located
from xlslope.hosts.headless.inputs import Input, input_names
from xlslope.hosts.headless.shown import Shown
from xlslope.hosts.headless.table_forms import Grid
from xlslope.stability.section import Section
from xlslope.workbook.addresses import Place
from xlslope.workbook.book import Book


def chosen_units(book: Book, target: Input, name: str, given: Cell) -> list[Unit]:
    """The units typed in an input's name or with its number, where the sheet shows none, or a choice."""
    place, remark = target.area.corner, "" if name == target.label else bracketed(name)
    present = book.sheet(place.sheet).constants.get((place.row, place.column))
    if not (remark or isinstance(given, str)):
        return []
    with located(target.label):
        if target.area.size > 1:
            if found := scan(remark)[0]:
                raise InputError(f"write {found[0].name} in the headers of the table's own file")
            return []
        shown = Shown.of(book, target.label, place)
        named = shown.check(remark)
        if named and named.name == "%" and "%" not in shown.text:
            raise InputError("write the % after the value, not in the name")
        is_quantity = isinstance(given, str) and shown.holds_a_number(present, given)
        typed = shown.number(values.clean(given))[1] if is_quantity else None
        if typed and named and not typed.equals(named):
            raise InputError(f"the name is in {named.name}, and the value in {typed.name}. Nothing is converted")
    return [unit for unit in (named, typed) if unit and len(shown.units) != 1]


class Form:
    """A workbook's single inputs, which show the set of units that it is in."""

    def __init__(self, book: Book) -> None:
        self.book = book

    @cached_property
    def _inputs(self) -> list[tuple[str, Place, Shown]]:
        places = {name: area.corner for name, area in input_names(self.book).items() if area.size == 1}
        return [(name, place, Shown.of(self.book, name, place)) for name, place in places.items()]

    def _sections(self, changes: Mapping[Place, Cell]) -> Iterator[Section]:
        """The slope blocks among the inputs, as they will be."""
        for area in input_names(self.book).values():
            if area.height > 1 and area.width > 1:
                grid = Grid(self.book, area)
                for place, value in changes.items():
                    if place.sheet == area.sheet and area.holds(place.row, place.column):
                        grid.cells[place.row - area.top + 1, place.column - area.left] = value
                with contextlib.suppress(InputError):
                    yield read_section(grid.rows)

    def require_one_set(self, chosen: list[Unit], changes: Mapping[Place, Cell]) -> None:
        """`chosen` are a row's units for inputs beside which the sheet shows none, or a choice."""
        if not (units := with_dimensions(unit.name for unit in chosen)):
            return
        sets = require_one_unit_set(unit.name for unit in units)
        fixed = with_dimensions(shown.units[0].name for *_, shown in self._inputs if len(shown.units) == 1)
        if fixed and not any(map(sets[0].holds, fixed)):
            raise InputError(f"{listed(units)} does not go with the workbook's {listed(fixed)}. Nothing is converted")
        for section in self._sections(changes):
            for unit in units:
                require_units_of(section, unit)
        weights = [
            changes.get(place, self.book.sheet(place.sheet).constants.get((place.row, place.column)))
            for name, place, shown in self._inputs
            if shown.takes(Kind.UNIT_WEIGHT) or PROPERTIES.find(name) == "gamma"
        ]
        heaviest = max((weight for weight in weights if isinstance(weight, float)), default=None)
        # An input called gamma may be a load factor, whose size suits neither set.
        if heaviest and not sets[0].suits(heaviest) and any(one.suits(heaviest) for one in USUAL_SETS.values()):
            raise InputError(f"a unit weight of {heaviest:g} does not go with {listed(units)}. Nothing is converted")
