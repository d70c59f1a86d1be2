"""Slope stability and its reliability, as worksheet functions and as a Python library."""

import sys

from xlslope.errors import AnalysisError, InputError, XlslopeError

__version__ = "0.1.0"
__all__ = ["AnalysisError", "InputError", "XlslopeError", "__version__"]

if sys.platform == "win32":
    from xlslope.windows import offer_cpp_runtime

    offer_cpp_runtime()
