"""Hands the extension to LibreOffice's own installer, and takes it away again."""

import os
import subprocess
import tempfile
from pathlib import Path

from xlslope.errors import XlslopeError
from xlslope.hosts.libreoffice import package, program

_SECONDS = 300


def _unopkg(action: str, *arguments: str) -> subprocess.CompletedProcess[str]:
    # unopkg refuses to install for root alone.
    scope = ["--shared"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    try:
        return subprocess.run(
            [program.require_program("unopkg"), action, *scope, *arguments], env=program.environment(),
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
    if program.lacks_python():
        raise XlslopeError(
            "LibreOffice cannot run Python. Install python3-uno (Debian, Ubuntu) or libreoffice-pyuno (Fedora)"
        )
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        (path := Path(folder, "xlslope.oxt")).write_bytes(package.extension(program.uses_system_python()))
        _require(_unopkg("add", "--force", str(path)))


def uninstall() -> bool:
    """Whether it was installed."""
    if installed := is_installed():
        _require(_unopkg("remove", package.IDENTIFIER))
    return installed
