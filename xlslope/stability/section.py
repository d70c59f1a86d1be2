"""A cross-section: ground, soils, water, loads, reinforcement and settings, validated on construction."""

from dataclasses import dataclass, field

from xlslope import limits
from xlslope.errors import InputError, located, require_range, unknown
from xlslope.stability.lines import Line, left_to_right
from xlslope.stability.surfaces import GIVEN, Circle, Polyline, Surface

WATER_UNIT_WEIGHT = {"SI": 9.81, "US": 62.4}
INTERSLICE_FUNCTIONS = ("half-sine", "constant", "chen-morgenstern")
STEEPEST_FRICTION = 89.0
# No soil weighs this many kN/m³, so such a unit weight is in other units.
HEAVIEST_SI_SOIL = 50.0


@dataclass(frozen=True)
class Soil:
    """A Mohr-Coulomb soil. It fills all below `top` down to the next soil; one point is a level top."""

    name: str
    gamma: float
    c: float
    phi: float
    ru: float = 0.0
    gamma_sat: float | None = None
    c_gradient: float = 0.0
    c_datum: float | None = None
    top: Line = ()

    def __post_init__(self) -> None:
        require_range("gamma", self.gamma, above=0)
        require_range("c", self.c, at_least=0)
        require_range("phi", self.phi, at_least=0, at_most=STEEPEST_FRICTION)
        require_range("ru", self.ru, at_least=0, at_most=1)
        require_range("c_gradient", self.c_gradient)
        if self.gamma_sat is not None:
            require_range("gamma_sat", self.gamma_sat, above=0)
        if self.c_datum is not None:
            require_range("c_datum", self.c_datum)
        elif self.c_gradient:
            raise InputError("c_gradient needs c_datum, the elevation below which c grows")
        object.__setattr__(self, "top", left_to_right(self.top))


@dataclass(frozen=True)
class Load:
    """A vertical pressure on the ground, `q` at `x1` and `q2` at `x2`."""

    name: str
    x1: float
    x2: float
    q: float
    q2: float | None = None
    live: bool = False

    def __post_init__(self) -> None:
        require_range("the width x2 - x1", abs(self.x2 - self.x1), above=0)
        require_range("q", self.q, at_least=0)
        require_range("q2", self.end_pressure, at_least=0)

    @property
    def end_pressure(self) -> float:
        return self.q if self.q2 is None else self.q2

    @property
    def magnitude(self) -> float:
        """The pressure that stands for the load when it is scaled: q, or q2 for a ramp that starts at 0."""
        return self.q or self.end_pressure


@dataclass(frozen=True)
class Reinforcement:
    """A horizontal layer of strength `T` per unit width. With `ci`, pullout limits its force."""

    name: str
    y: float
    x1: float
    x2: float
    T: float
    ci: float | None = None

    def __post_init__(self) -> None:
        require_range("y", self.y)
        require_range("the length x2 - x1", abs(self.x2 - self.x1), above=0)
        require_range("T", self.T, at_least=0)
        if self.ci is not None:
            require_range("ci", self.ci, above=0, at_most=2)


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

    def __post_init__(self) -> None:
        require_range("gamma_w", self.gamma_w, above=0)
        require_range("kh", self.kh, at_least=0, at_most=2)
        require_range("kv", self.kv, above=-1, at_most=2)
        require_range("crack_depth", self.crack_depth, at_least=0)
        require_range("crack_water", self.crack_water, at_least=0)
        require_range("min_depth", self.min_depth or 0.0, at_least=0)
        require_range("slices", self.slices, at_least=10, at_most=limits.MAX_SLICES)
        for name in ("base", "x_min", "x_max", "exit_min", "exit_max", "entry_min", "entry_max"):
            if (value := getattr(self, name)) is not None:
                require_range(name, value)
        if self.crack_water > self.crack_depth:
            raise InputError(f"crack_water ({self.crack_water:g}) is deeper than crack_depth ({self.crack_depth:g})")
        if self.interslice not in INTERSLICE_FUNCTIONS:
            raise unknown("interslice function", self.interslice, INTERSLICE_FUNCTIONS)


@dataclass(frozen=True)
class Section:
    """Soils run from the top down. `water` is a piezometric line; one point is a level line.

    `surface` is a slip surface kept with the section, which an analysis calls "given".
    """

    ground: Line
    soils: tuple[Soil, ...]
    water: Line = ()
    loads: tuple[Load, ...] = ()
    reinforcement: tuple[Reinforcement, ...] = ()
    settings: Settings = field(default_factory=Settings)
    surface: Circle | Polyline | None = None

    def __post_init__(self) -> None:
        for name in ("soils", "loads", "reinforcement"):
            object.__setattr__(self, name, tuple(getattr(self, name)))
        for line in (self.ground, self.water, [point for soil in self.soils for point in soil.top]):
            limits.require_count("points", len(line), limits.MAX_POINTS)
        limits.require_count("soils", len(self.soils), limits.MAX_SOILS)
        limits.require_count("loads", len(self.loads), limits.MAX_LOADS)
        limits.require_count("reinforcement layers", len(self.reinforcement), limits.MAX_REINFORCEMENT)
        for name in ("ground", "water"):
            with located(name.title()):
                object.__setattr__(self, name, left_to_right(getattr(self, name)))
        if len(self.ground) < 2 or self.left == self.right:
            raise InputError("Ground: the line needs at least two points with different x")
        self._check_soils()
        self._check_extents()

    @property
    def left(self) -> float:
        return self.ground[0][0]

    @property
    def right(self) -> float:
        return self.ground[-1][0]

    @property
    def is_heavily_loaded(self) -> bool:
        """So that a small slide at a load's edge may govern."""
        return any(load.magnitude > self.soils[0].c for load in self.loads)

    def surface_for(self, surface: Surface) -> Surface:
        """The section's own surface in place of the word "given"."""
        if surface != GIVEN:
            return surface
        if self.surface is None:
            raise InputError("the surface 'given' needs a Surface table in the slope block, with a circle or points")
        return self.surface

    def _check_soils(self) -> None:
        if not self.soils:
            raise InputError("Soils: the table has no soil")
        names = [soil.name.casefold() for soil in self.soils]
        for number, soil in enumerate(self.soils):
            if names.index(names[number]) != number:
                raise InputError(f"Soils: the name '{soil.name}' is used twice")
            if number and not soil.top:
                raise InputError(f"Layers: soil '{soil.name}' has no top line")
        if self.soils[0].top:
            raise InputError(f"Layers: '{self.soils[0].name}' is the first soil, so its top is the ground")

    def _check_extents(self) -> None:
        settings = self.settings
        span = f"the ground, which runs from x = {self.left:.10g} to {self.right:.10g}"
        spans = [(f"Loads: '{load.name}'", load.x1, load.x2) for load in self.loads]
        spans += [(f"Reinforcement: '{layer.name}'", layer.x1, layer.x2) for layer in self.reinforcement]
        lines = [("Water: the line", self.water), *((f"Layers: '{soil.name}'", soil.top) for soil in self.soils)]
        spans += [(place, line[0][0], line[-1][0]) for place, line in lines if len(line) > 1]
        for place, x1, x2 in spans:
            if max(x1, x2) <= self.left or min(x1, x2) >= self.right:
                raise InputError(f"{place} lies outside {span}")
        low = self.left if settings.x_min is None else max(self.left, settings.x_min)
        high = self.right if settings.x_max is None else min(self.right, settings.x_max)
        if low >= high:
            raise InputError(f"Settings: x_min and x_max leave nothing of {span}")
        for end in ("exit", "entry"):
            least, most = getattr(settings, f"{end}_min"), getattr(settings, f"{end}_max")
            if (low if least is None else max(low, least)) > (high if most is None else min(high, most)):
                raise InputError(f"Settings: {end}_min and {end}_max leave nothing of {span}")
        if settings.base is not None and settings.base >= max(y for _, y in self.ground):
            raise InputError(f"Settings: base is an elevation, and {settings.base:g} is not below any of the ground")
