"""The ranges that a formula's text mentions, in every branch, without calculating it."""

import re
from collections.abc import Iterator

from xlslope.workbook.addresses import Area, Place
from xlslope.workbook.book import Book
from xlslope.workbook.table_references import table_range

_CELL = r"\$?[A-Za-z]{1,3}\$?\d+"
_SPAN = rf"{_CELL}:{_CELL}|\$?[A-Za-z]{{1,3}}:\$?[A-Za-z]{{1,3}}|\$?\d+:\$?\d+"
# Quoted text is matched only so that nothing inside it is.
MENTION = re.compile(
    r'"(?:[^"]|"")*"'
    r"|(?<![\w.$\]!#])(?P<mention>(?:'(?:[^']|'')+'!|[\w.]+!)?"
    rf"(?:{_SPAN}|{_CELL}|[^\W\d][\w.]*(?:\[(?:[^\[\]]|\[[^\[\]]*\])*\])?))(?![\w.(!])"
)


def mentions(formula: str) -> list[str]:
    """Addresses, names and references into tables."""
    return [found for match in MENTION.finditer(formula) if (found := match["mention"])]


def resolved(book: Book, mention: str, seen_from: Place) -> Area | None:
    if area := book.area(mention, seen_from.sheet):
        return area
    name = book.name(mention, seen_from.sheet)
    return book.area(name.formula, seen_from.sheet) if name else table_range(book, mention, seen_from)


def mentioned_areas(book: Book, formula: str, seen_from: Place, names_open: tuple[str, ...] = ()) -> Iterator[Area]:
    for mention in mentions(formula):
        if area := resolved(book, mention, seen_from):
            yield area
        elif (name := book.name(mention, seen_from.sheet)) and name.label not in names_open:
            yield from mentioned_areas(book, name.formula, seen_from, (*names_open, name.label))
