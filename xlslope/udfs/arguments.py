"""Arguments that describe a simple slope, which many functions share."""

from typing import Annotated

from xlslope.udfs.declaration import number

Height = Annotated[float, number("Height of the slope", "length")]
Angle = Annotated[float, number("Angle of the face from the horizontal", "degrees")]
Gamma = Annotated[float, number("Unit weight of the soil", "force/length³")]
Cohesion = Annotated[float, number("Cohesion, or undrained strength where phi is 0", "stress")]
Friction = Annotated[float, number("Friction angle", "degrees")]
Surcharge = Annotated[float, number("Uniform load behind the crest", "stress")]
