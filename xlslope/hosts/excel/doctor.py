"""Looks for each usual reason why the functions fail in Excel, and says how to mend it."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import xlslope
from xlslope.errors import XlslopeError
from xlslope.hosts.excel import installation, machine, project, self_test, vba
from xlslope.hosts.warm import warm
from xlslope.udfs import FUNCTIONS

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


@dataclass(frozen=True)
class Finding:
    """A `problem` stops the functions. A `warning` may."""

    level: Literal["ok", "warning", "problem"]
    text: str
    remedy: str = ""


def _python(python: machine.Python) -> Iterator[Finding]:
    if problem := installation.start_problem(python):
        text = f'Python fails when started as Excel starts it ("Could not activate Python COM server"): {problem}'
        yield Finding("problem", text, f"{machine.reinstall_advice('pywin32')}, or install again what is named there")
    else:
        yield Finding("ok", f"{python.interpreter} starts, with xlslope {xlslope.__version__}")


def _cache() -> Iterator[Finding]:
    try:
        compiled = warm()
    except XlslopeError as error:
        yield Finding("problem", str(error), "Install xlslope again with pip, in a new virtual environment")
        return
    if compiled:
        remedy = "If this comes back, the cache cannot be saved: set NUMBA_CACHE_DIR to a folder of yours"
        yield Finding("warning", "the compiled code was not in the cache, and is compiled now", remedy)
    else:
        yield Finding("ok", f"all {len(FUNCTIONS)} functions run, from the cache of compiled code")


def _dlls(python: machine.Python) -> Iterator[Finding]:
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


def _add_in(python: machine.Python) -> Iterator[Finding]:
    path = machine.add_in_path()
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


def _folders(python: machine.Python) -> Iterator[Finding]:
    for path in (Path(python.interpreter), machine.add_in_path()):
        if any(part.casefold().startswith("onedrive") for part in path.parts):
            remedy = 'Mark the folder "Always keep on this device", or install Python outside OneDrive'
            yield Finding("warning", f"{path} is in OneDrive, which may lock its files or keep them online", remedy)


def _security(python: machine.Python) -> Iterator[Finding]:
    for key, name, text, remedy in _BLOCKING_SETTINGS:
        # A policy outranks the user's own setting.
        for root in (rf"{_MACHINE}\Policies", rf"{_USER}\Policies", _USER):
            if (value := machine.registry_values(rf"{root}\{_OFFICE}\{key}").get(name)) is not None:
                if value == 1:
                    yield Finding("problem", text, remedy if root == _USER else "It is a policy: ask IT to change it")
                break
    disabled = machine.registry_values(rf"{_USER}\{_OFFICE}\Excel\Resiliency\DisabledItems").values()
    if any(isinstance(item, bytes) and machine.ADD_IN.encode("utf-16-le") in item.lower() for item in disabled):
        remedy = "Enable it in File > Options > Add-ins > Manage Disabled Items"
        yield Finding("problem", "Excel disabled the add-in after a crash", remedy)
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


def _excel(python: machine.Python) -> Iterator[Finding]:
    if not machine.registry_values(r"HKEY_CLASSES_ROOT\Excel.Application\CurVer"):
        yield Finding("problem", "desktop Excel is not installed", "Install it, or use: xlslope calc")
        return
    obstacles = [*_other_copies(), *_security(python), *_folders(python)]
    yield from obstacles or [Finding("ok", "no known setting of Excel, Windows or Defender blocks the add-in")]


def _self_test() -> Iterator[Finding]:
    remedy = "Ask IT whether security software stops Excel from running the add-in, its DLL or python.exe"
    try:
        differences = self_test.differences(machine.add_in_path())
    except XlslopeError as error:
        yield Finding("problem", str(error), "Start Excel yourself, answer what it asks, close it, and try again")
        return
    if len(differences) > len(FUNCTIONS) / 2:
        yield Finding("problem", f"the functions do not run in Excel: {differences[0]}", remedy)
        return
    for difference in differences:
        yield Finding("problem", f"in Excel, {difference}", "Do not rely on it in Excel. Use: xlslope calc")
    if not differences:
        yield Finding("ok", f"Excel gives the expected values for all {len(FUNCTIONS)} functions")


def examine(with_self_test: bool = True) -> Iterator[Finding]:
    python = machine.this_python()
    checks = [_python(python), _cache()]
    if machine.is_windows():
        checks += [_dlls(python), _add_in(python), _excel(python)]
    healthy = True
    for check in checks:
        for finding in check:
            healthy &= finding.level != "problem"
            yield finding
    if not machine.is_windows():
        remedy = "On this system, use xlslope calc, or LibreOffice after: xlslope install --libreoffice"
        yield Finding("warning", "Excel runs xlslope's functions on Windows only, so it was not checked", remedy)
    elif with_self_test and healthy:
        yield from _self_test()
    elif with_self_test:
        yield Finding("warning", "the self-test in Excel was not run", "Mend the problems above, and run this again")
