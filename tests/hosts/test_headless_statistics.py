"""Statistics, regression, distributions, units, dates and the calls that go to IronCalc."""

import datetime
import math

import numpy as np
import pytest
from sample_workbooks import workbook
from scipy import stats

from xlslope.errors import InputError
from xlslope.hosts.headless import functions, recalculate
from xlslope.hosts.headless.functions.declaration import DECLARED, SKIPPED, Block, CellError, Takes
from xlslope.hosts.headless.functions.signatures import SIGNATURES
from xlslope.workbook.addresses import LAST_ROW
from xlslope.workbook.book import ErrorValue

NA, NUM, VALUE, DIV = map(ErrorValue, ("#N/A", "#NUM!", "#VALUE!", "#DIV/0!"))
NORMAL, SHEAR = [50, 100, 200], [45, 70, 120]


def as_cell(value):
    return float(value) if isinstance(value, int | float) and not isinstance(value, bool) else value


def argument(kind, value):
    """A list is a column of cells, and a list of lists their rows."""
    if value is SKIPPED or isinstance(value, Block) or kind not in (Takes.RANGE, Takes.ARRAY):
        return as_cell(value)
    if not isinstance(value, list):
        return Block([[as_cell(value)]], 1, 1, is_reference=False, is_single=True)
    rows = [list(map(as_cell, row if isinstance(row, list) else [row])) for row in value]
    return Block(rows, len(rows), len(rows[0]), is_reference=True)


def call(name, *given, from_1904=False):
    function = functions.find(name)
    arguments = [argument(function.kind(position), value) for position, value in enumerate(given)]
    try:
        return function.run(*arguments, **({"from_1904": from_1904} if function.dated else {}))
    except CellError as failure:
        return failure.error


def flat(result):
    return [value for row in result for value in row] if isinstance(result, list) else [result]


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (("LINEST", SHEAR, NORMAL, SKIPPED, False), [0.5, 20]),
        (("LINEST", SHEAR, NORMAL, False), [33250 / 52500, 0]),
        (("LINEST", [3, 5, 7], SKIPPED), [2, 1]),
        (("TREND", SHEAR, [[50, 100], [100, 200], [200, 400]]), SHEAR),
        (("LINEST", [45, None, 120], NORMAL), VALUE),
        (("LOGEST", [6, 12, 24]), [2, 3]),
        (("TREND", [[45, 70, 120]], [NORMAL], [0, 400]), [20, 220]),
        (("GROWTH", [6, 12, 24], SKIPPED, 4), 48),
        (("FORECAST", 400, [45, "lost", 70, 120], [50, 75, 100, 200]), 220),
        (("SLOPE", [1, 2, 3], [0.1, 0.1, 0.1]), DIV),
        (("CORREL", SHEAR, [1, 2]), NA),
        (("SUMXMY2", [1, None, 5], [2, 9, 3]), 5),
        (("MODE", [7, 3, 3, 7, 1]), 7),
        (("MODE.MULT", [7, 3, 3, 7, 1]), [7, 3]),
        (("MODE", [1, 2]), NA),
        (("FREQUENCY", [1, 2, 5, 6, 7, 11], [10, 2, 5, 2]), [2, 2, 1, 0, 1]),
        (("STDEV", [1e9 + 1, "5", True, None, 1e9 + 3]), math.sqrt(2)),
        (("STDEV", [0.1, 0.1, 0.1]), 0),
        (("STDEV", [1]), DIV),
        (("MEDIAN", [1, NA]), NA),
        (("GEOMEAN", [1e-9, 1e-11] * 40), 1e-10),
        (("RANK.AVG", 3, [3, 9, 3, 1]), 2.5),
        (("RANK", 3, [3, 9, 3, 1], 1), 2),
        (("LARGE", [3, 9], 3), NUM),
        (("PERCENTRANK", [1, 2, 4, 8], 4), 0.666),
        (("T.INV", 0.05, 7.6), -1.894578605090007),
        (("BINOMDIST", 0, 10, 0, True), 1),
        (("NORMSDIST", -9), 1.128588405953841e-19),
        (("NORMINV", 1, 0, 1), NUM),
        (("LOGNORM.DIST", 0, 0, 1, True), NUM),
        (("CONVERT", 1, "psi", "kPa"), 6.894757293168361),
        (("CONVERT", 68, "F", "C"), 20),
        (("CONVERT", 32, "F", "C"), 0),
        (("CONVERT", 1, "cm^3", "ml"), 1),
        (("CONVERT", 1, "yd3", "ft3"), 27),
        (("CONVERT", 1, "mph", "km/h"), 1.609344),
        (("CONVERT", 1, "kibyte", "bit"), 8192),
        (("CONVERT", 1, "kpsi", "Pa"), NA),
        (("CONVERT", 1, "lbm", "N"), NA),
        (("DATE", 1900, 2, 29), 60),
        (("DATE", 2024, 14, 0), 45688),
        (("DAY", None), 0),
        (("YEAR", "3 Jan 2020"), 2020),
        (("EDATE", 45322, 1), 45351),
        (("EOMONTH", 45322, -2), 45260),
        (("SECOND", 0.5 - 1e-9), 0),
        (("TIME", 25, -30, 0), 1 / 48),
        (("NETWORKDAYS", "1 Jan 2024", 45305, [45292]), 9),
        (("DATEDIF", 45292, 45700, "M"), 13),
        (("PMT", 0, 10, 100, SKIPPED, 1), -10),
        (("NPV", 0, ["5", 1], "5"), 6),
        (("DSUM", [["soil", "h"], ["clay", 2], ["sand", 3], ["clay", 4]], "h", ["soil", "clay"]), 6),
        (("TRIMMEAN", Block([[1.0], [2.0], [None], [6.0]], LAST_ROW, 1, True), 0), 3),
        (("TRIMMEAN", [1, DIV], 0), DIV),
        (("TEXTAFTER", '=1"#N/A', '"'), "#N/A"),
        (("UNICHAR", 966), "φ"),
        (("NUMBERVALUE", "1.234,5", ",", "."), 1234.5),
        (("MUNIT", 2), [1, 0, 0, 1]),
        (("FACT", 171), NUM),
    ],
    ids=lambda given: given[0] if isinstance(given, tuple) else "",
)
def test_a_function_gives_excels_value(given, expected):
    found, expected = flat(call(*given)), list(map(as_cell, expected if isinstance(expected, list) else [expected]))
    assert found == [pytest.approx(value, rel=1e-12, abs=0) if type(value) is float else value for value in expected]
    assert list(map(type, found)) == list(map(type, expected))


def test_formulas_hand_over_ranges_arrays_and_skipped_arguments():
    expected = {
        "INDEX(LINEST(B1:B3,A1:A3,,TRUE),1,2)": 20,
        "INDEX(LINEST(B1:B3*A1:A3,A1:A3^{1,2}),1)": 0.5,
        "FORECAST(400,B:B,A:A)": 220,
        "INDEX(FREQUENCY(A1:A3,{150;60}),1)": 1,
        "MODE({7,3,3,7})": 7,
        "T.INV(0.05,7.6)": -1.894578605090007,
        "BINOMDIST(0,10,0,TRUE)": 1,
        'SUMPRODUCT(CONVERT(A1:A3,"psi","kPa"))': 350 * 6.894757293168361,
        "SUMPRODUCT(COMBIN(A1:A3,1))": 350,
    }
    cells = {
        f"{column}{row}": value
        for column, values in (("A", NORMAL), ("B", SHEAR))
        for row, value in enumerate(values, 1)
    }
    done = recalculate(workbook(cells | {f"D{row}": f"={text}" for row, text in enumerate(expected, 1)}))
    found = done.cells(next(iter(done.book.sheets.values())).name)
    assert {text: found[row, 4] for row, text in enumerate(expected, 1)} == pytest.approx(expected)


@pytest.mark.parametrize("has_constant", [True, False])
def test_linest_gives_the_statistics_of_the_normal_equations(has_constant):
    random = np.random.default_rng(1)
    x, y = random.normal(5, 2, (9, 2)), random.normal(size=9)
    design = np.column_stack([x[:, ::-1], np.ones(9)])[:, : 2 + has_constant]
    coefficients, (residual,), *_ = np.linalg.lstsq(design, y)
    freedom, total = 7 - has_constant, ((y - y.mean() * has_constant) ** 2).sum()
    errors = np.sqrt(np.diag(np.linalg.inv(design.T @ design)) * residual / freedom)
    assert flat(call("LINEST", y.tolist(), x.tolist(), SKIPPED if has_constant else False, True)) == pytest.approx(
        [
            *[*coefficients, 0][:3],
            *[*errors, NA][:3],
            *(1 - residual / total, math.sqrt(residual / freedom), NA),
            *((total - residual) / 2 / (residual / freedom), freedom, NA),
            *(total - residual, residual, NA),
        ]
    )


def test_linest_fits_a_cubic_far_from_the_origin():
    x = np.linspace(1000, 1100, 12)
    fitted = call("TREND", ((x - 1040) ** 3).tolist(), (x[:, None] ** [1, 2, 3]).tolist())
    assert flat(fitted) == pytest.approx((x - 1040) ** 3, abs=1e-4)


def test_sample_statistics_agree_with_scipy():
    random = np.random.default_rng(2)
    for size in range(4, 14):
        x, y, p = random.lognormal(size=size), random.normal(size=size), random.uniform(0.25, 0.75)
        line = stats.linregress(x, y)
        of_one = {
            "STDEV": x.std(ddof=1), "VAR.P": x.var(), "MEDIAN": np.median(x), "SKEW": stats.skew(x, bias=False),
            "SKEW.P": stats.skew(x), "KURT": stats.kurtosis(x, bias=False), "HARMEAN": stats.hmean(x),
        }  # fmt: skip
        of_two = {
            "SLOPE": line.slope, "INTERCEPT": line.intercept, "RSQ": line.rvalue**2, "COVARIANCE.S": np.cov(x, y)[0, 1],
            "STEYX": line.stderr * math.sqrt(size * x.var()),
        }  # fmt: skip
        assert {name: call(name, x.tolist()) for name in of_one} == pytest.approx(of_one)
        assert {name: call(name, y.tolist(), x.tolist()) for name in of_two} == pytest.approx(of_two)
        assert call("PERCENTILE", x.tolist(), p) == pytest.approx(np.quantile(x, p))
        assert call("PERCENTILE.EXC", x.tolist(), p) == pytest.approx(np.quantile(x, p, method="weibull"))
        assert call("ZTEST", y.tolist(), -2, 1) == pytest.approx(stats.norm.sf((y.mean() + 2) * size**0.5), 1e-9, 0)


@pytest.mark.parametrize(
    ("inverse", "forward", "parameters", "quantile"),
    [
        ("NORMINV", ("NORMDIST", True), (30, 4), stats.norm(30, 4).ppf),
        ("LOGINV", ("LOGNORMDIST",), (1, 0.3), stats.lognorm(0.3, scale=math.e).ppf),
        ("TINV", ("TDIST", 2), (30.9,), lambda p: stats.t.isf(p / 2, 30)),
        ("CHIINV", ("CHIDIST",), (5,), stats.chi2(5).isf),
        ("FINV", ("FDIST",), (12, 86), lambda p: 1 / stats.f.ppf(p, 86, 12)),
        ("GAMMAINV", ("GAMMADIST", True), (0.9, 2), stats.gamma(0.9, scale=2).ppf),
        ("BETAINV", ("BETADIST",), (1.2, 3), stats.beta(1.2, 3).ppf),
    ],
)
def test_a_distribution_keeps_its_digits_far_into_the_tail(inverse, forward, parameters, quantile):
    for p in (1e-12, 1e-6, 0.05, 0.5, 0.99):
        x = call(inverse, p, *parameters)
        assert x == pytest.approx(quantile(p), rel=1e-9, abs=0)
        assert call(forward[0], x, *parameters, *forward[1:]) == pytest.approx(p, rel=1e-9, abs=0)


@pytest.mark.parametrize(("from_1904", "epoch"), [(False, (1899, 12, 30)), (True, (1904, 1, 1))])
def test_dates_agree_with_the_calendar_in_both_systems(from_1904, epoch):
    for serial in np.random.default_rng(3).integers(1500, 80000, 50).tolist():
        day = datetime.date(*epoch) + datetime.timedelta(serial)
        parts = [call(name, serial, from_1904=from_1904) for name in ("YEAR", "MONTH", "DAY", "ISOWEEKNUM")]
        assert parts == [day.year, day.month, day.day, day.isocalendar().week]
        assert call("WEEKDAY", serial, 2, from_1904=from_1904) == day.isoweekday()
        assert call("DATE", *parts[:3], from_1904=from_1904) == serial
        assert call("DATEVALUE", day.isoformat(), from_1904=from_1904) == serial
        assert call("WORKDAY", serial, 1, from_1904=from_1904) == serial + {5: 3, 6: 2}.get(day.isoweekday(), 1)
    assert call("TODAY", from_1904=from_1904) == pytest.approx(
        (datetime.date.today() - datetime.date(*epoch)).days, abs=1
    )


def test_random_numbers_keep_their_bounds_and_are_volatile():
    assert set(flat(call("RANDARRAY", 100, 3, SKIPPED, 2, True))) == {0, 1, 2}
    assert {call("RANDBETWEEN", 0.5, 2.5) for _ in range(99)} == {1, 2}
    assert all(functions.find(name).volatile for name in ("RAND", "RANDBETWEEN", "RANDARRAY", "NOW", "TODAY"))


def test_ironcalc_has_every_function_that_is_left_to_it():
    import ironcalc

    model = ironcalc.create("names")
    for row, name in enumerate(SIGNATURES, 1):
        model.update_cell_with_formula(0, row, 1, f"={name}()")
    model.evaluate()
    assert "#NAME?" not in [model.get_cell_value(0, row + 1, 1) for row in range(len(SIGNATURES))]
    assert all(map(functions.find, {*SIGNATURES, *functions.DOUBTFUL, *functions.UNCHECKED}))
    assert not SIGNATURES.keys() & DECLARED.keys()


def test_a_panic_in_ironcalc_is_a_refusal(monkeypatch):
    import ironcalc

    monkeypatch.setattr(ironcalc.Model, "evaluate", ironcalc.Model.test_panic)
    with pytest.raises(InputError, match="cannot calculate FACT"):
        call("FACT", 3)


@pytest.mark.parametrize("given", [("FACT", "1e12"), ("BESSELJ", 3, 1e12), ("MULTINOMIAL", [1, 1e12])])
def test_a_count_that_would_take_hours_is_refused(given):
    with pytest.raises(InputError, match="over the limit"):
        call(*given)
