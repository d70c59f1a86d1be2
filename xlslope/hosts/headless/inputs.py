"""Values given for a workbook's named inputs, read as the cells that take them expect."""

import contextlib
import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real
from pathlib import Path
from typing import Any

from xlslope import limits
from xlslope.cells import values
from xlslope.cells.files import read_csv
from xlslope.errors import InputError, located, unknown
from xlslope.hosts.headless.shown import Shown
from xlslope.hosts.headless.table_inputs import cell_for_cell, under_headers
from xlslope.workbook.addresses import Area, Place
from xlslope.workbook.book import MAX_ARRAY_CELLS, Book, Name
from xlslope.workbook.number_formats import is_date_format

MAX_TEXT_LENGTH = 32_767


@dataclass(frozen=True)
class Input:
    label: str
    area: Area


def _matching(book: Book, given: str) -> list[Name]:
    """An exact name wins over one that differs in spaces, underscores or a unit."""
    names, typed = book.visible_names(), values.clean(given).casefold()
    return (
        [name for name in names if name.label.casefold() == typed.replace("'", "")]
        or [name for name in names if name.name.casefold() == typed]
        or [name for name in names if values.key(name.name) == values.key(given)]
    )


def input_names(book: Book) -> dict[str, Area]:
    """The names of cells that no formula fills."""
    areas = {name.label: book.area(name.formula) for name in book.visible_names()}
    return {label: area for label, area in areas.items() if area and not book.is_calculated(area)}


def find_input(book: Book, given: str) -> Input:
    """A defined name, or an address with its sheet."""
    names = _matching(book, given)
    if len(names) > 1:
        raise InputError(f"'{given}' could be {' or '.join(name.label for name in names)}")
    label, area = (names[0].label, book.area(names[0].formula)) if names else (given, book.area(given.strip()))
    if area is None and not names:
        raise unknown("input", given, input_names(book))
    if area is None or book.is_calculated(area):
        raise InputError(f"{label} is calculated by the workbook, so it cannot be set")
    limits.require_count(f"cells in {label}", area.size, MAX_ARRAY_CELLS)
    return Input(label, Area.at(area.corner) if area in book.sheet(area.sheet).merged else area)


def _choices(book: Book, place: Place) -> Sequence[Any]:
    """The cell's validation list, where that is written out or is a range of constants."""
    source = next((text for area, text in book.sheet(place.sheet).choices if area.holds(place.row, place.column)), "")
    if source.startswith('"'):
        return [entry.strip() for entry in source[1:-1].replace('""', '"').split(",")]
    name = book.name(source, place.sheet)
    area = book.area(name.formula if name else source, place.sheet)
    if area is None or "$" not in (name.formula if name else source) or book.is_calculated(area):
        return ()
    return [value for position, value in book.sheet(area.sheet).constants.items() if area.holds(*position)]


def _chosen(given: Any, choices: Sequence[Any]) -> Any:
    for choice in choices:
        if values.looks_numeric(choice) and values.looks_numeric(given):
            if values.number(choice) == values.number(given):
                return values.number(choice)
        elif values.text(choice).casefold() == values.text(given).casefold():
            return {"TRUE": True, "FALSE": False}.get(choice, choice)
    raise unknown("choice", values.text(given), map(values.text, choices))


def _from_text(book: Book, target: Input, given: str, present: Any) -> Any:
    place = target.area.corner
    text, number_format = values.clean(given), book.style(place).number_format
    if is_date_format(number_format):
        with contextlib.suppress(ValueError):
            if "-" in text:
                return book.serial(datetime.datetime.fromisoformat(text).replace(tzinfo=None))
        if isinstance(present, float) and not text.isdigit():
            raise InputError(f"write the date '{text[:60]}' as year-month-day, such as 2030-01-31")
    if text.startswith("'") and not values.looks_numeric(text):
        return given.strip()[1:]
    shown = Shown.of(book, target.label, place)
    if shown.holds_a_number(present, text):
        digits, unit = shown.number(text)
        return values.number(f"{digits}%" if unit and unit.name == "%" and "%" not in shown.text else digits)
    if number_format != "@" and values.looks_numeric(text):
        if present is None and not re.match(r"0\d", text):
            return values.number(text)
        # In a cell that holds a label, 007 and 1.10 are labels too.
        with contextlib.suppress(InputError):
            if f"{values.number(text):.15g}" == text:
                return values.number(text)
    limits.require_count("characters", len(given), MAX_TEXT_LENGTH)
    return given.strip()


def _typed(book: Book, target: Input, given: Any, present: Any) -> Any:
    if values.is_blank(given):
        return None
    if error := values.error_value(given):
        raise InputError(f"the value is the error {error}")
    if choices := [choice for choice in _choices(book, target.area.corner) if not values.is_blank(choice)]:
        return _chosen(given, choices)
    if isinstance(present, bool) or (isinstance(given, bool) and not isinstance(present, float)):
        return values.yes_no(given)
    if isinstance(given, Real):
        return values.number(given)
    return _from_text(book, target, str(given), present)


def changes_for(book: Book, target: Input, given: Any) -> dict[Place, Any]:
    """A table takes rows or the path of a CSV file."""
    area = target.area
    with located(target.label):
        if area.size == 1:
            present = book.sheet(area.sheet).constants.get((area.top, area.left))
            return {area.corner: _typed(book, target, values.single(values.as_rows(given)), present)}
        if not isinstance(given, str | Path | list | tuple) or values.is_blank(given):
            raise InputError(f"it is a table ({area.a1}), so give the path of a CSV file")
        if isinstance(given, str | Path):
            return under_headers(book, area, read_csv(Path(given)))
        return cell_for_cell(book, area, values.as_rows(given))
