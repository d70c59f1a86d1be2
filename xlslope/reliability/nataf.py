"""Turn correlations between physical values into correlations between their standard normal values."""

import math
from collections.abc import Callable, Sequence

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


def _relation(first: Variable, second: Variable) -> tuple[Callable[[float], float], Callable[[float], float]]:
    """Pearson's ρ of the physical values from that of the normal ones, and the reverse."""
    zetas = _zeta(first), _zeta(second)
    if zetas[0] is not None and zetas[1] is not None:
        spreads = [math.sqrt(math.expm1(zeta**2)) / zeta if zeta else 1.0 for zeta in zetas if zeta is not None]
        product, spread = zetas[0] * zetas[1], spreads[0] * spreads[1]

        def physical(normal: float) -> float:
            return (math.expm1(normal * product) / product if product else normal) / spread

        return physical, lambda rho: math.log1p(rho * spread * product) / product if product else rho * spread
    nodes, weights = hermite_rule()
    a, b = (variable.marginal.from_normal(nodes) for variable in (first, second))
    a, centre = a - weights @ a, weights @ b
    weighted = weights * a / math.sqrt((weights @ a**2) * (weights @ (b - centre) ** 2))

    def integrated(normal: float) -> float:
        z = normal * nodes[:, None] + math.sqrt(1 - normal**2) * nodes
        return float(weighted @ (second.marginal.from_normal(z) - centre) @ weights)

    def inverted(rho: float) -> float:
        from scipy.optimize import brentq

        return float(brentq(lambda normal: integrated(normal) - rho, -1, 1, xtol=1e-9))

    return integrated, inverted


def _converted(variables: Sequence[Variable], matrix: Array, between_normals: bool) -> tuple[Array, Array, list[str]]:
    """The correlations of the normal values and of the physical ones, from either, and any warnings."""
    normal, physical, warnings = matrix.copy(), matrix.copy(), []
    for i, j in zip(*np.nonzero(np.triu(matrix, 1)), strict=True):
        to_physical, to_normal = _relation(variables[i], variables[j])
        rho, pair = float(matrix[i, j]), f"'{variables[i].name}' and '{variables[j].name}'"
        # ±1 can only mean that each fixes the other, though unlike distributions then have a lesser Pearson's ρ.
        if between_normals or abs(rho) == 1:
            physical[i, j] = physical[j, i] = reached = to_physical(rho)
            if not between_normals and abs(reached - rho) > 5e-4:
                warnings.append(f"With ρ = {rho:g}, each of {pair} fixes the other. Pearson's ρ is {reached:.3f}.")
            continue
        low, high = to_physical(-1.0), to_physical(1.0)
        if not low - ROUNDING <= rho <= high + ROUNDING:
            raise InputError(
                f"the distributions of {pair} allow a correlation from {low:.4f} to {high:.4f}, not {rho:g}. "
                "With the option correlation=normal, ρ is between their underlying normal values, and has no such limit"
            )
        normal[i, j] = normal[j, i] = to_normal(rho) if low < rho < high else math.copysign(1.0, rho)
    return normal, physical, warnings


def normal_factor(
    variables: Sequence[Variable], matrix: Array, between_normals: bool
) -> tuple[Array, Array, list[str]]:
    """A square root of the normal values' correlation matrix, Pearson's matrix, and any warnings."""
    normal, physical, warnings = _converted(variables, matrix, between_normals)
    values, vectors = np.linalg.eigh(normal)
    if values[0] < -ROUNDING:
        nearest = nearest_correlation(normal)
        change = np.abs(nearest - normal).max()
        if change > LARGEST_ADJUSTMENT:
            raise InputError(
                "with these distributions the correlations cannot hold together: the matrix of their normal values "
                f"is not positive semi-definite (eigenvalue {values[0]:.3g}). Weaken the correlations, or take "
                "them between the normal values with the option correlation=normal"
            )
        warnings.append(f"These distributions cannot quite have these correlations; each moved by up to {change:.3f}.")
        values, vectors = np.linalg.eigh(nearest)
    return (vectors * np.sqrt(np.maximum(values, 0))) @ vectors.T, physical, warnings
