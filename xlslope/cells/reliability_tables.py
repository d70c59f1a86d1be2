"""Reliability results as rows."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from xlslope.cells.design_tables import circle_rows, end_rows
from xlslope.cells.layout import with_warnings
from xlslope.cells.values import Rows
from xlslope.reliability.form import FormResult
from xlslope.reliability.moments import Fit
from xlslope.reliability.problem import Problem
from xlslope.reliability.sampling import Estimate
from xlslope.reliability.variables import Variable


def _variable_rows(variables: Sequence[Variable], alphas: Sequence[float], beta: float | None) -> Rows:
    """The design value is the variable's own quantile at −α·β."""
    rows: Rows = [["variable", "design value", "alpha", "partial factor", "mean", "k"]]
    for variable, alpha in zip(variables, alphas, strict=True):
        mean = variable.marginal.moments[0]
        if beta is None:
            rows.append([variable.name, None, alpha, None, mean, None])
            continue
        design = float(variable.marginal.from_normal(np.array([-alpha * beta]))[0])
        factor = mean / design if mean * design > 0 and math.isfinite(mean / design) else None
        rows.append([variable.name, design, alpha, factor, mean, -alpha * beta])
    return rows


def _slope_rows(problem: Any) -> Rows:
    if problem.quantity != "FS":
        return []
    return [["FS at means", problem.mean_fs], ["surface", "floating" if problem.options.floating else "fixed"]]


def _surface_rows(problem: Any, u: np.ndarray) -> tuple[Rows, Rows]:
    """The critical circle at a point, and the ends of the slide."""
    if problem.quantity != "FS":
        return [], []
    slide = problem.slide_at(u)
    return circle_rows(problem.model, slide), end_rows(problem.model, slide)


def form_rows(result: FormResult) -> Rows:
    problem, variables = result.problem, result.problem.joint.variables
    rows: Rows = [["beta", result.beta], ["Pf", result.pf], ["design points", len(result.points)]]
    rows += _variable_rows(variables, result.alphas(), result.beta)
    # A slope's variables all have a dot or a reserved name, so they cannot be taken for these labels.
    circle, ends = _surface_rows(problem, result.points[0].u * (not result.bound))
    rows += _slope_rows(problem) + circle
    for number, point in enumerate(result.points[1:4], start=2):
        rows.append([f"beta {number}", point.beta])
        others = _variable_rows(variables, result.alphas(number - 1), point.beta)[1:]
        rows += [[f"{row[0]} {number}", *row[1:]] for row in others if abs(row[2]) > 0.05]
    return with_warnings(rows + ends, result.warnings)


def _named(problem: Problem, label: str) -> str:
    return f"{label} {problem.quantity}"


def sampling_rows(estimate: Estimate, seed: int) -> Rows:
    problem, tally = estimate.direct.problem, estimate.tally
    rows: Rows = [["Pf", estimate.pf], ["Pf lower", estimate.interval[0]], ["Pf upper", estimate.interval[1]]]
    if estimate.beta is not None:
        rows += [["beta", estimate.beta], ["COV of Pf", estimate.standard_error / estimate.pf]]
    rows += [["method", estimate.method], ["samples", estimate.samples], ["failures", estimate.failures]]
    rows += [["seed", seed], [_named(problem, "mean"), tally.mean + problem.offset], [_named(problem, "sd"), tally.sd]]
    rows += [["clipped samples", tally.clipped], *_slope_rows(problem)]
    # A field has no one design value.
    beta = None if problem.joint.fields else estimate.beta
    rows += _variable_rows(problem.joint.variables, tally.sensitivities, beta)
    return with_warnings(rows, estimate.warnings)


def histogram_rows(estimate: Estimate, bins: int) -> Rows:
    edges, counts = estimate.direct.histogram(bins)
    shifted, problem = edges + estimate.direct.problem.offset, estimate.direct.problem
    failing = np.where(edges[1:] <= 0, counts, 0)
    columns = 0.5 * (shifted[1:] + shifted[:-1]), counts, counts / counts.sum(), shifted[:-1], shifted[1:], failing
    return [[problem.quantity, "count", "share", "from", "to", "failures"], *np.column_stack(columns).tolist()]


def fit_rows(fit: Fit, names: Sequence[str], order: int) -> Rows:
    rows: Rows = [["intercept", fit.intercept], *map(list, zip(names, fit.linear, strict=True))]
    if order == 2:
        rows += [[f"{name}^2", value] for name, value in zip(names, fit.quadratic, strict=True)]
    rows.append(["R2", fit.r_squared])
    if fit.adjusted_r_squared is None:
        return with_warnings(rows, ["There are as many coefficients as points, so R² says nothing of the fit."])
    return [*rows, ["adjusted R2", fit.adjusted_r_squared]]
