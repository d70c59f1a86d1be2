"""The factor of safety of one cut, by any method."""

from xlslope.stability.kernels import layout as L
from xlslope.stability.kernels.forces import apply_forces
from xlslope.stability.kernels.jit import kernel
from xlslope.stability.kernels.layout import Array, Geometry
from xlslope.stability.kernels.rigorous import solve_rigorous
from xlslope.stability.kernels.simplified import solve_ordinary, solve_simplified


@kernel
def factor_of_safety(geometry: Geometry, properties: Array, cut: Array, forces: Array, method: int) -> float:
    apply_forces(geometry, properties, cut, forces)
    active, plain = geometry.options[L.ACTIVE] > 0.0, method % L.SEARCHING
    if plain == L.ORDINARY:
        return solve_ordinary(cut, forces, active)
    if plain <= L.JANBU:
        return solve_simplified(cut, forces, active, plain == L.BISHOP)
    function = L.CONSTANT if plain == L.SPENCER else int(geometry.options[L.INTERSLICE])
    return solve_rigorous(geometry, cut, forces, function, method >= L.SEARCHING)
