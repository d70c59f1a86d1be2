"""How long a new process takes over its first answer, once `xlslope install` has filled the cache.

    python tests/benchmarks/cold_start.py [--compile]

With --compile, it first times the warm-up itself, into an empty cache.
"""

import os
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
    """Seconds from the launch to the answer, which is what a user waits; CPU seconds; whether numba was imported."""
    report = "import sys, time; print(time.time(), time.process_time(), 'numba' in sys.modules)"
    start = time.time()
    *_, end, cpu, has_numba = subprocess.check_output([sys.executable, "-c", f"{script}\n{report}"]).split()
    return float(end) - start, float(cpu), has_numba == b"True"


def main():
    print(f"{'the warm-up':<32}{timed(WARM)[0]:6.2f} s")
    passed = True
    for title, script in CASES.items():
        seconds, cpu, has_numba = sorted(timed(script) for _ in range(RUNS))[RUNS // 2]
        passed &= seconds < TARGET_SECONDS and has_numba == ("BISHOP" in title)
        print(f"{title:<32}{seconds:6.2f} s   CPU {cpu:.2f} s   numba {'imported' if has_numba else 'not imported'}")
    print(f"{'Met' if passed else 'MISSED'}: under {TARGET_SECONDS:g} s, and no numba for a closed form")
    return 0 if passed else 1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as empty:
        if "--compile" in sys.argv:
            os.environ["NUMBA_CACHE_DIR"] = empty
        sys.exit(main())
