"""The water line as the engineer meant it, and where it makes ponds. Heights are those of `strips`."""

import numpy as np
from numpy.typing import NDArray

from xlslope.stability.kernels import layout as L
from xlslope.stability.kernels.layout import Array

# Shares of the section's size: a sheet of water this thin against a face, or this shallow, is a slip of the pen.
THINNEST_POND = 0.01
STEEP_FACE = 5.0


def keep_extension_dry(heights: Array, ground: Array, water: Array, edges: Array, size: float) -> None:
    """A water line that ends in the ground is carried on level, but never as a pond that nobody drew."""
    middle = 0.5 * (edges[1:] + edges[:-1])
    for (x, y), beyond in ((water[0], middle < water[0, 0]), (water[-1], middle > water[-1, 0])):
        surface = max(np.interp([x - 2e-3 * size, x + 2e-3 * size], *ground.T))
        if y <= surface + 2e-3 * size:
            heights[-1, beyond] = np.minimum(heights[-1, beyond], heights[0, beyond])


def runs(flags: NDArray[np.bool_]) -> list[tuple[int, int]]:
    """The start and end of each run of true flags."""
    changes = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return list(zip(changes[::2], changes[1::2], strict=True))


def settle_on_faces(edges: Array, left: Array, right: Array, size: float) -> None:
    """At a wall, the ground and the line seldom step at the very same x. The water outside is what wets the wall."""
    thin = THINNEST_POND * size
    narrow = edges[1:] - edges[:-1] < thin
    for start, end in runs(narrow) if narrow.any() else ():
        if start == 0 or end == len(narrow) or (width := edges[end] - edges[start]) >= thin:
            continue
        rise = left[0, end] - right[0, start - 1]
        if abs(rise) > STEEP_FACE * width:
            outside, share = right[-1, start - 1] if rise > 0 else left[-1, end], min(2 - 2 * width / thin, 1.0)
            for heights in (left, right):
                heights[-1, start:end] += share * (outside - heights[-1, start:end])


def ponds(left: Array, right: Array, size: float) -> Array:
    """For each strip, the level of the pond that can spread over it, and the share of a shift by which that rises.

    A pond spreads up to the highest ground before the next one. Elsewhere a shifted line stops at the ground.
    """
    depths = np.maximum(left[-1] - left[0], right[-1] - right[0])
    table = np.zeros((len(depths), 2))
    if depths.max() <= 100 * L.HAIR * size:
        return table
    found, crests = runs(depths > 100 * L.HAIR * size), left[0] + right[0]
    for number, (start, end) in enumerate(found):
        before = found[number - 1][1] if number else 0
        after = found[number + 1][0] if number + 1 < len(found) else len(depths)
        share = min(depths[start:end].max() / (THINNEST_POND * size), 1.0)
        banks = [(start, end, -L.NO_WATER)]
        if before < start:
            banks.append((start - 1 - int(crests[before:start][::-1].argmax()), start, left[-1, start]))
        if end < after:
            banks.append((end, end + 1 + int(crests[end:after].argmax()), right[-1, end - 1]))
        for low, high, shore in banks:
            bank = table[low:high]
            # Where two ponds reach one crest, the higher counts.
            bank[(bank[:, 1] == 0) | (bank[:, 0] < shore)] = shore, share
    return table
