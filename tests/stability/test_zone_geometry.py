"""Regions, bases and water lines as strips, against matplotlib's point-in-polygon test."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from matplotlib.path import Path as Polygon

from xlslope import limits
from xlslope.errors import InputError
from xlslope.stability.compiled.strips import split
from xlslope.stability.section import Region, Section, Settings, Soil, WaterLine
from xlslope.stability.transform import moved

GROUND = ((0, 0), (20, 0), (40, 10), (60, 10))
SOILS = tuple(Soil(name, 20, 10, 25) for name in "abcd")
ROCK = Soil("rock", 24, model="impenetrable")
CASES = json.loads((Path(__file__).parents[1] / "data" / "more_slopes.json").read_text("utf-8"))


def box(soil, x1, y1, x2, y2):
    return Region(soil, ((x1, y1), (x2, y1), (x2, y2), (x1, y2)))


def strips_of(section):
    return split(section, np.array([section.left, 0.0]), 10.0)


def rows_at(section, x):
    strips, x = strips_of(section), np.asarray(x, dtype=float) - section.left
    strip = np.searchsorted(strips.edges, x) - 1
    share = (x - strips.edges[strip]) / np.diff(strips.edges)[strip]
    return strips.left[:, strip] + share * (strips.right - strips.left)[:, strip], strips.soils[:, strip]


def soils_at(section, x, y):
    heights, soils = rows_at(section, x)
    return soils[(heights[1:-2] > y).sum(axis=0), np.arange(len(x))]


def base_at(section, *x):
    return rows_at(section, x)[0][-2].tolist()


def painted(section, x, y):
    soils, names = np.zeros(len(x), dtype=int), [soil.name for soil in section.soils]
    for number, soil in enumerate(section.soils):
        if soil.top:
            soils[y < np.interp(x, *np.array(soil.top).T)] = number
    for region in section.regions:
        soils[Polygon(region.points).contains_points(np.column_stack((x, y)))] = names.index(region.soil)
    return soils


def underground(section, rng, lowest):
    x = rng.uniform(section.left, section.right, 2000)
    return x, rng.uniform(lowest, np.interp(x, *np.array(section.ground).T))


def random_regions(rng, count, on_grid):
    regions = []
    while len(regions) < count:
        corners = rng.integers(4, 10)
        angles = 2 * np.pi * (np.arange(corners) + rng.uniform(0, 0.8, corners)) / corners
        radii = rng.uniform(3, 9, corners)
        points = np.column_stack((2 * radii * np.cos(angles), radii * np.sin(angles))) + rng.uniform((0, -9), (60, 0))
        if on_grid and rng.random() < 0.5:
            points = np.array(box("", *points.min(axis=0), *points.max(axis=0)).points)
        points = points.round() if on_grid else points
        points = points[:: rng.choice([-1, 1])].tolist()
        regions.append(Region(rng.choice(list("abcd")), points + points[: rng.integers(2)]))
    return regions


def check_random_section(seed):
    rng = np.random.default_rng(seed)
    soils = (SOILS[0], replace(SOILS[1], top=((0, -6), (30, -2), (30, 1), (60, 3))), *SOILS[2:])
    ground = GROUND if seed % 3 else ((0, 0), (20, 0), (20, 6), (40, 10), (60, 10))
    regions = random_regions(rng, rng.integers(1, 9), on_grid=seed % 2)
    section = Section(ground, soils, water=((0, -1), (60, 4)), regions=regions, base=((0, -20), (60, -9)))
    x, y = underground(section, rng, -20)
    found = soils_at(section, x, y)
    # Closing a hairline moves a boundary by a few centimetres at most.
    nearby = [painted(section, x + dx, y + dy) for dx in (-0.05, 0, 0.05) for dy in (-0.05, 0, 0.05)]
    assert (found == nearby).any(axis=0).all()
    assert (found != nearby[4]).mean() < 0.003
    assert (soils_at(moved(section, lambda x: 5e5 - x, lambda y: y + 900, True), 5e5 - x, y + 900) == found).all()
    strips = strips_of(section)
    left, right = (heights[:, None] - heights for heights in (strips.left, strips.right))
    assert ((left * right > 0) | (np.minimum(abs(left), abs(right)) < 1e-5)).all()
    assert (np.diff(strips.left[:-2], axis=0) <= 0).all()


@pytest.mark.parametrize("seed", range(30))
def test_random_regions_give_the_soil_of_the_last_polygon_round_each_point(seed):
    check_random_section(seed)


def test_a_lens_has_two_rows_that_go_on_along_its_chord():
    lens = Region("b", ((25, -4), (30, -5), (35, -3), (30, -2)))
    heights, soils = rows_at(Section(GROUND, SOILS, regions=[lens]), [5, 30, 55])
    assert heights[1:-2] == pytest.approx(np.array([[-6, -2, -1], [-6, -5, -1]]))
    assert soils.T.tolist() == [[0, 0, 0], [0, 1, 0], [0, 0, 0]]


def test_a_boundary_keeps_its_row_under_several_soils_and_no_row_steps():
    regions = [box("b", 0, -9, 60, -4), box("c", 25, -4, 30, -1), box("d", 45, 2, 50, 4)]
    strips = strips_of(Section(GROUND, SOILS, regions=regions))
    assert ((strips.left == -4) & (strips.right == -4)).all(axis=1).any()
    assert strips.left[:, 1:] == pytest.approx(strips.right[:, :-1])


def test_a_stepped_boundary_is_one_row():
    steps = Region("b", ((0, -9), (0, -5), (30, -5), (30, -2), (45, -2), (45, 3), (60, 3), (60, -9)))
    assert len(strips_of(Section(GROUND, SOILS, regions=[steps])).soils) == 3


def test_many_lenses_share_few_rows():
    lenses = [box("b", 2 * n, -3 - n % 7, 2 * n + 1.5, -2.5 - n % 7) for n in range(30)]
    section = Section(GROUND, SOILS, regions=lenses)
    x, y = underground(section, np.random.default_rng(0), -10)
    assert len(strips_of(section).soils) <= 17
    assert (soils_at(section, x, y) == painted(section, x, y)).all()


ZONES = (
    Region("a", ((20, 0), (35, 0), (35, 7.5))),
    Region("b", ((0, -8), (60, -5), (60, 0), (0, 0))),
    Region("c", ((35, 0), (60, 0), (60, 10), (40, 10), (35, 7.5))),
)


@pytest.mark.parametrize("ground", [(), GROUND])
def test_zones_give_the_ground_and_the_base_and_keep_them(ground):
    section = Section(ground, SOILS, regions=ZONES)
    assert (section.zoned, section.ground, section.base) == (True, GROUND, ((0, -8), (60, -5)))
    assert replace(section, soils=SOILS) == section
    assert replace(section, soils=SOILS[:3]).drawing is section.drawing
    mirrored = moved(section, lambda x: -x, lambda y: y, True)
    assert mirrored.zoned
    assert base_at(mirrored, -20) == pytest.approx([-7])
    assert len(strips_of(section).soils) == 2


def check_rounded_zones(seed):
    rng = np.random.default_rng(seed)
    shaken = [replace(r, points=np.array(r.points) + rng.uniform(-0.006, 0.006, (len(r.points), 2))) for r in ZONES]
    # With the unused soil first, any sliver would show. Given a Ground, the section is then not zoned.
    soils = (SOILS[3], *SOILS[:3])
    section = Section(GROUND * (seed % 2), soils, regions=[shaken[n] for n in rng.permutation(3)])
    strips = strips_of(section)
    thick = -np.diff((strips.left + strips.right)[:-2], axis=0) > 1e-6
    assert 0 not in strips.soils[:-1][thick]
    assert np.abs(np.diff(section.ground, axis=0))[:, 1].sum() == pytest.approx(10, abs=0.05)
    x, y = underground(section, rng, -4.9)
    assert (soils_at(section, x, y) != painted(Section((), soils, regions=ZONES), x, y)).mean() < 0.005


@pytest.mark.parametrize("seed", range(20))
def test_rounded_zones_leave_no_sliver_and_no_crack(seed):
    check_rounded_zones(seed)


@pytest.mark.parametrize("order", ["abc", "acb", "bac", "cba"])
def test_a_seam_thinner_than_a_hairline_stays(order):
    regions = {
        "a": Region("a", ((0, -2), (33, -2), (60, -2), *GROUND[::-1])),
        "b": box("b", 0, -2.005, 60, -2),
        "c": Region("c", ((0, -9), (60, -9), (60, -2.005), (27, -2.005), (0, -2.005))),
    }
    section, x = Section((), SOILS, regions=[regions[name] for name in order]), np.arange(0.5, 60)
    assert [set(soils_at(section, x, y)) for y in (-1.99, -2.0001, -2.0049, -2.01)] == [{0}, {1}, {1}, {2}]


def test_a_polygon_may_touch_itself():
    keyhole = ((10, -9), (30, -9), (30, -1), (10, -1), (10, -5), (15, -5), (15, -3), (25, -3), (25, -7), (15, -7))
    pinched = ((35, -2), (40, -4), (45, -4), (50, -2), (50, -4), (35, -4))
    section = Section(GROUND, SOILS, regions=[Region("b", (*keyhole, (15, -5), (10, -5))), Region("c", pinched)])
    x, y = np.array([(12, -4), (20, -5), (28, -5), (36, -3), (42, -3.9), (49, -3)]).T
    assert soils_at(section, x, y).tolist() == [1, 0, 1, 2, 0, 2]


@pytest.mark.parametrize("case", {json.dumps(c["regions"]): c for c in CASES if "regions" in c}.values())
def test_published_zones_equal_their_layers(case):
    soils = [Soil(soil["name"], 20, top=soil.get("top", ())) for soil in case["soils"]]
    regions = [Region(region["soil"], region["points"]) for region in case["regions"]]
    zoned = Section((), [replace(soil, top=()) for soil in soils], regions=regions)
    layered = Section(case["ground"], soils)
    x, y = underground(layered, np.random.default_rng(0), case["base"])
    assert rows_at(zoned, x)[0][0] == pytest.approx(rows_at(layered, x)[0][0], abs=2e-3)
    assert rows_at(zoned, x)[0][-2] == pytest.approx(case["base"])
    assert (soils_at(zoned, x, y) != soils_at(layered, x, y)).mean() < 0.002


@pytest.mark.parametrize(
    ("ground", "regions", "message"),
    [
        (GROUND, [Region("b", ((10, -2), (20, -6), (20, -2), (10, -6)), "lens")], "'lens'.* crosses .*15, y = -4"),
        (GROUND, [Region("b", ((10, -2), (15, -4), (20, -6), (20, -2), (15, -4), (10, -6)))], "crosses .*15, y = -4"),
        (GROUND, [Region("b", ((10, -2), (20, -6), (10, -2)))], "'b' .*x = 10, y = -2 needs at least three"),
        (GROUND, [Region("b", ((10, -2), (20, -2), (30, -2)))], "'b' has no area.*x = 10, y = -2"),
        ((), [Region("b", ((10, -2), (10, -3), (10, -4)))], "'b' .*x = 10, y = -2 has no area"),
        (GROUND, [Region("b", ((10, -2), (20, np.nan), (30, -2)))], "'b'.* not a usable coordinate"),
        (GROUND, [box("b", 60, 0, 70, 5)], "'b' .*x = 60, y = 0 lies outside"),
        (GROUND, [box("b", 5, 0, 15, 5)], "'b' .*x = 5, y = 0 lies outside"),
        (GROUND, [box("clay", 5, -5, 15, 5)], "x = 5, y = -5: unknown soil 'clay'"),
        ((), [box("a", 0, 0.2, 60, 5), box("b", 0, -5, 60, 0)], "no region covers x = 30, y = 0.1, next to"),
        ((), [box("a", 0, 0, 29, 5), box("b", 31, 0, 60, 5)], "no region covers x = 30, y = 2.5"),
        (GROUND, [box("a", 0, -5, 60, 9)], "no region covers x = 4.*, y = 9.5, next to the region of 'a'"),
        (GROUND, [box("b", 5, -5, 15, -1)] * (limits.MAX_REGIONS + 1), "501 regions is over the limit"),
        (GROUND, [Region("b", [(n, -1 - n % 2) for n in range(2600)])] * 2, "5,200 points of regions is over"),
    ],
)
def test_a_faulty_region_is_located(ground, regions, message):
    with pytest.raises(InputError, match=message):
        Section(ground, SOILS, regions=regions)


def test_the_base_is_the_highest_of_the_setting_the_line_and_the_bedrock():
    soils = (SOILS[0], replace(ROCK, top=((30, -9), (60, 21))))
    section = Section(GROUND, soils, base=((0, 2), (20, -8)), settings=Settings(base=-5))
    assert base_at(section, 2, 12, 15, 33, 36, 55) == pytest.approx([1, -4, -5, -5, -3, 10])
    assert not len(strips_of(section).corners)


def test_an_impenetrable_band_is_a_base_only_if_it_crosses_the_section():
    across, short = (Section(GROUND, (SOILS[0], ROCK), regions=[box("rock", 0, -5, x, -4)]) for x in (60, 50))
    assert base_at(across, 10, 55) == [-4, -4]
    assert max(base_at(short, 10, 55)) < -100
    assert strips_of(short).corners.tolist() == [[50, -5]]


def test_a_wall_has_corners_unless_it_stands_on_the_base():
    keyed = ((18, -1), (21, -1), (21, -2), (22, -2), (22, -1), (25, -1), (25, 0), (21, 0), (21, 5), (18, 0))
    boulder = Region("rock", ((40, 2), (42, 0), (44, 0.5), (45, 0), (47, 2), (43, 4)))
    section = Section(GROUND, (SOILS[0], ROCK), regions=[Region("rock", keyed), boulder])
    corners = [[18, -1], [21, -2], [22, -2], [25, -1], [40, 2], [42, 0], [45, 0], [47, 2]]
    assert strips_of(section).corners == pytest.approx(np.array(corners))
    standing = replace(section, regions=[box("rock", 22, -2.995, 24, 0)], settings=Settings(base=-3))
    assert base_at(standing, 21, 23, 25) == pytest.approx([-3, 0, -3])
    assert not len(strips_of(standing).corners)


@pytest.mark.parametrize("line", [((0, 3), (60, 3)), ((30, 2), (50, 6)), ((0, 1), (20.01, 1), (20.02, 4), (60, 5))])
def test_further_lines_are_read_as_the_first_is(line):
    ground, x = ((0, 0), (20, 0), (20.03, 5), (40, 10), (60, 10)), [5, 19, 20.005, 20.025, 23, 35, 55]
    section = Section(ground, SOILS[:1], ((0, 9),), water_lines=[WaterLine("deep", line)], drawdown=line)
    strips, first = strips_of(section), rows_at(Section(ground, SOILS[:1], line), x)[0][-1]
    assert len(strips.other_water) == 2
    for heights in strips.other_water:
        assert np.interp(x, np.repeat(strips.edges, 2)[1:-1], heights.T.ravel()) == pytest.approx(first)
