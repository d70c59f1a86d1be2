"""How a slope is analysed as a limit state."""

from dataclasses import dataclass, replace

from xlslope.errors import InputError, require_range, unknown
from xlslope.stability.section import Section
from xlslope.stability.surfaces import GIVEN, Circle, Surface, method_code

FIELD_FORMS = ("separable", "radial", "arc", "segments")


class _Unstated(str):
    """A default that can be told from the same word when it is typed."""


UNSTATED_METHOD: str = _Unstated("bishop")


def _is_circular(surface: Surface) -> bool:
    return surface == "circular" or isinstance(surface, Circle)


def method_for(method: str, surface: Surface) -> str:
    """With no method stated, Bishop's on circles and Spencer's on other surfaces."""
    if isinstance(method, _Unstated) and surface != GIVEN:
        return "bishop" if _is_circular(surface) else "spencer"
    return method


@dataclass(frozen=True)
class SlopeOptions:
    """`surface` is the search to make, or one surface. A search that does not float is made once, at the means.

    `cell` multiplies the size of a random field's cells. `between_normals` is how `Joint` reads the correlations.
    """

    method: str = UNSTATED_METHOD
    surface: Surface = "circular"
    floating: bool = True
    field: str = FIELD_FORMS[0]
    cell: float = 1.0
    between_normals: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "method", method_for(self.method, self.surface))
        if self.surface == GIVEN:
            object.__setattr__(self, "floating", False)
        method_code(self.method, self.surface)
        require_range("cell", self.cell, above=0, at_most=4)
        if self.field not in FIELD_FORMS:
            raise unknown("field", self.field, FIELD_FORMS)
        if self.floating and not isinstance(self.surface, str):
            raise InputError("a given surface cannot float")

    @property
    def circular(self) -> bool:
        return _is_circular(self.surface)

    def on(self, section: Section) -> "SlopeOptions":
        """With the section's own surface in place of the word "given"."""
        return replace(self, surface=section.surface_for(self.surface))
