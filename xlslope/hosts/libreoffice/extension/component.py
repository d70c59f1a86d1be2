"""What LibreOffice creates: the add-in with the functions, and the job that runs as a document opens."""

from __future__ import annotations

import json
import struct
from collections.abc import Callable
from pathlib import Path
from typing import Any

import unohelper
from com.sun.star.awt import XCallback
from com.sun.star.lang import DisposedException
from com.sun.star.task import XJob
from org.xlslope import XFunctions

from .binding import Binding
from .causes import Causes
from .formulas import WHY, Calls
from .worker import Worker

_SETTINGS = json.loads(Path(__file__).with_name("settings.json").read_text(encoding="ascii"))
_CALLS = Calls(_SETTINGS["service"], _SETTINGS["names"])
_WORKER = Worker(_SETTINGS["command"])
_ERROR_CODES = {"#VALUE!": 519, "#NUM!": 503, "#NAME?": 525}
_QUIET_NAN = 0x7FF8000000000000
_SPREADSHEET = "com.sun.star.sheet.SpreadsheetDocument"


def _error_value(error: str) -> float:
    """To Calc, a NaN is the error whose code it carries."""
    return struct.unpack("<d", struct.pack("<Q", _QUIET_NAN + _ERROR_CODES[error]))[0]


class _Updates(unohelper.Base, XCallback):
    """No cell may be edited while Calc calculates, so that waits until Calc is idle."""

    def __init__(self) -> None:
        self.waiting: dict[str, Binding] = {}

    def ask_for(self, context: Any, document: Any) -> Binding:
        if document.RuntimeUID not in self.waiting:
            self.waiting[document.RuntimeUID] = Binding(document, _CALLS, _SETTINGS["tables"])
            later = context.ServiceManager.createInstanceWithContext("com.sun.star.awt.AsyncCallback", context)
            later.addCallback(self, document.RuntimeUID)
        return self.waiting[document.RuntimeUID]

    def notify(self, key: str) -> None:
        try:
            self.waiting[key].update()
            self.waiting[key].show_problems()
        except DisposedException:
            # The document was closed in the meantime.
            pass
        finally:
            del self.waiting[key]


_UPDATES = _Updates()


def _is_spreadsheet(document: Any) -> bool:
    return hasattr(document, "supportsService") and document.supportsService(_SPREADSHEET)


class Functions(unohelper.Base, XFunctions):
    def __init__(self, context: Any) -> None:
        self.context = context

    def answer(self, name: str, document: Any, given: tuple[Any, ...]) -> Any:
        if name == WHY:
            return Causes(document, _CALLS, _WORKER).of(given[0])
        reply = _WORKER.ask(name=name, given=given)
        value = _error_value(reply["error"]) if "error" in reply else reply["value"]
        table = tuple(map(tuple, value)) if isinstance(value, list) else None
        # A zero may be a blank cell, and a table may have another size than its cells.
        if (table or 0 in given) and _is_spreadsheet(document):
            binding = _UPDATES.ask_for(self.context, document)
            binding.tables += [table] if table else []
        return (table or ((value,),)) if name in _SETTINGS["tables"] else value


def _method(name: str) -> Callable[..., Any]:
    return lambda self, document, *given: self.answer(name, document, given)


for _name in _SETTINGS["names"]:
    setattr(Functions, _name, _method(_name))


class Binder(unohelper.Base, XJob):
    def __init__(self, context: Any) -> None:
        self.context = context

    def execute(self, arguments: Any) -> None:
        environment = next(argument.Value for argument in arguments if argument.Name == "Environment")
        document = next((entry.Value for entry in environment if entry.Name == "Model"), None)
        if _is_spreadsheet(document):
            # At once too, because a conversion to PDF is never idle.
            _UPDATES.ask_for(self.context, document).update()


g_ImplementationHelper = unohelper.ImplementationHelper()
for _service, _class in ((_SETTINGS["service"], Functions), (_SETTINGS["binder"], Binder)):
    g_ImplementationHelper.addImplementation(_class, _service, (_service,))
