"""Registers the declared functions with xlwings, for its "Import Functions"."""

import sys
from typing import Any

from xlslope.udfs.declaration import FUNCTIONS, Argument, Function

CATEGORY = "xlslope"
HELP_LENGTH = 255
# Without these, xlwings flattens a row or a column, and reads #N/A as a blank.
READ_OPTIONS: dict[str, Any] = {"ndim": 2, "err_to_str": True}

# The reserved and contextual words of VBA, then the names that a wrapper's own body uses.
_TAKEN_IN_VBA = """
    abs access addressof alias and any append array as attribute base binary boolean byref byte byval call case cbool
    cbyte ccur cdate cdbl cdec cdecl cint circle clng clnglng clngptr close compare const csng cstr currency cvar cverr
    database date debug decimal declare defbool defbyte defcur defdate defdbl defdec defint deflng deflnglng deflngptr
    defobj defsng defstr defvar dim do doevents double each else elseif empty end endif enum eqv erase error event exit
    explicit false fix for friend function get global go gosub goto if imp implements in input inputb int integer is
    lbound len lenb let lib like line lineinput local lock long longlong longptr loop lset me mid midb mod module name
    new next not nothing null object on open option optional or output paramarray preserve print private property pset
    ptrsafe public put raiseevent random read redim rem reset resume return rset scale seek select set sgn shared single
    spc static step stop string sub tab text then to true type typeof ubound unlock until variant wend while width with
    withevents write xor
    activeworkbook application err failed range thisworkbook xlpy
"""
_TAKEN = frozenset(_TAKEN_IN_VBA.split())


def vba_names(function: Function) -> list[str]:
    """The arguments' names in VBA, which ignores case. A name that is taken gains an underscore."""
    names: list[str] = []
    for argument in function.arguments:
        name = argument.name
        while name.lower() in _TAKEN or name.lower() in (other.lower() for other in [function.name, *names]):
            name += "_"
        names.append(name)
    return names


def shortened(text: str, length: int = HELP_LENGTH) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def wizard_help(argument: Argument) -> str:
    return shortened(f"Optional. {argument.help}" if argument.optional else argument.help)


def register_with_xlwings(namespace: dict[str, Any]) -> None:
    """Only where xlwings is the caller, and so already loaded: importing it would slow every other host."""
    if (xw := sys.modules.get("xlwings")) is None:
        return
    for name, function in FUNCTIONS.items():
        public = namespace[name]
        # xlwings would take the hints for converters, and fail on each call.
        public.__annotations__ = {}
        for argument in function.arguments:
            xw.arg(argument.name, doc=wizard_help(argument), **READ_OPTIONS)(public)
        # Last, because xw.arg resets these options. xlwings' test for the wizard is also true while a file opens, and
        # its wrapper would then leave 0 in the cell.
        xw.func(category=CATEGORY, call_in_wizard=True)(public)
        # Outside Windows the decorators do nothing. xlwings passes arguments by position, so only VBA sees these names.
        if hasattr(public, "__xlfunc__"):
            for entry, vba_name in zip(public.__xlfunc__["args"], vba_names(function), strict=True):
                entry["name"] = vba_name
