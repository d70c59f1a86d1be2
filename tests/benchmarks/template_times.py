"""CPU seconds for a full recalculation of each workbook, each in a new process, start-up included."""

import os
import subprocess
import sys
from pathlib import Path

from xlslope.templates import TEMPLATES

FOLDER = Path(__file__).parents[2] / "workbooks"
SCRIPT = """
import sys, time
from pathlib import Path
from xlslope.hosts.headless import recalculate
assert not recalculate(Path(sys.argv[1]).read_bytes()).failures
print(time.process_time())
"""


def seconds(name):
    return float(subprocess.check_output([sys.executable, "-c", SCRIPT, FOLDER / f"{name}.xlsx"]))


if __name__ == "__main__":
    print(f"{os.cpu_count()} cores; the better of two runs, as the first may compile")
    for name in TEMPLATES:
        print(f"{name:<20} {min(seconds(name), seconds(name)):.1f} s")
