"""What today's code offers and gives, in the shape of the records in `version_1/`."""

import argparse
import csv
import dataclasses
import importlib
import inspect
import io
from functools import cache
from pathlib import Path

import openpyxl
from named_cells import named_cells

from xlslope import udfs
from xlslope.cli import _parser, main
from xlslope.hosts.headless import evaluate, recalculate

VERSION_1 = Path(__file__).parent / "version_1"


def _plain(default):
    if isinstance(default, tuple | list):
        return [_plain(entry) for entry in default]
    if dataclasses.is_dataclass(default):
        return type(default).__name__
    return str(default) if isinstance(default, Path) else default


def arguments(function):
    """A required argument is its name, and an optional one `name=default`."""
    return [f"{a.name}={_plain(a.default)}" if a.optional else a.name for a in udfs.FUNCTIONS[function].arguments]


def table_texts(formula):
    """Each row that starts with text: its label, or all of it if it is a header. Warnings come and go."""
    rows = [[cell for cell in row if cell != ""] for row in evaluate(formula)]
    rows = [row for row in rows if row and isinstance(row[0], str) and row[0] != "warning"]
    return [row if len(row) > 2 and all(isinstance(cell, str) for cell in row) else row[:1] for row in rows]


def commands():
    (choice,) = (action for action in _parser()._actions if isinstance(action, argparse._SubParsersAction))
    found = {}
    for name, command in choice.choices.items():
        flags = [action for action in command._actions if action.option_strings]
        found[name] = {
            "positional": [a.dest + "?" * (not a.required) for a in command._actions if not a.option_strings],
            "flags": [flag + "=" * (a.nargs != 0) for a in flags for flag in a.option_strings],
            "required flags": [action.option_strings[-1] for action in flags if action.required],
        }
    return found


def imported(path):
    module, _, name = path.rpartition(".")
    return getattr(importlib.import_module(module), name)


def parameters(path):
    found = inspect.signature(imported(path)).parameters.values()
    return [p.name if p.default is p.empty else f"{p.name}={_plain(p.default)}" for p in found]


def attributes(path):
    kind = imported(path)
    return sorted(name for name in {*dir(kind), *kind.__dataclass_fields__} if not name.startswith("_"))


def defined_names(book):
    """Each name's role: a result if a formula gives it, and else an input."""
    found = {}
    for name, cells in named_cells(openpyxl.load_workbook(io.BytesIO(book))).items():
        role = "result" if any(cell.data_type == "f" for cell in cells) else "input"
        found[name] = f"{role} table" if len(cells) > 1 else role
    return found


@cache
def recalculated(template):
    return recalculate((VERSION_1 / f"{template}.xlsx").read_bytes())


def block_fs(method, surface):
    with (VERSION_1 / "slope_block.csv").open(newline="") as file:
        return udfs.SLOPE_FS([row + [""] * (8 - len(row)) for row in csv.reader(file)], method, surface)


def fill(template, folder):
    """The exit code, and the summary's rows by header."""
    code = main(["fill", str(template), str(VERSION_1 / "fill_rows.csv"), "-o", str(folder), "--jobs", "1"])
    with (folder / "summary.csv").open(encoding="utf-8-sig", newline="") as file:
        return code, list(csv.DictReader(file))
