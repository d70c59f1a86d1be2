"""Impenetrable soil: the part that is a firm base, and the corners of the rest.

`left` and `right` hold the top of each layer and then the base. `firm` marks the impenetrable layers of each strip.
"""

import numpy as np
from numpy.typing import NDArray

from xlslope.stability.kernels.layout import Array

Flags = NDArray[np.bool_]
# A strip, and the heights of the top and the bottom at its left and at its right.
Block = tuple[int, float, float, float, float]


def _blocks(left: Array, right: Array, firm: Flags, hair: float) -> list[list[Block]]:
    """Each strip's unbroken thicknesses of impenetrable soil, from the top down. The last layer has no bottom."""
    low_left, low_right = (np.vstack((h[1:-1], np.full(h.shape[1], -np.inf))) for h in (left, right))
    strips, rows = np.nonzero((firm & (left[:-1] + right[:-1] - low_left - low_right > hair)).T)
    blocks: list[list[Block]] = [[] for _ in range(left.shape[1])]
    heights = (h[rows, strips].tolist() for h in (left, right, low_left, low_right))
    for strip, top_left, top_right, *bottom in zip(strips.tolist(), *heights, strict=True):
        own = blocks[strip]
        if own and sum(own[-1][3:]) - top_left - top_right <= hair:
            top_left, top_right = own.pop()[1:3]
        own.append((strip, top_left, top_right, bottom[0], bottom[1]))
    return blocks


def _across(blocks: list[list[Block]], hair: float) -> list[list[Block]]:
    """The highest chain of blocks, one in each strip, that joins the section's two ends. Empty if there is none."""

    def touch(a: Block, b: Block) -> bool:
        return min(a[2], b[1]) >= max(a[4], b[3]) - hair

    reached = [blocks[0]]
    for own in blocks[1:]:
        reached.append([b for b in own if any(touch(a, b) for a in reached[-1])])
    for strip in range(len(blocks) - 2, -1, -1):
        reached[strip] = [a for a in reached[strip] if any(touch(a, b) for b in reached[strip + 1])]
    return [own[:1] for own in reached]


def _corners(edges: Array, blocks: list[list[Block]], left: Array, right: Array, hair: float) -> Array:
    """`left` and `right` are the base's."""
    found = []
    for edge in range(1, len(blocks)):
        # On each side: the top, the bottom, and the rate at which the bottom rises away from the edge.
        before, after = edges[edge] - edges[edge - 1], edges[edge + 1] - edges[edge]
        sides = [(b[2], b[4], (b[3] - b[4]) / before) for b in blocks[edge - 1]]
        sides += [(b[1], b[3], (b[4] - b[3]) / after) for b in blocks[edge]]
        last = np.inf
        for y in sorted((bottom for _, bottom, _ in sides), reverse=True):
            rises = [rise for _, bottom, rise in sides if abs(bottom - y) <= hair]
            covered = any(bottom < y - hair <= top for top, bottom, _ in sides)
            convex = len(rises) == 1 or sum(rises) * min(before, after) > hair
            if convex and not covered and max(right[edge - 1], left[edge]) + hair < y < last - hair:
                found.append((edges[edge], y))
                last = y
    return np.array(found).reshape(-1, 2)


def raise_base(edges: Array, left: Array, right: Array, firm: Flags, hair: float) -> Array:
    """Raise the base over what stands on it or crosses the section. Returns the lower convex corners of the rest."""
    blocks = _blocks(left, right, firm, hair)
    for strip, barrier in enumerate(_across(blocks, hair)):
        base, bodies = (left[-1, strip], right[-1, strip]), []
        for block in reversed(blocks[strip]):
            if block not in barrier and sum(block[3:]) > sum(base) + hair:
                bodies.append(block)
            elif sum(block[1:3]) > sum(base):
                base, bodies = block[1:3], []
        (left[-1, strip], right[-1, strip]), blocks[strip] = base, bodies
    return _corners(edges, blocks, left[-1], right[-1], hair) if any(blocks) else np.empty((0, 2))
