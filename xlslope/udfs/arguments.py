"""Arguments that many functions share."""

from typing import Annotated

from xlslope.cells.slope_block import read_section
from xlslope.cells.surface import METHOD
from xlslope.stability.section import Section
from xlslope.udfs.declaration import Reader, cell, number

Slope = Annotated[Section, Reader(read_section, "A slope block, or SIMPLE_SLOPE(...)")]
Method = Annotated[str, cell(METHOD, "bishop (the default), ordinary, janbu, spencer or morgenstern-price")]
Height = Annotated[float, number("Height of the slope", "length")]
Angle = Annotated[float, number("Angle of the face from the horizontal", "degrees")]
Gamma = Annotated[float, number("Unit weight of the soil", "force/length³")]
Cohesion = Annotated[float, number("Cohesion, or undrained strength where phi is 0", "stress")]
Friction = Annotated[float, number("Friction angle", "degrees")]
Surcharge = Annotated[float, number("Uniform load behind the crest", "stress")]
