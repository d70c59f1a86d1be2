"""Compiles every kernel into numba's cache now, so that no cell waits for the compiler later."""

from numba.core import event

from xlslope.errors import XlslopeError
from xlslope.hosts.headless import evaluate
from xlslope.hosts.progress import Progress, compiling_bar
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
# Supports and a soil that is not plain each have kernels of their own, which only such a section compiles.
_NAILED = (
    '{"Ground","","","","","","","";"x","y","","","","","","";0,0,"","","","","","";20,0,"","","","","","";'
    '40,10,"","","","","","";70,10,"","","","","","";"Soils","","","","","","","";'
    '"name","gamma","model","power_a","power_b","","","";"shale",20,"power",1.5,0.8,"","","";'
    '"Supports","","","","","","","";"name","type","x1","y1","x2","y2","spacing","tensile";'
    '"nail","nail",30,5,50,0,2,100}'
)
# Work that reaches kernels which the examples may not.
BEYOND_THE_EXAMPLES = {
    "non-circular search": f'=SLOPE_FS({_SLOPE}, "spencer", "noncircular")',
    "block slide": f"=SLOPE_TABLE({_SEAM})",
    "given circle": f'=SLOPE_TABLE({_SEAM}, "spencer", {{25,20,21}})',
    "given polyline": f'=SLOPE_FS({_SLOPE}, "spencer", {{0,0;10,2;20,8;22,10}})',
    "supports and curved strength": f"=SLOPE_TABLE({_NAILED})",
    "floating surface": f"=MC_PF({_SLOPE}, {_VARIABLES}, , 500)",
    "random field": f"=MC_PF({_SLOPE}, {_FIELDS}, , 500)",
}


def run_everything(progress: Progress) -> bool:
    """Whether anything had to be compiled."""
    formulas = {name: function.example for name, function in FUNCTIONS.items()} | BEYOND_THE_EXAMPLES
    with event.install_recorder("numba:compile") as compilations:
        for done, (name, formula) in enumerate(formulas.items()):
            progress(done, len(formulas), name)
            try:
                evaluate(formula)
            except XlslopeError as error:
                raise XlslopeError(f"{name} does not run on this machine: {error}") from None
    return bool(compilations.buffer)


def warm() -> bool:
    """In this process. Whether anything had to be compiled."""
    with compiling_bar() as progress:
        return run_everything(progress)
