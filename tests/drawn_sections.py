"""Four sections that between them hold everything that a figure or a table can show."""

import numpy as np

from xlslope.stability.section import (
    LineLoad,
    Load,
    PorePressures,
    Region,
    Section,
    Settings,
    Soil,
    Support,
    WaterLine,
)

NAILS = [
    Support("nail", "nail", 10 + y / 8, y, 17 + y / 8, y - 1.9, 1.5, tensile=120, plate=60, bond=18)
    for y in (1, 2.5, 4, 5.5)
]
ANCHOR = Support("tie", "anchor", 10.875, 7, 24, 2.2, 2.5, tensile=150, bond=40, bond_length=5)
NAILED_WALL = Section(
    [(0, 0), (10, 0), (11, 8), (35, 8)],
    [Soil("sand", 19, 4, 32), Soil("till", 21, 10, 34, top=[(0, -2), (35, 3)], water="deep")],
    water=[(0, -0.5), (11, -0.3), (35, 4)],
    water_lines=[WaterLine("deep", [(0, -3), (35, 1)])],
    loads=[Load("road", 16, 26, 12)],
    line_loads=[LineLoad("wall", 12.5, 40), LineLoad("stay", 14, 20, angle=150)],
    supports=[*NAILS, ANCHOR],
    settings=Settings(base=-5, exit_max=10, entry_min=16),
)
ZONED_DAM = Section(
    [(0, 0), (20, 0), (80, 20), (88, 20), (138, 0), (160, 0)],
    [
        Soil("shell", 21, 0, 38),
        Soil("foundation", 20, 15, 30, top=[(0, 0)], c_R=40, phi_R=18),
        Soil("core", 19, 5, 26, undrained_d=25, undrained_psi=16),
        Soil("lens", 19, 0, 33),
    ],
    water=[(0, 17), (82, 17), (98, 1), (160, -1)],
    drawdown=[(0, 5), (68, 5), (80, 12), (98, 1), (160, -1)],
    regions=[
        Region("core", [(62, 0), (76, -4), (92, -4), (100, 0), (86, 19), (82, 19)]),
        Region("lens", [(10, -5), (25, -7), (45, -5), (25, -3)], "left"),
        Region("lens", [(110, -6), (125, -8), (150, -6), (130, -4)], "right"),
    ],
    settings=Settings(base=-12, exit_max=60),
)
GRAVITY_WALL = Section(
    [(0, 0), (10, 0), (10.5, 5), (11.5, 5), (20, 8), (32, 8)],
    [Soil("fill", 19, 5, 30), Soil("wall", 24, model="impenetrable")],
    regions=[Region("wall", [(10, -1), (13, -1), (11.5, 5), (10.5, 5), (10, 0)])],
    base=[(0, -5), (14, -3), (32, 4)],
)


def seepage(count):
    """Rows of x, y, u under the piled slope, with suction above the water table."""
    x, y = (np.random.default_rng(1).random((count, 2)) * (60, 22) - (0, 12)).T
    x, y = np.append(x, [0, 0, 60, 60]), np.append(y, [-12, 10, -12, 10])
    return np.column_stack((x, y, 9.81 * (2 + 4 * np.tanh((x - 32) / 12) - y)))


def piled_slope(count=300):
    return Section(
        [(0, 0), (15, 0), (35, 10), (60, 10)],
        [Soil("clay", 19, 8, 22), Soil("shale", 22, model="power", power_a=3, power_b=0.8, top=[(0, -6), (60, 1)])],
        pore_pressures=PorePressures.at(seepage(count)),
        supports=[Support("row", "pile", 25, 5, 25, -8, 2.5, shear=400, diameter=0.8)],
        settings=Settings(base=-12),
    )
