"""Rewrites a stored formula so that formualizer gives it the meaning that it has in Excel."""

import difflib
import re
from dataclasses import dataclass, field
from functools import cache

import formualizer as fz

from xlslope import limits
from xlslope.hosts.headless.supplied import SKIPPED, Unsupported, always_supplied, selects, takes_one_value
from xlslope.udfs import FUNCTIONS
from xlslope.workbook.addresses import Area, Place, moved, quoted, split_sheet
from xlslope.workbook.book import Book, Kind, Name
from xlslope.workbook.table_references import table_range

WHY, SUPPLIED = "XLSLOPE_WHY", "XLSLOPE_SUPPLIED"
_MAX_EXPANDED_TOKENS = 50_000
_STORAGE_PREFIX = re.compile(r"(_xl(fn|ws|udf|l|pm)|org\.xlslope\.functions)\.", re.IGNORECASE)
_EXTERNAL = re.compile(r"'?[^!\[]*\[[^\[\]]+\][^\[\]]*!")
_RELATIVE = re.compile(r"(^|:)([A-Z]|\d|\$[A-Z]+\d)", re.IGNORECASE)
_REDUCES = re.compile(r"SUM(PRODUCT|SQ)?|MIN|MAX|AVERAGE|COUNTA?|ROWS|COLUMNS|AND|OR|PI|NA|TEXTJOIN|SINGLE")
_NO_ARRAY_ARITHMETIC = ("IF", "SUM", "MIN", "MAX", "AVERAGE", "AND", "OR")
_Type, _Subtype = fz.TokenType, fz.TokenSubType


@dataclass
class Rewritten:
    """`reads` is every range named. `computes_with` leaves out those handed straight to an xlslope function."""

    text: str = ""
    reads: list[Area] = field(default_factory=list)
    computes_with: list[Area] = field(default_factory=list)
    functions: set[str] = field(default_factory=set)
    unknown_names: list[str] = field(default_factory=list)


def function_name(token: str) -> str:
    """`[1]!F(`, `'C:\\x.xlam'!F(`, `_xlfn.F(` and LibreOffice's `ORG.XLSLOPE.FUNCTIONS.F(` are all F."""
    return _STORAGE_PREFIX.sub("", token.removesuffix("(").rpartition("!")[2]).upper()


def tokens(formula: str) -> list[fz.Token]:
    try:
        return fz.tokenize(f"={formula}").tokens()
    except (fz.TokenizerError, fz.ParserError):
        raise Unsupported("the formula cannot be read: check its brackets and quotes") from None


def opens_call(token: fz.Token) -> bool:
    return token.token_type == _Type.Func and token.subtype == _Subtype.Open


def as_shown(formula: str) -> str:
    """A formula as Excel's formula bar has it."""
    parts = (
        f"{function_name(token.value)}(" if opens_call(token) else token.value.removeprefix("_xlpm.")
        for token in tokens(formula)
    )
    return "=" + "".join(parts)


@cache
def _is_built_in(name: str) -> bool:
    """formualizer lists no functions. It answers #NAME? for one that it lacks, whatever the arguments."""
    trial = fz.Workbook()
    trial.sheet("trial").set_formula(1, 1, f"={name}()")
    answer = trial.evaluate_cell("trial", 1, 1)
    return not (isinstance(answer, dict) and answer["kind"] == "Name")


def _unknown_function(name: str) -> Unsupported:
    hints = [f". Did you mean '{nearest}'?" for nearest in difflib.get_close_matches(name, FUNCTIONS, 1, cutoff=0.75)]
    return Unsupported(f"xlslope cannot calculate the function {name}{''.join(hints)}")


@dataclass
class _Bracket:
    """An open call, array or plain bracket. `arrays` are the positions of the arguments that may be arrays.

    `start`, `ends` (of each argument) and `skipped` count tokens.
    """

    function: str
    start: int
    first_read: int
    ends: list[int] = field(default_factory=list)
    arrays: set[int] = field(default_factory=set)
    skipped: list[int] = field(default_factory=list)

    @property
    def position(self) -> int:
        return len(self.ends)

    @property
    def wants_one_value(self) -> bool:
        return takes_one_value(self.function, self.position)

    @property
    def is_repeated(self) -> bool:
        return any(takes_one_value(self.function, position) for position in self.arrays)

    @property
    def may_give_array(self) -> bool:
        if self.function in FUNCTIONS:
            return FUNCTIONS[self.function].spills
        if takes_one_value(self.function, 0):
            return self.is_repeated or self.function in ("XLOOKUP", "SWITCH")
        if self.function in ("", "IF", "IFERROR", "ROW", "COLUMN"):
            return bool(self.arrays)
        return not _REDUCES.fullmatch(self.function)


class _Rewriter:
    def __init__(self, book: Book, place: Place, is_array: bool) -> None:
        self.book, self.place, self.is_array = book, place, is_array
        self.result = Rewritten()
        self.brackets: list[_Bracket] = []
        self.expanding: list[Name] = []
        self.tokens_left = _MAX_EXPANDED_TOKENS

    @property
    def calls(self) -> list[_Bracket]:
        return [bracket for bracket in self.brackets if bracket.function]

    def rewrite(self, formula: str) -> str:
        found, depth = tokens(formula), len(self.brackets)
        self.tokens_left -= len(found)
        if self.tokens_left < 0:
            raise Unsupported("the formula is too long once its names are written out")
        solid = [index for index, token in enumerate(found) if token.token_type != _Type.Whitespace]
        parts = [token.value for token in found]
        # Where the last operand starts, and by depth where a range starts that a colon has left open.
        operand, spans = 0, dict[int, int]()
        for order, index in enumerate(solid):
            token = found[index]
            before = found[solid[order - 1]] if order else None
            after = found[solid[order + 1]] if order + 1 < len(solid) else None
            if token.subtype == _Subtype.Open:
                parts[index] = self._open(token, index)
            elif token.subtype == _Subtype.Range:
                parts[index], operand = self._reference(token.value, before, after), index
            elif token.is_operator() and token.value.strip() in ("", ","):
                raise Unsupported("xlslope cannot calculate a union or an intersection of ranges")
            elif token.value in (":", "#"):
                self._mark_array()
                if token.value == ":":
                    spans[len(self.brackets)] = operand
            elif token.subtype in (_Subtype.Arg, _Subtype.Close) and before and len(self.brackets) > depth:
                if before.subtype == _Subtype.Arg or (opens_call(before) and token.subtype == _Subtype.Arg):
                    self.brackets[-1].skipped.append(index)
                self.brackets[-1].ends.append(index)
                if token.subtype == _Subtype.Close:
                    operand = self.brackets[-1].start
                    self._close(parts, index, [found[at] for at in solid[max(order - 2, 0) : order]])
            if token.subtype in (_Subtype.Range, _Subtype.Close) and len(self.brackets) in spans:
                # formualizer cannot calculate with a range such as A1:INDEX(...) until a function has returned it.
                operand = spans.pop(len(self.brackets))
                parts[operand], parts[index] = f"INDEX({parts[operand]}", f"{parts[index]},0,0)"
        return "".join(parts)

    def _mark_array(self) -> None:
        if self.brackets:
            self.brackets[-1].arrays.add(self.brackets[-1].position)

    def _open(self, token: fz.Token, index: int) -> str:
        name = function_name(token.value) if opens_call(token) else ""
        self.brackets.append(_Bracket(name, index, len(self.result.reads)))
        if len(self.brackets) > limits.MAX_FORMULA_DEPTH:
            raise Unsupported(f"the formula is nested over the limit of {limits.MAX_FORMULA_DEPTH} levels")
        if token.value == "{":
            self._mark_array()
        if not name or token.value.startswith("_xlpm."):
            return token.value
        self.result.functions.add(name)
        if name == "SINGLE":
            return "@("
        if name in ("SUBTOTAL", "AGGREGATE") and any(sheet.has_hidden_rows for sheet in self.book.sheets.values()):
            raise Unsupported(f"xlslope cannot calculate {name} in a workbook with hidden or filtered rows")
        if name not in FUNCTIONS and ("!" in token.value or not (always_supplied(name) or _is_built_in(name))):
            raise _unknown_function(name)
        return f"{name}("

    def _close(self, parts: list[str], end: int, last_two: list[fz.Token]) -> None:
        call = self.brackets.pop()
        name, start, reads = call.function, call.start, self.result.reads[call.first_read :]
        if call.may_give_array:
            self._mark_array()
        is_supplied = always_supplied(name) or call.is_repeated
        if is_supplied or name in FUNCTIONS:
            # formualizer would pass 0. Empty text is a blank to every xlslope function.
            for index in call.skipped:
                parts[index] = _literal(SKIPPED if is_supplied else "") + parts[index]
        for position in (position for position in call.arrays if selects(name, position)):
            parts[[start, *call.ends][position]] += f"{SUPPLIED}({_literal(name)},"
            parts[call.ends[position]] = ")" + parts[call.ends[position]]
        comma = "" if opens_call(last_two[-1]) else ","
        if is_supplied:
            parts[start] = f"{SUPPLIED}({_literal(name)}{comma}"
        elif name == WHY:
            # The function needs addresses, and a callback is given only values.
            parts[start] += _literal("/".join(f"{area.sheet}!{area.a1}" for area in reads)) + comma
        elif name in ("ROW", "COLUMN") and call.arrays and self._works_on_arrays:
            # formualizer gives only the first number.
            cells = "".join(parts[start + 1 : end])
            shape = f"ROWS({cells}),1" if name == "ROW" else f"1,COLUMNS({cells})"
            parts[start], parts[end] = f"SEQUENCE({shape},{name}(", "))"
        elif name == "FORMULATEXT":
            text = self._formula_text(reads, is_direct=opens_call(last_two[0]))
            parts[start : end + 1] = [text] + [""] * (end - start)

    def _formula_text(self, reads: list[Area], is_direct: bool) -> str:
        """The text as it is stored, not as it is rewritten."""
        if not is_direct or len(reads) != 1:
            raise Unsupported("xlslope can calculate FORMULATEXT only of a cell's address or name")
        sheet, row, column = reads[0].corner
        self.result.reads.pop()
        formula = self.book.sheet(sheet).formulas.get((row, column))
        return _literal(as_shown(formula.text)) if formula else "NA()"

    def _reference(self, text: str, before: fz.Token | None, after: fz.Token | None) -> str:
        text = text.removeprefix("[0]!")
        if _EXTERNAL.match(text):
            raise Unsupported(f"it reads {text} from another workbook, which may have changed. Paste the value in")
        area = self.book.area(text, self.place.sheet)
        if area is None and (name := self.book.name(text, self.place.sheet)):
            text = self._definition(name)
            if (area := self.book.area(text, self.place.sheet)) is None:
                return self._expanded(name, text)
        if area is None and (area := table_range(self.book, text, self.place)):
            text = f"{quoted(area.sheet)}!{area.a1}"
        if area is None:
            self._mark_array()
            sheet = split_sheet(text)[0]
            if text.endswith("]") or (sheet and ":" not in sheet and sheet.lower() not in self.book.sheets):
                return "#REF!"
            first, colon, last = text.partition(":")
            if colon and any(self.book.name(end, self.place.sheet) for end in (first, last)):
                return f"INDEX({':'.join(self._reference(end, before, after) for end in (first, last))},0,0)"
            if sheet and ":" in sheet:
                raise Unsupported(f"xlslope cannot calculate {text}, a reference across several sheets")
            if not split_sheet(text)[1].isidentifier() or any(c.function in ("LET", "LAMBDA") for c in self.calls):
                return text
            # Left as it is, formualizer would fail the whole formula, whatever IF or IFERROR is around it.
            self.result.unknown_names.append(text)
            return "#NAME?"
        operators = {token.value for token in (before, after) if token is not None and token.is_operator()}
        self.result.reads.append(area)
        if operators or not self.calls or self.calls[-1].function not in FUNCTIONS:
            self.result.computes_with.append(area)
        if area.size > 1 and self._is_cut_to_one_cell(operators):
            return f"@{text}"
        if area.size > 1:
            self._mark_array()
        return text

    def _is_cut_to_one_cell(self, operators: set[str]) -> bool:
        """Outside an array formula, Excel takes the formula's own row or column where one value is expected."""
        if self._works_on_arrays or operators & {":", ",", " ", "@"}:
            return False
        return bool(operators or not self.calls or self.calls[-1].wants_one_value)

    @property
    def _works_on_arrays(self) -> bool:
        plain = all(call.wants_one_value or call.function in _NO_ARRAY_ARITHMETIC for call in self.calls)
        return self.is_array or bool(self.expanding) or not plain

    def _definition(self, name: Name) -> str:
        """A name's relative references are stored as seen from A1."""
        references = [token.value for token in tokens(name.formula) if token.subtype == _Subtype.Range]
        if any(self.book.area(text) and _RELATIVE.search(split_sheet(text)[1]) for text in references):
            return moved(name.formula, (1, 1), (self.place.row, self.place.column))
        return name.formula

    def _expanded(self, name: Name, definition: str) -> str:
        """Names are written out, because formualizer drops those that call a function it does not yet know."""
        if name in self.expanding or len(self.expanding) > limits.MAX_FORMULA_DEPTH:
            raise Unsupported(f"the name {name.name} is defined by itself")
        self.expanding.append(name)
        text = self.rewrite(definition)
        self.expanding.pop()
        return f"({text})"


def _literal(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def rewrite(book: Book, place: Place, formula: str, kind: Kind) -> Rewritten:
    if kind is Kind.DATA_TABLE:
        raise Unsupported("xlslope cannot calculate a what-if data table")
    # The file adds prefixes to a formula, which do not count towards the limit.
    if len(formula) > limits.MAX_FORMULA_LENGTH and len(as_shown(formula)) > limits.MAX_FORMULA_LENGTH:
        raise Unsupported(f"the formula is over the limit of {limits.MAX_FORMULA_LENGTH:,} characters")
    rewriter = _Rewriter(book, place, is_array=kind is not Kind.PLAIN)
    rewriter.result.text = rewriter.rewrite(formula)
    try:
        fz.parse(f"={rewriter.result.text}")
    except (fz.TokenizerError, fz.ParserError):
        raise Unsupported("the formula cannot be read. Put commas between arguments, and points in numbers") from None
    return rewriter.result
