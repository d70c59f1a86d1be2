"""Starts a LibreOffice and has it calculate workbooks: one line of JSON in, one line out.

A script for LibreOffice's own Python: 3.8 or later, with no xlslope. As its input ends, even because xlslope was
killed, it ends that LibreOffice and removes its folder.
"""

from __future__ import annotations

import contextlib
import json
import os
import queue
import shutil
import signal
import subprocess
import sys
import threading
import time
from typing import Any

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.document.MacroExecMode import NEVER_EXECUTE
from com.sun.star.document.UpdateDocMode import NO_UPDATE
from com.sun.star.lang import DisposedException
from com.sun.star.sheet.CellFlags import DATETIME, FORMULA, STRING, VALUE
from com.sun.star.sheet.FormulaLanguage import OOXML
from com.sun.star.sheet.FormulaMapGroup import FUNCTIONS

_CONTENT = VALUE | DATETIME | STRING | FORMULA
_MOST_ROUNDS = 20
_SCRATCH = "xlslope scratch sheet for expressions"
Cells = Any
# A sheet's name, then the top, left, bottom and right, counted from 1.
Area = Any


def _properties(**values: Any) -> tuple[Any, ...]:
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


def _rows(cells: Cells) -> list[list[Any]]:
    """An error is a list that holds its code."""
    return [
        [[cells.getCellByPosition(x, y).getError()] if value is None else value for x, value in enumerate(row)]
        for y, row in enumerate(cells.getDataArray())
    ]


def _size(corner: Cells, formula: str) -> tuple[int, int]:
    """Of the formula's result in this cell. ROWS fails for a single value."""
    corner.setArrayFormula(f'=ROWS({formula[1:]})&" "&COLUMNS({formula[1:]})')
    found = corner.getDataArray()[0][0]
    corner.clearContents(_CONTENT)
    height, width = (found or "1 1").split()
    return int(height), int(width)


def _overlap(one: Area, other: Area) -> bool:
    return one[0] == other[0] and all(one[n] <= other[n + 2] and other[n] <= one[n + 2] for n in (1, 2))


class _Workbook:
    def __init__(self, context: Any, document: Any, request: dict[str, Any]) -> None:
        self.context, self.document, self.request = context, document, request
        # By their order, since Calc may give a sheet another name.
        self.sheets = {name: document.Sheets.getByIndex(index) for index, name in enumerate(request["sheets"])}
        self.spills: list[Area] = list(request["spills"])
        self.failed: set[int] = set()
        self.blocked: dict[int, Area] = {}

    def _cells(self, area: Area) -> Cells:
        sheet, top, left, bottom, right = area
        return self.sheets[sheet].getCellRangeByPosition(left - 1, top - 1, right - 1, bottom - 1)

    def _bind(self) -> None:
        if binder := self.request["binder"]:
            self.context.ServiceManager.createInstanceWithContext(binder, self.context).notify(self.document)

    def _has_room(self, area: Area) -> bool:
        sheet = self.sheets[area[0]].RangeAddress
        if area[3] > sheet.EndRow + 1 or area[4] > sheet.EndColumn + 1:
            return False
        is_merged = area[1:3] != area[3:] and any(_overlap(area, merged) for merged in self.request["merged"])
        return not is_merged and not self._cells(area).queryContentCells(_CONTENT).getCount()

    def _fit(self, index: int, formula: str) -> bool:
        """Whether the spill's size has changed. In Calc an array formula has a fixed size."""
        before = self.spills[index]
        sheet, top, left = before[:3]
        corner = [sheet, top, left, top, left]
        self._cells(before).clearContents(_CONTENT)
        height, width = _size(self._cells(corner), formula)
        area = [sheet, top, left, top + height - 1, left + width - 1]
        self.blocked.pop(index, None)
        if not self._has_room(area):
            self.blocked[index], area, formula = area, corner, '=1+"no room"'
        self._cells(area).setArrayFormula(formula)
        self.failed.discard(index)
        if area == corner and self._cells(corner).getDataArray()[0][0] is None:
            # A failed spill keeps the cells that it filled when saved, so that their readers fail too.
            self.failed.add(index)
            self._cells(corner).clearContents(_CONTENT)
            saved = self.request["spills"][index]
            area = saved if self._has_room(saved) else corner
            self._cells(area).setArrayFormula(formula)
        self.spills[index] = area
        return area != before

    def _fit_spills(self) -> None:
        formulas = {}
        for _ in range(_MOST_ROUNDS):
            changed = False
            for index, area in enumerate(self.spills):
                if index not in self.blocked:
                    formulas[index] = self._cells(area).getCellByPosition(0, 0).Formula.strip("{")[:-1]
                changed |= self._fit(index, formulas[index])
            if not changed:
                return
            # Cells that a spill has left are now blank.
            self._bind()
        raise RuntimeError("the sizes of its spills do not settle")

    def _expression(self, name: str, scope: str | None) -> list[list[Any]]:
        if _SCRATCH not in self.sheets:
            self.document.Sheets.insertNewByName(_SCRATCH, self.document.Sheets.Count)
            self.sheets[_SCRATCH] = self.document.Sheets.getByName(_SCRATCH)
        reference = name if scope is None else "$'{}'.{}".format(self.sheets[scope].Name.replace("'", "''"), name)
        corner = self._cells([_SCRATCH, 1, 1, 1, 1])
        cells = self._cells([_SCRATCH, 1, 1, *_size(corner, f"={reference}")])
        cells.setArrayFormula(f"={reference}")
        rows = _rows(cells)
        cells.clearContents(_CONTENT)
        if rows in ([[0]], [[1]]):
            corner.setArrayFormula(f"=ISLOGICAL({reference})")
            rows = [[bool(rows[0][0])]] if _rows(corner) == [[1]] else rows
            corner.clearContents(_CONTENT)
        return rows

    def _functions(self) -> list[str]:
        mapper = self.document.createInstance("com.sun.star.sheet.FormulaOpCodeMapper")
        return [entry.Name for entry in mapper.getAvailableMappings(OOXML, FUNCTIONS)]

    def calculate(self) -> dict[str, Any]:
        self._bind()
        self.document.enableAutomaticCalculation(True)
        self.document.calculateAll()
        self._fit_spills()
        spills = [area[:3] + area[1:3] if n in self.failed else area for n, area in enumerate(self.spills)]
        blocks = [_rows(self._cells(area)) for area in self.request["areas"] + spills]
        # Only a saved file tells TRUE from 1. Its numbers have 15 digits, so they are not read from it.
        if any(value in (0, 1) for rows in blocks for row in rows for value in row):
            self.document.storeToURL(self.request["copy"], _properties(FilterName="Calc MS Excel 2007 XML"))
        expressions = [self._expression(*entry) for entry in self.request["expressions"]]
        return {
            "blocks": blocks,
            "spills": spills,
            "blocked": [*self.blocked.values()],
            "expressions": expressions,
            "functions": self._functions(),
        }


def _connect(office: Any, connection: str) -> Any:
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    while office.poll() is None:
        with contextlib.suppress(NoConnectException, DisposedException):
            return resolver.resolve(f"uno:{connection}StarOffice.ComponentContext")
        time.sleep(0.1)
    raise RuntimeError("it did not start")


def _answer(context: Any, request: dict[str, Any]) -> dict[str, Any]:
    desktop = context.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", context)
    settings = _properties(Hidden=True, MacroExecutionMode=NEVER_EXECUTE, UpdateDocMode=NO_UPDATE)
    if not (document := desktop.loadComponentFromURL(request["book"], "_blank", 0, settings)):
        raise RuntimeError("it did not open the file. See that Calc is installed")
    try:
        return _Workbook(context, document, request).calculate()
    finally:
        document.close(True)


def _listen(requests: Any, office: Any, folder: str) -> None:
    for line in sys.stdin:
        requests.put(json.loads(line))
    # soffice is a launcher, and would leave the program itself running.
    with contextlib.suppress(OSError):
        if sys.platform == "win32":
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(office.pid)], capture_output=True)
        else:
            os.killpg(office.pid, signal.SIGKILL)
    office.wait()
    shutil.rmtree(folder, ignore_errors=True)
    os._exit(0)


def main(folder: str, connection: str, *command: str) -> None:
    quiet = subprocess.DEVNULL
    office = subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet, start_new_session=True)
    requests: Any = queue.Queue()
    threading.Thread(target=_listen, args=(requests, office, folder)).start()
    context = None
    for request in iter(requests.get, None):
        try:
            context = context or _connect(office, connection)
            reply = _answer(context, request)
        except DisposedException:
            reply = {"problem": "it ended while it calculated"}
        except Exception as error:
            reply = {"problem": str(error) or type(error).__name__}
        print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
