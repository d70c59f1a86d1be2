"""How kernels are compiled and cached."""

import hashlib
import logging
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from xlslope.limits import extend_time

Function = TypeVar("Function", bound=Callable[..., Any])

if sys.platform == "win32" and not numba.config.CACHE_LOCATOR_CLASSES:
    # Probing a read-only install folder can hang on Windows, so the cache is always the user's own.
    numba.config.CACHE_LOCATOR_CLASSES = "UserProvidedCacheLocator,UserWideCacheLocator"

# numba checks only a function's own file, yet its cached code includes what it calls from other files.
_SOURCES = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
_DIGEST = hashlib.sha256(_SOURCES).hexdigest()[:8]
_OPTIONS: dict[str, Any] = {
    "cache": True,
    "nogil": True,
    "error_model": "numpy",
    # With fast math, code from the cache rounds differently from code just compiled, and a result would not repeat.
    "fastmath": False,
    "no_cfunc_wrapper": True,
    # Kernels allocate nothing, so they can do without reference counts, which would double their time.
    "_nrt": False,
}


def _compile(function: Function, **options: Any) -> Function:
    function.__qualname__ += f"_{_DIGEST}"
    return cast(Function, numba.njit(**_OPTIONS, **options)(function))


def kernel(function: Function) -> Function:
    """Compile a function that Python calls."""
    return _compile(function)


def inner(function: Function) -> Function:
    """Compile a function that only other kernels call. It has no Python entry point."""
    return _compile(function, no_cpython_wrapper=True)


def inlined(function: Function) -> Function:
    """As `inner`, for a small function in a hot loop."""
    return _compile(function, no_cpython_wrapper=True, forceinline=True)


def expanded(function: Function) -> Function:
    """For a function that returns a view of an array. With no reference counts, it must be copied into its caller."""
    return _compile(function, no_cpython_wrapper=True, inline="always")


class _CompileTimeIsFree(event.Listener):
    """Keeps the compiler's time, spent once per installation, out of a cell's time limit, and logs the wait."""

    def __init__(self) -> None:
        self.starts: list[float] = []
        self.announced = False

    def on_start(self, event: Any) -> None:
        if not self.announced:
            self.announced = True
            logging.getLogger(__name__).info("compiling the slope engine, which takes up to a minute, once")
        self.starts.append(time.monotonic())

    def on_end(self, event: Any) -> None:
        start = self.starts.pop()
        if not self.starts:
            extend_time(time.monotonic() - start)


event.register("numba:compile", _CompileTimeIsFree())
