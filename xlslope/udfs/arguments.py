"""Arguments that many functions share."""

from typing import Annotated

from xlslope.cells.options import Options, read_options
from xlslope.cells.slope_block import read_section
from xlslope.cells.surface import METHOD, read_surface
from xlslope.cells.values import Rows
from xlslope.stability.section import Section
from xlslope.stability.surfaces import Surface
from xlslope.udfs.declaration import Reader, cell, cov, face, number, table

Slope = Annotated[Section, Reader(read_section, "A slope block, or SIMPLE_SLOPE(...)")]
Method = Annotated[
    str, cell(METHOD, "bishop (the default), ordinary, janbu, spencer, morgenstern-price, lowe-karafiath or corps")
]
SlipSurface = Annotated[
    Surface,
    Reader(read_surface, "circular (the default), noncircular, given; one row xc, yc, r, [x1, x2]; or rows of x, y"),
]
Height = Annotated[float, number("Height of the slope", "length")]
Angle = Annotated[float, face("Angle of the face from the horizontal, or text such as 2H:1V")]
Gamma = Annotated[float, number("Unit weight of the soil", "force/length³")]
Cohesion = Annotated[float, number("Cohesion, or undrained strength where phi is 0", "stress")]
Friction = Annotated[float, number("Friction angle", "degrees")]
Surcharge = Annotated[float, number("Uniform load behind the crest", "stress")]
Beta = Annotated[float, number("Target reliability index")]
CovC = Annotated[float, cov("COV of the cohesion")]
CovPhi = Annotated[float, cov("COV of the friction angle")]
Variables = Annotated[Rows, table("Table: name, distribution, mean, sd or cov; also min, max, bias, scale_x, scale_y")]
Correlations = Annotated[Rows | None, table("Rows of name, name, ρ; or a square matrix")]
StudyOptions = Annotated[Options | None, Reader(read_options, 'Text such as "seed=2; surface=fixed", or two columns')]
