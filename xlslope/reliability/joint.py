"""The joint distribution: independent standard normal values u in, physical values x out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from xlslope import limits
from xlslope.errors import InputError, unknown
from xlslope.reliability.distributions import Array
from xlslope.reliability.fields import Field
from xlslope.reliability.nataf import normal_factor, require_correlation_matrix
from xlslope.reliability.variables import Variable

Correlation = tuple[str, str, float]
# One entry per variable: its samples, or for a field one row of samples per cell.
Values = list[Array]


def correlation_matrix(variables: Sequence[Variable], correlations: Sequence[Correlation]) -> Array:
    places = {variable.name.casefold(): place for place, variable in enumerate(variables)}
    if len(places) < len(variables):
        repeated = next(v.name for place, v in enumerate(variables) if places[v.name.casefold()] != place)
        raise InputError(f"Variables: the name '{repeated}' is used twice")
    matrix, given = np.eye(len(variables)), set[tuple[int, int]]()
    for first, second, rho in correlations:
        for name in (first, second):
            if name.casefold() not in places:
                raise InputError(f"Correlations: {unknown('variable', name, [v.name for v in variables])}")
        i, j = sorted((places[first.casefold()], places[second.casefold()]))
        if not -1 <= rho <= 1:
            raise InputError(f"Correlations: ρ of '{first}' and '{second}' must be between -1 and 1, not {rho:g}")
        if (i == j or (i, j) in given) and abs(matrix[i, j] - rho) > 1e-9:
            raise InputError(f"Correlations: ρ of '{first}' and '{second}' is both {matrix[i, j]:g} and {rho:g}")
        matrix[i, j] = matrix[j, i] = rho
        given.add((i, j))
    if correlations:
        require_correlation_matrix(matrix, [variable.name for variable in variables])
    return matrix


@dataclass(frozen=True)
class _Group:
    """Variables that may be correlated: the single values, or the fields on one grid."""

    members: list[int]
    field: Field | None
    factor: Array | None
    rows: slice


class Joint:
    """`fields` gives the variables that are random fields their grid; cross-correlated ones share one object.

    The correlations are Pearson's, of the physical values, unless they are `between_normals`. `correlation` always is.
    """

    def __init__(
        self,
        variables: Sequence[Variable],
        correlations: Sequence[Correlation] = (),
        fields: Mapping[str, Field] | None = None,
        between_normals: bool = False,
    ) -> None:
        limits.require_count("variables", len(variables), limits.MAX_VARIABLES)
        self.variables, self.fields = tuple(variables), dict(fields or {})
        self.correlation = correlation_matrix(variables, correlations)
        self.random = [place for place, variable in enumerate(variables) if variable.varies]
        self.warnings: list[str] = []
        self.groups: list[_Group] = []
        self.dimension = 0
        members: dict[Field | None, list[int]] = {}
        for place in self.random:
            variable = variables[place]
            if variable.scales and variable.name not in self.fields:
                raise InputError(
                    f"'{variable.name}' has a scale of fluctuation, which makes it a random field. Only the sampling "
                    "functions on a slope block can use a field. Clear scale_x and scale_y, or use MC_PF"
                )
            members.setdefault(self.fields.get(variable.name), []).append(place)
        for field, places in members.items():
            self._add_group(field, places, bool(correlations), between_normals)

    def _add_group(self, field: Field | None, places: list[int], correlated: bool, between_normals: bool) -> None:
        factor = None
        if correlated:
            for i in places:
                for j in self.random:
                    if self.correlation[i, j] and j not in places:
                        raise InputError(
                            f"Correlations: '{self.variables[i].name}' and '{self.variables[j].name}' can be "
                            "correlated only if neither is a field, or both are fields of one soil with equal scales"
                        )
            matrix = self.correlation[np.ix_(places, places)]
            if np.count_nonzero(matrix) > len(places):
                factor, physical, warnings = normal_factor([self.variables[i] for i in places], matrix, between_normals)
                self.correlation[np.ix_(places, places)] = physical
                self.warnings += warnings
        start = self.dimension
        self.dimension += len(places) * (field.inputs if field else 1)
        self.groups.append(_Group(places, field, factor, slice(start, self.dimension)))

    @property
    def means(self) -> list[float]:
        return [variable.marginal.moments[0] for variable in self.variables]

    def normals(self, u: Array) -> dict[int, Array]:
        """Each random variable's correlated standard normal values. `u` has one column per sample."""
        z = {}
        for group in self.groups:
            block = u[group.rows].reshape(len(group.members), -1)
            if group.factor is not None:
                block = group.factor @ block
            for place, row in zip(group.members, block, strict=True):
                z[place] = group.field.colour(row.reshape(-1, u.shape[1])) if group.field else row
        return z

    def adjoint(self, gradients: Mapping[int, Array]) -> Array:
        """Carry gradients with respect to `normals` back to u."""
        blocks = []
        for group in self.groups:
            rows = [group.field.adjoint(gradients[i]) if group.field else gradients[i] for i in group.members]
            block = np.stack(rows).reshape(len(rows), -1)
            blocks.append((block if group.factor is None else group.factor.T @ block).reshape(-1, rows[0].shape[-1]))
        return np.concatenate(blocks)

    def from_normals(self, z: Mapping[int, Array], samples: int) -> Values:
        return [
            variable.marginal.from_normal(z[place]) if place in z else np.full(samples, variable.mean)
            for place, variable in enumerate(self.variables)
        ]

    def values(self, u: Array) -> Values:
        return self.from_normals(self.normals(u), u.shape[1])
