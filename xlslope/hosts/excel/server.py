"""xlwings' COM server, started with as little as it needs."""

import atexit
import importlib
import io
import os
import sys
from types import ModuleType

import xlslope

# Given in place of the class, so that the add-in's own command can be tried.
CHECK, WARM = "--check", "--warm"
# How the lines start that those two print.
STEP, COMPILED, FAILED = "xlslope step ", "xlslope compiled", "xlslope failed: "
# xlwings loads each of these that it finds, which takes seconds, and does without those it cannot import.
_UNUSED = ("matplotlib", "pandas", "polars", "plotly", "PIL", "xlwings.pro")


def load_xlwings() -> ModuleType:
    hidden = [name for name in _UNUSED if name not in sys.modules]
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]
    try:
        xlwings = importlib.import_module("xlwings")
    finally:
        for name in hidden:
            del sys.modules[name]
    if windows := sys.modules.get("xlwings._xlwindows"):
        # It would end every Excel process that has no window, whoever started it.
        atexit.unregister(windows.cleanup)
    return xlwings


def _load() -> ModuleType:
    # Excel hands down its own folder, often a workbook's, and Windows looks there for DLLs.
    os.chdir(sys.prefix)
    # Excel does not activate a conda environment, whose NumPy finds its DLLs on the PATH.
    if os.path.isdir(libraries := os.path.join(sys.base_prefix, "Library", "bin")):
        os.environ["PATH"] = os.pathsep.join([libraries, os.environ.get("PATH", "")])
    xlwings = load_xlwings()
    importlib.import_module("xlslope.hosts.excel.calls")
    return xlwings


def _check() -> None:
    _load()
    if sys.platform == "win32":
        # xlwings keeps quiet about a broken pywin32 until it is asked to serve.
        importlib.import_module("xlwings.com_server")
    # The functions load the engine only at the first call that needs it.
    importlib.import_module("xlslope.stability.kernels.solve")
    print(xlslope.__version__)


def _warm() -> None:
    _load()
    from xlslope.hosts.warm import run_everything

    if run_everything(lambda done, total, name: print(f"{STEP}{done} {total} {name}", flush=True)):
        print(COMPILED)


def main(class_id: str) -> None:
    """Serve until Excel closes. CHECK only loads everything and prints the version. WARM fills numba's cache."""
    if class_id not in (CHECK, WARM):
        _load().serve(class_id)
        return
    from xlslope.hosts.faults import explain

    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        _check() if class_id == CHECK else _warm()
    except Exception as error:
        print(f"{FAILED}{explain(error)}")
        sys.exit(1)
