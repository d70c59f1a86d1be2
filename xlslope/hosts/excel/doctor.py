"""Looks for each usual reason why the functions fail in Excel, and says how to mend it.

Each check imports the libraries that it needs, so that a broken one fails that check alone.
"""

import os
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

import xlslope
from xlslope import windows
from xlslope.errors import XlslopeError
from xlslope.hosts.excel import machine, rehearsal
from xlslope.hosts.findings import Finding, guarded

_INSTALL = "Close Excel, and run: xlslope install"
_TRUST_CENTER = "in File > Options > Trust Center > Trust Center Settings"
_USER = r"HKEY_CURRENT_USER\Software"
_MACHINE = r"HKEY_LOCAL_MACHINE\Software"
# 16.0 is every Office since 2016.
_OFFICE = r"Microsoft\Office\16.0"
_BLOCKING_SETTINGS = (
    ("Common", "vbaoff", "VBA is turned off in Office", "Ask IT to turn it on"),
    (r"Excel\Security", "disablealladdins", "Excel disables all add-ins", f"Allow them {_TRUST_CENTER} > Add-ins"),
    (r"Excel\Security", "requireaddinsig", "Excel loads only signed add-ins", f"Clear that {_TRUST_CENTER} > Add-ins"),
    (
        r"Excel\Security\Trusted Locations",
        "alllocationsdisabled",
        "Excel trusts no folder, not even its start-up folder",
        f"Clear that {_TRUST_CENTER} > Trusted Locations",
    ),
)
_DEFENDER = rf"{_MACHINE}\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
_DEFENDER_RULES = {
    "d4f940ab-401b-4efc-aadc-ad5f3c50688a": "Office from starting other programs",
    "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b": "Office macros from calling a DLL",
}


def _python() -> Iterator[Finding]:
    python = machine.this_python()
    if unfit := windows.unfit_python():
        yield Finding("warning", unfit)
    if problem := rehearsal.start_problem(python):
        text = 'Python fails when started as Excel starts it ("Could not activate Python COM server")'
        yield Finding("problem", text, problem)
        return
    yield Finding("ok", f"{python.interpreter} starts, with xlslope {xlslope.__version__}")
    try:
        compiled = rehearsal.warm(python)
    except XlslopeError as error:
        yield Finding("problem", str(error))
        return
    if compiled:
        remedy = "If this comes back, the cache cannot be saved: set NUMBA_CACHE_DIR to a folder of yours"
        yield Finding("warning", "the compiled code was not in the cache, and is compiled now", remedy)
    else:
        yield Finding("ok", "all functions run, from the cache of compiled code")


def _dlls() -> Iterator[Finding]:
    from xlslope.hosts.excel import installation

    python = machine.this_python()
    try:
        files = installation.macro_workbook_files(python)
    except XlslopeError as error:
        yield Finding("problem", "a DLL of xlwings is absent, perhaps removed by security software", str(error))
        return
    yield Finding("ok", f"the DLLs for 32-bit and 64-bit Excel are in {python.dll_folder}")
    if not all(installation.holds(path, data) for path, data in files.items()):
        yield Finding("warning", "the settings that .xlsm workbooks use are absent or out of date", _INSTALL)
    elif not machine.fits_code_page(str(machine.command_path())):
        yield Finding("warning", f"an .xlsm workbook cannot spell the folder {Path.home()}", "Use the add-in")


def _add_in() -> Iterator[Finding]:
    from xlslope.hosts.excel import installation, project, vba

    python, path = machine.this_python(), machine.add_in_path()
    if not path.is_file():
        remedy = f"{_INSTALL}. If the file goes again, have it allowed in your security software"
        yield Finding("problem", f"there is no {path}", remedy)
    elif not installation.is_our_add_in(path):
        yield Finding("problem", f"{path} is damaged, or was not made by xlslope", f"{_INSTALL} --force")
    elif project.modules_of(path.read_bytes()) != vba.add_in_modules(python):
        yield Finding("problem", "the add-in was built for another Python, xlwings or xlslope", _INSTALL)
    elif os.path.exists(f"{path}:Zone.Identifier"):
        yield Finding("problem", "Windows marks the add-in as downloaded", f"Tick Unblock in the properties of {path}")
    else:
        yield Finding("ok", f"{path} points at this Python and its DLL")


def _other_copies() -> Iterator[Finding]:
    options = machine.registry_values(rf"{_USER}\{_OFFICE}\Excel\Options")
    for name, value in options.items():
        if name.startswith("open") and machine.ADD_IN in str(value).lower():
            text = f"Excel also loads {value}. With two copies, the functions vanish from some workbooks"
            yield Finding("problem", text, "Untick it in File > Options > Add-ins > Manage Excel Add-ins")


def _folders() -> Iterator[Finding]:
    for path in (Path(sys.executable), machine.add_in_path()):
        if any(part.casefold().startswith("onedrive") for part in path.parts):
            remedy = 'Mark the folder "Always keep on this device", or install Python outside OneDrive'
            yield Finding("warning", f"{path} is in OneDrive, which may lock its files or keep them online", remedy)


def _office_settings() -> Iterator[Finding]:
    for key, name, text, remedy in _BLOCKING_SETTINGS:
        # A policy outranks the user's own setting.
        for root in (rf"{_MACHINE}\Policies", rf"{_USER}\Policies", _USER):
            if (value := machine.registry_values(rf"{root}\{_OFFICE}\{key}").get(name)) is not None:
                if str(value).strip() == "1":
                    yield Finding("problem", text, remedy if root == _USER else "It is a policy: ask IT to change it")
                break
    disabled = machine.registry_values(rf"{_USER}\{_OFFICE}\Excel\Resiliency\DisabledItems").values()
    if any(isinstance(item, bytes) and machine.ADD_IN.encode("utf-16-le") in item.lower() for item in disabled):
        remedy = "Enable it in File > Options > Add-ins > Manage Disabled Items"
        yield Finding("problem", "Excel disabled the add-in after a crash", remedy)


def _windows_settings() -> Iterator[Finding]:
    python = machine.this_python()
    for root in (_USER, _MACHINE):
        layers = machine.registry_values(rf"{root}\Microsoft\Windows NT\CurrentVersion\AppCompatFlags\Layers")
        if "RUNASADMIN" in str(layers.get(python.interpreter.lower())):
            remedy = f'Untick "Run this program as an administrator" in the properties of {python.interpreter}'
            yield Finding("problem", "Python runs as administrator, where Excel cannot reach its COM server", remedy)
    rules = machine.registry_values(_DEFENDER)
    for rule, blocked in _DEFENDER_RULES.items():
        if str(rules.get(rule)) == "1":
            remedy = f"Ask IT to exempt {python.interpreter} and the add-in from rule {rule}"
            yield Finding("warning", f"Microsoft Defender blocks {blocked}", remedy)


def _excel() -> Iterator[Finding]:
    if machine.excel_is_from_store():
        text = "Excel is from the Microsoft Store. It cannot reach Python, and freezes for two minutes when it tries"
        remedy = "Uninstall that Office, and install it from office.com, with the same licence. Or use: xlslope calc"
        yield Finding("problem", text, remedy)
    elif program := machine.excel_program():
        yield Finding("ok", f"desktop Excel is {program}")
    else:
        yield Finding("problem", "desktop Excel is not installed", "Install it, or use: xlslope calc")


def _obstacles() -> Iterator[Finding]:
    found = [
        *guarded("Excel's list of add-ins", _other_copies()),
        *guarded("the settings of Office", _office_settings()),
        *guarded("the settings of Windows", _windows_settings()),
        *guarded("the folders", _folders()),
    ]
    yield from found or [Finding("ok", "no known setting of Excel, Windows or Defender blocks the add-in")]


def _self_test(program: Path, template: Callable[[], bytes]) -> Iterator[Finding]:
    from xlslope.hosts.excel import self_test
    from xlslope.udfs import FUNCTIONS

    book = template()
    try:
        outcome = self_test.run(program, book)
    except XlslopeError as error:
        yield Finding("problem", str(error), "Start Excel yourself, answer what it asks, close it, and try again")
        return
    blocked = "Ask IT whether security software stops Excel from running the add-in, its DLL or python.exe"
    if not outcome.loads_add_in:
        yield Finding("problem", f"{outcome.excel} did not load the add-in from its start-up folder", blocked)
        return
    yield Finding("ok", f"{outcome.excel} loads the add-in as it starts")
    if outcome.is_manual:
        remedy = "Choose Formulas > Calculation Options > Automatic, and save PERSONAL.XLSB so, if you have one"
        yield Finding("warning", "Excel starts with manual calculation, so results do not follow their inputs", remedy)
    if wrong := outcome.on_opening:
        remedy = "Press Ctrl+Alt+F9 after you open a workbook, and report this with: xlslope doctor --report FILE"
        yield Finding("problem", f"a template does not calculate as it opens: {wrong[0]}", remedy, "\n".join(wrong))
    else:
        yield Finding("ok", "a template, with its tables, calculates as it opens in Excel")
    if len(wrong := outcome.in_examples) > len(FUNCTIONS) / 2:
        yield Finding("problem", f"the functions do not run in Excel: {wrong[0]}", blocked, "\n".join(wrong))
        return
    for difference in wrong:
        yield Finding("problem", f"in Excel, {difference}", "Do not rely on it in Excel. Use: xlslope calc")
    if not wrong:
        yield Finding("ok", f"Excel gives the expected values for all {len(FUNCTIONS)} functions")


def examine_python() -> Iterator[Finding]:
    return guarded("Python", _python())


def examine(template: Callable[[], bytes] | None, python_works: bool) -> Iterator[Finding]:
    """On Windows. Excel is started only if there is a template for it to open."""
    checks = {"the DLLs": _dlls(), "the add-in": _add_in(), "Excel": _excel(), "the settings": _obstacles()}
    healthy = python_works
    for subject, check in checks.items():
        for finding in guarded(subject, check):
            healthy &= finding.level != "problem"
            yield finding
    if template and healthy and (program := machine.excel_program()):
        yield from guarded("the functions in Excel", _self_test(program, template))
    elif template:
        yield Finding("warning", "the self-test in Excel was not run", "Mend the problems above, and run this again")
