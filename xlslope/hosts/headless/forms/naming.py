"""Names for a form's fields, made from their labels: each unique, and none like an address or a summary's column."""

import re
import unicodedata
from collections import Counter
from typing import NamedTuple

from xlslope.cells import values
from xlslope.cells.units import scan, split_unit
from xlslope.hosts.headless.forms.fields import INPUT, RESULT, Field, fields
from xlslope.workbook.addresses import Area
from xlslope.workbook.book import Book
from xlslope.workbook.captions import TITLE_WORDS

SUMMARY_COLUMNS = ("row", "file", "status", "warnings", "error", "doubts")
_LONGEST, _LONGEST_CONTEXT = 40, 24


class Mapped(NamedTuple):
    name: str
    area: Area
    role: str


def _spelled(letter: str) -> str:
    name = unicodedata.name(letter, "")
    return f" {name.split()[-1].replace('LAMDA', 'LAMBDA')} " if re.match(r"GREEK \w+ LETTER \w+$", name) else letter


def _slug(text: str) -> str:
    name, remark = split_unit(text)
    words = re.findall(r"[^\W_]+", "".join(map(_spelled, name if any(scan(remark)) else text)).lower())
    while len(words) > 1 and len("_".join(words)) > _LONGEST:
        words.pop()
    return "_".join(words)[:_LONGEST]


def _plain_name(field: Field) -> str:
    label = field.caption.label
    if field.kind in ("verdict", "slope_block"):
        return field.kind
    return (field.role == INPUT and TITLE_WORDS.find(label)) or _slug(label) or field.kind


def _candidates(field: Field, has_sheets: bool) -> list[str]:
    """From the shortest to one that no other field can have."""
    plain, cell = _plain_name(field), field.area.a1.partition(":")[0].lower()
    context = field.caption.label if field.kind == "verdict" else field.caption.heading
    sheet = _slug(field.area.sheet)
    fuller = (
        [f"{_slug(context)}_{plain}" * (0 < len(_slug(context)) <= _LONGEST_CONTEXT), f"{sheet}_{plain}" * has_sheets]
        if plain
        else []
    )
    return [plain, *fuller, f"{plain or field.role}_{cell}", f"{sheet}_{plain or field.role}_{cell}"]


def _usable(name: str) -> str:
    if name[:1].isdigit():
        return f"n_{name}"
    if name in SUMMARY_COLUMNS:
        return f"form_{name}"
    return re.sub(r"(\d+)$", r"_\1", name) if Area.parse("", name) else name


def proposed_map(book: Book) -> list[Mapped]:
    """Inputs and then results. A cell that the workbook names keeps that name."""
    own = {name.label: area for name in book.visible_names() if (area := book.area(name.formula))}
    listed = [Mapped(label, area, RESULT if book.is_calculated(area) else INPUT) for label, area in own.items()]
    waiting = [field for field in fields(book) if field.is_likely and not any(map(field.area.overlaps, own.values()))]
    taken = {values.key(name.name) for name in book.names.values()}
    options = [[_usable(name) for name in _candidates(field, len(book.sheets) > 1)] for field in waiting]
    counts = Counter(key for names in options for key in set(map(values.key, names)))
    for field, names in zip(waiting, options, strict=True):
        free = (name for name in names if name and counts[values.key(name)] == 1 and values.key(name) not in taken)
        name = next(free, names[-1])
        while values.key(name) in taken:
            name += "_2"
        taken.add(values.key(name))
        listed.append(Mapped(name, field.area, field.role))
    sheets = list(book.sheets)
    return sorted(listed, key=lambda one: (one.role, sheets.index(one.area.sheet.lower()), one.area))
