"""The supports that a slide cuts."""

from dataclasses import dataclass

from xlslope.stability.compiled.model import Model
from xlslope.stability.kernels.layout import Array
from xlslope.stability.kernels.supports import NOT_CUT, support_cut
from xlslope.stability.section import Support

GOVERNING = ("tensile", "pullout", "plate", "shear", "ito-matsui")


@dataclass(frozen=True)
class SupportCut:
    """`number` counts from 0 in the section's supports. `force` is per unit width, and not divided by F."""

    number: int
    support: Support
    x: float
    y: float
    force: float
    governs: str


def supports_cut(model: Model, properties: Array, cut: Array) -> tuple[SupportCut, ...]:
    pool, found = model.geometry.waters.shape[1] - 1 if model.section.drawdown else 0, []
    for number, support in enumerate(model.section.supports):
        force, governs, x, y = support_cut(model.geometry, properties, cut, number, pool)
        if governs != NOT_CUT:
            found.append(
                SupportCut(number, support, *model.to_world(x, y, model.side_of(cut)), force, GOVERNING[governs])
            )
    return tuple(found)
