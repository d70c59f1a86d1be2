"""Values given for a workbook's inputs, read as the cells that take them expect."""

import contextlib
import datetime
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from pathlib import Path
from typing import Any

from xlslope import limits
from xlslope.cells import values
from xlslope.cells.files import read_csv
from xlslope.errors import InputError, located, unknown
from xlslope.hosts.headless.forms.fields import INPUT, fields, labelled
from xlslope.hosts.headless.forms.naming import proposed_map
from xlslope.hosts.headless.forms.typed_addresses import address_text, require_visible, typed_area
from xlslope.hosts.headless.forms.validation import require_valid, rules_at
from xlslope.hosts.headless.shown import Shown
from xlslope.hosts.headless.table_inputs import cell_for_cell, is_read_by_us, under_headers
from xlslope.workbook.addresses import Area, Place
from xlslope.workbook.book import MAX_ARRAY_CELLS, Book, Name
from xlslope.workbook.number_formats import is_date_format

MAX_TEXT_LENGTH = 32_767


@dataclass(frozen=True)
class Input:
    """`is_by_label` where neither a name nor an address said which cell is meant."""

    label: str
    area: Area
    is_by_label: bool = False


class UnknownInputError(InputError):
    """Nothing in the workbook goes by that name, address or label."""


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


def _by_label(book: Book, given: str) -> Input | None:
    found = labelled(book, given)
    if len(found) > 1:
        cells = " or ".join(address_text(field.area) for field in found[:8])
        raise InputError(f"the label '{given}' could be {cells}. Give the cell's address, or name it in a map")
    if not found:
        return None
    named = (label for label, area in input_names(book).items() if area == found[0].area)
    return Input(next(named, found[0].caption.label), found[0].area, is_by_label=True)


def _by_bare_address(book: Book, given: str) -> Input | None:
    """`phi1` and `c2` are addresses too, so the cell must be one of the form's fields."""
    if not re.fullmatch(r"\$?[A-Z]{1,3}\$?\d+(:\$?[A-Z]{1,3}\$?\d+)?", given.strip()):
        return None
    areas = [area for sheet in book.sheets if (area := book.area(given.strip(), sheet))]
    known = [field.area for field in fields(book)] + [area for sheet in book.sheets.values() for area in sheet.merged]
    areas = [area for area in areas if any(map(area.overlaps, known))]
    if len(areas) > 1:
        raise InputError(f"'{given}' could be {' or '.join(map(address_text, areas))}")
    return Input(given, areas[0]) if areas else None


def _unnamed(book: Book, given: str) -> Input:
    if area := book.area(given.strip()):
        return Input(given, area)
    if re.search(r"!\$?[A-Za-z]+\$?\d[\w:$]*$", given.strip()):
        return Input(given, typed_area(book, given))
    if found := _by_label(book, given) or _by_bare_address(book, given):
        return found
    for name, area, _ in proposed_map(book) if not book.visible_names() else ():
        if values.key(name) == values.key(given):
            return Input(name, area, is_by_label=True)
    labels = [field.caption.label for field in fields(book) if field.role == INPUT and field.is_likely]
    raise UnknownInputError(str(unknown("input", given, input_names(book) or filter(None, labels))))


def find_input(book: Book, given: str) -> Input:
    """A defined name, an address, or the label beside a cell."""
    names = _matching(book, given)
    if len(names) > 1:
        raise InputError(f"'{given}' could be {' or '.join(name.label for name in names)}")
    if not names:
        found = _unnamed(book, given)
    elif area := book.area(names[0].formula):
        found = Input(names[0].label, area)
    if (names and not area) or book.is_calculated(found.area):
        raise InputError(
            f"{names[0].label if names else found.label} is calculated by the workbook, so it cannot be set"
        )
    limits.require_count(f"cells in {found.label}", found.area.size, MAX_ARRAY_CELLS)
    sheet = book.sheet(found.area.sheet)
    if found.area.size == 1:
        with located(found.label):
            require_visible(sheet, found.area.corner[1:])
    return replace(found, area=Area.at(found.area.corner)) if found.area in sheet.merged else found


def _choices(book: Book, place: Place) -> Sequence[Any]:
    """The cell's validation list, where that is written out or is a range of constants."""
    source = next((rule.formula1 for rule in rules_at(book, place) if rule.type == "list"), "")
    if source.startswith('"'):
        return [entry.strip() for entry in source[1:-1].replace('""', '"').split(",")]
    name = book.name(source, place.sheet)
    area = book.area(name.formula if name else source, place.sheet)
    if (
        area is None
        or (name.formula if name else source).count("$") < 2 * min(area.size, 2)
        or book.is_calculated(area)
    ):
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
    if is_date_format(number_format) or any(rule.type == "date" for rule in rules_at(book, place)):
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


def _tables_around(book: Book, area: Area) -> list[Area]:
    named = (book.area(name.formula) for name in book.visible_names())
    return [area] if area.size > 1 else [table for table in named if table and table.overlaps(area)]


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


def require_allowed(book: Book, target: Input, cells: Mapping[Place, Any]) -> None:
    """What the commands ask of an input's new `cells`. A table's cells that stay as they were are not held to it."""
    area, present = target.area, book.sheet(target.area.sheet).constants
    changes = {at: value for at, value in cells.items() if area.size == 1 or value != present.get(at[1:])}
    # xlslope's own tables take synonyms and text such as 2H:1V, which their functions check.
    is_ours = any(table.size > 1 and is_read_by_us(book, table) for table in _tables_around(book, area))
    with located(target.label):
        require_valid(book, changes, numbers_only=is_ours)
        for place, value in changes.items() if area.size > 1 and not is_ours else ():
            if value is not None and (choices := values.filled([list(_choices(book, place))])):
                with located(str(place)):
                    _chosen(value, choices)
