"""Functions about xlslope itself."""

from typing import Annotated

import xlslope
from xlslope.cells import values
from xlslope.cells.values import Rows
from xlslope.udfs.declaration import Reader, worksheet_function

GROUP = "Help"


@worksheet_function(GROUP, "=XLSLOPE_WHY(BISHOP_FS(10, 26.57, 20, 3, 19.6))")
def XLSLOPE_WHY(cell: Annotated[Rows, Reader(lambda rows: rows, "The cell to explain", any_value=True)]) -> str:
    """The message behind a cell's error, or empty text.

    Give it the cell that calls the failing function.
    """
    # A value carries no message. Each host keeps the messages by address, and comes here when it has none.
    error = next(filter(None, (values.error_value(entry) for row in cell for entry in row)), None)
    return f"The cell holds {error}, with no message from xlslope. Look at the cells it uses." if error else ""


@worksheet_function(GROUP, "=XLSLOPE_VERSION()")
def XLSLOPE_VERSION() -> str:
    """The version of xlslope that calculates this workbook."""
    return xlslope.__version__
