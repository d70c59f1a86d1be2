"""Speed through the worksheet functions, against peers in the same run: python tests/benchmarks/speed.py [NAME]..."""

import time
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial

import peers
from timing import in_turn, report, report_ratio, run, timed, unseen

# isort: split
from published import ACADS_1C_VARIABLES, CASES, THREE_CLAYS, block, correlations, salgado_variables, variables

from xlslope import udfs

FORMULA_VARIABLES = [
    ["name", "distribution", "mean", "sd"],
    *([n, "LN", *pair] for n, pair in peers.LOGNORMALS.items()),
]
ACADS_1A, ACADS_1C = block("acads_1a"), block("acads_1c")


@cache
def _pyslope():
    return timed(peers.pyslope_search, 3)


def searches():
    bishop = timed(lambda: udfs.BISHOP_FS(unseen(ACADS_1A)), 200)
    report_ratio("Bishop search, ACADS 1(a): times faster than pyslope", bishop, _pyslope(), 1000)
    spencer = timed(lambda: udfs.SLOPE_FS(unseen(ACADS_1A), "spencer"), 30)
    peers.xslope_model()
    report_ratio(
        "Spencer search: times faster than xslope", spencer, timed(lambda: peers.xslope_search("spencer"), 1), 300
    )
    report_ratio("Spencer search: times faster than pyslope's Bishop", spencer, _pyslope(), 45)
    seam = block("acads_3a_noncircular")
    seconds, fs = timed(lambda: udfs.SLOPE_FS(unseen(seam), "spencer", "noncircular"))
    report("Non-circular search, ACADS 3(a): seconds", seconds, f"FS {fs:.3f}", at_most=0.5)


def sampling():
    ours = timed(lambda: udfs.MC_PF(peers.FORMULA, unseen(FORMULA_VARIABLES), None, 10**6), 9)
    plain = timed(lambda: peers.numpy_samples(10**6), 9)
    detail = f"{ours[0] * 1e3:.0f} ms against {plain[0] * 1e3:.0f} ms"
    report("10⁶ samples of a formula: times NumPy's time", ours[0] / plain[0], detail, at_most=1.5)
    floating = timed(lambda: udfs.MC_PF(unseen(ACADS_1C), ACADS_1C_VARIABLES, None, 10**5), 3)
    report_ratio("10⁵ floating samples, ACADS 1(c): times faster than one pyslope search", floating, _pyslope(), 1)
    random = [["name", "distribution", "sd"], ["soil.c", "N", 0.9], ["soil.phi", "N", 2]]
    peers.xslope_model()
    ways = (
        partial(peers.xslope_samples, 500),
        lambda: udfs.MC_PF(unseen(ACADS_1A), random, None, 10**6, "surface=fixed"),
    )
    theirs, each = (seconds / samples for seconds, samples in zip(in_turn(ways), (500, 10**6), strict=True))
    detail = f"{each * 1e6:.2f} µs a sample against {theirs * 1e6:,.0f} µs"
    report("Sampling on a fixed circle: times xslope's rate", theirs / each, detail, at_least=3000)


def form():
    ours = timed(lambda: udfs.HL_BETA(peers.FORMULA, unseen(FORMULA_VARIABLES)), 200)
    report_ratio("FORM on a formula: times faster than OpenTURNS", ours, timed(peers.openturns_formula, 200), 3)
    seconds, beta = timed(lambda: udfs.HL_BETA(unseen(ACADS_1C), ACADS_1C_VARIABLES))
    report("FORM on ACADS 1(c), floating: seconds", seconds, f"β {beta:.3f}", at_most=0.3)


def fields():
    for name, limit in (("cho_2010_undrained", 5), ("cho_2010_c_phi", 30)):
        slope, random, rho = block(name), variables(CASES[name]), correlations(CASES[name])
        udfs.MC_PF(slope, random, rho, 100)
        seconds, pf = timed(lambda: udfs.MC_PF(slope, unseen(random), rho, 70_000), 2)  # noqa: B023
        report(f"70,000 fields, floating, {name}: seconds", seconds, f"Pf {pf:.4f}", at_most=limit)


def calibration():
    for pf, limit in ((0.01, 10), (0.0001, 60)):
        seconds, table = timed(lambda: udfs.LRFD_CALIBRATE(THREE_CLAYS, unseen(salgado_variables("A")), pf), 1)  # noqa: B023
        report(f"Calibration of three clays to Pf {pf:g}: seconds", seconds, f"scale {table[0][1]:.3f}", at_most=limit)


def _sample(threads, formula):
    if formula:
        return udfs.MC_PF(peers.FORMULA, unseen(FORMULA_VARIABLES), None, 10**7, f"threads={threads}")
    return udfs.MC_PF(unseen(ACADS_1C), ACADS_1C_VARIABLES, None, 10**6, f"surface=fixed; threads={threads}")


def threads():
    """Two processes share nothing, so they show the most that this machine's two cores can give."""
    with ProcessPoolExecutor(2) as pool:
        for name, formula in (("a slope", False), ("a formula", True)):
            ways = [partial(_sample, 1, formula), partial(_sample, 2, formula)]
            ways.append(lambda formula=formula: list(pool.map(_sample, [1, 1], [formula] * 2)))
            one, two, apart = in_turn(ways, time.perf_counter)
            detail = f"{two:.2f} s against {one:.2f} s; two processes gain {2 * one / apart:.2f}"
            report(f"Sampling {name}: two threads against one", one / two, detail, at_least=1.8)


if __name__ == "__main__":
    run(searches, sampling, form, fields, calibration, threads)
