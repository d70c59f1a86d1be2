"""What drives a slide and what resists it, as an LRFD check counts them.

On a circle these are moments about the centre. Janbu's method balances no moments and a polyline has no centre, so
there they are horizontal forces. Those are nil under level ground, whatever the surface, and need no moment point.
"""

from xlslope.stability.result import Moments, Result, horizontal_drive


def by_moments(result: Result) -> bool:
    return result.slide.circular and result.method != "janbu"


def balance_of(result: Result) -> Moments:
    """The resistance is FS times the drive, in either kind."""
    if by_moments(result):
        return result.moments
    driving, live = horizontal_drive(result.slide, result.forces)
    return Moments(result.fs * driving, driving - live, live)
