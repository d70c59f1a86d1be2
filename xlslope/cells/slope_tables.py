"""A slope's result as rows: the summary, and the supports that are cut."""

from xlslope.cells.layout import with_warnings
from xlslope.cells.values import Rows
from xlslope.stability.result import Moments, Result
from xlslope.stability.surfaces import Circle, Polyline

# Saved templates look for the warnings in a table's first 250 rows.
LISTED_SUPPORTS = 100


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
    rows += [[f"{stage} FS", fs] for stage, fs in result.stages.items()]
    if result.section.supports:
        rows += _support_pairs(result)
    return with_warnings(rows, result.warnings)


def _support_pairs(result: Result) -> Rows:
    rows: Rows = [["supports cut", len(result.supports)]]
    for cut in result.supports[:LISTED_SUPPORTS]:
        label = f"support {cut.number + 1} ({cut.support.name})"
        rows += [[f"{label} force", cut.force], [f"{label} governs", cut.governs]]
    if unlisted := result.supports[LISTED_SUPPORTS:]:
        rows.append(["more in SLOPE_SUPPORTS", len(unlisted)])
    return rows


def support_rows(result: Result) -> Rows:
    rows: Rows = [["name", "type", "row", "x", "y", "force", "per member", "governs", "application"]]
    for cut in result.supports:
        support = cut.support
        place, forces = (cut.number + 1, cut.x, cut.y), (cut.force, cut.force * support.spacing)
        rows.append([support.name, support.type, *place, *forces, cut.governs, support.application])
    return rows
