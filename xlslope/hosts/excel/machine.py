"""Where things are on this machine. xlwings is located, never imported: on Windows that ends hidden Excels at exit."""

import ctypes
import importlib.metadata
import importlib.util
import ntpath
import os
import re
import sys
import sysconfig
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath

from xlslope.errors import InputError, XlslopeError

ADD_IN = "xlslope.xlam"
# VBA names a DLL in its source, and xlwings' names hold its version. A macro workbook must outlive that.
DLL_COPIES = {32: "xlslope-xlwings32.dll", 64: "xlslope-xlwings64.dll"}
# -E and -P keep the environment and the current folder, often a workbook's, from supplying modules.
SERVER_ARGUMENTS = ("-E", "-P", "-m", "xlslope.hosts.excel")


def is_windows() -> bool:
    return sys.platform == "win32"


def roaming_folder() -> Path:
    return Path(os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming")


def add_in_path() -> Path:
    """Excel loads, and by default trusts, whatever is in this folder of the user's."""
    return roaming_folder() / "Microsoft" / "Excel" / "XLSTART" / ADD_IN


def command_path() -> Path:
    """What a macro workbook reads to start Python. The DLL copies lie beside it."""
    return Path.home() / ".xlslope" / "command.txt"


def xlwings_file(name: str) -> Path:
    spec = importlib.util.find_spec("xlwings")
    if spec is None or spec.origin is None:
        raise XlslopeError("xlwings is not installed. Install xlslope again with pip")
    return Path(spec.origin).with_name(name)


def xlwings_dlls() -> dict[int, str]:
    """By the bitness of Excel, which need not be Python's."""
    return {bits: f"xlwings{bits}-{importlib.metadata.version('xlwings')}.dll" for bits in DLL_COPIES}


def dll_folder() -> Path:
    """pip puts the DLLs in its data folder, which after `pip install --user` is nowhere near the interpreter."""
    name = xlwings_dlls()[64]
    recorded = [Path(str(file.locate())) for file in importlib.metadata.files("xlwings") or () if file.name == name]
    usual = [Path(sysconfig.get_path("data")) / name, Path(sys.executable).with_name(name)]
    return Path(os.path.normpath(next((path for path in recorded + usual if path.is_file()), usual[0]).parent))


def fits_code_page(text: str) -> bool:
    try:
        text.encode("mbcs" if sys.platform == "win32" else "utf-8", errors="strict")
    except UnicodeEncodeError:
        return False
    return True


def _short_path(path: str) -> str:
    if sys.platform != "win32":
        return path
    buffer = ctypes.create_unicode_buffer(32_768)
    return buffer.value if ctypes.windll.kernel32.GetShortPathNameW(path, buffer, len(buffer)) else path


def _usable(path: str) -> str:
    """The DLL takes paths in the system's code page, and reads `$(` as the start of a setting."""
    for form in (path, _short_path(path)):
        if fits_code_page(form) and "$(" not in form:
            return form
    raise InputError(f"Excel cannot start Python from {path}. Install Python in a folder with a plain name")


@dataclass(frozen=True)
class Python:
    interpreter: str
    dll_folder: str

    @property
    def command(self) -> str:
        """The DLL runs this directly, with no cmd.exe for security software to block, and fills in the class."""
        return f'"{self.interpreter}" {" ".join(SERVER_ARGUMENTS)} $(CLSID)'


def this_python() -> Python:
    return Python(_usable(sys.executable), _usable(str(dll_folder())))


def registry_values(key: str) -> dict[str, object]:
    """The values of a key such as `HKEY_CURRENT_USER\\Software`, by lower-case name. Empty if there is no such key."""
    winreg = importlib.import_module("winreg")
    root, _, rest = key.partition("\\")
    found = {}
    access = winreg.KEY_READ | winreg.KEY_WOW64_64KEY
    with suppress(OSError), winreg.OpenKey(getattr(winreg, root), rest, 0, access) as opened:
        for index in range(winreg.QueryInfoKey(opened)[1]):
            # One unreadable value must not hide its neighbours.
            with suppress(OSError, ValueError):
                name, value, _ = winreg.EnumValue(opened, index)
                found[name.lower()] = value
    return found


def excel_program() -> Path | None:
    """The EXCEL.EXE that Windows starts by name, or else the one that COM starts."""
    by_name = r"Software\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"
    excel_class = registry_values(r"HKEY_CLASSES_ROOT\Excel.Application\CLSID").get("")
    keys = [rf"{root}\{by_name}" for root in ("HKEY_CURRENT_USER", "HKEY_LOCAL_MACHINE")]
    keys += [rf"HKEY_CLASSES_ROOT\{view}CLSID\{excel_class}\LocalServer32" for view in ("", "WOW6432Node\\")]
    for key in keys:
        # A command may have quotes, variables and switches.
        if named := re.match(r'\s*"?(.+?\.exe)\b', str(registry_values(key).get("")), re.IGNORECASE):
            path = Path(ntpath.expandvars(named[1]))
            # A user may not look into the Store's folder.
            if _is_in_store(path) or os.path.isfile(path):
                return path
    return None


def _is_in_store(path: Path) -> bool:
    return "windowsapps" in PureWindowsPath(str(path).casefold()).parts


def excel_is_from_store() -> bool:
    """The Store's package folder outlives its Office, so it counts only where there is no other Excel."""
    if program := excel_program():
        return _is_in_store(program)
    local = os.environ.get("LOCALAPPDATA") or Path.home() / "AppData" / "Local"
    return os.path.isdir(Path(local, "Packages", "Microsoft.Office.Desktop_8wekyb3d8bbwe"))
