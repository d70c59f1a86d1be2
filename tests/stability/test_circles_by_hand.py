"""One circle worked from the equations, with nothing of the engine: moments of outside forces, and strength models."""

from dataclasses import replace
from math import cos, radians, sin, sqrt, tan

import numpy as np
import pytest
from pytest import approx
from random_sections import transformed
from scipy.optimize import brentq

from xlslope.stability.analysis import analyse
from xlslope.stability.section import LineLoad, Section, Settings, Soil, Support
from xlslope.stability.surfaces import Circle

XC, YC, R, GAMMA = 26, 20, 23, 20
GROUND = ((0, 0), (20, 0), (40, 10), (70, 10))
EDGES = np.linspace(XC - sqrt(R**2 - YC**2), XC + sqrt(R**2 - (YC - 10) ** 2), 2001)
X, WIDTH = (EDGES[1:] + EDGES[:-1]) / 2, EDGES[1] - EDGES[0]
SIN = (X - XC) / R
COS = np.sqrt(1 - SIN**2)
BASE, TOP = YC - R * COS, np.interp(X, *zip(*GROUND, strict=True))
BY_MOMENTS = ("ordinary", "bishop", "spencer", "morgenstern-price")
CLAY = Soil("clay", GAMMA, 40, 0)


def assert_fs(expected, soil, methods=("bishop",), settings=(), **parts):
    section = Section(GROUND, [soil], settings=Settings(base=-10, slices=200, **dict(settings)), **parts)
    found = [analyse(transformed(section, s), m, Circle(s * XC, YC, R)).fs for s in (1, -1) for m in methods]
    assert found == approx([expected] * len(found), rel=1e-3)


def holding(x, y, fx, fy):
    """A force's moment against the slide, over the radius."""
    return ((x - XC) * fy - (y - YC) * fx) / R


def bishop(strength, pool=None, kh=0.0, active=0.0, passive=0.0):
    """F, and σn′ and the mobilised τ on each base. `strength` gives τ from σn′; `pool` is a level water line."""
    soil = GAMMA * (TOP - BASE)
    pond, u = (0 * X, 0 * X) if pool is None else (9.81 * np.maximum(pool - y, 0) for y in (TOP, BASE))
    drive = -holding(X, TOP, pond * np.gradient(TOP, X), -pond) - holding(X, (TOP + BASE) / 2, -kh * soil, -soil)

    def stresses(fs):
        low, high = -500 + 0 * X, 2000 + 0 * X
        for _ in range(40):
            middle = (low + high) / 2
            over = middle + u + strength(middle) / fs * SIN / COS > soil + pond
            low, high = np.where(over, low, middle), np.where(over, middle, high)
        return low

    def excess(fs):
        return (np.sum(strength(stresses(fs)) / COS) * WIDTH + passive) / fs + active - drive.sum() * WIDTH

    fs = brentq(excess, 0.6, 9)
    return fs, stresses(fs), strength(stresses(fs)) / fs


def line(c, phi):
    return lambda stress: c + stress * tan(radians(phi))


@pytest.mark.parametrize("application", ["active", "passive"])
def test_moment_of_an_inclined_anchor_and_of_a_pile(application):
    anchor = Support("anchor", "anchor", 30, 5, 30 + 25 * cos(0.3), 5 - 25 * sin(0.3), 2, 500, application=application)
    pile = Support("pile", "pile", 34, 7, 34, -9, 2, shear=300, application=application)
    moment = holding(30, 5, 250 * cos(0.3), -250 * sin(0.3)) + holding(34, YC - sqrt(R**2 - 8**2), 150, 0)
    assert_fs(bishop(line(40, 0), **{application: moment})[0], CLAY, BY_MOMENTS, supports=[anchor, pile])


@pytest.mark.parametrize(("x", "y", "angle"), [(43, 10, -90), (43, 10, -140), (24, 2, -30), (30, 5, 0)])
def test_moment_of_a_line_load(x, y, angle):
    moment = holding(x, y, 150 * cos(radians(angle)), 150 * sin(radians(angle)))
    assert_fs(bishop(line(40, 0), active=moment)[0], CLAY, BY_MOMENTS, line_loads=[LineLoad("force", x, 150, angle)])


def test_power_law_in_a_pool():
    expected = bishop(lambda stress: 1.5 * np.maximum(stress, 0) ** 0.75, pool=4)[0]
    assert_fs(expected, Soil("fill", GAMMA, model="power", power_a=1.5, power_b=0.75), water=((0, 4),))


def test_shansep_under_a_slope_in_a_pool():
    stress = GAMMA * (TOP - BASE) - 9.81 * np.clip(4 - BASE, 0, TOP - BASE)
    su = np.maximum(0.25 * (1 + 60 / stress) ** 0.8 * stress, 12)
    soil = Soil("clay", GAMMA, model="shansep", su_ratio=0.25, pop=60, su_min=12)
    assert_fs(bishop(lambda _: su, pool=4)[0], soil, BY_MOMENTS, water=((0, 4),))


def test_bedding_that_the_circle_passes_through():
    own = np.clip((np.abs(np.degrees(np.arcsin(SIN)) - 10) - 5) / 20, 0, 1)
    expected = bishop(lambda stress: own * line(10, 32)(stress) + (1 - own) * line(2, 15)(stress))[0]
    soil = Soil("shale", GAMMA, 10, 32, model="anisotropic", c_bedding=2, phi_bedding=15, dip=10, within=5, beyond=25)
    assert_fs(expected, soil)


def after_drawdown(su, drained):
    """The lesser of stages 2 and 3."""
    second, stress, _ = bishop(lambda _: su, pool=2)
    drains = drained(stress) < su
    return min(second, bishop(lambda stress: np.where(drains, drained(stress), su), pool=2)[0])


FILL = Soil("fill", GAMMA, 0, 30)
POOLS = {"water": ((0, 9),), "drawdown": ((0, 2),)}


@pytest.mark.parametrize("envelope", ["d and psi", "R"])
def test_three_stage_drawdown(envelope):
    """Duncan, Wright and Wong (1990)."""
    drained, s, c = line(0, 30), sin(radians(30)), cos(radians(30))
    _, stress, shear = bishop(drained, pool=9)
    isotropic, soil = line(15, 14)(stress), replace(FILL, undrained_d=15, undrained_psi=14)
    if envelope == "R":
        isotropic = (15 * cos(radians(14)) + stress * sin(radians(14))) * c / (1 - sin(radians(14)))
        soil = replace(FILL, c_R=15, phi_R=14)
    kc, kf = (stress + shear * (s + 1) / c) / (stress + shear * (s - 1) / c), (1 + s) / (1 - s)
    su = ((kf - kc) * isotropic + (kc - 1) * drained(stress)) / (kf - 1)
    assert_fs(after_drawdown(su, drained), soil, **POOLS)


def test_two_stage_earthquake():
    su = line(15, 20)(bishop(line(0, 30), pool=4)[1])
    soil, settings = replace(FILL, undrained_d=15, undrained_psi=20), {"kh": 0.15, "seismic_stages": 2}
    assert_fs(bishop(lambda _: su, pool=4, kh=0.15)[0], soil, settings=settings, water=((0, 4),))
