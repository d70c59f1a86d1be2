"""What the table says, or refuses, about supports and water that lifts the soil."""

from dataclasses import replace

import pytest
from pytest import approx

from xlslope import InputError
from xlslope.stability.analysis import analyse
from xlslope.stability.section import Section, Settings, Soil, Support, WaterLine
from xlslope.stability.surfaces import Polyline

WALL = ((0, 0), (10, 0), (10, 6), (30, 6))
NAILS = [Support("nail", "nail", 10, y, 16, y - 1.2, 1.5, tensile=150, bond=25) for y in (5.25, 3.75, 2.25, 0.75)]


def test_a_slide_between_the_heads_is_called_one():
    section = Section(WALL, [Soil("sand", 19, 0, 34)], supports=NAILS)
    assert any("cuts no support" in text for text in analyse(section).warnings)
    through = analyse(replace(section, settings=Settings(min_depth=3)))
    assert through.supports and not any("cuts no support" in text for text in through.warnings)


@pytest.mark.parametrize(
    ("ends", "cause"),
    [
        ((0, 8, 8, 6), r"row 1 \('nail'\): the nail .* is in the air"),
        ((4, 5, 16, 2), r"the head \(4, 5\) is in the air"),
        ((12, 3, 20, 9), r"the far end \(20, 9\) is in the air"),
        ((16, 2, 10, 3), "Swap the two ends"),
        ((40, 3, 50, 2), "outside the section"),
    ],
)
def test_a_misplaced_support_is_located(ends, cause):
    with pytest.raises(InputError, match=cause):
        analyse(Section(WALL, [Soil("clay", 19, 30, 0)], supports=[Support("nail", "nail", *ends, 1.5, tensile=100)]))


def test_a_nail_never_drives_a_slide_down_a_steep_face():
    ground = ((0, 0), (10, 0), (11, 8), (35, 8))
    nails = [Support("nail", "nail", 10 + y / 8, y, 17 + y / 8, y - 1.9, 1.5, 120, 60, 18) for y in (1, 2.5, 4, 5.5, 7)]
    for soil in (Soil("sand", 19, 4, 32), Soil("clay", 19, 40, 0)):
        assert analyse(Section(ground, [soil], supports=nails)).fs > analyse(Section(ground, [soil])).fs


def test_pore_pressure_above_the_overburden_takes_cohesion_too():
    def fs(head, c):
        soils = [Soil("cover", 20, 50, 30, water="none"), Soil("seam", 20, c, 45, top=((0, 0.5),), water="deep")]
        lines = [WaterLine("deep", ((0, head),))]
        section = Section(((0, 0), (10, 0), (14, 2), (30, 2)), soils, ((0, -9),), water_lines=lines)
        return analyse(section, "janbu", Polyline(((10, 0), (20, 0), (22, 2)))).fs

    assert fs(6, 100) < fs(5, 100) < fs(4.5, 100)
    assert fs(40, 100) == approx(fs(40, 0)) == approx(fs(50, 100))
