"""Formulas ready to calculate. All the copies of a formula that was filled down or across share one `Shape`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple
from weakref import WeakValueDictionary

from xlslope import limits
from xlslope.hosts.headless import functions
from xlslope.hosts.headless.causes import Unsupported
from xlslope.hosts.headless.evaluator.calling import compile_call
from xlslope.hosts.headless.evaluator.compiler import Code, Definition, Facts, Site, refusal
from xlslope.hosts.headless.evaluator.syntax import Call, filled_down, parse, shape_of
from xlslope.hosts.headless.formulas import as_shown
from xlslope.udfs import FUNCTIONS
from xlslope.workbook.addresses import Area, Place, Position
from xlslope.workbook.book import Book, Kind, Name
from xlslope.workbook.reading import uncollected

# No sheet of a workbook can have a name this long.
ASIDE = "expressions that belong to no cell of the workbook"


class Shape:
    """`refusal` says why the formula cannot be calculated at all, if it cannot."""

    def __init__(self, library: "_Library", code: Code, facts: Facts, refusal: str = "") -> None:
        # A book's library lives as long as any of its shapes.
        self.library, self.code, self.facts, self.refusal = library, code, facts, refusal
        self.functions = frozenset(facts.functions)
        self.calls_xlslope = not self.functions.isdisjoint(FUNCTIONS)
        self.is_volatile = any(found.volatile for found in map(functions.find, self.functions) if found)


class _Library:
    """A book's compiled formulas and names."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self.definitions: dict[tuple[Name, str], Definition] = {}
        self.shapes: dict[tuple[str, str, bool], Shape] = {}

    @staticmethod
    def of(book: Book) -> "_Library":
        if (library := _LIBRARIES.get(id(book))) is None:
            library = _LIBRARIES[id(book)] = _Library(book)
        return library

    def shape(self, sheet: str, text: str, origin: Position, kind: Kind) -> Shape:
        key = sheet, shape_of(text, *origin), kind is not Kind.PLAIN
        if (shape := self.shapes.get(key)) is None:
            facts = Facts()
            site = Site(self.book, self.definitions, compile_call, sheet, facts, key[2], key[2])
            try:
                shape = Shape(self, self._compiled(site, text, origin), facts)
            except Unsupported as problem:
                shape = Shape(self, refusal(str(problem), problem.cell_error), facts, str(problem))
            self.shapes[key] = shape
        return shape

    @staticmethod
    def _compiled(site: Site, text: str, origin: Position) -> Code:
        # The file adds prefixes to a formula, which do not count towards the limit.
        if len(text) > limits.MAX_FORMULA_LENGTH and len(as_shown(text)) > limits.MAX_FORMULA_LENGTH:
            raise Unsupported(f"the formula is over the limit of {limits.MAX_FORMULA_LENGTH:,} characters")
        try:
            node = parse(text, origin)
            code = site.formula(node)
        except RecursionError:
            raise Unsupported("the formula is nested too deeply") from None
        if isinstance(node, Call) and node.name == "TRANSPOSE" and not site.is_array:
            raise Unsupported("the formula gives several values, but was not saved as an array formula", "#VALUE!")
        return code


_LIBRARIES: WeakValueDictionary[int, _Library] = WeakValueDictionary()


@dataclass(frozen=True)
class Mentions:
    """What a formula names, itself or through defined names, whether or not a calculation comes to read it."""

    shape: Shape
    seen_from: Place

    def _ranges(self, with_handed_over: bool) -> list[Area]:
        wanted = (locate for locate, handed_over in self.shape.facts.ranges if with_handed_over or not handed_over)
        return [area for locate in wanted if (area := locate(self.seen_from.row, self.seen_from.column))]

    @property
    def reads(self) -> list[Area]:
        return self._ranges(with_handed_over=True)

    @property
    def computes_with(self) -> list[Area]:
        """Without the ranges that go straight to an xlslope function."""
        return self._ranges(with_handed_over=False)

    @property
    def functions(self) -> frozenset[str]:
        return self.shape.functions


class Task(NamedTuple):
    """`area` is what the result filled when the file was saved. Only an aside is `seen_from` another place."""

    place: Place
    kind: Kind
    area: Area
    shape: Shape
    seen_from: Place

    @classmethod
    def of(cls, book: Book, place: Place, text: str, kind: Kind, area: Area) -> "Task":
        return cls(place, kind, area, _Library.of(book).shape(place.sheet, text, place[1:], kind), place)

    @property
    def formula(self) -> Mentions:
        return Mentions(self.shape, self.seen_from)

    @property
    def refusal(self) -> str:
        return self.shape.refusal


@uncollected()
def tasks_of(book: Book) -> list[Task]:
    """A task for each formula of the book. Quicker than `Task.of`, as no shared formula is written out."""
    library, tasks = _Library.of(book), []
    for sheet in book.sheets.values():
        shared: dict[Position, Shape] = {}
        # By column, the last shape, and what its copies read like once it has come twice.
        above: dict[int, tuple[Shape | None, Callable[[int], str] | None]] = {}
        for (row, column), formula in sheet.formulas.items():
            if (shape := shared.get(formula.origin)) is None:
                shape, copy = above.get(column, (None, None))
                is_own = formula.kind is Kind.PLAIN and formula.origin == (row, column)
                if not (shape and copy and is_own and copy(row) == formula.written):
                    last, shape = shape, library.shape(sheet.name, formula.written, formula.origin, formula.kind)
                    above[column] = shape, filled_down(formula.written, row) if is_own and shape is last else None
                shared[formula.origin] = shape
            place = Place(sheet.name, row, column)
            tasks.append(Task(place, formula.kind, formula.area, shape, place))
    return tasks


def aside(book: Book, row: int, formula: str, seen_from: str) -> Task:
    """A task for a name, a chart's series or a formula typed on the command line."""
    area = Area(ASIDE, row, 1, row, 1)
    return Task.of(book, Place(seen_from, 1, 1), formula, Kind.SPILLING, area)._replace(place=area.corner)
