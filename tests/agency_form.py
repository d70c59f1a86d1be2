"""A made-up agency form with no defined names. `python tests/agency_form.py` writes the manual's copy."""

import datetime
import io
from pathlib import Path

import xlsxwriter

from xlslope.hosts.headless import recalculate

EXAMPLE = Path(__file__).parent.parent / "udf_docs" / "cut_form.xlsx"
_FIELDS = {
    7: ("Slope height", 8, "m", {"validate": "decimal", "criteria": "between", "minimum": 1, "maximum": 30}),
    8: ("Slope angle", 30, "degrees", {"validate": "decimal", "criteria": "between", "minimum": 10, "maximum": 60}),
    9: ("Surcharge", None, "kPa", {"validate": "decimal", "criteria": ">=", "value": 0}),
    10: ("Road class", "Local", "", {"validate": "list", "source": ["Local", "Highway"]}),
}
_SOIL = {"A": ("Unit weight (kN/m3)", 19), "C": ("Cohesion (kPa)", 10), "E": ("Friction angle (degrees)", 30)}
_RESULTS = {
    17: ("Factor of safety", "=JANBU_FS(D7,D8,A14,C14,E14,D9)"),
    18: ("Required FS", '=IF(D10="Highway",1.5,1.3)'),
    19: ("Result", '=IF(D17>=D18,"PASS","FAIL")'),
}


def _chart(book, sheet):
    """One series of bars for a pass and one for a fail. #N/A leaves the other out."""
    data = book.add_worksheet("Chart data")
    data.write_row("A1", ["Bar", "Enough", "Too low"])
    data.write_row("A2", ["Found", "=IF(Form!D17>=Form!D18,Form!D17,NA())", "=IF(Form!D17<Form!D18,Form!D17,NA())"])
    data.write_row("A3", ["Required", "=Form!D18"])
    chart = book.add_chart({"type": "column", "subtype": "stacked"})
    for column, colour in ((1, "#1F3A5F"), (2, "#B42318")):
        cells = {"categories": [data.name, 1, 0, 2, 0], "values": [data.name, 1, column, 2, column]}
        chart.add_series({"name": [data.name, 0, column], "fill": {"color": colour}, **cells})
    chart.set_y_axis({"name": "FS", "num_format": "0.0"})
    sheet.insert_chart("A21", chart, {"x_scale": 1.1, "y_scale": 0.8})


def cut_form():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        book.set_properties({"title": "Cut slope check", "created": datetime.datetime(2026, 1, 1)})
        sheet, style = book.add_worksheet("Form"), book.add_format
        entry = {"locked": False, "bg_color": "#FFF8DC", "border": 1, "align": "center"}
        field, plain, bold = style(entry), style(), style({"bold": True})
        result = style({"border": 1, "align": "center", "num_format": "0.00", "bold": True})
        sheet.set_column("A:F", 12)
        sheet.merge_range("A1:F1", "Form 12: cut slope check", style({"bold": True, "font_size": 14}))
        sheet.write_column("A3", ["Project:", "By:"])
        sheet.write_column("D3", ["Station:", "Date:"], style({"align": "right"}))
        sheet.merge_range("B3:C3", "Route 9", field)
        for cells in ("E3:F3", "B4:C4"):
            sheet.merge_range(cells, "", field)
        sheet.merge_range("E4:F4", "", style(entry | {"num_format": "yyyy-mm-dd"}))
        for row, heading in ((6, "Geometry and load"), (12, "Soil"), (16, "Check")):
            sheet.write(f"A{row}", heading, bold)
        for row, (label, value, unit, rule) in _FIELDS.items():
            sheet.merge_range(f"A{row}:C{row}", label, plain)
            sheet.merge_range(f"D{row}:E{row}", "", field)
            sheet.write(f"D{row}", value, field)
            sheet.write(f"F{row}", unit)
            sheet.data_validation(f"D{row}", rule)
        for left, (label, value) in _SOIL.items():
            right = chr(ord(left) + 1)
            sheet.merge_range(f"{left}13:{right}13", label, style({"align": "center"}))
            sheet.merge_range(f"{left}14:{right}14", value, field)
        for row, (label, formula) in _RESULTS.items():
            sheet.merge_range(f"A{row}:C{row}", label, plain)
            sheet.merge_range(f"D{row}:E{row}", formula, result)
        _chart(book, sheet)
        sheet.fit_to_pages(1, 1)
        sheet.protect()
    return recalculate(file.getvalue()).saved()


if __name__ == "__main__":
    EXAMPLE.write_bytes(cut_form())
