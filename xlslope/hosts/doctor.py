"""`xlslope doctor`: Python first, then each spreadsheet program that this machine uses."""

import os
from collections.abc import Callable, Iterator

from xlslope.hosts.excel import doctor as excel
from xlslope.hosts.excel import machine
from xlslope.hosts.faults import explain
from xlslope.hosts.findings import Finding, guarded
from xlslope.hosts.libreoffice import doctor as libreoffice


def _excel(template: Callable[[], bytes] | None, python_works: bool, has_extension: bool) -> Iterator[Finding]:
    if not machine.is_windows():
        if not has_extension:
            remedy = "On this system, use xlslope calc, or LibreOffice after: xlslope install --libreoffice"
            yield Finding("warning", "Excel runs xlslope's functions on Windows only, so it was not checked", remedy)
    elif has_extension and not any(map(os.path.exists, (machine.add_in_path(), machine.command_path()))):
        yield Finding("warning", "nothing is installed for Excel, so it was not checked", "To use it: xlslope install")
    else:
        yield from excel.examine(template, python_works)


def examine(template: Callable[[], bytes] | None) -> Iterator[Finding]:
    """`template` builds the workbook for the self-tests. Without it, no spreadsheet program opens."""
    python_works = True
    for finding in excel.examine_python():
        python_works &= finding.level != "problem"
        yield finding
    try:
        has_extension = libreoffice.has_extension()
    except Exception as error:
        has_extension = False
        cause, remedy = explain(error)
        yield Finding("warning", f"LibreOffice did not list its extensions: {cause}", remedy)
    yield from guarded("Excel", _excel(template, python_works, has_extension))
    if has_extension:
        yield from guarded("LibreOffice", libreoffice.examine(template))
