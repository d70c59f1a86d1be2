"""A section and its slip surface, drawn to true scale."""

import io
from itertools import pairwise
from typing import Any

import numpy as np

from xlslope.stability.result import Result
from xlslope.stability.results.outline import Outline
from xlslope.stability.section import Soil

SOIL_COLOURS = ("#e6d3a3", "#c9a77c", "#a9b98f", "#d9b8a6", "#b5b0a3", "#cfc47e", "#9fb3b8", "#bfa3b5")
WATER, SURFACE, LOAD, REINFORCEMENT, GROUND = "#2b7bba", "#c62828", "#e08a1e", "#2e7d32", "#3e3428"
MOST_IN_LEGEND = 12


def _label(soil: Soil) -> str:
    # A dollar sign would start a formula, and a leading underscore would hide the entry.
    name = " " + soil.name[:40].replace("$", r"\$")
    return f"{name}: γ {soil.gamma:g}, c {soil.c:g}, φ {soil.phi:g}°" + (f", ru {soil.ru:g}" if soil.ru else "")


def frame(result: Result) -> tuple[float, float, float]:
    """Left, right and bottom of what is drawn. Level ground and a firm base far from the slide are left out."""
    section = result.section
    sloping = [point for pair in pairwise(section.ground) if pair[0][1] != pair[1][1] for point in pair]
    xs, ys = zip(*sloping, *result.trace, strict=True)
    margin, base = max(max(ys) - min(ys), 0.3 * (max(xs) - min(xs))), section.settings.base
    bottom = base if base is not None and base > min(ys) - 1.1 * margin else min(ys) - 0.4 * margin
    return max(min(xs) - 2.1 * margin, section.left), min(max(xs) + 2.1 * margin, section.right), bottom


def _draw_soils(axes: Any, result: Result, outline: Outline, floor: float) -> None:
    soils = result.section.soils
    for number, soil in enumerate(soils):
        x, top = outline.top(number).T
        bottom = outline.top(number + 1)[:, 1] if number + 1 < len(soils) else floor
        axes.fill_between(
            x, np.maximum(bottom, floor), np.maximum(top, floor), facecolor=SOIL_COLOURS[number % len(SOIL_COLOURS)],
            edgecolor=GROUND, linewidth=0.3, label=_label(soil) if number < MOST_IN_LEGEND else None,
        )  # fmt: skip
    if len(soils) > MOST_IN_LEGEND:
        axes.plot([], [], linestyle="none", label=f"and {len(soils) - MOST_IN_LEGEND} more soils below")
    axes.plot(*np.array(result.section.ground).T, color=GROUND, linewidth=1.4)
    if floor == result.section.settings.base:
        ends, thickness = [result.section.left, result.section.right], 0.04 * result.model.size
        axes.fill_between(ends, floor - thickness, floor, facecolor="none", edgecolor=GROUND, hatch="////", linewidth=0)


def _draw_actions(axes: Any, result: Result, outline: Outline) -> None:
    x, ground = outline.line(0).T
    if (water := outline.water) is not None:
        axes.plot(*water.T, color=WATER, linewidth=1.2, linestyle="--", label="water")
        axes.fill_between(x, ground, np.maximum(water[:, 1], ground), color=WATER, alpha=0.2, linewidth=0)
    if (loads := outline.loads) is not None:
        under = (x >= loads[0, 0]) & (x <= loads[-1, 0])
        polygon = np.vstack((loads, outline.line(0)[under][::-1]))
        label = f"load, up to {max(max(load.q, load.end_pressure) for load in result.section.loads):g}"
        axes.fill(*polygon.T, facecolor="none", edgecolor=LOAD, hatch="|||", linewidth=0.8, label=label)
    for number, layer in enumerate(result.section.reinforcement):
        label = "" if number else "reinforcement"
        axes.plot([layer.x1, layer.x2], [layer.y, layer.y], color=REINFORCEMENT, linewidth=1.6, label=label)


def draw_section(axes: Any, result: Result) -> None:
    """Soils, water, loads, reinforcement and the slip surface, on matplotlib axes, with a legend below."""
    outline, (left, right, floor) = Outline(result.model), frame(result)
    _draw_soils(axes, result, outline, floor)
    _draw_actions(axes, result, outline)
    label = f"slip surface, FS {result.fs:.3f} ({result.method.title()})"
    # A skin slide is too small to see as a line.
    marker = "o" if np.ptp(result.trace, axis=0).max() < 0.1 * result.model.size else ""
    axes.plot(*np.array(result.trace).T, color=SURFACE, linewidth=2, label=label, marker=marker, markevery=[0, -1])
    axes.set_xlim(left, right)
    axes.set_ylim(floor - 0.04 * result.model.size, axes.dataLim.y1 + 0.12 * result.model.size)
    axes.set_aspect("equal")
    axes.ticklabel_format(useOffset=False, style="plain")
    axes.tick_params(labelsize=8)
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0), borderaxespad=2.6, ncols=2, frameon=False, fontsize=8)


def picture(result: Result, file_format: str) -> bytes:
    from matplotlib.figure import Figure

    figure, saved = Figure(figsize=(10, 6)), io.BytesIO()
    draw_section(figure.add_subplot(), result)
    figure.savefig(saved, format=file_format, dpi=150, bbox_inches="tight")
    return saved.getvalue()
