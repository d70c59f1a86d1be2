"""Compiles every kernel into numba's cache now, so that no cell waits for the compiler later."""

from numba.core import event
from tqdm import tqdm

from xlslope.errors import XlslopeError
from xlslope.hosts.headless import evaluate
from xlslope.udfs import FUNCTIONS

_SLOPE = "SIMPLE_SLOPE(10, 26.57, 20, 10, 20)"
_VARIABLES = '{"name","distribution","mean","cov";"soil.c","lognormal",10,0.3;"soil.phi","lognormal",20,0.2}'
_FIELDS = (
    '{"name","distribution","mean","cov","scale_x","scale_y";'
    '"soil.c","lognormal",10,0.3,20,4;"soil.phi","lognormal",20,0.2,20,4}'
)
# The bend in the seam starts a search of its own.
_SEAM = (
    '{"Ground","","","";"x","y","","";0,0,"","";20,0,"","";40,10,"","";70,10,"","";'
    '"Soils","","","";"name","gamma","c","phi";"fill",20,10,30;"seam",18,0,10;"rock",22,100,35;'
    '"Layers","","","";"soil","x","y","";'
    '"seam",0,-1,"";"seam",30,-1,"";"seam",70,9,"";"rock",0,-1.5,"";"rock",30,-1.5,"";"rock",70,8.5,""}'
)
# Work that reaches kernels which the examples may not.
BEYOND_THE_EXAMPLES = {
    "non-circular search": f'=SLOPE_FS({_SLOPE}, "spencer", "noncircular")',
    "block slide": f"=SLOPE_TABLE({_SEAM})",
    "given circle": f'=SLOPE_TABLE({_SEAM}, "spencer", {{25,20,21}})',
    "given polyline": f'=SLOPE_FS({_SLOPE}, "spencer", {{0,0;10,2;20,8;22,10}})',
    "floating surface": f"=MC_PF({_SLOPE}, {_VARIABLES}, , 500)",
    "random field": f"=MC_PF({_SLOPE}, {_FIELDS}, , 500)",
}


def warm() -> bool:
    """Whether anything had to be compiled."""
    formulas = {name: function.example for name, function in FUNCTIONS.items()} | BEYOND_THE_EXAMPLES
    layout = "Compiling {bar} {n}/{total} {elapsed} {desc}"
    # Plain characters, for a Windows console. The steps are too uneven for an estimate of the time left.
    progress = tqdm(formulas.items(), bar_format=layout, ascii=True, ncols=79, leave=False, disable=None)
    with progress, event.install_recorder("numba:compile") as compilations:
        for name, formula in progress:
            progress.set_description_str(f"{name:<24}")
            try:
                evaluate(formula)
            except XlslopeError as error:
                raise XlslopeError(f"{name} does not run on this machine: {error}") from None
    return bool(compilations.buffer)
