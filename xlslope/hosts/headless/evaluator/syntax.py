"""A formula as a tree."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from xlslope import limits
from xlslope.hosts.headless.causes import Unsupported
from xlslope.hosts.headless.formulas import function_name
from xlslope.workbook.addresses import LAST_COLUMN, LAST_ROW, Position, column_number
from xlslope.workbook.book import ErrorValue

_TEXT, _QUOTED = r'"(?:[^"]|"")*"', r"'(?:[^']|'')+'"
_BRACKETS = r"\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*\])*\]"
_WORD, _WORD_ENDS = r"(?:[^\W\d]|[\\°-\U0010ffff])[\w.?\\°-\U0010ffff]*", r"(?![\w.?\\°-\U0010ffff(\[!])"
_LETTERS, _DIGITS, _SHEET = r"\$?[A-Za-z]{1,3}", r"\$?[0-9]{1,7}", r"[\w.°-\U0010ffff]+"
_CELL, _LINES = _LETTERS + _DIGITS, f"{_LETTERS}:{_LETTERS}|{_DIGITS}:{_DIGITS}"
_TOKEN = re.compile(
    rf"""(?P<space>\s*)(?:(?P<text>{_TEXT})
    |(?P<sheet>{_QUOTED}!|\#REF!(?=[\w$])|(?!{_CELL}:)(?:\[[^\[\]]+\])?(?:{_SHEET}(?::{_SHEET})?)?!)?(?:
        (?P<error>\#(?:N/A|GETTING_DATA|NAME\?|[A-Z/0]+!))
        |(?P<range>(?:{_CELL}(?::{_CELL})?|{_LINES}){_WORD_ENDS})
        |(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
        |(?P<call>{_WORD})\(
        |(?P<table>(?:{_WORD})?{_BRACKETS})
        |(?P<name>{_WORD}))
    |(?P<mark><>|<=|>=|[-+*/^&=<>%:,;(){{}}@\#]))""",
    re.VERBOSE,
)
_MOVING = re.compile(
    rf"{_TEXT}|{_QUOTED}|{_BRACKETS}|(?<![\w.?\\°-\U0010ffff$])"
    rf"(?:(\$?)([A-Za-z]{{1,3}})(\$?)([0-9]{{1,7}})|({_LINES})){_WORD_ENDS}"
)
_CORNER = re.compile(r"(?:(\$?)([A-Za-z]+))?(?:(\$?)([0-9]+))?")
_RANKS = dict.fromkeys(("=", "<>", "<", ">", "<=", ">="), 1) | {"&": 2, "+": 3, "-": 3, "*": 4, "/": 4, "^": 5}
_UNREADABLE = "the formula cannot be read. Put commas between arguments, and points in numbers"
_UNBALANCED = "the formula cannot be read: check its brackets and quotes"


class Coordinate(NamedTuple):
    """One that `moves` counts from the formula's own row or column."""

    number: int
    moves: bool


@dataclass
class Constant:
    """A value, or the rows of an array constant."""

    value: Any


@dataclass
class Range:
    sheet: str | None
    top: Coordinate
    left: Coordinate
    bottom: Coordinate
    right: Coordinate
    text: str


@dataclass
class Word:
    """A name, or with `is_table` a reference into a table."""

    sheet: str | None
    text: str
    is_table: bool = False


@dataclass
class Call:
    """A skipped argument is None. `source` is the workbook or sheet written before the name."""

    name: str
    arguments: list["Node | None"]
    source: str | None = None
    is_variable: bool = False


@dataclass
class Operation:
    """Operands with an operator between each two, worked from the left. A long sum is flat, so it needs no stack."""

    operands: list["Node"]
    operators: list[str]


Node = Constant | Range | Word | Call | Operation
# The operators that are not arithmetic, as calls. No function can have such a name.
BRACKETS, NEGATIVE, SPAN, INTERSECTION, UNION, INVOKE = "()", "-", ":", " ", ",", ")("


def shape_of(formula: str, row: int, column: int) -> str:
    """Text that two formulas share only if one is a copy of the other."""

    def relative(match: re.Match[str]) -> str:
        fixed_column, letters, fixed_row, digits, lines = match.groups()
        if letters is None:
            if lines is None or lines.count("$") == 2:
                return match[0]
            return f"{lines}\0{row if lines[-1].isdigit() else column}\0"
        across, down = column_number(letters), int(digits)
        if across > LAST_COLUMN or not 0 < down <= LAST_ROW:
            return match[0]
        return f"\0{'$' + letters if fixed_column else across - column},{'$' + digits if fixed_row else down - row}\0"

    return _MOVING.sub(relative, formula)


def filled_down(formula: str, row: int) -> Callable[[int], str]:
    """The text of this formula's copy in any row, but for ranges of whole rows, which are left as they are."""
    offsets = []

    def gap(match: re.Match[str]) -> str:
        fixed_column, letters, fixed_row, digits, _ = match.groups()
        if letters is None or fixed_row or column_number(letters) > LAST_COLUMN or not 0 < int(digits) <= LAST_ROW:
            return match[0]
        offsets.append(int(digits) - row)
        return f"{fixed_column}{letters}%d"

    template = _MOVING.sub(gap, formula.replace("%", "%%"))
    return lambda to: template % tuple([to + offset for offset in offsets])


class _Token(NamedTuple):
    kind: str
    text: str
    sheet: str | None = None
    spaced: bool = False


def _tokens(formula: str) -> list[_Token]:
    found, at, formula = [], 0, formula.rstrip()
    while at < len(formula):
        if (match := _TOKEN.match(formula, at)) is None:
            raise Unsupported(_UNBALANCED if formula[at:].lstrip()[0] in "\"'[]" else _UNREADABLE)
        kind, sheet, at = str(match.lastgroup), match["sheet"], match.end()
        if sheet:
            sheet = sheet[1:-2].replace("''", "'") if sheet[0] == "'" else sheet[:-1]
        found.append(_Token(match[kind] if kind == "mark" else kind, match[kind], sheet, bool(match["space"])))
    return [*found, _Token("end", "")]


class _Parser:
    def __init__(self, formula: str, origin: Position) -> None:
        self.ahead, self.origin, self.depth = _tokens(formula)[::-1], origin, 0

    def takes(self, kind: str) -> bool:
        if found := self.ahead[-1].kind == kind:
            self.ahead.pop()
        return found

    def expect(self, kind: str) -> None:
        if not self.takes(kind):
            raise Unsupported(_UNBALANCED if self.ahead[-1].kind in ("end", ")") else _UNREADABLE)

    def expression(self, lowest: int = 1) -> Node:
        node = self._signed()
        while (rank := _RANKS.get(self.ahead[-1].kind, 0)) >= lowest:
            node = Operation([node], [])
            while _RANKS.get(self.ahead[-1].kind) == rank:
                node.operators.append(self.ahead.pop().kind)
                node.operands.append(self.expression(rank + 1))
        return node

    def union(self) -> Node:
        parts: list[Node | None] = [first := self.expression()]
        while self.takes(","):
            parts.append(self.expression())
        return Call(UNION, parts) if len(parts) > 1 else first

    def _signed(self) -> Node:
        minuses = 0
        while self.ahead[-1].kind in ("+", "-"):
            minuses += self.ahead.pop().kind == "-"
        is_single, node = self.takes("@"), self._span()
        while self.ahead[-1].spaced and self.ahead[-1].kind in ("range", "name", "table", "call", "("):
            node = Call(INTERSECTION, [node, self._span()])
        if is_single:
            node = Call("SINGLE", [node])
        for _ in range(minuses and 2 - minuses % 2):
            node = Call(NEGATIVE, [node])
        while self.takes("%"):
            node = Operation([node, Constant(100.0)], ["/"])
        return node

    def _span(self) -> Node:
        node = self._operand()
        while self.takes(":"):
            node = Call(SPAN, [node, self._operand()])
        return node

    def _operand(self) -> Node:
        token = self.ahead.pop()
        node: Node
        if token.kind == "range":
            node = self._range(token)
        elif token.kind in ("call", "("):
            node = self._bracketed(token)
        elif token.kind == "{":
            node = self._array()
        elif token.kind == "table" or (token.kind == "name" and token.text.upper() not in ("TRUE", "FALSE")):
            node = Word(token.sheet, token.text, token.kind == "table")
        else:
            node = Constant(self._constant(token))
        return Call("ANCHORARRAY", [node]) if self.takes("#") else node

    def _bracketed(self, token: _Token) -> Node:
        self.depth += 1
        if self.depth > limits.MAX_FORMULA_DEPTH:
            raise Unsupported(f"the formula is nested over the limit of {limits.MAX_FORMULA_DEPTH} levels")
        if token.kind == "call":
            node = Call(function_name(token.text), self._arguments(), token.sheet, token.text.startswith("_xlpm."))
        else:
            node = Call(BRACKETS, [self.union()])
            self.expect(")")
        while not self.ahead[-1].spaced and self.takes("("):
            node = Call(INVOKE, [node, *self._arguments()])
        self.depth -= 1
        return node

    def _arguments(self) -> list[Node | None]:
        found: list[Node | None] = []
        if self.takes(")"):
            return found
        while not found or self.takes(","):
            found.append(None if self.ahead[-1].kind in (",", ")") else self.expression())
        self.expect(")")
        return found

    @staticmethod
    def _constant(token: _Token, sign: float = 1.0) -> Any:
        if token.kind == "number" and (number := float(token.text)) != float("inf"):
            return sign * number
        if token.kind == "text":
            return token.text[1:-1].replace('""', '"')
        if token.kind == "error":
            return ErrorValue(token.text)
        if token.kind == "name" and token.text.upper() in ("TRUE", "FALSE"):
            return token.text.upper() == "TRUE"
        raise Unsupported(_UNBALANCED if token.kind == "end" else _UNREADABLE)

    def _array(self) -> Node:
        rows: list[list[Any]] = []
        while not rows or self.takes(";"):
            rows.append([])
            while not rows[-1] or self.takes(","):
                self.takes("+")
                sign = -1.0 if self.takes("-") else 1.0
                rows[-1].append(self._constant(self.ahead.pop(), sign))
        self.expect("}")
        if len(set(map(len, rows))) > 1:
            raise Unsupported("the formula cannot be read: the rows of its array differ in length")
        return Constant(rows)

    def _range(self, token: _Token) -> Node:
        corners, edges = token.text.split(":"), []
        for corner, whole in ((corners[0], (1, 1)), (corners[-1], (LAST_ROW, LAST_COLUMN))):
            fixed_column, letters, fixed_row, digits = _CORNER.findall(corner)[0]
            row, column = int(digits or whole[0]), column_number(letters) if letters else whole[1]
            if column > LAST_COLUMN or not 0 < row <= LAST_ROW:
                words: list[Node | None] = [Word(token.sheet, word) for word in corners]
                return Call(SPAN, words) if len(words) > 1 else Word(token.sheet, token.text)
            down, across = bool(digits and not fixed_row), bool(letters and not fixed_column)
            edges.append(Coordinate(row - self.origin[0] * down, down))
            edges.append(Coordinate(column - self.origin[1] * across, across))
        top, left, bottom, right = edges
        return Range(token.sheet, top, left, bottom, right, token.text)


def parse(formula: str, origin: Position, *, may_be_union: bool = False) -> Node:
    """`origin` is the cell that the text was written for. A name's definition may be a union with no brackets."""
    parser = _Parser(formula, origin)
    node = parser.union() if may_be_union else parser.expression()
    parser.expect("end")
    return node
