"""Comparisons with the papers that are reported, not asserted: python tests/benchmarks/papers.py"""

import math

import timing  # noqa: F401

# isort: split
from published import THREE_CLAYS, labelled, random_variables, salgado_variables

from xlslope.udfs import HL_TABLE, LRFD_CALIBRATE, LRFD_SLOPE_RF, REQUIRED_MEAN, SIMPLE_SLOPE

# Roh and Hong (2009), Table 2: −k of φ by slope ratio, for β 2, 2.5 and 3, each at COVs of 0.05, 0.10 and 0.15.
FRICTION_COLUMNS = {
    1: [(1.70, 1.90, 2.00), (2.35, 2.40, 2.45), (2.80, 2.95, 3.00)],
    1.5: [(1.80, 1.95, 2.00), (2.40, 2.45, 2.50), (2.85, 2.95, 3.00)],
    2: [(1.80, 1.95, 2.00), (2.40, 2.45, 2.50), (2.85, 2.95, 3.00)],
    3: [(1.85, 1.95, 2.00), (2.40, 2.45, 2.50), (2.85, 2.95, 3.00)],
}


def salgado():
    print("| Pf | Set A | Set B | Set C | Set D |\n|---|---|---|---|---|")
    for pf in (0.01, 0.001, 0.0001):
        cells = []
        for name in "ABCD":
            table = LRFD_CALIBRATE(THREE_CLAYS, salgado_variables(name), pf, None, "field=radial; time_limit=600")
            cells.append(f"{labelled(table)['adjusted RF']:.2f} ({LRFD_SLOPE_RF(pf, name):.2f})")
        print(f"| {pf:g} | {' | '.join(cells)} |", flush=True)


def _friction_k(ratio, beta, cov):
    def variables(mean):
        return random_variables(["phi", "N", mean, cov], ["gamma", "N", None, 0.05])

    slope = SIMPLE_SLOPE(10, math.degrees(math.atan(1 / ratio)), 16, 5, 30, 5)
    table = HL_TABLE(slope, variables(REQUIRED_MEAN(slope, variables(None), "phi", beta)))
    return next(-row[5] for row in table if row[0] == "soil.phi")


def roh_and_hong():
    print("| Slope | β | COV 0.05 | COV 0.10 | COV 0.15 |\n|---|---|---|---|---|")
    for ratio, rows in FRICTION_COLUMNS.items():
        for beta, row in zip((2, 2.5, 3), rows, strict=True):
            pairs = zip((0.05, 0.1, 0.15), row, strict=True)
            cells = [f"{_friction_k(ratio, beta, cov):.2f} ({paper:.2f})" for cov, paper in pairs]
            print(f"| 1 on {ratio:g} | {beta:g} | {' | '.join(cells)} |")


if __name__ == "__main__":
    roh_and_hong()
    salgado()
