"""The calculation report of a workbook. What a checker must not miss is on its first page."""

import datetime
import hashlib
from collections.abc import Sequence

import xlslope
from xlslope.hosts.headless import Calculator, Recalculation
from xlslope.hosts.headless.forms.mentions import mentioned_areas
from xlslope.report import figures, named_cells
from xlslope.report.calculations import MOST_CALLS, Placed, print_calculations
from xlslope.report.method import print_method
from xlslope.report.named_cells import Entry
from xlslope.report.pages import AMBER, GREY, RED, Pages, report_style
from xlslope.report.sheet_charts import SheetChart, sheet_charts
from xlslope.report.shown import exact
from xlslope.workbook.addresses import Area
from xlslope.workbook.captions import TITLE_BLOCK, VERDICTS

MOST_MESSAGES = 25
_WIDTHS = (110.0, 389.0)


def _title(calculator: Calculator) -> str:
    package = calculator.package
    titles = (package.xml(part).findtext("{*}title") for part in package.related("", "core-properties").values())
    return exact(next(titles, None)) or "Calculation report"


def _print_messages(pages: Pages, rows: list[list[str]], colour: str) -> None:
    pages.table(rows[:MOST_MESSAGES], widths=_WIDTHS, colour=colour)
    if len(rows) > MOST_MESSAGES:
        pages.paragraph(
            f"There are {len(rows) - MOST_MESSAGES:,} more. The command xlslope calc lists them all.", colour
        )


def _print_errors(pages: Pages, done: Recalculation) -> None:
    pages.subheading("Errors")
    pages.paragraph(f"This calculation is incomplete. Cells that hold an error: {len(done.failures):,}.", RED)
    # The cause of a cell that only passes an error on ends with that of the cell where it began.
    firsts: list[list[str]] = []
    for failure in done.failures:
        if not any(failure.cause.endswith(cause) for _, cause in firsts[: MOST_MESSAGES + 1]):
            firsts.append([failure.address, failure.cause])
    _print_messages(pages, firsts, RED)


def _verdict_rows(calculator: Calculator, verdict: Entry, named: Sequence[Entry]) -> list[list[str]]:
    """A verdict beside the named numbers that its formula reads."""
    book, at = calculator.book, verdict.area.corner if verdict.area else None
    formula = book.sheet(at.sheet).formulas.get(at[1:]) if at else None
    reads = list(mentioned_areas(book, formula.text, at)) if at and formula else []
    numbers = [
        entry for entry in named if entry.area in reads and not entry.is_table and isinstance(entry.rows[0][0], float)
    ]
    numbers.sort(key=lambda entry: entry.is_input)
    basis = [[entry.marked_label, entry.texts[0][0]] for entry in numbers] or [["", ""]]
    return [
        [verdict.on_its_sheet(verdict.marked_label), verdict.texts[0][0], *basis[0]],
        *(["", "", *row] for row in basis[1:]),
    ]


def _print_reasons(pages: Pages, done: Recalculation, named: Sequence[Entry]) -> None:
    """The sentence that a sheet has beside a verdict other than PASS."""
    for entry in named:
        if entry.is_verdict and entry.area and VERDICTS.get(entry.texts[0][0].upper()) != "PASS":
            beside = done.cells(entry.area.sheet).get((entry.area.top, entry.area.right + 1))
            if isinstance(beside, str) and beside.strip().endswith("."):
                pages.paragraph(f"{entry.on_its_sheet(entry.caption.label)}: {exact(beside)}", GREY)


def _print_summary(pages: Pages, calculator: Calculator, done: Recalculation, named: Sequence[Entry]) -> None:
    if done.failures:
        _print_errors(pages, done)
    if verdicts := [row for entry in named if entry.is_verdict for row in _verdict_rows(calculator, entry, named)]:
        pages.subheading("Verdicts")
        pages.table(verdicts, widths=(160.0, 70.0, 199.0, 70.0), right=[3])
        _print_reasons(pages, done, named)
    if doubted := [[entry.on_its_sheet(entry.caption.label), entry.doubt] for entry in named if entry.doubt]:
        pages.subheading("Results in doubt")
        _print_messages(pages, doubted, AMBER)
    pages.subheading("Warnings")
    if not (places := done.warnings):
        pages.paragraph("None from the cells that gave a result." if done.failures else "None.")
        return
    rows = [[", ".join(cells[:2]) + " and others" * (len(cells) > 2), warning] for warning, cells in places.items()]
    _print_messages(pages, rows, AMBER)


def _seeds(done: Recalculation) -> str:
    seeds = {exact(row[1]): None for _, call in done.calls for row in call.table if row[0] == "seed"}
    return ", ".join(seeds) or "none: nothing is sampled"


def _print_record(pages: Pages, done: Recalculation, book: bytes, file_name: str) -> None:
    rows = [["Workbook", file_name], ["Its SHA-256", hashlib.sha256(book).hexdigest()]]
    rows += [["Program", f"xlslope {xlslope.__version__}"], ["Seed", _seeds(done)]]
    pages.table([*rows, ["Calculated on", datetime.date.today().isoformat()]], widths=_WIDTHS)
    pages.paragraph(
        "Every formula was calculated afresh for this report. The same workbook and version give the same numbers. "
        "No unit is converted: results are in the units of the inputs, and angles are in degrees.",
        GREY,
    )


def _print_signatures(pages: Pages, fields: dict[str, str]) -> None:
    rows = [
        [label, fields.get(name, ""), "", ""] for name, label in (("made_by", "Made by"), ("checked_by", "Checked by"))
    ]
    pages.table([["", "Name", "Signature", "Date"], *rows], header=True, widths=(110, 140, 169, 80), spacing=1.4)


def _listed_calls(done: Recalculation, named: Sequence[Entry], charts: Sequence[SheetChart]) -> list[Placed]:
    """Without the points of a curve, which its figure shows."""
    plotted = [area for chart in charts if chart.can_be_drawn for area in chart.plotted if area.size > MOST_CALLS]
    areas = [entry.area for entry in named]
    return [
        (place, call)
        for place, call in done.calls
        if Area.at(place) in areas or not any(map(Area.at(place).overlaps, plotted))
    ]


def _write(
    pages: Pages, calculator: Calculator, done: Recalculation, named: Sequence[Entry], book: bytes, name: str
) -> None:
    sections, charts = figures.sections(done.calls), sheet_charts(done, calculator.package, calculator.chart_parts)
    calls, results = _listed_calls(done, named, charts), [entry for entry in named if entry.is_result]
    pages.heading("Summary")
    _print_summary(pages, calculator, done, named)
    for section in sections[:1]:
        figures.print_section(pages, *section)
    pages.heading("Record")
    _print_record(pages, done, book, name)
    _print_signatures(pages, _title_block(named))
    pages.heading("Inputs")
    named_cells.print_entries(pages, [entry for entry in named if not entry.is_result])
    pages.heading("Method")
    print_method(pages, [call for _, call in done.calls], [result.method for result, _ in sections])
    pages.heading("Results")
    if results:
        named_cells.print_entries(pages, results)
    else:
        print_calculations(pages, calls, named)
    pages.heading("Figures")
    for section in sections[1:]:
        figures.print_section(pages, *section)
    figures.print_charts(pages, done, charts)
    if results:
        pages.heading("Calculations")
        print_calculations(pages, calls, named)


def _title_block(named: Sequence[Entry]) -> dict[str, str]:
    return {entry.name: entry.texts[0][0] for entry in named if entry.name in TITLE_BLOCK and entry.texts[0][0]}


def report(book: bytes, file_name: str, calculator: Calculator | None = None) -> tuple[bytes, Recalculation]:
    """The PDF file, and the calculation that it reports. `calculator` is the book's, with a map or an engine."""
    calculator = calculator or Calculator(book)
    done = calculator.run()
    fields = _title_block(named := named_cells.entries(done))
    details = [f"{label}: {fields[name]}" for name, label in TITLE_BLOCK.items() if name in fields] or [file_name]
    footer = ["Incomplete: see the errors"] * bool(done.failures) + ["Results in doubt"] * bool(done.doubts)
    footer += [f"xlslope {xlslope.__version__}", file_name]
    with report_style():
        pages = Pages(_title(calculator), " · ".join(details), " · ".join(footer))
        _write(pages, calculator, done, named, book, file_name)
        return pages.pdf(), done
