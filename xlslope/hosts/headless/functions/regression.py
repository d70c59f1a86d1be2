"""Correlation, and lines and exponentials fitted by least squares."""

import math
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlslope.cells.values import Rows
from xlslope.hosts.headless.functions.conversions import block_numbers, cells, full_rows, to_bool, to_number
from xlslope.hosts.headless.functions.declaration import SKIPPED, Block, CellError, Skipped, built_in
from xlslope.hosts.headless.functions.statistics import Sample, deviations
from xlslope.workbook.book import ErrorValue

Matrix = NDArray[np.float64]
# A column adds nothing where this share of its size is all that the columns before it leave unexplained.
_COLLINEAR = 1e-13


class _Pairs(NamedTuple):
    """The means, and the sums of products about them."""

    size: int
    mean_y: float
    mean_x: float
    yy: float
    xx: float
    xy: float

    @property
    def slope(self) -> float:
        return _ratio(self.xy, self.xx)

    @property
    def correlation(self) -> float:
        return max(-1.0, min(1.0, _ratio(self.xy, math.sqrt(self.xx) * math.sqrt(self.yy))))

    def at(self, x: float) -> float:
        return self.mean_y + self.slope * (x - self.mean_x)


def _ratio(above: float, below: float) -> float:
    if below <= 0:
        raise CellError("#DIV/0!", "there are too few pairs of numbers, or they do not vary")
    return above / below


def _in_order(block: Block) -> list[Any]:
    is_narrowed = block.rows and len(block.rows[0]) < block.width
    return [value for row in full_rows(block)[: len(block.rows)] for value in row] if is_narrowed else cells(block)


def _paired(ys: Sample, xs: Sample) -> list[tuple[float, float]]:
    """A pair is left out unless both are numbers."""
    if isinstance(ys, Skipped) or isinstance(xs, Skipped):
        raise CellError("#VALUE!", "a range is missing")
    for block in (ys, xs):
        if not block_numbers(block) and block.height * block.width == 1:
            raise CellError("#VALUE!", "the argument is no number")
    if ys.height * ys.width != xs.height * xs.width:
        raise CellError("#N/A", "the two ranges differ in size")
    pairs = [pair for pair in zip(_in_order(ys), _in_order(xs), strict=False) if {*map(type, pair)} == {float}]
    if not pairs:
        raise CellError("#DIV/0!", "there are no pairs of numbers")
    return pairs


def _sums(ys: Sample, xs: Sample) -> _Pairs:
    memo = ys.memo if isinstance(ys, Block) else {}
    if memo.get("paired with") is not xs:
        (mean_y, y), (mean_x, x) = map(deviations, zip(*_paired(ys, xs), strict=True))
        products = (math.fsum(map(float.__mul__, *pair)) for pair in ((y, y), (x, x), (x, y)))
        memo["pairs"], memo["paired with"] = _Pairs(len(y), mean_y, mean_x, *products), xs
    return memo["pairs"]


built_in("CORREL PEARSON", "aa")(lambda ys, xs: _sums(ys, xs).correlation)
built_in("RSQ", "aa")(lambda ys, xs: _sums(ys, xs).correlation ** 2)
built_in("SLOPE", "aa")(lambda ys, xs: _sums(ys, xs).slope)
built_in("INTERCEPT", "aa")(lambda ys, xs: _sums(ys, xs).at(0.0))
built_in("FORECAST FORECAST.LINEAR", "naa")(lambda x, ys, xs: _sums(ys, xs).at(to_number(x)))
built_in("COVAR COVARIANCE.P", "aa")(lambda ys, xs: _sums(ys, xs).xy / _sums(ys, xs).size)
built_in("COVARIANCE.S", "aa")(lambda ys, xs: _ratio(_sums(ys, xs).xy, _sums(ys, xs).size - 1))
built_in("SUMXMY2", "aa")(lambda *both: math.fsum((x - y) * (x - y) for x, y in _paired(*both)))
built_in("SUMX2MY2", "aa")(lambda *both: math.fsum(x * x - y * y for x, y in _paired(*both)))
built_in("SUMX2PY2", "aa")(lambda *both: math.fsum(x * x + y * y for x, y in _paired(*both)))


@built_in("STEYX", "aa")
def _standard_error(ys: Sample, xs: Sample) -> float:
    pairs = _sums(ys, xs)
    return math.sqrt(_ratio(max(pairs.yy - pairs.slope * pairs.xy, 0.0), pairs.size - 2))


def _matrix(block: Sample) -> Matrix:
    if isinstance(block, Skipped) or sum(type(value) is float for value in cells(block)) < block.height * block.width:
        raise CellError("#VALUE!", "every cell of a regression must hold a number")
    return np.array(block.rows, float)


class _Fit:
    """`x` has a row for each observation. `layout` tells how the sheet has them: in rows, in columns, or anyhow."""

    def __init__(self, is_exponential: bool, ys: Sample, xs: Sample, constant: Any) -> None:
        y = _matrix(ys)
        self.x: Matrix
        self.known = np.arange(1.0, y.size + 1).reshape(y.shape) if xs is SKIPPED else _matrix(xs)
        if self.known.shape == y.shape:
            self.layout, self.x = "anyhow", self.known.reshape(-1, 1)
        elif y.shape == (len(self.known), 1):
            self.layout, self.x = "rows", self.known
        elif y.shape == (1, self.known.shape[1]):
            self.layout, self.x = "columns", self.known.T
        else:
            raise CellError("#REF!", "the sizes of the known y and x do not fit")
        if is_exponential and y.min() <= 0:
            raise CellError("#NUM!", "an exponential cannot pass through a y of 0 or less")
        self.has_constant = constant is SKIPPED or to_bool(constant)
        self._solve((np.log(y) if is_exponential else y).ravel())

    def _solve(self, y: Matrix) -> None:
        """Like Excel, gives a coefficient of 0 to a column that repeats the others."""
        means, mean_y = self.x.mean(axis=0) * self.has_constant, y.mean() * self.has_constant
        x, y = self.x - means, y - mean_y
        self.kept: list[int] = []
        for column in range(x.shape[1]):
            if len(self.kept) + self.has_constant < len(y):
                unexplained = np.linalg.qr(x[:, [*self.kept, column]])[1][-1, -1]
                self.kept += [column] * int(abs(unexplained) > _COLLINEAR * np.linalg.norm(self.x[:, column]))
        q, r = np.linalg.qr(x[:, self.kept])
        self.slopes, self.variances = np.zeros((2, x.shape[1]))
        self.slopes[self.kept] = np.linalg.solve(r, q.T @ y)
        self.intercept = mean_y - means @ self.slopes
        inverse = np.linalg.inv(r)
        self.variances[self.kept] = (inverse**2).sum(axis=1)
        self.intercept_variance = 1 / len(y) + ((means[self.kept] @ inverse) ** 2).sum()
        self.freedom = len(y) - len(self.kept) - self.has_constant
        self.explained = ((x @ self.slopes) ** 2).sum()
        self.residual = ((y - x @ self.slopes) ** 2).sum() if self.freedom else 0.0

    def statistics(self) -> Rows:
        """LINEST's last four rows."""
        variance, total = self.residual / max(self.freedom, 1), self.explained + self.residual
        errors = np.sqrt(variance * np.append(self.variances[::-1], self.intercept_variance))
        f = self.explained / len(self.kept) / variance if variance and self.kept else math.nan
        first, *rest = _shown(errors[None]) + _shown(
            [
                [self.explained / total if total else 1, variance**0.5],
                [f, self.freedom],
                [self.explained, self.residual],
            ]
        )
        missing = ErrorValue("#N/A")
        return [[*first[:-1], first[-1] if self.has_constant else missing]] + [
            row + [missing] * (len(first) - 2) for row in rest
        ]

    def predicted(self, new: Matrix) -> Matrix:
        if self.layout == "anyhow":
            return new * self.slopes[0] + self.intercept
        if (new if self.layout == "rows" else new.T).shape[1] != len(self.slopes):
            raise CellError("#REF!", "the new x has another number of variables than the known x")
        return ((new @ self.slopes)[:, None] if self.layout == "rows" else (self.slopes @ new)[None]) + self.intercept


def _fitted(is_exponential: bool, ys: Sample, xs: Sample, constant: Any) -> _Fit:
    """A column of TREND formulas shares one fit."""
    memo = ys.memo if isinstance(ys, Block) else {}
    if memo.get("fitted to") != (key := (is_exponential, xs, constant)):
        memo["fit"], memo["fitted to"] = _Fit(is_exponential, ys, xs, constant), key
    return memo["fit"]


def _shown(rows: Any) -> Rows:
    return [[float(value) if math.isfinite(value) else ErrorValue("#NUM!") for value in row] for row in rows]


@np.errstate(all="ignore")
def _estimate(
    is_exponential: bool, ys: Sample, xs: Sample = SKIPPED, constant: Any = SKIPPED, statistics: Any = False
) -> Rows:
    fit = _fitted(is_exponential, ys, xs, constant)
    coefficients = np.append(fit.slopes[::-1], fit.intercept)
    first = _shown([np.exp(coefficients) if is_exponential else coefficients])
    return first + fit.statistics() if to_bool(statistics) else first


@np.errstate(all="ignore")
def _predict(
    is_exponential: bool, ys: Sample, xs: Sample = SKIPPED, new: Sample = SKIPPED, constant: Any = SKIPPED
) -> Rows:
    fit = _fitted(is_exponential, ys, xs, constant)
    values = fit.predicted(fit.known if new is SKIPPED else _matrix(new))
    return _shown(np.exp(values) if is_exponential else values)


built_in("LINEST", "a|avv")(partial(_estimate, False))
built_in("LOGEST", "a|avv")(partial(_estimate, True))
built_in("TREND", "a|aav")(partial(_predict, False))
built_in("GROWTH", "a|aav")(partial(_predict, True))
