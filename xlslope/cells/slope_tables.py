"""A slope's result as rows: the summary, the slices, and series for a chart."""

import numpy as np

from xlslope.cells.layout import with_warnings
from xlslope.cells.values import Rows
from xlslope.stability.result import Moments, Result
from xlslope.stability.results.outline import Outline
from xlslope.stability.surfaces import Circle, Polyline

OUTLINE_ROWS = 80
OUTLINE_TOPS = 6
_SLICE_COLUMNS = {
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


def surface_rows(surface: Circle | Polyline) -> Rows:
    if isinstance(surface, Circle):
        return [["surface", "circular"], ["xc", surface.xc], ["yc", surface.yc], ["r", surface.r]]
    return [["surface", "noncircular"]]


def moment_rows(moments: Moments) -> Rows:
    return [["resisting moment", moments.resisting], ["dead moment", moments.dead], ["live moment", moments.live]]


def summary_rows(result: Result) -> Rows:
    (exit_x, exit_y), (entry_x, entry_y) = result.trace[0], result.trace[-1]
    rows: Rows = [["FS", result.fs], ["method", result.method], *surface_rows(result.surface)]
    if not result.slide.circular:
        rows += [["moment x", result.centre[0]], ["moment y", result.centre[1]]]
    rows += [["entry x", entry_x], ["entry y", entry_y], ["exit x", exit_x], ["exit y", exit_y]]
    rows += [["depth", result.depth], ["direction", result.direction], ["slices", result.slide.count]]
    rows += moment_rows(result.moments)
    rows += [["mechanism", result.mechanism], ["layers cut", result.layers_cut]]
    if result.method == "janbu":
        rows += [["f0", result.janbu_correction], ["corrected FS", result.janbu_correction * result.fs]]
    if result.interslice_lambda is not None:
        rows.append(["lambda", result.interslice_lambda])
    return with_warnings(rows, result.warnings)


def slice_rows(result: Result) -> Rows:
    slices = result.slices
    numbers = np.column_stack([getattr(slices, name) for name in _SLICE_COLUMNS.values()]).tolist()
    body = [[number, soil, *row] for number, (soil, row) in enumerate(zip(slices.soil, numbers, strict=True), start=1)]
    return [["slice", "soil", *_SLICE_COLUMNS], *body]


def _fitted(line: np.ndarray, rows: int) -> np.ndarray:
    """A line with exactly `rows` points: its last repeated, or those that matter least to its shape dropped."""
    while len(line) > rows:
        before, after = line[1:-1] - line[:-2], line[2:] - line[1:-1]
        area = np.abs(before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0])
        # Alternate points only, so that two neighbours never go on each other's account.
        pool = np.arange(len(area))[:: 2 if len(line) > rows + 20 else 1]
        dropped = max((len(line) - rows) // 6, 1)
        line = np.delete(line, 1 + pool[np.argsort(area[pool], kind="stable")[:dropped]], axis=0)
    return np.vstack((line, np.repeat(line[-1:], rows - len(line), axis=0)))


def outline_rows(result: Result) -> Rows:
    outline = Outline(result.model)
    tops: list[np.ndarray | None] = [outline.top(number) for number in range(1, len(result.section.soils))]
    tops += [None] * (OUTLINE_TOPS - len(tops))
    ground = np.array(result.section.ground)
    series: dict[str, np.ndarray | None] = {"ground": ground, "surface": np.array(result.trace)}
    series |= {"water": outline.water, "base": outline.base, "loads": outline.loads}
    series |= {"reinforcement": outline.reinforcement} | {f"top {n}": top for n, top in enumerate(tops, start=2)}
    # A chart would draw text as zero, so an absent line is a single point on the ground.
    lines = [_fitted(ground[:1] if line is None else line, OUTLINE_ROWS) for line in series.values()]
    return [[f"{name} {axis}" for name in series for axis in "xy"], *np.hstack(lines).tolist()]
