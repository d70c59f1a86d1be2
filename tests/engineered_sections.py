"""Everyday sections with zones, supports, pore pressure fields, curved strength and drawdown, on seeds of their own."""

from dataclasses import replace
from math import cos, radians, sin

import everyday_sections as plain
import numpy as np
from everyday_sections import Dice, bank, level, one_face, traffic

from xlslope.stability.section import LineLoad, PorePressures, Region, Section, Settings, Soil, Support, WaterLine

FIRST_SEED = 100_000


def _tendons(kind, ground, levels, length, dip, spacing, **capacities):
    (toe, _), (crest, height) = ground[1:3]
    heads = [(round(toe + (crest - toe) * y / height, 2), round(y, 2)) for y in levels]
    run, fall = length * cos(radians(dip)), length * sin(radians(dip))
    return [Support(kind, kind, x, y, round(x + run, 2), round(y - fall, 2), spacing, **capacities) for x, y in heads]


def nailed_wall(dice):
    height, spacing = dice.between(5, 12), dice.one_of(1.2, 1.5, 1.8)
    ground, _, crest, _ = one_face(height, dice.one_of(0, 0, 0.1, 0.2, 0.36), 2, 3)
    levels = np.arange(height - 0.8, 0.4, -spacing).tolist()
    capacities = {
        "tensile": dice.one_of(150, 200, 260),
        "plate": dice.one_of(None, 90, 130),
        "bond": dice.between(25, 50, 0),
    }
    nails = _tendons(
        "nail", ground, levels, dice.between(0.7 * height, height), dice.one_of(10, 15, 20), spacing, **capacities
    )
    soils = [
        dice.soil("residual", (18, 20), (4, 12), (28, 35)),
        dice.soil("dense", 20, (8, 20), (32, 38), dice.between(-2, 2)),
    ]
    loads = dice.maybe(traffic(crest + 1, crest + 11, 12))
    return Section(ground, soils, (), loads, settings=Settings(base=-round(height)), supports=nails)


def anchored_wall(dice):
    height, spacing, rows = dice.between(6, 14), dice.one_of(2, 2.5, 3), dice.one_of(2, 3, 4)
    ground, toe, crest, end = one_face(height, 0, 2, 3)
    levels = [height * (number + 0.5) / rows for number in range(rows)]
    tensile = round(dice.between(4, 6) * height**2 * spacing / rows, -1)
    capacities = {"tensile": tensile, "bond": round(tensile / dice.between(4, 7)), "bond_length": dice.one_of(5, 6, 8)}
    supports = _tendons(
        "anchor", ground, levels, round(0.7 * height + 9), dice.one_of(15, 20, 30), spacing, **capacities
    )
    soldiers = Support("soldier", "pile", toe + 0.3, height, toe + 0.3, -round(0.3 * height), spacing, shear=250)
    soils = [dice.soil("retained", (18, 20), (3, 12), (28, 34)), dice.soil("stiff", 20, (10, 25), (26, 34), 0)]
    water = dice.maybe(((0, -1), (toe, -1), (end, round(0.3 * height, 1))))
    loads, settings = traffic(crest + 1, crest + 11, 12), Settings(base=-round(height))
    return Section(ground, soils, water, loads, settings=settings, supports=supports + dice.maybe([soldiers], []))


def piled_slope(dice):
    height, run, share, diameter = (
        dice.between(7, 16),
        dice.one_of(1.5, 2, 2.5),
        dice.between(0.3, 0.7),
        dice.one_of(0.6, 0.8, 1.2),
    )
    ground, toe, crest, end = one_face(height, run)
    x, y = round(toe + share * (crest - toe), 2), round(share * height, 2)
    capacity = dice.one_of({"diameter": diameter}, {"shear": 40 * height}, {"diameter": diameter, "shear": 60 * height})
    pile = Support(
        "pile", "pile", x, y, x, -dice.between(2, 6), round(diameter * dice.one_of(2.5, 3, 4), 1), **capacity
    )
    soils = [
        dice.soil("colluvium", (18, 20), (6, 15), (18, 26)),
        dice.soil("firm", 20, (15, 30), (25, 32), -dice.between(1, 3)),
    ]
    water = dice.maybe(((0, -1), (toe, -1), (crest, round(0.4 * height, 1)), (end, round(0.5 * height, 1))))
    return Section(ground, soils, water, settings=Settings(base=-round(height)), supports=[pile])


def dam_in_drawdown(dice):
    """The pool is on the left, and the core is a polygon."""
    height, up, width = dice.between(12, 35), dice.one_of(2.5, 3, 3.5), dice.between(6, 10, 0)
    ground, x = bank(round(2 * height), height, up, width, 2.5, 2 * height)
    axis, foot, end = round(x[1] + width / 2, 2), round(2 + height * dice.one_of(0.3, 0.5, 1), 1), ground[-1][0]
    pool, low = round(height - 2.5, 1), dice.between(0.1 * height, 0.5 * height)
    before, after = (((0, y), (axis - 2, y), (axis + foot, 0), (end, 0)) for y in (pool, low))
    envelope = dice.maybe(("c_R", "phi_R"), ("undrained_d", "undrained_psi"))

    def undrained():
        return dict(zip(envelope, (dice.between(15, 50, 0), dice.between(14, 20, 0)), strict=True))

    soils = [
        dice.soil("shell", (20, 22), dice.one_of(1, 3, 5), (34, 40), **dice.maybe(undrained(), {})),
        dice.soil("foundation", 20, (5, 15), (28, 34), 0),
        dice.soil("core", (19, 20), (0, 10), (25, 30), **undrained()),
    ]
    core = Region("core", ((axis - foot, 0), (axis - 2, height - 1), (axis + 2, height - 1), (axis + foot, 0)))
    method = dice.maybe("two-stage", "three-stage") if "c_R" in envelope else "three-stage"
    settings = Settings(base=-dice.between(5, 15), drawdown=method, x_max=round(x[2] + height))
    return Section(ground, soils, before, settings=settings, regions=[core], drawdown=after)


def slope_with_lenses(dice):
    height = dice.between(8, 20)
    ground, toe, crest, end = one_face(height, dice.one_of(1.5, 2, 2.5), 2, 3)
    soils = [dice.soil("till", (19, 21), (8, 20), (28, 34)), dice.soil("soft", 17, (1.5 * height, 3 * height), 0)]
    soils.append(dice.soil("sand", 19, 0, (32, 36)))

    def lens(soil, x, y):
        half, thick = dice.between(0.4 * height, 1.2 * height), dice.between(0.3, 1.2)
        shape = ((-1, 0), (-0.5, 1), (0.5, 1), (1, 0), (0.5, -1), (-0.5, -1))
        return Region(soil, tuple((round(x + half * a, 1), round(y + thick * b, 1)) for a, b in shape))

    lenses = [lens("soft", dice.between(toe, crest), dice.between(-0.3 * height, -1.3))]
    lenses.append(lens("sand", crest + dice.between(0, 0.5 * height), dice.between(0.2 * height, 0.5 * height)))
    water = dice.maybe(((0, -0.5), (toe, -0.5), (end, round(0.4 * height, 1))))
    return Section(ground, soils, water, settings=Settings(base=-round(height)), regions=lenses)


def gravity_wall(dice):
    height, footing = dice.between(3, 7), dice.between(0.5, 1.2)
    ground, toe, crest, end = one_face(height, dice.one_of(0, 0, 0.1), 3, 5)
    heel, cap = round(toe + dice.between(0.5, 0.8) * height, 1), round(crest + 0.6, 1)
    wall = Region("wall", ((toe, -footing), (toe, 0), (crest, height), (cap, height), (heel, 0), (heel, -footing)))
    rise = dice.maybe(dice.between(1, 3), 0)
    ground = (*ground[:3], (cap, height), (round(cap + 2.5 * rise + 1, 1), height + rise), (end, height + rise))
    strength = dice.maybe(((5, 15), (26, 32)), ((6 * height, 9 * height), 0))
    soils = [dice.soil("backfill", (18, 20), dice.one_of(0, 2), (32, 36)), dice.soil("foundation", 19, *strength, 0)]
    soils.append(Soil("wall", 24, model="impenetrable"))
    loads = () if rise else traffic(cap + 1, cap + 9, 12)
    return Section(ground, soils, dice.maybe(level(-1.5)), loads, settings=Settings(base=-2 * height), regions=[wall])


def soil_on_sloping_rock(dice):
    height, cover = dice.between(8, 22), dice.between(2, 5)
    ground, toe, crest, end = one_face(height, dice.one_of(2, 2.5, 3), 2, 3)
    rock = (
        (0, -cover),
        (toe + 2, -cover),
        (round(crest + 0.5 * height), round(height - 1.5 * cover, 1)),
        (end, round(height - cover, 1)),
    )
    soils = [dice.soil("colluvium", (18, 20), (4, 12), (26, 33))]
    soils += dice.maybe([dice.soil("weathered", 19, (0, 5), (18, 24), plain.lowered(rock, -0.5))], [])
    as_base = dice.maybe(rock)
    soils += [] if as_base else [Soil("rock", 24, top=rock, model="impenetrable")]
    water = dice.maybe(plain.lowered(rock, -dice.between(0.5, 1.5)))
    return Section(ground, soils, water, settings=Settings(composite=True, phreatic=bool(water)), base=as_base)


def slope_with_pore_field(dice):
    """Pressures as a seepage analysis exports them: under hydrostatic where water sinks, with suction above."""
    height = dice.between(8, 20)
    ground, toe, crest, end = one_face(height, dice.one_of(2, 2.5, 3))
    table, share = (-0.3, -0.3, dice.between(0.3 * height, 0.6 * height), 0.7 * height), dice.between(0.75, 1.1, 2)
    points = []
    for x in np.union1d(np.linspace(0, end, dice.one_of(12, 30)).round(), [toe, crest]):
        top, water = np.interp(x, *zip(*ground, strict=True)), np.interp(x, (0, toe, crest, end), table)
        points += [(x, round(y, 2), round(9.81 * share * (water - y), 1)) for y in np.linspace(-height, top, 10)]
    soils = [dice.soil("silt", (18, 20), (4, 12), (27, 33), phi_b=dice.maybe(15, None))]
    soils.append(dice.soil("clay", 19, (8, 20), (22, 28), dice.between(-3, 2)))
    settings = Settings(base=-height, interpolation=dice.one_of("linear", "linear", "spline"))
    return Section(ground, soils, settings=settings, pore_pressures=PorePressures.at(points))


def slope_with_two_water_lines(dice):
    height = dice.between(6, 15)
    ground, toe, crest, end = one_face(height, dice.one_of(2, 2.5, 3))
    clay, aquifer = dice.between(0, 0.3 * height), -dice.between(3, 6)
    soils = [dice.soil("cover", (18, 20), (4, 10), (28, 34), water=dice.maybe("none", None))]
    soils += [
        dice.soil("clay", 19, (8, 15), (22, 27), clay),
        dice.soil("aquifer", 20, 0, (30, 34), aquifer, water="confined"),
    ]
    water = ((0, -0.5), (toe, -0.5), (crest, round(0.45 * height, 1)), (end, round(0.55 * height, 1)))
    confined = WaterLine("confined", level(dice.between(0, -0.5 * aquifer)))
    return Section(ground, soils, water, settings=Settings(base=aquifer - 5), water_lines=[confined])


def hoek_brown_cut(dice):
    height = dice.between(15, 60, 0)
    ground, toe, crest, end = one_face(height, dice.one_of(0.36, 0.5, 0.7, 1), 2, 3)

    def rock(name, sigma_ci, gsi, top=()):
        columns = {
            "sigma_ci": 1000 * dice.between(*sigma_ci, 0),
            "gsi": dice.between(*gsi, 0),
            "mi": dice.one_of(7, 10, 17),
        }
        return dice.soil(name, (23, 26), 0, 0, top, model="hoek-brown", disturbance=dice.one_of(0, 0.7, 1), **columns)

    soils = [rock("weathered", (8, 25), (25, 40)), rock("fresh", (20, 60), (35, 55), dice.between(0, 0.6 * height, 0))]
    water = dice.maybe(((0, 0), (toe, 0), (crest + height, round(0.4 * height)), (end, round(0.5 * height))))
    return Section(ground, soils, water, settings=Settings(base=-height))


def curved_fill(dice):
    height = dice.between(6, 25)
    ground, toe, _, end = one_face(height, dice.one_of(1.5, 2, 2.5))
    a, b = dice.between(1.1, 2.2, 2), dice.between(0.75, 0.9, 2)
    tested = tuple((stress, round(a * stress**b, 1)) for stress in (0, 25, 50, 100, 200, 400, 800))
    model = dice.maybe({"model": "power", "power_a": a, "power_b": b}, {"model": "curve", "curve": tested})
    soils = [
        dice.soil("fill", (19, 22), 0, 0, ru=dice.one_of(0, 0, 0.2), **model),
        dice.soil("foundation", 20, (10, 25), (28, 34), 0),
    ]
    water = dice.maybe(((0, -0.5), (toe, -0.5), (end, round(0.3 * height, 1))))
    return Section(ground, soils, water, settings=Settings(base=-round(height)))


def shansep_embankment(dice):
    height, run, depth = dice.between(2.5, 6), dice.one_of(2, 2.5, 3), dice.between(5, 14)
    ground, x = bank(round(2.5 * depth + 10), height, run, dice.between(10, 26, 0), run, 2.5 * depth + 10)
    history = dice.maybe(
        {"ocr": dice.between(1.2, 2.5), "su_min": dice.one_of(8, 12)}, {"pop": dice.between(20, 50, 0)}
    )
    soils = [
        dice.soil("fill", (19, 21), dice.one_of(0, 2, 5), (31, 37)),
        dice.soil("crust", 17.5, (25, 40), 0, 0),
        dice.soil(
            "soft",
            (15, 17),
            0,
            0,
            -dice.between(0.8, 2),
            model="shansep",
            su_ratio=dice.between(0.2, 0.3, 2),
            **history,
        ),
        dice.soil("sand", 20, 0, 35, -depth),
    ]
    loads = traffic(x[1] + 1, x[2] - 1, dice.one_of(10, 15, 20))
    return Section(ground, soils, level(-dice.between(0.3, 1.5)), loads, settings=Settings(base=-depth - 4))


def bedded_slope(dice):
    height, within = dice.between(10, 30), dice.one_of(2, 5, 10)
    ground, toe, _, end = one_face(height, dice.one_of(0.7, 1, 1.5, 2), 2, 4)
    bedding = {
        "c_bedding": dice.one_of(0, 5, 15),
        "phi_bedding": dice.between(16, 26, 0),
        "dip": dice.one_of(-10, 0, 5, 10, 20),
    }
    shale = dice.soil(
        "shale",
        (21, 24),
        (25, 70),
        (30, 38),
        model="anisotropic",
        within=within,
        beyond=within + dice.one_of(5, 10, 20),
        **bedding,
    )
    water = dice.maybe(((0, -1), (toe, -1), (end, round(0.4 * height, 1))))
    return Section(ground, [shale], water, settings=Settings(base=-round(0.6 * height)))


def slope_with_line_loads(dice):
    height = dice.between(5, 12)
    ground, _, crest, _ = one_face(height, dice.one_of(1.5, 2, 2.5))
    x, force = crest + dice.one_of(1, 2, 3), dice.between(20, 80, 0)
    loads = [LineLoad("track", x, force, dice.one_of(-90, -90, -105), live=True)]
    loads += dice.maybe([LineLoad("track", x + 3, force, live=True)], [])
    soils = [
        dice.soil("fill", (18, 20), (6, 15), (28, 34)),
        dice.soil("clay", 19, (5 * height, 8 * height), 0, -dice.between(0, 2)),
    ]
    return Section(ground, soils, settings=Settings(base=-height), line_loads=loads)


def shaken_in_two_stages(dice):
    section = plain.shaken_slope(dice)
    soils = [
        replace(s, undrained_d=round(s.c + dice.between(5, 20)), undrained_psi=round(0.6 * s.phi))
        for s in section.soils
    ]
    return replace(section, soils=soils, settings=replace(section.settings, seismic_stages=2))


KINDS = (
    nailed_wall, anchored_wall, piled_slope, dam_in_drawdown, slope_with_lenses, gravity_wall, soil_on_sloping_rock,
    slope_with_pore_field, slope_with_two_water_lines, hoek_brown_cut, curved_fill, shansep_embankment, bedded_slope,
    slope_with_line_loads, shaken_in_two_stages,
)  # fmt: skip


def kind_of(seed):
    """Seeds below `FIRST_SEED` are those of `everyday_sections`."""
    return plain.kind_of(seed) if seed < FIRST_SEED else KINDS[(seed - FIRST_SEED) % len(KINDS)]


def section_of(seed):
    return kind_of(seed)(Dice(seed))
