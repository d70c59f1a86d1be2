"""Follow each boundary between soils from strip to strip, and give it a row of the stack."""

import heapq
import math
from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from xlslope.stability.kernels.layout import Array, Indices

# Boundaries share a row only where the line that joins them is gentle. Steeper joins serve to keep the rows few.
JOINS = (0.1, 1.0, math.inf)
FEW_ROWS = 16
_MOST_CHOICES = 100


@dataclass(frozen=True)
class Boundaries:
    """Their pieces, strip by strip and from the top down, with the soils on both sides."""

    edges: Array
    strip: Indices
    left: Array
    right: Array
    above: Indices
    below: Indices


def _at_junction(found: Boundaries, ending: list[int], starting: list[int]) -> list[tuple[int, int]]:
    """Of the pieces that meet at a point, those between the same soils go on, and then the straightest."""
    count = min(len(ending), len(starting))
    if len(ending) == len(starting) or math.comb(max(len(ending), len(starting)), count) > _MOST_CHOICES:
        return list(zip(ending, starting, strict=False))

    def angle(piece: int) -> float:
        strip = found.strip[piece]
        return math.atan2(found.right[piece] - found.left[piece], found.edges[strip + 1] - found.edges[strip])

    def likeness(a: int, b: int) -> float:
        same = int(found.above[a] == found.above[b]) + int(found.below[a] == found.below[b])
        return same - abs(angle(a) - angle(b)) / math.pi

    choices = [list(zip(a, b, strict=True)) for a in combinations(ending, count) for b in combinations(starting, count)]
    return max(choices, key=lambda pairs: sum(likeness(a, b) for a, b in pairs))


def _links(found: Boundaries, before: range, after: range, hair: float) -> list[tuple[int, int]]:
    """Pieces that go on across one edge: at one height, or by a vertical step between the same two soils."""
    heights = [*found.right[before.start : before.stop].tolist(), *found.left[after.start : after.stop].tolist()]
    groups: list[tuple[list[int], list[int]]] = []
    last = math.inf
    for y, piece in sorted(zip(heights, (*before, *after), strict=True), reverse=True):
        if last - y > hair:
            groups.append(([], []))
        groups[-1][piece >= after.start].append(piece)
        last = y
    links: list[tuple[int, int]] = []
    loose = None
    for ending, starting in groups:
        ending.sort()
        starting.sort()
        if loose is not None and (other := starting if loose < after.start else ending):
            first = other[0]
            if (found.above[loose], found.below[loose]) == (found.above[first], found.below[first]):
                links.append((min(loose, other.pop(0)), max(loose, first)))
        pairs = _at_junction(found, ending, starting) if ending and starting else []
        links += pairs
        lowest = [side[-1] for side in (ending, starting) if side and not (pairs and side[-1] in pairs[-1])]
        loose = lowest[0] if lowest else None
    return links


def _chains(found: Boundaries, hair: float) -> Indices:
    """A number for each piece, which it shares with the rest of its boundary."""
    count = len(found.edges) - 1
    starts = np.searchsorted(found.strip, np.arange(count + 1))
    counts = np.diff(starts)
    # At most edges, every piece simply goes on.
    twin = np.maximum(np.arange(len(found.strip)) - counts[found.strip - 1], 0)
    moved = np.bincount(found.strip, np.abs(found.left - found.right[twin]) > hair, count)
    plain = ((moved == 0) & (np.diff(counts, prepend=-1) == 0)).tolist()
    chain, bounds = np.arange(len(found.strip)), starts.tolist()
    for strip in range(1, count):
        first, middle, last = bounds[strip - 1 : strip + 2]
        if plain[strip]:
            chain[middle:last] = chain[first:middle]
        elif links := _links(found, range(first, middle), range(middle, last), hair):
            earlier, later = np.array(links).T
            chain[later] = chain[earlier]
    return np.unique(chain, return_inverse=True)[1]


def _from_the_top(under: dict[int, list[int]], levels: list[float]) -> list[int]:
    """Each chain after all that lie over it, and otherwise the highest first."""
    waiting = np.bincount([chain for chains in under.values() for chain in chains], minlength=len(levels)).tolist()
    ready = sorted((-level, chain) for chain, level in enumerate(levels) if not waiting[chain])
    order = []
    while ready:
        order.append(heapq.heappop(ready)[1])
        for chain in under[order[-1]]:
            waiting[chain] -= 1
            if not waiting[chain]:
                heapq.heappush(ready, (-levels[chain], chain))
    return order


def _packed(order: list[int], under: dict[int, list[int]], ends: list[list[float]], steepest: float) -> list[int]:
    def gentle(a: int, b: int) -> bool:
        (_, _, x1, y1), (x2, y2, _, _) = sorted((ends[a], ends[b]))
        return math.atan2(abs(y2 - y1), x2 - x1) <= math.atan(steepest)

    members: list[list[int]] = []
    rows = [0] * len(ends)
    for chain in order:
        free = range(rows[chain], len(members))
        rows[chain] = next((r for r in free if all(gentle(chain, other) for other in members[r])), len(members))
        if rows[chain] == len(members):
            members.append([])
        members[rows[chain]].append(chain)
        for lower in under[chain]:
            rows[lower] = max(rows[lower], rows[chain] + 1)
    return rows


def rows_of(found: Boundaries, hair: float) -> Indices:
    """The row of each piece, from 0. In every strip the rows run from the top down."""
    if not len(found.strip):
        return found.strip
    chain = _chains(found, hair)
    count, widths = int(chain.max()) + 1, np.diff(found.edges)[found.strip]
    under = defaultdict(list)
    for pair in np.unique((chain[:-1] * count + chain[1:])[found.strip[1:] == found.strip[:-1]]).tolist():
        under[pair // count].append(pair % count)
    levels = np.bincount(chain, widths * (found.left + found.right)) / np.bincount(chain, widths)
    order = _from_the_top(under, levels.tolist())
    first, last = np.unique(chain, return_index=True)[1], len(chain) - 1 - np.unique(chain[::-1], return_index=True)[1]
    ends = (found.edges[found.strip[first]], found.left[first], found.edges[found.strip[last] + 1], found.right[last])
    for steepest in JOINS:
        rows = _packed(order, under, np.column_stack(ends).tolist(), steepest)
        if max(rows) < FEW_ROWS:
            break
    return np.array(rows)[chain]
