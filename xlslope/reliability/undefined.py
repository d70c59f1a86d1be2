"""Samples at which the limit state has no value. They count as failures while they are too rare to matter."""

import math
from dataclasses import dataclass

import numpy as np

from xlslope.errors import AnalysisError
from xlslope.reliability.distributions import Array
from xlslope.reliability.joint import Joint, Values

ADVICE = "Bound the variables with min and max, or choose distributions that stay in range"
ALWAYS_NEGLIGIBLE, NEVER_NEGLIGIBLE = 1e-6, 1e-3
# Between those, they may make up as much of Pf as its 95% interval leaves in doubt.
NEGLIGIBLE_SHARE = 0.04


def _described(joint: Joint, values: Values, sample: int) -> str:
    pairs = zip(joint.variables, values, strict=True)
    return ", ".join(f"{variable.name} = {value[..., sample].mean():.4g}" for variable, value in pairs)[:300]


class UndefinedError(AnalysisError):
    """No other way of sampling would help."""


def _refusal(where: str) -> UndefinedError:
    return UndefinedError(f"the limit state has no value at {where}. {ADVICE}")


def require_defined(joint: Joint, values: Values, margins: Array) -> Array:
    if not np.isfinite(margins).all():
        raise _refusal(_described(joint, values, int(np.argmin(np.isfinite(margins)))))
    return margins


@dataclass(frozen=True)
class Undefined:
    """The summed weight of such samples among so many, and the values of one."""

    samples: int = 0
    weight: float = 0.0
    where: str = ""

    def __add__(self, other: "Undefined") -> "Undefined":
        return Undefined(self.samples + other.samples, self.weight + other.weight, self.where or other.where)

    @property
    def probability(self) -> float:
        return self.weight / max(self.samples, 1)

    def require_negligible(self, pf: float, standard_error: float) -> None:
        doubt = min(max(NEGLIGIBLE_SHARE * min(pf, 1 - pf), standard_error), NEVER_NEGLIGIBLE)
        if self.probability > max(doubt, ALWAYS_NEGLIGIBLE):
            raise _refusal(self.where)

    def warnings(self, pf: float) -> list[str]:
        if self.probability <= 1e-3 * pf:
            return []
        return [f"The limit state has no value with a probability of about {self.probability:.1g}. Pf includes that."]


def as_failures(joint: Joint, values: Values, margins: Array, weights: Array | float = 1.0) -> tuple[Array, Undefined]:
    """The margins, with those that have no value put just below 0."""
    defined = np.isfinite(margins)
    if defined.all():
        return margins, Undefined(len(margins))
    lost = np.where(defined, 0.0, weights)
    found = Undefined(len(margins), float(lost.sum()), _described(joint, values, int(lost.argmax())))
    return np.where(defined, margins, -math.sqrt(np.finfo(float).tiny)), found
