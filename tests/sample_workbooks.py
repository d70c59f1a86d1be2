"""Small workbooks written by XlsxWriter, which follows Excel's own XML, and ways to look inside a saved one."""

import io
import zipfile

import openpyxl
import xlsxwriter

from xlslope.udfs import FUNCTIONS


def workbook(cells, names=None, spills=None, finish=None):
    """One sheet, `Calc`. Each formula is saved with the stale value 99."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Calc")
        for address, content in cells.items():
            if isinstance(content, str) and content.startswith("="):
                sheet.write_formula(address, content, None, 99)
            else:
                sheet.write(address, content)
        for area, formula in (spills or {}).items():
            sheet.write_dynamic_array_formula(area, formula, None, 99)
        for name, formula in (names or {}).items():
            book.define_name(name, formula if formula.startswith("=") else f"=Calc!{formula}")
        if finish:
            finish(book, sheet)
    return file.getvalue()


def slope_form(finish=None):
    """Named inputs, a result, a spilled table, a lookup in it, and a guarded verdict."""
    inputs = {"station": "0+100", "height": 10, "angle": 26, "gamma": 20, "cohesion": 5, "phi": 30, "target": 1.5}
    cells = {f"B{row}": value for row, value in enumerate(inputs.values(), start=1)}
    cells |= {
        "B9": "=JANBU_FS(height,angle,gamma,cohesion,phi,surcharge)",
        "B10": '=IFERROR(IF(safety>=target,"pass","fail"),"no result")',
        "B11": "=XLSLOPE_WHY(safety)",
        "B12": '=VLOOKUP("Pd",D1:E14,2,FALSE)',
    }
    labels = [*inputs, "surcharge", "safety", "verdict", "why", "driving"]
    names = {name: f"$B${row}" for row, name in enumerate(labels, start=1)}
    return workbook(cells, names, {"D1:E10": "=JANBU_TABLE(height,angle,gamma,cohesion,phi,surcharge)"}, finish)


def janbu(height=10, angle=26, gamma=20, cohesion=5, phi=30, surcharge=None):
    return FUNCTIONS["JANBU_FS"](height, angle, gamma, cohesion, phi, surcharge)


def parts(book):
    with zipfile.ZipFile(io.BytesIO(book)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def packed(contents):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in contents.items():
            archive.writestr(name, content)
    return file.getvalue()


def edited(book, old, new, part="xl/worksheets/sheet1.xml"):
    contents = parts(book)
    assert old.encode() in contents[part]
    return packed(contents | {part: contents[part].replace(old.encode(), new.encode())})


def stored(book, values=True):
    """The first sheet as openpyxl reads it."""
    return openpyxl.load_workbook(io.BytesIO(book), data_only=values).worksheets[0]
