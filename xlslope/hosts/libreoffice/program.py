"""Where LibreOffice is on this machine, and how to start it."""

import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

from xlslope.errors import InputError, XlslopeError

INSTALL_PYTHON = "Install python3-uno (Debian, Ubuntu) or libreoffice-pyuno (Fedora)"
_SECONDS_TO_CONVERT = 300


def find_program(name: str) -> str | None:
    """On macOS and Windows, and from libreoffice.org's Linux packages, the programs are not on the PATH."""
    folders = [Path(office).resolve().parent for office in map(shutil.which, ("soffice", "libreoffice")) if office]
    folders += [root / "Applications/LibreOffice.app/Contents/MacOS" for root in (Path("/"), Path.home())]
    folders += sorted(Path("/opt").glob("libreoffice*/program"), reverse=True)
    folders += [Path(root, "LibreOffice/program") for root in [os.environ.get("PROGRAMFILES")] if root]
    return shutil.which(name, path=os.pathsep.join(map(str, folders)))


def require_program(name: str) -> str:
    if (program := find_program(name)) is None:
        raise XlslopeError(
            f"{name} was not found. Install LibreOffice, not as a Snap or Flatpak, or put it on the PATH"
        )
    return program


def _has_part(pattern: str) -> bool:
    return any(Path(require_program("soffice")).resolve().parent.glob(pattern))


def uses_system_python() -> bool:
    """As a Linux distribution's LibreOffice does. That of libreoffice.org brings its own."""
    return sys.platform == "linux" and not _has_part("python-core-*")


def lacks_python() -> bool:
    """Linux distributions package it apart, and unopkg takes the extension without it."""
    return sys.platform == "linux" and not _has_part("*pythonloader*")


def uno_python() -> str:
    """The interpreter that can work LibreOffice from outside."""
    if lacks_python():
        raise XlslopeError(f"LibreOffice cannot run Python. {INSTALL_PYTHON}")
    folder = Path(require_program("soffice")).resolve().parent
    own = shutil.which("python", path=os.pathsep.join(map(str, (folder, folder.parent / "Resources"))))
    if not (python := shutil.which("/usr/bin/python3") if uses_system_python() else own):
        raise XlslopeError("LibreOffice's Python was not found. Install LibreOffice again, with its Python scripting")
    return python


def switches(variables: Mapping[str, str]) -> list[str]:
    return [f"-env:{name}={value}" for name, value in variables.items()]


def environment() -> dict[str, str]:
    """LibreOffice takes its Python's library from the first python3 on the PATH, and only the system's has UNO."""
    variables = {name: value for name, value in os.environ.items() if name not in ("PYTHONHOME", "PYTHONPATH")}
    if uses_system_python():
        variables["PATH"] = os.pathsep.join(["/usr/bin", variables.get("PATH", "")])
    return variables


def start(book: Path | None) -> None:
    if book and not book.is_file():
        raise InputError(f"there is no file {book}")
    command = [require_program("soffice"), str(book.resolve()) if book else "--calc"]
    subprocess.Popen(command, env=environment(), stdin=subprocess.DEVNULL, start_new_session=True)


def opened_and_saved(book: Path, folder: Path) -> Path:
    """The .xlsx that LibreOffice saves there, with no window and with the user's own extensions."""
    command = [require_program("soffice"), "--headless", "--convert-to", "xlsx", "--outdir", str(folder), str(book)]
    quiet = subprocess.DEVNULL
    process = subprocess.Popen(
        command, env=environment(), stdin=quiet, stdout=quiet, stderr=quiet, start_new_session=True
    )
    try:
        process.wait(_SECONDS_TO_CONVERT)
    except subprocess.TimeoutExpired:
        raise XlslopeError(f"it gave no answer in {_SECONDS_TO_CONVERT} s. Close it, and try again") from None
    finally:
        if process.poll() is None:
            # soffice is a launcher, and would leave the program itself running.
            os.killpg(process.pid, signal.SIGKILL) if sys.platform != "win32" else process.kill()
    if not (saved := folder / book.name).is_file():
        raise XlslopeError("it did not open a workbook. Close it, see that Calc is installed, and try again")
    return saved
