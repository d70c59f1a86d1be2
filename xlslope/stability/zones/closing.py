"""Close the hairline gaps and overlaps that rounded coordinates leave between regions.

Each ring is drawn onto the lines and rings before it. Nothing moves across another boundary, so a seam or a sheet
that is drawn thinner than a hairline stays.
"""

import numpy as np
import shapely

from xlslope import limits
from xlslope.stability.kernels.layout import Array, Indices
from xlslope.stability.zones.sweep import sides_of

# No corner moves by more than this share of its region's mean thickness.
_OF_THICKNESS = 0.3


def _apart(a: Array, b: Array) -> Array:
    return np.hypot(*(a - b).T)


def _foot(points: Array, sides: Array) -> tuple[Array, Array]:
    """The nearest point of each side, and its share of the way along."""
    start, run = sides[:, 0], sides[:, 1] - sides[:, 0]
    share = np.clip(((points - start) * run).sum(axis=1) / np.maximum((run * run).sum(axis=1), 1e-300), 0.0, 1.0)
    return start + share[:, None] * run, share


def _nearest(tree: shapely.STRtree, points: Array, reach: float) -> Indices:
    """The points that have something within reach, and the nearest such thing."""
    return tree.query_nearest(shapely.points(points), max_distance=reach, all_matches=False)


def _onto(ring: Array, sides: Array, tree: shapely.STRtree, reach: float, hair: float) -> Array:
    """Each corner goes to the nearest side, and along that to a corner if one is near."""
    corner, side = _nearest(tree, ring, reach)
    targets = _foot(ring[corner], sides[side])[0]
    near, other = np.repeat(tree.query(shapely.points(targets), "dwithin", reach), 2, axis=1)
    ends = sides[other, np.arange(len(other)) % 2]
    distance = _apart(ends, targets[near])
    along = (distance <= reach) & (_apart(ends, _foot(ends, sides[side[near]])[0]) <= hair)
    order = np.flatnonzero(along)[np.argsort(distance[along], kind="stable")]
    found, best = np.unique(near[order], return_index=True)
    targets[found] = ends[order[best]]

    move = _apart(targets, ring[corner])
    moving = move > hair
    if moving.any():
        # A far side of the ring itself that is nearer to the target would be crossed or met.
        own = shapely.STRtree(shapely.linestrings(sides_of(ring)))
        near, other = own.query(shapely.points(targets), "dwithin", 0.99 * move)
        moving[near[(corner[near] - other) % len(ring) > 1]] = False
    moved = ring.copy()
    moved[corner[moving]] = targets[moving]
    return moved


def _through(ring: Array, sides: Array, tree: shapely.STRtree, reach: float, hair: float) -> Array:
    """Each side is led through the corners that it just misses."""
    own, corners = sides_of(ring), sides.reshape(-1, 2)
    corners = corners[((corners >= ring.min(axis=0) - reach) & (corners <= ring.max(axis=0) + reach)).all(axis=1)]
    corners = np.unique(corners, axis=0)
    corner, side = _nearest(shapely.STRtree(shapely.linestrings(own)), corners, reach)
    feet, share = _foot(corners[corner], own[side])
    missed = _apart(feet, corners[corner])
    taken = np.minimum(_apart(feet, own[side, 0]), _apart(feet, own[side, 1])) > np.maximum(missed, hair)
    # A side that is much nearer to a line that does not lead to the corner belongs to that line.
    near, other = tree.query(shapely.points(feet), "dwithin", 0.5 * missed)
    sought = corners[corner[near]]
    taken[near[_apart(sought, _foot(sought, sides[other])[0]) > hair]] = False
    taken |= (missed <= hair) & (share > 0) & (share < 1)
    taken &= np.isin(side, side[taken & (missed > hair)])
    places = np.concatenate((np.arange(len(ring)), (side + share)[taken]))
    return np.concatenate((ring, corners[corner[taken]]))[np.argsort(places, kind="stable")]


def closed(rings: list[Array], lines: list[Array], ends: tuple[float, float], gap: float, hair: float) -> list[Array]:
    """`lines` do not move, nor do the section's `ends`."""
    sides = np.concatenate([np.empty((0, 2, 2)), *(sides_of(line)[:-1] for line in lines)])
    placed, done = shapely.linestrings(sides), []
    for ring in rings:
        limits.check_time()
        polygon = shapely.Polygon(ring)
        reach = max(min(gap, _OF_THICKNESS * 2 * polygon.area / polygon.length), hair)
        ring = ring.copy()
        for end in ends:
            ring[np.abs(ring[:, 0] - end) <= reach, 0] = end
        if len(sides):
            tree = shapely.STRtree(placed)
            ring = _through(_onto(ring, sides, tree, reach, hair), sides, tree, reach, hair)
        done.append(ring)
        own = sides_of(ring)
        sides, placed = np.concatenate((sides, own)), np.concatenate((placed, shapely.linestrings(own)))
    return done
