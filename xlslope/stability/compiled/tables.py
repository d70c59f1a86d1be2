"""`Geometry.tables`: the soils' kinds, and all that most sections lack."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from xlslope.stability.compiled.members import top_at
from xlslope.stability.compiled.pores import Mesh
from xlslope.stability.compiled.properties import Slots
from xlslope.stability.kernels import layout as L
from xlslope.stability.kernels.layout import Array
from xlslope.stability.parts.forces import DIRECTIONS
from xlslope.stability.parts.soil import MODELS, NO_LINE
from xlslope.stability.section import Section

Table = Array | Sequence[Sequence[float]]
_MODEL_CODES = dict(
    zip(MODELS, (L.MOHR_COULOMB, L.POWER, L.HOEK_BROWN, L.CURVE, L.SHANSEP, L.ANISOTROPIC, L.IMPENETRABLE), strict=True)
)


def packed(tables: dict[int, Table]) -> Array:
    header, parts, start = np.zeros((L.TABLES, 3)), [], 3 * L.TABLES
    for table, rows in tables.items():
        if len(rows):
            header[table] = start, len(rows), len(rows[0])
            parts.append(np.asarray(rows, dtype=float).ravel())
            start += len(parts[-1])
    return np.concatenate((header.ravel(), *parts))


@lru_cache(maxsize=128)
def plain_tables(soils: int) -> Array:
    return packed({L.SOILS: np.zeros((soils, L.CURVE_LAST + 1))})


def soil_tables(section: Section, has_points: bool) -> dict[int, Table]:
    kinds, curves = [], list[tuple[float, float]]()
    for soil in section.soils:
        line = section.water_line_of(soil)
        if line is None:
            line = L.NO_LINE if (soil.water or "").casefold() == NO_LINE else L.POINTS if has_points else 0
        envelopes = L.HAS_PSI * (soil.undrained_d is not None) + L.HAS_R * (soil.c_R is not None)
        kinds.append([_MODEL_CODES[soil.model], line, envelopes, len(curves), len(curves) + len(soil.curve) - 1])
        curves += soil.curve
    return {L.SOILS: kinds, L.CURVES: curves}


def force_tables(
    section: Section, slots: Slots, members: list[tuple[Array, Array]], ground: Array, left: float, hair: float
) -> dict[int, Table]:
    supports, loads = [], []
    for number, (support, (head, end)) in enumerate(zip(section.supports, members, strict=True)):
        length, slot = float(np.hypot(*(end - head))), slots.supports + number * L.SUPPORT_SLOTS
        kinds = support.type == "pile", DIRECTIONS.index(support.direction), support.application == "active"
        supports.append([*head, *(end - head) / length, length, *kinds, slot])
    for number, load in enumerate(section.line_loads):
        x, slot = load.x - left, slots.line_loads + number * L.LINE_LOAD_SLOTS
        loads.append([x, top_at(ground, x, hair), load.live, load.P > 0, slot])
    return {L.SUPPORTS: supports, L.LINE_LOADS: loads}


def pore_tables(mesh: Mesh | None) -> dict[int, Table]:
    return {L.COLUMNS: mesh.columns, L.TRIANGLES: mesh.triangles} if mesh else {}
