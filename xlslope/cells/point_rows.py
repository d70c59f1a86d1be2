"""Rows of points, read as lines and as the polygons of regions."""

from collections.abc import Iterator

from xlslope import limits
from xlslope.cells import values
from xlslope.cells.records import Record
from xlslope.errors import located, unknown
from xlslope.stability.lines import Line
from xlslope.stability.section import Region


def require_rows(records: list[Record], what: str, limit: int) -> None:
    if len(records) > limit:
        with located(records[limit].place):
            limits.require_count(what, len(records), limit)


def line_of(records: list[Record], may_be_level: bool = True) -> Line:
    if not records:
        return ()
    require_rows(records, "points", limits.MAX_POINTS)
    if may_be_level and len(records) == 1 and "x" not in records[0].cells:
        return ((0.0, records[0].number("y")),)
    return tuple([(record.number("x"), record.number("y")) for record in records])


def with_soils(records: list[Record], soils: dict[str, str]) -> Iterator[tuple[str, Record]]:
    """`soils` has each name under its folded case. A blank soil repeats the one above."""
    soil = None
    for record in records:
        if soil is None or "soil" in record.cells:
            name = record.get("soil", values.text)
            if (soil := soils.get(name.casefold())) is None:
                raise record.error("soil", unknown("soil", name, soils.values()))
        yield soil, record


def _is_finished(rows: list[Record]) -> bool:
    """Whether a row that names the same soil again starts another polygon."""
    return len(rows) > 2 and ("soil" not in rows[-1].cells or line_of(rows[:1], False) == line_of(rows[-1:], False))


def regions_of(records: list[Record], soils: dict[str, str]) -> tuple[Region, ...]:
    require_rows(records, "points", limits.MAX_POINTS)
    polygons: list[tuple[str, str, list[Record]]] = []
    for soil, record in with_soils(records, soils):
        name = record.get("region", values.text) if "region" in record.cells else ""
        if polygons and soil == polygons[-1][0]:
            _, above, rows = polygons[-1]
            if name.casefold() == above.casefold() if name else not ("soil" in record.cells and _is_finished(rows)):
                rows.append(record)
                continue
        polygons.append((soil, name, [record]))
    require_rows([rows[0] for *_, rows in polygons], "regions", limits.MAX_REGIONS)
    return tuple(rows[0].built(Region, soil, line_of(rows, False), name) for soil, name, rows in polygons)
