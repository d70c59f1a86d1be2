"""Design checks of a slope: with partial factors, and by LRFD (Salgado et al., 2013)."""

import contextlib
from dataclasses import dataclass, replace
from functools import cached_property

from xlslope.design.codes.arrangements import Actions, least_safe
from xlslope.design.codes.driving import balance_of
from xlslope.design.codes.factoring import Factors, factored, favourable_loads, weight_cases
from xlslope.design.codes.published_factors import LF_DEAD, LF_LIVE, RECOMMENDED_RF, factored_ratio
from xlslope.design.options import UNSTATED_METHOD, method_for
from xlslope.errors import XlslopeError
from xlslope.stability.analysis import analyse, result_of
from xlslope.stability.compiled.model import Model
from xlslope.stability.result import Moments, Result
from xlslope.stability.section import Section
from xlslope.stability.surfaces import Surface


def partial_check(
    section: Section, factors: Factors, method: str = UNSTATED_METHOD, surface: Surface = "circular"
) -> Result:
    surface, low = section.surface_for(surface), favourable_loads(section, factors)
    cases = [Actions(factored(section, case), low) for case in weight_cases(section, factors)]
    return least_safe(cases, method_for(method, surface), surface)


@dataclass(frozen=True)
class LrfdCheck:
    """On the slide with the least factor of safety. `surface` is the search that found it, or the given surface."""

    result: Result
    surface: Surface
    rf: float
    lf_dead: float = LF_DEAD
    lf_live: float = LF_LIVE

    @cached_property
    def balance(self) -> Moments:
        return balance_of(self.result)

    @property
    def ratio(self) -> float:
        return self._ratio_with(0.0)

    def _ratio_with(self, more_dead: float) -> float:
        resisting, dead, live = self.balance.resisting, self.balance.dead + more_dead, self.balance.live
        return float(factored_ratio(resisting, dead, live, self.rf, self.lf_dead, self.lf_live))

    @property
    def passes(self) -> bool:
        return self.ratio >= 1 - 1e-9

    def _ratio_on_factored_slide(self) -> float:
        result, ratio = self.result, self.ratio
        if any(load.live for load in result.section.loads):
            with contextlib.suppress(XlslopeError):
                heavier = factored(result.section, {"live": self.lf_live / self.lf_dead})
                slide = analyse(heavier, result.method, self.surface).slide
                other = result_of(result.model, result.model.properties, slide, result.method, False)
                ratio = replace(self, result=other).ratio
        return ratio

    def _ratio_with_holding_loads_unfactored(self) -> float:
        result, held = self.result, 0.0
        for load in (load for load in result.section.loads if not load.live and self.lf_dead > 1):
            # As the only live load, its own moment is counted apart.
            loads = tuple(replace(other, live=other is load) for other in result.section.loads)
            model = Model(replace(result.section, loads=loads))
            held -= min(balance_of(result_of(model, model.properties, result.slide, result.method, False)).live, 0.0)
        return self._ratio_with(held * (1 - 1 / self.lf_dead))

    @property
    def warnings(self) -> list[str]:
        result, found = self.result, list(self.result.warnings)
        kind = "circle" if result.slide.circular else "surface"
        if self.rf in RECOMMENDED_RF.values():
            slices = result.slices
            if slices.shear[slices.phi > 0].sum() > 0.5 * slices.shear.sum():
                found.append(
                    f"The published factor {self.rf:g} is for undrained slopes, and most of this {kind}'s strength is "
                    "in drained soil. Take a drained set of LRFD_SLOPE_RF, or use LRFD_CALIBRATE."
                )
            if (self.lf_dead, self.lf_live) != (LF_DEAD, LF_LIVE):
                found.append(f"The published factor {self.rf:g} goes with load factors of {LF_DEAD:g} and {LF_LIVE:g}.")
            if result.section.settings.kh or result.section.reinforcement:
                found.append(f"The published factor {self.rf:g} was not calibrated for earthquake or reinforcement.")
        lower = {
            f"Another {kind}, with more of the live load, has a lower ratio of": self._ratio_on_factored_slide(),
            "A dead load holds the slope, and lf_dead multiplies it too. At 1.0 it leaves a ratio of": (
                self._ratio_with_holding_loads_unfactored()
            ),
        }
        for words, other in lower.items():
            if other < 0.99 * self.ratio or other < 0.999 < 1 <= self.ratio:
                found.append(f"{words} {other:.3f}.")
        return found


def lrfd_check(
    section: Section, rf: float, lf_dead: float = LF_DEAD, lf_live: float = LF_LIVE, method: str = UNSTATED_METHOD,
    surface: Surface = "circular",
) -> LrfdCheck:  # fmt: skip
    surface = section.surface_for(surface)
    result = least_safe([Actions(section, favourable_loads(section, {}))], method_for(method, surface), surface)
    return LrfdCheck(result, surface, rf, lf_dead, lf_live)
