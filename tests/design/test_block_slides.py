import pytest
from design_sections import LANDFILL
from published import THREE_CLAYS, labelled, random_variables, warnings_of

from xlslope.design.slopes import slope_problem
from xlslope.stability.results import left_out
from xlslope.udfs import (
    FOSM_BETA,
    HL_BETA,
    HL_TABLE,
    LRFD_CALIBRATE,
    LRFD_CHECK,
    MC_PF,
    MC_TABLE,
    PARTIAL_CHECK,
    REQUIRED_MEAN,
    SLOPE_TABLE,
)

NEEDED = "A non-circular search is needed"
WASTE = random_variables(["waste.c", "LN", None, 0.3], ["waste.phi", "LN", None, 0.1])
FIELD = [["name", "distribution", "cov", "scale_x"], ["waste.phi", "LN", 0.1, 60]]
SEAM = [
    *[["Ground"], ["x", "y"], [-30, 0], [0, 0], [20, 10], [60, 10], ["Soils"], ["name", "gamma", "c", "phi"]],
    *[["fill", 20, 10, 30], ["seam", 18, 50, 0], ["rock", 22, 100, 40]],
    *[["Layers"], ["soil", "x", "y"], ["seam", None, -1], ["rock", None, -1.5]],
]


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (LRFD_CHECK, (0.8,)),
        (HL_TABLE, (WASTE,)),
        (HL_TABLE, (WASTE, None, "surface=fixed")),
        (MC_TABLE, (WASTE, None, 2000)),
        (MC_TABLE, (FIELD, None, 500)),
        (LRFD_CALIBRATE, (WASTE, 0.01)),
    ],
)
def test_every_table_on_circles_warns_of_a_block_slide(function, arguments):
    assert warnings_of(function(LANDFILL, *arguments)).count(NEEDED) == 1


@pytest.mark.parametrize("function", [HL_TABLE, MC_TABLE])
def test_a_seam_that_is_weak_only_at_low_values_is_flagged(function):
    random = random_variables(["fill.gamma", "N", None, 0.02], ["seam.c", "LN", None, 0.4])
    table = function(SEAM, random)
    assert NEEDED not in warnings_of(SLOPE_TABLE(SEAM))
    assert HL_BETA(SEAM, random, None, "search=noncircular") < 3.5 < 5 < labelled(table)["beta"]
    assert NEEDED in warnings_of(table)


def test_no_warning_where_circles_serve_or_none_are_used():
    clays = random_variables(*([f"{soil}.c", "LN", None, 0.2] for soil in ("upper", "middle", "lower")))
    assert NEEDED not in warnings_of(HL_TABLE(THREE_CLAYS, clays))
    assert NEEDED not in warnings_of(HL_TABLE(LANDFILL, WASTE, None, "search=noncircular; surface=fixed"))


def test_a_single_number_does_not_wait_for_the_screens(monkeypatch):
    for module, name in ((left_out, "block_slide"), (left_out, "local_failure"), (slope_problem, "block_slide")):
        monkeypatch.setattr(module, name, lambda *_: pytest.fail("a screen ran"))
    random = random_variables(["waste.phi", "LN", None, 0.12])
    assert PARTIAL_CHECK(LANDFILL, "EC7-DA3") > 1
    assert min(HL_BETA(LANDFILL, random), FOSM_BETA(LANDFILL, random), MC_PF(LANDFILL, random)) > 0
    assert REQUIRED_MEAN(LANDFILL, random, "waste.phi", 3) > 0
