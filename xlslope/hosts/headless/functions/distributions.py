"""The distributions whose tails IronCalc loses, under their old names and their new.

Degrees of freedom and counts are cut to whole numbers, as in Excel.
"""

import math
from collections.abc import Callable
from functools import cache
from statistics import NormalDist
from typing import Any

from xlslope.hosts.headless.functions.conversions import to_bool, to_number
from xlslope.hosts.headless.functions.declaration import SKIPPED, CellError, Function, built_in

_CONVERSIONS: dict[str, Callable[[Any], Any]] = {"n": to_number, "b": to_bool, "w": lambda v: to_number(v) // 1}
_KINDS = str.maketrans("bw", "vn")
_MOST_FREEDOM = 1e10


@cache
def _special() -> Any:
    import scipy.special

    return scipy.special


def _require(condition: bool) -> None:
    if not condition:
        raise CellError("#NUM!", "an argument is outside the distribution's range")


def _distribution(names: str, takes: str) -> Callable[[Function], Function]:
    """The letters are `n` for a number, `w` for a whole one and `b` for a bool. Optional arguments have defaults."""
    needed, _, optional = takes.partition("|")

    def declare(formula: Function) -> Function:
        def run(*given: Any) -> float:
            defaults = (SKIPPED,) * len(needed) + (formula.__defaults__ or ())
            arguments = zip(needed + optional, given, defaults, strict=False)
            try:
                result = formula(*(_CONVERSIONS[k](usual if v is SKIPPED else v) for k, v, usual in arguments))
            except (ArithmeticError, ValueError):
                result = math.nan
            _require(math.isfinite(result))
            return float(result)

        built_in(names, takes.translate(_KINDS))(run)
        return formula

    return declare


@_distribution("NORM.DIST NORMDIST", "nnnb")
def _normal(x: float, mean: float, sd: float, cumulative: bool) -> float:
    _require(sd > 0)
    z = (x - mean) / sd
    return math.erfc(-z / math.sqrt(2)) / 2 if cumulative else math.exp(-z * z / 2) / (sd * math.sqrt(math.tau))


@_distribution("NORM.INV NORMINV", "nnn")
def _normal_inverse(p: float, mean: float, sd: float) -> float:
    _require(sd > 0 and 0 < p < 1)
    return mean + sd * NormalDist().inv_cdf(p)


@_distribution("LOGNORM.DIST", "nnnb")
def _lognormal(x: float, mean: float, sd: float, cumulative: bool) -> float:
    return _normal(math.log(x), mean, sd, cumulative) / (1 if cumulative else x)


@_distribution("CONFIDENCE CONFIDENCE.NORM", "nnw")
def _confidence(alpha: float, sd: float, size: float) -> float:
    _require(alpha < 1)
    return -_normal_inverse(alpha / 2, 0, sd / math.sqrt(size))


_distribution("NORM.S.DIST", "nb")(lambda z, cumulative: _normal(z, 0, 1, cumulative))
_distribution("NORMSDIST", "n")(lambda z: _normal(z, 0, 1, True))
_distribution("NORM.S.INV NORMSINV", "n")(lambda p: _normal_inverse(p, 0, 1))
_distribution("LOGNORMDIST", "nnn")(lambda x, mean, sd: _lognormal(x, mean, sd, True))
_distribution("LOGNORM.INV LOGINV", "nnn")(lambda p, mean, sd: math.exp(_normal_inverse(p, mean, sd)))
_distribution("GAUSS", "n")(lambda z: math.erf(z / math.sqrt(2)) / 2)


def _not_logical(value: Any) -> float:
    if isinstance(value, bool):
        raise CellError("#VALUE!", "TRUE and FALSE are no numbers here")
    return to_number(value)


@built_in("ERF", "v|v")
def _erf(lower: Any, upper: Any = SKIPPED) -> float:
    first = math.erf(_not_logical(lower))
    return first if upper is SKIPPED else math.erf(_not_logical(upper)) - first


built_in("ERF.PRECISE", "v")(_erf)
built_in("ERFC ERFC.PRECISE", "v")(lambda x: math.erfc(_not_logical(x)))


@_distribution("T.DIST", "nwb")
def _student(x: float, freedom: float, cumulative: bool) -> float:
    _require(1 <= freedom <= _MOST_FREEDOM)
    if cumulative:
        return _special().stdtr(freedom, x)
    logarithm = -(freedom + 1) / 2 * math.log1p(x * x / freedom) - _special().betaln(0.5, freedom / 2)
    return math.exp(logarithm) / math.sqrt(freedom)


@_distribution("TDIST", "nww")
def _student_tails(x: float, freedom: float, tails: float) -> float:
    _require(x >= 0 and tails in (1, 2))
    return tails * _student(-x, freedom, True)


@_distribution("T.INV", "nw")
def _student_inverse(p: float, freedom: float) -> float:
    _require(0 < p < 1 and 1 <= freedom <= _MOST_FREEDOM)
    return 0.0 if p == 0.5 else _special().stdtrit(freedom, p)


@_distribution("CONFIDENCE.T", "nnw")
def _student_confidence(alpha: float, sd: float, size: float) -> float:
    _require(0 < alpha < 1 and sd > 0)
    if size == 1:
        raise CellError("#DIV/0!", "a sample of one has no spread")
    return -_student_inverse(alpha / 2, size - 1) * sd / math.sqrt(size)


_distribution("T.DIST.RT", "nw")(lambda x, freedom: _student(-x, freedom, True))
_distribution("T.DIST.2T", "nw")(lambda x, freedom: _student_tails(x, freedom, 2))
_distribution("T.INV.2T TINV", "nw")(lambda p, freedom: 0.0 - _student_inverse(p / 2, freedom))


@_distribution("GAMMA.INV GAMMAINV", "nnn")
def _gamma_inverse(p: float, shape: float, scale: float) -> float:
    _require(0 <= p < 1 and shape > 0 and scale > 0)
    return scale * _special().gammaincinv(shape, p)


@_distribution("CHISQ.INV", "nw")
def _chi_square_inverse(p: float, freedom: float) -> float:
    _require(freedom <= _MOST_FREEDOM)
    return _gamma_inverse(p, freedom / 2, 2)


@_distribution("CHISQ.INV.RT CHIINV", "nw")
def _chi_square_inverse_right(p: float, freedom: float) -> float:
    _require(0 < p <= 1 and 1 <= freedom <= _MOST_FREEDOM)
    return _special().chdtri(freedom, p)


@_distribution("BETA.INV BETAINV", "nnn|nn")
def _beta_inverse(p: float, alpha: float, beta: float, low: float = 0.0, high: float = 1.0) -> float:
    _require(0 < p < 1 and alpha > 0 and beta > 0 and low < high)
    return low + (high - low) * _special().betaincinv(alpha, beta, p)


def _require_fisher(x: float, above: float, below: float) -> None:
    _require(x >= 0 and min(above, below) >= 1 and max(above, below) <= _MOST_FREEDOM)


@_distribution("F.DIST", "nwwb")
def _fisher(x: float, above: float, below: float, cumulative: bool) -> float:
    _require_fisher(x, above, below)
    special, ratio = _special(), above / below
    if cumulative:
        return special.fdtr(above, below, x)
    logarithm = special.xlogy(above / 2 - 1, ratio * x) - (above + below) / 2 * math.log1p(ratio * x)
    return ratio * math.exp(logarithm - special.betaln(above / 2, below / 2))


@_distribution("F.DIST.RT FDIST", "nww")
def _fisher_right(x: float, above: float, below: float) -> float:
    _require_fisher(x, above, below)
    return _special().fdtrc(above, below, x)


@_distribution("F.INV", "nww")
def _fisher_inverse(p: float, above: float, below: float) -> float:
    _require_fisher(p, above, below)
    return _special().fdtri(above, below, p)


_distribution("F.INV.RT FINV", "nww")(
    lambda p, above, below: 0.0 if p == 1 and min(above, below) >= 1 else 1 / float(_fisher_inverse(p, below, above))
)


@_distribution("BINOM.DIST BINOMDIST", "wwnb")
def _binomial(successes: float, trials: float, p: float, cumulative: bool) -> float:
    from scipy.stats import binom

    _require(0 <= successes <= trials and 0 <= p <= 1)
    return (binom.cdf if cumulative else binom.pmf)(successes, trials, p)
