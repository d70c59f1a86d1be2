"""`xlslope map`: a form's likely inputs and results, as a table to edit."""

import argparse
from pathlib import Path
from typing import Any

from xlslope.errors import InputError, located
from xlslope.safe_write import require_free, write_whole


def add_commands(commands: Any) -> None:
    about = "List a form's likely inputs and results as name, cell and role. Edit the list, and pass it as --map."
    parser = commands.add_parser("map", help="name the inputs and results of a form", description=about)
    parser.add_argument("book", type=Path, metavar="BOOK", help="an .xlsx or .xlsm workbook; it is not changed")
    parser.add_argument("-o", "--output", type=Path, metavar="MAP.csv", help="default: print it")
    parser.add_argument("--force", action="store_true", help="replace MAP.csv if it exists")
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> int:
    from xlslope.hosts.headless.batch.summary import as_csv
    from xlslope.hosts.headless.forms.fields import INPUT
    from xlslope.hosts.headless.forms.map_file import map_rows
    from xlslope.hosts.headless.forms.naming import proposed_map
    from xlslope.workbook.package import Package, read_file
    from xlslope.workbook.reading import read_book

    if output := options.output:
        if output.suffix.lower() not in (".csv", ".txt"):
            raise InputError(f"{output} must end in .csv")
        require_free(output, options.force)
    with located(str(options.book)):
        listed = proposed_map(read_book(Package(read_file(options.book))))
    content = as_csv(map_rows(listed))
    if output:
        write_whole(output, content, options.force)
        inputs = sum(one.role == INPUT for one in listed)
        print(
            f"Wrote {output}, with {inputs:,} inputs and {len(listed) - inputs:,} results. Check it against the form."
        )
    else:
        print(*content.decode("utf-8-sig").splitlines(), sep="\n")
    return 0
