"""Our values against Excel's stored ones: python tests/benchmarks/public_workbooks.py [-v] [--libreoffice] FOLDER...

Excel's values are read by openpyxl, so the count of silent differences does not rest on the product's own check.
"""

import argparse
import datetime
import math
import sys
import warnings
from collections import Counter
from pathlib import Path

import openpyxl

from xlslope.errors import XlslopeError
from xlslope.hosts.headless import Calculator
from xlslope.workbook.addresses import Place

OUTCOMES = ("right", "named as different", "failed", "silent")


def excels_values(path, calculator):
    """For each cell that a formula fills."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            book = openpyxl.load_workbook(path, data_only=True)
        except Exception:
            book = None
    found = {}
    for name, cells in calculator.stored.items():
        for position, value in cells.items():
            if book and name in book.sheetnames and type(value) is float:
                value = book[name].cell(*position).value
                is_time = isinstance(value, datetime.date | datetime.time | datetime.timedelta)
                # openpyxl rounds a time to the millisecond, and makes an error of a date out of range.
                value = float(value) if type(value) in (int, float) else cells[position] if is_time or value else value
            found[Place(name, *position)] = value
    return {place: value for place, value in found.items() if value is not None}


def same(ours, theirs, absolute):
    if type(ours) is type(theirs) is float:
        return math.isclose(ours, theirs, rel_tol=1e-8, abs_tol=absolute)
    if theirs == "#VALUE!" and ours in ("#SPILL!", "#CALC!"):
        return True
    return str(ours if ours is not None else "").replace("\r", "") == str(theirs).replace("\r", "")


def differing(calculator, expected, cells):
    absolute = 10 * calculator.book.iteration[1] if calculator.book.iteration else 1e-11
    ours = {place: cells(place.sheet).get(place[1:]) for place in expected}
    return {
        place: (ours[place], theirs) for place, theirs in expected.items() if not same(ours[place], theirs, absolute)
    }


def places(book, addresses):
    return [area.corner for address in addresses if (area := book.area(address))]


def judge(path, engine):
    """The outcome, and a line on each cell where a difference begins."""
    try:
        calculator = Calculator(path.read_bytes(), engine=engine)
        if not (expected := excels_values(path, calculator)):
            return None, []
        done = calculator.run()
    except XlslopeError as error:
        return "failed", [str(error)]
    changing = done.reached_by(calculator.check.unchanged.volatile)
    wrong = {at: pair for at, pair in differing(calculator, expected, done.cells).items() if at not in changing}
    named = [cell for text, cells in done.warnings.items() if "Excel stored" in text for cell in cells]
    starts = places(done.book, named)
    told = starts + places(done.book, [failure.address for failure in done.failures])
    covered, formulas = done.reached_by(told), [done.book.sheet(at.sheet).formulas.get(at[1:]) for at in told]
    covered |= {Place(one.area.sheet, *cell) for one in formulas if one for cell in one.area.positions()}
    silent = [place for place in wrong if place not in covered]
    lines = [f"{at} ={formula_at(done.book, at).text[:90]} {wrong.get(at, '')}" for at in starts]
    lines += [f"SILENT {place} {wrong[place]}" for place in silent]
    if silent or not (wrong or starts or done.failures):
        return "silent" if silent else "right", lines
    return "failed" if done.failures else "named as different", lines + [str(one) for one in done.failures[:2]]


def formula_at(book, place):
    return book.sheet(place.sheet).formulas[place[1:]]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", type=Path, nargs="+", metavar="FOLDER")
    parser.add_argument("-v", "--verbose", action="store_true", help="list the cells where differences begin")
    parser.add_argument("--libreoffice", action="store_true", help="calculate with --engine libreoffice")
    options = parser.parse_args()
    table = []
    for folder in options.folders:
        counts = Counter()
        for path in sorted(folder.rglob("*.xls[xm]")) if folder.is_dir() else [folder]:
            outcome, lines = judge(path, "libreoffice" if options.libreoffice else "builtin")
            counts[outcome] += 1
            if outcome in OUTCOMES[1:] and (options.verbose or outcome == "silent"):
                print(f"{path.name}: {outcome}", *(f"    {line[:240]}" for line in lines[:12]), sep="\n", flush=True)
        table.append([folder.name, sum(counts[name] for name in OUTCOMES), *(counts[name] for name in OUTCOMES)])
    for row in [["Folder", "With stored values", *OUTCOMES], ["---"] * 6, *table]:
        print("| " + " | ".join(map(str, row)) + " |")
    return any(row[-1] for row in table)


if __name__ == "__main__":
    sys.exit(main())
