"""The cells behind a workbook's names, as openpyxl reads them."""

from openpyxl.worksheet.cell_range import CellRange


def named_cells(workbook):
    """A table's cells come row by row, without the blank rows below the sheet's last."""
    found = {}
    for name, defined in workbook.defined_names.items():
        if not defined.hidden:
            ((title, address),) = defined.destinations
            sheet, area = workbook[title], CellRange(address)
            rows = sheet.iter_rows(area.min_row, min(area.max_row, sheet.max_row), area.min_col, area.max_col)
            found[name] = [cell for row in rows for cell in row]
    return found
