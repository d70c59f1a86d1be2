"""A workbook's own answers, as Excel stored them, against ours."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from xlslope.hosts.headless.engine import Outcome
from xlslope.udfs import FUNCTIONS
from xlslope.workbook.addresses import Area, Place, Position
from xlslope.workbook.book import Book, ErrorValue, Kind

Stored = Mapping[str, Mapping[Position, Any]]
# Excel's own series and iterations stop near the ninth digit. A sum that should be 0 keeps the noise of its terms.
RELATIVE, NOISE = 1e-8, 1e-11
# A search on another processor, or in another release, ends a little elsewhere.
SEARCHED = 1e-3
# That gives other samples too, and two estimates of Pf, each good to 2%, may be this far apart.
SAMPLED, SAMPLING = 0.06, frozenset(("MC_PF", "MC_TABLE", "MC_HISTOGRAM", "LRFD_CALIBRATE"))


@dataclass(frozen=True)
class Difference:
    """`formula` is the cell that holds the formula, and `place` the first of its cells that differs."""

    formula: Place
    place: Place
    ours: Any
    stored: Any


def stored_values(book: Book) -> Stored:
    """A program that writes formulas and cannot calculate them stores a stand-in, and asks Excel to calculate."""
    stored = {sheet.name: sheet.stored for sheet in book.sheets.values()}
    if not book.stale:
        return stored
    found = [value for cells in stored.values() for value in cells.values()]
    stand_ins = {0.0, "", *(found[:1] if len(found) > 2 and len(set(found) - {0.0}) == 1 else ())}
    return {name: {at: v for at, v in cells.items() if v not in stand_ins} for name, cells in stored.items()}


def agree(ours: Any, stored: Any, relative: float = RELATIVE, absolute: float = NOISE) -> bool:
    if type(ours) is float and type(stored) is float:
        return math.isclose(ours, stored, rel_tol=relative, abs_tol=absolute)
    if isinstance(ours, ErrorValue) and isinstance(stored, str):
        # A file keeps the newer errors as #VALUE!, and Google Sheets keeps all of them as text.
        return ours == stored or (stored == "#VALUE!" and ours in ("#SPILL!", "#CALC!"))
    if type(ours) is str and type(stored) is str:
        return ours.replace("\r\n", "\n") == stored.replace("\r\n", "\n")
    return (type(ours) is type(stored) and ours == stored) or (ours is None and stored == "")


def own_calls(outcome: Outcome) -> set[Place]:
    return {place for place, names in outcome.functions.items() if not names.isdisjoint(FUNCTIONS)}


def differences(book: Book, stored: Stored, outcome: Outcome) -> Iterator[Difference]:
    """One for each formula that does not give what is stored, in the order of the cells."""
    # Excel leaves an iteration unfinished by about its last step.
    iterated = outcome.with_dependents(outcome.iterated)
    unfinished = max(NOISE, 10 * book.iteration[1]) if book.iteration else NOISE
    for sheet in book.sheets.values():
        cells, theirs = outcome.cells[sheet.name], stored[sheet.name]
        for position, formula in sheet.formulas.items() if theirs else ():
            if (
                formula.kind is Kind.PLAIN
                and type(ours := cells.get(position)) is float
                and ours == theirs.get(position)
            ):
                continue
            place = Place(sheet.name, *position)
            absolute = unfinished if place in iterated else NOISE
            for at in formula.area.positions():
                if at in theirs and not agree(cells.get(at), theirs[at], absolute=absolute):
                    yield Difference(place, Place(sheet.name, *at), cells.get(at), theirs[at])
                    break
            else:
                if formula.kind is Kind.SPILLING and position in theirs:
                    yield from _outgrown(place, formula.area, outcome)


def _outgrown(place: Place, area: Area, outcome: Outcome) -> Iterator[Difference]:
    rows = outcome.results[place]
    if len(rows) > area.height or len(rows[0]) > area.width:
        down, across = (area.height, 0) if len(rows) > area.height else (0, area.width)
        yield Difference(place, Place(place.sheet, place.row + down, place.column + across), rows[down][across], None)


def headline_differences(stored: Stored, outcome: Outcome, calls: Iterable[Place]) -> Iterator[Difference]:
    """For xlslope's own functions: the answer, or the first row of a table of labelled values."""
    for place in sorted(calls):
        relative = SEARCHED if SAMPLING.isdisjoint(outcome.functions.get(place, ())) else SAMPLED
        for across, ours in enumerate(outcome.results.get(place, [[]])[0][:2]):
            theirs = stored.get(place.sheet, {}).get((place.row, place.column + across))
            if type(ours) is type(theirs) is float and not agree(ours, theirs, relative):
                yield Difference(place, place._replace(column=place.column + across), ours, theirs)
                break


def beginnings(found: list[Difference], outcome: Outcome) -> list[Difference]:
    """Those that follow from no other."""
    following = outcome.dependents([difference.formula for difference in found]) if found else set()
    first = [difference for difference in found if difference.formula not in following]
    explained = outcome.with_dependents(d.formula for d in first) if following else following
    # The cells of an iteration all follow from each other.
    return first + [d for d in found if d.formula in following and d.formula not in explained][:1]
