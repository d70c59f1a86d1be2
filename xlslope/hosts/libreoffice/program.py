"""Where LibreOffice is on this machine, and how to start it."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from xlslope.errors import InputError, XlslopeError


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
