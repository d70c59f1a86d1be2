"""xlwings' COM server, started with as little as it needs."""

import atexit
import importlib
import os
import sys
from types import ModuleType

import xlslope

CHECK = "--check"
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


def main(class_id: str) -> None:
    """Serve until Excel closes. Given CHECK for a class, only load everything and print the version."""
    # Excel hands down its own folder, often a workbook's, and Windows looks there for DLLs.
    os.chdir(sys.prefix)
    # Excel does not activate a conda environment, whose NumPy finds its DLLs on the PATH.
    if os.path.isdir(libraries := os.path.join(sys.base_prefix, "Library", "bin")):
        os.environ["PATH"] = os.pathsep.join([libraries, os.environ.get("PATH", "")])
    xlwings = load_xlwings()
    importlib.import_module("xlslope.hosts.excel.calls")
    if class_id != CHECK:
        xlwings.serve(class_id)
        return
    if sys.platform == "win32":
        # xlwings keeps quiet about a broken pywin32 until it is asked to serve.
        importlib.import_module("xlwings.com_server")
    print(xlslope.__version__)
