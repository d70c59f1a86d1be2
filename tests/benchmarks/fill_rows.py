"""Times `xlslope fill` on made-up stations of quick_check: python tests/benchmarks/fill_rows.py [ROWS] [FLAG]..."""

import csv
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

RANGES = {"height": (4, 14), "angle": (22, 40), "unit_weight": (18, 21), "cohesion": (4, 15), "friction": (24, 36)}


def write_rows(path, count):
    """Every row is a different slope, so no cache helps."""
    rng = random.Random(1)
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["station", *RANGES])
        for number in range(count):
            writer.writerow([f"{number}+00", *(round(rng.uniform(*limits), 2) for limits in RANGES.values())])


def main(count, flags):
    with tempfile.TemporaryDirectory() as scratch:
        rows, out = Path(scratch, "rows.csv"), Path(scratch, "out")
        write_rows(rows, count)
        start = time.perf_counter()
        done = subprocess.run([sys.executable, "-m", "xlslope", "fill", "quick_check", rows, "-o", out, *flags])
        seconds, used = time.perf_counter() - start, os.times()
        megabytes = sum(path.stat().st_size for path in out.iterdir()) / 1e6
    print(f"{count:,} rows on {os.cpu_count()} cores: {seconds:.0f} s, {megabytes:.0f} MB of workbooks")
    # Windows does not count the time of child processes.
    if cpu := used.children_user + used.children_system:
        print(f"{cpu / count:.2f} s of CPU per row, {cpu / seconds:.2f} cores busy")
    return done.returncode


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if len(sys.argv) > 1 else 1000, sys.argv[2:]))
