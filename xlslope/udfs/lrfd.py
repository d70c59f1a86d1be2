"""Load and resistance factor design."""

from functools import lru_cache
from typing import Annotated

from xlslope import limits
from xlslope.cells import design_tables, values
from xlslope.cells.factors import read_factored_loads
from xlslope.cells.series import read_pairs
from xlslope.cells.study import Study
from xlslope.cells.values import Cell, Rows, Words
from xlslope.design.codes import published_factors
from xlslope.design.codes.bias import Bias
from xlslope.design.codes.lrfd import UNDERSTANDING, BiasStatistics, FactoredLoad, resistance_factor_under
from xlslope.design.codes.published_factors import LF_DEAD, LF_LIVE
from xlslope.design.options import UNSTATED_METHOD
from xlslope.stability.section import Section
from xlslope.udfs.arguments import Beta, Correlations, SlipSurface, Slope, StudyOptions, Variables
from xlslope.udfs.declaration import Reader, cell, cov, number, table, worksheet_function
from xlslope.udfs.partial_factors import CheckMethod

GROUP = "LRFD"
THESIS, SALGADO = "Javankhoshdel (2016)", "Salgado et al. (2013)"
_CLAY = 'SIMPLE_SLOPE(6, 30, 18, 32, 0, 3, 12, 0, 0, "live")'
_LOADS = '{"name","nominal","factor","bias","cov";"dead",2,1.25,1.05,0.1;"live",1,1.75,1.15,0.2}'
_LEVELS = Words("level of understanding", {level: f"{level} understanding" for level in UNDERSTANDING})
_SETS = Words("variability", {"recommended": ""} | {name: f"set {name}" for name in published_factors.VARIABILITY_SETS})
_DRAINAGE = Words("drainage", {"undrained": "short term", "drained": "long term"})


def _nominal_cov(given: Cell) -> float:
    if isinstance(given, str) and not values.looks_numeric(given):
        return UNDERSTANDING[_LEVELS(given)]
    return values.coefficient_of_variation(given)


def _has_live_load(given: Cell) -> bool:
    return values.number(given) != 0 if values.looks_numeric(given) else values.yes_no(given)


BiasR = Annotated[float, number("Mean of the resistance bias, measured over predicted")]
CovR = Annotated[float, cov("COV of the resistance bias")]
BiasQ = Annotated[float, number("Mean of the load bias")]
CovQ = Annotated[float, cov("COV of the load bias")]
RhoR = Annotated[float, number("Correlation of the resistance bias with the nominal resistance")]
RhoQ = Annotated[float, number("Correlation of the load bias with the nominal load")]
CovRn = Annotated[float, cell(_nominal_cov, "COV of the nominal resistance, or high, typical or low", sampled=True)]
CovQn = Annotated[float, cell(_nominal_cov, "COV of the nominal load, or high, typical or low", sampled=True)]
RhoRQ = Annotated[float, number("Correlation of the nominal resistance with the nominal load")]
TargetPf = Annotated[float, cell(values.number, "Target probability of failure")]
Rf = Annotated[float, number("Resistance factor")]
LfDead = Annotated[float, number("Factor on the dead moment; 1.0 if blank")]
LfLive = Annotated[float, number("Factor on the live moment; 1.2 if blank")]


@worksheet_function(GROUP, "=LRFD_PHI(2.33, 1.35, 1.45, 0.392, 1.06, 0.48)", THESIS, closed_form=True)
def LRFD_PHI(
    beta: Beta, load_factor: Annotated[float, number("Factor on the nominal load")], bias_r: BiasR, cov_r: CovR,
    bias_q: BiasQ, cov_q: CovQ, rho_r: RhoR = 0.0, rho_q: RhoQ = 0.0, cov_rn: CovRn = 0.0, cov_qn: CovQn = 0.0,
    rho_rq: RhoRQ = 0.0,
) -> float:  # fmt: skip
    """The resistance factor that reaches a target β, from lognormal bias statistics.

    φ = γQ·K/exp(β·σ), with K = (μR/μQ)·√[(1+VQn²)(1+VQ²)/((1+VRn²)(1+VR²))] and
    σ² = ln[(1+VRn²)(1+VR²)(1+VQn²)(1+VQ²)(1+ρR·VRn·VR)²(1+ρQ·VQn·VQ)²/(1+ρRQ·VRn·VQn)²]. High, typical and low
    understanding are nominal COVs of 0.1, 0.2 and 0.3. A φ above 1 is returned as it is.
    """
    statistics = BiasStatistics(bias_r, cov_r, bias_q, cov_q, rho_r, rho_q, cov_rn, cov_qn, rho_rq)
    return statistics.resistance_factor(beta, load_factor)


@worksheet_function(GROUP, "=LRFD_BETA(3, 1.45, 0.392, 1.12, 0.332)", THESIS, closed_form=True)
def LRFD_BETA(
    fs: Annotated[float, number("Nominal resistance over nominal load")], bias_r: BiasR, cov_r: CovR, bias_q: BiasQ,
    cov_q: CovQ, rho_r: RhoR = 0.0, rho_q: RhoQ = 0.0, cov_rn: CovRn = 0.0, cov_qn: CovQn = 0.0, rho_rq: RhoRQ = 0.0,
) -> float:  # fmt: skip
    """The β of a design with a given nominal factor of safety, from lognormal bias statistics.

    β = ln(F·K)/σ, with K and σ as in `LRFD_PHI`.
    """
    return BiasStatistics(bias_r, cov_r, bias_q, cov_q, rho_r, rho_q, cov_rn, cov_qn, rho_rq).beta(fs)


@worksheet_function(GROUP, f"=LRFD_PHI_LOADS(3, 1.1, 0.3, {_LOADS})")
def LRFD_PHI_LOADS(
    beta: Beta,
    bias_r: BiasR,
    cov_r: CovR,
    loads: Annotated[list[FactoredLoad], Reader(read_factored_loads, "Table: name, nominal, factor, bias, cov")],
) -> float:
    """The resistance factor that reaches a target β under several independent loads.

    The loads' sum is taken as one lognormal load with the same mean and variance, and given to `LRFD_PHI`. The older
    habit of adding the squared COVs overstates that variance, and gives a lower factor.
    """
    return resistance_factor_under(loads, beta, bias_r, cov_r)


@worksheet_function(GROUP, "=BIAS_TABLE({12;19;33;38;57}, {10;20;30;40;50})", THESIS)
def BIAS_TABLE(
    measured: Annotated[Rows, table("Measured values")],
    predicted: Annotated[Rows, table("The design model's values, in the same order")],
    exceedance: Annotated[float | None, number("Share of loads that may exceed the factored one, such as 0.03")] = None,
) -> Rows:
    """Statistics of the bias, measured over predicted.

    Labels: `n`, `mean`, `sd`, `COV` (of a sample, over n − 1); `rho`, Pearson's, with the predicted value, and
    `p of rho`; the lognormal fit to ln bias as `log mean`, `log sd`, `lognormal mean`, `lognormal COV`; `load factor`,
    which is mean·(1 + 2·COV), or with `exceedance` the value that so many of the biases exceed (as PERCENTILE).
    """
    return design_tables.bias_rows(Bias(*read_pairs(measured, predicted)), exceedance)


@worksheet_function(GROUP, "=LRFD_SLOPE_RF(0.001)", SALGADO)
def LRFD_SLOPE_RF(
    pf: TargetPf,
    variability: Annotated[str, cell(_SETS, "Blank for the recommended factor, or set A, B, C or D")] = "recommended",
    drainage: Annotated[str, cell(_DRAINAGE, "undrained (the default) or drained")] = "undrained",
    live_load: Annotated[bool, cell(_has_live_load, "Whether a live load acts; TRUE if blank")] = True,
) -> float:
    """The published resistance factor for a slope, with load factors of 1.0 and 1.2.

    Pf is 0.01, 0.001 or 0.0001; any other is an error, and so is the recommended factor for a drained slope. Sets A
    and B have COVs of 0.4 (c) and 0.1 (φ, γ), C and D half of those. The scale of fluctuation is 20 m in A and C, and
    10 m in B and D.
    """
    chosen = None if variability == "recommended" else variability
    return published_factors.slope_resistance_factor(pf, chosen, drainage, live_load)


@worksheet_function(GROUP, "=LRFD_RATIO(29.2, 15.1, 4.4, 0.75)", SALGADO, closed_form=True)
def LRFD_RATIO(
    m_r: Annotated[float, number("Resisting moment")],
    m_dead: Annotated[float, number("Driving moment of the dead loads")],
    m_live: Annotated[float, number("Driving moment of the live loads")],
    rf: Rf,
    lf_dead: LfDead = LF_DEAD,
    lf_live: LfLive = LF_LIVE,
) -> float:
    """Factored resistance over factored load. A ratio of 1 or more passes.

    RF·Mr/(LFdead·Mdead + LFlive·Mlive). A live moment below 0 is favourable, and counts as 0.
    """
    return published_factors.factored_ratio(m_r, m_dead, m_live, rf, lf_dead, lf_live)


@worksheet_function(GROUP, f"=LRFD_CHECK({_CLAY}, 0.75)", SALGADO, slow=True)
def LRFD_CHECK(
    slope: Slope, rf: Rf, lf_dead: LfDead = LF_DEAD, lf_live: LfLive = LF_LIVE, method: CheckMethod = UNSTATED_METHOD,
    surface: SlipSurface = "circular",
) -> Rows:  # fmt: skip
    """The LRFD check of a slope, on the critical surface or a given one.

    Labels: `resisting moment`, `dead moment`, `live moment`, `ratio`, `FS`, `verdict` (pass or fail), `xc`, `yc`, `r`
    (of a circle), `entry x`, `exit x`, `method`, `balance`. A live load acts only where it drives the slide.

    `balance` is `moments`, about the circle's centre. With a force-only method or on a polyline it is
    `horizontal forces`, and the three rows then hold forces: the drive Σ(V·tan α + H) of the dead loads and of the live
    ones, and FS times their sum. So the ratio depends on no moment point.

    Active nails, anchors and piles are a resistance. `dead moment` is net of their `support moment`, Ms, so the ratio
    is RF·Mr/(LFdead·(Mdead + Ms) − RF·Ms + LFlive·Mlive).

    Warnings say where a published factor is used outside its calibration, where another surface has a lower ratio,
    and where `lf_dead` raises a dead load that holds the slope.
    """
    from xlslope.design.codes.checks import lrfd_check

    return design_tables.check_rows(lrfd_check(slope, rf, lf_dead, lf_live, method, surface))


@lru_cache(maxsize=16)
def _calibrated(slope: Section, study: Study, pf: float) -> Rows:
    from xlslope.design.codes.calibration import calibrate

    options = study.options
    with limits.time_limit(options.time_limit):
        found = calibrate(slope, study.variables, pf, study.correlations, options.slope, options.plan(None))
        return design_tables.calibration_rows(found, options.lf_dead, options.lf_live, options.seed)


@worksheet_function(
    GROUP, f'=LRFD_CALIBRATE({_CLAY}, {{"name","distribution","cov";"soil.c","LN",0.2}}, 0.01)', SALGADO, slow=True
)
def LRFD_CALIBRATE(
    slope: Slope, variables: Variables, pf: TargetPf, correlations: Correlations = None, options: StudyOptions = None
) -> Rows:
    """Resistance and load factors for this slope at a target Pf, by the twelve-step calibration.

    Every soil's strengths are scaled until sampling gives the target; supports are not. A nominal value is the mean
    over the bias. A live load that is not in the table is lognormal, with bias 1.2 and COV 0.205.

    Labels: `strength scale`, `Pf`, `Pf lower`, `Pf upper`, `RF`, `LF dead`, `LF live` (absent with no live load),
    `adjusted RF` (for the options `lf_dead` and `lf_live`), `equivalent FS`, `method`, `samples`, `seed`,
    `beta of moments`. Under a header `moment`, the rows `resisting moment`, `dead moment` and `live moment` give, over
    the radius, the `design value`, `nominal`, `mean`, `sd`, the best `distribution` and its distance `KS`. Then
    `rho resisting dead` and the other pairs, and each scaled nominal strength, such as `clay.c`, and `balance`.

    Each sample's dead and live moments are taken on the nominal critical surface, and its resisting moment is their
    sum times its own least FS. With a force-only method or on a polyline they are forces, as in `LRFD_CHECK`.
    """
    return _calibrated(slope, Study.read(slope, variables, correlations, options), pf)
