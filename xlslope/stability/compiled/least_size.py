"""The least size of a searched slide, where no `min_depth` is typed. `kernels.slivers` applies it.

At a load's edge, or in a face with no cohesion, FS falls or stays level as a slide shrinks to nothing. So a slide
must be wide, and either deep or high, beside the face it lies in. That being high is enough keeps the skin slide of
a sand slope exact. It is not enough under a load's edge, as a thin skin is no match for any load. Each face has its
own scale, so that a cut at the foot of a hill is not lost beside the hill.
"""

import math
from itertools import pairwise

from xlslope.stability.lines import main_corners

# Of the relief: a bend smaller than the first does not end a face, and a face lower than the second has no scale.
SMALLEST_BEND, LOWEST_FACE = 0.02, 0.05


def faces(ground: list[list[float]], distance: list[float]) -> list[tuple[float, float, float]]:
    """The height of each face, lowest first, with its start and end along the ground.

    A face is a straight stretch of the ground that is steeper than those beside it.
    """
    relief = max(y for _, y in ground)
    stretches = list(pairwise(main_corners(ground, SMALLEST_BEND * relief)))
    angles = [math.atan2(ground[b][1] - ground[a][1], ground[b][0] - ground[a][0]) for a, b in stretches]
    found = []
    for number, ((a, b), angle) in enumerate(zip(stretches, angles, strict=True)):
        height, beside = abs(ground[b][1] - ground[a][1]), angles[max(number - 1, 0) : number + 2]
        if height > LOWEST_FACE * relief and angle == (max(beside) if angle > 0 else min(beside)):
            found.append((height, distance[a], distance[b]))
    return sorted(found)
