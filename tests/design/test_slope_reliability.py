import math
from dataclasses import replace

import numpy as np
import pytest
from published import (
    ACADS_1C_VARIABLES,
    CASES,
    ROH_HONG_VARIABLES,
    block,
    labelled,
    random_variables,
    variables,
    warnings_of,
    weak_seam,
    with_table,
)
from pytest import approx
from random_sections import random_section
from scipy.optimize import brentq, minimize
from scipy.special import ndtr

from xlslope.cells.slope_block import read_section
from xlslope.cells.variables import read_variables
from xlslope.design.limit_state import slope_problem
from xlslope.design.options import SlopeOptions
from xlslope.reliability.blocks import Stream
from xlslope.reliability.importance import ImportanceSampler
from xlslope.reliability.sampling import SamplingPlan, probability_of_failure
from xlslope.reliability.variables import Variable
from xlslope.stability.analysis import analyse, critical_slide
from xlslope.stability.standard.reinforced import ReinforcedSlope
from xlslope.udfs import (
    BISHOP_FS,
    COHESIVE_PF,
    DESIGN_CHART,
    FOSM_BETA,
    HL_BETA,
    HL_TABLE,
    MC_PF,
    MC_TABLE,
    REINFORCEMENT_DESIGN,
    SIMPLE_SLOPE,
    SLOPE_FS,
)

ROH_HONG = SIMPLE_SLOPE(2, 26.565, 18, 1.8, 20, 0)
THESIS = random_variables(["c", "LN", None, 0.5], ["phi", "LN", None, 0.2])


def integrated_bishop(c, phi, gamma):
    """Roh and Hong's first example by plain integration, over circles that touch its base."""

    def fs(circle):
        xc, r = circle
        sin = np.linspace(-0.999, 0.999, 8001)
        height = np.clip((xc + r * sin) / 2, 0, 2) - r * (1 - np.sqrt(1 - sin**2))
        sin, weight, friction, value = sin[height > 0], gamma * height[height > 0], math.tan(math.radians(phi)), 1.0
        for _ in range(12):
            value = ((c + weight * friction) / (np.sqrt(1 - sin**2) + sin * friction / value)).sum() / (weight @ sin)
        return value

    return minimize(fs, [0.5, 5], method="Nelder-Mead", options={"xatol": 0.02, "fatol": 1e-4}).fun


def test_roh_and_hongs_design_point_fails_by_a_separate_integration():
    """So β is no more than its distance, 2.47, where the paper has 2.55."""
    design = labelled(HL_TABLE(ROH_HONG, ROH_HONG_VARIABLES))
    c, phi, gamma = (design[f"soil.{name}"] for name in ("c", "phi", "gamma"))
    zeta = math.sqrt(math.log(1.09))
    assert design["FS at means"] == approx(1.378, abs=1e-3)
    assert integrated_bishop(c, phi, gamma) == approx(1, abs=1e-3)
    assert design["beta"] == approx(math.hypot(math.log(c / 1.8) / zeta + zeta / 2, (phi - 20) / 2, (gamma - 18) / 0.9))
    assert design["beta"] == approx(2.465, abs=0.005)
    assert HL_BETA(ROH_HONG, ROH_HONG_VARIABLES, None, "surface=fixed") > design["beta"]


@pytest.mark.parametrize(
    ("angle", "phi", "ratio", "fs", "pf"), [(45, 37, 0.05 / 0.75355, 1.435, 0.074), (52.9, 30, 0.2, 1.5, 0.081)]
)
def test_thesis_slopes_by_sampling_and_by_chart(angle, phi, ratio, fs, pf):
    slope = SIMPLE_SLOPE(10, angle, 20, ratio * 200 * math.tan(math.radians(phi)), phi)
    assert DESIGN_CHART(phi, 0.5, 0.2, None, None, angle, ratio)[1][2:] == approx([fs, pf], abs=1.5e-3)
    assert MC_PF(slope, THESIS, None, 100_000) == approx(pf, abs=0.002)


def test_chart_with_correlations_agrees_with_sampling():
    rho = [["c", "phi", -0.5], ["c", "gamma", 0.3], ["phi", "gamma", 0.4]]
    slope = SIMPLE_SLOPE(10, 45, 20, 0.1 * 200 * math.tan(math.radians(30)), 30)
    sampled = MC_PF(slope, [*THESIS, ["gamma", "LN", None, 0.1]], rho)
    assert DESIGN_CHART(30, 0.5, 0.2, 0.1, rho, 45, 0.1)[1][3] == approx(sampled, rel=0.05)


@pytest.mark.parametrize(
    ("arguments", "pf"),
    [
        ((1.5, 0.5), 0.2669),
        ((1.3, 0.1, 0.1, 0.7), 0.000335),
        ((1.3, 0.1, 0.1), 0.0315),
        ((1.3, 0.1, 0.1, -0.7), 0.0772),
    ],
)
def test_cohesive_closed_form(arguments, pf):
    assert COHESIVE_PF(*arguments) == approx(pf, rel=2e-3)


def test_an_undrained_slope_meets_the_closed_form():
    slope, random = (
        SIMPLE_SLOPE(8, 40, 18, 42, 0, 4),
        random_variables(["c", "LN", None, 0.15], ["gamma", "LN", None, 0.1]),
    )
    exact, rho = COHESIVE_PF(BISHOP_FS(slope), 0.15, 0.1, 0.5), [["c", "gamma", 0.5]]
    assert ndtr(-HL_BETA(slope, random, rho)) == approx(exact, rel=2e-3)
    assert MC_PF(slope, random, rho) == approx(exact, rel=0.06)


def test_hassan_and_wolff():
    case = CASES["hassan_wolff"]
    assert FOSM_BETA(block(case), variables(case), None, "surface=fixed; fs=lognormal") == approx(2.25, abs=0.01)


def test_two_slides_give_two_design_points():
    rows = HL_TABLE(block("acads_1c"), ACADS_1C_VARIABLES)
    table = labelled(rows)
    assert "At the design point: the critical slide is only" in warnings_of(rows)
    assert table["beta"] == approx((38 - math.degrees(math.atan(0.5))) / 3.8, abs=2e-3)  # the skin slide in the sand
    assert table["beta 2"] > table["beta"]


def problems():
    section = read_section(block("acads_1c"))
    yield section, read_variables(ACADS_1C_VARIABLES, section)
    for seed in (3, 11, 14, 21):
        section = random_section(seed)
        scale = 1.3 / analyse(section).fs
        soils = [
            replace(s, c=s.c * scale, phi=math.degrees(math.atan(scale * math.tan(math.radians(s.phi)))))
            for s in section.soils
        ]
        pairs = [(soil, kind, cov) for soil in soils for kind, cov in (("c", 0.3), ("phi", 0.1)) if getattr(soil, kind)]
        yield (
            replace(section, soils=soils),
            [Variable(f"{s.name}.{k}", "lognormal", getattr(s, k), v * getattr(s, k)) for s, k, v in pairs],
        )


@pytest.mark.parametrize(("section", "random"), list(problems()))
@pytest.mark.slow
def test_candidate_circles_agree_with_a_full_search_per_sample(section, random):
    problem = slope_problem(section, random)
    u, weights = ImportanceSampler(problem, Stream(1, 0)).mixture.draw(np.random.default_rng(5), 150)
    batch = problem.batch(problem.joint.values(u))
    quick = problem.margin_at(u) + 1
    full = np.array(
        [critical_slide(problem.model, batch.properties(i), "bishop", "circular")[0].fs for i in range(150)]
    )
    near = abs(full - 1) < 0.03
    assert weights @ (quick < 1) == approx(weights @ (full < 1), rel=0.02)
    assert np.average(quick[near] / full[near], weights=weights[near]) < 1.004


@pytest.mark.parametrize(("rho", "low", "high"), [(0, 0.0014, 0.0018), (0.7, 0.00015, 0.00025)])
def test_reinforced_slope_of_the_thesis(rho, low, high):
    strength = labelled(REINFORCEMENT_DESIGN(5, 45, 20, 0, 46.1, 4, 1.8))["strength"]
    random = [
        Variable("phi", "lognormal", 46.1, 9.22),
        Variable("gamma", "lognormal", 20, 2),
        Variable("T", "lognormal", strength, 0.15 * strength),
    ]
    section = ReinforcedSlope(5, 45, 20, 0, 46.1, 4).section(strength, 30)
    problem = slope_problem(section, random, [("phi", "gamma", rho)], SlopeOptions(floating=False))
    assert low < probability_of_failure(problem, SamplingPlan()).pf < high


def loaded_slope(q=20.0, kh=0.05, water=0.0, grid=30.0):
    rows = [
        ["Ground"],
        ["x", "y"],
        [-15, 0],
        [0, 0],
        [16, 8],
        [40, 8],
        ["Soils"],
        ["name", "gamma", "c", "phi"],
        ["soil", 19, 8, 27],
    ]
    # The line as drawn makes no pond, so a shifted one is held at the ground.
    x = np.linspace(-15, 40, 1101)
    line = np.minimum(np.interp(x, [-15, 0, 40], [-2, -1, 4]) + water, np.interp(x, [0, 16], [0, 8]))
    corners = np.abs(np.diff(line, 2, prepend=np.inf, append=np.inf)) > 1e-9
    rows = with_table(rows, "Water", ["x", "y"], *np.column_stack((x, line))[corners].tolist())
    rows = with_table(rows, "Loads", ["name", "x1", "x2", "q"], ["road", 16, 24, q])
    rows = with_table(
        rows, "Reinforcement", ["name", "y", "x1", "x2", "T"], ["grid", 2, 4, 30, grid], ["grid", 5, 10, 30, grid]
    )
    return with_table(rows, "Settings", ["name", "value"], ["base", -6], ["kh", kh])


@pytest.mark.parametrize("method", ["ordinary", "bishop", "janbu", "spencer", "morgenstern-price"])
@pytest.mark.parametrize(
    ("name", "argument", "mean", "sd", "far"),
    [
        ("road.q", "q", 20, 30, 250),
        ("kh", "kh", 0.05, 0.05, 0.5),
        ("water", "water", 0, 1, 2.5),
        ("grid.T", "grid", 30, 10, 0),
    ],
)
def test_each_kind_of_variable_moves_the_slope_as_the_block_would(method, name, argument, mean, sd, far):
    """With one variable the design point is where the searched FS, times the model factor, is 1."""
    critical = mean + 0.5 * (far - mean)
    factor = 1 / SLOPE_FS(loaded_slope(**{argument: critical}), method)
    random = random_variables([name, "N", None, sd], ["model_factor", "constant", factor, None], spread="sd")
    beta = abs(critical - mean) / sd
    assert HL_BETA(loaded_slope(), random, None, f"method={method}") == approx(beta, rel=0.03)
    if method == "bishop":
        assert MC_PF(loaded_slope(), random) == approx(ndtr(-beta), rel=0.08)


def test_rising_groundwater_makes_no_pond_to_prop_the_toe():
    rows = [["Ground"], ["x", "y"], [-30, 0], [0, 0], [20, 10], [50, 10]]
    rows = with_table(rows, "Soils", ["name", "gamma", "c", "phi"], ["soil", 19, 8, 28])
    rows = with_table(rows, "Water", ["x", "y"], [-30, 0], [0, 0], [20, 5], [50, 5])
    rows = with_table(rows, "Settings", ["name", "value"], ["base", -10])
    random = random_variables(["water", "N", 0, 1], ["c", "LN", 8, 2], ["phi", "N", 28, 1.96], spread="sd")
    assert HL_BETA(rows, random) == approx(2.351, abs=0.002)


def test_chowdhury_and_xu():
    """Pf is nearly Φ(−(F − 1)/sd). Our FS on their circle is 0.6% below the published one, which adds 0.01 to it."""
    case = CASES["chowdhury_xu_5_deep"]
    published, circle = case["published"], "xc={}; yc={}; r={}".format(*case["circle"])
    assert HL_BETA(block(case), variables(case), None, circle) == approx(published["beta"], abs=0.01)
    assert MC_PF(block(case), variables(case), None, 200_000, circle) == approx(published["pf"], abs=0.015)


def test_noncircular_form_is_on_the_searched_limit_state():
    def excess(phi):
        return SLOPE_FS(weak_seam(phi), "spencer", "noncircular") - 1 / 0.9

    random = random_variables(["weak layer.phi", "N", None, 0.2], ["model_factor", "constant", 0.9, None])
    found = HL_BETA(block("acads_3a_noncircular"), random, None, "method=spencer; search=noncircular")
    assert found == approx((10 - brentq(excess, 6, 10, xtol=0.02)) / 2, abs=0.05)


def test_clipped_samples_are_counted():
    table = MC_TABLE(ROH_HONG, random_variables(["c", "N", None, 0.5]), None, 50_000)
    assert labelled(table)["clipped samples"] == approx(50_000 * ndtr(-2), rel=0.1)
    assert "clipped" in warnings_of(table)


def test_a_failing_mean_must_be_saved_on_every_surface_at_once():
    """The design point is a corner between slides. A search over rays, with no gradients, gives −1.336."""
    shaken = block("acads_1c", kh=0.2)
    assert HL_BETA(shaken, ACADS_1C_VARIABLES) == approx(-1.336, abs=0.003)
    assert MC_PF(shaken, ACADS_1C_VARIABLES) > ndtr(1.336)


def test_a_slide_that_only_a_rare_value_brings_is_found():
    """The step is far safer than the main slope until its own strength is 4.5 sds low."""
    rows = [["Ground"], ["x", "y"], [0, 0], [10, 0], [26, 8], [60, 8], [60, 10], [80, 10]]
    rows = with_table(rows, "Soils", ["name", "gamma", "c", "phi"], ["step", 20, 43, 0], ["main", 20, 1.5, 26])
    rows = with_table(rows, "Layers", ["soil", "x", "y"], ["main", None, 8])
    rows = with_table(rows, "Settings", ["name", "value"], ["base", -2])
    random = random_variables(["step.c", "LN", None, 0.3], ["main.phi", "N", None, 0.02])

    def excess(c):
        return BISHOP_FS([*([*row[:2], c, 0] if row[0] == "step" else row for row in rows), ["x_min", 40]]) - 1

    zeta = math.sqrt(math.log(1.09))
    assert HL_BETA(rows, random) == approx(math.log(43 / brentq(excess, 5, 43)) / zeta - zeta / 2, abs=0.02)
