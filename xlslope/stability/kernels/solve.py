"""The factor of safety of one cut, by any method."""

from xlslope.stability.kernels import layout as L
from xlslope.stability.kernels.forces import apply_forces
from xlslope.stability.kernels.jit import kernel
from xlslope.stability.kernels.layout import Array, Geometry
from xlslope.stability.kernels.rigorous import solve_rigorous
from xlslope.stability.kernels.simplified import solve_ordinary, solve_simplified
from xlslope.stability.kernels.slivers import sheet_thinness


@kernel
def factor_of_safety(geometry: Geometry, properties: Array, cut: Array, forces: Array, method: int) -> float:
    apply_forces(geometry, properties, cut, forces)
    active, plain = geometry.options[L.ACTIVE] > 0.0, method % L.SEARCHING
    if plain == L.ORDINARY:
        fs = solve_ordinary(cut, forces, active)
    elif plain <= L.JANBU:
        fs = solve_simplified(cut, forces, active, plain == L.BISHOP)
    else:
        function = L.CONSTANT if plain == L.SPENCER else int(geometry.options[L.INTERSLICE])
        fs = solve_rigorous(geometry, cut, forces, function, method >= L.SEARCHING)
    sheets_left_out = method >= L.SEARCHING and geometry.options[L.MIN_DEPTH] + geometry.options[L.SLIVER_SCALE] > 0.0
    if sheets_left_out and forces[L.NOTES, L.WATER_IN_CRACK] > 0.0 and fs < L.NO_DRIVE:
        # A sheet's FS falls in step with its width. This outweighs that, and leads a descent back to the limit.
        excess = max(sheet_thinness(geometry, cut, forces) - 1.0, 0.0)
        return L.NO_SURFACE if excess > 0.03 else fs * (1.0 + 20.0 * excess)
    return fs
