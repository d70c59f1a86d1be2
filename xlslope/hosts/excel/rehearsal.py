"""Runs the add-in's own command, as Excel will, to check it or to fill the cache of compiled code."""

import subprocess

import xlslope
from xlslope import windows
from xlslope.errors import XlslopeError
from xlslope.hosts.excel import machine, server
from xlslope.hosts.faults import NEW_ENVIRONMENT

_START_SECONDS = 120


def _start(python: machine.Python, task: str) -> subprocess.Popen[str]:
    return subprocess.Popen(
        [python.interpreter, *machine.SERVER_ARGUMENTS, task],
        stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8", errors="replace",
    )  # fmt: skip


def _failure(lines: list[str], code: int) -> str:
    for line in lines:
        if line.startswith(server.FAILED):
            return line.removeprefix(server.FAILED).strip()
    said = "".join(f" ({line.strip()})" for line in [line for line in lines if line.strip()][-1:])
    return f"it ended with code {code}{said}. {windows.unfit_python() or NEW_ENVIRONMENT}"


def start_problem(python: machine.Python) -> str | None:
    """Why Python would fail to start as Excel starts it, and what to do."""
    try:
        process = _start(python, server.CHECK)
    except OSError as error:
        return f"{python.interpreter}: {error.strerror}. {NEW_ENVIRONMENT}"
    try:
        lines = process.communicate(timeout=_START_SECONDS)[0].splitlines()
    except subprocess.TimeoutExpired:
        return f"it gave no answer in {_START_SECONDS} s. Ask IT whether security software holds it up"
    finally:
        process.kill()
    if process.returncode:
        return _failure(lines, process.returncode)
    if xlslope.__version__ not in lines:
        return f"it loads xlslope {''.join(lines[-1:])}, not {xlslope.__version__}. {NEW_ENVIRONMENT}"
    return None


def warm(python: machine.Python) -> bool:
    """Whether anything had to be compiled.

    numba keys its cache on how the folder is spelt, and the add-in may spell it otherwise than this process does.
    """
    from xlslope.hosts.progress import compiling_bar

    lines = []
    with compiling_bar() as progress, _start(python, server.WARM) as process:
        try:
            for line in process.stdout or ():
                if line.startswith(server.STEP):
                    done, total, name = line.removeprefix(server.STEP).strip().split(" ", 2)
                    progress(int(done), int(total), name)
                else:
                    lines.append(line.strip())
        except BaseException:
            process.kill()
            raise
    if process.returncode:
        raise XlslopeError(f"the calculations do not run: {_failure(lines, process.returncode)}")
    return server.COMPILED in lines
