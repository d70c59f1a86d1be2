"""What the reliability methods need of a limit state."""

from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from xlslope.errors import AnalysisError
from xlslope.reliability.design_points import DesignPoint, find_design_points
from xlslope.reliability.distributions import Array
from xlslope.reliability.joint import Joint, Values

Flags = NDArray[np.bool_]


class Problem(ABC):
    """A margin g that is negative at failure, and the joint distribution of its variables."""

    # The most samples worth drawing plainly before importance sampling is the quicker way, and those in a first look.
    plain_budget = 1_000_000
    pilot_samples = 50_000
    # A slope reports FS, which is g + 1.
    quantity, offset = "g", 0.0

    def __init__(self, joint: Joint) -> None:
        self.joint = joint
        self.notes: list[str] = []

    @property
    def warnings(self) -> list[str]:
        return self.joint.warnings + self.notes

    @property
    def block_size(self) -> int:
        """Samples evaluated at once: few enough to stay in the processor's cache."""
        return max(16, min(1 << 15, (1 << 18) // max(self.joint.dimension, len(self.joint.variables), 1)))

    @abstractmethod
    def margin(self, values: Values, clipped: Flags | None = None) -> Array:
        """g of each sample; NaN where it has none. Marks in `clipped` those whose values had to be clipped."""

    def precise_margin(self, values: Values) -> Array:
        """g at a few points, for a method that needs its value and not only its sign."""
        return self.margin(values)

    def prepare_sampling(self) -> None:  # noqa: B027
        """Do once whatever the threads that call `margin` would otherwise each do."""

    def warnings_at(self, u: Array) -> list[str]:
        """What to know about a design point."""
        return []

    def margin_at(self, u: Array) -> Array:
        return self.margin(self.joint.values(u))

    def design_points(self, thorough: bool = False) -> list[DesignPoint]:
        """The nearest point on the limit state, then those that compete with it."""
        return find_design_points(self.margin_at, self.joint.dimension, thorough=thorough)

    def require_defined(self, values: Values, margins: Array) -> Array:
        if not np.isfinite(margins).all():
            sample = int(np.argmin(np.isfinite(margins)))
            pairs = zip(self.joint.variables, values, strict=True)
            where = ", ".join(f"{variable.name} = {value[..., sample].mean():.4g}" for variable, value in pairs)
            raise AnalysisError(
                f"the limit state has no value at {where[:300]}. "
                "Bound the variables with min and max, or choose distributions that stay in range"
            )
        return margins


class FunctionProblem(Problem):
    """A limit state from a function that takes one array per variable, in the variables' order."""

    def __init__(self, joint: Joint, function: Callable[..., Array]) -> None:
        super().__init__(joint)
        self.function = function

    def margin(self, values: Values, clipped: Flags | None = None) -> Array:
        return self.function(*values)
