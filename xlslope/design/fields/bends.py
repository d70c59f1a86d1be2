"""Tables that take the place of a screen's linear terms for single variables, such as a dip or a bond."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from xlslope.design.fields.screen import Bend, Screen
from xlslope.design.slopes.candidates import Batch, Candidates
from xlslope.limits import check_time
from xlslope.reliability.distributions import Array
from xlslope.stability.compiled.model import Model, Slide
from xlslope.stability.kernels import layout as L


def knots_of(kind: str) -> Array:
    """Standard normal values at which each surface is solved. A bedding's strength comes and goes within degrees."""
    if kind in ("dip", "within", "beyond"):
        return np.concatenate(([-4.0, -3.0], np.linspace(-2.5, 2.5, 21), [3.0, 4.0]))
    return np.array([-4.0, -2.5, -1.2, 0.0, 1.2, 2.5, 4.0])


@dataclass(frozen=True)
class Bends:
    """For each single variable, its column of the inputs, and samples with it at the knots and all else at the mean."""

    probes: Sequence[tuple[int, Batch]] = ()

    def applied(self, screen: Screen, model: Model, slides: Sequence[Slide]) -> Screen:
        """The slides are the screen's, and all circles or all polylines."""
        if not self.probes:
            return screen
        solver = Candidates(model, L.BISHOP if slides[0].circular else L.JANBU, slides)
        first, found = self.probes[0][1], []
        inputs = np.vstack([screen.reference, *(batch.inputs for _, batch in self.probes)])
        everything = Batch(first.base, first.slots, inputs, np.ones(len(inputs)))
        check_time()
        logs = np.log(np.clip(solver.each(everything).T, 1e-3, 1e3))
        ends = np.cumsum([len(batch.inputs) for _, batch in self.probes])
        for (column, batch), table in zip(self.probes, np.split(logs[1:] - logs[0], ends[:-1]), strict=True):
            knots, rows = np.unique(batch.inputs[:, column], return_index=True)
            found.append(Bend(column, knots, table[rows].astype(np.float32)))
        return screen.with_bends(found)
