"""`xlslope calc` on a large workbook beside LibreOffice: python tests/benchmarks/big_workbook.py

Each is timed as a whole command that reads, calculates and saves. The time is CPU time, of every process it starts.
"""

import math
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import xlsxwriter
from timing import report, run, timed

from xlslope.hosts.libreoffice import program
from xlslope.workbook.package import Package

FORMULAS = 80_000
_ALWAYS_RECALCULATE = """<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode"><value>0</value></prop></item>
</oor:items>"""


def layers(path, formulas):
    """Eight formulas to a row, each written out in full and stored with its value, as Excel's file would be."""
    with xlsxwriter.Workbook(path) as book:
        sheet, soils = book.add_worksheet("Layers"), book.add_worksheet("Soils")
        for soil in range(10):
            soils.write_row(soil, 0, [soil, 17 + soil / 2])
        soils.write("D1", 30)
        book.define_name("phi", "=Soils!$D$1")
        sheet.write_row(0, 0, ["Soil", "Thickness", "Weight", "Load", 0])
        stress = 0
        for row in range(2, formulas // 8 + 2):
            soil, thickness = row % 10, 0.1 + row % 7 / 10
            weight = 17 + soil / 2
            stress += (load := weight * thickness)
            strength = 5 + stress * math.tan(math.radians(30))
            ratio = strength / max(load, 10)
            cells = {
                f"=VLOOKUP(A{row},Soils!$A$1:$B$10,2,FALSE)": weight,
                f"=B{row}*C{row}": load,
                f"=E{row - 1}+D{row}": stress,
                f"=5+E{row}*TAN(RADIANS(phi))": strength,
                f"=F{row}/MAX(D{row},10)": ratio,
                f'=IF(G{row}>=1.5,"PASS","FAIL")': "PASS" if ratio >= 1.5 else "FAIL",
                f"=SUM(B{row}:D{row})": thickness + weight + load,
                f"=ROUND(SQRT(I{row}),2)": round(math.sqrt(thickness + weight + load), 2),
            }
            sheet.write_row(row - 1, 0, [soil, thickness])
            for column, (formula, value) in enumerate(cells.items(), start=2):
                sheet.write_formula(row - 1, column, formula, None, value)
        book.define_name("least_ratio", "=Soils!$D$2")
        soils.write_formula("D2", "=Layers!G2", None, (5 + 5.4 * math.tan(math.radians(30))) / 10)
    # XlsxWriter disowns the stored values, and they would then not be compared.
    package = Package(path.read_bytes())
    path.write_bytes(package.packed({package.main: package.parts[package.main].replace(b' fullCalcOnLoad="1"', b"")}))
    return path


def seconds(command, environment=None):
    def work():
        return subprocess.run(command, env=environment, check=True, capture_output=True, text=True)

    return timed(work, 3, lambda: sum(os.times()[2:4]))


def calc(book, *more):
    spent, done = seconds(
        [sys.executable, "-m", "xlslope", "calc", book, "-o", book.with_stem("out"), "--force", *more]
    )
    assert "warning" not in (done.stdout + done.stderr).lower(), done
    return spent


def big_workbook():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        small, large = layers(folder / "small.xlsx", FORMULAS // 10), layers(folder / "large.xlsx", FORMULAS)
        (folder / "profile/user").mkdir(parents=True)
        (folder / "profile/user/registrymodifications.xcu").write_text(_ALWAYS_RECALCULATE)
        office = [program.require_program("soffice"), f"-env:UserInstallation={(folder / 'profile').as_uri()}"]
        office += ["--headless", "--convert-to", "xlsx", "--outdir", folder / "converted", large]
        theirs, ours, tenth = seconds(office, program.environment())[0], calc(large), calc(small)
        changed = calc(large, "--set", "phi=32")
    detail = f"{ours:.2f} s, LibreOffice {theirs:.2f} s"
    report(f"`calc` of {FORMULAS:,} formulas, times LibreOffice's CPU time", ours / theirs, detail, at_most=2)
    report("The same with an input changed", changed / theirs, f"{changed:.2f} s")
    report("Ten times the formulas, times the CPU time", ours / tenth, f"{tenth:.2f} s, {ours:.2f} s", at_most=12)


if __name__ == "__main__":
    run(big_workbook)
