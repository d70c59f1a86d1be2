r"""A Windows PC under Wine, with Python laid out as python.org's installer leaves it for one user, and nothing else.

`python tests/windows/wine_pc.py FOLDER` prepares one. It has no Visual C++ runtime, no Python on its PATH and no
network: pip finds Windows wheels in C:\wheels.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

PROJECT = Path(__file__).parents[2]
PYTHON_VERSION = "3.11"
USER = "José O'Neil"
PROFILE = rf"C:\users\{USER}"
BASE_PYTHON = rf"{PROFILE}\AppData\Local\Programs\Python\Python{PYTHON_VERSION.replace('.', '')}"
# pip judges a dependency's markers by the system that it runs on.
_WINDOWS_ONLY = ("pywin32", "colorama", "tzdata", "msvc-runtime")
# Wine has stand-ins for these. Only Microsoft's own files may load, so that a missing one is missed.
_MICROSOFT_ONLY = ("msvcp140", "msvcp140_1", "msvcp140_2", "vcruntime140", "vcruntime140_1", "vcomp140", "concrt140")
# Under Wine, Python cannot open a standard stream that is a file or a terminal.
_PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}


class WindowsPC:
    def __init__(self, folder):
        self.folder = Path(folder).resolve()
        self.prefix = self.folder / "prefix"
        self._desktop = None
        self.environment = {
            "PATH": os.environ["PATH"],
            "HOME": str(self.folder),
            "USER": USER,
            "LC_ALL": "C.UTF-8",
            "WINEPREFIX": str(self.prefix),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": f"mscoree,mshtml,winedbg.exe,winemenubuilder.exe=;{','.join(_MICROSOFT_ONLY)}=n",
            # Compiling every module of every library would take a minute.
            "PIP_COMPILE": "0",
            "PIP_NO_INDEX": "1",
            "PIP_FIND_LINKS": r"C:\wheels",
        }

    def path(self, windows_path):
        return self.prefix / "drive_c" / windows_path.removeprefix("C:\\").replace("\\", "/")

    def is_prepared(self):
        return (self.folder / "prepared").is_file()

    def start(self, *command, folder=PROFILE, **streams):
        return subprocess.Popen(["wine", *command], cwd=self.path(folder), env=self.environment, **streams)

    def run(self, *command, folder=PROFILE, typed="", seconds=1200):
        """The exit code, and all that was printed. A redirected stream is in the system's code page."""
        with self.start(*command, folder=folder, **_PIPES) as process:
            try:
                printed, _ = process.communicate(typed.encode("ascii"), timeout=seconds)
            finally:
                process.kill()
        return process.returncode, printed.decode("cp1252", "replace").replace("\r\n", "\n")

    def _wine(self, *command, check=True):
        quiet = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
        subprocess.run(command, env=self.environment, check=check, **quiet)

    def switch_on(self):
        """Or else Wine's services and its desktop would start with a program, and hold its pipes open after it."""
        self._wine("wineserver", "--persistent", check=False)
        self._wine("wine", "wineboot")
        hold = "import ctypes, sys; print(ctypes.windll.user32.GetDesktopWindow(), flush=True); sys.stdin.read()"
        self._desktop = self.start(rf"{BASE_PYTHON}\python.exe", "-c", hold, **_PIPES)
        self._desktop.stdout.readline()

    def switch_off(self):
        self._wine("wineserver", "--kill", check=False)
        self._wine("wineserver", "--wait")
        if self._desktop:
            self._desktop.communicate()

    def prepare(self):
        self.prefix.mkdir(parents=True)
        try:
            self._wine("wine", "wineboot", "--init")
            self._wine("wine", "winecfg", "-v", "win10")
            # Wine's own C runtime lacks the complex functions that NumPy calls.
            overrides = r"HKCU\Software\Wine\DllOverrides"
            self._wine("wine", "reg", "add", overrides, "/v", "ucrtbase", "/d", "native,builtin")
        finally:
            self.switch_off()
        # Wine links these to the home folder.
        for link in filter(Path.is_symlink, list(self.path(PROFILE).iterdir())):
            link.unlink()
            link.mkdir()
        system = self.path(r"C:\windows\system32")
        for name in _MICROSOFT_ONLY:
            (system / f"{name}.dll").unlink(missing_ok=True)
        with tempfile.TemporaryDirectory() as scratch:
            conda = _conda_python(Path(scratch))
            _lay_out_python(conda, self.path(BASE_PYTHON))
            shutil.copy(conda / "ucrtbase.dll", system)
            _supply_random_numbers(Path(scratch), system)
        _download_wheels(self.path(r"C:\wheels"))
        (self.folder / "prepared").touch()


def _conda_python(scratch):
    create = ["micromamba", "create", "--yes", "--quiet", "--root-prefix", scratch, "--prefix", scratch / "py"]
    source = ["--platform", "win-64", "--override-channels", "--channel", "conda-forge"]
    subprocess.run([*create, *source, f"python={PYTHON_VERSION}"], check=True)
    return scratch / "py"


def _lay_out_python(conda, home):
    """conda brings the whole Visual C++ runtime, where python.org brings only vcruntime140 and vcruntime140_1."""
    for folder in ("DLLs", "Lib"):
        shutil.copytree(conda / folder, home / folder)
    for pattern in ("python*.exe", "python*.dll", "vcruntime140.dll", "vcruntime140_1.dll", "zlib.dll"):
        for file in conda.glob(pattern):
            shutil.copy(file, home)
    for pattern in ("lib*.dll", "ffi*.dll", "sqlite3.dll"):
        for file in (conda / "Library" / "bin").glob(pattern):
            shutil.copy(file, home / "DLLs")


def _supply_random_numbers(scratch, system):
    """Rust, and so formualizer, calls ProcessPrng. Wine 8 has only the older function with the same arguments."""
    if not (library := system / "bcryptprimitives.dll").exists():
        (exports := scratch / "exports.def").write_text("EXPORTS\nProcessPrng = advapi32.SystemFunction036\n")
        subprocess.run(["x86_64-w64-mingw32-ld", "--shared", "--entry=0", exports, "-o", library], check=True)


def _download_wheels(folder):
    settings = tomllib.loads((PROJECT / "pyproject.toml").read_text(encoding="utf-8"))
    project, building = settings["project"], settings["build-system"]["requires"]
    needed = [*building, *project["dependencies"], *project["optional-dependencies"]["test"]]
    download = [sys.executable, "-m", "pip", "download", "--quiet", "--dest", folder, "--only-binary", ":all:"]
    target = ["--platform", "win_amd64", "--python-version", PYTHON_VERSION]
    subprocess.run([*download, *target, *(one.partition(";")[0] for one in needed), *_WINDOWS_ONLY], check=True)


if __name__ == "__main__":
    WindowsPC(sys.argv[1]).prepare()
