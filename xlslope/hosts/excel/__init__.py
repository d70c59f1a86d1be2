"""Excel for Windows: the add-in, the macro workbook, and the Python process that answers both."""


def standalone(book: bytes) -> bytes:
    """The workbook as an .xlsm that holds the functions' VBA itself, and so needs no add-in."""
    # Excel waits for this package to load before its first answer, so the builders load only when used.
    from xlslope.hosts.excel.macro_workbook import with_functions

    return with_functions(book)
