"""A LibreOffice with no window, in a profile that lasts only as long as it does. The user's own is not touched."""

import atexit
import json
import shutil
import subprocess
import tempfile
import threading
import uuid
from contextlib import suppress
from pathlib import Path
from typing import Any

from xlslope.errors import XlslopeError
from xlslope.hosts.libreoffice import installation, program

SECONDS_TO_CALCULATE = 900
_SECONDS_TO_CLOSE = 20
_SETTINGS = [
    ("Office.Common/Security/Scripting", "DisableMacrosExecution", "true"),
    ("Office.Common/Security/Scripting", "BlockUntrustedRefererLinks", "true"),
    # 1 is "never".
    ("Office.Calc/Content/Update", "Link", "1"),
    # Text is read as a number, and numbers are written as text, alike on every machine.
    ("Setup/L10N", "ooSetupSystemLocale", "en-US"),
]


def _new_profile(folder: Path) -> dict[str, str]:
    """The variables that send LibreOffice there, and unopkg too, which as root installs for all users."""
    items = "".join(
        f'<item oor:path="/org.openoffice.{path}"><prop oor:name="{name}"><value>{value}</value></prop></item>'
        for path, name, value in _SETTINGS
    )
    (user := folder / "UserInstallation" / "user").mkdir(parents=True)
    settings = f'<oor:items xmlns:oor="http://openoffice.org/2001/registry">{items}</oor:items>'
    (user / "registrymodifications.xcu").write_text(settings, encoding="ascii")
    names = ("UserInstallation", "UNO_SHARED_PACKAGES", "UNO_SHARED_PACKAGES_CACHE")
    for name in names:
        (folder / name).mkdir(exist_ok=True)
    return {name: (folder / name).as_uri() for name in names}


class Instance:
    """Started when first asked, and again after a failure. The extension is added once a workbook needs it."""

    def __init__(self) -> None:
        self._driver: Any = None
        self._has_extension = False

    def _start(self, with_extension: bool) -> None:
        office, python = program.require_program("soffice"), program.uno_python()
        self._folder = Path(tempfile.mkdtemp(prefix="xlslope-office-"))
        try:
            profile = _new_profile(self._folder)
            if with_extension:
                installation.install(profile)
            connection = f"pipe,name=xlslope{uuid.uuid4().hex};urp;"
            command = [office, *program.switches(profile), "--headless", "--norestore", f"--accept={connection}"]
            driver = [python, "-s", str(Path(__file__).with_name("driver.py")), str(self._folder), connection]
            variables = program.environment() | profile | {"XLSLOPE_FIXED_TABLES": "1"}
            self._driver = subprocess.Popen(
                [*driver, *command], env=variables, text=True, start_new_session=True,
                stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
            )  # fmt: skip
        except BaseException:
            shutil.rmtree(self._folder, ignore_errors=True)
            raise
        self._has_extension = with_extension

    def close(self) -> None:
        if (driver := self._driver) is None:
            return
        self._driver = None
        with suppress(OSError):
            driver.stdin.close()
        try:
            driver.wait(_SECONDS_TO_CLOSE)
        except subprocess.TimeoutExpired:
            driver.kill()
        driver.stdout.close()
        shutil.rmtree(self._folder, ignore_errors=True)

    def ask(self, book: bytes, request: dict[str, Any]) -> tuple[dict[str, Any], bytes | None]:
        """The driver's reply, and the file that it saved, if any."""
        with_extension = bool(request["binder"])
        if self._driver is None or with_extension > self._has_extension:
            self.close()
            self._start(with_extension)
        given, saved = self._folder / "given.xlsx", self._folder / "saved.xlsx"
        try:
            given.write_bytes(book)
            saved.unlink(missing_ok=True)
            reply = self._reply(request | {"book": given.as_uri(), "copy": saved.as_uri()})
        except BaseException:
            self.close()
            raise
        return reply, saved.read_bytes() if saved.exists() else None

    def _reply(self, request: dict[str, Any]) -> dict[str, Any]:
        driver, lines = self._driver, []
        with suppress(OSError):
            print(json.dumps(request), file=driver.stdin, flush=True)
        reader = threading.Thread(target=lambda: lines.append(driver.stdout.readline()), daemon=True)
        reader.start()
        reader.join(SECONDS_TO_CALCULATE)
        if not lines:
            raise XlslopeError(f"LibreOffice did not finish the workbook in {SECONDS_TO_CALCULATE:g} s")
        if not lines[0]:
            raise XlslopeError(f"LibreOffice cannot run Python. {program.INSTALL_PYTHON}")
        if "problem" in (reply := json.loads(lines[0])):
            raise XlslopeError(f"LibreOffice could not calculate the workbook: {' '.join(reply['problem'].split())}")
        return reply


SHARED = Instance()
atexit.register(SHARED.close)
