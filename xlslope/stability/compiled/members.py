"""Supports and line loads, placed on the ground. Coordinates are the model's own."""

from itertools import pairwise

import numpy as np

from xlslope.errors import InputError
from xlslope.stability.kernels.layout import Array
from xlslope.stability.section import Support

# A head may stand this far off the ground, as on a facing: a share of the section's size, or of the member's length.
OF_SIZE, OF_LENGTH = 0.03, 0.05


def top_at(ground: Array, x: float, reach: float = 0.0) -> float:
    """The ground at x; the higher side of a step within `reach`."""
    near = ground[np.abs(ground[:, 0] - x) <= reach, 1]
    return float(near.max(initial=np.interp(x, *ground.T)))


def nearest(ground: Array, point: Array) -> tuple[float, int, float]:
    """The distance to the ground line, the nearest segment, and the share of the way along it."""
    start, step = ground[:-1], np.diff(ground, axis=0)
    share = np.clip(((point - start) * step).sum(axis=1) / (step * step).sum(axis=1), 0, 1)
    gaps = np.hypot(*(start + share[:, None] * step - point).T)
    segment = int(gaps.argmin())
    return float(gaps[segment]), segment, float(share[segment])


def _buried(ground: Array, head: Array, end: Array, hair: float) -> list[tuple[float, float, bool]]:
    """The member's stretches, as shares of its length, and whether each is underground."""
    axis, start, step = end - head, ground[:-1] - head, np.diff(ground, axis=0)
    with np.errstate(all="ignore"):
        turn = axis[0] * step[:, 1] - axis[1] * step[:, 0]
        along = (start[:, 0] * step[:, 1] - start[:, 1] * step[:, 0]) / turn
        on_ground = (start[:, 0] * axis[1] - start[:, 1] * axis[0]) / turn
    cuts = np.union1d([0.0, 1.0], along[(along > 0) & (along < 1) & (np.abs(on_ground - 0.5) <= 0.5 + 1e-9)]).tolist()
    middles = [(a, b, *(head + 0.5 * (a + b) * axis)) for a, b in pairwise(cuts)]
    return [(a, b, y <= top_at(ground, x, hair) + hair) for a, b, x, y in middles]


def placed(support: Support, number: int, ground: Array, origin: Array, size: float) -> tuple[Array, Array]:
    """Its head and its far end. What stands out of the ground at the head is cut off."""
    head, end = np.array([[support.x1, support.y1], [support.x2, support.y2]]) - origin
    place = f"Supports, row {number + 1} ('{support.name}')"
    stretches, near = _buried(ground, head, end, 1e-7 * size), max(OF_SIZE * size, OF_LENGTH * support.length)
    inside = [(a, b) for a, b, buried in stretches if buried and (b - a) * support.length > 1e-3 * size]
    ends = f"from ({support.x1:.10g}, {support.y1:.10g}) to ({support.x2:.10g}, {support.y2:.10g})"
    if max(head[0], end[0]) < 0 or min(head[0], end[0]) > ground[-1, 0]:
        raise InputError(f"{place}: the {support.type} {ends} lies outside the section")
    if not inside:
        raise InputError(f"{place}: the {support.type} {ends} is in the air")
    head_gap, end_gap = nearest(ground, head)[0], nearest(ground, end)[0]
    if support.type != "pile" and end_gap < 0.1 * near < near < head_gap and stretches[0][2]:
        raise InputError(f"{place}: x1, y1 is the head, but is buried, and x2, y2 is on the ground. Swap the two ends")
    # A tie through an embankment ends on its other face.
    if not stretches[-1][2] and end_gap > near:
        raise InputError(f"{place}: the far end ({support.x2:.10g}, {support.y2:.10g}) is in the air")
    if support.type != "pile" and inside[0][0] > 0 and not stretches[0][2] and head_gap > near:
        raise InputError(f"{place}: the head ({support.x1:.10g}, {support.y1:.10g}) is in the air. Put it on the face")
    return head + inside[0][0] * (end - head), head + inside[-1][1] * (end - head)
