"""An Excel of our own, started as a user starts it: one made through COM loads nothing from its start-up folder."""

import importlib
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

from xlslope.errors import XlslopeError

# Longer than the two minutes for which xlwings' DLL waits for a server.
SECONDS_TO_OPEN = 180
_WM_GETOBJECT, _OBJID_NATIVEOM, _SMTO_ABORTIFHUNG = 0x3D, -16, 2
_CALCULATING = 1
# RPC_E_CALL_REJECTED, RPC_E_SERVERCALL_RETRYLATER and VBA_E_IGNORE.
_BUSY = (-2147418111, -2147417846, -2146777998)

Answer = TypeVar("Answer")


def is_busy(error: Exception) -> bool:
    """pywin32 gives the code first, or last among the details. A rejected look-up of a name loses its code."""
    if isinstance(error, AttributeError):
        return True
    details = error.args[2] if len(error.args) > 2 and isinstance(error.args[2], tuple) else ()
    return any(code in _BUSY for code in (*error.args[:1], *details[-1:]))


def patiently(call: Callable[[], Answer]) -> Answer:
    deadline = time.monotonic() + SECONDS_TO_OPEN
    while True:
        try:
            return call()
        except Exception as error:
            if not is_busy(error) or time.monotonic() > deadline:
                raise
        time.sleep(0.5)


def _application_of(process_id: int) -> Any:
    """Reached through that process's own window, because asking COM for Excel could give the user's."""
    gui, processes, com, client = map(
        importlib.import_module, ("win32gui", "win32process", "pythoncom", "win32com.client.dynamic")
    )
    windows: list[int] = []
    gui.EnumWindows(lambda window, _: windows.append(window) or True, None)  # type: ignore[func-returns-value]
    for window in windows:
        with suppress(Exception):
            if processes.GetWindowThreadProcessId(window)[1] == process_id and gui.GetClassName(window) == "XLMAIN":
                grid = gui.FindWindowEx(gui.FindWindowEx(window, 0, "XLDESK", None), 0, "EXCEL7", None)
                _, handle = gui.SendMessageTimeout(grid, _WM_GETOBJECT, 0, _OBJID_NATIVEOM, _SMTO_ABORTIFHUNG, 2000)
                return client.Dispatch(com.ObjectFromLresult(handle, com.IID_IDispatch, 0)).Application
    return None


def _wait(process: subprocess.Popen[bytes], answer: Callable[[], Any]) -> Any:
    """Excel rejects calls while it is busy, with errors of several kinds."""
    deadline = time.monotonic() + SECONDS_TO_OPEN
    while process.poll() is None:
        try:
            if (found := answer()) is not None:
                return found
        except ImportError:
            raise
        except Exception:
            pass
        if time.monotonic() > deadline:
            raise XlslopeError(f"Excel did not open a workbook in {SECONDS_TO_OPEN} s, and may be asking something")
        time.sleep(0.5)
    raise XlslopeError(f"Excel ended, with code {process.returncode}, before it had opened a workbook")


def _when_ready(excel: Any, name: str) -> Any:
    book = excel.Workbooks(name)
    return book if excel.Ready and excel.CalculationState != _CALCULATING else None


def _close(excel: Any, folder: Path) -> None:
    """A file that the user opened meanwhile may have landed in this Excel, which then stays."""
    for book in list(excel.Workbooks):
        if Path(book.Path).name == folder.name:
            book.Close(False)
    start_up = Path(excel.StartupPath)
    if all(book.Saved and Path(book.Path) == start_up for book in excel.Workbooks):
        excel.Quit()


@contextmanager
def started_with(program: Path, path: Path) -> Iterator[tuple[Any, Any]]:
    """Excel and that workbook. The workbooks of its folder, which must have a unique name, are closed unsaved."""
    quiet = subprocess.DEVNULL
    try:
        # /x asks for a process of its own. It is never killed: Excel would then offer to disable the add-in.
        process = subprocess.Popen([str(program), "/x", str(path)], stdin=quiet, stdout=quiet, stderr=quiet)
    except OSError as error:
        raise XlslopeError(f"{program} did not start: {error.strerror}") from None
    excel = _wait(process, lambda: _application_of(process.pid))
    try:
        yield excel, _wait(process, lambda: _when_ready(excel, path.name))
    except XlslopeError:
        raise
    except Exception as error:
        raise XlslopeError(f"Excel stopped the self-test: {error}") from None
    finally:
        with suppress(Exception):
            _close(excel, path.parent)
