"""Tables with a header row: columns in any order, under any usual name, with or without units."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeVar

from xlslope.cells import values
from xlslope.cells.values import Cell, Rows, Words
from xlslope.errors import InputError, unknown

Read = TypeVar("Read")
# A row's number in its range, and its filled cells by column.
Line = tuple[int, dict[int, Cell]]

NOTE = "note"
_NOTES = "notes,comment,comments,remark,remarks,description,source,unit,units"
# The units that belong together. Nothing is converted, so headers must not mix these sets.
_UNIT_SETS = (
    {"m", "kpa", "kn/m2", "kn/m3", "kn/m"},
    {"m", "mpa", "mn/m2", "mn/m3", "mn/m"},
    {"m", "pa", "n/m2", "n/m3", "n/m"},
    {"m", "t/m2", "t/m3", "t/m"},
    {"m", "kg/m2", "kg/m3", "kg/m"},
    {"ft", "psf", "pcf", "lb/ft2", "lb/ft3", "lb/ft"},
    {"ft", "ksf", "kcf", "kip/ft"},
    {"ft", "tsf"},
    {"in", "psi", "pci"},
    {"mm", "mpa"},
    {"cm"},
)
_UNITS = set().union(*_UNIT_SETS) | {"deg", "degrees", "°", "rad", "radians", "%", "-"}


def filled_lines(rows: Rows) -> list[Line]:
    lines = []
    for number, row in enumerate(rows, start=1):
        if row and row[-1] in (None, "") and row.count(row[-1]) == len(row):
            continue
        cells = {
            at: cell
            for at, cell in enumerate(row)
            if cell is not None and (type(cell) is float or (cell != "" and not values.is_blank(cell)))
        }
        if cells:
            lines.append((number, cells))
    return lines


@lru_cache(maxsize=1024)
def split_unit(label: str) -> tuple[str, str]:
    """A header's name and its unit, bracketed or not."""
    label = values.clean(label)
    match = re.fullmatch(r"(.*?)[ ,_]*[(\[](.*)[)\]]|(.+?)[ ,_]+(\S+)", label[:200])
    unit = (match[2] or match[4] or "").casefold().replace("^", "").replace(" ", "") if match else ""
    return (match[1] or match[3] or "", unit) if match and unit in _UNITS else (label, "")


def require_one_unit_set(units: Iterable[str]) -> None:
    used = {unit for unit in units if any(unit in group for group in _UNIT_SETS)}
    if not any(used <= group for group in _UNIT_SETS):
        raise InputError(f"the headers mix units ({', '.join(sorted(used))}). Nothing is converted: use one set")


@dataclass(slots=True)
class Record:
    """One row of a table. Errors name the table, the row and the column."""

    table: str
    row: int
    cells: dict[str, Cell]
    units: Mapping[str, str]

    @property
    def place(self) -> str:
        return f"{self.table}, row {self.row}"

    def get(self, column: str, read: Callable[[Cell], Read]) -> Read:
        try:
            return read(self.cells.get(column))
        except InputError as error:
            raise InputError(f"{self.place}, column {column}: {error}") from None

    def number(self, column: str, read: Callable[[Cell], float] = values.number) -> float:
        if self.units.get(column) == "%":
            return self.get(column, lambda cell: read(_from_percent(cell)))
        return self.get(column, read)

    def optional(self, column: str, read: Callable[[Cell], float] = values.number) -> float | None:
        return self.number(column, read) if column in self.cells else None


def _from_percent(cell: Cell) -> float:
    value = values.number(cell)
    if isinstance(cell, str) and "%" in cell:
        return value
    if 0 < value < 1:
        raise InputError(f"under a header in %, {value:g} could be {value:g}% or {value:.0%}. Remove the % there")
    return value / 100


class Table:
    """`columns` maps each column to its synonyms. `required` must be in the header."""

    def __init__(self, title: str, columns: Mapping[str, str], required: Iterable[str]) -> None:
        self.title, self.required = title, tuple(required)
        self.columns = Words("header", {**columns, NOTE: _NOTES})

    def column(self, label: Cell) -> str | None:
        if not isinstance(label, str):
            return None
        return self.columns.find(label) or self.columns.find(split_unit(label)[0])

    def _header(self, line: Line) -> tuple[dict[int, str], dict[str, str]]:
        place, names, units = f"{self.title}, row {line[0]}", dict[int, str](), {}
        for position, label in line[1].items():
            name = self.column(label)
            if name is None:
                if values.looks_numeric(label):
                    raise InputError(f"{place}: a header row is needed ({', '.join(self.required)})")
                raise InputError(f"{place}: {unknown('header', str(label), self.columns.words)}")
            if name != NOTE and name in units:
                raise InputError(f"{place}: there are two columns for {name}")
            names[position], units[name] = name, split_unit(label)[1]
            if units[name].startswith("rad"):
                raise InputError(f"{place}, column {name}: angles must be in degrees")
        if missing := [name for name in self.required if name not in units]:
            raise InputError(f"{place}: the header has no column {missing[0]}")
        return names, units

    def records(self, lines: list[Line]) -> list[Record]:
        """The first line is the header."""
        if not lines:
            return []
        names, units = self._header(lines[0])
        body, records = lines[1:], []
        if body and all(isinstance(c, str) and split_unit(f"({c.strip(' ()[]')})")[1] for c in body[0][1].values()):
            labels = {position: f"{names.get(position)} ({c.strip(' ()[]')})" for position, c in body.pop(0)[1].items()}
            names, units = self._header((lines[0][0], lines[0][1] | labels))
        for number, cells in body:
            if not cells.keys() <= names.keys():
                position = min(cells.keys() - names.keys())
                stray = str(cells[position])[:40]
                raise InputError(f"{self.title}, row {number}, column {position + 1}: '{stray}' has no header above it")
            named = {names[position]: cell for position, cell in cells.items() if names[position] != NOTE}
            if named:
                records.append(Record(self.title, number, named, units))
        return records

    def read(self, rows: Rows) -> list[Record]:
        """A range that holds only this table, perhaps under a title."""
        lines = filled_lines(rows)
        for start, (_, cells) in enumerate(lines):
            known = sum(self.column(cell) is not None for cell in cells.values())
            if known >= 2 or (known and len(cells) > 2):
                return self.records(lines[start:])
            if len(cells) > 2 and any(map(values.looks_numeric, cells.values())):
                break
        raise InputError(f"{self.title}: a header row is needed ({', '.join(self.required)})")


def named_values(rows: Rows, title: str, headers: Words) -> list[Record]:
    """A two-column range of `name` and `value`. A title, a header and any further columns of notes are skipped."""
    lines = filled_lines(rows)
    for start, (_, cells) in enumerate(lines[:5]):
        if len(cells) > 1 and all(headers.find(cell) for cell in list(cells.values())[:2]):
            lines = lines[start + 1 :]
            break
    else:
        if lines and len(lines[0][1]) == 1 and headers.find(*lines[0][1].values()):
            lines = lines[1:]
    first = min((min(cells) for _, cells in lines), default=0)
    second = min((i for _, cells in lines for i in cells if i > first), default=first + 1)
    columns = {first: "name", second: "value"}
    named = [(number, {columns[i]: c for i, c in cells.items() if i in columns}) for number, cells in lines]
    return [Record(title, number, cells, {}) for number, cells in named if cells]
