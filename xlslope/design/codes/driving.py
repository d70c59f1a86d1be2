"""What drives a slide and what resists it, as an LRFD check counts them.

On a circle these are moments about the centre. Janbu's method balances no moments and a polyline has no centre, so
there they are horizontal forces. Those are nil under level ground, whatever the surface, and need no moment point.
"""

from xlslope.stability.compiled.model import Model, Slide
from xlslope.stability.kernels import layout as L
from xlslope.stability.kernels.layout import Array
from xlslope.stability.results.result import Moments, Result


def by_moments(result: Result) -> bool:
    return result.slide.circular and result.method != "janbu"


def horizontal_drive(model: Model, slide: Slide, forces: Array) -> tuple[float, float]:
    """Σ(V·tan α + H), and the live loads' part of it."""
    gradients, forces = slide.cut[L.SIN, : slide.count] / slide.cut[L.COS, : slide.count], forces[:, : slide.count]
    held = forces[L.TIE].sum() if model.section.settings.active_reinforcement else 0.0
    return float(forces[L.VERTICAL] @ gradients + forces[L.PUSH].sum() - held), float(forces[L.LIVE] @ gradients)


def balance_of(result: Result) -> Moments:
    """The resistance is FS times the drive, in either kind."""
    if by_moments(result):
        return result.moments
    driving, live = horizontal_drive(result.model, result.slide, result.forces)
    return Moments(result.fs * driving, driving - live, live)
