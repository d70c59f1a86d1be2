"""The worksheet functions, under their worksheet names. xlwings' "Import Functions" works on this module."""

from xlslope.udfs.about import XLSLOPE_VERSION, XLSLOPE_WHY
from xlslope.udfs.charts import JANBU_FS, JANBU_MU, JANBU_N0, JANBU_NCF, JANBU_TABLE, TAYLOR_NS
from xlslope.udfs.declaration import FUNCTIONS
from xlslope.udfs.registration import register_with_xlwings
from xlslope.udfs.reliability import (FOSM_BETA, HL_BETA, HL_TABLE, MC_HISTOGRAM, MC_PF, MC_TABLE, PEM_BETA, REQUIRED_MEAN, RSM_BETA, RSM_FIT)
from xlslope.udfs.slopes import (BISHOP_FS, REINFORCEMENT_DESIGN, SIMPLE_SLOPE, SLOPE_FS, SLOPE_OUTLINE, SLOPE_SLICES, SLOPE_TABLE, WALL_FS)

register_with_xlwings(globals())
