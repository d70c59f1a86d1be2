"""install, uninstall and doctor, with a scratch folder and a dictionary standing in for Windows."""

import errno
import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import pytest

import xlslope
from xlslope import InputError
from xlslope.cli import main
from xlslope.hosts import doctor as all_hosts
from xlslope.hosts.excel import doctor, installation, machine, project, rehearsal, self_test, vba
from xlslope.hosts.libreoffice import doctor as libreoffice

REAL_START_PROBLEM = rehearsal.start_problem
OFFICE = r"HKEY_CURRENT_USER\Software\Microsoft\Office\16.0"
APP_PATH = r"HKEY_LOCAL_MACHINE\Software\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"
STORE_EXCEL = r"C:\Program Files\WindowsApps\Microsoft.Office.Desktop.Excel_16051_x86\Office16\EXCEL.exe"
POLICY = OFFICE.replace("Software", r"Software\Policies")


@pytest.fixture
def windows(tmp_path, monkeypatch):
    home, dlls = tmp_path / "José O'Neil", tmp_path / "my env"
    dlls.mkdir()
    for name in machine.xlwings_dlls().values():
        (dlls / name).write_text(f"made up: {name}")
    for variable, folder in {"HOME": home, "USERPROFILE": home, "APPDATA": home / "AppData/Roaming"}.items():
        monkeypatch.setenv(variable, str(folder))
    state = SimpleNamespace(home=home, dlls=dlls, warmed=[], outcome=self_test.Outcome("Excel 16.0", True))
    (dlls / "EXCEL.EXE").touch()
    monkeypatch.setenv("LOCALAPPDATA", str(home / "AppData/Local"))
    state.registry = {APP_PATH: {"": str(dlls / "EXCEL.EXE")}}
    monkeypatch.setattr(machine, "is_windows", lambda: True)
    monkeypatch.setattr(machine, "dll_folder", lambda: dlls)
    monkeypatch.setattr(machine, "registry_values", lambda key: state.registry.get(key, {}))
    monkeypatch.setattr(rehearsal, "start_problem", lambda _: None)
    monkeypatch.setattr(self_test, "run", lambda *_: state.outcome)
    monkeypatch.setattr(rehearsal, "warm", state.warmed.append)
    monkeypatch.setattr(libreoffice, "has_extension", lambda: False)
    monkeypatch.setattr("xlslope.cli.install._template", bytes)
    return state


def files_in(folder):
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())


def problems():
    return [f"{finding.text}. {finding.remedy}" for finding in all_hosts.examine(bytes) if finding.level != "ok"]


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
    assert windows.warmed == [machine.this_python()]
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
    monkeypatch.setattr(rehearsal, "start_problem", REAL_START_PROBLEM)
    assert next(all_hosts.examine(bytes)).level == "ok"
    monkeypatch.setattr(sys, "executable", str(windows.home / "deleted env" / "python"))
    assert "Could not activate Python COM server" in next(all_hosts.examine(bytes)).text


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
        (lambda windows: windows.outcome.in_examples.append("MC_PF gave 1, not 2"), "in Excel, MC_PF gave 1"),
        (lambda windows: windows.outcome.in_examples.extend(["an error"] * 99), "the functions do not run in Excel"),
        (lambda windows: windows.outcome.on_opening.append("A1 shows #N/A"), "as it opens: A1 shows #N/A"),
        (lambda windows: setattr(windows.outcome, "loads_add_in", False), "did not load the add-in"),
        (lambda windows: setattr(windows.outcome, "is_manual", True), "manual calculation"),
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
        (rf"{OFFICE}\Common", {"vbaoff": "1"}, "VBA is turned off"),
        (APP_PATH, {"": STORE_EXCEL}, "Excel is from the Microsoft Store"),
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


def test_the_store_s_package_folder_counts_only_where_there_is_no_other_excel(windows):
    installation.install()
    (windows.home / "AppData/Local/Packages/Microsoft.Office.Desktop_8wekyb3d8bbwe").mkdir(parents=True)
    assert problems() == []
    windows.registry.clear()
    assert "Microsoft Store" in problems()[0]


def test_excel_is_found_by_its_com_class_too(windows):
    windows.registry = {
        APP_PATH: {"": r"C:\gone\EXCEL.EXE"},
        r"HKEY_CLASSES_ROOT\Excel.Application\CLSID": {"": "{1}"},
        r"HKEY_CLASSES_ROOT\WOW6432Node\CLSID\{1}\LocalServer32": {"": f'"{windows.dlls / "EXCEL.EXE"}" /automation'},
    }
    assert machine.excel_program() == windows.dlls / "EXCEL.EXE"


@pytest.mark.parametrize("value", [None, b"\xff\0", 2**40, ["a", "b"], "", "\0.exe", "\ud800.exe"])
def test_a_registry_value_of_any_kind_fails_no_check(windows, monkeypatch, value):
    names = ["", "open", "vbaoff", "disablealladdins", sys.executable.lower(), *doctor._DEFENDER_RULES]
    monkeypatch.setattr(machine, "registry_values", lambda _: dict.fromkeys(names, value))
    found = " ".join(problems())
    assert "Excel is not installed" in found and "could not be checked" not in found


def test_one_failed_check_hides_no_other(windows, monkeypatch):
    installation.install()
    monkeypatch.setattr(installation, "holds", mock.Mock(side_effect=PermissionError(13, "Access is denied", "a.dll")))
    monkeypatch.setattr(project, "modules_of", mock.Mock(side_effect=KeyError("dir")))
    windows.registry[rf"{OFFICE}\Common"] = {"vbaoff": 1}
    first, second, third, _ = problems()
    assert "Access is denied: 'a.dll'" in first and "KeyError" in second and "VBA is turned off" in third


@pytest.mark.parametrize(
    ("error", "code", "said"),
    [
        (OSError(errno.ENOSPC, "No space left on device"), 1, "the disk is full"),
        (PermissionError(13, "Access is denied", "Temp"), 1, "Temp"),
        (RuntimeError("Could not determine home directory"), 1, "home directory"),
        (KeyboardInterrupt(), 130, "interrupted"),
    ],
)
def test_install_and_doctor_name_what_stopped_them(windows, monkeypatch, capsys, error, code, said):
    monkeypatch.setattr(machine, "add_in_path", mock.Mock(side_effect=error))
    for command in ("install", "doctor", "uninstall"):
        assert main([command]) == code
        assert said in "".join(capsys.readouterr())


def test_who_uses_only_libreoffice_is_not_told_to_mend_excel(windows, monkeypatch):
    monkeypatch.setattr(libreoffice, "has_extension", lambda: True)
    monkeypatch.setattr(libreoffice, "examine", lambda _: iter(()))
    assert main(["doctor"]) == 0


def test_the_report_holds_versions_findings_and_tracebacks_but_not_the_home_folder(windows, monkeypatch, tmp_path):
    monkeypatch.setattr(machine, "excel_is_from_store", mock.Mock(side_effect=ValueError("φ \udcff")))
    path = tmp_path / "new" / "report.txt"
    assert main(["doctor", "--report", str(path)]) == 1
    text = path.read_text("utf-8")
    assert f"xlslope {xlslope.__version__}" in text and "\nnumba 0." in text and "ValueError: φ" in text
    assert "there is no ~" in text and "Traceback" in text and "Neil" not in text


def test_the_report_is_whole_or_absent_and_replaces_a_file_only_when_asked(windows, monkeypatch, tmp_path, capsys):
    (folder := tmp_path / "reports").mkdir()
    (path := folder / "report.txt").write_text("theirs")
    command = ["doctor", "--report", str(path)]
    assert main(command) == 1 and "--force" in capsys.readouterr().err and not windows.warmed
    with mock.patch("os.fsync", side_effect=OSError(errno.ENOSPC, "No space left on device")):
        assert main([*command, "--force"]) == 1
    with mock.patch.object(machine, "excel_is_from_store", side_effect=KeyboardInterrupt):
        assert main([*command, "--force"]) == 130
    assert files_in(folder) == ["report.txt"] and path.read_text() == "theirs"
    main([*command, "--force"])
    assert path.read_text("utf-8").startswith("xlslope ")
