"""Seeded sections of the kinds that engineers draw, with rounded numbers and no `min_depth`."""

import random
from dataclasses import replace

from xlslope.stability.section import Load, Reinforcement, Section, Settings, Soil


class Dice(random.Random):
    def between(self, low, high, decimals=1):
        return round(self.uniform(low, high), decimals)

    def one_of(self, *choices):
        return self.choice(choices)

    def maybe(self, value, otherwise=()):
        return value if self.random() < 0.5 else otherwise

    def soil(self, name, gamma, c, phi, top=(), **more):
        """Each property is a number, or a range to draw from."""
        drawn = [self.between(*value) if isinstance(value, tuple) else value for value in (gamma, c, phi)]
        return Soil(name, *drawn, top=top if isinstance(top, tuple) else level(top), **more)


def level(y):
    return ((0, y),)


def lowered(line, drop):
    return tuple((x, round(y - drop, 2)) for x, y in line)


def one_face(height, run_over_rise, front=3, back=4):
    """The ground, and the x of its toe, crest and far end."""
    toe = round(front * height + 5)
    crest = round(toe + run_over_rise * height, 1)
    end = round(crest + back * height + 5)
    return ((0, 0), (toe, 0), (crest, height), (end, height)), toe, crest, end


def bank(toe, height, first, width, second, behind):
    """Two faces and a crest between them."""
    x = [round(toe + run, 2) for run in (0, first * height, first * height + width, (first + second) * height + width)]
    return ((0, 0), (x[0], 0), (x[1], height), (x[2], height), (x[3], 0), (round(x[3] + behind), 0)), x


def traffic(x1, x2, q):
    return (Load("traffic", x1, x2, q, live=True),)


def benched_cut(dice):
    height, run, berm = dice.between(6, 20), dice.one_of(1, 1.5, 2, 2.5), dice.one_of(0, 3, 4)
    toe, half = round(2 * height + 5), round(height / 2, 1)
    crest = toe + run * height + berm
    end = round(crest + 3 * height)
    ground = [(0, 0), (toe - 3, 0), (toe - 2, -0.6), (toe - 1, -0.6), (toe, 0), (toe + run * half, half)]
    ground += [(toe + run * half + berm, half), (crest, height), (end, height + dice.between(0, 0.36 * height))]
    rock = ((0, dice.between(-3, 0)), (end, dice.between(0.2 * height, 0.8 * height)))
    soils = [dice.soil("residual", (18, 20), (4, 15), (26, 34)), dice.soil("rock", (20, 22), (15, 40), (30, 38), rock)]
    water = ((0, -1), (toe, -0.8), (crest, dice.between(0.2 * height, 0.6 * height)), (end, round(0.7 * height, 1)))
    return Section(ground, soils, dice.maybe(water), settings=Settings(base=-round(height)))


def embankment_on_soft_clay(dice):
    height, run, depth, crust = (
        dice.between(2.5, 7),
        dice.one_of(1.5, 2, 2.5, 3),
        dice.between(4, 14),
        dice.between(0.8, 2),
    )
    ground, x = bank(round(2.5 * depth + 10), height, run, dice.between(10, 26, 0), run, 2.5 * depth + 10)
    su = round((20 * height + 12) * dice.between(1.15, 1.7, 2) / 5.5, 1)
    soft = dice.soil("soft", (15, 17), su, 0, -crust)
    soils = [
        dice.soil("fill", (19, 21), dice.one_of(0, 2, 5), (31, 37)),
        dice.soil("crust", 17.5, round(1.7 * su, 1), 0, 0),
        dice.maybe(replace(soft, c=round(0.75 * su, 1), c_gradient=dice.between(0.8, 2), c_datum=-crust), soft),
        dice.soil("sand", 20, 0, 35, -depth),
    ]
    loads = traffic(x[1] + 1, x[2] - 1, dice.one_of(10, 12, 15, 20))
    return Section(ground, soils, level(-dice.between(0.3, 1.5)), loads, settings=Settings(base=-depth - 4))


def levee(dice):
    height, land, river, blanket = dice.between(3, 7), dice.one_of(2.5, 3, 3.5), dice.one_of(2.5, 3), dice.between(2, 6)
    ground, x = bank(30, height, land, dice.between(3, 6), river, 30)
    flood = round(height - dice.between(0.6, 1.2), 1)
    seepage = (round(x[0] + 0.25 * land * height, 2), round(0.2 * height, 2))
    water = ((0, 0), (x[0], 0), seepage, (round(x[3] - river * flood, 2), flood), (ground[-1][0], flood))
    soils = [
        dice.soil("levee", (18, 20), (3, 10), (24, 30)),
        dice.soil("blanket", (16.5, 18.5), (2, 8), (20, 27), 0),
        dice.soil("sand", 20, 0, (31, 35), -blanket),
    ]
    return Section(ground, soils, water, settings=Settings(base=-blanket - 8))


def zoned_dam(dice):
    height = dice.between(12, 35)
    down, width, up = dice.one_of(2, 2.25, 2.5), dice.between(6, 10, 0), dice.one_of(2.5, 3)
    ground, x = bank(round(2 * height), height, down, width, up, 2 * height)
    axis, foot, pool, end = x[1] + width / 2, 2 + height / 2, round(height - 2.5, 1), ground[-1][0]
    core = ((0, 0), (axis - foot, 0), (axis - 2, height - 1), (axis + 2, height - 1), (axis + foot, 0), (end, 0))
    soils = [
        dice.soil("shell", (20, 22), dice.one_of(1, 3, 5), (36, 42)),
        dice.soil("core", (19, 20), (8, 20), (22, 28), core),
        dice.soil("foundation", 20, (0, 15), (26, 33), 0),
    ]
    water = ((0, 0), (axis - foot, 0), (axis - 0.3 * height, 0.3 * height), (axis + 3, pool), (end, pool))
    settings = Settings(base=-dice.between(5, 15), kh=dice.one_of(0, 0, dice.between(0.05, 0.12, 2)))
    return Section(ground, soils, water, settings=settings)


def lined_landfill(dice):
    height, floor = dice.between(12, 35), dice.between(30, 90, 0)
    crest, fall = round(20 + dice.one_of(3, 3.5) * height, 2), round(0.02 * floor, 2)
    rim = round(20 + floor + 3 * (height - fall), 2)
    end = round(max(rim, crest) + 30)
    liner = ((0, 0), (20, 0), (20 + floor, fall), (rim, height), (end, height))
    soils = [
        dice.soil("waste", (10, 14), (5, 20), (28, 35)),
        dice.soil("liner", 18, dice.one_of(0, 0, 2, 5), (9, 18), liner),
        dice.soil("subgrade", 20, (15, 30), (30, 35), lowered(liner, dice.one_of(0.3, 0.5, 0.6))),
    ]
    return Section(((0, 0), (20, 0), (crest, height), (end, height)), soils, settings=Settings(base=-10))


def _over_a_seam(dice, runs, c):
    height = dice.between(8, 22)
    ground, toe, crest, end = one_face(height, dice.one_of(*runs), 2, 3)
    y, dip = dice.between(-2.5, 0.2 * height), dice.one_of(0, 0, 0.03, 0.07, 0.1)
    top = ((0, round(y - dip * toe, 2)), (end, round(y + dip * (end - toe), 2)))
    upper = dice.soil("upper", (19, 22), c, (22, 32))
    below = lowered(top, dice.one_of(0.1, 0.2, 0.3, 0.5, 1))
    soils = [upper, dice.soil("seam", 18.5, dice.one_of(0, 0, 2, 5), (10, 18), top)]
    soils.append(replace(upper, name="lower", c=round(1.4 * upper.c, 1), phi=upper.phi + 3, top=below))
    water = ((0, -0.5), (toe, -0.5), (crest, dice.between(0.1 * height, 0.5 * height)), (end, round(0.55 * height, 1)))
    return Section(ground, soils, dice.maybe(water), settings=Settings(base=-round(height)))


def soil_over_seam(dice):
    return _over_a_seam(dice, (1.5, 2, 2.5), (10, 35))


def rock_over_seam(dice):
    return _over_a_seam(dice, (1, 1.5, 2), (40, 100))


def _reinforced(dice, height, run, spacing, strength):
    ground, toe, crest, _ = one_face(height, run, 2, 3)
    length, ci = round(height * dice.between(0.7, 1.1, 2), 1), dice.maybe(0.8, None)
    levels = [round(spacing * (number + 0.5), 2) for number in range(int(height / spacing))]
    fronts = [round(toe + (crest - toe) * y / height, 3) for y in levels]
    layers = [
        Reinforcement("grid", y, x, round(x + length, 2), strength, ci) for y, x in zip(levels, fronts, strict=True)
    ]
    soils = [dice.soil("fill", (19, 21), dice.one_of(0, 0, 1, 3), (30, 36))]
    soils.append(dice.soil("foundation", 19, (5, 20), (26, 33), 0))
    return Section(ground, soils, (), traffic(crest + 1, crest + 13, 12), layers, Settings(base=-round(height)))


def reinforced_slope(dice):
    height, spacing = dice.between(4, 12), dice.one_of(0.5, 0.6, 0.8, 1)
    strength = round(dice.between(0.9, 2) * height * spacing + 6)
    return _reinforced(dice, height, dice.one_of(0.36, 0.5, 0.7, 1), spacing, strength)


def reinforced_wall(dice):
    height, spacing = dice.between(3, 9), dice.one_of(0.4, 0.6, 0.75)
    strength = round(dice.between(3.5, 6) * height * spacing + 6)
    return _reinforced(dice, height, dice.one_of(0, 0, 0.05, 0.1), spacing, strength)


def wall_with_water(dice):
    height = dice.between(3, 8)
    ground, toe, crest, end = one_face(height, dice.one_of(0, 0, 0.1))
    outside, inside = dice.maybe(dice.between(0, 0.4 * height), 0), dice.between(0.4 * height, height)
    water = ((0, outside), (toe, outside), (crest, inside), (end, inside))
    soils = [dice.soil("retained", (18, 20), (3.5 * height, 6 * height), dice.one_of(0, 20, 28))]
    soils.append(dice.soil("foundation", 19, (5 * height, 9 * height), 0, -dice.between(0, 2)))
    return Section(ground, soils, water, dice.maybe(traffic(crest, crest + 8, 10)), settings=Settings(base=-height))


def river_bank(dice):
    height, run = dice.between(5, 14), dice.one_of(2, 2.5, 3)
    ground, toe, crest, end = one_face(height, run)
    river = dice.between(0.2 * height, 0.8 * height)
    water = ((0, river), (round(toe + run * river, 2), river), (end, min(river + dice.between(0, 3), height - 0.5)))
    clay = dice.soil("clay", (17, 19), (3.2 * height, 5.7 * height), 0, dice.between(-2, 0.3 * height))
    soils = [dice.soil("silt", (18, 20), (3, 12), (25, 32)), clay]
    loads = dice.maybe(traffic(crest + 2, crest + 12, dice.one_of(10, 20, 30)))
    return Section(ground, soils, water, loads, settings=Settings(base=-dice.between(0.4 * height, height)))


def shaken_slope(dice):
    height = dice.between(6, 20)
    ground, toe, crest, end = one_face(height, dice.one_of(1.5, 2, 2.5, 3), 4, 6)
    soils = [dice.soil("upper", (18, 20), (5, 25), (24, 34))]
    soils.append(dice.soil("lower", (19, 21), (10, 40), (18, 32), dice.between(-3, 0.4 * height)))
    water = ((0, -1), (toe, -1), (crest, dice.between(0, 0.4 * height)), (end, round(0.45 * height, 1)))
    settings = Settings(base=-dice.between(0.4 * height, height), kh=dice.between(0.05, 0.25, 2))
    return Section(ground, soils, dice.maybe(water), settings=settings)


def clay_cut(dice):
    height = dice.between(4, 12)
    ground, _, crest, _ = one_face(height, dice.one_of(0.5, 1, 1.5, 2), 4, 5)
    su = dice.between(4.2 * height, 6.6 * height)
    soils = [
        dice.soil("made", 18, (2, 8), (26, 32)),
        dice.soil("firm", 19, su, 0, round(height - dice.between(0.5, 2), 1)),
        dice.soil("stiff", 20, (1.1 * su, 2 * su), 0, dice.between(-0.5 * height, 0.3 * height)),
    ]
    crack = dice.maybe(dice.between(1, 2), 0)
    settings = Settings(base=-round(height), crack_depth=crack, crack_water=dice.maybe(crack, 0))
    return Section(ground, soils, (), dice.maybe(traffic(crest + 1, crest + 9, dice.one_of(10, 20))), (), settings)


def wet_crack(dice):
    height = dice.between(5, 20)
    ground, *_ = one_face(height, dice.one_of(0, 0.2, 0.3, 0.5, 1, 2), 4, 4)
    phi = dice.one_of(0, 0, 20, 30)
    soil = dice.soil("soil", (18, 21), (2.5 * height, 4 * height) if phi else (5 * height, 8 * height), phi)
    crack = dice.between(0.1 * height, 0.3 * height)
    return Section(ground, [soil], settings=Settings(base=-height, crack_depth=crack, crack_water=crack))


def sand_with_traffic(dice):
    height = dice.between(3, 12)
    ground, _, crest, end = one_face(height, dice.one_of(1.5, 2, 2.5, 3))
    loads = traffic(crest + dice.one_of(0, 0, 0.5, 1), end, dice.one_of(10, 12, 15, 20))
    sand = dice.soil("sand", (18, 21), dice.one_of(0, 0, 0.5), (31, 38))
    return Section(ground, [sand], (), loads, settings=Settings(base=-height))


KINDS = (
    benched_cut, embankment_on_soft_clay, levee, zoned_dam, lined_landfill, soil_over_seam, rock_over_seam,
    reinforced_slope, reinforced_wall, wall_with_water, river_bank, shaken_slope, clay_cut, wet_crack,
    sand_with_traffic,
)  # fmt: skip


def kind_of(seed):
    return KINDS[seed % len(KINDS)]


def everyday_section(seed):
    return kind_of(seed)(Dice(seed))
