"""`xlslope fill`: one workbook for each row of a table, and a summary."""

import argparse
import contextlib
import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from xlslope.errors import InputError, located, require_range
from xlslope.safe_write import require_free, write_whole

if TYPE_CHECKING:
    from xlslope.hosts.headless import Calculator
    from xlslope.hosts.headless.batch.rows import Batch

_SUMMARIES = ("summary.xlsx", "summary.csv")


def add_commands(commands: Any) -> None:
    about = "Write one filled, recalculated workbook per row, and a summary. The exit code is 1 if any row fails."
    parser = commands.add_parser("fill", help="fill a workbook once for each row of a table", description=about)
    parser.add_argument("template", metavar="TEMPLATE", help="a workbook, or a name that `xlslope new` lists")
    parser.add_argument("rows", type=Path, metavar="ROWS", help="a CSV file or workbook whose headers are named inputs")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FOLDER", help="where the workbooks go")
    parser.add_argument("--jobs", type=int, metavar="N", help="use at most N processes (default: one per core)")
    parser.add_argument("--force", action="store_true", help="replace files of the same names in FOLDER")
    parser.set_defaults(run=_run)


def _template(given: str) -> bytes:
    from xlslope.templates import build, template_name
    from xlslope.workbook.package import read_file

    # A missing file is never taken for the template of the same name: it may have held other inputs.
    if (path := Path(given)).is_file() or path.suffix or len(path.parts) > 1:
        with located(given):
            return read_file(path)
    return build(template_name(given))


def _require_room(options: argparse.Namespace, names: list[str]) -> None:
    if options.output.exists() and not options.output.is_dir():
        raise InputError(f"{options.output} is a file, not a folder")
    sources = [path for path in (Path(options.template), options.rows) if path.is_file()]
    for path in (options.output / name for name in names):
        if path.exists() and any(map(path.samefile, sources)):
            raise InputError(f"{path} is one of the inputs, and would be replaced. Choose another folder")
        require_free(path, options.force)


def _say_what_is_kept(calculator: "Calculator", batch: "Batch") -> None:
    from xlslope.hosts.headless.inputs import input_names

    book, set_areas = calculator.book, [column.target.area for column in batch.columns if column.target]
    kept = [
        name
        for name, area in input_names(book).items()
        if not any(map(area.overlaps, set_areas)) and any(area.holds(*at) for at in book.sheet(area.sheet).constants)
    ]
    if kept:
        print(f"With no column, these keep the template's values: {', '.join(kept)}", flush=True)


def _write_row(path: Path, book: bytes | None, force: bool) -> None:
    if book:
        write_whole(path, book, force)
    elif force:
        # An earlier run's workbook would pass for this row's.
        path.unlink(missing_ok=True)


def _run(options: argparse.Namespace) -> int:
    from tqdm import tqdm

    from xlslope.hosts.headless import Calculator
    from xlslope.hosts.headless.batch import summary
    from xlslope.hosts.headless.batch.rows import read_batch
    from xlslope.hosts.headless.batch.workers import Filled, fill_rows
    from xlslope.reliability.blocks import cores

    require_range("--jobs", jobs := cores() if options.jobs is None else options.jobs, at_least=1)
    template = _template(options.template)
    with located(options.template):
        calculator = Calculator(template)
    batch = read_batch(calculator, options.rows, calculator.package.suffix)
    _require_room(options, [*(row.file_name for row in batch.rows), *_SUMMARIES])
    _say_what_is_kept(calculator, batch)

    def write_summary() -> None:
        table = summary.summary_rows(calculator.book, batch, finished, written)
        contents = (summary.as_workbook(table, calculator.book), summary.as_csv(table))
        for name, content in zip(_SUMMARIES, contents, strict=True):
            write_whole(options.output / name, content, overwrite=True)

    finished: list[Filled] = []
    written: list[bool] = []
    # First with every row as "not run", so that no earlier summary outlives a full disk or a power cut.
    write_summary()
    progress = tqdm(batch.rows, "Filling", unit=" rows", ascii=True, ncols=79, leave=False, disable=None)
    try:
        with progress, contextlib.closing(fill_rows(template, calculator, batch.rows, jobs)) as results:
            for row, filled in zip(progress, results, strict=True):
                problem, is_written = filled.problem, filled.book is not None
                try:
                    _write_row(options.output / row.file_name, filled.book, options.force)
                except (InputError, OSError) as error:
                    problem, is_written = str(error), False
                written.append(is_written)
                finished.append(replace(filled, book=None, problem=problem))
                if problem:
                    progress.write(f"row {row.number} ({row.file_name}): {problem}", file=sys.stderr)
    finally:
        write_summary()
    failed, warned = sum(bool(one.problem) for one in finished), sum(bool(one.warnings) for one in finished)
    print(f"{len(finished) - failed:,} of {len(finished):,} rows are calculated; {warned:,} with warnings.")
    print(f"Wrote {sum(written):,} workbooks and {options.output / _SUMMARIES[0]}")
    return 1 if failed else 0
