"""The options that `calc`, `fill` and `report` share, and the way that they print warnings."""

import argparse
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path


def add_workbook_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--map", type=Path, metavar="MAP.csv", help="names for the cells, as `xlslope map` lists them")
    parser.add_argument(
        "--engine", choices=("builtin", "libreoffice"), default="builtin",
        help="what calculates the formulas (default: builtin)",
    )  # fmt: skip


def print_warnings(warnings: Mapping[str, Sequence[str]] | Iterable[str]) -> None:
    """Each with the first of the cells that it is about, unless it names that itself."""
    sys.stdout.flush()
    for warning in warnings:
        cells = warnings[warning][:1] if isinstance(warnings, Mapping) else []
        print("warning: " + ": ".join([*(cell for cell in cells if cell not in warning), warning]), file=sys.stderr)
