"""The method and the slip surface as a cell gives them."""

from xlslope.cells import values
from xlslope.cells.tables import Table, filled_lines
from xlslope.cells.values import Rows, Words
from xlslope.errors import InputError
from xlslope.stability.surfaces import Circle, Polyline, Surface

METHOD = Words(
    "method",
    {
        "bishop": "bishop simplified,simplified bishop,bishop's",
        "ordinary": "fellenius,oms,swedish",
        "janbu": "janbu simplified,simplified janbu",
        "spencer": "spencer's",
        "morgenstern-price": "mp,morgenstern,gle",
    },
)
SEARCH = Words("surface", {"circular": "circle", "noncircular": "polyline"})
_SURFACE = Table("Surface", {"x": "xc,centre x,center x", "y": "yc,centre y,center y,z,elevation", "r": "radius"}, "xy")


def read_surface(rows: Rows) -> Surface:
    lines = filled_lines(rows)
    first = list(lines[0][1].values())
    if len(lines) == 1 and len(first) == 1 and not values.looks_numeric(first[0]):
        return SEARCH(first[0])
    if not values.looks_numeric(first[0]) and not values.error_value(first[0]):
        records = _SURFACE.read(rows)
    else:
        if len(lines) == 3 and all(len(cells) == 1 for _, cells in lines):  # xc, yc and r down a column
            lines = [(1, dict(enumerate(values.filled(rows))))]
        columns = sorted({position for _, cells in lines for position in cells})
        if len(columns) != (3 if len(lines) == 1 else 2):
            raise InputError("give circular, noncircular, one row of xc, yc, r, or rows of x, y")
        records = _SURFACE.records([(0, dict(zip(columns, "xyr", strict=False))), *lines])
    if len(records) == 1:
        return Circle(*map(records[0].number, "xyr"))
    if any("r" in record.cells for record in records):
        raise InputError("give one circle at a time")
    return Polyline(tuple((record.number("x"), record.number("y")) for record in records))
