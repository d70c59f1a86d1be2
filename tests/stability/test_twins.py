"""Two ways to describe one slope must give one FS, by every method and on every kind of surface."""

from dataclasses import replace
from math import exp, radians, sqrt, tan

import numpy as np
import pytest
from pytest import approx

from xlslope.stability.analysis import analyse
from xlslope.stability.section import (
    LineLoad,
    Load,
    PorePressures,
    Region,
    Reinforcement,
    Section,
    Settings,
    Soil,
    Support,
    WaterLine,
)  # fmt: skip
from xlslope.stability.surfaces import METHODS, Circle, Polyline

GROUND = ((0, 0), (20, 0), (40, 10), (70, 10))
SOILS = FILL, CLAY = Soil("fill", 19, 8, 28), Soil("clay", 18, 12, 20, top=((0, 2),))
WATER = ((0, -3), (70, 7))
POOL, LOW_POOL = ((0, 8),), ((0, 1),)
WET = Section(GROUND, SOILS, WATER, settings=Settings(base=-8))
DRY = replace(WET, water=())
# Both pass through the face, under the water line and both soils, and above the rock of `impenetrable`.
CIRCLE, POLYLINE = Circle(25, 18, 21), Polyline(((15, 0), (22, -2.5), (32, -1.5), (41, 3), (47, 10)))
ON_POLYLINES = [method for method in METHODS if method not in ("bishop", "ordinary")]
# The twins are sliced at different places, and a search stops a little short of the least FS.
SURFACES = {
    "circle": (CIRCLE, METHODS, 0.001),
    "polyline": (POLYLINE, ON_POLYLINES, 0.001),
    "circular": ("circular", METHODS, 0.002),
    "noncircular": ("noncircular", ["janbu"], 0.005),
}


def setting(section, **settings):
    return replace(section, settings=replace(section.settings, **settings))


def each_soil(section, columns):
    return replace(section, soils=[replace(soil, **columns(soil)) for soil in section.soils])


def friction(soil):
    return tan(radians(soil.phi))


def curved(model, columns):
    return each_soil(WET, lambda soil: {"model": model, "c": 0, "phi": 0, **columns(soil)})


def field(depths, share=1.0):
    """Pressures that are hydrostatic under `WATER`."""
    points = [(x, x / 7 - 3 - depth, share * 9.81 * depth) for x in range(0, 71, 7) for depth in depths]
    return replace(DRY, pore_pressures=PorePressures.at(points))


def hoek_brown_and_its_points(sigma_ci=2000, gsi=20, mi=8):
    mb, s, a = mi * exp((gsi - 100) / 28), exp((gsi - 100) / 9), 0.5 + (exp(-gsi / 15) - exp(-20 / 3)) / 6
    points = [(-s * sigma_ci / mb, 0.0)]
    for bracket in np.geomspace(1e-6, 0.2, 80):
        minor, slope = (bracket - s) * sigma_ci / mb, 1 + a * mb * bracket ** (a - 1)
        deviator = sigma_ci * bracket**a
        points.append((minor + deviator / (slope + 1), deviator * sqrt(slope) / (slope + 1)))
    rock = curved("hoek-brown", lambda _: {"sigma_ci": sigma_ci, "gsi": gsi, "mi": mi})
    return rock, curved("curve", lambda _: {"curve": tuple(points)})


def power_and_its_points():
    points = ((-4, 0), *((stress - 4, 1.6 * stress**0.8) for stress in np.geomspace(0.01, 600, 80)))
    power = curved("power", lambda _: {"power_a": 1.6, "power_b": 0.8, "power_d": 4})
    return power, curved("curve", lambda _: {"curve": points})


def level_nails(application):
    levels = (1.5, 4, 6.5)
    nails = [Support("nail", "nail", 20 + 2 * y, y, 50, y, 1.5, 60, application=application) for y in levels]
    layers = [Reinforcement("grid", y, 20 + 2 * y, 50, 40) for y in levels]
    grids = setting(replace(WET, reinforcement=layers), active_reinforcement=application == "active")
    return replace(WET, supports=nails), grids


def shansep(ratio, at_surface, **columns):
    """Level clay under water. A footing's load is no part of the stress that the clay has consolidated under."""
    clay = Soil("clay", 17, at_surface, 0, c_gradient=ratio * (17 - 9.81), c_datum=10)
    ground, footing = ((0, 10), (70, 10)), [Load("footing", 30, 48, 40)]
    plain = Section(ground, [clay], ((0, 10),), footing, settings=Settings(base=-8, min_depth=3))
    return replace(plain, soils=[Soil("clay", 17, model="shansep", su_ratio=0.25, **columns)]), plain


def drawdown(after, method="three-stage", **columns):
    staged = each_soil(replace(WET, water=POOL, drawdown=after), lambda _: columns)
    return setting(staged, drawdown=method), replace(WET, water=after)


def line_load():
    deep = setting(WET, min_depth=4)
    return replace(deep, line_loads=[LineLoad("wall", 42, 50)]), replace(deep, loads=[Load("wall", 41.99, 42.01, 2500)])


def impenetrable(top):
    rock = setting(replace(WET, soils=[*SOILS, Soil("rock", 24, top=top, model="impenetrable")]), base=None)
    return rock, setting(WET, base=top[0][1]) if len(top) == 1 else setting(replace(WET, base=top), base=None)


def bedded(columns):
    return each_soil(WET, lambda soil: {"model": "anisotropic", "dip": 10, **columns(soil)})


def clay_as_region():
    clay = Region("clay", ((0, 2), (70, 2), (70, -8), (0, -8)))
    return replace(WET, soils=[FILL, replace(CLAY, top=())], regions=[clay])


def named_lines(**lines):
    deep = replace(WET, water=((0, -7.5),), water_lines=[WaterLine("perched", WATER), WaterLine("other", POOL)])
    return each_soil(deep, lambda soil: {"water": lines[soil.name]})


TWINS = {
    "straight curve": lambda: (curved("curve", lambda s: {"curve": ((0, s.c), (900, s.c + 900 * friction(s)))}), WET),
    "power of 1": lambda: (curved("power", lambda s: {"c": s.c, "power_a": friction(s), "power_b": 1}), WET),
    "power law and its points": power_and_its_points,
    "Hoek-Brown and its points": hoek_brown_and_its_points,
    "linear field": lambda: (field((0, 2, 7, 16)), WET),
    "linear field with suction": lambda: (field((-12, -3, 4, 16)), WET),
    "spline field": lambda: (setting(field((0, 2, 7, 16)), interpolation="spline"), WET),
    "phreatic line and its field": lambda: (setting(WET, phreatic=True), field((0, 2, 7, 16), 49 / 50)),
    "passive level nails": lambda: level_nails("passive"),
    "active level nails": lambda: level_nails("active"),
    "SHANSEP with ocr": lambda: shansep(0.25 * 2**0.8, 0, ocr=2),
    "SHANSEP with pop": lambda: shansep(0.25, 10, pop=40, exponent=1),
    "no drawdown, draining freely": lambda: drawdown(POOL),
    "no drawdown, strong when undrained": lambda: drawdown(POOL, undrained_d=500, undrained_psi=25),
    "no drawdown in two stages": lambda: drawdown(POOL, "two-stage", c_R=500, phi_R=25),
    "drawdown, draining freely": lambda: drawdown(LOW_POOL),
    "line load": line_load,
    "level rock": lambda: impenetrable(((0, -3.5),)),
    "sloping rock": lambda: impenetrable(((0, -6), (30, -3.5), (70, 0))),
    "bedding like its soil": lambda: (bedded(lambda s: {"c_bedding": s.c, "phi_bedding": s.phi, "within": 15}), WET),
    "bedding at every angle": lambda: (
        bedded(lambda s: {"c": 90, "phi": 40, "c_bedding": s.c, "phi_bedding": s.phi, "within": 90}),
        WET,
    ),
    "capped suction": lambda: (
        each_soil(replace(WET, water=((0, -30),)), lambda _: {"phi_b": 15, "suction_max": 20}),
        each_soil(DRY, lambda soil: {"c": soil.c + 20 * tan(radians(15))}),
    ),
    "region": lambda: (clay_as_region(), WET),
    "second water line": lambda: (named_lines(fill="perched", clay="perched"), WET),
    "no water line": lambda: (named_lines(fill="none", clay="none"), DRY),
}
# A non-circular search is slow, so one twin of each feature takes it.
ANY_SHAPE = (
    "straight curve", "linear field", "passive level nails", "SHANSEP with pop", "no drawdown, draining freely",
    "sloping rock", "region", "second water line",
)  # fmt: skip


@pytest.mark.parametrize(
    ("name", "kind"),
    [(name, kind) for name in TWINS for kind in SURFACES if kind != "noncircular" or name in ANY_SHAPE],
)
def test_twins(name, kind):
    surface, methods, tolerance = SURFACES[kind]
    if "SHANSEP" in name and kind == "polyline":
        surface = Polyline(((8, 10), (20, 3), (36, 2), (47, 10)))
    if (name, kind) == ("line load", "circular"):
        methods = [method for method in methods if method != "janbu"]
    found, expected = ({method: analyse(twin, method, surface).fs for method in methods} for twin in TWINS[name]())
    assert found == approx(expected, rel=tolerance)


@pytest.mark.xfail(strict=True, reason="0.3% apart: a line load is spread, and this arc ends at 85° under it")
def test_janbu_search_with_a_line_load():
    found, expected = (analyse(twin, "janbu").fs for twin in line_load())
    assert found == approx(expected, rel=SURFACES["circular"][2])


@pytest.mark.parametrize("method", ON_POLYLINES)
def test_composite_circle_is_the_polyline_along_it(method):
    floor, reach = -1.5, sqrt(CIRCLE.r**2 - (CIRCLE.yc + 1.5) ** 2)
    toe, crest = (CIRCLE.xc + side * sqrt(CIRCLE.r**2 - (CIRCLE.yc - y) ** 2) for side, y in ((-1, 0), (1, 10)))
    places = [*np.linspace(toe, CIRCLE.xc - reach, 15), *np.linspace(CIRCLE.xc + reach, crest, 60)]
    traced = Polyline(tuple((x, max(floor, CIRCLE.yc - sqrt(CIRCLE.r**2 - (x - CIRCLE.xc) ** 2))) for x in places))
    found = analyse(setting(WET, base=floor, composite=True, slices=200), method, CIRCLE).fs
    assert found == approx(analyse(setting(WET, base=floor, slices=200), method, traced).fs, rel=0.001)


@pytest.mark.parametrize("method", METHODS)
def test_search_tangent_to_the_critical_circle_finds_it_again(method):
    free = analyse(WET, method)
    assert analyse(setting(WET, tangent=free.surface.yc - free.surface.r), method).fs == approx(free.fs, rel=0.002)
