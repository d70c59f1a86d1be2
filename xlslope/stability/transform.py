"""A section in other coordinates."""

from collections.abc import Callable
from dataclasses import replace

from xlslope.stability.lines import Line
from xlslope.stability.section import PorePressures, Section, Soil

_LIMITS = (("x_min", "x_max"), ("exit_min", "exit_max"), ("entry_min", "entry_max"))


def moved(section: Section, x_of: Callable[[float], float], y_of: Callable[[float], float], mirrored: bool) -> Section:
    """Only places and directions change, and a kept surface is dropped. `mirrored` says that `x_of` turns x round."""

    def points(line: Line) -> Line:
        return tuple((x_of(x) if len(line) > 1 else 0.0, y_of(y)) for x, y in line)

    def level(y: float | None) -> float | None:
        return None if y is None else y_of(y)

    def soil(old: Soil) -> Soil:
        dip = -old.dip if mirrored and old.dip else old.dip
        return replace(old, top=points(old.top), c_datum=level(old.c_datum), dip=dip)

    def angle(old: float) -> float:
        return (-old % 360.0) - 180.0 if mirrored else old

    old, pores = section.settings, section.pore_pressures
    limits = {"base": level(old.base), "tangent": level(old.tangent)}
    for names in _LIMITS:
        for name, other in zip(names, names[::-1] if mirrored else names, strict=True):
            limits[name] = None if (x := getattr(old, other)) is None else x_of(x)
    return replace(
        section,
        ground=points(section.ground),
        soils=tuple(map(soil, section.soils)),
        water=points(section.water),
        loads=tuple(replace(load, x1=x_of(load.x1), x2=x_of(load.x2)) for load in section.loads),
        reinforcement=tuple(replace(r, y=y_of(r.y), x1=x_of(r.x1), x2=x_of(r.x2)) for r in section.reinforcement),
        settings=replace(old, **limits),  # type: ignore[arg-type]
        surface=None,
        regions=tuple(replace(region, points=points(region.points)) for region in section.regions),
        base=points(section.base),
        water_lines=tuple(replace(line, points=points(line.points)) for line in section.water_lines),
        pore_pressures=pores and PorePressures.at([(x_of(x), y_of(y), u) for x, y, u in pores.points.tolist()]),
        drawdown=points(section.drawdown),
        line_loads=tuple(replace(load, x=x_of(load.x), angle=angle(load.angle)) for load in section.line_loads),
        supports=tuple(
            replace(s, x1=x_of(s.x1), y1=y_of(s.y1), x2=x_of(s.x2), y2=y_of(s.y2)) for s in section.supports
        ),
    )
