"""One filled and recalculated workbook for each row of a table."""
