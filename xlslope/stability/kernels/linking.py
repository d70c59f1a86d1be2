"""Large kernels that are compiled once, and called by their address.

numba copies all that a function calls into it, and optimises the whole again. For the engine, which every search
calls, that would take minutes. A `Separate` kernel is compiled only when it is linked, so a section pays for no feature
that it lacks.
"""

import ctypes
import inspect
from collections.abc import Callable
from typing import Any, cast

from llvmlite import binding, ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, type_callable

from xlslope.stability.kernels.jit import Function, inner, kernel
from xlslope.stability.kernels.layout import Geometry

_VECTOR, _MATRIX, _BLOCK = (types.Array(types.float64, rank, "C") for rank in (1, 2, 3))
_FIELDS = {"edges": _VECTOR, "options": _VECTOR, "tables": _VECTOR, "lines": _BLOCK, "waters": _BLOCK, "grids": _BLOCK}
_BY_NAME = {
    "geometry": types.NamedTuple([_FIELDS.get(name, _MATRIX) for name in Geometry._fields], Geometry),
    "properties": _VECTOR,
    "cut": _MATRIX,
    "forces": _MATRIX,
}
_BY_ANNOTATION = {int: types.int64, float: types.float64, bool: types.boolean, None: types.none}


class Separate:
    def __init__(self, function: Callable[..., Any], for_python: bool) -> None:
        declared = inspect.signature(function)
        takes = [_BY_NAME.get(name) or _BY_ANNOTATION[one.annotation] for name, one in declared.parameters.items()]
        self.signature = _BY_ANNOTATION[declared.return_annotation](*takes)
        self.address, self.symbol = ctypes.c_void_p(), f"xlslope_{function.__name__}"
        self.compiled: Any = (kernel if for_python else inner)(function)
        # Before any caller is loaded from the cache, which looks the symbol up.
        binding.add_symbol(self.symbol, ctypes.addressof(self.address))

    def link(self) -> None:
        if not self.address.value:
            self.compiled.compile(self.signature)
            done = self.compiled.overloads[self.signature.args]
            self.address.value = done.library.get_pointer_to_function(done.fndesc.llvm_func_name)

    def lower(self, context: Any, builder: Any, given: Any, values: Any) -> Any:
        wanted, convention = self.signature, context.call_conv
        kind = convention.get_function_type(wanted.return_type, wanted.args).as_pointer()
        slot = builder.module.globals.get(self.symbol) or ir.GlobalVariable(builder.module, kind, self.symbol)
        address = builder.load(slot)
        with builder.if_then(cgutils.is_null(builder, address), likely=False):
            convention.return_user_exc(builder, RuntimeError, (f"{self.symbol} is not linked",))
        values = [context.cast(builder, *each) for each in zip(values, given.args, wanted.args, strict=True)]
        status, result = convention.call_function(builder, _callable(address), wanted.return_type, wanted.args, values)
        with builder.if_then(status.is_error, likely=False):
            convention.return_status_propagate(builder, status)
        return result


def _callable(address: Any) -> Any:
    """numba reads a callee's argument types from its `args`, which a pointer lacks."""
    address.args = [ir.Constant(kind, None) for kind in address.type.pointee.args]
    return address


_SEPARATE: dict[Callable[..., Any], Separate] = {}


def separate(function: Function, for_python: bool = False) -> Function:
    """Its arguments are those of `_BY_NAME`, or plain numbers. Call `link` before any kernel that reaches it runs."""
    entry = Separate(function, for_python)

    def stand_in(*arguments: Any) -> Any:
        return entry.compiled(*arguments)

    def typer(*arguments: Any) -> Any:
        return entry.signature.return_type

    typer.pysig = inspect.signature(function).replace(return_annotation=inspect.Signature.empty)  # type: ignore[attr-defined]
    stand_in.__name__ = stand_in.__qualname__ = function.__name__
    type_callable(stand_in)(lambda context: typer)
    lower_builtin(stand_in, types.VarArg(types.Any))(entry.lower)
    _SEPARATE[stand_in] = entry
    return cast(Function, stand_in)


def separate_kernel(function: Function) -> Function:
    """As `separate`, for one that Python calls too."""
    return separate(function, for_python=True)


def link(*functions: Callable[..., Any]) -> None:
    for function in functions:
        _SEPARATE[function].link()
