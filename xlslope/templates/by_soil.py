"""Roh and Hong's factors and variables for whatever soils the slope block has, built by formulas."""

from typing import NamedTuple

from xlslope.templates.kit import styles
from xlslope.templates.kit.area import Area, kept
from xlslope.templates.kit.book import Book
from xlslope.templates.kit.panel import Column
from xlslope.templates.slope_form import BLOCK, SOIL_ROOM

_HEADERS = ("name", "gamma", "c", "phi")


class BySoil(NamedTuple):
    """Two tables, and two formulas."""

    factors: Area
    variables: Area
    has_undrained: str
    soil_count: str


def _soils(book: Book) -> tuple[Area, str]:
    """The Soils table, and a formula for a row that refuses any other layout. A stacked block may be pasted in."""
    panel = book.working("Soils of the block", 5)
    left = panel.result("", "Column of the title", f'IFERROR(MATCH("Soils",INDEX({BLOCK},1,0),0),1)', styles.GENERAL)
    title = panel.result("", "Row of the title", f'MATCH("Soils",INDEX({BLOCK},0,{left}),0)', styles.GENERAL)
    header = Area(title.sheet, panel.row, panel.column)
    rows = []
    for number in range(2 + SOIL_ROOM):
        cells = [f'IFERROR(INDEX({BLOCK},{title}+{number + 1},{left}+{n})&"","")' for n in range(len(_HEADERS))]
        # A name with nothing beside it is the next table's title.
        inside = f'=AND({header.at(number, 4)},OR({cells[0]}="",{cells[1]}<>""))' if number else True
        rows.append([*(f'=IF({{4}},{cell},"")' for cell in cells), inside])
    table = panel.table([Column(text) for text in (*_HEADERS, "inside")], rows).body
    # A header may carry its unit.
    same = ",".join(f'LEFT({table.at(0, n)}&" ",{len(text) + 1})="{text} "' for n, text in enumerate(_HEADERS))
    refusal = f"Soils must begin with {', '.join(_HEADERS)}, and have at most {SOIL_ROOM} rows"
    beyond = table.at(1 + SOIL_ROOM, 0)
    return table.at(1, 0, SOIL_ROOM, table.width), f'=IF(AND({same},{beyond}=""),"","{refusal}")'


def by_soil(book: Book) -> BySoil:
    soils, refusal = _soils(book)
    factors = [["c", "=factor_c"], ["cu", "=factor_c0"], ["phi", "=factor_phi"], ["gamma", "=factor_gamma"]]
    variables = []
    for row in range(soils.height):
        name, gamma, c, phi = (soils.at(row, column) for column in range(4))
        factors.append([f'=IF({c}="0",{name}&".phi","")', f'=IF({c}="0",factor_phi0,"")'])
        for kind, mean, distribution in (("c", c, "lognormal"), ("phi", phi, "normal"), ("gamma", gamma, "normal")):
            rest = (f'=IF({{0}}="","",{cell})' for cell in (f'"{distribution}"', kept(f"cov_{kind}")))
            variables.append([f'=IF(OR({name}="",{mean}="",{mean}="0"),"",{name}&".{kind}")', *rest])
    columns = [Column(text) for text in ("name", "distribution", "cov")]
    return BySoil(
        book.working("Factors by soil", 2).table([Column("name"), Column("factor")], [*factors, [refusal]]),
        book.working("Variables", 3).table(columns, [*variables, [refusal]]),
        f'SUMPRODUCT(({soils.strip(0)}<>"")*(({soils.strip(3)}="0")+({soils.strip(3)}="")))>0',
        f'SUMPRODUCT(--({soils.strip(0)}<>""))',
    )
