"""Hands one call to IronCalc, in a model of its own. An array goes into cells, which Excel's functions read alike."""

import math
from collections.abc import Iterator, Sequence
from functools import cache, partial
from typing import Any

from xlslope.errors import InputError
from xlslope.hosts.headless.functions.conversions import cells, is_typed
from xlslope.hosts.headless.functions.dates import DAYS_BEFORE_1904
from xlslope.hosts.headless.functions.declaration import SKIPPED, Block, BuiltIn, Takes
from xlslope.hosts.headless.functions.signatures import COUNTS, GIVE_A_DATE, SIGNATURES
from xlslope.hosts.headless.functions.typed_text import date_and_time, number_in
from xlslope.workbook.addresses import LAST_COLUMN, LAST_ROW, Area
from xlslope.workbook.book import ErrorValue

_EXCELS_ERRORS = frozenset(("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A", "#SPILL!", "#CALC!"))
_ARGUMENTS = "arguments"
_MOST_COUNTED = 1_000_000
_DATE_KINDS = str.maketrans("dD", "va", "|")


def _put(model: Any, row: int, column: int, value: Any, days: int | None) -> None:
    """`days` is what a date must gain, and None for any other argument."""
    if days is not None and type(value) is str and (moment := date_and_time(value)) and moment[0]:
        value, days = moment[0] + moment[1], 0
    if isinstance(value, ErrorValue):
        model.set_user_input(1, row, column, value if value in _EXCELS_ERRORS else "#VALUE!")
    elif isinstance(value, str):
        model.update_cell_with_text(1, row, column, value)
    elif isinstance(value, bool):
        model.update_cell_with_bool(1, row, column, value)
    elif value is not None:
        model.update_cell_with_number(1, row, column, value + (days or 0))


def _literal(value: Any) -> str:
    return '"' + value.replace('"', '""') + '"' if isinstance(value, str) else str(value).upper()


def _written(model: Any, arguments: Sequence[Any], shifts: Sequence[int | None]) -> Iterator[str]:
    """The arguments as the formula has them. They lie side by side, since some functions take only one sheet."""
    blocks = [each if isinstance(each, Block) else Block([[each]], 1, 1, True) for each in arguments]
    # IronCalc would visit every cell of a whole column or row.
    used_height = max([1, *(len(block.rows) for block in blocks)])
    used_width = max([1, *(len(block.rows[0]) for block in blocks if block.rows)])
    left = 1
    model.add_sheet(_ARGUMENTS)
    for argument, block, days in zip(arguments, blocks, shifts, strict=False):
        if argument is SKIPPED:
            yield ""
        elif is_typed(block) and days is None and type(block.rows[0][0]) in (float, str, bool):
            yield _literal(block.rows[0][0])
        else:
            height = used_height if block.height == LAST_ROW else block.height
            width = used_width if block.width == LAST_COLUMN else block.width
            if left + width > LAST_COLUMN:
                raise InputError(f"xlslope cannot calculate this function of over {LAST_COLUMN:,} columns")
            for row, values in enumerate(block.rows, 1):
                for column, value in enumerate(values, left):
                    _put(model, row, column, value, days)
            yield f"{_ARGUMENTS}!{Area(_ARGUMENTS, 1, left, height, left + width - 1).a1}"
            left += width


def _read(model: Any, row: int, column: int) -> Any:
    from ironcalc import CellType

    value = model.get_cell_value(0, row, column)
    if isinstance(value, str) and model.get_cell_type(0, row, column) == CellType.ErrorValue:
        return ErrorValue(value if value in _EXCELS_ERRORS else "#VALUE!")
    return ErrorValue("#NUM!") if isinstance(value, float) and not math.isfinite(value) else value


def _require_small(name: str, counts: Sequence[Any]) -> None:
    for count in counts:
        for value in cells(count) if isinstance(count, Block) else [count]:
            number = number_in(value) if type(value) is str else value
            if isinstance(number, float) and number > _MOST_COUNTED:
                raise InputError(f"xlslope cannot calculate {name} with a count over the limit of {_MOST_COUNTED:,}")


def _call(name: str, letters: str, *arguments: Any, from_1904: bool = False) -> Any:
    import ironcalc

    _require_small(name, arguments[COUNTS.get(name, slice(0))])
    model, days = ironcalc.create("call"), DAYS_BEFORE_1904 * from_1904
    shifts = [days if letter in "dD" else None for letter in letters.ljust(len(arguments))]
    written = ",".join(_written(model, arguments, shifts))
    try:
        model.update_cell_with_formula(0, 1, 1, f"={name}({written})")
        model.evaluate()
    except BaseException as error:
        # A panic is no Exception, and its class cannot be imported.
        if not isinstance(error, ironcalc.WorkbookError) and type(error).__name__ != "PanicException":
            raise
        raise InputError(f"xlslope cannot calculate {name} with these arguments ({error})") from None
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
