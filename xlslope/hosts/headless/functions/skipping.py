"""Excel's two readings of an argument left empty: as a blank in older functions, and as omitted in newer ones."""

import inspect
from collections.abc import Callable
from typing import Any

from xlslope.hosts.headless.functions.declaration import SKIPPED, Block, Function, built_in

_NOTHING = Block([[None]], 1, 1, is_reference=False, is_single=True)
_BLANKS = {"n": 0.0, "t": "", "v": None, "e": None, "r": _NOTHING, "a": _NOTHING}


def _declare(names: str, takes: str, repeats: int, defaults: bool, **flags: bool) -> Callable[[Function], Function]:
    def declare(run: Function) -> Function:
        stand_ins: list[Any] = [_BLANKS[kind] for kind in takes.replace("|", "")]
        if defaults:
            for index, parameter in zip(
                range(len(stand_ins)), inspect.signature(run).parameters.values(), strict=False
            ):
                if parameter.default is not parameter.empty:
                    stand_ins[index] = parameter.default
        if repeats:
            stand_ins += stand_ins[-repeats:] * 255

        def filled(*arguments: Any, **options: Any) -> Any:
            if SKIPPED in arguments:
                arguments = tuple(stand_ins[at] if value is SKIPPED else value for at, value in enumerate(arguments))
            return run(*arguments, **options)

        built_in(names, takes, repeats, **flags)(filled)
        return run

    return declare


def skipped_is_blank(names: str, takes: str, repeats: int = 0, **flags: bool) -> Callable[[Function], Function]:
    """`built_in`, for a function such as VLOOKUP(x, table, 2, ), whose last argument is then FALSE."""
    return _declare(names, takes, repeats, False, **flags)


def skipped_is_default(names: str, takes: str, repeats: int = 0, **flags: bool) -> Callable[[Function], Function]:
    """`built_in`, for a function such as SORT(table, , -1)."""
    return _declare(names, takes, repeats, True, **flags)
