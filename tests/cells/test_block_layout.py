"""The tables of a slope block may lie anywhere: stacked, side by side, or both."""

import random
import re

import pytest
from manual import DOCS

from xlslope import InputError
from xlslope.cells.files import read_csv
from xlslope.cells.slope_block import read_section, split_tables

GROUND = [["Ground"], ["x", "y"], *([x, 20] for x in range(0, 16, 3)), [31, 28], [40, 28], [55, 28]]
SOILS = [["Soils"], ["name", "gamma", "c", "phi"], ["fill", 20, 5, 32], ["water", 17, 38, 0]]
LAYERS = [["Layers"], ["soil", "x", "y"], ["water", 0, 20], [], [None, 55, 19]]
WATER = [["Water"], ["x", "y"], [0, 20], [15, 20], [55, 23]]
LOADS = [["Loads"], ["load", "x1", "x2", "q", "type"], ["load", 33, 45, 12, "live"]]
GRIDS = [["Reinforcement"], ["layer", "y", "x1", "x2", "T"], *(["reinforcement", y, 21, 35, 40] for y in (21, 23))]
SETTINGS = [["Settings"], ["name", "value", "note"], ["reinforcement"], ["base", 14, "Ground"], ["kh", 0.1]]
TABLES = [GROUND, SOILS, LAYERS, WATER, LOADS, GRIDS, SETTINGS]


def stacked(*tables, gap=0):
    return [row for table in tables for row in [*table, *[[]] * gap]]


def beside(*tables, gap=0):
    widths = [max(map(len, table)) + gap for table in tables]
    rows = [[] for _ in range(max(map(len, tables)))]
    for table, width in zip(tables, widths, strict=True):
        for row, cells in zip(rows, [*table, *[[]] * len(rows)], strict=False):
            row += [*cells, *[None] * (width - len(cells))]
    return rows


@pytest.mark.parametrize("gap", [0, 1, 3])
def test_side_by_side(gap):
    section = read_section(beside(*TABLES, gap=gap))
    assert section == read_section(stacked(*TABLES))
    assert (len(section.ground), section.soils[1].top, section.settings.kh) == (9, ((0, 20), (55, 19)), 0.1)


@pytest.mark.parametrize("seed", range(4))
def test_any_mixture_of_rows_and_columns_of_tables(seed):
    rng, expected = random.Random(seed), read_section(stacked(*TABLES))
    for _ in range(100):
        parts = [[*[[]] * rng.choice([0, 0, 1, 2]), *table] for table in rng.sample(TABLES, len(TABLES))]
        while len(parts) > 1:
            parts.append(rng.choice([stacked, beside])(parts.pop(0), parts.pop(), gap=rng.choice([0, 1])))
            rng.shuffle(parts)
        assert read_section(parts[0]) == expected


@pytest.mark.parametrize(
    "water",
    [
        [["Water"], ["From the piezometers"], *WATER[1:]],
        [[None, "Water"], *WATER[1:]],
        [["Water"], *([None, *row] for row in WATER[1:])],
        [["Water"], [], *([row[0], None, row[1]] for row in WATER[1:])],
    ],
)
def test_captions_and_titles_off_the_corner(water):
    expected = read_section(stacked(GROUND, WATER, SOILS[:3]))
    assert read_section(beside(GROUND, water, SOILS[:3])) == expected
    assert read_section(stacked(GROUND, water, SOILS[:3])) == expected


def test_a_title_in_the_row_of_a_header_that_starts_with_soil():
    typed = stacked(GROUND, SOILS, beside(LAYERS, [[], *WATER]))
    assert read_section(typed) == read_section(stacked(GROUND, SOILS, LAYERS, WATER))


def test_empty_tables_a_level_and_settings_with_no_header():
    tables = [GROUND, [["Loads"]], SOILS[:3], LAYERS[:2], [["Water"], ["y"], [19]], [["Settings"], ["base", 14]]]
    section = read_section(beside(*tables))
    assert (section.water, section.settings.base, section.loads) == (((0, 19),), 14, ())


def test_lines_keep_their_rows_and_columns():
    lines = split_tables(beside(GROUND, stacked(SOILS[:3], WATER, gap=1), gap=1))["Water"]
    assert lines[:2] == [(6, {3: "x", 4: "y"}), (7, {3: 0, 4: 20})]


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        (beside(GROUND, SOILS[:3], [["Watter"], *WATER[1:]]), "row 1: .*Did you mean 'Water'"),
        (stacked(SOILS[:3], beside(GROUND, [["Watter"], *WATER[1:]])), "row 4: .*Did you mean 'Water'"),
        (beside(GROUND, stacked(SOILS[:3], [["Watter"], *WATER[1:]])), "Soils, row 4"),
        (beside(GROUND, SOILS[:3], WATER, WATER), "second Water table"),
        (beside(GROUND, [[], [], [7]], SOILS[:3]), "row 3, column 3: '7' has no header"),
        (beside(GROUND, [["Soils"], ["name", "gamma", "c", "phii"], SOILS[2]]), "Did you mean 'phi'"),
        (stacked(WATER[1:], GROUND, SOILS[:3]), "row 1: this header needs a title"),
        (stacked([["kh", 0.2]], GROUND, SOILS[:3]), "row 1: kh stands above all tables"),
    ],
)
def test_nothing_is_passed_over(typed, cause):
    with pytest.raises(InputError, match=cause):
        read_section(typed)


def test_a_block_read_before_does_not_stand_for_a_changed_one():
    rows = stacked(GROUND, [*SOILS[:2], ["fill", 20, 1, 32]])
    assert read_section(rows).soils[0].c == 1
    rows[-1][2] = True
    with pytest.raises(InputError, match="'True' is not a number"):
        read_section(rows)


def test_the_manuals_example(tmp_path):
    (text,) = re.findall(r"```\n(.*?)```", (DOCS / "typing.md").read_text("utf-8"), re.DOTALL)
    (tmp_path / "slope.csv").write_text(text)
    section = read_section(read_csv(tmp_path / "slope.csv"))
    assert [(soil.c, soil.phi, soil.top) for soil in section.soils] == [(5, 32, ()), (38, 0, ((0, 20),))]
    assert (len(section.ground), section.settings.base) == (4, 14)
