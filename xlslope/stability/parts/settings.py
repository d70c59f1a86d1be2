"""What holds for a whole section: water's weight, the earthquake, the crack, and the limits of a search."""

from dataclasses import dataclass

from xlslope import limits
from xlslope.errors import InputError, require_range, unknown

WATER_UNIT_WEIGHT = {"SI": 9.81, "US": 62.4}
INTERSLICE_FUNCTIONS = ("half-sine", "constant", "chen-morgenstern")
INTERPOLATIONS = ("linear", "spline")
DRAWDOWN_METHODS = ("three-stage", "two-stage")


@dataclass(frozen=True)
class Settings:
    """`x_min` and `x_max` bound both ends of a searched surface, `exit_*` its lower end and `entry_*` its upper.

    With no `min_depth`, a search leaves out slivers by a rule that scales with the section.
    """

    gamma_w: float = WATER_UNIT_WEIGHT["SI"]
    base: float | None = None
    kh: float = 0.0
    kv: float = 0.0
    crack_depth: float = 0.0
    crack_water: float = 0.0
    min_depth: float | None = None
    x_min: float | None = None
    x_max: float | None = None
    exit_min: float | None = None
    exit_max: float | None = None
    entry_min: float | None = None
    entry_max: float | None = None
    slices: int = 50
    active_reinforcement: bool = False
    interslice: str = INTERSLICE_FUNCTIONS[0]
    phreatic: bool = False
    interpolation: str = INTERPOLATIONS[0]
    composite: bool = False
    tangent: float | None = None
    drawdown: str = DRAWDOWN_METHODS[0]
    seismic_stages: int = 1

    def __post_init__(self) -> None:
        require_range("gamma_w", self.gamma_w, above=0)
        require_range("kh", self.kh, at_least=0, at_most=2)
        require_range("kv", self.kv, above=-1, at_most=2)
        require_range("crack_depth", self.crack_depth, at_least=0)
        require_range("crack_water", self.crack_water, at_least=0)
        require_range("min_depth", self.min_depth or 0.0, at_least=0)
        require_range("slices", self.slices, at_least=10, at_most=limits.MAX_SLICES)
        for name in ("base", "tangent", "x_min", "x_max", "exit_min", "exit_max", "entry_min", "entry_max"):
            if (value := getattr(self, name)) is not None:
                require_range(name, value)
        if self.crack_water > self.crack_depth:
            raise InputError(f"crack_water ({self.crack_water:g}) is deeper than crack_depth ({self.crack_depth:g})")
        if self.interslice not in INTERSLICE_FUNCTIONS:
            raise unknown("interslice function", self.interslice, INTERSLICE_FUNCTIONS)
        for name, choices in (("interpolation", INTERPOLATIONS), ("drawdown", DRAWDOWN_METHODS)):
            if getattr(self, name) not in choices:
                raise unknown(name, getattr(self, name), choices)
        if self.seismic_stages not in (1, 2):
            raise InputError(f"seismic_stages must be 1 or 2, not {self.seismic_stages:g}")
