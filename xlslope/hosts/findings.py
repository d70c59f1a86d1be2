"""What `xlslope doctor` finds, and the report that holds it."""

import platform
import re
import sys
import sysconfig
import traceback
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from os.path import expanduser
from typing import Literal

import xlslope
from xlslope.hosts import faults


@dataclass(frozen=True)
class Finding:
    """A `problem` stops the functions. A `warning` may. Only the report shows the `detail`."""

    level: Literal["ok", "warning", "problem"]
    text: str
    remedy: str = ""
    detail: str = ""

    def __str__(self) -> str:
        return f"{self.level:<8} {self.text}" + (f"\n{'':<8} {self.remedy}" if self.remedy else "")


def guarded(subject: str, check: Iterable[Finding]) -> Iterator[Finding]:
    """A check that fails is one more finding, so the others still run. `check` must be a generator."""
    try:
        yield from check
    except Exception as error:
        cause, remedy = faults.explain(error)
        yield Finding("problem", f"{subject} could not be checked: {cause}", remedy, traceback.format_exc())


def _without_home(text: str) -> str:
    """The folder's name is usually the user's own."""
    parts = re.split(r"[\\/]+", expanduser("~").rstrip("\\/"))
    if len(parts) < 2:
        return text
    return re.sub(r"[\\/]+".join(map(re.escape, parts)) + r"(?!\w)", "~", text, flags=re.IGNORECASE)


def report(findings: Iterable[Finding]) -> bytes:
    packages = [*faults.LIBRARIES, *(("pywin32", "msvc-runtime") if sys.platform == "win32" else ())]
    lines = [
        f"xlslope {xlslope.__version__} in {xlslope.__path__[0]}",
        f"Python {platform.python_version()} for {sysconfig.get_platform()}, at {sys.executable}",
        f"System {platform.platform()} on {platform.machine()}",
        "",
        *(f"{package} {faults.version_of(package) or 'is absent'}" for package in packages),
        "",
        *(f"{finding}\n{finding.detail}".rstrip() for finding in findings),
    ]
    return _without_home("\n".join(lines) + "\n").encode("utf-8", errors="backslashreplace")
