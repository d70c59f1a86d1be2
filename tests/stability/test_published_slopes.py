import pytest
from published import CASES, answers, block, surface
from pytest import approx

from xlslope.udfs import BISHOP_FS, SIMPLE_SLOPE, SLOPE_FS

# The published value is no minimum: see `test_weak_layer_search_finds_less_than_the_published_morgenstern_price`.
NO_MINIMUM = ("acads_3a_noncircular", "morgenstern-price")


@pytest.mark.parametrize(
    ("case", "method", "published", "agreement"),
    [pytest.param(*row, id=f"{row[0]['id']}-{row[1]}") for row in answers() if (row[0]["id"], row[1]) != NO_MINIMUM],
)
def test_published_answer(case, method, published, agreement):
    assert SLOPE_FS(block(case), method, surface(case)) == approx(published, rel=agreement)


@pytest.mark.parametrize("name", [name for name in CASES if "noncircular" not in name])
def test_independent_solver(name):
    case = CASES[name]
    method = "spencer" if "surface" in case else "bishop"
    assert SLOPE_FS(block(case), method, surface(case)) == approx(case["independent_fs"], rel=0.005)


def test_weak_layer_search_finds_less_than_the_published_morgenstern_price():
    """The same slope's given surface already has a published FS below the searched one. Ours must not be above it."""
    slope = block(NO_MINIMUM[0])
    found = SLOPE_FS(slope, "morgenstern-price", "noncircular")
    assert (
        found
        < CASES["acads_3b"]["published"]["morgenstern_price"]
        < CASES[NO_MINIMUM[0]]["published"]["morgenstern_price"]
    )
    # xslope 1.1.1 gives 1.2131 on the surface that the search returns.
    assert found == approx(1.2131, rel=0.005)


def test_both_forms_of_bishop_fs():
    assert BISHOP_FS(10, 26.57, 20, 3, 19.6) == approx(0.985, abs=5e-4)
    assert BISHOP_FS(SIMPLE_SLOPE(10, 26.57, 20, 3, 19.6)) == approx(BISHOP_FS(10, 26.57, 20, 3, 19.6))
    assert SLOPE_FS(block("acads_1a"), "spencer") == approx(0.984, abs=1e-3)


def test_guharay_and_baidya_slope():
    slope = SIMPLE_SLOPE(11, 33.69, 20, 10, 32)
    assert (SLOPE_FS(slope), SLOPE_FS(slope, "ordinary")) == approx((1.591, 1.509), rel=0.002)
