"""Design checks and calibrations as rows."""

import math
from typing import TYPE_CHECKING

from xlslope.cells.layout import with_warnings
from xlslope.cells.values import Cell, Rows
from xlslope.design.codes.bias import Bias
from xlslope.stability.surfaces import Circle

if TYPE_CHECKING:
    from xlslope.design.codes.calibration import Calibration
    from xlslope.design.codes.checks import LrfdCheck
    from xlslope.design.solve import Solution
    from xlslope.stability.compiled.model import Model, Slide
    from xlslope.stability.result import Result


def bias_rows(bias: Bias, exceedance: float | None) -> Rows:
    log_mean, log_sd = bias.logarithms
    rows: Rows = [["n", len(bias.values)], ["mean", bias.mean], ["sd", bias.mean * bias.cov], ["COV", bias.cov]]
    rows += [["rho", bias.dependency], ["p of rho", bias.dependency_p_value]]
    rows += [["log mean", log_mean], ["log sd", log_sd], ["lognormal mean", math.exp(log_mean + 0.5 * log_sd**2)]]
    rows += [["lognormal COV", math.sqrt(math.expm1(log_sd**2))], ["load factor", bias.load_factor(exceedance)]]
    return with_warnings(rows, bias.warnings(exceedance))


def circle_rows(model: "Model", slide: "Slide") -> Rows:
    from xlslope.stability.result import surface_of

    circle = surface_of(model, slide)
    return [["xc", circle.xc], ["yc", circle.yc], ["r", circle.r]] if isinstance(circle, Circle) else []


def end_rows(model: "Model", slide: "Slide") -> Rows:
    """With these a circle can be typed back as the very arc."""
    exit_x, entry_x = (model.to_world(x, y, model.side_of(slide.cut))[0] for x, y in slide.corners[[0, -1]])
    return [["entry x", entry_x], ["exit x", exit_x]]


def solution_rows(solution: "Solution") -> Rows:
    result = solution.result
    rows: Rows = [["value", solution.value], ["name", solution.name], ["FS", solution.fs], ["method", result.method]]
    rows += circle_rows(result.model, result.slide) + end_rows(result.model, result.slide)
    return with_warnings(rows, result.warnings)


def _balance_row(result: "Result") -> list[Cell]:
    from xlslope.design.codes.driving import by_moments

    return ["balance", "moments" if by_moments(result) else "horizontal forces"]


def check_rows(check: "LrfdCheck") -> Rows:
    from xlslope.cells.slope_tables import moment_rows

    result, rows = check.result, moment_rows(check.balance)
    rows += [["ratio", check.ratio], ["FS", result.fs], ["verdict", "pass" if check.passes else "fail"]]
    rows += circle_rows(result.model, result.slide) + end_rows(result.model, result.slide)
    rows += [["method", result.method], _balance_row(result)]
    if any(support.application == "active" for support in result.section.supports):
        rows.append(["support moment", check.held])
    return with_warnings(rows, check.warnings)


def calibration_rows(calibration: "Calibration", lf_dead: float, lf_live: float, seed: int) -> Rows:
    estimate, fit = calibration.estimate, calibration.fit
    rows: Rows = [["strength scale", calibration.scale], ["Pf", estimate.pf]]
    rows += [["Pf lower", estimate.interval[0]], ["Pf upper", estimate.interval[1]]]
    factors = zip(("RF", "LF dead", "LF live"), calibration.factors, strict=True)
    rows += [[label, factor] for label, factor in factors if factor is not None]
    rows += [["adjusted RF", calibration.adjusted_rf(lf_dead, lf_live)], ["equivalent FS", calibration.nominal.fs]]
    rows += [["method", estimate.method], ["samples", estimate.samples], ["seed", seed], ["beta of moments", fit.beta]]
    rows.append(["moment", "design value", "nominal", "mean", "sd", "distribution", "KS"])
    columns = fit.variables, fit.design, calibration.nominal_moments, fit.distances
    for moment, design, nominal, distance in zip(*columns, strict=True):
        rows.append([f"{moment.name} moment", design, nominal, moment.mean, moment.sd, moment.distribution, distance])
    rows += [[f"rho {first} {second}", rho] for first, second, rho in fit.correlations]
    rows += [list(pair) for pair in calibration.strengths.items()]
    return with_warnings([*rows, _balance_row(calibration.nominal)], calibration.warnings)
