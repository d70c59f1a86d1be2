"""`xlslope eval` and `xlslope calc`: formulas and workbooks with no Excel."""

import argparse
import json
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from xlslope.cli._workbook_options import add_workbook_options, print_warnings
from xlslope.errors import InputError, located

if TYPE_CHECKING:
    from xlslope.hosts.headless import Recalculation


def add_commands(commands: Any) -> None:
    one = commands.add_parser("eval", help="calculate one formula", description="Calculate one formula.")
    one.add_argument("formula", help="as typed in a cell, in quotes: '=BISHOP_FS(10, 26.57, 20, 3, 19.6)'")
    one.add_argument("--json", action="store_true", help="print JSON, with every digit")
    one.set_defaults(run=_eval)

    about = "Recalculate a workbook and print its named results. The exit code is 1 if any cell fails."
    book = commands.add_parser("calc", help="recalculate a workbook with no Excel", description=about)
    book.add_argument("book", type=Path, help="an .xlsx or .xlsm workbook; it is not changed")
    book.add_argument(
        "--set", action="append", default=[], metavar="NAME=VALUE", dest="settings",
        help="first change an input, by its name, address or label; a table takes the path of a CSV file",
    )  # fmt: skip
    book.add_argument("-o", "--output", type=Path, metavar="OUT", help="save the recalculated workbook")
    book.add_argument("--values", action="store_true", help="save it with no formulas, for a reader with no add-in")
    book.add_argument("--json", action="store_true", help="print the inputs, results and failures as JSON")
    book.add_argument("--force", action="store_true", help="replace OUT if it exists")
    add_workbook_options(book)
    book.set_defaults(run=_calc)


def _shown(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.6g}" if abs(value) < 1e5 else f"{value:.10g}"
    return str(value).upper() if isinstance(value, bool) else "" if value is None else str(value)


def table_lines(rows: list[list[Any]]) -> list[str]:
    texts = [[_shown(value) for value in row] for row in rows]
    # A long warning runs on past its column.
    widths = [max((len(text) for text in column if len(text) < 40), default=0) for column in zip(*texts, strict=True)]
    return [line for row in texts if (line := "  ".join(map(str.ljust, row, widths)).rstrip())]


def _warn(warnings: dict[str, list[str]], printed: list[Any]) -> None:
    """Those that no printed cell holds already."""
    from xlslope.cells.values import as_rows

    shown = " ".join(cell for value in printed for row in as_rows(value) for cell in row if isinstance(cell, str))
    print_warnings({warning: cells for warning, cells in warnings.items() if warning not in shown})


def _eval(options: argparse.Namespace) -> int:
    from xlslope.hosts.headless import evaluate

    # cmd.exe passes single quotes on to the program.
    formula = options.formula[1:-1] if options.formula.startswith("'=") else options.formula
    warnings: list[str] = []
    answer = evaluate(formula, warnings.append)
    if options.json:
        print(json.dumps(answer))
    else:
        print("\n".join(table_lines(answer)) if isinstance(answer, list) else _shown(answer))
    _warn({warning: [] for warning in warnings}, [answer])
    return 0


def _inputs(settings: list[str]) -> dict[str, str]:
    inputs: dict[str, str] = {}
    for setting in settings:
        name, equals, value = setting.partition("=")
        if not equals:
            raise InputError(f"--set needs NAME=VALUE, not '{setting}'")
        if name in inputs:
            raise InputError(f"{name} is set twice")
        inputs[name] = value
    return inputs


def _print_results(results: dict[str, Any], doubts: dict[str, str]) -> None:
    marks = {name: f"  [in doubt: {doubts[name]}]" if name in doubts else "" for name in results}
    single = {name: value for name, value in results.items() if not isinstance(value, list)}
    for name, value in single.items():
        print(f"{name.ljust(max(map(len, single)))}  {_shown(value)}{marks[name]}".rstrip())
    for name, rows in results.items():
        if name not in single:
            print(f"\n{name}{marks[name]}", *(f"  {line}" for line in table_lines(rows)), sep="\n")


def _checked_against_the_form(done: "Recalculation", inputs: Iterable[str]) -> list[str]:
    """Refuses what the form's validation would, and gives the warnings about its locked cells."""
    from xlslope.hosts.headless.forms.validation import lock_warnings, require_valid_after
    from xlslope.hosts.headless.inputs import find_input, require_allowed
    from xlslope.workbook.addresses import Place

    targets = [find_input(done.book, name) for name in inputs]
    for target in targets:
        sheet, holds = target.area.sheet, target.area.holds
        require_allowed(done.book, target, {Place(sheet, *at): v for at, v in done.cells(sheet).items() if holds(*at)})
    cells = [(target.label, target.area.corner) for target in targets if target.area.size == 1]
    require_valid_after(done, cells)
    return lock_warnings(done.book, (place for _, place in cells))


def _calc(options: argparse.Namespace) -> int:
    from xlslope.hosts.headless.forms.source import Source
    from xlslope.safe_write import require_free, write_whole
    from xlslope.workbook.package import read_file

    inputs, output = _inputs(options.settings), options.output
    if options.values and not output:
        raise InputError("--values needs -o OUT")
    with located(str(options.book)):
        content = read_file(options.book)
    source = Source.of(content, str(options.book), options.engine, options.map)
    with located(str(options.book)):
        calculator = source.calculator()
    if output:
        require_free(output, options.force)
        if options.values and output.exists() and output.samefile(options.book):
            raise InputError("--values would replace the workbook's own formulas. Choose another name for OUT")
        if output.suffix.lower() != (suffix := ".xlsx" if options.values else calculator.package.suffix):
            raise InputError(f"{output} must end in {suffix}, or Excel will not open it")
    done = calculator.run(inputs)
    warnings = {warning: list[str]() for warning in _checked_against_the_form(done, inputs)} | done.warnings
    if output:
        write_whole(output, done.saved(options.values), options.force)
    if options.json:
        given = {name: value for name, value in done.names.items() if name not in done.results}
        warned = [{"message": message, "addresses": cells} for message, cells in warnings.items()]
        failures = [failure._asdict() for failure in done.failures]
        found = {"results": done.results, "warnings": warned, "failures": failures, "doubts": done.doubts}
        print(json.dumps({"inputs": given, **found}, indent=2))
    elif done.results:
        _print_results(done.results, done.doubts)
    else:
        count = sum(len(sheet.formulas) for sheet in calculator.book.sheets.values())
        print(f"Calculated {count:,} formulas. Name a cell to have its value printed here, or see `xlslope map`.")
    _warn({} if options.json else warnings, list(done.results.values()))
    for failure in done.failures:
        print(failure, file=sys.stderr)
    return 1 if done.failures else 0
