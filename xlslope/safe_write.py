"""Write a whole file or none."""

import contextlib
import os
import shutil
import stat
import uuid
from pathlib import Path

from xlslope.errors import InputError


def require_free(path: Path, overwrite: bool) -> None:
    if path.is_dir():
        raise InputError(f"{path} is a folder, not a file")
    if os.path.lexists(path) and not overwrite:
        raise InputError(f"{path} already exists. Choose another name, or pass --force to replace it")


def write_whole(path: Path, data: bytes, overwrite: bool = False) -> None:
    """A full disk or an interrupt leaves any earlier file as it was."""
    require_free(path, overwrite)
    partial = path.with_name(f".xlslope-{uuid.uuid4().hex[:12]}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with partial.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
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
