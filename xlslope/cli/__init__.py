"""The `xlslope` command. Each module here adds its commands in `add_commands`, and imports the rest only to run."""

import argparse
import importlib
import io
import logging
import os
import pkgutil
import sys
from collections.abc import Sequence

import xlslope
from xlslope.errors import XlslopeError

INTERRUPTED = 130


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="xlslope", description="Slope stability and its reliability, in workbooks.")
    parser.add_argument("--version", action="version", version=f"xlslope {xlslope.__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for module in pkgutil.iter_modules(__path__):
        if not module.name.startswith("_"):
            importlib.import_module(f"{__name__}.{module.name}").add_commands(commands)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A redirected Windows console has no Greek letters.
            stream.reconfigure(errors="backslashreplace")
    if sys.stderr and sys.stderr.isatty():
        logging.basicConfig(format="xlslope: %(message)s")
        logging.getLogger("xlslope").setLevel(logging.INFO)
    try:
        options = _parser().parse_args(arguments)
        return options.run(options)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (XlslopeError, OSError) as error:
        print(f"xlslope: {error}", file=sys.stderr)
        return 1
    except MemoryError:
        print("xlslope: there is not enough memory for this input", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("xlslope: interrupted", file=sys.stderr)
        return INTERRUPTED
