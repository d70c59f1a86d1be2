"""What drives a slide and what resists it, as an LRFD check counts them.

On a circle these are moments about the centre. Some methods balance no moments and a polyline has no centre, so
there they are horizontal forces. Those are nil under level ground, whatever the surface, and need no moment point.
"""

from xlslope.stability.kernels import layout as L
from xlslope.stability.result import Moments, Result, horizontal_drive
from xlslope.stability.surfaces import BY_FORCES


def by_moments(result: Result) -> bool:
    return result.slide.circular and result.method not in BY_FORCES


def balance_of(result: Result) -> Moments:
    """The resistance is FS times the drive, in either kind."""
    if by_moments(result):
        return result.moments
    driving, live = horizontal_drive(result.slide, result.forces)
    return Moments(result.fs * driving, driving - live, live)


def held_by_supports(result: Result) -> float:
    """What active supports, and any active reinforcement beside them, have taken off the dead drive."""
    if not any(support.application == "active" for support in result.section.supports):
        return 0.0
    cut, count = result.slide.cut, result.slide.count
    held, down, moment = result.forces[[L.HELD, L.HELD_DOWN, L.HELD_MOMENT], :count]
    if not by_moments(result):
        return max(float(held.sum() - down @ (cut[L.SIN, :count] / cut[L.COS, :count])), 0.0)
    across, below = cut[L.X, :count] - cut[L.HEAD, L.CENTRE_X], cut[L.HEAD, L.CENTRE_Y] - cut[L.Y, :count]
    return max(float(held @ below - moment.sum() - down @ across), 0.0)
