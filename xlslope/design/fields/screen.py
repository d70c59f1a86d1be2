"""A first look at thousands of circles on a random field, as two matrix products.

Each circle's FS is taken as N/M, with N linear in the strengths and M in all else. With φ = 0 that is exact.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from xlslope.design.slopes.candidates import Batch
from xlslope.limits import check_time
from xlslope.reliability.distributions import Array
from xlslope.stability.analysis import solve
from xlslope.stability.compiled.model import Model, Slide
from xlslope.stability.kernels import layout as L
from xlslope.stability.kernels.layout import Indices
from xlslope.stability.kernels.samples import linearise

# Below this share of non-zero entries a sparse product is the quicker.
SPARSE = 0.06


def gradients(
    model: Model, slides: Sequence[Slide], base: Array, slots: Indices, uniform: Indices, method: int
) -> tuple[Array, Any]:
    """Each circle's FS, and a sparse matrix of ∂ln FS over the properties in `slots`. Bishop's method gives that."""
    _, forces = model.workspace()
    steps, properties = 1e-4 * np.maximum(np.abs(base[uniform]), 1e-2), base.copy()
    fs, columns, entries = np.empty(len(slides)), [], []
    for k, slide in enumerate(slides):
        check_time()
        gradient = np.zeros(len(base))
        bishop = linearise(model.geometry, properties, slide.cut, uniform, steps, L.BISHOP, forces, gradient)
        fs[k] = bishop if method % L.SEARCHING == L.BISHOP else solve(model, properties, slide.cut, method)[0]
        fs[k] = bishop if fs[k] == L.NO_ROOT else fs[k]
        used = gradient[slots]
        columns.append(np.flatnonzero(used))
        entries.append(used[columns[-1]] / max(bishop, 1e-9))
    starts = np.cumsum([0, *map(len, columns)])
    matrix = sparse.csr_array((np.concatenate(entries), np.concatenate(columns), starts), (len(slides), len(slots)))
    return fs, matrix


@dataclass(frozen=True, eq=False)
class _Form:
    """1 + matrix·(x − reference) over some of the inputs."""

    columns: Indices
    reference: Array
    matrix: Any

    def __call__(self, inputs: Array) -> Array:
        change = (inputs[:, self.columns] - self.reference).astype(np.float32)
        product = (
            (self.matrix @ np.ascontiguousarray(change.T)).T if sparse.issparse(self.matrix) else change @ self.matrix
        )
        product += 1
        return product


class Screen:
    def __init__(self, fs: Array, matrix: Any, reference: Array, is_strength: Array) -> None:
        self.fs = fs.astype(np.float32)
        self.strengths = self._form(matrix, reference, is_strength)
        self.loads = None if is_strength.all() else self._form(-matrix, reference, ~is_strength.astype(bool))

    @staticmethod
    def _form(matrix: Any, reference: Array, chosen: Array) -> _Form:
        columns = np.intersect1d(np.flatnonzero(chosen), matrix.indices)
        part = matrix[:, columns].astype(np.float32)
        dense = part.nnz > SPARSE * part.shape[0] * part.shape[1] or not len(columns)
        return _Form(columns, reference[columns], np.ascontiguousarray(part.toarray().T) if dense else part)

    def likeliest(self, batch: Batch, count: int) -> Indices:
        """For each sample, the circles with the least estimated FS, least first."""
        estimate = self.strengths(batch.inputs)
        estimate *= self.fs
        if self.loads:
            estimate /= np.maximum(self.loads(batch.inputs), 0.05)
        estimate, rows = np.ascontiguousarray(estimate), np.arange(len(estimate))
        choices = np.empty((len(estimate), min(count, len(self.fs))), dtype=np.int64)
        for rank in range(choices.shape[1]):
            choices[:, rank] = best = estimate.argmin(axis=1)
            estimate[rows, best] = np.inf
        return choices
