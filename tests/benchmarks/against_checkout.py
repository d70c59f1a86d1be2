"""Plain sections here against another checkout, in turn: python tests/benchmarks/against_checkout.py CHECKOUT"""

import statistics
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from timing import missed, report, timed, unseen

HERE = Path(__file__).parents[2]
ROUNDS = 21


def calls():
    """Each one's title, function and arguments, and how many make a round."""
    from published import ACADS_1C_VARIABLES, CASES, block, surface

    layered, wet, grids = block("acads_1c"), block("arai_tagyo_3"), block("leshchinsky_han_base")
    given = (block("fredlund_krahn_ru"), "spencer", surface(CASES["fredlund_krahn_ru"]))
    yield "Bishop search, one soil", "BISHOP_FS", (block("acads_1a"),), 20
    yield "Bishop search, water", "BISHOP_FS", (wet,), 20
    yield "Bishop search, reinforced wall", "BISHOP_FS", (grids,), 2
    yield "Spencer search, three soils", "SLOPE_FS", (layered, "spencer"), 3
    yield "Spencer on a given circle", "SLOPE_FS", given, 20
    yield "Non-circular search", "SLOPE_FS", (block("acads_3a_noncircular"), "spencer", "noncircular"), 1
    yield "FORM, floating", "HL_BETA", (layered, ACADS_1C_VARIABLES), 1
    yield "20,000 floating samples", "MC_PF", (layered, ACADS_1C_VARIABLES, None, 20_000), 1


def load(checkout):
    sys.path.insert(0, str(checkout))
    import xlslope

    assert Path(xlslope.__file__).is_relative_to(checkout), f"{checkout} holds no xlslope"


def seconds(name, arguments, repeats):
    from xlslope import udfs

    return timed(lambda: getattr(udfs, name)(unseen(arguments[0]), *arguments[1:]), repeats)[0]


def main(checkout):
    print("| Measure | Result | Target | Detail |\n|---|---|---|---|")
    pools = [ProcessPoolExecutor(1, get_context("spawn"), load, (tree.resolve(),)) for tree in (HERE, Path(checkout))]
    for title, *call in calls():
        rounds = [[pool.submit(seconds, *call).result() for pool in pools] for _ in range(ROUNDS)]
        here, there = (1e3 * statistics.median(times) for times in zip(*rounds, strict=True))
        ratio = statistics.median(new / old for new, old in rounds)
        report(f"{title}: times the other's time", ratio, f"{here:.2f} ms against {there:.2f} ms", at_most=1.05)
    sys.exit(bool(missed))


if __name__ == "__main__":
    main(*sys.argv[1:])
