"""How often the everyday sections break a bound: python tests/benchmarks/everyday.py [COUNT] [FIRST_SEED] [JOBS]

Seeds from 100000 draw the sections with zones, supports, pore pressure fields, curved strength and drawdown.
"""

import sys
from collections import Counter
from multiprocessing import Pool
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))

from engineered_sections import kind_of, section_of
from everyday_checks import BOUNDS, measures

from xlslope.errors import XlslopeError


def outcome(seed):
    try:
        return seed, measures(section_of(seed))
    except XlslopeError as error:
        return seed, error


def main(count=2000, first=0, jobs=2):
    broken, worst = Counter(), dict.fromkeys(BOUNDS, 0.0)
    with Pool(jobs) as pool:
        for seed, found in pool.imap(outcome, range(first, first + count)):
            if isinstance(found, XlslopeError):
                broken["error"] += 1
                print(f"{seed} {kind_of(seed).__name__}: {found}", flush=True)
                continue
            for name, value in found.items():
                worst[name] = max(worst[name], value)
                if value > BOUNDS[name]:
                    broken[name] += 1
                    print(f"{seed} {kind_of(seed).__name__}: {name} {value:.1%}", flush=True)
    print(f"\n| Check | Bound | Sections beyond it, of {count} | Worst |\n|---|---|---|---|")
    print(f"| error | | {broken['error']} | |")
    for name, bound in BOUNDS.items():
        print(f"| {name} | {bound:.1%} | {broken[name]} | {worst[name]:.1%} |")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
