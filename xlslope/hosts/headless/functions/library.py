"""Hands one call to IronCalc, in a model of its own that has a sheet for each argument."""

import math
from functools import cache, partial
from typing import Any

from xlslope.hosts.headless.functions.declaration import SKIPPED, Block, BuiltIn, CellError, Takes
from xlslope.hosts.headless.functions.signatures import GIVE_A_DATE, SIGNATURES
from xlslope.workbook.book import ErrorValue

DAYS_BEFORE_1904 = 1462
_EXCELS_ERRORS = frozenset(("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A", "#SPILL!", "#CALC!"))
_DATE_KINDS = str.maketrans("dD", "va", "|")


def _put(model: Any, sheet: int, row: int, column: int, value: Any, days: int) -> None:
    if isinstance(value, ErrorValue):
        model.set_user_input(sheet, row, column, value if value in _EXCELS_ERRORS else "#VALUE!")
    elif isinstance(value, str):
        model.update_cell_with_text(sheet, row, column, value)
    elif isinstance(value, bool):
        model.update_cell_with_bool(sheet, row, column, value)
    elif value is not None:
        model.update_cell_with_number(sheet, row, column, value + days)


def _literal(value: Any) -> str:
    if type(value) is str:
        return '"' + value.replace('"', '""') + '"'
    return str(value).upper()


def _written(model: Any, sheet: int, argument: Any, days: int) -> str:
    """The argument as the formula has it. An array goes into cells, which Excel's functions read alike."""
    from ironcalc import column_name_from_number

    model.add_sheet(name := f"argument_{sheet}")
    if argument is SKIPPED:
        return ""
    if not isinstance(argument, Block):
        _put(model, sheet, 1, 1, argument, days)
        return f"{name}!A1"
    if argument.is_single and not argument.is_reference and type(argument.rows[0][0]) in (str, bool):
        return _literal(argument.rows[0][0])
    for row, values in enumerate(argument.rows, 1):
        for column, value in enumerate(values, 1):
            _put(model, sheet, row, column, value, days)
    return f"{name}!A1:{column_name_from_number(argument.width)}{argument.height}"


def _read(model: Any, row: int, column: int) -> Any:
    from ironcalc import CellType

    value = model.get_cell_value(0, row, column)
    if isinstance(value, str) and model.get_cell_type(0, row, column) == CellType.ErrorValue:
        return ErrorValue(value if value in _EXCELS_ERRORS else "#VALUE!")
    return ErrorValue("#NUM!") if isinstance(value, float) and not math.isfinite(value) else value


def _call(name: str, letters: str, *arguments: Any, from_1904: bool = False) -> Any:
    import ironcalc

    model, days = ironcalc.create("call"), DAYS_BEFORE_1904 * from_1904
    shifts = [days * (letter in "dD") for letter in letters.ljust(len(arguments))]
    written = [_written(model, at + 1, argument, shifts[at]) for at, argument in enumerate(arguments)]
    try:
        model.update_cell_with_formula(0, 1, 1, f"={name}({','.join(written)})")
        model.evaluate()
    except BaseException as error:
        # A panic is no Exception, and its class cannot be imported.
        if not isinstance(error, ironcalc.WorkbookError) and type(error).__name__ != "PanicException":
            raise
        raise CellError("#VALUE!", f"{name} cannot be calculated with these arguments ({error})") from None
    _, height, _, width = model.get_sheet_dimensions(0)
    if height * width > 1:
        return [[_read(model, row + 1, column + 1) for column in range(width)] for row in range(height)]
    value = _read(model, 1, 1)
    return value - days if name in GIVE_A_DATE and isinstance(value, float) else value


@cache
def from_library(name: str) -> BuiltIn | None:
    if name not in SIGNATURES:
        return None
    letters, _, repeats = SIGNATURES[name].partition(" ")
    takes, least = tuple(map(Takes, letters.translate(_DATE_KINDS))), len(letters.partition("|")[0])
    run = partial(_call, name, letters.replace("|", ""))
    return BuiltIn(run, takes, least, int(repeats or 0), dated="d" in letters.lower())
