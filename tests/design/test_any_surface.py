import math

import pytest
from design_sections import LANDFILL
from published import THREE_CLAYS, labelled, random_variables, warnings_of
from pytest import approx
from scipy.special import ndtri

from xlslope import InputError
from xlslope.udfs import (
    FOSM_BETA,
    HL_BETA,
    HL_TABLE,
    LRFD_CALIBRATE,
    LRFD_CHECK,
    MC_PF,
    PARTIAL_CHECK,
    SIMPLE_SLOPE,
    SLOPE_FS,
)

ALONG_LINER = [[19.882, 0], [21.198, -0.476], [57, 0.24], [83.614, 9.111], [118.98, 21.4]]
# A plane from the toe at 1 on 2, under a face at 45°: a wedge of 12.5 m², with 5 m of the crest on it.
PLANE, AREA = [[0, 0], [10, 5]], 12.5
C = random_variables(["c", "LN", None, 0.3])
ZETA = math.sqrt(math.log(1.09))


def wedge(c=20.0, q=12.0):
    return SIMPLE_SLOPE(5, 45, 20, c, 0, 5, q, 0, 0, "live")


def given(slope, surface):
    return [*slope, ["Surface"], ["x", "y"], *surface]


def test_the_checks_on_a_given_block_slide():
    assert PARTIAL_CHECK(LANDFILL, "EC7-DA3", None, ALONG_LINER) == approx(0.607, abs=0.004)
    found = labelled(LRFD_CHECK(LANDFILL, 0.8, None, None, None, ALONG_LINER))
    assert (found["FS"], found["ratio"]) == approx((0.759, 0.8 * 0.759), abs=0.005)


def test_the_checks_find_a_block_slide_on_a_liner():
    """The search does at least as well as the given slide. With c and tan φ divided by 1.25, so is the FS."""
    found = labelled(LRFD_CHECK(LANDFILL, 0.8, None, None, None, "noncircular"))
    assert (found["method"], found["verdict"], "xc" in found) == ("spencer", "fail", False)
    assert found["FS"] == SLOPE_FS(LANDFILL, "spencer", "noncircular") <= SLOPE_FS(LANDFILL, "spencer", ALONG_LINER)
    assert found["ratio"] == approx(0.8 * found["FS"])
    assert PARTIAL_CHECK(LANDFILL, "EC7-DA3", None, "noncircular") == approx(found["FS"] / 1.25, abs=0.004)


@pytest.mark.parametrize("method", [None, "janbu", "morgenstern-price"])
def test_the_checks_on_a_plane_have_closed_forms(method):
    """Along the plane, c·L resists and (W + Q)·sin α drives."""
    resisting, sin = 20 * math.hypot(10, 5), 5 / math.hypot(10, 5)
    found = labelled(LRFD_CHECK(wedge(), 0.7, 1.1, 1.6, method, PLANE))
    assert found["ratio"] == approx(0.7 * resisting / (sin * (1.1 * 20 * AREA + 1.6 * 60)), rel=1e-4)
    assert (found["entry x"], found["exit x"]) == approx((10, 0), abs=1e-6)
    assert found["balance"] == "horizontal forces"
    assert PARTIAL_CHECK(wedge(), "EC7-DA3", method, PLANE) == approx(
        resisting / 1.4 / (sin * (20 * AREA + 1.3 * 60)), rel=1e-4
    )


@pytest.mark.parametrize("method", ["ordinary", "bishop", "janbu", "spencer"])
def test_a_checks_circle_can_be_typed_back(method):
    found = labelled(LRFD_CHECK(THREE_CLAYS, 0.8, None, None, method))
    arc = [[found[label] for label in ("xc", "yc", "r", "exit x", "entry x")]]
    assert found["FS"] == approx(found["resisting moment"] / (found["dead moment"] + found["live moment"]))
    assert labelled(LRFD_CHECK(THREE_CLAYS, 0.8, None, None, method, arc))["ratio"] == approx(found["ratio"], rel=1e-4)


def test_a_typed_method_that_needs_a_circle_is_refused():
    with pytest.raises(InputError, match="needs a circular surface"):
        PARTIAL_CHECK(wedge(), "EC7-DA3", "bishop", PLANE)
    with pytest.raises(InputError, match="needs a circular surface"):
        HL_BETA(given(wedge(), PLANE), C, None, "search=given; method=bishop")


@pytest.mark.parametrize("options", ["search=given", "surface=given; method=janbu"])
def test_reliability_on_the_blocks_own_polyline(options):
    slope, fs = given(wedge(), PLANE), SLOPE_FS(wedge(), "janbu", PLANE)
    beta = math.log(fs) / ZETA - ZETA / 2
    assert HL_BETA(slope, C, None, options) == approx(beta, abs=1e-3)
    assert -ndtri(MC_PF(slope, C, None, None, options)) == approx(beta, abs=0.03)
    assert FOSM_BETA(slope, C, None, options) == approx((fs - 1) / (0.3 * fs), rel=1e-3)
    assert PARTIAL_CHECK(slope, [["c", 0.5]], None, "given") == approx(0.5 * fs, rel=1e-4)


def test_the_circle_at_the_design_point_can_be_typed_back():
    found = labelled(HL_TABLE(wedge(), C))
    names = {"xc": "xc", "yc": "yc", "r": "r", "x1": "exit x", "x2": "entry x"}
    options = ", ".join(f"{name}={found[label]:.6f}" for name, label in names.items())
    assert HL_BETA(wedge(), C, None, options) == approx(found["beta"], abs=1e-3)


def test_every_mass_above_a_given_circle_is_sampled():
    """The arc cuts two benches. The upper is the safer at the means, but only its soil varies."""

    def benches(lower):
        rows = [["Ground"], ["x", "y"], [-20, 0], [0, 0], [2, 4], [14, 4], [16, 12], [40, 12], ["Soils"]]
        rows += [["name", "gamma", "c", "phi"], ["upper", 20, 25, 0], ["lower", 20, lower, 0]]
        return [*rows, ["Layers"], ["soil", "x", "y"], ["lower", None, 4]]

    circle, random = [[-5, 31, 30]], random_variables(["upper.c", "LN", None, 0.3])
    upper = SLOPE_FS(benches(1000), None, circle)
    assert 1 < SLOPE_FS(benches(8), None, circle) < 0.6 * upper
    found = HL_BETA(benches(8), random, None, "xc=-5; yc=31; r=30")
    assert found == approx(math.log(upper) / ZETA - ZETA / 2, abs=1e-3)


def test_a_missing_surface_is_refused_by_name():
    with pytest.raises(InputError, match="Surface table"):
        HL_BETA(wedge(), C, None, "search=given")


def test_calibration_on_a_polyline_has_a_closed_form():
    table = LRFD_CALIBRATE(given(wedge(q=0), PLANE), C, 0.01, None, "search=given")
    found, fs = labelled(table), math.sqrt(1.09) * math.exp(-ndtri(0.01) * ZETA)
    assert (found["equivalent FS"], found["RF"], found["LF dead"]) == approx((fs, 1 / fs, 1), rel=0.01)
    assert (found["balance"], "rough" in warnings_of(table)) == ("horizontal forces", False)
