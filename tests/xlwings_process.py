"""xlwings' real Windows code (CallUDF, the converters, Import Functions) in a process of its own.

Only pywin32 and Excel's objects are stood in for, and only in that process, so no other test sees them.
"""

import contextlib
import ctypes
import datetime
import pickle
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

# As pywin32 gives them: DISP_E_PARAMNOTFOUND, and an error value's code added to 0x800A0000.
OMITTED = -2147352572
ERROR_CODES = {"#DIV/0!": 2007, "#VALUE!": 2015, "#NAME?": 2029, "#NUM!": 2036, "#N/A": 2042, "#SPILL!": 2045}
_RANGE_INTERFACE = "{00020846-0000-0000-C000-000000000046}"
_PYWIN32 = {
    "pythoncom": (), "pywintypes": (), "win32api": (), "win32con": (), "win32event": (), "win32gui": (),
    "win32process": (), "win32timezone": (),
    "win32com": ("client", "server", "server.dispatcher", "server.policy", "server.util"),
}  # fmt: skip


def com_error(code):
    return 0x800A0000 + code - 2**32


@dataclass
class Cells:
    """An argument that is a reference to these rows."""

    rows: list


class RaisedInPython(Exception):
    """COM would carry this to VBA as a run-time error."""


class Xlwings:
    def __init__(self, python=sys.executable):
        self._process = subprocess.Popen([python, __file__], stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._process.communicate()

    def _ask(self, *request):
        pickle.dump(request, self._process.stdin)
        self._process.stdin.flush()
        raised, reply = pickle.load(self._process.stdout)
        if raised:
            raise RaisedInPython(*reply)
        return reply

    def call_udf(self, module, name, arguments):
        return self._ask("call_udf", module, name, arguments)

    def import_functions(self, module):
        """The VBA that the button writes, and the options that it gives MacroOptions for each function."""
        return self._ask("import_functions", module)

    def loaded_modules(self):
        return self._ask("loaded_modules")


class _Inside:
    def __init__(self):
        from xlslope.hosts.excel.server import load_xlwings

        xw = load_xlwings()
        for package, parts in _PYWIN32.items():
            sys.modules[package] = top = mock.MagicMock(name=package, __file__=package)
            for part in parts:
                module = top
                for step in part.split("."):
                    module = getattr(module, step)
                sys.modules[f"{package}.{part}"] = module
        sys.modules["pywintypes"].configure_mock(IID=str, TimeType=datetime.datetime, com_error=OSError)
        sys.modules["win32com.server.util"].unwrap.side_effect = TypeError
        libraries = {name: mock.MagicMock() for name in ("oledll", "windll", "PyDLL")}
        with mock.patch.multiple(ctypes, create=True, **libraries), mock.patch("atexit.register"):
            from xlwings import _xlwindows, com_server, udfs
        # What xlwings/__init__.py does on Windows.
        xw.engines.add(engine := xw.Engine(impl=_xlwindows.engine))
        xw.engines.active = engine
        xw.func, xw.arg, xw.ret = udfs.xlfunc, udfs.xlarg, udfs.xlret
        xw.Range.sheet = SimpleNamespace(book=SimpleNamespace(app=SimpleNamespace(engine=engine)))
        self.server, self.udfs = com_server.XLPython(), udfs

    @staticmethod
    def _range(rows):
        interface = mock.Mock()
        interface.GetTypeInfo().GetTypeAttr().iid = _RANGE_INTERFACE
        height, width = SimpleNamespace(Count=len(rows)), SimpleNamespace(Count=len(rows[0]))
        value = rows[0][0] if height.Count == width.Count == 1 else tuple(map(tuple, rows))
        return SimpleNamespace(
            _oleobj_=interface, Value=value, Rows=height, Columns=width, Row=1, Column=1, Worksheet=None
        )

    def call_udf(self, module, name, arguments):
        given = tuple(self._range(one.rows) if hasattr(one, "rows") else one for one in arguments)
        return self.server.CallUDF(module, name, given)

    def import_functions(self, module):
        book, written = mock.MagicMock(Name="book.xlsm"), []
        book.Application.Version = "16.0"
        book.VBProject.VBComponents.Import = lambda path: written.append(Path(path).read_text())
        self.udfs.get_udf_module(module, None)
        self.udfs.import_udfs(module, book)
        calls = book.Application.MacroOptions.call_args_list
        return written[0], {call.args[0].rpartition("!")[2]: dict(call.kwargs) for call in calls}

    def loaded_modules(self):
        return set(sys.modules)


def _serve():
    requests, replies = sys.stdin.buffer, sys.stdout.buffer
    sys.stdout = sys.stderr
    inside = _Inside()
    with contextlib.suppress(EOFError):
        while True:
            action, *arguments = pickle.load(requests)
            try:
                reply = False, getattr(inside, action)(*arguments)
            except Exception as error:
                reply = True, (type(error).__name__, str(error))
            pickle.dump(reply, replies)
            replies.flush()


if __name__ == "__main__":
    _serve()
