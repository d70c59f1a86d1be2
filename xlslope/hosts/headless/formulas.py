"""Rewrites a stored formula so that formualizer gives it the meaning that it has in Excel."""

import re
from dataclasses import dataclass, field
from functools import cache

import formualizer as fz

from xlslope import limits
from xlslope.errors import InputError, unknown
from xlslope.hosts.headless.addresses import Area, Place, quoted, split_sheet
from xlslope.hosts.headless.book import Book, Kind, Name, moved
from xlslope.hosts.headless.table_references import table_range
from xlslope.udfs import FUNCTIONS

WHY = "XLSLOPE_WHY"
_MAX_EXPANDED_TOKENS = 50_000
_STORAGE_PREFIX = re.compile(r"_xl(fn|ws|udf|l|pm)\.", re.IGNORECASE)
_EXTERNAL = re.compile(r"'?[^!\[]*\[[^\[\]]+\][^\[\]]*!")
_RELATIVE = re.compile(r"(^|:)([A-Z]|\d|\$[A-Z]+\d)", re.IGNORECASE)
# Outside an array formula, Excel cuts a range down to the formula's own row or column where one value is expected.
_ONE_VALUE = re.compile(r"ABS|SQRT|EXP|LN|LOG(10)?|A?(SIN|COS|TAN)|RADIANS|DEGREES|ROUND(UP|DOWN)?|INT|POWER|NOT|TEXT")
_NO_ARRAY_ARITHMETIC = re.compile(rf"{_ONE_VALUE.pattern}|IF|SUM|MIN|MAX|AVERAGE|AND|OR")
_Type, _Subtype = fz.TokenType, fz.TokenSubType


class NotCalculable(InputError):
    """A formula that only a spreadsheet program can calculate, or none can."""

    cell_error = "#NAME?"


@dataclass
class Rewritten:
    """`reads` is every range named. `computes_with` leaves out those handed straight to an xlslope function."""

    text: str = ""
    reads: list[Area] = field(default_factory=list)
    computes_with: list[Area] = field(default_factory=list)
    functions: set[str] = field(default_factory=set)
    unknown_names: list[str] = field(default_factory=list)


def function_name(token: str) -> str:
    """`[1]!F(`, `'C:\\x.xlam'!F(` and `_xlfn.F(` are all F."""
    return _STORAGE_PREFIX.sub("", token.removesuffix("(").rpartition("!")[2]).upper()


def tokens(formula: str) -> list[fz.Token]:
    try:
        return fz.tokenize(f"={formula}").tokens()
    except (fz.TokenizerError, fz.ParserError):
        raise NotCalculable("the formula cannot be read: check its brackets and quotes") from None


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


def _unknown_function(name: str) -> NotCalculable:
    _, suggested, nearest = str(unknown("function", name, FUNCTIONS)).partition(" Choices")[0].partition(" Did")
    return NotCalculable(f"xlslope cannot calculate the function {name}.{suggested}{nearest}".removesuffix("."))


class _Rewriter:
    def __init__(self, book: Book, place: Place, is_array: bool) -> None:
        self.book, self.place, self.is_array = book, place, is_array
        self.result = Rewritten()
        self.calls: list[str] = []
        self.expanding: list[Name] = []
        self.tokens_left = _MAX_EXPANDED_TOKENS

    def rewrite(self, formula: str) -> str:
        found = tokens(formula)
        self.tokens_left -= len(found)
        if self.tokens_left < 0:
            raise NotCalculable("the formula is too long once its names are written out")
        solid = [index for index, token in enumerate(found) if token.token_type != _Type.Whitespace]
        parts = [token.value for token in found]
        reads_before: list[tuple[int, int]] = []
        for order, index in enumerate(solid):
            token = found[index]
            before = found[solid[order - 1]] if order else None
            after = found[solid[order + 1]] if order + 1 < len(solid) else None
            if before is not None and self._ends_skipped_argument(before, token):
                # formualizer would pass 0. Empty text is a blank to every xlslope function.
                parts[index] = '""' + parts[index]
            if token.subtype == _Subtype.Open:
                parts[index] = self._open(token)
                reads_before.append((index, len(self.result.reads)))
            elif token.subtype == _Subtype.Close and reads_before:
                start, first_read = reads_before.pop()
                call, reads = self.calls.pop(), self.result.reads[first_read:]
                if call == WHY:
                    # The function needs addresses, and a callback is given only values.
                    parts[start] += _literal("/".join(f"{area.sheet}!{area.a1}" for area in reads)) + ","
                    parts[start] += '""' if before is found[start] else ""
                elif call == "FORMULATEXT":
                    text = self._formula_text(reads, is_direct=solid[order - 2] == start)
                    parts[start : index + 1] = [text] + [""] * (index - start)
            elif token.subtype == _Subtype.Range:
                parts[index] = self._reference(token.value, before, after)
        return "".join(parts)

    def _ends_skipped_argument(self, before: fz.Token, token: fz.Token) -> bool:
        if not self.calls or self.calls[-1] not in FUNCTIONS:
            return False
        if token.subtype == _Subtype.Arg:
            return before.subtype == _Subtype.Arg or opens_call(before)
        return token.subtype == _Subtype.Close and before.subtype == _Subtype.Arg

    def _open(self, token: fz.Token) -> str:
        name = function_name(token.value) if opens_call(token) else ""
        self.calls.append(name)
        if len(self.calls) > limits.MAX_FORMULA_DEPTH:
            raise NotCalculable(f"the formula is nested over the limit of {limits.MAX_FORMULA_DEPTH} levels")
        if not name or token.value.startswith("_xlpm."):
            return token.value
        self.result.functions.add(name)
        if name == "SINGLE":
            return "@("
        if name in ("SUBTOTAL", "AGGREGATE") and any(sheet.has_hidden_rows for sheet in self.book.sheets.values()):
            raise NotCalculable(f"xlslope cannot calculate {name} in a workbook with hidden or filtered rows")
        if name not in FUNCTIONS and ("!" in token.value or not _is_built_in(name)):
            raise _unknown_function(name)
        return f"{name}("

    def _formula_text(self, reads: list[Area], is_direct: bool) -> str:
        """The text as it is stored, not as it is rewritten."""
        if not is_direct or len(reads) != 1:
            raise NotCalculable("xlslope can calculate FORMULATEXT only of a cell's address or name")
        sheet, row, column = reads[0].corner
        self.result.reads.pop()
        formula = self.book.sheet(sheet).formulas.get((row, column))
        return _literal(as_shown(formula.text)) if formula else "NA()"

    def _reference(self, text: str, before: fz.Token | None, after: fz.Token | None) -> str:
        text = text.removeprefix("[0]!")
        if _EXTERNAL.match(text):
            raise NotCalculable(f"it reads {text} from another workbook, which may have changed. Paste the value in")
        area = self.book.area(text, self.place.sheet)
        if area is None and (name := self.book.name(text, self.place.sheet)):
            text = self._definition(name)
            if (area := self.book.area(text, self.place.sheet)) is None:
                return self._expanded(name, text)
        if area is None and (area := table_range(self.book, text, self.place.row)):
            text = f"{quoted(area.sheet)}!{area.a1}"
        if area is None:
            sheet = split_sheet(text)[0]
            if text.endswith("]") or (sheet and ":" not in sheet and sheet.lower() not in self.book.sheets):
                return "#REF!"
            first, colon, last = text.partition(":")
            if colon and any(self.book.name(end, self.place.sheet) for end in (first, last)):
                return ":".join(self._reference(end, before, after) for end in (first, last))
            if not split_sheet(text)[1].isidentifier() or "LET" in self.calls or "LAMBDA" in self.calls:
                return text
            # Left as it is, formualizer would fail the whole formula, whatever IF or IFERROR is around it.
            self.result.unknown_names.append(text)
            return "#NAME?"
        operators = {token.value for token in (before, after) if token is not None and token.is_operator()}
        self.result.reads.append(area)
        if operators or not self.calls or self.calls[-1] not in FUNCTIONS:
            self.result.computes_with.append(area)
        return f"@{text}" if area.size > 1 and self._takes_one_value(operators) else text

    def _takes_one_value(self, operators: set[str]) -> bool:
        calls = [call for call in self.calls if call]
        if self.is_array or self.expanding or operators & {":", ",", " ", "@"}:
            return False
        if not all(_NO_ARRAY_ARITHMETIC.fullmatch(call) for call in calls):
            return False
        return bool(operators or not calls or _ONE_VALUE.fullmatch(calls[-1]))

    def _definition(self, name: Name) -> str:
        """A name's relative references are stored as seen from A1."""
        references = [token.value for token in tokens(name.formula) if token.subtype == _Subtype.Range]
        if any(self.book.area(text) and _RELATIVE.search(split_sheet(text)[1]) for text in references):
            return moved(name.formula, (1, 1), (self.place.row, self.place.column))
        return name.formula

    def _expanded(self, name: Name, definition: str) -> str:
        """Names are written out, because formualizer drops those that call a function it does not yet know."""
        if name in self.expanding or len(self.expanding) > limits.MAX_FORMULA_DEPTH:
            raise NotCalculable(f"the name {name.name} is defined by itself")
        self.expanding.append(name)
        text = self.rewrite(definition)
        self.expanding.pop()
        return f"({text})"


def _literal(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def rewrite(book: Book, place: Place, formula: str, kind: Kind) -> Rewritten:
    if kind is Kind.DATA_TABLE:
        raise NotCalculable("xlslope cannot calculate a what-if data table")
    # The file adds prefixes to a formula, which do not count towards the limit.
    if len(formula) > limits.MAX_FORMULA_LENGTH and len(as_shown(formula)) > limits.MAX_FORMULA_LENGTH:
        raise NotCalculable(f"the formula is over the limit of {limits.MAX_FORMULA_LENGTH:,} characters")
    rewriter = _Rewriter(book, place, is_array=kind is not Kind.PLAIN)
    rewriter.result.text = rewriter.rewrite(formula)
    try:
        fz.parse(f"={rewriter.result.text}")
    except (fz.TokenizerError, fz.ParserError):
        raise NotCalculable("the formula cannot be read. Put commas between arguments, and points in numbers") from None
    return rewriter.result
