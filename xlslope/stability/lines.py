"""Lines of a section, as points from left to right."""

from itertools import pairwise

from xlslope import limits
from xlslope.errors import InputError

Point = tuple[float, float]
Line = tuple[Point, ...]


def left_to_right(points: Line) -> Line:
    """The line with x rising and repeated points dropped. A repeated x is a vertical step."""
    line = [(float(x), float(y)) for x, y in points]
    for x, y in line:
        if not (abs(x) <= limits.MAX_MAGNITUDE and abs(y) <= limits.MAX_MAGNITUDE):
            raise InputError(f"the point ({x:g}, {y:g}) is not a usable coordinate")
    heading = next((b[0] - a[0] for a, b in pairwise(line) if b[0] != a[0]), 1.0)
    kept = line[:1]
    for number, (x, y) in enumerate(line[1:], start=2):
        last_x, last_y = kept[-1]
        if (x, y) == kept[-1]:
            continue
        folds = len(kept) > 1 and x == last_x == kept[-2][0] and (y - last_y) * (last_y - kept[-2][1]) < 0
        if folds or (x - last_x) * heading < 0:
            raise InputError(f"the line doubles back at point {number} ({x:.10g}, {y:.10g})")
        kept.append((x, y))
    return tuple(kept if heading > 0 else kept[::-1])
