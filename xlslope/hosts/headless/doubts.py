"""Where a calculation may not be Excel's, and which cells that reaches."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from xlslope.hosts.headless import functions
from xlslope.hosts.headless.engine import ASIDE, Outcome
from xlslope.hosts.headless.stored import Difference
from xlslope.workbook.addresses import Place
from xlslope.workbook.book import Book, ErrorValue

MOST_NAMED = 10
DIFFERS = "differs from the value that Excel stored"
OTHER_ENGINE = "Check it in Excel, or use --engine libreoffice"


@dataclass(frozen=True)
class Doubt:
    """`message` is the warning, and `mark` goes beside each result that reads one of the `formulas`."""

    message: str
    mark: str
    formulas: tuple[Place, ...]


def _shown(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.10g}"
    if isinstance(value, bool | ErrorValue):
        return str(value).upper()
    return "a blank" if value is None else f'"{value[:60]}"'


def _stated(difference: Difference) -> str:
    return (
        f"The result {DIFFERS}. The difference begins at {difference.place}: "
        f"xlslope gives {_shown(difference.ours)}, and the file holds {_shown(difference.stored)}."
    )


def about_differences(book: Book, beginnings: list[Difference], advice: str) -> list[Doubt]:
    if book.manual or book.stale:
        why = "is set to calculate manually" if book.manual else "asks to be calculated when it is opened"
        advice = f"The workbook {why}, so the stored value may be out of date. {advice}"
    elif book.saved_by and "Excel" not in book.saved_by:
        advice = f"The file was last saved by another program, which may be the cause. {advice}"
    found = [
        Doubt(f"{_stated(one)} {advice}.", f"depends on {one.place}, which differs from Excel", (one.formula,))
        for one in beginnings[:MOST_NAMED]
    ]
    if rest := beginnings[MOST_NAMED:]:
        message = f"The result {DIFFERS} in {len(rest):,} more cells, from {rest[0].place} on."
        found.append(Doubt(message, "depends on a cell that differs from Excel", tuple(one.formula for one in rest)))
    return found


def about_own_functions(beginnings: list[Difference]) -> list[Doubt]:
    cause = "The stored value may be from other inputs, or from another release of xlslope."
    return [
        Doubt(f"{_stated(one)} {cause}", f"{one.place} differs from its stored value", (one.formula,))
        for one in beginnings
    ]


def about_functions(outcome: Outcome) -> list[Doubt]:
    known = {name: f"is known to differ from Excel's: {how}" for name, how in functions.DOUBTFUL.items()}
    known |= dict.fromkeys(functions.UNCHECKED, "has not been checked against Excel's")
    users: dict[str, list[Place]] = {}
    for place, names in outcome.functions.items():
        for name in () if known.keys().isdisjoint(names) else names & known.keys():
            users.setdefault(name, []).append(place)
    return [
        Doubt(f"{name} {known[name]}. {OTHER_ENGINE}.", f"depends on {name}, which may differ from Excel's", (*places,))
        for name, places in sorted(users.items())
    ]


def about_iteration(outcome: Outcome) -> list[Doubt]:
    mark, cells = "depends on an iteration that does not converge", tuple(sorted(outcome.unsettled))
    return [Doubt(warning, mark, cells) for warning in outcome.warnings]


def about_volatile(places: Iterable[Place]) -> list[Doubt]:
    message = "The cell depends on chance, the clock or the machine, so it cannot be checked against its stored value."
    formulas = tuple(sorted(place for place in places if place.sheet != ASIDE))
    return [Doubt(message, "changes at every calculation", formulas)] if formulas else []
