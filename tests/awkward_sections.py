"""Made-up sections, each of which sets a trap for a search or for a surface that is typed back in."""

from dataclasses import replace

from xlslope.stability.section import Load, Reinforcement, Section, Settings, Soil
from xlslope.stability.surfaces import Polyline


def level(y):
    return ((0, y),)


def with_settings(section, **settings):
    return replace(section, settings=replace(section.settings, **settings))


def plain(ground, gamma, c, phi, water=(), loads=(), **settings):
    return Section(ground, [Soil("soil", gamma, c, phi)], water, loads, settings=Settings(**settings))


def landfill(ground, waste, liner, subgrade, line, thickness):
    below = tuple((x, round(y - thickness, 2)) for x, y in line)
    soils = [Soil("waste", *waste), Soil("liner", *liner, top=line), Soil("subgrade", *subgrade, top=below)]
    return Section(ground, soils, settings=Settings(base=-10))


TOE_CIRCLE = plain(((0, 8), (15, 8), (25, 22), (40, 22)), 24, 20, 30, base=0)
EMBANKMENT = Section(
    ((0, 0), (20, 0), (25.85, 3.9), (41.85, 3.9), (47.7, 0), (67.7, 0)),
    [
        Soil("fill", 20.9, 2, 32.3),
        Soil("crust", 17.5, 44, 0, top=level(0)),
        Soil("soft", 16.4, 25.9, 0, top=level(-0.9)),
        Soil("sand", 20, 0, 35, top=level(-4.2)),
    ],
    level(-1.1),
    [Load("traffic", 26.85, 40.85, 20, live=True)],
    settings=Settings(base=-8.2),
)
LINER = landfill(
    ((0, 0), (20, 0), (94.9, 21.4), (151, 21.4)),
    *((10.9, 5.4, 28.8), (18, 0, 9.9), (20, 26.6, 33.4)),
    ((0, 0), (20, 0), (57, 0.74), (118.98, 21.4), (151, 21.4)),
    0.5,
)
LINER_SURFACE = Polyline(((19.882, 0), (21.198, -0.476), (57, 0.24), (83.614, 9.111), (118.98, 21.4)))
DEEP_LINER = landfill(
    ((0, 0), (20, 0), (111.5, 30.5), (202, 30.5)),
    *((10.9, 8.6, 34.3), (18, 2, 12.9), (20, 29.9, 33.4)),
    ((0, 0), (20, 0), (80, 1.2), (167.9, 30.5), (202, 30.5)),
    0.3,
)
WALL = ((-10, 0), (0, 0), (0, 5), (20, 5))
TWO_TO_ONE = ((-30, 0), (0, 0), (20, 10), (50, 10))
WET_CLAY = plain(((-40, 0), (0, 0), (2.1256, 10), (50, 10)), 20, 55, 0, base=-10, crack_depth=3, crack_water=3)
WET_FACE = plain(((-80, 0), (0, 0), (5.359, 20), (100, 20)), 20, 50, 30, base=-20, crack_depth=4, crack_water=4)
WET_STEP = plain(((-30, 0), (0, 0), (0, 2.5), (15, 10), (50, 10)), 19, 40, 0, base=-5, crack_depth=2, crack_water=2)
LOAD_EDGE = plain(TWO_TO_ONE, 19, 0.5, 36, loads=[Load("strip", 22, 32, 30)], base=-10)
SHAKEN_SAND = plain(((0, 0), (10, 10), (30, 10)), 20, 0, 35, kh=0.1)
_FRONTS = [(y + 0.5, round(26 + 3.7 * (y + 0.5) / 10.3, 3)) for y in range(10)]
REINFORCED = Section(
    ((0, 0), (26, 0), (29.7, 10.3), (66, 10.3)),
    [Soil("fill", 19.3, 3, 35.8), Soil("foundation", 19, 16, 28.2, top=level(0))],
    loads=[Load("traffic", 30.7, 42.7, 12, live=True)],
    reinforcement=[Reinforcement("grid", y, x, round(x + 10.3, 2), 15) for y, x in _FRONTS],
    settings=Settings(base=-10, min_depth=1),
)
ROCK_OVER_SEAM = Section(
    ((0, 0), (28, 0), (45, 11.3), (84, 11.3)),
    [
        Soil("upper", 22, 53.4, 23.8),
        Soil("seam", 18.5, 5, 13.1, top=level(0.8)),
        Soil("lower", 22, 83.4, 26.8, top=level(0.5)),
    ],
    settings=Settings(base=-11),
)
SEAM_SURFACE = Polyline(
    ((28.79197513, 0.5264305263), (43.13951429, 0.5081388026), (44.71894005, 1.908911538), (51.92898978, 11.3))
)
THIN_LAYER = Section(
    ((0, 100), (100, 100), (200, 50), (300, 50)),
    [
        Soil("clay", 125, 1562.5, 0),
        Soil("thin", 125, 312.5, 0, top=((0, 100), (40, 100), (180, 30), (240, 30), (260, 50), (300, 50))),
        Soil("clay below", 125, 1562.5, 0, top=((0, 100), (30, 100), (190, 20), (240, 20), (270, 50), (300, 50))),
    ],
    settings=Settings(base=0, gamma_w=62.4),
)
