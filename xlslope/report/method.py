"""How the numbers were found: the methods of slices that were used, and each function's own description."""

import contextlib
import re
from collections.abc import Iterable, Sequence

from xlslope.cells.slope_block import read_section
from xlslope.cells.values import as_rows
from xlslope.errors import XlslopeError
from xlslope.hosts.headless.calls import TWINS, Call
from xlslope.report.assumptions import assumptions
from xlslope.report.calculations import UNLISTED
from xlslope.report.pages import Pages
from xlslope.stability.parts.soil import MOHR_COULOMB
from xlslope.stability.section import Section
from xlslope.udfs import FUNCTIONS

_SLICES = {
    "ordinary": "The ordinary method (Fellenius, 1936) balances moments about the centre of a circle, and leaves out "
    "the forces between slices.",
    "bishop": "Bishop's simplified method (1955) balances moments about the centre of a circle and the vertical forces "
    "on each slice, with no shear between slices.",
    "janbu": "Janbu's simplified method (1954) balances forces, with no shear between slices. Its FS is given without "
    "the correction f0.",
    "spencer": "Spencer's method (1967) balances forces and moments, with parallel forces between slices.",
    "morgenstern-price": "The Morgenstern-Price method, in Chen and Morgenstern's form (1983), balances forces and "
    "moments, with forces between slices whose inclination varies along the slide.",
    "lowe-karafiath": "Lowe and Karafiath's method (1960) balances forces and not moments, with forces between slices "
    "at the mean of the slopes of the ground and the slip surface. Its FS can be above a rigorous method's.",
    "corps": "The Corps of Engineers' method (1970) balances forces and not moments, with forces between slices "
    "parallel to the ground. Its FS is often above a rigorous method's.",
}
_LIMIT_EQUILIBRIUM = (
    "Slopes are analysed in two dimensions by limit equilibrium, with Mohr-Coulomb strength{}. The factor of safety "
    "(FS) divides c and tan φ alike. Unless a surface is given, the FS is the least that a search finds."
)
_WIDTHS = (122.0, 377.0)


def _description(name: str) -> str:
    """Without the list of a table's labels, which is for those who write formulas."""
    function = FUNCTIONS[name]
    details = re.split(r"Labels:|A header `", function.details)[0]
    source = f"Source: {function.source}." if function.source and not name.startswith("SLOPE_") else ""
    return re.sub(r"`|\*\*", "", f"{function.summary} {details} {source}")


def _sections(calls: Sequence[Call]) -> list[Section]:
    found = []
    for call in calls:
        if call.table_arguments and len(rows := as_rows(call.table_arguments[0])) > 1:
            # Other functions take other tables.
            with contextlib.suppress(XlslopeError):
                found.append(read_section(rows))
    return list(dict.fromkeys(found))


def print_method(pages: Pages, calls: Sequence[Call], drawn: Iterable[str]) -> None:
    """`drawn` are the methods behind the figures."""
    slopes = [call for call in calls if call.table_function == "SLOPE_TABLE"]
    if used := {row[1] for call in slopes for row in call.table if row[0] == "method"} | set(drawn):
        sections = _sections(calls)
        has_models = any(soil.model != MOHR_COULOMB for section in sections for soil in section.soils)
        opening = _LIMIT_EQUILIBRIUM.format(" unless a soil names another model" * has_models)
        special = dict.fromkeys(text for section in sections for text in assumptions(section))
        for text in (opening, *(text for name, text in _SLICES.items() if name in used), *special):
            pages.paragraph(text)
    called = {call.function for call in calls} | {call.table_function for call in calls}
    # A table's scalar twin has the equations.
    called |= {scalar for scalar, table in TWINS.items() if table in called and scalar != "BISHOP_FS"}
    names = [name for name in FUNCTIONS if name in called and name not in (*UNLISTED, *TWINS.values(), "SLOPE_FS")]
    if names:
        pages.table([[name, _description(name)] for name in names], widths=_WIDTHS)
    elif not used:
        pages.paragraph("No xlslope function in this workbook gave a result.")
