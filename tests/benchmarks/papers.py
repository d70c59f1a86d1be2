"""Comparisons with the papers that are reported, not asserted: python tests/benchmarks/papers.py"""

import math

import timing  # noqa: F401

# isort: split
from published import labelled, random_variables, salgado_variables

from xlslope.udfs import HL_TABLE, LRFD_CALIBRATE, LRFD_CHECK, LRFD_SLOPE_RF, MC_PF, REQUIRED_MEAN, SIMPLE_SLOPE

# Roh and Hong (2009), Table 2: −k of φ by slope ratio, for β 2, 2.5 and 3, each at COVs of 0.05, 0.10 and 0.15.
FRICTION_COLUMNS = {
    1: [(1.70, 1.90, 2.00), (2.35, 2.40, 2.45), (2.80, 2.95, 3.00)],
    1.5: [(1.80, 1.95, 2.00), (2.40, 2.45, 2.50), (2.85, 2.95, 3.00)],
    2: [(1.80, 1.95, 2.00), (2.40, 2.45, 2.50), (2.85, 2.95, 3.00)],
    3: [(1.85, 1.95, 2.00), (2.40, 2.45, 2.50), (2.85, 2.95, 3.00)],
}


# Salgado et al. (2013), Table 1.3: the equivalent FS of the undrained slope with a live load, at Pf 0.01.
EQUIVALENT_FS = {"A": 1.840, "B": 1.684, "C": 1.397, "D": 1.339}
# Their example's strengths at that Pf for set A, and its nominal resisting, dead and live moments over the radius.
EXAMPLE_SCALE, EXAMPLE_MOMENTS = 0.97, (1300.662, 621.176, 85.682)


def fitted_slope(scale=1.0):
    """The paper's figure is lost. This geometry was fitted to the nominal moments of its example."""
    height, toe, end = 5.76, 25.0, 65.0
    crest = toe + height / math.tan(math.radians(28.2))
    soils = [["upper", 17, 20 * scale, 0], ["middle", 18, 30 * scale, 0], ["lower", 18.5, 40 * scale, 0]]
    return [
        *[["Ground"], ["x", "y"], [0, 0], [toe, 0], [crest, height], [end, height]],
        *[["Soils"], ["name", "gamma", "c", "phi"], *soils],
        *[["Layers"], ["soil", "x", "y"], ["middle", None, 4.77], ["lower", None, 0]],
        *[["Loads"], ["name", "x1", "x2", "q", "type"], ["traffic", crest, end, 12, "live"]],
        *[["Settings"], ["name", "value"], ["base", -5.92]],
    ]


def _calibrated(name, surface):
    options = f"field=radial; time_limit=600; {surface}"
    return labelled(LRFD_CALIBRATE(fitted_slope(), salgado_variables(name), 0.01, None, options))


def salgado():
    nominal = labelled(LRFD_CHECK(fitted_slope(EXAMPLE_SCALE), 1))
    for kind, paper in zip(("resisting", "dead", "live"), EXAMPLE_MOMENTS, strict=True):
        print(f"{kind} moment over the radius: {nominal[f'{kind} moment'] / nominal['r']:.0f} ({paper:.0f})")
    # Not surface=fixed: at the means the live load is greater, and a toe circle just governs.
    circle = "; ".join(f"{name}={nominal[name]}" for name in ("xc", "yc", "r"))
    print("| Set | FS: paper | fixed | floating | RF: paper | fixed | floating | Floating Pf at the paper's FS |")
    print("|---" * 8 + "|")
    for name, paper in EQUIVALENT_FS.items():
        found = [_calibrated(name, surface) for surface in (circle, "surface=floating")]
        cells = [paper, *(table["equivalent FS"] for table in found)]
        cells += [LRFD_SLOPE_RF(0.01, name), *(table["adjusted RF"] for table in found)]
        designed = fitted_slope(EXAMPLE_SCALE * paper / nominal["FS"])
        pf = MC_PF(designed, salgado_variables(name), None, None, "field=radial; time_limit=600")
        print(f"| {name} | {' | '.join(f'{cell:.2f}' for cell in cells)} | {pf:.3f} |", flush=True)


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
