"""Tables with a header: columns in any order, under any usual name, with or without units, or lying on their side."""

from collections.abc import Iterable, Mapping
from functools import lru_cache

from xlslope.cells import notation, values
from xlslope.cells.column_units import NOTE, UNIT, add_unit, is_unit_row, measured
from xlslope.cells.records import ACROSS, DOWN, Line, Record, filled_lines
from xlslope.cells.units import (
    FORCE_KINDS,
    Kind,
    bracketed,
    require_kind,
    scan,
    split_unit,
    stated_unit,
)
from xlslope.cells.values import Cell, Rows, Words
from xlslope.errors import InputError, located, unknown

__all__ = ["NOTE", "UNIT", "Line", "Record", "Table", "add_unit", "filled_lines", "measured", "named_values"]

# Each position's column, and the remarks that follow the labels.
Header = tuple[dict[int, str], dict[str, str]]
_NOTES = "notes,comment,comments,remark,remarks,description,source,symbol"


class Table:
    """`columns` maps each column to its synonyms, and `kinds` says what those of numbers measure.

    `required` must be in the header. In the records, a placeholder in any other column is a blank. `advice` is what
    to do about a column in the wrong kind of unit, or about a header that is known to mean something else.
    """

    # Where a column is read apart but then joins another.
    joins: Mapping[str, str] = {UNIT: NOTE}

    def __init__(
        self,
        title: str,
        columns: Mapping[str, str],
        required: Iterable[str],
        kinds: Mapping[str, Kind] | None = None,
        advice: Mapping[str, str] | None = None,
    ) -> None:
        self.advice = {
            values.key(label): text for labels, text in (advice or {}).items() for label in labels.split(",")
        }
        self.title, self.required = title, tuple(required)
        self.kinds = dict.fromkeys(columns, Kind.ANY) if kinds is None else kinds
        self.columns = Words("header", {**columns, NOTE: _NOTES, UNIT: "unit,units"})
        self._last_header: tuple[list[tuple[int, Cell]], Header] = [], ({}, {})
        self.label = lru_cache(maxsize=256)(self._read_label)

    def _read_label(self, label: str) -> tuple[str | None, str]:
        # The whole label comes first, as the end of `gamma_t` is no unit.
        if whole := self.columns.find(label):
            return whole, bracketed(label)
        name, remark = split_unit(label)
        return self.columns.find(name), remark

    def field(self, label: Cell) -> str | None:
        """The column that a header names, before any joining."""
        return self.label(label)[0] if isinstance(label, str) else None

    def column(self, label: Cell) -> str | None:
        name = self.field(label)
        return name and self.joins.get(name, name)

    def missing(self, names: Iterable[str]) -> list[str]:
        return [name for name in self.required if name not in names]

    def _header(self, line: Line, axes: tuple[str, str]) -> Header:
        place, names, remarks = f"{self.title}, {axes[0]} {line[0]}", dict[int, str](), {}
        for position, label in line[1].items():
            name, remark = self.label(label) if isinstance(label, str) else (None, "")
            if name is None:
                if values.looks_numeric(label):
                    raise InputError(f"{place}: a header row is needed ({', '.join(self.required)})")
                if advice := self.advice.get(values.key(split_unit(str(label))[0])):
                    raise InputError(f"{place}, {axes[1]} {label}: this cannot be read. {advice}")
                raise InputError(f"{place}: {unknown('header', str(label), self.columns.words[:-1])}")
            if name not in (NOTE, UNIT) and name in names.values():
                raise InputError(f"{place}: there are two columns for {name}")
            names[position] = name
            if remark and name in self.kinds:
                remarks[name] = remark
        if missing := self.missing(names.values()):
            raise InputError(f"{place}: the header has no column {missing[0]}")
        return names, remarks

    def _runs_down(self, lines: list[Line]) -> bool:
        """Whether the header is the first column."""
        across = [self.field(cell) or "" for cell in lines[0][1].values()]
        if all(across) and len(across) > 1 and not self.missing(across):
            return False
        first = min(min(cells) for _, cells in lines)
        down = {self.field(cells.get(first)) or "" for _, cells in lines} - {"", NOTE, UNIT}
        # Soils on their side may have names, such as D, that are also those of columns.
        if len(down) > 2 and self.missing(across) and not self.missing({*down, "name"}):
            return True
        return not (all(across) and len(across) > 1) and len(down) > max(1, len({*across} - {"", NOTE, UNIT}))

    def _turned(self, lines: list[Line]) -> list[Line]:
        columns: dict[int, dict[int, Cell]] = {}
        for number, cells in lines:
            for at, cell in cells.items():
                columns.setdefault(at + 1, {})[number - 1] = cell
        (first, header), *others = sorted(columns.items())
        top = lines[0][0] - 1
        if "name" in self.columns.words and "name" not in map(self.field, header.values()):
            header = {top: "name"} | header
        return [(first, header), *(line for line in others if self.field(line[1].get(top)) != NOTE)]

    def _advised(self, column: str, error: InputError) -> str:
        advice = self.advice.get(values.key(column))
        return f"{error}. {advice}" if advice and "is not a unit of" in str(error) else str(error)

    def _state(self, labels: Record, units: dict[str, str]) -> None:
        """Adds the units that a header or a row of units gives."""
        for name, remark in labels.cells.items():
            if name not in self.kinds or notation.is_placeholder(remark):
                continue
            try:
                if self.kinds[name] is not Kind.ANY:
                    add_unit(units, name, stated_unit(remark, self.kinds[name]))
                elif any(scan(remark)):
                    units[name] = "%" if [unit.name for unit in scan(remark)[0]] == ["%"] else remark
            except InputError as error:
                raise labels.error(name, self._advised(name, error)) from None

    def _spread(self, remark: str, columns: Iterable[str], units: dict[str, str], strict: bool) -> None:
        """Gives each unit of a title, or of a row, to the columns that it could measure."""
        found, strange = scan(remark)
        if strict and strange:
            stated_unit(remark, Kind.ANY)
        if self.advice and (forces := [unit for unit in found if unit.kind in FORCE_KINDS]):
            # Such a table's forces are easily given per member where they are per width, or the other way round.
            strict = strict or not any(self.kinds.get(name) is unit.kind for unit in forces for name in columns)
        for unit in () if " or " in remark else found:
            fitting = [name for name in columns if name in self.kinds and self.kinds[name].dimension is unit.kind]
            if not fitting and (strict or unit.kind is Kind.UNIT_WEIGHT):
                raise InputError(f"no column is measured in {unit.name}")
            for name in fitting:
                require_kind(unit, self.kinds[name])
                add_unit(units, name, unit)

    def _read_row_unit(self, record: Record, remark: str, units: dict[str, str]) -> None:
        # Beside a soil's name, `unit` is often its geological unit.
        self._spread(remark, record.cells, units, strict=self.title not in ("Soils", "Layers"))

    def _finish(self, record: Record, names: Iterable[str], units: dict[str, str]) -> None:
        """A table's own rules for a row, whose `names` are those of the header."""

    def _is_left_blank(self, column: str, cell: Cell) -> bool:
        return notation.is_placeholder(cell)

    def _tidy(self, record: Record, texts: list[str], units: dict[str, str]) -> None:
        """`texts` are the columns that hold text."""
        cells = record.cells
        blanks = [name for name in texts if self._is_left_blank(name, cells[name])]
        is_empty = len(blanks) == len(cells)
        for name in texts:
            if name in blanks:
                if is_empty or name not in self.required:
                    del cells[name]
            elif self.kinds.get(name, Kind.ANY) is not Kind.ANY:
                try:
                    cells[name] = measured(cells[name], self.kinds[name], name, units)
                except InputError as error:
                    raise record.error(name, self._advised(name, error)) from None

    def _laid_out(self, lines: list[Line]) -> tuple[tuple[str, str], list[Line], Header]:
        """The table with its header first. A sound header is remembered, since a sheet's seldom changes."""
        labels = [*lines[0][1].items()]
        if labels == (known := self._last_header)[0]:
            return ACROSS, lines, known[1]
        if self._runs_down(lines):
            return DOWN, (turned := self._turned(lines)), self._header(turned[0], DOWN)
        header = self._header(lines[0], ACROSS)
        if len(labels) > 1:
            self._last_header = labels, header
        return ACROSS, lines, header

    def records(self, lines: list[Line], title_remark: str = "") -> list[Record]:
        """The first line is the header, unless that runs down. All records share their `units`."""
        if not lines:
            return []
        axes, (header, *body), (names, remarks) = self._laid_out(lines)
        units, records = dict[str, str](), []
        if remarks:
            self._state(Record(self.title, header[0], dict(remarks), {}, axes), units)
        if body and is_unit_row(self.kinds, names, body[0][1]):
            number, cells = body.pop(0)
            self._state(Record(self.title, number, {names[at]: cell for at, cell in cells.items()}, {}, axes), units)
        if title_remark:
            with located(f"{self.title} {title_remark}"):
                self._spread(title_remark, names.values(), units, strict=False)
        for number, cells in body:
            record, texts, row_units = Record(self.title, number, {}, units, axes), [], []
            for at, cell in cells.items():
                if (name := names.get(at)) is None:
                    raise record.error(str(at + 1), f"'{str(cell)[:40]}' has no header above it")
                if name == UNIT:
                    row_units.append(cell)
                elif name != NOTE:
                    record.cells[name] = cell
                    if isinstance(cell, str) and (name in self.kinds or notation.is_placeholder(cell)):
                        texts.append(name)
            if texts:
                self._tidy(record, texts, units)
            if record.cells:
                for remark in row_units:
                    if isinstance(remark, str) and not notation.is_placeholder(remark):
                        with located(f"{record.place}, {axes[1]} unit"):
                            self._read_row_unit(record, remark, units)
                self._finish(record, names.values(), units)
                records.append(record)
        return records

    def read(self, rows: Rows) -> list[Record]:
        """A range that holds only this table, perhaps under a title."""
        lines = filled_lines(rows)
        for start, (_, cells) in enumerate(lines):
            known = sum(self.column(cell) is not None for cell in cells.values())
            if (
                known >= 2
                or (known and len(cells) > 2)
                or (len(cells) > 1 and self._runs_down(lines[start : start + 30]))
            ):
                return self.records(lines[start:])
            if len(cells) > 2 and any(map(values.looks_numeric, cells.values())):
                break
        raise InputError(f"{self.title}: a header row is needed ({', '.join(self.required)})")


def named_values(rows: Rows, title: str, headers: Words) -> list[Record]:
    """A two-column range of `name` and `value`. A title, a header and any further columns of notes are skipped."""
    lines, units = filled_lines(rows), dict[str, str]()
    for start, (_, cells) in enumerate(lines[:5]):
        if len(cells) > 1 and all(headers.find(cell) for cell in list(cells.values())[:2]):
            remark = bracketed(header := list(cells.values())[1])
            if "%" not in header and any(scan(remark)):
                raise InputError(f"{title}: nothing is converted, so take {remark} out of the header")
            lines, units = lines[start + 1 :], {"value": "%"} if "%" in header else {}
            break
    else:
        if lines and len(lines[0][1]) == 1 and headers.find(*lines[0][1].values()):
            lines = lines[1:]
    first = min((min(cells) for _, cells in lines), default=0)
    second = min((i for _, cells in lines for i in cells if i > first), default=first + 1)
    columns = {first: "name", second: "value"}
    named = [(number, {columns[i]: c for i, c in cells.items() if i in columns}) for number, cells in lines]
    return [Record(title, number, cells, units) for number, cells in named if cells]
