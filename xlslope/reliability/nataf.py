"""Turn correlations between physical values into correlations between their standard normal values."""

import math
from collections.abc import Sequence

import numpy as np

from xlslope.errors import InputError
from xlslope.reliability.distributions import Array, hermite_rule
from xlslope.reliability.variables import Variable

ROUNDING = 1e-9
# A valid matrix near the boundary can be just out of reach of skewed variables. It may be moved by this much.
LARGEST_ADJUSTMENT = 0.05


def nearest_correlation(matrix: Array) -> Array:
    """The nearest positive semi-definite matrix with a unit diagonal, by alternating projections (Higham, 2002)."""
    current, correction = matrix.copy(), np.zeros_like(matrix)
    for _ in range(200):
        values, vectors = np.linalg.eigh(current - correction)
        projected = (vectors * np.maximum(values, 0)) @ vectors.T
        correction, current = projected - (current - correction), projected.copy()
        np.fill_diagonal(current, 1.0)
        if np.abs(current - projected).max() < 1e-10:
            break
    scale = np.sqrt(np.diag(projected))
    return projected / np.outer(scale, scale)


def _describe(matrix: Array, names: Sequence[str]) -> str:
    pairs = [(i, j) for i in range(len(names)) for j in range(i + 1, len(names)) if abs(matrix[i, j]) > 5e-4]
    # Rounded towards zero, so that the suggestion can be typed in as it stands.
    return "; ".join(
        f"{names[i]}, {names[j]}: {math.trunc(matrix[i, j] * 1000 + 1e-6 * np.sign(matrix[i, j])) / 1000:g}"
        for i, j in pairs[:15]
    )


def require_correlation_matrix(matrix: Array, names: Sequence[str]) -> None:
    least = np.linalg.eigvalsh(matrix)[0]
    if least < -ROUNDING:
        nearest = _describe(nearest_correlation(matrix), names)
        raise InputError(
            f"the correlation matrix is not positive semi-definite (eigenvalue {least:.3g}), so no variables can "
            f"have these correlations together. The nearest valid set is {nearest}"
        )


def _zeta(variable: Variable) -> float | None:
    """ζ of an untruncated lognormal variable and 0 of a normal one, which have closed forms."""
    if variable.low is None and variable.high is None and variable.distribution in ("normal", "lognormal"):
        return 0.0 if variable.distribution == "normal" else math.sqrt(math.log1p((variable.sd / variable.mean) ** 2))
    return None


def normal_correlation(first: Variable, second: Variable, rho: float) -> float:
    zetas = _zeta(first), _zeta(second)
    if zetas[0] is not None and zetas[1] is not None:
        spreads = [math.sqrt(math.expm1(zeta**2)) / zeta if zeta else 1.0 for zeta in zetas if zeta is not None]
        product, spread = zetas[0] * zetas[1], spreads[0] * spreads[1]

        def physical(normal: float) -> float:
            return (math.expm1(normal * product) / product if product else normal) / spread

    else:
        nodes, weights = hermite_rule()
        a, b = (variable.marginal.from_normal(nodes) for variable in (first, second))
        a, centre = a - weights @ a, weights @ b
        weighted = weights * a / math.sqrt((weights @ a**2) * (weights @ (b - centre) ** 2))

        def physical(normal: float) -> float:
            z = normal * nodes[:, None] + math.sqrt(1 - normal**2) * nodes
            return float(weighted @ (second.marginal.from_normal(z) - centre) @ weights)

    low, high = physical(-1.0), physical(1.0)
    if not low - ROUNDING <= rho <= high + ROUNDING:
        raise InputError(
            f"the distributions of '{first.name}' and '{second.name}' allow a correlation from {low:.3f} to "
            f"{high:.3f}, not {rho:g}"
        )
    if not low < rho < high:
        return math.copysign(1.0, rho)
    if zetas[0] is not None and zetas[1] is not None:
        return math.log1p(rho * spread * product) / product if product else rho * spread
    from scipy.optimize import brentq

    return float(brentq(lambda normal: physical(normal) - rho, -1, 1, xtol=1e-9))


def normal_factor(variables: Sequence[Variable], matrix: Array) -> tuple[Array, list[str]]:
    """A square root of the normal values' correlation matrix, and a warning if that had to be adjusted."""
    normal, warnings = np.eye(len(variables)), []
    for i, j in zip(*np.nonzero(np.triu(matrix, 1)), strict=True):
        normal[i, j] = normal[j, i] = normal_correlation(variables[i], variables[j], float(matrix[i, j]))
    values, vectors = np.linalg.eigh(normal)
    if values[0] < -ROUNDING:
        nearest = nearest_correlation(normal)
        change = np.abs(nearest - normal).max()
        if change > LARGEST_ADJUSTMENT:
            raise InputError(
                "with these distributions the correlations cannot hold together: the matrix of their normal values "
                f"is not positive semi-definite (eigenvalue {values[0]:.3g}). Weaken the correlations"
            )
        warnings.append(f"These distributions cannot quite have these correlations; each moved by up to {change:.3f}.")
        values, vectors = np.linalg.eigh(nearest)
    return (vectors * np.sqrt(np.maximum(values, 0))) @ vectors.T, warnings
