"""A sheet's rules of entry. A value that Excel would not let a person type is refused."""

import logging
import operator
import re
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from xlslope.cells import values
from xlslope.errors import InputError, XlslopeError, located, unknown
from xlslope.hosts.headless.forms.mentions import MENTION, resolved
from xlslope.hosts.headless.forms.typed_addresses import require_visible
from xlslope.workbook.addresses import Place, moved
from xlslope.workbook.book import Book, ErrorValue, Validation
from xlslope.workbook.saving import number_text

if TYPE_CHECKING:
    from xlslope.hosts.headless.recalculation import Recalculation

_TESTS: dict[str, tuple[str, Callable[..., bool]]] = {
    "between": ("from {} to {}", lambda value, low, high: low <= value <= high),
    "notBetween": ("outside {} to {}", lambda value, low, high: not low <= value <= high),
    "equal": ("equal to {}", operator.eq),
    "notEqual": ("other than {}", operator.ne),
    "greaterThan": ("above {}", operator.gt),
    "lessThan": ("below {}", operator.lt),
    "greaterThanOrEqual": ("of at least {}", operator.ge),
    "lessThanOrEqual": ("of at most {}", operator.le),
}
_KINDS = {
    "decimal": "a number",
    "whole": "a whole number",
    "date": "a date",
    "time": "a time",
    "textLength": "text with a length",
}
_PLAIN_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE)
_INDIRECT = re.compile(r"INDIRECT\((.*)\)", re.IGNORECASE)


def rules_at(book: Book, place: Place) -> list[Validation]:
    rules = book.sheet(place.sheet).validations
    return [rule for rule in rules if rule.stops and rule.area.holds(place.row, place.column)]


def _formulas(rule: Validation) -> list[str]:
    return [rule.formula1, rule.formula2][: 2 if rule.operator in ("between", "notBetween") else 1]


def _is_written_out(rule: Validation) -> bool:
    return rule.type in _KINDS and all(map(_PLAIN_NUMBER.fullmatch, _formulas(rule)))


def _text(value: Any) -> str:
    return number_text(value) if isinstance(value, float) else str(value)


def _require_within(book: Book, place: Place, rule: Validation, value: Any, limits: list[float], source: str) -> None:
    def shown(one: Any) -> str:
        return (book.date_text(place, one) if rule.type == "date" else None) or _text(one)

    words, passes = _TESTS.get(rule.operator, _TESTS["between"])
    measure = float(len(_text(value))) if rule.type == "textLength" else value
    is_of_kind = isinstance(measure, float) and (rule.type != "whole" or measure.is_integer())
    if not (is_of_kind and passes(measure, *limits)):
        wanted = f"{_KINDS[rule.type]} {words.format(*map(shown, limits))}{source}"
        given = f"'{value[:60]}'" if isinstance(value, str) else shown(value)
        raise InputError(f"the validation of {place} takes {wanted}, not {given}")


def require_valid(book: Book, changes: Mapping[Place, Any], numbers_only: bool = False) -> None:
    """Merged cells, and the rules whose limits are written out."""
    for place, value in changes.items():
        if value is not None:
            require_visible(book.sheet(place.sheet), place[1:])
            for rule in filter(_is_written_out, rules_at(book, place)):
                if isinstance(value, float) or not numbers_only:
                    _require_within(book, place, rule, value, list(map(float, _formulas(rule))), "")


def _literal(value: Any, blank: str) -> str:
    if isinstance(value, str) and not isinstance(value, ErrorValue):
        return '"' + value.replace('"', '""') + '"'
    return blank if value is None else _text(value).upper()


def _value_of(done: "Recalculation", place: Place, formula: str) -> Any:
    """A rule's formula, with the cells as they are now."""
    from xlslope.hosts.headless.calculator import evaluate

    def written_out(match: re.Match[str]) -> str:
        if not (match["mention"] and (area := resolved(done.book, match["mention"], place))):
            name = done.book.name(match["mention"] or "", place.sheet)
            return _literal(done.names[name.label], "0") if name and not name.hidden else match[0]
        rows = done.rows(area)
        if area.size == 1:
            return _literal(rows[0][0], "0")
        return "{" + ";".join(",".join(_literal(cell, '""') for cell in row) for row in rows) + "}"

    if indirect := _INDIRECT.fullmatch(formula):
        formula = str(_value_of(done, place, indirect[1]))
    if name := done.book.name(formula, place.sheet):
        if not name.hidden:
            return done.names[name.label]
        formula = name.formula
    if area := resolved(done.book, formula, place):
        return done.rows(area) if area.size > 1 else done.rows(area)[0][0]
    return evaluate(MENTION.sub(written_out, formula))


def _is_listed(value: Any, entries: list[Any]) -> bool:
    return _text(value).casefold() in (_text(entry).strip().casefold() for entry in entries)


def _require_rule(done: "Recalculation", place: Place, rule: Validation, value: Any) -> None:
    formulas = [moved(formula, rule.origin, place[1:]) for formula in _formulas(rule) if formula]
    try:
        found = [_value_of(done, place, formula) for formula in formulas]
    except XlslopeError as error:
        logging.getLogger("xlslope").warning(f"the validation of {place} was not checked: {error}")
        return
    if rule.type == "list":
        entries = values.filled(values.as_rows(found[0]))
        if not _is_listed(value, entries):
            raise InputError(f"the validation of {place} has an {unknown('choice', _text(value), map(_text, entries))}")
    elif rule.type == "custom":
        if isinstance(found[0], str) or not found[0]:
            raise InputError(f"the validation of {place} needs ={formulas[0]} to be true, and refuses {_text(value)}")
    # Excel takes any entry where a limit's cell is blank.
    elif rule.type in _KINDS and len(found) == len(_formulas(rule)) and all(type(one) is float for one in found):
        sources = " and ".join(formula.replace("$", "") for formula in formulas if not _PLAIN_NUMBER.fullmatch(formula))
        _require_within(done.book, place, rule, value, found, f" (from {sources})")


def require_valid_after(done: "Recalculation", inputs: Iterable[tuple[str, Place]]) -> None:
    """The rules that refer to cells, which the other inputs may have changed. `inputs` are single cells, by label."""
    for label, place in inputs:
        if (value := done.cells(place.sheet).get(place[1:])) is not None:
            for rule in rules_at(done.book, place):
                if not (_is_written_out(rule) or (rule.type == "list" and rule.formula1.startswith('"'))):
                    with located(label):
                        _require_rule(done, place, rule, value)


def lock_warnings(book: Book, cells: Iterable[Place]) -> list[str]:
    """A locked cell is still filled, since many forms are protected with their inputs left locked by mistake."""
    return [
        f"{place} is locked on a protected sheet, and is set all the same. Its owner may not mean it to change"
        for place in cells
        if book.sheet(place.sheet).protected and book.style(place).locked
    ]
