"""How a slope is analysed as a limit state."""

from dataclasses import dataclass

from xlslope.errors import InputError, require_range, unknown
from xlslope.stability.surfaces import Circle, Surface, method_code

FIELD_FORMS = ("separable", "radial", "arc", "segments")


@dataclass(frozen=True)
class SlopeOptions:
    """`surface` is the search to make, or one surface. A search that does not float is made once, at the means.

    `cell` multiplies the size of a random field's cells.
    """

    method: str = "bishop"
    surface: Surface = "circular"
    floating: bool = True
    field: str = FIELD_FORMS[0]
    cell: float = 1.0

    def __post_init__(self) -> None:
        method_code(self.method, self.surface)
        require_range("cell", self.cell, above=0, at_most=4)
        if self.field not in FIELD_FORMS:
            raise unknown("field", self.field, FIELD_FORMS)
        if self.floating and not isinstance(self.surface, str):
            raise InputError("a given surface cannot float")

    @property
    def circular(self) -> bool:
        return self.surface == "circular" or isinstance(self.surface, Circle)
