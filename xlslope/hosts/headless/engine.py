"""One calculation by formualizer.

Each formula is wrapped in a callback that receives its result. That is where a result takes the shape that Excel gives
it, and where a message is tied to an address: a callback may not ask the workbook which cell is calling.
"""

import datetime
import io
import itertools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import formualizer as fz

from xlslope.cells.values import Rows
from xlslope.errors import InputError, XlslopeError
from xlslope.hosts.headless.calls import Call
from xlslope.hosts.headless.causes import ERRORS, Causes, Fault
from xlslope.hosts.headless.formulas import SUPPLIED, WHY, Rewritten, rewrite
from xlslope.hosts.headless.supplied import Unsupported, supply
from xlslope.udfs import FUNCTIONS
from xlslope.workbook.addresses import LAST_COLUMN, LAST_ROW, Area, Place, Position
from xlslope.workbook.book import MAX_ARRAY_CELLS, Book, ErrorValue, Kind

# No sheet of a workbook can have a name this long.
ASIDE = "expressions that belong to no cell of the workbook"
_RESULT = "XLSLOPE_RESULT"
_AS_THEY_ARE = frozenset((type(None), float, str))
_KINDS = {error: kind for kind, (error, _) in reversed(ERRORS.items())}


@dataclass(frozen=True)
class Task:
    """A formula ready for the engine, or the reason why it cannot be."""

    place: Place
    kind: Kind
    area: Area
    formula: Rewritten
    refusal: str = ""

    @classmethod
    def of(cls, book: Book, place: Place, text: str, kind: Kind, area: Area) -> "Task":
        try:
            return cls(place, kind, area, rewrite(book, place, text, kind))
        except Unsupported as error:
            return cls(place, kind, area, Rewritten("0"), str(error))


@dataclass
class Outcome:
    """`cells` holds every value, by sheet. `results` holds each task's rows."""

    cells: dict[str, dict[Position, Any]]
    results: dict[Place, Rows]
    causes: Causes
    calls: dict[Place, list[Call]]


def _error(error: str, message: str = "") -> dict[str, Any]:
    return {"type": "Error", "kind": _KINDS.get(error, "Value"), "message": message}


def _to_engine(value: Any) -> Any:
    return _error(value) if isinstance(value, ErrorValue) else value


def _fitted(rows: Rows, area: Area) -> Rows:
    """An array formula of fixed size repeats a single row or column, and shows #N/A beyond its result."""
    if len(rows[0]) == 1:
        rows = [row * area.width for row in rows]
    if len(rows) == 1:
        rows = rows * area.height
    missing = [ErrorValue("#N/A")] * area.width
    return [(row + missing)[: area.width] for row in (rows + [missing] * area.height)[: area.height]]


class _Run:
    def __init__(self, book: Book, tasks: Sequence[Task], changes: Mapping[Place, Any], keep_calls: bool) -> None:
        self.book, self.tasks, self.keep_calls = book, tasks, keep_calls
        self.constants = {sheet.name: dict(sheet.constants) for sheet in book.sheets.values()}
        for (sheet, row, column), value in changes.items():
            self.constants[sheet].pop((row, column), None)
            if value is not None:
                self.constants[sheet][row, column] = value
        self.results: dict[Place, Rows] = {}
        self.causes = Causes(self.constants)
        self.answers: dict[str, Any] = {}
        self.calls: dict[Place, list[Call]] = {}
        # The calls made since the last result, and their faults, are those of the formula being calculated.
        self.pending: dict[str, Call] = {}
        self.faults: list[Fault] = []
        self.escaped: BaseException | None = None
        settings = fz.EvaluationConfig()
        settings.enable_parallel = False
        settings.date_system = "1904" if self.book.from_1904 else "1900"
        self.config = fz.WorkbookConfig(eval_config=settings, enable_changelog=False)
        self.workbook = self._empty_workbook()

    def _empty_workbook(self) -> fz.Workbook:
        if not any("INDIRECT" in task.formula.functions for task in self.tasks):
            return fz.Workbook(config=self.config)
        # INDIRECT looks names up as it runs, and formualizer learns of names only from a file.
        import openpyxl
        from openpyxl.workbook.defined_name import DefinedName

        outline, file = openpyxl.Workbook(write_only=True), io.BytesIO()
        scopes = {None: outline} | {name: outline.create_sheet(name) for name in self.constants}
        for name in self.book.visible_names():
            if name.scope in scopes and self.book.area(name.formula):
                scopes[name.scope].defined_names[name.name] = DefinedName(name.name, attr_text=name.formula)
        outline.save(file)
        return fz.Workbook.from_bytes(file.getvalue(), config=self.config)

    def _load(self) -> None:
        workbook = self.workbook
        callbacks: dict[str, Callable[..., Any]] = {name: partial(self._call, name) for name in FUNCTIONS}
        callbacks.update({WHY: self._why, _RESULT: self._result, SUPPLIED: self._supplied})
        for name, callback in callbacks.items():
            workbook.register_function(name, partial(self._guarded, callback))
        for sheet in (*self.constants, ASIDE):
            workbook.add_sheet(sheet)
        for sheet, cells in self.constants.items():
            # Runs down a column load ten times faster than cells. A blank sent with them would block a spill.
            ordered = enumerate(sorted(cells, key=lambda position: position[::-1]))
            for _, run in itertools.groupby(ordered, lambda pair: (pair[1][1], pair[1][0] - pair[0])):
                positions = [position for _, position in run]
                row, column = positions[0]
                workbook.set_values_batch(sheet, row, column, [[_to_engine(cells[at])] for at in positions])
        for index, task in enumerate(self.tasks):
            workbook.set_formula(*task.place, f"={_RESULT}({index},({task.formula.text}))")

    def _guarded(self, callback: Callable[..., Any], *arguments: Any) -> Any:
        """formualizer turns any exception into #VALUE!, even Ctrl+C, and IFERROR could then hide it."""
        try:
            return None if self.escaped else callback(*arguments)
        except BaseException as error:
            self.escaped = error
            self.workbook.cancel()
            return None

    def _from_engine(self, value: Any) -> Any:
        if isinstance(value, list):
            # Most cells of a long table are blank or numbers.
            return [entry if type(entry) in _AS_THEY_ARE else self._from_engine(entry) for entry in value]
        if isinstance(value, dict):
            return ErrorValue(ERRORS.get(value["kind"], ERRORS["Value"])[0])
        if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
            return self.book.serial(value)
        return float(value) if type(value) is int else value

    def _fail(self, fault: Fault) -> dict[str, Any]:
        self.faults.append(fault)
        return _error(fault.error, fault.message)

    def _fault_in(self, value: Any) -> Fault | None:
        """The fault that a nested call's error still carries."""
        message = value.get("message") if isinstance(value, dict) else None
        return next((fault for fault in self.faults if fault.message == message), None)

    def _call(self, name: str, *given: Any) -> Any:
        arguments = self._from_engine(list(given))
        # formualizer evaluates some arguments twice, and a formula again when a spill reaches its inputs.
        if (key := f"{name}{arguments}") not in self.answers:
            try:
                self.answers[key] = FUNCTIONS[name](*arguments)
            except XlslopeError as error:
                self.answers[key] = Fault.of(error, arguments)
        answer = self.answers[key]
        if not isinstance(answer, Fault):
            if self.keep_calls and key not in self.pending:
                # Now, while the twin's cache still holds this result.
                self.pending[key] = Call.of(name, arguments, answer)
            return answer
        inner = next(filter(None, map(self._fault_in, given)), None) if answer.passed_on else None
        return self._fail(Fault(answer.error, inner.message, inner.passed_on) if inner else answer)

    def _supplied(self, function: str, *given: Any) -> Any:
        try:
            return supply(function, list(given), self.config)
        except XlslopeError as error:
            return self._fail(Fault(error.cell_error, str(error), binding=isinstance(error, Unsupported)))

    def _why(self, addresses: str, *given: Any) -> Any:
        if len(given) != 1:
            return self._call(WHY, *given)
        value = self._from_engine(given[0])
        rows = value if isinstance(value, list) else [[value]]
        error = next((entry for row in rows for entry in row if isinstance(entry, ErrorValue)), None)
        if error is None:
            return ""
        parts = (address.rpartition("!") for address in addresses.split("/") if address)
        reads = [area for sheet, _, cells in parts if (area := Area.parse(sheet, cells))]
        fault = self._fault_in(given[0]) or (self.faults[-1] if self.faults and not reads else None)
        return self.causes.of_argument(error, fault, reads)

    def _result(self, index: float, value: Any) -> Any:
        task = self.tasks[int(index)]
        found = self._from_engine(value)
        rows = found if isinstance(found, list) else [[found]]
        fault = self._cause(task, value)
        binding = next((fault for fault in self.faults if fault.binding), None)
        self.calls[task.place] = list(self.pending.values())
        self.faults, self.pending = [], {}
        if refusal := binding or self._refusal(task, rows):
            fault, rows = refusal, [[ErrorValue(refusal.error)]]
        if task.place.sheet != ASIDE:
            rows = [[0.0 if entry is None else entry for entry in row] for row in rows]
        if task.kind is not Kind.SPILLING:
            rows = _fitted(rows, task.area)
        self._record(task, rows, fault)
        if task.place.sheet == ASIDE:
            return 0.0
        sent = [[_to_engine(entry) for entry in row] for row in rows]
        return sent if len(rows) > 1 or len(rows[0]) > 1 else sent[0][0]

    def _cause(self, task: Task, value: Any) -> Fault | None:
        """Some of the engine's functions pass an error on without its message, or as another error."""
        kind = value["kind"] if isinstance(value, dict) else "Value"
        alike = (fault for fault in self.faults if kind in ("Value", "Ref", "Na", _KINDS.get(fault.error)))
        fault = self._fault_in(value) or next(alike, None)
        if task.formula.unknown_names and fault and fault.passed_on and "#NAME?" in fault.message:
            fault, kind = None, "Name"
        return fault or (Fault.of_engine(kind, task.formula.unknown_names) if isinstance(value, dict) else None)

    def _record(self, task: Task, rows: Rows, fault: Fault | None) -> None:
        self.results[task.place] = rows
        self.causes.record(task.place, rows, fault, task.formula.reads)

    def _refusal(self, task: Task, rows: Rows) -> Fault | None:
        if task.refusal:
            return Fault("#NAME?", task.refusal)
        if not rows or not rows[0]:
            return Fault.of_engine("Calc")
        area = Area.at(task.place, len(rows), len(rows[0]))
        if area.size == 1 or task.place.sheet == ASIDE:
            return None
        if task.kind is Kind.PLAIN and not any(
            FUNCTIONS[name].spills for name in task.formula.functions & {*FUNCTIONS}
        ):
            return Fault("#VALUE!", "the formula gives several values, but was not saved as an array formula")
        if task.kind is not Kind.SPILLING:
            return None
        if area.bottom > LAST_ROW or area.right > LAST_COLUMN or area.size > MAX_ARRAY_CELLS:
            return Fault("#SPILL!", "the result is too large for the sheet")
        sheet, constants = self.book.sheet(area.sheet), self.constants[area.sheet]
        taken = [Place(area.sheet, *at) for at in area.positions() if at in constants or at in sheet.formulas][1:]
        taken += [merged.corner for merged in sheet.merged if merged.overlaps(area)]
        return Fault("#SPILL!", f"the result needs {area.a1}, and {taken[0]} is in the way") if taken else None

    def _settle(self) -> None:
        """The engine gives up after five spills that feed one another, and goes on from there when asked again."""
        arrays = sum(task.kind is not Kind.PLAIN for task in self.tasks)
        for tries_left in reversed(range(2 + arrays)):
            try:
                self.workbook.evaluate_all()
                return
            except fz.ExcelEvaluationError as error:
                if not tries_left or "did not converge" not in str(error):
                    raise

    def calculate(self) -> Outcome:
        try:
            self._load()
            self._settle()
        except BaseException as error:
            # A panic in the engine is no Exception, and its class cannot be imported.
            if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
                raise
            raise self.escaped or InputError(f"the workbook cannot be calculated: {error}") from None
        if self.escaped:
            raise self.escaped
        cells = {sheet: dict(constants) for sheet, constants in self.constants.items()}
        for task in self.tasks:
            rows, final = self.results.get(task.place), self.workbook.get_value(*task.place)
            # The engine has the last word on cycles, on spills that collide, and on formulas it never ran.
            if rows is None or (isinstance(final, dict) and self._from_engine(final) != rows[0][0]):
                fault = Fault.of_engine(
                    final["kind"] if isinstance(final, dict) else "Error", task.formula.unknown_names
                )
                rows = [[ErrorValue(fault.error)]]
                self._record(task, rows if task.kind is Kind.SPILLING else _fitted(rows, task.area), fault)
            if task.place.sheet != ASIDE:
                rows = self.results[task.place]
                area = Area.at(task.place, len(rows), len(rows[0]))
                cells[area.sheet].update(zip(area.positions(), (entry for row in rows for entry in row), strict=True))
        return Outcome(cells, self.results, self.causes, self.calls)


def aside(book: Book, row: int, formula: str, seen_from: str) -> Task:
    """A task for a name, a chart's series or a formula typed on the command line."""
    task = Task.of(book, Place(seen_from, 1, 1), formula, Kind.SPILLING, Area(ASIDE, row, 1, row, 1))
    return Task(task.area.corner, task.kind, task.area, task.formula, task.refusal)


def calculate(book: Book, tasks: Sequence[Task], changes: Mapping[Place, Any], keep_calls: bool = True) -> Outcome:
    run = _Run(book, tasks, changes, keep_calls)
    try:
        return run.calculate()
    finally:
        # The engine holds callbacks that hold the run, in a cycle that Python's collector cannot see into.
        del run.workbook
