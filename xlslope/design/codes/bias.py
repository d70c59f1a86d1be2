"""Statistics of a design model's bias, measured over predicted (Javankhoshdel, 2016)."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr

from xlslope.errors import InputError, require_range
from xlslope.reliability.distributions import Array

FEW_POINTS = 15


@dataclass(frozen=True, eq=False)
class Bias:
    measured: Array
    predicted: Array

    def __post_init__(self) -> None:
        if len(self.measured) < 2:
            raise InputError("bias statistics need at least 2 pairs of values")
        for name in ("measured", "predicted"):
            if (column := getattr(self, name)).min() <= 0:
                raise InputError(f"{name}: value {column.argmin() + 1} is {column.min():g}, and all must be above 0")

    @property
    def values(self) -> Array:
        return self.measured / self.predicted

    @property
    def mean(self) -> float:
        return float(self.values.mean())

    @property
    def cov(self) -> float:
        return float(self.values.std(ddof=1)) / self.mean

    @property
    def dependency(self) -> float:
        """Pearson's ρ of the bias and the predicted value; 0 where either is constant."""
        if self.cov < 1e-12 or np.ptp(self.predicted) == 0:
            return 0.0
        return float(np.corrcoef(self.values, self.predicted)[0, 1])

    @property
    def dependency_p_value(self) -> float:
        rho, freedom = self.dependency, len(self.values) - 2
        return 2 * float(stdtr(freedom, -abs(rho) * math.sqrt(freedom / max(1 - rho**2, 1e-300)))) if freedom else 1.0

    @property
    def logarithms(self) -> tuple[float, float]:
        """The mean and sd of ln bias."""
        logs = np.log(self.values)
        return float(logs.mean()), float(logs.std(ddof=1))

    def load_factor(self, exceedance: float | None = None) -> float:
        """Two sds above the mean, or the value that this share of the biases exceed."""
        if exceedance is None:
            return self.mean * (1 + 2 * self.cov)
        require_range("exceedance", exceedance, above=0, below=1)
        return float(np.quantile(self.values, 1 - exceedance))

    def warnings(self, exceedance: float | None = None) -> list[str]:
        found = []
        if exceedance and exceedance * len(self.values) < 1:
            found.append(f"An exceedance of {exceedance:g} needs {1 / exceedance:.0f} pairs; the factor is too low.")
        if len(self.values) < FEW_POINTS:
            found.append(f"{len(self.values)} pairs are few; the COV and ρ are rough.")
        if self.dependency_p_value < 0.05:
            found.append("The bias depends on the predicted value (p < 0.05). Pass rho on to LRFD_PHI and LRFD_BETA.")
        return found
