import pytest
from published import CASES, NO_MINIMUM, answers, block, differs, our_answer
from pytest import approx

from xlslope.udfs import BISHOP_FS, SIMPLE_SLOPE, SLOPE_FS

# Where a case's `differs` gives the reason, what other programs find. Slide2's ordinary method is another method.
OTHERS = {"hassan_wolff_cannon_8h": 11.583, "james_bay": 1.424, "duncan_wright_14_3": 1.126}


@pytest.mark.parametrize(
    ("case", "method", "published", "agreement"),
    [
        pytest.param(*row, id=f"{row[0]['id']}-{row[1]}")
        for row in answers()
        if (row[0]["id"], row[1]) != NO_MINIMUM and (row[0]["id"] in OTHERS or not differs(*row[:2]))
    ],
)
def test_published_answer(case, method, published, agreement):
    expected = OTHERS[case["id"]] if differs(case, method) else published
    assert our_answer(case, method) == approx(expected, rel=agreement)


def independent_answers():
    for name, case in CASES.items():
        found = case.get("independent_fs", {})
        if not isinstance(found, dict):
            found = {} if "noncircular" in name else {"spencer" if "surface" in case else "bishop": found}
        yield from ((name, method.replace("_", "-"), fs) for method, fs in found.items())


@pytest.mark.parametrize(("name", "method", "expected"), list(independent_answers()))
def test_independent_solver(name, method, expected):
    assert our_answer(CASES[name], method) == approx(expected, rel=0.005)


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
