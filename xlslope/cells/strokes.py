"""Shapes for a chart's series, which has a fixed number of points and cannot lift its pen."""

import numpy as np

from xlslope.stability.kernels.layout import Array

_LINK_POINTS = 6


def thinned(line: Array, rows: int) -> Array:
    """At most `rows` points, without those that matter least to the shape."""
    while len(line) > rows:
        before, after = line[1:-1] - line[:-2], line[2:] - line[1:-1]
        area = np.abs(before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0])
        # Alternate points only, so that two neighbours never go on each other's account.
        pool = np.arange(len(area))[:: 2 if len(line) > rows + 20 else 1]
        dropped = max((len(line) - rows) // 6, 1)
        line = np.delete(line, 1 + pool[np.argsort(area[pool], kind="stable")[:dropped]], axis=0)
    return line


def fitted(line: Array, rows: int) -> Array:
    """Exactly `rows` points: a short line repeats its last."""
    line = thinned(line, rows)
    return np.vstack((line, np.repeat(line[-1:], rows - len(line), axis=0)))


def _sideways(start: Array, end: Array) -> Array:
    return (end - start)[::-1] * (-1.0, 1.0)


def boxed(head: Array, part: Array, width: float) -> Array:
    """Out from the head and back, with a box round the far `part`."""
    start, end = part
    side = _sideways(start, end) * 0.5 * width / np.hypot(*(end - start))
    return np.array([head, start, start + side, end + side, end - side, start - side, start, head])


def arrow(tip: Array, tail: Array, from_tip: bool) -> Array:
    """It begins and ends at the tip, or else at the tail."""
    neck, side = tip + 0.25 * (tail - tip), 0.08 * _sideways(tip, tail)
    head = [tip, neck + side, neck - side, tip]
    return np.array([*head, tail, tip] if from_tip else [tail, *head, tail])


def nearest(ground: Array, point: Array) -> tuple[float, float]:
    """The place on the ground, counted in its segments, and the point's distance from it."""
    steps, offsets = np.diff(ground, axis=0), point - ground[:-1]
    shares = np.clip((offsets * steps).sum(axis=1) / np.maximum((steps**2).sum(axis=1), 1e-300), 0, 1)
    gaps = np.hypot(*(offsets - shares[:, None] * steps).T)
    return float(gaps.argmin() + shares[gaps.argmin()]), float(gaps.min())


def joined(shapes: list[Array], ground: Array, reach: float, rows: int) -> list[Array]:
    """As few strokes as hold the shapes. The pen passes along the ground, whose own line hides it.

    A shape that begins further than `reach` from the ground has a stroke to itself.
    """
    places = [(*nearest(ground, shape[0]), shape) for shape in shapes]
    strokes: list[Array] = []
    pen = 0.0
    for place, _, shape in sorted((found for found in places if found[1] <= reach), key=lambda found: found[0]):
        passed = ground[int(min(pen, place)) + 1 : int(max(pen, place)) + 1][:: 1 if place >= pen else -1]
        link = thinned(np.vstack((strokes[-1][-1], passed, shape[0])), _LINK_POINTS)[1:-1] if strokes else passed
        if strokes and len(strokes[-1]) + len(link) + len(shape) <= rows:
            strokes[-1] = np.vstack((strokes[-1], link, shape))
        else:
            strokes.append(shape)
        pen = nearest(ground, shape[-1])[0]
    return strokes + [shape for _, gap, shape in places if gap > reach]
