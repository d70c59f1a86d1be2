"""install, uninstall and doctor, with a scratch folder and a dictionary standing in for Windows."""

import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

import xlslope
from xlslope import InputError
from xlslope.cli import main
from xlslope.hosts import warm
from xlslope.hosts.excel import doctor, installation, machine, project, self_test, vba

REAL_START_PROBLEM = installation.start_problem
OFFICE = r"HKEY_CURRENT_USER\Software\Microsoft\Office\16.0"
POLICY = OFFICE.replace("Software", r"Software\Policies")


@pytest.fixture
def windows(tmp_path, monkeypatch):
    home, dlls = tmp_path / "José O'Neil", tmp_path / "my env"
    dlls.mkdir()
    for name in machine.xlwings_dlls().values():
        (dlls / name).write_text(f"made up: {name}")
    for variable, folder in {"HOME": home, "USERPROFILE": home, "APPDATA": home / "AppData/Roaming"}.items():
        monkeypatch.setenv(variable, str(folder))
    state = SimpleNamespace(home=home, dlls=dlls, warmed=[], differences=[])
    state.registry = {r"HKEY_CLASSES_ROOT\Excel.Application\CurVer": {"": "Excel.Application.16"}}
    monkeypatch.setattr(machine, "is_windows", lambda: True)
    monkeypatch.setattr(machine, "dll_folder", lambda: dlls)
    monkeypatch.setattr(machine, "registry_values", lambda key: state.registry.get(key, {}))
    monkeypatch.setattr(installation, "start_problem", lambda _: None)
    monkeypatch.setattr(self_test, "differences", lambda _: state.differences)
    for module in (warm, doctor):
        monkeypatch.setattr(module, "warm", lambda: state.warmed.append(True))
    return state


def files_in(folder):
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())


def problems():
    return [f"{finding.text}. {finding.remedy}" for finding in doctor.examine() if finding.level != "ok"]


def test_to_only_builds_and_does_so_on_any_system(tmp_path):
    assert main(["install", "--to", str(tmp_path / "dossier d'été")]) == 0
    assert files_in(tmp_path) == ["dossier d'été/xlslope.xlam"]
    modules = project.modules_of((tmp_path / "dossier d'été/xlslope.xlam").read_bytes())
    assert modules == vba.add_in_modules(machine.this_python())
    assert main(["install", "--to", str(tmp_path / "dossier d'été")]) == 0


def test_a_stranger_s_file_is_replaced_only_when_asked(tmp_path, capsys):
    (theirs := tmp_path / "xlslope.xlam").write_text("theirs")
    assert main(["install", "--to", str(tmp_path)]) == 1
    assert "--force" in capsys.readouterr().err and theirs.read_text() == "theirs"
    assert main(["install", "--to", str(tmp_path), "--force"]) == 0
    assert installation.is_our_add_in(theirs)


def test_outside_windows_install_names_the_other_ways(monkeypatch, capsys):
    monkeypatch.setattr(machine, "is_windows", lambda: False)
    assert main(["install"]) == 1
    assert "--libreoffice" in capsys.readouterr().err


def test_uninstall_removes_just_what_install_put_there(windows):
    assert main(["install"]) == 0
    assert windows.warmed
    assert files_in(windows.home) == [
        ".xlslope/command.txt",
        ".xlslope/xlslope-xlwings32.dll",
        ".xlslope/xlslope-xlwings64.dll",
        "AppData/Roaming/Microsoft/Excel/XLSTART/xlslope.xlam",
    ]
    machine.add_in_path().with_name("PERSONAL.XLSB").touch()
    machine.command_path().with_name("notes.txt").touch()
    assert main(["uninstall"]) == 0
    assert files_in(windows.home) == [".xlslope/notes.txt", "AppData/Roaming/Microsoft/Excel/XLSTART/PERSONAL.XLSB"]
    assert installation.uninstall() == []


def test_an_add_in_that_excel_holds_open_stays_whole(windows, monkeypatch, capsys):
    def locked(*_):
        raise PermissionError

    path = installation.install()
    before = path.read_bytes()
    monkeypatch.setattr(Path, "replace", locked)
    assert main(["install"]) == 0
    monkeypatch.setattr(sys, "executable", "another python")
    assert main(["install"]) == 1
    assert "Close Excel" in capsys.readouterr().err and path.read_bytes() == before


def test_nothing_is_installed_without_the_dll(windows, capsys):
    (windows.dlls / machine.xlwings_dlls()[64]).unlink()
    assert main(["install"]) == 1
    assert "--force-reinstall" in capsys.readouterr().err and not windows.home.exists()


@pytest.mark.parametrize("folder", ["$(HOME)", "\udcff"])
def test_a_path_that_the_dll_cannot_take_is_refused(monkeypatch, folder):
    monkeypatch.setattr(sys, "executable", f"/{folder}/python")
    with pytest.raises(InputError, match="plain name"):
        machine.this_python()


def test_python_starts_as_excel_starts_it_and_takes_no_module_from_a_workbook_s_folder(tmp_path):
    for name in ("xlwings", "numpy", "xlslope"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('a module beside the workbook ran')")
    command = [sys.executable, *machine.SERVER_ARGUMENTS, "--check"]
    said = subprocess.check_output(command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(tmp_path)}, text=True)
    assert said.strip() == xlslope.__version__


def test_doctor_finds_nothing_after_install(windows, capsys):
    installation.install()
    assert main(["doctor"]) == 0
    assert problems() == [] and "Excel gives the expected values" in capsys.readouterr().out


def test_doctor_starts_python_for_real(windows, monkeypatch):
    monkeypatch.setattr(installation, "start_problem", REAL_START_PROBLEM)
    assert next(doctor.examine()).level == "ok"
    monkeypatch.setattr(sys, "executable", str(windows.home / "deleted env" / "python"))
    assert "Could not activate Python COM server" in next(doctor.examine()).text


@pytest.mark.parametrize(
    ("damage", "advice"),
    [
        (lambda _: machine.add_in_path().unlink(), "security software"),
        (lambda _: machine.add_in_path().write_text("cut short"), "xlslope install --force"),
        (lambda _: machine.add_in_path().write_bytes(project.add_in(machine.Python("a", "b"))), "another Python"),
        (lambda _: Path(f"{machine.add_in_path()}:Zone.Identifier").touch(), "Unblock"),
        (lambda _: machine.command_path().unlink(), ".xlsm"),
        (lambda windows: (windows.dlls / machine.xlwings_dlls()[32]).unlink(), "--force-reinstall"),
        (lambda windows: windows.registry.clear(), "Excel is not installed"),
        (lambda windows: windows.differences.append("MC_PF gave 1, not 2"), "in Excel, MC_PF gave 1"),
        (lambda windows: windows.differences.extend(["an error"] * 99), "the functions do not run in Excel"),
    ],
)
def test_doctor_names_what_is_broken(windows, damage, advice):
    installation.install()
    damage(windows)
    assert advice in problems()[0]


@pytest.mark.parametrize(
    ("key", "entries", "advice"),
    [
        (rf"{OFFICE}\Excel\Options", {"open1": r'"D:\old\XLSLOPE.xlam"'}, "two copies"),
        (rf"{OFFICE}\Excel\Security", {"requireaddinsig": 1}, "Trust Center"),
        (rf"{POLICY}\Excel\Security", {"disablealladdins": 1}, "It is a policy"),
        (rf"{OFFICE}\Excel\Resiliency\DisabledItems", {"1": "C:\\xlslope.xlam".encode("utf-16-le")}, "Disabled Items"),
        (doctor._DEFENDER, {"d4f940ab-401b-4efc-aadc-ad5f3c50688a": "1"}, "Defender blocks Office from starting"),
    ],
)
def test_doctor_names_the_setting_that_blocks_the_add_in(windows, key, entries, advice):
    installation.install()
    windows.registry[key] = entries
    assert advice in problems()[0]


def test_doctor_warns_of_onedrive(windows, monkeypatch):
    monkeypatch.setattr(sys, "executable", str(windows.home / "OneDrive - Firm" / "python"))
    installation.install()
    assert ["Always keep on this device" in problem for problem in problems()] == [True]
