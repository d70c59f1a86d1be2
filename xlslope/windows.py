"""What a Python for Windows needs before it can load the engine. `setup.py` runs this file, so it imports no other."""

import os
import site
import sys
import sysconfig

CPP_RUNTIME = "msvcp140.dll"
_UNFIT = {"win-arm64": "ARM64", "win32": "32-bit"}


def unfit_python() -> str | None:
    """Asks how Python was built, not what the processor is: an x64 Python runs on an ARM PC."""
    if (kind := _UNFIT.get(sysconfig.get_platform())) is None:
        return None
    return (
        f"This is the {kind} build of Python, which some of xlslope's libraries are not made for. "
        'From python.org, install "Windows installer (64-bit)", which runs on an ARM PC and beside 32-bit Excel too, '
        "and install xlslope in that Python"
    )


def offer_cpp_runtime() -> None:
    """numba needs the Visual C++ runtime, whose installer needs admin rights. The `msvc-runtime` package holds a copy.

    Windows finds that copy by itself only beside the real python.exe: not in a venv, nor after `pip install --user`.
    """
    for folder in (sys.prefix, site.getuserbase()):
        if folder and os.path.isfile(os.path.join(folder, CPP_RUNTIME)):
            os.add_dll_directory(os.path.abspath(folder))  # type: ignore[attr-defined,unused-ignore]
            return
