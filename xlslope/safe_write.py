"""Write a whole file or none."""

import contextlib
import os
import shutil
import stat
import uuid
from pathlib import Path
from typing import BinaryIO

from xlslope.errors import InputError

_PART = ".xlslope-{}.part"


def require_free(path: Path, overwrite: bool) -> None:
    if path.is_dir():
        raise InputError(f"{path} is a folder, not a file")
    if os.path.lexists(path) and not overwrite:
        raise InputError(f"{path} already exists. Choose another name, or pass --force to replace it")


def _store(file: BinaryIO, data: bytes) -> None:
    file.write(data)
    file.flush()
    os.fsync(file.fileno())


def _stored_unnamed(path: Path, data: bytes) -> bool:
    """On Linux a file can get its name once it is whole, so that even a kill leaves no part of it."""
    if not hasattr(os, "O_TMPFILE"):
        return False
    with contextlib.ExitStack() as opened:
        try:
            opened.callback(os.close, folder := os.open(path.parent, os.O_RDONLY))
            file = opened.enter_context(open(os.open(path.parent, os.O_TMPFILE | os.O_WRONLY, 0o666), "wb"))
        except OSError:
            return False
        _store(file, data)
        try:
            os.link(f"/proc/self/fd/{file.fileno()}", path.name, dst_dir_fd=folder)
        except OSError:
            return False
    return True


def remove_parts(folder: Path) -> None:
    """Those that a killed run left."""
    for part in folder.glob(_PART.format("[0-9a-f]" * 12)):
        with contextlib.suppress(OSError):
            part.unlink()


def write_whole(path: Path, data: bytes, overwrite: bool = False) -> None:
    """A full disk or an interrupt leaves any earlier file as it was."""
    require_free(path, overwrite)
    partial = path.with_name(_PART.format(uuid.uuid4().hex[:12]))
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if not os.path.lexists(path) and _stored_unnamed(path, data):
            return
        if not _stored_unnamed(partial, data):
            with partial.open("xb") as file:
                _store(file, data)
        if path.exists():
            shutil.copymode(path, partial)
        partial.replace(path)
    except PermissionError:
        raise InputError(f"cannot write {path}: it is open in another program, or its folder is read-only") from None
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    finally:
        # Windows does not delete a read-only file, and this one has taken the mode of the file it was to replace.
        with contextlib.suppress(OSError):
            partial.chmod(stat.S_IREAD | stat.S_IWRITE)
        with contextlib.suppress(OSError):
            partial.unlink()
