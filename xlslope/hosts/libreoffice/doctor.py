"""Has LibreOffice open a template, where the extension is installed."""

import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from xlslope.hosts.findings import Finding
from xlslope.hosts.libreoffice import installation, program

_INSTALL = "Close LibreOffice, and run: xlslope install --libreoffice"


def has_extension() -> bool:
    return bool(program.find_program("unopkg")) and installation.is_loaded()


def _differences(template: bytes) -> list[str]:
    import openpyxl

    from xlslope.cells.values import Rows
    from xlslope.hosts.trial import Trial
    from xlslope.workbook.addresses import Area

    trial = Trial(template)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        (path := Path(folder, "xlslope self-test.xlsx")).write_bytes(trial.book)
        saved = openpyxl.load_workbook(program.opened_and_saved(path, Path(folder, "saved")), data_only=True)

    def read(area: Area) -> Rows:
        columns = range(area.left, area.right + 1)
        sheet = saved[area.sheet]
        return [[sheet.cell(row, column).value for column in columns] for row in range(area.top, area.bottom + 1)]

    return trial.differences(read)


def examine(template: Callable[[], bytes] | None) -> Iterator[Finding]:
    if program.lacks_python():
        yield Finding("problem", "LibreOffice cannot run Python", program.INSTALL_PYTHON)
        return
    yield Finding("ok", f"the extension is installed in {program.require_program('soffice')}")
    if template is None:
        return
    if differences := _differences(template()):
        text = f"a template does not calculate as it opens in LibreOffice: {differences[0]}"
        yield Finding("problem", text, _INSTALL, "\n".join(differences))
    else:
        yield Finding("ok", "a template, with its tables, calculates as it opens in LibreOffice")
