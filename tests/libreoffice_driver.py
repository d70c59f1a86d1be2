"""Works a running LibreOffice for `real_libreoffice.py`, from a Python that has UNO."""

import contextlib
import json
import sys
import time
import traceback

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.lang import DisposedException
from com.sun.star.sheet.CellFlags import DATETIME, FORMULA, STRING, VALUE
from com.sun.star.sheet.FormulaResult import ERROR

FILTERS = {"pdf": "calc_pdf_Export", "ods": "calc8", "xlsx": "Calc MS Excel 2007 XML"}
SECONDS_TO_START = 120


def properties(**values):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


def connect(connection):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    end = time.monotonic() + SECONDS_TO_START
    while time.monotonic() < end:
        with contextlib.suppress(NoConnectException, DisposedException):
            return resolver.resolve(f"uno:{connection}StarOffice.ComponentContext")
        time.sleep(0.1)
    raise TimeoutError("LibreOffice did not start")


class Driver:
    def __init__(self, context):
        self.service = lambda name: context.ServiceManager.createInstanceWithContext(f"com.sun.star.{name}", context)
        self.desktop, self.document = self.service("frame.Desktop"), None

    def _settle(self):
        """As a window would: calculate what has changed, then let the extension do what it put off."""
        self.document.calculate()
        self.service("awt.Toolkit").processEventsToIdle()

    def _cells(self, place):
        if self.document.NamedRanges.hasByName(place):
            return self.document.NamedRanges.getByName(place).ReferredCells
        sheet, _, address = place.rpartition("!")
        return self.document.Sheets[sheet or 0].getCellRangeByName(address)

    def open(self, url):
        if self.document:
            self.document.close(True)
        self.document = self.desktop.loadComponentFromURL(url, "_blank", 0, ())
        self.service("awt.Toolkit").processEventsToIdle()

    def _rows(self, cells):
        return [
            [cells.getCellByPosition(x, y).String if value is None else None if value == "" else value
             for x, value in enumerate(row)]
            for y, row in enumerate(cells.getDataArray())
        ]  # fmt: skip

    def read(self, place):
        return self._rows(self._cells(place))

    def values(self, sheet):
        cursor = self.document.Sheets[sheet].createCursorByRange(self._cells(f"{sheet}!A1"))
        cursor.gotoEndOfUsedArea(True)
        return self._rows(cursor)

    def formula(self, place):
        return self._cells(place).getCellByPosition(0, 0).FormulaLocal

    def write(self, place, rows):
        cells = self._cells(place)
        corner = cells.RangeAddress
        for y, row in enumerate(rows, start=corner.StartRow):
            for x, value in enumerate(row, start=corner.StartColumn):
                cell = cells.Spreadsheet.getCellByPosition(x, y)
                if value is None:
                    cell.clearContents(VALUE | DATETIME | STRING | FORMULA)
                else:
                    setattr(cell, "String" if isinstance(value, str) else "Value", value)
        self._settle()

    def command(self, name, values=None):
        frame = self.document.CurrentController.Frame
        self.service("frame.DispatchHelper").executeDispatch(frame, f".uno:{name}", "", 0, properties(**values or {}))
        self._settle()

    def type(self, place, text):
        self.document.CurrentController.select(self._cells(place))
        self.command("EnterString", {"StringName": text})

    def errors(self):
        return {
            cell.AbsoluteName.replace("$", "").replace(".", "!"): cell.String
            for sheet in self.document.Sheets
            for cell in sheet.queryFormulaCells(ERROR).Cells
        }

    def recalculate(self):
        self.document.calculateAll()
        self._settle()

    def export(self, url):
        self.document.storeToURL(url, properties(FilterName=FILTERS[url.rpartition(".")[2]]))

    def is_modified(self):
        return self.document.isModified()

    def has_notice(self, name):
        return self.document.CurrentController.hasInfobar(name)

    def help(self):
        entries = ({field.Name: field.Value for field in entry} for entry in self.service("sheet.FunctionDescriptions"))
        return {
            entry["Name"]: (entry["Description"], [(one.Name, one.Description) for one in entry["Arguments"] or ()])
            for entry in entries
        }


def main(connection):
    driver = Driver(connect(connection))
    for line in sys.stdin:
        action, *arguments = json.loads(line)
        try:
            reply = False, getattr(driver, action)(*arguments)
        except Exception:
            reply = True, traceback.format_exc()
        print(json.dumps(reply), flush=True)
    with contextlib.suppress(DisposedException):
        if driver.document:
            driver.document.close(True)
        driver.desktop.terminate()


if __name__ == "__main__":
    main(sys.argv[1])
