"""A user's path through a bare Windows PC, in order: these tests share one PC, and each leaves it for the next.

`.ci/windows` prepares the PC and runs them. There is no Excel on it.
"""

import os
import re
import shutil

import pytest
from wine_pc import BASE_PYTHON, PROFILE, PROJECT, WindowsPC

DOWNLOAD = rf"{PROFILE}\Downloads\xlslope-main (1)"
ENVIRONMENT = rf"{PROFILE}\AppData\Local\xlslope"
PYTHON, XLSLOPE = rf"{ENVIRONMENT}\Scripts\python.exe", rf"{ENVIRONMENT}\Scripts\xlslope.exe"
ADD_IN = rf"{PROFILE}\AppData\Roaming\Microsoft\Excel\XLSTART\xlslope.xlam"
FOLDER = os.environ.get("XLSLOPE_WINDOWS_PC")

pytestmark = pytest.mark.skipif(
    not FOLDER,
    reason=("no Windows Python is prepared" if shutil.which("wine") else "Wine is not installed")
    + ". On Debian, .ci/windows sets up both and runs these tests",
)


@pytest.fixture(scope="module")
def pc():
    pc = WindowsPC(FOLDER)
    assert pc.is_prepared(), f"run: python tests/windows/wine_pc.py {FOLDER}"
    left_out = shutil.ignore_patterns(".*", "__pycache__", "*.egg-info", "build")
    shutil.copytree(PROJECT, pc.path(DOWNLOAD), ignore=left_out, dirs_exist_ok=True)
    pc.switch_on()
    yield pc
    pc.switch_off()


def double_click(pc, folder):
    return pc.run("cmd", "/c", "install.bat", folder=folder)


def problems(printed):
    assert "Traceback" not in printed, printed
    return re.findall(r"(?m)^(?:problem|warning) +(.*)", printed)


@pytest.fixture
def hidden(pc):
    """Takes files or folders away for one test."""
    moved = {}

    def hide(*paths):
        moved.update({path: path.rename(path.with_name(f"hidden-{path.name}")) for path in paths})

    yield hide
    for path, away in moved.items():
        away.rename(path)


def test_run_from_inside_the_zip_it_says_to_extract(pc):
    shutil.copy(PROJECT / "install.bat", pc.path(rf"{PROFILE}\Temp"))
    code, printed = double_click(pc, rf"{PROFILE}\Temp")
    assert code == 1 and "Extract All" in printed, printed


def test_with_no_python_it_says_which_to_get(pc, hidden):
    hidden(pc.path(BASE_PYTHON))
    code, printed = double_click(pc, DOWNLOAD)
    assert code == 1 and "Windows installer (64-bit)" in printed, printed


def test_a_double_click_installs_with_no_cpp_runtime_in_windows(pc):
    assert pc.run(rf"{BASE_PYTHON}\python.exe", "-c", "import ctypes; ctypes.CDLL('msvcp140.dll')")[0] == 1
    code, printed = double_click(pc, DOWNLOAD)
    assert pc.path(ADD_IN).is_file(), printed
    # No warning, so doctor found the compiled code in the cache.
    assert problems(printed) == ["desktop Excel is not installed", "the self-test in Excel was not run"], printed
    assert code == 1


def test_the_prompt_finds_the_command_which_needs_no_source(pc):
    shutil.rmtree(pc.path(rf"{DOWNLOAD}\xlslope"))
    typed = 'xlslope eval "=ROUND(BISHOP_FS(10, 26.57, 20, 3, 19.6), 3)"\r\n'
    assert "0.985" not in pc.run("cmd", typed=typed)[1]
    printed = pc.run("cmd", "/c", "open-prompt.bat", folder=DOWNLOAD, typed=typed)[1]
    assert "0.985" in printed, printed


@pytest.mark.parametrize("tests", ["windows/on_windows.py", "cli"])
def test_on_windows_python(pc, tests):
    pc.run(PYTHON, "-m", "pip", "install", "--no-index", "xlslope[test]")
    code, printed = pc.run(PYTHON, "-P", "-m", "pytest", "-n0", "-q", f"tests/{tests}", folder=DOWNLOAD)
    print(printed)
    skips = [line for line in printed.splitlines() if line.startswith("SKIPPED")]
    assert code == 0 and all("Windows has no such signals" in line for line in skips)


@pytest.mark.parametrize("command", ["install", "doctor"])
def test_with_no_cpp_runtime_at_all_the_cause_is_named(pc, hidden, command):
    hidden(*pc.path(ENVIRONMENT).glob("msvcp140.dll"), *pc.path(ENVIRONMENT).glob("Scripts/msvcp140.dll"))
    code, printed = pc.run(XLSLOPE, command)
    assert code == 1 and "Visual C++ runtime" in printed and "Traceback" not in printed, printed


def test_uninstall_leaves_nothing_for_excel(pc):
    code, printed = pc.run(XLSLOPE, "uninstall")
    assert code == 0 and printed.count("Removed") == 4, printed
    assert not pc.path(ADD_IN).exists() and not pc.path(rf"{PROFILE}\.xlslope").exists()
