"""Turns a formula's tree into closures, which take the grid and give a value, a block or a range."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from xlslope.hosts.headless.causes import Fault, Unsupported
from xlslope.hosts.headless.evaluator.grid import Grid, Job, Unready
from xlslope.hosts.headless.evaluator.operators import LAST_OPERATORS, OPERATORS, Operator
from xlslope.hosts.headless.evaluator.syntax import Call, Constant, Node, Operation, Range, Word, parse
from xlslope.hosts.headless.evaluator.values import REF, Areas, array
from xlslope.hosts.headless.functions.declaration import Block, CellError
from xlslope.workbook.addresses import LAST_COLUMN, LAST_ROW, Area, Place
from xlslope.workbook.book import Book, Name
from xlslope.workbook.table_references import table_range

Code = Callable[[Grid], Any]
Arguments = list[Node | None]
Locate = Callable[[int, int], Area | None]
_UNFINISHED = object()


class Form(NamedTuple):
    """A function that needs more than its arguments' values: their addresses, or to leave some uncalculated."""

    compile: Callable[["Site", Arguments], Code]
    least: int
    most: int


FORMS: dict[str, Form] = {}


def form(name: str, least: int, most: int = 255) -> Callable[[Callable[["Site", Arguments], Code]], Any]:
    def declare(compile: Callable[["Site", Arguments], Code]) -> Callable[["Site", Arguments], Code]:
        FORMS[name] = Form(compile, least, most)
        return compile

    return declare


@dataclass
class Facts:
    """What a formula names, run or not. With each range is whether it goes straight to an xlslope function."""

    ranges: list[tuple[Locate, bool]] = field(default_factory=list)
    functions: set[str] = field(default_factory=set)

    def add(self, other: "Facts", handed_over: bool) -> None:
        self.ranges = [*dict.fromkeys([*self.ranges, *((locate, was or handed_over) for locate, was in other.ranges)])]
        self.functions |= other.functions


def refusal(message: str, error: str = "#NAME?") -> Code:
    def refuse(_: Grid) -> Any:
        raise Unsupported(message, error)

    return refuse


def constant(value: Any) -> Code:
    return lambda _: value


@dataclass
class Definition:
    """A compiled name. It is made before its code, so that a LAMBDA can call itself."""

    code: Code
    facts: Facts


@dataclass(frozen=True)
class Site:
    """Where in a formula an expression stands.

    `in_array` says that a range stays whole where one value is expected, and `is_array` that it does so throughout.
    """

    book: Book
    definitions: dict[tuple[Name, str], Definition]
    compile_call: Callable[["Site", Call], Code]
    sheet: str
    facts: Facts
    is_array: bool
    in_array: bool
    variables: frozenset[str] = frozenset()
    handed_over: bool = False
    within: Name | None = None

    @property
    def as_array(self) -> "Site":
        return self if self.in_array else replace(self, in_array=True)

    @property
    def as_formula(self) -> "Site":
        """For IF's test, which is why SUMPRODUCT(IF(...)) must be entered as an array."""
        return self if self.in_array == self.is_array else replace(self, in_array=self.is_array)

    def any(self, node: Node | None) -> Code:
        """Code that leaves a range unread. A skipped argument gives a blank."""
        match node:
            case Constant(value):
                return constant(array(value) if isinstance(value, list) else value)
            case Range():
                return self._range(node)
            case Word():
                return self._word(node)
            case Operation():
                return self.operation(node, OPERATORS)
            case Call():
                return self.compile_call(self, node)
        return constant(None)

    def value(self, node: Node | None) -> Code:
        """Code that gives a single value or a block."""
        if (
            isinstance(node, Range)
            and (node.top, node.left) == (node.bottom, node.right)
            and (code := self._cell(node))
        ):
            return code
        code = self.any(node)
        if node is None or isinstance(node, Constant | Operation):
            return code
        resolve = Grid.values if self.in_array else Grid.intersected

        def value(grid: Grid) -> Any:
            found = code(grid)
            return found if type(found) is float else resolve(grid, found)

        return value

    def formula(self, node: Node) -> Code:
        return self.operation(node, LAST_OPERATORS) if isinstance(node, Operation) else self.value(node)

    def operation(self, node: Operation, last: dict[str, Operator]) -> Code:
        site = replace(self, handed_over=False) if self.handed_over else self
        start, *operands = map(site.value, node.operands)
        operators = [*(OPERATORS[mark] for mark in node.operators[:-1]), last[node.operators[-1]]]
        steps = list(zip(operators, operands, strict=True))

        def operate(grid: Grid) -> Any:
            left = start(grid)
            for operator, operand in steps:
                right = operand(grid)
                if type(left) is Block or type(right) is Block:
                    left = grid.apply(operator, left, right)
                    continue
                try:
                    left = operator(left, right)
                except CellError as problem:
                    left = grid.caught(problem)
            return left

        return operate

    def _sheets(self, written: str | None) -> list[str]:
        """Empty where there is no such sheet."""
        first, _, last = (written or "").removeprefix("[0]").lower().partition(":")
        if not first:
            return [self.sheet]
        if not last:
            return [self.book.sheets[first].name] if first in self.book.sheets else []
        keys = [*self.book.sheets]
        if first not in keys or last not in keys:
            return []
        start, end = sorted((keys.index(first), keys.index(last)))
        return [self.book.sheets[key].name for key in keys[start : end + 1]]

    @staticmethod
    def _elsewhere(node: Range | Word) -> Code | None:
        if "[" not in (node.sheet or "").removeprefix("[0]"):
            return None
        where = f"{node.sheet}!{node.text}"
        return refusal(f"it reads {where} from another workbook, which may have changed. Paste the value in")

    def _locator(self, sheet: str, node: Range) -> Locate:
        (top, top_moves), (left, left_moves) = node.top, node.left
        (bottom, bottom_moves), (right, right_moves) = node.bottom, node.right

        def locate(row: int, column: int) -> Area:
            # A name's references wrap round the sheet's edges.
            up, down = (top + row * top_moves - 1) % LAST_ROW + 1, (bottom + row * bottom_moves - 1) % LAST_ROW + 1
            near = (left + column * left_moves - 1) % LAST_COLUMN + 1
            far = (right + column * right_moves - 1) % LAST_COLUMN + 1
            if up > down or near > far:
                return Area(sheet, min(up, down), min(near, far), max(up, down), max(near, far))
            return Area(sheet, up, near, down, far)

        self.facts.ranges.append((locate, self.handed_over))
        return locate

    def _range(self, node: Range) -> Code:
        if not (locators := [self._locator(sheet, node) for sheet in self._sheets(node.sheet)]):
            return self._elsewhere(node) or constant(REF)
        if len(locators) > 1:
            return lambda grid: Areas(tuple(filter(None, (locate(grid.row, grid.column) for locate in locators))))
        locate = locators[0]
        if not any(edge.moves for edge in (node.top, node.left, node.bottom, node.right)):
            return constant(locate(1, 1))
        return lambda grid: locate(grid.row, grid.column)

    def _cell(self, node: Range) -> Code | None:
        """The commonest step of all, so `Grid.cell` is written out."""
        if len(sheets := self._sheets(node.sheet)) != 1:
            return None
        self._locator(sheet := sheets[0], node)
        (down, row_moves), (across, column_moves) = node.top, node.left

        def cell(grid: Grid) -> Any:
            row = (grid.row + down - 1) % LAST_ROW + 1 if row_moves else down
            column = (grid.column + across - 1) % LAST_COLUMN + 1 if column_moves else across
            grid.reads.append(read := (sheet, row, column, row, column))
            if type(value := grid.cells[sheet].get((row, column))) is Job:
                raise Unready([value], read)
            return value

        return cell

    def _word(self, node: Word) -> Code:
        text, book, sheet = node.text, self.book, self.sheet
        if node.sheet is None and (variable := variable_name(text)) in self.variables:
            return lambda grid: grid.scope[variable]
        if len(sheets := self._sheets(node.sheet)) != 1:
            return self._elsewhere(node) or constant(REF)
        # In a name's definition, other names are those of its own sheet, or of the workbook.
        scope = (self.within.scope or "") if self.within else sheet
        scope = scope if node.sheet is None else "" if node.sheet == "[0]" else sheets[0]
        if name := book.name(text, scope) or book.name(text, sheets[0]):
            return self.name(name)
        if node.is_table or table_range(book, text, Place(sheet, 1, 1)):

            def locate(row: int, column: int) -> Area | None:
                return table_range(book, text, Place(sheet, row, column))

            self.facts.ranges.append((locate, self.handed_over))
            return lambda grid: locate(grid.row, grid.column) or REF
        fault = Fault("#NAME?", f"the name {text} is not defined. Text needs double quotes")
        return lambda grid: grid.tracer.raised(fault)

    def name(self, name: Name) -> Code:
        """A name is an array formula, whose relative references are stored as seen from A1."""
        if (definition := self.definitions.get((name, self.sheet))) is None:
            definition = self.definitions[name, self.sheet] = Definition(constant(REF), Facts())
            site = Site(
                self.book, self.definitions, self.compile_call, self.sheet, definition.facts, True, True, within=name
            )
            try:
                definition.code = site.any(parse(name.formula, (1, 1), may_be_union=True))
            except Unsupported as problem:
                definition.code = refusal(f"in the name {name.name}, {problem}")
            except RecursionError:
                definition.code = refusal(f"the name {name.name} is defined by too long a chain of names")
        self.facts.add(definition.facts, self.handed_over)
        key = id(definition)

        def named(grid: Grid) -> Any:
            if key not in grid.names:
                grid.names[key] = _UNFINISHED
                try:
                    grid.names[key] = definition.code(grid)
                except Unready:
                    # XLSLOPE_WHY goes on after one.
                    del grid.names[key]
                    raise
            if (found := grid.names[key]) is _UNFINISHED:
                raise Unsupported(f"the name {name.name} is defined by itself")
            return found

        return named


def variable_name(text: str) -> str:
    return text.upper().removeprefix("_XLPM.").removeprefix("_XLOP.").strip("[]")
