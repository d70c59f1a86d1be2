"""Design checks of a slope: with partial factors, and by LRFD (Salgado et al., 2013)."""

import contextlib
from dataclasses import dataclass, replace

from xlslope.design.factoring import Factors, factored
from xlslope.design.published_factors import LF_DEAD, LF_LIVE, RECOMMENDED_RF, factored_ratio
from xlslope.errors import AnalysisError, XlslopeError
from xlslope.limits import check_time
from xlslope.stability.analysis import analyse
from xlslope.stability.result import Result
from xlslope.stability.section import Section


def _without_favourable_loads(section: Section, method: str) -> Result:
    """A live load may be absent, so each one is left off where that lowers the FS."""
    worst = analyse(section, method)
    live = [load for load in section.loads if load.live and load.magnitude]
    for absent in [*([load] for load in live), live] if live else []:
        kept = tuple(load for load in worst.section.loads if load not in absent)
        # On level ground nothing slides without the load.
        with contextlib.suppress(AnalysisError):
            if (result := analyse(replace(section, loads=kept), method)).fs < worst.fs * (1 - 1e-5):
                worst = result
        check_time()
    return worst


def partial_check(section: Section, factors: Factors, method: str = "bishop") -> Result:
    return _without_favourable_loads(factored(section, factors), method)


@dataclass(frozen=True)
class LrfdCheck:
    """On the circle with the least factor of safety."""

    result: Result
    rf: float
    lf_dead: float = LF_DEAD
    lf_live: float = LF_LIVE

    @property
    def ratio(self) -> float:
        moments = self.result.moments
        return float(factored_ratio(moments.resisting, moments.dead, moments.live, self.rf, self.lf_dead, self.lf_live))

    @property
    def passes(self) -> bool:
        return self.ratio >= 1 - 1e-9

    def _ratio_on_factored_circle(self) -> float:
        section, ratio = self.result.section, self.ratio
        with contextlib.suppress(XlslopeError):
            circle = analyse(factored(section, {"live": self.lf_live / self.lf_dead})).surface
            ratio = replace(self, result=analyse(section, "bishop", circle)).ratio
        return ratio

    @property
    def warnings(self) -> list[str]:
        result, found = self.result, list(self.result.warnings)
        if self.rf in RECOMMENDED_RF.values():
            slices = result.slices
            if slices.shear[slices.phi > 0].sum() > 0.5 * slices.shear.sum():
                found.append(
                    f"The published factor {self.rf:g} is for undrained slopes, and most of this circle's strength is "
                    "in drained soil. Take a drained set of LRFD_SLOPE_RF, or use LRFD_CALIBRATE."
                )
            if (self.lf_dead, self.lf_live) != (LF_DEAD, LF_LIVE):
                found.append(f"The published factor {self.rf:g} goes with load factors of {LF_DEAD:g} and {LF_LIVE:g}.")
            if result.section.settings.kh or result.section.reinforcement:
                found.append(f"The published factor {self.rf:g} was not calibrated for earthquake or reinforcement.")
        other = self._ratio_on_factored_circle()
        if other < 0.99 * self.ratio or other < 0.999 < 1 <= self.ratio:
            found.append(f"Another circle, with more of the live load, has a lower ratio of {other:.3f}.")
        return found


def lrfd_check(section: Section, rf: float, lf_dead: float = LF_DEAD, lf_live: float = LF_LIVE) -> LrfdCheck:
    return LrfdCheck(_without_favourable_loads(section, "bishop"), rf, lf_dead, lf_live)
