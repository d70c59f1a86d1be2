"""On one plane, every method that balances forces must give the FS of a rigid block, whatever acts on it."""

from dataclasses import replace
from math import cos, exp, log, radians, sin, sqrt, tan

import pytest
from pytest import approx
from random_sections import transformed
from scipy.integrate import quad

from xlslope.stability.analysis import analyse
from xlslope.stability.section import LineLoad, Section, Settings, Soil, Support
from xlslope.stability.surfaces import Polyline

METHODS = ("janbu", "spencer", "morgenstern-price", "lowe-karafiath", "corps")
# A 10 m face at 45°, and a plane at 30° through its toe. The slide moves towards −x.
ALPHA = radians(30)
REACH, LENGTH = 10 / tan(ALPHA), 20
SOIL = Soil("soil", 20, 8, 25)
SLOPE = Section(((-15, 0), (0, 0), (10, 10), (40, 10)), [SOIL], settings=Settings(base=-10))
WEIGHT = 20 * 10 * (REACH - 10) / 2
# Each tendon starts on the face at (5, 5) and dips at 20°, so it meets the plane at 50°.
DIP = radians(20)
WITHIN = 5 * (cos(ALPHA) - sin(ALPHA)) / sin(ALPHA + DIP)
AXIS, UP_THE_PLANE = (cos(DIP), -sin(DIP)), (cos(ALPHA), sin(ALPHA))
PILE_DEPTH = 8 - 8 * tan(ALPHA)


def block_fs(force=(0, 0), size=0, passive=False, c=SOIL.c, phi=SOIL.phi):
    """`force` is a direction. A passive one is divided by F, which makes the equation quadratic."""
    along = size * (force[0] * cos(ALPHA) + force[1] * sin(ALPHA))
    pressing = size * (force[0] * sin(ALPHA) - force[1] * cos(ALPHA)) * tan(radians(phi))
    strength, drive = c * LENGTH + WEIGHT * cos(ALPHA) * tan(radians(phi)), WEIGHT * sin(ALPHA)
    if not passive:
        return (strength + pressing) / (drive - along)
    return (strength + along + sqrt((strength + along) ** 2 + 4 * drive * pressing)) / (2 * drive)


def results(section):
    """By each method, facing each way."""
    for sign in (1, -1):
        plane = Polyline(((0, 0), (sign * REACH, 10)))
        yield from (analyse(transformed(section, sign), method, plane) for method in METHODS)


def assert_fs(section, expected):
    assert [result.fs for result in results(section)] == approx([expected] * 2 * len(METHODS), rel=2e-4)


def tendon(kind, length=12, **columns):
    return replace(
        SLOPE, supports=[Support(kind, kind, 5, 5, 5 + length * AXIS[0], 5 + length * AXIS[1], 2, **columns)]
    )


def pile(section=SLOPE, tip=-5, spacing=2, **columns):
    return replace(section, supports=[Support("pile", "pile", 8, 8, 8, tip, spacing, **columns)])


def test_bare_wedge():
    assert_fs(SLOPE, block_fs())


@pytest.mark.parametrize(
    ("kind", "columns", "direction", "passive"),
    [
        ("anchor", {}, AXIS, False),
        ("anchor", {"application": "passive"}, AXIS, True),
        ("nail", {}, AXIS, True),
        ("nail", {"application": "active"}, AXIS, False),
        ("nail", {"direction": "tangent"}, UP_THE_PLANE, True),
        ("anchor", {"direction": "tangent"}, UP_THE_PLANE, False),
        ("nail", {"direction": "perpendicular"}, (sin(DIP), cos(DIP)), True),
    ],
)
def test_inclined_tendon(kind, columns, direction, passive):
    assert_fs(tendon(kind, tensile=160, **columns), block_fs(direction, 80, passive))


@pytest.mark.parametrize(
    ("columns", "force", "governs"),
    [
        ({"tensile": 90, "plate": 80, "bond": 20}, 90, "tensile"),
        ({"tensile": 300, "plate": 200, "bond": 10}, 10 * (12 - WITHIN), "pullout"),
        ({"tensile": 300, "plate": 30, "bond": 20}, 30 + 20 * WITHIN, "plate"),
        ({"tensile": 300, "bond": 20, "bond_length": 4}, 80, "pullout"),
        ({"tensile": 300, "plate": 30, "bond": 20, "bond_length": 4}, 30, "plate"),
        ({"plate": 30, "bond": 20, "bond_length": 11}, 30 + 20 * (WITHIN - 1), "plate"),
    ],
)
def test_least_capacity_governs(columns, force, governs):
    section = tendon("nail", **columns)
    assert_fs(section, block_fs(AXIS, force / 2, passive=True))
    for result in results(section):
        (cut,) = result.supports
        assert (cut.force, abs(cut.x), cut.y) == approx((force / 2, 5 + WITHIN * AXIS[0], 5 + WITHIN * AXIS[1]))
        assert cut.governs == governs


def test_supports_that_stop_short_of_the_plane_do_nothing():
    assert_fs(tendon("anchor", 0.9 * WITHIN, tensile=160), block_fs())
    assert_fs(pile(tip=8 - 0.9 * PILE_DEPTH, shear=160), block_fs())


@pytest.mark.parametrize("application", ["passive", "active"])
def test_pile(application):
    assert_fs(pile(shear=160, application=application), block_fs((1, 0), 80, application == "passive"))


@pytest.mark.parametrize("angle", [-90, -60, -135, 0])
@pytest.mark.parametrize("x", [6, 12])
def test_inclined_line_load(x, angle):
    section = replace(SLOPE, line_loads=[LineLoad("force", x, 60, angle)])
    assert_fs(section, block_fs((cos(radians(angle)), sin(radians(angle))), 60))


@pytest.mark.parametrize(("dip", "share"), [(30, 1), (26, 1), (-150, 1), (20, 0.75), (50, 0.25), (0, 0), (-30, 0)])
def test_bedding(dip, share):
    """`share` is how much of the strength is the bedding's."""
    soil = replace(SOIL, model="anisotropic", c_bedding=2, phi_bedding=18, dip=dip, within=5, beyond=25)
    friction = share * tan(radians(18)) + (1 - share) * tan(radians(25))
    strength = (2 * share + 8 * (1 - share)) * LENGTH + WEIGHT * cos(ALPHA) * friction
    assert_fs(replace(SLOPE, soils=[soil]), strength / (WEIGHT * sin(ALPHA)))


@pytest.mark.parametrize("cap", [None, 60])
def test_suction(cap):
    mean = quad(lambda y: min(9.81 * (y + 2), cap or 1e9), 0, 10, points=[60 / 9.81 - 2])[0] / 10
    section = replace(SLOPE, soils=[replace(SOIL, phi_b=15, suction_max=cap)], water=((0, -2),))
    assert_fs(section, block_fs(c=SOIL.c + mean * tan(radians(15))))


def ito_matsui(c, phi, stress, spacing, diameter):
    """The force on one pile for each unit of its length (Ito and Matsui 1975)."""
    gap = spacing - diameter
    if phi == 0:
        return (
            c * (spacing * (3 * log(spacing / gap) + diameter / gap * tan(radians(22.5)) - 2) + 2 * gap)
            + stress * diameter
        )
    t, n = tan(radians(phi)), tan(radians(45 + phi / 2)) ** 2
    power = t * sqrt(n) + n - 1
    arch, growth = spacing * (spacing / gap) ** power, exp(diameter / gap * n * t * tan(radians(22.5 + phi / 4)))
    k = (2 * t + 2 * sqrt(n) + 1 / sqrt(n)) / power
    of_c = arch * ((growth - 2 * t * sqrt(n) - 1) / (n * t) + k) - spacing * k + 2 * gap / sqrt(n)
    return c * of_c + stress * (arch * growth - gap) / n


def pile_force(strength_at, stress_at, spacing=3, breaks=None):
    along = quad(lambda z: ito_matsui(*strength_at(z), stress_at(z), spacing, 0.6), 0, PILE_DEPTH, points=breaks)[0]
    return along / spacing


@pytest.mark.parametrize(("c", "phi"), [(8, 25), (0, 30), (20, 0), (20, 0.001)])
@pytest.mark.parametrize("spacing", [1.8, 4])
def test_ito_and_matsui(c, phi, spacing):
    force = pile_force(lambda _: (c, phi), lambda z: 20 * z, spacing)
    section = pile(replace(SLOPE, soils=[replace(SOIL, c=c, phi=phi)]), spacing=spacing, diameter=0.6)
    assert_fs(section, block_fs((1, 0), force, True, c, phi))
    assert {result.supports[0].governs for result in results(section)} == {"ito-matsui"}


def test_ito_and_matsui_through_layers_and_water():
    soils = [SOIL, Soil("clay", 17, 25, 10, top=((0, 6.5),))]
    section = pile(replace(SLOPE, soils=soils, water=((0, 0), (5.5, 5.5), (40, 5.5))), spacing=3, diameter=0.6)
    force = pile_force(
        lambda z: (8, 25) if z < 1.5 else (25, 10),
        lambda z: 20 * z - 3 * max(z - 1.5, 0) - 9.81 * max(z - 2.5, 0),
        breaks=[1.5, 2.5],
    )
    assert [result.supports[0].force for result in results(section)] == approx([force] * 2 * len(METHODS), rel=2e-3)


def test_shear_caps_ito_and_matsui():
    assert_fs(pile(diameter=0.6, shear=50), block_fs((1, 0), 25, passive=True))
