"""Every force on every slice, as rows. The columns depend on the section, and never on the surface."""

import math

import numpy as np

from xlslope.cells.values import Rows
from xlslope.stability.kernels.layout import Array
from xlslope.stability.parts.soil import CURVED
from xlslope.stability.result import Result

_COLUMNS = {
    "x": "x",
    "y": "y",
    "b": "width",
    "h": "height",
    "alpha": "alpha",
    "l": "length",
    "c": "c",
    "phi": "phi",
    "W": "weight",
    "Q": "load",
    "u": "pore_pressure",
    "H": "push",
    "M_H": "push_moment",
    "T": "tie",
    "M_T": "tie_moment",
    "m_alpha": "m_alpha",
    "N": "normal",
    "S": "shear",
    "E": "thrust",
    "X": "drag",
}


def _forces_of_supports(result: Result) -> dict[str, Array]:
    section, slices = result.section, result.slices
    if not section.supports:
        # Alone, reinforcement is T whether it is active or passive.
        return {"T": slices.tie + slices.held, "M_T": slices.tie_moment + slices.held_moment}
    applications, columns = {support.application for support in section.supports}, {}
    if "passive" in applications:
        columns["T_v"] = slices.tie_down
    if "active" in applications or (section.reinforcement and section.settings.active_reinforcement):
        columns |= {"A": slices.held, "A_v": slices.held_down, "M_A": slices.held_moment}
    return columns


def _stresses(result: Result) -> dict[str, Array]:
    section, slices, columns = result.section, result.slices, {}
    has_stages = section.drawdown or section.settings.seismic_stages == 2
    shansep = [soil.name for soil in section.soils if soil.model == "shansep"]
    if has_stages or any(soil.model in CURVED for soil in section.soils):
        columns["sigma_n"] = slices.effective_stress
    if has_stages or shansep:
        columns["su"] = np.where([name in shansep for name in slices.soil], slices.c, slices.undrained)
    if has_stages:
        columns |= {"sigma_fc": slices.consolidation, "tau_fc": slices.consolidation_shear}
    return columns


def slice_rows(result: Result) -> Rows:
    slices = result.slices
    columns = {header: getattr(slices, name) for header, name in _COLUMNS.items()}
    columns |= _forces_of_supports(result) | _stresses(result)
    numbers = np.column_stack(list(columns.values())).tolist()
    rows: Rows = [["slice", "soil", *columns]]
    for number, (soil, row) in enumerate(zip(slices.soil, numbers, strict=True), start=1):
        rows.append([number, soil, *("" if math.isnan(value) else value for value in row)])
    return rows
