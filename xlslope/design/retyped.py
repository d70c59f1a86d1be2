"""A section with one of its values changed, as a user would change it in the slope block."""

import math
from dataclasses import replace
from typing import Any

from xlslope.design.slopes.binding import PERIODS, Target
from xlslope.stability.lines import Line
from xlslope.stability.section import Load, PorePressures, Section


def _shifted(line: Line, shift: float) -> Line:
    return tuple((x, y + shift) for x, y in line)


def _with_water(section: Section, owner: str, shift: float) -> Section:
    """No `owner` means every line."""
    lines = tuple(
        replace(line, points=_shifted(line.points, shift)) if owner in ("", line.name) else line
        for line in section.water_lines
    )
    return replace(
        section, water=_shifted(section.water, shift * (owner in ("", section.water_name))), water_lines=lines
    )


def _with_magnitude(load: Load, q: float) -> Load:
    """A ramp keeps its shape."""
    if load.q2 is None or not load.magnitude:
        return replace(load, q=q, q2=None)
    return replace(load, q=q * load.q / load.magnitude, q2=q * load.q2 / load.magnitude)


def retyped(section: Section, target: Target, value: float) -> Section:
    kind, owner = target.kind, target.owner
    change: dict[str, Any] = {kind: math.remainder(value, PERIODS[kind]) if kind in PERIODS else value}
    if kind == "kh":
        return replace(section, settings=replace(section.settings, kh=value))
    if kind == "water":
        return _with_water(section, owner, value)
    if kind == "drawdown":
        return replace(section, drawdown=_shifted(section.drawdown, value))
    if kind == "pore_pressure" and section.pore_pressures:
        return replace(section, pore_pressures=PorePressures.at(section.pore_pressures.points * (1, 1, value)))
    if target.soil is not None:
        soil = section.soils[target.soil]
        if kind == "gamma" and soil.gamma_sat:
            change["gamma_sat"] = soil.gamma_sat * value / soil.gamma
        return replace(section, soils=tuple(replace(s, **change) if s is soil else s for s in section.soils))

    def changed(row: Any) -> Any:
        if row.name.casefold() != owner.casefold() or kind not in (*getattr(row, "capacities", [kind]), "spacing"):
            return row
        return _with_magnitude(row, value) if kind == "q" else replace(row, **change)

    table = {"q": "loads", "T": "reinforcement", "P": "line_loads", "angle": "line_loads"}.get(kind, "supports")
    rows: dict[str, Any] = {table: tuple(map(changed, getattr(section, table)))}
    return replace(section, **rows)
