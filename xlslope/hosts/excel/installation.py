"""Puts the add-in where Excel loads it, and takes it away again. Nothing here needs admin rights."""

import contextlib
from pathlib import Path

from xlslope.errors import InputError, XlslopeError
from xlslope.hosts.excel import machine, project, rehearsal, vba
from xlslope.hosts.faults import reinstall_advice
from xlslope.safe_write import write_whole


def is_our_add_in(path: Path) -> bool:
    try:
        return vba.WRAPPERS in project.modules_of(path.read_bytes())
    except (InputError, OSError):
        return False


def macro_workbook_files(python: machine.Python) -> dict[Path, bytes]:
    """What a macro workbook needs from this user: the DLLs under lasting names, and the command."""
    files = {}
    for bits, name in machine.xlwings_dlls().items():
        dll = Path(python.dll_folder, name)
        if not dll.is_file():
            raise XlslopeError(f"{dll} is missing. {reinstall_advice('xlwings')}")
        files[machine.command_path().with_name(machine.DLL_COPIES[bits])] = dll.read_bytes()
    return files | {machine.command_path(): f"{python.command}\r\n".encode("utf-16")}


def holds(path: Path, data: bytes) -> bool:
    return path.is_file() and path.read_bytes() == data


def _update(path: Path, data: bytes) -> None:
    # Excel locks these files, so one that is already right is left alone.
    if not holds(path, data):
        write_whole(path, data, overwrite=True)


def _refuse_stranger(path: Path, force: bool) -> None:
    if path.is_file() and not force and not is_our_add_in(path):
        raise InputError(f"{path} was not made by xlslope, or is damaged. Pass --force to replace it")


def build_in(folder: Path, force: bool = False) -> Path:
    path = folder / machine.ADD_IN
    _refuse_stranger(path, force)
    _update(path, project.add_in(machine.this_python()))
    return path


def is_hidden_from_excel(path: Path) -> bool:
    """Windows diverts what a Store app writes under AppData into a folder that only that app sees."""
    return "localcache" in (part.casefold() for part in path.resolve().parts)


def install(force: bool = False) -> Path:
    if not machine.is_windows():
        raise InputError(
            "Excel runs xlslope's functions on Windows only. Here, use --libreoffice, or --to FOLDER to only build"
        )
    python, path = machine.this_python(), machine.add_in_path()
    _refuse_stranger(path, force)
    if problem := rehearsal.start_problem(python):
        raise XlslopeError(f"Excel could not start this Python: {problem}")
    files = macro_workbook_files(python) | {path: project.add_in(python)}
    for target, data in files.items():
        try:
            _update(target, data)
        except InputError as error:
            advice = "Close Excel" if "another program" in str(error) else "Mend that"
            raise InputError(f"{error}. {advice}, and try again") from None
    if is_hidden_from_excel(path):
        path.unlink()
        raise XlslopeError(
            "Windows hides the add-in from Excel, because this Python is from the Microsoft Store. "
            "Install xlslope in a Python from python.org"
        )
    return path


def uninstall() -> list[Path]:
    """The files removed. Whatever else lies in those folders stays."""
    command, add_in = machine.command_path(), machine.add_in_path()
    files = [add_in] if is_our_add_in(add_in) else []
    files += [path for path in (*map(command.with_name, machine.DLL_COPIES.values()), command) if path.is_file()]
    for path in files:
        try:
            path.unlink()
        except PermissionError:
            raise InputError(f"cannot remove {path}. Close Excel, and try again") from None
    with contextlib.suppress(OSError):
        command.parent.rmdir()
    return files
