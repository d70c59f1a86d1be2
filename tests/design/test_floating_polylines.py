import numpy as np
import pytest
from design_sections import RIVER_BANK, RIVER_BANK_VARIABLES
from published import labelled, random_variables, warnings_of
from pytest import approx

from xlslope.cells.slope_block import read_section
from xlslope.cells.variables import read_variables
from xlslope.design.limit_state import slope_problem
from xlslope.design.options import SlopeOptions
from xlslope.design.slopes import floating_polylines
from xlslope.design.slopes.guided import OTHER_ROOT
from xlslope.stability.analysis import critical_slide
from xlslope.udfs import HL_BETA, HL_TABLE, REQUIRED_MEAN, SLOPE_FS

OPTIONS = "method=spencer; search=noncircular"
FACE = [28.179, 28.538, 28.897, 29.256, 29.615, 29.974, 30.333, 30.692, 31.051, 31.41, 31.769]
ENDS = [39.38, 39.74, 40.1, 40.46, 40.82, 41.18, 41.54, 41.9, 42.26, 42.62, 42.98]
REINFORCED = [
    *[["Ground"], ["x", "y"], [0, 0], [28, 0], [32.2, 11.7], [72, 11.7], ["Soils"], ["name", "gamma", "c", "phi"]],
    *[["fill", 20.1, 3, 34.2], ["foundation", 19, 6.4, 30.3], ["Layers"], ["soil", "x", "y"], ["foundation", None, 0]],
    *[["Loads"], ["name", "x1", "x2", "q", "type"], ["road", 33.2, 45.2, 12, "live"]],
    *[["Reinforcement"], ["name", "y", "x1", "x2", "T", "ci"]],
    *(["grid", number + 0.5, *ends, 20, 0.8] for number, ends in enumerate(zip(FACE, ENDS, strict=True))),
    *[["Settings"], ["name", "value"], ["base", -12], ["min_depth", 1]],
]
REINFORCED_VARIABLES = random_variables(
    ["fill.c", "LN", None, 0.3], ["fill.phi", "LN", None, 0.08], ["foundation.c", "LN", None, 0.3],
    ["foundation.phi", "LN", None, 0.08], ["fill.gamma", "N", None, 0.05], ["road.q", "LN", None, 0.25],
    ["grid.T", "LN", None, 0.15],
)  # fmt: skip


def test_form_on_a_reinforced_slope_takes_few_full_searches(monkeypatch):
    """Each takes about a second, and a cell has sixty."""
    searches, search = [], floating_polylines.critical_slide
    monkeypatch.setattr(floating_polylines, "critical_slide", lambda *given: searches.append(1) or search(*given))
    beta = HL_BETA(REINFORCED, REINFORCED_VARIABLES, None, OPTIONS)
    assert 0 < len(searches) <= 10
    assert SLOPE_FS(REINFORCED, "spencer", "noncircular") < 1
    assert -2 < beta < min(HL_BETA(REINFORCED, REINFORCED_VARIABLES, None, "method=spencer"), 0)


def test_a_full_search_fails_the_slope_just_at_the_design_point():
    table = HL_TABLE(RIVER_BANK, RIVER_BANK_VARIABLES, None, OPTIONS)
    found = labelled(table)
    changed = {
        "silt": ["silt", found["silt.gamma"], found["silt.c"], found["silt.phi"]],
        "clay": ["clay", 18.2, found["clay.c"], 0],
        "road": ["road", 46.8, 56.8, found["road.q"], "live"],
    }
    slope = [changed.get(row[0], row) if len(row) > 3 else row for row in RIVER_BANK]
    assert SLOPE_FS(slope, "spencer", "noncircular") == approx(1, abs=0.003)
    assert "too high" not in warnings_of(table)


@pytest.mark.slow
def test_a_stray_root_at_one_pilot_does_not_lower_every_sample():
    section = read_section(RIVER_BANK)
    problem = slope_problem(
        section, read_variables(RIVER_BANK_VARIABLES, section), (), SlopeOptions(surface="noncircular")
    )
    problem.prepare_sampling()
    values = problem.joint.values(np.random.default_rng(3).standard_normal((5, 10_000)))
    batch, quick = problem.batch(values), problem.margin(values) + 1
    near = np.argsort(np.abs(quick - 1))[:6]
    full = [critical_slide(problem.model, batch.properties(k), "spencer", "noncircular")[0].fs for k in near]
    assert 1 / OTHER_ROOT < np.mean(quick[near] / full) < 1.004


@pytest.mark.slow
def test_a_required_mean_that_reuses_searches_agrees_with_a_fresh_start():
    mean = REQUIRED_MEAN(RIVER_BANK, RIVER_BANK_VARIABLES, "clay.c", 3.5, None, OPTIONS)
    random = [["clay.c", "LN", mean, 0.25] if row[0] == "clay.c" else row for row in RIVER_BANK_VARIABLES]
    assert HL_BETA(RIVER_BANK, random, None, OPTIONS) == approx(3.5, abs=0.05)
