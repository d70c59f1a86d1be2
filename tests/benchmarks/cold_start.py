"""How long a new process takes over its first answer, once `xlslope install` has filled the cache.

    python tests/benchmarks/cold_start.py [--compile]

With --compile, it first times the warm-up itself, into an empty cache.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time

RUNS = 5
TARGET_SECONDS = 2.0
BISHOP = '"BISHOP_FS", 10.0, 26.57, 20.0, 3.0, 19.6'
JANBU = '"JANBU_FS", 10.0, 26.57, 20.0, 3.0, 19.6'
# All that Excel's Python does before it answers, but for pywin32 and COM.
AS_FOR_EXCEL = (
    "from xlslope.hosts.excel.server import load_xlwings; load_xlwings()\n"
    "from xlslope.hosts.excel.calls import answer\n"
    "assert isinstance(answer({}), float)"
)
AS_FOR_CALC = (
    "from xlslope.hosts.libreoffice.server import reply_to\n"
    "name, *given = {}\n"
    "assert 'value' in reply_to(dict(name=name, given=given))"
)
CASES = {
    "BISHOP_FS, as for Excel": AS_FOR_EXCEL.format(BISHOP),
    "BISHOP_FS, as for LibreOffice": AS_FOR_CALC.format(BISHOP),
    "JANBU_FS, as for Excel": AS_FOR_EXCEL.format(JANBU),
}
WARM = "from xlslope.hosts.warm import warm; warm()"


def timed(script):
    """Wall time, which is what a user waits, and whether numba was imported."""
    start = time.perf_counter()
    said = subprocess.check_output([sys.executable, "-c", f"{script}\nimport sys; print('numba' in sys.modules)"])
    return time.perf_counter() - start, said.split()[-1] == b"True"


def main():
    print(f"{'the warm-up':<32}{timed(WARM)[0]:6.2f} s")
    passed = True
    for title, script in CASES.items():
        runs = [timed(script) for _ in range(RUNS)]
        seconds, has_numba = statistics.median(seconds for seconds, _ in runs), runs[0][1]
        passed &= seconds < TARGET_SECONDS and has_numba == ("BISHOP" in title)
        print(f"{title:<32}{seconds:6.2f} s   numba {'imported' if has_numba else 'not imported'}")
    print(f"{'Met' if passed else 'MISSED'}: under {TARGET_SECONDS:g} s, and no numba for a closed form")
    return 0 if passed else 1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as empty:
        if "--compile" in sys.argv:
            os.environ["NUMBA_CACHE_DIR"] = empty
        sys.exit(main())
