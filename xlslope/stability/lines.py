"""Lines of a section, as points from left to right."""

import heapq
import math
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


def main_corners(points: list[list[float]], tolerance: float, most: int = 200) -> list[int]:
    """The vertices that matter most to a line's shape (Douglas and Peucker's rule, largest offset first)."""
    corners, queue = [0, len(points) - 1], list[tuple[float, int, int, int]]()

    def offer(start: int, end: int) -> None:
        if end - start > 1:
            (x1, y1), (x2, y2) = points[start], points[end]
            offsets = [abs((x - x1) * (y2 - y1) - (y - y1) * (x2 - x1)) for x, y in points[start + 1 : end]]
            if (offset := max(offsets) / math.hypot(x2 - x1, y2 - y1)) > tolerance:
                heapq.heappush(queue, (-offset, start + 1 + offsets.index(max(offsets)), start, end))

    offer(*corners)
    while queue and len(corners) < most:
        _, vertex, start, end = heapq.heappop(queue)
        corners.append(vertex)
        offer(start, vertex)
        offer(vertex, end)
    return sorted(corners)
