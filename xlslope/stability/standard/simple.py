"""The one-soil slope of the stability charts, as a section."""

import math

from xlslope.errors import require_range
from xlslope.stability.section import Load, Section, Settings, Soil

SOIL_NAME = "soil"
LOAD_NAME = "surcharge"


def face_run(height: float, angle: float) -> float:
    return 0.0 if angle == 90 else height / math.tan(math.radians(angle))


def simple_slope(
    height: float,
    angle: float,
    gamma: float,
    c: float,
    phi: float,
    depth: float | None = None,
    q: float = 0.0,
    ru: float = 0.0,
    kh: float = 0.0,
    min_depth: float | None = None,
) -> Section:
    """A slope that rises to the right from a toe at the origin, on a firm base `depth` below the toe."""
    require_range("height", height, above=0)
    require_range("angle", angle, at_least=0.1, at_most=90)
    depth = 2 * height if depth is None else depth
    require_range("depth", depth, at_least=0, at_most=1000 * height)
    run = face_run(height, angle)
    # Wide enough for the deepest circle; shaking draws slides further behind the crest.
    flat = (2.5 + 10 * kh) * (height + depth)
    return Section(
        ground=((-flat, 0.0), (0.0, 0.0), (run, height), (run + flat, height)),
        soils=(Soil(SOIL_NAME, gamma, c, phi, ru),),
        loads=(Load(LOAD_NAME, run, run + flat, q),),
        settings=Settings(base=0.0 - depth, kh=kh, min_depth=min_depth),
    )
