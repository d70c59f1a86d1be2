"""Probabilistic charts for simple slopes."""

from collections.abc import Sequence
from typing import Annotated

from xlslope.cells import values
from xlslope.cells.correlations import read_correlations
from xlslope.cells.series import read_face_angles, read_list
from xlslope.cells.values import Rows
from xlslope.cells.variables import slope_name
from xlslope.design import charts
from xlslope.reliability.joint import Correlation
from xlslope.udfs.arguments import CovC, CovPhi, Friction
from xlslope.udfs.charts import GROUP
from xlslope.udfs.declaration import Reader, cov, number, worksheet_function

THESIS = "Javankhoshdel (2016)"
CovGamma = Annotated[float, cov("COV of the unit weight")]


def _correlations(rows: Rows) -> Sequence[Correlation]:
    if len(cells := values.filled(rows)) == 1:
        return [("c", "phi", values.number(cells[0]))]
    return read_correlations(rows, charts.NAMES, lambda cell: slope_name(values.text(cell)).removeprefix("soil."))


@worksheet_function(GROUP, "=COHESIVE_PF(1.5, 0.5)", THESIS, closed_form=True)
def COHESIVE_PF(
    fs: Annotated[float, number("Factor of safety at the means")],
    cov_su: Annotated[float, cov("COV of the undrained strength")],
    cov_gamma: CovGamma = 0.0,
    rho: Annotated[float, number("Correlation of strength and unit weight")] = 0.0,
) -> float:
    """Probability of failure of a uniform undrained slope, with lognormal strength and unit weight.

    Pf = Φ(ln(√((1 + Vs²)/(1 + Vγ²))/F)/√ln((1 + Vs²)(1 + Vγ²)/(1 + ρ·Vs·Vγ)²)). With ρ = 1 each
    fixes the other, and the root is the difference between the sds of their logarithms.
    """
    return charts.cohesive_pf(fs, cov_su, cov_gamma, rho)


@worksheet_function(GROUP, "=DESIGN_CHART(30, 0.5, 0.2, 0.1, -0.5, {30,45}, {0.1,0.2})", THESIS, slow=True)
def DESIGN_CHART(
    phi: Friction,
    cov_c: CovC,
    cov_phi: CovPhi,
    cov_gamma: CovGamma = 0.0,
    correlations: Annotated[
        Sequence[Correlation], Reader(_correlations, "Among c, phi, gamma; one ρ is c with phi")
    ] = (),
    angles: Annotated[Sequence[float], Reader(read_face_angles, "Slope angles", "degrees")] = charts.ANGLES,
    ratios: Annotated[Sequence[float], Reader(read_list, "Values of c/(γ·H·tan φ)")] = charts.RATIOS,
) -> Rows:
    """FS and Pf of dry, uniform slopes, over slope angle and c/(γ·H·tan φ).

    A header `angle`, `ratio`, `FS`, `Pf`, then a row for each ratio at each angle in turn. c, φ and γ are lognormal,
    the circle floats (Bishop), and the firm base is two heights below the toe. Pf is integrated, not sampled.
    """
    points = charts.design_chart(phi, (cov_c, cov_phi, cov_gamma), correlations, angles, ratios)
    return [["angle", "ratio", "FS", "Pf"], *map(list, points)]
