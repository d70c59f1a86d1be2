"""Calls of Excel's built-in functions, and the choice of what a function's name means."""

import difflib
import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from xlslope.errors import XlslopeError
from xlslope.hosts.headless import functions
from xlslope.hosts.headless.causes import TRY_LIBREOFFICE, Unsupported
from xlslope.hosts.headless.evaluator import branching, information, lambdas, own_calls, references, subtotals, what_if
from xlslope.hosts.headless.evaluator.compiler import FORMS, Arguments, Code, Site, constant, refusal, variable_name
from xlslope.hosts.headless.evaluator.grid import Grid
from xlslope.hosts.headless.evaluator.syntax import BRACKETS, INVOKE, Call, Word
from xlslope.hosts.headless.evaluator.values import CALC, DIV, NUM, References, array, first, lifted, without_idle_rows
from xlslope.hosts.headless.functions.conversions import to_number, to_text
from xlslope.hosts.headless.functions.declaration import SKIPPED, Block, BuiltIn, CellError, Takes
from xlslope.udfs import FUNCTIONS
from xlslope.workbook.addresses import LAST_COLUMN, LAST_ROW, Area
from xlslope.workbook.book import ErrorValue

# Importing each declares its forms.
_DECLARE_FORMS = (branching, information, lambdas, references, subtotals, what_if)
_WHOLE = (Takes.RANGE, Takes.ARRAY)
_AS_THEY_ARE = frozenset((str, bool, ErrorValue, type(None)))


def compile_call(site: Site, call: Call) -> Code:
    name, arguments = call.name, call.arguments
    if site.handed_over and name != BRACKETS:
        site = replace(site, handed_over=False)
    is_ours = name in FUNCTIONS
    is_known = is_ours or (call.source is None and (name in FORMS or functions.find(name)))
    if call.is_variable or (
        not is_known and (variable_name(name) in site.variables or site.book.name(name, site.sheet))
    ):
        return FORMS[INVOKE].compile(site, [Word(call.source, name), *arguments])
    if name[0].isalpha() or name[0] == "_":
        site.facts.functions.add(name)
    if is_ours:
        return own_calls.compile_own(replace(site.as_array, handed_over=True), name, arguments)
    if is_known and (form := FORMS.get(name)):
        return form.compile(site, arguments) if form.least <= len(arguments) <= form.most else _miscounted(call)
    if is_known and (function := functions.find(name)):
        if len(arguments) < function.least or (arguments and function.kind(len(arguments) - 1) is None):
            return _miscounted(call)
        return _built_in(site, name, function, arguments)
    for argument in arguments:
        site.any(argument)
    hints = [f". Did you mean '{nearest}'?" for nearest in difflib.get_close_matches(name, FUNCTIONS, 1, cutoff=0.75)]
    advice = "".join(hints) or (TRY_LIBREOFFICE if site.book.sheet(site.sheet).part else "")
    return refusal(f"xlslope cannot calculate the function {name}{advice}")


def _miscounted(call: Call) -> Code:
    count = len(call.arguments)
    return refusal(f"{call.name} cannot take {count} argument{'s' * (count != 1)}")


def _no_error(value: Any) -> Any:
    if type(value) is ErrorValue:
        raise CellError(value)
    return value


def _no_bare_error(block: Block) -> Block:
    if block.is_single and not block.is_reference:
        _no_error(block.rows[0][0])
    return block


def _clean(value: Any) -> Any:
    if type(value) in _AS_THEY_ARE:
        return value
    if isinstance(value, str):
        return str(value)
    return None if value is SKIPPED else float(value) if math.isfinite(value) else NUM


def _result(found: Any) -> Any:
    if not isinstance(found, list):
        return found if isinstance(found, Block) else _clean(found)
    if not found or not found[0]:
        return CALC
    return array(
        [[entry if type(entry) is float and entry - entry == 0 else _clean(entry) for entry in row] for row in found]
    )


def _whole(code: Code, name: str) -> Code:
    is_sum, is_extreme = name in ("SUM", "SUMPRODUCT"), name in ("MAX", "MIN")

    def whole(grid: Grid) -> Any:
        found = code(grid)
        if type(found) is Block and (is_sum or is_extreme):
            return without_idle_rows(found, is_sum)
        return found if type(found) is References else grid.whole(found)

    return whole


def _resized(code: Code, model: Code) -> Code:
    """SUMIF takes only the corner of its last range, and the size from its first."""

    def resized(grid: Grid) -> Any:
        area, like = code(grid), model(grid)
        if type(area) is not Area or type(like) is not Area:
            return area
        bottom, right = area.top + like.height - 1, area.left + like.width - 1
        return area._replace(bottom=min(bottom, LAST_ROW), right=min(right, LAST_COLUMN))

    return resized


def _built_in(site: Site, name: str, function: BuiltIn, arguments: Arguments) -> Code:
    codes: list[Code] = []
    checks: list[tuple[int, Callable[[Any], Any]]] = []
    singles, wholes = [], []
    for at, node in enumerate(arguments):
        kind = function.kind(at)
        if node is None:
            codes.append(constant(SKIPPED))
        elif kind in _WHOLE:
            code = (site.as_array if kind is Takes.ARRAY else site).any(node)
            if at == 2 and name in ("SUMIF", "AVERAGEIF"):
                code = _resized(code, site.any(arguments[0]))
            codes.append(_whole(code, name))
            wholes.append(at)
            # A function of any number of ranges has its own way with errors, as COUNT has.
            if name != "TYPE" and not (function.repeats == 1 and at >= len(function.takes) - 1):
                checks.append((at, _no_bare_error))
        else:
            codes.append(site.value(node))
            singles.append(at)
            if kind is not Takes.ANY:
                checks.append((at, to_number if kind is Takes.NUMBER else to_text if kind is Takes.TEXT else _no_error))
    run, options = function.run, {"from_1904": site.book.from_1904} if function.dated else {}

    def once(grid: Grid, given: list[Any]) -> Any:
        try:
            for at, check in checks:
                given[at] = check(given[at])
            found = run(*given, **options)
            return found if type(found) is float and found - found == 0 else _result(found)
        except CellError as problem:
            return grid.caught(problem)
        except OverflowError:
            return NUM
        except ZeroDivisionError:
            return DIV
        except XlslopeError as problem:
            raise Unsupported(str(problem)) from None
        except (ValueError, TypeError, LookupError, AttributeError) as problem:
            raise Unsupported(f"xlslope cannot calculate {name} with these arguments ({problem})") from None

    def spread_over(grid: Grid, given: list[Any]) -> Any:
        ranges = [at for at in wholes if type(given[at]) is References]
        spread = [at for at in singles if type(given[at]) is Block] + ranges

        def one(*values: Any) -> Any:
            return once(grid, [grid.whole(value) if at in ranges else value for at, value in enumerate(values)])

        if all(given[at].height * given[at].width == 1 for at in spread):
            return one(*(first(value) if at in spread else value for at, value in enumerate(given)))
        return lifted(lambda *values: first(one(*values)), given, spread)

    def call(grid: Grid) -> Any:
        given = [code(grid) for code in codes]
        for at in singles:
            if type(given[at]) is Block:
                return spread_over(grid, given)
        for at in wholes:
            if type(given[at]) is References:
                return spread_over(grid, given)
        return once(grid, given)

    return call
