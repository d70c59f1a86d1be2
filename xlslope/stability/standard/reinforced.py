"""The least strength and length of evenly spaced reinforcement in a simple slope (Javankhoshdel, 2016, chapter 4)."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from xlslope import limits
from xlslope.errors import AnalysisError, require_range
from xlslope.stability.analysis import critical_slide
from xlslope.stability.compiled.model import Model
from xlslope.stability.section import Reinforcement, Section
from xlslope.stability.standard.simple import face_run, simple_slope

LAYER_NAME = "grid"
LONGEST = 6.0  # over the height
PRECISION = 1e-3


@dataclass(frozen=True)
class ReinforcedSlope:
    """Each layer lies at the middle of its lift. Slides start behind the crest and leave at or beyond the toe."""

    height: float
    angle: float
    gamma: float
    c: float
    phi: float
    layers: int
    ci: float | None = None

    def __post_init__(self) -> None:
        require_range("layers", self.layers, at_least=1, at_most=limits.MAX_REINFORCEMENT)

    @property
    def levels(self) -> list[float]:
        return [(number + 0.5) * self.height / self.layers for number in range(self.layers)]

    def section(self, strength: float, length: float) -> Section:
        bare = simple_slope(self.height, self.angle, self.gamma, self.c, self.phi)
        run = face_run(self.height, self.angle)
        faces = [(y, y * run / self.height) for y in self.levels] if length else []
        layers = tuple(Reinforcement(LAYER_NAME, y, x, x + length, strength, self.ci) for y, x in faces)
        # On a vertical face x cannot tell the toe from the crest.
        lean = max(run, 1e-6 * self.height)
        ground = (*bare.ground[:2], (lean, self.height), bare.ground[3])
        settings = replace(bare.settings, exit_max=0.0, entry_min=lean)
        return replace(bare, ground=ground, reinforcement=layers, settings=settings)

    def fs(self, strength: float, length: float) -> float:
        return _least_fs(self.section(strength, length))

    def face_fs(self, strength: float, length: float) -> float:
        """With no limits on the surface, which lets a slide pass between two layers."""
        section = self.section(strength, length)
        return _least_fs(
            replace(section, settings=replace(section.settings, exit_max=None, entry_min=None, min_depth=0.0))
        )


def _least_fs(section: Section) -> float:
    model = Model(section)
    return critical_slide(model, model.properties, "bishop", "circular")[0].fs


def _least(reaches: Callable[[float], bool], high: float) -> float:
    """Bisect, and return the side that is safe."""
    low, floor = 0.0, 1e-6 * high
    while high - low > PRECISION * high and high > floor:
        middle = 0.5 * (low + high)
        low, high = (low, middle) if reaches(middle) else (middle, high)
    return high


def least_reinforcement(slope: ReinforcedSlope, target: float) -> tuple[float, float]:
    """The least strength at which long layers reach the target, and the least length at which that strength does."""
    require_range("fs", target, above=0, at_most=100)
    if slope.fs(0, 0) >= target:
        return 0.0, 0.0
    longest, enough = LONGEST * slope.height, 0.05 * target * slope.gamma * slope.height**2 / slope.layers
    for _ in range(6):
        if (reached := slope.fs(enough, longest)) >= target:
            break
        enough *= 4
    else:
        raise AnalysisError(
            f"no reinforcement reaches FS = {target:g}. Very strong layers {LONGEST:g} heights long give "
            f"{reached:.3f}, as the slide passes round them or pulls them out"
        )
    # The margin keeps the search's own scatter from deciding the length.
    strength = _least(lambda value: slope.fs(value, longest) >= target, enough) * (1 + PRECISION)
    return strength, _least(lambda value: slope.fs(strength, value) >= target, longest)
