"""A real headless LibreOffice with our extension, in a profile of its own.

`libreoffice_driver.py` works it from a Python that has UNO. A test that uses the `office` fixture is skipped,
with the reason, where either is absent.
"""

import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import uuid
from functools import cache
from pathlib import Path

import pytest

from xlslope.hosts.libreoffice.program import environment, find_program

SECONDS_TO_ANSWER = 300
SECONDS_TO_CLOSE = 10


@cache
def uno_python():
    candidates = [find_program("python"), "/usr/bin/python3"]
    works = (p for p in candidates if p and Path(p).exists())
    return next(
        (p for p in works if subprocess.run([p, "-c", "import uno"], capture_output=True).returncode == 0), None
    )


def skip_where_absent():
    if find_program("soffice") is None:
        pytest.skip("LibreOffice is not installed (Debian: libreoffice-calc and python3-uno)")
    if uno_python() is None:
        pytest.skip("LibreOffice has no Python scripting (Debian: python3-uno)")


def private_environment(folder):
    """Keeps LibreOffice, and unopkg as root, out of the user's and the system's own settings."""
    names = ("UserInstallation", "UNO_SHARED_PACKAGES", "UNO_SHARED_PACKAGES_CACHE")
    for name in names:
        (folder / name).mkdir(exist_ok=True)
    return {name: (folder / name).as_uri() for name in names}


class LibreOffice:
    def __init__(self):
        self.folder = Path(tempfile.mkdtemp(prefix="xlslope-office-"))
        self.environment = environment() | private_environment(self.folder)
        self._processes = []

    def __enter__(self):
        try:
            self._start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def _start(self):
        install = "from xlslope.hosts.libreoffice.installation import install; install()"
        subprocess.run([sys.executable, "-c", install], env=os.environ | private_environment(self.folder), check=True)
        connection = f"pipe,name=xlslope{uuid.uuid4().hex};urp;"
        office = [find_program("soffice"), "--headless", "--norestore", f"--accept={connection}"]
        driver = [uno_python(), Path(__file__).with_name("libreoffice_driver.py"), connection]
        self._processes.append(subprocess.Popen(office, env=self.environment, start_new_session=True))
        self._driver = subprocess.Popen(
            driver, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, start_new_session=True
        )
        self._processes.append(self._driver)

    def __exit__(self, *_):
        # The driver closes LibreOffice as its input ends.
        for process in reversed(self._processes):
            try:
                process.communicate(timeout=SECONDS_TO_CLOSE)
            except subprocess.TimeoutExpired:
                # soffice is a launcher, and would leave the program itself running.
                os.killpg(process.pid, signal.SIGKILL) if hasattr(os, "killpg") else process.kill()
        shutil.rmtree(self.folder, ignore_errors=True)

    def ask(self, action, *arguments):
        print(json.dumps([action, *arguments]), file=self._driver.stdin, flush=True)
        watchdog = threading.Timer(SECONDS_TO_ANSWER, self._driver.kill)
        watchdog.start()
        try:
            line = self._driver.stdout.readline()
        finally:
            watchdog.cancel()
        raised, reply = json.loads(line) if line else (True, f"LibreOffice ended, or hung, in {action}")
        if raised:
            raise RuntimeError(reply)
        return reply

    def open(self, book=None, suffix=".xlsx"):
        """A path, a file's bytes, or nothing for a new spreadsheet. The one open before is closed."""
        if book is None:
            self.ask("open", "private:factory/scalc")
        else:
            path = self.folder / f"{uuid.uuid4().hex}{suffix if isinstance(book, bytes) else Path(book).suffix}"
            path.write_bytes(book if isinstance(book, bytes) else Path(book).read_bytes())
            self.ask("open", path.as_uri())
        return Spreadsheet(self)


class Spreadsheet:
    """A place is a defined name, `Sheet!A1:B2`, or `A1` on the first sheet. An error is its text, a blank None."""

    def __init__(self, office):
        self.ask = office.ask

    def __getitem__(self, place):
        rows = self.ask("read", place)
        return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows

    def __setitem__(self, place, value):
        """A value, None to clear the cell, or rows, which start at the place's first cell."""
        self.ask("write", place, value if isinstance(value, list) else [[value]])

    def type(self, place, text):
        """As a user types into a cell."""
        self.ask("type", place, text)

    def formula(self, place):
        return self.ask("formula", place)

    def values(self, sheet):
        """The sheet's rows from A1."""
        return self.ask("values", sheet)

    def errors(self):
        """Each error cell's text, by address."""
        return self.ask("errors")

    def recalculate(self):
        self.ask("recalculate")

    def export(self, path):
        """As .pdf, .ods or .xlsx."""
        self.ask("export", Path(path).resolve().as_uri())


@pytest.fixture(scope="module")
def office():
    skip_where_absent()
    with LibreOffice() as running:
        yield running
