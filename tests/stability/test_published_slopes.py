import pytest
from case_blocks import from_regions, mirrored
from published import CASES, NO_MINIMUM, answers, block, differs, our_answer, surface
from pytest import approx

from xlslope.udfs import BISHOP_FS, SIMPLE_SLOPE, SLOPE_FS

# Where a case's `differs` gives the reason, what other programs find. Slide2's ordinary method is another method.
OTHERS = {"hassan_wolff_cannon_8h": 11.583, "james_bay": 1.424, "duncan_wright_14_3": 1.126}
EXPECTED = [
    pytest.param(
        case, method, OTHERS[case["id"]] if differs(case, method) else fs, agreement, id=f"{case['id']}-{method}"
    )
    for case, method, fs, agreement in answers()
    if (case["id"], method) != NO_MINIMUM and (case["id"] in OTHERS or not differs(case, method))
]


@pytest.mark.parametrize(("case", "method", "expected", "agreement"), EXPECTED)
def test_published_answer_facing_both_ways(case, method, expected, agreement):
    found, turned = our_answer(case, method), our_answer(mirrored(case), method)
    assert (found, turned) == approx((expected, expected), rel=agreement)
    assert turned == approx(found, rel=0.005 if isinstance(surface(case), str) else 1e-4)


@pytest.mark.parametrize(
    ("case", "method", "expected", "agreement"), [row for row in EXPECTED if "regions" in row.values[0]]
)
def test_published_answer_from_regions(case, method, expected, agreement):
    """With its Ground table, with none, and facing the other way."""
    zones = from_regions(case)
    bare = {key: value for key, value in zones.items() if key != "ground"}
    found = [our_answer(drawn, method) for drawn in (zones, bare, mirrored(bare))]
    assert found == approx([expected] * 3, rel=agreement)
    assert found == approx([our_answer(case, method)] * 3, rel=0.005)


def pumped_storage(**limits):
    """Its FS has several near minima, and the other programs' answers are not the least of them."""
    case = CASES["pumped_storage"]
    return {**case, "settings": case["settings"] | limits}


def independent_answers():
    for name, case in CASES.items():
        found = case.get("independent_fs", {})
        if not isinstance(found, dict):
            found = {} if "noncircular" in name else {"spencer" if "surface" in case else "bishop": found}
        for method, fs in found.items():
            yield name, "bishop" if method == "unstated" else method.replace("_", "-"), fs


@pytest.mark.parametrize(("name", "method", "expected"), list(independent_answers()))
def test_independent_solver(name, method, expected):
    case = pumped_storage(exit_max=400) if name == "pumped_storage" else CASES[name]
    assert our_answer(case, method) == approx(expected, rel=0.005)


def test_pumped_storage_dam_has_a_lower_circle_than_the_published_one():
    above_the_berm = our_answer(pumped_storage(exit_min=540), "spencer")
    assert above_the_berm == approx(1.534, rel=0.005)
    found = [our_answer(case, "spencer") for case in (pumped_storage(), mirrored(pumped_storage()))]
    assert found == approx([1.511] * 2, rel=0.002)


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
