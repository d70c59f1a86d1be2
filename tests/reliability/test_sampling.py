import math
import tracemalloc

import numpy as np
import pytest
from published import (
    DRAINED,
    DRAINED_VARIABLES,
    STANDARD,
    UNDRAINED,
    UNDRAINED_VARIABLES,
    labelled,
    random_variables,
    warnings_of,
)
from pytest import approx
from scipy import integrate
from scipy.special import ndtr

from xlslope import AnalysisError
from xlslope.reliability.fields import SeparableField, radial_field
from xlslope.udfs import MC_HISTOGRAM, MC_PF, MC_TABLE

EXACT = 0.08771


def parabola(beta, curvature):
    exact = integrate.quad(lambda x: math.exp(-x * x / 2) * ndtr(-beta - curvature * x * x), -12, 12, epsabs=0)[0]
    return f"{beta} + {curvature}*x^2 - y", exact / math.sqrt(2 * math.pi)


@pytest.mark.parametrize("sampling", ["plain", "lhs", "sobol", "importance"])
def test_each_design_on_the_undrained_example(sampling):
    table = labelled(MC_TABLE(UNDRAINED, UNDRAINED_VARIABLES, None, 200_000, f"sampling={sampling}"))
    assert (table["method"], table["samples"]) == (sampling, 200_000)
    assert table["Pf"] == approx(EXACT, abs=0.002)
    assert (table["mean g"], table["sd g"]) == approx((74.4, 59.2), rel=0.01)


def test_drained_example():
    assert MC_PF(DRAINED, DRAINED_VARIABLES, None, 500_000) == approx(0.028, abs=0.001)


def test_sensitivities_are_signed_like_alpha():
    found = {row[0]: row[2] for row in MC_TABLE(UNDRAINED, UNDRAINED_VARIABLES)}
    assert [found[name] for name in ("cu", "gamma", "q")] == approx(np.array([58.08, -10.3, -5]) / 59.2, abs=0.015)


@pytest.mark.parametrize(
    ("formula", "exact"),
    [parabola(5, 0.2), parabola(5, -0.15), parabola(3, 1), ("5.2 - x", ndtr(-5.2)), ("-2 - x", ndtr(2)),
     ("MIN(4.6 - x, 4.7 + x, 4.8 - y)", ndtr(-4.6) + ndtr(-4.7) + ndtr(-4.8)), ("30 - x^2 - y^2", math.exp(-15)),
     ("MAX(3.5 - x, 3 - y)", ndtr(-3.5) * ndtr(-3))],
)  # fmt: skip
def test_two_percent_is_reached_unaided(formula, exact):
    table = labelled(MC_TABLE(formula, STANDARD))
    assert table["COV of Pf"] <= 0.02
    assert table["Pf"] == approx(exact, rel=0.06)


@pytest.mark.parametrize(
    ("problem", "samples", "sampling"),
    [(parabola(1.5, 0.1), 4096, "plain"), (parabola(1.5, 0.1), 4096, "lhs"), (parabola(1.5, 0.1), 2048, "sobol"),
     (parabola(4.5, 0.2), None, "auto")],
)  # fmt: skip
def test_the_interval_covers_the_exact_value_95_times_in_100(problem, samples, sampling):
    formula, exact = problem
    tables = [
        labelled(MC_TABLE(formula, STANDARD, None, samples, f"seed={s}; sampling={sampling}")) for s in range(200)
    ]
    assert 182 <= sum(table["Pf lower"] <= exact <= table["Pf upper"] for table in tables) <= 198


def test_no_failures_gives_an_upper_bound():
    table = MC_TABLE("6 - x - 0*y", STANDARD, None, 1000)
    assert (labelled(table)["Pf"], labelled(table)["Pf upper"]) == approx((0, 1 - 0.05**0.001))
    assert "not zero" in warnings_of(table)


def test_results_follow_the_seed_and_not_the_threads():
    def table(options):
        return MC_TABLE(UNDRAINED, UNDRAINED_VARIABLES, None, 300_000, options)

    assert table("threads=1") == table("threads=3") != table("seed=2")


def test_histogram_holds_every_sample_and_splits_at_failure():
    header, *bins = MC_HISTOGRAM(UNDRAINED, UNDRAINED_VARIABLES, None, 50_000, "bins=12")
    totals = dict(zip(header, np.sum(bins, axis=0), strict=True))
    assert (len(bins), totals["count"]) == (12, 50_000)
    assert totals["failures"] == round(50_000 * MC_PF(UNDRAINED, UNDRAINED_VARIABLES, None, 50_000))


def test_memory_does_not_grow_with_the_samples():
    def peak(samples):
        tracemalloc.start()
        MC_PF(UNDRAINED, UNDRAINED_VARIABLES, None, samples, "threads=1; seed=77")
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(3_000_000) < 1.5 * peak(300_000)


def test_the_time_limit_stops_a_cell():
    with pytest.raises(AnalysisError, match="time limit"):
        MC_PF(UNDRAINED, UNDRAINED_VARIABLES, None, 10**8, "time_limit=0.01")


def test_a_margin_with_no_value_is_an_error():
    with pytest.raises(AnalysisError, match="no value at x"):
        MC_PF("SQRT(x + 2) - 1 + 0*y", STANDARD, None, 10_000)
    with pytest.raises(AnalysisError, match="no value at x"):
        MC_PF("4.5 - y + 0*LN(x + 4)", STANDARD)


@pytest.mark.parametrize(("sd", "samples", "rel"), [(5.4, None, 0.05), (6.6, 2_000_000, 0.1)])
def test_a_margin_that_is_very_rarely_undefined_has_a_pf(sd, samples, rel):
    """√fc has no value 5.6 or 4.5 sds below the mean. The first Pf is 2.32e-4."""
    variables = random_variables(["fc", "N", 30, sd], ["Q", "N", 2.5, 0.625], spread="sd")
    exact = integrate.quad(lambda z: math.exp(-z * z / 2) * ndtr(((2.5 + 0.625 * z) ** 2 - 30) / sd), -4, 12)[0]
    assert MC_PF("SQRT(fc) - Q", variables, None, samples) == approx(exact / math.sqrt(2 * math.pi), rel=rel)


@pytest.mark.parametrize(
    ("field", "distance"),
    [
        (SeparableField(7, 5, 0.1, 0.2), np.add),
        (radial_field(7, 5, 0.1, 0.2), np.hypot),
        (radial_field(60, 52, 0.1, 0.2), np.hypot),
    ],
)
def test_a_field_has_its_stated_correlation(field, distance):
    first = np.eye(field.cells, 1)
    row, column = np.divmod(np.arange(field.cells), field.columns)
    assert field.colour(field.adjoint(first))[:, 0] == approx(np.exp(-2 * distance(0.1 * column, 0.2 * row)), abs=0.01)


def test_a_hundred_failure_modes_are_all_counted():
    names = [f"v{n}" for n in range(100)]
    variables = random_variables(*([name, "N", 0, 1] for name in names), spread="sd")
    assert MC_PF(f"5 - MAX({','.join(names)})", variables) == approx(100 * ndtr(-5), rel=0.06)
