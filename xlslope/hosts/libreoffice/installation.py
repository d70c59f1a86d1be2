"""Hands the extension to LibreOffice's own installer, and takes it away again."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from xlslope.errors import XlslopeError
from xlslope.hosts.libreoffice import package

_SECONDS = 300


def find_program(name: str) -> str | None:
    """On macOS and Windows, and from libreoffice.org's Linux packages, the programs are not on the PATH."""
    folders = [Path(office).resolve().parent for office in map(shutil.which, ("soffice", "libreoffice")) if office]
    folders += [root / "Applications/LibreOffice.app/Contents/MacOS" for root in (Path("/"), Path.home())]
    folders += sorted(Path("/opt").glob("libreoffice*/program"), reverse=True)
    folders += [Path(root, "LibreOffice/program") for root in [os.environ.get("PROGRAMFILES")] if root]
    return shutil.which(name, path=os.pathsep.join(map(str, folders)))


def _unopkg(action: str, *arguments: str) -> subprocess.CompletedProcess[str]:
    if (program := find_program("unopkg")) is None:
        raise XlslopeError(
            "LibreOffice's unopkg was not found. Install LibreOffice, not as a Snap or Flatpak, or put it on the PATH"
        )
    # unopkg refuses to install for root alone.
    scope = ["--shared"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    try:
        return subprocess.run(
            [program, action, *scope, *arguments],
            stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace", timeout=_SECONDS,
        )  # fmt: skip
    except subprocess.TimeoutExpired:
        raise XlslopeError(f"unopkg gave no answer in {_SECONDS} s. Close LibreOffice, and try again") from None


def _require(run: subprocess.CompletedProcess[str]) -> None:
    if run.returncode:
        said = " ".join((run.stderr or run.stdout).split())[:300]
        raise XlslopeError(f"LibreOffice refused: {said} Close LibreOffice, and try again")


def is_installed() -> bool:
    return _unopkg("list", package.IDENTIFIER).returncode == 0


def install() -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        (path := Path(folder, "xlslope.oxt")).write_bytes(package.extension())
        _require(_unopkg("add", "--force", str(path)))


def uninstall() -> bool:
    """Whether it was installed."""
    if installed := is_installed():
        _require(_unopkg("remove", package.IDENTIFIER))
    return installed
