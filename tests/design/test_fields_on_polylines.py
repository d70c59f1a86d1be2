import numpy as np
import pytest
from published import CASES, block, labelled, variables
from pytest import approx

from xlslope.cells.slope_block import read_section
from xlslope.cells.variables import read_variables
from xlslope.design.limit_state import slope_problem
from xlslope.design.options import SlopeOptions
from xlslope.stability.kernels import layout as L
from xlslope.stability.kernels import samples as S
from xlslope.stability.searches.polyline_search import PolylineSearch
from xlslope.udfs import MC_TABLE

UNDRAINED = CASES["cho_2010_undrained"]
SECTION = read_section(block(UNDRAINED))
WEDGE = [
    *[["Ground"], ["x", "y"], [-20, 0], [0, 0], [5, 10], [40, 10], ["Soils"], ["name", "gamma", "c", "phi"]],
    *[["clay", 20, 50, 0], ["Surface"], ["x", "y"], [0, 0], [15, 10]],
]


def in_fields(options, scales=None):
    case = {**UNDRAINED, "scale_of_fluctuation": scales} if scales else UNDRAINED
    return slope_problem(SECTION, read_variables(variables(case), SECTION), (), options)


@pytest.fixture(scope="module")
def floating():
    return in_fields(SlopeOptions("spencer", "noncircular"))


def samples_of(problem, count):
    return problem.batch(problem.joint.values(np.random.default_rng(4).normal(size=(problem.joint.dimension, count))))


@pytest.mark.parametrize(("form", "method"), [("arc", "spencer"), ("radial", "janbu"), ("separable", "spencer")])
def test_scatter_on_a_plane_is_the_fields_average_along_it(form, method):
    random = [["name", "distribution", "cov", "scale_x"], ["c", "N", 0.2, 8]]
    found = labelled(MC_TABLE(WEDGE, random, None, 6000, f"search=given; method={method}; field={form}"))
    # Vanmarcke's (1977) variance function, of the plane's length over half the scale.
    x = (15 + 10 if form == "separable" else np.hypot(15, 10)) / 4
    fs = 50 * (15**2 + 10**2) / (1000 * 10)
    assert found["mean FS"] == approx(fs, rel=0.005)
    assert found["sd FS"] == approx(0.2 * fs * np.sqrt(2 * (x - 1 + np.exp(-x))) / x, rel=0.03)


def test_floating_polylines_agree_with_a_full_search_per_sample(floating):
    batch = samples_of(floating, 256)
    quick = floating.outcomes(batch)[:, S.FS]
    near, search = np.argsort(np.abs(quick - 1))[:8], PolylineSearch(floating.local.model, L.SPENCER)
    full = [search.run(batch.properties(sample))[0].fs for sample in near]
    assert np.median(quick[near] / full) == approx(1, abs=0.015)


def test_floating_polylines_are_never_safer_than_circles_or_the_fixed_surface(floating):
    batch, circles = samples_of(floating, 256), in_fields(SlopeOptions("spencer"))
    fs, on_circles = floating.outcomes(batch)[:, S.FS], circles.outcomes(samples_of(circles, 256))[:, S.FS]
    assert (fs <= floating.fixed.outcomes(batch)[:, S.FS]).all()
    assert (fs < 1)[on_circles < 1].all()
    assert fs.mean() < 0.97 * on_circles.mean()


@pytest.mark.parametrize(("method", "floats"), [("janbu", True), ("spencer", False)])
def test_a_long_scale_gives_the_single_variable(method, floats):
    """With no friction, every surface's FS is in proportion to c."""
    problem = in_fields(SlopeOptions(method, "noncircular", floats), [1e6, 1e6])
    batch = samples_of(problem, 200)
    expected = problem.mean.result.fs * batch.inputs.mean(axis=1) / problem.mean.means[0]
    assert problem.outcomes(batch)[:, S.FS] == approx(expected, rel=0.005)
