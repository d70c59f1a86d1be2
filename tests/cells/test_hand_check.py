"""The equations in the help of SLOPE_SLICES, worked from its table alone."""

import math
from dataclasses import replace

import numpy as np
import pytest
from drawn_sections import ANCHOR, NAILED_WALL, NAILS
from pytest import approx
from scipy.optimize import brentq, fsolve

from xlslope.cells.slice_table import slice_rows
from xlslope.cells.slope_tables import summary_rows, support_rows
from xlslope.cells.surface import read_surface
from xlslope.stability.analysis import analyse
from xlslope.stability.section import LineLoad, Reinforcement, Section, Settings, Soil, Support
from xlslope.stability.surfaces import METHODS, Circle, Polyline
from xlslope.stability.transform import moved

GROUND, CIRCLE = [(-20, 0), (0, 0), (20, 10), (50, 10)], Circle(6, 20, 22)
CLAY = Soil("clay", 19, 10, 25)
PLAIN = Section(GROUND, [CLAY])
ROWS = [Support("nail", "nail", 2 * y, y, 2 * y + 18, y - 5, 1.5, tensile=90, plate=40, bond=10) for y in (2, 4, 6)]
TIE = Support("tie", "anchor", 10, 5, 32, -4, 2, tensile=200, bond=50, bond_length=6)
GRID = Reinforcement("grid", 3, 6, 30, 40)
SECTIONS = {
    "nails": replace(PLAIN, supports=ROWS),
    "anchors": replace(PLAIN, supports=[TIE]),
    "all members": replace(
        PLAIN,
        supports=[*ROWS, TIE, Support("row", "pile", 8, 4, 8, -9, 3, shear=120)],
        reinforcement=[GRID],
        settings=Settings(kh=0.1, active_reinforcement=True),
    ),
    "line loads": replace(PLAIN, line_loads=[LineLoad("post", 22.1, 80, -120), LineLoad("prop", 5.1, 30, -20)]),
    "composite": replace(PLAIN, settings=Settings(base=-1, composite=True)),
    "curved": Section(GROUND, [Soil("shale", 20, model="power", power_a=2, power_b=0.75)], water=[(0, -0.5)]),
    "drawdown": Section(GROUND, [replace(CLAY, undrained_d=20, undrained_psi=15)], water=[(0, 8)], drawdown=[(0, 2)]),
}
FURTHER = {
    "nails": ["T_v"],
    "anchors": ["A", "A_v", "M_A"],
    "all members": ["T_v", "A", "A_v", "M_A"],
    "curved": ["sigma_n"],
    "drawdown": ["sigma_n", "su", "sigma_fc", "tau_fc"],
}


class Table(dict):
    """A column that is not there is zero."""

    def __init__(self, rows):
        header, *body = rows
        for name, column in zip(header[2:], list(zip(*body, strict=True))[2:], strict=True):
            self[name] = np.array([math.nan if cell == "" else cell for cell in column])
        self.sin, self.cos = np.sin(np.radians(self["alpha"])), np.cos(np.radians(self["alpha"]))
        self.friction = np.tan(np.radians(self["phi"]))
        self.adhesion = (self["c"] - self["u"] * self.friction) * self["l"]
        self.to_crest = np.sign(self["x"][-1] - self["x"][0])

    def __missing__(self, name):
        return 0.0

    def applied(self, fs):
        vertical = self["W"] + self["Q"] + self["A_v"] + self["T_v"] / fs
        return vertical, self["H"] - self["A"] - self["T"] / fs, self["M_H"] - self["M_A"] - self["M_T"] / fs

    def marched(self, fs, lean):
        """N, S and the last E, where X is `lean` times E on each slice's upper side."""
        (vertical, push, _), thrust, drag, normal = self.applied(fs), 0.0, 0.0, []
        for i, (sin, cos) in enumerate(zip(self.sin, self.cos, strict=True)):
            friction, adhesion = self.friction[i] / fs, self.adhesion[i] / fs
            known, per_normal = thrust + adhesion * cos - push[i], friction * cos - sin
            bearing = vertical[i] - drag + lean[i] * known - adhesion * sin
            normal.append(bearing / (cos + friction * sin - lean[i] * per_normal))
            thrust = known + per_normal * normal[-1]
            drag = lean[i] * thrust
        return np.array(normal), (self.adhesion + normal * self.friction) / fs, thrust

    def moment(self, fs, normal, shear, point):
        vertical, push, moment = self.applied(fs)
        across, down = self.to_crest * (self["x"] - point[0]), point[1] - self["y"]
        sinking, sliding = vertical - normal * self.cos - shear * self.sin, push + normal * self.sin - shear * self.cos
        return sinking @ across + sliding @ down - moment.sum()


def fs_by_hand(s, method, centre):
    lean = s["X"] / np.where(s["E"] == 0, 1, s["E"])
    lean[-1] = lean[-2]

    def ordinary(fs):
        vertical, push, _ = s.applied(fs)
        normal = vertical * s.cos - push * s.sin
        return s.moment(fs, normal, np.maximum(s.adhesion + normal * s.friction, 0) / fs, centre)

    def rigorous(unknowns):
        normal, shear, thrust = s.marched(unknowns[0], unknowns[1] * lean)
        return thrust, s.moment(unknowns[0], normal, shear, (0, 0))

    if method in ("spencer", "morgenstern-price"):
        return fsolve(rigorous, (1.5, 0.8))[0]
    if method == "bishop":
        return brentq(lambda fs: s.moment(fs, *s.marched(fs, lean)[:2], centre), 0.6, 6)
    return brentq(ordinary if method == "ordinary" else lambda fs: s.marched(fs, lean)[2], 0.6, 6)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", SECTIONS)
@pytest.mark.parametrize("facing", [1, -1])
def test_the_table_gives_the_fs_and_balances_each_slice(name, method, facing):
    section = moved(SECTIONS[name], lambda x: facing * x, lambda y: y, facing < 0)
    result = analyse(section, method, circle := replace(CIRCLE, xc=facing * CIRCLE.xc))
    s, fs = Table(rows := slice_rows(result)), result.fs
    assert rows[0][22:] == FURTHER.get(name, [])
    assert fs != approx(analyse(PLAIN, method, CIRCLE).fs, rel=5e-3)
    assert fs_by_hand(s, method, (circle.xc, circle.yc)) == approx(fs, rel=3e-4)

    (vertical, push, _), small = s.applied(fs), 1e-4 * s["W"].sum()
    strength = s.adhesion + s["N"] * s.friction
    assert s["S"] == approx((np.maximum(strength, 0) if method == "ordinary" else strength) / fs, abs=0.01 * small)
    if method == "ordinary":
        assert s["N"] == approx(vertical * s.cos - push * s.sin)
    else:
        assert s["N"] * s.cos + s["S"] * s.sin == approx(vertical + np.diff(s["X"], prepend=0), abs=0.1 * small)
        assert s["S"] * s.cos - s["N"] * s.sin == approx(push + np.diff(s["E"], prepend=0), abs=0.1 * small)
    if method not in ("ordinary", "bishop"):
        assert abs(s["E"][-1]) < small


@pytest.mark.parametrize("method", METHODS)
def test_each_base_is_on_its_curved_envelope(method):
    s = Table(slice_rows(analyse(SECTIONS["curved"], method, CIRCLE)))
    assert s["sigma_n"] == approx(s["N"] / s["l"] - s["u"], abs=0.05)
    pressed = s["sigma_n"] > 1
    assert (s["c"] + s["sigma_n"] * s.friction)[pressed] == approx(2 * s["sigma_n"][pressed] ** 0.75, rel=2e-3)


def test_a_drawdown_shows_its_stages_and_its_undrained_strengths():
    result = analyse(SECTIONS["drawdown"], "spencer", CIRCLE)
    labelled, s = dict(summary_rows(result)), Table(slice_rows(result))
    assert labelled["FS"] == approx(min(labelled["stage 2 FS"], labelled["stage 3 FS"]))
    full_pool = analyse(replace(SECTIONS["drawdown"], drawdown=()), "spencer", CIRCLE)
    assert labelled["stage 1 FS"] == approx(full_pool.fs, rel=1e-3)
    undrained = s["phi"] == 0
    assert undrained.any() and s["su"][undrained] == approx(s["c"][undrained])
    # Duncan, Wright and Wong (1990), from the stresses of stage 1.
    sigma, tau, sin, cos = s["sigma_fc"], s["tau_fc"], math.sin(math.radians(25)), math.cos(math.radians(25))
    drained, isotropic = 10 + sigma * sin / cos, 20 + sigma * math.tan(math.radians(15))
    assert tau == approx(drained / labelled["stage 1 FS"], rel=1e-3)
    kc = (sigma + tau * (sin + 1) / cos) / (sigma + tau * (sin - 1) / cos)
    kf = (sigma + 10 * cos) * (1 + sin) / ((sigma - 10 * cos) * (1 - sin))
    su = np.where(kf > 0, ((kf - kc) * isotropic + (kc - 1) * drained) / (kf - 1), np.minimum(isotropic, drained))
    assert s["su"] == approx(np.where(undrained, su, math.nan), nan_ok=True)


def test_shansep_shows_su_only_in_its_own_soil():
    soft = Soil("soft", 19, model="shansep", su_ratio=0.25, top=[(0, 0)])
    s = Table(slice_rows(analyse(replace(PLAIN, soils=[CLAY, soft]), "bishop", CIRCLE)))
    assert s["su"] == approx(np.where(s["y"] < 0, 0.25 * 19 * s["h"], math.nan), nan_ok=True)


def test_active_reinforcement_alone_stays_under_t():
    rows = slice_rows(
        analyse(replace(PLAIN, reinforcement=[GRID], settings=Settings(active_reinforcement=True)), "bishop", CIRCLE)
    )
    passive = Table(slice_rows(analyse(replace(PLAIN, reinforcement=[GRID]), "bishop", CIRCLE)))
    assert len(rows[0]) == 22 and passive["T"].sum() == 40
    assert all(Table(rows)[name] == approx(passive[name]) for name in ("T", "M_T", "H", "M_H", "Q"))


def test_the_supports_table_agrees_with_the_geometry_the_slices_and_the_summary():
    result = analyse(NAILED_WALL, "bishop", circle := Circle(2, 14, math.hypot(8, 14)))
    header, *body = support_rows(result)
    cuts, s, summary = (
        [dict(zip(header, row, strict=True)) for row in body],
        Table(slice_rows(result)),
        summary_rows(result),
    )
    assert [cut["row"] for cut in cuts] == [1, 2, 3, 4, 5] and dict(summary)["supports cut"] == 5
    pulls = {"active": np.zeros(2), "passive": np.zeros(2)}
    for cut, member in zip(cuts, [*NAILS, ANCHOR], strict=True):
        assert math.hypot(cut["x"] - circle.xc, cut["y"] - circle.yc) == approx(circle.r, rel=1e-3)
        behind = min(math.hypot(member.x2 - cut["x"], member.y2 - cut["y"]), member.bond_length or math.inf)
        limits = {"tensile": member.tensile, "pullout": member.bond * behind}
        limits["plate"] = (member.plate or math.inf) + member.bond * (member.length - behind)
        assert (cut["governs"], cut["per member"]) == (min(limits, key=limits.get), approx(min(limits.values())))
        label = f"support {cut['row']} ({member.name})"
        assert [f"{label} force", cut["force"]] in summary and [f"{label} governs", cut["governs"]] in summary
        pulls[cut["application"]] += (
            cut["force"] / member.length * np.array([member.x2 - member.x1, member.y1 - member.y2])
        )
    assert [s["T"].sum(), s["T_v"].sum()] == approx(pulls["passive"])
    assert [s["A"].sum(), s["A_v"].sum()] == approx(pulls["active"])
    assert read_surface(summary).r == approx(circle.r)


def test_very_many_supports_leave_the_warnings_where_saved_templates_look():
    many = [replace(ROWS[1], x1=8 + n / 100, y1=4 + n / 200, tensile=1) for n in range(200)]
    result = analyse(replace(PLAIN, supports=many), "janbu", Polyline([(0, 0), (15, 1), (28, 10)]))
    assert len(summary_rows(result)) < 235 and dict(summary_rows(result))["more in SLOPE_SUPPORTS"] == 100
    assert len(support_rows(result)) == 201


def test_a_section_with_no_supports_has_only_the_header_and_no_further_rows():
    result = analyse(PLAIN, "bishop", CIRCLE)
    assert len(support_rows(result)) == 1
    assert not [label for label, _ in summary_rows(result) if "support" in label or "stage" in label]
