"""Turns a workbook into an .xlsm that holds the functions' VBA."""

import io
import zipfile

from xlslope.hosts.excel import project, vba

_PLAIN = b"application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
_WITH_MACROS = b"application/vnd.ms-excel.sheet.macroEnabled.main+xml"


def with_functions(book: bytes) -> bytes:
    retyped = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book)) as source, zipfile.ZipFile(retyped, "w") as target:
        for entry in source.infolist():
            data = source.read(entry)
            target.writestr(
                entry, data.replace(_PLAIN, _WITH_MACROS) if entry.filename == "[Content_Types].xml" else data
            )
    return project.with_modules(retyped.getvalue(), ".xlsm", vba.workbook_modules())
