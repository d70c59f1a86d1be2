import numpy as np
import pytest
from published import labelled, random_variables, warnings_of
from pytest import approx
from scipy.special import ndtr

from xlslope import InputError
from xlslope.udfs import BIAS_TABLE, LRFD_BETA, LRFD_PHI, LRFD_PHI_LOADS, MC_PF


def numbers(text):
    return [[float(word) for word in line.split()] for line in text.strip().splitlines()]


# Javankhoshdel (2016). Table 5.2: rows are F = 2, 2.5, 3, 5 for each load model, with and without its ρ.
TABLE_5_2 = """
2.03 1.83 1.38 1.35  2.01 1.81 1.37 1.33  2.29 2.06 1.63 1.59  2.25 2.03 1.60 1.56
2.52 2.27 1.86 1.81  2.49 2.25 1.83 1.79  2.77 2.50 2.10 2.05  2.73 2.47 2.07 2.02
2.91 2.63 2.24 2.19  2.88 2.60 2.22 2.16  3.17 2.86 2.49 2.43  3.12 2.82 2.46 2.39
4.03 3.63 3.33 3.24  3.98 3.59 3.29 3.21  4.29 3.86 3.58 3.49  4.22 3.81 3.53 3.44
"""
# A line for each case: β 2.33, 3.09, 3.54, each at load factors 1, 1.35, 2.
TABLE_6_2 = """
0.25 0.34 0.51 0.16 0.22 0.33 0.13 0.17 0.25
1.70 2.29 3.39 1.09 1.47 2.17 0.83 1.13 1.67
0.16 0.22 0.32 0.09 0.12 0.18 0.06 0.08 0.12
1.07 1.44 2.13 0.59 0.79 1.17 0.41 0.56 0.82
0.51 0.69 1.02 0.41 0.55 0.81 0.36 0.48 0.72
3.39 4.57 6.78 2.72 3.67 5.43 2.38 3.22 4.77
0.38 0.51 0.75 0.27 0.37 0.55 0.23 0.31 0.46
2.52 3.40 5.03 1.83 2.47 3.66 1.52 2.05 3.03
0.10 0.13 0.19 0.04 0.06 0.09 0.03 0.04 0.06
0.64 0.86 1.27 0.30 0.40 0.59 0.19 0.25 0.37
"""
# Tables 6.5 to 6.7. In Table 6.6 the misprints of case 3 at β 2.33 and case 6 at β 3.09 are corrected.
WALLS = {
    "low": """
0.42 0.57 0.85 0.29 0.39 0.57 0.23 0.31 0.45
0.26 0.35 0.52 0.15 0.20 0.30 0.11 0.15 0.22
0.30 0.41 0.61 0.19 0.26 0.39 0.15 0.20 0.30
0.26 0.35 0.52 0.16 0.21 0.31 0.12 0.16 0.23
0.30 0.41 0.60 0.18 0.25 0.37 0.14 0.19 0.28
0.27 0.36 0.54 0.16 0.21 0.32 0.12 0.16 0.23
0.23 0.31 0.45 0.13 0.18 0.27 0.10 0.13 0.20
0.24 0.32 0.47 0.14 0.19 0.28 0.10 0.14 0.21
""",
    "typical": """
0.43 0.58 0.86 0.29 0.39 0.58 0.23 0.31 0.46
0.31 0.41 0.61 0.19 0.25 0.37 0.14 0.19 0.28
0.35 0.47 0.69 0.23 0.32 0.47 0.18 0.25 0.37
0.31 0.42 0.62 0.20 0.27 0.40 0.15 0.21 0.31
0.35 0.47 0.69 0.22 0.30 0.44 0.17 0.23 0.34
0.32 0.43 0.63 0.20 0.27 0.39 0.15 0.20 0.30
0.27 0.37 0.54 0.17 0.23 0.34 0.13 0.17 0.26
0.28 0.38 0.56 0.18 0.24 0.36 0.14 0.18 0.27
""",
    "high": """
0.41 0.55 0.81 0.27 0.36 0.54 0.21 0.29 0.42
0.34 0.46 0.68 0.22 0.29 0.43 0.16 0.22 0.33
0.37 0.50 0.74 0.26 0.35 0.51 0.21 0.28 0.41
0.35 0.47 0.70 0.24 0.32 0.47 0.19 0.25 0.37
0.37 0.50 0.74 0.24 0.33 0.49 0.19 0.26 0.38
0.35 0.48 0.71 0.23 0.31 0.46 0.18 0.24 0.35
0.31 0.42 0.62 0.20 0.27 0.41 0.16 0.21 0.32
0.32 0.43 0.63 0.21 0.28 0.42 0.16 0.22 0.32
""",
}
WALL_MODELS = [
    (1.45, 0.392, 1.06, 0.48, -0.622, -0.348),
    (1.08, 0.35, 0.93, 0.38, -0.17, -0.211),
    (1.18, 0.38, 0.89, 0.44, -0.338, 0.032),
    (0.99, 0.34, 0.89, 0.44, 0.093, 0.032),
]


def factors(statistics, level):
    return [LRFD_PHI(beta, load, *statistics, level, level) for beta in (2.33, 3.09, 3.54) for load in (1, 1.35, 2)]


def test_table_5_2():
    loads = [(1.12, 0.332, -0.08), (1.12, 0.332, 0), (1.0, 0.334, -0.1), (1.0, 0.334, 0)]
    pullout = [(1.45, 0.392, -0.62), (1.45, 0.392, 0), (1.08, 0.35, -0.17), (1.08, 0.35, 0)]
    found = [
        [LRFD_BETA(fs, *r[:2], *q[:2], r[2], q[2], 0.1, 0.1) for q in loads for r in pullout] for fs in (2, 2.5, 3, 5)
    ]
    assert np.round(found, 2) == approx(np.array(numbers(TABLE_5_2)), abs=0.0301)


def test_table_6_2():
    spreads = [(0.3, 0), (0.5, 0), (0.3, -0.7), (0.5, -0.7), (0.5, 0.7)]
    cases = [(r, cov, q, cov, rho, rho) for cov, rho in spreads for r, q in ((1, 1), (2, 0.3))]
    assert np.array([factors(case, 0.3) for case in cases]) == approx(np.array(numbers(TABLE_6_2)), abs=0.005)


@pytest.mark.parametrize("level", WALLS)
def test_tables_6_5_to_6_7(level):
    cases = [case for model in WALL_MODELS for case in (model, (*model[:4], 0, 0))]
    assert np.round([factors(case, level) for case in cases], 2) == approx(np.array(numbers(WALLS[level])), abs=0.0101)


def test_closed_form_against_sampling():
    variables = random_variables(
        ["br", "LN", 1.45, 0.392], ["rn", "LN", 3, 0.2], ["bq", "LN", 1.06, 0.48], ["qn", "LN", 1, 0.2]
    )
    sampled = MC_PF("br*rn - bq*qn", variables, [["br", "rn", -0.622], ["bq", "qn", -0.348], ["rn", "qn", 0.3]])
    assert sampled == approx(ndtr(-LRFD_BETA(3, 1.45, 0.392, 1.06, 0.48, -0.622, -0.348, 0.2, 0.2, 0.3)), rel=0.05)


def test_phi_and_beta_are_inverses():
    statistics = (1.2, 0.3, 0.9, 0.25, -0.2, 0.1, "typical", "HIGH", 0.4)
    assert LRFD_BETA(1.35 / LRFD_PHI(3, 1.35, *statistics), *statistics) == approx(3)


def test_several_loads():
    header = ["name", "nominal", "factor", "bias", "cov"]
    assert LRFD_PHI_LOADS(3, 1.1, 0.3, [header, ["one", 7, 1.4, 1.05, 0.2]]) == approx(
        LRFD_PHI(3, 1.4, 1.1, 0.3, 1.05, 0.2)
    )
    phi = LRFD_PHI_LOADS(3, 1.1, 0.3, [header, ["dead", 2, 1.25, 1.05, 0.1], ["live", 1, 1.75, 1.15, 0.2]])
    variables = random_variables(
        ["res", "LN", 1.1 * 4.25 / phi, 0.3], ["dead", "LN", 2.1, 0.1], ["live", "LN", 1.15, 0.2]
    )
    assert MC_PF("res - dead - live", variables) == approx(ndtr(-3), rel=0.06)


def test_bias_statistics():
    rng = np.random.default_rng(0)
    predicted = rng.uniform(10, 50, 200)
    bias = np.exp(rng.normal(0.1 - predicted / 100, 0.2))
    ranges = (
        [["measured"], *(bias * predicted)[:, None].tolist(), [None]],
        [["predicted"], *predicted[:, None].tolist()],
    )
    table = BIAS_TABLE(*ranges)
    found, sd = labelled(table), bias.std(ddof=1)
    assert [found[label] for label in ("n", "mean", "COV", "rho", "log sd", "load factor")] == approx(
        [
            200,
            bias.mean(),
            sd / bias.mean(),
            np.corrcoef(bias, predicted)[0, 1],
            np.log(bias).std(ddof=1),
            bias.mean() + 2 * sd,
        ]
    )
    assert "depends on the predicted" in warnings_of(table)
    assert (bias > labelled(BIAS_TABLE(*ranges, 0.05))["load factor"]).sum() == 10


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: LRFD_PHI(3, 1.35, 1.1, 30, 1, 0.2), "cov_r.*write 0.3"),
        (lambda: LRFD_PHI(3, 1.35, 1.1, 0.3, 1, 0.2, 1.5), "rho_r"),
        (lambda: LRFD_PHI(3, 1.35, 1.1, 0.3, 1, 0.2, 0, 0, "typicl"), "typical"),
        (lambda: LRFD_BETA(2, 1, 0, 1, 0), "no variance"),
        (lambda: LRFD_BETA(2, 1, 0.3, 1, 0.3, -1, -1, 0.3, 0.3, 1), "negative variance"),
        (lambda: BIAS_TABLE([[1], [2], [3]], [[1], [None], [3]]), "predicted, row 2.*blank"),
        (lambda: BIAS_TABLE([[1], [2]], [[1], [0]]), "above 0"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_no_scatter_leaves_the_ratio_of_the_biases():
    assert LRFD_PHI(3, 1.5, 1.2, 0, 0.9, 0) == approx(1.5 * 1.2 / 0.9)
