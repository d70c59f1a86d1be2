"""A chart keeps its own copy of the cells that it plots. Viewers that do not calculate draw that copy."""

import math
from collections.abc import Callable, Iterator

from lxml import etree

from xlslope.cells.values import Rows
from xlslope.workbook.package import Element, Package, escaped, sibling_tag
from xlslope.workbook.saving import number_text

_CACHES = {
    "numRef": "numCache",
    "strRef": "strCache",
    "datalabelsRange": "dlblRangeCache",
    # These copies are optional, and are dropped: Excel makes them again.
    "multiLvlStrRef": "multiLvlStrCache",
    "numDim": "lvl",
    "strDim": "lvl",
}
_REBUILT = ("numCache", "strCache", "dlblRangeCache")


def chart_parts(package: Package) -> list[str]:
    kinds = package.content_types().items()
    return [part for part, kind in kinds if kind.endswith((".chart+xml", ".chartex+xml")) and part in package.parts]


def series_references(chart: Element) -> Iterator[tuple[Element, str]]:
    for holder in chart.iter(*(f"{{*}}{tag}" for tag in _CACHES)):
        if formula := holder.findtext("{*}f"):
            yield holder, formula


def refresh(chart: Element, look_up: Callable[[str], Rows | None]) -> None:
    """Where `look_up` has no answer the copy is dropped, never left as it was."""
    for holder, formula in list(series_references(chart)):
        name = _CACHES[etree.QName(holder).localname]
        number_format = holder.findtext(f"{{*}}{name}/{{*}}formatCode") or "General"
        etree.strip_elements(holder, f"{{*}}{name}")
        if name not in _REBUILT or (rows := look_up(formula)) is None:
            continue
        cache = holder.makeelement(sibling_tag(holder, name))
        holder.find("{*}f").addnext(cache)
        if name == "numCache":
            etree.SubElement(cache, sibling_tag(chart, "formatCode")).text = number_format
        cells = [cell for row in rows for cell in row]
        etree.SubElement(cache, sibling_tag(chart, "ptCount"), val=str(len(cells)))
        for index, cell in enumerate(cells):
            if isinstance(cell, float) and not math.isfinite(cell):
                continue
            if isinstance(cell, float) or (cell is not None and name != "numCache"):
                point = etree.SubElement(cache, sibling_tag(chart, "pt"), idx=str(index))
                text = number_text(cell) if isinstance(cell, float) else escaped(str(cell))
                etree.SubElement(point, sibling_tag(chart, "v")).text = text
