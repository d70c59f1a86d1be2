"""`xlslope new`: write a template workbook, or list them."""

import argparse
import os
from pathlib import Path
from typing import Any

from xlslope.errors import InputError
from xlslope.safe_write import require_free, write_whole


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("new", help="write a template workbook, or list the templates")
    parser.add_argument("name", nargs="?", metavar="NAME", help="the template; leave it out for the list")
    parser.add_argument("path", nargs="?", default="", metavar="PATH", help="a file or a folder (default: NAME.xlsx)")
    parser.add_argument("--xlsm", action="store_true", help="a macro workbook that needs no add-in")
    parser.add_argument("--force", action="store_true", help="replace the file if it exists")
    parser.set_defaults(run=_run)


def _target(name: str, given: str, xlsm: bool) -> Path:
    path, suffix = Path(given), ".xlsm" if xlsm else ".xlsx"
    if path.is_dir() or given.endswith(("/", os.sep)):
        return path / (name + suffix)
    ending = path.suffix.lower()
    if ending in (suffix, ".xlsm"):
        return path
    # Excel refuses a file whose ending does not match its content.
    if ending in (".xlsx", ".xls", ".xlsb", ".xlam", ".xltx", ".ods", ".csv", ".pdf"):
        raise InputError(f"the file name must end in {suffix}, not {path.suffix}")
    return path.with_name(path.name + suffix)


def _run(options: argparse.Namespace) -> int:
    from xlslope.templates import TEMPLATES, build, template_name

    if options.name is None:
        width = max(map(len, TEMPLATES))
        for name, description in TEMPLATES.items():
            print(f"{name:<{width}}  {description}")
        return 0
    name = template_name(options.name)
    path = _target(name, options.path, options.xlsm)
    require_free(path, options.force)
    book = build(name)
    if path.suffix.lower() == ".xlsm":
        from xlslope.hosts.excel import standalone

        book = standalone(book)
    write_whole(path, book, options.force)
    print(f"Wrote {path}")
    return 0
