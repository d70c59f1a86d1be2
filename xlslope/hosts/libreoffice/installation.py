"""Hands the extension to LibreOffice's own installer, and takes it away again."""

import os
import subprocess
import tempfile
from collections.abc import Mapping
from pathlib import Path

from xlslope.errors import XlslopeError
from xlslope.hosts.libreoffice import program

# Not in `package`, which needs NumPy. Finding or removing the extension must not.
IDENTIFIER = "org.xlslope"
_SECONDS = 300


def _unopkg(action: str, *arguments: str, profile: Mapping[str, str] | None = None) -> subprocess.CompletedProcess[str]:
    # unopkg refuses to install for root alone.
    scope = ["--shared"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    command = [program.require_program("unopkg"), action, *scope, *arguments, *program.switches(profile or {})]
    try:
        return subprocess.run(
            command, env={**program.environment(), **(profile or {})},
            stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace", timeout=_SECONDS,
        )  # fmt: skip
    except subprocess.TimeoutExpired:
        raise XlslopeError(f"unopkg gave no answer in {_SECONDS} s. Close LibreOffice, and try again") from None


def _require(run: subprocess.CompletedProcess[str]) -> None:
    if run.returncode:
        said = " ".join((run.stderr or run.stdout).split())[:300]
        raise XlslopeError(f"LibreOffice refused: {said} Close LibreOffice, and try again")


def is_installed() -> bool:
    return _unopkg("list", IDENTIFIER).returncode == 0


def is_loaded() -> bool:
    """Installed for this user, or by root for all."""
    return is_installed() or _unopkg("list", "--shared", IDENTIFIER).returncode == 0


def install(profile: Mapping[str, str] | None = None) -> None:
    """For this user, or in the profile that these variables name."""
    from xlslope.hosts.libreoffice import package

    if program.lacks_python():
        raise XlslopeError(f"LibreOffice cannot run Python. {program.INSTALL_PYTHON}")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        (path := Path(folder, "xlslope.oxt")).write_bytes(package.extension(program.uses_system_python()))
        _require(_unopkg("add", "--force", str(path), profile=profile))


def uninstall() -> bool:
    """Whether it was installed."""
    if installed := is_installed():
        _require(_unopkg("remove", IDENTIFIER))
    return installed
