"""Factors of safety on sections with regions."""

import re
from dataclasses import replace

import numpy as np
import pytest
from manual import DOCS
from matplotlib.path import Path as Polygon

from xlslope.cli import main
from xlslope.stability.analysis import analyse
from xlslope.stability.section import Region, Section, Settings, Soil
from xlslope.stability.surfaces import Circle, Polyline
from xlslope.stability.transform import moved

GROUND = ((0, 0), (20, 0), (40, 10), (60, 10))
FILL, SEAM, CLAY = Soil("fill", 20, 12, 28, gamma_sat=21), Soil("seam", 17, 2, 12), Soil("clay", 19, 30, 22)
WALL = Soil("wall", 24, model="impenetrable")
WATER = ((0, -0.5), (20, -0.5), (60, 5))
LAYERED = Section(
    GROUND,
    (FILL, replace(SEAM, top=((0, -2), (60, -0.5))), replace(CLAY, top=((0, -2.5), (60, -1)))),
    WATER,
    settings=Settings(base=-8),
)
REGIONS = (
    Region("clay", ((0, -8), (60, -8), (60, -1), (0, -2.5))),
    Region("seam", ((0, -2), (60, -0.5), (60, -1), (0, -2.5))),
    Region("fill", (*GROUND, (60, -0.5), (0, -2))),
)
SURFACES = [Circle(27, 16, 20), Polyline(((15, 0), (20, -1.9), (36, -1.5), (46, 10))), "circular", "noncircular"]


def mirrored(section):
    return moved(section, lambda x: -x, lambda y: y, True)


@pytest.mark.parametrize("surface", SURFACES, ids=["circle", "polyline", "circular", "noncircular"])
def test_regions_equal_their_layers(surface):
    zoned = Section((), (SEAM, CLAY, FILL), WATER, regions=REGIONS)
    overlaid = replace(LAYERED, soils=(FILL, SEAM, replace(CLAY, top=LAYERED.soils[1].top)), regions=REGIONS[1:2])
    expected = pytest.approx(analyse(LAYERED, "spencer", surface).fs, rel=2e-3 if surface == "noncircular" else 1e-6)
    assert analyse(zoned, "spencer", surface).fs == expected
    assert analyse(overlaid, "spencer", surface).fs == expected


@pytest.mark.parametrize("facing", [replace, mirrored])
def test_searches_find_a_thin_weak_lens(facing):
    lens = Region("seam", ((19, -2), (35, -2), (35, -1.7), (19, -1.7)))
    section = Section(GROUND, (FILL, SEAM), regions=[lens], settings=Settings(base=-8))
    along = Polyline(((15.5, 0), (19, -1.99), (35, -1.99), (45, 10)))
    found = analyse(facing(section), "spencer", "noncircular")
    assert found.fs < analyse(section, "spencer", along).fs
    assert min(y for _, y in found.trace) == pytest.approx(-2, abs=0.02)
    touching = min(analyse(section, "bishop", Circle(x, y, y + 1.99)).fs for x in (24, 26, 28) for y in (12, 16, 20))
    assert analyse(facing(section)).fs <= touching


@pytest.mark.parametrize("facing", [replace, mirrored])
@pytest.mark.parametrize("surface", ["circular", "noncircular"])
def test_searches_pass_just_under_a_wall(surface, facing):
    wall = Region("wall", ((15, -1), (18, -1), (16, 5), (15, 5)))
    section = Section(((0, 0), (15, 0), (15, 5), (40, 5)), (Soil("sand", 19, 4, 30), WALL), regions=[wall])
    found = analyse(facing(section), "spencer", surface)
    x, y = np.abs(np.array(found.trace)[:, 0]), np.array(found.trace)[:, 1]
    along = np.linspace(x.min(), x.max(), 2000)
    depth = np.interp([*along, 18], np.sort(x), y[np.argsort(x)])
    assert not Polygon(wall.points).contains_points(np.column_stack((along, depth[:-1] - 0.01))).any()
    assert x.min() < 15
    assert -1.1 < depth[-1] < -0.99
    by_the_heel = [Circle(x, y, np.hypot(18.01 - x, y + 1.01)) for x in (14, 15, 16) for y in (5.5, 7)]
    assert found.fs <= min(analyse(section, "spencer", circle).fs for circle in by_the_heel)


def test_the_manuals_example_runs(tmp_path, capsys):
    (block,) = re.findall(r"```\n(Ground.*?)```", (DOCS / "zones.md").read_text("utf-8"), re.DOTALL)
    (tmp_path / "wall.csv").write_text(block, "utf-8")
    assert main(["section", str(tmp_path / "wall.csv")]) == 0
    assert capsys.readouterr().out.startswith("FS")
